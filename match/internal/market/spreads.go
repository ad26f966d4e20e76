package market

import (
	"slices"

	"github.com/curbmatch/curb/internal/behaviour"
	"github.com/curbmatch/curb/match/internal/live"
	"github.com/curbmatch/curb/match/internal/spread"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// This file ties complex books to the series that are their legs.

// SpreadOf returns a complex order's book.
func (m *Market) SpreadOf(o *live.Order) *spread.Book { return m.Spreads.At(o.Extra.Spread) }

// FirstLeg returns the series of a spread's first leg.
func (m *Market) FirstLeg(b *spread.Book) *Series { return m.Series.At(b.Legs[0].Series) }

// AddComplex records a complex order in some legs. It is Out.
func (m *Market) AddComplex(t *ot.Order, form spread.Form, pnpPlus bool) *live.Order {
	b := m.Spreads.Find(form.Legs)
	if b == nil {
		b = m.Spreads.Add(form.Legs)
		for _, leg := range b.Legs {
			s := m.Series.At(leg.Series)
			f := s.needFeatures()
			if len(f.Spreads) == 0 {
				f.SeenBySpreads = s.AsLeg()
			}
			b.Positions, f.Spreads = append(b.Positions, int32(len(f.Spreads))), append(f.Spreads, b)
		}
	}
	b.Orders++
	o := m.Orders.Add(t)
	o.Kind = msg.ComplexParty
	x := m.Orders.Extend(o)
	x.Spread, x.Mirror, x.Factor, x.PNPPlus = b.Handle, form.Mirror, uint8(form.Factor), pnpPlus
	m.countWaiting(o, +1)
	return o
}

// leaveSpread counts an order out of its book, which goes with its last.
func (m *Market) leaveSpread(b *spread.Book) {
	if b.Orders--; b.Orders > 0 {
		return
	}
	for i, leg := range b.Legs {
		f := m.Series.At(leg.Series).Features
		position, last := b.Positions[i], len(f.Spreads)-1
		moved := f.Spreads[last]
		f.Spreads[position], f.Spreads = moved, f.Spreads[:last]
		moved.Positions[slices.IndexFunc(moved.Legs, func(l ot.Leg) bool { return l.Series == leg.Series })] = position
	}
	m.Spreads.Remove(b)
}

// AsLeg returns all that a spread needs to know of the series.
func (s *Series) AsLeg() spread.Top {
	if !s.Open {
		return spread.Top{}
	}
	return spread.Top{Bid: s.sideAsLeg(ot.Buy), Ask: s.sideAsLeg(ot.Sell), Open: true}
}

func (s *Series) sideAsLeg(side ot.Side) spread.TopSide {
	best := s.Best(side)
	if best.Size == 0 {
		return spread.TopSide{}
	}
	return spread.TopSide{Level: best.Level, Customer: best.FirstCustomer() != nil, Inferior: s.Away.BestRank(side) > side.Rank(best.Price)}
}

// LegsOpen reports whether every one of some legs is open.
func (m *Market) LegsOpen(legs []ot.Leg) bool {
	return !slices.ContainsFunc(legs, func(l ot.Leg) bool { return !m.Series.At(l.Series).Open })
}

// HasNetPrice reports whether the prices of some legs can be added up, which they
// cannot if their multipliers differ.
func (m *Market) HasNetPrice(legs []ot.Leg) bool {
	multiplier := m.Series.At(legs[0].Series).Multiplier
	return !m.Behaviour.Has(behaviour.MixedMultipliers) ||
		!slices.ContainsFunc(legs[1:], func(l ot.Leg) bool { return m.Series.At(l.Series).Multiplier != multiplier })
}

// LegsMarket reads the markets of some canonical legs. It is good until the next call.
func (m *Market) LegsMarket(legs []ot.Leg) *spread.Market { return m.LegsMarketWith(legs, 0, nil) }

// LegsMarketWith is LegsMarket as it would be if one series had another top.
func (m *Market) LegsMarketWith(legs []ot.Leg, series ot.SeriesID, then *spread.Top) *spread.Market {
	m.legsMarket.Reset(m.Series.At(legs[0].Series).Class.Increments)
	for _, leg := range legs {
		top := m.Series.At(leg.Series).AsLeg()
		if leg.Series == series {
			top = *then
		}
		m.legsMarket.Add(leg, &top)
	}
	return &m.legsMarket
}
