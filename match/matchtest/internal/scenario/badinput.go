package scenario

import (
	"time"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

const unknownSeries ot.SeriesID = 99

// badInput sends a command with a fault or two. Two show which check comes first.
func (g *generator) badInput() {
	s, faults := g.anySeries(), pick(g.dice, 1, 1, 2)
	switch n := g.IntN(10); {
	case n < 3:
		o := g.order(s)
		for range faults {
			g.spoilOrder(&o)
		}
		g.send(msg.Submit(g.now, o))
	case n == 3 && g.has(Quotes):
		q := g.newQuote(s, g.maker(s.class))
		for range faults {
			g.spoilQuote(&q)
		}
		g.send(msg.Quote(g.now, q))
	case n == 4 && g.has(Complex) && len(s.class.series) > 1:
		o := g.complexOrder(s)
		for range faults {
			g.spoilComplex(&o)
		}
		g.send(msg.SubmitComplex(g.now, o))
	case n == 5 && g.has(Replace) && len(g.orders) > 0:
		r := g.replacement(g.liveOrder())
		g.spoilLevel(&r.Price, &r.Size)
		g.send(msg.Replace(g.now, r))
	case n == 6 && g.has(Floor):
		f := g.floorCall(s)
		g.spoilFloor(&f)
		g.send(msg.FloorTrade(g.now, f))
	default:
		if bad := pick(g.dice, g.badCommands(s)...); bad.needs == 0 || g.has(bad.needs) {
			g.send(bad.command)
		}
	}
}

func (g *generator) badPrice(p ot.Price) ot.Price {
	return pick(g.dice, 0, -ot.Dollar, ot.MaxPrice+ot.Dollar, p+1, p+ot.Cent/2)
}

func (g *generator) spoilLevel(price *ot.Price, size *ot.Size) {
	if g.percent(50) {
		*price = g.badPrice(*price)
	} else {
		*size = pick(g.dice, 0, -1, ot.MaxSize+1)
	}
}

func (g *generator) spoilOrder(o *ot.Order) {
	switch n := g.IntN(16); {
	case n == 0:
		o.Firm = 0
	case n == 1:
		o.ID = 0
	case n == 2:
		o.Side = 0
	case n == 3:
		o.Capacity = 0
	case n == 4:
		o.Type = 9
	case n == 5:
		o.TimeInForce = 9
	case n == 6:
		o.Instructions |= 1 << 30
	case n == 7:
		o.Series = unknownSeries
	case n == 8 && g.has(Reserve):
		o.Display = pick(g.dice, -1, o.Size, o.Size+1)
	case n == 9 && g.has(Stops):
		o.Stop = g.badPrice(o.Price)
	case n == 10 && g.has(StockContingent):
		o.StockPrice = pick(g.dice, 0, -1, stockPrice)
	case n == 11 && g.has(MarketOrders):
		o.Type = ot.Market
	case n == 12 && g.has(Auctions):
		o.TimeInForce = ot.OpeningOnly
	case n == 13 && len(g.orders) > 0:
		live := g.liveOrder()
		o.Firm, o.ID = live.Firm, live.ID
	default:
		g.spoilLevel(&o.Price, &o.Size)
	}
}

func (g *generator) spoilQuote(q *ot.Quote) {
	switch g.IntN(6) {
	case 0:
		q.Firm = pick[ot.FirmID](g.dice, 0, firms)
	case 1:
		q.Series = unknownSeries
	case 2:
		q.Bid, q.Ask = q.Ask, pick(g.dice, q.Bid, q.Ask)
	case 3:
		g.spoilLevel(&q.Bid.Price, &q.Bid.Size)
	default:
		g.spoilLevel(&q.Ask.Price, &q.Ask.Size)
	}
}

func (g *generator) spoilComplex(o *ot.ComplexOrder) {
	leg := &o.Legs[g.IntN(len(o.Legs))]
	switch g.IntN(8) {
	case 0:
		o.Legs = o.Legs[:1]
	case 1:
		leg.Series = pick(g.dice, unknownSeries, o.Legs[0].Series, g.anySeries().id)
	case 2:
		leg.Ratio = pick[int32](g.dice, 0, 7, ot.MaxReducedRatio+1, -ot.MaxRatio-1)
	case 3:
		o.TimeInForce = pick(g.dice, ot.GTC, ot.OpeningOnly)
	case 4:
		o.Price += ot.Cent // bad only with a common factor, or in a market order
	default:
		g.spoilLevel(&o.Price, &o.Size)
	}
}

func (g *generator) spoilFloor(f *ot.FloorTrade) {
	switch n := g.IntN(6); {
	case n == 0:
		f.Cross = pick(g.dice, ot.NoCross, ot.RegularWay, 9)
	case n == 1:
		g.spoilOrder(&f.Contra)
	case n == 2:
		f.Contra.Side, f.Contra.ID = pick(g.dice, ot.Buy, ot.Sell), f.Order.ID
	case n == 3 && len(f.Crowd) > 0:
		g.spoilLevel(&f.Crowd[0].Price, &f.Crowd[0].Size)
	case n == 4 && len(f.Crowd) > 0:
		f.Crowd = append(f.Crowd, f.Crowd[0])
		f.Crowd[0].Collective = !f.Crowd[0].Collective
	default:
		g.spoilOrder(&f.Order)
	}
}

type badCommand struct {
	needs   Features
	command msg.Command
}

func (g *generator) badCommands(s *series) []badCommand {
	now, class, nowhere := g.now, s.class.Underlying, ot.MustParseSymbol("NONE")
	anywhere := pick(g.dice, class, nowhere)
	firm := pick[ot.FirmID](g.dice, 0, 1, firms)
	listing := ot.Listing{ID: 50, Series: ot.Series{Root: class, Strike: ot.Dollar, Expiry: g.today - 1, Right: ot.Call}}
	away := ot.Quote{Bid: ot.Level{Price: s.value, Size: 1}, Ask: ot.Level{Price: s.step(s.value, 1), Size: 1}, Series: s.id}
	g.spoilQuote(&away)
	answer := ot.RouteAnswer{Route: 9999}
	if len(g.routes) > 0 {
		r := pick(g.dice, g.routes...)
		answer = pick(g.dice, answer, ot.RouteAnswer{Route: r.ID, Filled: pick(g.dice, -1, r.Size+1)},
			ot.RouteAnswer{Route: r.ID, Filled: 1, Price: pick(g.dice, -1, r.Price+r.Party.Side.Rank(ot.Cent))})
	}
	return []badCommand{
		{0, msg.Command{Time: now}},
		{0, msg.Tick(pick(g.dice, now.Add(-time.Hour), ot.MaxTime+1))},
		{0, msg.Cancel(now, g.finished.Firm, g.finished.ID)},
		{0, msg.ListClass(now, ot.Class{Underlying: pick(g.dice, class, ot.Symbol{})})},
		{0, msg.ListClass(now, pick(g.dice, ot.Class{Underlying: nowhere, Allocation: "lottery"},
			ot.Class{Underlying: nowhere, MaxMakers: -1}, ot.Class{Underlying: nowhere, Increments: ot.Increments{Below: 1}}))},
		{0, msg.ListSeries(now, g.spoiledListing(listing, s))},
		{0, msg.Open(now, anywhere)},
		{Replace, msg.Replace(now, ot.Replacement{Firm: firms, ID: 9999, Price: s.value, Size: 1})},
		{MassCancel, msg.MassCancel(now, pick(g.dice, msg.Scope{}, msg.Scope{Underlying: nowhere}, msg.Scope{Series: unknownSeries}))},
		{Halts, msg.Halt(now, anywhere)},
		{Days, msg.StartDay(now, pick(g.dice, g.today, g.today-1))},
		{Listing, msg.Delist(now, unknownSeries)},
		{Appointments, msg.Appoint(now, firm, anywhere, 0)},
		{Appointments, msg.EndAppointment(now, firm, anywhere)},
		{Risk, msg.SetThreshold(now, firm, anywhere, pick(g.dice, 0, 4, 101))},
		{Risk, msg.Enable(now, firm, anywhere)},
		{Takedown, msg.Takedown(now, msg.Scope{Firm: firm, Underlying: anywhere, Series: pick(g.dice, unknownSeries, g.anySeries().id)})},
		{Takedown, msg.Disconnect(now, firm, 0)},
		{Routing, msg.AwayQuote(now, ot.AwayQuote{Bid: away.Bid, Ask: away.Ask, Series: away.Series, Exchange: pick(g.dice, nowhere, ot.Symbol{})})},
		{Routing, msg.AnswerRoute(now, answer)},
		{Stops, msg.AwayTrade(now, pick(g.dice, s.id, unknownSeries), g.badPrice(s.value))},
		{StockContingent, msg.LastSale(now, anywhere, g.badPrice(stockPrice))},
		{Mitigation, msg.RequestQuote(now, unknownSeries)},
		{Busts, msg.Bust(now, 0)},
		{Busts, msg.Adjust(now, pick(g.dice, append([]ot.TradeID{9999}, g.trades...)...), g.badPrice(s.value))},
	}
}

// spoiledListing adds a second fault, or none, to a listing that has expired.
func (g *generator) spoiledListing(l ot.Listing, s *series) ot.Listing {
	switch g.IntN(6) {
	case 0:
		l.ID = pick(g.dice, 0, ot.MaxSeriesID+1, s.id)
	case 1:
		l.Series = ot.Series{}
	case 2:
		l.Underlying = ot.MustParseSymbol("NONE")
	case 3:
		l.Multiplier = -1
	case 4:
		l.LastTrade = g.today + 1
	}
	return l
}
