package matchtest

import (
	"errors"
	"slices"

	"github.com/curbmatch/curb/alloc"
	"github.com/curbmatch/curb/match/matchtest/internal/scenario"
	"github.com/curbmatch/curb/match/matchtest/internal/trial"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// An Engine is what the kit drives: it applies one command and appends its
// events, as a [match.Engine] does. If it also has that type's Depth method, its
// depth must be what its events add up to.
//
// It must survive commands that name orders, series or classes that it does not
// have, because shrinking makes such sessions. A panic is a failure like any
// other, and so is the way to say that there is no answer; one with an error
// that wraps [context.DeadlineExceeded] is not shrunk.
type Engine interface {
	Apply(events []msg.Event, c msg.Command) []msg.Event
}

func (o Options) validate(newEngine func() Engine) (scenario.Features, error) {
	if newEngine == nil {
		return 0, errors.New("matchtest: newEngine is nil")
	}
	return o.features()
}

// CheckEngine checks the engines that newEngine makes, one for each session.
func CheckEngine(newEngine func() Engine, o Options) Report {
	if _, err := o.validate(newEngine); err != nil {
		return Report{Err: err}
	}
	return o.generate(o.check(newEngine))
}

// CheckStrategy runs a strategy in every class of Curb's engine. Each round must
// keep the contract in package alloc, at its own sizes and at the largest, and
// give the same result twice. Strictness plays no part.
func CheckStrategy(s alloc.Strategy, o Options) Report {
	if s == nil {
		return Report{Err: errors.New("matchtest: the strategy is nil")}
	}
	o.Strictness = OurDecisions
	return o.generate(trial.Strategy(s))
}

func (o Options) generate(c trial.Check) Report {
	features, err := o.features()
	if err != nil {
		return Report{Err: err}
	}
	var r trial.Result
	r.Run(c, features, o.Seed, o.commands())
	return o.report(&r, names(offered&^r.Used))
}

// CheckSymmetry compares an engine with itself, so its decisions need not be
// ours. The same contracts must trade, route and be cancelled when:
//
//   - buys and sells are swapped, where the rules are symmetric ("mirror");
//   - firms, orders and series have other ids ("rename");
//   - every command also goes to an unrelated class ("interleave");
//   - two classes are split between two engines ("split");
//   - complex orders are entered as their mirror images ("complex-mirror");
//   - every series is active ("unfiltered").
//
// The commands are shared among these, and up to three engines are in use at
// once. Strictness plays no part.
func CheckSymmetry(newEngine func() Engine, o Options) Report {
	features, err := o.validate(newEngine)
	if err != nil {
		return Report{Err: err}
	}
	var r trial.Result
	var skipped []string
	symmetries := trial.Symmetries()
	for _, y := range symmetries {
		if y.Needs != 0 && !features.Has(y.Needs) {
			skipped = append(skipped, y.Name)
			continue
		}
		r.Run(y.Check(factory(newEngine)), features, o.Seed, max(o.commands()/len(symmetries), 1))
	}
	o.Strictness = OurDecisions
	return o.report(&r, append(skipped, names(offered&^r.Used)...))
}

// CheckSession is CheckEngine for commands of your own, or from [Sessions]. Only
// the options' Strictness applies.
func CheckSession(newEngine func() Engine, commands []msg.Command, o Options) Report {
	if _, err := o.validate(newEngine); err != nil {
		return Report{Err: err}
	}
	var r trial.Result
	c := o.check(newEngine)
	if r.Replay(c, scenario.Session{Commands: slices.Clone(commands)}); r.Failure != nil {
		r.Failure = c.Shrink(r.Failure)
	}
	return o.report(&r, nil)
}
