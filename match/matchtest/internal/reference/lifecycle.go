package reference

import (
	"slices"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// This file is the commands about one series or class that came with behaviour 2.

func (e *Engine) runLifecycle(c *msg.Command) msg.Reason {
	s, class := e.findSeries(c.Series()), e.findClass(c.Underlying())
	switch kind := c.Kind(); {
	case !e.corrected():
		return msg.ReasonUnknownCommand
	case kind == msg.CmdHaltSeries || kind == msg.CmdOpenSeries:
		if s == nil {
			return msg.ReasonUnknownSeries
		}
		if s.class.phase == ot.Closed {
			return msg.ReasonMarketClosed
		}
		if kind == msg.CmdHaltSeries {
			return e.haltSeries(s)
		}
		return e.resumeSeries(s)
	case class == nil:
		return msg.ReasonUnknownClass
	case kind == msg.CmdCloseClass:
		return e.closeClass(class)
	case kind == msg.CmdRemoveClass:
		return e.removeClass(class)
	default:
		return e.changeIncrements(class, c.Increments())
	}
}

func (e *Engine) haltSeries(s *series) msg.Reason {
	if s.halted {
		return msg.ReasonNotOpen
	}
	e.endAuctionsIn(msg.Scope{Series: s.ID})
	s.halted, s.open = true, false
	e.notify(msg.SeriesHalted, s.notice())
	return 0
}

func (e *Engine) resumeSeries(s *series) msg.Reason {
	if !s.halted {
		return msg.ReasonNotHalted
	}
	s.halted = false
	e.notify(msg.SeriesResumed, s.notice())
	if s.class.phase == ot.Open {
		e.openSeries(s)
	}
	return 0
}

func (e *Engine) closeClass(c *class) msg.Reason {
	if c.phase == ot.Closed {
		return msg.ReasonMarketClosed
	}
	e.endAuctionsIn(msg.Scope{Underlying: c.Underlying})
	e.closeClasses(c)
	return 0
}

// closeClasses ends the day for some classes.
func (e *Engine) closeClasses(list ...*class) {
	for _, c := range list {
		if c.lastSale = 0; c.phase != ot.Closed {
			e.setPhase(c, ot.Closed)
		}
	}
	e.cancelAll(where(e.orders, func(o *order) bool { return o.TimeInForce != ot.GTC && slices.Contains(list, o.class()) }), msg.ReasonClose)
	for _, s := range where(e.series, func(s *series) bool { return slices.Contains(list, s.class) }) {
		s.away = nil
		e.cancelAll(s.quotes(), msg.ReasonClose)
	}
	e.removeSeries(func(s *series) bool { return slices.Contains(list, s.class) && e.hasExpired(s.Listing, true) }, msg.ReasonExpired)
}

func (e *Engine) removeClass(c *class) msg.Reason {
	if len(e.seriesOf(c)) > 0 {
		return msg.ReasonClassHasSeries
	}
	for _, m := range slices.Clone(c.makers) {
		_ = e.endAppointment(m.firm, c.Underlying) // refused only if there is none
	}
	e.classes, e.removed = where(e.classes, func(other *class) bool { return other != c }), append(e.removed, c)
	e.notify(msg.ClassRemoved, msg.Notice{Underlying: c.Underlying})
	return 0
}

func (e *Engine) changeIncrements(c *class, table ot.Increments) msg.Reason {
	if !table.Valid() {
		return msg.ReasonBadIncrements
	}
	if c.phase != ot.Closed {
		return msg.ReasonNotClosed
	}
	c.Increments = table.OrStandard()
	for _, s := range e.seriesOf(c) {
		s.away = nil
	}
	e.cancelAll(where(e.orders, func(o *order) bool { return o.class() == c && o.open > 0 && !o.fitsIncrements() }), msg.ReasonOffIncrement)
	e.notify(msg.IncrementsSet, msg.Notice{Underlying: c.Underlying})
	return 0
}

func (o *order) fitsIncrements() bool {
	if o.planted(OffIncrementStays) {
		return true
	}
	if o.complex != nil {
		return o.complex.check(1, ot.Limit, 0) == 0
	}
	c := o.series.class
	return c.checkLimit(o.Type, o.Price) == 0 && (!o.waitsForStop() || c.checkLimit(ot.Limit, o.Stop) == 0)
}
