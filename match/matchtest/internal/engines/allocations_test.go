package engines_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/curbmatch/curb/match"
	"github.com/curbmatch/curb/match/matchtest/internal/scenario"
	"github.com/curbmatch/curb/match/matchtest/internal/trial"
)

// Among all the features a top order's rare turns would seldom come up, so these
// sessions have no other strategy, and always vary its settings.
func TestEachLaterStrategyAgreesAmongAllFeatures(t *testing.T) {
	for strategy := range scenario.LaterStrategies.Each() {
		budget := int(*commands) / 10
		if strategy == scenario.GlobexK {
			budget *= 5
		}
		var r trial.Result
		for next := *seed; r.Commands < budget && r.Failure == nil; next++ {
			plan := scenario.NewPlan(next, scenario.Everything&^scenario.AnyStrategy|strategy)
			if next%3 > 0 { // they stop much of the trading
				plan.Features &^= scenario.Protections | scenario.Lifecycle
			}
			if strategy != scenario.GlobexK || plan.Features.Has(scenario.VariedSettings) {
				r.Play(agreement(5+int(next%40)), plan.Under(match.BehaviourVersion))
			}
		}
		assert.True(t, passed(t, &r) && r.Used.Has(strategy), strategy)
	}
}
