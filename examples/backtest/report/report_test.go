package report

import (
	"io"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/curbmatch/curb/examples/backtest/feed"
	"github.com/curbmatch/curb/examples/backtest/pricing"
	"github.com/curbmatch/curb/match/backtest"
	ot "github.com/curbmatch/curb/ordertypes"
)

func TestMoneyIsRoundedToTheCentOnlyInPrint(t *testing.T) {
	for amount, want := range map[string]string{
		"0": "0.00", "-0.004": "0.00", "-0.5": "-0.50", "999.995": "1,000.00", "-1234567.8": "-1,234,567.80",
	} {
		assert.Equal(t, want, money(ot.MustParsePrice(amount)))
	}
}

func session(date ot.Date, from, to time.Duration) backtest.Day {
	return backtest.Day{Date: date, Open: backtest.At(date, from), Close: backtest.At(date, to)}
}

var june1 = ot.MustParseDate("2016-06-01")

func TestAxesHaveRoundMarksAndNoNights(t *testing.T) {
	assert.Equal(t, []mark{{75, "−500", false}, {50, "0", true}, {25, "500", false}, {0, "1,000", false}},
		valueAxis{-1000, 1000}.marks()[1:])
	assert.Equal(t, "−1.5M", short(-1_500_000))
	day := session(june1, 9*time.Hour, 17*time.Hour)
	assert.Equal(t, mark{At: 12.5, Label: "10:00"}, timeAxis{day}.marks()[0])
	assert.Equal(t, []mark{{At: 0, Label: "Jun 1"}, {At: 80, Label: "Jun 6"}},
		timeAxis{day, session(june1+5, 9*time.Hour, 11*time.Hour)}.marks())
}

func TestMarkupInANameStaysText(t *testing.T) {
	const markup = `</p><script>alert("x")</script>`
	day := session(june1, 9*time.Hour, 17*time.Hour)
	r := Report{
		Data: feed.Summary{Sources: []string{markup}, Notes: []string{markup}, Days: []backtest.Day{day}},
		Runs: []Run{{Result: backtest.Result{Samples: []backtest.Sample{{Time: day.Open}, {Time: day.Close}}}}},
	}
	var page strings.Builder
	require.NoError(t, r.WriteHTML(&page))
	assert.NotContains(t, page.String(), "<script")
	assert.Equal(t, 2, strings.Count(page.String(), "&lt;/p&gt;&lt;script&gt;"))
}

func TestAReportWithNoRunsIsRefused(t *testing.T) {
	var r Report
	for _, write := range []func(io.Writer) error{r.WriteHTML, r.WriteText, r.WriteSummary, r.WriteEquity, r.WritePositions} {
		var out strings.Builder
		assert.ErrorIs(t, write(&out), errNoRuns)
		assert.Empty(t, out.String())
	}
}

func TestGreeksAreInDollarsAndIncludeTheHedge(t *testing.T) {
	// At the money with a year left and 20% volatility: d1 = 0.1, N(d1) = 0.53983, n(d1) = 0.39695.
	call := ot.Series{Expiry: june1 + 365, Strike: 100 * ot.Dollar, Right: ot.Call}
	assert.Equal(t, Exposure{Delta: 3983, Gamma: 1985, Vega: 397, Theta: -11, Unpriced: 1},
		ExposureOf(pricing.Model{}, backtest.At(june1, 16*time.Hour), []backtest.Position{
			{Series: call, Held: 10, Multiplier: 100, Mark: ot.MustParsePrice("7.9656"), StockPrice: 100 * ot.Dollar},
			{Held: -500, Multiplier: 1, StockPrice: 100 * ot.Dollar},
			{Series: call, Held: 1, Multiplier: 100},
		}))
}
