package engines_test

import (
	"bytes"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"slices"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/curbmatch/curb/match"
	"github.com/curbmatch/curb/match/matchtest/internal/engines"
	"github.com/curbmatch/curb/match/matchtest/internal/reference"
	"github.com/curbmatch/curb/match/matchtest/internal/rule"
	"github.com/curbmatch/curb/match/matchtest/internal/scenario"
	"github.com/curbmatch/curb/match/matchtest/internal/trial"
	"github.com/curbmatch/curb/match/tape"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

var (
	commands = flag.Int64("commands", 50_000, "how many generated commands must agree")
	seed     = flag.Uint64("seed", 1, "the first session's seed")
	features = flag.String("features", "all later", "the features that sessions may use, separated by spaces")
	without  = flag.String("without", "", "features to leave out")
	every    = flag.Bool("every", false, "switch all of the features on in every session")
)

func TestTheEngineAgreesWithTheReference(t *testing.T) {
	allowed, err := scenario.ParseFeatures(*features)
	require.NoError(t, err)
	excluded, err := scenario.ParseFeatures(*without)
	require.NoError(t, err)
	if allowed &^= excluded; !allowed.Has(scenario.AnyStrategy) {
		allowed |= scenario.Amex
	}

	// So little is live that the collector would otherwise run all the time.
	defer debug.SetGCPercent(debug.SetGCPercent(2000))

	var agreed atomic.Int64
	var sessions atomic.Uint64
	var workers sync.WaitGroup
	for range min(int64(runtime.GOMAXPROCS(0)), 1+*commands/1_000_000) {
		workers.Go(func() {
			for agreed.Load() < *commands && !t.Failed() {
				plan := scenario.NewPlan(*seed+sessions.Add(1)-1, allowed)
				if *every {
					plan.Features = allowed.Usable()
				}
				var r trial.Result
				if r.Play(agreement(20+int(plan.Seed%200)), withBehaviour(plan)); passed(t, &r) {
					agreed.Add(int64(r.Commands))
				}
			}
		})
	}
	workers.Wait()
	t.Logf("%d commands agreed, in %d sessions", agreed.Load(), sessions.Load())
}

// Sessions with two features alone make them meet again and again. Each pair is
// played until both have taken effect in one session.
func TestEveryPairOfFeaturesAgreesUnderEachStrategy(t *testing.T) {
	const length, patience = 60, 300
	others := slices.Collect((scenario.All &^ scenario.Strategies &^ scenario.VariedSettings).Each())
	next, total := *seed, 0
	for strategy := range scenario.Strategies.Each() {
		for i, a := range others {
			for _, b := range others[:i] {
				want, met := strategy|a|b, false
				for try := 0; try < patience && !met; try++ {
					var r trial.Result
					next++
					r.Play(agreement(0), withBehaviour(scenario.Plan{Seed: next, Features: want.WithNeeds(), Length: length + 20*min(try, 10)}))
					if total += r.Commands; !passed(t, &r) {
						return
					}
					met = r.Used&want == want
				}
				assert.True(t, met, "never met: %v", want)
			}
		}
	}
	t.Logf("%d commands agreed, in %d sessions", total, next-*seed)
}

// Tapes are written from the rules, and go where the generator seldom does.
func TestTheEnginesAgreeOnEveryTape(t *testing.T) {
	for _, pattern := range []string{"../../../testdata/*.tape", "../../../testdata/*/*.tape", "../reference/testdata/*.tape"} {
		paths, err := filepath.Glob(pattern)
		require.NoError(t, err)
		require.NotEmpty(t, paths)
		for _, path := range paths {
			t.Run(filepath.Base(path), func(t *testing.T) {
				text, err := os.ReadFile(path)
				require.NoError(t, err)
				var r trial.Result
				if r.Replay(agreement(1), sessionOf(t, text)); r.Failure != nil {
					r.Failure = agreement(1).Shrink(r.Failure)
				}
				passed(t, &r)
			})
		}
	}
}

func TestTheEnginesAgreeAtTheLimitOfLegging(t *testing.T) {
	const market = "class XYZ\nseries A XYZ110618C00025000\nseries B XYZ110618C00030000\nopen XYZ\n"
	const legs = "order s1 A sell 200000@2.00 display=1\norder b1 B buy 200000@1.00 display=1\n"
	for _, text := range []string{
		legs + "complex x1 buy 100007@1.00 +1:A -1:B\ncomplex x2 buy 5@1.00 +1:A -1:B",
		"complex x1 buy 60000@1.00 +1:A -1:B\ncomplex x2 buy 40007@1.00 +1:A -1:B\ncomplex x3 buy 5@1.00 +1:A -1:B\n" + legs,
	} {
		settings := scenario.Settings{TradeHistory: 8}
		curb, naive := engines.Curb(settings), engines.Reference(settings)
		for _, c := range sessionOf(t, []byte(market+text)).Commands {
			require.Nil(t, trial.FirstDifference(curb.Apply(nil, c), naive.Apply(nil, c)), c)
		}
	}
}

func sessionOf(t *testing.T, text []byte) (session scenario.Session) {
	steps, err := tape.Parse(bytes.NewReader(text))
	require.NoError(t, err)
	for _, step := range steps {
		if !step.Query {
			session.Commands = append(session.Commands, step.Command)
		}
	}
	return session
}

// withBehaviour has a quarter of the sessions run under behaviour 1, half under the
// newest, and a quarter upgrade part-way, as an old journal that is resumed does.
func withBehaviour(p scenario.Plan) scenario.Plan {
	if p.Seed%4 > 0 {
		p = p.Under(match.BehaviourVersion)
	}
	if p.Seed%4 == 1 {
		p.Upgrade = p.Length / 2
	}
	return p
}

func passed(t *testing.T, r *trial.Result) bool {
	t.Helper()
	if f := r.Failure; f != nil {
		detail, tape := f.Text()
		t.Errorf("-seed=%d breaks %v\n%s\n\n%s", f.Seed, f.Violation.ID.Rule(), detail, tape)
	}
	return r.Failure == nil
}

// agreement holds the engine to the reference's events and queries, and to every
// invariant. Unless revival is zero, a twin that is restored or cloned once in so
// many commands, and takes them through ApplyAll, must keep up with it.
func agreement(revival int) trial.Check {
	var twin *twin
	return trial.Check{End: func() { twin.finish() }, Begin: func(s scenario.Settings, reached *rule.Tally) trial.Judge {
		curb, naive := engines.Curb(s), engines.Reference(s)
		same := trial.Against(made(curb), made(naive)).Begin(s, reached)
		twin = newTwin(s, revival)
		return func(c msg.Command) trial.Verdict {
			v := same(c)
			if v.Violation == nil {
				v.Violation = compareQueries(curb, naive)
			}
			if v.Violation == nil && revival > 0 {
				return twin.follow(c, curb, v)
			}
			return v
		}
	}}
}

func made(e trial.Engine) trial.Factory { return func(scenario.Settings) trial.Engine { return e } }

func compareQueries(curb *match.Engine, naive *reference.Engine) *rule.Violation {
	for l := range curb.Listings() {
		if got, want := curb.NBBO(l.ID), naive.NBBO(l.ID); got != want {
			return rule.Book.Broken("series %d: the NBBO is %v, but the reference has %v", l.ID, got, want)
		}
		for _, side := range []ot.Side{ot.Buy, ot.Sell} {
			if got, want := curb.Depth(l.ID, side), naive.Depth(l.ID, side); !trial.SameLevels(got, want) {
				return rule.Book.Broken("series %d: the depth to %v is %v, but the reference has %v", l.ID, side, slices.Collect(got), want)
			}
		}
	}
	if waiting := naive.Executable(); waiting != "" {
		return rule.NothingWaiting.Broken("both engines left something executable: %s", waiting)
	}
	if err := audit(curb); err != nil {
		return rule.Book.Broken("%v", err)
	}
	return nil
}

// audit checks nothing without the audit build tag, which gives it the method.
func audit(e *match.Engine) error {
	if auditor, ok := any(e).(interface{ Audit() error }); ok {
		if err := auditor.Audit(); err != nil {
			return fmt.Errorf("audit: %w", err)
		}
	}
	return nil
}
