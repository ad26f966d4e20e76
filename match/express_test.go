package match_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/curbmatch/curb/alloc"
	"github.com/curbmatch/curb/match"
	"github.com/curbmatch/curb/match/matchtest"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// With no room for its events a command always takes the general path. The
// room that the other engine has is dirty, and begins with an earlier event.
func TestExpressCommandsGiveTheGeneralPathsEventsAndState(t *testing.T) {
	dirt := msg.TradeEvent(msg.Traded, msg.Trade{ID: 7, Package: 7, Sell: msg.Party{Order: 7, Open: 7}, Buy: msg.Party{Filled: 7, Factor: 7}})
	dirt.Reason, dirt.Market = msg.ReasonIOC, true
	rapid.Check(t, func(t *rapid.T) {
		config := match.Config{MaxOrders: rapid.SampledFrom([]int{0, 0, 12}).Draw(t, "most orders")}
		general, express := newEngine(t, config), newEngine(t, config)
		for _, c := range matchtest.Sessions(matchtest.Options{}).Draw(t, "session") {
			want := append([]msg.Event{dirt}, general.Apply(nil, c)...)
			if got := express.Apply(slices.Repeat([]msg.Event{dirt}, 4)[:1], c); !slices.Equal(want, got) {
				require.Equal(t, want, got, "%v at event %d", c.Kind(), general.Seq())
			}
		}
		require.NoError(t, audit(express))
		require.Equal(t, snapshotOf(t, general), snapshotOf(t, express))
	})
}

// The all-or-none was left resting under a sound strategy. Any change in its
// series tries it again, and the new strategy then fails it.
func TestAChangeBeneathTheTopRetriesHiddenOrdersOnEitherPath(t *testing.T) {
	for _, room := range []int{0, 8} {
		for _, c := range []msg.Command{msg.Submit(0, limitOrder(9, 1, ot.Sell, 1, "1.50")), msg.Cancel(0, 9, 2)} {
			d := newDesk(t, match.Config{}, openMarket+"order a S1 sell 1@1.00 customer\norder b S1 buy 9@1.00 aon")
			accept(t, d.Engine, nil, msg.Submit(d.Now(), limitOrder(9, 2, ot.Sell, 1, "1.60")))
			d.cloneUnder(everyClassUnder(alloc.SizeProRata))
			spare := limitOrder(9, 3, ot.Buy, 1, "0.05") // leaves the store a record to use again
			spare.Series, spare.TimeInForce = 2, ot.IOC
			accept(t, d.Engine, nil, msg.Submit(d.Now(), spare))
			c.Time = d.Now()
			events := d.Apply(make([]msg.Event, 0, room), c)
			require.Equal(t, msg.ReasonBadAllocation, events[len(events)-1].Reason, "%v with room for %d", c.Kind(), room)
		}
	}
}
