package timed

import (
	"cmp"
	"slices"

	"github.com/curbmatch/curb/auction/improvement"
	"github.com/curbmatch/curb/match/internal/auctions"
	"github.com/curbmatch/curb/match/internal/live"
	"github.com/curbmatch/curb/match/internal/market"
	"github.com/curbmatch/curb/match/internal/spread"
	ot "github.com/curbmatch/curb/ordertypes"
)

// This file finds what an auctioned order can trade with. It reads no more of the book
// than the order could need, so that a deep book does not slow every auction.

// A rival is a response, or displayed interest that counts as one.
type rival struct {
	market.Interest
	improvement.Response
	stamp uint64
}

// A window is the prices at which an auctioned order may trade.
type window struct {
	market.Instrument
	legs *spread.Market // nil in a series
	side ot.Side
	size ot.Size
	// best and worst are ranks on the order's side, so that lower is better for it.
	best, worst ot.Price
}

func (t *Auctions) window(in market.Instrument, side ot.Side, size ot.Size, best, worst ot.Price) window {
	w := window{Instrument: in, side: side, size: size, best: best, worst: worst}
	if in.IsSpread() {
		w.legs = t.k.LegsMarket(in.Legs)
	}
	return w
}

// A walk goes through the levels of one book, best first, until it has passed enough.
type walk struct {
	*window
	wanted ot.Size
	price  ot.Price // at which the present level would trade
}

// enter moves to a level, given by its rank on its own side, and reports whether it counts.
func (w *walk) enter(rank ot.Price) bool {
	last := w.price
	w.price = w.side.Rank(max(-rank, w.best))
	return -rank <= w.worst && (w.wanted > 0 || w.price == last)
}

// gather sets t.rivals, in time order. It takes whole prices from the responses and from
// the book, until each has given the size that is wanted.
func (t *Auctions) gather(a *auctions.Auction, w *window, wanted ot.Size) {
	t.rivals = t.rivals[:0]
	t.gatherRanked(&a.Responses, &walk{window: w, wanted: wanted})
	if w.IsSpread() {
		t.gatherRanked(t.k.SpreadOf(a.Order).Posted(w.side.Opposite()), &walk{window: w, wanted: wanted})
	} else {
		t.gatherDisplayed(&walk{window: w, wanted: wanted})
	}
	slices.SortFunc(t.rivals, func(x, y rival) int { return cmp.Compare(x.stamp, y.stamp) })
}

func (t *Auctions) gatherRanked(orders *live.Ranking, w *walk) {
	for first := orders.First(); first != nil && w.enter(first.Extra.Posted); first = orders.FirstBelow(first.Extra.Posted) {
		if w.legs != nil && !w.legs.Allows(w.price, false) {
			continue
		}
		var customers ot.Size
		for o := range orders.Between(first.Extra.Posted, first.Extra.Posted) {
			if o.Extra.PNPPlus && !w.legs.Allows(w.price, true) {
				continue
			}
			if t.add(w, market.OrderInterest(o), o.Open(), o.Extra.Stamp); o.Capacity == ot.Customer {
				customers += o.Open()
			}
			if customers >= w.size { // they come first, so the rest get nothing
				break
			}
		}
	}
}

func (t *Auctions) gatherDisplayed(w *walk) {
	s := w.Series
	for level := range s.Levels(w.side.Opposite()) {
		if !w.enter(level.Side.Rank(level.Price)) {
			return
		}
		var customers ot.Size
		for entry := level.FirstCustomer(); entry != nil && customers < w.size; entry = entry.Next() {
			t.add(w, market.OrderInterest(t.k.Orders.Of(entry)), entry.Size(), entry.Stamp())
			customers += entry.Size()
		}
		if customers >= w.size {
			continue
		}
		for in := range t.k.Queue(s, &level) {
			if !isCustomer(in) {
				t.add(w, in, s.Displayed(in), s.Time(in))
			}
		}
	}
}

func (t *Auctions) add(w *walk, in market.Interest, size ot.Size, stamp uint64) {
	w.wanted -= size
	t.rivals = append(t.rivals, rival{in, improvement.Response{Price: w.price, Size: size, Customer: isCustomer(in)}, stamp})
}

func isCustomer(in market.Interest) bool { return in.Order != nil && in.Order.Capacity == ot.Customer }

// responses returns the rivals' terms, which are good until its next call.
func (t *Auctions) responses() []improvement.Response {
	t.terms = t.terms[:0]
	for i := range t.rivals {
		t.terms = append(t.terms, t.rivals[i].Response)
	}
	return t.terms
}
