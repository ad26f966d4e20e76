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

func TestStatusGivesBackEveryTerm(t *testing.T) {
	d := newDesk(t, match.Config{}, openMarket)
	for i, change := range []func(*ot.Order){
		func(*ot.Order) {},
		func(o *ot.Order) {
			o.Tag, o.Session, o.Directed, o.Capacity, o.TimeInForce = 1<<63, 65535, 3, ot.Customer, ot.GTC
		},
		func(o *ot.Order) { o.Display, o.Instructions = 2, ot.Agency|ot.CancelOldest },
		func(o *ot.Order) { o.Type, o.Price, o.Stop = ot.Market, 0, 9*ot.Dollar },
		func(o *ot.Order) { o.Instructions, o.StockPrice = ot.StockAtOrBelow, 251234 },
		func(o *ot.Order) { o.Side, o.Price, o.Size = ot.Sell, ot.MaxPrice, ot.MaxSize },
	} {
		o := limitOrder(65535, ^ot.OrderID(i), ot.Buy, 10, "1.00")
		change(&o)
		accept(t, d.Engine, nil, msg.Submit(d.Now(), o))
		for _, e := range []*match.Engine{d.Engine, restored(t, d.Engine)} {
			status, ok := e.Order(o.Firm, o.ID)
			require.True(t, ok)
			require.Equal(t, o, status.Order)
		}
	}
}

func TestStatusSaysWhereAnOrderIs(t *testing.T) {
	newDesk(t, match.Config{}, earlyMarket+`order early S2 buy 5@market
		status early
		> status early held open=5 displayed=0
		open XYZ
		status early
		> status early -
		order hidden S2 buy 5@1.00 aon
		status hidden
		> status hidden working open=5 displayed=0
		order stop S2 buy 5@1.00 stop=2.00
		status stop
		> status stop stopped open=5 displayed=0
		away ISE S1 - 4@1.00
		order part S1 buy 10@1.00
		answer r1 1 more
		status part
		> status part displayed open=9 filled=1 displayed=6 away=3
		cancel part
		status part
		> status part away open=3 filled=1 displayed=0 away=3
		away ISE S1 - 4@1.00
		order inside S1 buy 10@1.00 inside
		status inside
		> status inside held open=10 displayed=0 away=4`)
}

func TestPlaceInTheQueue(t *testing.T) {
	newDesk(t, match.Config{}, openMarket+`order better S1 buy 99@1.05 customer
		quote F3 S1 1@1.00 -
		order c1 S1 buy 20@1.00 display=2 customer
		order b1 S1 buy 4@1.00
		order hidden S1 buy 99@1.00 aon customer
		order c2 S1 buy 8@1.00 customer
		status c1
		> status c1 displayed ahead=1 customers-ahead=0
		status b1
		> status b1 displayed ahead=3 customers-ahead=10
		status c2
		> status c2 displayed ahead=7 customers-ahead=2
		status hidden
		> status hidden working ahead=0 customers-ahead=0
		replace b1 3@1.00
		status b1
		> status b1 displayed ahead=3
		replace c1 21@1.00
		status c1
		> status c1 displayed ahead=12 customers-ahead=8`)
}

func TestAComplexOrdersStatusKeepsItsOwnSideAndLegs(t *testing.T) {
	d := newDesk(t, match.Config{}, openMarket+`quote F1 S1 10@2.00 10@2.20
		quote F1 S2 10@1.00 10@1.10
		complex o1 sell 3@-3.00 +2:S2 -2:S1 pnp+ by=F9 tag=4`)
	status, _ := d.Order(9, 1)
	require.Equal(t, match.OrderStatus{
		Order: ot.Order{Firm: 9, ID: 1, Tag: 4, Side: ot.Sell, Capacity: ot.BrokerDealer, Size: 6, Price: ot.MustParsePrice("-1.50")},
		State: match.Displayed, Open: 6, Displayed: 6, Legs: legs(-2, 2), Factor: 2, Posted: ot.MustParsePrice("-1.15"), PNPPlus: true,
	}, status)
	status.Legs[0].Ratio = 7
	again, _ := d.Order(9, 1)
	require.Equal(t, legs(-2, 2), again.Legs, "the legs were a copy")
}

func TestOrdersAndQuotesAreSortedAndTheLoopMayCancelThem(t *testing.T) {
	d := newDesk(t, match.Config{}, openMarket+`order o7 S1 buy 1@0.50 by=F9
		complex o3 buy 1@0.05 +1:S1 -1:S2 by=F9
		order o5 S2 buy 1@0.50 stop=3.00 by=F9
		order o8 S1 buy 1@0.50 by=F1
		quote F1 S2 - 10@1.10 session=2 tag=6
		quote F1 S1 10@2.00 4@2.20
		order taker S1 buy 4@2.20`)
	var quotes []ot.Quote
	for q := range d.Quotes(1) {
		quotes = append(quotes, q)
		accept(t, d.Engine, nil, msg.Takedown(d.Now(), msg.Scope{Firm: 1}))
	}
	require.Equal(t, []ot.Quote{{Firm: 1, Series: 1, Bid: at(10, "2.00")}, {Firm: 1, Series: 2, Ask: at(10, "1.10"), Session: 2, Tag: 6}}, quotes)

	require.Len(t, slices.Collect(d.Orders(9)), 3)
	var ids []ot.OrderID
	for status := range d.Orders(0) {
		ids = append(ids, status.Order.ID)
		accept(t, d.Engine, nil, msg.Cancel(d.Now(), status.Order.Firm, status.Order.ID))
	}
	require.Equal(t, []ot.OrderID{8, 3, 5, 7}, ids)
}

func TestAMakersStanding(t *testing.T) {
	d := newDesk(t, match.Config{}, openMarket+"threshold F2 5\nquote F2 S1 - 99@1.00\norder a S1 buy 1@1.00\norder b S1 buy 1@1.00")
	check := func(want match.MakerStatus) {
		t.Helper()
		got, ok := d.Maker(2, xyz)
		require.True(t, ok)
		require.Equal(t, []any{ot.ESpecialist, want.Trades, want.Blocked, want.BlockedSessions}, []any{got.Role, got.Trades, got.Blocked, got.BlockedSessions})
		clear(got.BlockedSessions) // a copy
	}
	check(match.MakerStatus{Trades: 2})
	d.play("at +1s\ndisconnect F2 session=7\ndisconnect F2 session=4")
	check(match.MakerStatus{BlockedSessions: []ot.SessionID{4, 7}})
	for range 5 {
		d.play("order c S1 buy 1@1.00")
	}
	check(match.MakerStatus{Trades: 5, Blocked: true, BlockedSessions: []ot.SessionID{4, 7}})
	d.play("enable F2 XYZ")
	check(match.MakerStatus{})
	d.play("end-maker F2 XYZ")
	_, ok := d.Maker(2, xyz)
	require.False(t, ok)
}

func TestWhatIfGivesTheFiguresBehindEachShare(t *testing.T) {
	d := newDesk(t, match.Config{}, openMarket+`quote F1 S1 - 30@2.10
		quote F2 S1 - 100@2.10
		order o1 S1 sell 10@2.10 customer by=F8
		order o2 S1 sell 35@2.10 display=30 by=F8`)
	preview, err := d.WhatIf(limitOrder(9, 1, ot.Buy, 110, "2.10"))
	require.NoError(t, err)
	type share struct {
		firm       ot.FirmID
		open, size ot.Size
		why        alloc.Why
	}
	var got []share
	for _, f := range preview.Fills {
		require.Equal(t, ot.MustParsePrice("2.10"), f.Price)
		got = append(got, share{f.Contra.Firm, f.Contra.Open, f.Size, f.Why})
	}
	// The last 60 are shared 15:75:30, which is 7.5, 37.5 and 15. The larger size wins the tie.
	require.Equal(t, []share{
		{8, 10, 10, alloc.Why{Step: ot.StepCustomer, Pot: 110, Claim: 10, Claims: 10}},
		{1, 30, 15, alloc.Why{Step: ot.StepPool, Pot: 40, Claim: 60, Claims: 160}},
		{2, 100, 25, alloc.Why{Step: ot.StepPool, Pot: 25, Claim: 100, Claims: 100}},
		{1, 30, 7, alloc.Why{Step: ot.StepProRata, Pot: 60, Claim: 15, Claims: 120}},
		{2, 100, 38, alloc.Why{Step: ot.StepProRata, Pot: 60, Claim: 75, Claims: 120}},
		{8, 35, 15, alloc.Why{Step: ot.StepProRata, Pot: 60, Claim: 30, Claims: 120}},
	}, got)
	require.Zero(t, preview.Left)

	_, err = d.WhatIf(limitOrder(9, 2, ot.Buy, 1, "2.10"))
	require.NoError(t, err)
	require.Equal(t, ot.Size(38), preview.Fills[4].Size, "a preview outlasts the next")
}

func TestWhatIfTellsOfRoutesPreventionAndRefusal(t *testing.T) {
	d := newDesk(t, match.Config{}, openMarket+"order o1 S1 sell 3@2.00 by=F9\norder o2 S1 sell 4@2.00 by=F8\naway ISE S1 - 5@2.05")
	with := func(in ot.Instructions) ot.Order {
		o := limitOrder(9, 2, ot.Buy, 20, "2.05")
		o.Instructions = in
		return o
	}
	preview, err := d.WhatIf(with(ot.CancelOldest))
	require.NoError(t, err)
	require.Len(t, preview.Prevented, 1)
	require.Len(t, preview.Fills, 1)
	require.Equal(t, []any{ot.OrderID(1), ot.OrderID(2), ot.Size(11)}, []any{preview.Prevented[0].Order, preview.Fills[0].Contra.Order, preview.Left})
	require.Equal(t, []msg.Route{{Exchange: ot.MustParseSymbol("ISE"), Series: 1, Price: ot.MustParsePrice("2.05"), Size: 5}}, preview.Routes)

	preview, err = d.WhatIf(with(ot.AllOrNone))
	require.NoError(t, err)
	require.Equal(t, match.Preview{Left: 20}, preview)

	for want, o := range map[msg.Reason]ot.Order{
		msg.ReasonWouldTrade:     with(ot.PostOnly),
		msg.ReasonDuplicateOrder: limitOrder(9, 1, ot.Buy, 1, "2.00"),
		msg.ReasonOffIncrement:   limitOrder(9, 2, ot.Buy, 1, "2.01"),
		msg.ReasonNoFirm:         {},
	} {
		_, err := d.WhatIf(o)
		require.ErrorIs(t, err, want)
	}
}

// Each event carries its order's sizes, so the events are a second account of them.
func TestQueriesAgreeWithTheEventsAndChangeNothing(t *testing.T) {
	type key struct {
		firm ot.FirmID
		id   ot.OrderID
	}
	rapid.Check(t, func(t *rapid.T) {
		asked, unasked, told := newEngine(t, match.Config{}), newEngine(t, match.Config{}), map[key]msg.Party{}
		for i, c := range matchtest.Sessions(matchtest.Options{With: matchtest.LaterFeatures()}).Draw(t, "session") {
			if c.Kind() == msg.CmdSubmit {
				_, _ = asked.WhatIf(c.Order())
			}
			events := asked.Apply(nil, c)
			require.True(t, slices.Equal(unasked.Apply(nil, c), events))
			for _, ev := range events {
				trade, _ := ev.Trade()
				for _, p := range []msg.Party{ev.Party, trade.Sell} {
					if p.Order != 0 && ev.Kind != msg.Rejected && ev.Kind != msg.Busted && ev.Kind != msg.Adjusted {
						told[key{p.Firm, p.Order}] = p
					}
				}
			}
			if i%10 != 0 {
				continue
			}
			answers(asked)
			fromEvents, fromQuery := map[key][3]ot.Size{}, map[key][3]ot.Size{}
			for k, p := range told {
				if p.Open > 0 {
					fromEvents[k] = [3]ot.Size{p.Open, p.Filled, p.Displayed}
				}
			}
			for status := range asked.Orders(0) {
				one, _ := asked.Order(status.Order.Firm, status.Order.ID)
				require.Equal(t, status, one)
				fromQuery[key{status.Order.Firm, status.Order.ID}] = [3]ot.Size{status.Open, status.Filled, status.Displayed}
			}
			require.Equal(t, fromEvents, fromQuery)
		}
	})
}
