package reference

import (
	"cmp"
	"slices"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// A class is all the options on one underlying.
type class struct {
	ot.Class
	phase    ot.Phase
	lastSale ot.Price

	makers    []*maker
	appointed int // how many ever were
	rotation  int // the number of the maker that took the last small order

	fault Fault // the engine's, for code that has only an order or a class
}

func (e *Engine) findClass(underlying ot.Symbol) *class {
	return first(e.classes, func(c *class) bool { return c.Underlying == underlying })
}

func (e *Engine) seriesOf(c *class) []*series {
	return where(e.series, func(s *series) bool { return s.class == c })
}

// setPhase leaves the class's series not open: each opens by its own auction.
func (e *Engine) setPhase(c *class, phase ot.Phase) {
	c.phase = phase
	for _, s := range e.seriesOf(c) {
		s.open, s.halted = false, s.halted && phase != ot.Closed
	}
	e.notify(msg.PhaseChanged, msg.Notice{Underlying: c.Underlying, Phase: phase})
}

func (e *Engine) listClass(terms ot.Class) msg.Reason {
	if reason := cmp.Or(
		reasonIf(terms.Underlying.IsZero(), msg.ReasonNoUnderlying),
		reasonIf(e.findClass(terms.Underlying) != nil, msg.ReasonDuplicateClass),
		reasonIf(!terms.Increments.Valid(), msg.ReasonBadIncrements),
		reasonIf(!e.knownAllocation(terms.Allocation), msg.ReasonUnknownAllocation),
		reasonIf(terms.MaxMakers < 0, msg.ReasonBadMaxMakers),
		reasonIf(!terms.PriceChecks.Valid() || terms.PriceChecks != 0 && !e.corrected(), msg.ReasonBadPriceChecks),
	); reason != 0 {
		return reason
	}
	terms.Increments = terms.Increments.OrStandard()
	// A firm's rolling counts go by underlying, so they carry on in a class that is listed again.
	c := cmp.Or(first(e.removed, func(c *class) bool { return c.Underlying == terms.Underlying }), new(class))
	*c = class{Class: terms, fault: e.config.Fault}
	e.classes = sorted(append(e.classes, c), func(a, b *class) int { return a.Underlying.Compare(b.Underlying) })
	if e.closed {
		e.setPhase(c, ot.Closed)
	} else {
		e.setPhase(c, ot.PreOpen)
	}
	return 0
}

func (e *Engine) listSeries(l ot.Listing) msg.Reason {
	l.Underlying = cmp.Or(l.Underlying, l.Series.Root)
	c := e.findClass(l.Underlying)
	badFigure := min(l.Multiplier, l.TradingDays) < 0 || max(l.Multiplier, l.TradingDays) > 1_000_000
	badDate := l.LastTrade != 0 && (!l.LastTrade.Valid() || e.today != 0 && l.LastTrade > e.today)
	badLastDay := l.LastDay != 0 && (!e.corrected() || !l.LastDay.Valid() || l.LastDay > l.Series.Expiry)
	if reason := cmp.Or(
		reasonIf(l.ID == 0 || l.ID > ot.MaxSeriesID, msg.ReasonBadSeriesID),
		reasonIf(!l.Series.Valid(), msg.ReasonBadSeries),
		reasonIf(c == nil, msg.ReasonUnknownClass),
		reasonIf(badFigure || badDate || badLastDay, msg.ReasonBadListing),
		reasonIf(slices.ContainsFunc(e.series, func(s *series) bool { return s.ID == l.ID || s.Series == l.Series }), msg.ReasonDuplicateSeries),
		reasonIf(c != nil && e.hasExpired(l, c.phase == ot.Closed), msg.ReasonExpired),
	); reason != 0 {
		return reason
	}
	l.TradingDays = max(l.TradingDays, 1)
	s := &series{Listing: l, class: c, open: c.phase == ot.Open, active: true}
	e.series = sorted(append(e.series, s), func(a, b *series) int { return cmp.Compare(a.ID, b.ID) })
	e.notify(msg.SeriesListed, s.notice())
	e.review(s)
	return 0
}

func (s *series) notice() msg.Notice { return msg.Notice{Underlying: s.Underlying, Series: s.ID} }

func (e *Engine) hasExpired(l ot.Listing, afterTheClose bool) bool {
	last := cmp.Or(l.LastDay, l.Series.Expiry)
	return last < e.today || afterTheClose && last == e.today
}

func (e *Engine) delist(id ot.SeriesID) msg.Reason {
	if e.findSeries(id) == nil {
		return msg.ReasonUnknownSeries
	}
	e.endAuctionsIn(msg.Scope{Series: id})
	e.removeSeries(func(s *series) bool { return s.ID == id }, msg.ReasonDelisted)
	return 0
}

func (e *Engine) removeExpired() {
	e.removeSeries(func(s *series) bool { return e.hasExpired(s.Listing, false) }, msg.ReasonExpired)
}

func (e *Engine) removeSeries(goes func(*series) bool, reason msg.Reason) {
	e.cancelAll(where(e.orders, func(o *order) bool { return o.touches(goes) }), reason)
	for _, s := range where(e.series, goes) {
		e.cancelAll(s.quotes(), reason)
		s.open, s.removed = false, true
		e.publishBBO(s)
		n := s.notice()
		n.Reason = reason
		e.notify(msg.SeriesRemoved, n)
	}
	e.series = slices.DeleteFunc(e.series, goes)
}

func (e *Engine) closeDay() msg.Reason {
	if e.closed {
		return msg.ReasonMarketClosed
	}
	e.endAuctionsIn(msg.Scope{})
	e.closed = true
	e.closeClasses(e.classes...)
	e.notify(msg.DayClosed, msg.Notice{Date: e.today})
	return 0
}

func (e *Engine) startDay(date ot.Date) msg.Reason {
	if !date.Valid() || date <= e.today {
		return msg.ReasonBadDate
	}
	if e.begun && !e.closed {
		_ = e.closeDay() // refused only when closed
		e.publish()
	}
	e.today, e.begun, e.closed = date, true, false
	e.day++
	e.forgetOldDays()
	e.notify(msg.DayStarted, msg.Notice{Date: date})
	e.removeExpired()
	for _, c := range e.classes {
		if c.phase != ot.PreOpen {
			e.setPhase(c, ot.PreOpen)
		}
	}
	for _, s := range e.series {
		s.TradingDays++
		e.review(s)
	}
	return 0
}

// forgetOldDays drops the trades and timed-out routes from before the last trading day.
func (e *Engine) forgetOldDays() {
	e.trades = slices.DeleteFunc(e.trades, func(t pastTrade) bool { return t.day < e.day-1 })
	for _, o := range e.orders {
		o.routes = slices.DeleteFunc(o.routes, func(r route) bool { return r.timedOut && r.day < e.day-1 })
	}
}

func (e *Engine) lastSale(underlying ot.Symbol, price ot.Price) msg.Reason {
	c := e.findClass(underlying)
	if reason := cmp.Or(reasonIf(c == nil, msg.ReasonUnknownClass), checkPrice(price)); reason != 0 {
		return reason
	}
	c.lastSale = price
	return 0
}
