package match

import (
	"github.com/curbmatch/curb/match/internal/live"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// A tradingDay is where the whole market is in its day.
type tradingDay struct {
	date       ot.Date // zero until the caller starts a day
	count      uint32  // days started
	firstTrade uint64  // the number of the day's first trade
	begun      bool    // a day has started or a class has opened, so there is something to close
	closed     bool
}

// expired reports whether a series' last trading day is over.
func (d *tradingDay) expired(s ot.Series) bool {
	return s.Expiry < d.date || s.Expiry == d.date && d.closed
}

// setPhase moves a class to a phase. Its series stop trading: only their
// auctions open them.
func (e *Engine) setPhase(c *class, phase ot.Phase) {
	c.phase = phase
	for _, s := range c.series {
		if s.open {
			s.open = false
			e.touch(s)
		}
	}
	e.notify(msg.PhaseChanged, msg.Notice{Underlying: c.Underlying, Phase: phase})
}

func (e *Engine) halt(underlying ot.Symbol) msg.Reason {
	switch c := e.classes[underlying]; {
	case c == nil:
		return msg.ReasonUnknownClass
	case c.phase != ot.Open:
		return msg.ReasonNotOpen
	default:
		e.setPhase(c, ot.Halted)
		return 0
	}
}

func (e *Engine) close() msg.Reason {
	if e.day.closed {
		return msg.ReasonMarketClosed
	}
	e.endDay()
	return 0
}

func (e *Engine) endDay() {
	e.day.closed = true
	var quotes []*live.Quote
	for _, c := range e.classOrder {
		e.setPhase(c, ot.Closed)
		e.moveStock(c, 0)
		for _, m := range c.makers {
			quotes = append(quotes, m.Quotes...)
		}
	}
	e.gather(func(o *live.Order) bool { return o.TimeInForce != ot.GTC })
	e.cancelBatch(msg.ReasonClose)
	e.withdraw(quotes, msg.ReasonClose)
	e.removeExpired()
	for s := range e.series.all() {
		s.away = nil
	}
	e.notify(msg.DayClosed, msg.Notice{Date: e.day.date})
}

func (e *Engine) startDay(date ot.Date) msg.Reason {
	if !date.Valid() || date <= e.day.date {
		return msg.ReasonBadDate
	}
	if e.day.begun && !e.day.closed {
		e.endDay()
		// The empty quotes of the close are the old day's to publish: the
		// review may be about to withhold them.
		e.publish()
	}
	// A catastrophic error can be notified on the next morning (975NY).
	e.trades.ForgetBefore(e.day.firstTrade)
	e.day = tradingDay{date: date, count: e.day.count + 1, firstTrade: e.trades.Next(), begun: true}
	e.forgetOldRoutes()
	e.notify(msg.DayStarted, msg.Notice{Date: date})
	e.removeExpired()
	for _, c := range e.classOrder {
		if c.phase != ot.PreOpen {
			e.setPhase(c, ot.PreOpen)
		}
	}
	e.reviewActivity()
	return 0
}

// reviewActivity is quote mitigation's start-of-day review (970.1NY).
func (e *Engine) reviewActivity() {
	for s := range e.series.all() {
		switch changed := s.tracker.StartDay(e.config.Filter, e.day.date, e.hasOrder(s)); {
		case !changed:
		case s.tracker.Active():
			e.activate(s)
		default:
			e.notifySeries(msg.Deactivated, s, 0)
		}
	}
}

func (e *Engine) hasOrder(s *series) bool {
	e.gatherIn(s)
	for _, o := range e.batch {
		if o.Open() > 0 {
			return true
		}
	}
	return false
}
