// Package trial puts engines and strategies through generated sessions. A Judge
// says what is wrong with one command's outcome; Run finds a session that the
// judge faults, and shrinks it.
package trial

import (
	"slices"
	"time"

	"github.com/curbmatch/curb/internal/behaviour"
	"github.com/curbmatch/curb/match/matchtest/internal/rule"
	"github.com/curbmatch/curb/match/matchtest/internal/scenario"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// An Engine is what is on trial.
type Engine interface {
	Apply(events []msg.Event, c msg.Command) []msg.Event
}

// A Factory makes an engine that has had no commands.
type Factory func(scenario.Settings) Engine

// A Verdict is the outcome of one command.
type Verdict struct {
	// Got is the events of the engine on trial, and Want those of the engine that
	// it is held to, if Compared. Both are valid until the next command.
	Got, Want []msg.Event
	Compared  bool
	// Difference is the first place where they part, if they do.
	Difference *Difference
	Violation  *rule.Violation
	// Excused holds the invariants that were broken, and are ignored.
	Excused rule.Set
	// Repeats are to be run when the session ends.
	Repeats []Repeat
}

// A Difference is two events, of which one may be missing.
type Difference struct{ Got, Want *msg.Event }

// A Judge applies each command of one session.
type Judge func(msg.Command) Verdict

// A Check is one kind of trial.
type Check struct {
	// Begin returns the judge of a new session.
	Begin func(scenario.Settings, *rule.Tally) Judge
	// End, if it is set, follows each session that was not left stuck.
	End func()
	// Adapt, if it is set, fits a plan to the check.
	Adapt func(*scenario.Plan)
	// Behaviour, if it is set, is that of every generated session.
	Behaviour int
	// OrLatest gives a generated session that fails a second try under the latest
	// behaviour, for an adapter that builds commands anew and so loses theirs.
	OrLatest bool
	// Timeout is how long one command may take. Zero is 10 seconds, and less is for ever.
	Timeout time.Duration
	// Properties are judged beside the judge's own rules.
	Properties []Property
	// RepeatedCalls is how many calls a session's Repeats share. Each runs at least once.
	RepeatedCalls int

	// atOwnSizes is Begin with no sizes multiplied, if Begin multiplies any.
	atOwnSizes func(scenario.Settings, *rule.Tally) Judge
}

// A Result is what a run found.
type Result struct {
	Sessions, Commands int
	Reached            rule.Tally
	// Used holds the features that were on, and took effect, in any generated session.
	Used    scenario.Features
	Traded  bool
	Failure *Failure
}

// A Failure is a session whose last command broke a rule.
type Failure struct {
	Verdict
	Session scenario.Session
	Seed    uint64
	// Stuck says that the engine never answered. Each try at shrinking that would
	// cost a time-out and a goroutine.
	Stuck bool
}

// Run plays sessions from a seed up, until it has judged so many more commands
// or one fails, and adds what it finds to r.
func (r *Result) Run(c Check, features scenario.Features, seed uint64, commands int) {
	for start := r.Commands; r.Commands-start < commands && r.Failure == nil; seed++ {
		r.Play(c, scenario.NewPlan(seed, features))
	}
}

// Play judges one plan's session, shrinks it if it fails, and adds what it finds to r.
func (r *Result) Play(c Check, plan scenario.Plan) {
	if c.Behaviour != 0 {
		plan = plan.Under(c.Behaviour)
	}
	if c.Adapt != nil {
		c.Adapt(&plan)
	}
	before := *r
	r.generate(c, plan)
	if r.Failure != nil && !r.Failure.Stuck && c.OrLatest {
		// The outcome that counts is that of the try which got further.
		plan.Behaviour = behaviour.Latest
		before.generate(c, plan)
		// A failure that does not come back was not the behaviour's doing, and must not be lost.
		if further := before.Failure == nil || before.Commands > r.Commands; further && c.replay(r.Failure.Session) != nil {
			*r = before
		}
	}
	if r.Failure != nil {
		r.Failure = c.Shrink(r.Failure)
		r.Failure.Seed = plan.Seed
	}
}

func (r *Result) generate(c Check, plan scenario.Plan) {
	r.Used |= plan.Features & r.runSession(c, plan.Settings, func(pilot scenario.Pilot) { scenario.Play(plan, pilot) })
}

// Replay judges a session that is already made, and adds what it finds to r.
func (r *Result) Replay(c Check, s scenario.Session) { r.runSession(c, s.Settings, replaying(s)) }

func replaying(s scenario.Session) func(scenario.Pilot) {
	return func(pilot scenario.Pilot) {
		for _, command := range s.Commands {
			if _, more := pilot(command); !more {
				return
			}
		}
	}
}

// A buffered engine reuses its events' memory from one command to the next.
type buffered struct {
	engine Engine
	events []msg.Event
}

func (b *buffered) apply(c msg.Command) []msg.Event {
	b.events = b.engine.Apply(b.events[:0], c)
	return b.events
}

// FirstDifference returns nil if the two are equal.
func FirstDifference(got, want []msg.Event) *Difference {
	if slices.Equal(got, want) {
		return nil
	}
	at := 0
	for at < min(len(got), len(want)) && got[at] == want[at] {
		at++
	}
	var d Difference
	if at < len(got) {
		d.Got = &got[at]
	}
	if at < len(want) {
		d.Want = &want[at]
	}
	return &d
}
