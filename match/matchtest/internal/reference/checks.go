package reference

import (
	"cmp"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

func checkSize(n ot.Size) msg.Reason {
	return cmp.Or(
		reasonIf(n == 0, msg.ReasonZeroSize),
		reasonIf(n < 0, msg.ReasonNegativeSize),
		reasonIf(n > ot.MaxSize, msg.ReasonSizeTooLarge),
	)
}

// checkPrice checks a price that need not be on any increment.
func checkPrice(p ot.Price) msg.Reason {
	return cmp.Or(
		reasonIf(p == 0, msg.ReasonZeroPrice),
		reasonIf(p < 0, msg.ReasonNegativePrice),
		reasonIf(p > ot.MaxPrice, msg.ReasonPriceTooLarge),
	)
}

// increment is the minimum price variation at p (960NY).
func (c *class) increment(p ot.Price) ot.Price {
	if p < c.Increments.Break {
		return c.Increments.Below
	}
	return c.Increments.From
}

func (c *class) checkLimit(t ot.OrderType, p ot.Price) msg.Reason {
	if t == ot.Market {
		return reasonIf(p != 0, msg.ReasonMarketWithPrice)
	}
	return cmp.Or(checkPrice(p), reasonIf(p%c.increment(p) != 0, msg.ReasonOffIncrement))
}

func (c *class) checkLevel(l ot.Level) msg.Reason {
	return cmp.Or(checkSize(l.Size), c.checkLimit(ot.Limit, l.Price))
}

// checkSides checks a quote, ours or another exchange's.
func (c *class) checkSides(bid, ask ot.Level) msg.Reason {
	hasBid, hasAsk := bid != ot.Level{}, ask != ot.Level{}
	return cmp.Or(
		reasonIf(hasBid, c.checkLevel(bid)),
		reasonIf(hasAsk, c.checkLevel(ask)),
		reasonIf(hasBid && hasAsk && bid.Price >= ask.Price, msg.ReasonCrossedQuote),
	)
}

// checkCommonFields makes the first checks of every kind of order.
func (e *Engine) checkCommonFields(o ot.Order) msg.Reason {
	return cmp.Or(
		reasonIf(o.Firm == 0, msg.ReasonNoFirm),
		reasonIf(o.ID == 0, msg.ReasonNoOrderID),
		reasonIf(!o.Side.Valid(), msg.ReasonBadSide),
		reasonIf(!o.Capacity.Valid() || o.Capacity == ot.Professional && !e.corrected(), msg.ReasonBadCapacity),
		reasonIf(o.Type > ot.Market, msg.ReasonBadOrderType),
	)
}

// checkTerms checks a simple order's series, size, price and their agreement
// with its instructions.
func (e *Engine) checkTerms(o ot.Order) msg.Reason {
	s := e.findSeries(o.Series)
	if s == nil {
		return msg.ReasonUnknownSeries
	}
	return cmp.Or(
		checkSize(o.Size),
		s.class.checkLimit(o.Type, o.Price),
		reasonIf(o.Conflict() != 0, msg.ReasonConflict),
	)
}

const waitsOnMarket = ot.AllOrNone | ot.StockAtOrAbove | ot.StockAtOrBelow

// checkRoomToWait limits a firm's complex orders, and those that wait on the market, in a series.
func (e *Engine) checkRoomToWait(o ot.Order, in *series) msg.Reason {
	theirs := where(e.orders, func(other *order) bool {
		return other.Firm == o.Firm && other.open > 0 && (other.complex != nil || other.has(waitsOnMarket)) &&
			other.touches(func(s *series) bool { return s == in })
	})
	most := cmp.Or(e.config.MaxWaiting, 10_000)
	return reasonIf(e.corrected() && o.TimeInForce != ot.IOC && most != Off && len(theirs) >= most, msg.ReasonTooManyOrders)
}

// checkEntry checks that the market can take a new order.
func (e *Engine) checkEntry(c *class, firm ot.FirmID, id ot.OrderID) msg.Reason {
	return cmp.Or(
		reasonIf(e.findOrder(firm, id) != nil, msg.ReasonDuplicateOrder),
		reasonIf(e.config.MaxOrders != Off && len(e.orders) >= e.config.MaxOrders, msg.ReasonTooManyOrders),
		reasonIf(c.phase == ot.Closed, msg.ReasonMarketClosed),
	)
}

func (e *Engine) checkOrder(o ot.Order) msg.Reason {
	if reason := cmp.Or(
		e.checkCommonFields(o),
		reasonIf(o.TimeInForce > ot.OpeningOnly || o.Auction != 0, msg.ReasonBadTimeInForce),
		reasonIf(!o.Instructions.Valid(), msg.ReasonBadInstructions),
		e.checkTerms(o),
	); reason != 0 {
		return reason
	}
	s := e.findSeries(o.Series)
	onStock := o.Instructions.HasAny(stockContingent)
	needsOpen := o.TimeInForce == ot.IOC || o.Instructions.HasAny(ot.NOW|ot.IntermarketSweep|ot.PostOnly)
	return cmp.Or(
		reasonIf(o.Display < 0 || o.Display > o.Size, msg.ReasonBadDisplay),
		reasonIf(o.Stop != 0 && s.class.checkLimit(ot.Limit, o.Stop) != 0, msg.ReasonBadStop),
		reasonIf(onStock && checkPrice(o.StockPrice) != 0 || !onStock && o.StockPrice != 0, msg.ReasonBadStockPrice),
		reasonIf(o.Instructions.HasAny(waitsOnMarket), e.checkRoomToWait(o, s)),
		e.checkEntry(s.class, o.Firm, o.ID),
		reasonIf(needsOpen && !s.open, msg.ReasonNotOpen),
		reasonIf(o.TimeInForce == ot.OpeningOnly && s.open, msg.ReasonAlreadyOpen),
	)
}

// checkScope checks that a scope's class and series exist and agree.
func (e *Engine) checkScope(scope msg.Scope) msg.Reason {
	c, s := e.findClass(scope.Underlying), e.findSeries(scope.Series)
	return cmp.Or(
		reasonIf(!scope.Underlying.IsZero() && c == nil, msg.ReasonUnknownClass),
		reasonIf(scope.Series != 0 && s == nil, msg.ReasonUnknownSeries),
		reasonIf(c != nil && s != nil && s.class != c, msg.ReasonMixedUnderlyings),
	)
}

func (s *series) inScope(scope msg.Scope) bool {
	return (scope.Underlying.IsZero() || scope.Underlying == s.Underlying) && (scope.Series == 0 || scope.Series == s.ID)
}
