package match

import (
	"cmp"
	"slices"

	"github.com/curbmatch/curb/match/internal/live"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
	"github.com/curbmatch/curb/quotefilter"
)

const (
	defaultMultiplier = 100
	maxListingFigure  = 1_000_000 // bounds a multiplier and a count of trading days
)

func (e *Engine) listClass(terms ot.Class) msg.Reason {
	c, reason := e.addClass(terms)
	if reason != 0 {
		return reason
	}
	if e.day.closed {
		e.setPhase(c, ot.Closed)
	} else {
		e.setPhase(c, ot.PreOpen)
	}
	return 0
}

// addClass checks and adds a class, with no phase yet.
func (e *Engine) addClass(terms ot.Class) (*class, msg.Reason) {
	terms.Allocation = cmp.Or(terms.Allocation, defaultAllocation)
	terms.Increments = terms.Increments.OrStandard()
	strategy := e.config.Strategies[terms.Allocation]
	if reason := cmp.Or(
		refuseIf(terms.Underlying.IsZero(), msg.ReasonNoUnderlying),
		refuseIf(e.classes[terms.Underlying] != nil, msg.ReasonDuplicateClass),
		refuseIf(!terms.Increments.Valid(), msg.ReasonBadIncrements),
		refuseIf(strategy == nil, msg.ReasonUnknownAllocation),
		refuseIf(terms.MaxMakers < 0, msg.ReasonBadMaxMakers),
	); reason != 0 {
		return nil, reason
	}
	c := &class{Class: terms, strategy: strategy, makers: map[ot.FirmID]*live.Maker{}}
	i, _ := slices.BinarySearchFunc(e.classOrder, c, func(a, b *class) int { return a.Underlying.Compare(b.Underlying) })
	e.classes[c.Underlying], e.classOrder = c, slices.Insert(e.classOrder, i, c)
	return c, 0
}

func (e *Engine) listSeries(l ot.Listing) msg.Reason {
	c, reason := e.checkListing(l)
	if reason != 0 {
		return reason
	}
	if e.day.expired(l.Series) {
		return msg.ReasonExpired
	}
	s := e.addSeries(c, l)
	s.tracker.Review(e.config.Filter, e.day.date, false)
	if e.notifySeries(msg.SeriesListed, s, 0); !s.tracker.Active() {
		e.notifySeries(msg.Deactivated, s, 0)
	}
	return 0
}

func (e *Engine) checkListing(l ot.Listing) (*class, msg.Reason) {
	c := e.classes[cmp.Or(l.Underlying, l.Series.Root)]
	badFigures := min(l.Multiplier, l.TradingDays) < 0 || max(l.Multiplier, l.TradingDays) > maxListingFigure
	badDate := l.LastTrade != 0 && (!l.LastTrade.Valid() || e.day.date != 0 && l.LastTrade > e.day.date)
	return c, cmp.Or(
		refuseIf(l.ID == 0 || l.ID > ot.MaxSeriesID, msg.ReasonBadSeriesID),
		refuseIf(!l.Series.Valid(), msg.ReasonBadSeries),
		refuseIf(c == nil, msg.ReasonUnknownClass),
		refuseIf(badFigures || badDate, msg.ReasonBadListing),
		refuseIf(e.series.at(l.ID) != nil || e.bySymbol[l.Series] != 0, msg.ReasonDuplicateSeries))
}

func (e *Engine) addSeries(c *class, l ot.Listing) *series {
	s := &series{
		class: c, id: l.ID, open: c.phase == ot.Open, symbol: l.Series, multiplier: int32(cmp.Or(l.Multiplier, defaultMultiplier)),
		tracker: quotefilter.Tracker{LastTrade: l.LastTrade, TradingDays: int32(max(l.TradingDays, 1)), Sole: l.Sole},
	}
	e.series.add(s)
	e.bySymbol[s.symbol], c.series = s.id, append(c.series, s)
	return s
}

func (s *series) listing() ot.Listing {
	return ot.Listing{
		ID: s.id, Series: s.symbol, Underlying: s.class.Underlying, Multiplier: int(s.multiplier),
		Sole: s.tracker.Sole, TradingDays: int(s.tracker.TradingDays), LastTrade: s.tracker.LastTrade,
	}
}

func (e *Engine) delist(id ot.SeriesID) msg.Reason {
	s := e.series.at(id)
	if s == nil {
		return msg.ReasonUnknownSeries
	}
	e.removeSeries([]*series{s}, msg.ReasonDelisted)
	s.class.forgetRemoved(&e.series)
	return 0
}

func (e *Engine) removeExpired() {
	var expired []*series
	for s := range e.series.all() {
		if e.day.expired(s.symbol) {
			expired = append(expired, s)
		}
	}
	if len(expired) == 0 {
		return
	}
	e.removeSeries(expired, msg.ReasonExpired)
	for _, c := range e.classOrder {
		c.forgetRemoved(&e.series)
	}
}

// removeSeries removes series, given by id, with all that is in them.
func (e *Engine) removeSeries(list []*series, reason msg.Reason) {
	e.gatherIn(list...)
	e.cancelBatch(reason)
	for _, s := range list {
		quotes := e.pulling[:0]
		for firm := range s.class.makers {
			if q := e.store.FindQuote(firm, s.id); q != nil {
				quotes = append(quotes, q)
			}
		}
		e.withdraw(quotes, reason)
		if s.features != nil {
			// These wait only for their routes, and must not find another series under this id.
			for _, o := range s.features.orders {
				o.Extra.Orphan = true
			}
		}
		s.open = false
		e.publishBBO(s)
		e.series.remove(s)
		delete(e.bySymbol, s.symbol)
		e.notifySeries(msg.SeriesRemoved, s, reason)
	}
}

func (c *class) forgetRemoved(listed *seriesTable) {
	c.series = slices.DeleteFunc(c.series, func(s *series) bool { return listed.at(s.id) != s })
}
