// Package working keeps the Working Order Process of 964NY: Reserve,
// all-or-none, Stock Contingency and Tracking orders. Stops have their own
// package, as they have no standing.
package working

import (
	"iter"

	"github.com/curbmatch/curb/match/internal/live"
	ot "github.com/curbmatch/curb/ordertypes"
)

// Orders is one series' Working Orders that can trade now, ranked by their
// reach. The zero value is empty.
type Orders struct {
	hidden, tracking [2]live.Ranking
}

// Hidden returns a side's Reserve, all-or-none and Stock Contingency orders.
func (w *Orders) Hidden(s ot.Side) *live.Ranking { return &w.hidden[s&1] }

// Tracking returns a side's Tracking orders.
func (w *Orders) Tracking(s ot.Side) *live.Ranking { return &w.tracking[s&1] }

func (w *Orders) rankingOf(o *live.Order) *live.Ranking {
	if o.Instructions.HasAny(ot.Tracking) {
		return w.Tracking(o.Side)
	}
	return w.Hidden(o.Side)
}

// Add ranks an order.
func (w *Orders) Add(o *live.Order) { w.rankingOf(o).Add(o, o.Reach()) }

// Remove takes one out, before its price or stamp changes.
func (w *Orders) Remove(o *live.Order) { w.rankingOf(o).Remove(o, o.Reach()) }

// UndisplayedAt reports whether an order in Hidden has size at this limit that
// the book does not show.
func (w *Orders) UndisplayedAt(s ot.Side, limit ot.Price) bool {
	for o := range w.Hidden(s).Between(s.Rank(limit), s.Rank(limit)) {
		if o.Here() > o.Size() {
			return true
		}
	}
	return false
}

// Marketable yields a side's all-or-none and Stock Contingency orders whose
// limits reach the other side's best displayed price or best hidden limit.
// Only those can be worth trying again.
func (w *Orders) Marketable(s ot.Side, contra ot.Level) iter.Seq[*live.Order] {
	return func(yield func(*live.Order) bool) {
		for o := range w.Hidden(s).DownTo(w.nearest(s, contra)) {
			if o.Hidden() && !yield(o) {
				return
			}
		}
	}
}

// Reaches is a quick test that holds whenever Marketable would yield anything.
func (w *Orders) Reaches(s ot.Side, contra ot.Level) bool {
	return w.Hidden(s).Len() > 0 && w.Hidden(s).Reaches(w.nearest(s, contra))
}

// nearest returns the least reach that meets anything on the other side.
func (w *Orders) nearest(s ot.Side, contra ot.Level) ot.Price {
	nearest := live.Unlimited
	if contra.Size > 0 {
		nearest = s.Rank(contra.Price)
	}
	if others := w.Hidden(s.Opposite()); others.Len() > 0 {
		nearest = min(nearest, -others.Best())
	}
	return nearest
}
