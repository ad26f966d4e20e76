package tape

import (
	"fmt"
	"slices"
	"strings"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// verbs has the first word of each kind of command, in the order of the kinds.
const verbs = "unknown at day close class series delist maker end-maker open halt " +
	"order complex cancel replace mass-cancel quote bulk takedown threshold enable disconnect " +
	"away print stock answer rfq floor bust adjust"

// FormatCommand prints any command as one line. If the first is not StartDay, a
// tape needs [NoDay] before it.
func (c *Codec) FormatCommand(command msg.Command) string {
	kind := command.Kind()
	s := sentence{first: c.write(strings.Fields(verbs)[kind])}
	s.command(kind, &command)
	c.note(&command)
	return s.String()
}

func (c *Codec) parseCommand(parts [][]string) (msg.Command, error) {
	verb := strings.ToLower(parts[0][0])
	kind := slices.Index(strings.Fields(verbs), verb)
	if kind < 0 {
		return msg.Command{}, fmt.Errorf("%.40q is not a command: want one of %s %s",
			parts[0][0], strings.TrimPrefix(verbs, "unknown "), queryVerbs)
	}
	s := sentence{first: c.read(verb, parts[0][1:]), unread: parts[1:]}
	command := s.command(msg.CommandKind(kind), &msg.Command{})
	if err := s.finish(); err != nil {
		return msg.Command{}, err
	}
	c.note(&command)
	return command, nil
}

// command binds a command of the given kind. In reading, from is the zero
// Command and the result is what was read.
func (s *sentence) command(kind msg.CommandKind, from *msg.Command) msg.Command {
	c, t := s.first, from.Time
	var command msg.Command
	switch kind {
	case msg.CmdTick:
		arg(c, "time", &t, c.timeForm(c.clock))
		return msg.Tick(t)
	case msg.CmdStartDay:
		d := from.Date()
		arg(c, "date", &d, date())
		keyOr(c, "at", &t, c.timeForm(c.morning(d)), c.morning(d), always)
		return msg.StartDay(t, d)
	case msg.CmdBulkQuote:
		command = msg.BulkQuote(0, s.bulk(from.Quotes()))
	case msg.CmdFloorTrade:
		command = msg.FloorTrade(0, s.floor(from.FloorTrade()))
	case msg.CmdSubmit, msg.CmdSubmitComplex, msg.CmdCancel, msg.CmdReplace, msg.CmdMassCancel:
		command = c.orderCommand(kind, from)
	case msg.CmdAppoint, msg.CmdEndAppointment, msg.CmdQuote, msg.CmdTakedown, msg.CmdSetThreshold, msg.CmdEnable, msg.CmdDisconnect:
		command = c.makerCommand(kind, from)
	case msg.CmdAwayQuote, msg.CmdAwayTrade, msg.CmdLastSale, msg.CmdAnswerRoute, msg.CmdBust, msg.CmdAdjust:
		command = c.reportCommand(kind, from)
	default:
		command = c.marketCommand(kind, from)
	}
	keyOr(c, "at", &t, c.timeForm(c.clock), c.clock, always)
	command.Time = t
	return command
}

// bound is arg for a value that is not a field.
func bound[T any](c *clause, what string, v T, f form[T]) T {
	arg(c, what, &v, f)
	return v
}

func (c *clause) classArg(s ot.Symbol) ot.Symbol { return bound(c, "class", s, symbol()) }
func (c *clause) seriesArg(id ot.SeriesID) ot.SeriesID {
	return bound(c, "series", id, c.series.form())
}
func (c *clause) firmArg(id ot.FirmID) ot.FirmID { return bound(c, "firm", id, c.firms.form()) }
func (c *clause) priceArg(p ot.Price) ot.Price   { return bound(c, "price", p, price()) }

func (c *clause) marketCommand(kind msg.CommandKind, from *msg.Command) msg.Command {
	switch kind {
	case msg.CmdClose:
		return msg.Close(0)
	case msg.CmdListClass:
		class := from.Class()
		c.class(&class)
		return msg.ListClass(0, class)
	case msg.CmdListSeries:
		l := from.Listing()
		c.listing(&l)
		return msg.ListSeries(0, l)
	case msg.CmdDelist:
		return msg.Delist(0, c.seriesArg(from.Series()))
	case msg.CmdOpen:
		return msg.Open(0, c.classArg(from.Underlying()))
	case msg.CmdHalt:
		return msg.Halt(0, c.classArg(from.Underlying()))
	case msg.CmdRequestQuote:
		return msg.RequestQuote(0, c.seriesArg(from.Series()))
	default:
		return msg.Command{}
	}
}

func (c *clause) orderCommand(kind msg.CommandKind, from *msg.Command) msg.Command {
	switch kind {
	case msg.CmdSubmit:
		o := from.Order()
		c.order(&o)
		return msg.Submit(0, o)
	case msg.CmdSubmitComplex:
		return msg.SubmitComplex(0, c.complexOrder(from.ComplexOrder()))
	case msg.CmdCancel:
		o := bound(c, "order", ref{from.Firm(), from.OrderID()}, c.orderRef())
		return msg.Cancel(0, o.firm, o.id)
	case msg.CmdReplace:
		r := from.Replacement()
		o := bound(c, "order", ref{r.Firm, r.ID}, c.orderRef())
		r.Firm, r.ID = o.firm, o.id
		c.terms(&r.Size, &r.Price, &r.Type)
		c.flag("total", &r.Total)
		return msg.Replace(0, r)
	default:
		return msg.MassCancel(0, c.scope(from.Scope()))
	}
}

func (c *clause) makerCommand(kind msg.CommandKind, from *msg.Command) msg.Command {
	firm, class := from.Firm(), from.Underlying()
	switch kind {
	case msg.CmdAppoint:
		return msg.Appoint(0, c.firmArg(firm), c.classArg(class), bound(c, "role", from.Role(), enum[ot.Role]()))
	case msg.CmdEndAppointment:
		return msg.EndAppointment(0, c.firmArg(firm), c.classArg(class))
	case msg.CmdQuote:
		return msg.Quote(0, c.quote(from.Quote()))
	case msg.CmdTakedown:
		return msg.Takedown(0, c.scope(from.Scope()))
	case msg.CmdSetThreshold:
		firm = c.firmArg(firm)
		trades := bound(c, "number of trades", from.Threshold(), signed[int]())
		optional(c, "class", &class, symbol())
		return msg.SetThreshold(0, firm, class, trades)
	case msg.CmdEnable:
		return msg.Enable(0, c.firmArg(firm), c.classArg(class))
	default:
		session := from.Session()
		firm = c.firmArg(firm)
		key(c, "session", &session, unsigned[ot.SessionID]())
		return msg.Disconnect(0, firm, session)
	}
}

// reportCommand binds news from other markets, and officials' rulings.
func (c *clause) reportCommand(kind msg.CommandKind, from *msg.Command) msg.Command {
	switch kind {
	case msg.CmdAwayQuote:
		q := from.AwayQuote()
		arg(c, "exchange", &q.Exchange, symbol())
		q.Series = c.seriesArg(q.Series)
		c.sides(&q.Bid, &q.Ask)
		c.flag("now", &q.NOW)
		return msg.AwayQuote(0, q)
	case msg.CmdAwayTrade:
		return msg.AwayTrade(0, c.seriesArg(from.Series()), c.priceArg(from.Price()))
	case msg.CmdLastSale:
		return msg.LastSale(0, c.classArg(from.Underlying()), c.priceArg(from.Price()))
	case msg.CmdAnswerRoute:
		a := from.RouteAnswer()
		arg(c, "route", &a.Route, routeID())
		fill := bound(c, "size", ot.Level{Price: a.Price, Size: a.Filled}, routeFill())
		a.Filled, a.Price = fill.Size, fill.Price
		c.flag("more", &a.More)
		return msg.AnswerRoute(0, a)
	case msg.CmdBust:
		return msg.Bust(0, bound(c, "trade", from.TradeID(), tradeID()))
	default:
		return msg.Adjust(0, bound(c, "trade", from.TradeID(), tradeID()), c.priceArg(from.Price()))
	}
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

func (c *clause) sides(bid, ask *ot.Level) {
	arg(c, "bid", bid, level())
	arg(c, "offer", ask, level())
}

func (c *clause) quote(q ot.Quote) ot.Quote {
	q.Firm, q.Series = c.firmArg(q.Firm), c.seriesArg(q.Series)
	c.sides(&q.Bid, &q.Ask)
	key(c, "session", &q.Session, unsigned[ot.SessionID]())
	key(c, "tag", &q.Tag, unsigned[ot.Tag]())
	return q
}

// scope binds a firm, then a class or a series. Those are written with their
// keys, which leave no doubt, and read with or without.
func (c *clause) scope(s msg.Scope) msg.Scope {
	s.Firm = c.firmArg(s.Firm)
	if len(c.bare) > 0 {
		class, err := symbol().parse(c.bare[0])
		w := word{key: "class", value: c.bare[0]}
		if _, known := c.series.find(w.value); err != nil || known && !c.classes[class] {
			w.key = "series"
		}
		c.bare, c.keyed = c.bare[1:], append(c.keyed, w)
	}
	key(c, "class", &s.Underlying, symbol())
	key(c, "series", &s.Series, c.series.form())
	return s
}
