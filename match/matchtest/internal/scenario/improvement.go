package scenario

import (
	"slices"
	"time"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// ImprovementFigures are the settings of the price-improvement auctions and the crosses.
// Zero is the rule's.
type ImprovementFigures struct {
	CUBEDuration, COADuration time.Duration
	Percent, SolePercent      int
	MinAllOrNone, MinQCC      ot.Size
}

// improvement's durations often meet those of a route's time-out and a collar's rest.
func (d dice) improvement() ImprovementFigures {
	percents := pick(d, [2]int{}, [2]int{}, [2]int{10, 25}, [2]int{50, 0}, [2]int{70, 100})
	return ImprovementFigures{
		CUBEDuration: pick(d, 0, 0, time.Millisecond, 200*time.Millisecond, 500*time.Millisecond, time.Second),
		COADuration:  pick(d, 0, 0, 100*time.Millisecond, time.Second),
		Percent:      percents[0], SolePercent: percents[1],
		MinAllOrNone: pick[ot.Size](d, 0, 1, 10), MinQCC: pick[ot.Size](d, 0, 1, 10),
	}
}

// An auction is a price-improvement auction that is running.
type auction struct {
	msg.Auction
	legs []ot.Leg
	// aim is about the guaranteed price, or a COA's limit, in the terms of those legs.
	aim ot.Price
}

func (g *generator) improvementMoves() []move {
	const timed = CUBE | ComplexCUBE | COA
	return []move{
		{CUBE, 25, func() { g.startAuction(msg.CUBE(g.now, g.cube(g.anySeries()))) }},
		{ComplexCUBE, 20, g.startComplexCUBE},
		{COA, 20, g.startCOA},
		{timed, 30, func() { g.inAuction(g.respond) }},
		{timed, 15, func() { g.inAuction(g.disturb) }},
		{Crosses, 12, g.crossAtOnce},
	}
}

func (g *generator) observeAuction(c *msg.Command, kind msg.EventKind, a msg.Auction) {
	if kind == msg.AuctionEnded {
		if i := slices.IndexFunc(g.auctions, func(running *auction) bool { return running.Auction == a }); i >= 0 {
			g.auctions = slices.Delete(g.auctions, i, i+1)
		}
		return
	}
	started := &auction{Auction: a, legs: c.ComplexOrder().Legs, aim: a.Price}
	if c.Kind() == msg.CmdCUBE && c.CUBE().Guarantee == ot.GuaranteeStop {
		started.aim = c.CUBE().ContraPrice
	} else if a.Kind == msg.MarketCOA {
		started.aim = g.netPrice(started.legs)
	}
	g.auctions = append(g.auctions, started)
}

// startAuction goes on at the same instant, since most sessions' clocks would soon end it.
func (g *generator) startAuction(c msg.Command) {
	g.send(c)
	for range pick(g.dice, 0, 1, 1, 2, 3, 4, 6) {
		g.inAuction(g.respond)
	}
	if g.percent(35) {
		g.inAuction(g.disturb)
	}
}

// inAuction makes a move in a running auction, most often the latest.
func (g *generator) inAuction(play func(*auction)) {
	if n := len(g.auctions); n > 0 {
		play(g.auctions[max(g.IntN(n), g.IntN(n))])
	}
}

func (g *generator) auctionName() ot.AuctionID {
	return pick[ot.AuctionID](g.dice, 0, 0, 0, 1, 2, 3, 4)
}

func (g *generator) startCOA() {
	if s := g.anySeries(); len(s.class.series) > 1 {
		o := g.complexOrder(s)
		o.COA, o.Auction, o.PNPPlus = true, g.auctionName(), o.PNPPlus && g.sometimes(BadInput, 10)
		o.Size += g.size()
		if g.sometimes(BadInput, 4) {
			pick(g.dice, func() { g.spoilComplex(&o) }, func() { o.COA = false })()
		}
		g.startAuction(msg.SubmitComplex(g.now, o))
	}
}

// opposing returns an order on the other side of an auction, mostly at or a little better than its aim.
func (g *generator) opposing(a *auction, s *series) ot.Order {
	o := g.plainOrder(s)
	better := pick[ot.Price](g.dice, 0, 0, 0, 0, 1, 1, 1, 2, 2, 3, 6, 30, -1) * ot.Cent * commonFactor(a.legs)
	o.Side, o.Price = a.Side.Opposite(), a.aim-a.Side.Rank(better)
	o.Size = max(1, pick(g.dice, o.Size, a.Size/10, a.Size/5, a.Size/4, a.Size/3, a.Size/2, a.Size, 2*a.Size))
	return o
}

func (g *generator) respond(a *auction) {
	s := g.seriesIn(a)
	o := g.opposing(a, s)
	o.TimeInForce, o.Auction = ot.ResponseOnly, pick(g.dice, 0, a.ID, a.ID)
	spoil := g.sometimes(BadInput, 6)
	if spoil {
		g.spoilResponse(&o, s)
	}
	if a.legs == nil {
		g.send(msg.Submit(g.now, o))
		return
	}
	c := g.inSpread(o, a.legs)
	if spoil {
		pick(g.dice, func() {}, func() {}, func() { g.spoilComplex(&c) }, func() { c.COA = true }, func() { c.PNPPlus = g.has(PNPPlus) })()
	}
	g.send(msg.SubmitComplex(g.now, c))
}

func (g *generator) spoilResponse(o *ot.Order, s *series) {
	switch n := g.IntN(6); {
	case n == 0:
		o.Side = o.Side.Opposite()
	case n == 1:
		o.Auction = 9
	case n == 2:
		o.TimeInForce, o.Auction = ot.Day, 1
	case n == 3 && len(g.terms) > 0:
		pick(g.dice, g.terms...)(o, s)
	default:
		g.spoilOrder(o)
	}
}

// seriesIn returns an auction's series, or one of its legs.
func (g *generator) seriesIn(a *auction) *series {
	id := a.Series
	if a.legs != nil {
		id = pick(g.dice, a.legs...).Series
	}
	if s := g.series(id); s != nil {
		return s
	}
	return g.anySeries()
}

func commonFactor(legs []ot.Leg) ot.Price {
	var factor int32
	for _, l := range legs {
		factor = gcd(factor, max(l.Ratio, -l.Ratio))
	}
	return ot.Price(max(factor, 1))
}

// inSpread makes a complex order of o, whose terms are those of the legs, and may spell them another way.
func (g *generator) inSpread(o ot.Order, legs []ot.Leg) ot.ComplexOrder {
	scale := pick[int32](g.dice, 1, 1, 1, -1, -1, 2)
	c := ot.ComplexOrder{
		Legs: slices.Clone(legs), ID: o.ID, Tag: o.Tag, Firm: o.Firm, Session: o.Session, Side: o.Side, Capacity: o.Capacity,
		Size: o.Size, Price: o.Price * ot.Price(scale), Type: o.Type, TimeInForce: o.TimeInForce, Auction: o.Auction,
	}
	for i := range c.Legs {
		c.Legs[i].Ratio *= scale
	}
	if scale < 0 {
		c.Side = c.Side.Opposite()
	}
	return c
}

// disturb does something that may end an auction, or change what it meets at its end.
func (g *generator) disturb(a *auction) {
	switch n := g.IntN(20); {
	case n < 8:
		g.pressOn(a)
	case n < 12:
		g.restAgainst(a)
	case n < 14 && len(g.orders) > 0: // one of the latest, which is likely to be in it
		o := g.orders[len(g.orders)-1-g.IntN(min(len(g.orders), 5))]
		if g.sometimes(Replace, 30) {
			g.send(msg.Replace(g.now, g.replacement(o)))
		} else {
			g.send(msg.Cancel(g.now, o.Firm, o.ID))
		}
	case n == 14:
		g.interrupt(g.seriesIn(a))
	case n < 17 && a.legs == nil:
		g.send(msg.CUBE(g.now, g.cube(g.seriesIn(a))))
	case len(g.routes) == 0 || g.has(RouteTimeouts):
		g.now = max(g.now, a.Ends.Add(-pick(g.dice, 0, 0, time.Millisecond)))
	}
}

// pressOn bids about the guaranteed price, or narrows a leg's market.
func (g *generator) pressOn(a *auction) {
	s := g.seriesIn(a)
	o := g.order(s)
	price := s.step(a.aim, int(a.Side.Rank(pick[ot.Price](g.dice, 0, 0, 1, 1, 2))))
	switch best := s.bbo.Side(o.Side); {
	case a.legs == nil:
		o.Side = a.Side
	case g.percent(40):
		o = g.plainOrder(s)
		o.Side, o.Price = a.Side, a.aim+a.Side.Rank(pick[ot.Price](g.dice, 0, 1, 1, 3)*ot.Cent*commonFactor(a.legs))
		c := g.inSpread(o, a.legs)
		c.PNPPlus = g.sometimes(PNPPlus, 25)
		g.send(msg.SubmitComplex(g.now, c))
		return
	case best.Size > 0:
		price = s.step(best.Price, int(o.Side.Rank(pick[ot.Price](g.dice, 1, 1, 2))))
	default:
		price = s.value
	}
	if g.sometimes(Quotes, 35) {
		g.quoteAt(s, o.Side, price)
		return
	}
	if o.Type == ot.Limit {
		o.Price = price
	}
	g.send(msg.Submit(g.now, o))
}

func (g *generator) quoteAt(s *series, side ot.Side, price ot.Price) {
	near := ot.Level{Price: price, Size: g.size()}
	far := ot.Level{Price: s.step(price, int(side.Rank(ot.Price(g.between(1, 4))))), Size: g.size()}
	q := ot.Quote{Series: s.id, Firm: g.maker(s.class), Bid: near, Ask: far}
	if side == ot.Sell {
		q.Bid, q.Ask = far, near
	}
	g.send(msg.Quote(g.now, q))
}

// restAgainst puts in the book what will count as a response.
func (g *generator) restAgainst(a *auction) {
	s := g.seriesIn(a)
	o := g.opposing(a, s)
	if a.legs != nil {
		c := g.inSpread(o, a.legs)
		c.PNPPlus = g.sometimes(PNPPlus, 25)
		g.send(msg.SubmitComplex(g.now, c))
		return
	}
	if o.Price = s.step(o.Price, int(o.Side.Rank(ot.Price(g.IntN(2))))); g.sometimes(Quotes, 40) {
		g.quoteAt(s, o.Side, o.Price)
		return
	}
	if g.sometimes(Reserve, 30) {
		g.addReserve(&o, s)
	}
	g.send(msg.Submit(g.now, o))
}

// interrupt stops trading in a series, or cancels there in bulk.
func (g *generator) interrupt(s *series) {
	offered := slices.DeleteFunc([]badCommand{
		{Halts, msg.Halt(g.now, s.class.Underlying)},
		{SeriesHalts, msg.HaltSeries(g.now, s.id)},
		{Days, msg.Close(g.now)},
		{ClassChanges, msg.CloseClass(g.now, s.class.Underlying)},
		{Listing, msg.Delist(g.now, s.id)},
		{MassCancel, msg.MassCancel(g.now, msg.Scope{Series: s.id})},
	}, func(c badCommand) bool { return !g.has(c.needs) })
	if len(offered) > 0 {
		g.send(pick(g.dice, offered...).command)
	}
}
