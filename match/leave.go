package match

import (
	"github.com/curbmatch/curb/match/internal/live"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// This file is the one way out: lift takes an order from wherever it is kept,
// drop cancels what it has here, and retire frees it. express.go does the same
// for the cancel of a plain order.

// seriesOf returns an order's series. It is nil for a complex order, and for
// one whose series was removed while it had routes out.
func (e *Engine) seriesOf(o *live.Order) *series {
	if o.Extra != nil && o.Extra.Orphan {
		return nil
	}
	return e.series.at(o.Series)
}

// lift leaves an order Out.
func (e *Engine) lift(s *series, o *live.Order) {
	if o.Level() != nil {
		e.levels.Remove(&o.Entry)
		e.touch(s)
	}
	if o.Extra != nil {
		e.liftUndisplayed(s, o)
	}
	o.State = live.Out
}

func (e *Engine) liftUndisplayed(s *series, o *live.Order) {
	switch o.State {
	case live.Out, live.Held:
		return
	case live.Posted:
		e.strategyOf(o).Remove(o)
		return
	case live.Stopped:
		s.features.stops.Remove(o)
		return
	case live.Resting, live.Working, live.Dormant:
	}
	if o.State == live.Working || o.Reserve() {
		s.features.working.Remove(o)
	}
	if o.Instructions.HasAny(live.Stock) {
		s.class.contingent.Remove(o)
	}
	// An all-or-none can become fillable by losing a contra that it took first.
	e.touch(s)
}

// shrink fits an order's place to a smaller size here, hidden size going first.
func (e *Engine) shrink(s *series, o *live.Order) {
	switch here := o.Here(); {
	case here == 0:
		e.lift(s, o)
	case here < o.Size():
		o.Resize(here)
	}
	if s != nil {
		e.touch(s)
	}
}

// drop cancels what an order has here, which must be something.
func (e *Engine) drop(s *series, o *live.Order, reason msg.Reason) {
	size := o.Here()
	e.lift(s, o)
	o.Reduce(size)
	ev := e.report(msg.Cancelled, o)
	ev.Reason, ev.Size = reason, size
}

// cancel takes what an order has here, recalls what it has away, and sees to
// it that whatever comes back is cancelled too.
func (e *Engine) cancel(o *live.Order, reason msg.Reason) {
	s := e.seriesOf(o)
	if o.Here() > 0 {
		e.drop(s, o, reason)
	}
	if o.Away() > 0 {
		doom(o, reason)
		e.recall(o, 0)
	}
	e.retire(s, o)
}

func doom(o *live.Order, reason msg.Reason) {
	if o.Away() > 0 && o.Extra.Doom == 0 {
		o.Extra.Doom = reason
	}
}

// retire frees an order that has nothing open and no route unanswered. For any
// other order, a quote side or an order that is free already, it does nothing.
func (e *Engine) retire(s *series, o *live.Order) {
	if o.Open() > 0 || o.Kind == msg.QuoteParty || o.Kind == 0 {
		return
	}
	if x := o.Extra; x != nil {
		switch {
		case len(x.Routes) > 0:
			return
		case o.Kind == msg.ComplexParty:
			e.leaveStrategy(e.strategyOf(o))
		case s != nil:
			orders := s.features.orders
			last := orders[len(orders)-1]
			orders[x.Slot], last.Extra.Slot = last, x.Slot
			s.features.orders = orders[:len(orders)-1]
		}
	}
	e.store.Release(o)
}

// take fills part of an order. If it is resting, its display goes first.
func (e *Engine) take(s *series, o *live.Order, size ot.Size) {
	o.Fill(size)
	switch {
	case o.State == live.Out:
	case o.Here() == 0:
		e.lift(s, o)
	case size < o.Size():
		o.Resize(o.Size() - size)
	case o.Level() != nil:
		// Only a Reserve order can use up its display and have more.
		e.levels.Remove(&o.Entry)
		e.spent = append(e.spent, o)
	}
}
