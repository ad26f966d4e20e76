package invariant

import (
	"slices"

	"github.com/curbmatch/curb/match/matchtest/internal/rule"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// An awayQuote's sizes leave out what was routed to it.
type awayQuote struct {
	ot.AwayQuote
	// unsure is set while it cannot be told whether a route went to this quote or
	// to the one that it replaced, or whether a time-out has made the engine
	// forget it. Such a quote proves nothing.
	unsure, routed bool
}

func (q *awayQuote) side(side ot.Side) *ot.Level {
	if side == ot.Buy {
		return &q.Bid
	}
	return &q.Ask
}

// bestAway returns zero if there is no away price on that side.
func (s *series) bestAway(side ot.Side) (best ot.Price) {
	for _, q := range s.away {
		if l := q.side(side); l.Size > 0 && !q.unsure && (best == 0 || side.Reaches(l.Price, best)) {
			best = l.Price
		}
	}
	return best
}

func (s *series) awayIsSure() bool {
	return !slices.ContainsFunc(s.away, func(q *awayQuote) bool { return q.unsure })
}

// takeMarketData applies the commands that have no event of their own. If it is
// unsure which events came first, it is so until the function returned is called.
func (k *Checker) takeMarketData(unsure bool) (done func()) {
	c := k.command
	s, class := k.series[c.Series()], k.classes[c.Underlying()]
	switch kind := c.Kind(); {
	case kind == msg.CmdAwayQuote && s != nil:
		q := &awayQuote{AwayQuote: c.AwayQuote(), unsure: unsure}
		s.away = append(slices.DeleteFunc(s.away, func(old *awayQuote) bool { return old.Exchange == q.Exchange }), q)
		return func() { q.unsure = unsure && q.routed }
	case kind == msg.CmdLastSale && class != nil:
		class.lastSale, class.saleUnsure = c.Price(), unsure
		return func() { class.saleUnsure = false }
	case kind == msg.CmdAwayTrade && s != nil:
		s.printed(c.Price())
	case kind == msg.CmdRequestQuote && s != nil:
		s.mustBeActive = true
	}
	return func() {}
}

func (k *Checker) checkNotLockingAway(in *interest) {
	if away := in.series.bestAway(in.Side.Opposite()); away != 0 && !in.sweeping && k.broken(rule.LockAway, !in.accepts(away)) {
		k.fail(rule.LockAway, "%v rested at %v while another exchange showed %v", in, in.Price, away)
	}
}

// A route is kept until its last answer, even after it has timed out.
type route struct {
	id       ot.RouteID
	order    *interest
	exchange ot.Symbol
	left     ot.Size
	sent     ot.Time
	days     int // that have started since
	returned bool
	timedOut bool
}

func (k *Checker) mayRoute(in *interest) bool {
	if k.corrected() && slices.ContainsFunc(k.routes, func(r *route) bool { return r.order == in && r.timedOut && r.days <= 1 }) {
		return false
	}
	const never = ot.AllOrNone | stockConditions | ot.Tracking | ot.PNP | ot.IntermarketSweep | ot.PostOnly
	return in.kind == msg.OrderParty && in.TimeInForce != ot.IOC && !in.has(never) && in.stop == notAStop
}

func (k *Checker) route(id ot.RouteID) *route {
	if i := slices.IndexFunc(k.routes, func(r *route) bool { return r.id == id }); i >= 0 {
		return k.routes[i]
	}
	return nil
}

func (k *Checker) routeEvent(kind msg.EventKind, e *msg.Route) {
	r := k.route(e.ID)
	if k.broken(rule.RoutedContracts, (r == nil) == (kind == msg.Routed)) {
		k.fail(rule.RoutedContracts, "route %d is not out, or was sent twice", e.ID)
	}
	switch {
	case k.violation != nil:
	case kind == msg.Routed:
		if in := k.find(e.Party, e.Series); in != nil {
			k.routed(in, e)
		}
	case kind == msg.RouteFilled:
		k.routeFilled(r, e)
	case kind == msg.RouteReturned:
		k.routeReturned(r, e)
	}
}

func (k *Checker) routed(in *interest, e *msg.Route) {
	if k.broken(rule.Routing, k.mayRoute(in) && in.accepts(e.Price) && in.series.open()) {
		k.fail(rule.Routing, "%v may not route at %v", in, e.Price)
		return
	}
	side := in.Side.Opposite()
	i := slices.IndexFunc(in.series.away, func(q *awayQuote) bool { return q.Exchange == e.Exchange })
	if i < 0 {
		k.fail(rule.Routing, "%v routed to %v, which has no quote", in, e.Exchange)
		return
	}
	q, best := in.series.away[i], in.series.bestAway(side)
	quoted := q.side(side)
	// That size once routed to is gone is our decision.
	fits := e.Price == quoted.Price && (e.Size <= quoted.Size || !k.exact) && (q.NOW || !in.has(ot.NOW))
	if !q.unsure && k.broken(rule.Routing, fits && (best == 0 || side.Reaches(e.Price, best))) {
		k.fail(rule.Routing, "%v routed %d at %v to %v, which shows %v; the best away price is %v", in, e.Size, e.Price, e.Exchange, *quoted, best)
	}
	if k.broken(rule.RoutedContracts, e.Size > 0 && e.Size <= in.here()) {
		k.fail(rule.RoutedContracts, "%v routed %d, and has %d here", in, e.Size, in.here())
	}
	k.checkCollar(in, e.Price)
	k.checkNotBanned(in, true)
	quoted.Size, q.routed = max(quoted.Size-e.Size, 0), true
	in.away, in.fresh = in.away+e.Size, false
	k.routes = append(k.routes, &route{id: e.ID, order: in, exchange: e.Exchange, left: e.Size, sent: k.now})
	k.reconcile(in, e.Party)
}

func (k *Checker) routeFilled(r *route, e *msg.Route) {
	in, answer := r.order, k.command.RouteAnswer()
	asked := k.command.Kind() == msg.CmdAnswerRoute && answer.Route == r.id && answer.Filled == e.Size
	if over := max(e.Size-in.open, 0); k.broken(rule.RoutedContracts, asked && e.Size <= r.left && e.Overfill == over) {
		k.fail(rule.RoutedContracts, "route %d has %d left and %v has %d open, but %d filled with an overfill of %d",
			r.id, r.left, in, in.open, e.Size, e.Overfill)
	}
	if r.left -= e.Size; !r.returned {
		in.away -= e.Size
	}
	in.open, in.filled = max(in.open-e.Size, 0), in.filled+e.Size
	in.series.mustBeActive = true
	// Once the last route that it waits for has ended, it arrives.
	if waits := in.Display > 0 || in.has(ot.InsideLimit); waits && in.held && in.away == 0 && !r.returned {
		k.arrive(in)
	}
	k.reconcile(in, e.Party)
}

func (k *Checker) routeReturned(r *route, e *msg.Route) {
	in := r.order
	if k.broken(rule.RoutedContracts, !r.returned && e.Size == r.left) {
		k.fail(rule.RoutedContracts, "%d came back from route %d, which had %d left or had come back before", e.Size, r.id, r.left)
	}
	if e.Reason == msg.ReasonTimedOut {
		k.timeOut(r)
	}
	if r.returned, in.away = true, in.away-r.left; e.Party.Displayed == 0 {
		held := in.held && in.away > 0
		k.arrive(in)
		in.held = held
	}
	k.reconcile(in, e.Party)
}

func (k *Checker) checkRouteAnswered(a ot.RouteAnswer, events []msg.Event) {
	r := k.route(a.Route)
	if k.broken(rule.RoutedContracts, r != nil && (a.Filled == 0 || hasKind(events, msg.RouteFilled))) {
		k.fail(rule.RoutedContracts, "an answer to route %d, filling %d, was neither reported nor rejected", a.Route, a.Filled)
	}
	if r == nil || a.More && r.left > 0 {
		return
	}
	if k.broken(rule.RoutedContracts, r.returned || r.left == 0 || r.order.open == 0) {
		k.fail(rule.RoutedContracts, "route %d is over, and %d of its contracts never came back", r.id, r.left)
	}
	k.routes = without(k.routes, r)
}
