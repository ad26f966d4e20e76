// Package auctions keeps the price-improvement auctions that are running (971.1NY,
// 971.2NY, 980NY(e)). In a spread, sides and prices are those of its canonical legs.
package auctions

import (
	"container/list"
	"iter"

	"github.com/curbmatch/curb/auction/improvement"
	"github.com/curbmatch/curb/match/internal/live"
	"github.com/curbmatch/curb/match/internal/timer"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// An Auction is a CUBE or a Complex Order Auction.
type Auction struct {
	// Timer's ID is the stamp of the auctioned order, so it tells which started first.
	timer.Timer
	Announced msg.Auction
	Order     *live.Order
	Side      ot.Side
	// Responses are ranked by their Extra.Posted.
	Responses live.Ranking

	// The rest is for a CUBE. The contra order's limit is its stop price or match limit.
	Contra    *live.Order
	Range     improvement.Range // at the start
	AutoMatch bool
	Surrender int

	turn *list.Element // nil unless it is running
}

// Running reports whether the auction is in a Set.
func (a *Auction) Running() bool { return a.turn != nil }

// ContraLimit returns the stop price or the match limit.
func (a *Auction) ContraLimit() ot.Price { return a.Side.Opposite().Rank(a.Contra.Reach()) }

// Guaranteed returns the worst price that a CUBE's agency order can get.
func (a *Auction) Guaranteed() ot.Price {
	if a.AutoMatch {
		return a.Range.Worst
	}
	return a.ContraLimit()
}

// risk ranks first the CUBE that a rising bid, or a falling offer, ends first.
func (a *Auction) risk() ot.Price { return -a.Side.Rank(a.Guaranteed()) }

// A Set is the auctions in one series or spread. Its queries take a nil Set for an empty one.
type Set struct {
	byStart [2]list.List    // by a side's lowest bit
	cubes   [2]live.Ranking // their agency orders, by risk
	coa     *Auction
}

// Add takes in an auction that started after all the others.
func (s *Set) Add(a *Auction) {
	a.turn = s.byStart[a.Side&1].PushBack(a)
	if a.Contra == nil {
		s.coa = a
	} else {
		a.Order.Extra.Posted = a.risk()
		s.cubes[a.Side&1].Add(a.Order, a.risk())
	}
}

// Remove takes one out, and reports whether any is left.
func (s *Set) Remove(a *Auction) (anyLeft bool) {
	s.byStart[a.Side&1].Remove(a.turn)
	if a.turn = nil; a.Contra == nil {
		s.coa = nil
	} else {
		s.cubes[a.Side&1].Remove(a.Order, a.risk())
	}
	return s.byStart[0].Len()+s.byStart[1].Len() > 0
}

// All yields the auctions, in no order that may show.
func (s *Set) All() iter.Seq[*Auction] {
	return func(yield func(*Auction) bool) {
		if s == nil {
			return
		}
		for i := range s.byStart {
			for turn := s.byStart[i].Front(); turn != nil; turn = turn.Next() {
				if !yield(turn.Value.(*Auction)) {
					return
				}
			}
		}
	}
}

// Orders yields the orders of all the auctions, responses included.
func (s *Set) Orders() iter.Seq[*live.Order] {
	return func(yield func(*live.Order) bool) {
		for a := range s.All() {
			if !yield(a.Order) || a.Contra != nil && !yield(a.Contra) {
				return
			}
			for o := range a.Responses.DownTo(-live.Unlimited) {
				if !yield(o) {
					return
				}
			}
		}
	}
}

// HasCOA reports whether a Complex Order Auction is running.
func (s *Set) HasCOA() bool { return s != nil && s.coa != nil }

// Earliest returns the auction on a side that started first, or nil.
func (s *Set) Earliest(side ot.Side) *Auction {
	if s == nil || s.byStart[side&1].Len() == 0 {
		return nil
	}
	return s.byStart[side&1].Front().Value.(*Auction)
}

// GuaranteedPrices yields each guaranteed price of a side's CUBEs once, the best for
// the agency order first, with the agency orders that have it.
func (s *Set) GuaranteedPrices(side ot.Side) iter.Seq2[ot.Price, iter.Seq[*live.Order]] {
	return func(yield func(ot.Price, iter.Seq[*live.Order]) bool) {
		if s == nil {
			return
		}
		cubes := &s.cubes[side&1]
		for first := cubes.First(); first != nil; first = cubes.FirstBelow(first.Extra.Posted) {
			if risk := first.Extra.Posted; !yield(side.Rank(-risk), cubes.Between(risk, risk)) {
				return
			}
		}
	}
}
