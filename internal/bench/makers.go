package bench

import (
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// Pull takes down a maker's quotes in one class, again and again, in a market of
// two classes with this many series each. Another maker quotes all of that
// class, and the maker itself all of the other. Its unit is a pull.
func Pull(quotes, perClass, pulls int) Workload {
	const pulled, other ot.FirmID = 1, 2
	scope := msg.Scope{Firm: pulled, Underlying: underlying(0)}
	return Workload{
		Messages: pulls,
		setUp: func(m *market) {
			layout{classes: 2, perClass: perClass, makers: 2}.listAndOpen(m)
			m.quoteAll(other, 1, perClass)
			m.quoteAll(pulled, ot.SeriesID(1+perClass), perClass)
		},
		restock: func(m *market) { m.quoteAll(pulled, 1, quotes) },
		play:    each(func(m *market, _ int) { m.send(msg.Takedown(m.tick(), scope)) }),
	}
}

// Opening opens this many series, 100 to a class, each with ten quotes and this
// many orders on both sides of the middle. Its unit is a series.
func Opening(series, orders int) Workload {
	l := layout{classes: series / 100, perClass: 100, makers: 10}
	classes := make([]ot.Symbol, l.classes)
	for n := range classes {
		classes[n] = underlying(n)
	}
	return Workload{
		Messages: l.classes,
		units:    l.series(),
		setUp: func(m *market) {
			l.list(m)
			d := defaultSeed
			for id := ot.SeriesID(1); int(id) <= l.series(); id++ {
				for maker := range l.makers {
					m.must(msg.Quote(m.tick(), quoteAround(id, ot.FirmID(1+maker), 1+d.roll(5))))
				}
				for range orders {
					m.submit(openingOrder(m, &d, id))
				}
			}
		},
		play: each(func(m *market, i int) { m.send(msg.Open(m.tick(), classes[i])) }),
	}
}

func openingOrder(m *market, d *dice, series ot.SeriesID) ot.Order {
	o := m.order(series, d.side(), ot.Size(1+d.roll(50)), 2*ot.Dollar+ot.Price(d.roll(11)-5)*ot.Cent)
	if d.roll(3) == 0 {
		o.Capacity = ot.Customer
	}
	return o
}
