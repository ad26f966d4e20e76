package engines_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/curbmatch/curb/match"
	"github.com/curbmatch/curb/match/matchtest/internal/scenario"
	"github.com/curbmatch/curb/match/matchtest/internal/trial"
)

// Every other session has protections too, since those hold on to classes and orders.
func TestTheEnginesAgreeThroughAListingsLife(t *testing.T) {
	seen := map[string]int{}
	for next, agreed := *seed, int64(0); agreed < *commands; next++ {
		plan := scenario.NewPlan(next, scenario.All).Under(match.BehaviourVersion)
		if plan.Features |= scenario.Lifecycle.WithNeeds(); next%2 == 0 {
			plan.Features |= scenario.Protections
		}
		if next%8 == 1 {
			plan.Upgrade = plan.Length / 4
		}
		plan.Settings.MaxWaiting = int(next % 3)
		var r trial.Result
		if r.Play(tallying(agreement(1+int(next%40)), seen), plan); !passed(t, &r) {
			return
		}
		agreed += int64(r.Commands)
	}
	for _, want := range []string{"not-halted", "not-closed", "class-has-series", "expired", "off-increment", "too-many-orders"} {
		assert.Positive(t, seen[want], "no session met %s", want)
	}
}
