package plan

import (
	"github.com/curbmatch/curb/alloc"
	"github.com/curbmatch/curb/book"
	"github.com/curbmatch/curb/match/internal/board"
	"github.com/curbmatch/curb/match/internal/live"
	"github.com/curbmatch/curb/match/internal/market"
	ot "github.com/curbmatch/curb/ordertypes"
)

// A view shows a level to an allocation strategy, which reads each queue once and
// in order.
type view struct {
	orders *live.Store
	series *market.Series

	nextCustomer, nextOrder *book.Entry
	quotes                  []board.Turn
	nextQuote               int

	queues  alloc.Queues
	side    ot.Side
	without ot.FirmID // whose interest self-trade prevention has cancelled

	price ot.Price
	taker Taker
	top   alloc.Top
}

// A Taker is whose an incoming order is.
type Taker struct {
	Firm     ot.FirmID
	Capacity ot.Capacity
}

// TakerOf returns whose an order is.
func TakerOf(o *live.Order) Taker { return Taker{o.Firm, o.Capacity} }

func (v *view) show(s *market.Series, level *market.Level, among alloc.Queues, without ot.FirmID) {
	var present alloc.Queues
	v.series, v.side, v.price = s, level.Side, level.Price
	if v.without = without; level.Orders != nil {
		v.nextCustomer, v.nextOrder = v.firstShown(level.Orders.First(book.Customers)), v.firstShown(level.Orders.First(book.Orders))
		present = ifAny(v.nextCustomer, alloc.Customers) | ifAny(v.nextOrder, alloc.Orders)
	}
	if level.HasQuotes {
		v.quotes, v.nextQuote = s.Quotes.Queue(v.quotes, level.Side, level.Price), 0
		if len(v.quotes) > 1 || s.Quotes.At(v.quotes[0].Row()).Firm != without {
			present |= alloc.Quotes
		}
	}
	v.queues = among & present
}

// firstShown returns the first entry from this one on that is not left out, or nil.
func (v *view) firstShown(entry *book.Entry) *book.Entry {
	for v.without != 0 && entry != nil && v.orders.Of(entry).Firm == v.without {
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

// Context implements [alloc.ContextLevel].
func (v *view) Context() alloc.Context {
	s := v.series
	c := alloc.Context{SeriesID: s.ID, Series: s.Symbol, Price: v.price, Side: v.side.Opposite(), Firm: v.taker.Firm, Capacity: v.taker.Capacity}
	if in, top, found := s.TopOrder(v.side); found && s.Terms(in).Price == v.price {
		v.top, c.Top = top, &v.top
	}
	return c
}

// Next implements [alloc.Level].
func (v *view) Next(queue alloc.Queues, _, next *alloc.Interest) bool {
	at := &v.nextOrder
	switch queue {
	case alloc.Quotes:
		return v.readQuote(next)
	case alloc.Customers:
		at = &v.nextCustomer
	}
	entry := *at
	if entry == nil {
		return false
	}
	o := v.orders.Of(entry)
	next.Size, next.Stamp, next.Ref, next.Queue = entry.Size(), entry.Stamp(), entry.Ref, queue
	next.Firm, next.Capacity = o.Firm, o.Capacity
	*at = v.firstShown(entry.Next())
	return true
}

func (v *view) readQuote(next *alloc.Interest) bool {
	for v.nextQuote < len(v.quotes) {
		turn := v.quotes[v.nextQuote]
		v.nextQuote++
		if q := v.series.Quotes.At(turn.Row()); q.Firm != v.without {
			next.Size, next.Stamp, next.Ref, next.Queue = q.Size(v.side), turn.Stamp(), uint32(turn.Row()), alloc.Quotes
			next.Firm, next.Seat, next.Role, next.Capacity = q.Firm, q.Seat, q.Role, ot.MarketMaker
			return true
		}
	}
	return false
}

// interestOf returns whom a fill went to.
func (v *view) interestOf(f *alloc.Fill, side ot.Side) market.Interest {
	if f.Queue == alloc.Quotes {
		return market.QuoteSide(board.Row(f.Ref), side)
	}
	return market.Interest{Order: v.orders.At(f.Ref), Side: side}
}
