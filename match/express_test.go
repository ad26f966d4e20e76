package match_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/curbmatch/curb/match"
	"github.com/curbmatch/curb/match/matchtest"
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
