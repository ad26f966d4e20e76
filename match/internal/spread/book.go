package spread

import (
	"cmp"
	"iter"
	"slices"

	"github.com/curbmatch/curb/match/internal/auctions"
	"github.com/curbmatch/curb/match/internal/live"
	ot "github.com/curbmatch/curb/ordertypes"
)

// A Book is one spread and its resting orders.
type Book struct {
	Legs []ot.Leg
	// Positions holds the book's place in each leg's list of the books that use it.
	Positions []int32
	Handle    uint32
	// Orders counts those that name this spread, arriving ones included.
	Orders int
	// Auctions is nil unless one is running in the spread.
	Auctions *auctions.Set
	sides    [2]bookSide
}

type bookSide struct {
	posted live.Ranking // every order, by posted price
	plus   live.Ranking // the PNP+ orders, by limit
	// Every PNP+ order whose limit is not above cap is posted at its limit.
	// Unless mixed is set, all the others are posted at cap.
	cap   ot.Price
	mixed bool
}

func (b *Book) side(s ot.Side) *bookSide { return &b.sides[s&1] }

// Add rests an order at the rank in its Extra.Posted.
func (b *Book) Add(o *live.Order) {
	side := b.side(SideOf(o))
	side.posted.Add(o, o.Extra.Posted)
	if !o.Extra.PNPPlus {
		return
	}
	if side.plus.Len() == 0 {
		side.cap, side.mixed = live.Unlimited, false
	}
	side.plus.Add(o, o.Reach())
	if o.Extra.Posted != min(o.Reach(), side.cap) {
		side.cap, side.mixed = min(side.cap, o.Extra.Posted), true
	}
}

// Remove takes a resting order out.
func (b *Book) Remove(o *live.Order) {
	side := b.side(SideOf(o))
	side.posted.Remove(o, o.Extra.Posted)
	if o.Extra.PNPPlus {
		side.plus.Remove(o, o.Reach())
	}
}

// Reprice moves a resting PNP+ order to a rank.
func (b *Book) Reprice(o *live.Order, rank ot.Price) {
	side := b.side(SideOf(o))
	side.posted.Remove(o, o.Extra.Posted)
	o.Extra.Posted = rank
	side.posted.Add(o, rank)
}

// Ranked yields a side's orders by rank.
func (b *Book) Ranked(s ot.Side) iter.Seq[*live.Order] {
	return b.side(s).posted.DownTo(-live.Unlimited)
}

// Posted returns a side's orders, to read.
func (b *Book) Posted(s ot.Side) *live.Ranking { return &b.side(s).posted }

// Best returns a side's best price with the size of its first order, and whether that is a Customer's.
func (b *Book) Best(s ot.Side) (_ ot.Level, customer bool) {
	first := b.side(s).posted.First()
	if first == nil {
		return ot.Level{}, false
	}
	return ot.Level{Price: PriceOf(first), Size: first.Open()}, first.Capacity == ot.Customer
}

// stale reports whether any PNP+ order may be posted at other than its place
// under a cap, and the lowest limit that such an order could have.
func (s *bookSide) stale(now ot.Price) (from ot.Price, stale bool) {
	from = min(s.cap, now)
	return from, (s.mixed || s.cap != now) && s.plus.Reaches(from)
}

// AppendStale appends, by time, a side's PNP+ orders whose posted price is out
// of date. The caller must reprice or remove each.
func (b *Book) AppendStale(dst []*live.Order, s ot.Side, m *Market) []*live.Order {
	side, start := b.side(s), len(dst)
	if from, stale := side.stale(m.Cap(s)); stale {
		for o := range side.plus.DownTo(from) {
			if o.Extra.Posted != m.Posting(o) {
				dst = append(dst, o)
			}
		}
	}
	side.cap, side.mixed = m.Cap(s), false
	slices.SortFunc(dst[start:], func(a, b *live.Order) int { return cmp.Compare(a.Extra.Stamp, b.Extra.Stamp) })
	return dst
}

// NextToLeg returns the resting order that should leg in next, or nil. PNP+
// orders post behind the derived price, so one that reaches it is the first.
func (b *Book) NextToLeg(m *Market) *live.Order {
	for _, s := range [...]ot.Side{ot.Buy, ot.Sell} {
		posted, contra := &b.side(s).posted, m.Derived(s.Opposite())
		if contra.Size > 0 && posted.Reaches(s.Rank(contra.Price)) {
			if o := posted.First(); m.Legging(o).Size > 0 {
				return o
			}
		}
	}
	return nil
}

// MayHaveWork is a quick test that holds whenever the book has something to do.
func (b *Book) MayHaveWork(m *Market) bool {
	_, buys := b.side(ot.Buy).stale(m.Cap(ot.Buy))
	_, sells := b.side(ot.Sell).stale(m.Cap(ot.Sell))
	return buys || sells || m.Open() && (b.crossed() || b.NextToLeg(m) != nil)
}
