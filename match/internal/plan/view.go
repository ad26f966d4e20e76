package plan

import (
	"math/bits"

	"github.com/curbmatch/curb/alloc"
	"github.com/curbmatch/curb/book"
	"github.com/curbmatch/curb/match/internal/live"
	ot "github.com/curbmatch/curb/ordertypes"
)

// A view shows a level of the book to an allocation strategy, which reads each
// queue once and in order.
type view struct {
	store   *live.Store
	next    [3]*book.Entry // by the bit of each alloc queue
	queues  alloc.Queues
	without ot.FirmID // whose interest self-trade prevention has cancelled
}

func (v *view) show(level *book.Level, among alloc.Queues, without ot.FirmID) {
	customer, quote, order := level.First(book.Customers), level.First(book.Quotes), level.First(book.Orders)
	if without != 0 {
		customer, quote, order = v.past(without, customer), v.past(without, quote), v.past(without, order)
	}
	v.next[0], v.next[1], v.next[2], v.without = customer, quote, order, without
	v.queues = among & (ifAny(customer, alloc.Customers) | ifAny(quote, alloc.Quotes) | ifAny(order, alloc.Orders))
}

// past returns the first entry from this one on that is not a firm's, or nil.
func (v *view) past(firm ot.FirmID, entry *book.Entry) *book.Entry {
	for entry != nil && v.store.Of(entry).Firm == firm {
		entry = entry.Next()
	}
	return entry
}

func ifAny(first *book.Entry, queue alloc.Queues) alloc.Queues {
	if first == nil {
		return 0
	}
	return queue
}

// Queues implements [alloc.Level].
func (v *view) Queues() alloc.Queues { return v.queues }

// Next implements [alloc.Level].
func (v *view) Next(queue alloc.Queues, _, next *alloc.Interest) bool {
	at := &v.next[bits.TrailingZeros8(uint8(queue))]
	entry := *at
	if entry == nil {
		return false
	}
	next.Size, next.Stamp, next.Ref, next.Queue = entry.Size(), entry.Stamp(), entry.Ref, queue
	if queue == alloc.Quotes {
		maker := v.store.MakerAt(entry.Ref)
		next.Firm, next.Seat, next.Role = maker.Firm, maker.Seat, maker.Role
	} else {
		next.Firm = v.store.Of(entry).Firm
	}
	if *at = entry.Next(); v.without != 0 {
		*at = v.past(v.without, *at)
	}
	return true
}
