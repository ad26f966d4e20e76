package reference

import (
	"cmp"
	"slices"
	"time"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// This file is what the price-improvement auctions share: their start, their
// responses and the times at which they end. Sides and prices are canonical, as
// in complex.go, unless they are fields of an order.

// Improvement holds the figures of the auctions and the crosses. Zero is the rule's.
type Improvement struct {
	CUBEDuration, COADuration time.Duration
	Percent, SolePercent      int
	MinAllOrNone, MinQCC      ot.Size
}

func (c *Improvement) fillDefaults() {
	c.CUBEDuration = cmp.Or(c.CUBEDuration, 100*time.Millisecond)
	c.COADuration = cmp.Or(c.COADuration, 500*time.Millisecond)
	c.Percent, c.SolePercent = cmp.Or(c.Percent, 40), cmp.Or(c.SolePercent, 50)
	c.MinAllOrNone, c.MinQCC = cmp.Or(c.MinAllOrNone, 500), cmp.Or(c.MinQCC, 1000)
}

// A timedAuction is a CUBE or a Complex Order Auction that is running.
type timedAuction struct {
	announced  msg.Auction
	order      *order
	responses  []*order // by time
	*guarantee          // nil in a Complex Order Auction
}

func (a *timedAuction) isCUBE() bool { return a.guarantee != nil }

// bookSide is o's side in its series or its legSet.
func (o *order) bookSide() ot.Side {
	if o.complex == nil {
		return o.Side
	}
	return o.canonicalSide()
}

// bookPrice turns a price in o's own terms into one of its series or its legSet, or back.
func (o *order) bookPrice(p ot.Price) ot.Price {
	if o.complex == nil {
		return p
	}
	return o.complex.price(p)
}

// legs returns o's legs, or its series as the only one.
func (o *order) legs() legSet {
	if o.complex == nil {
		return legSet{{o.series, 1}}
	}
	return o.complex.legs
}

// isPaired reports whether o is the agency order or the contra order of a running CUBE.
func (o *order) isPaired() bool {
	return o.auction != nil && o.auction.isCUBE() && o.TimeInForce != ot.ResponseOnly
}

// auctionsBeside returns those in o's series or legSet, earliest first.
func (e *Engine) auctionsBeside(o *order) []*timedAuction {
	return where(e.auctions, func(a *timedAuction) bool { return slices.Equal(a.order.legs(), o.legs()) })
}

func (e *Engine) checkAuctionName(o *order, name ot.AuctionID) msg.Reason {
	taken := slices.ContainsFunc(e.auctions, func(a *timedAuction) bool {
		return a.announced.ID == name && a.order.legs()[0].series.class == o.legs()[0].series.class
	})
	return reasonIf(name != 0 && taken, msg.ReasonDuplicateAuction)
}

// enterAuction accepts an order, and holds it there.
func (e *Engine) enterAuction(a *timedAuction, o *order) {
	o.auction = a
	e.orders = append(e.orders, o)
	e.emit(o.event(msg.Accepted))
	e.hold(o, held)
}

// announce starts an auction whose orders are in. The worst price is in its order's own terms.
func (e *Engine) announce(a *timedAuction, kind msg.AuctionKind, name ot.AuctionID, worst ot.Price, lasts time.Duration) {
	o, factor := a.order, int32(1)
	if o.complex != nil {
		factor = o.complex.factor
	}
	for _, l := range o.legs() {
		e.activate(l.series)
	}
	a.announced = msg.Auction{
		Underlying: o.class().Underlying, Series: o.Series, ID: name, Kind: kind, Ends: e.now.Add(lasts),
		Side: o.Side, Price: worst * ot.Price(factor), Size: o.Size / ot.Size(factor),
	}
	e.auctions = append(e.auctions, a)
	e.emit(msg.AuctionEvent(msg.AuctionStarted, a.announced))
}

func (e *Engine) submitResponse(terms ot.Order) msg.Reason {
	s := e.findSeries(terms.Series)
	if reason := cmp.Or(
		e.checkCommonFields(terms),
		reasonIf(terms.Type != ot.Limit, msg.ReasonBadOrderType),
		reasonIf(terms.Instructions != 0, msg.ReasonBadInstructions),
		reasonIf(terms.Display != 0, msg.ReasonBadTimeInForce),
		reasonIf(terms.Stop != 0, msg.ReasonBadTimeInForce),
		reasonIf(terms.StockPrice != 0, msg.ReasonBadStockPrice),
		reasonIf(s == nil, msg.ReasonUnknownSeries),
	); reason != 0 {
		return reason
	}
	if reason := cmp.Or(checkSize(terms.Size), s.class.checkAuctionPrice(terms.Price), e.checkEntry(s.class, terms.Firm, terms.ID)); reason != 0 {
		return reason
	}
	return e.respond(newOrder(terms, s), terms.Auction)
}

func checkPennies(p ot.Price) msg.Reason {
	return cmp.Or(checkPrice(p), reasonIf(p%ot.Cent != 0, msg.ReasonOffIncrement))
}

// checkAuctionPrice also refuses a class whose book could answer at a fraction of a penny.
func (c *class) checkAuctionPrice(p ot.Price) msg.Reason {
	return cmp.Or(checkPennies(p), reasonIf(c.Increments.Below%ot.Cent != 0 || c.Increments.From%ot.Cent != 0, msg.ReasonOffIncrement))
}

// respond gives a response to the auction that it names, or else to the earliest on the other side.
func (e *Engine) respond(o *order, name ot.AuctionID) msg.Reason {
	a := first(e.auctionsBeside(o), func(a *timedAuction) bool {
		return a.order.bookSide() != o.bookSide() && (name == 0 || name == a.announced.ID)
	})
	if reason := cmp.Or(reasonIf(a == nil, msg.ReasonNoAuction), e.protect(o.Order, o.series, o.complex)); reason != 0 {
		return reason
	}
	a.responses = append(a.responses, o)
	e.enterAuction(a, o)
	return 0
}

// A reply is a response, or displayed interest that counts as one.
type reply struct {
	claim
	price ot.Price
}

// replies returns, by time, all that could sell to an auction's order, each at its own price
// and counted for no more than that order's size.
func (e *Engine) replies(a *timedAuction) (all []*reply) {
	add := func(o *order, price ot.Price, size ot.Size) {
		if size > 0 {
			all = append(all, &reply{claim{o, min(size, a.order.Size)}, o.bookPrice(price)})
		}
	}
	for _, o := range a.responses {
		add(o, o.Price, o.open)
	}
	if side := a.order.bookSide().Opposite(); a.order.complex != nil {
		for _, o := range e.complexBook(a.order.legs(), side) {
			add(o, o.posted, o.open)
		}
	} else {
		for _, o := range where(a.order.series.interest, func(o *order) bool { return o.Side == side }) {
			add(o, o.Price, o.shown)
		}
	}
	return sorted(all, func(p, q *reply) int { return byTime(p.order, q.order) })
}

// mayTrade reports whether a reply passes the tests of a trade between complex orders, if it is one.
func (r *reply) mayTrade() bool {
	return r.complex == nil || r.complex.legs.pricesBetweenOrders(r.price, r.complex.pnpPlus) != nil
}

// pricesOf returns the replies' prices, lowest first.
func pricesOf(replies []*reply, side ot.Side) (prices []ot.Price) {
	for _, r := range replies {
		prices = append(prices, r.price)
	}
	return slices.Compact(sorted(prices, func(p, q ot.Price) int { return cmp.Compare(side.Rank(p), side.Rank(q)) }))
}

// claimsOf returns the claims of the replies whose prices pass a test.
func claimsOf(replies []*reply, test func(ot.Price) bool) (claims []*claim) {
	for _, r := range replies {
		if test(r.price) {
			claims = append(claims, &claim{r.order, r.size})
		}
	}
	return claims
}

func claimsAt(replies []*reply, price ot.Price) []*claim {
	return claimsOf(replies, func(p ot.Price) bool { return p == price })
}

func isNotCustomer(c *claim) bool { return !c.isCustomer() }

// sharePrice gives up to n to the Customers by time, and then to the others by size.
func sharePrice(claims []*claim, n ot.Size) []share {
	a := &allocation{balance: n}
	a.inTurn(where(claims, (*claim).isCustomer), ot.StepCustomer)
	a.proRata(where(claims, isNotCustomer), a.balance, ot.StepProRata)
	return a.shares
}

// tradeShares trades an auction's order at one price.
func (e *Engine) tradeShares(after *followUps, o *order, shares []share, price ot.Price) {
	for _, s := range shares {
		if o.complex == nil {
			e.trade(after, o, s, price)
		} else {
			e.printPackage(s, o, price, o.legs().legPrices(price))
		}
	}
}

func (e *Engine) announceEnd(a *timedAuction) {
	e.auctions, a.order.auction = where(e.auctions, func(other *timedAuction) bool { return other != a }), nil
	e.emit(msg.AuctionEvent(msg.AuctionEnded, a.announced))
}

func (e *Engine) cancelResponses(a *timedAuction) {
	for _, o := range a.responses {
		if !e.planted(ResponsesStay) {
			e.cancelHere(o, msg.ReasonAuctionEnded)
		}
	}
}

// endAndSettle ends an auction as its timer does.
func (e *Engine) endAndSettle(a *timedAuction) {
	if a.isCUBE() {
		e.endCUBE(a)
	} else {
		e.endCOA(a)
	}
	e.settle()
}

// endAuctionsIn comes before series stop trading.
func (e *Engine) endAuctionsIn(scope msg.Scope) {
	inScope := func(a *timedAuction) bool { return a.order.touches(func(s *series) bool { return s.inScope(scope) }) }
	for a := first(e.auctions, inScope); a != nil && !e.planted(HaltLeavesAuctions); a = first(e.auctions, inScope) {
		e.endAndSettle(a)
	}
}

// passTime lets happen what falls due by a time. At one instant auctions go last, earliest first.
func (e *Engine) passTime(until ot.Time) {
	for len(e.auctions) > 0 {
		a := slices.MinFunc(e.auctions, func(a, b *timedAuction) int { return cmp.Compare(a.announced.Ends, b.announced.Ends) })
		if a.announced.Ends > until {
			break
		}
		if e.endRoutesAndCollars(a.announced.Ends); slices.Contains(e.auctions, a) {
			e.now = a.announced.Ends
			e.endAndSettle(a)
		}
	}
	e.endRoutesAndCollars(until)
}
