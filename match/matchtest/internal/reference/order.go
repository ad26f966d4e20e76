package reference

import (
	"cmp"
	"slices"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// A place is where an order's contracts wait.
type place uint8

const (
	nowhere place = iota // arriving, routed away or finished
	booked               // in the Display Process or the Working Process
	stopped              // waiting for its stop price
	held                 // waiting for an auction or for its routes' answers
)

// An order is a simple or complex order, a side of a quote or an answer from
// the crowd.
type order struct {
	ot.Order // its terms
	kind     msg.PartyKind
	series   *series // nil if it is complex
	complex  *complexTerms

	open, filled ot.Size
	shown        ot.Size
	posted       ot.Price // where a complex order rests, in its own terms

	// enteredSize is the size with which it was last entered.
	enteredSize ot.Size
	// A collared order is cancelled at collarEnds, once it has rested and so has a turn.
	collared   bool
	collarEnds ot.Time
	collarTurn uint64

	elected bool
	place   place
	time    uint64  // of its place; for a Reserve order, of its display
	entered uint64  // likewise, but not changed by a refresh
	since   ot.Time // when it took its place, for 935NY

	top topStatus
	// auction is the running one that holds it.
	auction *timedAuction

	routes []route
	// cancelled is the reason to give to whatever comes back from a route.
	cancelled msg.Reason
}

func newOrder(terms ot.Order, s *series) *order {
	return &order{Order: terms, kind: msg.OrderParty, series: s, open: terms.Size, enteredSize: terms.Size}
}

// newComplexOrder takes the terms as they were entered, and divides the legs' common factor out.
func newComplexOrder(terms ot.Order, t *complexTerms) *order {
	terms.Size, terms.Price = terms.Size*ot.Size(t.factor), terms.Price/ot.Price(t.factor)
	return &order{Order: terms, kind: msg.ComplexParty, complex: t, open: terms.Size, enteredSize: terms.Size}
}

const stockContingent = ot.StockAtOrAbove | ot.StockAtOrBelow

func (o *order) has(in ot.Instructions) bool { return o.Instructions.HasAny(in) }
func (o *order) isMarket() bool              { return o.Type == ot.Market }
func (o *order) isCustomer() bool            { return o.Capacity == ot.Customer }
func (o *order) isQuote() bool               { return o.kind == msg.QuoteParty }
func (o *order) isReserve() bool             { return o.Display > 0 }
func (o *order) isContingent() bool          { return o.has(ot.AllOrNone | stockContingent) }
func (o *order) isHidden() bool              { return o.isContingent() || o.has(ot.Tracking) }

func (o *order) waitsForStop() bool { return o.Stop != 0 && !o.elected }

// isLive reports whether o's id is still in use.
func (o *order) isLive() bool { return o.open > 0 || len(o.routes) > 0 }

// routesSerially reports whether o waits for its routes' answers before it goes on.
func (o *order) routesSerially() bool { return o.isReserve() || o.has(ot.InsideLimit) }

// away is what o has at other exchanges.
func (o *order) away() (n ot.Size) {
	for _, r := range o.routes {
		if !r.timedOut {
			n += r.left
		}
	}
	return n
}

// here is what o has open and not routed away.
func (o *order) here() ot.Size { return max(0, o.open-o.away()) }

// accepts reports whether a price is within o's limit.
func (o *order) accepts(price ot.Price) bool { return o.isMarket() || o.Side.Reaches(o.Price, price) }

// stockAllows reports whether o's stock condition, if it has one, holds.
func (o *order) stockAllows() bool {
	last := o.series.class.lastSale
	switch {
	case o.has(ot.StockAtOrAbove):
		return last != 0 && (last >= o.StockPrice || o.planted(StockAlwaysAllows))
	case o.has(ot.StockAtOrBelow):
		return last != 0 && last <= o.StockPrice
	default:
		return true
	}
}

// display shows as much of o as it may.
func (o *order) display() {
	switch {
	case o.isHidden():
		o.shown = 0
	case o.isReserve():
		o.shown = min(o.Display, o.here())
	default:
		o.shown = o.here()
	}
}

func (o *order) leave() { o.place, o.shown = nowhere, 0 }

// resize sets o's open size without moving it. Hidden size goes first.
func (o *order) resize(open ot.Size) {
	o.open = open
	o.shown = min(o.shown, o.here())
	if o.here() == 0 {
		o.leave()
	}
}

// fill trades n of o's contracts here. Displayed size goes first.
func (o *order) fill(n ot.Size) {
	if o.top.is && o.shown > 0 {
		o.top.traded += n
	}
	o.filled += n
	o.shown = max(0, o.shown-n)
	o.resize(o.open - n)
}

// touches reports whether o is in a series that passes a test, or has a leg in one.
func (o *order) touches(test func(*series) bool) bool {
	if o.complex == nil {
		return test(o.series)
	}
	return slices.ContainsFunc(o.complex.legs, func(l leg) bool { return test(l.series) })
}

func (o *order) party() msg.Party {
	p := msg.Party{
		Order: o.ID, Tag: o.Tag, Open: o.open, Filled: o.filled, Displayed: o.shown,
		Firm: o.Firm, Session: o.Session, Side: o.Side, Capacity: o.Capacity, Kind: o.kind,
	}
	if o.complex != nil {
		p.Factor = uint8(o.complex.factor)
	}
	return p
}

func (o *order) event(kind msg.EventKind) msg.Event {
	ev := msg.Event{Kind: kind, Market: o.isMarket(), Series: o.Series, Price: o.Price, Size: o.here(), Party: o.party()}
	if o.complex != nil && (kind == msg.Rested || kind == msg.Repriced) {
		ev.Price = o.posted
	}
	return ev
}

// takePlace puts o behind everything that is waiting.
func (e *Engine) takePlace(o *order, p place) {
	o.time, o.top.is = e.nextStamp(), false
	o.place, o.entered, o.since = p, o.time, e.now
	if p == booked && o.collared && o.collarTurn == 0 {
		o.collarEnds, o.collarTurn = e.now.Add(collarRest), o.time
	}
}

func (e *Engine) findOrder(firm ot.FirmID, id ot.OrderID) *order {
	return first(e.orders, func(o *order) bool { return o.Firm == firm && o.ID == id && o.isLive() })
}

// forgetFinished drops the orders and quote sides that are no longer live.
func (e *Engine) forgetFinished() {
	finished := func(o *order) bool { return !o.isLive() }
	e.orders = slices.DeleteFunc(e.orders, finished)
	for _, s := range e.series {
		s.interest = slices.DeleteFunc(s.interest, finished)
	}
}

func byTime(a, b *order) int { return cmp.Compare(a.time, b.time) }

// byPrice puts the better limit first, among orders of one side.
func byPrice(a, b *order) int { return cmp.Compare(b.Side.Rank(b.Price), a.Side.Rank(a.Price)) }

func customersFirst(a, b *order) int { return trueFirst(a.isCustomer(), b.isCustomer()) }

// byWorkingRank is the ranking of the Working Process (964NY).
func byWorkingRank(a, b *order) int {
	return cmp.Or(byPrice(a, b), a.unless(WorkingIgnoresCustomers, customersFirst(a, b)), cmp.Compare(a.entered, b.entered))
}

// byOwner sorts orders by firm and id, and quotes by firm with the bid first.
func byOwner(a, b *order) int {
	return cmp.Or(cmp.Compare(a.Firm, b.Firm), cmp.Compare(a.ID, b.ID), cmp.Compare(a.Side, b.Side))
}
