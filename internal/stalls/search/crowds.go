package main

import (
	"slices"
	"strconv"
	"time"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// A crowd is n things of some kind.
type crowd struct {
	name   string
	gather func(m *market, n int)
}

// peak is the crowd that a clone would forget.
const peak = "orders that have gone"

func each(name string, add func(m *market, i int)) crowd {
	return crowd{name, func(m *market, n int) {
		for i := range n {
			add(m, i)
		}
	}}
}

func crowds() []crowd {
	var all []crowd
	orders := func(k kind, where string, side ot.Side, price ot.Price, step int) {
		all = append(all, each(k.name+" "+where, func(m *market, i int) {
			o := m.order(crowder, side, 1, price+cents(i*step))
			k.apply(&o)
			m.submit(o)
		}))
	}
	for _, k := range []kind{plain, customer, reserve, small, unfillable, contingent, tracking, stop} {
		orders(k, "offers at one price", ot.Sell, touch, 0)
		orders(k, "offers at each price", ot.Sell, touch, 1)
	}
	for _, k := range []kind{unfillable, guarded, contingent} {
		orders(k, "bids through the offers", ot.Buy, touch+span, 0)
	}
	return slices.Concat(all, hiddenCrowds(), complexCrowds(), marketCrowds(), auctionCrowds())
}

func auctionCrowds() []crowd {
	return []crowd{
		each("CUBEs", func(m *market, _ int) { m.cube(crowder, touch, nil) }),
		each("CUBEs in a spread", func(m *market, _ int) { m.cube(crowder, -span, vertical(busy)) }),
		each("responses", func(m *market, i int) {
			if i == 0 {
				m.cube(crowder, touch, nil)
			}
			o := m.order(crowder, ot.Sell, 1, touch+cents(i))
			o.TimeInForce = ot.ResponseOnly
			m.submit(o)
		}),
	}
}

// cube starts an auction to buy one, in the busy series if there are no legs.
func (m *market) cube(firm ot.FirmID, stop ot.Price, legs []ot.Leg) {
	agency, contra := m.order(firm, ot.Buy, 1, stop), m.order(firm, ot.Sell, 1, stop)
	x := ot.CUBE{Legs: legs, Guarantee: ot.GuaranteeStop, ContraPrice: stop, Pair: ot.Pair{
		Agency: ot.PairedOrder{ID: agency.ID, Firm: firm, Capacity: ot.Customer}, Contra: ot.PairedOrder{ID: contra.ID, Firm: firm, Capacity: ot.BrokerDealer},
		Side: ot.Buy, Price: stop, Size: 1,
	}}
	if legs == nil {
		x.Series = busy
	}
	m.send(msg.CUBE(m.now, x))
}

func hiddenCrowds() []crowd {
	allOrNone := func(m *market, side ot.Side, size ot.Size, price ot.Price) {
		o := m.order(crowder, side, size, price)
		o.Instructions = ot.AllOrNone
		m.submit(o)
	}
	crossed := func(step int) func(*market, int) {
		return func(m *market, i int) {
			side := ot.Buy + ot.Side(i%2)
			allOrNone(m, side, ot.Size(3-i%2), touch+side.Rank(cents(1+i*step)))
		}
	}
	return []crowd{
		each("crossed all-or-none orders", crossed(0)),
		each("crossed all-or-none orders at ever better prices", crossed(1)),
		{"all-or-none bids of an odd size", func(m *market, n int) {
			for range n {
				allOrNone(m, ot.Buy, ot.Size(n|1), touch+span)
			}
		}},
		{"all-or-none bids that wait for a seller", func(m *market, n int) {
			for i := range n {
				allOrNone(m, ot.Buy, []ot.Size{ot.Size(n), 1}[2*i/n], touch)
			}
			seller := m.order(crowder, ot.Sell, ot.Size(n/2), touch)
			seller.Instructions, seller.StockPrice = ot.StockAtOrAbove, stock+ot.Cent
			m.submit(seller)
		}},
	}
}

func complexCrowds() []crowd {
	// rest quotes the busy leg first, since without it a spread has no derived price.
	rest := func(m *market, i int, x ot.ComplexOrder) {
		if i == 0 {
			m.quote(maker, busy, touch-ot.Cent, touch)
		}
		m.send(msg.SubmitComplex(m.now, x))
	}
	return []crowd{
		each("complex bids", func(m *market, i int) { rest(m, i, m.complexOrder(crowder, ot.Buy, -span-cents(i), vertical(busy))) }),
		each("PNP+ bids", func(m *market, i int) {
			x := m.complexOrder(crowder, ot.Buy, span+cents(i), vertical(busy))
			x.PNPPlus = true
			rest(m, i, x)
		}),
		each("crossed complex orders", func(m *market, i int) {
			rest(m, i, m.complexOrder(crowder, ot.Buy+ot.Side(i%2), -touch+cents(10-5*(i%2)+i/2%5), awkward()))
		}),
		each("spreads on one leg", func(m *market, _ int) {
			m.send(msg.SubmitComplex(m.now, m.complexOrder(crowder, ot.Buy, -span, vertical(m.listSeries(class)))))
		}),
	}
}

func marketCrowds() []crowd {
	route := func(m *market, _ int) {
		m.awayOffer(touch - span)
		m.submit(m.order(crowder, ot.Buy, 1, touch-span))
	}
	return []crowd{
		each("firms with offers at one price", func(m *market, i int) { m.submit(m.order(firstOfMany+ot.FirmID(i), ot.Sell, 100, touch)) }),
		each("makers", func(m *market, i int) {
			m.send(msg.Appoint(m.now, firstOfMany+ot.FirmID(i), class, ot.RemoteMaker))
			m.quote(firstOfMany+ot.FirmID(i), busy, touch-cents(1+i), touch+cents(i))
		}),
		each("series", func(m *market, _ int) {
			o := m.order(crowder, ot.Buy, 1, ot.Dollar)
			o.Series = m.listSeries(class)
			m.quote(maker, o.Series, touch-ot.Cent, touch)
			m.submit(o)
		}),
		each("classes", func(m *market, i int) {
			underlying := ot.MustParseSymbol("U" + strconv.Itoa(i))
			m.listClass(underlying)
			m.quote(maker, m.listSeries(underlying), touch-ot.Cent, touch)
		}),
		each("sessions that have disconnected", func(m *market, i int) { m.send(msg.Disconnect(m.now, maker, ot.SessionID(10+i))) }),
		each("routes", route),
		each("routes that have timed out", func(m *market, i int) {
			route(m, i)
			m.now = m.now.Add(time.Minute)
			m.send(msg.Cancel(m.now, crowder, m.lastID))
		}),
		{"routes of one order", func(m *market, n int) {
			o := m.order(crowder, ot.Buy, 1, touch-span)
			m.submit(o)
			for i := range n {
				m.awayOffer(o.Price)
				m.send(msg.Replace(m.now, ot.Replacement{ID: o.ID, Firm: o.Firm, Price: o.Price, Size: ot.Size(2 + i)}))
			}
		}},
		each("trades", func(m *market, _ int) {
			m.submit(m.order(crowder, ot.Buy, 1, touch-ot.Cent))
			m.submit(m.order(crowder, ot.Sell, 1, touch-ot.Cent))
		}),
		{peak, func(m *market, n int) {
			first := m.lastID + 1
			for range 10 * n { // a pass over them would take very few steps for each
				m.submit(m.order(prober, ot.Buy, 1, ot.Cent))
			}
			for id := first; id < m.lastID; id++ {
				m.send(msg.Cancel(m.now, prober, id))
			}
		}},
	}
}
