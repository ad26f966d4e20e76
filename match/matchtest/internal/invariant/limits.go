package invariant

import (
	"github.com/curbmatch/curb/match/matchtest/internal/rule"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// A limitKey tells one of a firm's limits from the others.
type limitKey struct {
	firm       ot.FirmID
	underlying ot.Symbol
	measure    ot.Measure
	orders     bool
}

func keyOf(n *msg.Notice) limitKey { return limitKey{n.Firm, n.Underlying, n.Measure, n.Orders} }

// limit returns the limit for a class: its own, or else the one for each.
func (l *ledger) limit(key limitKey) (ot.RiskLimit, bool) {
	limit, found := l.limits[key]
	if key.underlying = (ot.Symbol{}); !found {
		limit, found = l.limits[key]
	}
	return limit, found
}

func (k *Checker) checkBreach(n *msg.Notice) {
	if n.Measure == 0 { // a limit of the caller's own
		return
	}
	if l, found := k.limit(keyOf(n)); k.broken(rule.FirmLimit, found && l.Amount == n.Count) {
		k.fail(rule.FirmLimit, "firm %d breached a limit of %d on %v, which it has not set", n.Firm, n.Count, n.Measure)
	}
}

// checkOrderSize is for an order that has been accepted.
func (k *Checker) checkOrderSize(in *interest) {
	l, found := k.limit(limitKey{firm: in.Firm, underlying: in.class().Underlying, measure: ot.MeasureOrderSize})
	if found && k.broken(rule.FirmLimit, in.Size <= ot.Size(l.Amount)) {
		k.fail(rule.FirmLimit, "%v was accepted for %d, and its firm's largest is %d", in, in.Size, l.Amount)
	}
}
