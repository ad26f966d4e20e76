package msg

import (
	"encoding/json"
	"fmt"
	"unicode/utf8"

	ot "github.com/curbmatch/curb/ordertypes"
)

// String returns the command as JSON.
func (c Command) String() string { return jsonText(c) }

func jsonText(v json.Marshaler) string {
	text, err := v.MarshalJSON()
	if err != nil {
		return "(" + err.Error() + ")"
	}
	return string(text)
}

// MarshalJSON writes c as one object: "kind", "time" and the arguments that are
// not zero. Ids, times and prices are strings, which JavaScript does not round.
// Invalid values are kept, so that what is read back is refused as c would be.
func (c Command) MarshalJSON() ([]byte, error) {
	if name := c.Class().Allocation; !utf8.ValidString(name) {
		return nil, fmt.Errorf("%s command: allocation %.40q is not UTF-8", c.kind, name)
	}
	if n := max(len(c.Quotes()), len(c.ComplexOrder().Legs), len(c.FloorTrade().Crowd)); n > maxJSONItems {
		return nil, fmt.Errorf("%s command: a list of %d items, and the limit is %d", c.kind, n, maxJSONItems)
	}
	arguments, _ := c.arguments()
	return appendObject(nil, append(c.head(), arguments...)), nil
}

// UnmarshalJSON reads what MarshalJSON writes. It needs "kind" and "time",
// refuses a field that is repeated or that the kind does not have, and leaves c
// alone on an error. Whether the values make sense is for the engine to say.
func (c *Command) UnmarshalJSON(data []byte) error {
	var read Command
	ms, err := splitObject(data)
	if err == nil {
		err = ms.require(read.head()...)
	}
	if err != nil {
		return fmt.Errorf("command: %w", err)
	}
	arguments, build := read.arguments()
	if err := ms.assign(append(read.head(), arguments...)); err != nil {
		return fmt.Errorf("%s command: %w", read.kind, err)
	}
	*c = build()
	return nil
}

func (c *Command) head() []field {
	return []field{textField("kind", &c.kind).always(), idField("time", &c.Time).always()}
}

// arguments returns fields that hold a copy of c's arguments, and a function
// that builds a command like c from what they then hold.
func (c *Command) arguments() ([]field, func() Command) {
	switch t := c.Time; c.kind {
	case CmdListClass:
		return argument(t, c.Class(), classFields, ListClass)
	case CmdListSeries:
		return argument(t, c.Listing(), listingFields, ListSeries)
	case CmdSubmit:
		return argument(t, c.Order(), orderFields, Submit)
	case CmdSubmitComplex:
		return argument(t, c.ComplexOrder(), complexOrderFields, SubmitComplex)
	case CmdReplace:
		return argument(t, c.Replacement(), replacementFields, Replace)
	case CmdMassCancel:
		return argument(t, c.Scope(), scopeFields, MassCancel)
	case CmdTakedown:
		return argument(t, c.Scope(), scopeFields, Takedown)
	case CmdQuote:
		return argument(t, c.Quote(), quoteFields, Quote)
	case CmdBulkQuote:
		return argument(t, c.Quotes(), bulkFields, BulkQuote)
	case CmdAwayQuote:
		return argument(t, c.AwayQuote(), awayQuoteFields, AwayQuote)
	case CmdAnswerRoute:
		return argument(t, c.RouteAnswer(), routeAnswerFields, AnswerRoute)
	case CmdFloorTrade:
		return argument(t, c.FloorTrade(), floorTradeFields, FloorTrade)
	default:
		return c.plainArguments()
	}
}

func argument[T any](t ot.Time, v T, fields func(*T) []field, build func(ot.Time, T) Command) ([]field, func() Command) {
	return fields(&v), func() Command { return build(t, v) }
}

// plainArguments is arguments for the kinds that take no struct.
func (c *Command) plainArguments() ([]field, func() Command) {
	t, date, role, trades, trade := c.Time, c.Date(), c.Role(), c.Threshold(), c.TradeID()
	f, session, id, u, s, p := c.Firm(), c.Session(), c.OrderID(), c.Underlying(), c.Series(), c.Price()
	firm, underlying := numberField("firm", &f), textField("underlying", &u)
	series, price := numberField("series", &s), priceField("price", &p)
	switch c.kind {
	case CmdStartDay:
		return []field{namedField("date", &date)}, func() Command { return StartDay(t, date) }
	case CmdDelist:
		return []field{series}, func() Command { return Delist(t, s) }
	case CmdAppoint:
		return []field{firm, underlying, namedField("role", &role)}, func() Command { return Appoint(t, f, u, role) }
	case CmdEndAppointment:
		return []field{firm, underlying}, func() Command { return EndAppointment(t, f, u) }
	case CmdOpen:
		return []field{underlying}, func() Command { return Open(t, u) }
	case CmdHalt:
		return []field{underlying}, func() Command { return Halt(t, u) }
	case CmdCancel:
		return []field{firm, idField("id", &id)}, func() Command { return Cancel(t, f, id) }
	case CmdSetThreshold:
		return []field{firm, underlying, numberField("trades", &trades)}, func() Command { return SetThreshold(t, f, u, trades) }
	case CmdEnable:
		return []field{firm, underlying}, func() Command { return Enable(t, f, u) }
	case CmdDisconnect:
		return []field{firm, numberField("session", &session)}, func() Command { return Disconnect(t, f, session) }
	case CmdAwayTrade:
		return []field{series, price}, func() Command { return AwayTrade(t, s, p) }
	case CmdLastSale:
		return []field{underlying, price}, func() Command { return LastSale(t, u, p) }
	case CmdRequestQuote:
		return []field{series}, func() Command { return RequestQuote(t, s) }
	case CmdBust:
		return []field{idField("trade", &trade)}, func() Command { return Bust(t, trade) }
	case CmdAdjust:
		return []field{idField("trade", &trade), price}, func() Command { return Adjust(t, trade, p) }
	default: // Tick, Close and the zero Command
		return nil, func() Command { return *c }
	}
}

func classFields(c *ot.Class) []field {
	increments := func(t *ot.Increments) []field {
		return []field{priceField("below", &t.Below), priceField("break", &t.Break), priceField("from", &t.From)}
	}
	return []field{
		textField("underlying", &c.Underlying), objectField("increments", &c.Increments, increments),
		stringField("allocation", &c.Allocation), numberField("maxMakers", &c.MaxMakers),
	}
}

func listingFields(l *ot.Listing) []field {
	return []field{
		numberField("series", &l.ID), contractField("symbol", &l.Series), textField("underlying", &l.Underlying),
		numberField("multiplier", &l.Multiplier), boolField("sole", &l.Sole),
		numberField("tradingDays", &l.TradingDays), namedField("lastTrade", &l.LastTrade),
	}
}

func orderFields(o *ot.Order) []field {
	return []field{
		numberField("firm", &o.Firm), numberField("session", &o.Session), idField("id", &o.ID), idField("tag", &o.Tag),
		numberField("series", &o.Series), namedField("side", &o.Side), namedField("capacity", &o.Capacity),
		namedField("type", &o.Type), priceField("price", &o.Price), numberField("size", &o.Size),
		namedField("timeInForce", &o.TimeInForce), namedField("instructions", &o.Instructions),
		numberField("display", &o.Display), priceField("stop", &o.Stop), priceField("stockPrice", &o.StockPrice),
		numberField("directed", &o.Directed),
	}
}

func complexOrderFields(o *ot.ComplexOrder) []field {
	leg := func(l *ot.Leg) []field {
		return []field{numberField("series", &l.Series), numberField("ratio", &l.Ratio)}
	}
	return []field{
		numberField("firm", &o.Firm), numberField("session", &o.Session), idField("id", &o.ID), idField("tag", &o.Tag),
		listField("legs", &o.Legs, leg), namedField("side", &o.Side), namedField("capacity", &o.Capacity),
		namedField("type", &o.Type), priceField("price", &o.Price), numberField("size", &o.Size),
		namedField("timeInForce", &o.TimeInForce), boolField("pnpPlus", &o.PNPPlus),
	}
}

func replacementFields(r *ot.Replacement) []field {
	return []field{
		numberField("firm", &r.Firm), idField("id", &r.ID), namedField("type", &r.Type),
		priceField("price", &r.Price), numberField("size", &r.Size), boolField("total", &r.Total),
	}
}

func scopeFields(s *Scope) []field {
	return []field{numberField("firm", &s.Firm), textField("underlying", &s.Underlying), numberField("series", &s.Series)}
}

func quoteFields(q *ot.Quote) []field {
	return []field{
		numberField("firm", &q.Firm), numberField("session", &q.Session), idField("tag", &q.Tag), numberField("series", &q.Series),
		objectField("bid", &q.Bid, levelFields), objectField("ask", &q.Ask, levelFields),
	}
}

func bulkFields(quotes *[]ot.Quote) []field { return []field{listField("quotes", quotes, quoteFields)} }

func awayQuoteFields(q *ot.AwayQuote) []field {
	return []field{
		textField("exchange", &q.Exchange), numberField("series", &q.Series),
		objectField("bid", &q.Bid, levelFields), objectField("ask", &q.Ask, levelFields), boolField("now", &q.NOW),
	}
}

func routeAnswerFields(a *ot.RouteAnswer) []field {
	return []field{idField("route", &a.Route), numberField("filled", &a.Filled), priceField("price", &a.Price), boolField("more", &a.More)}
}

func floorTradeFields(f *ot.FloorTrade) []field {
	answer := func(a *ot.CrowdAnswer) []field {
		return []field{
			numberField("firm", &a.Firm), numberField("session", &a.Session), namedField("side", &a.Side),
			priceField("price", &a.Price), numberField("size", &a.Size), numberField("turn", &a.Turn), boolField("collective", &a.Collective),
		}
	}
	return []field{
		objectField("order", &f.Order, orderFields), namedField("cross", &f.Cross), objectField("contra", &f.Contra, orderFields),
		boolField("marketRequested", &f.MarketRequested), listField("crowd", &f.Crowd, answer),
	}
}
