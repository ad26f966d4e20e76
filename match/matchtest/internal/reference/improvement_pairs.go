package reference

import (
	"cmp"
	"slices"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// This file is the commands that enter two orders together.

func (e *Engine) runPair(c *msg.Command) msg.Reason {
	if !e.corrected() {
		return msg.ReasonUnknownCommand
	}
	agency, contra := c.Pair().Orders()
	if reason := cmp.Or(e.checkCommonFields(agency), e.checkCommonFields(contra)); reason != 0 {
		return reason
	}
	if c.Kind() == msg.CmdCUBE {
		return e.startCUBE(c.CUBE())
	}
	return e.crossAtOnce(agency, contra, c.Kind() == msg.CmdQCC)
}

func (e *Engine) checkPairIDs(agency, contra ot.Order) msg.Reason {
	same := agency.Firm == contra.Firm && agency.ID == contra.ID
	return reasonIf(same || e.findOrder(agency.Firm, agency.ID) != nil || e.findOrder(contra.Firm, contra.ID) != nil, msg.ReasonDuplicateOrder)
}

// crossAtOnce is a Qualified Contingent Cross, or else a Customer cross.
func (e *Engine) crossAtOnce(agency, contra ot.Order, qualified bool) msg.Reason {
	s, price := e.findSeries(agency.Series), agency.Price
	if s == nil {
		return msg.ReasonUnknownSeries
	}
	if reason := cmp.Or(
		checkSize(agency.Size),
		reasonIf(qualified, checkPennies(price)),
		reasonIf(!qualified, s.class.checkLimit(ot.Limit, price)),
		reasonIf(qualified && agency.Size < e.config.Improvement.MinQCC, msg.ReasonCrossTooSmall),
		reasonIf(!qualified && (agency.Capacity != ot.Customer || contra.Capacity != ot.Customer), msg.ReasonNeedsCustomer),
		e.checkPairIDs(agency, contra),
		reasonIf(s.class.phase == ot.Closed, msg.ReasonMarketClosed),
		reasonIf(!s.open, msg.ReasonNotOpen),
		reasonIf(tradesThrough(ot.Buy, price, s.national(ot.Sell)) || tradesThrough(ot.Sell, price, s.national(ot.Buy)), msg.ReasonThroughNBBO),
		reasonIf((s.hasCustomerAt(ot.Buy, price) || s.hasCustomerAt(ot.Sell, price)) && !e.planted(CrossIgnoresCustomers), msg.ReasonCustomerFirst),
		e.protect(agency, s, nil),
		e.protect(contra, s, nil),
	); reason != 0 {
		return reason
	}
	in, other := newOrder(agency, s), newOrder(contra, s)
	e.emit(in.event(msg.Accepted))
	e.emit(other.event(msg.Accepted))
	e.activate(s)
	e.tradeNumber++
	e.trade(new(followUps), in, share{other, agency.Size, ot.StepCross}, price)
	e.countFills()
	return 0
}

// readCUBE checks a CUBE's series or legs, its size and its prices, and makes its orders.
// The contra order's price is the contra price as it was asked for.
func (e *Engine) readCUBE(c ot.CUBE) (agency, contra *order, reason msg.Reason) {
	first, second := c.Orders()
	if second.Price = c.ContraPrice; c.AllOrNone {
		first.Instructions = ot.AllOrNone
	}
	var check func(ot.Price) msg.Reason
	switch s := e.findSeries(c.Series); {
	case len(c.Legs) > 0:
		t, badLegs := e.readLegs(c.Legs)
		if reason := cmp.Or(reasonIf(c.Series != 0, msg.ReasonSeriesAndLegs), badLegs); reason != 0 {
			return nil, nil, reason
		}
		agency, contra = newComplexOrder(first, t), newComplexOrder(second, t)
		check = func(p ot.Price) msg.Reason { return t.check(c.Size, ot.Limit, p) }
	case s == nil:
		return nil, nil, msg.ReasonUnknownSeries
	default:
		agency, contra = newOrder(first, s), newOrder(second, s)
		check = func(p ot.Price) msg.Reason { return cmp.Or(checkSize(c.Size), s.class.checkAuctionPrice(p)) }
	}
	needsPrice := c.Guarantee == ot.GuaranteeStop || c.Guarantee == ot.GuaranteeMatchLimit
	return agency, contra, cmp.Or(
		check(c.Price),
		reasonIf(c.Guarantee == ot.GuaranteeMatch && c.ContraPrice != 0 || needsPrice && check(c.ContraPrice) != 0, msg.ReasonBadContraPrice),
	)
}

// checkCUBE makes the checks that need no prices of the market.
func (e *Engine) checkCUBE(c ot.CUBE, agency, contra *order) msg.Reason {
	hasNoRoom := func(o *order) bool {
		return (o.complex != nil || o.has(ot.AllOrNone)) &&
			slices.ContainsFunc(o.legs(), func(l leg) bool { return e.checkRoomToWait(o.Order, l.series) != 0 })
	}
	figures := e.config.Improvement
	return cmp.Or(
		reasonIf(contra.isCustomer(), msg.ReasonContraIsCustomer),
		reasonIf(c.Guarantee == 0 || c.Guarantee > ot.GuaranteeMatchLimit || c.AllOrNone && c.Guarantee != ot.GuaranteeStop, msg.ReasonBadGuarantee),
		reasonIf(c.Surrender < 0 || c.Surrender >= figures.Percent || c.AllOrNone && c.Surrender != 0, msg.ReasonBadSurrender),
		reasonIf(c.AllOrNone && agency.Size < figures.MinAllOrNone, msg.ReasonCrossTooSmall),
		reasonIf(hasNoRoom(agency) || hasNoRoom(contra), msg.ReasonTooManyOrders),
		e.checkPairIDs(agency.Order, contra.Order),
		reasonIf(e.config.MaxOrders != Off && len(e.orders)+2 > e.config.MaxOrders, msg.ReasonTooManyOrders),
		reasonIf(agency.class().phase == ot.Closed, msg.ReasonMarketClosed),
		reasonIf(!agency.legs().isOpen(), msg.ReasonNotOpen),
		e.checkAuctionName(agency, c.Auction),
	)
}

func (e *Engine) startCUBE(c ot.CUBE) msg.Reason {
	agency, contra, reason := e.readCUBE(c)
	if reason != 0 {
		return reason
	}
	if reason = e.checkCUBE(c, agency, contra); reason != 0 {
		return reason
	}
	if s := agency.series; s != nil && s.national(ot.Buy).Size > 0 && tradesThrough(ot.Buy, s.national(ot.Buy).Price, s.national(ot.Sell)) {
		return msg.ReasonNBBOCrossed
	}
	side, bottom, top := agency.bookSide(), e.bottomAtStart(agency), e.topAtStart(agency)
	g := &guarantee{contra: contra, form: c.Guarantee, surrender: c.Surrender, bottom: bottom, price: top, contraLimit: bottom}
	if c.Guarantee != ot.GuaranteeMatch {
		g.contraLimit = higher(side, bottom, contra.bookPrice(contra.Price))
	}
	if c.Guarantee == ot.GuaranteeStop {
		g.price = g.contraLimit
	}
	contra.Price = contra.bookPrice(g.price)
	if reason = cmp.Or(
		reasonIf(isAbove(side, g.contraLimit, top), msg.ReasonOutOfRange),
		reasonIf(agency.complex != nil && agency.legs().legPrices(g.price) == nil, msg.ReasonNoLegPrices),
		e.protect(agency.Order, agency.series, agency.complex),
		e.protect(contra.Order, contra.series, contra.complex),
	); reason != 0 {
		return reason
	}
	contra.Price = contra.bookPrice(g.contraLimit)
	a, kind := &timedAuction{order: agency, guarantee: g}, msg.PlainCUBE
	if c.AllOrNone {
		kind = msg.AllOrNoneCUBE
	}
	e.enterAuction(a, agency)
	e.enterAuction(a, contra)
	e.announce(a, kind, c.Auction, agency.bookPrice(top), e.config.Improvement.CUBEDuration)
	return 0
}
