package match_test

import (
	"iter"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/curbmatch/curb/auction"
	"github.com/curbmatch/curb/match"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
	"github.com/curbmatch/curb/quotefilter"
)

func TestQueriesAboutWhatIsNotListedGiveTheZeroAnswer(t *testing.T) {
	nobody := ot.MustParseSymbol("NONE")
	for _, e := range []*match.Engine{newEngine(t, match.Config{}), newDesk(t, match.Config{}, openMarket+"quote F1 S2 1@1.00 1@2.00\ndelist S2").Engine} {
		for _, id := range []ot.SeriesID{0, 2, 3, ot.MaxSeriesID, 1<<32 - 1} {
			_, listed := e.Listing(id)
			require.False(t, listed)
			require.Zero(t, e.BBO(id))
			require.Zero(t, e.NBBO(id))
			require.Zero(t, e.Indicative(id))
			require.Equal(t, quotefilter.Inactive, e.Ground(id))
			require.Empty(t, slices.Collect(e.Depth(id, ot.Buy)))
		}
		_, found := e.Lookup(ot.MustParseSeries("XYZ110618C00030000"))
		_, live := e.Order(1, 1)
		_, appointed := e.Maker(1, nobody)
		_, due := e.NextDeadline()
		require.Equal(t, [4]bool{}, [4]bool{found, live, appointed, due})
		require.Zero(t, e.Phase(nobody))
		require.Empty(t, slices.Collect(e.Depth(1, 0)))
		require.Empty(t, slices.Collect(e.Quotes(0)))
		require.Empty(t, slices.Collect(e.Quotes(1)))
		require.Empty(t, slices.Collect(e.Orders(0)))
	}
}

func TestListingsAndClassesComeInOrderWithTheirDefaults(t *testing.T) {
	d := newDesk(t, match.Config{}, `class XYZ
		class ABC tick=penny alloc=pro-rata max-makers=3
		series S70000 XYZ1110618C00025000 class=XYZ multiplier=150 sole days=4
		series S2 XYZ110618C00030000
		print S2 1.00
		day 2011-01-04`)
	require.Equal(t, []ot.Class{
		{Underlying: ot.MustParseSymbol("ABC"), Increments: ot.PennyIncrements(), Allocation: "pro-rata", MaxMakers: 3},
		{Underlying: xyz, Increments: ot.StandardIncrements(), Allocation: "amex"},
	}, slices.Collect(d.Classes()))
	want := []ot.Listing{
		{ID: 2, Series: ot.MustParseSeries("XYZ110618C00030000"), Underlying: xyz, Multiplier: 100, TradingDays: 2, LastTrade: d.Today() - 1},
		{ID: 70000, Series: ot.MustParseSeries("XYZ1110618C00025000"), Underlying: xyz, Multiplier: 150, TradingDays: 5, Sole: true},
	}
	require.Equal(t, want, slices.Collect(d.Listings()))
	for _, l := range want {
		id, _ := d.Lookup(l.Series)
		got, _ := d.Listing(id)
		require.Equal(t, l, got)
	}
}

func TestTheClockTheSequenceAndThePhaseFollowTheCommands(t *testing.T) {
	e := newEngine(t, match.Config{})
	var seq uint64
	for i, c := range []struct {
		command msg.Command
		now     ot.Time
		today   ot.Date
		phase   ot.Phase
	}{
		{msg.ListClass(1, ot.Class{Underlying: xyz}), 1, 0, ot.PreOpen},
		{msg.StartDay(2, june), 2, june, ot.PreOpen},
		{msg.Halt(3, xyz), 3, june, ot.PreOpen}, // refused, but the clock moves
		{msg.Open(2, xyz), 3, june, ot.PreOpen}, // refused, and it does not
		{msg.Open(4, xyz), 4, june, ot.Open},
		{msg.Halt(5, xyz), 5, june, ot.Halted},
		{msg.Close(6), 6, june, ot.Closed},
	} {
		seq += uint64(len(e.Apply(nil, c.command)))
		require.Equal(t, []any{c.now, c.today, c.phase, seq}, []any{e.Now(), e.Today(), e.Phase(xyz), e.Seq()}, i)
	}
}

func TestNextDeadlineIsTheOldestUnansweredRoutes(t *testing.T) {
	const routes = openMarket + "away ISE S1 - 9@1.00\norder a S1 buy 1@1.00\nat +1s\norder b S1 buy 1@1.00"
	d := newDesk(t, match.Config{}, routes)
	wait := func() time.Duration {
		deadline, due := d.NextDeadline()
		if !due {
			return match.Off
		}
		return deadline.Sub(d.Now())
	}
	require.Equal(t, 2*time.Second, wait())
	d.play("answer r1 1")
	require.Equal(t, 3*time.Second, wait())
	d.play("away ISE S1 - -\nat +2.999999999s\n> no route-returned\nat +1ns\n> route-returned r2")
	require.EqualValues(t, match.Off, wait())

	d = newDesk(t, match.Config{RouteTimeout: match.Off}, routes)
	require.EqualValues(t, match.Off, wait())
}

func TestDepthShowsOnlyDisplayedSizeAndTheBBOOnlyWhileOpen(t *testing.T) {
	d := newDesk(t, match.Config{}, earlyMarket+`quote F1 S1 10@2.00 10@2.20
		order a S1 buy 50@2.00 display=5
		order b S1 buy 7@1.90 customer
		order c S1 buy 9@2.05 aon
		order d S1 buy 9@2.05 stop=3.00
		order e S1 sell 3@2.15`)
	for _, step := range []struct {
		command string
		bbo     ot.BBO
	}{{"", ot.BBO{}}, {"open XYZ", ot.BBO{Bid: at(15, "2.00"), Ask: at(3, "2.15")}}, {"halt XYZ", ot.BBO{}}} {
		d.play(step.command)
		require.Equal(t, step.bbo, d.BBO(1))
		require.Equal(t, []ot.Level{at(15, "2.00"), at(7, "1.90")}, slices.Collect(d.Depth(1, ot.Buy)))
		require.Equal(t, []ot.Level{at(3, "2.15"), at(10, "2.20")}, slices.Collect(d.Depth(1, ot.Sell)))
	}
}

func TestTheNBBOAddsEveryExchangeAtThePriceLessWhatWasRouted(t *testing.T) {
	d := newDesk(t, match.Config{}, openMarket+"quote F1 S1 10@2.00 10@2.20\naway ISE S1 5@2.00 20@2.10\naway BOX S1 9@1.95 7@2.10")
	require.Equal(t, ot.BBO{Bid: at(15, "2.00"), Ask: at(27, "2.10")}, d.NBBO(1))
	d.play("order a S1 buy 22@2.10")
	require.Equal(t, at(5, "2.10"), d.NBBO(1).Ask)
	d.play("order b S1 buy 5@2.10")
	require.Equal(t, at(10, "2.20"), d.NBBO(1).Ask)
	d.play("away ISE S1 5@2.00 20@2.10\nhalt XYZ")
	require.Equal(t, ot.BBO{Bid: at(5, "2.00"), Ask: at(20, "2.10")}, d.NBBO(1))
}

// From 2.05 to 2.15 six trade. The reference is 2.10, but the buy that is left
// unfilled moves the price to its limit (952NY).
func TestTheIndicativePriceIsTheOneThatTheAuctionGives(t *testing.T) {
	d := newDesk(t, match.Config{}, earlyMarket+"quote F1 S1 10@2.00 10@2.20\norder o1 S1 sell 6@2.05")
	require.Zero(t, d.Indicative(1))
	d.play("order o2 S1 buy 6@2.15")
	require.Equal(t, auction.Result{Price: ot.MustParsePrice("2.10"), Volume: 6, DecidedBy: auction.ByReference}, d.Indicative(1))
	d.play("replace o2 10@2.15")
	require.Equal(t, auction.Result{Price: ot.MustParsePrice("2.15"), Volume: 6, Imbalance: 4, ImbalanceSide: ot.Buy, DecidedBy: auction.ByLimit}, d.Indicative(1))
	d.play("open XYZ\n> trade S1 6@2.15 step=auction")
	require.Zero(t, d.Indicative(1))
}

func TestActiveGivesTheGroundAndWithheldQuotesAreCounted(t *testing.T) {
	d := newDesk(t, match.Config{}, openMarket+`series S3 XYZ110618C00035000 days=11
		series S4 XYZ110618C00040000 days=11 sole
		series S5 XYZ110618C00045000 days=11 last-trade=2010-12-20
		series S6 XYZ110618C00050000 days=11 last-trade=2010-12-19
		quote F1 S1 1@1.00 -
		quote F1 S3 1@1.00 -
		quote F1 S3 2@1.00 -
		quote F3 S3 2@0.50 -`)
	require.Equal(t, match.QuoteCounts{Published: 1, Withheld: 2}, d.QuoteCounts(), "the last quote changed no BBO")
	require.Equal(t, at(2, "1.00"), d.BBO(3).Bid)
	grounds := func() (names []string) {
		for l := range d.Listings() {
			names = append(names, d.Ground(l.ID).String())
		}
		return names[2:]
	}
	inactive, sole, traded := quotefilter.Inactive.String(), quotefilter.SolelyListed.String(), quotefilter.Traded.String()
	require.Equal(t, []string{inactive, sole, traded, inactive}, grounds())
	d.play("rfq S3\norder a S6 buy 1@1.00")
	require.Equal(t, []string{quotefilter.RequestForQuote.String(), sole, traded, quotefilter.HasOrder.String()}, grounds())
	require.Equal(t, match.QuoteCounts{Published: 3, Withheld: 2}, d.QuoteCounts())
}

func legs(first, second int32) []ot.Leg {
	return []ot.Leg{{Series: 1, Ratio: first}, {Series: 2, Ratio: second}}
}

func TestTheDerivedBBOIsInTheTermsOfTheLegsGiven(t *testing.T) {
	d := newDesk(t, match.Config{}, openMarket+"quote F1 S1 10@2.00 21@2.20\nquote F1 S2 9@1.00 2@1.10")
	derived := func(l []ot.Leg) match.Derived {
		got, err := d.DerivedBBO(l)
		require.NoError(t, err)
		return got
	}
	for _, c := range []struct {
		legs     []ot.Leg
		bid, ask ot.Level
	}{
		{legs(1, -1), at(2, "0.90"), at(9, "1.20")},
		{legs(-1, 1), at(9, "-1.20"), at(2, "-0.90")},
		{legs(2, -2), at(1, "1.80"), at(4, "2.40")},
		{legs(1, 1), at(9, "3.00"), at(2, "3.30")},
		{legs(1, -2), at(1, "-0.20"), at(4, "0.20")},
		{legs(2, -3), at(0, "0.70"), at(3, "1.40")}, // two contracts make no package
	} {
		want := match.Derived{Bid: c.bid, Ask: c.ask, HasBid: true, HasAsk: true}
		require.Equal(t, want, derived(c.legs), c.legs)
		slices.Reverse(c.legs)
		require.Equal(t, want, derived(c.legs), c.legs)
	}
	d.play("quote F1 S2 9@1.00 -")
	require.Equal(t, match.Derived{Ask: at(9, "1.20"), HasAsk: true}, derived(legs(1, -1)))
	d.play("halt XYZ")
	require.Zero(t, derived(legs(1, -1)))
}

func TestComplexDepthJoinsOrdersHoweverTheyWereEntered(t *testing.T) {
	d := newDesk(t, match.Config{}, openMarket+`quote F1 S1 10@2.00 10@2.20
		quote F1 S2 10@1.00 10@1.10
		complex a buy 3@1.00 +1:S1 -1:S2
		complex b sell 2@-2.00 +2:S2 -2:S1
		complex c buy 1@market +1:S1 -1:S2 pnp+`)
	for _, c := range []struct {
		legs []ot.Leg
		side ot.Side
		want []ot.Level
	}{
		{legs(1, -1), ot.Buy, []ot.Level{at(1, "1.15"), at(7, "1.00")}},
		{legs(-1, 1), ot.Sell, []ot.Level{at(1, "-1.15"), at(7, "-1.00")}},
		{legs(2, -2), ot.Buy, []ot.Level{at(3, "2.00")}},
		{legs(1, -1), ot.Sell, nil},
		{legs(1, 1), ot.Buy, nil},
	} {
		got, err := d.ComplexDepth(c.legs, c.side)
		require.NoError(t, err)
		require.True(t, slices.Equal(c.want, got), "%v %s: %v", c.legs, c.side, got)
	}
}

func TestQueriesAboutBadLegsGiveTheReason(t *testing.T) {
	d := newDesk(t, match.Config{}, openMarket+"class ABC\nseries S3 ABC110618C00025000")
	for want, bad := range map[msg.Reason][]ot.Leg{
		msg.ReasonBadLegCount:      nil,
		msg.ReasonBadRatio:         legs(1, -4),
		msg.ReasonRepeatedLeg:      {{Series: 1, Ratio: 1}, {Series: 1, Ratio: 1}},
		msg.ReasonMixedUnderlyings: {{Series: 1, Ratio: 1}, {Series: 3, Ratio: 1}},
		msg.ReasonUnknownSeries:    {{Series: 1, Ratio: 1}, {Series: 4, Ratio: 1}},
	} {
		_, err := d.DerivedBBO(bad)
		require.ErrorIs(t, err, want)
		_, err = d.ComplexDepth(bad, ot.Buy)
		require.ErrorIs(t, err, want)
	}
	_, err := d.ComplexDepth(legs(1, -1), 0)
	require.ErrorIs(t, err, msg.ReasonBadSide)
}

// stopsEarly fails by a panic if the iterator goes on after the break.
func stopsEarly[T any](t *testing.T, values iter.Seq[T]) {
	require.Greater(t, len(slices.Collect(values)), 1)
	for range values {
		break
	}
}

func TestEveryIteratorCanBeLeftEarly(t *testing.T) {
	e := newDesk(t, match.Config{}, golden(t).firstHalf)
	stopsEarly(t, e.Classes())
	stopsEarly(t, e.Listings())
	stopsEarly(t, e.Depth(1, ot.Buy))
	stopsEarly(t, e.Orders(0))
	stopsEarly(t, e.Quotes(3))
}

func TestALoopOverDepthMayTradeEachLevelAway(t *testing.T) {
	d := newDesk(t, match.Config{}, openMarket+"order a S1 sell 1@1.00\norder b S1 sell 2@1.05\norder c S1 sell 3@1.10")
	var seen []ot.Level
	for level := range d.Depth(1, ot.Sell) {
		seen = append(seen, level)
		accept(t, d.Engine, nil, msg.Submit(d.Now(), limitOrder(9, 1, ot.Buy, level.Size, level.Price.String())))
	}
	require.Equal(t, []ot.Level{at(1, "1.00"), at(2, "1.05"), at(3, "1.10")}, seen)
}
