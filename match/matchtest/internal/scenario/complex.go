package scenario

import (
	"slices"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// legSet returns one of a class's few sets of legs, so that orders meet in it.
func (g *generator) legSet(c *class) []ot.Leg {
	if len(c.legSets) > 0 && (len(c.legSets) == 3 || g.percent(90)) {
		return c.legSets[min(g.IntN(len(c.legSets)), g.IntN(len(c.legSets)))]
	}
	legs := make([]ot.Leg, min(len(c.series), pick(g.dice, 2, 2, 2, 3, 4)))
	for i, at := range g.Perm(len(c.series))[:len(legs)] {
		ratio := pick[int32](g.dice, 1, 1, 1, 1, 2, 2, 3)
		if g.sometimes(VariedSettings, 5) {
			ratio = 4
		}
		legs[i] = ot.Leg{Series: c.series[at].id, Ratio: ratio * pick[int32](g.dice, 1, -1)}
	}
	c.legSets = append(c.legSets, legs)
	return legs
}

// netPrice returns a price in or just beyond the legs' derived market.
func (g *generator) netPrice(legs []ot.Leg) ot.Price {
	var bid, ask ot.Price
	var factor int32
	for _, leg := range legs {
		factor = gcd(factor, max(leg.Ratio, -leg.Ratio))
		s := g.series(leg.Series)
		if s == nil {
			continue
		}
		low, high := s.step(s.value, -1), s.step(s.value, 1)
		if s.bbo.Bid.Size > 0 {
			low = s.bbo.Bid.Price
		}
		if s.bbo.Ask.Size > 0 {
			high = s.bbo.Ask.Price
		}
		if leg.Ratio < 0 {
			low, high = high, low
		}
		bid, ask = bid+ot.Price(leg.Ratio)*low, ask+ot.Price(leg.Ratio)*high
	}
	unit := ot.Cent * ot.Price(max(factor, 1))
	middle := (bid + ask) / 2
	aim := pick(g.dice, bid, ask, middle, middle, middle) / unit
	return (aim + pick[ot.Price](g.dice, 0, 0, 0, 1, -1, 2, -2, 5, -5, 10, -10)) * unit
}

func gcd(a, b int32) int32 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

func (g *generator) complexOrder(s *series) ot.ComplexOrder {
	legs := slices.Clone(g.legSet(s.class))
	g.Shuffle(len(legs), func(i, j int) { legs[i], legs[j] = legs[j], legs[i] })
	scale := pick[int32](g.dice, 1, 1, 1, 1, -1, -1, 2, -3)
	for i := range legs {
		legs[i].Ratio *= scale
	}
	plain := g.plainOrder(s)
	o := ot.ComplexOrder{
		Legs: legs, ID: plain.ID, Tag: plain.Tag, Firm: plain.Firm, Session: plain.Session, Side: plain.Side,
		Capacity: plain.Capacity, Size: (plain.Size + 2) / 3, Price: g.netPrice(legs), PNPPlus: g.sometimes(PNPPlus, 40),
	}
	if g.sometimes(MarketOrders, 12) {
		o.Type, o.Price = ot.Market, 0
	}
	if g.sometimes(IOC, 12) {
		o.TimeInForce = ot.IOC
	} else if g.sometimes(ComplexGTC, 40) {
		o.TimeInForce = ot.GTC
	}
	return o
}

func (g *generator) submitComplex() {
	switch s := g.anySeries(); {
	case len(s.class.series) < 2:
	case g.unusualLegs(2):
		g.legInLarge(s)
	default:
		g.send(msg.SubmitComplex(g.now, g.complexOrder(s)))
	}
}

// legInLarge sends a complex order, and enough in each leg that one of them may
// trade more than the largest order size. It then cancels what is left of them.
func (g *generator) legInLarge(s *series) {
	const size = ot.MaxSize * 6 / 10
	large := g.complexOrder(s)
	large.Legs, large.Size, large.PNPPlus = g.legSet(s.class), size, false
	large.Type, large.Price = ot.Limit, large.Side.Rank(100*ot.Dollar)
	commands := []msg.Command{msg.SubmitComplex(g.now, large)}
	for _, leg := range large.Legs {
		listed, side := g.series(leg.Series), large.Side.Opposite()
		if leg.Ratio < 0 {
			side = large.Side
		}
		for range max(leg.Ratio, -leg.Ratio) {
			o := g.plainOrder(listed)
			o.Side, o.Size, o.Price = side, size, listed.value
			commands = append(commands, msg.Submit(g.now, o))
		}
	}
	if g.percent(50) {
		slices.Reverse(commands)
	}
	for _, c := range commands {
		g.send(c)
	}
	for _, c := range commands {
		g.send(msg.Cancel(g.now, c.Firm(), c.OrderID()))
	}
}
