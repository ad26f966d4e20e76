package trial_test

import (
	"cmp"
	"flag"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/curbmatch/curb/alloc"
	"github.com/curbmatch/curb/match"
	"github.com/curbmatch/curb/match/matchtest/internal/rule"
	"github.com/curbmatch/curb/match/matchtest/internal/scenario"
	"github.com/curbmatch/curb/match/matchtest/internal/trial"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
	"github.com/curbmatch/curb/risk"
)

var (
	scale = flag.Int("scale", 1, "how many times longer to run the checks that must pass")
	seed  = flag.Uint64("seed", 1, "their first session's seed")
)

func mustPass(t *testing.T, c trial.Check, features scenario.Features, commands int) *trial.Result {
	t.Helper()
	var r trial.Result
	if r.Run(c, features, *seed, commands**scale); r.Failure != nil {
		detail, tape := r.Failure.Text()
		t.Fatalf("-seed=%d breaks %v\n%s\n\n%s", r.Failure.Seed, r.Failure.Violation.ID.Rule(), detail, tape)
	}
	return &r
}

func mustFail(t *testing.T, c trial.Check, breaks rule.ID) (detail string) {
	t.Helper()
	var r trial.Result
	r.Run(c, userFeatures, 1, 100_000)
	require.NotNil(t, r.Failure)
	detail, tape := r.Failure.Text()
	require.Equal(t, breaks.Rule().Name, r.Failure.Violation.ID.Rule().Name, "%s\n%s", detail, tape)
	return detail
}

func TestCurbKeepsEveryInvariantUnderAnySettings(t *testing.T) {
	c := trial.Invariants(trial.Curb, true)
	first := mustPass(t, c, scenario.All, 70_000)
	c.Behaviour = match.BehaviourVersion
	later := mustPass(t, c, scenario.Everything, 30_000)
	for id := range rule.Invariants {
		assert.Positive(t, first.Reached[id]+later.Reached[id], "%s was never reached", id.Rule().Name)
	}
}

func TestTheStatedRulesLeaveOurDecisionsFree(t *testing.T) {
	for name, engine := range map[string]trial.Factory{
		"weight":   allocating(alloc.Amex{SpecialistWeight: 3}),
		"rotation": staged(func(r *alloc.Round) { r.State = 0 }, alloc.Amex{}.Allocate),
		"time-out": configured(func(c *match.Config) { c.RouteTimeout = 500 * time.Millisecond }),
		"timer":    limiting(func() risk.Limiter { return risk.NewCounter(risk.Config{Phase: 300 * time.Millisecond}) }),
	} {
		t.Run(name, func(t *testing.T) {
			mustPass(t, trial.Invariants(engine, false), userFeatures, 20_000)
			var r trial.Result
			r.Run(trial.SameEvents(engine), userFeatures, 1, 100_000)
			assert.NotNil(t, r.Failure, "the strictest level must tell it from Curb")
		})
	}
}

func TestFillsAloneIgnoreEveryOtherEventAndTheirOrder(t *testing.T) {
	terse := wrapping(func(e *match.Engine, c msg.Command) []msg.Event {
		trades := slices.DeleteFunc(e.Apply(nil, c), func(e msg.Event) bool { return e.Kind != msg.Traded })
		slices.Reverse(trades)
		return trades
	})
	mustPass(t, trial.Rules{}.SameFills(terse), userFeatures, 10_000)
	mustFail(t, trial.Rules{}.SameFills(allocating(alloc.Amex{PoolPercent: 41})), rule.Pool)
}

func TestCurbIsSymmetric(t *testing.T) {
	for _, y := range trial.Symmetries() {
		t.Run(y.Name, func(t *testing.T) {
			r := mustPass(t, y.Check(trial.Curb), scenario.All, 10_000)
			later := y.Check(trial.Curb)
			later.Behaviour = match.BehaviourVersion
			mustPass(t, later, scenario.Everything, 10_000)
			assert.Positive(t, r.Reached[rule.Symmetry]+r.Reached[rule.Mitigation])
		})
	}
}

func TestEachSymmetryCatchesItsFault(t *testing.T) {
	acrossClasses := limiting(func() risk.Limiter { return &pooled{trades: map[ot.FirmID]int{}} })
	faulty := map[string]trial.Factory{
		"mirror": misreadingOrders(func(o *ot.Order) {
			if o.Side == ot.Sell {
				o.Capacity = ot.BrokerDealer
			}
		}),
		"rename":         staged(inOrder(alloc.Everyone, ot.StepTime, func(a, b alloc.Interest) int { return cmp.Compare(a.Firm, b.Firm) })),
		"interleave":     acrossClasses,
		"split":          acrossClasses,
		"complex-mirror": misreadingComplex(func(o *ot.ComplexOrder) { o.Price = max(o.Price, 0) }),
		"unfiltered": wrapping(func(e *match.Engine, c msg.Command) []msg.Event {
			if c.Kind() == msg.CmdQuote && e.Ground(c.Series()) == 0 {
				c = msg.Tick(c.Time)
			}
			return e.Apply(nil, c)
		}),
	}
	for _, y := range trial.Symmetries() {
		t.Run(y.Name, func(t *testing.T) {
			breaks := rule.Symmetry
			if y.Name == "unfiltered" {
				breaks = rule.Mitigation
			}
			assert.Contains(t, mustFail(t, y.Check(faulty[y.Name]), breaks), y.Name)
		})
	}
}

// Whatever an engine says, the kit must answer with a rule and not fall over.
func TestGarbledEventsNeverPanicTheChecks(t *testing.T) {
	dice := rand.New(rand.NewPCG(1, 2))
	garbling := wrapping(func(e *match.Engine, c msg.Command) []msg.Event {
		events := e.Apply(nil, c)
		if len(events) == 0 || dice.IntN(60) > 0 {
			return events
		}
		switch ev, n := &events[dice.IntN(len(events))], dice.IntN(40); dice.IntN(7) {
		case 0:
			ev.Kind = msg.EventKind(n)
		case 1:
			ev.Series = ot.SeriesID(n % 7)
		case 2:
			ev.Size = ot.Size(n - 20)
		case 3:
			ev.Party.Kind = msg.PartyKind(n % 6)
		case 4:
			ev.Party.Order = ot.OrderID(n)
		case 5:
			ev.Party.Side = ot.Side(n % 4)
		default:
			ev.Party.Displayed = ot.Size(n - 20)
		}
		return events
	})
	// A checker that ignores a broken rule reads on from there.
	var lenient trial.Rules
	lenient.Required[rule.Uncrossed] = true
	lenient.Choice = lenient.OnlyRequired()
	checks, caught := []trial.Check{trial.Invariants(garbling, true), lenient.Invariants(garbling, true)}, 0
	for seed := range uint64(1000 * *scale) {
		check, plan := checks[seed%2], scenario.NewPlan(seed, userFeatures)
		judge := check.Begin(plan.Settings, new(rule.Tally))
		scenario.Play(plan, func(c msg.Command) ([]msg.Event, bool) {
			v := judge(c)
			if v.Violation != nil {
				caught++
				return nil, false
			}
			return v.Got, true
		})
	}
	assert.Greater(t, caught, 500)
}
