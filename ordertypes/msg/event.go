package msg

import (
	"github.com/curbmatch/curb/internal/enum"
	ot "github.com/curbmatch/curb/ordertypes"
)

// An EventKind says what happened, and so which of an Event's fields and
// accessors apply.
type EventKind uint8

// The kinds of event. New ones are added at the end.
const (
	// Rejected: the command, or one quote of a bulk, changed nothing. See
	// Reason, Err and Rejection.
	Rejected EventKind = iota + 1

	// The next kinds are about one order or quote side, and need no accessor.
	// Price is its limit and, unless noted, Size is what it has here, which
	// leaves out contracts that are routed away.

	// Accepted: an order is live.
	Accepted
	// Rested: it joined the back of its queue, or a Reserve order refreshed its
	// display there. For a PNP+ order, Price is where it is posted.
	Rested
	// Held: it waits outside the book, for its stop price, for its routes'
	// answers or, being a market order, for the auction.
	Held
	// Elected: a stop was reached, and is about to arrive.
	Elected
	// Replaced: it has a new price or size. It kept its place unless a Rested
	// or Held follows, or it trades out.
	Replaced
	// Repriced: a PNP+ order is now posted at Price.
	Repriced
	// Cancelled: Size contracts were cancelled, for Reason.
	Cancelled
	// PackageFilled: a complex order traded Size packages at Price. It follows
	// the trades of the legs; PackageID links them.
	PackageFilled

	// Quoted: Party's quote in Series is now that of BBO, and what it had
	// before is gone. Replaced or Rested then says where each side stands.
	Quoted
	// BBOChanged: the published quote of Series is now that of BBO.
	BBOChanged

	// The next kinds are read with Trade.

	// Traded: two parties traded in one series.
	Traded
	// Packaged: two complex orders are trading, stated in the terms of the
	// earlier one. The trades of the legs and each side's PackageFilled follow.
	Packaged
	// Busted: an earlier trade is void.
	Busted
	// Adjusted: an earlier trade has a new Price.
	Adjusted

	// The next kinds are read with Route. Party is the order.

	// Routed: send a limit order for Size at Price to the exchange.
	Routed
	// RouteRecalled: cancel that order. It must still be answered.
	RouteRecalled
	// RouteFilled: the exchange filled Size at Price.
	RouteFilled
	// RouteReturned: Size contracts came back, for Reason.
	RouteReturned

	// The rest are read with Notice.

	// MassCancelled acknowledges MassCancel; Size counts the orders it reached.
	MassCancelled
	// Pulled: a firm's quotes in an underlying, or in Series, are being
	// cancelled, for Reason. It is the risk alert and the takedown acknowledgement.
	Pulled
	// Enabled acknowledges Enable.
	Enabled
	// ThresholdSet acknowledges SetThreshold.
	ThresholdSet
	// Disconnected acknowledges Disconnect.
	Disconnected
	// Appointed acknowledges Appoint.
	Appointed
	// AppointmentEnded acknowledges EndAppointment.
	AppointmentEnded
	// SeriesListed acknowledges ListSeries.
	SeriesListed
	// SeriesRemoved: Series expired or was delisted, as Reason says.
	SeriesRemoved
	// PhaseChanged: a class was listed, or moved to another phase.
	PhaseChanged
	// DayStarted acknowledges StartDay.
	DayStarted
	// DayClosed: the trading day is over.
	DayClosed
	// Activated: the quotes of Series are published from now on (970.1NY).
	Activated
	// Deactivated: they are withheld from now on.
	Deactivated
)

const eventNames = "- rejected accepted rested held elected replaced repriced cancelled package-filled quoted bbo-changed " +
	"traded packaged busted adjusted routed route-recalled route-filled route-returned " +
	"mass-cancelled pulled enabled threshold-set disconnected appointed appointment-ended series-listed series-removed " +
	"phase-changed day-started day-closed activated deactivated"

func (k EventKind) String() string { return enum.Name(eventNames, k) }

// MarshalText implements [encoding.TextMarshaler].
func (k EventKind) MarshalText() ([]byte, error) { return []byte(k.String()), nil }

// UnmarshalText implements [encoding.TextUnmarshaler].
func (k *EventKind) UnmarshalText(text []byte) error {
	return enum.Unmarshal("event", eventNames, text, k)
}

// An Event is one thing that happened. Events are comparable and hold no
// pointers. Fields that its kind does not use are zero.
type Event struct {
	// Seq numbers an engine's events from 1, without gaps.
	Seq  uint64
	Time ot.Time
	Kind EventKind
	// Reason says why something was rejected, cancelled, returned or pulled.
	Reason Reason
	// Market is set, from Accepted to Cancelled, for a market order. Price is
	// then zero, unless it is where a PNP+ order is posted.
	Market bool
	code   uint8 // a step, role or command kind
	// Series is zero for a complex order.
	Series ot.SeriesID
	Price  ot.Price
	Size   ot.Size
	// Party is whom the event is about. A trade has two: use Trade.
	Party Party

	// The accessors' share. Kinds overlay it, to keep an Event small.
	contra   Party
	id, link uint64
	symbol   ot.Symbol
}

// A Party is an order, a side of a quote or a member of the crowd, as the
// event left it. In a notice only Firm and Session are set.
type Party struct {
	// Order is zero for a quote and for the crowd.
	Order ot.OrderID
	Tag   ot.Tag
	// Open is what may still trade, here or away. The event in which an
	// order's Open reaches zero is its final one.
	Open ot.Size
	// Filled is what has traded; for a quote, since it was last sent.
	Filled ot.Size
	// Displayed is the part of Open that is in the public depth.
	Displayed ot.Size
	Firm      ot.FirmID
	Session   ot.SessionID
	Side      ot.Side
	Capacity  ot.Capacity
	Kind      PartyKind
	// Factor is, for a complex order, the common factor of the ratios that it
	// was entered with: usually 1. Its events keep its own side and signs but
	// count packages with that factor divided out, because such an order can
	// fill by part of its own package. Divide sizes by Factor and multiply
	// prices by it to get back to the terms that were entered.
	Factor uint8
}

// A PartyKind says what sort of interest a Party is.
type PartyKind uint8

// The kinds of party. The zero PartyKind is a firm or session alone.
const (
	OrderParty PartyKind = iota + 1
	QuoteParty
	// ComplexParty's sizes count packages, even in the trade of a leg, where
	// they stand as before the package and Side is that of the leg.
	ComplexParty
	CrowdParty
)

const partyNames = "- order quote complex crowd"

func (k PartyKind) String() string { return enum.Name(partyNames, k) }

// MarshalText implements [encoding.TextMarshaler].
func (k PartyKind) MarshalText() ([]byte, error) { return []byte(k.String()), nil }

// UnmarshalText implements [encoding.TextUnmarshaler].
func (k *PartyKind) UnmarshalText(text []byte) error {
	return enum.Unmarshal("party", partyNames, text, k)
}
