package matchtest

import (
	"cmp"
	"errors"
	"fmt"
	"io"

	"github.com/curbmatch/curb/match/matchtest/internal/scenario"
	"github.com/curbmatch/curb/match/matchtest/internal/trial"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// An Engine is what the kit drives: it applies one command and appends its
// events, as a match.Engine does. If it also has that type's Depth method, its
// depth must be what its events add up to. If it is an [io.Closer], it is closed
// when its session ends.
//
// The kit makes one for each session, and many more to shrink a failure. Each is
// made and used on one goroutine, which is not the caller's. It must survive a
// cancel or a replace of an order that it does not have. A panic is a failure like
// any other, so an adapter that cannot reach its engine can panic with the error.
type Engine interface {
	Apply(events []msg.Event, c msg.Command) []msg.Event
}

// CheckEngine checks the engines that newEngine makes, on generated sessions.
func CheckEngine(newEngine func() Engine, o Options) Report {
	r, err := o.newSearch(0)
	if err = errors.Join(err, notNil(newEngine)); err != nil {
		return Report{Err: err}
	}
	r.play(o.check(newEngine, r.judge), o.commands())
	return r.report(names(r.unused()))
}

// CheckSession is CheckEngine for commands of your own, or from [Sessions]. The
// options that choose sessions play no part.
func CheckSession(newEngine func() Engine, commands []msg.Command, o Options) Report {
	r, err := o.newRun()
	if err = errors.Join(err, notNil(newEngine)); err != nil {
		return Report{Err: err}
	}
	if r.session = commands; len(commands) == 0 {
		return Report{Err: errors.New("matchtest: the session has no commands")}
	}
	r.play(o.check(newEngine, r.judge), 0)
	return r.report(nil)
}

// judge returns the check that the strictness calls for.
func (r *run) judge(f trial.Factory) trial.Check {
	switch r.options.Strictness {
	case StatedRules:
		return r.rules.Invariants(f, false)
	case FillsOnly:
		return r.rules.SameFills(f)
	default:
		return r.rules.Against(f, trial.Curb)
	}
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
// once. An engine need report only its trades and, with routing, its routes. A failure's
// tape is the session before the change. Strictness, Require and Ignore play no part.
func CheckSymmetry(newEngine func() Engine, o Options) Report {
	// One set of options may serve this check and others.
	_, errRules := o.newRun()
	o.Strictness, o.Require, o.Ignore = OurDecisions, nil, nil
	r, err := o.newSearch(0)
	if err = errors.Join(cmp.Or(errRules, err), notNil(newEngine)); err != nil {
		return Report{Err: err}
	}
	var skipped []string
	symmetries := trial.Symmetries()
	for _, y := range symmetries {
		before := r.Reached[y.Rule]
		if r.suits(y) {
			r.play(o.check(newEngine, y.Check), o.commands()/len(symmetries)+1)
		}
		if r.Reached[y.Rule] == before {
			skipped = append(skipped, y.Name)
		}
	}
	return r.report(append(skipped, names(r.unused())...))
}

// suits reports whether the run's sessions have a symmetry. A tape may use a rule that
// favours a side, say, and then Curb does not keep the symmetry either.
func (r *run) suits(y trial.Symmetry) bool {
	if r.session == nil {
		return y.Needs == 0 || r.features.Has(y.Needs)
	}
	var curb trial.Result
	curb.Replay(y.Check(trial.Curb), scenario.Session{Commands: r.session})
	return curb.Failure == nil
}

func notNil(newEngine func() Engine) error {
	if newEngine == nil {
		return errors.New("matchtest: newEngine is nil")
	}
	return nil
}

// check fits a kind of trial to the caller's engines and options.
func (o Options) check(newEngine func() Engine, kind func(trial.Factory) trial.Check) trial.Check {
	var open []io.Closer
	c := kind(func(scenario.Settings) trial.Engine {
		e := newEngine()
		if e == nil {
			panic(errors.New("newEngine returned nil"))
		}
		if closer, ok := e.(io.Closer); ok {
			open = append(open, closer)
		}
		return e
	})
	c.OrLatest = o.behaviour() == 0
	c.End = func() {
		var err error
		closers := open
		open = nil
		for _, closer := range closers {
			err = errors.Join(err, closer.Close())
		}
		if err != nil {
			panic(fmt.Errorf("closing the engine: %w", err))
		}
	}
	return c
}
