package reference

import (
	"slices"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// A guarantee is a CUBE's terms, as they were fixed at its start (971.1NY, 971.2NY).
type guarantee struct {
	contra    *order
	form      ot.Guarantee
	surrender int

	price       ot.Price // the guaranteed price
	contraLimit ot.Price // the lowest at which the contra order trades
	bottom      ot.Price
}

// A cubeEnd is the trading at the end of one CUBE.
type cubeEnd struct {
	e *Engine
	*timedAuction
	side    ot.Side
	replies []*reply // those that take part, each at the price at which it would trade
	followUps
}

func (e *Engine) endCUBE(a *timedAuction) {
	e.announceEnd(a)
	e.tradeNumber++
	c := &cubeEnd{e: e, timedAuction: a, side: a.order.bookSide()}
	if e.planted(PaysAboveTheStop) {
		a.price = a.order.bookPrice(a.announced.Price * ot.Price(a.announced.Size) / ot.Price(a.order.Size))
	}
	bottom := lower(c.side, a.price, higher(c.side, a.bottom, e.ourBottom(a.order)))
	for _, r := range e.replies(a) {
		if r.price = higher(c.side, r.price, bottom); !isAbove(c.side, r.price, a.price) && r.mayTrade() {
			c.replies = append(c.replies, r)
		}
	}
	switch {
	case a.order.has(ot.AllOrNone):
		c.allOrNone()
	case a.form == ot.GuaranteeStop:
		c.shareBelow(a.price)
		c.lastPrice(a.price)
	default:
		c.shareBelow(a.contraLimit)
		c.autoMatch()
	}
	e.refresh(c.usedUp)
	e.cancelHere(a.contra, msg.ReasonAuctionEnded)
	e.cancelResponses(a)
	e.countRisk(c.makers, a.order.class(), nil)
}

func (c *cubeEnd) trade(price ot.Price, shares ...share) {
	c.e.tradeShares(&c.followUps, c.order, where(shares, func(s share) bool { return s.size > 0 }), price)
}

func (c *cubeEnd) toContra(n ot.Size) share { return share{c.contra, n, ot.StepContra} }

// share gives one price to the replies alone.
func (c *cubeEnd) share(price ot.Price) {
	c.trade(price, sharePrice(claimsAt(c.replies, price), c.order.open)...)
}

func (c *cubeEnd) shareBelow(limit ot.Price) {
	for _, price := range pricesOf(c.replies, c.side) {
		if isAbove(c.side, limit, price) {
			c.share(price)
		}
	}
}

// contraLacks is what the contra order has yet to get of its percentage, if this is the last price.
func (c *cubeEnd) contraLacks(last ot.Price) ot.Size {
	percent := c.e.config.Improvement.Percent
	if len(claimsOf(c.replies, func(p ot.Price) bool { return !isAbove(c.side, p, last) })) == 1 {
		percent = c.e.config.Improvement.SolePercent
	}
	if c.surrender != 0 {
		percent = min(percent, c.surrender)
	}
	return max(0, max(1, c.order.Size*ot.Size(percent)/100)-c.contra.filled)
}

// lastPrice fills the agency order: Customers, the contra order's due, the others, and the
// contra order again, whose two parts are one trade.
func (c *cubeEnd) lastPrice(price ot.Price) {
	claims := claimsAt(c.replies, price)
	if c.e.planted(ContraBeforeCustomers) {
		c.trade(price, c.toContra(min(c.contraLacks(price), c.order.open)))
	}
	c.trade(price, sharePrice(where(claims, (*claim).isCustomer), c.order.open)...)
	others, balance := where(claims, isNotCustomer), c.order.open
	due := min(c.contraLacks(price), balance)
	rest := max(0, balance-due-total(others))
	if c.e.planted(ContraKeepsToItsShare) {
		rest = 0
	}
	c.trade(price, c.toContra(due+rest))
	c.trade(price, sharePrice(others, c.order.open)...)
}

func (c *cubeEnd) autoMatch() {
	for _, price := range pricesOf(c.replies, c.side) {
		switch n := total(claimsAt(c.replies, price)); {
		case isAbove(c.side, c.contraLimit, price):
		case 2*n >= c.order.open:
			c.lastPrice(price)
			return
		case price == c.price: // the match and the rest are one trade, below
			c.share(price)
		default:
			c.share(price)
			c.trade(price, c.toContra(n))
		}
	}
	c.trade(c.price, c.toContra(c.order.open))
}

func (c *cubeEnd) allOrNone() {
	better := claimsOf(c.replies, func(p ot.Price) bool { return p != c.price })
	all := claimsOf(c.replies, func(ot.Price) bool { return true })
	switch {
	case total(better) >= c.order.open:
		c.shareBelow(c.price)
	case !slices.ContainsFunc(all, (*claim).isCustomer):
		c.trade(c.price, c.toContra(c.order.open))
	case total(all) >= c.order.open:
		c.shareBelow(c.price)
		c.share(c.price)
	default:
		c.e.cancelHere(c.order, msg.ReasonCustomerFirst)
		c.e.cancelHere(c.contra, msg.ReasonCustomerFirst)
	}
}
