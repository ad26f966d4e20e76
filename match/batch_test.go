package match_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/curbmatch/curb/match"
	"github.com/curbmatch/curb/match/matchtest"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// largeMarket has enough series for ApplyAll to look ahead, under ids and a root
// that no generated session uses.
func largeMarket(t require.TestingT) *match.Engine {
	e, root := newEngine(t, match.Config{}), ot.MustParseSymbol("PAD")
	e.Apply(nil, msg.ListClass(0, ot.Class{Underlying: root}))
	for n := range 600 {
		series := ot.Series{Root: root, Expiry: ot.DateOf(2030, 1, 18), Right: ot.Call, Strike: ot.Price(n+1) * ot.Dollar}
		e.Apply(nil, msg.ListSeries(0, ot.Listing{ID: ot.SeriesID(500_000 + n), Series: series}))
	}
	return e
}

// The batch's room for events is dirty, and begins with an earlier event.
func TestApplyAllGivesTheEventsOfApplyInALoop(t *testing.T) {
	dirt := msg.TradeEvent(msg.Traded, msg.Trade{ID: 7, Package: 7, Sell: msg.Party{Order: 7, Open: 7}, Buy: msg.Party{Filled: 7, Factor: 7}})
	dirt.Reason, dirt.Market = msg.ReasonIOC, true
	rapid.Check(t, func(t *rapid.T) {
		single, batched := largeMarket(t), largeMarket(t)
		session := matchtest.Sessions(matchtest.Options{With: matchtest.LaterFeatures()}).Draw(t, "session")
		for batch := range slices.Chunk(session, rapid.IntRange(1, 100).Draw(t, "batch size")) {
			want, causes, before := []msg.Event{dirt}, []int{0}, single.Seq()
			for i, c := range batch {
				want = single.Apply(want, c)
				causes = append(causes, slices.Repeat([]int{i}, len(want)-len(causes))...)
			}
			if got := batched.ApplyAll(slices.Repeat([]msg.Event{dirt}, 50)[:1], batch); !slices.Equal(want, got) {
				require.Equal(t, want, got)
			}
			for i := 1; i < len(want); i++ {
				if cause, ok := batched.CommandOf(want[i].Seq); !ok || cause != causes[i] {
					t.Fatalf("event %d came from command %d, not %d (%v)", want[i].Seq, causes[i], cause, ok)
				}
			}
			for _, outside := range []uint64{before, single.Seq() + 1} {
				_, ok := batched.CommandOf(outside)
				require.False(t, ok)
			}
		}
		require.NoError(t, audit(batched))
		require.Equal(t, snapshotOf(t, single), snapshotOf(t, batched))
	})
}

func TestOmittedEventsChangeNothingElse(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var omitted []msg.EventKind
		for kind, choice := msg.Rejected, rapid.Uint64().Draw(t, "kinds"); kind < 64; kind++ {
			if (choice*0x9e3779b97f4a7c15)>>kind&1 == 0 {
				omitted = append(omitted, kind)
			}
		}
		all, some := newEngine(t, match.Config{}), newEngine(t, match.Config{})
		some.Omit(msg.Traded, msg.BBOChanged) // the next call takes its place
		some.Omit(omitted...)
		for _, c := range matchtest.Sessions(matchtest.Options{}).Draw(t, "session") {
			want := slices.DeleteFunc(all.Apply(nil, c), func(ev msg.Event) bool { return slices.Contains(omitted, ev.Kind) })
			if got := some.Apply(nil, c); !slices.Equal(want, got) {
				require.Equal(t, want, got)
			}
		}
		require.Equal(t, snapshotOf(t, all), snapshotOf(t, some))
	})
}
