package msg

import (
	"errors"
	"fmt"
	"strings"

	"github.com/curbmatch/curb/internal/coder"
	ot "github.com/curbmatch/curb/ordertypes"
)

// String returns the event as JSON.
func (e Event) String() string { return jsonText(e) }

// GoString is what %#v prints: the JSON too.
func (e Event) GoString() string { return "msg.Event" + e.String() }

// MarshalJSON writes e as one object: "kind", "seq", "time" and the fields of its
// kind's view, spelled as in a Command. Rather than lose part of an event, it
// refuses one that holds something its kind does not use.
func (e Event) MarshalJSON() ([]byte, error) {
	if eventKinds[e.Kind].view == 0 {
		return nil, fmt.Errorf("event: unknown kind %d", e.Kind)
	}
	var k coder.Coder
	var written Event
	data, err := k.AppendJSON(nil, func() { written = e.coded(&k) })
	if written != e {
		data, err = nil, errors.New("it has fields that its kind does not use")
	}
	return data, inMessage(e.Kind, "event", err)
}

// UnmarshalJSON reads what MarshalJSON writes. It needs "kind", refuses a field
// that is repeated or that the kind does not have, and leaves e alone on an error.
func (e *Event) UnmarshalJSON(data []byte) error {
	var k coder.Coder
	var read Event
	if err := k.ReadJSON(data, func() { read = read.coded(&k) }); err != nil {
		return inMessage(read.Kind, "event", err)
	}
	*e = read
	return nil
}

// coded writes or reads e, and returns an event built from just the fields that it coded.
func (e Event) coded(k *coder.Coder) Event {
	if coder.Spelled(k.Required(), "kind", &e.Kind); e.Kind == 0 {
		k.Fail(errors.New("kind: missing"))
	}
	coder.ID(k.Always(), "seq", &e.Seq)
	coder.ID(k.Always(), "time", &e.Time)
	built := e.codedView(k)
	coder.Bool(k, "market", &e.Market)
	built.Seq, built.Time, built.Market = e.Seq, e.Time, e.Market
	return built
}

func (e *Event) codedView(k *coder.Coder) Event {
	view := eventKinds[e.Kind].view
	switch view {
	case rejectionView:
		r, _ := e.Rejection()
		rejectionFields(k, &r)
		return RejectedEvent(r)
	case tradeView:
		t, _ := e.Trade()
		tradeFields(k, &t)
		return TradeEvent(e.Kind, t)
	case routeView:
		r, _ := e.Route()
		routeFields(k, &r)
		return RouteEvent(e.Kind, r)
	case noticeView:
		n, _ := e.Notice()
		noticeFields(k, &n)
		return NoticeEvent(e.Kind, n)
	case auctionView:
		a, _ := e.Auction()
		auctionFields(k, &a)
		return AuctionEvent(e.Kind, a)
	}
	built := Event{Kind: e.Kind, Series: e.Series, Party: e.Party}
	coder.Number(k, "series", &built.Series)
	k.Object("party", func() { partyFields(k, &built.Party) })
	if b, ok := e.BBO(); ok {
		k.Object("bid", func() { levelFields(k, &b.Bid) })
		k.Object("ask", func() { levelFields(k, &b.Ask) })
		built.SetBBO(b)
		return built
	}
	built.Reason, built.Price, built.Size = e.Reason, e.Price, e.Size
	coder.Price(k.Always(), "price", &built.Price)
	coder.Number(k.Always(), "size", &built.Size)
	coder.Enum(k, "reason", &built.Reason)
	if view == packageView {
		built.link = e.link
		coder.ID(k, "package", &built.link)
	}
	return built
}

// partyFields writes sizes of zero too: "open" reaching it is how an order ends.
func partyFields(k *coder.Coder, p *Party) {
	coder.Enum(k, "kind", &p.Kind)
	coder.Number(k, "firm", &p.Firm)
	coder.Number(k, "session", &p.Session)
	coder.ID(k, "order", &p.Order)
	coder.ID(k, "tag", &p.Tag)
	coder.Enum(k, "side", &p.Side)
	coder.Enum(k, "capacity", &p.Capacity)
	coder.Number(k.Always(), "open", &p.Open)
	coder.Number(k.Always(), "filled", &p.Filled)
	coder.Number(k.Always(), "displayed", &p.Displayed)
	coder.Number(k, "factor", &p.Factor)
}

func rejectionFields(k *coder.Coder, r *Rejection) {
	coder.Enum(k, "command", &r.Command)
	coder.Enum(k, "reason", &r.Reason)
	coder.Enum(k, "conflict", (*conflictText)(&r.Conflict))
	coder.Number(k, "firm", &r.Firm)
	coder.Number(k, "session", &r.Session)
	coder.ID(k, "order", &r.Order)
	coder.ID(k, "tag", &r.Tag)
	coder.Symbol(k, "underlying", &r.Underlying)
	coder.Number(k, "series", &r.Series)
	coder.ID(k, "route", &r.Route)
	coder.ID(k, "trade", &r.Trade)
}

func tradeFields(k *coder.Coder, t *Trade) {
	coder.ID(k, "trade", &t.ID)
	coder.ID(k, "package", &t.Package)
	coder.Number(k, "series", &t.Series)
	coder.Price(k.Always(), "price", &t.Price)
	coder.Number(k.Always(), "size", &t.Size)
	coder.Enum(k, "incoming", &t.Incoming)
	coder.Enum(k, "step", &t.Step)
	k.Object("buy", func() { partyFields(k, &t.Buy) })
	k.Object("sell", func() { partyFields(k, &t.Sell) })
}

func routeFields(k *coder.Coder, r *Route) {
	coder.ID(k, "route", &r.ID)
	coder.Symbol(k, "exchange", &r.Exchange)
	coder.Number(k, "series", &r.Series)
	coder.Price(k.Always(), "price", &r.Price)
	coder.Number(k.Always(), "size", &r.Size)
	coder.Number(k, "overfill", &r.Overfill)
	coder.Enum(k, "reason", &r.Reason)
	k.Object("party", func() { partyFields(k, &r.Party) })
}

func noticeFields(k *coder.Coder, n *Notice) {
	coder.Number(k, "firm", &n.Firm)
	coder.Number(k, "session", &n.Session)
	coder.Symbol(k, "underlying", &n.Underlying)
	coder.Number(k, "series", &n.Series)
	coder.Enum(k, "date", &n.Date)
	coder.Enum(k, "role", &n.Role)
	coder.Enum(k, "phase", &n.Phase)
	coder.Number(k, "count", &n.Count)
	coder.Enum(k, "reason", &n.Reason)
	coder.Enum(k, "priceChecks", &n.PriceChecks)
	coder.Enum(k, "measure", &n.Measure)
	coder.Enum(k, "action", &n.Action)
	coder.Bool(k, "orders", &n.Orders)
}

func auctionFields(k *coder.Coder, a *Auction) {
	coder.Number(k, "auction", &a.ID)
	coder.Enum(k, "auctionKind", &a.Kind)
	coder.Symbol(k, "underlying", &a.Underlying)
	coder.Number(k, "series", &a.Series)
	coder.Enum(k, "side", &a.Side)
	coder.Price(k.Always(), "price", &a.Price)
	coder.Number(k.Always(), "size", &a.Size)
	coder.ID(k, "ends", &a.Ends)
}

// conflictText lets JSON read a Conflict, which by itself only prints.
type conflictText ot.Conflict

func (c conflictText) MarshalText() ([]byte, error) { return ot.Conflict(c).MarshalText() }

func (c *conflictText) UnmarshalText(text []byte) error {
	*c = 0
	for term := range strings.SplitSeq(string(text), "+") {
		bit := ot.Conflict(1)
		for bit != 0 && bit.String() != term {
			bit <<= 1
		}
		if bit == 0 {
			return fmt.Errorf("%.40q is not a term of an order", term)
		}
		*c |= conflictText(bit)
	}
	return nil
}
