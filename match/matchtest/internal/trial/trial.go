// Package trial puts engines and strategies through generated sessions. A Judge
// says what is wrong with one command's outcome; Run finds a session that the
// judge faults, and shrinks it.
package trial

import (
	"context"
	"errors"
	"runtime/debug"
	"slices"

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
	final      bool // trying again would cost too much
}

// A Difference is two events, of which one may be missing.
type Difference struct{ Got, Want *msg.Event }

// A Judge applies each command of one session.
type Judge func(msg.Command) Verdict

// A Check is one kind of trial.
type Check struct {
	// Begin returns the judge of a new session.
	Begin func(scenario.Settings, *rule.Tally) Judge
	// Adapt, if it is set, fits a plan to the check.
	Adapt func(*scenario.Plan)
}

// A Result is what a run found.
type Result struct {
	Sessions, Commands int
	Reached            rule.Tally
	// Used holds the features that were on in any session.
	Used    scenario.Features
	Failure *Failure
}

// A Failure is a session whose last command broke a rule.
type Failure struct {
	Verdict
	Session scenario.Session
	Seed    uint64
}

// Run plays sessions from a seed up, until it has judged so many more commands
// or one fails, and adds what it finds to r.
func (r *Result) Run(c Check, features scenario.Features, seed uint64, commands int) {
	for end := r.Commands + commands; r.Commands < end && r.Failure == nil; seed++ {
		plan := scenario.NewPlan(seed, features)
		if c.Adapt != nil {
			c.Adapt(&plan)
		}
		var last Verdict
		judge := c.Begin(plan.Settings, &r.Reached)
		session := scenario.Play(plan, func(command msg.Command) ([]msg.Event, bool) {
			switch last = judge.safely(command); {
			case last.Violation != nil:
				return nil, false
			case last.Compared:
				return last.Want, true
			default:
				return last.Got, true
			}
		})
		r.Sessions, r.Commands, r.Used = r.Sessions+1, r.Commands+len(session.Commands), r.Used|plan.Features
		if last.Violation != nil {
			r.Failure = c.Shrink(&Failure{Verdict: last, Session: session})
			r.Failure.Seed = seed
		}
	}
}

// Replay judges a session that is already made, and adds what it finds to r.
func (r *Result) Replay(c Check, s scenario.Session) {
	r.Sessions++
	judge := c.Begin(s.Settings, &r.Reached)
	for i, command := range s.Commands {
		r.Commands++
		if v := judge.safely(command); v.Violation != nil {
			s.Commands = s.Commands[:i+1]
			r.Failure = &Failure{Verdict: v, Session: s}
			return
		}
	}
}

// Shrink returns a shorter failure of the same rule. It keeps the last failure
// that it saw, so an engine that is not deterministic still gets a true report.
func (c Check) Shrink(f *Failure) *Failure {
	scenario.Shrink(f.Session, func(s scenario.Session) bool {
		if f.final {
			return false
		}
		var r Result
		if r.Replay(c, s); r.Failure == nil || r.Failure.Violation.ID != f.Violation.ID {
			f.final = r.Failure != nil && r.Failure.final
			return false
		}
		f = r.Failure
		return true
	})
	return f
}

func (j Judge) safely(c msg.Command) (v Verdict) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case interface{ RuntimeError() }:
			v = Verdict{Violation: rule.Answer.Broken("panic: %v\n%s", cause, debug.Stack())}
		case error:
			v = Verdict{Violation: rule.Answer.Broken("%v", cause), final: errors.Is(cause, context.DeadlineExceeded)}
		default:
			v = Verdict{Violation: rule.Answer.Broken("panic: %v", cause)}
		}
	}()
	return j(c)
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

// firstDifference returns nil if the two are equal.
func firstDifference(got, want []msg.Event) *Difference {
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
