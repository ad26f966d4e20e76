package market

import (
	"github.com/curbmatch/curb/match/internal/live"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// This file is the one way out for an order: Lift takes it from wherever it is
// kept, Drop cancels what it has here, and Retire frees it. Their series is nil
// for a complex order.

// Lift leaves an order Out.
func (m *Market) Lift(s *Series, o *live.Order) {
	if o.Level() != nil {
		if m.levels.Remove(&o.Entry) || s.watched() {
			m.shrunk(s, o)
		}
	}
	if o.Extra != nil {
		m.liftUndisplayed(s, o)
	}
	o.State = live.Out
}

func (m *Market) liftUndisplayed(s *Series, o *live.Order) {
	switch o.State {
	case live.Out, live.Held, live.Paired, live.Exposed:
		return
	case live.Responding:
		o.Extra.Responses.Remove(o, o.Extra.Posted)
		return
	case live.Posted:
		m.SpreadOf(o).Remove(o)
		return
	case live.Stopped:
		s.Features.Stops.Remove(o)
		return
	case live.Resting, live.Working, live.Dormant:
	}
	if o.State == live.Working || o.Reserve() {
		s.Features.Working.Remove(o)
	}
	if o.Instructions.HasAny(live.Stock) {
		s.Class.Contingent.Remove(o)
	}
	// An all-or-none can become fillable by losing a contra that it took first.
	m.Touch(s)
}

// Shrink fits an order's place to a smaller size here, hidden size going first.
func (m *Market) Shrink(s *Series, o *live.Order) {
	switch here := o.Here(); {
	case here == 0:
		m.Lift(s, o)
	case here < o.Size():
		o.Resize(here)
	}
	m.shrunk(s, o)
}

// shrunk tells whatever watches an order's series that the order has less in its place.
func (m *Market) shrunk(s *Series, o *live.Order) {
	if s == nil {
		return
	}
	switch m.Touch(s); {
	case o.State == live.Working:
		s.Features.Working.Shrunk(o)
	case o.State == live.Resting && s.watched():
		s.Features.Working.DisplayRemoved(o.Side, o.Price())
	}
}

// Drop cancels what an order has here, which must be something.
func (m *Market) Drop(s *Series, o *live.Order, reason msg.Reason) {
	size := o.Here()
	m.Lift(s, o)
	o.Reduce(size)
	if ev := m.Report(msg.Cancelled, o); ev != nil {
		ev.Reason, ev.Size = reason, size
	}
}

// Cancel takes what an order has here, recalls what it has away, and sees to
// it that whatever comes back is cancelled too.
func (m *Market) Cancel(o *live.Order, reason msg.Reason) {
	if o.State == live.Exposed {
		m.cancelExposed(o, reason)
		return
	}
	s := m.SeriesOf(o)
	if o.Here() > 0 {
		m.Drop(s, o, reason)
	}
	if o.Away() > 0 {
		o.CancelReturns(reason)
		m.Recall(o, 0)
	}
	m.Retire(s, o)
}

// CancelResting is Cancel in one step for an order that has no Extra, which between
// commands can only be resting in the book.
func (m *Market) CancelResting(slot live.Slot, reason msg.Reason) {
	o := slot.Order()
	if ev := m.Emit(msg.Cancelled); ev != nil {
		ev.Reason, ev.Series, ev.Price, ev.Size, ev.Party.Filled = reason, o.Series, o.Price(), o.Open(), o.Filled()
		o.Identify(&ev.Party)
	}
	if top := m.levels.Remove(&o.Entry); top || len(m.waiting) > 0 {
		if s := m.Series.At(o.Series); top || s.watched() {
			m.shrunk(s, o)
		}
	}
	o.State = live.Out
	o.Reduce(o.Open())
	if !m.Orders.TryReleaseAt(slot, o) {
		m.Orders.ReleaseAt(slot)
	}
}

// Retire frees an order that has nothing open and no route unanswered. For any
// other order, a quote side or an order that is free already, it does nothing.
func (m *Market) Retire(s *Series, o *live.Order) {
	if o.Open() > 0 || o.Kind == msg.QuoteParty || o.Kind == 0 {
		return
	}
	if x := o.Extra; x != nil {
		switch {
		case len(x.Routes) > 0:
			return
		case o.Kind == msg.ComplexParty:
			m.countWaiting(o, -1)
			m.leaveSpread(m.SpreadOf(o))
		case s != nil:
			m.countWaiting(o, -1)
			orders := s.Features.Orders
			last := orders[len(orders)-1]
			orders[x.Position], last.Extra.Position = last, x.Position
			s.Features.Orders = orders[:len(orders)-1]
		}
		m.Uncollar(x)
	}
	m.Orders.Release(o)
}
