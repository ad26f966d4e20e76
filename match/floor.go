package match

import (
	"cmp"
	"errors"
	"slices"

	"github.com/curbmatch/curb/alloc/outcry"
	"github.com/curbmatch/curb/match/internal/live"
	"github.com/curbmatch/curb/match/internal/plan"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// This file is the engine's part of 963NY and 934NY. Package outcry says who
// trades how many, and the planner shares out what is due to the book.

func (e *Engine) floorTrade(c *msg.Command) msg.Reason {
	t := c.FloorTrade()
	s, reason := e.checkFloorTrade(&t)
	if reason != 0 {
		return reason
	}
	fills, err := e.config.Floor.Allocate(t, s.floorMarket(&t))
	if err != nil {
		return floorReason(err)
	}
	p, reason := e.planner.Floor(&s.book, fills, s.class.strategy, s.class.state)
	if reason = cmp.Or(reason,
		refuseIf(p.MeetsUnexposed(&t, e.now, e.config.Exposure), msg.ReasonNotExposed),
		refuseIf(p.FailsToYield(&t, s.market()), msg.ReasonMustYield),
	); reason != 0 {
		return reason
	}
	e.commitFloor(s, &t, p)
	return 0
}

// checkFloorTrade makes every check that needs no plan.
func (e *Engine) checkFloorTrade(t *ot.FloorTrade) (*series, msg.Reason) {
	s, order, contra := e.series.at(t.Order.Series), &t.Order, &t.Contra
	reason := cmp.Or(checkFloorOrder(s, order), floorReason(outcry.CheckCross(*t)))
	crossed := t.Cross != ot.NoCross
	if reason == 0 && crossed {
		reason = checkFloorOrder(s, contra)
	}
	if reason != 0 {
		return nil, reason
	}
	duplicate := e.store.Find(order.Firm, order.ID) != nil ||
		crossed && (e.store.Find(contra.Firm, contra.ID) != nil || contra.Firm == order.Firm && contra.ID == order.ID)
	return s, cmp.Or(
		s.class.checkCrowd(t.Crowd),
		refuseIf(duplicate, msg.ReasonDuplicateOrder),
		refuseIf(e.day.closed, msg.ReasonMarketClosed),
		refuseIf(!s.open, msg.ReasonNotOpen),
	)
}

// checkFloorOrder checks an order's terms. Its series is nil if it is unknown.
func checkFloorOrder(s *series, t *ot.Order) msg.Reason {
	if reason := cmp.Or(
		checkFields(&ot.Order{Firm: t.Firm, ID: t.ID, Side: t.Side, Capacity: t.Capacity}),
		refuseIf(t.Type != ot.Limit, msg.ReasonBadOrderType),
		refuseIf(t.TimeInForce != ot.Day && t.TimeInForce != ot.IOC, msg.ReasonBadTimeInForce),
		refuseIf(t.Instructions&^(ot.GExemption|ot.Agency|ot.Principal) != 0, msg.ReasonBadInstructions),
		refuseIf(s == nil, msg.ReasonUnknownSeries),
	); reason != 0 {
		return reason
	}
	return cmp.Or(
		s.class.checkLimit(ot.Limit, t.Price, t.Size),
		refuseIf(t.Conflict() != 0, msg.ReasonConflict),
		refuseIf(t.Display != 0, msg.ReasonBadDisplay),
		refuseIf(t.Stop != 0, msg.ReasonBadStop),
		refuseIf(t.StockPrice != 0, msg.ReasonBadStockPrice),
	)
}

// checkCrowd adds to the floor's own checks those that need the class: its
// increments, and who is off the floor (920NY).
func (c *class) checkCrowd(crowd []ot.CrowdAnswer) msg.Reason {
	return refuseIf(outcry.CheckCrowd(crowd) != nil || slices.ContainsFunc(crowd, func(a ot.CrowdAnswer) bool {
		m := c.makers[a.Firm]
		return c.checkPrice(a.Price) != 0 || m != nil && (m.Role == ot.RemoteMaker || m.Role == ot.ESpecialist)
	}), msg.ReasonBadCrowd)
}

// floorReason returns the reason in one of outcry's errors. Only its settings
// and the book could give an error without one, and the engine keeps both valid.
func floorReason(err error) msg.Reason {
	if reason, ok := errors.AsType[msg.Reason](err); ok {
		return reason
	}
	return refuseIf(err != nil, msg.ReasonBadAllocation)
}

// floorMarket describes as much of the series as a floor trade could touch.
func (s *series) floorMarket(t *ot.FloorTrade) outcry.Market {
	m := outcry.Market{Bids: plan.FloorLevels(&s.book, ot.Buy, t), Asks: plan.FloorLevels(&s.book, ot.Sell, t), Away: s.away.BBO()}
	for _, a := range t.Crowd {
		if maker := s.class.makers[a.Firm]; maker != nil && maker.Role == ot.Specialist {
			m.Specialist = a.Firm
		}
	}
	return m
}

// floorParties is everyone in a floor trade who is not in the book.
type floorParties struct {
	order, contra *live.Order
	crowd         []msg.Party
}

func (e *Engine) commitFloor(s *series, t *ot.FloorTrade, p plan.Floor) {
	parties := floorParties{order: e.admit(t.Order), crowd: make([]msg.Party, len(t.Crowd))}
	if t.Cross != ot.NoCross {
		parties.contra = e.admit(t.Contra)
	}
	if s.tracker.Ordered() {
		e.activate(s)
	}
	for i, a := range t.Crowd {
		parties.crowd[i] = msg.Party{
			Kind: msg.CrowdParty, Capacity: ot.MarketMaker, Firm: a.Firm, Session: a.Session, Side: a.Side, Open: a.Size,
		}
	}
	e.arrival++
	s.class.state = p.State
	for _, f := range p.Prints {
		trade := msg.Trade{Price: f.Price, Size: f.Size, Incoming: f.Side, Step: f.Step}
		e.executeOnFloor(s, &parties, f.Incoming, nil, &trade)
		e.executeOnFloor(s, &parties, f.Resting, f.Order, &trade)
		if e.print(s, &trade); f.Order != nil {
			e.retire(s, f.Order)
		}
	}
	e.refresh(s)
	for _, o := range [...]*live.Order{parties.order, parties.contra} {
		if o != nil {
			e.cancel(o, msg.ReasonIOC)
		}
	}
	e.countRisk()
}

// admit makes a floor order live. It never rests, so it needs no Extra.
func (e *Engine) admit(t ot.Order) *live.Order {
	o := e.store.Add(&t)
	e.report(msg.Accepted, o)
	return o
}

func (e *Engine) executeOnFloor(s *series, parties *floorParties, who outcry.Party, resting *live.Order, t *msg.Trade) {
	switch who.Kind {
	case outcry.Order:
		e.execute(s, parties.order, t)
	case outcry.Contra:
		e.execute(s, parties.contra, t)
	case outcry.Crowd:
		member := &parties.crowd[who.Answer]
		member.Open, member.Filled = member.Open-t.Size, member.Filled+t.Size
		*partyOn(t, member.Side) = *member
	case outcry.BookCustomers, outcry.BookOthers:
		e.execute(s, resting, t)
	}
}
