package msg

import (
	"errors"
	"fmt"

	ot "github.com/curbmatch/curb/ordertypes"
)

// String returns the event as JSON.
func (e Event) String() string { return jsonText(e) }

// MarshalJSON writes e as one object: "kind", "seq", "time" and the fields of its
// kind's view, spelled as in a Command. Rather than lose part of an event, it
// refuses one that holds something its kind does not use.
func (e Event) MarshalJSON() ([]byte, error) {
	if _, named := spelling(e.Kind); !named || e.Kind == 0 {
		return nil, fmt.Errorf("event: unknown kind %d", e.Kind)
	}
	fields, build := e.form()
	if build() != e {
		return nil, fmt.Errorf("%s event: it has fields that its kind does not use", e.Kind)
	}
	return appendObject(nil, fields), nil
}

// UnmarshalJSON reads what MarshalJSON writes. It needs "kind", refuses a field
// that is repeated or that the kind does not have, and leaves e alone on an error.
func (e *Event) UnmarshalJSON(data []byte) error {
	var read Event
	ms, err := splitObject(data)
	if err == nil {
		err = ms.require(textField("kind", &read.Kind))
	}
	if err == nil && read.Kind == 0 {
		err = errors.New("kind: missing")
	}
	if err != nil {
		return fmt.Errorf("event: %w", err)
	}
	fields, build := read.form()
	if err := ms.assign(fields); err != nil {
		return fmt.Errorf("%s event: %w", read.Kind, err)
	}
	*e = build()
	return nil
}

// form returns fields that hold e's contents, and a function that builds an
// event from what they then hold.
func (e *Event) form() ([]field, func() Event) {
	body, build := e.body()
	fields := []field{textField("kind", &e.Kind).always(), idField("seq", &e.Seq).always(), idField("time", &e.Time).always()}
	fields = append(append(fields, body...), boolField("market", &e.Market))
	return fields, func() Event {
		built := build()
		built.Seq, built.Time, built.Market = e.Seq, e.Time, e.Market
		return built
	}
}

func (e *Event) body() ([]field, func() Event) {
	if r, ok := e.Rejection(); ok {
		return rejectionFields(&r), func() Event { return RejectedEvent(r) }
	}
	if t, ok := e.Trade(); ok {
		return tradeFields(&t), func() Event { return TradeEvent(e.Kind, t) }
	}
	if r, ok := e.Route(); ok {
		return routeFields(&r), func() Event { return RouteEvent(e.Kind, r) }
	}
	if n, ok := e.Notice(); ok {
		return noticeFields(&n), func() Event { return NoticeEvent(e.Kind, n) }
	}
	plain := Event{Kind: e.Kind, Series: e.Series, Party: e.Party}
	fields := []field{numberField("series", &plain.Series), objectField("party", &plain.Party, partyFields)}
	if b, ok := e.BBO(); ok {
		fields = append(fields, objectField("bid", &b.Bid, levelFields), objectField("ask", &b.Ask, levelFields))
		return fields, func() Event { plain.SetBBO(b); return plain }
	}
	plain.Reason, plain.Price, plain.Size = e.Reason, e.Price, e.Size
	fields = append(append(fields, fillFields(&plain.Price, &plain.Size)...), namedField("reason", &plain.Reason))
	if e.Kind == PackageFilled {
		plain.link = e.link
		fields = append(fields, idField("package", &plain.link))
	}
	return fields, func() Event { return plain }
}

func fillFields(price *ot.Price, size *ot.Size) []field {
	return []field{priceField("price", price).always(), numberField("size", size).always()}
}

// partyFields writes sizes of zero too: "open" reaching it is how an order ends.
func partyFields(p *Party) []field {
	return []field{
		namedField("kind", &p.Kind), numberField("firm", &p.Firm), numberField("session", &p.Session),
		idField("order", &p.Order), idField("tag", &p.Tag), namedField("side", &p.Side), namedField("capacity", &p.Capacity),
		numberField("open", &p.Open).always(), numberField("filled", &p.Filled).always(),
		numberField("displayed", &p.Displayed).always(), numberField("factor", &p.Factor),
	}
}

func rejectionFields(r *Rejection) []field {
	return []field{
		namedField("command", &r.Command), namedField("reason", &r.Reason), namedField("conflict", (*conflictText)(&r.Conflict)),
		numberField("firm", &r.Firm), numberField("session", &r.Session), idField("order", &r.Order), idField("tag", &r.Tag),
		textField("underlying", &r.Underlying), numberField("series", &r.Series), idField("route", &r.Route), idField("trade", &r.Trade),
	}
}

func tradeFields(t *Trade) []field {
	fields := []field{idField("trade", &t.ID), idField("package", &t.Package), numberField("series", &t.Series)}
	return append(append(fields, fillFields(&t.Price, &t.Size)...),
		namedField("incoming", &t.Incoming), namedField("step", &t.Step),
		objectField("buy", &t.Buy, partyFields), objectField("sell", &t.Sell, partyFields))
}

func routeFields(r *Route) []field {
	fields := []field{idField("route", &r.ID), textField("exchange", &r.Exchange), numberField("series", &r.Series)}
	return append(append(fields, fillFields(&r.Price, &r.Size)...),
		numberField("overfill", &r.Overfill), namedField("reason", &r.Reason), objectField("party", &r.Party, partyFields))
}

func noticeFields(n *Notice) []field {
	return []field{
		numberField("firm", &n.Firm), numberField("session", &n.Session), textField("underlying", &n.Underlying),
		numberField("series", &n.Series), namedField("date", &n.Date), namedField("role", &n.Role),
		namedField("phase", &n.Phase), numberField("count", &n.Count), namedField("reason", &n.Reason),
	}
}
