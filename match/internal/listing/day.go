package listing

import (
	"cmp"
	"iter"

	"github.com/curbmatch/curb/match/internal/execution"
	"github.com/curbmatch/curb/match/internal/live"
	"github.com/curbmatch/curb/match/internal/market"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// Halt carries out [msg.Halt].
func Halt(k *execution.Kernel, underlying ot.Symbol) msg.Reason {
	switch c := k.Class(underlying); {
	case c == nil:
		return msg.ReasonUnknownClass
	case c.Phase != ot.Open:
		return msg.ReasonNotOpen
	default:
		k.SetPhase(c, ot.Halted)
		return 0
	}
}

// HaltSeries carries out [msg.HaltSeries].
func HaltSeries(k *execution.Kernel, id ot.SeriesID) msg.Reason {
	s := k.Series.At(id)
	switch {
	case s == nil:
		return msg.ReasonUnknownSeries
	case s.Class.Phase == ot.Closed:
		return msg.ReasonMarketClosed
	case s.Halted:
		return msg.ReasonNotOpen
	}
	s.Halted, s.Open = true, false
	k.Touch(s)
	k.NotifySeries(msg.SeriesHalted, s, 0)
	return 0
}

// Close carries out [msg.Close].
func Close(k *execution.Kernel) msg.Reason {
	if k.Day.Closed {
		return msg.ReasonMarketClosed
	}
	endDay(k)
	return 0
}

func endDay(k *execution.Kernel) {
	k.Day.Closed = true
	for _, c := range k.Classes() {
		closePhase(k, c)
	}
	k.CancelAll(k.GatherWhere(func(o *live.Order) bool { return !outlastsTheClose(o) }), msg.ReasonClose)
	closeSeries(k, k.Series.All())
	k.Notify(msg.DayClosed, msg.Notice{Date: k.Day.Date})
}

// closePhase stops a class, unless it closed early, and forgets its underlying's last sale.
func closePhase(k *execution.Kernel, c *market.Class) {
	if c.Phase != ot.Closed {
		k.SetPhase(c, ot.Closed)
	}
	k.MoveStock(c, 0)
}

func outlastsTheClose(o *live.Order) bool { return o.TimeInForce == ot.GTC }

// closeSeries ends the quotes in some series, given by id, and removes those that have expired.
func closeSeries(k *execution.Kernel, series iter.Seq[*market.Series]) {
	for s := range series {
		k.WithdrawAll(s, msg.ReasonClose)
		s.Away.Clear()
	}
	removeExpired(k, series, true)
}

func removeExpired(k *execution.Kernel, series iter.Seq[*market.Series], closed bool) {
	var list []*market.Series
	for s := range series {
		if expired(k.Day.Date, closed, cmp.Or(s.LastDay, s.Symbol.Expiry)) {
			list = append(list, s)
		}
	}
	remove(k, list, msg.ReasonExpired)
}

// IsLaterDay reports whether StartDay would take a date.
func IsLaterDay(k *execution.Kernel, date ot.Date) bool { return date.Valid() && date > k.Day.Date }

// StartDay carries out [msg.StartDay].
func StartDay(k *execution.Kernel, date ot.Date) msg.Reason {
	if !IsLaterDay(k, date) {
		return msg.ReasonBadDate
	}
	if k.Day.Begun && !k.Day.Closed {
		endDay(k)
		// The empty quotes of the close are the old day's to publish: the
		// review may be about to withhold them.
		k.Publish()
	}
	// A catastrophic error can be notified on the next morning (975NY).
	k.Trades.ForgetBefore(k.Day.FirstTrade)
	k.Day = market.Day{Date: date, Count: k.Day.Count + 1, FirstTrade: k.Trades.Next(), Begun: true}
	forgetOldRoutes(k)
	k.Notify(msg.DayStarted, msg.Notice{Date: date})
	removeExpired(k, k.Series.All(), false)
	for _, c := range k.Classes() {
		if c.Phase != ot.PreOpen {
			k.SetPhase(c, ot.PreOpen)
		}
	}
	reviewActivity(k)
	return 0
}

// forgetOldRoutes gives up on the timed-out routes from before the last trading day.
func forgetOldRoutes(k *execution.Kernel) {
	for _, r := range k.Routes.All() {
		if r.TimedOut && r.Day+1 < k.Day.Count {
			k.RemoveRoute(r)
			k.Retire(k.SeriesOf(r.Order), r.Order)
		}
	}
}

// reviewActivity is quote mitigation's start-of-day review (970.1NY).
func reviewActivity(k *execution.Kernel) {
	for s := range k.Series.All() {
		switch changed := s.Tracker.StartDay(k.Filter, k.Day.Date, hasOrder(k, s)); {
		case !changed:
		case s.Tracker.Active():
			k.Activate(s)
		default:
			k.NotifySeries(msg.Deactivated, s, 0)
		}
	}
}

func hasOrder(k *execution.Kernel, s *market.Series) bool {
	for o := range k.OrdersIn(s) {
		if o.Open() > 0 {
			return true
		}
	}
	return false
}
