package trial

import (
	"reflect"
	"slices"
	"time"

	"github.com/curbmatch/curb/match"
	"github.com/curbmatch/curb/match/matchtest/internal/rule"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
	"github.com/curbmatch/curb/risk"
)

// Limiter runs a limiter in the real engine, and holds each call to the contract and the
// engine to the invariants. Those that say when 928NY pulls a maker hold only if required.
func (r Rules) Limiter(newLimiter func() risk.Limiter, exact bool) Check {
	r.Choice = r.Ignoring(rule.RiskBound, rule.RiskCount)
	return r.component(exact, func(config *match.Config, k *contract) {
		config.Limiter = func() risk.Limiter { return &limiterChecker{twins: newTwins(newLimiter, k)} }
	})
}

// A limiterChecker makes each of the engine's calls, with the questions that show what the
// call did. It has every optional method, and does nothing in those that the limiter lacks.
type limiterChecker struct {
	*twins
	now      ot.Time // of the latest trade
	risk.Off         // for the methods that no command calls
}

func (w *limiterChecker) SetThreshold(firm ot.FirmID, underlying ot.Symbol, n int) error {
	type answer struct {
		Refused       bool
		Before, After int
	}
	what := call{rule.Limiter, "SetThreshold(firm %d, %q, %d)", []any{firm, underlying, n}}
	stored := w.stored()
	a := ask(w.twins, what, func(l risk.Limiter) answer {
		before := l.Threshold(firm, underlying)
		return answer{l.SetThreshold(firm, underlying, n) != nil, before, l.Threshold(firm, underlying)}
	})
	if a.Refused {
		w.require(a.After == a.Before && w.stored() == stored, what, "returned an error, and yet changed the limiter")
		return risk.ErrThreshold
	}
	w.require(underlying.IsZero() || a.After == n || a.After == 0, what, "was accepted, and Threshold then gave %d", a.After)
	return nil
}

func (w *limiterChecker) Count(h risk.Hit) (reached bool) {
	type answer struct {
		Reached           bool
		Trades, Threshold int
	}
	what := call{rule.Limiter, "Count(firm %d, %q)", []any{h.Firm, h.Underlying}}
	a := ask(w.twins, what, func(l risk.Limiter) answer {
		return answer{l.Count(h), l.Trades(h.Time, h.Firm, h.Underlying), l.Threshold(h.Firm, h.Underlying)}
	})
	w.require(a.Reached || a.Threshold == 0 || a.Trades < a.Threshold, what,
		"returned false, with %d trades and a threshold of %d", a.Trades, a.Threshold)
	w.now = h.Time
	// An engine's queries come at any time, and a replay has none of them.
	query(w.twins, call{rule.Limiter, "Trades(firm %d, %q)", what.args}, func(l risk.Limiter) int {
		return l.Trades(h.Time.Add(time.Hour), h.Firm, h.Underlying)
	})
	return a.Reached
}

func (w *limiterChecker) Clear(firm ot.FirmID, underlying ot.Symbol) {
	type answer struct{ Trades, Before, After int }
	what, now := call{rule.Limiter, "Clear(firm %d, %q)", []any{firm, underlying}}, w.now
	a := ask(w.twins, what, func(l risk.Limiter) answer {
		before := l.Threshold(firm, underlying)
		l.Clear(firm, underlying)
		return answer{l.Trades(now, firm, underlying), before, l.Threshold(firm, underlying)}
	})
	w.require(a.Trades == 0, what, "left a count of %d", a.Trades)
	w.require(a.After == a.Before, what, "changed the threshold from %d to %d", a.Before, a.After)
}

func (w *limiterChecker) CountFill(f risk.Fill) (reached bool) {
	_, counts := w.first.(risk.FillCounter)
	return counts && ask(w.twins, call{rule.Limiter, "CountFill(firm %d, %v %d@%v)", []any{f.Firm, f.Side, f.Size, f.Price}},
		func(l risk.Limiter) bool { return l.(risk.FillCounter).CountFill(f) })
}

func (w *limiterChecker) ClearOrders(firm ot.FirmID, underlying ot.Symbol) {
	if _, counts := w.first.(risk.FillCounter); counts {
		ask(w.twins, call{rule.Limiter, "ClearOrders(firm %d, %q)", []any{firm, underlying}},
			func(l risk.Limiter) bool { l.(risk.FillCounter).ClearOrders(firm, underlying); return true })
	}
}

func (w *limiterChecker) Check(a *risk.Arrival) (reason msg.Reason) {
	const passes = "no refusal"
	if _, checks := w.first.(risk.Checker); !checks {
		return 0
	}
	arrival := cloneArrival(a)
	what := call{rule.Check, "Check(firm %d, %v %d@%v)", []any{a.Order.Firm, a.Order.Side, a.Order.Size, a.Order.Price}}
	changed := false
	check := func(l risk.Limiter) string {
		given := cloneArrival(arrival)
		answer := l.(risk.Checker).Check(given)
		if changed = changed || !reflect.DeepEqual(given, arrival); answer == 0 {
			return passes
		}
		return answer.Name()
	}
	preview := query(w.twins, what, check)
	w.require(!changed, what, "changed the Arrival")
	w.require(preview == passes || reason.UnmarshalText([]byte(preview)) == nil, what,
		"returned %s, which is no reason: number your own from msg.ReasonCustom", preview)
	again := ask(w.twins, what, check)
	w.require(again == preview, what, "gave %s, and then %s", preview, again)
	return reason
}

func cloneArrival(a *risk.Arrival) *risk.Arrival {
	clone := *a
	clone.Legs = slices.Clone(a.Legs)
	return &clone
}
