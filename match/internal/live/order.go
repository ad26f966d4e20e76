// Package live holds the engine's records of orders, the pool that they come
// from and the tables that find them.
package live

import (
	"math"

	"github.com/curbmatch/curb/book"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// A State says where the part of an order that is here is kept.
type State uint8

// The states.
const (
	Out     State = iota // nowhere: it is arriving, or has nothing here
	Resting              // in the book; a Reserve order is in the Working Process too
	Working              // in the Working Process alone
	Dormant              // waiting for its stock condition
	Stopped              // waiting for its stop price
	Held                 // waiting for its routes' answers, or for the auction
	Posted               // in a complex book

	// These are in a price-improvement auction.

	Paired     // one of a CUBE's two orders, which nothing cancels
	Exposed    // the order of a Complex Order Auction
	Responding // a response
)

// Unlimited is the reach of a market order.
const Unlimited ot.Price = math.MaxInt64

// An Order is a live order or complex order, or a side of a quote while it
// arrives. It is 112 bytes, which is why its amounts are narrow and whatever a
// plain order does not need is in Extra.
type Order struct {
	book.Entry
	ID    ot.OrderID
	Tag   ot.Tag
	Extra *Extra

	next          *Order // in its chain of the index, or among the spare records
	ownerPosition uint32 // in its firm's list

	price, open, filled int32

	Series       ot.SeriesID
	Instructions ot.Instructions
	Firm         ot.FirmID
	Session      ot.SessionID
	Directed     ot.FirmID
	Side         ot.Side
	Capacity     ot.Capacity
	Type         ot.OrderType
	TimeInForce  ot.TimeInForce
	Kind         msg.PartyKind // zero once the record is released
	State        State
}

// Extra is the rest of an order that is more than a displayed limit order.
type Extra struct {
	// Stamp is its time in every ranking but the book's. It must not change
	// while the order is in one.
	Stamp    uint64
	RestedAt ot.Time // when its exposure began (935NY)

	Display    ot.Size
	Stop       ot.Price
	StockPrice ot.Price

	// Entered is the size with which it was last entered, or zero while that is still
	// filled plus open.
	Entered ot.Size
	// CollarTimer is the id of the timer that runs once a Collared order has rested.
	CollarTimer uint64

	Away   ot.Size      // in routes that have not ended
	Routes []ot.RouteID // unanswered, those that timed out included

	TimedOutRoutes int32

	Spread uint32 // the handle of a complex order's book
	// Posted is its rank in a complex book, which is its posted price, or in an auction.
	Posted ot.Price

	Responses *Ranking     // where it is kept while it is Responding
	Auction   ot.AuctionID // the one that it named

	Position int32  // in its series' list of orders with an Extra
	UsedBy   uint64 // the last plan that used it up

	// CancelReason is why whatever comes back from a route will be cancelled.
	CancelReason  msg.Reason
	Elected       bool
	Collared      bool // its price is its collar, which is short of the limit that it had
	SeriesRemoved bool // while it had routes unanswered
	PNPPlus       bool
	Mirror        bool // it was entered as the mirror image of its spread
	Factor        uint8
}

// Price returns the limit, which is zero for a market order.
func (o *Order) Price() ot.Price { return ot.Price(o.price) }

// Open returns what may still trade, here or away.
func (o *Order) Open() ot.Size { return ot.Size(o.open) }

// Filled returns what has traded.
func (o *Order) Filled() ot.Size { return ot.Size(o.filled) }

// Entered returns the size with which the order was last entered.
func (o *Order) Entered() ot.Size {
	if o.Extra != nil && o.Extra.Entered != 0 {
		return o.Extra.Entered
	}
	return o.Filled() + o.Open()
}

// Away returns what is in routes that have not ended.
func (o *Order) Away() ot.Size {
	if o.Extra == nil {
		return 0
	}
	return o.Extra.Away
}

// Here returns what is open and not routed away. A late fill can leave less
// open than is away.
func (o *Order) Here() ot.Size {
	if o.Extra == nil {
		return o.Open()
	}
	return max(0, o.Open()-o.Extra.Away)
}

// Displayed returns what the public depth shows.
func (o *Order) Displayed() ot.Size {
	if o.State == Posted {
		return o.Open()
	}
	return o.Size()
}

// DisplayedAt returns the price at which the order is in its series' book, or zero.
func (o *Order) DisplayedAt() ot.Price {
	if o.Level() == nil {
		return 0
	}
	return o.Price()
}

// SetTerms sets the limit and the open size, which must be within their limits. For
// an order in a store, use [Store.Restate].
func (o *Order) SetTerms(price ot.Price, open ot.Size) { o.price, o.open = int32(price), int32(open) }

// SetFilled sets what has traded. Only a long run of overfills could reach the
// ceiling at which it stops counting.
func (o *Order) SetFilled(size ot.Size) { o.filled = int32(min(size, math.MaxInt32-ot.MaxSize)) }

// Fill moves contracts from open to filled.
func (o *Order) Fill(size ot.Size) {
	o.open -= int32(size)
	o.filled += int32(size)
}

// Reduce takes contracts from open.
func (o *Order) Reduce(size ot.Size) { o.open -= int32(size) }

// Reach returns the limit as a rank on the order's own side.
func (o *Order) Reach() ot.Price {
	if o.Type == ot.Market {
		return Unlimited
	}
	return o.Side.Rank(o.Price())
}

// Reaches reports whether the order may trade at price.
func (o *Order) Reaches(price ot.Price) bool { return o.Reach() >= o.Side.Rank(price) }

// Stock is the instructions that make a Stock Contingency order.
const Stock = ot.StockAtOrAbove | ot.StockAtOrBelow

// Hidden reports whether the order rests wholly in the Working Process.
func (o *Order) Hidden() bool { return o.Instructions.HasAny(ot.AllOrNone | Stock | ot.Tracking) }

// InAuction reports whether it is in a price-improvement auction.
func (o *Order) InAuction() bool { return o.State >= Paired }

// Reserve reports whether it is a Reserve order.
func (o *Order) Reserve() bool { return o.Extra != nil && o.Extra.Display != 0 }

// RoutesInTurn reports whether the order waits for its routes before it goes on.
func (o *Order) RoutesInTurn() bool { return o.Instructions.HasAny(ot.InsideLimit) || o.Reserve() }

// Unelected reports whether it is a stop that has not been elected.
func (o *Order) Unelected() bool { return o.Extra != nil && o.Extra.Stop != 0 && !o.Extra.Elected }

// Waiting reports whether it stays outside the book, for its stop price or for its routes.
func (o *Order) Waiting() bool { return o.Unelected() || o.Away() > 0 && o.RoutesInTurn() }

// FreshDisplay returns how much of the order a new display shows.
func (o *Order) FreshDisplay() ot.Size {
	if o.Reserve() {
		return min(o.Here(), o.Extra.Display)
	}
	return o.Here()
}

// CancelReturns sees to it that whatever comes back from the order's routes is
// cancelled. The first reason stands.
func (o *Order) CancelReturns(reason msg.Reason) {
	if o.Away() > 0 && o.Extra.CancelReason == 0 {
		o.Extra.CancelReason = reason
	}
}

// IsPlain reports whether an order has no terms that could conflict or need an Extra.
func IsPlain(t *ot.Order) bool {
	return t.Type == ot.Limit && ot.Price(uint32(t.Instructions)|uint32(t.Auction))|ot.Price(t.Display)|t.Stop|t.StockPrice == 0
}

// NeedsExtra reports whether an order has terms that only an Extra holds or acts on.
func NeedsExtra(t *ot.Order) bool {
	return t.Display != 0 || t.Stop != 0 || t.Instructions.HasAny(ot.AllOrNone|Stock|ot.Tracking|ot.Agency)
}

// SetConditions copies the terms that an Order has no room for.
func (x *Extra) SetConditions(t *ot.Order) {
	x.Display, x.Stop, x.StockPrice, x.Auction = t.Display, t.Stop, t.StockPrice, t.Auction
}

// MayRoute reports whether the order's terms let it route.
func (o *Order) MayRoute() bool {
	const local = ot.AllOrNone | Stock | ot.Tracking | ot.PNP | ot.IntermarketSweep | ot.PostOnly
	return o.Kind == msg.OrderParty && o.TimeInForce != ot.IOC && !o.Instructions.HasAny(local)
}

// Queue returns the queue of the book that it stands in.
func (o *Order) Queue() book.Queue { return QueueFor(o.Capacity) }

// QueueFor returns the queue of the book for orders of a capacity.
func QueueFor(capacity ot.Capacity) book.Queue {
	queue := book.Orders
	if capacity == ot.Customer {
		queue = book.Customers
	}
	return queue
}

// Time returns the stamp of its place: in the book if it is displayed.
func (o *Order) Time() uint64 {
	if o.State == Resting {
		return o.Stamp()
	}
	return o.Extra.Stamp
}

// Describe writes the order as it stands into p, which must be zero. Writing
// in place spares the hot path a copy.
func (o *Order) Describe(p *msg.Party) {
	o.Identify(p)
	p.Open, p.Filled, p.Displayed = o.Open(), o.Filled(), o.Size()
	if o.Extra != nil {
		p.Displayed, p.Factor = o.Displayed(), o.Extra.Factor
	}
}

// Identify is the part of Describe that says whose order it is.
func (o *Order) Identify(p *msg.Party) {
	p.Order, p.Tag, p.Firm, p.Session = o.ID, o.Tag, o.Firm, o.Session
	p.Side, p.Capacity, p.Kind = o.Side, o.Capacity, o.Kind
}

// Party returns the order as it stands.
func (o *Order) Party() (p msg.Party) {
	o.Describe(&p)
	return p
}

// Terms returns the order as if entered now for its filled and open size.
func (o *Order) Terms() ot.Order {
	t := ot.Order{
		ID: o.ID, Tag: o.Tag, Price: o.Price(), Size: o.Filled() + o.Open(), Series: o.Series,
		Instructions: o.Instructions, Firm: o.Firm, Session: o.Session, Directed: o.Directed,
		Side: o.Side, Capacity: o.Capacity, Type: o.Type, TimeInForce: o.TimeInForce,
	}
	if x := o.Extra; x != nil {
		t.Display, t.Stop, t.StockPrice, t.Auction = x.Display, x.Stop, x.StockPrice, x.Auction
	}
	return t
}
