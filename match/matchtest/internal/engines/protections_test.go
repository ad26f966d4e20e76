package engines_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/curbmatch/curb/match"
	"github.com/curbmatch/curb/match/matchtest/internal/rule"
	"github.com/curbmatch/curb/match/matchtest/internal/scenario"
	"github.com/curbmatch/curb/match/matchtest/internal/trial"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// The invariants see that nothing of a firm's trades between its breach and its release,
// and that no order goes beyond its collar. The twin is restored in mid-window.
func TestTheEnginesAgreeUnderProtections(t *testing.T) {
	seen := map[string]int{}
	for next, agreed := *seed, int64(0); agreed < *commands; next++ {
		plan := scenario.NewPlan(next, scenario.All).Under(match.BehaviourVersion)
		if plan.Features |= scenario.Protections; next%8 == 1 {
			plan.Upgrade = plan.Length / 4
		}
		var r trial.Result
		if r.Play(tallying(agreement(1+int(next%40)), seen), plan); !passed(t, &r) {
			return
		}
		agreed += int64(r.Commands)
	}
	t.Log(seen)
	for _, want := range []string{
		"trades", "contracts", "percent", "breaches", "blocked", "order-size-limit", "order-value-limit",
		"price-filter", "too-wide", "arbitrage", "intrinsic", "spread-bounds", "collar",
	} {
		assert.Positive(t, seen[want], "no session met %s", want)
	}
}

// tallying counts a check's breaches by measure, and its other events by reason.
func tallying(check trial.Check, seen map[string]int) trial.Check {
	return trial.Check{End: check.End, Begin: func(s scenario.Settings, reached *rule.Tally) trial.Judge {
		judge := check.Begin(s, reached)
		return func(c msg.Command) trial.Verdict {
			v := judge(c)
			for _, e := range v.Got {
				if n, _ := e.Notice(); e.Kind == msg.Breached {
					seen[n.Measure.String()]++
				} else {
					seen[e.Reason.Name()]++
				}
			}
			return v
		}
	}}
}
