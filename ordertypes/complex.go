package ordertypes

// A Leg is one series of a complex order. Buying a package buys Ratio
// contracts of it if Ratio is positive, and sells that many if it is negative.
type Leg struct {
	Series SeriesID
	Ratio  int32
}

// Limits on a complex order's legs.
const (
	MaxLegs = 16
	// MaxRatio bounds each leg's ratio as entered.
	MaxRatio = 250
	// MaxReducedRatio bounds it once the legs' common factor is divided out.
	MaxReducedRatio = 20
)

// A ComplexOrder buys or sells packages of two or more series of one class at
// one net price (963.1NY).
//
// The order of the legs, a common factor in their ratios and their mirror
// image all name the same strategy.
type ComplexOrder struct {
	// Legs is the caller's; the engine neither keeps nor changes it.
	Legs []Leg
	ID   OrderID
	Tag  Tag
	// Price is the net price of one package in whole pennies: negative if its
	// buyer is paid, and zero in a market order.
	Price       Price
	Size        Size
	Firm        FirmID
	Session     SessionID
	Side        Side
	Capacity    Capacity
	Type        OrderType
	TimeInForce TimeInForce // any but OpeningOnly
	// PNPPlus never trades with the legs, and posts one MPV back from them.
	PNPPlus bool
	// COA asks for a Complex Order Auction before the order trades (980NY(e)). If its
	// spread has one running, or a leg is not open, it is an ordinary order.
	COA bool
	// Auction is the name of that auction, or of the one that a ResponseOnly order answers.
	Auction AuctionID
}
