package admit

import (
	"cmp"
	"slices"

	"github.com/curbmatch/curb/internal/behaviour"
	"github.com/curbmatch/curb/match/internal/market"
	"github.com/curbmatch/curb/match/internal/spread"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// Complex checks a complex order (963.1NY). It returns its spread, with legs as Legs
// returns them, and its terms with the legs' common factor divided out.
func (g *Gate) Complex(x *ot.ComplexOrder) (t ot.Order, in market.Instrument, reason msg.Reason) {
	t = complexFields(x)
	if reason = cmp.Or(g.Fields(&t), g.ComplexTimeInForce(&t)); reason != 0 {
		return t, in, reason
	}
	if in, reason = g.complexEntry(x, &t); reason != 0 {
		return t, in, reason
	}
	return t, in, g.screenIn(in, &t)
}

func complexFields(x *ot.ComplexOrder) ot.Order {
	return ot.Order{
		ID: x.ID, Tag: x.Tag, Firm: x.Firm, Session: x.Session,
		Side: x.Side, Capacity: x.Capacity, Type: x.Type, TimeInForce: x.TimeInForce, Auction: x.Auction,
	}
}

// complexEntry makes the checks that follow those of the fields, but for the protections.
// It gives t its price and size.
func (g *Gate) complexEntry(x *ot.ComplexOrder, t *ot.Order) (in market.Instrument, reason msg.Reason) {
	form, c, reason := g.Spread(x.Legs)
	if reason != 0 {
		return in, reason
	}
	in = g.market.SpreadInstrument(form)
	t.Price, t.Size, reason = Net(c, x.Type, x.Price, x.Size, form.Factor)
	immediate := t.TimeInForce == ot.IOC || t.Type == ot.Market
	return in, cmp.Or(reason,
		g.roomToWaitIn(in, t),
		g.entry(c, g.market.Orders.Locate(t.Firm, t.ID)),
		RefuseIf(immediate && !g.market.IsOpen(in), msg.ReasonNotOpen))
}

// roomToWaitIn is roomToWait for each series in which an order would wait, if it is one that does.
func (g *Gate) roomToWaitIn(in market.Instrument, t *ot.Order) (reason msg.Reason) {
	if in.IsSpread() || t.Instructions.HasAny(market.Waits) {
		for s := range g.market.SeriesIn(in) {
			reason = cmp.Or(reason, g.roomToWait(t, s.ID))
		}
	}
	return reason
}

// ComplexTimeInForce allows Day, IOC and, for a limit order, GTC.
func (g *Gate) ComplexTimeInForce(t *ot.Order) msg.Reason {
	mayStay := t.TimeInForce == ot.GTC && t.Type == ot.Limit && g.market.Behaviour.Has(behaviour.LaterLifetimes)
	return RefuseIf(t.TimeInForce > ot.IOC && !mayStay, msg.ReasonBadTimeInForce)
}

// Spread is Legs for a new order, under the market's settings.
func (g *Gate) Spread(legs []ot.Leg) (spread.Form, *market.Class, msg.Reason) {
	form, c, reason := g.Legs(legs, g.market.LegRatio)
	if reason == 0 && !g.market.HasNetPrice(legs) {
		reason = msg.ReasonMixedMultipliers
	}
	return form, c, reason
}

// Legs returns legs in canonical form, which is good until the next call, and their
// class. legRatio is how many times the smallest leg the largest may be, or Off.
func (g *Gate) Legs(legs []ot.Leg, legRatio int) (form spread.Form, c *market.Class, reason msg.Reason) {
	if len(legs) < 2 || len(legs) > ot.MaxLegs {
		return form, nil, msg.ReasonBadLegCount
	}
	for i, leg := range legs {
		s := g.market.Series.At(leg.Series)
		switch {
		case s == nil:
			return form, nil, msg.ReasonUnknownSeries
		case c != nil && s.Class != c:
			return form, nil, msg.ReasonMixedUnderlyings
		case slices.ContainsFunc(legs[:i], func(earlier ot.Leg) bool { return earlier.Series == leg.Series }):
			return form, nil, msg.ReasonRepeatedLeg
		case leg.Ratio == 0 || leg.Ratio > ot.MaxRatio || leg.Ratio < -ot.MaxRatio:
			return form, nil, msg.ReasonBadRatio
		}
		c = s.Class
	}
	form = spread.Canonical(g.legs, legs)
	g.legs = form.Legs
	least, most := form.Ratios()
	tooWide := legRatio != market.Off && int(most) > int(least)*legRatio
	return form, c, RefuseIf(most > ot.MaxReducedRatio || tooWide, msg.ReasonBadRatio)
}

// Net checks a complex order's price and size, and divides its legs' common factor
// out of them.
func Net(c *market.Class, t ot.OrderType, price ot.Price, size ot.Size, factor int32) (ot.Price, ot.Size, msg.Reason) {
	net, inPennies := spread.Reduce(price, factor, c.Increments)
	return net, size * ot.Size(factor), cmp.Or(
		Size(size),
		Size(size*ot.Size(factor)),
		RefuseIf(t == ot.Market && price != 0, msg.ReasonMarketWithPrice),
		RefuseIf(price > ot.MaxPrice || price < -ot.MaxPrice, msg.ReasonPriceTooLarge),
		RefuseIf(!inPennies, msg.ReasonOffIncrement))
}
