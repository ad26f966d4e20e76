package match_test

import (
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/curbmatch/curb/alloc"
	"github.com/curbmatch/curb/match"
	"github.com/curbmatch/curb/match/matchtest"
	"github.com/curbmatch/curb/quotefilter"
	"github.com/curbmatch/curb/risk"
)

func (d *desk) cloneUnder(c match.Config) {
	d.t.Helper()
	clone, err := d.Clone(c)
	require.NoError(d.t, err)
	d.Engine = clone
}

// The clone runs to the end first, so whatever the two shared would be spent.
func TestACloneGoesOnAlikeAndSharesNothing(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		commands := matchtest.Sessions(matchtest.Options{With: matchtest.LaterFeatures()}).Draw(t, "session")
		cut := len(commands) * rapid.SampledFrom([]int{2, 1, 3}).Draw(t, "quarters") / 4
		original := venue{engine: newEngine(t, match.Config{})}
		original.apply(commands[:cut]...)
		before := snapshotOf(t, original.engine)

		clone := venue{engine: cloned(t, original.engine)}
		got := clone.apply(commands[cut:]...)
		require.Equal(t, before, snapshotOf(t, original.engine))
		require.Equal(t, original.apply(commands[cut:]...), got)
	})
}

func TestACloneUnderAnyOtherRulesIsSoundAndCanBeStored(t *testing.T) {
	g := golden(t)
	original := newDesk(t, match.Config{}, g.firstHalf).Engine
	for line, c := range otherRules() {
		if c.Shard != 0 {
			continue
		}
		t.Run(line, func(t *testing.T) {
			clone, err := original.Clone(c)
			require.NoError(t, err)
			require.Equal(t, c.Rules(), clone.Config().Rules())
			require.Equal(t, slices.Collect(original.Orders(0)), slices.Collect(clone.Orders(0)))
			twin := restored(t, clone)
			for _, command := range g.after {
				require.Equal(t, clone.Apply(nil, command), twin.Apply(nil, command))
				require.NoError(t, audit(clone))
			}
		})
	}
}

func TestACloneGoesOnUnderItsOwnRules(t *testing.T) {
	const fourTrades = "quote F3 S1 - 99@1.00\norder a S1 buy 1@1.00\norder b S1 buy 1@1.00\norder c S1 buy 1@1.00\norder d S1 buy 1@1.00"
	const routed = "away ISE S1 - 5@1.00\norder o1 S1 buy 5@1.00\nat +2s"
	for name, c := range map[string]struct {
		before string
		config match.Config
		after  string
	}{
		"a small order of 10": {
			"quote F1 S1 - 50@1.00\nquote F3 S1 - 50@1.00",
			match.Config{Strategies: map[string]alloc.Strategy{"amex": alloc.Amex{SmallOrderSize: 10}}},
			"order o1 S1 buy 10@1.00\n> trade S1 10@1.00 sell=F1 step=small-order",
		},
		"time priority across the queues": {
			"quote F3 S1 - 1@1.00\norder o1 S1 sell 1@1.00\norder o2 S1 sell 1@1.00 customer",
			match.Config{Strategies: map[string]alloc.Strategy{"amex": alloc.PriceTime{}}},
			"order o3 S1 buy 2@1.00\n> trade S1 1@1.00 sell=F3 step=time\n> trade S1 1@1.00 sell=o1 step=time",
		},
		"a lower threshold meets the count so far": {
			fourTrades, match.Config{Limiter: counterWith(risk.Config{DefaultThreshold: 5})},
			"order e S1 buy 1@1.00\n> pulled F3 XYZ reason=risk",
		},
		"no limiter": {
			"threshold F3 5\n" + fourTrades, match.Config{Limiter: func() risk.Limiter { return risk.Off{} }},
			"order e S1 buy 1@1.00\n> no pulled",
		},
		"a route that is overdue comes back at once": {
			routed, match.Config{RouteTimeout: time.Second},
			"at +0s\n> route-returned r1 ISE S1 buy 5@1.00 reason=timed-out at=09:00:02",
		},
		"no time-out": {routed, match.Config{RouteTimeout: match.Off}, "at +1h\n> no route-returned"},
		"the filter changes overnight": {
			"series S3 XYZ110618C00035000 days=30", match.Config{Filter: quotefilter.Off{}},
			"quote F3 S3 - 1@1.00\n> no bbo\nday 2011-01-04\n> active S3",
		},
		"a shorter history keeps the latest trades": {
			fourTrades, match.Config{TradeHistory: 2}, "bust t2\n> rejected t2 reason=unknown-trade\nbust t3\n> busted t3",
		},
		"orders beyond a new limit stay": {
			"order o1 S1 buy 1@1.00\norder o2 S1 buy 1@1.00", match.Config{MaxOrders: 1},
			"show S1\n> depth S1 bids=2@1.00\norder o3 S1 buy 1@1.00\n> rejected o3 reason=too-many-orders",
		},
		"a ratio beyond a new limit stays": {
			"complex o1 buy 1@1.00 +1:S1 -3:S2", match.Config{LegRatio: 2},
			"show o1\n> posted o1 1@1.00\ncomplex o2 buy 1@1.00 +1:S1 -3:S2\n> rejected o2 reason=bad-ratio",
		},
	} {
		t.Run(name, func(t *testing.T) {
			d := newDesk(t, match.Config{}, openMarket+c.before)
			d.cloneUnder(c.config)
			d.play(c.after)
		})
	}
}

func TestACloneThatCouldNotGoOnIsRefused(t *testing.T) {
	mine := map[string]alloc.Strategy{"mine": alloc.PriceTime{}}
	d := newDesk(t, match.Config{Strategies: mine}, openMarket+"class ABC alloc=mine\nthreshold F1 80")
	for want, c := range map[string]match.Config{
		"Shard: want 0":          {Strategies: mine, Shard: 1},
		`class ABC needs "mine"`: {},
		"LegRatio":               {Strategies: mine, LegRatio: -2},
		"80":                     {Strategies: mine, Limiter: counterWith(risk.Config{MaxThreshold: 60})},
	} {
		clone, err := d.Clone(c)
		require.Nil(t, clone)
		require.ErrorContains(t, err, want)
	}
}

func TestAnEngineSharesNoConfigWithItsCaller(t *testing.T) {
	given := match.Config{Strategies: map[string]alloc.Strategy{"mine": alloc.PriceTime{}}}
	e, rules := newEngine(t, given), given.Rules()
	given.Strategies["mine"], e.Config().Strategies["amex"] = alloc.ProRata{}, alloc.ProRata{}
	require.Equal(t, rules, e.Config().Rules())
}
