package msg

import (
	"fmt"

	ot "github.com/curbmatch/curb/ordertypes"
)

// Each view here has an accessor that reads it from an Event, and a function
// that builds the Event, for engines and tests. Those leave Seq and Time zero.

// A Trade is the whole of a Traded, Packaged, Busted or Adjusted event.
type Trade struct {
	ID ot.TradeID
	// Package links the trades of a complex order's legs; otherwise it is zero.
	Package ot.TradeID
	Price   ot.Price
	Size    ot.Size
	// Buy and Sell have no sizes in Busted and Adjusted.
	Buy, Sell Party
	Series    ot.SeriesID
	// Incoming is the side that took liquidity; zero in an auction.
	Incoming ot.Side
	Step     ot.Step
}

// TradeEvent builds an event of one of the kinds that Trade reads.
func TradeEvent(kind EventKind, t Trade) Event {
	e := Event{Kind: kind}
	e.SetTrade(&t)
	return e
}

// SetTrade stores what Trade returns, in building an event in place.
func (e *Event) SetTrade(t *Trade) {
	e.Series, e.Price, e.Size, e.code, e.id, e.link = t.Series, t.Price, t.Size, uint8(t.Step), uint64(t.ID), uint64(t.Package)
	e.Party = t.Buy
	e.contra = t.Sell
	// The seller's side is always Sell, so its field is free to hold the incoming side.
	e.contra.Side = t.Incoming
}

// Trade returns the trade of a Traded, Packaged, Busted or Adjusted event.
func (e *Event) Trade() (t Trade, ok bool) {
	if eventKinds[e.Kind].view != tradeView {
		return Trade{}, false
	}
	t = Trade{
		ID: ot.TradeID(e.id), Package: ot.TradeID(e.link), Price: e.Price, Size: e.Size,
		Buy: e.Party, Sell: e.contra, Series: e.Series, Incoming: e.contra.Side, Step: ot.Step(e.code),
	}
	t.Sell.Side = ot.Sell
	return t, true
}

// PackageFilledEvent builds a PackageFilled event.
func PackageFilledEvent(pkg ot.TradeID, p Party, fill ot.Level) Event {
	return Event{Kind: PackageFilled, Party: p, Price: fill.Price, Size: fill.Size, link: uint64(pkg)}
}

// PackageID returns the package that a PackageFilled, a Packaged or the trade
// of a leg belongs to, and zero for any other event.
func (e *Event) PackageID() ot.TradeID {
	if v := eventKinds[e.Kind].view; v == packageView || v == tradeView {
		return ot.TradeID(e.link)
	}
	return 0
}

// BBO returns the bid and offer of a Quoted or BBOChanged event.
func (e *Event) BBO() (b ot.BBO, ok bool) {
	if eventKinds[e.Kind].view != bboView {
		return ot.BBO{}, false
	}
	return ot.BBO{
		Bid: ot.Level{Price: ot.Price(e.id), Size: e.contra.Open},
		Ask: ot.Level{Price: ot.Price(e.link), Size: e.contra.Filled},
	}, true
}

// SetBBO stores what BBO returns, in building a Quoted or BBOChanged event.
func (e *Event) SetBBO(b ot.BBO) {
	e.id, e.contra.Open = uint64(b.Bid.Price), b.Bid.Size
	e.link, e.contra.Filled = uint64(b.Ask.Price), b.Ask.Size
}

// A Route is the whole of an event about contracts sent to another exchange.
type Route struct {
	ID       ot.RouteID
	Exchange ot.Symbol
	Price    ot.Price
	Size     ot.Size
	// Overfill is the part of a RouteFilled's Size that the order no longer
	// had open, because the fill came after a time-out.
	Overfill ot.Size
	Party    Party
	Series   ot.SeriesID
	// Reason is set in RouteReturned.
	Reason Reason
}

// RouteEvent builds an event of one of the kinds that Route reads.
func RouteEvent(kind EventKind, r Route) Event {
	return Event{
		Kind: kind, Reason: r.Reason, Series: r.Series, Price: r.Price, Size: r.Size, Party: r.Party,
		id: uint64(r.ID), link: uint64(r.Overfill), symbol: r.Exchange,
	}
}

// Route returns the route of a Routed, RouteRecalled, RouteFilled or
// RouteReturned event.
func (e *Event) Route() (r Route, ok bool) {
	if eventKinds[e.Kind].view != routeView {
		return Route{}, false
	}
	return Route{
		ID: ot.RouteID(e.id), Exchange: e.symbol, Price: e.Price, Size: e.Size, Overfill: ot.Size(e.link),
		Party: e.Party, Series: e.Series, Reason: e.Reason,
	}, true
}

// A Notice is the whole of an event about a firm, a class, a series or the
// day. Fields that its kind does not use are zero.
type Notice struct {
	Underlying ot.Symbol
	// Count is the trades of ThresholdSet, the orders of MassCancelled, or a limit's amount.
	Count   int
	Series  ot.SeriesID
	Date    ot.Date // DayStarted, DayClosed
	Firm    ot.FirmID
	Session ot.SessionID // of a command about one session, and the Pulled that it causes
	Role    ot.Role      // Appointed, AppointmentEnded
	Phase   ot.Phase     // PhaseChanged
	Reason  Reason       // Pulled, SeriesRemoved, Blocked

	PriceChecks ot.PriceChecks // PriceChecksSet
	// These are the limit's, in LimitSet, LimitRemoved and Breached.
	Measure ot.Measure
	Action  ot.BreachAction
	Orders  bool
}

// NoticeEvent builds an event of one of the kinds that Notice reads.
func NoticeEvent(kind EventKind, n Notice) Event {
	rest := Party{Tag: ot.Tag(n.PriceChecks), Open: ot.Size(n.Measure), Filled: ot.Size(n.Action)}
	if n.Orders {
		rest.Kind = OrderParty
	}
	return Event{
		Kind: kind, Reason: n.Reason, Series: n.Series, Size: ot.Size(n.Count), Party: Party{Firm: n.Firm, Session: n.Session},
		code: uint8(n.Role), link: uint64(n.Phase), id: uint64(n.Date), symbol: n.Underlying, contra: rest,
	}
}

// Notice returns the notice of an event about a firm, a class, a series or the day.
func (e *Event) Notice() (n Notice, ok bool) {
	if eventKinds[e.Kind].view != noticeView {
		return Notice{}, false
	}
	return Notice{
		Underlying: e.symbol, Count: int(e.Size), Series: e.Series, Date: ot.Date(e.id), Firm: e.Party.Firm,
		Session: e.Party.Session, Role: ot.Role(e.code), Phase: ot.Phase(e.link), Reason: e.Reason,
		PriceChecks: ot.PriceChecks(e.contra.Tag), Measure: ot.Measure(e.contra.Open), Action: ot.BreachAction(e.contra.Filled),
		Orders: e.contra.Kind == OrderParty,
	}, true
}

// A Rejection is the whole of a Rejected event: the reason, and whatever the
// command named.
type Rejection struct {
	Order      ot.OrderID
	Tag        ot.Tag
	Route      ot.RouteID
	Trade      ot.TradeID
	Underlying ot.Symbol
	Series     ot.SeriesID
	// Conflict names the two terms behind ReasonConflict.
	Conflict ot.Conflict
	Firm     ot.FirmID
	Session  ot.SessionID
	Command  CommandKind
	Reason   Reason
}

// Reject describes the refusal of c.
func (c *Command) Reject(reason Reason) (r Rejection) {
	o := &c.order
	r.Order, r.Underlying, r.Series, r.Firm, r.Session = o.ID, c.Underlying(), o.Series, o.Firm, o.Session
	r.Command, r.Reason = c.kind, reason
	switch { // A route or trade id is kept in the place of the tag.
	case c.kind.takes(routeAnswerArg):
		r.Route = c.RouteAnswer().Route
	case c.kind.takes(tradeArg):
		r.Trade = c.TradeID()
	default:
		r.Tag = o.Tag
	}
	if reason == ReasonConflict && c.kind == CmdSubmit {
		r.Conflict = o.Conflict()
	}
	return r
}

// RejectedEvent builds a Rejected event.
func RejectedEvent(r Rejection) (e Event) {
	e.Kind, e.Reason, e.Series, e.code, e.symbol = Rejected, r.Reason, r.Series, uint8(r.Command), r.Underlying
	e.Party.Order, e.Party.Tag, e.Party.Firm, e.Party.Session = r.Order, r.Tag, r.Firm, r.Session
	e.id, e.link, e.contra.Tag = uint64(r.Route), uint64(r.Trade), ot.Tag(r.Conflict)
	return e
}

// Rejection returns the details of a Rejected event.
func (e *Event) Rejection() (r Rejection, ok bool) {
	if e.Kind != Rejected {
		return Rejection{}, false
	}
	return Rejection{
		Order: e.Party.Order, Tag: e.Party.Tag, Route: ot.RouteID(e.id), Trade: ot.TradeID(e.link),
		Underlying: e.symbol, Series: e.Series, Conflict: ot.Conflict(e.contra.Tag),
		Firm: e.Party.Firm, Session: e.Party.Session, Command: CommandKind(e.code), Reason: e.Reason,
	}, true
}

// Err returns nil unless e is a Rejected event. Its error wraps the Reason, for
// [errors.Is].
func (e *Event) Err() error {
	r, ok := e.Rejection()
	switch {
	case !ok:
		return nil
	case r.Conflict != 0:
		return fmt.Errorf("%s rejected: %w: %s", r.Command, r.Reason, r.Conflict)
	default:
		return fmt.Errorf("%s rejected: %w", r.Command, r.Reason)
	}
}
