package invariant

import (
	"github.com/curbmatch/curb/match/matchtest/internal/rule"
	ot "github.com/curbmatch/curb/ordertypes"
)

// isDue reports whether the command's clock reaches a route's deadline.
func (k *Checker) isDue(r *route) bool {
	timeout, now := k.settings.RouteTimeout, k.command.Time
	return timeout >= 0 && now <= ot.MaxTime && r.sent.Add(timeout) <= now
}

// timeOut notes that a route's exchange has been silent. Whether its quote then
// counts as gone is our decision, so that quote proves nothing more.
func (k *Checker) timeOut(r *route) {
	r.timedOut = true
	for _, q := range r.order.series.away {
		q.unsure = q.unsure || q.Exchange == r.exchange && k.corrected()
	}
}

// timeOutFinishedOrders times out the routes of orders that late fills have left
// with nothing open, which no event announces. It reports whether that may have
// set other interest free to trade.
func (k *Checker) timeOutFinishedOrders() (found bool) {
	for _, r := range k.routes {
		if r.order.open == 0 && !r.timedOut && k.isDue(r) {
			k.timeOut(r)
			found = true
		}
	}
	return found && k.corrected()
}

// ageRoutes starts a day. A route that has timed out stops its order from routing only until
// it is older than the last trading day.
func (k *Checker) ageRoutes() {
	for _, r := range k.routes {
		r.days++
	}
}

// checkTimeouts holds an engine to the time-out, which is our decision.
func (k *Checker) checkTimeouts() {
	for _, r := range k.routes {
		if k.exact && r.order.open > 0 && k.isDue(r) && k.broken(rule.RoutedContracts, r.returned) {
			k.fail(rule.RoutedContracts, "route %d did not come back at its time-out", r.id)
		}
	}
}
