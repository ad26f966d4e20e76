package plan

import (
	"github.com/curbmatch/curb/alloc"
	"github.com/curbmatch/curb/book"
	"github.com/curbmatch/curb/match/internal/live"
	ot "github.com/curbmatch/curb/ordertypes"
)

// A floor is what protects the incoming order's own side from hidden orders
// that are priced through it. For an incoming buy, it is the bids.
type floor struct {
	national ot.Price // no hidden order trades below this cost
	ours     ot.Price // nor at this one, if a Customer is displayed there
	customer bool
}

func (p *Planner) findFloor() floor {
	side := p.order.Side
	f := floor{national: -live.Unlimited, ours: -live.Unlimited}
	level := p.market.Book.Best(side)
	var skip *book.Entry
	if p.without != nil {
		skip = &p.without.Entry
		if level != nil && skip.Level() == level && skip.Size() == level.Size() {
			level = level.Worse()
		}
	}
	if level != nil {
		first := level.First(book.Customers)
		f.ours, f.customer = p.cost(level.Price()), first != nil && (first != skip || first.Next() != nil)
	}
	f.national = f.ours
	if best := p.market.Away.Best(side); best.Size > 0 {
		f.national = max(f.ours, p.cost(best.Price))
	}
	return f
}

func (f floor) allows(cost ot.Price) bool {
	return cost >= f.national && (cost != f.ours || !f.customer)
}

// offerOf returns the cost and size that a Working Order offers now. The size
// is zero if it cannot trade.
func (p *Planner) offerOf(o *live.Order) (cost ot.Price, size ot.Size) {
	cost = p.cost(o.Price())
	switch {
	case o.Extra.Mark == p.number:
		return cost, 0
	case o.Reserve():
		return cost, o.Here() - o.Size()
	}
	cost = max(cost, p.floor.national)
	if !p.floor.allows(cost) || o.Instructions.HasAny(ot.AllOrNone) && o.Here() > p.Left {
		return cost, 0
	}
	return cost, o.Here()
}

// matchHidden is the Working Order Process, up to a cost.
func (p *Planner) matchHidden(bound ot.Price) {
	guarded := -live.Unlimited
	// A resting order's rank is its cost negated.
	for o := range p.market.Working.Hidden(p.order.Side.Opposite()).Between(-p.passed-1, -bound) {
		cost, size := p.offerOf(o)
		if size == 0 || cost > bound {
			continue
		}
		if p.order.Instructions.HasAny(ot.CancelBoth) && cost != guarded {
			guarded = cost
			if p.preventAt(p.cost(cost), nil); p.done {
				return
			}
			if o.Extra.Mark == p.number {
				continue
			}
		}
		if p.fill(o, cost, size, ot.StepWorking); p.Left == 0 {
			return
		}
	}
	// Only the floor can make an order that was passed over good later.
	if bound >= p.floor.national {
		p.passed = bound
	}
}

func (p *Planner) fill(o *live.Order, cost ot.Price, offered ot.Size, step ot.Step) {
	size := min(offered, p.Left)
	p.Actions = append(p.Actions, Action{
		Resting: o, Price: p.cost(cost), Size: size,
		Why: alloc.Why{Step: step, Pot: p.Left, Claim: offered, Claims: offered},
	})
	p.Left -= size
	o.Extra.Mark = p.number
}

// preventAt applies self-trade prevention at a price: to the level displayed
// there, if it is given, and to the hidden orders that could trade there.
func (p *Planner) preventAt(price ot.Price, level *book.Level) {
	if level != nil {
		for entry := range level.Entries() {
			if o := p.store.Of(entry); o.Firm == p.order.Firm {
				p.prevent(o)
			}
		}
	}
	if p.market.Working == nil {
		return
	}
	cost := p.cost(price)
	from := -cost
	if cost == p.floor.national {
		from = live.Unlimited
	}
	for o := range p.market.Working.Hidden(p.order.Side.Opposite()).Between(from, -cost) {
		if at, size := p.offerOf(o); o.Firm == p.order.Firm && o.Hidden() && at == cost && size > 0 {
			p.prevent(o)
		}
	}
}

// prevent deals with one resting order of the incoming order's own firm.
func (p *Planner) prevent(own *live.Order) {
	if p.order.Instructions.HasAny(ot.CancelOldest) {
		p.Actions = append(p.Actions, Action{Kind: Prevent, Resting: own})
		if own.Extra != nil {
			own.Extra.Mark = p.number
		}
	}
	if p.order.Instructions.HasAny(ot.CancelNewest) {
		p.SelfTrade, p.done = true, true
	}
}
