package admit

import (
	"cmp"

	"github.com/curbmatch/curb/internal/behaviour"
	"github.com/curbmatch/curb/match/internal/live"
	"github.com/curbmatch/curb/match/internal/market"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// This file checks terms by themselves, whatever the state of the market.

func validSize(size ot.Size) bool { return size > 0 && size <= ot.MaxSize }

// Size checks a size.
func Size(size ot.Size) msg.Reason {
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

// Amount checks a price that has no increment.
func Amount(price ot.Price) msg.Reason {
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

// Price checks a price in a class.
func Price(c *market.Class, price ot.Price) msg.Reason {
	if c.Allows(price) {
		return 0
	}
	return cmp.Or(Amount(price), msg.ReasonOffIncrement)
}

// validLimit reports, quickly, whether [Limit] passes a limit order.
func validLimit(c *market.Class, price ot.Price, size ot.Size) bool {
	return validSize(size) && c.Allows(price)
}

// Limit checks the size and price of an order or a replacement.
func Limit(c *market.Class, t ot.OrderType, price ot.Price, size ot.Size) msg.Reason {
	if reason := Size(size); reason != 0 {
		return reason
	}
	if t == ot.Market {
		return RefuseIf(price != 0, msg.ReasonMarketWithPrice)
	}
	return Price(c, price)
}

// OnIncrements reports whether the prices that a live order has yet to use fit its class.
func OnIncrements(c *market.Class, o *live.Order) bool {
	if o.Kind == msg.ComplexParty {
		_, _, reason := Net(c, ot.Limit, 0, 1, 1)
		return reason == 0
	}
	return (o.Type == ot.Market || c.Allows(o.Price())) && (!o.Unelected() || c.Allows(o.Extra.Stop))
}

// twoSided checks a quote, ours or another exchange's.
func twoSided(c *market.Class, bid, ask ot.Level) msg.Reason {
	if !validLimit(c, bid.Price, bid.Size) && bid != (ot.Level{}) {
		return Limit(c, ot.Limit, bid.Price, bid.Size)
	}
	if validLimit(c, ask.Price, ask.Size) {
		return RefuseIf(bid.Price >= ask.Price, msg.ReasonCrossedQuote)
	}
	if ask == (ot.Level{}) {
		return 0
	}
	return Limit(c, ot.Limit, ask.Price, ask.Size)
}

// usualFields reports, quickly, whether Fields passes a plain order under any behaviour.
func usualFields(t *ot.Order) bool {
	return t.Firm != 0 && t.ID != 0 && t.Side.Valid() && t.Capacity-ot.Customer <= ot.MarketMaker-ot.Customer && t.TimeInForce <= ot.OpeningOnly
}

// Fields checks what every kind of order must get right.
func (g *Gate) Fields(t *ot.Order) msg.Reason {
	switch {
	case t.Firm == 0:
		return msg.ReasonNoFirm
	case t.ID == 0:
		return msg.ReasonNoOrderID
	case !t.Side.Valid():
		return msg.ReasonBadSide
	case t.Capacity-ot.Customer > ot.MarketMaker-ot.Customer && !g.allowsProfessional(t):
		return msg.ReasonBadCapacity
	case t.Type > ot.Market:
		return msg.ReasonBadOrderType
	case t.TimeInForce > ot.OpeningOnly, t.Auction != 0: // a response has checks of its own
		return msg.ReasonBadTimeInForce
	case !t.Instructions.Valid():
		return msg.ReasonBadInstructions
	default:
		return 0
	}
}

func (g *Gate) allowsProfessional(t *ot.Order) bool {
	return t.Capacity == ot.Professional && g.market.Behaviour.Has(behaviour.Professionals)
}

// Conditions checks the terms that a plain order lacks.
func Conditions(c *market.Class, t *ot.Order) msg.Reason {
	switch contingent := t.Instructions.HasAny(live.Stock); {
	case t.Conflict() != 0:
		return msg.ReasonConflict
	case t.Display < 0 || t.Display > t.Size:
		return msg.ReasonBadDisplay
	case t.Stop != 0 && !c.Allows(t.Stop):
		return msg.ReasonBadStop
	case contingent && Amount(t.StockPrice) != 0, !contingent && t.StockPrice != 0:
		return msg.ReasonBadStockPrice
	default:
		return 0
	}
}
