package match_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/curbmatch/curb/alloc"
	"github.com/curbmatch/curb/alloc/outcry"
	"github.com/curbmatch/curb/auction"
	"github.com/curbmatch/curb/match"
	"github.com/curbmatch/curb/match/journal"
	"github.com/curbmatch/curb/match/matchtest"
	"github.com/curbmatch/curb/match/tape"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
	"github.com/curbmatch/curb/quotefilter"
	"github.com/curbmatch/curb/risk"
)

// A phoenix restarts from a snapshot after every command.
type phoenix struct {
	*match.Engine
	t *testing.T
}

func (p *phoenix) Apply(events []msg.Event, c msg.Command) []msg.Event {
	events = p.Engine.Apply(events, c)
	p.Engine = restored(p.t, p.Engine)
	return events
}

func TestEveryTapePlaysAlikeWithARestartAfterEachCommand(t *testing.T) {
	for _, each := range testdataTapes(t) {
		t.Run(each.name, func(t *testing.T) {
			var out strings.Builder
			player := tape.NewPlayer(&phoenix{newEngine(t, match.Config{}), t}, tape.Options{Full: true})
			require.NoError(t, player.Play(&out, strings.NewReader(each.text)))
			require.Equal(t, playTape(t, each.text, tape.Options{Full: true}), out.String())
		})
	}
}

// The gap between restarts varies, because a restart rebuilds derived state, and
// so could hide a fault that the last one left.
func TestRestoreAtAnyPointOfAnySessionChangesNoLaterEvent(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		commands := matchtest.Sessions(matchtest.Options{With: matchtest.LaterFeatures()}).Draw(t, "session")
		gap := rapid.IntRange(2, 90).Draw(t, "gap")
		steady, restarted := &venue{engine: newEngine(t, match.Config{})}, &venue{engine: newEngine(t, match.Config{})}
		for i, c := range commands {
			if want, got := steady.apply(c), restarted.apply(c); !slices.Equal(want, got) {
				require.Equal(t, want, got, tape.Format(commands[:i+1]))
			}
			if i%gap == 0 {
				snapshot := restarted.snapshot(t)
				restarted = restoreVenue(t, snapshot)
				require.Equal(t, snapshot, restarted.snapshot(t), "a restored engine writes what it read")
				require.NoError(t, audit(restarted.engine))
			}
		}
		require.Equal(t, answers(steady.engine), answers(restarted.engine))
		require.Equal(t, steady.snapshot(t), restarted.snapshot(t))
	})
}

func TestASnapshotIsAppendedAndItsBytesAreNotKept(t *testing.T) {
	g := golden(t)
	d := newDesk(t, match.Config{}, g.firstHalf)
	data, err := d.AppendSnapshot([]byte("mine"))
	require.NoError(t, err)
	require.Equal(t, "mine", string(data[:4]))
	d.Engine, err = match.Restore(data[4:], match.Config{})
	require.NoError(t, err)
	clear(data)
	d.play(g.secondHalf)
}

func TestIdsKeepTheirShardAcrossARestore(t *testing.T) {
	d := newDesk(t, match.Config{Shard: 5}, openMarket+"order o1 S1 sell 2@1.00\norder o2 S1 buy 1@1.00\naway ISE S2 - 1@1.00\norder o3 S2 buy 1@1.00")
	e := restored(t, d.Engine)
	accept(t, e, nil, msg.Bust(e.Now(), 5<<48|1))
	accept(t, e, nil, msg.AnswerRoute(e.Now(), ot.RouteAnswer{Route: 5<<48 | 1, Filled: 1}))
	trade, _ := accept(t, e, nil, msg.Submit(e.Now(), limitOrder(9, 1, ot.Buy, 1, "1.00")))[1].Trade()
	require.Equal(t, ot.TradeID(5<<48|2), trade.ID)
}

func counterWith(c risk.Config) func() risk.Limiter {
	return func() risk.Limiter { return risk.NewCounter(c) }
}

// otherRules changes each setting in turn. The key is in the line of Config.Rules that changes.
func otherRules() map[string]match.Config {
	return map[string]match.Config{
		"small=10":               {Strategies: map[string]alloc.Strategy{"amex": alloc.Amex{SmallOrderSize: 10}}},
		"mine":                   {Strategies: map[string]alloc.Strategy{"mine": alloc.PriceTime{}}},
		"limiter: amex(":         {Limiter: counterWith(risk.Config{Phase: time.Millisecond})},
		"limiter: off":           {Limiter: func() risk.Limiter { return risk.Off{} }},
		"solver:":                {Solver: auction.Amex{LowPercent: 50}},
		"filter: off":            {Filter: quotefilter.Off{}},
		"floor:":                 {Floor: outcry.Config{SpecialistPercent: 30}},
		"time-out: off":          {RouteTimeout: match.Off},
		"exposure: 1s":           {Exposure: time.Second},
		"leg ratio: 4":           {LegRatio: 4},
		"trade history: 2":       {TradeHistory: 2},
		"most orders: 7":         {MaxOrders: 7},
		"most waiting orders: 7": {MaxWaiting: 7},
		"shard: 1":               {Shard: 1},
	}
}

func TestRestoreUnderOtherRulesIsRefusedAndNamesTheSetting(t *testing.T) {
	usual := readGolden(t, ".snapshot")
	for line, c := range otherRules() {
		if line == "mine" {
			continue // no class uses it: see TestOnlyTheStrategiesInUseMustBeTheSame
		}
		e, err := match.Restore(usual, c)
		require.Nil(t, e)
		require.ErrorIs(t, err, match.ErrRules)
		require.ErrorIs(t, err, journal.ErrRules)
		require.ErrorContains(t, err, line)
		require.NotContains(t, err.Error(), "pro-rata", "a setting that is the same")

		other := snapshotOf(t, newDesk(t, c, "class XYZ").Engine)
		_, err = match.Restore(other, match.Config{})
		require.ErrorIs(t, err, match.ErrRules)
		_, err = match.Restore(other, c)
		require.NoError(t, err)
	}
}

func TestOnlyTheStrategiesInUseMustBeTheSame(t *testing.T) {
	mine := func(s alloc.Strategy) match.Config {
		return match.Config{Strategies: map[string]alloc.Strategy{"mine": s}}
	}
	for class, inUse := range map[string]bool{"class XYZ": false, "class XYZ alloc=mine": true} {
		snapshot := snapshotOf(t, newDesk(t, mine(alloc.PriceTime{}), class).Engine)
		for _, other := range []match.Config{{}, mine(alloc.ProRata{})} {
			if _, err := match.Restore(snapshot, other); inUse {
				require.ErrorIs(t, err, match.ErrRules)
				require.ErrorContains(t, err, "mine")
			} else {
				require.NoError(t, err)
			}
		}
	}
}

func TestTheHashTellsStatesApartHoweverTheyWereReached(t *testing.T) {
	const market = openMarket + "quote F1 S1 5@1.00 5@1.20\norder a S2 buy 9@1.00 aon\n"
	d := newDesk(t, match.Config{}, market)
	require.Equal(t, d.Hash(), restored(t, d.Engine).Hash())
	require.Equal(t, d.Hash(), cloned(t, d.Engine).Hash())

	// Each pair of these has the same counts of everything.
	seen := map[uint64]string{d.Hash(): ""}
	for _, more := range []string{
		"quote F2 S1 5@0.90 -", "quote F2 S1 6@0.90 -", "quote F3 S1 5@0.90 -", "order b S2 buy 1@0.50 aon", "order b S2 buy 1@0.55 aon",
		"away CBOE S2 1@0.50 -", "away CBOE S2 2@0.50 -", "threshold F1 10", "threshold F1 11",
	} {
		hash := newDesk(t, match.Config{}, market+more).Hash()
		require.NotContains(t, seen, hash, more)
		seen[hash] = more
	}
}

func TestDefaultsSpelledOutAreTheSameRules(t *testing.T) {
	_, err := match.Restore(readGolden(t, ".snapshot"), match.Config{
		Strategies: map[string]alloc.Strategy{"amex": alloc.Amex{PoolPercent: 40, SmallOrderSize: 5}},
		Limiter:    counterWith(risk.Config{Period: time.Second, DefaultThreshold: 50}),
		Solver:     auction.Amex{LowPercent: 75}, Floor: outcry.Config{SpecialistPercent: 40}, RouteTimeout: 3 * time.Second, LegRatio: 3,
	})
	require.NoError(t, err)
}

// A note is a caller's own part.
type note struct {
	name, text string
	err        error
}

func (n *note) Name() string                   { return n.name }
func (n *note) MarshalBinary() ([]byte, error) { return []byte(n.text), n.err }

func (n *note) UnmarshalBinary(data []byte) error {
	n.text = string(data)
	return n.err
}

func TestACallersPartsAreFoundByName(t *testing.T) {
	snapshot := snapshotOf(t, newEngine(t, match.Config{}), &note{name: "a", text: "first"}, &note{name: "b"}, &note{name: "c", text: "third"})
	a, b := &note{name: "a"}, &note{name: "b", text: "stale"}
	_, err := match.Restore(snapshot, match.Config{}, b, a)
	require.NoError(t, err)
	require.Equal(t, []string{"first", ""}, []string{a.text, b.text})

	a.text = "untouched"
	_, err = match.Restore(snapshot, match.Config{}, a, &note{name: "d"})
	require.ErrorContains(t, err, `part "d": not in the snapshot`)
	require.Equal(t, "untouched", a.text)

	e, err := match.Restore(snapshot, match.Config{}, &note{name: "c", err: io.ErrNoProgress})
	require.Nil(t, e)
	require.ErrorIs(t, err, io.ErrNoProgress)
	require.ErrorContains(t, err, `part "c"`)
}

func TestPartsThatCannotBeStoredAppendNothing(t *testing.T) {
	var many []match.Part
	for i := range 1025 {
		many = append(many, &note{name: strconv.Itoa(i)})
	}
	e := newEngine(t, match.Config{})
	_, err := match.Restore(snapshotOf(t, e, many[:1024]...), match.Config{}, many[1023])
	require.NoError(t, err)
	for want, parts := range map[string][]match.Part{
		"used twice":           {&note{name: "a"}, &note{name: "a"}},
		"over 200 bytes":       {&note{name: strings.Repeat("a", 201)}},
		`part "a": disk full`:  {&note{name: "a", err: errors.New("disk full")}},
		"more than 1024 parts": many,
	} {
		data, err := e.AppendSnapshot([]byte("mine"), parts...)
		require.ErrorContains(t, err, want)
		require.Equal(t, "mine", string(data))
	}
}

// A ration is a caller's own limiter: three trades a firm, however far apart.
type ration struct {
	risk.Off
	Used map[ot.FirmID]int
}

func (*ration) Name() string { return "ration" }

func (r *ration) Count(h risk.Hit) bool {
	r.Used[h.Firm]++
	return r.Used[h.Firm] >= 3
}

type storedRation struct{ ration }

func (r *storedRation) MarshalBinary() ([]byte, error)    { return json.Marshal(r.Used) }
func (r *storedRation) UnmarshalBinary(data []byte) error { return json.Unmarshal(data, &r.Used) }

func TestACallersLimiterKeepsItsCounts(t *testing.T) {
	c := match.Config{Limiter: func() risk.Limiter { return &storedRation{ration{Used: map[ot.FirmID]int{}}} }}
	for _, carry := range []func(require.TestingT, *match.Engine) *match.Engine{restored, cloned} {
		d := newDesk(t, c, openMarket+"quote F3 S1 - 9@1.00\norder o1 S1 buy 1@1.00")
		d.Engine = carry(t, d.Engine)
		d.play("at +1h\norder o2 S1 buy 1@1.00\n> no pulled\norder o3 S1 buy 1@1.00\n> pulled F3 XYZ reason=risk")
	}
}

func TestALimiterThatWouldLoseItsCountsIsRefused(t *testing.T) {
	e := newEngine(t, match.Config{Limiter: func() risk.Limiter { return &ration{} }})
	_, err := e.AppendSnapshot(nil)
	require.ErrorContains(t, err, `limiter "ration": it needs MarshalBinary`)
	_, err = e.Clone(e.Config())
	require.ErrorContains(t, err, `limiter "ration": it needs MarshalBinary`)
}

// restingOrders spreads n orders over 100 series, 20 prices a side and 50 firms.
func restingOrders(t testing.TB, n int) *match.Engine {
	e := newEngine(t, match.Config{})
	events := accept(t, e, nil, msg.ListClass(0, ot.Class{Underlying: xyz}))
	for id := range ot.SeriesID(100) {
		accept(t, e, events, msg.ListSeries(0, ot.Listing{ID: id + 1, Series: callAt(june, int(id+1))}))
	}
	accept(t, e, events, msg.Open(0, xyz))
	for i := range n {
		o := limitOrder(ot.FirmID(1+i%50), ot.OrderID(1+i), ot.Buy, ot.Size(1+i%90), "0.05")
		level := i / 100 % 40
		if o.Series, o.Price = ot.SeriesID(1+i%100), o.Price*ot.Price(1+level); level >= 20 {
			o.Side = ot.Sell
		}
		events = accept(t, e, events, msg.Submit(0, o))
	}
	return e
}

func BenchmarkRecovery(b *testing.B) {
	for _, n := range []int{100_000, 1_000_000} {
		b.Run(fmt.Sprint("orders=", n), func(b *testing.B) {
			e := restingOrders(b, n)
			snapshot := snapshotOf(b, e)
			measure := func(name string, do func() error) {
				b.Run(name, func(b *testing.B) {
					for b.Loop() {
						require.NoError(b, do())
					}
					b.ReportMetric(float64(b.Elapsed())/float64(b.N*n), "ns/order")
					b.ReportMetric(float64(len(snapshot))/float64(n), "bytes/order")
				})
			}
			measure("snapshot", func() (err error) { snapshot, err = e.AppendSnapshot(snapshot[:0]); return err })
			measure("restore", func() error { _, err := match.Restore(snapshot, match.Config{}); return err })
			measure("clone", func() error { _, err := e.Clone(match.Config{}); return err })
		})
	}
}

func TestASnapshotMakesNoSecondLimiterAndNamesAMissingPart(t *testing.T) {
	made := 0
	config := match.Config{Limiter: func() risk.Limiter { made++; return &risk.Off{} }}
	snapshot := snapshotOf(t, newEngine(t, config))
	require.Equal(t, 1, made)
	_, err := match.Restore(snapshot, config, new(storedRation))
	require.ErrorIs(t, err, match.ErrNoPart)
	require.Equal(t, 2, made)
}
