package ordertypes

import "github.com/curbmatch/curb/internal/enum"

// A Pair is an agency order and a contra order that are entered together, to trade
// with each other: in an electronic cross, or after a [CUBE] auction.
type Pair struct {
	Agency, Contra PairedOrder
	// Price is the price of a cross. In a CUBE it is the agency order's limit.
	Price Price
	// Size is that of each order.
	Size Size
	// Series is zero in a Complex CUBE.
	Series SeriesID
	// Side is the agency order's.
	Side Side
}

// A PairedOrder says whose order one half of a Pair is. ID, Firm and Capacity are required.
type PairedOrder struct {
	ID       OrderID
	Tag      Tag
	Firm     FirmID
	Session  SessionID
	Capacity Capacity
}

// Orders returns the two as limit orders at the pair's price.
func (p Pair) Orders() (agency, contra Order) {
	on := func(side Side, o PairedOrder) Order {
		return Order{
			ID: o.ID, Tag: o.Tag, Firm: o.Firm, Session: o.Session, Capacity: o.Capacity,
			Series: p.Series, Side: side, Price: p.Price, Size: p.Size,
		}
	}
	return on(p.Side, p.Agency), on(p.Side.Opposite(), p.Contra)
}

// An AuctionID is the caller's name for a price-improvement auction. The announcement
// carries it, so that a response can name the auction. No two that are running in one class
// may have the same name, but any number may have none, which is zero.
type AuctionID uint32

// A CUBE is a Pair whose agency order is first exposed in a price-improvement auction
// (971.1NY, 971.2NY). The contra order, which may not be a Customer's, guarantees all
// of it. Prices are in whole pennies, whatever the series' increment.
type CUBE struct {
	Pair
	// Legs make it a Complex CUBE, whose prices are net prices. They are the
	// caller's; the engine neither keeps nor changes them.
	Legs []Leg
	// ContraPrice is the stop price or the match limit, and zero with GuaranteeMatch.
	ContraPrice Price
	// Surrender, unless it is zero, is the percentage that the contra order keeps in place of
	// its due: from 1 to 39, under the exchange's figures.
	Surrender int
	Auction   AuctionID
	// Guarantee is required.
	Guarantee Guarantee
	// AllOrNone gives all of the agency order either to the responses or to the contra
	// order. It needs GuaranteeStop, and no Surrender.
	AllOrNone bool
}

// A Guarantee is the way in which a CUBE's contra order stands behind the agency order.
type Guarantee uint8

// The guarantees. The zero Guarantee is invalid.
const (
	GuaranteeStop       Guarantee = iota + 1 // it trades at one stop price
	GuaranteeMatch                           // auto-match: it matches the responses at every price
	GuaranteeMatchLimit                      // it matches them at its limit and at prices that suit it better
)

const guaranteeNames = "- stop-price auto-match auto-match-limit"

func (g Guarantee) String() string { return enum.Name(guaranteeNames, g) }

// MarshalText implements [encoding.TextMarshaler].
func (g Guarantee) MarshalText() ([]byte, error) { return []byte(g.String()), nil }

// UnmarshalText implements [encoding.TextUnmarshaler].
func (g *Guarantee) UnmarshalText(text []byte) error {
	return enum.Unmarshal("guarantee", guaranteeNames, text, g)
}
