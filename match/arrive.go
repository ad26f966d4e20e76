package match

import (
	"github.com/curbmatch/curb/alloc"
	"github.com/curbmatch/curb/book"
	"github.com/curbmatch/curb/match/internal/live"
	"github.com/curbmatch/curb/match/internal/plan"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// This file is the one way in. New orders, replacements, quote sides, elected
// stops, contracts back from a route and the opening sweep all arrive here.
// Only what meets nothing and simply rests can go by express.go instead.

// arriveAfresh is an arrival with a new time, which counts towards risk by itself.
func (e *Engine) arriveAfresh(s *series, o *live.Order) {
	e.arrival++
	e.arrive(s, o, 0)
}

// arrive matches what an order or quote side has here, and disposes of the
// rest. The order must be Out. For the opening sweep, which allocates by price
// and time, oldStamp is the place that it keeps; otherwise it is zero.
func (e *Engine) arrive(s *series, o *live.Order, oldStamp uint64) {
	e.touch(s)
	if s.marketable(o) && s.matches(o) {
		strategy := s.class.strategy
		if oldStamp != 0 {
			strategy = alloc.PriceTime{}
		}
		e.commit(s, o, e.plan(s, o, strategy, nil))
	}
	if o.Here() > 0 {
		e.dispose(s, o, oldStamp)
	}
	if o.Instructions.HasAny(ot.NOW | ot.IntermarketSweep) {
		spendInstructions(o)
	}
	if o.Open() == 0 {
		e.retire(s, o)
	}
	if len(e.hit) > 0 {
		e.countRisk()
	}
}

// marketable is a quick test that spares most arrivals a plan: whether the
// order reaches anything displayed, hidden or away.
func (s *series) marketable(o *live.Order) bool {
	return o.Type == ot.Market || s.book.Crosses(o.Side, o.Price()) || s.beyondBook() && s.reachesBeyondBook(o.Side, o.Price())
}

// beyondBook reports whether the series may have interest that is hidden or away.
func (s *series) beyondBook() bool { return s.away != nil || s.features != nil }

func (s *series) reachesBeyondBook(side ot.Side, limit ot.Price) bool {
	contra := side.Opposite()
	if away := s.away.Best(contra); away.Size > 0 && side.Reaches(limit, away.Price) {
		return true
	}
	return s.features != nil && s.features.working.Hidden(contra).Reaches(contra.Rank(limit))
}

// matches reports whether an arriving order may take liquidity now.
func (s *series) matches(o *live.Order) bool {
	return s.open && (o.Extra == nil || !waits(o) && !o.Instructions.HasAny(ot.Tracking) && s.class.contingent.Holds(o))
}

// waits reports whether an order stays outside the book, for its stop price
// or for its routes.
func waits(o *live.Order) bool { return o.Unelected() || o.Away() > 0 && o.Serial() }

// locksAway reports whether an order's limit is at or through the away price.
func (s *series) locksAway(o *live.Order) bool {
	best := s.away.Best(o.Side.Opposite())
	return best.Size > 0 && o.Reaches(best.Price)
}

func (e *Engine) plan(s *series, o *live.Order, strategy alloc.Strategy, without *live.Order) *plan.Plan {
	return e.planner.Arrive(s.market(), &plan.Arrival{
		Order: o, Without: without, Strategy: strategy, State: s.class.state, Now: e.now, Exposure: e.config.Exposure,
	})
}

// dispose holds, cancels or rests what an arrival has left here.
func (e *Engine) dispose(s *series, o *live.Order, oldStamp uint64) {
	switch {
	case o.Extra != nil && o.Unelected():
		e.hold(s, o)
	case o.TimeInForce == ot.IOC:
		e.drop(s, o, msg.ReasonIOC)
	case o.Instructions.HasAny(ot.NOW):
		e.drop(s, o, msg.ReasonNOW)
	case o.Type == ot.Market && (s.open || o.Hidden()):
		e.drop(s, o, msg.ReasonNoLiquidity)
	case o.Type == ot.Market || o.Extra != nil && waits(o):
		e.hold(s, o)
	case s.away != nil && s.open && !o.Hidden() && !o.Instructions.HasAny(ot.IntermarketSweep) && s.locksAway(o):
		e.drop(s, o, msg.ReasonLocksAway)
	default:
		e.rest(s, o, oldStamp)
	}
}

// spendInstructions ends those that speak of the moment of arrival.
func spendInstructions(o *live.Order) {
	if o.Instructions.HasAny(ot.NOW) {
		doom(o, msg.ReasonNOW)
		return
	}
	// The sender of a sweep dealt only with the away prices of that moment.
	if o.Instructions &^= ot.IntermarketSweep; !o.Instructions.HasAny(ot.PostOnly) {
		o.Instructions |= ot.PNP
	}
}

func (e *Engine) hold(s *series, o *live.Order) {
	e.extend(s, o).Stamp = e.nextStamp()
	if o.State = live.Held; o.Unelected() {
		o.State = live.Stopped
		s.features.stops.Add(o)
	}
	e.touch(s) // again, in case extend gave it features
	e.report(msg.Held, o)
}

func (e *Engine) rest(s *series, o *live.Order, stamp uint64) {
	if stamp == 0 {
		stamp = e.nextStamp()
		if x := o.Extra; x != nil {
			x.Stamp, x.RestedAt = stamp, e.now
		}
	}
	e.place(s, o, stamp, displayOf(o))
	e.report(msg.Rested, o)
}

// displayOf returns how much of an order a fresh display shows.
func displayOf(o *live.Order) ot.Size {
	if o.Reserve() {
		return min(o.Here(), o.Extra.Display)
	}
	return o.Here()
}

// place puts an order in the Display Process, the Working Process or both.
func (e *Engine) place(s *series, o *live.Order, stamp uint64, shown ot.Size) {
	if o.Hidden() {
		if o.State = live.Dormant; o.Instructions.HasAny(live.Stock) {
			s.class.contingent.Add(o)
		}
		s.review(o)
		return
	}
	o.State = live.Resting
	e.show(s, o, stamp, shown)
	if o.Reserve() {
		s.features.working.Add(o)
	}
}

func (e *Engine) show(s *series, o *live.Order, stamp uint64, size ot.Size) {
	s.book.Put(&e.levels, &o.Entry, book.Place{Price: o.Price(), Stamp: stamp, Side: o.Side, Queue: o.Queue()}, size)
}

// review keeps a hidden order in the Working Process only while its stock
// condition, if any, holds.
func (s *series) review(o *live.Order) {
	switch holds := s.class.contingent.Holds(o); {
	case holds && o.State == live.Dormant:
		o.State = live.Working
		s.features.working.Add(o)
	case !holds && o.State == live.Working:
		o.State = live.Dormant
		s.features.working.Remove(o)
	}
}
