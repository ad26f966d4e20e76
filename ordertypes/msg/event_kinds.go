package msg

import (
	"strconv"

	"github.com/curbmatch/curb/internal/enum"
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
	// answers, for the end of a price-improvement auction or, being a market
	// order, for the opening.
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

	// The next kinds are read with Notice.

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
	// LimitSet acknowledges SetLimit; Count is its amount.
	LimitSet
	// LimitRemoved acknowledges RemoveLimit.
	LimitRemoved
	// Breached: a firm reached a limit of Count, and its Action follows. A caller's own
	// limit has no Measure or Count.
	Breached
	// Blocked acknowledges Block, or with ReasonRisk follows too many breaches.
	Blocked
	// Unblocked acknowledges Unblock.
	Unblocked
	// CancelOnDisconnectSet acknowledges CancelOnDisconnect; Count is 1 for on.
	CancelOnDisconnectSet
	// PriceChecksSet acknowledges SetPriceChecks.
	PriceChecksSet

	// SeriesHalted acknowledges HaltSeries.
	SeriesHalted
	// SeriesResumed acknowledges OpenSeries. If the class is open, the auction follows.
	SeriesResumed
	// ClassRemoved acknowledges RemoveClass.
	ClassRemoved
	// IncrementsSet acknowledges SetIncrements, after the cancels that it causes.
	IncrementsSet

	// The next kinds are read with Auction.

	// AuctionStarted announces a price-improvement auction. It is fit to publish.
	AuctionStarted
	// AuctionEnded repeats the announcement. The auction's trades and cancels follow.
	AuctionEnded
)

// A view is the way in which a kind of event is read: by one accessor, or by the
// exported fields alone. The zero view is that of an unknown kind.
type view uint8

const (
	orderView   view = iota + 1 // the exported fields
	packageView                 // those, and PackageID
	bboView
	tradeView
	routeView
	noticeView
	rejectionView
	auctionView
)

// eventKinds gives each kind's name and view. It has a row for every byte, so
// that an accessor needs no bounds check.
var eventKinds = [256]struct {
	name string
	view view
}{
	0:                {name: "-"},
	Rejected:         {"rejected", rejectionView},
	Accepted:         {"accepted", orderView},
	Rested:           {"rested", orderView},
	Held:             {"held", orderView},
	Elected:          {"elected", orderView},
	Replaced:         {"replaced", orderView},
	Repriced:         {"repriced", orderView},
	Cancelled:        {"cancelled", orderView},
	PackageFilled:    {"package-filled", packageView},
	Quoted:           {"quoted", bboView},
	BBOChanged:       {"bbo-changed", bboView},
	Traded:           {"traded", tradeView},
	Packaged:         {"packaged", tradeView},
	Busted:           {"busted", tradeView},
	Adjusted:         {"adjusted", tradeView},
	Routed:           {"routed", routeView},
	RouteRecalled:    {"route-recalled", routeView},
	RouteFilled:      {"route-filled", routeView},
	RouteReturned:    {"route-returned", routeView},
	MassCancelled:    {"mass-cancelled", noticeView},
	Pulled:           {"pulled", noticeView},
	Enabled:          {"enabled", noticeView},
	ThresholdSet:     {"threshold-set", noticeView},
	Disconnected:     {"disconnected", noticeView},
	Appointed:        {"appointed", noticeView},
	AppointmentEnded: {"appointment-ended", noticeView},
	SeriesListed:     {"series-listed", noticeView},
	SeriesRemoved:    {"series-removed", noticeView},
	PhaseChanged:     {"phase-changed", noticeView},
	DayStarted:       {"day-started", noticeView},
	DayClosed:        {"day-closed", noticeView},
	Activated:        {"activated", noticeView},
	Deactivated:      {"deactivated", noticeView},

	LimitSet:              {"limit-set", noticeView},
	LimitRemoved:          {"limit-removed", noticeView},
	Breached:              {"breached", noticeView},
	Blocked:               {"blocked", noticeView},
	Unblocked:             {"unblocked", noticeView},
	CancelOnDisconnectSet: {"cancel-on-disconnect-set", noticeView},
	PriceChecksSet:        {"price-checks-set", noticeView},

	SeriesHalted:  {"series-halted", noticeView},
	SeriesResumed: {"series-resumed", noticeView},
	ClassRemoved:  {"class-removed", noticeView},
	IncrementsSet: {"increments-set", noticeView},

	AuctionStarted: {"auction-started", auctionView},
	AuctionEnded:   {"auction-ended", auctionView},
}

func (k EventKind) String() string {
	if name := eventKinds[k].name; name != "" {
		return name
	}
	return strconv.Itoa(int(k))
}

// MarshalText implements [encoding.TextMarshaler].
func (k EventKind) MarshalText() ([]byte, error) { return []byte(k.String()), nil }

// UnmarshalText implements [encoding.TextUnmarshaler].
func (k *EventKind) UnmarshalText(text []byte) error {
	count := 0
	for count < len(eventKinds) && eventKinds[count].name != "" {
		count++
	}
	return enum.UnmarshalFunc("event", count, EventKind.String, text, k)
}
