package spread

import (
	"iter"
	"math"

	"github.com/curbmatch/curb/match/internal/live"
	ot "github.com/curbmatch/curb/ordertypes"
)

// This file finds two complex orders that can trade with each other. Orders may rest
// crossed, at prices that no leg prices add up to, and any number of those must not
// make the search try every pair.

// atGoodPrices yields a side's orders down to a rank, passing over each price at which
// nothing can trade in one step.
func (b *Book) atGoodPrices(s ot.Side, low ot.Price, m *Market) iter.Seq[*live.Order] {
	return func(yield func(*live.Order) bool) {
		posted := &b.side(s).posted
		for first := posted.First(); first != nil && first.Extra.Posted >= low; first = posted.FirstBelow(first.Extra.Posted) {
			if !m.Allows(PriceOf(first), false) {
				continue
			}
			for o := range posted.Between(first.Extra.Posted, first.Extra.Posted) {
				if !yield(o) {
					return
				}
			}
		}
	}
}

// Contra returns the first resting order that an arriving one can trade with,
// or nil.
func (b *Book) Contra(o *live.Order, m *Market) *live.Order {
	reach := m.Posting(o)
	if o.Extra.PNPPlus && reach == live.Unlimited {
		return nil // a market PNP+ takes its only limit from the derived offer
	}
	for resting := range b.atGoodPrices(SideOf(o).Opposite(), -reach, m) {
		if m.CanTrade(resting, o) {
			return resting
		}
	}
	return nil
}

func (b *Book) crossed() bool {
	sells := &b.side(ot.Sell).posted
	return sells.Len() > 0 && b.side(ot.Buy).posted.Reaches(-sells.Best())
}

// crossedAtGoodPrice reports whether a side has an order that is crossed, and whose
// price something can trade at.
func (b *Book) crossedAtGoodPrice(s ot.Side, m *Market) bool {
	for range b.atGoodPrices(s, -b.side(s.Opposite()).posted.Best(), m) {
		return true
	}
	return false
}

// A crossedSell is a sell that some buy reaches. With it are two stamps of all the
// sells up to and including it, in rank.
type crossedSell struct {
	order        *live.Order
	earliestGood uint64 // of those at whose price a trade is allowed
	latest       uint64
}

// Crossing returns the first two resting orders that can trade, by the buy's rank and
// then the sell's, or nils.
func (b *Book) Crossing(m *Market) (earlier, later *live.Order) {
	if !b.crossed() || !b.crossedAtGoodPrice(ot.Buy, m) && !b.crossedAtGoodPrice(ot.Sell, m) {
		return nil, nil
	}
	buys, sells := &b.side(ot.Buy).posted, &b.side(ot.Sell).posted
	if earlier, later = inTimeOrder(buys.First(), sells.First()); m.CanTrade(earlier, later) {
		return earlier, later
	}
	reached := b.crossedSells(m)
	for buy := range buys.DownTo(-sells.Best()) {
		for -reached[len(reached)-1].order.Extra.Posted > buy.Extra.Posted {
			reached = reached[:len(reached)-1]
		}
		// A trade is at the earlier order's price: a good sell's before it, or its own.
		all, stamp := reached[len(reached)-1], buy.Extra.Stamp
		if all.earliestGood > stamp && (all.latest < stamp || !m.Allows(PriceOf(buy), buy.Extra.PNPPlus)) {
			continue
		}
		for _, sell := range reached {
			if earlier, later = inTimeOrder(buy, sell.order); m.CanTrade(earlier, later) {
				return earlier, later
			}
		}
	}
	return nil, nil
}

func (b *Book) crossedSells(m *Market) []crossedSell {
	m.sells = m.sells[:0]
	next := crossedSell{earliestGood: math.MaxUint64}
	for sell := range b.side(ot.Sell).posted.DownTo(-b.side(ot.Buy).posted.Best()) {
		next.order, next.latest = sell, max(next.latest, sell.Extra.Stamp)
		if m.Allows(PriceOf(sell), sell.Extra.PNPPlus) {
			next.earliestGood = min(next.earliestGood, sell.Extra.Stamp)
		}
		m.sells = append(m.sells, next)
	}
	return m.sells
}

func inTimeOrder(a, b *live.Order) (earlier, later *live.Order) {
	if b.Extra.Stamp < a.Extra.Stamp {
		return b, a
	}
	return a, b
}
