package trial_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/curbmatch/curb/match"
	"github.com/curbmatch/curb/match/matchtest/internal/rule"
	"github.com/curbmatch/curb/match/matchtest/internal/scenario"
	"github.com/curbmatch/curb/match/matchtest/internal/trial"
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
	t.Logf("caught after %d commands (%d by default), shrunk to %d: %s", r.Commands, byDefault.Commands, len(r.Failure.Session.Commands), detail)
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
