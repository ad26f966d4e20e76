package msg

import (
	"github.com/curbmatch/curb/internal/enum"
	ot "github.com/curbmatch/curb/ordertypes"
)

// An Auction is the whole of an AuctionStarted or AuctionEnded event. It tells nothing
// of any firm, of the contra order or of the responses.
type Auction struct {
	Underlying ot.Symbol
	// Price is the worst that the auctioned order can get: the end of a CUBE's range, or
	// the limit of an order that asked for a COA. It is zero in a MarketCOA.
	Price ot.Price
	Size  ot.Size
	// Ends is when its time is up. It can end sooner.
	Ends ot.Time
	ID   ot.AuctionID
	// Series is zero in a spread. Price, Size and Side are then in the terms of the legs
	// as the command gave them.
	Series ot.SeriesID
	// Side is the auctioned order's. Responses take the other.
	Side ot.Side
	Kind AuctionKind
}

// An AuctionKind says by which rule an auction runs. Later versions may add kinds.
type AuctionKind uint8

// The kinds of auction.
const (
	PlainCUBE     AuctionKind = iota + 1 // 971.1NY or, in a spread, 971.2NY
	AllOrNoneCUBE                        // the same, but all or none
	LimitCOA                             // a Complex Order Auction (980NY(e))
	MarketCOA                            // the same, for a market order
)

const auctionKindNames = "- cube aon-cube coa market-coa"

func (k AuctionKind) String() string { return enum.Name(auctionKindNames, k) }

// MarshalText implements [encoding.TextMarshaler].
func (k AuctionKind) MarshalText() ([]byte, error) { return []byte(k.String()), nil }

// UnmarshalText implements [encoding.TextUnmarshaler].
func (k *AuctionKind) UnmarshalText(text []byte) error {
	return enum.Unmarshal("auction kind", auctionKindNames, text, k)
}

// AuctionEvent builds an event of one of the kinds that Auction reads.
func AuctionEvent(kind EventKind, a Auction) Event {
	return Event{
		Kind: kind, Series: a.Series, Price: a.Price, Size: a.Size,
		code: uint8(a.Kind), id: uint64(a.ID), link: uint64(a.Ends), symbol: a.Underlying, contra: Party{Side: a.Side},
	}
}

// Auction returns the announcement in an AuctionStarted or AuctionEnded event.
func (e *Event) Auction() (a Auction, ok bool) {
	if eventKinds[e.Kind].view != auctionView {
		return Auction{}, false
	}
	return Auction{
		Underlying: e.symbol, Price: e.Price, Size: e.Size, Ends: ot.Time(e.link), ID: ot.AuctionID(e.id),
		Series: e.Series, Side: e.contra.Side, Kind: AuctionKind(e.code),
	}, true
}
