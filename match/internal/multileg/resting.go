package multileg

import (
	"github.com/curbmatch/curb/match/internal/live"
	"github.com/curbmatch/curb/match/internal/spread"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// This file is what resting complex orders do when their legs move.

// ReviewLegs schedules the books whose legs have moved, if they may have work.
func (t *Trading) ReviewLegs() {
	moved := t.k.Agenda.MovedLegs
	for i, s := range moved {
		for _, b := range s.Features.Spreads {
			t.review(b)
		}
		moved[i] = nil
	}
	t.k.Agenda.MovedLegs = moved[:0]
}

func (t *Trading) review(b *spread.Book) {
	if b.MayHaveWork(t.k.LegsMarket(b.Legs)) {
		t.k.Spreads.Schedule(b)
		t.k.Unsettled = true
	}
}

// Step does the first thing that the first scheduled book has to do: reprice, trade
// two of its orders with each other, or leg one in. It reports whether a book was scheduled.
func (t *Trading) Step() bool {
	b := t.k.Spreads.TakeDue()
	if b == nil {
		return false
	}
	m := t.k.LegsMarket(b.Legs)
	acted := t.reprice(b, m) || m.Open() && t.k.HasNetPrice(b.Legs) && (t.uncross(b, m) || t.legIn(b, m))
	if acted && b.Orders > 0 {
		t.review(b)
	}
	return true
}

// reprice keeps PNP+ orders one MPV back from the legs, both ways.
func (t *Trading) reprice(b *spread.Book, m *spread.Market) bool {
	t.stale = b.AppendStale(b.AppendStale(t.stale[:0], ot.Buy, m), ot.Sell, m)
	for _, o := range t.stale {
		if rank := m.Posting(o); rank == live.Unlimited {
			t.k.Cancel(o, msg.ReasonNoLiquidity)
		} else {
			b.Reprice(o, rank)
			t.reportPosted(msg.Repriced, o)
		}
	}
	return len(t.stale) > 0
}

func (t *Trading) uncross(b *spread.Book, m *spread.Market) bool {
	earlier, later := b.Crossing(m)
	if earlier == nil {
		return false
	}
	t.k.Begin()
	t.tradePackage(earlier, later, m.Prices())
	t.k.Retire(nil, later)
	return true
}

func (t *Trading) legIn(b *spread.Book, m *spread.Market) bool {
	o := b.NextToLeg(m)
	if o == nil {
		return false
	}
	t.k.Begin()
	t.LegRound(o, m.Legging(o))
	t.k.Retire(nil, o)
	return true
}
