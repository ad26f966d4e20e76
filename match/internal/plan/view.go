package plan

import (
	"github.com/curbmatch/curb/alloc"
	"github.com/curbmatch/curb/book"
	"github.com/curbmatch/curb/match/internal/live"
	ot "github.com/curbmatch/curb/ordertypes"
)

// A view shows a level of the book to an allocation strategy.
type view struct {
	store   *live.Store
	level   *book.Level
	among   alloc.Queues
	without ot.FirmID // whose interest self-trade prevention has cancelled
}

// Next implements [alloc.Level].
func (v *view) Next(queue alloc.Queues, after, next *alloc.Interest) bool {
	var entry *book.Entry
	switch {
	case v.among&queue == 0:
	case after != nil:
		entry = v.store.At(after.Ref).Next()
	case queue == alloc.Customers:
		entry = v.level.First(book.Customers)
	case queue == alloc.Quotes:
		entry = v.level.First(book.Quotes)
	default:
		entry = v.level.First(book.Orders)
	}
	for ; entry != nil; entry = entry.Next() {
		o := v.store.Of(entry)
		if o.Firm == v.without {
			continue
		}
		next.Size, next.Stamp, next.Ref, next.Firm, next.Queue = entry.Size(), entry.Stamp(), entry.Ref, o.Firm, queue
		if queue == alloc.Quotes {
			maker := v.store.MakerOf(o)
			next.Seat, next.Role = maker.Seat, maker.Role
		}
		return true
	}
	return false
}
