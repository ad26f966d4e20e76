package live

import (
	"iter"

	"github.com/curbmatch/curb/book"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// A Store owns an engine's orders and quotes.
type Store struct {
	orders     slab[Order]
	orderIndex index[Order]
	quotes     slab[Quote]
	quoteIndex index[Quote]
	extras     []*Extra
}

// NewStore returns an empty store.
func NewStore() Store {
	return Store{
		orderIndex: newIndex(1<<15, func(o *Order) uint64 { return hash(o.Firm, uint64(o.ID)) }),
		quoteIndex: newIndex(1<<21, (*Quote).hash),
	}
}

// A book entry's Ref is a place in a slab, shifted over two bits that say
// whether it is a quote and which side.
const (
	refBits  = 2
	refQuote = 1
	refAsk   = 2
)

// At returns the order or quote side with a book entry's Ref.
func (s *Store) At(ref uint32) *Order {
	if ref&refQuote != 0 {
		return &s.quotes.at(ref >> refBits).Sides[ref&refAsk>>1]
	}
	return s.orders.at(ref >> refBits)
}

// Len returns the number of orders.
func (s *Store) Len() int { return s.orderIndex.count }

// A Slot is where the store has, or would have, the order with some id. It
// spares a command a second look-up, and is good until an order comes or goes.
type Slot struct{ link **node[Order] }

// Locate returns the slot for a firm's id.
func (s *Store) Locate(firm ot.FirmID, id ot.OrderID) Slot {
	link := s.orderIndex.chain(hash(firm, uint64(id)))
	for n := *link; n != nil && (n.record.ID != id || n.record.Firm != firm); n = n.next {
		link = &n.next
	}
	return Slot{link}
}

// Taken reports whether there is an order in the slot.
func (at Slot) Taken() bool { return *at.link != nil }

// Order returns the order in a slot that is taken.
func (at Slot) Order() *Order { return &(*at.link).record }

// Find returns a firm's order, or nil.
func (s *Store) Find(firm ot.FirmID, id ot.OrderID) *Order {
	if at := s.Locate(firm, id); at.Taken() {
		return at.Order()
	}
	return nil
}

// Add records an order whose id is not in use. It has no Extra yet.
func (s *Store) Add(t *ot.Order) *Order {
	// Only with more orders than ever before can the index be full.
	if !s.HasSpare() {
		o, number := s.orders.grow()
		o.Ref = number << refBits
		s.orderIndex.makeRoom()
	}
	o := s.Occupy(s.Locate(t.Firm, t.ID))
	o.Set(t)
	return o
}

// HasSpare reports whether the store can take an order without growing.
func (s *Store) HasSpare() bool { return s.orders.spare != nil }

// Occupy puts a spare record in a slot that is not taken. Set it at once.
func (s *Store) Occupy(at Slot) *Order {
	n := s.orders.take()
	s.orderIndex.insert(at.link, n)
	return &n.record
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
	s.Vacate(s.Locate(o.Firm, o.ID))
}

// Vacate is Release for an order that has no Extra, and whose slot is known.
func (s *Store) Vacate(at Slot) {
	n := s.orderIndex.remove(at.link)
	n.record.Kind = 0
	s.orders.release(n)
}

// Orders yields every order, in an order that depends on the store's history:
// sort them before anything can show.
func (s *Store) Orders() iter.Seq[*Order] {
	return func(yield func(*Order) bool) {
		for i := range s.orders.used {
			if o := s.orders.at(i); o.Kind != 0 && !yield(o) {
				return
			}
		}
	}
}

// Of returns the order or quote side that holds a book entry.
func (s *Store) Of(e *book.Entry) *Order { return s.At(e.Ref) }
