package risk

import (
	"cmp"

	"github.com/curbmatch/curb/internal/enum"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// This file is what limits and checks are shown, ours and a caller's alike.

// A Fill is one party's side of a trade in one series, here or at an exchange that
// its order was routed to. A complex order has one for each trade of a leg.
type Fill struct {
	Time ot.Time
	// Execution is the same for fills that together count as one trade (928NY), and is
	// good for nothing else. With zero, a fill is a trade by itself.
	Execution uint64
	// Listing has the series, its underlying and its multiplier.
	Listing ot.Listing
	Price   ot.Price
	Size    ot.Size
	// Entered is the contracts with which the order or quote side was last entered, those
	// of all its legs together. It is taken as no less than Size.
	Entered ot.Size
	// Order is zero for a quote.
	Order ot.OrderID
	Firm  ot.FirmID
	Side  ot.Side
	Quote bool
	IOC   bool
}

// A FillCounter is a [Limiter] that an engine also shows every fill of every firm's
// orders and quotes.
type FillCounter interface {
	Limiter
	// CountFill adds a fill, and reports whether its firm is now at a limit. When the
	// trade is complete, the last answer about the firm's quotes in the underlying, or
	// about its orders there, decides whether those are cancelled and blocked. So one
	// leg of a spread may offset another.
	CountFill(Fill) (reached bool)
	// ClearOrders is to a firm's orders, and [msg.Unblock], what Clear is to its quotes
	// and [msg.Enable]. The zero Symbol is every underlying.
	ClearOrders(firm ot.FirmID, underlying ot.Symbol)
}

// A Checker is a [Limiter] that an engine also asks about every new, replaced or elected
// order, and every quote side, that has passed the engine's own limits and price checks.
type Checker interface {
	Limiter
	// Check returns why the interest is refused, or zero. Number your own reasons from
	// [msg.ReasonCustom]. It must change nothing and keep nothing of the Arrival: it is
	// also asked about previews, and interest that it passes may yet be refused.
	Check(*Arrival) msg.Reason
}

// A Cause is why interest arrives.
type Cause uint8

// The causes. More may be added.
const (
	CauseNewOrder Cause = iota
	CauseReplacedOrder
	CauseElectedStop
	CauseQuote // one side of a quote
)

func (c Cause) String() string { return enum.Name("new-order replaced-order elected-stop quote", c) }

// An Arrival is an order, a complex order or one side of a quote that is about to enter
// the market, and that market.
type Arrival struct {
	Time  ot.Time
	Cause Cause
	// Order holds its terms, with Size as all that it would have open. A quote side has
	// no ID. A complex order has no Series, and is in the terms of its Legs.
	Order ot.Order
	// Replaces is the price and open size that a replaced order or quote side has now.
	Replaces ot.Level
	// Legs has one leg of ratio 1, unless it is a complex order. That keeps its own signs,
	// and has its ratios' common factor divided out.
	Legs []Leg
	// LastSale is the underlying's, or zero if it has had none today.
	LastSale ot.Price
}

// A Leg is one series of an Arrival.
type Leg struct {
	// Listing has the series, its underlying and its multiplier.
	Listing ot.Listing
	// NBBO leaves out the quote that a quote side replaces. While the series is not open
	// it is the other exchanges' alone.
	NBBO  ot.BBO
	Ratio int32
	Open  bool
}

const standardMultiplier = 100

func (l *Leg) multiplier() int { return cmp.Or(max(l.Listing.Multiplier, 0), standardMultiplier) }

// ReferencePrice returns the price at which to value the interest: its limit or, for a
// market order, the national best price that it would take, net over its legs. It returns
// false if a leg has none.
func (a *Arrival) ReferencePrice() (price ot.Price, ok bool) {
	if a.Order.Type != ot.Market {
		return a.Order.Price, true
	}
	for i := range a.Legs {
		leg, takes := &a.Legs[i], a.Order.Side.Opposite()
		if leg.Ratio < 0 {
			takes = a.Order.Side
		}
		best := leg.NBBO.Side(takes)
		if best.Size == 0 {
			return 0, false
		}
		price += ot.Price(leg.Ratio) * best.Price
	}
	return price, len(a.Legs) > 0
}

func abs[T ~int64](n T) T { return max(n, -n) }
