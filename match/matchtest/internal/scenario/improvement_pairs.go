package scenario

import (
	"cmp"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// pennyPrice returns a price in whole pennies that is mostly within a series' market.
func (g *generator) pennyPrice(s *series) ot.Price {
	low, high := max(s.bbo.Bid.Price, s.away.Bid.Price), cmp.Or(s.bbo.Ask.Price, s.away.Ask.Price)
	if s.away.Ask.Size > 0 {
		high = min(high, s.away.Ask.Price)
	}
	if low == 0 {
		low = cmp.Or(high, s.value) - 5*ot.Cent
	}
	pennies := g.between(0, int(min(max(cmp.Or(high, low+10*ot.Cent)-low, 0)/ot.Cent, 20)))
	return max(low/ot.Cent+ot.Price(pennies+pick(g.dice, 0, 0, 0, 0, 0, 0, 1, -1)), 1) * ot.Cent
}

func (g *generator) pair(s *series) ot.Pair {
	half := func(o ot.Order) ot.PairedOrder {
		return ot.PairedOrder{ID: o.ID, Tag: o.Tag, Firm: o.Firm, Session: o.Session, Capacity: o.Capacity}
	}
	agency, contra := g.plainOrder(s), g.plainOrder(s)
	if contra.Capacity == ot.Customer && !g.sometimes(BadInput, 5) {
		contra.Capacity = ot.BrokerDealer
	}
	contra.Firm = pick(g.dice, contra.Firm, agency.Firm)
	return ot.Pair{Agency: half(agency), Contra: half(contra), Series: s.id, Side: agency.Side, Size: agency.Size, Price: g.pennyPrice(s)}
}

func (g *generator) cube(s *series) ot.CUBE {
	return g.guarantee(ot.CUBE{Pair: g.pair(s)}, ot.Cent)
}

func (g *generator) startComplexCUBE() {
	if s := g.anySeries(); len(s.class.series) > 1 {
		c := ot.CUBE{Pair: g.pair(s), Legs: g.complexOrder(s).Legs}
		c.Series, c.Price = 0, g.netPrice(c.Legs)
		g.startAuction(msg.CUBE(g.now, g.guarantee(c, ot.Cent*commonFactor(c.Legs))))
	}
}

// guarantee gives a CUBE its form, and prices of whole units around the one that it has.
func (g *generator) guarantee(c ot.CUBE, unit ot.Price) ot.CUBE {
	c.Auction, c.Guarantee = g.auctionName(), pick(g.dice, ot.GuaranteeStop, ot.GuaranteeStop, ot.GuaranteeMatch, ot.GuaranteeMatchLimit)
	c.ContraPrice = c.Price - c.Side.Rank(pick[ot.Price](g.dice, 0, 0, 0, 1, 2, 8)*unit)
	c.Price += c.Side.Rank(pick[ot.Price](g.dice, 0, 0, 1, 3, 10) * unit)
	c.Size += pick(g.dice, 0, g.size(), 20, 100)
	switch {
	case c.Guarantee == ot.GuaranteeStop && g.percent(30):
		c.AllOrNone, c.Size = true, g.about(cmp.Or(g.plan.Settings.Improvement.MinAllOrNone, 500))
	case g.percent(20):
		c.Surrender = g.between(1, cmp.Or(g.plan.Settings.Improvement.Percent, 40)-1)
	}
	if c.Guarantee == ot.GuaranteeMatch {
		c.ContraPrice = 0
	}
	if g.sometimes(BadInput, 12) {
		for range pick(g.dice, 1, 1, 2) {
			g.spoilCUBE(&c)
		}
	}
	return c
}

// about returns a size that is mostly at or over a least size.
func (g *generator) about(least ot.Size) ot.Size {
	return max(1, least+pick(g.dice, 0, 0, 0, g.size(), g.size(), g.size(), 20, -1))
}

func (g *generator) crossAtOnce() {
	s := g.anySeries()
	p, cross := g.pair(s), msg.QCC
	if g.percent(50) {
		p.Size = g.about(cmp.Or(g.plan.Settings.Improvement.MinQCC, 1000))
	} else if cross = msg.CustomerCross; !g.sometimes(BadInput, 10) {
		p.Price, p.Agency.Capacity, p.Contra.Capacity = s.step(p.Price, 0), ot.Customer, ot.Customer
	}
	if g.sometimes(BadInput, 12) {
		for range pick(g.dice, 1, 1, 2) {
			g.spoilPair(&p)
		}
	}
	g.send(cross(g.now, p))
}

func (g *generator) spoilPair(p *ot.Pair) {
	half := pick(g.dice, &p.Agency, &p.Contra)
	switch n := g.IntN(10); {
	case n == 0:
		half.Firm = 0
	case n == 1:
		half.ID = 0
	case n == 2:
		p.Side = 0
	case n == 3:
		half.Capacity = 0
	case n == 4:
		p.Series = unknownSeries
	case n == 5:
		p.Contra.Firm, p.Contra.ID = p.Agency.Firm, p.Agency.ID
	case n == 6 && len(g.orders) > 0:
		live := g.liveOrder()
		half.Firm, half.ID = live.Firm, live.ID
	default:
		g.spoilLevel(&p.Price, &p.Size)
	}
}

func (g *generator) spoilCUBE(c *ot.CUBE) {
	switch n := g.IntN(10); {
	case n == 0:
		c.Guarantee = ot.Guarantee(g.IntN(5))
	case n == 1:
		c.ContraPrice = g.badPrice(c.ContraPrice)
	case n == 2:
		c.Surrender = pick(g.dice, -1, cmp.Or(g.plan.Settings.Improvement.Percent, 40), 1)
	case n == 3:
		c.AllOrNone = true
	case n == 4 && len(c.Legs) > 0:
		o := ot.ComplexOrder{Legs: c.Legs, Price: c.Price, Size: c.Size}
		g.spoilComplex(&o)
		c.Legs, c.Price, c.Size = o.Legs, o.Price, o.Size
	default:
		g.spoilPair(&c.Pair)
	}
}

// AcceptedOrder returns the terms of the order that a command's Accepted event is about:
// of a pair, either.
func AcceptedOrder(c *msg.Command, p msg.Party) ot.Order {
	if _, contra := c.Pair().Orders(); contra.ID != 0 && contra.ID == p.Order && contra.Firm == p.Firm {
		return contra
	}
	return c.Order()
}

// Cross returns the builder of a kind of electronic cross.
func Cross(kind msg.CommandKind) func(ot.Time, ot.Pair) msg.Command {
	if kind == msg.CmdQCC {
		return msg.QCC
	}
	return msg.CustomerCross
}

// simplerCUBEs returns the CUBEs that are one step plainer than c.
func simplerCUBEs(c ot.CUBE) (all []ot.CUBE) {
	add := func(differs bool, edit func(*ot.CUBE)) {
		if plainer := c; differs {
			edit(&plainer)
			all = append(all, plainer)
		}
	}
	add(c.Surrender != 0, func(c *ot.CUBE) { c.Surrender = 0 })
	add(c.Auction != 0, func(c *ot.CUBE) { c.Auction = 0 })
	add(c.AllOrNone, func(c *ot.CUBE) { c.AllOrNone = false })
	add(c.Guarantee == ot.GuaranteeMatchLimit, func(c *ot.CUBE) { c.Guarantee = ot.GuaranteeStop })
	for _, p := range simplerPairs(c.Pair) {
		add(true, func(c *ot.CUBE) { c.Pair = p })
	}
	return all
}

func simplerPairs(p ot.Pair) []ot.Pair {
	return edited(p,
		func(p *ot.Pair) { p.Agency.Tag, p.Agency.Session, p.Contra.Tag, p.Contra.Session = 0, 0, 0, 0 },
		func(p *ot.Pair) { p.Agency.Capacity, p.Contra.Capacity = ot.BrokerDealer, ot.BrokerDealer },
		func(p *ot.Pair) { halve(&p.Size) })
}
