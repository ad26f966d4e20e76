package trial_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/curbmatch/curb/match"
	"github.com/curbmatch/curb/match/matchtest/internal/rule"
	"github.com/curbmatch/curb/match/matchtest/internal/scenario"
	"github.com/curbmatch/curb/match/matchtest/internal/trial"
	"github.com/curbmatch/curb/match/tape"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// A fault is one wrong rule, and what must catch it.
type fault struct {
	name   string
	breaks rule.ID
	by     method
	engine trial.Factory
	// with names the later features that it needs, and without those that would let it
	// break another rule first.
	with, without scenario.Features
}

func (f fault) only(features scenario.Features) fault { return f.lacking(scenario.All &^ features) }

func (f fault) lacking(features scenario.Features) fault {
	f.without = features
	return f
}

func (f fault) needing(features scenario.Features) fault {
	f.with = features
	return f
}

// A method is how a fault is caught. Only comparison has Curb's events to go by.
type method int

const (
	invariants method = iota
	statedRules
	comparison
)

func (m method) check(f trial.Factory) trial.Check {
	if m == comparison {
		return trial.SameEvents(f)
	}
	return trial.Invariants(f, m == invariants)
}

const userFeatures = scenario.All &^ scenario.VariedSettings

// search runs a check as matchtest would, if it were asked for the fault's later features.
func (f fault) search(c trial.Check, without scenario.Features, seed uint64) (r trial.Result) {
	const patience = 100_000
	if f.with != 0 {
		c.Behaviour = match.BehaviourVersion
	}
	r.Run(c, userFeatures&^without|f.with, seed, patience)
	return r
}

func catch(t *testing.T, f fault) {
	const shortTape = 30
	byDefault := f.search(trial.SameEvents(f.engine), 0, 0)
	require.NotNil(t, byDefault.Failure, "the default strictness and length must catch it")

	r := f.search(f.by.check(f.engine), f.without, 1)
	require.NotNil(t, r.Failure, "not caught in %d commands", r.Commands)
	detail, tape := r.Failure.Text()
	assert.Equal(t, f.breaks.Rule().Name, r.Failure.Violation.ID.Rule().Name, "%s\n%s", detail, tape)
	assert.LessOrEqual(t, len(r.Failure.Session.Commands), shortTape, tape)
	assert.Equal(t, fmt.Sprint(r.Failure.Session.Commands), fmt.Sprint(commandsOf(t, tape)), "the tape must be the session that failed")

	ignoring := trial.Rules{Choice: rule.Choice{}.Ignoring(f.breaks)}
	if !f.breaks.Bookkeeping() {
		var again trial.Result
		if again.Replay(ignoring.Against(f.engine, trial.Curb), r.Failure.Session); again.Failure != nil {
			assert.NotEqual(t, f.breaks, again.Failure.Violation.ID, "it is ignored")
			assert.NotEqual(t, rule.Answer, again.Failure.Violation.ID, again.Failure.Violation.Detail)
		}
	}
	t.Logf("caught after %d commands (%d by default), shrunk to %d: %s", r.Commands, byDefault.Commands, len(r.Failure.Session.Commands), detail)
}

func commandsOf(t *testing.T, text string) (commands []msg.Command) {
	steps, err := tape.Parse(strings.NewReader(text))
	require.NoError(t, err, text)
	for _, s := range steps {
		if !s.Query {
			commands = append(commands, s.Command)
		}
	}
	return commands
}

// Shrinking may stop at any command, so a tape must be able to spell each, bad input included.
func TestEverySessionIsReadBackFromItsTape(t *testing.T) {
	for seed := range uint64(100 * *scale) {
		plan := scenario.NewPlan(seed, scenario.Everything&^scenario.VariedSettings).Under(1 + int(seed%2))
		curb := trial.Curb(plan.Settings)
		s := scenario.Play(plan, func(c msg.Command) ([]msg.Event, bool) { return curb.Apply(nil, c), true })
		read := commandsOf(t, s.Write(tape.NewCodec()))
		require.Len(t, read, len(s.Commands))
		for i, c := range s.Commands {
			require.Equal(t, c.String(), read[i].String())
		}
	}
}

func TestEveryPlantedFaultIsCaught(t *testing.T) {
	for _, f := range faults() {
		t.Run(f.name, func(t *testing.T) { catch(t, f) })
	}
}

func TestEveryInvariantHasAFaultThatBreaksIt(t *testing.T) {
	for id := range rule.Invariants {
		found := false
		for _, f := range faults() {
			found = found || f.breaks == id && f.by != comparison
		}
		assert.True(t, found, id.Rule().Name)
	}
}

func TestEveryLaterFeatureHasAFaultThatNeedsIt(t *testing.T) {
	lacking := scenario.Later
	for _, f := range faults() {
		lacking &^= f.with
	}
	assert.Empty(t, lacking.String())
}
