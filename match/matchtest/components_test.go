package matchtest_test

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/curbmatch/curb/alloc"
	"github.com/curbmatch/curb/auction"
	"github.com/curbmatch/curb/match"
	"github.com/curbmatch/curb/match/matchtest"
	"github.com/curbmatch/curb/match/tape"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/risk"
)

// reproducible returns a check's failure, once its tape has proved short and has failed again.
func reproducible(t *testing.T, check func(matchtest.Options) matchtest.Report, o matchtest.Options, rule string) *matchtest.Failure {
	t.Helper()
	f := failure(t, check(o), rule)
	assert.NotContains(t, f.Detail, "passed when it was played again")
	assert.LessOrEqual(t, commandsOn(f.Tape), 20, f.Tape)
	o.Tape = f.Tape
	_ = failure(t, check(o), rule)
	return f
}

func commandsOn(text string) (n int) {
	for line := range strings.Lines(text) {
		if line[0] != '#' && line[0] != '>' {
			n++
		}
	}
	return n
}

func checking(stages ...alloc.Stage) func(matchtest.Options) matchtest.Report {
	return func(o matchtest.Options) matchtest.Report {
		return matchtest.CheckStrategy(alloc.Compose("test", stages...), o)
	}
}

func TestAStrategyThatMisbehavesOnceInSoManyCallsIsCaught(t *testing.T) {
	for _, period := range []int{2, 3, 6, 7, 14, 21, 4_999} {
		t.Run(fmt.Sprint(period), func(t *testing.T) {
			calls := 0
			_ = reproducible(t, checking(func(r *alloc.Round) {
				if calls++; calls%period == 0 {
					alloc.ProRataAll(r)
				}
			}, alloc.TimePriority), matchtest.Options{}, "strategy")
		})
	}
}

// Two calls in a row never differ here.
func TestAStrategyThatChangesBetweenRoundsIsCaught(t *testing.T) {
	calls := 0
	_ = reproducible(t, checking(func(r *alloc.Round) {
		if calls++; (calls-1)/60%2 == 1 {
			alloc.ProRataAll(r)
		}
	}, alloc.TimePriority), matchtest.Options{}, "strategy")
}

func TestAFaultOfLargeSizesHasThemOnItsTape(t *testing.T) {
	beyond := func(size ot.Size, misbehave alloc.Stage) alloc.Stage {
		return func(r *alloc.Round) {
			if r.Balance() > size {
				misbehave(r)
			}
		}
	}
	greedy := func(r *alloc.Round) { r.Give(0, r.Balance()+1, alloc.Why{Step: ot.StepTime}) }
	for name, stage := range map[string]alloc.Stage{
		"near the largest": beyond(ot.MaxSize*9/10, greedy),
		"in a later round": func(r *alloc.Round) {
			if r.State++; r.State > 2 {
				beyond(5_000, greedy)(r)
			}
		},
		"an overflow": func(r *alloc.Round) {
			for i, in := range r.Interests(alloc.Everyone) {
				r.Give(i, min(r.Balance(), ot.Size(int32(in.Size)*5000/5000)), alloc.Why{Step: ot.StepTime})
			}
		},
	} {
		t.Run(name, func(t *testing.T) {
			for seed := range uint64(5) {
				f := reproducible(t, checking(stage, alloc.TimePriority), matchtest.Options{Seed: seed}, "strategy")
				play := func(s alloc.Strategy) error {
					e := configured(match.Config{Strategies: map[string]alloc.Strategy{"custom": s}})()
					return tape.NewPlayer(e, tape.Options{}).Play(io.Discard, strings.NewReader(f.Tape))
				}
				require.ErrorAs(t, play(alloc.Compose(name, stage, alloc.TimePriority)), new(*tape.Mismatch), f)
				require.NoError(t, play(alloc.PriceTime{}), f)
			}
		})
	}
}

// An order's second price finds the order's own size in the state. Multiplying one round
// makes the two differ, but no tape's sizes can.
func TestAFaultThatNoLargeTapeShowsIsGivenWithItsMultiplier(t *testing.T) {
	f := reproducible(t, checking(func(r *alloc.Round) {
		in := r.Incoming()
		if in.Size < in.Original && r.State != 0 && in.Original == 100*ot.Size(r.State) && in.Original < ot.MaxSize {
			r.Give(0, r.Balance()+1, alloc.Why{Step: ot.StepTime})
		}
		r.State = alloc.State(in.Original)
	}, alloc.TimePriority), matchtest.Options{}, "strategy")
	assert.Contains(t, f.Detail, "the tape's sizes times 100")
}

func TestAComponentsPanicIsNotSwallowed(t *testing.T) {
	f := reproducible(t, checking(func(r *alloc.Round) { _ = []int{0, 1}[r.Balance()] }, alloc.TimePriority), matchtest.Options{}, "answer")
	assert.Contains(t, f.Detail, "components_test.go")
	_ = reproducible(t, solving(func(auction.Book) auction.Result { panic("no auctions") }), matchtest.Options{}, "answer")
}

func TestAStrategyIsHeldToEachRuleThatIsRequired(t *testing.T) {
	var amex alloc.Amex
	custom := func(r *alloc.Round) {
		for i, in := range r.Interests(alloc.Everyone) {
			r.Give(i, min(in.Size, r.Balance()), alloc.Why{Step: ot.StepCustom + 1})
		}
	}
	for rule, c := range map[string]struct{ keeps, breaks []alloc.Stage }{
		"customer-priority": {[]alloc.Stage{alloc.CustomerPriority, custom}, []alloc.Stage{custom}},
		"time-priority":     {[]alloc.Stage{custom}, []alloc.Stage{alloc.ProRataAll}},
		"directed":          {[]alloc.Stage{alloc.CustomerPriority, amex.Directed, custom}, []alloc.Stage{alloc.CustomerPriority, custom}},
		"small-order":       {[]alloc.Stage{alloc.CustomerPriority, amex.Directed, amex.SmallOrder, custom}, []alloc.Stage{alloc.CustomerPriority, custom}},
		"pool":              {[]alloc.Stage{alloc.CustomerPriority, amex.Pool, custom}, []alloc.Stage{alloc.CustomerPriority, custom}},
		"pro-rata":          {[]alloc.Stage{alloc.CustomerPriority, alloc.SizeProRata}, []alloc.Stage{alloc.CustomerPriority, custom}},
	} {
		t.Run(rule, func(t *testing.T) {
			o := matchtest.Options{Require: []string{rule}, Commands: 3_000}
			r := checking(c.keeps...)(o)
			require.NoError(t, r.Err)
			assert.Positive(t, r.Reached[rule])
			require.NoError(t, checking(c.breaks...)(matchtest.Options{Commands: 3_000}).Err, "unless it is required")
			o.Commands = 0
			_ = reproducible(t, checking(c.breaks...), o, rule)
		})
	}
}

func TestATapeOfYourOwnGivesItsClassesToTheStrategy(t *testing.T) {
	const text = "class XYZ\nseries A XYZ110618C00025000\nopen XYZ\norder s A sell 1@1.00\norder c A sell 1@1.00 customer\norder b A buy 1@1.00"
	_ = failure(t, checking(alloc.TimePriority)(matchtest.Options{Tape: text, Require: []string{"customer-priority"}}), "customer-priority")
}

type solverFunc func(auction.Book) auction.Result

func (solverFunc) Name() string                          { return "test" }
func (f solverFunc) Solve(b auction.Book) auction.Result { return f(b) }

func solving(f solverFunc) func(matchtest.Options) matchtest.Report {
	return func(o matchtest.Options) matchtest.Report { return matchtest.CheckSolver(f, o) }
}

func TestEachBreachOfASolversContractIsCaught(t *testing.T) {
	editing := func(edit func(*auction.Result)) solverFunc {
		return func(b auction.Book) auction.Result {
			r := auction.Amex{}.Solve(b)
			if r.Volume > 0 {
				edit(&r)
			}
			return r
		}
	}
	calls := 0
	for want, solver := range map[string]solverFunc{
		"not a price that the class allows": editing(func(r *auction.Result) { r.Price++ }),
		"the volume at":                     editing(func(r *auction.Result) { r.Volume = ot.Size(int16(r.Volume)) }),
		"the imbalance at":                  editing(func(r *auction.Result) { r.Imbalance = 0 }),
		"not the zero one":                  editing(func(r *auction.Result) { r.Volume = 0 }),
		"keeps state": editing(func(r *auction.Result) {
			if calls++; calls%7 == 0 {
				*r = auction.Result{}
			}
		}),
		"changed the book": func(b auction.Book) auction.Result { slices.Reverse(b.Interest); return auction.Result{} },
	} {
		assert.Contains(t, reproducible(t, solving(solver), matchtest.Options{}, "solver").Detail, want)
	}
}

func TestASolverMayPickAnyPriceButMustTrade(t *testing.T) {
	o := matchtest.Options{Commands: 10_000}
	r := matchtest.CheckSolver(auction.Amex{LowPercent: 100, HighPercent: 100}, o)
	require.NoError(t, r.Err)
	assert.Positive(t, r.Reached["solver"])

	o.Features = []string{"amex"}
	assert.ErrorContains(t, matchtest.CheckSolver(auction.Amex{}, o).Err, "no session put these rules to the test: solver")
}

func TestAComponentThatNoEngineWouldTakeIsNamed(t *testing.T) {
	var none matchtest.Options
	assert.ErrorContains(t, matchtest.CheckStrategy(alloc.Amex{PoolPercent: 101}, none).Err, "PoolPercent")
	assert.ErrorContains(t, matchtest.CheckSolver(nil, none).Err, "solver is nil")
	assert.ErrorContains(t, matchtest.CheckSolver((*auction.Amex)(nil), none).Err, "Solver")
	assert.ErrorContains(t, matchtest.CheckLimiter(nil, none).Err, "newLimiter is nil")
	assert.ErrorContains(t, matchtest.CheckLimiter(func() risk.Limiter { return nil }, none).Err, "returned nil")
}
