package invariant

import (
	"slices"

	"github.com/curbmatch/curb/match/matchtest/internal/rule"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// checkAuctionFill is for each fill of any order, at a price in its own terms.
func (k *Checker) checkAuctionFill(in *interest, price ot.Price) {
	a := in.auction
	if a == nil {
		return
	}
	if k.broken(rule.AuctionLife, a.ended) {
		k.fail(rule.AuctionLife, "%v traded before its auction ended", in)
	}
	if in == a.order && k.broken(rule.Guarantee, in.Side.Reaches(a.guaranteed, price)) {
		k.fail(rule.Guarantee, "%v was guaranteed %v, and traded at %v", in, a.guaranteed, price)
	}
	if in == a.contra {
		k.checkNoCustomerWaits(a, price)
	}
}

// checkNoCustomerWaits is for a price at which the contra order trades. A spread passes over
// prices at which its orders may not trade, so there only this price proves anything.
func (k *Checker) checkNoCustomerWaits(a *timedAuction, price ot.Price) {
	for _, in := range slices.Concat(a.responses, k.booked(a.order, a.contra.Side)) {
		offer := a.order.priceOf(in)
		ahead := offer == price && !in.pnpPlus || in.series != nil && a.Side.Reaches(price, offer)
		if in.Capacity == ot.Customer && ahead && k.broken(rule.ContraYields, in.open == 0) {
			k.fail(rule.ContraYields, "%v traded at %v ahead of a Customer, %v", a.contra, price, in)
		}
	}
}

func (k *Checker) checkPairedCancel(in *interest) {
	if a := in.auction; in.isPaired() && k.broken(rule.Guarantee, a.ended && (in == a.contra || in.has(ot.AllOrNone))) {
		k.fail(rule.Guarantee, "%v is one of a CUBE's orders, and was cancelled", in)
	}
}

// checkRange holds the announced price to the top of the range, so that it shows nothing of
// the contra order, and the contra order's limit to what was asked and the bottom.
func (k *Checker) checkRange(a *timedAuction, c ot.CUBE) {
	in, side := a.order, a.Side
	if in.series != nil && !in.series.awayIsSure() {
		return
	}
	// Both are ranks, so that higher is worse for the agency order.
	top, bottom := side.Rank(in.Price), -ot.MaxPrice
	for _, offer := range k.booked(in, side.Opposite()) {
		top = min(top, side.Rank(in.priceOf(offer)))
	}
	for _, bid := range k.booked(in, side) {
		if bottom = max(bottom, side.Rank(in.priceOf(bid))); bid.Capacity == ot.Customer {
			bottom = max(bottom, side.Rank(in.priceOf(bid))+ot.Cent)
		}
	}
	bid, offer := outsideBounds(a)
	top, bottom = min(top, offer), max(bottom, bid)
	if c.Guarantee != ot.GuaranteeMatch {
		bottom = max(bottom, side.Rank(c.ContraPrice/ot.Price(in.factor)))
	}
	if k.broken(rule.CUBERange, bottom <= top && side.Rank(a.guaranteed) == top && side.Rank(a.contra.Price) == bottom) {
		k.fail(rule.CUBERange, "%v may trade from %v to %v, but the contra order's limit is %v and %v was announced",
			in, side.Rank(bottom), side.Rank(top), a.contra.Price, a.guaranteed)
	}
}

// outsideBounds returns, as ranks, the range that other exchanges or the legs leave a CUBE.
func outsideBounds(a *timedAuction) (bottom, top ot.Price) {
	bottom, top = -ot.MaxPrice, ot.MaxPrice
	side, s := a.Side, a.order.series
	if s == nil {
		if bid := derive(a.contra); bid.exists {
			bottom = side.Rank(bid.price) + ot.Cent
		}
		if offer := derive(a.order); offer.exists {
			top = side.Rank(offer.price) - ot.Cent
		}
		return bottom, top
	}
	if bid := s.bestAway(side); bid != 0 {
		bottom = side.Rank(bid)
	} else if side == ot.Buy {
		bottom = ot.Cent
	}
	if offer := s.bestAway(side.Opposite()); offer != 0 {
		top = side.Rank(offer)
	}
	return bottom, top
}

// checkCross is for each trade of an electronic cross's orders.
func (k *Checker) checkCross(s *series, t *msg.Trade) {
	if pair := k.command.Pair(); k.broken(rule.ElectronicCross, t.Size == pair.Size && t.Price == pair.Price) {
		k.fail(rule.ElectronicCross, "a cross of %d at %v traded %d at %v", pair.Size, pair.Price, t.Size, t.Price)
	}
	for _, side := range [...]ot.Side{ot.Buy, ot.Sell} {
		through := func(best ot.Price) bool { return best != 0 && !side.Reaches(t.Price, best) }
		customer := slices.ContainsFunc(s.level(side, t.Price), func(in *interest) bool { return in.Capacity == ot.Customer })
		if k.broken(rule.ElectronicCross, !customer && !through(s.best(side).Price) && !through(s.bestAway(side))) {
			k.fail(rule.ElectronicCross, "a cross at %v passed over a Customer, or a better price, to %v", t.Price, side)
		}
	}
}
