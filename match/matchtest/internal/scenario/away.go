package scenario

import (
	"cmp"
	"time"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

func (g *generator) awayQuote() {
	s := g.anySeries()
	b := g.twoSided(s)
	switch {
	case g.percent(25):
		b = s.away // a second exchange at one price, perhaps with the same size
		b.Bid, b.Ask = g.resize(b.Bid), g.resize(b.Ask)
	case g.percent(10):
		b = ot.BBO{}
	}
	s.away = b
	g.send(msg.AwayQuote(g.now, ot.AwayQuote{
		Bid: b.Bid, Ask: b.Ask, Series: s.id, NOW: g.sometimes(NOW, 60),
		Exchange: ot.MustParseSymbol(pick(g.dice, "CBOE", "ISE", "BOX")),
	}))
}

func (g *generator) awayTrade() {
	s := g.anySeries()
	price := s.step(s.value, g.between(-g.width, g.width))
	if g.sometimes(Increments, 20) {
		price += ot.Cent // other exchanges have other tables
	}
	g.send(msg.AwayTrade(g.now, s.id, price))
}

// answerRoute also answers routes that have timed out, which makes late fills.
func (g *generator) answerRoute() {
	if len(g.routes) == 0 {
		return
	}
	r := pick(g.dice, g.routes...)
	a := ot.RouteAnswer{Route: r.ID, More: g.percent(20)}
	a.Filled = pick(g.dice, 0, r.Size, r.Size, ot.Size(g.between(0, int(r.Size))))
	if a.Filled > 0 && g.percent(20) {
		a.Price = max(ot.Cent, r.Price-r.Party.Side.Rank(ot.Price(g.IntN(3))*ot.Cent))
	}
	if r.Size -= a.Filled; r.Size == 0 || !a.More {
		g.routes = without(g.routes, r)
	}
	g.send(msg.AnswerRoute(g.now, a))
}

// tick goes to a route's deadline, or to just before it.
func (g *generator) tick() {
	if len(g.routes) > 0 {
		timeout := cmp.Or(g.plan.Settings.RouteTimeout, 3*time.Second)
		g.now = max(g.now, pick(g.dice, g.routes...).sent.Add(timeout-pick(g.dice, 0, 0, time.Millisecond)))
	}
	g.send(msg.Tick(g.now))
}
