package reference

import (
	"cmp"
	"slices"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// A maker is a firm's appointment in one class (923NY).
type maker struct {
	firm   ot.FirmID
	role   ot.Role
	number int // in order of appointment, from 1

	blocked      bool // by a risk pull
	disconnected []ot.SessionID
}

func (c *class) maker(firm ot.FirmID) *maker {
	return first(c.makers, func(m *maker) bool { return m.firm == firm })
}

func (c *class) role(firm ot.FirmID) ot.Role {
	if m := c.maker(firm); m != nil {
		return m.role
	}
	return 0
}

// appointments returns a firm's classes by symbol: all, or only the one named.
func (e *Engine) appointments(firm ot.FirmID, underlying ot.Symbol) []*class {
	return where(e.classes, func(c *class) bool {
		return c.maker(firm) != nil && (underlying.IsZero() || underlying == c.Underlying)
	})
}

// checkMaker checks a command about one appointment.
func (e *Engine) checkMaker(firm ot.FirmID, underlying ot.Symbol) msg.Reason {
	return cmp.Or(
		reasonIf(firm == 0, msg.ReasonNoFirm),
		reasonIf(e.findClass(underlying) == nil, msg.ReasonUnknownClass),
		reasonIf(len(e.appointments(firm, underlying)) == 0, msg.ReasonNotAppointed),
	)
}

func (e *Engine) appoint(firm ot.FirmID, underlying ot.Symbol, role ot.Role) msg.Reason {
	c := e.findClass(underlying)
	switch {
	case firm == 0:
		return msg.ReasonNoFirm
	case c == nil:
		return msg.ReasonUnknownClass
	case !role.Valid():
		return msg.ReasonBadRole
	case c.maker(firm) != nil:
		return msg.ReasonAlreadyAppointed
	case role == ot.Specialist && slices.ContainsFunc(c.makers, func(m *maker) bool { return m.role == ot.Specialist }):
		return msg.ReasonSecondSpecialist
	case c.MaxMakers > 0 && len(c.makers) >= c.MaxMakers:
		return msg.ReasonTooManyMakers
	}
	c.appointed++
	c.makers = append(c.makers, &maker{firm: firm, role: role, number: c.appointed})
	e.notify(msg.Appointed, msg.Notice{Firm: firm, Underlying: underlying, Role: role})
	return 0
}

func (e *Engine) endAppointment(firm ot.FirmID, underlying ot.Symbol) msg.Reason {
	if reason := e.checkMaker(firm, underlying); reason != 0 {
		return reason
	}
	c := e.findClass(underlying)
	e.pull(msg.Notice{Firm: firm, Underlying: underlying, Reason: msg.ReasonAppointmentEnded})
	e.notify(msg.AppointmentEnded, msg.Notice{Firm: firm, Underlying: underlying, Role: c.role(firm)})
	c.makers = where(c.makers, func(m *maker) bool { return m.firm != firm })
	delete(e.counts, account{firm, underlying})
	e.release(firm, underlying, false)
	return 0
}

func (e *Engine) checkQuote(q ot.Quote) msg.Reason {
	s := e.findSeries(q.Series)
	switch {
	case q.Firm == 0:
		return msg.ReasonNoFirm
	case s == nil:
		return msg.ReasonUnknownSeries
	case s.class.maker(q.Firm) == nil:
		return msg.ReasonNotAppointed
	}
	m := s.class.maker(q.Firm)
	return cmp.Or(
		s.class.checkSides(q.Bid, q.Ask),
		reasonIf(s.class.phase == ot.Closed, msg.ReasonMarketClosed),
		reasonIf(m.blocked || slices.Contains(m.disconnected, q.Session), msg.ReasonBlocked),
		e.protectQuote(s, q),
	)
}

// quote replaces both sides of a maker's quote at once (925.1NY).
func (e *Engine) quote(q ot.Quote) msg.Reason {
	if reason := e.checkQuote(q); reason != 0 {
		return reason
	}
	s, sides := e.findSeries(q.Series), ot.BBO{Bid: q.Bid, Ask: q.Ask}
	quoted := msg.Event{Kind: msg.Quoted, Series: q.Series, Party: msg.Party{
		Tag: q.Tag, Firm: q.Firm, Session: q.Session, Capacity: ot.MarketMaker, Kind: msg.QuoteParty,
	}}
	quoted.SetBBO(sides)
	e.emit(quoted)

	var arriving []*order
	for _, side := range bothSides {
		if o := e.requote(s, q, side, sides.Side(side)); o.place == booked {
			e.emit(o.event(msg.Replaced))
		} else {
			arriving = append(arriving, o)
		}
	}
	var counted []ot.FirmID
	e.tradeNumber++
	for _, o := range arriving {
		if e.endCUBEsBefore(o) {
			counted = nil
			e.tradeNumber++
		}
		if o.open > 0 { // neither empty nor pulled by an earlier trade
			counted = e.countRisk(e.arriveUncounted(o, ordinary), s.class, counted)
		}
	}
	return 0
}

// requote makes one side of a new quote. It has the old side's place if the
// price is the same and the size is not raised.
func (e *Engine) requote(s *series, q ot.Quote, side ot.Side, l ot.Level) *order {
	o := &order{kind: msg.QuoteParty, series: s, open: l.Size, enteredSize: l.Size, Order: ot.Order{
		Tag: q.Tag, Price: l.Price, Series: s.ID, Firm: q.Firm, Session: q.Session, Side: side, Capacity: ot.MarketMaker,
	}}
	if old := first(s.quotes(), func(old *order) bool { return old.Firm == q.Firm && old.Side == side }); old != nil {
		old.noteShown()
		o.top = old.top
		if l.Price == old.Price && l.Size <= old.open {
			o.place, o.time, o.shown = booked, old.time, l.Size
		}
		old.resize(0)
	}
	s.interest = append(s.interest, o)
	return o
}

// quotes returns the quote sides in s.
func (s *series) quotes() []*order {
	return where(s.interest, func(o *order) bool { return o.isQuote() && o.open > 0 })
}

func (e *Engine) bulkQuote(quotes []ot.Quote) msg.Reason {
	if len(quotes) > ot.MaxBulkQuotes {
		return msg.ReasonTooManyQuotes
	}
	for _, q := range quotes {
		c := msg.Quote(e.now, q)
		e.runAndSettle(&c)
	}
	return 0
}
