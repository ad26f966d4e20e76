package scenario

import (
	"time"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

func (g *generator) protectionMoves() []move {
	moves := []move{
		{Limits, 30, g.setLimit},
		{Limits, 3, g.removeLimit},
		{Blocks, 2, g.block},
		{Limits | Blocks, 25, g.unblock},
		{PriceChecks, 12, g.setPriceChecks},
		{PriceChecks, 40, g.submitFarThrough},
		{PriceChecks, 6, g.moveStockFar},
		{SessionCancels, 3, g.massCancelSession},
		{SessionCancels, 4, g.cancelOnDisconnect},
	}
	if g.has(Quotes) {
		moves = append(moves, move{PriceChecks, 8, g.quoteFarThrough}, move{Limits | SessionCancels, 8, g.enable})
	}
	return moves
}

func (g *generator) anyLimit() ot.RiskLimit {
	c := pick(g.dice, g.classes...)
	l := ot.RiskLimit{Firm: g.firm(), Underlying: g.thresholdScope(c), Window: pick(g.dice, g.pace, 20*g.pace, time.Second, time.Minute)}
	switch l.Measure = ot.Measure(pick(g.dice, 1, 1, 2, 2, 3, 3, 3, 4, 5, 6)); l.Measure {
	case ot.MeasureTrades:
		l.Amount = g.between(1, 6)
	case ot.MeasureContracts:
		l.Amount = g.between(1, 60)
	case ot.MeasurePercent:
		l.Amount = pick(g.dice, 50, 100, 150, g.between(1, 400))
	case ot.MeasureBreaches:
		l.Firm, l.Underlying, l.Amount = pick(g.dice, l.Firm, g.maker(c)), ot.Symbol{}, g.between(1, 3)
	case ot.MeasureOrderSize:
		l.Amount, l.Window = pick(g.dice, 6, 12, 30), 0
	default:
		l.Amount, l.Window = pick(g.dice, 1200, 3000, 6000), 0
	}
	if l.Measure.IsActivity() {
		l.Action = pick(g.dice, ot.CancelAndBlock, ot.CancelAndBlock, ot.BlockNew, ot.NotifyOnly)
		if l.Orders = !g.sometimes(Quotes, 40); l.Orders {
			l.SkipIOC = g.percent(25)
		} else {
			l.Firm = g.maker(c)
		}
	}
	return l
}

func (g *generator) setLimit() {
	l := g.anyLimit()
	if g.sometimes(BadInput, 15) {
		pick(g.dice,
			func() { l.Amount = pick(g.dice, 0, -1, ot.MaxRiskAmount, ot.MaxRiskAmount+1) },
			func() { l.Window = pick(g.dice, 0, -1, 1, ot.MaxRiskWindow+1) },
			func() { l.Measure = ot.Measure(g.IntN(8)) },
			func() { l.Action, l.SkipIOC = ot.BreachAction(g.IntN(4)), g.percent(50) },
			func() { l.Firm = ot.FirmID(g.IntN(firms)) },
		)()
	}
	g.send(msg.SetLimit(g.now, l))
}

func (g *generator) removeLimit() { g.send(msg.RemoveLimit(g.now, g.anyLimit())) }

func (g *generator) block() {
	g.send(msg.Block(g.now, g.firm(), g.thresholdScope(pick(g.dice, g.classes...))))
}

func (g *generator) unblock() {
	firm := ot.FirmID(g.between(1, firms))
	g.send(msg.Unblock(g.now, pick(g.dice, firm, g.firm()), g.thresholdScope(pick(g.dice, g.classes...))))
}

func (g *generator) setPriceChecks() {
	checks := ot.PriceChecks(g.IntN(2 * int(ot.CheckCollar)))
	if g.percent(50) {
		checks |= ot.CheckCollar
	}
	if g.sometimes(BadInput, 5) {
		checks |= 1 << 20
	}
	g.send(msg.SetPriceChecks(g.now, pick(g.dice, g.classes...).Underlying, checks))
}

// farPrice returns a price around a collar or the filter, on either side of the market.
func (g *generator) farPrice(s *series) ot.Price {
	price := pick(g.dice, s.value+ot.Price(g.between(-45, 45))*ot.Cent, s.value*ot.Price(g.between(1, 5))/2)
	return s.step(s.class.Increments.Floor(price), g.between(-1, 1))
}

func (g *generator) submitFarThrough() {
	s := g.anySeries()
	o := g.order(s)
	if o.Size += g.size(); o.Type == ot.Limit {
		o.Price = g.farPrice(s)
	}
	g.send(msg.Submit(g.now, o))
	if (len(g.routes) == 0 || g.has(RouteTimeouts)) && g.percent(15) {
		g.now = g.now.Add(500*time.Millisecond - pick(g.dice, 0, time.Millisecond))
	}
}

func (g *generator) quoteFarThrough() {
	s := g.anySeries()
	bid := g.farPrice(s)
	g.send(msg.Quote(g.now, ot.Quote{
		Bid: ot.Level{Price: bid, Size: g.size()}, Ask: ot.Level{Price: s.step(bid, 2), Size: g.size()}, Series: s.id, Firm: g.maker(s.class),
	}))
}

// moveStockFar puts the stock where an option's price is near its intrinsic value, or near
// the stock's own.
func (g *generator) moveStockFar() {
	s := g.anySeries()
	strike, intrinsic := ot.Price(g.between(21, 24))*ot.Dollar, s.value*10/9
	price := pick(g.dice, s.value, strike+intrinsic, strike-intrinsic, stockPrice)
	g.send(msg.LastSale(g.now, s.class.Underlying, price))
}

func (g *generator) massCancelSession() {
	scope := g.scope(g.anySeries())
	scope.Firm = g.firm()
	g.send(msg.MassCancelSession(g.now, scope, g.session()))
}

func (g *generator) cancelOnDisconnect() {
	firm, session := g.firm(), g.session()
	if g.send(msg.CancelOnDisconnect(g.now, firm, session, g.percent(80))); g.percent(60) {
		g.send(msg.Disconnect(g.now, firm, pick(g.dice, session, g.session())))
	}
}
