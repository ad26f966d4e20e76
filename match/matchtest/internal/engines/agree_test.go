package engines_test

import (
	"flag"
	"fmt"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/curbmatch/curb/match"
	"github.com/curbmatch/curb/match/matchtest/internal/engines"
	"github.com/curbmatch/curb/match/matchtest/internal/reference"
	"github.com/curbmatch/curb/match/matchtest/internal/scenario"
	"github.com/curbmatch/curb/match/tape"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

var (
	commands = flag.Int64("commands", 50_000, "how many generated commands must agree")
	seed     = flag.Uint64("seed", 1, "the first session's seed")
	features = flag.String("features", "all", "the features that sessions may use, separated by spaces")
	without  = flag.String("without", "", "features to leave out")
	every    = flag.Bool("every", false, "switch all of the features on in every session")
)

func TestTheEngineAgreesWithTheReference(t *testing.T) {
	allowed, err := scenario.ParseFeatures(*features)
	require.NoError(t, err)
	excluded, err := scenario.ParseFeatures(*without)
	require.NoError(t, err)
	if allowed &^= excluded; !allowed.Has(scenario.Strategies) {
		allowed |= scenario.Amex
	}

	var agreed atomic.Int64
	var sessions atomic.Uint64
	var failed atomic.Bool
	var workers sync.WaitGroup
	for range min(int64(runtime.GOMAXPROCS(0)), 1+*commands/1_000_000) {
		workers.Go(func() {
			for agreed.Load() < *commands && !failed.Load() {
				plan := scenario.NewPlan(*seed+sessions.Add(1)-1, allowed)
				if *every {
					plan.Features = allowed.Usable()
				}
				p := newPair(plan.Settings)
				session := scenario.Play(plan, p.apply)
				if p.difference == "" {
					agreed.Add(int64(len(session.Commands)))
				} else if !failed.Swap(true) {
					t.Errorf("-seed=%d: %s", plan.Seed, explain(session))
				}
			}
		})
	}
	workers.Wait()
	t.Logf("%d commands agreed, in %d sessions", agreed.Load(), sessions.Load())
}

// A pair is the two engines side by side.
type pair struct {
	curb       *match.Engine
	naive      *reference.Engine
	got, want  []msg.Event
	series     []ot.SeriesID
	difference string
}

func newPair(s scenario.Settings) *pair {
	return &pair{curb: engines.Curb(s), naive: engines.Reference(s)}
}

func (p *pair) apply(c msg.Command) (events []msg.Event, agree bool) {
	defer func() {
		if r := recover(); r != nil {
			p.difference, events, agree = fmt.Sprintf("panic: %v\n%s", r, debug.Stack()), nil, false
		}
	}()
	p.got, p.want = p.got[:0], p.want[:0]
	p.want = p.naive.Apply(p.want, c)
	p.got = p.curb.Apply(p.got, c)
	if c.Kind() == msg.CmdListSeries && !slices.Contains(p.series, c.Series()) {
		p.series = append(p.series, c.Series())
	}
	p.difference = p.compare()
	return p.want, p.difference == ""
}

func (p *pair) compare() string {
	if !slices.Equal(p.got, p.want) {
		at := 0
		for at < min(len(p.got), len(p.want)) && p.got[at] == p.want[at] {
			at++
		}
		return fmt.Sprintf("event %d of the last command differs", at+1)
	}
	for _, id := range p.series {
		if got, want := p.curb.NBBO(id), p.naive.NBBO(id); got != want {
			return fmt.Sprintf("series %d: the NBBO is %v, but the reference has %v", id, got, want)
		}
		for _, side := range []ot.Side{ot.Buy, ot.Sell} {
			if got, want := slices.Collect(p.curb.Depth(id, side)), p.naive.Depth(id, side); !slices.Equal(got, want) {
				return fmt.Sprintf("series %d: the depth to %v is %v, but the reference has %v", id, side, got, want)
			}
		}
	}
	if waiting := p.naive.Executable(); waiting != "" {
		return "both engines left something executable: " + waiting
	}
	// The method exists only under the audit build tag.
	if auditor, ok := any(p.curb).(interface{ Audit() error }); ok {
		if err := auditor.Audit(); err != nil {
			return "audit: " + err.Error()
		}
	}
	return ""
}

func replay(s scenario.Session) *pair {
	p := newPair(s.Settings)
	for _, c := range s.Commands {
		if _, agree := p.apply(c); !agree {
			break
		}
	}
	return p
}

func explain(s scenario.Session) string {
	s = scenario.Shrink(s, func(s scenario.Session) bool { return replay(s).difference != "" })
	p := replay(s)
	codec := tape.NewCodec()
	var b strings.Builder
	fmt.Fprintf(&b, "%s\n\n%s", p.difference, s.Write(codec))
	for _, side := range []struct {
		name   string
		events []msg.Event
	}{{"engine", p.got}, {"reference", p.want}} {
		fmt.Fprintf(&b, "\nThe %s's events for the last command:\n", side.name)
		for _, e := range side.events {
			fmt.Fprintln(&b, codec.FormatEvent(e).Full())
		}
	}
	return b.String()
}
