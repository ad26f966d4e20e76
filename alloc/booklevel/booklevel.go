// Package booklevel joins packages book and alloc, for an engine of your own. It runs
// a strategy over a book's level, and names the entries that were filled.
//
// The two packages number their queues differently. This one converts, so never turn
// a [book.Queue] into an [alloc.Queues] yourself.
//
// The top order is yours to keep, and to pass in [alloc.Context]. Mind what a field that is
// left out means:
//
//   - With no Place.Side, Book.Put rests an offer, and Book.PutChecked returns an error.
//   - With no Place.Queue, the entry stands with the Customers. The Allocator refuses it
//     if its [Owner] has another capacity.
//   - A quote with no firm or no role is an error. With no seat, small orders rotate by firm.
//   - Without Incoming.Entitled there are no entitlements.
package booklevel

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/curbmatch/curb/alloc"
	"github.com/curbmatch/curb/book"
	ot "github.com/curbmatch/curb/ordertypes"
)

// An Owner is what a strategy may know of an entry, beyond its place and size.
type Owner struct {
	Firm ot.FirmID
	// Capacity may be left zero. If it is Customer, the entry must be among the
	// book's Customers, and if it is any other, it must not.
	Capacity ot.Capacity
	// Role and Seat are those of [alloc.Interest]. A quote needs a Firm and a Role.
	Role ot.Role
	Seat uint32
}

// A Fill is one entry's share in one step.
type Fill struct {
	Entry *book.Entry
	Size  ot.Size
	Why   alloc.Why
}

// A Result is an allocation. Fills is valid until the Allocator runs again.
type Result struct {
	Fills []Fill
	// State is the strategy's. Store it if you make the fills.
	State alloc.State
}

// An Allocator runs strategies over levels, and allocates nothing once it is warm. Do
// not copy one that has been used.
type Allocator struct {
	// Owner says whose an entry is, usually from its Ref. It is called only for the
	// entries that the strategy reads. It may be nil if there are no quotes.
	Owner func(*book.Entry) Owner

	round alloc.Round
	view  view
	fills []Fill
}

// Run allocates an incoming order at a level, and changes nothing. The context may be
// zero if the strategy does not read it; its Price is always the level's.
func (a *Allocator) Run(s alloc.Strategy, level *book.Level, in alloc.Incoming, c alloc.Context, state alloc.State) (Result, error) {
	if s == nil || level == nil {
		return Result{}, errors.New("booklevel: want a strategy and a level, and one is nil")
	}
	c.Price = level.Price()
	a.view = view{level: level, owner: a.Owner, context: c, entries: a.view.entries[:0]}
	result, err := a.round.Run(s, &a.view, in, state)
	if err = cmp.Or(a.view.err, err); err != nil {
		return Result{}, fmt.Errorf("booklevel: %w", err)
	}
	a.fills = a.fills[:0]
	for _, f := range result.Fills {
		a.fills = append(a.fills, Fill{Entry: a.view.entries[f.Ref], Size: f.Size, Why: f.Why})
	}
	return Result{Fills: a.fills, State: result.State}, nil
}

// Apply takes the fill from its entry, and reports whether the entry has then left the
// book. Apply each fill once, before anything else changes the entry.
func (f Fill) Apply(p *book.Pool) (removed bool) {
	if left := f.Entry.Size() - f.Size; left > 0 {
		f.Entry.Resize(left)
		return false
	}
	p.Remove(f.Entry)
	return true
}

// A view is a book's level as an [alloc.ContextLevel].
type view struct {
	level   *book.Level
	owner   func(*book.Entry) Owner
	context alloc.Context
	entries []*book.Entry // those read, by the Ref of their Interest
	err     error
}

func (v *view) Context() alloc.Context { return v.context }

func (v *view) Queues() (present alloc.Queues) {
	for _, queue := range [...]alloc.Queues{alloc.Customers, alloc.Quotes, alloc.Orders} {
		if v.level.First(bookQueue(queue)) != nil {
			present |= queue
		}
	}
	return present
}

func bookQueue(queue alloc.Queues) book.Queue {
	switch queue {
	case alloc.Customers:
		return book.Customers
	case alloc.Quotes:
		return book.Quotes
	default:
		return book.Orders
	}
}

func (v *view) Next(queue alloc.Queues, after, next *alloc.Interest) bool {
	entry := v.level.First(bookQueue(queue))
	if after != nil {
		entry = v.entries[after.Ref].Next()
	}
	if entry == nil {
		return false
	}
	var owner Owner
	if v.owner != nil {
		owner = v.owner(entry)
	}
	if v.err == nil {
		v.err = owner.validate(entry)
	}
	next.Size, next.Stamp, next.Ref, next.Queue = entry.Size(), entry.Stamp(), uint32(len(v.entries)), queue
	next.Firm, next.Capacity, next.Role, next.Seat = owner.Firm, owner.Capacity, owner.Role, owner.Seat
	v.entries = append(v.entries, entry)
	return true
}

// validate catches the omissions that would silently cost someone their priority.
func (o Owner) validate(e *book.Entry) error {
	switch quote := e.Queue() == book.Quotes; {
	case quote && (o.Firm == 0 || !o.Role.Valid()):
		return fmt.Errorf("the entry with Ref %d is a quote, so its Owner needs a Firm and a Role", e.Ref)
	case !quote && o.Role != 0:
		return fmt.Errorf("the entry with Ref %d has a Role, but is not in book.Quotes", e.Ref)
	case o.Capacity != 0 && (o.Capacity == ot.Customer) != (e.Queue() == book.Customers):
		return fmt.Errorf("the entry with Ref %d is in the wrong queue for a %v: see book.Place.Queue", e.Ref, o.Capacity)
	default:
		return nil
	}
}
