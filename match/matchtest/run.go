package matchtest

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/curbmatch/curb/match/matchtest/internal/rule"
	"github.com/curbmatch/curb/match/matchtest/internal/scenario"
	"github.com/curbmatch/curb/match/matchtest/internal/trial"
	"github.com/curbmatch/curb/match/tape"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// A run is one call of a check: its options once they are read, and what it has found.
type run struct {
	options    Options
	rules      trial.Rules
	properties []trial.Property
	features   scenario.Features
	// session, unless it is nil, is played in place of generated ones.
	session []msg.Command
	// needed is the rules without which a pass would mean nothing.
	needed rule.Set

	trial.Result
}

// newRun reads the options of a check that is given its session. The subjects are the
// rules that the check exists for.
func (o Options) newRun(subjects ...rule.ID) (*run, error) {
	choice, errChoice := o.choice(subjects...)
	properties, errProperties := o.properties()
	r := &run{options: o, rules: trial.Rules{Choice: choice}, properties: properties, needed: choice.Required}
	return r, cmp.Or(o.validate(), errChoice, errProperties)
}

// newSearch is newRun for a check that generates sessions, unless it has Options.Tape.
func (o Options) newSearch(always scenario.Features, subjects ...rule.ID) (r *run, err error) {
	if r, err = o.newRun(subjects...); err != nil {
		return nil, err
	}
	if r.features, err = o.featuresWith(always); err == nil && o.Tape != "" {
		r.session, err = readTape(o.Tape)
	}
	return r, err
}

func readTape(text string) (commands []msg.Command, _ error) {
	steps, err := tape.Parse(strings.NewReader(text))
	if err != nil {
		return nil, fmt.Errorf("matchtest: Tape: %w", err)
	}
	for _, s := range steps {
		if !s.Query {
			commands = append(commands, s.Command)
		}
	}
	if len(commands) == 0 {
		return nil, errors.New("matchtest: Tape has no commands")
	}
	return commands, nil
}

// generates reports whether the run searches many sessions, and is not given one.
func (r *run) generates() bool { return r.session == nil && r.options.input == nil }

// fit gives a check the options that every kind of check has.
func (r *run) fit(c trial.Check) trial.Check {
	c.Behaviour, c.Timeout, c.Properties = r.options.behaviour(), r.options.Timeout, r.properties
	return c
}

// play puts a check through the run's one session, or else so many generated commands,
// and shrinks a failure.
func (r *run) play(c trial.Check, commands int) {
	if r.Failure != nil {
		return
	}
	switch c = r.fit(c); {
	case r.session != nil:
		c.RepeatedCalls = trial.TapeCalls
		if r.Replay(c, scenario.Session{Commands: r.session}); r.Failure != nil {
			r.Failure = c.Shrink(r.Failure)
		}
	case r.options.input != nil:
		r.Play(c, scenario.SteeredPlan(r.options.input, r.features))
	default:
		r.generate(c, commands)
	}
	if r.Failure != nil {
		confirm(c, r.Failure)
	}
}

// generate goes on beyond the commands that were asked for while a pass would mean nothing.
func (r *run) generate(c trial.Check, commands int) {
	const sessionsToTrade = 10
	sessions := r.Sessions
	r.Run(c, r.features, r.options.Seed, commands)
	for r.Failure == nil && (!r.Traded && r.Sessions < sessionsToTrade || r.unreached() != nil && r.Commands < defaultCommands) {
		r.Play(c, scenario.NewPlan(r.options.Seed+uint64(r.Sessions-sessions), r.features))
	}
}

// unreached names the rules that are needed, and have not been put to the test.
func (r *run) unreached() (names []string) {
	for id := range rule.Public {
		if r.needed[id] && r.Reached[id] == 0 {
			names = append(names, id.Rule().Name)
		}
	}
	return names
}

// confirm plays a failure's tape as it is printed, and says so if it does not fail again.
func confirm(c trial.Check, f *trial.Failure) {
	if f.Stuck || len(f.Session.Commands) == 0 {
		return
	}
	_, text := f.Text()
	commands, err := readTape(text)
	if err != nil {
		f.Violation.Detail += fmt.Sprintf("\nThis tape cannot be played: %v", err)
		return
	}
	var again trial.Result
	c.RepeatedCalls = trial.TapeCalls
	if again.Replay(c, scenario.Session{Commands: commands}); again.Failure == nil {
		f.Violation.Detail += "\nThis tape passed when it was played again, so the result depends on something outside it, " +
			"such as a global variable, the order of a map or the clock."
	}
}

// report says what the run found. Skipped is what a search did not try.
func (r *run) report(skipped []string) Report {
	found := Report{Sessions: r.Sessions, Commands: r.Commands, Reached: map[string]int{}, fuzzed: r.session == nil && !r.generates()}
	for id := range rule.Public {
		if n := r.Reached[id]; n > 0 && r.judges(id) {
			found.Reached[id.Rule().Name] = n
		}
	}
	for _, p := range r.properties {
		found.Reached[p.Name] += r.Commands
	}
	if r.generates() {
		found.Skipped = skipped
	}
	switch unreached := r.unreached(); {
	case r.Failure != nil:
		found.Err = r.failure()
	case !r.generates():
	case !r.Traded: // to refuse everything breaks no rule, and must not pass for that
		found.Err = errors.New("matchtest: the engine never traded, so nothing is known of it")
	case unreached != nil:
		found.Err = fmt.Errorf("matchtest: no session put these rules to the test: %s; they need other Features, or another check or Strictness",
			strings.Join(unreached, " "))
	}
	return found
}

func (r *run) judges(id rule.ID) bool {
	return r.needed[id] || !r.rules.Ignored[id] && (r.options.Strictness != StatedRules || !id.Ours())
}

func (r *run) failure() *Failure {
	v := r.Failure.Violation
	f := &Failure{Rule: Rule(v.ID.Rule())}
	f.Rule.Name = cmp.Or(v.Property, f.Rule.Name)
	if f.Detail, f.Tape = r.Failure.Text(); r.generates() {
		f.Seed = r.Failure.Seed
		f.Tape = fmt.Sprintf("# from seed %d\n%s", f.Seed, f.Tape)
	}
	return f
}

// unused returns the features that were to be had, and never took effect.
func (r *run) unused() scenario.Features { return (offered | r.features) &^ r.Used }
