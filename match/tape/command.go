package tape

import (
	"strings"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// A commandSyntax is how a tape writes one kind of command.
type commandSyntax struct {
	verb string
	// subject is the field that a refusal of the command is named by: "order",
	// "firm", "series", "class", "route" or "trade".
	subject string
	// bind binds the arguments. In reading, from is the zero Command and the
	// result is what was read, but for its time and behaviour.
	bind binder
}

type binder func(s *commandText, from *msg.Command) msg.Command

// commandSyntaxes has a row for each kind of command.
var commandSyntaxes = [...]commandSyntax{
	0:                     {"unknown", "firm", func(*commandText, *msg.Command) msg.Command { return msg.Command{} }},
	msg.CmdTick:           {"at", "firm", takes1(func(_, t ot.Time) msg.Command { return msg.Tick(t) }, timeOf)},
	msg.CmdStartDay:       {"day", "firm", takes1(msg.StartDay, dateOf)},
	msg.CmdClose:          {"close", "firm", func(*commandText, *msg.Command) msg.Command { return msg.Close(0) }},
	msg.CmdListClass:      {"class", "class", takesStruct(msg.ListClass, (*msg.Command).Class, (*clause).class)},
	msg.CmdListSeries:     {"series", "series", takesStruct(msg.ListSeries, (*msg.Command).Listing, (*clause).listing)},
	msg.CmdDelist:         {"delist", "series", takes1(msg.Delist, seriesOf)},
	msg.CmdAppoint:        {"maker", "firm", bindAppoint},
	msg.CmdEndAppointment: {"end-maker", "firm", takes2(msg.EndAppointment, firmOf, classOf)},
	msg.CmdOpen:           {"open", "class", takes1(msg.Open, classNotSeriesOf)},
	msg.CmdHalt:           {"halt", "class", takes1(msg.Halt, classNotSeriesOf)},
	msg.CmdSubmit:         {"order", "order", takesStruct(msg.Submit, (*msg.Command).Order, (*clause).order)},
	msg.CmdSubmitComplex:  {"complex", "order", takesStruct(msg.SubmitComplex, (*msg.Command).ComplexOrder, (*clause).complexOrder)},
	msg.CmdCancel:         {"cancel", "order", bindCancel},
	msg.CmdReplace:        {"replace", "order", takesStruct(msg.Replace, (*msg.Command).Replacement, (*clause).replacement)},
	msg.CmdMassCancel:     {"mass-cancel", "firm", takesStruct(msg.MassCancel, (*msg.Command).Scope, (*clause).scope)},
	msg.CmdQuote:          {"quote", "firm", takesStruct(msg.Quote, (*msg.Command).Quote, (*clause).quote)},
	msg.CmdBulkQuote:      {"bulk", "firm", bindBulkQuote},
	msg.CmdTakedown:       {"takedown", "firm", takesStruct(msg.Takedown, (*msg.Command).Scope, (*clause).scope)},
	msg.CmdSetThreshold:   {"threshold", "firm", bindSetThreshold},
	msg.CmdEnable:         {"enable", "firm", takes2(msg.Enable, firmOf, classOf)},
	msg.CmdDisconnect:     {"disconnect", "firm", takes2(msg.Disconnect, firmOf, sessionOf)},
	msg.CmdAwayQuote:      {"away", "series", takesStruct(msg.AwayQuote, (*msg.Command).AwayQuote, (*clause).awayQuote)},
	msg.CmdAwayTrade:      {"print", "series", takes2(msg.AwayTrade, seriesOf, priceOf)},
	msg.CmdLastSale:       {"stock", "class", takes2(msg.LastSale, classOf, priceOf)},
	msg.CmdAnswerRoute:    {"answer", "route", takesStruct(msg.AnswerRoute, (*msg.Command).RouteAnswer, (*clause).routeAnswer)},
	msg.CmdRequestQuote:   {"rfq", "series", takes1(msg.RequestQuote, seriesOf)},
	msg.CmdFloorTrade:     {"floor", "order", bindFloorTrade},
	msg.CmdBust:           {"bust", "trade", takes1(msg.Bust, tradeOf)},
	msg.CmdAdjust:         {"adjust", "trade", takes2(msg.Adjust, tradeOf, priceOf)},

	msg.CmdSetLimit:           {"limit", "firm", takesStruct(msg.SetLimit, (*msg.Command).RiskLimit, (*clause).riskLimit)},
	msg.CmdRemoveLimit:        {"remove-limit", "firm", takesStruct(msg.RemoveLimit, (*msg.Command).RiskLimit, (*clause).riskLimitKey)},
	msg.CmdBlock:              {"block", "firm", takes2(msg.Block, firmOf, optionalClassOf)},
	msg.CmdUnblock:            {"unblock", "firm", takes2(msg.Unblock, firmOf, optionalClassOf)},
	msg.CmdCancelOnDisconnect: {"cancel-on-disconnect", "firm", bindCancelOnDisconnect},
	msg.CmdMassCancelSession:  {"mass-cancel-session", "firm", takes2(msg.MassCancelSession, scopeOf, sessionOf)},
	msg.CmdSetPriceChecks:     {"protect", "class", takes2(msg.SetPriceChecks, classOf, priceChecksOf)},

	msg.CmdHaltSeries:    {"halt-series", "series", takes1(msg.HaltSeries, seriesOf)},
	msg.CmdOpenSeries:    {"open-series", "series", takes1(msg.OpenSeries, seriesOf)},
	msg.CmdCloseClass:    {"close-class", "class", takes1(msg.CloseClass, classOf)},
	msg.CmdRemoveClass:   {"remove-class", "class", takes1(msg.RemoveClass, classOf)},
	msg.CmdSetIncrements: {"set-tick", "class", takes2(msg.SetIncrements, classOf, incrementsOf)},

	msg.CmdCUBE:          {"cube", "order", takesStruct(msg.CUBE, (*msg.Command).CUBE, (*clause).cube)},
	msg.CmdQCC:           {"qcc", "order", takesStruct(msg.QCC, (*msg.Command).Pair, (*clause).qcc)},
	msg.CmdCustomerCross: {"customer-cross", "order", takesStruct(msg.CustomerCross, (*msg.Command).Pair, (*clause).customerCross)},
}

// An argument binds one value of a command, and returns it.
type argument[T any] func(c *clause, from *msg.Command) T

func takes1[A any](build func(ot.Time, A) msg.Command, a argument[A]) binder {
	return func(s *commandText, from *msg.Command) msg.Command { return build(0, a(s.first, from)) }
}

func takes2[A, B any](build func(ot.Time, A, B) msg.Command, a argument[A], b argument[B]) binder {
	return func(s *commandText, from *msg.Command) msg.Command {
		return build(0, a(s.first, from), b(s.first, from))
	}
}

func takesStruct[T any](build func(ot.Time, T) msg.Command, get func(*msg.Command) T, bind func(*clause, *T)) binder {
	return func(s *commandText, from *msg.Command) msg.Command {
		v := get(from)
		bind(s.first, &v)
		return build(0, v)
	}
}

func firmOf(c *clause, from *msg.Command) ot.FirmID     { return c.firmArg(from.Firm()) }
func classOf(c *clause, from *msg.Command) ot.Symbol    { return c.classArg(from.Underlying()) }
func seriesOf(c *clause, from *msg.Command) ot.SeriesID { return c.seriesArg(from.Series()) }
func priceOf(c *clause, from *msg.Command) ot.Price {
	return argValue(c, "price", from.Price(), price())
}
func dateOf(c *clause, from *msg.Command) ot.Date { return argValue(c, "date", from.Date(), date()) }
func tradeOf(c *clause, from *msg.Command) ot.TradeID {
	return argValue(c, "trade", from.TradeID(), tradeID())
}
func timeOf(c *clause, from *msg.Command) ot.Time {
	return argValue(c, "time", from.Time, c.timeForm(c.clock))
}

func sessionOf(c *clause, from *msg.Command) ot.SessionID {
	session := from.Session()
	key(c, "session", &session, unsigned[ot.SessionID]())
	return session
}

func (c *clause) classArg(s ot.Symbol) ot.Symbol { return argValue(c, "class", s, symbol()) }
func (c *clause) firmArg(id ot.FirmID) ot.FirmID { return argValue(c, "firm", id, c.firms.form()) }
func (c *clause) seriesArg(id ot.SeriesID) ot.SeriesID {
	return argValue(c, "series", id, c.series.form())
}

func bindAppoint(s *commandText, from *msg.Command) msg.Command {
	c := s.first
	return msg.Appoint(0, firmOf(c, from), classOf(c, from), argValue(c, "role", from.Role(), enum[ot.Role]()))
}

func bindCancel(s *commandText, from *msg.Command) msg.Command {
	o := argValue(s.first, "order", ref{from.Firm(), from.OrderID()}, s.first.orderRef())
	return msg.Cancel(0, o.firm, o.id)
}

func bindSetThreshold(s *commandText, from *msg.Command) msg.Command {
	c := s.first
	firm := firmOf(c, from)
	trades := argValue(c, "number of trades", from.Threshold(), signed[int]())
	return msg.SetThreshold(0, firm, optionalClassOf(c, from), trades)
}

func (c *clause) replacement(r *ot.Replacement) {
	r.Firm, r.ID = firmAndOrder(argValue(c, "order", ref{r.Firm, r.ID}, c.orderRef()))
	c.sizeAndPrice(&r.Size, &r.Price, &r.Type)
	c.flag("total", &r.Total)
}

func (c *clause) awayQuote(q *ot.AwayQuote) {
	arg(c, "exchange", &q.Exchange, symbol())
	q.Series = c.seriesArg(q.Series)
	c.bidAndOffer(&q.Bid, &q.Ask)
	c.flag("now", &q.NOW)
}

func (c *clause) routeAnswer(a *ot.RouteAnswer) {
	arg(c, "route", &a.Route, routeID())
	fill := argValue(c, "size", ot.Level{Price: a.Price, Size: a.Filled}, routeFill())
	a.Filled, a.Price = fill.Size, fill.Price
	c.flag("more", &a.More)
}

// routeFill spells a size, with a price unless that is the route's own.
func routeFill() form[ot.Level] {
	return form[ot.Level]{
		parse: func(s string) (ot.Level, error) {
			if strings.Contains(s, "@") {
				return level().parse(s)
			}
			n, err := size().parse(s)
			return ot.Level{Size: n}, err
		},
		print: func(l ot.Level) string {
			if l.Price == 0 {
				return size().print(l.Size)
			}
			return l.String()
		},
	}
}

func (c *clause) bidAndOffer(bid, ask *ot.Level) {
	arg(c, "bid", bid, level())
	arg(c, "offer", ask, level())
}

func (c *clause) quote(q *ot.Quote) {
	q.Firm, q.Series = c.firmArg(q.Firm), c.seriesArg(q.Series)
	c.bidAndOffer(&q.Bid, &q.Ask)
	key(c, "session", &q.Session, unsigned[ot.SessionID]())
	key(c, "tag", &q.Tag, unsigned[ot.Tag]())
}

// scope binds a firm, then a class or a series. It always writes "class=" or
// "series=", and also reads either name without its key.
func (c *clause) scope(s *msg.Scope) {
	s.Firm = c.firmArg(s.Firm)
	if len(c.plainWords) > 0 {
		w := word{key: "class", value: c.plainWords[0]}
		if _, err := symbol().parse(w.value); err != nil || c.namesSeries(w.value) {
			w.key = "series"
		}
		c.plainWords, c.keyedWords = c.plainWords[1:], append(c.keyedWords, w)
	}
	key(c, "class", &s.Underlying, symbol())
	key(c, "series", &s.Series, c.series.form())
}
