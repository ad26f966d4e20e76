package spread

import (
	"github.com/google/btree"

	ot "github.com/curbmatch/curb/ordertypes"
)

const treeDegree = 16

// Books is an engine's strategies: those that have an order.
type Books struct {
	byLegs   *btree.BTreeG[*Book]
	byHandle []*Book
	spare    []*Book
	probe    *Book
}

// NewBooks returns an empty set.
func NewBooks() Books { return Books{byLegs: NewSet(), probe: new(Book)} }

// NewSet returns an empty tree of books in the order of their legs.
func NewSet() *btree.BTreeG[*Book] { return btree.NewG(treeDegree, Before) }

// At returns the book with a handle.
func (bs *Books) At(handle uint32) *Book { return bs.byHandle[handle] }

// Find returns the book for canonical legs, or nil.
func (bs *Books) Find(legs []ot.Leg) *Book {
	bs.probe.Legs = legs
	b, _ := bs.byLegs.Get(bs.probe)
	return b
}

// Add makes a book for canonical legs that have none. It copies them.
func (bs *Books) Add(legs []ot.Leg) *Book {
	var b *Book
	if n := len(bs.spare); n > 0 {
		b, bs.spare = bs.spare[n-1], bs.spare[:n-1]
	} else {
		b = &Book{Handle: uint32(len(bs.byHandle))}
		bs.byHandle = append(bs.byHandle, b)
	}
	b.Legs = append(b.Legs[:0], legs...)
	bs.byLegs.ReplaceOrInsert(b)
	return b
}

// Remove forgets a book that has no orders. It stays readable until the next Add.
func (bs *Books) Remove(b *Book) {
	bs.byLegs.Delete(b)
	bs.spare = append(bs.spare, b)
}
