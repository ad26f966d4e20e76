package follow_test

import (
	"cmp"
	"flag"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"testing"

	"github.com/shopspring/decimal"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/curbmatch/curb/match"
	"github.com/curbmatch/curb/match/follow"
	"github.com/curbmatch/curb/match/matchtest"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
	"github.com/curbmatch/curb/quotefilter"
)

func sessions() *rapid.Generator[[]msg.Command] {
	return matchtest.Sessions(matchtest.Options{With: matchtest.LaterFeatures()})
}

// same is require.Equal, but quick when it holds.
func same[T any](t require.TestingT, want, got T, c msg.Command) {
	if !reflect.DeepEqual(want, got) {
		require.Equal(t, want, got, "after %v", c)
	}
}

type levelKey struct {
	series ot.SeriesID
	side   ot.Side
	price  ot.Price
}

func (m *market) checkDepth(c msg.Command) map[levelKey]ot.Size {
	public := map[levelKey]ot.Size{}
	for l := range m.engine.Listings() {
		for _, side := range []ot.Side{ot.Buy, ot.Sell} {
			want := slices.Collect(m.engine.Depth(l.ID, side))
			same(m.t, want, m.depth.Unpublished(l.ID, side), c)
			if m.engine.BBO(l.ID).Side(side).Size == 0 || m.engine.Ground(l.ID) == quotefilter.Inactive {
				want = nil
			}
			same(m.t, want, m.depth.Levels(l.ID, side), c)
			for _, level := range want {
				public[levelKey{l.ID, side, level.Price}] = level.Size
			}
		}
	}
	return public
}

func (m *market) checkOrders(c msg.Command) {
	open, statuses := m.orders.Open(0), slices.Collect(m.engine.Orders(0))
	same(m.t, len(statuses), len(open), c)
	for i, want := range statuses {
		o := open[i]
		got := want
		got.Order, got.Open, got.Filled, got.Displayed, got.Factor, got.PNPPlus = o.Terms, o.Open, o.Filled, o.Displayed, o.Factor, o.PNPPlus
		got.Legs = slices.SortedFunc(slices.Values(o.Legs), func(a, b ot.Leg) int { return cmp.Compare(a.Series, b.Series) })
		if o.Terms.Series == 0 && o.Displayed > 0 {
			got.Posted = o.Posted
		}
		// The engine drops terms that are spent, and what was cancelled.
		got.Order.Size, got.Order.Stop, got.Order.Instructions = want.Order.Size, want.Order.Stop, want.Order.Instructions
		if want.State == match.Away { // no event gives its collar until some of it is here
			got.Order.Type, got.Order.Price = want.Order.Type, want.Order.Price
		}
		same(m.t, want, got, c)
		same(m.t, true, o.State == follow.Live || o.State == follow.Cancelling && want.Away > 0, c)
	}
}

func TestDepthAndOrdersAgreeWithTheEngine(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := newMarket(t, match.Config{})
		m.orders.Keep = 20
		subscriber := map[levelKey]ot.Size{}
		for _, c := range sessions().Draw(t, "session") {
			m.apply(c)
			for change := range m.depth.Changes() {
				key := levelKey{change.Series, change.Side, change.Level.Price}
				same(t, false, subscriber[key] == change.Level.Size, c)
				subscriber[key] = change.Level.Size
			}
			maps.DeleteFunc(subscriber, func(_ levelKey, size ot.Size) bool { return size == 0 })
			same(t, m.checkDepth(c), subscriber, c)
			m.checkOrders(c)
		}
	})
}

// An execution is one side of a fill, as a naive ledger keeps it for ever.
type execution struct {
	trade   ot.TradeID
	party   msg.Party
	listing *ot.Listing
	order   *orderFills
	ot.Level
}

type orderFills struct{ side ot.Side }

type ledger struct {
	listed map[ot.SeriesID]*ot.Listing
	routed map[ot.RouteID]*ot.Listing
	orders map[[2]uint64]*orderFills
	fills  []*execution
}

func (l *ledger) read(e *match.Engine, ev msg.Event) {
	key := func(p msg.Party) [2]uint64 { return [2]uint64{uint64(p.Firm), uint64(p.Order)} }
	t, _ := ev.Trade()
	r, _ := ev.Route()
	fill := ot.Level{Price: ev.Price, Size: ev.Size}
	switch ev.Kind {
	case msg.SeriesListed:
		listing, _ := e.Listing(ev.Series)
		l.listed[ev.Series] = &listing
	case msg.Accepted:
		l.orders[key(ev.Party)] = &orderFills{ev.Party.Side}
	case msg.Routed:
		l.routed[r.ID] = l.listed[ev.Series]
	case msg.RouteFilled:
		l.fills = append(l.fills, &execution{0, ev.Party, l.routed[r.ID], l.orders[key(ev.Party)], fill})
	case msg.Traded:
		for _, p := range []msg.Party{t.Buy, t.Sell} {
			l.fills = append(l.fills, &execution{t.ID, p, l.listed[ev.Series], l.orders[key(p)], fill})
		}
	case msg.Busted:
		l.fills = slices.DeleteFunc(l.fills, func(x *execution) bool { return x.trade == t.ID })
	case msg.Adjusted:
		for _, x := range l.fills {
			if x.trade == t.ID {
				x.Price = t.Price
			}
		}
	}
}

func TestMoneyAgreesWithALedgerOfEveryFill(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := newMarket(t, match.Config{})
		l := ledger{listed: map[ot.SeriesID]*ot.Listing{}, routed: map[ot.RouteID]*ot.Listing{}, orders: map[[2]uint64]*orderFills{}}
		for _, c := range sessions().Draw(t, "session") {
			for _, ev := range m.apply(c) {
				l.read(m.engine, ev)
			}
		}
		contracts, cash := map[string]ot.Size{}, map[ot.FirmID]decimal.Decimal{}
		costs, sales := map[*orderFills]ot.Price{}, map[*ot.Listing]ot.Level{}
		for _, x := range l.fills {
			bought := ot.Size(x.party.Side.Rank(ot.Price(x.Size)))
			contracts[fmt.Sprint(x.party.Firm, x.listing.Series)] += bought
			paid := x.Price.Decimal().Mul(decimal.NewFromInt(int64(bought) * int64(x.listing.Multiplier)))
			cash[x.party.Firm] = cash[x.party.Firm].Sub(paid)
			if x.order != nil {
				costs[x.order] += x.order.side.Rank(x.Price * ot.Price(bought))
			}
			if x.trade != 0 {
				sales[x.listing] = x.Level
			}
		}
		for _, p := range m.positions.Of(0) {
			contracts[fmt.Sprint(p.Firm, p.Listing.Series)] -= p.Contracts
		}
		maps.DeleteFunc(contracts, func(_ string, n ot.Size) bool { return n == 0 })
		require.Empty(t, contracts)
		for firm, want := range cash {
			require.Equal(t, want.String(), m.positions.Cash(firm).String())
		}
		for key, fills := range l.orders {
			o, _ := m.orders.Order(ot.FirmID(key[0]), ot.OrderID(key[1]))
			require.Equal(t, costs[fills], o.Cost, "%+v", o)
		}
		for listing := range m.engine.Listings() {
			s, _ := m.depth.LastSale(listing.ID)
			require.Equal(t, sales[l.listed[listing.ID]], ot.Level{Price: s.Price, Size: s.Size})
		}
	})
}

func TestASnapshotAtAnyMomentChangesNothing(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		steady, restarted := newMarket(t, match.Config{}), newMarket(t, match.Config{})
		every := rapid.IntRange(30, 200).Draw(t, "every")
		for i, c := range sessions().Draw(t, "session") {
			if i%every == 0 {
				restarted = restarted.restored()
			}
			steady.apply(c)
			restarted.apply(c)
			same(t, slices.Collect(steady.orders.Updates()), slices.Collect(restarted.orders.Updates()), c)
			same(t, slices.Collect(steady.depth.Changes()), slices.Collect(restarted.depth.Changes()), c)
		}
		require.Equal(t, steady.snapshot(), restarted.snapshot())
	})
}

func TestReadersCanJoinARunningEngine(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := newMarket(t, match.Config{})
		commands := sessions().Draw(t, "session")
		half := len(commands) / 2
		m.engine.ApplyAll(nil, commands[:half])
		m.depth.Load(m.engine)
		m.orders.Load(m.engine)
		m.positions.Load(m.engine)
		for _, o := range m.orders.Open(0) {
			_, known := o.AveragePrice()
			require.False(t, known)
			if o.Filled > 0 {
				m.orders.SetCost(o.Terms.Firm, o.Terms.ID, 2*ot.Dollar*ot.Price(o.Filled))
				o, _ = m.orders.Order(o.Terms.Firm, o.Terms.ID)
				average, _ := o.AveragePrice()
				require.Equal(t, "2", average.String())
			}
		}
		for _, c := range commands[half:min(half+100, len(commands))] {
			m.apply(c)
			m.checkDepth(c)
			m.checkOrders(c)
		}
		m.restored()
	})
}

func TestTradeHistoryNeedBeNoLongerThanTheEngines(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		history := rapid.IntRange(1, 8).Draw(t, "history")
		whole, short := newMarket(t, match.Config{TradeHistory: history}), newMarket(t, match.Config{TradeHistory: history})
		short.depth.TradeHistory, short.orders.TradeHistory, short.positions.TradeHistory = history, history, history
		for _, c := range sessions().Draw(t, "session") {
			whole.apply(c)
			short.apply(c)
			same(t, slices.Collect(whole.orders.Updates()), slices.Collect(short.orders.Updates()), c)
		}
		require.Equal(t, fmt.Sprint(whole.positions.Of(0)), fmt.Sprint(short.positions.Of(0)))
		require.Equal(t, whole.lastSale(), short.lastSale())
	})
}

func TestMain(m *testing.M) {
	_ = flag.Set("rapid.seed", "964") // the command line still overrides it
	m.Run()
}
