package risk_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/risk"
)

const (
	abc, other ot.FirmID = 1, 2
	second               = ot.Time(time.Second)
)

var (
	global        ot.Symbol
	spy, ibm, xyz = ot.MustParseSymbol("SPY"), ot.MustParseSymbol("IBM"), ot.MustParseSymbol("XYZ")
)

// tradesUntilStopped trades at one instant until the threshold is reached.
func tradesUntilStopped(l risk.Limiter, now ot.Time, firm ot.FirmID, underlying ot.Symbol) int {
	n := 1
	for n < 1000 && !l.Count(hit(now, firm, underlying)) {
		n++
	}
	return n
}

func counterAt(t *testing.T, config risk.Config, threshold int) *risk.Counter {
	t.Helper()
	c := risk.NewCounter(config)
	require.NoError(t, c.SetThreshold(abc, global, threshold))
	return c
}

func TestTheDefaultThresholdIs50(t *testing.T) {
	for _, c := range []*risk.Counter{risk.NewCounter(risk.Config{}), {}} {
		assert.Equal(t, 50, c.Threshold(abc, xyz))
		assert.Equal(t, 50, tradesUntilStopped(c, 1, abc, xyz))
	}
}

func TestThresholdsRangeFrom5To100(t *testing.T) {
	c := counterAt(t, risk.Config{}, 5)
	require.NoError(t, c.SetThreshold(abc, global, 100))
	for _, n := range []int{math.MinInt, -50, 0, 4, 101, math.MaxInt} {
		err := c.SetThreshold(abc, global, n)
		assert.ErrorIs(t, err, risk.ErrThreshold)
		assert.ErrorContains(t, err, "from 5 to 100")
		assert.Equal(t, 100, c.Threshold(abc, xyz))
	}
}

// The notice's firm ABC, and then ABC with a global threshold that is not the default.
func TestAnUnderlyingsThresholdWinsOverTheGlobalOne(t *testing.T) {
	for _, n := range []int{50, 20} {
		c := risk.NewCounter(risk.Config{})
		require.NoError(t, c.SetThreshold(abc, spy, 100))
		require.NoError(t, c.SetThreshold(abc, global, n))
		require.NoError(t, c.SetThreshold(abc, ibm, 10))
		for underlying, want := range map[ot.Symbol]int{spy: 100, ibm: 10, xyz: n} {
			assert.Equal(t, want, c.Threshold(abc, underlying))
			assert.Equal(t, want, tradesUntilStopped(c, 0, abc, underlying))
			assert.Equal(t, 50, tradesUntilStopped(c, 0, other, underlying))
		}
	}
}

// The notice's 100 ten-lots, or 100 marketable quotes, within one second.
func TestOfAHundredTradesTheFifthReachesAThresholdOf5(t *testing.T) {
	c := counterAt(t, risk.Config{}, 5)
	for i := range ot.Time(100) {
		assert.Equal(t, i+1 >= 5, c.Count(hit(i*second/100, abc, xyz)), "trade %d", i+1)
	}
}

func TestAChangeAppliesFromTheNextTrade(t *testing.T) {
	c := risk.NewCounter(risk.Config{})
	for range 7 {
		require.False(t, c.Count(hit(0, abc, xyz)))
	}
	require.NoError(t, c.SetThreshold(abc, global, 5))
	assert.Equal(t, 7, c.Trades(0, abc, xyz))
	assert.True(t, c.Count(hit(0, abc, xyz)))
	require.NoError(t, c.SetThreshold(abc, xyz, 11))
	assert.Equal(t, 3, tradesUntilStopped(c, 0, abc, xyz))
}

func TestClearTouchesOneCountAndNoThreshold(t *testing.T) {
	c := counterAt(t, risk.Config{}, 5)
	c.Count(hit(0, abc, xyz))
	c.Count(hit(0, abc, ibm))
	c.Count(hit(0, other, xyz))
	c.Clear(abc, xyz)
	c.Clear(abc, spy)
	assert.Equal(t, []int{0, 1, 1, 0}, []int{
		c.Trades(0, abc, xyz), c.Trades(0, abc, ibm), c.Trades(0, other, xyz), c.Trades(0, abc, spy),
	})
	assert.Equal(t, 5, tradesUntilStopped(c, 0, abc, xyz))
}

func TestTheTimerIsNotStartedByATrade(t *testing.T) {
	for _, tick := range []ot.Time{0, 1, -1, second / 4, -7 * second / 4, ot.MaxTime, math.MinInt64 + 1, math.MaxInt64 - second} {
		c := risk.NewCounter(risk.Config{Phase: time.Duration(tick)})
		c.Count(hit(tick-1, abc, xyz))
		assert.Equal(t, 0, c.Trades(tick, abc, xyz), "a nanosecond later, at tick %d", tick)
		assert.Equal(t, 1, c.Trades(tick-1, abc, xyz), "asking changes nothing")
		c.Count(hit(tick, abc, xyz))
		assert.Equal(t, 1, c.Trades(tick+second-1, abc, xyz), "just before the tick after %d", tick)
		assert.Equal(t, 0, c.Trades(tick+second, abc, xyz), "at the tick after %d", tick)
	}
}

func TestAClockThatStepsBackLosesNoTrade(t *testing.T) {
	c := risk.NewCounter(risk.Config{})
	for _, now := range []ot.Time{5 * second, 4 * second, 5*second + 1} {
		c.Count(hit(now, abc, xyz))
	}
	assert.Equal(t, 3, c.Trades(5*second+1, abc, xyz))
}

// With n = 5 this is the notice's four trades late in one period and five in the next.
func TestTheBoundOf2nMinus1IsReachedAtEveryThresholdAndAnyPhase(t *testing.T) {
	for n := 5; n <= 100; n++ {
		for _, phase := range []time.Duration{0, 1, 317 * time.Millisecond, time.Second - 1} {
			c, tick := counterAt(t, risk.Config{Phase: phase}, n), (9 * second).Add(phase)
			for range n - 1 {
				require.False(t, c.Count(hit(tick-1, abc, xyz)))
			}
			require.Equal(t, 2*n-1, n-1+tradesUntilStopped(c, tick, abc, xyz))
		}
	}
}

// busiest returns the most trades in any period of elapsed time, both ends included.
func busiest(trades []ot.Time, period ot.Time) (most int) {
	first := 0
	for last, at := range trades {
		for at-trades[first] > period {
			first++
		}
		most = max(most, last-first+1)
	}
	return most
}

// On a coarse clock, every possible history over three periods is tried.
func TestNoHistoryExceeds2nMinus1(t *testing.T) {
	const period = 3
	for n := 1; n <= 3; n++ {
		for phase := range time.Duration(period) {
			config, most := risk.Config{Period: period, Phase: phase, DefaultThreshold: n}, 0
			var extend func(c *risk.Counter, trades []ot.Time, from ot.Time)
			extend = func(c *risk.Counter, trades []ot.Time, from ot.Time) {
				for now := from; now < 3*period; now++ {
					next, longer := risk.NewCounter(config), slices.Concat(trades, []ot.Time{now})
					require.NoError(t, next.UnmarshalBinary(marshal(t, c)))
					most = max(most, busiest(longer, period))
					require.LessOrEqual(t, most, 2*n-1, "n=%d phase=%d: %v", n, phase, longer)
					if next.Count(hit(now, abc, xyz)) {
						require.GreaterOrEqual(t, busiest(longer, period), n, "stopped too soon: %v", longer)
					} else {
						extend(next, longer, now)
					}
				}
			}
			extend(risk.NewCounter(config), nil, 0)
			assert.Equal(t, 2*n-1, most, "n=%d phase=%d", n, phase)
		}
	}
}

func TestAMakerIsStoppedAfterNTo2nMinus1TradesInAnElapsedSecond(t *testing.T) {
	random, aboveN := rand.New(rand.NewPCG(928, 0)), 0
	for range 2000 {
		n, phase := 5+random.IntN(96), time.Duration(random.Uint64())
		c := counterAt(t, risk.Config{Phase: phase}, n)
		now, pace := ot.Time(random.Int64N(1<<60)), 1+random.Int64N(int64(2*second)/int64(n))
		trades := []ot.Time{now}
		for !c.Count(hit(now, abc, xyz)) {
			now += ot.Time(random.Int64N(pace))
			trades = append(trades, now)
		}
		most := busiest(trades, second)
		require.True(t, n <= most && most <= 2*n-1, "n=%d phase=%v: %d trades", n, phase, most)
		if most > n {
			aboveN++
		}
	}
	assert.Greater(t, aboveN, 200, "too few runs straddled a tick")
}

func TestSettingsAreNamedAndNonsenseIsReportedAndMended(t *testing.T) {
	for _, tc := range []struct {
		config      risk.Config
		name, fault string
	}{
		{risk.Config{}, "amex", ""},
		{risk.Config{Period: time.Second, Phase: time.Hour, DefaultThreshold: 50}, "amex", ""},
		{risk.Config{Phase: -time.Millisecond}, "amex(period=1s,phase=999ms,default=50,min=5,max=100)", ""},
		{risk.Config{Period: time.Minute}, "amex(period=1m0s,phase=0s,default=50,min=5,max=100)", ""},
		{risk.Config{DefaultThreshold: 3}, "amex(period=1s,phase=0s,default=3,min=3,max=100)", ""},
		{risk.Config{DefaultThreshold: 200}, "amex(period=1s,phase=0s,default=200,min=5,max=200)", ""},
		{risk.Config{MinThreshold: 150}, "amex(period=1s,phase=0s,default=150,min=150,max=150)", ""},
		{risk.Config{MaxThreshold: 2}, "amex(period=1s,phase=0s,default=2,min=2,max=2)", ""},
		{risk.Config{Period: -1}, "amex", "Period"},
		{risk.Config{MinThreshold: -1}, "amex", "MinThreshold"},
		{risk.Config{MaxThreshold: -1}, "amex", "MaxThreshold"},
		{risk.Config{DefaultThreshold: -1}, "amex", "DefaultThreshold"},
		{risk.Config{MinThreshold: 9, MaxThreshold: 8}, "amex(period=1s,phase=0s,default=9,min=9,max=9)", "MaxThreshold"},
		{risk.Config{DefaultThreshold: 9, MaxThreshold: 8}, "amex(period=1s,phase=0s,default=8,min=5,max=8)", "DefaultThreshold"},
	} {
		c := risk.NewCounter(tc.config)
		assert.Equal(t, tc.name, c.Name())
		assert.Equal(t, c.Threshold(abc, xyz), tradesUntilStopped(c, 1, abc, xyz), tc.name)
		if tc.fault == "" {
			assert.NoError(t, c.Validate(), tc.name)
		} else {
			assert.ErrorContains(t, c.Validate(), tc.fault)
		}
	}
}

func TestOffStopsNobody(t *testing.T) {
	var off risk.Limiter = risk.Off{}
	assert.Equal(t, "off", off.Name())
	assert.ErrorIs(t, off.SetThreshold(abc, global, 0), risk.ErrThreshold)
	assert.NoError(t, off.SetThreshold(abc, global, math.MaxInt))
	assert.NoError(t, off.SetThreshold(abc, global, 1))
	assert.False(t, off.Count(hit(0, abc, xyz)))
	assert.Zero(t, off.Trades(0, abc, xyz))
}

func TestCountingAllocatesNothingOnceWarm(t *testing.T) {
	c, now := risk.NewCounter(risk.Config{}), ot.Time(0)
	assert.Zero(t, testing.AllocsPerRun(100, func() {
		now += second / 10
		c.Count(hit(now, abc, xyz))
		c.Count(hit(now, abc, ibm))
		c.Clear(abc, ibm)
	}))
}

func BenchmarkCount(b *testing.B) {
	var limiter risk.Limiter = risk.NewCounter(risk.Config{})
	underlyings := []ot.Symbol{spy, ibm, xyz}
	b.ReportAllocs()
	for i := 0; b.Loop(); i++ {
		limiter.Count(hit(ot.Time(i)*1000, ot.FirmID(1+i%64), underlyings[i%3]))
	}
}

func hit(now ot.Time, firm ot.FirmID, underlying ot.Symbol) risk.Hit {
	return risk.Hit{Time: now, Firm: firm, Underlying: underlying}
}
