package live

import (
	"math/bits"

	ot "github.com/curbmatch/curb/ordertypes"
)

const (
	bucketsPerPage = 1 << 8
	// Up to sparseBuckets the table stays nearly empty, because a collision costs a
	// mispredicted branch and the memory is trivial.
	sparseBuckets, sparseLoad = 1 << 15, 8
	// maxChain bounds a look-up even if a firm chooses ids that collide.
	maxChain = 12
)

// An index finds an order by its firm and id. It is a chained hash table, several
// times as fast as a Go map. It grows by linear hashing, which splits one page of
// buckets at a time, so no single order pays for a doubling.
type index struct {
	// pages has a power of two of them. Those from made up are yet to be split off, and
	// stand for the page that is half the length below.
	pages []*page
	made  int
	// overflow holds the orders whose chains were full. A slot for one is a link to spilled.
	overflow map[name]*Order
	spilled  *Order
}

type page [bucketsPerPage]*Order

type name struct {
	id   ot.OrderID
	firm ot.FirmID
}

// hash keeps a firm's ids that are neighbours in order, so that they share cache lines and
// never a bucket. It mixes the higher bits, and adds in the second byte, so that ids that
// rise by a power of two do not make long chains.
func hash(firm ot.FirmID, id ot.OrderID) uint64 {
	const neighbourBits, odd = 16, 0x9e3779b97f4a7c15
	high, low := bits.Mul64(uint64(id)>>neighbourBits|uint64(firm)<<(64-neighbourBits), odd)
	return (high ^ low>>32) + uint64(id+id>>8)
}

func newIndex() index { return index{pages: []*page{{}}, made: 1} }

// chain returns the first link of the chain for a hash.
func (x *index) chain(h uint64) **Order {
	return &x.pages[h/bucketsPerPage&uint64(len(x.pages)-1)][h%bucketsPerPage]
}

// A Slot is where the store has, or would have, the order with some id. It spares a
// command a second look-up, and is good until the next one, or until an order comes or goes.
type Slot struct{ link **Order }

// Order returns the order in the slot, or nil.
func (at Slot) Order() *Order { return *at.link }

// Holds reports whether the slot has a firm's order with this id.
func (at Slot) Holds(firm ot.FirmID, id ot.OrderID) bool {
	o := at.Order()
	return o != nil && o.ID == id && o.Firm == firm
}

// Guess is the first step of Locate, which is small enough to be inlined. Its slot is
// the right one if that Holds the order or is Free, as it nearly always is.
func (s *Store) Guess(firm ot.FirmID, id ot.OrderID) Slot { return Slot{s.index.chain(hash(firm, id))} }

// Free reports whether no order can be in or beyond a guessed slot.
func (s *Store) Free(guess Slot) bool { return guess.Order() == nil && s.index.overflow == nil }

// Locate returns the slot for a firm's id.
func (s *Store) Locate(firm ot.FirmID, id ot.OrderID) Slot {
	x := &s.index
	link, length := x.chain(hash(firm, id)), 0
	for o := *link; o != nil; o = o.next {
		if o.ID == id && o.Firm == firm {
			return Slot{link}
		}
		link, length = &o.next, length+1
	}
	if x.spilled = nil; x.overflow != nil {
		x.spilled = x.overflow[name{id, firm}]
	}
	if x.spilled == nil && length < maxChain {
		return Slot{link}
	}
	return Slot{&x.spilled}
}

func (x *index) spill(o *Order) {
	if x.overflow == nil {
		x.overflow = map[name]*Order{}
	}
	x.overflow[name{o.ID, o.Firm}] = o
}

func (x *index) unspill(o *Order) {
	if delete(x.overflow, name{o.ID, o.Firm}); len(x.overflow) == 0 {
		x.overflow = nil
	}
}

// growFor follows each rise by one in the most orders that there have been.
func (x *index) growFor(orders int) {
	if x.made*bucketsPerPage < max(orders, min(orders*sparseLoad, sparseBuckets)) {
		x.splitNext()
	}
}

func (x *index) splitNext() {
	if x.made == len(x.pages) {
		x.pages = append(x.pages, x.pages...)
	}
	parent := x.pages[x.made]
	x.pages[x.made] = new(page)
	x.made++
	for i, o := range parent {
		parent[i] = nil
		for o != nil {
			head := x.chain(hash(o.Firm, o.ID))
			moved := o
			o, moved.next, *head = o.next, *head, moved
		}
	}
}
