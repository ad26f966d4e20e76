package timed

import (
	"iter"

	"github.com/curbmatch/curb/auction/improvement"
	"github.com/curbmatch/curb/match/internal/auctions"
	"github.com/curbmatch/curb/match/internal/live"
	"github.com/curbmatch/curb/match/internal/market"
	"github.com/curbmatch/curb/match/internal/spread"
	ot "github.com/curbmatch/curb/ordertypes"
)

// This file ends a CUBE before the market moves past its guaranteed price. Only interest
// that comes to rest can narrow a market, so nothing else need be watched.

// BeforeArrival implements [execution.Auctioneer].
func (t *Auctions) BeforeArrival(s *market.Series, o *live.Order) (ended bool) {
	// An auction's trades can change what the order would do, so ask again after them.
	for o.Here() > 0 {
		price, rests := t.k.RestingPrice(s, o)
		if !rests {
			break
		}
		list := t.appendOvertaken(nil, s.Features.Auctions, o.Side, price, o)
		if o.Side.Rank(price) > s.BestRank(o.Side) {
			list = t.appendSqueezed(list, s, o.Side, price)
		}
		if !t.endAll(list) {
			break
		}
		ended = true
	}
	return ended
}

// BeforePosting implements [execution.Auctioneer].
func (t *Auctions) BeforePosting(o *live.Order, rank ot.Price) (ended bool) {
	side := spread.SideOf(o)
	return t.endAll(t.appendOvertaken(nil, t.k.SpreadOf(o).Auctions, side, side.Rank(rank), o))
}

func (t *Auctions) endAll(list []*auctions.Auction) (ended bool) {
	for _, a := range market.ByStart(list) {
		t.End(a)
	}
	return len(list) > 0
}

// appendOvertaken appends the CUBEs whose bottom an order, resting at a price on their own
// side, would lift above their guaranteed price.
func (t *Auctions) appendOvertaken(list []*auctions.Auction, set *auctions.Set, side ot.Side, price ot.Price, o *live.Order) []*auctions.Auction {
	resting, customer := ot.Level{Price: price, Size: 1}, o.Capacity == ot.Customer
	then := improvement.Market{Spread: true, Book: ot.BBO{Bid: resting}, CustomerBid: customer}
	if side == ot.Sell {
		then = improvement.Market{Spread: true, Book: ot.BBO{Ask: resting}, CustomerAsk: customer}
	}
	for guaranteed, orders := range set.GuaranteedPrices(side) {
		if leavesRoom(&then, side, guaranteed) {
			break
		}
		list = t.appendAuctionsOf(list, orders)
	}
	return list
}

// appendSqueezed appends the Complex CUBEs that could not trade at their guaranteed price
// once one of their legs had a new best price on a side.
func (t *Auctions) appendSqueezed(list []*auctions.Auction, s *market.Series, side ot.Side, price ot.Price) []*auctions.Auction {
	top := spread.Top{Open: true}
	top.Side(side).Level = ot.Level{Price: price, Size: 1}
	top.Side(side.Opposite()).Level = s.Below(side.Opposite(), price).Level
	for _, b := range s.Features.Spreads {
		if b.Auctions == nil {
			continue
		}
		legs := t.k.LegsMarketWith(b.Legs, s.ID, &top)
		then := improvement.Market{Spread: true, Derived: legs.DerivedPrices()}
		for _, auctioned := range market.BothSides() {
			for guaranteed, orders := range b.Auctions.GuaranteedPrices(auctioned) {
				if !leavesRoom(&then, auctioned, guaranteed) || !legs.Allows(guaranteed, false) {
					list = t.appendAuctionsOf(list, orders)
				}
			}
		}
	}
	return list
}

// leavesRoom reports whether a price would be within the range that a market gives.
func leavesRoom(m *improvement.Market, side ot.Side, price ot.Price) bool {
	r := m.Range(side, price)
	return r.Worst == price && side.Reaches(price, r.Best)
}

func (t *Auctions) appendAuctionsOf(list []*auctions.Auction, orders iter.Seq[*live.Order]) []*auctions.Auction {
	for o := range orders {
		list = append(list, t.k.Auction(o.Extra.Stamp))
	}
	return list
}
