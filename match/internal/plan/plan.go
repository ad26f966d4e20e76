// Package plan works out what incoming interest would do, and changes nothing.
//
// Every way of trading against the book goes through it: arrivals, all-or-none
// retries, post-only and exposure checks, legging, floor trades and what-if
// queries. So none of them can disagree with another.
package plan

import (
	"time"

	"github.com/curbmatch/curb/alloc"
	"github.com/curbmatch/curb/book"
	"github.com/curbmatch/curb/match/internal/away"
	"github.com/curbmatch/curb/match/internal/live"
	"github.com/curbmatch/curb/match/internal/working"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// A Kind is what an Action does.
type Kind uint8

// The kinds of action.
const (
	Fill    Kind = iota // trade Size at Price with Resting
	Prevent             // cancel Resting, which is the incoming firm's own
	Route               // send Size at Price to Exchange
)

// An Action is one thing to do.
type Action struct {
	Resting  *live.Order
	Price    ot.Price
	Size     ot.Size
	Exchange ot.Symbol
	Why      alloc.Why
	Kind     Kind
}

// A Plan is actions in order, and how they leave the incoming interest.
type Plan struct {
	Actions []Action
	// Left is what is neither filled nor routed.
	Left ot.Size
	// State is the strategy's, to be stored if the plan is carried out.
	State alloc.State
	// Refused says why nothing may be done; there are then no actions.
	Refused msg.Reason
	// SelfTrade says that prevention cancels what is left.
	SelfTrade bool
}

// Idle reports whether the plan does nothing at all.
func (p *Plan) Idle() bool { return len(p.Actions) == 0 && p.Refused == 0 && !p.SelfTrade }

// A Market is one series as a plan sees it. Working and Away may be nil.
type Market struct {
	Book    *book.Book
	Working *working.Orders
	Away    *away.Market
}

// An Arrival is incoming interest and the rules that it meets.
type Arrival struct {
	Order *live.Order
	// Without is a resting order to leave out: the one that Order would replace.
	Without  *live.Order
	Strategy alloc.Strategy
	State    alloc.State
	Now      ot.Time
	// Exposure is how long an Agency order must rest (935NY).
	Exposure time.Duration
}

// A Planner makes plans, one at a time, in space that it uses again.
type Planner struct {
	Plan

	store    *live.Store
	strategy alloc.Strategy
	round    alloc.Round
	view     view
	number   uint64 // of this plan, to mark the Working Orders that it uses up

	// The rest is the progress of one arrival. Prices are costs: ranks on the
	// incoming side, so that lower is better for it whether it buys or sells.
	market  Market
	order   *live.Order
	without *live.Order
	done    bool
	away    ot.Price // the best away cost that it must respect
	venues  []away.Venue
	floor   floor
	passed  ot.Price // every hidden order up to this cost has had its chance
}

// NewPlanner returns a planner for the orders of a store.
func NewPlanner(store *live.Store) *Planner {
	return &Planner{store: store, view: view{store: store}}
}

// Begin starts an empty plan.
func (p *Planner) Begin(s alloc.Strategy, state alloc.State) {
	p.Actions, p.Left, p.State, p.Refused, p.SelfTrade = p.Actions[:0], 0, state, 0, false
	p.strategy = s
	p.number++
}

// Arrive plans the rounds of 964NY for what an order has here.
func (p *Planner) Arrive(m Market, a *Arrival) *Plan {
	o := a.Order
	p.Begin(a.Strategy, a.State)
	p.market, p.order, p.without = m, o, a.Without
	p.Left, p.done, p.venues = o.Here(), false, p.venues[:0]
	p.rounds()
	switch {
	case o.Instructions.HasAny(ot.PostOnly) && !p.Idle():
		p.refuse(msg.ReasonWouldTrade)
	case p.Refused != 0:
	case o.Instructions.HasAny(ot.AllOrNone) && p.Left > 0:
		p.refuse(0)
	case o.Instructions.HasAny(ot.Principal) && p.meetsUnexposed(a):
		p.refuse(msg.ReasonNotExposed)
	}
	if p.Refused != 0 || len(p.Actions) == 0 {
		p.Left, p.State = o.Here(), a.State
	}
	return &p.Plan
}

// refuse empties the plan.
func (p *Planner) refuse(reason msg.Reason) {
	p.Actions, p.Refused, p.SelfTrade, p.done = p.Actions[:0], reason, false, true
}

func (p *Planner) cost(price ot.Price) ot.Price { return p.order.Side.Rank(price) }

// costOf is cost for a level that may be empty.
func (p *Planner) costOf(l ot.Level) ot.Price {
	if l.Size == 0 {
		return live.Unlimited
	}
	return p.cost(l.Price)
}

func (p *Planner) rounds() {
	o, m := p.order, &p.market
	contra := o.Side.Opposite()
	p.away = p.costOf(m.Away.Best(contra))
	national := min(p.away, p.costOf(m.Book.Top(contra)))
	if o.Instructions.HasAny(ot.IntermarketSweep) {
		p.away = live.Unlimited
	}
	if m.Working != nil {
		p.floor, p.passed = p.findFloor(), -live.Unlimited
	}
	// A round either finishes the order or uses up its level, reserves
	// included. So the walk never has to come back for a refreshed display.
	for level := m.Book.Best(contra); p.going(); {
		before, bound := len(p.Actions), min(o.Reach(), p.away)
		if level != nil && p.cost(level.Price()) <= bound {
			bound = p.cost(level.Price())
			if p.matchDisplayed(level, bound == national); !p.going() {
				return
			}
			level = level.Worse()
		}
		if m.Working != nil {
			p.matchHidden(bound)
		}
		if len(p.Actions) == before && p.going() {
			p.route()
		}
	}
}

func (p *Planner) going() bool { return p.Left > 0 && !p.done }

func (p *Planner) matchDisplayed(level *book.Level, entitled bool) {
	o := p.order
	var without ot.FirmID
	if o.Instructions.HasAny(ot.CancelBoth) {
		if p.preventAt(level.Price(), level); p.done {
			return
		}
		without = o.Firm
	}
	in := alloc.Incoming{Size: p.Left, Original: o.Filled() + o.Open(), Directed: o.Directed, Entitled: entitled}
	p.Left -= p.allocate(level, in, alloc.Everyone, without)
}

// Allocate adds the fills of one level, among some of its queues, to the plan
// and returns their total. An impossible allocation sets Refused.
func (p *Planner) Allocate(level *book.Level, in alloc.Incoming, among alloc.Queues) ot.Size {
	return p.allocate(level, in, among, 0)
}

func (p *Planner) allocate(level *book.Level, in alloc.Incoming, among alloc.Queues, without ot.FirmID) (filled ot.Size) {
	if p.Refused != 0 {
		return 0
	}
	if p.view.show(level, among, without); p.view.queues == 0 {
		return 0
	}
	result, err := p.round.Run(p.strategy, &p.view, in, p.State)
	if err != nil {
		p.refuse(msg.ReasonBadAllocation)
		return 0
	}
	p.State = result.State
	for i := range result.Fills {
		f := &result.Fills[i]
		p.Actions = append(p.Actions, Action{})
		a := &p.Actions[len(p.Actions)-1]
		a.Resting, a.Price, a.Size, a.Why = p.store.At(f.Ref), level.Price(), f.Size, f.Why
		filled += f.Size
	}
	return filled
}

// meetsUnexposed reports whether the plan fills its own firm's Agency order
// too soon (935NY).
func (p *Planner) meetsUnexposed(a *Arrival) bool {
	for i := range p.Actions {
		if act := &p.Actions[i]; act.Kind == Fill && unexposed(act.Resting, p.order.Firm, a.Now, a.Exposure) {
			return true
		}
	}
	return false
}

// unexposed reports whether a resting order is an Agency order that a firm may
// not yet meet as principal (935NY).
func unexposed(resting *live.Order, firm ot.FirmID, now ot.Time, exposure time.Duration) bool {
	return resting.Firm == firm && resting.Instructions.HasAny(ot.Agency) && now.Sub(resting.Extra.RestedAt) < exposure
}
