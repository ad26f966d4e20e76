package follow

import (
	"github.com/shopspring/decimal"

	"github.com/curbmatch/curb/internal/enum"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// An OrderState says where an order is in its life. Later versions may add states.
type OrderState uint8

// The states. The last three are final.
const (
	Live       OrderState = iota + 1 // accepted, and perhaps partly filled
	Cancelling                       // its routes are recalled, and not yet answered
	Filled
	Cancelled // perhaps after some fills
	Rejected  // never accepted
)

const stateNames = "- live cancelling filled cancelled rejected"

func (s OrderState) String() string { return enum.Name(stateNames, s) }

// MarshalText implements [encoding.TextMarshaler].
func (s OrderState) MarshalText() ([]byte, error) { return []byte(s.String()), nil }

// UnmarshalText implements [encoding.TextUnmarshaler].
func (s *OrderState) UnmarshalText(text []byte) error {
	return enum.Unmarshal("state", stateNames, text, s)
}

// An Order is an order or a complex order as it stands. Once a complex order is
// accepted, its sizes and prices are in the terms of its events: see [msg.Party.Factor].
type Order struct {
	// Terms are as entered or last replaced, but an order that rests or is held at its
	// collar has that for its limit. Size includes what has filled or been cancelled, and Series
	// is zero for a complex order.
	Terms ot.Order
	State OrderState
	// Reason says why it was rejected, or why any of it was last cancelled.
	Reason msg.Reason
	// Open, Filled and Displayed are the engine's. A bust changes none of them.
	Open, Filled, Displayed ot.Size
	// Posted is the price at which it last rested: for a PNP+ order, not its limit.
	Posted ot.Price
	// Cost is the sum of its fills' prices times their sizes, after busts and
	// adjustments, with no multiplier.
	Cost ot.Price
	// Busted is how many of its contracts, or of its legs' contracts, were busted.
	Busted ot.Size

	// Legs are a complex order's, as entered. They are shared: do not change them.
	Legs    []ot.Leg
	Factor  uint8
	PNPPlus bool

	// firstTrade tells its trades from those of an earlier order with its id.
	firstTrade ot.TradeID
	// costUnknown marks an order that was loaded with fills, but not their cost.
	costUnknown bool
}

// averageDecimals is what FIX engines commonly give an average price.
const averageDecimals = 6

// AveragePrice returns the average price of the fills that stand, to six decimals.
// There is none if no fill stands, or a bust has broken a complex order's package.
func (o Order) AveragePrice() (decimal.Decimal, bool) {
	standing := o.Filled - o.Busted
	if standing <= 0 || o.costUnknown || o.Terms.Series == 0 && o.Busted > 0 {
		return decimal.Zero, false
	}
	return o.Cost.Decimal().DivRound(decimal.NewFromInt(int64(standing)), averageDecimals), true
}

// entered returns the order that a command enters under an id. It reports false
// for a command that enters none, or whose kind it does not know.
func entered(c *msg.Command, key orderKey) (Order, bool) {
	var o Order
	switch c.Kind() {
	case msg.CmdSubmit:
		o.Terms = c.Order()
	case msg.CmdSubmitComplex:
		x := c.ComplexOrder()
		o.Legs, o.PNPPlus = append([]ot.Leg(nil), x.Legs...), x.PNPPlus
		o.Terms = ot.Order{
			ID: x.ID, Tag: x.Tag, Price: x.Price, Size: x.Size, Firm: x.Firm, Session: x.Session,
			Side: x.Side, Capacity: x.Capacity, Type: x.Type, TimeInForce: x.TimeInForce,
		}
		if !x.COA { // whose name is the auction's, and not one of the order's terms
			o.Terms.Auction = x.Auction
		}
	case msg.CmdCUBE, msg.CmdQCC, msg.CmdCustomerCross:
		x := c.CUBE()
		agency, contra := x.Orders()
		if x.AllOrNone {
			agency.Instructions = ot.AllOrNone
		}
		if o.Terms, o.Legs = agency, append([]ot.Leg(nil), x.Legs...); keyOf(&agency) != key {
			o.Terms = contra
		}
	case msg.CmdFloorTrade:
		f := c.FloorTrade()
		if o.Terms = f.Order; keyOf(&o.Terms) != key {
			o.Terms = f.Contra
		}
	default:
		return Order{}, false
	}
	return o, keyOf(&o.Terms) == key
}

// accepted returns the order of an Accepted event. What the event says comes
// first, so an order has its main terms whatever command entered it.
func accepted(c *msg.Command, ev *msg.Event) Order {
	p := &ev.Party
	o, _ := entered(c, orderKey{p.Order, p.Firm})
	t := &o.Terms
	t.ID, t.Tag, t.Firm, t.Session, t.Side, t.Capacity = p.Order, p.Tag, p.Firm, p.Session, p.Side, p.Capacity
	t.Series, o.Factor, o.State = ev.Series, p.Factor, Live
	o.restate(ev)
	return o
}

// restate takes the terms that an Accepted or Replaced event gives.
func (o *Order) restate(ev *msg.Event) {
	o.Terms.Size = ev.Party.Open + ev.Party.Filled
	o.setLimit(ev)
}

func (o *Order) setLimit(ev *msg.Event) {
	o.Terms.Type, o.Terms.Price = ot.Limit, ev.Price
	if ev.Market {
		o.Terms.Type = ot.Market
	}
}

// amount is what some of a trade adds to the order's cost. A leg on the other
// side from its order lowers the package's price.
func (o *Order) amount(side ot.Side, price ot.Price, size ot.Size) ot.Price {
	if side != o.Terms.Side {
		price = -price
	}
	return price * ot.Price(size)
}
