package spread

import (
	"math"

	"github.com/curbmatch/curb/match/internal/legprice"
	"github.com/curbmatch/curb/match/internal/live"
	ot "github.com/curbmatch/curb/ordertypes"
)

// A Top is all that a spread needs to know of one leg's series. The zero Top
// is a series that is not open.
type Top struct {
	Bid, Ask TopSide
	Open     bool
}

// A TopSide is one side of a Top.
type TopSide struct {
	ot.Level
	Customer bool // a Customer is displayed at this price
	Inferior bool // another exchange has a better one
}

// Side returns the bid or the offer.
func (t *Top) Side(s ot.Side) *TopSide {
	if s == ot.Buy {
		return &t.Bid
	}
	return &t.Ask
}

// A Derived is the bid or the offer that the legs' BBOs make for a package.
type Derived struct {
	// Level's size is in whole packages, and may be zero.
	ot.Level
	// MPV is the smallest increment of the leg prices that make it up.
	MPV    ot.Price
	Exists bool

	customers bool // in every leg
	inferior  bool // in any leg
}

// A Market is a spread's legs at one moment. Reset it, then Add each leg.
type Market struct {
	open       bool
	derived    [2]Derived
	increments ot.Increments
	legs       []legprice.Leg
	prices     []ot.Price
	solver     legprice.Solver
	// The last net price that was solved for, since orders crowd at the same few.
	solved, solvable bool
	solvedFor        ot.Price

	// Room for Book.Crossing.
	sells []crossedSell
}

// Reset starts on a spread in a class with these increments.
func (m *Market) Reset(increments ot.Increments) {
	blank := Derived{Level: ot.Level{Size: math.MaxInt64}, MPV: ot.MaxPrice, Exists: true, customers: true}
	m.open, m.derived, m.increments, m.legs = true, [2]Derived{blank, blank}, increments, m.legs[:0]
	m.solved = false
}

// Add takes in the next leg.
func (m *Market) Add(leg ot.Leg, top *Top) {
	m.open = m.open && top.Open
	m.legs = append(m.legs, legprice.Leg{Ratio: leg.Ratio, Bid: top.Bid.Price, Ask: top.Ask.Price})
	for _, side := range [...]ot.Side{ot.Buy, ot.Sell} {
		d, used := &m.derived[side&1], top.Side(LegSide(leg, side))
		if !d.Exists || used.Size == 0 {
			*d = Derived{}
			continue
		}
		d.Price += ot.Price(leg.Ratio) * used.Price
		d.Size = min(d.Size, used.Size/Contracts(leg, 1))
		d.MPV = min(d.MPV, m.increments.At(used.Price))
		d.customers = d.customers && used.Customer
		d.inferior = d.inferior || used.Inferior
	}
}

// Open reports whether every leg is open.
func (m *Market) Open() bool { return m.open }

// Derived returns the derived bid for Buy, and the derived offer for Sell.
func (m *Market) Derived(side ot.Side) *Derived { return &m.derived[side&1] }

// DerivedPrices returns the derived BBO, with a size of one on each side that has a price.
func (m *Market) DerivedPrices() ot.BBO {
	level := func(d *Derived) ot.Level {
		if !d.Exists {
			return ot.Level{}
		}
		return ot.Level{Price: d.Price, Size: 1}
	}
	return ot.BBO{Bid: level(m.Derived(ot.Buy)), Ask: level(m.Derived(ot.Sell))}
}

// Cap returns the highest rank at which a PNP+ order on a side may post: one
// MPV back from the other side's derived price.
func (m *Market) Cap(side ot.Side) ot.Price {
	contra := m.Derived(side.Opposite())
	if !contra.Exists {
		return live.Unlimited
	}
	return side.Rank(contra.Price) - contra.MPV
}

// Posting returns the rank at which an order would post now. That of a market
// order with nothing to hold it back is [live.Unlimited].
func (m *Market) Posting(o *live.Order) ot.Price {
	if o.Extra.PNPPlus {
		return min(o.Reach(), m.Cap(SideOf(o)))
	}
	return o.Reach()
}

// Legging returns the derived price and size that an order could leg against.
// The size is zero if the legs are not available to it.
func (m *Market) Legging(o *live.Order) ot.Level {
	side := SideOf(o)
	contra := m.Derived(side.Opposite())
	if o.Extra.PNPPlus || !contra.Exists || contra.inferior || side.Rank(contra.Price) > o.Reach() {
		return ot.Level{}
	}
	return contra.Level
}

// CanTrade reports whether a later order may trade with an earlier, resting
// one at that one's posted price. If so, Prices returns the legs'.
func (m *Market) CanTrade(earlier, later *live.Order) bool {
	price, side := PriceOf(earlier), SideOf(later)
	if legs := m.Legging(later); legs.Size > 0 && side.Rank(legs.Price) <= side.Rank(price) {
		return false // the legs go first
	}
	return m.Allows(price, earlier.Extra.PNPPlus)
}

// Allows reports whether two complex orders may trade at a net price, which is that
// of a PNP+ order or not. Whatever it allows a PNP+ order, it allows any other.
func (m *Market) Allows(price ot.Price, pnpPlus bool) bool {
	for _, s := range [...]ot.Side{ot.Buy, ot.Sell} {
		d := m.Derived(s)
		var inside ot.Price
		switch {
		case !d.Exists:
			continue
		case pnpPlus:
			inside = d.MPV
		case d.customers:
			inside = ot.Cent
		}
		if s.Rank(price)-s.Rank(d.Price) < inside {
			return false
		}
	}
	if !m.solved || m.solvedFor != price {
		m.prices, m.solvable = m.solver.Solve(m.prices[:0], m.legs, price)
		m.solved, m.solvedFor = true, price
	}
	return m.solvable
}

// Prices returns the leg prices that CanTrade or Allows last found.
func (m *Market) Prices() []ot.Price { return m.prices }

// SideOf returns the side of its spread that an order is on.
func SideOf(o *live.Order) ot.Side {
	if o.Extra.Mirror {
		return o.Side.Opposite()
	}
	return o.Side
}

// PriceOf returns a resting order's posted price.
func PriceOf(o *live.Order) ot.Price { return SideOf(o).Rank(o.Extra.Posted) }

// InTermsOf converts a price of an order's spread into the order's own terms.
func InTermsOf(o *live.Order, price ot.Price) ot.Price {
	if o.Extra.Mirror {
		return -price
	}
	return price
}
