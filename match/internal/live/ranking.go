package live

import (
	"cmp"
	"iter"

	"github.com/google/btree"

	ot "github.com/curbmatch/curb/ordertypes"
)

// A Ranking keeps orders as 964NY ranks Working Orders: by a price, then
// Customers first, then by time. The price is given as a rank, highest first.
// Its orders must have an Extra. The zero Ranking is empty, and has no tree.
type Ranking struct {
	tree  *btree.BTreeG[ranked]
	best  ot.Price
	count int
}

// A Priority is an order's place in a ranking.
type Priority struct {
	Rank ot.Price
	Turn uint64 // orders those of one rank, lowest first
}

// PriorityAt returns the priority that an order has at a rank.
func (o *Order) PriorityAt(rank ot.Price) Priority {
	turn := o.Extra.Stamp
	if o.Capacity != ot.Customer {
		turn |= 1 << 63
	}
	return Priority{rank, turn}
}

// Before reports whether p goes ahead of other.
func (p Priority) Before(other Priority) bool {
	return p.Rank > other.Rank || p.Rank == other.Rank && p.Turn < other.Turn
}

// Compare is Before for sorting.
func (p Priority) Compare(other Priority) int {
	return cmp.Or(cmp.Compare(other.Rank, p.Rank), cmp.Compare(p.Turn, other.Turn))
}

type ranked struct {
	Priority
	order *Order
}

const treeDegree = 16

func rankedAt(o *Order, rank ot.Price) ranked { return ranked{o.PriorityAt(rank), o} }

func before(a, b ranked) bool { return a.Before(b.Priority) }

// Len returns the number of orders.
func (r *Ranking) Len() int { return r.count }

// Reaches reports, without touching the tree, whether any order has at least
// this rank.
func (r *Ranking) Reaches(rank ot.Price) bool { return r.count > 0 && r.best >= rank }

// Best returns the highest rank. The ranking must not be empty.
func (r *Ranking) Best() ot.Price { return r.best }

// First returns the first order, or nil.
func (r *Ranking) First() *Order {
	if r.count == 0 {
		return nil
	}
	first, _ := r.tree.Min()
	return first.order
}

// Add ranks an order.
func (r *Ranking) Add(o *Order, rank ot.Price) {
	if r.tree == nil {
		r.tree = btree.NewG(treeDegree, before)
	}
	r.tree.ReplaceOrInsert(rankedAt(o, rank))
	if r.count++; r.count == 1 || rank > r.best {
		r.best = rank
	}
}

// Remove takes out an order that was added with this rank.
func (r *Ranking) Remove(o *Order, rank ot.Price) {
	r.tree.Delete(rankedAt(o, rank))
	if r.count--; rank == r.best {
		first, _ := r.tree.Min()
		r.best = first.Rank
	}
}

// Between yields, in order, those ranked from high down to low, both included.
// Do not change the ranking meanwhile.
func (r *Ranking) Between(high, low ot.Price) iter.Seq[*Order] {
	return func(yield func(*Order) bool) {
		if r.Reaches(low) {
			r.tree.AscendGreaterOrEqual(ranked{Priority: Priority{Rank: high}}, func(item ranked) bool {
				return item.Rank >= low && yield(item.order)
			})
		}
	}
}

// FirstBelow returns the first order whose rank is below this one, or nil.
func (r *Ranking) FirstBelow(rank ot.Price) *Order {
	for o := range r.Between(rank-1, -Unlimited) {
		return o
	}
	return nil
}

// DownTo is Between from the top.
func (r *Ranking) DownTo(low ot.Price) iter.Seq[*Order] { return r.Between(Unlimited, low) }
