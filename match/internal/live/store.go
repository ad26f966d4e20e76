package live

import (
	"github.com/curbmatch/curb/book"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// MaxOrders is the most orders that a store can be asked to hold.
const MaxOrders = 500_000_000

// ordersPerPage makes a page a whole number of the allocator's own pages.
const ordersPerPage = 512

// A Store owns an engine's orders. They are pooled in pages, so that they never
// move and a small number, their book entry's Ref, finds one.
type Store struct {
	index index
	count int
	// A page is a slice, since checking a pointer to an array would read its first line.
	pages  [][]Order
	spare  *Order // of the records that belong to no firm
	made   uint32 // how many records there are
	extras []*Extra
	owners owners
}

// NewStore returns an empty store.
func NewStore() Store { return Store{index: newIndex(), owners: newOwners()} }

// At returns the order with a book entry's Ref.
func (s *Store) At(ref uint32) *Order { return &s.pages[ref/ordersPerPage][ref%ordersPerPage] }

// Of returns the order that holds a book entry.
func (s *Store) Of(e *book.Entry) *Order { return s.At(e.Ref) }

// Len returns the number of orders.
func (s *Store) Len() int { return s.count }

// Find returns a firm's order, or nil.
func (s *Store) Find(firm ot.FirmID, id ot.OrderID) *Order { return s.Locate(firm, id).Order() }

// FindOpen is Find for an order that has something open.
func (s *Store) FindOpen(firm ot.FirmID, id ot.OrderID) *Order {
	if o := s.Find(firm, id); o != nil && o.open > 0 {
		return o
	}
	return nil
}

// Prefetch reads the first record that Find would, and returns a number to keep,
// so that the read is not optimised away.
func (s *Store) Prefetch(firm ot.FirmID, id ot.OrderID) int32 {
	if o := *s.index.chain(hash(firm, id)); o != nil {
		return o.open + int32(o.Ref)
	}
	return 0
}

// Add records an order whose id is not in use. It has no Extra yet.
func (s *Store) Add(t *ot.Order) *Order { return s.AddAt(s.Locate(t.Firm, t.ID), t) }

// AddAt is Add for an order whose slot is known.
func (s *Store) AddAt(at Slot, t *ot.Order) *Order {
	w := s.owners.find(t.Firm)
	if w.spare == nil {
		s.giveRecord(t.Firm)
		w, at = s.owners.find(t.Firm), s.Locate(t.Firm, t.ID) // the index may have grown
	}
	o := w.takeSpare(at)
	s.count++
	o.Set(t)
	if at.link == &s.index.spilled {
		s.index.spill(o)
	}
	if w.sorted != nil {
		w.sort(o)
	}
	return o
}

// TryAddAt is the usual case of AddAt, which is small enough to be inlined. The caller
// must Set the order at once. In any other case it changes nothing, and returns nil.
func (s *Store) TryAddAt(at Slot, firm ot.FirmID) *Order {
	w := s.owners.find(firm)
	if w.spare == nil || w.sorted != nil || at.link == &s.index.spilled {
		return nil
	}
	s.count++
	return w.takeSpare(at)
}

// takeRecord returns a record that belongs to no firm.
func (s *Store) takeRecord() *Order {
	if o := s.spare; o != nil {
		s.spare = o.next
		return o
	}
	if s.made%ordersPerPage == 0 {
		s.pages = append(s.pages, make([]Order, ordersPerPage))
	}
	o := s.At(s.made)
	o.Ref = s.made
	s.made++
	s.index.growFor(int(s.made))
	return o
}

// Set makes o, which is in no book, a new order with these terms, but for
// those that need an Extra.
func (o *Order) Set(t *ot.Order) {
	o.ID, o.Tag = t.ID, t.Tag
	o.price, o.open, o.filled = int32(t.Price), int32(t.Size), 0
	o.Series, o.Instructions = t.Series, t.Instructions
	o.Firm, o.Session, o.Directed = t.Firm, t.Session, t.Directed
	o.Side, o.Capacity, o.Type, o.TimeInForce = t.Side, t.Capacity, t.Type, t.TimeInForce
	o.Kind = msg.OrderParty
}

// Extend gives o a blank Extra.
func (s *Store) Extend(o *Order) *Extra {
	if n := len(s.extras); n > 0 {
		o.Extra, s.extras = s.extras[n-1], s.extras[:n-1]
		*o.Extra = Extra{Routes: o.Extra.Routes[:0]}
	} else {
		o.Extra = new(Extra)
	}
	return o.Extra
}

// Release frees the record and the id of an order that is Out. Until the next
// Add, the record still reads as an order with no Kind.
func (s *Store) Release(o *Order) {
	if o.Extra != nil {
		s.extras, o.Extra = append(s.extras, o.Extra), nil
	}
	s.ReleaseAt(s.Locate(o.Firm, o.ID))
}

// ReleaseAt is Release for an order that has no Extra, and whose slot is known.
func (s *Store) ReleaseAt(at Slot) {
	o := at.Order()
	w := s.owners.find(o.Firm)
	w.keepSpare(at, o)
	s.count--
	if at.link == &s.index.spilled {
		s.index.unspill(o)
	}
	if w.spares > w.mostSpares || w.sorted != nil {
		s.tidy(w, o)
	}
}

// TryReleaseAt is the usual case of ReleaseAt, which is small enough to be inlined. In any
// other it changes nothing, and returns false.
func (s *Store) TryReleaseAt(at Slot, o *Order) bool {
	w := s.owners.find(o.Firm)
	if w.spares < w.mostSpares && w.sorted == nil && at.link != &s.index.spilled {
		w.keepSpare(at, o)
		s.count--
		return true
	}
	return false
}
