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
	orderIndex index
	quotes     slab[Quote]
	quoteIndex index
	extras     []*Extra
}

// NewStore returns an empty store.
func NewStore() Store { return Store{orderIndex: newIndex(), quoteIndex: newIndex()} }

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

// Find returns a firm's order, or nil.
func (s *Store) Find(firm ot.FirmID, id ot.OrderID) *Order {
	x := &s.orderIndex
	h, mask := hash(firm, uint64(id)), x.mask()
	for i := h & mask; x.slots[i].place != 0; i = (i + 1) & mask {
		if x.slots[i].hash == h {
			if o := s.orders.at(x.slots[i].place - 1); o.ID == id && o.Firm == firm {
				return o
			}
		}
	}
	return nil
}

// Add records an order whose id is not in use. It has no Extra yet.
func (s *Store) Add(t *ot.Order) *Order {
	place := s.orders.take()
	s.orderIndex.add(hash(t.Firm, uint64(t.ID)), place)
	o := s.orders.at(place)
	o.Ref = place << refBits
	o.Set(t)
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
	place := o.Ref >> refBits
	s.orderIndex.remove(hash(o.Firm, uint64(o.ID)), place)
	s.orders.release(place)
	o.Kind = 0
	if o.Extra != nil {
		s.extras, o.Extra = append(s.extras, o.Extra), nil
	}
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
