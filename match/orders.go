package match

import (
	"cmp"
	"slices"

	"github.com/curbmatch/curb/book"
	"github.com/curbmatch/curb/match/internal/live"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// vetted is the instructions that can refuse an order for what it would do.
const vetted = ot.PostOnly | ot.Principal

func (e *Engine) submit(t *ot.Order) msg.Reason {
	s, reason := e.checkOrder(t)
	if reason == 0 && t.Instructions.HasAny(vetted) {
		reason = e.vet(s, e.trial.of(t), nil)
	}
	if reason != 0 {
		return reason
	}
	e.arriveAfresh(s, e.accept(s, t))
	return 0
}

// accept makes a checked order live.
func (e *Engine) accept(s *series, t *ot.Order) *live.Order {
	o := e.store.Add(t)
	if !plain(t) && needsExtra(t) {
		setConditions(e.extend(s, o), t)
	}
	e.report(msg.Accepted, o)
	if s.tracker.Ordered() {
		e.activate(s)
	}
	return o
}

func needsExtra(t *ot.Order) bool {
	return t.Display != 0 || t.Stop != 0 || t.Instructions.HasAny(ot.AllOrNone|live.Stock|ot.Tracking|ot.Agency)
}

func setConditions(x *live.Extra, t *ot.Order) {
	x.Display, x.Stop, x.StockPrice = t.Display, t.Stop, t.StockPrice
}

// extend returns an order's Extra, giving it one if need be.
func (e *Engine) extend(s *series, o *live.Order) *live.Extra {
	if o.Extra == nil {
		f := s.needFeatures()
		e.store.Extend(o).Slot = int32(len(f.orders))
		f.orders = append(f.orders, o)
	}
	return o.Extra
}

// A trial is an order that is only planned with, and is in no table.
type trial struct {
	order live.Order
	extra live.Extra
}

func (tr *trial) of(t *ot.Order) *live.Order {
	*tr = trial{}
	tr.order.Set(t)
	tr.order.Extra = &tr.extra
	setConditions(&tr.extra, t)
	return &tr.order
}

// vet refuses a post-only order that would trade or route, and a Principal one
// that would meet an order that is not yet exposed. without is the order that o
// would replace.
func (e *Engine) vet(s *series, o, without *live.Order) msg.Reason {
	if !s.matches(o) {
		return 0
	}
	reason := e.plan(s, o, s.class.strategy, without).Refused
	return refuseIf(reason != msg.ReasonBadAllocation, reason)
}

// findOpen returns an order that has something open, or nil.
func (e *Engine) findOpen(firm ot.FirmID, id ot.OrderID) *live.Order {
	if o := e.store.Find(firm, id); o != nil && o.Open() > 0 {
		return o
	}
	return nil
}

func (e *Engine) cancelOrder(firm ot.FirmID, id ot.OrderID) msg.Reason {
	o := e.findOpen(firm, id)
	if o == nil {
		return msg.ReasonUnknownOrder
	}
	if o.Here() == 0 && !e.canRecall(o) {
		return msg.ReasonCancelPending
	}
	e.cancel(o, msg.ReasonRequested)
	return 0
}

func (e *Engine) massCancel(scope msg.Scope) msg.Reason {
	if scope == (msg.Scope{}) {
		return msg.ReasonNoScope
	}
	c, s, reason := e.checkScope(scope)
	if reason != 0 {
		return reason
	}
	switch {
	case s != nil:
		e.gatherIn(s)
	case c != nil:
		e.gatherIn(c.series...)
	default:
		e.gather(func(o *live.Order) bool { return o.Firm == scope.Firm })
	}
	if scope.Firm != 0 {
		e.batch = slices.DeleteFunc(e.batch, func(o *live.Order) bool { return o.Firm != scope.Firm })
	}
	count := e.cancelBatch(msg.ReasonMassCancel)
	e.notify(msg.MassCancelled, msg.Notice{Firm: scope.Firm, Underlying: scope.Underlying, Series: scope.Series, Count: count})
	return 0
}

// gather makes a batch of the orders that pass a test.
func (e *Engine) gather(wanted func(*live.Order) bool) {
	e.batch = e.batch[:0]
	for o := range e.store.Orders() {
		if wanted(o) {
			e.batch = append(e.batch, o)
		}
	}
}

// gatherIn makes a batch of the orders in some series and the complex orders
// with a leg there, at a cost that follows only their number.
func (e *Engine) gatherIn(list ...*series) {
	e.batch = e.batch[:0]
	for _, s := range list {
		for entry := range s.entries() {
			if o := e.store.Of(entry); entry.Queue() != book.Quotes && o.Extra == nil {
				e.batch = append(e.batch, o)
			}
		}
		if s.features == nil {
			continue
		}
		e.batch = append(e.batch, s.features.orders...)
		for _, strategy := range s.features.strategies {
			for _, side := range bothSides() {
				e.batch = slices.AppendSeq(e.batch, strategy.Ranked(side))
			}
		}
	}
}

func byFirmAndID(a, b *live.Order) int {
	return cmp.Or(cmp.Compare(a.Firm, b.Firm), cmp.Compare(a.ID, b.ID))
}

// cancelBatch cancels the batch, and counts the orders that gave an event.
func (e *Engine) cancelBatch(reason msg.Reason) (count int) {
	slices.SortFunc(e.batch, byFirmAndID)
	for _, o := range slices.Compact(e.batch) {
		if seq := e.seq; o.Open() > 0 {
			if e.cancel(o, reason); e.seq != seq {
				count++
			}
		}
	}
	return count
}
