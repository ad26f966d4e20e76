package reference

import (
	"cmp"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// cancelHere cancels what o has here, if anything.
func (e *Engine) cancelHere(o *order, reason msg.Reason) {
	n := o.here()
	if n == 0 {
		return
	}
	o.resize(o.open - n)
	ev := o.event(msg.Cancelled)
	ev.Size, ev.Reason = n, reason
	e.emit(ev)
}

// cancel takes what o has here, recalls its routes, and will cancel what comes back.
// It reports whether that gave any event. Nothing cancels a CUBE's own orders.
func (e *Engine) cancel(o *order, reason msg.Reason) bool {
	if o.isPaired() && !e.planted(PairIsCancelled) {
		return false
	}
	before := e.seq
	o.cancelled = cmp.Or(o.cancelled, reason)
	e.cancelHere(o, reason)
	e.recall(o, func(*route) bool { return true })
	e.abandonCOA(o)
	return e.seq != before
}

// cancelAll cancels by firm and id, and returns how many gave an event.
func (e *Engine) cancelAll(orders []*order, reason msg.Reason) (n int) {
	for _, o := range sorted(orders, byOwner) {
		if e.cancel(o, reason) {
			n++
		}
	}
	return n
}

func (e *Engine) cancelRequest(firm ot.FirmID, id ot.OrderID) msg.Reason {
	o := e.findOrder(firm, id)
	if o == nil || o.open == 0 {
		return msg.ReasonUnknownOrder
	}
	if o.isPaired() {
		return msg.ReasonInAuction
	}
	return reasonIf(!e.cancel(o, msg.ReasonRequested), msg.ReasonCancelPending)
}

func (e *Engine) massCancel(scope msg.Scope) msg.Reason {
	if reason := cmp.Or(reasonIf(scope == msg.Scope{}, msg.ReasonNoScope), e.checkScope(scope)); reason != 0 {
		return reason
	}
	n := e.cancelAll(where(e.orders, func(o *order) bool {
		return (scope.Firm == 0 || scope.Firm == o.Firm) && o.touches(func(s *series) bool { return s.inScope(scope) })
	}), msg.ReasonMassCancel)
	e.notify(msg.MassCancelled, msg.Notice{Firm: scope.Firm, Underlying: scope.Underlying, Series: scope.Series, Count: n})
	return 0
}

// replacedBy returns o's terms with a replacement's type and price.
func (o *order) replacedBy(r ot.Replacement) ot.Order {
	terms := o.Order
	terms.Type, terms.Price = r.Type, r.Price
	return terms
}

// openAfter is the open size that a replacement asks for.
func (o *order) openAfter(r ot.Replacement) ot.Size {
	if r.Total {
		return r.Size - o.filled
	}
	return r.Size
}

func (e *Engine) replace(r ot.Replacement) msg.Reason {
	o := e.findOrder(r.Firm, r.ID)
	switch {
	case o == nil || o.open == 0:
		return msg.ReasonUnknownOrder
	case o.auction != nil:
		return msg.ReasonInAuction
	case o.cancelled != 0:
		return msg.ReasonCancelPending
	case r.Type > ot.Market:
		return msg.ReasonBadOrderType
	case o.complex != nil:
		return e.replaceComplex(o, r)
	}
	terms := o.replacedBy(r)
	terms.Size = r.Size
	if reason := cmp.Or(e.checkTerms(terms), e.checkNewSize(o, r), e.protectReplacement(o, r)); reason != 0 {
		return reason
	}
	before := *o
	arrives := o.amend(r)
	e.reenter(o, r)
	if arrives {
		if reason := e.wouldBeRefused(o); reason != 0 {
			*o = before
			return reason
		}
	}
	e.emit(o.event(msg.Replaced))
	if arrives {
		e.arrive(o, ordinary)
	}
	return 0
}

func (e *Engine) checkNewSize(o *order, r ot.Replacement) msg.Reason {
	open := o.openAfter(r)
	return cmp.Or(
		reasonIf(open < 1 || open < o.away(), msg.ReasonSizeTooSmall),
		reasonIf(o.filled+open > ot.MaxSize, msg.ReasonSizeTooLarge),
		reasonIf(o.class().phase == ot.Closed, msg.ReasonMarketClosed),
	)
}

// amend gives o its new terms, and reports whether it must arrive afresh. The
// same price with no more size keeps its place.
func (o *order) amend(r ot.Replacement) (arrives bool) {
	open := o.openAfter(r)
	keepsPlace := r.Type == o.Type && r.Price == o.Price && (open <= o.open || o.planted(LargerKeepsTime))
	if !keepsPlace {
		o.noteShown()
		o.leave()
		o.collared, o.collarTurn = false, 0
	}
	o.Order = o.replacedBy(r)
	o.resize(open)
	return !keepsPlace && o.here() > 0
}
