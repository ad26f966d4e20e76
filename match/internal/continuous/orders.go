// Package continuous is trading in one series while it is open, and the collecting
// of orders and quotes while it is not (964NY).
//
// Like every mechanism, each of its commands makes all its checks before it changes
// anything, and returns why it refused, or zero.
package continuous

import (
	"github.com/curbmatch/curb/match/internal/admit"
	"github.com/curbmatch/curb/match/internal/execution"
	"github.com/curbmatch/curb/match/internal/live"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// Submit carries out [msg.Submit].
func Submit(k *execution.Kernel, t *ot.Order) msg.Reason {
	s, slot, reason := k.Admit.Order(t)
	if reason != 0 {
		return reason
	}
	if k.AcceptResting(s, slot, t) {
		return 0
	}
	k.ArriveAfresh(s, k.Accept(s, slot, t))
	return 0
}

// Cancel carries out [msg.Cancel], for a complex order too.
func Cancel(k *execution.Kernel, firm ot.FirmID, id ot.OrderID) msg.Reason {
	if slot := k.Orders.Guess(firm, id); slot.Holds(firm, id) && slot.Order().Extra == nil {
		k.CancelResting(slot, msg.ReasonRequested)
		return 0
	}
	return cancelAny(k, firm, id)
}

// cancelAny is apart so that the usual cancel saves no registers for its calls.
func cancelAny(k *execution.Kernel, firm ot.FirmID, id ot.OrderID) msg.Reason {
	slot := k.Orders.Locate(firm, id)
	switch o := slot.Order(); {
	case o == nil || o.Open() == 0:
		return msg.ReasonUnknownOrder
	case o.Extra == nil:
		k.CancelResting(slot, msg.ReasonRequested)
	case o.State == live.Paired:
		return msg.ReasonInAuction
	case o.Here() == 0 && !k.CanRecall(o):
		return msg.ReasonCancelPending
	default:
		k.Cancel(o, msg.ReasonRequested)
	}
	return 0
}

// MassCancel carries out [msg.MassCancel].
func MassCancel(k *execution.Kernel, scope msg.Scope) msg.Reason {
	if scope == (msg.Scope{}) {
		return msg.ReasonNoScope
	}
	c, s, reason := k.Admit.Scope(scope)
	if reason != 0 {
		return reason
	}
	count := k.CancelAll(k.GatherScope(scope.Firm, c, s), msg.ReasonMassCancel)
	k.Notify(msg.MassCancelled, msg.Notice{Firm: scope.Firm, Underlying: scope.Underlying, Series: scope.Series, Count: count})
	return 0
}

// Replace carries out [msg.Replace]. If that takes a complex order out of its book,
// it returns the order, which must then arrive.
func Replace(k *execution.Kernel, terms ot.Replacement) (complexOrder *live.Order, _ msg.Reason) {
	r, reason := k.Admit.Replacement(terms)
	if reason != 0 {
		return nil, reason
	}
	o := r.Order
	s := k.SeriesOf(o)
	if r.KeepsTime {
		k.Orders.Restate(o, r.Price, r.Open)
		k.NoteReplaced(s, o, terms.Total)
		k.Shrink(s, o)
		k.Report(msg.Replaced, o)
		return nil, 0
	}
	from := o.DisplayedAt()
	if k.Lift(s, o); o.Extra != nil {
		k.Uncollar(o.Extra)
	}
	o.Type = terms.Type
	k.Orders.Restate(o, r.Price, r.Open)
	k.NoteReplaced(s, o, terms.Total)
	k.Report(msg.Replaced, o)
	switch {
	case o.Kind == msg.ComplexParty:
		return o, 0
	case o.Here() > 0:
		k.Begin()
		k.ArriveAgain(s, o, from)
	}
	return nil, 0
}

// LastSale carries out [msg.LastSale].
func LastSale(k *execution.Kernel, underlying ot.Symbol, price ot.Price) msg.Reason {
	c := k.Class(underlying)
	if c == nil {
		return msg.ReasonUnknownClass
	}
	if reason := admit.Amount(price); reason != 0 {
		return reason
	}
	k.MoveStock(c, price)
	return 0
}

// RequestQuote carries out [msg.RequestQuote].
func RequestQuote(k *execution.Kernel, id ot.SeriesID) msg.Reason {
	s := k.Series.At(id)
	if s == nil {
		return msg.ReasonUnknownSeries
	}
	if s.Tracker.Requested() {
		k.Activate(s)
	}
	return 0
}
