package scenario

import (
	"slices"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// ClassNames returns the underlyings of a session's classes. The first sorts
// last, so that listing order is not symbol order.
func ClassNames() []string { return []string{"XYZ", "ABC"} }

func (g *generator) setUp() {
	g.send(msg.StartDay(g.now, g.today))
	classes := g.plan.Classes
	if classes == 0 {
		classes = pick(g.dice, 1, 1, 2)
	}
	for _, name := range ClassNames()[:classes] {
		c := g.listClass(ot.MustParseSymbol(name))
		count := pick(g.dice, 1, 1, 2, 3)
		if g.has(Complex) {
			count = pick(g.dice, 2, 2, 3, 4)
		}
		for range count {
			g.listSeries(c)
		}
		if g.has(Quotes) {
			g.appointMakers(c)
		}
		if !g.sometimes(Auctions, 70) {
			g.send(msg.Open(g.now, c.Underlying))
		}
	}
}

// allocation picks a class's strategy. One that behaviour 1 lacks is sent all the
// same, to be refused, and then gives way to the default.
func (g *generator) allocation(underlying ot.Symbol) Features {
	offered := slices.Collect((g.plan.Features & AnyStrategy).Each())
	if g.has(Amex) {
		offered = append(offered, Amex, Amex)
	}
	strategy := pick(g.dice, offered...)
	configured := strategy == GlobexK && g.plan.Settings.GlobexK != Globex{}
	if strategy.Has(LaterStrategies) && !configured && g.behaviour() == 1 {
		g.send(msg.ListClass(g.now, ot.Class{Underlying: underlying, Allocation: strategy.String()}))
		return Amex
	}
	return strategy
}

func (g *generator) listClass(underlying ot.Symbol) *class {
	c := &class{Class: ot.Class{Underlying: underlying, Allocation: g.plan.Allocation}}
	if c.Allocation == "" {
		c.Allocation = g.allocation(underlying).String()
	}
	if g.has(Increments) {
		c.Increments = pick(g.dice, ot.Increments{}, ot.PennyIncrements(), ot.AllPennyIncrements())
	}
	if g.sometimes(Appointments, 15) {
		c.MaxMakers = 4
	}
	g.classes = append(g.classes, c)
	g.send(msg.ListClass(g.now, c.Class))
	return c
}

func (g *generator) appointMakers(c *class) {
	roles := [makerFirms]ot.Role{ot.Specialist, ot.ESpecialist, ot.ESpecialist, ot.RemoteMaker, ot.FloorMaker}
	for _, i := range g.Perm(makerFirms) {
		if len(c.makers) > 0 && g.percent(20) {
			continue
		}
		firm := ot.FirmID(i + 1)
		g.send(msg.Appoint(g.now, firm, c.Underlying, roles[i]))
		if g.sometimes(Risk, 60) {
			g.send(msg.SetThreshold(g.now, firm, g.thresholdScope(c), pick(g.dice, 5, 5, 6)))
		}
	}
}

// listSeries takes a free handle from a small range, so that handles are used
// again and are not in listing order.
func (g *generator) listSeries(c *class) {
	id := ot.SeriesID(g.between(1, 6))
	for g.series(id) != nil {
		id++
	}
	g.strike += ot.Dollar
	l := ot.Listing{ID: id, Sole: true, Series: ot.Series{
		Root: c.Underlying, Strike: 20*ot.Dollar + g.strike, Expiry: g.today + 166, Right: pick(g.dice, ot.Call, ot.Put),
	}}
	if g.sometimes(Listing, 40) {
		l.Series.Expiry = g.today + ot.Date(g.between(0, 3))
	}
	if g.sometimes(PriceChecks, 25) { // the last one's strike, to make a calendar
		l.Series.Strike, l.Series.Expiry = l.Series.Strike-ot.Dollar, g.today+ot.Date(g.between(100, 230))
	}
	if g.sometimes(LastDays, 30) {
		l.LastDay = g.today + ot.Date(g.between(0, 2))
	}
	if g.has(Mitigation) {
		l.Sole, l.TradingDays = g.percent(10), pick(g.dice, 0, 9, 10, 11, 11, 200, 200)
		l.LastTrade = pick(g.dice, 0, 0, g.today-13, g.today-14, g.today-15)
	}
	if g.unusualLegs(15) {
		l.Multiplier = pick(g.dice, 10, 10, 100)
	}
	g.send(msg.ListSeries(g.now, l))
}

func (g *generator) changeListing() {
	if s := g.anySeries(); len(s.class.series) >= g.between(2, 5) {
		g.send(msg.Delist(g.now, s.id))
	} else {
		g.listSeries(s.class)
	}
}

func (g *generator) halt() { g.send(msg.Halt(g.now, pick(g.dice, g.classes...).Underlying)) }

func (g *generator) endDay() {
	if g.percent(60) {
		g.send(msg.Close(g.now))
	} else {
		g.startDay()
	}
}

func (g *generator) startDay() {
	for len(g.routes) > 0 && !g.has(RouteTimeouts) && !g.stopped {
		g.answerRoute()
	}
	g.today += pick[ot.Date](g.dice, 1, 1, 1, 3, 14, 15)
	g.now = Morning(g.today)
	g.send(msg.StartDay(g.now, g.today))
}

func (g *generator) requestQuote() { g.send(msg.RequestQuote(g.now, g.anySeries().id)) }

func (g *generator) bust() {
	if len(g.trades) == 0 {
		return
	}
	back := g.IntN(min(len(g.trades), pick(g.dice, 2, 10, 1000)))
	id := g.trades[len(g.trades)-1-back]
	if g.sometimes(BadInput, 10) {
		id += pick[ot.TradeID](g.dice, 1, 1000) // perhaps a package's
	}
	if g.percent(50) {
		g.send(msg.Bust(g.now, id))
	} else {
		g.send(msg.Adjust(g.now, id, ot.Price(g.between(1, 400))*ot.Cent))
	}
}
