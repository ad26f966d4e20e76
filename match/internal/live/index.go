package live

import (
	"math/bits"

	ot "github.com/curbmatch/curb/ordertypes"
)

// An index is a chained hash table from a firm's name for a record to the
// record. It is several times as fast as a Go map at finding, adding and deleting.
type index[T any] struct {
	buckets []*node[T] // a power of two of them
	count   int
	limit   int // the count at which it grows
	// Up to sparse buckets the table stays nearly empty, because a collision
	// costs a mispredicted branch and the memory is trivial.
	sparse int
	hashOf func(*T) uint64
}

type node[T any] struct {
	next   *node[T]
	record T
}

// hash mixes every bit of a name but the lowest few, so that patterns in ids do
// not make long chains, and yet ids that are neighbours share cache lines.
func hash(firm ot.FirmID, name uint64) uint64 {
	const neighbourBits, odd = 8, 0x9e3779b97f4a7c15
	return bits.ReverseBytes64((name>>neighbourBits+uint64(firm)*0xd1b54a32d192ed03)*odd)*odd>>32 + name
}

func newIndex[T any](sparse int, hashOf func(*T) uint64) index[T] {
	x := index[T]{sparse: sparse, hashOf: hashOf}
	x.resize(64)
	return x
}

// chain returns the first link of the chain for a hash.
func (x *index[T]) chain(h uint64) **node[T] { return &x.buckets[h&uint64(len(x.buckets)-1)] }

// insert puts n at a link of its chain.
func (x *index[T]) insert(link **node[T], n *node[T]) {
	n.next, *link = *link, n
	x.count++
}

// remove takes out the node that a link leads to.
func (x *index[T]) remove(link **node[T]) *node[T] {
	n := *link
	*link = n.next
	x.count--
	return n
}

// makeRoom grows the table if it is too full for one more node. That leaves no
// link valid.
func (x *index[T]) makeRoom() {
	if x.count >= x.limit {
		x.resize(2 * len(x.buckets))
	}
}

func (x *index[T]) resize(buckets int) {
	old := x.buckets
	x.buckets, x.limit = make([]*node[T], buckets), buckets
	if buckets < x.sparse {
		x.limit /= 8
	}
	for i := range old {
		for old[i] != nil {
			n := x.remove(&old[i])
			x.insert(x.chain(x.hashOf(&n.record)), n)
		}
	}
}
