package reference

import (
	"slices"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// This file is the Complex Order Auction (980NY(e)).

// mayStartCOA reports whether an order that asks for one gets it.
func (e *Engine) mayStartCOA(o *order) bool {
	return o.legs().isOpen() && !slices.ContainsFunc(e.auctionsBeside(o), func(a *timedAuction) bool { return !a.isCUBE() })
}

func (e *Engine) startCOA(o *order, name ot.AuctionID) msg.Reason {
	if reason := e.checkAuctionName(o, name); reason != 0 {
		return reason
	}
	a, kind := &timedAuction{order: o}, msg.LimitCOA
	if o.isMarket() {
		kind = msg.MarketCOA
	}
	e.enterAuction(a, o)
	e.announce(a, kind, name, o.Price, e.config.Improvement.COADuration)
	return 0
}

// abandonCOA follows the cancel of any order, in case it was being auctioned.
func (e *Engine) abandonCOA(o *order) {
	if a := o.auction; a != nil && a.order == o {
		e.announceEnd(a)
		e.cancelResponses(a)
	}
}

func (e *Engine) endCOA(a *timedAuction) {
	e.announceEnd(a)
	e.tradeNumber++
	o, side := a.order, a.order.canonicalSide()
	var counted []ot.FirmID
	for o.leave(); o.open > 0; e.electStops() {
		replies := where(e.replies(a), func(r *reply) bool { return o.wouldPay(r.price) && r.mayTrade() })
		prices := pricesOf(replies, side)
		if offer, ok := o.availableLegs(); ok && (len(prices) == 0 || side.Reaches(prices[0], offer.price)) {
			counted = e.legIn(o, offer, counted)
			continue
		}
		if len(prices) == 0 {
			break
		}
		e.tradeShares(nil, o, sharePrice(claimsAt(replies, prices[0]), o.open), prices[0])
		e.countFills()
	}
	if e.cancelResponses(a); o.open > 0 {
		e.arriveComplex(o)
	}
}
