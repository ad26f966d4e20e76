package matchtest

import (
	"errors"
	"fmt"
	"slices"

	"github.com/curbmatch/curb/alloc"
	"github.com/curbmatch/curb/auction"
	"github.com/curbmatch/curb/match"
	"github.com/curbmatch/curb/match/matchtest/internal/rule"
	"github.com/curbmatch/curb/match/matchtest/internal/scenario"
	"github.com/curbmatch/curb/match/matchtest/internal/trial"
	"github.com/curbmatch/curb/ordertypes/msg"
	"github.com/curbmatch/curb/risk"
)

// CheckStrategy runs a strategy in every class of Curb's engine. Each round must
// keep the contract in package alloc, at its own sizes and at the largest, and
// give the same result whenever it is run again. Features need name no strategy.
//
// It may share contracts out as it likes, unless [Options.Require] names any of
// customer-priority, time-priority, directed, small-order, pool and pro-rata. The last
// four go by the steps that the strategy gives its fills, and must round as Curb does
// unless Strictness is StatedRules.
//
// On a failure's tape the strategy is named "custom".
func CheckStrategy(s alloc.Strategy, o Options) Report {
	if s == nil {
		return Report{Err: errors.New("matchtest: the strategy is nil")}
	}
	r, err := o.newComponentSearch(match.Config{Strategies: map[string]alloc.Strategy{trial.CustomAllocation: s}}, rule.Strategy)
	if err != nil {
		return Report{Err: err}
	}
	for i, c := range r.session {
		if class := c.Class(); c.Kind() == msg.CmdListClass && (class.Allocation == "" || scenario.Named(class.Allocation).Has(scenario.AnyStrategy)) {
			class.Allocation = trial.CustomAllocation
			r.session[i] = msg.ListClass(c.Time, class).WithBehaviour(c.Behaviour())
		}
	}
	r.play(r.rules.Strategy(s, o.exact()), o.commands())
	return r.report(names(r.unused() &^ scenario.AnyStrategy))
}

// CheckLimiter runs the limiters that newLimiter makes in Curb's engine, and holds them
// to the contracts of [risk.Limiter], and of [risk.FillCounter] and [risk.Checker] if
// they are those too:
//
//   - Two limiters that have had the same calls give the same answers.
//   - So does one that is restored from MarshalBinary before any call, and one state
//     always gives the same bytes. Without that method, "snapshots" is skipped.
//   - Threshold gives what SetThreshold accepted, or zero, and an error changes nothing.
//   - Count returns true if Trades has reached Threshold.
//   - Clear leaves no trades, and the same threshold.
//   - Trades and Check change nothing, and Check returns zero or a real reason.
//
// It may pull makers when it likes, unless [Options.Require] names risk-bound or
// risk-count. Sessions also have the feature "blocks", which is what calls ClearOrders,
// unless Without names it or Behaviour is 1.
func CheckLimiter(newLimiter func() risk.Limiter, o Options) Report {
	if newLimiter == nil {
		return Report{Err: errors.New("matchtest: newLimiter is nil")}
	}
	if o.Behaviour != 1 {
		o.With = append(slices.Clip(o.With), scenario.Blocks.String())
	}
	r, err := o.newComponentSearch(match.Config{Limiter: newLimiter}, rule.Limiter, rule.Check)
	if err != nil {
		return Report{Err: err}
	}
	limiter := newLimiter()
	_, checks := limiter.(risk.Checker)
	r.needed[rule.Limiter], r.needed[rule.Check] = r.needed[rule.Limiter] || !checks, r.needed[rule.Check] || checks
	r.play(r.rules.Limiter(newLimiter, o.exact()), o.commands())
	skipped := names(r.unused())
	if _, stored := limiter.(trial.Stored); !stored {
		skipped = append(skipped, "snapshots")
	}
	return r.report(skipped)
}

// CheckSolver has a solver price every opening auction of Curb's engine. For each book,
// at its own sizes and at the largest, it must:
//
//   - leave the book as it was, and give the same result whenever it is asked again;
//   - return the zero Result, or a price that the class allows with the volume and the
//     imbalance that the book has there.
//
// Which price it picks is its own affair; hold it to yours with a [Property].
func CheckSolver(s auction.Solver, o Options) Report {
	if s == nil {
		return Report{Err: errors.New("matchtest: the solver is nil")}
	}
	r, err := o.newComponentSearch(match.Config{Solver: s}, rule.Solver)
	if err != nil {
		return Report{Err: err}
	}
	r.needed[rule.Solver] = true
	r.play(r.rules.Solver(s, o.exact()), o.commands())
	return r.report(names(r.unused()))
}

// newComponentSearch first sees that an engine would take the component in config.
func (o Options) newComponentSearch(config match.Config, subjects ...rule.ID) (*run, error) {
	if _, err := match.New(config); err != nil {
		return nil, fmt.Errorf("matchtest: %w", err)
	}
	return o.newSearch(scenario.Amex, subjects...)
}

// exact reports whether rules hold even in what is our decision.
func (o Options) exact() bool { return o.Strictness != StatedRules }
