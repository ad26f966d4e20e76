package admit

import (
	"cmp"

	"github.com/curbmatch/curb/match/internal/board"
	"github.com/curbmatch/curb/match/internal/live"
	"github.com/curbmatch/curb/match/internal/market"
	"github.com/curbmatch/curb/match/internal/plan"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
	"github.com/curbmatch/curb/risk"
)

// This file puts sound interest through the protections: blocks, the firm's limits on one
// order, the class's price checks and the caller's own check, in that order.

const (
	stopsOrders = market.KillSwitch | market.OrdersBreached
	stopsQuotes = market.KillSwitch | market.QuotesBreached
)

// Screen is for a new order in a series.
func (g *Gate) Screen(s *market.Series, t *ot.Order) msg.Reason {
	if !g.market.Screening {
		return 0
	}
	return g.screenSimple(risk.CauseNewOrder, s, t)
}

// screenIn is for a new order in a series or a spread, in the terms in which it is kept.
func (g *Gate) screenIn(in market.Instrument, t *ot.Order) msg.Reason {
	if !g.market.Screening || !in.IsSpread() {
		return g.Screen(in.Series, t)
	}
	c := in.Series.Class
	g.describe(risk.CauseNewOrder, c, t)
	g.addLegs(in.Legs, in.Mirror)
	return g.screen(c, stopsOrders)
}

// Elected is for a stop that is about to arrive.
func (g *Gate) Elected(s *market.Series, o *live.Order) msg.Reason {
	if !g.market.Screening {
		return 0
	}
	t := o.Terms()
	t.Size = o.Open()
	return g.screenSimple(risk.CauseElectedStop, s, &t)
}

func (g *Gate) screenSimple(cause risk.Cause, s *market.Series, t *ot.Order) msg.Reason {
	g.describe(cause, s.Class, t)
	g.addLeg(s, 1, s.NBBO())
	return g.screen(s.Class, stopsOrders)
}

// screenReplacement takes o's series or first leg, and r in the terms in which o is kept.
func (g *Gate) screenReplacement(s *market.Series, o *live.Order, r ot.Replacement, keepsTime bool) msg.Reason {
	t := o.Terms()
	t.Type, t.Price, t.Size = r.Type, r.Price, r.Size
	g.describe(risk.CauseReplacedOrder, s.Class, &t)
	g.arrival.Replaces = ot.Level{Price: o.Price(), Size: o.Open()}
	if o.Kind == msg.ComplexParty {
		g.addLegs(g.market.SpreadOf(o).Legs, o.Extra.Mirror)
	} else {
		g.addLeg(s, 1, s.NBBO())
	}
	if !keepsTime {
		return g.screen(s.Class, stopsOrders)
	}
	// D: nothing arrives, and to refuse it for its price or size would leave more at risk.
	if g.market.Blocked(o.Firm, s.Class, stopsOrders) {
		return msg.ReasonBlocked
	}
	return g.askCaller()
}

func (g *Gate) screenQuote(s *market.Series, row board.Row, q *ot.Quote) msg.Reason {
	if g.market.Blocked(q.Firm, s.Class, stopsQuotes) {
		return msg.ReasonBlocked
	}
	if g.market.Callers.Check == nil && beyondDoubt(s, q) {
		return 0
	}
	nbbo := s.NBBOWithout(row)
	for _, side := range market.BothSides() {
		terms := ot.BBO{Bid: q.Bid, Ask: q.Ask}.Side(side)
		if terms.Size == 0 {
			continue
		}
		g.describe(risk.CauseQuote, s.Class, &ot.Order{
			Tag: q.Tag, Price: terms.Price, Size: terms.Size, Series: q.Series, Firm: q.Firm, Session: q.Session, Side: side, Capacity: ot.MarketMaker,
		})
		if g.addLeg(s, 1, nbbo); row != market.NoRow {
			g.arrival.Replaces = s.Quotes.At(row).Side(side)
		}
		if reason := g.screen(s.Class, stopsQuotes); reason != 0 {
			return reason
		}
	}
	return 0
}

// beyondDoubt reports whether a quote passes the price checks whatever their figures, as
// nearly all do: it is through nothing, and within what the option can be worth.
func beyondDoubt(s *market.Series, q *ot.Quote) bool {
	checks, bid, ask := s.Class.PriceChecks, q.Bid.Price, cmp.Or(q.Ask.Price, ot.MaxPrice)
	if checks.HasAny(ot.CheckFilter) && (bid > -s.NationalRank(ot.Sell) || ask < s.NationalRank(ot.Buy)) {
		return false
	}
	if !checks.HasAny(ot.CheckValue) {
		return true
	}
	stock, strike := s.Class.Contingent.LastSale, s.Symbol.Strike
	if s.Symbol.Right == ot.Put {
		return bid < strike && (stock == 0 || ask >= strike-stock)
	}
	return stock == 0 || bid < stock && ask >= stock-strike
}

// describe begins g.arrival, which then needs its legs.
func (g *Gate) describe(cause risk.Cause, c *market.Class, t *ot.Order) {
	g.arrival = risk.Arrival{Time: g.market.Now, Cause: cause, Order: *t, Legs: g.arrival.Legs[:0], LastSale: c.Contingent.LastSale}
}

func (g *Gate) addLeg(s *market.Series, ratio int32, nbbo ot.BBO) {
	g.arrival.Legs = append(g.arrival.Legs, risk.Leg{Listing: s.Listing(), NBBO: nbbo, Ratio: ratio, Open: s.Open})
}

func (g *Gate) addLegs(canonical []ot.Leg, mirror bool) {
	for _, leg := range canonical {
		s := g.market.Series.At(leg.Series)
		if mirror {
			leg.Ratio = -leg.Ratio
		}
		g.addLeg(s, leg.Ratio, s.NBBO())
	}
}

// screen judges g.arrival.
func (g *Gate) screen(c *market.Class, stoppedBy market.Block) msg.Reason {
	m, a := g.market, &g.arrival
	if m.Blocked(a.Order.Firm, c, stoppedBy) {
		return msg.ReasonBlocked
	}
	if reason := cmp.Or(m.Limits.Check(a), m.Prices.Check(c.PriceChecks, a)); reason != 0 {
		return reason
	}
	return g.askCaller()
}

func (g *Gate) askCaller() msg.Reason {
	if check := g.market.Callers.Check; check != nil {
		return check(&g.arrival)
	}
	return 0
}

// screenFloor is for a floor trade that is otherwise sound.
func (g *Gate) screenFloor(s *market.Series, t *ot.FloorTrade) msg.Reason {
	reason := g.Screen(s, &t.Order)
	if reason == 0 && t.Cross != ot.NoCross {
		reason = g.Screen(s, &t.Contra)
	}
	for _, a := range t.Crowd {
		reason = cmp.Or(reason, RefuseIf(g.market.Blocked(a.Firm, s.Class, market.KillSwitch), msg.ReasonBlocked))
	}
	return reason
}

// Collar returns the price at which an order that takes liquidity now must stop, if that is
// short of its limit (967NY).
func (g *Gate) Collar(s *market.Series, o *live.Order) (_ ot.Price, binds bool) {
	if !s.Class.PriceChecks.HasAny(ot.CheckCollar) {
		return 0, false
	}
	return g.collar(s, o)
}

func (g *Gate) collar(s *market.Series, o *live.Order) (_ ot.Price, binds bool) {
	exempt := o.Type == ot.Limit && (o.TimeInForce == ot.IOC || o.Instructions.HasAny(ot.IntermarketSweep))
	if exempt || o.Kind != msg.OrderParty {
		return 0, false
	}
	national := s.NBBO().Side(o.Side.Opposite())
	if national.Size == 0 {
		return 0, false
	}
	collar := g.market.Prices.Collar(o.Side, national.Price, s.Class.Increments)
	return collar, o.Side.Rank(collar) < o.Reach()
}

// PlanTrial plans the arrival of a trial order, within its collar. without is the order
// that it would replace, or nil.
func (g *Gate) PlanTrial(s *market.Series, trial, without *live.Order) *plan.Plan {
	if collar, binds := g.Collar(s, trial); binds {
		trial.Type = ot.Limit
		trial.SetTerms(collar, trial.Open())
	}
	return g.planner.Arrive(s, trial, s.Class.Strategy, without)
}
