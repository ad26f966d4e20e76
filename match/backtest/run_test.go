package backtest

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

func TestTheStrategyNeverSeesTheFuture(t *testing.T) {
	s := plain()
	s.Rivals, s.Flow, s.Directed, s.Customers, s.Race = 3, Whole/2, Whole/2, Whole/5, 20*time.Millisecond
	c, ticks := Case{Role: Specialist}, synthetic(1)
	_, heard := play(t, s, ticks, c)

	// Whatever follows a cut, all that it hears until one delay later is the same.
	for _, cut := range []int{100, len(ticks) / 3, len(ticks) / 2} {
		at := ticks[cut].Time
		_, heardInstead := play(t, s, slices.Concat(ticks[:cut], slices.DeleteFunc(synthetic(2), func(t Tick) bool { return t.Time < at })), c)
		until := func(all []news) []news {
			return all[:slices.IndexFunc(all, func(n news) bool { return n.at >= at.Add(s.DataDelay) })]
		}
		require.NotEmpty(t, until(heard))
		assert.True(t, slices.Equal(until(heard), until(heardInstead)), "cut at tick %d", cut)
		assert.False(t, slices.Equal(heard, heardInstead))
	}

	// And each quote comes exactly one delay late.
	heard = slices.DeleteFunc(heard, func(n news) bool { return !strings.HasPrefix(n.text, "market") })
	quotes := slices.DeleteFunc(ticks, func(t Tick) bool { return t.Kind != QuoteTick })
	require.Len(t, heard, len(quotes))
	for i, q := range quotes {
		require.Equal(t, news{q.Time.Add(s.DataDelay), fmt.Sprintln("market", q.Series, q.Quote)}, heard[i])
	}
}

func TestAQuoteStandsOnlyAfterBothDelays(t *testing.T) {
	data := trades("01 09:30:00.000 1 2.20 2.00 2.20", "01 09:30:00.004 2 2.20 2.00 2.20", "01 09:30:00.005 4 2.20 2.00 2.20")
	result, heard := play(t, plain(), data, Case{})
	assert.EqualValues(t, 4, result.Contracts(Flow))
	assert.Equal(t, news{result.fills[0].Time.Add(2 * time.Millisecond), "filled XYZ160617C00025000 sell 4@2.20\n"}, heard[len(heard)-1])
}

func TestASlowerMakerIsPickedOffMore(t *testing.T) {
	var lost []ot.Size
	for _, delay := range []time.Duration{0, 2 * time.Millisecond, 10 * time.Millisecond} {
		s := plain()
		s.Rivals, s.Threshold, s.Race, s.DataDelay, s.QuoteDelay = 2, 100, 20*time.Millisecond, delay, delay
		result, _ := play(t, s, synthetic(1), Case{})
		lost = append(lost, result.Contracts(PickedOff))
	}
	assert.Zero(t, lost[0])
	assert.InDelta(t, 4.0/20, float64(lost[1])/float64(lost[2]), 0.08, "4 ms loses a fifth of the races, and 20 ms all")
}

func TestOnlyASuddenMovePicksAQuoteOff(t *testing.T) {
	sudden, _ := play(t, plain(), trades("01 09:30:00 0 0 2.00 2.20", "01 09:31:00 0 0 2.30 2.50"), Case{})
	assert.Equal(t, "-200.00", sudden.Stale.String())
	slow, _ := play(t, plain(), trades("01 09:30:00 0 0 2.00 2.20", "01 09:31:01 0 0 2.30 2.50"), Case{})
	assert.Empty(t, slow.fills)
	assert.Equal(t, []int{0, 1}, []int{sudden.Excused, slow.Excused})
}

func TestALateQuoteCrossesTheMarketAndPaysTheTakeFee(t *testing.T) {
	s := plain()
	s.Rivals, s.Fee, s.TakeFee = 1, 20*ot.Cent, 45*ot.Cent
	// Our offer of 2.20 lands on a bid of 2.30, against a midpoint of 2.40.
	result, _ := play(t, s, trades("01 09:30:00.000 0 0 2.00 2.20", "01 09:30:00.001 0 0 2.30 2.50"), Case{})
	assert.EqualValues(t, 10, result.Contracts(Crossed))
	assert.Equal(t, "-104.50", result.Profit.String())
}

func TestTheFifthTradeInASecondPullsOurQuotesUntilWeEnable(t *testing.T) {
	rows := []string{"01 09:30:00 0 0 2.00 2.20"}
	for i := range 7 {
		rows = append(rows, fmt.Sprintf("01 09:30:09.%d 1 2.20 2.00 2.20", i))
	}
	// Enabled ten seconds later, the joiner is back with the next quote that it hears.
	rows = append(rows, "01 09:30:29.4 0 0 2.00 2.20", "01 09:31:39 1 2.20 2.00 2.20")
	result, _ := play(t, plain(), trades(rows...), Case{Role: Specialist})
	assert.Len(t, result.fills, 6)
	assert.Equal(t, []ot.Time{result.fills[4].Time}, result.Pulls)
	assert.Equal(t, map[msg.Reason]int{msg.ReasonBlocked: 3}, result.Refused)
	// Of 100 seconds: 5 ms at the start, and from 09.400 to 29.405.
	assert.Equal(t, "79.99% 90.00% false", fmt.Sprint(result.Quoting.Share, " ", result.Quoting.Required, " ", result.Quoting.Met))
}

func TestPositionsCarryOvernightAndQuotesDoNot(t *testing.T) {
	result, _ := play(t, plain(), trades(
		"01 15:59:00 0 0 2.00 2.20", "01 15:59:30 3 2.00 2.00 2.20",
		"02 09:30:00 5 1.50 1.50 1.70", "02 09:30:10 1 1.80 1.60 1.80", "02 09:30:20 1 1.80 1.60 1.80"), Case{})
	// Bought 3 at 2.00; sold 1 at 1.70, as a buyer met our stale offer, and 1 at 1.80; 1 is left at 1.70.
	assert.Equal(t, "-80.00", result.Profit.String())
	assert.Equal(t, "150.00", result.Drawdown.String(), "3 × (2.10 - 1.60)")
	assert.Equal(t, "10.00", result.ExitCost.String())
	assert.Equal(t, "30.00 -110.00", fmt.Sprint(result.Days[0].Profit, result.Days[1].Profit))
	assert.Equal(t, Sample{result.Samples[len(result.Samples)-1].Time, result.Profit, 1}, result.Samples[len(result.Samples)-1])
}

func TestProfitIsCashPlusPositionsUnderAnySettings(t *testing.T) {
	for seed := range uint64(8) {
		dice := rand.New(rand.NewPCG(seed, 9))
		share := func() Share { return Share(dice.IntN(3)) * Whole / 2 }
		delay := func() time.Duration { return []time.Duration{0, time.Millisecond, 7 * time.Second}[dice.IntN(3)] }
		s := Settings{
			Seed: seed, Flow: Whole / 2, Directed: share(), Customers: share(), CustomerSize: 7, Rivals: dice.IntN(4),
			RivalSize: ot.Size(dice.IntN(2) * 30), Race: delay(), DataDelay: delay(), QuoteDelay: delay(),
			Threshold: 5, Fee: -125, TakeFee: 45 * ot.Cent,
		}
		data := synthetic(seed)
		result, _ := play(t, s, data, Case{[]string{"amex", "amex-greater-of", "pro-rata", "price-time"}[seed%4], Role(dice.IntN(4))})
		require.NotEmpty(t, result.fills)

		last := map[ot.SeriesID]ot.BBO{}
		for _, tick := range data {
			if tick.Kind == QuoteTick {
				last[tick.Series] = tick.Quote
			}
		}
		var want ot.Price
		for _, f := range result.fills {
			gain, fee := (last[f.SeriesID].Bid.Price+last[f.SeriesID].Ask.Price)/2-f.Price, s.Fee
			if f.Cause == Crossed {
				fee = s.TakeFee
			}
			want += ot.Price(f.Size) * (f.Side.Rank(gain)*100 - fee)
		}
		assert.Equal(t, want, result.Profit, "%+v", s)
		assert.GreaterOrEqual(t, result.Drawdown, max(0, -result.Profit))
		for _, p := range result.Positions {
			want -= p.Profit
		}
		assert.Zero(t, want, "the positions' profits add up")
	}
}

func TestEveryCaseMeetsTheSameFlowAndTheSharesHold(t *testing.T) {
	s := plain()
	s.Flow, s.Directed, s.Rivals = Whole/4, Whole/2, 2
	data := synthetic(1)
	orders := len(slices.DeleteFunc(slices.Clone(data), func(t Tick) bool { return t.Kind != OrderTick }))
	remote, _ := play(t, s, data, Case{"price-time", Remote})
	directed, _ := play(t, s, data, Case{"amex", Directed})
	assert.Equal(t, []ot.Size{ot.Size(remote.Orders), remote.Offered}, []ot.Size{ot.Size(directed.Orders), directed.Offered})
	assert.InDelta(t, 0.25, float64(remote.Orders)/float64(orders), 0.03)

	s.Customers, s.CustomerSize = Whole, 100_000
	behindCustomers, _ := play(t, s, data, Case{"amex", Directed})
	assert.Less(t, behindCustomers.Contracts(Flow), directed.Contracts(Flow)/10, "only a stale quote is ahead of them")
}

func TestOneSeriesLessLeavesTheOthersLuckAlone(t *testing.T) {
	s := plain()
	s.Flow, s.Customers, s.Rivals, s.Threshold, s.Race = Whole/2, Whole/2, 2, 100, 10*time.Millisecond
	data := synthetic(1)
	all, _ := play(t, s, data, Case{Allocation: "pro-rata"})
	data = slices.DeleteFunc(data, func(t Tick) bool { return t.Series == 1 })
	rest, _ := play(t, s, data, Case{Allocation: "pro-rata"})
	require.NotEmpty(t, rest.fills)
	assert.Equal(t, slices.DeleteFunc(all.fills, func(f Fill) bool { return f.SeriesID == 1 }), rest.fills)
}

func TestNoQuotingTimeIsOwedBeforeASeriesFirstQuoteOfTheDay(t *testing.T) {
	result, _ := play(t, plain(), trades("01 09:30:00 0 0 2.00 2.20", "02 11:00:00 stock 26 26", "02 12:00:00 0 0 2.00 2.20"), Case{})
	assert.Equal(t, "99.50%", result.Quoting.Share.String(), "all but 5 ms of each day's one second")
}

func TestTheDiceAreAPCG(t *testing.T) {
	d, pcg := dice{key: 7}, rand.NewPCG(7, 9)
	assert.Equal(t, luck{pcg.Uint64(), pcg.Uint64(), pcg.Uint64()}, d.roll(9))
}
