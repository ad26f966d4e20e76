package live

import (
	"math/bits"

	ot "github.com/curbmatch/curb/ordertypes"
)

// An index is a hash table from a firm's name for a record to the record's
// place in a slab: open addressing, linear probing and no tombstones. It is
// several times as fast as a Go map at finding, adding and deleting.
type index struct {
	slots []slot // a power of two of them
	count int
	limit int // the count at which it grows
}

// A slot keeps the hash, so that probing and growing read no records.
type slot struct {
	hash  uint32
	place uint32 // plus one; zero is an empty slot
}

const (
	firstSlots = 64
	// Up to this many slots the table stays nearly empty, because a collision
	// costs a mispredicted branch and the memory is trivial.
	sparseSlots = 1 << 14
)

// hash mixes all bits, so that ids in any pattern cost the same.
func hash(firm ot.FirmID, name uint64) uint32 {
	hi, lo := bits.Mul64(name^0xa0761d6478bd642f, uint64(firm)<<32^0xe7037ed1a0b428db)
	return uint32((hi ^ lo) * 0x9e3779b97f4a7c15 >> 32)
}

func newIndex() index { return index{slots: make([]slot, firstSlots), limit: firstSlots / 8} }

func (x *index) mask() uint32 { return uint32(len(x.slots) - 1) }

func (x *index) add(h, place uint32) {
	if x.count >= x.limit {
		x.grow()
	}
	x.count++
	x.put(slot{h, place + 1})
}

func (x *index) put(s slot) {
	mask := x.mask()
	i := s.hash & mask
	for x.slots[i].place != 0 {
		i = (i + 1) & mask
	}
	x.slots[i] = s
}

func (x *index) grow() {
	old := x.slots
	x.slots = make([]slot, 2*len(old))
	if x.limit = len(x.slots) / 8; len(x.slots) >= sparseSlots {
		x.limit *= 5
	}
	for _, s := range old {
		if s.place != 0 {
			x.put(s)
		}
	}
}

// remove deletes an entry that is there, and closes the gap behind it.
func (x *index) remove(h, place uint32) {
	slots, mask := x.slots, x.mask()
	gap := h & mask
	for slots[gap].place != place+1 {
		gap = (gap + 1) & mask
	}
	for i := (gap + 1) & mask; slots[i].place != 0; i = (i + 1) & mask {
		if (i-slots[i].hash)&mask >= (i-gap)&mask {
			slots[gap], gap = slots[i], i
		}
	}
	slots[gap] = slot{}
	x.count--
}
