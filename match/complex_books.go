package match

import (
	"slices"

	"github.com/curbmatch/curb/book"
	"github.com/curbmatch/curb/match/internal/live"
	"github.com/curbmatch/curb/match/internal/spread"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// This file ties complex books to the series that are their legs.

// complexBooks is the engine's strategies, and room to work on one of them.
type complexBooks struct {
	spread.Books
	market spread.Market
	legs   []ot.Leg
	stale  []*live.Order
}

func newComplexBooks() complexBooks { return complexBooks{Books: spread.NewBooks()} }

func (e *Engine) strategyOf(o *live.Order) *spread.Book { return e.complex.At(o.Extra.Strategy) }

func (e *Engine) firstLeg(b *spread.Book) *series { return e.series.at(b.Legs[0].Series) }

// checkLegs returns legs in canonical form, which is good until the next call,
// and their class.
func (e *Engine) checkLegs(legs []ot.Leg, legRatio int) (form spread.Form, c *class, reason msg.Reason) {
	if len(legs) < 2 || len(legs) > ot.MaxLegs {
		return form, nil, msg.ReasonBadLegCount
	}
	for i, leg := range legs {
		s := e.series.at(leg.Series)
		switch {
		case s == nil:
			return form, nil, msg.ReasonUnknownSeries
		case c != nil && s.class != c:
			return form, nil, msg.ReasonMixedUnderlyings
		case slices.ContainsFunc(legs[:i], func(earlier ot.Leg) bool { return earlier.Series == leg.Series }):
			return form, nil, msg.ReasonRepeatedLeg
		case leg.Ratio == 0 || leg.Ratio > ot.MaxRatio || leg.Ratio < -ot.MaxRatio:
			return form, nil, msg.ReasonBadRatio
		}
		c = s.class
	}
	form = spread.Canonical(e.complex.legs, legs)
	e.complex.legs = form.Legs
	least, most := form.Ratios()
	tooWide := legRatio != Off && int(most) > int(least)*legRatio
	return form, c, refuseIf(most > ot.MaxReducedRatio || tooWide, msg.ReasonBadRatio)
}

// joinStrategy makes an order a complex order in some legs.
func (e *Engine) joinStrategy(o *live.Order, form spread.Form, pnpPlus bool) {
	b := e.complex.Find(form.Legs)
	if b == nil {
		b = e.complex.Add(form.Legs)
		for _, leg := range b.Legs {
			s := e.series.at(leg.Series)
			f := s.needFeatures()
			if len(f.strategies) == 0 {
				f.top = s.top()
			}
			f.strategies = append(f.strategies, b)
		}
	}
	b.Orders++
	o.Kind = msg.ComplexParty
	x := e.store.Extend(o)
	x.Strategy, x.Mirror, x.Factor, x.PNPPlus = b.Handle, form.Mirror, uint8(form.Factor), pnpPlus
}

// leaveStrategy counts an order out of its strategy, which goes with its last.
func (e *Engine) leaveStrategy(b *spread.Book) {
	if b.Orders--; b.Orders > 0 {
		return
	}
	for _, leg := range b.Legs {
		f := e.series.at(leg.Series).features
		i, last := slices.Index(f.strategies, b), len(f.strategies)-1
		f.strategies[i] = f.strategies[last]
		f.strategies = f.strategies[:last]
	}
	e.agenda.strategies.Delete(b)
	e.complex.Remove(b)
}

// top is a series as a leg.
func (s *series) top() spread.Top {
	if !s.open {
		return spread.Top{}
	}
	return spread.Top{Bid: s.topSide(ot.Buy), Ask: s.topSide(ot.Sell), Open: true}
}

func (s *series) topSide(side ot.Side) spread.TopSide {
	best := s.book.Best(side)
	if best == nil {
		return spread.TopSide{}
	}
	away := s.away.Best(side)
	return spread.TopSide{
		Level:    ot.Level{Price: best.Price(), Size: best.Size()},
		Customer: best.First(book.Customers) != nil,
		Inferior: away.Size > 0 && side.Rank(away.Price) > side.Rank(best.Price()),
	}
}

// marketOf reads some canonical legs' markets. It is good until the next call.
func (e *Engine) marketOf(legs []ot.Leg) *spread.Market {
	m := &e.complex.market
	m.Reset(e.series.at(legs[0].Series).class.Increments)
	for _, leg := range legs {
		top := e.series.at(leg.Series).top()
		m.Add(leg, &top)
	}
	return m
}

// lookAtLeg looks at a series' strategies, if what they see of it has changed.
func (e *Engine) lookAtLeg(s *series) {
	f := s.features
	if top := s.top(); top != f.top {
		f.top = top
		for _, b := range f.strategies {
			e.lookAtStrategy(b)
		}
	}
}

func (e *Engine) lookAtStrategy(b *spread.Book) {
	if b.Restless(e.marketOf(b.Legs)) {
		e.agenda.strategies.ReplaceOrInsert(b)
		e.unsettled = true
	}
}

// stepStrategy does the first thing that a strategy has to do: reprice, trade
// two of its orders with each other, or leg one in.
func (e *Engine) stepStrategy(b *spread.Book) {
	m := e.marketOf(b.Legs)
	acted := e.reprice(b, m) || m.Open() && (e.uncross(b, m) || e.legIn(b, m))
	if acted && b.Orders > 0 {
		e.lookAtStrategy(b)
	}
}

// reprice keeps PNP+ orders one MPV back from the legs, both ways.
func (e *Engine) reprice(b *spread.Book, m *spread.Market) bool {
	stale := b.AppendStale(b.AppendStale(e.complex.stale[:0], ot.Buy, m), ot.Sell, m)
	for _, o := range stale {
		if rank := m.Posting(o); rank == live.Unlimited {
			e.cancel(o, msg.ReasonNoLiquidity)
		} else {
			b.Reprice(o, rank)
			e.reportPosted(msg.Repriced, o)
		}
	}
	e.complex.stale = stale
	return len(stale) > 0
}

func (e *Engine) uncross(b *spread.Book, m *spread.Market) bool {
	earlier, later := b.Crossing(m)
	if earlier == nil {
		return false
	}
	e.tradePackage(b, earlier, later, m.Prices())
	e.retire(nil, later)
	return true
}

func (e *Engine) legIn(b *spread.Book, m *spread.Market) bool {
	o := b.Legger(m)
	if o == nil {
		return false
	}
	e.arrival++
	e.legRound(b, o, m.Legging(o))
	e.retire(nil, o)
	return true
}
