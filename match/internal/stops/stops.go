// Package stops keeps Stop and Stop Limit orders until they are elected
// (900.3NY(d)), and then in the order in which they are to arrive.
package stops

import (
	"cmp"
	"slices"

	"github.com/curbmatch/curb/match/internal/live"
	ot "github.com/curbmatch/curb/ordertypes"
)

// A Book is one series' stops. The zero Book is empty.
type Book struct {
	sides [2]live.Ranking
	// The range of the trades since the last election; zero is none.
	low, high ot.Price
}

// rank puts first the stop that a moving market reaches first.
func rank(o *live.Order) ot.Price { return -o.Side.Rank(o.Extra.Stop) }

// Len returns the number of stops.
func (b *Book) Len() int { return b.sides[0].Len() + b.sides[1].Len() }

// Add holds a stop.
func (b *Book) Add(o *live.Order) { b.sides[o.Side&1].Add(o, rank(o)) }

// Remove takes one out.
func (b *Book) Remove(o *live.Order) { b.sides[o.Side&1].Remove(o, rank(o)) }

// Traded notes a trade, here or away, for the next election.
func (b *Book) Traded(price ot.Price) {
	if b.high == 0 {
		b.low = price
	}
	b.low, b.high = min(b.low, price), max(b.high, price)
}

// Elect moves to the back of q the stops that the trades noted, or our BBO,
// have reached.
func (b *Book) Elect(q *Queue, bbo ot.BBO) {
	start := len(q.orders)
	b.elect(q, ot.Buy, max(b.high, bbo.Bid.Price))
	b.elect(q, ot.Sell, min(cmp.Or(b.low, bbo.Ask.Price), cmp.Or(bbo.Ask.Price, b.low)))
	b.low, b.high = 0, 0
	if batch := q.orders[start:]; len(batch) > 1 {
		slices.SortFunc(batch, inTurn)
	}
}

func (b *Book) elect(q *Queue, side ot.Side, price ot.Price) {
	for stops := &b.sides[side&1]; price != 0 && stops.Reaches(-side.Rank(price)); {
		o := stops.First()
		b.Remove(o)
		o.State, o.Extra.Elected = live.Out, true
		q.orders = append(q.orders, o)
	}
}

func inTurn(a, b *live.Order) int {
	if first := a.Capacity == ot.Customer; first != (b.Capacity == ot.Customer) {
		if first {
			return -1
		}
		return 1
	}
	return cmp.Or(cmp.Compare(a.Side, b.Side), cmp.Compare(rank(b), rank(a)), cmp.Compare(a.Extra.Stamp, b.Extra.Stamp))
}

// A Queue holds elected stops until they arrive. Being a list and not a
// recursion, it takes a cascade of any depth. The zero Queue is empty.
type Queue struct {
	orders []*live.Order
	head   int
}

// Pop returns the next stop to arrive, or nil.
func (q *Queue) Pop() *live.Order {
	if len(q.orders) == 0 {
		return nil
	}
	o := q.orders[q.head]
	if q.head++; q.head == len(q.orders) {
		q.orders, q.head = q.orders[:0], 0
	}
	return o
}
