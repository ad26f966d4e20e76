package tape

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// eventSyntaxes has a row for each kind of event.
var eventSyntaxes = [...]struct {
	word string
	// arguments names the fields of a notice that are written without their keys.
	arguments string
}{
	msg.Rejected:         {word: "rejected"},
	msg.Accepted:         {word: "accepted"},
	msg.Rested:           {word: "rested"},
	msg.Held:             {word: "held"},
	msg.Elected:          {word: "elected"},
	msg.Replaced:         {word: "replaced"},
	msg.Repriced:         {word: "repriced"},
	msg.Cancelled:        {word: "cancelled"},
	msg.PackageFilled:    {word: "package-filled"},
	msg.Quoted:           {word: "quoted"},
	msg.BBOChanged:       {word: "bbo"},
	msg.Traded:           {word: "trade"},
	msg.Packaged:         {word: "package"},
	msg.Busted:           {word: "busted"},
	msg.Adjusted:         {word: "adjusted"},
	msg.Routed:           {word: "route"},
	msg.RouteRecalled:    {word: "route-recalled"},
	msg.RouteFilled:      {word: "route-filled"},
	msg.RouteReturned:    {word: "route-returned"},
	msg.MassCancelled:    {"mass-cancelled", "firm count"},
	msg.Pulled:           {"pulled", "firm class"},
	msg.Enabled:          {"enabled", "firm class"},
	msg.ThresholdSet:     {"threshold-set", "firm count"},
	msg.Disconnected:     {"disconnected", "firm"},
	msg.Appointed:        {"appointed", "firm class role"},
	msg.AppointmentEnded: {"appointment-ended", "firm class role"},
	msg.SeriesListed:     {"listed", "series"},
	msg.SeriesRemoved:    {"removed", "series"},
	msg.PhaseChanged:     {"phase", "class phase"},
	msg.DayStarted:       {"day-started", "date"},
	msg.DayClosed:        {"day-closed", "date"},
	msg.Activated:        {"active", "series"},
	msg.Deactivated:      {"inactive", "series"},

	msg.LimitSet:              {"limit-set", "firm class"},
	msg.LimitRemoved:          {"limit-removed", "firm class"},
	msg.Breached:              {"breached", "firm class"},
	msg.Blocked:               {"blocked", "firm class"},
	msg.Unblocked:             {"unblocked", "firm class"},
	msg.CancelOnDisconnectSet: {"cancel-on-disconnect-set", "firm count"},
	msg.PriceChecksSet:        {"protected", "class checks"},

	msg.SeriesHalted:  {"halted", "series"},
	msg.SeriesResumed: {"resumed", "series"},
	msg.ClassRemoved:  {"class-removed", "class"},
	msg.IncrementsSet: {"tick-set", "class"},

	msg.AuctionStarted: {word: "auction-started"},
	msg.AuctionEnded:   {word: "auction-ended"},
}

func eventWord(kind msg.EventKind) string {
	if kind > 0 && int(kind) < len(eventSyntaxes) {
		return eventSyntaxes[kind].word
	}
	return fmt.Sprintf("event-%d", kind)
}

// eventWords returns the first word of each kind of event, from kind 1 up.
func eventWords() []string {
	all := make([]string, len(eventSyntaxes)-1)
	for i := range all {
		all[i] = eventSyntaxes[i+1].word
	}
	return all
}

// FormatEvent returns the line of an event of the last command.
func (c *Codec) FormatEvent(ev msg.Event) Line {
	cl := c.write(eventWord(ev.Kind))
	cl.event(ev)
	return cl.line
}

// ParseEvent reads a line about the last command, with or without its ">". It
// returns the line, and the event as far as the line tells it: all of it, if the
// line is [Line.Full]. A "no" line and a query's answer have the zero Event.
func (c *Codec) ParseEvent(text string) (Line, msg.Event, error) {
	tokens := strings.Fields(strings.TrimPrefix(strings.TrimSpace(withoutComment(text)), ">"))
	no := len(tokens) > 0 && strings.EqualFold(tokens[0], "no")
	if no {
		tokens = tokens[1:]
	}
	if len(tokens) == 0 {
		return Line{}, msg.Event{}, errors.New(`the kind of event is missing after ">"`)
	}
	cl := c.read(strings.ToLower(tokens[0]), tokens[1:])
	cl.partial, cl.line.No = true, no
	var ev msg.Event
	if i := slices.Index(eventWords(), cl.line.Kind); i >= 0 {
		ev = cl.event(msg.Event{Kind: msg.EventKind(i + 1)})
	} else if !cl.answer(&answer{}) {
		return Line{}, msg.Event{}, fmt.Errorf("%.40q is not a kind of event: want one of %s %s", tokens[0], strings.Join(eventWords(), " "), answerWords)
	}
	if err := cl.finish(); err != nil {
		return Line{}, msg.Event{}, err
	}
	if no {
		ev = msg.Event{}
	}
	return cl.line, ev, nil
}

// event binds an event. In reading, from has only its kind.
func (c *clause) event(from msg.Event) msg.Event {
	ev, marketImplied := from, false
	if t, ok := from.Trade(); ok {
		ev = msg.TradeEvent(from.Kind, c.trade(from.Kind, t))
	} else if r, ok := from.Route(); ok {
		ev = msg.RouteEvent(from.Kind, c.route(r))
	} else if n, ok := from.Notice(); ok {
		ev = msg.NoticeEvent(from.Kind, c.notice(from.Kind, n))
	} else if r, ok := from.Rejection(); ok {
		ev = msg.RejectedEvent(c.rejection(r))
	} else if a, ok := from.Auction(); ok {
		ev = msg.AuctionEvent(from.Kind, c.auction(a))
	} else if b, ok := from.BBO(); ok {
		c.quoteEvent(&ev, b)
	} else {
		ev = c.orderEvent(from)
		marketImplied = ev.Market && ev.Price == 0
	}
	ev.Seq, ev.Time, ev.Market = from.Seq, from.Time, from.Market
	keyWithDefault(c, "market", &ev.Market, yesNo(), marketImplied, inFull)
	keyWithDefault(c, "at", &ev.Time, c.timeForm(c.clock), c.clock, always)
	detailKey(c, "seq", &ev.Seq, unsigned[uint64]())
	return ev
}

func yesNo() form[bool] {
	refuse := func(s string) (bool, error) { return false, fmt.Errorf("%.40q is neither", s) }
	return withNames(form[bool]{parse: refuse}, "yes no", true, false)
}

func (c *clause) orderEvent(ev msg.Event) msg.Event {
	// A quote's name does not say which of its maker's sides this is.
	seriesAndSide := inFull
	if ev.Party.Order == 0 {
		seriesAndSide = always
	}
	ev.Party.Firm, ev.Party.Order = firmAndOrder(argValue(c, "order or maker", refOf(ev.Party), c.partyRef()))
	keyWithDefault(c, "series", &ev.Series, c.series.form(), 0, seriesAndSide)
	keyWithDefault(c, "side", &ev.Party.Side, enum[ot.Side](), 0, seriesAndSide)
	key(c, "reason", &ev.Reason, enum[msg.Reason]())
	c.party("", &ev.Party)

	factor := int64(ev.Party.Factor)
	o := toEnteredTerms(ev.Size, limit{ev.Price, ev.Market && ev.Price == 0}, factor)
	if ev.Kind == msg.Cancelled {
		arg(c, "size", &o.size, fractionForm())
		detailKey(c, "price", &o.limit, limitForm())
	} else {
		arg(c, "size and price", &o, sizeAndLimitForm(fractionForm()))
	}
	ev.Size, ev.Price = toReducedTerms(o, factor)
	if ev.Kind == msg.PackageFilled {
		id := ev.PackageID()
		key(c, "package", &id, tradeID())
		filled := msg.PackageFilledEvent(id, ev.Party, ot.Level{Price: ev.Price, Size: ev.Size})
		filled.Series, filled.Reason = ev.Series, ev.Reason
		ev = filled
	}
	ev.Market = o.limit.market
	return ev
}

// toEnteredTerms restates an event's size and price in the terms in which a complex
// order was entered, before its ratios' common factor was divided out.
// toReducedTerms undoes that.
func toEnteredTerms(n ot.Size, l limit, factor int64) sizeAndLimit[fraction] {
	l.price *= ot.Price(max(factor, 1))
	return sizeAndLimit[fraction]{fractionOf(n, factor), l}
}

func toReducedTerms(o sizeAndLimit[fraction], factor int64) (ot.Size, ot.Price) {
	return o.size.times(factor), o.limit.price / ot.Price(max(factor, 1))
}

func refOf(p msg.Party) ref                      { return ref{p.Firm, p.Order} }
func firmAndOrder(r ref) (ot.FirmID, ot.OrderID) { return r.firm, r.id }

// partyKey binds a party's name as a word.
func (c *clause) partyKey(name string, p *msg.Party) {
	r := refOf(*p)
	key(c, name, &r, c.partyRef())
	p.Firm, p.Order = firmAndOrder(r)
}

// party binds all but a party's name and side.
func (c *clause) party(prefix string, p *msg.Party) {
	var kind msg.PartyKind
	var factor uint8
	switch e, known := c.enteredOrders[p.Order]; {
	case p.Order != 0 && known:
		kind = e.kind
	case p.Order != 0:
		kind = msg.OrderParty
	case p.Firm != 0:
		kind = msg.QuoteParty
	}
	if keyWithDefault(c, prefix+"kind", &p.Kind, enum[msg.PartyKind](), kind, inFull); p.Kind == msg.ComplexParty {
		factor = 1
	}
	keyWithDefault(c, prefix+"factor", &p.Factor, unsigned[uint8](), factor, always)
	c.enteredSizeKey(prefix+"open", &p.Open, int64(p.Factor), inFull)
	c.enteredSizeKey(prefix+"filled", &p.Filled, int64(p.Factor), inFull)
	c.enteredSizeKey(prefix+"displayed", &p.Displayed, int64(p.Factor), inFull)
	detailKey(c, prefix+"capacity", &p.Capacity, enum[ot.Capacity]())
	detailKey(c, prefix+"session", &p.Session, unsigned[ot.SessionID]())
	detailKey(c, prefix+"tag", &p.Tag, unsigned[ot.Tag]())
}

// enteredSizeKey binds a size in the terms in which its order was entered.
func (c *clause) enteredSizeKey(name string, n *ot.Size, factor int64, shown visibility) {
	f := fractionOf(*n, factor)
	keyWithDefault(c, name, &f, fractionForm(), fraction{0, 1}, shown)
	*n = f.times(factor)
}

func (c *clause) quoteEvent(ev *msg.Event, b ot.BBO) {
	if ev.Kind == msg.Quoted {
		ev.Party.Firm = c.firmArg(ev.Party.Firm)
		detailKey(c, "side", &ev.Party.Side, enum[ot.Side]())
		c.party("", &ev.Party)
	}
	ev.Series = c.seriesArg(ev.Series)
	c.bidAndOffer(&b.Bid, &b.Ask)
	ev.SetBBO(b)
}

func (c *clause) trade(kind msg.EventKind, t msg.Trade) msg.Trade {
	c.partyKey("buy", &t.Buy)
	c.partyKey("sell", &t.Sell)
	key(c, "step", &t.Step, enum[ot.Step]())
	if kind == msg.Busted || kind == msg.Adjusted {
		arg(c, "trade", &t.ID, tradeID())
	} else {
		key(c, "id", &t.ID, tradeID())
	}
	if kind == msg.Packaged {
		keyWithDefault(c, "package", &t.Package, tradeID(), t.ID, inFull)
		key(c, "incoming", &t.Incoming, enum[ot.Side]())
		detailKey(c, "series", &t.Series, c.series.form())
	} else {
		key(c, "package", &t.Package, tradeID())
		detailKey(c, "incoming", &t.Incoming, enum[ot.Side]())
		t.Series = c.seriesArg(t.Series)
	}
	keyWithDefault(c, "buy-side", &t.Buy.Side, enum[ot.Side](), ot.Buy, inFull)
	c.party("buy-", &t.Buy)
	c.party("sell-", &t.Sell)

	factor := int64(1)
	if kind == msg.Packaged { // in the terms of the order that was there first
		if factor = int64(t.Buy.Factor); t.Incoming == ot.Buy {
			factor = int64(t.Sell.Factor)
		}
	}
	o := argValue(c, "size and price", toEnteredTerms(t.Size, limit{price: t.Price}, factor), sizeAndLimitForm(fractionForm()))
	t.Size, t.Price = toReducedTerms(o, factor)
	return t
}

func (c *clause) route(r msg.Route) msg.Route {
	arg(c, "route", &r.ID, routeID())
	arg(c, "exchange", &r.Exchange, symbol())
	r.Series = c.seriesArg(r.Series)
	arg(c, "side", &r.Party.Side, enum[ot.Side]())
	l := argValue(c, "size and price", ot.Level{Price: r.Price, Size: r.Size}, level())
	r.Price, r.Size = l.Price, l.Size
	c.partyKey("order", &r.Party)
	key(c, "reason", &r.Reason, enum[msg.Reason]())
	key(c, "overfill", &r.Overfill, size())
	c.party("", &r.Party)
	return r
}
