package shard_test

import (
	"flag"
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/curbmatch/curb/match"
	"github.com/curbmatch/curb/match/matchtest"
	"github.com/curbmatch/curb/match/shard"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

func TestMain(m *testing.M) {
	_ = flag.Set("rapid.seed", "964") // the command line still overrides it
	m.Run()
}

type market struct {
	t       require.TestingT
	engines []*match.Engine
	router  *shard.Router
	placed  int
}

func newEngine(t require.TestingT, number uint16) *match.Engine {
	e, err := match.New(match.Config{Shard: number})
	require.NoError(t, err)
	return e
}

// newMarket deals classes to its two engines in turn.
func newMarket(t require.TestingT) *market {
	m := &market{t: t, engines: []*match.Engine{newEngine(t, 7), newEngine(t, 3)}}
	m.restart()
	return m
}

func (m *market) restart() {
	var err error
	m.router, err = shard.New(shard.Config{Place: func(ot.Symbol) int { m.placed++; return (m.placed - 1) % 2 }}, m.engines...)
	require.NoError(m.t, err)
}

func (m *market) apply(c msg.Command) (all []msg.Event, err error) {
	deliveries, err := m.router.Route(nil, c)
	for _, d := range deliveries {
		events := m.engines[d.Engine].Apply(nil, d.Command)
		m.router.Follow(d, events)
		all = append(all, events...)
	}
	return all, err
}

// story tells what happened to orders and quotes. It leaves out what each engine numbers
// for itself, and sorts, since the engines' events have no order among them.
func story(events []msg.Event) (lines []string) {
	for _, ev := range events {
		if _, notice := ev.Notice(); !notice && ev.Kind != msg.Rejected {
			t, _ := ev.Trade()
			bbo, _ := ev.BBO()
			lines = append(lines, fmt.Sprint(ev.Kind, ev.Time, ev.Series, ev.Price, ev.Size, ev.Reason, ev.Party, t.Sell, bbo))
		}
	}
	slices.Sort(lines)
	return lines
}

// idsOf returns the ids of trades and routes, by the series that they are in.
func idsOf(events []msg.Event) map[ot.SeriesID][]uint64 {
	ids := map[ot.SeriesID][]uint64{}
	for _, ev := range events {
		t, _ := ev.Trade()
		r, _ := ev.Route()
		switch ev.Kind {
		case msg.Traded:
			ids[ev.Series] = append(ids[ev.Series], uint64(t.ID)<<1)
		case msg.Routed:
			ids[ev.Series] = append(ids[ev.Series], uint64(r.ID)<<1|1)
		}
	}
	return ids
}

// translate gives a command the id that the shards gave to its trade or route.
func translate(c msg.Command, ids map[uint64]uint64) msg.Command {
	trade := ot.TradeID(ids[uint64(c.TradeID())<<1] >> 1)
	switch c.Kind() {
	case msg.CmdBust:
		return msg.Bust(c.Time, trade)
	case msg.CmdAdjust:
		return msg.Adjust(c.Time, trade, c.Price())
	case msg.CmdAnswerRoute:
		a := c.RouteAnswer()
		a.Route = ot.RouteID(ids[uint64(a.Route)<<1|1] >> 1)
		return msg.AnswerRoute(c.Time, a)
	default:
		return c
	}
}

func TestTwoShardsDoWhatOneEngineDoes(t *testing.T) {
	bothTraded := 0
	rapid.Check(t, func(t *rapid.T) {
		whole, m := newEngine(t, 0), newMarket(t)
		ids, traded := map[uint64]uint64{}, map[uint16]bool{}
		thresholds := map[ot.FirmID]int{}
		// Each shard counts a firm's breaches apart.
		for i, c := range matchtest.Sessions(matchtest.Options{With: matchtest.LaterFeatures(), Without: []string{"limits"}}).Draw(t, "session") {
			if i%97 == 0 {
				m.restart()
			}
			got, err := m.apply(msg.Tick(c.Time)) // an engine's clock moves only with its own commands
			require.NoError(t, err)
			want := whole.Apply(whole.Apply(nil, msg.Tick(c.Time)), c)
			if i := slices.IndexFunc(want, func(ev msg.Event) bool { return ev.Reason == msg.ReasonDuplicateOrder }); i >= 0 {
				if _, live := whole.Order(want[i].Party.Firm, want[i].Party.Order); !live {
					c = msg.Tick(c.Time) // the id of an order that waits only for a late fill is in use in its own engine alone
				}
			}
			events, err := m.apply(translate(c, ids))
			if got = append(got, events...); err != nil {
				require.Error(t, want[len(want)-1].Err(), "only the router refuses %v: %v", c, err)
			}
			for _, ev := range want {
				switch n, _ := ev.Notice(); {
				case ev.Kind == msg.ThresholdSet && n.Underlying.IsZero():
					thresholds[n.Firm] = n.Count
				case ev.Kind == msg.Appointed && thresholds[n.Firm] != 0: // as the package's comment says to
					_, err = m.apply(msg.SetThreshold(ev.Time, n.Firm, ot.Symbol{}, thresholds[n.Firm]))
					require.NoError(t, err)
				}
			}
			require.Equal(t, story(want), story(got), "after %v", c)
			sharded := idsOf(got)
			for series, list := range idsOf(want) {
				for j, id := range list {
					ids[id] = sharded[series][j]
					traded[ot.TradeID(ids[id]>>1).Shard()] = true
				}
			}
		}
		bothTraded += len(traded) / 2
	})
	require.Greater(t, bothTraded, 10)
}

var xyz, abc = ot.MustParseSymbol("XYZ"), ot.MustParseSymbol("ABC")

func listing(id ot.SeriesID, root string) msg.Command {
	return msg.ListSeries(0, ot.Listing{ID: id, Series: ot.MustParseSeries(fmt.Sprintf("%s110618C%05d000", root, id))})
}

func buy(series ot.SeriesID) msg.Command {
	return msg.Submit(0, ot.Order{Firm: 1, ID: 5, Series: series, Side: ot.Buy, Capacity: ot.Customer, Size: 1, Price: ot.Dollar})
}

// listed has series 1 in engine 0, and series 2 in engine 1.
func listed(t *testing.T) *market {
	m := newMarket(t)
	for _, c := range []msg.Command{
		msg.ListClass(0, ot.Class{Underlying: xyz}), msg.ListClass(0, ot.Class{Underlying: abc}), listing(1, "XYZ"), listing(2, "ABC"),
	} {
		_, err := m.apply(c)
		require.NoError(t, err)
	}
	return m
}

func (m *market) route(c msg.Command) (engines []int, deliveries []shard.Delivery) {
	deliveries, err := m.router.Route(nil, c)
	require.NoError(m.t, err)
	for _, d := range deliveries {
		engines = append(engines, d.Engine)
	}
	return engines, deliveries
}

func TestEnginesMayRunBehindTheRouter(t *testing.T) {
	m := listed(t)
	var queue []shard.Delivery
	for _, c := range []msg.Command{listing(3, "ABC"), buy(3), msg.Cancel(0, 1, 5), buy(3)} {
		engines, deliveries := m.route(c)
		require.Equal(t, []int{1}, engines, c)
		queue = append(queue, deliveries...)
	}
	for _, d := range queue {
		m.router.Follow(d, m.engines[1].Apply(nil, d.Command))
		_, err := m.router.Route(nil, buy(1))
		require.ErrorIs(t, err, msg.ReasonDuplicateOrder)
	}
	_, err := m.apply(msg.Cancel(0, 1, 5))
	require.NoError(t, err)
	engines, _ := m.route(buy(1))
	require.Equal(t, []int{0}, engines)
}

func TestTheRouterRefusesWhatNoOneEngineCanSee(t *testing.T) {
	m := listed(t)
	_, err := m.apply(listing(1, "ABC"))
	require.ErrorIs(t, err, msg.ReasonDuplicateSeries)
	_, err = m.apply(msg.SubmitComplex(0, ot.ComplexOrder{Legs: []ot.Leg{{Series: 1, Ratio: 1}, {Series: 2, Ratio: 1}}}))
	require.ErrorIs(t, err, msg.ReasonMixedUnderlyings)
	engine, ok := m.router.EngineOf(1)
	require.True(t, ok && engine == 0)
}

func TestAListingsLifeGoesToItsEngine(t *testing.T) {
	m := listed(t)
	for _, c := range []msg.Command{
		msg.Open(0, abc), msg.HaltSeries(0, 2), msg.OpenSeries(0, 2), msg.CloseClass(0, abc), msg.SetIncrements(0, abc, ot.Increments{}),
		msg.Delist(0, 2), msg.RemoveClass(0, abc),
	} {
		engines, deliveries := m.route(c)
		require.Equal(t, []int{1}, engines, c)
		events := m.engines[1].Apply(nil, c)
		require.NoError(t, events[0].Err())
		m.router.Follow(deliveries[0], events)
	}
	engines, _ := m.route(msg.ListClass(0, ot.Class{Underlying: abc}))
	require.Equal(t, []int{0}, engines, "a class that was removed is placed afresh")
}

func TestABulkIsSplitInOrder(t *testing.T) {
	m := listed(t)
	quotes := []ot.Quote{{Series: 2, Tag: 1}, {Series: 1, Tag: 2}, {Series: 99, Tag: 3}, {Series: 2, Tag: 4}}
	_, got := m.route(msg.BulkQuote(8, quotes).WithBehaviour(1))
	require.Equal(t, []shard.Delivery{
		{Engine: 0, Command: msg.BulkQuote(8, quotes[1:3]).WithBehaviour(1)},
		{Engine: 1, Command: msg.BulkQuote(8, []ot.Quote{quotes[0], quotes[3]}).WithBehaviour(1)},
	}, got)
	engines, _ := m.route(msg.BulkQuote(8, slices.Repeat(quotes, ot.MaxBulkQuotes/4+1)))
	require.Len(t, engines, 1, "one that is too large is refused whole")
}

func TestBadShardsAreRefused(t *testing.T) {
	m := listed(t)
	twin := newEngine(t, 9)
	twin.Apply(nil, msg.ListClass(0, ot.Class{Underlying: abc}))
	for want, engines := range map[string][]*match.Engine{
		"no engines": nil, "engine 0: nil": {nil}, "Config.Shard, 7": {m.engines[0], m.engines[0]}, "class ABC": {m.engines[1], twin},
	} {
		_, err := shard.New(shard.Config{}, engines...)
		require.ErrorContains(t, err, want)
	}
	router, err := shard.New(shard.Config{Place: func(ot.Symbol) int { return 1 }}, twin)
	require.NoError(t, err)
	_, err = router.Route(nil, msg.ListClass(0, ot.Class{Underlying: xyz}))
	require.ErrorContains(t, err, "Place gives engine 1")
}
