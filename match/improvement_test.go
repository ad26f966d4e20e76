package match_test

import (
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/curbmatch/curb/auction/improvement"
	"github.com/curbmatch/curb/match"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

const twoQuotes = openMarket + "bulk F3 S1 100@2.00 100@2.10; F3 S2 100@0.80 100@0.90\n"

// threeAuctions starts one of each kind, 10 ms apart, and answers each.
const threeAuctions = twoQuotes + `complex o1 buy 5@2.40 +2:S1 -2:S2 coa
	complex o2 sell 3@1.19 +1:S1 -1:S2 response
	at +10ms
	cube o3 S1 sell 500@2.00 contra=o4 stop=2.03 aon
	order o5 S1 buy 20@2.04 response auction=o3 customer
	at +10ms
	cube o6 buy 10@-1.00 +1:S2 -1:S1 contra=o7 match=-1.25 surrender=10
	complex o8 buy 3@1.22 +1:S1 -1:S2 response
`

func TestRunningAuctionsAreListedAndHaveDeadlines(t *testing.T) {
	d := newDesk(t, match.Config{}, threeAuctions)
	after := func(ms time.Duration) ot.Time { return d.Now().Add((ms - 20) * time.Millisecond) }
	require.Equal(t, []match.AuctionStatus{
		{
			Auction: msg.Auction{ID: 1, Kind: msg.LimitCOA, Underlying: xyz, Side: ot.Buy, Price: 240 * ot.Cent, Size: 5, Ends: after(500)},
			Legs:    []ot.Leg{{Series: 1, Ratio: 2}, {Series: 2, Ratio: -2}},
		},
		{Auction: msg.Auction{ID: 3, Kind: msg.AllOrNoneCUBE, Underlying: xyz, Series: 1, Side: ot.Sell, Price: 2 * ot.Dollar, Size: 500, Ends: after(110)}},
		{
			Auction: msg.Auction{ID: 6, Kind: msg.PlainCUBE, Underlying: xyz, Side: ot.Buy, Price: -111 * ot.Cent, Size: 10, Ends: after(120)},
			Legs:    []ot.Leg{{Series: 1, Ratio: -1}, {Series: 2, Ratio: 1}},
		},
	}, slices.Collect(d.Auctions()))

	for _, want := range []ot.Time{after(110), after(120), after(500)} {
		deadline, ok := d.NextDeadline()
		require.True(t, ok)
		require.Equal(t, want, deadline)
		require.Equal(t, msg.AuctionEnded, d.Apply(nil, msg.Tick(deadline))[0].Kind)
	}
	require.Empty(t, slices.Collect(d.Auctions()))
}

func TestOrdersInAnAuctionAreHeldAndInNoDepth(t *testing.T) {
	d := newDesk(t, match.Config{}, threeAuctions)
	orders := slices.Collect(d.Orders(0))
	require.Len(t, orders, 8)
	for _, o := range orders {
		require.Equal(t, match.Held, o.State)
		require.Zero(t, o.Displayed)
		require.Zero(t, o.Posted)
	}
	d.play("show S1\n> depth S1 bids=100@2.00 asks=100@2.10")
	for _, side := range []ot.Side{ot.Buy, ot.Sell} {
		depth, err := d.ComplexDepth([]ot.Leg{{Series: 1, Ratio: 1}, {Series: 2, Ratio: -1}}, side)
		require.NoError(t, err)
		require.Empty(t, depth)
	}
}

func TestTheFiguresOfPriceImprovementAreSettings(t *testing.T) {
	c := match.Config{Improvement: improvement.Config{
		CUBEDuration: time.Second, COADuration: time.Minute, Percent: 10, SolePercent: 25, MinAllOrNone: 5, MinQCC: 7,
	}}
	newDesk(t, c, twoQuotes+`cube a1 S1 buy 100@2.10 contra=k1 stop=2.08
		> auction-started a1 ends=+1s
		order q1 S1 sell 100@2.08 response
		at +1s
		> trade S1 25@2.08 sell=k1
		> trade S1 75@2.08 sell=q1
		cube a2 S1 buy 5@2.10 contra=k2 stop=2.08 aon
		> auction-started a2
		cube a3 S1 buy 5@2.10 contra=k3 stop=2.08 surrender=10
		> rejected a3 reason=bad-surrender
		qcc a4 S1 buy 7@2.03 contra=k4
		> trade S1 7@2.03
		complex x1 buy 1@1.20 +1:S1 -1:S2 coa
		> auction-started x1 ends=+1m`)

	require.Contains(t, c.Rules(), "price improvement: CUBEDuration=1s")
	require.Equal(t, match.Config{}.Rules(), match.Config{Improvement: improvement.Config{Percent: 40}}.Rules())
	_, err := match.New(match.Config{Improvement: improvement.Config{SolePercent: 101}})
	require.ErrorContains(t, err, "Improvement: improvement: SolePercent 101")
}

func TestASnapshotWithDamagedAuctionsIsRefusedOrSound(t *testing.T) {
	engine := newDesk(t, match.Config{}, threeAuctions).Engine
	bid := ot.Order{ID: 99, Firm: 99, Series: 1, Side: ot.Buy, Capacity: ot.Customer, Price: 205 * ot.Cent, Size: 1}
	requireRefusedOrSound(t, engine, msg.Submit(engine.Now(), bid), msg.Tick(engine.Now().Add(time.Second)))
}
