package report

import (
	"strings"
	"testing"
	"time"

	"github.com/shopspring/decimal"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/curbmatch/curb/examples/backtest/internal/feed"
	"github.com/curbmatch/curb/examples/backtest/internal/sim"
	ot "github.com/curbmatch/curb/ordertypes"
)

func TestMoneyIsRoundedToTheCentOnlyInPrint(t *testing.T) {
	for amount, want := range map[string]string{
		"0": "0.00", "-0.004": "0.00", "-0.5": "-0.50", "999.995": "1,000.00", "-1234567.8": "-1,234,567.80",
	} {
		assert.Equal(t, want, money(decimal.RequireFromString(amount)))
	}
	assert.Equal(t, "1.055", exact(decimal.RequireFromString("1.0550")))
}

func session(date ot.Date, from, to time.Duration) feed.Day {
	return feed.Day{Date: date, Open: feed.At(date, from), Close: feed.At(date, to)}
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
		Data:    &feed.Data{Sources: []string{markup}, Notes: []string{markup}, Days: []feed.Day{day}},
		Results: []sim.Result{{Samples: []sim.Sample{{Time: day.Open}, {Time: day.Close}}}},
	}
	var page strings.Builder
	require.NoError(t, r.WriteHTML(&page))
	assert.NotContains(t, page.String(), "<script")
	assert.Equal(t, 2, strings.Count(page.String(), "&lt;/p&gt;&lt;script&gt;"))
}
