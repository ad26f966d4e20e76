package match

import (
	"github.com/curbmatch/curb/match/internal/live"
	"github.com/curbmatch/curb/match/internal/plan"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// commit carries out the plan of an arrival. It may free o.
func (e *Engine) commit(s *series, o *live.Order, p *plan.Plan) {
	if p.Refused != 0 {
		e.drop(s, o, p.Refused)
		return
	}
	s.class.state = p.State
	for i := range p.Actions {
		switch a := &p.Actions[i]; a.Kind {
		case plan.Fill:
			e.fill(s, o, a)
		case plan.Prevent:
			e.cancel(a.Resting, msg.ReasonSelfTrade)
		case plan.Route:
			e.send(s, o, a)
		}
	}
	e.refresh(s)
	if p.SelfTrade {
		e.cancel(o, msg.ReasonSelfTrade)
	}
}

// fill trades an incoming order with a resting one.
func (e *Engine) fill(s *series, incoming *live.Order, a *plan.Action) {
	t := msg.Trade{Price: a.Price, Size: a.Size, Incoming: incoming.Side, Step: a.Why.Step}
	e.execute(s, incoming, &t)
	e.execute(s, a.Resting, &t)
	e.print(s, &t)
	if a.Why.Step == ot.StepTracking && a.Resting.Instructions.HasAny(ot.Tracking) && a.Resting.Here() > 0 {
		e.drop(s, a.Resting, msg.ReasonTracking)
	}
	e.retire(s, a.Resting)
}

// execute makes an order or quote side one party to a trade. Retire it once
// the trade is printed.
func (e *Engine) execute(s *series, o *live.Order, t *msg.Trade) {
	e.take(s, o, t.Size)
	o.Describe(partyOn(t, o.Side))
	if o.Kind == msg.QuoteParty {
		e.noteHit(e.store.MakerAt(o.Ref))
	}
}

func partyOn(t *msg.Trade, side ot.Side) *msg.Party {
	if side == ot.Buy {
		return &t.Buy
	}
	return &t.Sell
}

// print numbers a trade whose parties are filled in, and tells of it.
func (e *Engine) print(s *series, t *msg.Trade) {
	t.ID, t.Series = ot.TradeID(e.idFor(e.trades.Next())), s.id
	e.trades.Add(t)
	e.emit(msg.Traded).SetTrade(t)
	e.traded(s, t.Price)
}

// traded follows every trade, here or away.
func (e *Engine) traded(s *series, price ot.Price) {
	if s.open && s.features != nil {
		s.features.stops.Traded(price)
	}
	e.touch(s)
	if s.tracker.Traded(e.day.date) {
		e.activate(s)
	}
}

// refresh shows each Reserve order whose display ran out again, with a new
// time. Its reserve keeps the old one (964NY).
func (e *Engine) refresh(s *series) {
	for _, o := range e.spent {
		if o.State == live.Resting {
			e.show(s, o, e.nextStamp(), displayOf(o))
			e.report(msg.Rested, o)
		}
	}
	e.spent = e.spent[:0]
}
