package trial

import (
	"slices"

	ot "github.com/curbmatch/curb/ordertypes"
)

func (w rewriting) legs(legs []ot.Leg) []ot.Leg {
	return mapped(legs, func(l ot.Leg) ot.Leg { return ot.Leg{Series: w.series(l.Series), Ratio: l.Ratio} })
}

func (w rewriting) pair(p ot.Pair) ot.Pair {
	for _, o := range []*ot.PairedOrder{&p.Agency, &p.Contra} {
		o.ID, o.Firm = w.id(o.ID), w.firm(o.Firm)
	}
	p.Series, p.Side, p.Price = w.series(p.Series), w.side(p.Side), w.price(p.Price)
	return p
}

func (w rewriting) cube(c ot.CUBE) ot.CUBE {
	c.Pair, c.Legs, c.ContraPrice = w.pair(c.Pair), w.legs(c.Legs), w.price(c.ContraPrice)
	return c
}

// mirrorImage returns the legs that sell what these buy, in the other order.
func mirrorImage(legs []ot.Leg) []ot.Leg {
	legs = mapped(legs, func(l ot.Leg) ot.Leg { return ot.Leg{Series: l.Series, Ratio: -l.Ratio} })
	slices.Reverse(legs)
	return legs
}
