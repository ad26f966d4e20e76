package tape

import (
	"fmt"
	"slices"
	"strings"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// A fieldSet binds some of an event's fields as arguments, and the rest as words.
type fieldSet struct {
	*clause
	positional []string // in the order in which the fields are bound
}

func field[T comparable](s fieldSet, name string, v *T, f form[T], shown visibility) {
	if slices.Contains(s.positional, name) {
		arg(s.clause, name, v, f)
		return
	}
	var zero T
	keyOr(s.clause, name, v, f, zero, shown)
}

func noticeArguments(kind msg.EventKind) string {
	switch kind {
	case msg.MassCancelled, msg.ThresholdSet:
		return "firm count"
	case msg.Pulled, msg.Enabled:
		return "firm class"
	case msg.Disconnected:
		return "firm"
	case msg.Appointed, msg.AppointmentEnded:
		return "firm class role"
	case msg.PhaseChanged:
		return "class phase"
	case msg.DayStarted, msg.DayClosed:
		return "date"
	default:
		return "series"
	}
}

func (c *clause) notice(kind msg.EventKind, n msg.Notice) msg.Notice {
	s, class := fieldSet{c, strings.Fields(noticeArguments(kind))}, always
	if s.positional[0] == "series" {
		class = inFull
	}
	field(s, "firm", &n.Firm, c.firms.form(), always)
	field(s, "count", &n.Count, signed[int](), always)
	field(s, "class", &n.Underlying, symbol(), class)
	field(s, "role", &n.Role, enum[ot.Role](), always)
	field(s, "phase", &n.Phase, enum[ot.Phase](), always)
	field(s, "date", &n.Date, date(), always)
	field(s, "reason", &n.Reason, enum[msg.Reason](), always)
	field(s, "series", &n.Series, c.series.form(), always)
	field(s, "session", &n.Session, unsigned[ot.SessionID](), always)
	return n
}

// subject says what a refusal of each kind of command goes by.
func subject(kind msg.CommandKind) string {
	switch kind {
	case msg.CmdSubmit, msg.CmdSubmitComplex, msg.CmdCancel, msg.CmdReplace, msg.CmdFloorTrade:
		return "order"
	case msg.CmdListSeries, msg.CmdDelist, msg.CmdAwayQuote, msg.CmdAwayTrade, msg.CmdRequestQuote:
		return "series"
	case msg.CmdListClass, msg.CmdOpen, msg.CmdHalt, msg.CmdLastSale:
		return "class"
	case msg.CmdAnswerRoute:
		return "route"
	case msg.CmdBust, msg.CmdAdjust:
		return "trade"
	default:
		return "firm"
	}
}

func (c *clause) rejection(r msg.Rejection) msg.Rejection {
	key(c, "reason", &r.Reason, enum[msg.Reason]())
	key(c, "conflict", &r.Conflict, conflict())
	command := named(unsigned[msg.CommandKind](), verbs, commandKinds()...)
	keyOr(c, "command", &r.Command, command, c.last, inFull)

	s := fieldSet{c, []string{subject(r.Command)}}
	if s.positional[0] == "order" {
		r.Firm, r.Order = split(bound(c, "order", ref{r.Firm, r.Order}, c.orderRef()))
	} else {
		field(s, "firm", &r.Firm, c.firms.form(), inFull)
		field(s, "order", &r.Order, c.orders.form(), inFull)
	}
	series := inFull
	if c.last == msg.CmdBulkQuote { // to tell which of its quotes it was
		series = always
	}
	field(s, "series", &r.Series, c.series.form(), series)
	field(s, "class", &r.Underlying, symbol(), inFull)
	field(s, "route", &r.Route, routeID(), inFull)
	field(s, "trade", &r.Trade, tradeID(), inFull)
	detail(c, "session", &r.Session, unsigned[ot.SessionID]())
	detail(c, "tag", &r.Tag, unsigned[ot.Tag]())
	return r
}

func commandKinds() (kinds []msg.CommandKind) {
	for range strings.FieldsSeq(verbs) {
		kinds = append(kinds, msg.CommandKind(len(kinds)))
	}
	return kinds
}

// conflict spells two terms, which may be read in either order.
func conflict() form[ot.Conflict] {
	return orNone(form[ot.Conflict]{
		parse: func(s string) (all ot.Conflict, err error) {
			for name := range strings.SplitSeq(s, "+") {
				term := ot.Conflict(1)
				for term != 0 && !strings.EqualFold(term.String(), name) {
					term <<= 1
				}
				if term == 0 {
					return 0, fmt.Errorf("%.40q: want two terms of an order, such as aon+reserve", s)
				}
				all |= term
			}
			return all, nil
		},
		print: ot.Conflict.String,
	})
}
