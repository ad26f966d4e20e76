package improvement

import (
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// A Market is the best prices of a series or a spread. A side with no size is absent.
type Market struct {
	// Book is our own bid and offer: for a spread, those of its complex orders.
	Book ot.BBO
	// Away is the other exchanges' best, for a series.
	Away ot.BBO
	// Derived is what the legs make, for a spread.
	Derived ot.BBO
	// CustomerBid and CustomerAsk say that a Customer is displayed at that side of Book.
	CustomerBid, CustomerAsk bool
	// Spread says that prices are net prices, which may be zero or negative.
	Spread bool
}

func (m *Market) customer(side ot.Side) bool {
	return side == ot.Buy && m.CustomerBid || side == ot.Sell && m.CustomerAsk
}

// A Range is the prices at which a CUBE may trade, both ends included. For a buy, Best is
// the bottom and Worst the top.
type Range struct {
	Best, Worst ot.Price
}

// Range returns the range of an agency order with this limit. It may be empty. The side
// must be Buy or Sell.
func (m Market) Range(side ot.Side, limit ot.Price) Range {
	// As ranks on the order's side, lower is better for it whether it buys or sells.
	best, worst := -ot.MaxPrice, side.Rank(limit)
	if side == ot.Buy && !m.Spread {
		best = ot.Cent
	}
	narrow := func(market ot.BBO, aheadOfOwn, shortOfContra ot.Price) {
		if own := market.Side(side); own.Size > 0 {
			best = max(best, side.Rank(own.Price)+aheadOfOwn)
		}
		if contra := market.Side(side.Opposite()); contra.Size > 0 {
			worst = min(worst, side.Rank(contra.Price)-shortOfContra)
		}
	}
	if m.customer(side) {
		narrow(m.Book, ot.Cent, 0)
	} else {
		narrow(m.Book, 0, 0)
	}
	narrow(m.Away, 0, 0)
	narrow(m.Derived, ot.Cent, ot.Cent)
	return Range{Best: side.Rank(best), Worst: side.Rank(worst)}
}

// Guaranteed returns the worst price that a CUBE's agency order can get in the range. It
// refuses an empty range, and a stop price or a match limit that is worse than the range.
func (r Range) Guaranteed(cube ot.CUBE) (ot.Price, error) {
	switch limit := r.ContraLimit(cube); {
	case !cube.Side.Valid():
		return 0, msg.ReasonBadSide
	case !known(cube.Guarantee):
		return 0, msg.ReasonBadGuarantee
	case !cube.Side.Reaches(r.Worst, limit):
		return 0, msg.ReasonOutOfRange
	case cube.Guarantee == ot.GuaranteeStop:
		return limit, nil
	default:
		return r.Worst, nil
	}
}

// ContraLimit returns the best price for the agency order at which its contra order
// trades: the stop price or the match limit, but no better than the range allows. It is
// for a CUBE that Guaranteed accepts.
func (r Range) ContraLimit(cube ot.CUBE) ot.Price {
	if cube.Guarantee == ot.GuaranteeMatch {
		return r.Best
	}
	return r.noBetterThanBest(cube.Side, cube.ContraPrice)
}

func (r Range) noBetterThanBest(side ot.Side, price ot.Price) ot.Price {
	return side.Rank(max(side.Rank(price), side.Rank(r.Best)))
}

// CheckCross checks the price of an electronic cross in a series: it must be at or within
// the NBBO, and not where a Customer is displayed.
func (m Market) CheckCross(price ot.Price) error {
	switch {
	case price == 0:
		return msg.ReasonZeroPrice
	case price < 0:
		return msg.ReasonNegativePrice
	}
	var refusal error
	for _, side := range [...]ot.Side{ot.Buy, ot.Sell} {
		ours := m.Book.Side(side)
		for _, best := range [...]ot.Level{ours, m.Away.Side(side)} {
			if best.Size > 0 && !side.Reaches(price, best.Price) {
				return msg.ReasonThroughNBBO
			}
		}
		if ours.Size > 0 && ours.Price == price && m.customer(side) {
			refusal = msg.ReasonCustomerFirst
		}
	}
	return refusal
}
