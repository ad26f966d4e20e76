package admit

import (
	"cmp"

	"github.com/curbmatch/curb/internal/behaviour"
	"github.com/curbmatch/curb/match/internal/live"
	"github.com/curbmatch/curb/match/internal/market"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// needsPlan is the instructions that can refuse an order for what it would do.
const needsPlan = ot.PostOnly | ot.Principal

// Order checks a new order. It returns its series, and the slot for its id.
func (g *Gate) Order(t *ot.Order) (*market.Series, live.Slot, msg.Reason) {
	m := g.market
	slot, s := m.Orders.Guess(t.Firm, t.ID), m.Series.At(t.Series)
	if !m.Orders.Free(slot) {
		slot = m.Orders.Locate(t.Firm, t.ID)
	}
	// The first test passes the terms of the usual order without a call.
	if s == nil || !usualFields(t) || !live.IsPlain(t) || !validLimit(s.Class, t.Price, t.Size) {
		if reason := g.terms(s, t); reason != 0 {
			return nil, slot, reason
		}
	}
	switch reason := g.entry(s.Class, slot); {
	case reason != 0:
		return nil, slot, reason
	case !s.Open && (t.TimeInForce == ot.IOC || t.Instructions.HasAny(ot.NOW|ot.IntermarketSweep|ot.PostOnly)):
		return nil, slot, msg.ReasonNotOpen
	case t.TimeInForce == ot.OpeningOnly && s.Open:
		return nil, slot, msg.ReasonAlreadyOpen
	case m.Screening || t.Instructions.HasAny(needsPlan):
		return s, slot, g.screenAndPlan(s, t)
	default:
		return s, slot, 0
	}
}

func (g *Gate) screenAndPlan(s *market.Series, t *ot.Order) msg.Reason {
	if reason := g.Screen(s, t); reason != 0 || !t.Instructions.HasAny(needsPlan) {
		return reason
	}
	return g.planned(s, g.Trial(t), nil)
}

// terms checks a new order's own terms. Its series is nil if it is unknown.
func (g *Gate) terms(s *market.Series, t *ot.Order) msg.Reason {
	if reason := cmp.Or(g.Fields(t), RefuseIf(s == nil, msg.ReasonUnknownSeries)); reason != 0 {
		return reason
	}
	if reason := cmp.Or(Limit(s.Class, t.Type, t.Price, t.Size), Conditions(s.Class, t)); reason != 0 || !t.Instructions.HasAny(market.Waits) {
		return reason
	}
	return g.roomToWait(t, s.ID)
}

// entry checks that a new order of any kind has an id, room and a market.
func (g *Gate) entry(c *market.Class, slot live.Slot) msg.Reason {
	switch {
	case slot.Order() != nil:
		return msg.ReasonDuplicateOrder
	case g.market.Orders.Len() >= g.market.MaxOrders:
		return msg.ReasonTooManyOrders
	default:
		return RefuseIf(c.Phase == ot.Closed, msg.ReasonMarketClosed)
	}
}

// roomToWait checks that a firm may have one more waiting order in a series.
func (g *Gate) roomToWait(t *ot.Order, series ot.SeriesID) msg.Reason {
	m := g.market
	limited := m.MaxWaiting != market.Off && t.TimeInForce != ot.IOC && m.Behaviour.Has(behaviour.BoundedWaiting)
	return RefuseIf(limited && m.Waiting(t.Firm, series) >= m.MaxWaiting, msg.ReasonTooManyOrders)
}

// Trial returns an order with these terms to plan with. It is good until the next check.
func (g *Gate) Trial(t *ot.Order) *live.Order {
	g.trial, g.trialExtra = live.Order{Extra: &g.trialExtra}, live.Extra{}
	g.trial.Set(t)
	g.trialExtra.SetConditions(t)
	return &g.trial
}

// planned refuses a post-only order that would trade or route, and a Principal one
// that would meet an order that is not yet exposed. without is the order that o
// would replace.
func (g *Gate) planned(s *market.Series, o, without *live.Order) msg.Reason {
	if !s.Matches(o) {
		return 0
	}
	reason := g.PlanTrial(s, o, without).Refused
	return RefuseIf(reason != msg.ReasonBadAllocation, reason)
}

// A Replacement is one that has been admitted.
type Replacement struct {
	Order *live.Order
	// Price and Open are in the terms in which the order is kept.
	Price ot.Price
	Open  ot.Size
	// KeepsTime says that the price is the same and the size no larger.
	KeepsTime bool
}

// Replacement checks new terms for an order or a complex order.
func (g *Gate) Replacement(r ot.Replacement) (Replacement, msg.Reason) {
	o := g.market.Orders.FindOpen(r.Firm, r.ID)
	switch {
	case o == nil:
		return Replacement{}, msg.ReasonUnknownOrder
	case o.InAuction():
		return Replacement{}, msg.ReasonInAuction
	case o.Extra != nil && o.Extra.CancelReason != 0:
		return Replacement{}, msg.ReasonCancelPending
	case r.Type > ot.Market:
		return Replacement{}, msg.ReasonBadOrderType
	}
	s, r, reason := g.replacementTerms(o, r)
	if r.Total {
		r.Size -= o.Filled()
	}
	reason = cmp.Or(reason,
		RefuseIf(r.Size < max(1, o.Away()), msg.ReasonSizeTooSmall),
		RefuseIf(r.Size+o.Filled() > ot.MaxSize, msg.ReasonSizeTooLarge),
		RefuseIf(s.Class.Phase == ot.Closed, msg.ReasonMarketClosed),
		RefuseIf(o.Kind == msg.ComplexParty && r.Type == ot.Market && !g.market.LegsOpen(g.market.SpreadOf(o).Legs), msg.ReasonNotOpen))
	keepsTime := r.Type == o.Type && r.Price == o.Price() && r.Size <= o.Open()
	if reason == 0 && g.market.Screening {
		reason = g.screenReplacement(s, o, r, keepsTime)
	}
	if reason == 0 && !keepsTime && o.Instructions.HasAny(needsPlan) {
		// Planning with a copy lets a refusal leave the old order in its place.
		g.trial = *o
		g.trial.Type = r.Type
		g.trial.SetTerms(r.Price, r.Size)
		reason = g.planned(s, &g.trial, o)
	}
	return Replacement{Order: o, Price: r.Price, Open: r.Size, KeepsTime: keepsTime}, reason
}

// replacementTerms returns o's series or first leg, and r in the terms in which o is kept.
func (g *Gate) replacementTerms(o *live.Order, r ot.Replacement) (s *market.Series, _ ot.Replacement, reason msg.Reason) {
	if o.Kind == msg.ComplexParty {
		s = g.market.FirstLeg(g.market.SpreadOf(o))
		r.Price, r.Size, reason = Net(s.Class, r.Type, r.Price, r.Size, int32(o.Extra.Factor))
		return s, r, cmp.Or(reason, RefuseIf(o.TimeInForce == ot.GTC && r.Type == ot.Market, msg.ReasonBadTimeInForce))
	}
	s = g.market.SeriesOf(o)
	reason = Limit(s.Class, r.Type, r.Price, r.Size)
	if reason == 0 && r.Type != o.Type && conflictAs(o, r.Type) != 0 {
		reason = msg.ReasonConflict
	}
	return s, r, reason
}

func conflictAs(o *live.Order, t ot.OrderType) ot.Conflict {
	terms := o.Terms()
	terms.Type = t
	return terms.Conflict()
}

// Rejection describes the refusal of a command.
func (g *Gate) Rejection(c *msg.Command, reason msg.Reason) (r msg.Rejection) {
	r = c.Reject(reason)
	if reason == msg.ReasonConflict && c.Kind() == msg.CmdReplace {
		r.Conflict = conflictAs(g.market.Orders.FindOpen(c.Firm(), c.OrderID()), c.Replacement().Type)
	}
	if reason == msg.ReasonConflict && c.Kind() == msg.CmdFloorTrade {
		t := c.FloorTrade()
		r.Conflict = cmp.Or(t.Order.Conflict(), t.Contra.Conflict())
	}
	return r
}
