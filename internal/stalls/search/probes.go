package main

import (
	"slices"
	"time"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// A probe is a few commands that can be sent again and again.
type probe struct {
	name string
	send func(m *market)
}

func probes() []probe {
	return slices.Concat(orderProbes(), priceProbes(), cancelProbes(), marketProbes())
}

// orderProbes enter an order, and cancel what is left of it.
func orderProbes() (all []probe) {
	add := func(k kind, where string, firm ot.FirmID, side ot.Side, price ot.Price) {
		all = append(all, probe{k.name + " " + side.String() + " " + where, func(m *market) {
			o := m.order(firm, side, 1, price)
			k.apply(&o)
			m.enterAndCancel(o)
		}})
	}
	one := instructed("one-lot", 1, 0)
	kinds := []kind{
		one, instructed("five-lot", 5, 0), small, unfillable, contingent, tracking, reserve,
		instructed("post-only", tooLarge, ot.PostOnly), instructed("self-trade-preventing", 1, ot.CancelNewest),
	}
	for _, side := range []ot.Side{ot.Buy, ot.Sell} {
		add(one, "out of reach", prober, side, touch-side.Rank(2*span))
		add(one, "at the touch", prober, side, touch)
		add(stop, "at the touch", prober, side, touch)
		for _, k := range kinds {
			add(k, "through the market", prober, side, touch+side.Rank(span))
		}
		add(kinds[len(kinds)-1], "against its own firm", crowder, side, touch+side.Rank(span))
	}
	return all
}

func priceProbes() []probe {
	flicker := func(name string, to func(m *market, by ot.Price)) probe {
		return probe{name, func(m *market) { to(m, ot.Cent); to(m, 0) }}
	}
	complexOrder := func(name string, side ot.Side, price ot.Price, legs []ot.Leg) probe {
		return probe{name, func(m *market) {
			m.send(msg.SubmitComplex(m.now, m.complexOrder(prober, side, price, legs)))
			m.send(msg.Cancel(m.now, prober, m.lastID))
		}}
	}
	return []probe{
		flicker("a quote moves at the touch", func(m *market, by ot.Price) { m.quote(maker, busy, touch-ot.Cent, touch+by) }),
		flicker("a quote moves out of reach", func(m *market, by ot.Price) { m.quote(maker, busy, touch-2*span, touch+2*span+by) }),
		flicker("a quote moves in the other leg", func(m *market, by ot.Price) { m.quote(maker, otherLeg, touch-ot.Cent, touch+by) }),
		flicker("an away offer moves at the touch", func(m *market, by ot.Price) { m.awayOffer(touch + by) }),
		flicker("an away offer moves behind the offers", func(m *market, by ot.Price) { m.awayOffer(touch + span/2 + by) }),
		flicker("an away offer moves out of reach", func(m *market, by ot.Price) { m.awayOffer(touch + 2*span + by) }),
		flicker("the stock rises", func(m *market, by ot.Price) { m.send(msg.LastSale(m.now, class, stock+by)) }),
		flicker("the stock falls", func(m *market, by ot.Price) { m.send(msg.LastSale(m.now, class, stock-by)) }),
		flicker("another exchange trades", func(m *market, by ot.Price) { m.send(msg.AwayTrade(m.now, busy, touch+by)) }),
		complexOrder("a complex sell", ot.Sell, -span, vertical(busy)),
		complexOrder("a complex sell in awkward ratios", ot.Sell, -touch+cents(5), awkward()),
		{"a CUBE at the touch runs its time", func(m *market) {
			m.cube(prober, touch, nil)
			m.now = m.now.Add(time.Second)
			m.send(msg.Tick(m.now))
		}},
		{"a floor trade", func(m *market) {
			answer := ot.CrowdAnswer{Firm: maker, Side: ot.Sell, Price: touch, Size: 1}
			m.send(msg.FloorTrade(m.now, ot.FloorTrade{Order: m.order(prober, ot.Buy, 1, touch), Crowd: []ot.CrowdAnswer{answer}}))
		}},
		{"a route is sent and filled", func(m *market) {
			m.awayOffer(touch - ot.Dollar)
			m.submit(m.order(prober, ot.Buy, 1, touch-ot.Dollar))
			m.send(msg.AnswerRoute(m.now, ot.RouteAnswer{Route: m.lastRoute, Filled: 1}))
		}},
	}
}

func cancelProbes() []probe {
	massCancel := func(name string, scope msg.Scope) probe {
		return probe{"a mass cancel " + name, func(m *market) { m.send(msg.MassCancel(m.now, scope)) }}
	}
	return []probe{
		massCancel("by an idle firm", msg.Scope{Firm: prober}),
		massCancel("by an idle firm and class", msg.Scope{Firm: prober, Underlying: class}),
		massCancel("by an idle firm and series", msg.Scope{Firm: prober, Series: busy}),
		massCancel("by the crowd's firm and class", msg.Scope{Firm: crowder, Underlying: class}),
		massCancel("by the crowd's firm and a quiet series", msg.Scope{Firm: crowder, Series: quiet}),
		massCancel("by a quiet series", msg.Scope{Series: quiet}),
		massCancel("by class", msg.Scope{Underlying: class}),
		{"the crowd's last order is cancelled", func(m *market) { m.send(msg.Cancel(m.now, crowder, m.lastID)) }},
		{"the crowd's last order is replaced", func(m *market) {
			for _, size := range []ot.Size{tooLarge + 1, tooLarge} {
				m.send(msg.Replace(m.now, ot.Replacement{ID: m.lastID, Firm: crowder, Price: touch, Size: size}))
			}
		}},
		{"a takedown", func(m *market) { m.send(msg.Takedown(m.now, msg.Scope{Firm: maker})) }},
		{"a disconnect", func(m *market) { m.send(msg.Disconnect(m.now, maker, 1)) }},
	}
}

func marketProbes() []probe {
	return []probe{
		{"a trade is adjusted", func(m *market) { m.send(msg.Adjust(m.now, m.lastTrade, touch)) }},
		{"an appointment begins and ends", func(m *market) {
			m.send(msg.Appoint(m.now, prober, class, ot.RemoteMaker))
			m.quote(prober, busy, ot.Cent, touch+2*span)
			m.send(msg.EndAppointment(m.now, prober, class))
		}},
		{"a series is listed and delisted", func(m *market) { m.send(msg.Delist(m.now, m.listSeries(class))) }},
		{"every series is delisted", func(m *market) {
			for id := range m.lastSeries {
				m.send(msg.Delist(m.now, 1+id))
			}
		}},
		{"a halt and an opening", func(m *market) {
			m.send(msg.Halt(m.now, class))
			m.send(msg.Open(m.now, class))
		}},
		{"a close", func(m *market) { m.send(msg.Close(m.now)) }},
		{"a close and a new day", func(m *market) { m.send(msg.StartDay(m.now, m.engine.Today()+1)) }},
		{"a snapshot", func(m *market) { must(m.engine.AppendSnapshot(nil)) }},
	}
}
