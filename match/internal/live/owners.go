package live

import (
	"cmp"
	"iter"

	"github.com/google/btree"

	ot "github.com/curbmatch/curb/ordertypes"
)

// This file finds one firm's orders, at a cost that does not depend on anyone else's.

// LinearScanLimit is how many orders are quicker to scan than to find in a tree.
const LinearScanLimit = 64

// An owner is one firm's records.
type owner struct {
	spare              *Order
	spares, mostSpares int32
	refs               refList // of its orders and its spares, in no order
	// sorted holds its orders by series, side and price. Few firms need it, so
	// it is made by the first search among many orders, and kept while they last.
	sorted *btree.BTreeG[sortKey]
}

const firmsPerPage = 256

// owners is paged by firm, so that a few large ids take little room.
type owners struct {
	pages [1 << 16 / firmsPerPage]*ownerPage
	blank *ownerPage // stands for each page whose firms have never had an order
}

type ownerPage [firmsPerPage]owner

func newOwners() owners {
	all := owners{blank: new(ownerPage)}
	for i := range all.pages {
		all.pages[i] = all.blank
	}
	return all
}

// find returns an owner that may be changed only if it has a record.
func (all *owners) find(firm ot.FirmID) *owner {
	return &all.pages[firm/firmsPerPage][firm%firmsPerPage]
}

func (all *owners) of(firm ot.FirmID) *owner {
	if page := &all.pages[firm/firmsPerPage]; *page == all.blank {
		*page = new(ownerPage)
	}
	return all.find(firm)
}

type sortKey struct {
	series ot.SeriesID
	side   ot.Side
	price  int32
	ref    uint32
}

func keyOf(o *Order) sortKey { return sortKey{o.Series, o.Side, o.price, o.Ref} }

func (a sortKey) before(b sortKey) bool {
	return cmp.Or(cmp.Compare(a.series, b.series), cmp.Compare(a.side, b.side), cmp.Compare(a.price, b.price), cmp.Compare(a.ref, b.ref)) < 0
}

// limitSpares limits the free records that a firm keeps for its next orders, so that an
// order that comes and goes seldom has to change the list. It keeps no more than it has orders.
func (w *owner) limitSpares() {
	const most = 256
	w.mostSpares = int32(min(most, w.refs.len()/2))
}

// takeSpare moves a spare record into an empty slot.
func (w *owner) takeSpare(at Slot) *Order {
	o := w.spare
	w.spare, o.next, *at.link = o.next, nil, o
	w.spares--
	return o
}

// keepSpare makes a spare record of the order in a slot.
func (w *owner) keepSpare(at Slot, o *Order) {
	*at.link, o.next, w.spare, o.Kind = o.next, w.spare, o, 0
	w.spares++
}

func (w *owner) sort(o *Order) { w.sorted.ReplaceOrInsert(keyOf(o)) }

// giveRecord gives a spare record to a firm that has none.
func (s *Store) giveRecord(firm ot.FirmID) {
	w, o := s.owners.of(firm), s.takeRecord()
	o.ownerPosition = uint32(w.refs.len())
	w.refs.push(o.Ref)
	w.limitSpares()
	w.spare, w.spares, o.next = o, 1, nil
}

// tidy follows the release of an order.
func (s *Store) tidy(w *owner, o *Order) {
	if w.sorted != nil {
		if w.sorted.Delete(keyOf(o)); w.sorted.Len() == 0 {
			w.sorted = nil
		}
	}
	for w.spares > w.mostSpares {
		o := w.spare
		if moved := w.refs.pop(); moved != o.Ref {
			*w.refs.at(o.ownerPosition), s.At(moved).ownerPosition = moved, o.ownerPosition
		}
		w.limitSpares()
		w.spare, w.spares, o.next, s.spare = o.next, w.spares-1, s.spare, o
	}
}

func (s *Store) ordersOf(w *owner) iter.Seq[*Order] {
	return func(yield func(*Order) bool) {
		for _, page := range w.refs.pages {
			for _, ref := range page {
				if o := s.At(ref); o.Kind != 0 && !yield(o) {
					return
				}
			}
		}
	}
}

// Restate sets the limit and the open size of one of the store's orders.
func (s *Store) Restate(o *Order, price ot.Price, open ot.Size) {
	sorted := s.owners.of(o.Firm).sorted
	if sorted != nil {
		sorted.Delete(keyOf(o))
	}
	if o.SetTerms(price, open); sorted != nil {
		sorted.ReplaceOrInsert(keyOf(o))
	}
}

// CountOwned returns the number of a firm's orders.
func (s *Store) CountOwned(firm ot.FirmID) int {
	w := s.owners.of(firm)
	return w.refs.len() - int(w.spares)
}

// AppendOwned appends a firm's orders. Like the other lists here they come in an
// order that depends on the store's history: sort them before anything can show.
func (s *Store) AppendOwned(dst []*Order, firm ot.FirmID) []*Order {
	for o := range s.ordersOf(s.owners.of(firm)) {
		dst = append(dst, o)
	}
	return dst
}

// AppendOwnedIn appends a firm's orders in a series or, for series zero, its complex orders.
func (s *Store) AppendOwnedIn(dst []*Order, firm ot.FirmID, series ot.SeriesID) []*Order {
	return s.appendRange(dst, firm, sortKey{series: series}, sortKey{series: series + 1})
}

// AppendOwnedAt appends a firm's orders on one side of a series whose limits are
// from low to high, both included.
func (s *Store) AppendOwnedAt(dst []*Order, firm ot.FirmID, series ot.SeriesID, side ot.Side, low, high ot.Price) []*Order {
	return s.appendRange(dst, firm, sortKey{series, side, int32(low), 0}, sortKey{series, side, int32(high) + 1, 0})
}

func (s *Store) appendRange(dst []*Order, firm ot.FirmID, from, before sortKey) []*Order {
	w := s.owners.of(firm)
	if w.sorted == nil && s.CountOwned(firm) <= LinearScanLimit {
		for o := range s.ordersOf(w) {
			if key := keyOf(o); !key.before(from) && key.before(before) {
				dst = append(dst, o)
			}
		}
		return dst
	}
	if w.sorted == nil {
		w.sorted = btree.NewG(treeDegree, sortKey.before)
		for o := range s.ordersOf(w) {
			w.sort(o)
		}
	}
	w.sorted.AscendRange(from, before, func(key sortKey) bool {
		dst = append(dst, s.At(key.ref))
		return true
	})
	return dst
}

// Orders yields every order. The loop must not add or release one.
func (s *Store) Orders() iter.Seq[*Order] {
	return func(yield func(*Order) bool) {
		for _, page := range &s.owners.pages {
			if page == s.owners.blank {
				continue
			}
			for i := range page {
				for o := range s.ordersOf(&page[i]) {
					if !yield(o) {
						return
					}
				}
			}
		}
	}
}

// ByFirmAndID is the order in which a batch of orders is cancelled, listed or stored.
func ByFirmAndID(a, b *Order) int {
	return cmp.Or(cmp.Compare(a.Firm, b.Firm), cmp.Compare(a.ID, b.ID))
}
