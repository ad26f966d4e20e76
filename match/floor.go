package match

import (
	"cmp"
	"errors"
	"slices"

	"github.com/curbmatch/curb/alloc"
	"github.com/curbmatch/curb/alloc/outcry"
	"github.com/curbmatch/curb/book"
	"github.com/curbmatch/curb/match/internal/live"
	"github.com/curbmatch/curb/match/internal/plan"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// This file is the engine's part of 963NY and 934NY. Package outcry says who
// trades how many, and the planner shares out what is due to the book.

// A floorPlan is a floor trade's prints, in order.
type floorPlan struct {
	prints []floorPrint
	state  alloc.State // the strategy's, to be stored if it is carried out
}

// A floorPrint is a fill, or the part of one that a single resting order has.
type floorPrint struct {
	outcry.Fill
	resting *live.Order // nil unless it is with the book
}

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
	p, reason := e.planFloor(s, fills)
	if reason = cmp.Or(reason, e.checkFloorExposure(&t, p), s.checkYield(&t, p)); reason != 0 {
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
	m := outcry.Market{Bids: s.floorLevels(ot.Buy, t), Offers: s.floorLevels(ot.Sell, t), Away: s.away.BBO()}
	for _, a := range t.Crowd {
		if maker := s.class.makers[a.Firm]; maker != nil && maker.Role == ot.Specialist {
			m.Specialist = a.Firm
		}
	}
	return m
}

// floorLevels returns a side's best level, and any more that the order could reach.
func (s *series) floorLevels(side ot.Side, t *ot.FloorTrade) (levels []outcry.Level) {
	// Customers beyond all that the floor could trade need not be counted.
	most := t.Order.Size + t.Contra.Size
	for _, a := range t.Crowd {
		most += a.Size
	}
	wanted := t.Order.Size
	for level := s.book.Best(side); level != nil; {
		var customers ot.Size
		for entry := level.First(book.Customers); entry != nil && customers < most; entry = entry.Next() {
			customers += entry.Size()
		}
		levels = append(levels, outcry.Level{Price: level.Price(), Customers: customers, Others: level.Size() - customers})
		wanted, level = wanted-level.Size(), level.Worse()
		if side == t.Order.Side || wanted <= 0 || level != nil && !side.Reaches(level.Price(), t.Order.Price) {
			break
		}
	}
	return levels
}

// A bookGroup is the Customers, or the others, at one price.
type bookGroup struct {
	kind  outcry.PartyKind
	side  ot.Side
	price ot.Price
}

func groupOf(f outcry.Fill) (g bookGroup, inBook bool) {
	kind := f.Resting.Kind
	return bookGroup{kind, f.Side.Opposite(), f.Price}, kind == outcry.BookCustomers || kind == outcry.BookOthers
}

// planFloor breaks each fill with the book into its resting orders' parts. A
// group is allocated once, for all that is due to it, even if several trade with it.
func (e *Engine) planFloor(s *series, fills []outcry.Fill) (floorPlan, msg.Reason) {
	due, shares := map[bookGroup]ot.Size{}, map[bookGroup][]plan.Action{}
	for _, f := range fills {
		if g, inBook := groupOf(f); inBook {
			due[g] += f.Size
		}
	}
	p := floorPlan{prints: make([]floorPrint, 0, len(fills)), state: s.class.state}
	for _, f := range fills {
		g, inBook := groupOf(f)
		if !inBook {
			p.prints = append(p.prints, floorPrint{Fill: f})
			continue
		}
		if shares[g] == nil {
			allocated := e.allocateGroup(s, g, due[g], p.state)
			if allocated.Refused != 0 {
				return floorPlan{}, allocated.Refused
			}
			shares[g], p.state = slices.Clone(allocated.Actions), allocated.State
		}
		shares[g] = p.handOut(f, shares[g])
	}
	return p, 0
}

func (e *Engine) allocateGroup(s *series, g bookGroup, size ot.Size, state alloc.State) *plan.Plan {
	strategy, among := s.class.strategy, alloc.NonCustomers
	if g.kind == outcry.BookCustomers {
		// The floor's Customer priority does not depend on the class's strategy.
		strategy, among = alloc.Compose("customers", alloc.CustomerPriority), alloc.Customers
	}
	e.planner.Begin(strategy, state)
	e.planner.Allocate(s.book.At(g.side, g.price), alloc.Incoming{Size: size, Original: size}, among)
	return &e.planner.Plan
}

// handOut gives a fill the next of a group's shares, and returns what is left of them.
func (p *floorPlan) handOut(f outcry.Fill, shares []plan.Action) []plan.Action {
	for left := f.Size; left > 0; left -= f.Size {
		share := &shares[0]
		f.Size, f.Step = min(left, share.Size), share.Why.Step
		p.prints = append(p.prints, floorPrint{f, share.Resting})
		if share.Size -= f.Size; share.Size == 0 {
			shares = shares[1:]
		}
	}
	return shares
}

// checkFloorExposure refuses a Principal order that would meet its firm's
// Agency order in the book too soon (935NY).
func (e *Engine) checkFloorExposure(t *ot.FloorTrade, p floorPlan) msg.Reason {
	return refuseIf(slices.ContainsFunc(p.prints, func(f floorPrint) bool {
		o := &t.Order
		if f.Incoming.Kind == outcry.Contra {
			o = &t.Contra
		}
		return f.resting != nil && f.Incoming.Kind != outcry.Crowd && o.Instructions.Has(ot.Principal) &&
			plan.Unexposed(f.resting, o.Firm, e.now, e.config.Exposure)
	}), msg.ReasonNotExposed)
}

// checkYield refuses a "G" order that would trade ahead of a Working Order,
// which the floor cannot see and so cannot fill first (933NY).
func (s *series) checkYield(t *ot.FloorTrade, p floorPlan) msg.Reason {
	jumps := func(o *ot.Order, who outcry.PartyKind, f *floorPrint) bool {
		return o.Instructions.Has(ot.GExemption) && (f.Incoming.Kind == who || f.Resting.Kind == who) &&
			s.features != nil && s.features.working.UndisplayedAt(o.Side, f.Price)
	}
	return refuseIf(slices.ContainsFunc(p.prints, func(f floorPrint) bool {
		return jumps(&t.Order, outcry.Order, &f) || jumps(&t.Contra, outcry.Contra, &f)
	}), msg.ReasonMustYield)
}

// floorParties is everyone in a floor trade who is not in the book.
type floorParties struct {
	order, contra *live.Order
	crowd         []msg.Party
}

func (e *Engine) commitFloor(s *series, t *ot.FloorTrade, p floorPlan) {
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
	s.class.state = p.state
	for _, f := range p.prints {
		trade := msg.Trade{Price: f.Price, Size: f.Size, Incoming: f.Side, Step: f.Step}
		e.executeOnFloor(s, &parties, f.Incoming, nil, &trade)
		e.executeOnFloor(s, &parties, f.Resting, f.resting, &trade)
		if e.print(s, &trade); f.resting != nil {
			e.retire(s, f.resting)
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
