package sim

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/shopspring/decimal"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/curbmatch/curb/examples/backtest/internal/feed"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// A joiner copies the market, and writes down all that it hears.
type joiner struct {
	Desk
	heard []news
}

type news struct {
	at   ot.Time
	text string
}

func (j *joiner) hear(what ...any) { j.heard = append(j.heard, news{j.Now(), fmt.Sprintln(what...)}) }

func (j *joiner) Market(s ot.Series, q ot.BBO) {
	j.hear("market", s, q, j.Class(s))
	q.Bid.Size, q.Ask.Size = min(q.Bid.Size, 10), min(q.Ask.Size, 10)
	j.Quote(s, q)
}

func (j *joiner) Filled(s ot.Series, side ot.Side, l ot.Level) { j.hear("filled", s, side, l) }

func (j *joiner) Pulled(u ot.Symbol) {
	j.hear("pulled", u)
	j.After(10*time.Second, func() { j.Enable(u) })
}

func plain() Settings {
	return Settings{Flow: Whole, Threshold: 5, Multiplier: 100, CustomerSize: 1, Sudden: time.Minute, DataDelay: 2 * time.Millisecond, QuoteDelay: 3 * time.Millisecond}
}

func play(t *testing.T, s Settings, data *feed.Data, c Case) (Result, []news) {
	t.Helper()
	var j joiner
	b := Backtest{Settings: s, Data: data, Strategy: func(d Desk) Strategy { j.Desk = d; return &j }}
	results, err := b.Compare([]Case{c})
	require.NoError(t, err)
	return results[0], j.heard
}

func synthetic(t *testing.T, seed uint64) *feed.Data {
	t.Helper()
	data, err := feed.Synthetic(seed)
	require.NoError(t, err)
	return data
}

// trades reads DataShop rows in one call, each "day time size price bid ask". A
// size of 0 gives only the quote.
func trades(t *testing.T, rows ...string) *feed.Data {
	t.Helper()
	text := "underlying_symbol,expiration,strike,option_type,quote_datetime,trade_size,trade_price,best_bid,best_ask\n"
	for _, row := range rows {
		f := strings.Fields(row)
		text += fmt.Sprintf("XYZ,2016-06-17,25,C,2016-06-%s %s,%s\n", f[0], f[1], strings.Join(f[2:], ","))
	}
	var r feed.Reader
	require.NoError(t, r.Read("trades.csv", strings.NewReader(text)))
	data, err := r.Data()
	require.NoError(t, err)
	return data
}

func TestTheStrategyNeverSeesTheFuture(t *testing.T) {
	s := plain()
	s.Rivals, s.Flow, s.Directed, s.Customers, s.Race = 3, Whole/2, Whole/2, Whole/5, 20*time.Millisecond
	c := Case{Role: Specialist}
	day, other := synthetic(t, 1), synthetic(t, 2)
	_, heard := play(t, s, day, c)
	ticks := day.Days[0].Ticks

	// Whatever follows a cut, all that it hears until one delay later is the same.
	for _, cut := range []int{100, len(ticks) / 3, len(ticks) / 2} {
		at := ticks[cut].Time
		spliced := *day
		spliced.Days = slices.Clone(other.Days)
		spliced.Days[0].Ticks = slices.Concat(
			slices.DeleteFunc(slices.Clone(ticks), func(t feed.Tick) bool { return t.Time >= at }),
			slices.DeleteFunc(slices.Clone(other.Days[0].Ticks), func(t feed.Tick) bool { return t.Time < at }))
		_, heardInstead := play(t, s, &spliced, c)
		until := func(all []news) []news {
			return all[:slices.IndexFunc(all, func(n news) bool { return n.at >= at.Add(s.DataDelay) })]
		}
		require.NotEmpty(t, until(heard))
		assert.True(t, slices.Equal(until(heard), until(heardInstead)), "cut at tick %d", cut)
		assert.False(t, slices.Equal(heard, heardInstead))
	}

	// And each quote comes exactly one delay late.
	heard = slices.DeleteFunc(heard, func(n news) bool { return !strings.HasPrefix(n.text, "market") })
	quotes := slices.DeleteFunc(slices.Clone(ticks), func(t feed.Tick) bool { return t.Side != 0 })
	require.Len(t, heard, len(quotes))
	for i, q := range quotes {
		want := fmt.Sprintln("market", day.Listing(q.Series).Series, q.Quote, day.Classes[0])
		require.Equal(t, news{q.Time.Add(s.DataDelay), want}, heard[i])
	}
}

func TestASeriesCannotBeAskedAboutBeforeItAppears(t *testing.T) {
	data := trades(t, "01 09:30:00 0 0 2.00 2.20")
	b := Backtest{Settings: plain(), Data: data, Strategy: func(d Desk) Strategy {
		assert.Zero(t, d.Class(data.Listing(1).Series))
		return &joiner{Desk: d}
	}}
	_, err := b.Compare([]Case{{}})
	require.NoError(t, err)
}

func TestAQuoteStandsOnlyAfterBothDelays(t *testing.T) {
	data := trades(t, "01 09:30:00.000 1 2.20 2.00 2.20", "01 09:30:00.004 2 2.20 2.00 2.20", "01 09:30:00.005 4 2.20 2.00 2.20")
	result, heard := play(t, plain(), data, Case{})
	assert.EqualValues(t, 4, result.Contracts(Flow))
	assert.Equal(t, news{result.Fills[0].Time.Add(2 * time.Millisecond), "filled XYZ160617C00025000 sell 4@2.20\n"}, heard[len(heard)-1])
}

func TestASlowerMakerIsPickedOffMore(t *testing.T) {
	var lost []ot.Size
	for _, delay := range []time.Duration{0, 2 * time.Millisecond, 10 * time.Millisecond} {
		s := plain()
		s.Rivals, s.Threshold, s.Race, s.DataDelay, s.QuoteDelay = 2, 100, 20*time.Millisecond, delay, delay
		result, _ := play(t, s, synthetic(t, 1), Case{})
		lost = append(lost, result.Contracts(PickedOff))
	}
	assert.Zero(t, lost[0])
	assert.InDelta(t, 4.0/20, float64(lost[1])/float64(lost[2]), 0.08, "4 ms loses a fifth of the races, and 20 ms all")
}

func TestOnlyASuddenMovePicksAQuoteOff(t *testing.T) {
	sudden, _ := play(t, plain(), trades(t, "01 09:30:00 0 0 2.00 2.20", "01 09:31:00 0 0 2.30 2.50"), Case{})
	assert.Equal(t, "-200", sudden.Stale.String())
	slow, _ := play(t, plain(), trades(t, "01 09:30:00 0 0 2.00 2.20", "01 09:31:01 0 0 2.30 2.50"), Case{})
	assert.Empty(t, slow.Fills)
	assert.Equal(t, []int{0, 1}, []int{sudden.Excused, slow.Excused})
}

func TestALateQuoteCrossesTheMarketAndPaysTheTakeFee(t *testing.T) {
	s := plain()
	s.Rivals, s.Fee, s.TakeFee = 1, 20*ot.Cent, 45*ot.Cent
	// Our offer of 2.20 lands on a bid of 2.30, against a midpoint of 2.40.
	result, _ := play(t, s, trades(t, "01 09:30:00.000 0 0 2.00 2.20", "01 09:30:00.001 0 0 2.30 2.50"), Case{})
	assert.EqualValues(t, 10, result.Contracts(Crossed))
	assert.Equal(t, "-104.5", result.Profit.String())
}

func TestTheFifthTradeInASecondPullsOurQuotesUntilWeEnable(t *testing.T) {
	rows := []string{"01 09:30:00 0 0 2.00 2.20"}
	for i := range 7 {
		rows = append(rows, fmt.Sprintf("01 09:30:09.%d 1 2.20 2.00 2.20", i))
	}
	// Enabled ten seconds later, the joiner is back with the next quote that it hears.
	rows = append(rows, "01 09:30:29.4 0 0 2.00 2.20", "01 09:31:39 1 2.20 2.00 2.20")
	result, _ := play(t, plain(), trades(t, rows...), Case{Role: Specialist})
	assert.Len(t, result.Fills, 6)
	assert.Equal(t, []ot.Time{result.Fills[4].Time}, result.Pulls)
	assert.Equal(t, map[msg.Reason]int{msg.ReasonBlocked: 3}, result.Refused)
	// Of 100 seconds: 5 ms at the start, and from 09.400 to 29.405.
	assert.Equal(t, "79.99% 90.00% false", fmt.Sprint(result.Quoting.Share, " ", result.Quoting.Required, " ", result.Quoting.Met))
}

func TestPositionsCarryOvernightAndQuotesDoNot(t *testing.T) {
	result, _ := play(t, plain(), trades(t,
		"01 15:59:00 0 0 2.00 2.20", "01 15:59:30 3 2.00 2.00 2.20",
		"02 09:30:00 5 1.50 1.50 1.70", "02 09:30:10 1 1.80 1.60 1.80", "02 09:30:20 1 1.80 1.60 1.80"), Case{})
	// Bought 3 at 2.00; sold 1 at 1.70, as a buyer met our stale offer, and 1 at 1.80; 1 is left at 1.70.
	assert.Equal(t, "-80", result.Profit.String())
	assert.Equal(t, "150", result.Drawdown.String(), "3 × (2.10 - 1.60)")
	assert.Equal(t, "10", result.ExitCost.String())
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
			Threshold: 5, Multiplier: 1 + dice.IntN(150), Fee: -125, TakeFee: 45 * ot.Cent,
		}
		data := synthetic(t, seed)
		result, _ := play(t, s, data, Case{[]string{"amex", "amex-greater-of", "pro-rata", "price-time"}[seed%4], Role(dice.IntN(4))})
		require.NotEmpty(t, result.Fills)

		last := map[ot.Series]ot.BBO{}
		for _, tick := range data.Days[0].Ticks {
			if tick.Side == 0 {
				last[data.Listing(tick.Series).Series] = tick.Quote
			}
		}
		var want ot.Price
		for _, f := range result.Fills {
			gain, fee := (last[f.Series].Bid.Price+last[f.Series].Ask.Price)/2-f.Price, s.Fee
			if f.Cause == Crossed {
				fee = s.TakeFee
			}
			want += ot.Price(f.Size) * (f.Side.Rank(gain)*ot.Price(s.Multiplier) - fee)
		}
		assert.Equal(t, want.Decimal().String(), result.Profit.String(), "%+v", s)
		assert.False(t, result.Drawdown.LessThan(decimal.Max(decimal.Zero, result.Profit.Neg())))
	}
}

func TestEveryCaseMeetsTheSameFlowAndTheSharesHold(t *testing.T) {
	s := plain()
	s.Flow, s.Directed, s.Rivals = Whole/4, Whole/2, 2
	data := synthetic(t, 1)
	_, orders, _ := data.Count()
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
	data := synthetic(t, 1)
	all, _ := play(t, s, data, Case{Allocation: "pro-rata"})
	data.Days[0].Ticks = slices.DeleteFunc(data.Days[0].Ticks, func(t feed.Tick) bool { return t.Series == 1 })
	rest, _ := play(t, s, data, Case{Allocation: "pro-rata"})
	require.NotEmpty(t, rest.Fills)
	assert.Equal(t, slices.DeleteFunc(all.Fills, func(f Fill) bool { return f.Series == data.Listing(1).Series }), rest.Fills)
}

func TestNoQuotingTimeIsOwedBeforeASeriesFirstQuoteOfTheDay(t *testing.T) {
	data := trades(t, "01 09:30:00 0 0 2.00 2.20", "02 12:00:00 0 0 2.00 2.20")
	data.Days[1].Open -= ot.Time(time.Hour)
	result, _ := play(t, plain(), data, Case{})
	assert.Equal(t, "99.50%", result.Quoting.Share.String(), "all but 5 ms of each day's one second")
}
