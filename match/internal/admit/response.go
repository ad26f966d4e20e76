package admit

import (
	"cmp"

	"github.com/curbmatch/curb/internal/behaviour"
	"github.com/curbmatch/curb/match/internal/auctions"
	"github.com/curbmatch/curb/match/internal/market"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// This file checks the orders that answer an auction, or ask for one.

// A Response is one that has been admitted.
type Response struct {
	market.Instrument
	Order   ot.Order
	Auction *auctions.Auction
}

// Response checks an order in a series whose time in force is [ot.ResponseOnly].
func (g *Gate) Response(t *ot.Order) (Response, msg.Reason) {
	in, unknown := g.instrument(t.Series, nil)
	r := Response{Instrument: in, Order: *t}
	if reason := cmp.Or(g.ResponseFields(t), unknown); reason != 0 {
		return r, reason
	}
	_, _, reason := Pennies(in, t.Price, t.Size)
	return g.answer(r, cmp.Or(reason, g.entry(in.Series.Class, g.market.Orders.Locate(t.Firm, t.ID))))
}

// ComplexResponse is Response for a complex order.
func (g *Gate) ComplexResponse(x *ot.ComplexOrder) (r Response, reason msg.Reason) {
	r.Order = complexFields(x)
	if reason = cmp.Or(g.ResponseFields(&r.Order), RefuseIf(x.PNPPlus || x.COA, msg.ReasonBadInstructions)); reason != 0 {
		return r, reason
	}
	r.Instrument, reason = g.complexEntry(x, &r.Order)
	return g.answer(r, reason)
}

// ResponseFields checks that a response is a limit order with no further terms.
func (g *Gate) ResponseFields(t *ot.Order) msg.Reason {
	ordinary := *t
	if g.market.Behaviour.Has(behaviour.LaterCommands) {
		ordinary.TimeInForce, ordinary.Auction = ot.Day, 0
	}
	return cmp.Or(
		g.Fields(&ordinary),
		RefuseIf(t.Type != ot.Limit, msg.ReasonBadOrderType),
		RefuseIf(t.Instructions != 0, msg.ReasonBadInstructions),
		RefuseIf(t.Display != 0 || t.Stop != 0, msg.ReasonBadTimeInForce), // which a Reserve or Stop order may not have
		RefuseIf(t.StockPrice != 0, msg.ReasonBadStockPrice),
	)
}

// answer finds the auction of a response that nothing so far has refused.
func (g *Gate) answer(r Response, soFar msg.Reason) (Response, msg.Reason) {
	if soFar != 0 {
		return r, soFar
	}
	if r.Auction = g.market.FindAuction(r.Instrument, r.Side(r.Order.Side).Opposite(), r.Order.Auction); r.Auction == nil {
		return r, msg.ReasonNoAuction
	}
	return r, g.screenIn(r.Instrument, &r.Order)
}

// COA is Complex for an order that asks for a Complex Order Auction (980NY(e)). It also
// reports whether the order gets one.
func (g *Gate) COA(x *ot.ComplexOrder) (t ot.Order, in market.Instrument, starts bool, reason msg.Reason) {
	t = complexFields(x)
	if t.Auction = 0; !g.market.Behaviour.Has(behaviour.LaterCommands) {
		t.TimeInForce = ot.ResponseOnly // which Fields refuses
	}
	if reason = cmp.Or(g.Fields(&t), g.ComplexTimeInForce(&t), RefuseIf(x.PNPPlus, msg.ReasonBadInstructions)); reason != 0 {
		return t, in, false, reason
	}
	if in, reason = g.complexEntry(x, &t); reason != 0 {
		return t, in, false, reason
	}
	starts = g.market.IsOpen(in) && !g.market.AuctionsIn(in).HasCOA()
	duplicate := starts && g.market.NamedAuction(in, x.Auction) != nil
	return t, in, starts, cmp.Or(g.screenIn(in, &t), RefuseIf(duplicate, msg.ReasonDuplicateAuction))
}
