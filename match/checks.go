package match

import (
	"cmp"

	"github.com/curbmatch/curb/match/internal/live"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// Each check returns the first reason for a refusal, or zero. A new check on
// orders or quotes must make express.go decline too.

func validSize(size ot.Size) bool { return size > 0 && size <= ot.MaxSize }

func checkSize(size ot.Size) msg.Reason {
	switch {
	case validSize(size):
		return 0
	case size == 0:
		return msg.ReasonZeroSize
	case size < 0:
		return msg.ReasonNegativeSize
	default:
		return msg.ReasonSizeTooLarge
	}
}

// checkAmount checks a price that has no increment.
func checkAmount(price ot.Price) msg.Reason {
	switch {
	case price > 0 && price <= ot.MaxPrice:
		return 0
	case price == 0:
		return msg.ReasonZeroPrice
	case price < 0:
		return msg.ReasonNegativePrice
	default:
		return msg.ReasonPriceTooLarge
	}
}

func (c *class) checkPrice(price ot.Price) msg.Reason {
	if c.allows(price) {
		return 0
	}
	return cmp.Or(checkAmount(price), msg.ReasonOffIncrement)
}

// allows is Increments.Allows within the engine's range of prices, which lets
// it use the narrow division that is faster.
func (c *class) allows(price ot.Price) bool {
	increment, below := c.Increments.From, c.Increments.Below
	if price < c.Increments.Break {
		increment = below
	}
	return price > 0 && price <= ot.MaxPrice && uint32(price)%uint32(increment) == 0
}

// checkLimit checks the size and price of an order or a replacement.
func (c *class) checkLimit(t ot.OrderType, price ot.Price, size ot.Size) msg.Reason {
	if reason := checkSize(size); reason != 0 {
		return reason
	}
	if t == ot.Market {
		return refuseIf(price != 0, msg.ReasonMarketWithPrice)
	}
	return c.checkPrice(price)
}

// checkTwoSided checks a quote, ours or another exchange's.
func (c *class) checkTwoSided(bid, ask ot.Level) msg.Reason {
	if bid != (ot.Level{}) {
		if reason := c.checkLimit(ot.Limit, bid.Price, bid.Size); reason != 0 {
			return reason
		}
	}
	if ask == (ot.Level{}) {
		return 0
	}
	if reason := c.checkLimit(ot.Limit, ask.Price, ask.Size); reason != 0 {
		return reason
	}
	return refuseIf(bid.Price >= ask.Price, msg.ReasonCrossedQuote)
}

// checkFields checks what every kind of order must get right, whatever the market.
func checkFields(t *ot.Order) msg.Reason {
	switch {
	case t.Firm == 0:
		return msg.ReasonNoFirm
	case t.ID == 0:
		return msg.ReasonNoOrderID
	case !t.Side.Valid():
		return msg.ReasonBadSide
	case !t.Capacity.Valid():
		return msg.ReasonBadCapacity
	case t.Type > ot.Market:
		return msg.ReasonBadOrderType
	case t.TimeInForce > ot.OpeningOnly:
		return msg.ReasonBadTimeInForce
	case !t.Instructions.Valid():
		return msg.ReasonBadInstructions
	default:
		return 0
	}
}

// plain reports whether an order has no terms that could conflict or need an Extra.
func plain(t *ot.Order) bool {
	return t.Type == ot.Limit && ot.Price(t.Instructions)|ot.Price(t.Display)|t.Stop|t.StockPrice == 0
}

// checkConditions checks the terms that a plain order lacks.
func (c *class) checkConditions(t *ot.Order) msg.Reason {
	switch contingent := t.Instructions.HasAny(live.Stock); {
	case t.Conflict() != 0:
		return msg.ReasonConflict
	case t.Display < 0 || t.Display > t.Size:
		return msg.ReasonBadDisplay
	case t.Stop != 0 && c.checkPrice(t.Stop) != 0:
		return msg.ReasonBadStop
	case contingent && checkAmount(t.StockPrice) != 0, !contingent && t.StockPrice != 0:
		return msg.ReasonBadStockPrice
	default:
		return 0
	}
}

// checkEntry checks that a new order of any kind has an id, room and a market.
func (e *Engine) checkEntry(firm ot.FirmID, id ot.OrderID) msg.Reason {
	switch {
	case e.store.Find(firm, id) != nil:
		return msg.ReasonDuplicateOrder
	case e.store.Len() >= e.config.MaxOrders:
		return msg.ReasonTooManyOrders
	default:
		return refuseIf(e.day.closed, msg.ReasonMarketClosed)
	}
}

// checkOrder makes every check of a new order that needs no plan.
func (e *Engine) checkOrder(t *ot.Order) (*series, msg.Reason) {
	if reason := checkFields(t); reason != 0 {
		return nil, reason
	}
	s := e.series.at(t.Series)
	if s == nil {
		return nil, msg.ReasonUnknownSeries
	}
	if reason := s.class.checkLimit(t.Type, t.Price, t.Size); reason != 0 {
		return nil, reason
	}
	if !plain(t) {
		if reason := s.class.checkConditions(t); reason != 0 {
			return nil, reason
		}
	}
	if reason := e.checkEntry(t.Firm, t.ID); reason != 0 {
		return nil, reason
	}
	if s.open {
		return s, refuseIf(t.TimeInForce == ot.OpeningOnly, msg.ReasonAlreadyOpen)
	}
	immediate := t.TimeInForce == ot.IOC || t.Instructions.HasAny(ot.NOW|ot.IntermarketSweep|ot.PostOnly)
	return s, refuseIf(immediate, msg.ReasonNotOpen)
}

// checkScope returns the class and the series that a scope narrows to, if any.
func (e *Engine) checkScope(scope msg.Scope) (c *class, s *series, reason msg.Reason) {
	c, s = e.classes[scope.Underlying], e.series.at(scope.Series)
	if reason = cmp.Or(
		refuseIf(c == nil && !scope.Underlying.IsZero(), msg.ReasonUnknownClass),
		refuseIf(s == nil && scope.Series != 0, msg.ReasonUnknownSeries),
		refuseIf(c != nil && s != nil && s.class != c, msg.ReasonMixedUnderlyings),
	); reason != 0 {
		return nil, nil, reason
	}
	if s != nil {
		c = s.class
	}
	return c, s, 0
}

func refuseIf(wrong bool, reason msg.Reason) msg.Reason {
	if wrong {
		return reason
	}
	return 0
}
