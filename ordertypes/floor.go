package ordertypes

import "github.com/curbmatch/curb/internal/enum"

// A FloorTrade is a Floor Broker's call for a market in open outcry (963NY),
// with the crowd's answers, or a cross (934NY to 934.3NY).
type FloorTrade struct {
	// Order is the order that the broker represents: in a cross, the agency
	// order. It is a Day or IOC limit order, and its Price is the worst price
	// it will take, or the price of the cross. Of the instructions it may carry
	// only GExemption, Agency and Principal. What does not trade is cancelled.
	Order Order
	// Contra is the other order of a cross: the same series and price, on the
	// other side. It is the zero Order if there is no cross.
	Contra Order
	// Crowd holds the answers; it is the caller's.
	Crowd []CrowdAnswer
	Cross Cross
	// MarketRequested says that the broker asked the crowd for a market, which
	// every cross needs.
	MarketRequested bool
}

// MaxCrowd is the most answers in one floor trade.
const MaxCrowd = 256

// A CrowdAnswer is a bid or offer called out on the floor.
type CrowdAnswer struct {
	Price Price
	Size  Size
	// Turn is the place in the order of answering, lowest first. Answers with
	// the same Turn were simultaneous.
	Turn    int
	Firm    FirmID
	Session SessionID
	Side    Side
	// Collective marks a part of one answer that the crowd gave together. The
	// answers of one Turn, side and price must agree on it.
	Collective bool
}

// A Cross is a way for a Floor Broker to trade two orders with each other.
type Cross uint8

// The crosses.
const (
	NoCross            Cross = iota
	CustomerToCustomer       // 934NY
	RegularWay               // 934NY
	Facilitation             // 934.1NY
	AtRisk                   // 934.2NY
	Solicitation             // 934.3NY
)

const crossNames = "none customer-to-customer regular-way facilitation at-risk solicitation"

func (c Cross) String() string { return enum.Name(crossNames, c) }

// MarshalText implements [encoding.TextMarshaler].
func (c Cross) MarshalText() ([]byte, error) { return []byte(c.String()), nil }

// UnmarshalText implements [encoding.TextUnmarshaler].
func (c *Cross) UnmarshalText(text []byte) error {
	return enum.Unmarshal("cross", crossNames, text, c)
}
