package match

import (
	"github.com/curbmatch/curb/match/internal/live"
	"github.com/curbmatch/curb/match/internal/plan"
	"github.com/curbmatch/curb/match/internal/routes"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// never is a deadline that no command reaches.
const never = ot.MaxTime + 1

// send routes contracts of an arriving order.
func (e *Engine) send(s *series, o *live.Order, a *plan.Action) {
	e.extend(s, o).Away += a.Size
	s.away.Take(a.Exchange, o.Side.Opposite(), a.Size)
	e.touch(s)
	e.routesSent++
	r := e.routes.Add(routes.Route{
		ID: ot.RouteID(e.idFor(e.routesSent)), Order: o, Exchange: a.Exchange, Price: a.Price, Left: a.Size,
		Sent: e.now, Day: e.day.count,
	})
	e.deadline = min(e.deadline, e.deadlineOf(r))
	e.put(msg.RouteEvent(msg.Routed, describe(r)))
}

// describe tells of what a route has left.
func describe(r *routes.Route) msg.Route {
	return msg.Route{ID: r.ID, Exchange: r.Exchange, Price: r.Price, Size: r.Left, Party: r.Order.Party(), Series: r.Order.Series}
}

// deadlineOf returns when a route times out. r may be nil.
func (e *Engine) deadlineOf(r *routes.Route) ot.Time {
	if r == nil || e.config.RouteTimeout == Off {
		return never
	}
	return min(r.Sent.Add(e.config.RouteTimeout), never)
}

// timeOutRoutes brings back the routes that are due by t. Each comes back at its
// own deadline, so the outcome does not depend on how often the caller ticks.
func (e *Engine) timeOutRoutes(t ot.Time) {
	for {
		r := e.routes.Oldest()
		if e.deadline = e.deadlineOf(r); e.deadline > t {
			return
		}
		// A clone with a shorter time-out can hold routes that are overdue.
		e.now, r.TimedOut = max(e.now, e.deadline), true
		e.bringBack(r, msg.ReasonTimedOut)
		e.settle()
	}
}

func (e *Engine) answerRoute(a ot.RouteAnswer) msg.Reason {
	r := e.routes.Find(a.Route)
	if reason := checkAnswer(r, a); reason != 0 {
		return reason
	}
	if a.Filled > 0 {
		e.fillAway(r, a)
	}
	if a.More && r.Left > 0 {
		return 0
	}
	e.endRoute(r)
	return 0
}

func checkAnswer(r *routes.Route, a ot.RouteAnswer) msg.Reason {
	switch {
	case r == nil:
		return msg.ReasonUnknownRoute
	case a.Filled < 0:
		return msg.ReasonNegativeSize
	case a.Filled > r.Left:
		return msg.ReasonFillTooLarge
	case a.Filled == 0 || a.Price == 0:
		return 0
	case checkAmount(a.Price) != 0:
		return checkAmount(a.Price)
	default:
		return refuseIf(!r.Order.Side.Reaches(r.Price, a.Price), msg.ReasonFillThroughLimit)
	}
}

// fillAway takes in a routed fill. One that comes after the time-out is never
// dropped: it comes out of whatever the order has open, and the rest is an overfill.
func (e *Engine) fillAway(r *routes.Route, a ot.RouteAnswer) {
	o := r.Order
	s, wanted := e.seriesOf(o), min(a.Filled, o.Open())
	if wanted > 0 && wanted == o.Open() {
		ending := r.ID
		if a.More && a.Filled < r.Left {
			ending = 0 // it too would go on working for an order that wants no more
		}
		e.recall(o, ending)
	}
	if r.Left -= a.Filled; !r.TimedOut {
		o.Extra.Away -= a.Filled
	}
	o.Reduce(wanted)
	o.SetFilled(o.Filled() + a.Filled)
	e.shrink(s, o)

	fill := describe(r)
	if fill.Size, fill.Overfill = a.Filled, a.Filled-wanted; a.Price != 0 {
		fill.Price = a.Price
	}
	e.put(msg.RouteEvent(msg.RouteFilled, fill))
	if s != nil && s.tracker.Traded(e.day.date) {
		e.activate(s)
	}
}

// endRoute forgets a route that will have no more answers.
func (e *Engine) endRoute(r *routes.Route) {
	e.routes.Remove(r)
	if r.TimedOut {
		e.retire(e.seriesOf(r.Order), r.Order)
	} else {
		e.bringBack(r, msg.ReasonDeclined)
	}
}

// bringBack returns what a route did not fill. It arrives afresh, together with
// whatever of the order is here.
func (e *Engine) bringBack(r *routes.Route, reason msg.Reason) {
	o := r.Order
	s, before := e.seriesOf(o), o.Here()
	o.Extra.Away -= r.Left
	grew := o.Here() > before
	if grew {
		e.lift(s, o)
	}
	if r.Left > 0 && o.Open() > 0 {
		returned := describe(r)
		returned.Reason = reason
		e.put(msg.RouteEvent(msg.RouteReturned, returned))
	}
	switch resumes := o.Serial() && o.Away() == 0 && o.Here() > 0; {
	case !grew && !resumes:
	case o.Extra.Doom != 0:
		e.drop(s, o, o.Extra.Doom)
	default:
		e.lift(s, o)
		e.arriveAfresh(s, o)
	}
	e.retire(s, o)
}

func recallable(r *routes.Route) bool { return !r.TimedOut && !r.Recalled }

// canRecall reports whether an order with contracts away has a route to recall.
func (e *Engine) canRecall(o *live.Order) bool {
	for _, id := range o.Extra.Routes {
		if recallable(e.routes.Find(id)) {
			return true
		}
	}
	return false
}

// recall announces a cancel of each of an order's routes but one.
func (e *Engine) recall(o *live.Order, except ot.RouteID) {
	for _, id := range o.Extra.Routes {
		if r := e.routes.Find(id); id != except && recallable(r) {
			r.Recalled = true
			e.put(msg.RouteEvent(msg.RouteRecalled, describe(r)))
		}
	}
}

// forgetOldRoutes gives up on the timed-out routes from before the last trading day.
func (e *Engine) forgetOldRoutes() {
	for _, r := range e.routes.All() {
		if r.TimedOut && r.Day+1 < e.day.count {
			e.endRoute(r)
		}
	}
}
