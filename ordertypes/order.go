package ordertypes

import "github.com/curbmatch/curb/internal/enum"

// An OrderID is the caller's name for an order: not zero, and unique among its
// firm's live orders.
type OrderID uint64

// A Tag is free for the caller's use. Events echo it.
type Tag uint64

// An Order is an order in one series (900.3NY). ID, Firm, Series, Side,
// Capacity, Size and, for a limit order, Price are required; the zero value of
// the rest is a plain Day limit order.
type Order struct {
	ID    OrderID
	Tag   Tag
	Price Price // the limit; zero in a market order
	Size  Size
	// Display makes a Reserve order, which shows this many at a time.
	Display Size
	// Stop makes a Stop order of a market order, and a Stop Limit of a limit order.
	Stop Price
	// StockPrice is what StockAtOrAbove or StockAtOrBelow compares with.
	StockPrice   Price
	Series       SeriesID
	Instructions Instructions
	Firm         FirmID
	Session      SessionID
	// Directed names the Market Maker that the order is directed to (964.1NY).
	Directed    FirmID
	Side        Side
	Capacity    Capacity
	Type        OrderType
	TimeInForce TimeInForce
	// Auction names the auction that a ResponseOnly order answers. Zero is the earliest
	// that is running on the other side.
	Auction AuctionID
}

// An OrderType says whether an order has a limit.
type OrderType uint8

// The order types.
const (
	Limit OrderType = iota
	Market
)

const orderTypeNames = "limit market"

func (t OrderType) String() string { return enum.Name(orderTypeNames, t) }

// MarshalText implements [encoding.TextMarshaler].
func (t OrderType) MarshalText() ([]byte, error) { return []byte(t.String()), nil }

// UnmarshalText implements [encoding.TextUnmarshaler].
func (t *OrderType) UnmarshalText(text []byte) error {
	return enum.Unmarshal("order type", orderTypeNames, text, t)
}

// A TimeInForce says how long an order lives.
type TimeInForce uint8

// The times in force.
const (
	Day          TimeInForce = iota // until the close
	IOC                             // trades here at once or not at all; fill-or-kill with AllOrNone
	GTC                             // until it is cancelled or its series is removed
	OpeningOnly                     // for the next opening auction alone
	ResponseOnly                    // a response: hidden, and for one price-improvement auction alone
)

const timeInForceNames = "day ioc gtc opening-only response"

func (t TimeInForce) String() string { return enum.Name(timeInForceNames, t) }

// MarshalText implements [encoding.TextMarshaler].
func (t TimeInForce) MarshalText() ([]byte, error) { return []byte(t.String()), nil }

// UnmarshalText implements [encoding.TextUnmarshaler].
func (t *TimeInForce) UnmarshalText(text []byte) error {
	return enum.Unmarshal("time in force", timeInForceNames, text, t)
}

// A Replacement gives a live order a new price and size. Its other terms stay.
// For a complex order both are in the terms in which the order was entered.
type Replacement struct {
	ID    OrderID
	Price Price
	// Size is the new open size, contracts that are routed away included.
	Size Size
	Firm FirmID
	Type OrderType
	// Total makes Size count what has already filled as well, as FIX does.
	Total bool
}
