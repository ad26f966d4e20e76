package matchtest_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/curbmatch/curb/alloc"
	"github.com/curbmatch/curb/auction"
	"github.com/curbmatch/curb/match/matchtest"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

func checkingEngine(newEngine func() matchtest.Engine) func(matchtest.Options) matchtest.Report {
	return func(o matchtest.Options) matchtest.Report { return matchtest.CheckEngine(newEngine, o) }
}

func checkingSymmetry(newEngine func() matchtest.Engine) func(matchtest.Options) matchtest.Report {
	return func(o matchtest.Options) matchtest.Report { return matchtest.CheckSymmetry(newEngine, o) }
}

// atMost is a property with a memory, which no engine keeps.
func atMost(trades int) matchtest.Property {
	return matchtest.Property{Name: fmt.Sprintf("at-most-%d", trades), NewCheck: func() func(msg.Command, []msg.Event) error {
		seen := 0
		return func(_ msg.Command, events []msg.Event) error {
			if seen += len(slices.DeleteFunc(events, func(e msg.Event) bool { return e.Kind != msg.Traded })); seen > trades {
				return fmt.Errorf("%d trades", seen)
			}
			return nil
		}
	}}
}

func TestEveryCheckRunsAndShrinksAProperty(t *testing.T) {
	for name, check := range map[string]func(matchtest.Options) matchtest.Report{
		"engine":   checkingEngine(curb),
		"symmetry": checkingSymmetry(curb),
		"strategy": checking(alloc.TimePriority),
		"limiter":  limiting(budgets("")),
		"solver":   solving(auction.Amex{}.Solve),
	} {
		t.Run(name, func(t *testing.T) {
			f := reproducible(t, check, matchtest.Options{Properties: []matchtest.Property{atMost(1000), atMost(1)}}, "at-most-1")
			assert.True(t, strings.HasPrefix(f.Error(), "broke at-most-1 (yours): 2 trades\n\n# from seed "), f)
		})
	}
}

func TestAPropertyJudgesASessionOrARecordingOfYourOwn(t *testing.T) {
	o := matchtest.Options{Properties: []matchtest.Property{atMost(0)}, Strictness: matchtest.FillsOnly}
	commands := matchtest.Sessions(o).Filter(func(c []msg.Command) bool { return len(c) > 200 }).Example(1)
	assert.Less(t, commandsOn(failure(t, matchtest.CheckSession(curb, commands, o), "at-most-0").Tape), 10)

	const recording = "class XYZ\nseries A XYZ110618C00025000\nopen XYZ\norder s A sell 1@1.00\norder b A buy 1@1.00\n> trade A 1@1.00 buy=b sell=s"
	assert.Contains(t, failure(t, matchtest.CheckTape(strings.NewReader(recording), o), "at-most-0").Detail, "line 5")
}

// The first property breaks in some of the sessions that shrinking tries.
func TestAPropertyIsNotShrunkToAnotherRule(t *testing.T) {
	small := matchtest.Property{Name: "first-is-large", NewCheck: func() func(msg.Command, []msg.Event) error {
		first := true
		return func(c msg.Command, _ []msg.Event) error {
			if c.Kind() == msg.CmdSubmit && first && c.Order().Size == 1 {
				return errors.New("it is small")
			}
			first = first && c.Kind() != msg.CmdSubmit
			return nil
		}
	}}
	o := matchtest.Options{Features: []string{"amex"}, Properties: []matchtest.Property{small, atMost(2)}}
	o.Tape = "class XYZ\nseries A XYZ110618C00025000\nopen XYZ\norder s A sell 9@1.00\n" +
		"order b1 A buy 1@1.00\norder b2 A buy 1@1.00\norder b3 A buy 1@1.00"
	_ = failure(t, matchtest.CheckEngine(curb, o), "at-most-2")
}

func TestAPropertyThatHoldsIsCountedAndOneThatPanicsIsBlamed(t *testing.T) {
	r := matchtest.CheckEngine(curb, matchtest.Options{Properties: []matchtest.Property{atMost(10_000)}, Commands: 1_000})
	require.NoError(t, r.Err, "it empties its events, which must be its own")
	assert.Contains(t, r.String(), fmt.Sprintf("at-most-10000=%d", r.Commands))

	careless := matchtest.Property{Name: "careless", Check: func(_ msg.Command, events []msg.Event) error { return events[1].Err() }}
	f := failure(t, matchtest.CheckEngine(curb, matchtest.Options{Properties: []matchtest.Property{careless}}), "careless")
	assert.Contains(t, f.Detail, "property_test.go")
}

func TestATapeThatDoesNotFailAgainSaysSo(t *testing.T) {
	commands := 0
	once := matchtest.Property{Name: "once", Check: func(msg.Command, []msg.Event) error {
		if commands++; commands == 20 {
			return errors.New("the twentieth")
		}
		return nil
	}}
	f := failure(t, matchtest.CheckEngine(curb, matchtest.Options{Properties: []matchtest.Property{once}}), "once")
	assert.Contains(t, f.Detail, "passed when it was played again")
}

func TestAnIgnoredRuleMayBeBrokenAndNoOther(t *testing.T) {
	byTime := allocating(alloc.Compose("mine", alloc.CustomerPriority, alloc.TimePriority))
	careless := allocating(alloc.PriceTime{})
	for _, strictness := range []matchtest.Strictness{matchtest.OurDecisions, matchtest.StatedRules, matchtest.FillsOnly} {
		t.Run(strictness.String(), func(t *testing.T) {
			o := matchtest.Options{Strictness: strictness, Commands: 10_000}
			require.Error(t, matchtest.CheckEngine(byTime, o).Err)
			o.Ignore = []string{"directed", "small-order", "pool", "pro-rata"}
			r := matchtest.CheckEngine(byTime, o)
			require.NoError(t, r.Err)
			assert.NotContains(t, r.Reached, "pool")
			_ = reproducible(t, checkingEngine(careless), o, "customer-priority")

			o.Ignore, o.Require = []string{"all"}, []string{"limit"}
			r = matchtest.CheckEngine(careless, o)
			require.NoError(t, r.Err)
			assert.Len(t, r.Reached, 1)
		})
	}
}

func TestARequiredRuleHoldsAtAnyStrictness(t *testing.T) {
	rounding := editing(curb, func(o *ot.Order) { o.Price -= o.Price % ot.Cent })
	o := matchtest.Options{Features: []string{"amex", "bad-input"}, Strictness: matchtest.StatedRules, Require: []string{"increment"}}
	_ = reproducible(t, checkingEngine(rounding), o, "increment")

	o = matchtest.Options{Strictness: matchtest.FillsOnly, Require: []string{"limit"}}
	_ = reproducible(t, checkingEngine(allocating(alloc.Amex{PoolPercent: 50})), o, "pool")
	o.Features, o.Require = []string{"price-time"}, []string{"customer-priority"}
	_ = reproducible(t, checkingEngine(curb), o, "customer-priority")
}

func TestWithEveryRuleIgnoredAnEngineNeedReportOnlyItsTrades(t *testing.T) {
	o := matchtest.Options{Features: []string{"amex"}, Ignore: []string{"all"}, Properties: []matchtest.Property{atMost(10_000)}, Commands: 2_000}
	require.NoError(t, matchtest.CheckEngine(newBook, o).Err)
	silent := func() matchtest.Engine { return engineFunc(func([]msg.Event, msg.Command) []msg.Event { return nil }) }
	assert.ErrorContains(t, matchtest.CheckEngine(silent, o).Err, "never traded")
}

func TestOneSessionIsEnoughUnlessItShowsNothing(t *testing.T) {
	longer := 0
	for seed := range uint64(20) {
		r := checking(alloc.Amex{}.Allocate)(matchtest.Options{Seed: seed, Commands: 1, Require: []string{"directed"}})
		require.NoError(t, r.Err)
		require.Positive(t, r.Reached["directed"])
		longer += min(r.Sessions-1, 1)
	}
	assert.True(t, longer > 0 && longer < 20, longer)
}

func TestASymmetrysTapeFailsAgain(t *testing.T) {
	byFirm := editing(curb, func(o *ot.Order) {
		if o.Firm == 7 {
			o.TimeInForce = ot.IOC
		}
	})
	f := reproducible(t, checkingSymmetry(byFirm), matchtest.Options{}, "symmetry")
	assert.NoError(t, matchtest.CheckSymmetry(curb, matchtest.Options{Tape: f.Tape}).Err)
}

func TestCurbHasEveryLaterFeatureUnderTheLatestBehaviour(t *testing.T) {
	r := matchtest.CheckEngine(curb, matchtest.Options{With: matchtest.LaterFeatures(), Commands: 30_000})
	require.NoError(t, r.Err)
	assert.Empty(t, r.Skipped)
	for _, rule := range matchtest.LaterRules() {
		assert.Equal(t, !slices.Contains([]string{"limiter", "check", "solver"}, rule.Name), r.Reached[rule.Name] > 0, rule.Name)
	}
}

func TestBadRulesAndPropertiesAreNamed(t *testing.T) {
	for want, o := range map[string]matchtest.Options{
		`Require: "fairness" is not a rule: want any of: sequence `: {Require: []string{"fairness"}},
		`Ignore: "recovery" is not`:                                 {Ignore: []string{"recovery"}},
		"pool is in both":                                           {Require: []string{"pool"}, Ignore: []string{"pool"}},
		"the other rules rest on book":                              {Ignore: []string{"book"}},
		"leaves nothing to check":                                   {Ignore: []string{"all"}},
		"Properties[0] has no Name":                                 {Properties: []matchtest.Property{{}}},
		"want one of Check and NewCheck":                            {Properties: []matchtest.Property{{Name: "empty"}}},
		`two are named "at-most-1"`:                                 {Properties: []matchtest.Property{atMost(1), atMost(1)}},
		`With: "fok" is not`:                                        {With: []string{"fok"}},
		"Tape: line 1":                                              {Tape: "nonsense"},
		"Tape has no commands":                                      {Tape: "day none"},
	} {
		assert.ErrorContains(t, matchtest.CheckEngine(curb, o).Err, want)
		assert.ErrorContains(t, matchtest.CheckSymmetry(curb, o).Err, want)
	}
	assert.ErrorContains(t, checking()(matchtest.Options{Ignore: []string{"strategy"}}).Err, "strategy is what this check is for")
}

func FuzzCurb(f *testing.F) {
	matchtest.Fuzz(f, matchtest.Options{With: matchtest.LaterFeatures()}, checkingEngine(curb))
}
