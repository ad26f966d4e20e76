package admit

import (
	"cmp"
	"slices"

	"github.com/curbmatch/curb/alloc/outcry"
	"github.com/curbmatch/curb/match/internal/market"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// FloorTrade checks a floor trade's orders and its crowd, and returns its series.
func (g *Gate) FloorTrade(t *ot.FloorTrade) (*market.Series, msg.Reason) {
	s, order, contra := g.market.Series.At(t.Order.Series), &t.Order, &t.Contra
	reason := cmp.Or(g.floorOrder(s, order), ReasonIn(outcry.CheckCross(*t)))
	crossed := t.Cross != ot.NoCross
	if reason == 0 && crossed {
		reason = g.floorOrder(s, contra)
	}
	if reason != 0 {
		return nil, reason
	}
	if !crossed {
		contra = &ot.Order{} // which is never live
	}
	if reason := cmp.Or(crowd(s.Class, t.Crowd), g.newIDs(order, contra), g.trading(market.Instrument{Series: s})); reason != 0 {
		return nil, reason
	}
	return s, g.screenFloor(s, t)
}

// floorOrder checks an order's terms. Its series is nil if it is unknown.
func (g *Gate) floorOrder(s *market.Series, t *ot.Order) msg.Reason {
	if reason := cmp.Or(
		g.Fields(&ot.Order{Firm: t.Firm, ID: t.ID, Side: t.Side, Capacity: t.Capacity}),
		RefuseIf(t.Type != ot.Limit, msg.ReasonBadOrderType),
		RefuseIf(t.TimeInForce != ot.Day && t.TimeInForce != ot.IOC, msg.ReasonBadTimeInForce),
		RefuseIf(t.Instructions&^(ot.GExemption|ot.Agency|ot.Principal) != 0, msg.ReasonBadInstructions),
		RefuseIf(s == nil, msg.ReasonUnknownSeries),
	); reason != 0 {
		return reason
	}
	return cmp.Or(Limit(s.Class, ot.Limit, t.Price, t.Size), RefuseIf(t.Conflict() != 0, msg.ReasonConflict), noConditions(t))
}

// crowd adds to the floor's own checks those that need the class: its
// increments, and who is off the floor (920NY).
func crowd(c *market.Class, answers []ot.CrowdAnswer) msg.Reason {
	return RefuseIf(outcry.CheckCrowd(answers) != nil || slices.ContainsFunc(answers, func(a ot.CrowdAnswer) bool {
		mk := c.Maker(a.Firm)
		return !c.Allows(a.Price) || mk != nil && (mk.Role == ot.RemoteMaker || mk.Role == ot.ESpecialist)
	}), msg.ReasonBadCrowd)
}

// noConditions checks that an order has no display size, stop price or stock price.
func noConditions(t *ot.Order) msg.Reason {
	return cmp.Or(
		RefuseIf(t.Display != 0, msg.ReasonBadDisplay),
		RefuseIf(t.Stop != 0, msg.ReasonBadStop),
		RefuseIf(t.StockPrice != 0, msg.ReasonBadStockPrice),
	)
}
