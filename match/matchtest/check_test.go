package matchtest_test

import (
	"flag"
	"io"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/curbmatch/curb/alloc"
	"github.com/curbmatch/curb/match"
	"github.com/curbmatch/curb/match/matchtest"
	"github.com/curbmatch/curb/match/tape"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

func TestMain(m *testing.M) {
	_ = flag.Set("rapid.seed", "964") // the command line still overrides it
	os.Exit(m.Run())
}

func configured(c match.Config) func() matchtest.Engine {
	return func() matchtest.Engine {
		e, err := match.New(c)
		if err != nil {
			panic(err)
		}
		return e
	}
}

func curb() matchtest.Engine { return configured(match.Config{})() }

func allocating(s alloc.Strategy) func() matchtest.Engine {
	return configured(match.Config{Strategies: map[string]alloc.Strategy{"amex": s}})
}

type engineFunc func([]msg.Event, msg.Command) []msg.Event

func (f engineFunc) Apply(events []msg.Event, c msg.Command) []msg.Event { return f(events, c) }

// editing changes each order on its way to an engine.
func editing(newEngine func() matchtest.Engine, edit func(*ot.Order)) func() matchtest.Engine {
	return func() matchtest.Engine {
		e := newEngine()
		return engineFunc(func(events []msg.Event, c msg.Command) []msg.Event {
			if c.Kind() == msg.CmdSubmit {
				o := c.Order()
				edit(&o)
				c = msg.Submit(c.Time, o)
			}
			return e.Apply(events, c)
		})
	}
}

func newBook() matchtest.Engine { return new(book) }

func failure(t *testing.T, r matchtest.Report, rule string) *matchtest.Failure {
	t.Helper()
	var f *matchtest.Failure
	require.ErrorAs(t, r.Err, &f)
	require.Equal(t, rule, f.Rule.Name, f)
	return f
}

func TestTheZeroOptionsReachEveryRuleAndSkipNothing(t *testing.T) {
	r := matchtest.CheckEngine(curb, matchtest.Options{})
	r.Test(t)
	assert.Empty(t, r.Skipped)
	assert.Contains(t, r.String(), "rules not reached: strategy symmetry\n", "which have checks of their own")
	assert.Len(t, r.Reached, len(matchtest.Rules())-2)
}

func TestEachStrictnessAllowsWhatItSays(t *testing.T) {
	untagged := editing(curb, func(o *ot.Order) { o.Tag = 0 })
	tradesOnly := func() matchtest.Engine {
		e := curb()
		return engineFunc(func(_ []msg.Event, c msg.Command) []msg.Event {
			return slices.DeleteFunc(e.Apply(nil, c), func(e msg.Event) bool { return e.Kind != msg.Traded })
		})
	}
	for name, c := range map[string]struct {
		engine                  func() matchtest.Engine
		fills, rules, decisions bool
	}{
		"Curb":                       {curb, true, true, true},
		"it echoes no tags":          {untagged, true, true, false},
		"it reports only trades":     {tradesOnly, true, false, false},
		"its Specialist weighs more": {allocating(alloc.Amex{SpecialistWeight: 3}), false, true, false},
		"its pool gets 50%":          {allocating(alloc.Amex{PoolPercent: 50}), false, false, false},
	} {
		for level, passes := range map[matchtest.Strictness]bool{
			matchtest.FillsOnly: c.fills, matchtest.StatedRules: c.rules, matchtest.OurDecisions: c.decisions,
		} {
			r := matchtest.CheckEngine(c.engine, matchtest.Options{Strictness: level, Commands: 10_000})
			assert.Equal(t, passes, r.Err == nil, "%s, at %v: %v", name, level, r.Err)
		}
	}
}

func TestStatedRulesClaimNoneOfOurDecisionsAsReached(t *testing.T) {
	r := matchtest.CheckEngine(curb, matchtest.Options{Strictness: matchtest.StatedRules, Commands: 10_000})
	assert.Positive(t, r.Reached["pool"])
	for _, rule := range matchtest.Rules() {
		if rule.Source == "D" || rule.Source == "U" {
			assert.NotContains(t, r.Reached, rule.Name)
		}
	}
}

func TestWhatWasNotTriedIsSkipped(t *testing.T) {
	tried := func(e func() matchtest.Engine, o matchtest.Options) []string {
		o.Commands = 5_000
		r := matchtest.CheckEngine(e, o)
		require.NoError(t, r.Err)
		return slices.DeleteFunc(matchtest.Features(), func(f string) bool { return slices.Contains(r.Skipped, f) })
	}
	some := []string{"amex", "ioc", "aon"}
	assert.Equal(t, some, tried(curb, matchtest.Options{Features: some}))
	assert.Equal(t, some[:2], tried(curb, matchtest.Options{Features: some, Without: []string{"AON"}}))
	assert.Equal(t, some[:1], tried(curb, matchtest.Options{Features: []string{"amex", "risk"}}), "risk needs quotes")

	refusing := editing(curb, func(o *ot.Order) {
		if o.Instructions.HasAny(ot.AllOrNone) {
			o.Size = 0
		}
	})
	assert.Equal(t, some[:2], tried(refusing, matchtest.Options{Features: some, Strictness: matchtest.StatedRules}))
}

func TestAnEngineThatDoesNothingDoesNotPass(t *testing.T) {
	refusing := editing(curb, func(o *ot.Order) { o.Size = 0 })
	o := matchtest.Options{Features: []string{"amex"}, Strictness: matchtest.StatedRules, Commands: 1_000}
	assert.ErrorContains(t, matchtest.CheckEngine(refusing, o).Err, "never traded")
	assert.ErrorContains(t, matchtest.CheckSymmetry(refusing, o).Err, "never traded")
}

func TestAFailureIsATapeThatCurbPassesAndItsSeedRepeatsIt(t *testing.T) {
	faulty := allocating(alloc.Amex{DirectedPercent: 41})
	f := failure(t, matchtest.CheckEngine(faulty, matchtest.Options{}), "directed")
	assert.Equal(t, "964.1NY", f.Rule.Source)
	assert.Contains(t, f.Detail, "first difference:")

	play := func(e matchtest.Engine) error {
		return tape.NewPlayer(e, tape.Options{}).Play(io.Discard, strings.NewReader(f.Tape))
	}
	require.NoError(t, play(curb()))
	var mismatch *tape.Mismatch
	require.ErrorAs(t, play(faulty()), &mismatch)

	again := matchtest.CheckEngine(faulty, matchtest.Options{Seed: f.Seed})
	assert.Equal(t, 1, again.Sessions)
	assert.Equal(t, f, again.Err)
}

// Without its class, series or opening the book would trade and Curb would not,
// which is no fault of an engine that claims neither auctions nor bad input.
func TestShrinkingKeepsASessionWithinTheEnginesFeatures(t *testing.T) {
	limitless := editing(newBook, func(o *ot.Order) {
		if o.TimeInForce == ot.IOC {
			o.Type = ot.Market
		}
	})
	for seed := range uint64(10) {
		r := matchtest.CheckEngine(limitless, matchtest.Options{
			Features: []string{"price-time", "ioc"}, Strictness: matchtest.FillsOnly, Seed: seed,
		})
		var f *matchtest.Failure
		require.ErrorAs(t, r.Err, &f)
		for _, needed := range []string{"\nclass ", "\nseries ", "\nopen ", " ioc"} {
			assert.Contains(t, f.Tape, needed)
		}
	}
}

func TestSymmetryFindsAnEngineThatFavoursASide(t *testing.T) {
	o := matchtest.Options{Features: []string{"price-time", "ioc"}, Commands: 5_000}
	assert.Positive(t, matchtest.CheckSymmetry(newBook, o).Reached["symmetry"])

	lopsided := editing(newBook, func(o *ot.Order) {
		if o.Side == ot.Sell {
			o.TimeInForce = ot.Day
		}
	})
	assert.Contains(t, failure(t, matchtest.CheckSymmetry(lopsided, o), "symmetry").Detail, "mirror")
}

func TestEachBreachOfAStrategysContractIsCaught(t *testing.T) {
	each := func(share func(r *alloc.Round, in alloc.Interest) ot.Size) alloc.Stage {
		return func(r *alloc.Round) {
			for i, in := range r.Interests(alloc.Everyone) {
				r.Give(i, share(r, in), alloc.Why{Step: ot.StepTime})
			}
		}
	}
	calls := 0
	for name, stage := range map[string]alloc.Stage{
		"more than one has":     each(func(r *alloc.Round, _ alloc.Interest) ot.Size { return r.Balance() }),
		"more than the balance": each(func(_ *alloc.Round, in alloc.Interest) ot.Size { return in.Size }),
		"an overflow": each(func(r *alloc.Round, in alloc.Interest) ot.Size {
			return min(r.Balance(), ot.Size(int32(in.Size)*1000/1000))
		}),
		"state of its own": func(r *alloc.Round) {
			if calls++; calls%2 == 0 {
				alloc.ProRataAll(r)
			}
		},
	} {
		t.Run(name, func(t *testing.T) {
			_ = failure(t, matchtest.CheckStrategy(alloc.Compose(name, stage, alloc.TimePriority), matchtest.Options{}), "strategy")
		})
	}
}

func TestAStrategyMayDealAContractAtATime(t *testing.T) {
	dealing := alloc.Compose("dealing", func(r *alloc.Round) {
		for before := ot.Size(0); r.Balance() != before; {
			before = r.Balance()
			for i := range r.Interests(alloc.Everyone) {
				r.Give(i, min(1, r.Balance()), alloc.Why{Step: ot.StepTime})
			}
		}
	})
	assert.NoError(t, matchtest.CheckStrategy(dealing, matchtest.Options{Commands: 2_000}).Err)
}

func TestAStrategyNeedsNoOtherAmongTheFeatures(t *testing.T) {
	r := matchtest.CheckStrategy(alloc.PriceTime{}, matchtest.Options{Features: []string{"quotes"}, Commands: 2_000})
	require.NoError(t, r.Err)
	assert.Positive(t, r.Reached["strategy"])
	assert.NotContains(t, r.Skipped, "quotes")
	assert.NotContains(t, r.Skipped, "amex", "it was neither tried nor on trial")
}

func TestRapidDrawsSessionsThatCanBeChecked(t *testing.T) {
	reached := 0
	rapid.Check(t, func(t *rapid.T) {
		commands := matchtest.Sessions(matchtest.Options{}).Draw(t, "session")
		r := matchtest.CheckSession(curb, commands, matchtest.Options{})
		require.NoError(t, r.Err)
		require.Equal(t, len(commands), r.Commands)
		reached += r.Reached["pool"]
	})
	assert.Positive(t, reached)
}

func TestASessionOfYourOwnIsShrunkAndLeftAsItWas(t *testing.T) {
	commands := matchtest.Sessions(matchtest.Options{Features: []string{"amex"}}).
		Filter(func(c []msg.Command) bool { return len(c) > 100 }).Example(1)
	before := tape.Format(commands)
	f := failure(t, matchtest.CheckSession(newBook, commands, matchtest.Options{}), "trading-day")
	assert.True(t, strings.HasPrefix(f.Tape, "day 2011-01-03\n> day-started"), f.Tape)
	assert.Equal(t, before, tape.Format(commands))
}

func TestBadOptionsAreNamed(t *testing.T) {
	for want, o := range map[string]matchtest.Options{
		`Features: "fok" is not a feature: want any of: amex `: {Features: []string{"amex", "fok"}},
		`Features: "amex ioc" is not`:                          {Features: []string{"amex ioc"}},
		`Without: "settings" is not`:                           {Without: []string{"settings"}},
		"want at least one of: amex":                           {Features: []string{"ioc"}},
		"Commands -1 is negative":                              {Commands: -1},
		"Strictness 3: want one of: decisions rules fills":     {Strictness: 3},
	} {
		assert.ErrorContains(t, matchtest.CheckEngine(curb, o).Err, want)
		assert.Contains(t, matchtest.CheckSymmetry(curb, o).String(), want)
	}
	var none matchtest.Options
	assert.ErrorContains(t, matchtest.CheckEngine(nil, none).Err, "newEngine is nil")
	assert.ErrorContains(t, matchtest.CheckSession(curb, nil, none).Err, "no commands")
	assert.ErrorContains(t, matchtest.CheckStrategy(nil, none).Err, "strategy is nil")
	assert.ErrorContains(t, matchtest.CheckTape(nil, none).Err, "reader is nil")
}
