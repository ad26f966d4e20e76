package plan

import (
	"slices"
	"time"

	"github.com/curbmatch/curb/alloc"
	"github.com/curbmatch/curb/alloc/outcry"
	"github.com/curbmatch/curb/book"
	"github.com/curbmatch/curb/match/internal/live"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// A Floor is a floor trade's prints, in order.
type Floor struct {
	Prints []Print
	State  alloc.State // the strategy's, to be stored if it is carried out
}

// A Print is a fill, or the part of one that a single resting order has.
type Print struct {
	outcry.Fill
	Order *live.Order // nil unless it is with the book
}

// FloorLevels returns a side's best level, and any more that the order could reach.
func FloorLevels(b *book.Book, side ot.Side, t *ot.FloorTrade) (levels []outcry.Level) {
	// Customers beyond all that the floor could trade need not be counted.
	most := t.Order.Size + t.Contra.Size
	for _, a := range t.Crowd {
		most += a.Size
	}
	wanted := t.Order.Size
	for level := b.Best(side); level != nil; {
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

// Floor breaks each fill with the book into its resting orders' parts. A
// group is allocated once, for all that is due to it, even if several trade with it.
func (p *Planner) Floor(b *book.Book, fills []outcry.Fill, s alloc.Strategy, state alloc.State) (Floor, msg.Reason) {
	due, shares := map[bookGroup]ot.Size{}, map[bookGroup][]Action{}
	for _, f := range fills {
		if g, inBook := groupOf(f); inBook {
			due[g] += f.Size
		}
	}
	floor := Floor{Prints: make([]Print, 0, len(fills)), State: state}
	for _, f := range fills {
		g, inBook := groupOf(f)
		if !inBook {
			floor.Prints = append(floor.Prints, Print{Fill: f})
			continue
		}
		if shares[g] == nil {
			allocated := p.allocateGroup(b, g, due[g], s, floor.State)
			if allocated.Refused != 0 {
				return Floor{}, allocated.Refused
			}
			shares[g], floor.State = slices.Clone(allocated.Actions), allocated.State
		}
		shares[g] = floor.handOut(f, shares[g])
	}
	return floor, 0
}

func (p *Planner) allocateGroup(b *book.Book, g bookGroup, size ot.Size, strategy alloc.Strategy, state alloc.State) *Plan {
	among := alloc.NonCustomers
	if g.kind == outcry.BookCustomers {
		// The floor's Customer priority does not depend on the class's strategy.
		strategy, among = alloc.Compose("customers", alloc.CustomerPriority), alloc.Customers
	}
	p.Begin(strategy, state)
	p.Allocate(b.At(g.side, g.price), alloc.Incoming{Size: size, Original: size}, among)
	return &p.Plan
}

// handOut gives a fill the next of a group's shares, and returns what is left of them.
func (floor *Floor) handOut(f outcry.Fill, shares []Action) []Action {
	for left := f.Size; left > 0; left -= f.Size {
		share := &shares[0]
		f.Size, f.Step = min(left, share.Size), share.Why.Step
		floor.Prints = append(floor.Prints, Print{f, share.Resting})
		if share.Size -= f.Size; share.Size == 0 {
			shares = shares[1:]
		}
	}
	return shares
}

// MeetsUnexposed reports whether a Principal order would meet its firm's Agency
// order in the book too soon (935NY).
func (floor *Floor) MeetsUnexposed(t *ot.FloorTrade, now ot.Time, exposure time.Duration) bool {
	return slices.ContainsFunc(floor.Prints, func(f Print) bool {
		o := &t.Order
		if f.Incoming.Kind == outcry.Contra {
			o = &t.Contra
		}
		return f.Order != nil && f.Incoming.Kind != outcry.Crowd && o.Instructions.HasAny(ot.Principal) && unexposed(f.Order, o.Firm, now, exposure)
	})
}

// FailsToYield reports whether a "G" order would trade ahead of a Working Order,
// which the floor cannot see and so cannot fill first (933NY).
func (floor *Floor) FailsToYield(t *ot.FloorTrade, m Market) bool {
	jumps := func(o *ot.Order, who outcry.PartyKind, f *Print) bool {
		return o.Instructions.HasAny(ot.GExemption) && (f.Incoming.Kind == who || f.Resting.Kind == who) && m.Working.UndisplayedAt(o.Side, f.Price)
	}
	return m.Working != nil && slices.ContainsFunc(floor.Prints, func(f Print) bool {
		return jumps(&t.Order, outcry.Order, &f) || jumps(&t.Contra, outcry.Contra, &f)
	})
}
