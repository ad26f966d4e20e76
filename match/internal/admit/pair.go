package admit

import (
	"cmp"

	"github.com/curbmatch/curb/auction/improvement"
	"github.com/curbmatch/curb/match/internal/market"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// This file checks orders that come in pairs: CUBEs and electronic crosses.

// A Pair is one that has been admitted. In a spread its orders have the legs' common
// factor divided out.
type Pair struct {
	market.Instrument
	Agency, Contra ot.Order
	// Range is a CUBE's, in the terms of the canonical legs.
	Range improvement.Range
}

// CUBE checks the start of a price-improvement auction (971.1NY, 971.2NY).
func (g *Gate) CUBE(x ot.CUBE) (Pair, msg.Reason) {
	p, reason := g.pair(x.Pair, x.Legs, Pennies)
	if reason != 0 {
		return p, reason
	}
	if x.Guarantee == ot.GuaranteeStop || x.Guarantee == ot.GuaranteeMatchLimit {
		if x.ContraPrice, _, reason = Pennies(p.Instrument, x.ContraPrice, 1); reason != 0 {
			return p, msg.ReasonBadContraPrice
		}
	}
	if x.Size = p.Agency.Size; x.AllOrNone {
		p.Agency.Instructions = ot.AllOrNone
	}
	tooMany := g.market.Orders.Len()+2 > g.market.MaxOrders
	if reason := cmp.Or(
		ReasonIn(g.market.Improvement.Check(x)),
		g.roomToWaitIn(p.Instrument, &p.Agency), g.roomToWaitIn(p.Instrument, &p.Contra),
		g.newIDs(&p.Agency, &p.Contra),
		RefuseIf(tooMany, msg.ReasonTooManyOrders),
		g.trading(p.Instrument),
		RefuseIf(g.market.NamedAuction(p.Instrument, x.Auction) != nil, msg.ReasonDuplicateAuction),
	); reason != 0 {
		return p, reason
	}
	return p, g.guarantee(&p, x)
}

// guarantee finds a CUBE's range and its contra order's limit, and screens both orders.
func (g *Gate) guarantee(p *Pair, x ot.CUBE) msg.Reason {
	if nbbo := p.Series.NBBO(); !p.IsSpread() && nbbo.Ask.Size > 0 && nbbo.Bid.Price > nbbo.Ask.Price {
		return msg.ReasonNBBOCrossed
	}
	x.Side, x.ContraPrice = p.Side(x.Side), p.Price(x.ContraPrice)
	p.Range = g.market.BestPrices(p.Instrument).Range(x.Side, p.Price(p.Agency.Price))
	guaranteed, err := p.Range.Guaranteed(x)
	if err != nil {
		return ReasonIn(err)
	}
	if p.IsSpread() && !g.market.LegsMarket(p.Legs).Allows(guaranteed, false) {
		return msg.ReasonNoLegPrices
	}
	// An auto-match's limit may be far from any price that it trades at.
	p.Contra.Price = p.Price(guaranteed)
	reason := g.screenPair(p)
	p.Contra.Price = p.Price(p.Range.ContraLimit(x))
	return reason
}

// QCC checks a Qualified Contingent Cross.
func (g *Gate) QCC(x ot.Pair) (Pair, msg.Reason) {
	p, reason := g.pair(x, nil, func(_ market.Instrument, price ot.Price, size ot.Size) (ot.Price, ot.Size, msg.Reason) {
		return price, size, cmp.Or(Size(size), wholePennies(price))
	})
	if reason = cmp.Or(reason, RefuseIf(x.Size < g.market.Improvement.MinQCC, msg.ReasonCrossTooSmall)); reason != 0 {
		return p, reason
	}
	return p, g.cross(&p)
}

// CustomerCross checks a cross of two Customers' orders.
func (g *Gate) CustomerCross(x ot.Pair) (Pair, msg.Reason) {
	p, reason := g.pair(x, nil, func(in market.Instrument, price ot.Price, size ot.Size) (ot.Price, ot.Size, msg.Reason) {
		return price, size, Limit(in.Series.Class, ot.Limit, price, size)
	})
	customers := x.Agency.Capacity == ot.Customer && x.Contra.Capacity == ot.Customer
	if reason = cmp.Or(reason, RefuseIf(!customers, msg.ReasonNeedsCustomer)); reason != 0 {
		return p, reason
	}
	return p, g.cross(&p)
}

func (g *Gate) cross(p *Pair) msg.Reason {
	if reason := cmp.Or(
		g.newIDs(&p.Agency, &p.Contra),
		g.trading(p.Instrument),
		ReasonIn(g.market.BestPrices(p.Instrument).CheckCross(p.Agency.Price)),
	); reason != 0 {
		return reason
	}
	return g.screenPair(p)
}

// An amountsCheck checks a price and a size, and returns them as they are kept.
type amountsCheck func(market.Instrument, ot.Price, ot.Size) (ot.Price, ot.Size, msg.Reason)

// pair checks the terms that every pair has.
func (g *Gate) pair(x ot.Pair, legs []ot.Leg, amounts amountsCheck) (p Pair, reason msg.Reason) {
	p.Agency, p.Contra = x.Orders()
	if reason = cmp.Or(g.Fields(&p.Agency), g.Fields(&p.Contra)); reason != 0 {
		return p, reason
	}
	if p.Instrument, reason = g.instrument(x.Series, legs); reason != 0 {
		return p, reason
	}
	x.Price, x.Size, reason = amounts(p.Instrument, x.Price, x.Size)
	p.Agency, p.Contra = x.Orders()
	return p, reason
}

func (g *Gate) instrument(id ot.SeriesID, legs []ot.Leg) (market.Instrument, msg.Reason) {
	if len(legs) == 0 {
		s := g.market.Series.At(id)
		return market.Instrument{Series: s}, RefuseIf(s == nil, msg.ReasonUnknownSeries)
	}
	form, _, reason := g.Spread(legs)
	if reason = cmp.Or(RefuseIf(id != 0, msg.ReasonSeriesAndLegs), reason); reason != 0 {
		return market.Instrument{}, reason
	}
	return g.market.SpreadInstrument(form), 0
}

// Pennies checks the limit and the size of an order in an auction, and divides any common
// factor of its legs out of them.
func Pennies(in market.Instrument, price ot.Price, size ot.Size) (ot.Price, ot.Size, msg.Reason) {
	net, contracts, reason := Net(in.Series.Class, ot.Limit, price, size, max(in.Factor, 1))
	if !in.IsSpread() {
		reason = cmp.Or(Size(size), Amount(price), reason)
	}
	return net, contracts, reason
}

func wholePennies(price ot.Price) msg.Reason {
	return cmp.Or(Amount(price), RefuseIf(price%ot.Cent != 0, msg.ReasonOffIncrement))
}

// newIDs checks that two orders differ in their ids from each other and from every live order.
func (g *Gate) newIDs(a, b *ot.Order) msg.Reason {
	orders := &g.market.Orders
	same := a.Firm == b.Firm && a.ID == b.ID
	return RefuseIf(same || orders.Find(a.Firm, a.ID) != nil || orders.Find(b.Firm, b.ID) != nil, msg.ReasonDuplicateOrder)
}

// trading checks that a series or a spread can trade now.
func (g *Gate) trading(in market.Instrument) msg.Reason {
	return cmp.Or(RefuseIf(in.Series.Class.Phase == ot.Closed, msg.ReasonMarketClosed), RefuseIf(!g.market.IsOpen(in), msg.ReasonNotOpen))
}

func (g *Gate) screenPair(p *Pair) msg.Reason {
	if reason := g.screenIn(p.Instrument, &p.Agency); reason != 0 {
		return reason
	}
	return g.screenIn(p.Instrument, &p.Contra)
}
