package reference

import (
	"cmp"
	"slices"
	"time"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// The figures of Rule 967NY, with prices in cents.
var priceTable = [...]struct{ upTo, collar, width ot.Price }{
	{100, 20, 75}, {200, 20, 75}, {500, 30, 125}, {1000, 40, 150}, {2000, 70, 250}, {5000, 90, 300}, {10000, 140, 450}, {1 << 40, 190, 600},
}

const collarRest = 500 * time.Millisecond

// figuresAt returns the collar and the width midway between two prices.
func figuresAt(a, b ot.Price) (collar, width ot.Price) {
	i := 0
	for a+b > 2*priceTable[i].upTo*ot.Cent {
		i++
	}
	return priceTable[i].collar * ot.Cent, priceTable[i].width * ot.Cent
}

// runProtection is run for the commands that behaviour 1 lacks.
func (e *Engine) runProtection(c *msg.Command) msg.Reason {
	switch kind := c.Kind(); {
	case !e.corrected():
	case kind == msg.CmdSetLimit:
		return e.setLimit(c.RiskLimit())
	case kind == msg.CmdRemoveLimit:
		return e.removeLimit(c.RiskLimit())
	case kind == msg.CmdBlock:
		return e.block(c.Firm(), c.Underlying())
	case kind == msg.CmdUnblock:
		return e.unblock(c.Firm(), c.Underlying())
	case kind == msg.CmdCancelOnDisconnect:
		return e.askCancelOnDisconnect(connection{c.Firm(), c.Session()}, c.CancelOnDisconnect())
	case kind == msg.CmdMassCancelSession:
		return e.massCancelSession(c.Scope(), c.Session())
	case kind == msg.CmdSetPriceChecks:
		return e.setPriceChecks(e.findClass(c.Underlying()), c.PriceChecks())
	}
	return msg.ReasonUnknownCommand
}

func (e *Engine) setPriceChecks(c *class, checks ot.PriceChecks) msg.Reason {
	if reason := cmp.Or(reasonIf(c == nil, msg.ReasonUnknownClass), reasonIf(!checks.Valid(), msg.ReasonBadPriceChecks)); reason != 0 {
		return reason
	}
	c.PriceChecks = checks
	e.notify(msg.PriceChecksSet, msg.Notice{Underlying: c.Underlying, PriceChecks: checks})
	return 0
}

// protect says why the protections refuse an order with these terms, in a series or in the
// legs of a complex order. Its size is what it would have open.
func (e *Engine) protect(terms ot.Order, s *series, t *complexTerms) msg.Reason {
	legs, side, price := legSet{{s, 1}}, terms.Side, terms.Price
	if t != nil {
		legs, side, price = t.legs, t.side(side), t.price(price)
	}
	c := legs.class()
	reason := cmp.Or(reasonIf(e.isBlocked(terms.Firm, c, true, false), msg.ReasonBlocked), e.checkLargest(terms, legs, side))
	switch {
	case t != nil:
		return cmp.Or(reason, reasonIf(c.PriceChecks.HasAny(ot.CheckSpread) && terms.Type == ot.Limit && !legs.canBeWorth(price), msg.ReasonSpreadBounds))
	case terms.Type == ot.Market:
		return cmp.Or(reason, reasonIf(c.PriceChecks.HasAny(ot.CheckWidth) && s.open && s.isTooWideFor(side), msg.ReasonTooWide))
	default:
		return cmp.Or(reason, s.checkLimitPrice(side, price))
	}
}

func (e *Engine) protectReplacement(o *order, r ot.Replacement) msg.Reason {
	terms := o.replacedBy(r)
	if terms.Size = o.openAfter(r); r.Type == o.Type && r.Price == o.Price && terms.Size <= o.open {
		return reasonIf(e.isBlocked(o.Firm, o.class(), true, false), msg.ReasonBlocked)
	}
	return e.protect(terms, o.series, o.complex)
}

// protectQuote judges a quote in a market without the one that it replaces.
func (e *Engine) protectQuote(s *series, q ot.Quote) msg.Reason {
	others := *s
	others.interest = where(s.interest, func(o *order) bool { return !o.isQuote() || o.Firm != q.Firm })
	return cmp.Or(
		reasonIf(e.isBlocked(q.Firm, s.class, false, true), msg.ReasonBlocked),
		reasonIf(q.Bid.Size > 0, others.checkLimitPrice(ot.Buy, q.Bid.Price)),
		reasonIf(q.Ask.Size > 0, others.checkLimitPrice(ot.Sell, q.Ask.Price)),
	)
}

func (e *Engine) protectFloor(s *series, f ot.FloorTrade) msg.Reason {
	killed := slices.ContainsFunc(f.Crowd, func(a ot.CrowdAnswer) bool { return e.isBlocked(a.Firm, s.class, true, true) })
	reason := e.protect(f.Order, s, nil)
	if f.Cross != ot.NoCross {
		reason = cmp.Or(reason, e.protect(f.Contra, s, nil))
	}
	return cmp.Or(reason, reasonIf(killed, msg.ReasonBlocked))
}

func (e *Engine) checkLargest(terms ot.Order, legs legSet, side ot.Side) msg.Reason {
	if l := e.limitIn(terms.Firm, legs.class(), ot.MeasureOrderSize, false); l != nil && terms.Size*legs.largestRatio() > ot.Size(l.Amount) {
		return msg.ReasonOrderSizeLimit
	}
	l := e.limitIn(terms.Firm, legs.class(), ot.MeasureOrderValue, false)
	price := terms.Price
	for _, leg := range legs {
		if offer := leg.series.national(leg.side(side).Opposite()); terms.Type == ot.Market {
			if price += ot.Price(leg.ratio) * offer.Price; offer.Size == 0 {
				return 0
			}
		}
	}
	multiplier := ot.Price(cmp.Or(legs[0].series.Multiplier, 100))
	return reasonIf(l != nil && abs(price)*ot.Price(terms.Size) > ot.Price(l.Amount)*ot.Dollar/multiplier, msg.ReasonOrderValueLimit)
}

func (s *series) isTooWideFor(side ot.Side) bool {
	bid, offer := s.national(ot.Buy).Price, s.national(ot.Sell).Price
	_, width := figuresAt(bid, offer)
	return offer == 0 || s.national(side.Opposite()).Size == 0 || offer-bid >= width
}

func (s *series) checkLimitPrice(side ot.Side, price ot.Price) msg.Reason {
	checks, stock, strike := s.class.PriceChecks, s.class.lastSale, s.Series.Strike
	if offer := s.national(side.Opposite()).Price; checks.HasAny(ot.CheckFilter) && offer > 0 {
		if through := side.Rank(price - offer); through >= offer || offer > ot.Dollar && 2*through >= offer {
			return msg.ReasonPriceFilter
		}
	}
	switch isPut := s.Series.Right == ot.Put; {
	case !checks.HasAny(ot.CheckValue) || cmp.Or(s.Multiplier, 100) != 100:
		return 0
	case side == ot.Buy && isPut:
		return reasonIf(price >= strike, msg.ReasonArbitrage)
	case stock == 0:
		return 0
	case side == ot.Buy:
		return reasonIf(price >= stock, msg.ReasonArbitrage)
	case isPut:
		return reasonIf(10*price <= 9*(strike-stock), msg.ReasonIntrinsic)
	default:
		return reasonIf(10*price <= 9*(stock-strike), msg.ReasonIntrinsic)
	}
}

// canBeWorth reports whether a net price of canonical legs is within their bounds.
func (legs legSet) canBeWorth(price ot.Price) bool {
	if !slices.ContainsFunc(legs, func(l leg) bool { return l.ratio < 0 }) {
		for _, l := range legs {
			price -= ot.Price(l.ratio) * ot.Cent
		}
		return price >= 0
	}
	long, short := legs[0].series.Series, legs[1].series.Series
	if len(legs) > 2 || legs.largestRatio() > 1 || long.Right != short.Right || long.Root != short.Root {
		return true
	}
	if long.Expiry != short.Expiry {
		return long.Strike != short.Strike || price == 0 || (long.Expiry > short.Expiry) == (price > 0)
	}
	// worth is the most that the package can pay, or the most that it can cost.
	worth := short.Strike - long.Strike
	if long.Right == ot.Put {
		worth = -worth
	}
	if worth < 0 {
		worth, price = -worth, -price
	}
	return price >= 0 && price <= worth+ot.Dollar && 10*price <= 11*worth
}

// collarPrice returns where o's collar would stop it if it took liquidity now, if that is
// short of its limit.
func (o *order) collarPrice() (price ot.Price, ok bool) {
	s, c := o.series, o.series.class
	offer := s.national(o.Side.Opposite()).Price
	applies := o.isMarket() || o.TimeInForce != ot.IOC && !o.has(ot.IntermarketSweep)
	if !c.PriceChecks.HasAny(ot.CheckCollar) || !applies || o.isQuote() || offer == 0 || o.has(ot.Tracking) || !o.stockAllows() {
		return 0, false
	}
	collar, _ := figuresAt(offer, offer)
	if offer > ot.Dollar {
		collar = min(collar, offer/4)
	}
	price = offer + o.Side.Rank(collar)
	for c.checkLimit(ot.Limit, price) != 0 {
		price -= o.Side.Rank(1)
	}
	return price, o.isMarket() || !o.Side.Reaches(price, o.Price)
}

// collar makes o a limit order at its collar, and reports whether that changed it.
func (o *order) collar() bool {
	price, ok := o.collarPrice()
	if ok {
		o.Type, o.Price, o.collared = ot.Limit, price, true
	}
	return ok
}

// nextCollarToEnd returns the order that has rested longest at its collar, or nil.
func (e *Engine) nextCollarToEnd() *order {
	resting := where(e.orders, func(o *order) bool { return o.collarTurn != 0 && o.open > 0 })
	if len(resting) == 0 {
		return nil
	}
	return slices.MinFunc(resting, func(a, b *order) int { return cmp.Compare(a.collarTurn, b.collarTurn) })
}

// endRoutesAndCollars ends those that fall due by a time. At one instant routes go first.
func (e *Engine) endRoutesAndCollars(until ot.Time) {
	for {
		o, limit := e.nextCollarToEnd(), until
		if o != nil {
			limit = min(until, o.collarEnds)
		}
		if e.timeOutRoute(limit) {
			continue
		}
		if o == nil || o.collarEnds > until {
			return
		}
		e.now, o.collarTurn = o.collarEnds, 0
		e.cancel(o, msg.ReasonCollar)
		e.settle()
	}
}
