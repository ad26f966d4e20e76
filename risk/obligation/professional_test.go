package obligation_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/curbmatch/curb/match"
	"github.com/curbmatch/curb/match/tape"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
	"github.com/curbmatch/curb/risk/obligation"
)

// countOrders plays a tape, from 3 January 2011, in a class with nine series: S1 to S9.
// Firms are numbered as they appear.
func countOrders(t *testing.T, c obligation.OrderCountConfig, text string) *obligation.OrderCounter {
	t.Helper()
	listing := "class XYZ\n"
	for i := 1; i <= 9; i++ {
		listing += fmt.Sprintf("series S%d XYZ131221C0002%d000\n", i, i)
	}
	steps, err := tape.Parse(strings.NewReader(listing + "open XYZ\n" + text))
	require.NoError(t, err)
	engine, err := match.New(match.Config{})
	require.NoError(t, err)
	counter, err := obligation.NewOrderCounter(c)
	require.NoError(t, err)
	for _, step := range steps {
		require.NoError(t, counter.Follow(step.Command, engine.Apply(nil, step.Command)))
	}
	return counter
}

func placed(n int, firm string) string {
	return strings.Repeat(fmt.Sprintf("order x%s S1 buy 1@1.00 ioc customer by=%s\n", firm, firm), n)
}

func nextDay(date string) string { return "close\nday " + date + "\nopen XYZ\n" }

func TestWhatCountsAsAnOrder(t *testing.T) {
	const eight = "+1:S1 +1:S2 +1:S3 +1:S4 +1:S5 +1:S6 +1:S7 +1:S8"
	const nine = "complex k buy 1@1.00 " + eight + " +1:S9 customer\n"
	for name, c := range map[string]struct {
		tape string
		want int
	}{
		"an order, and not its cancel": {"order a S1 buy 5@1.00 customer\ncancel a", 1},
		"a Professional's too":         {"order a S1 buy 5@1.00 professional", 1},
		"each replace":                 {"order a S1 buy 5@1.00 customer\nreplace a 4@1.00\nreplace a 9@1.05", 3},
		"not a refused one":            {"order a S1 buy 5@1.00 customer\nreplace a 5@1.01\norder b S1 buy 0@1.00 customer", 1},
		"not a broker-dealer's":        {"order a S1 buy 5@1.00 customer\norder b S1 sell 5@1.00\norder c S1 sell 1@2.00 market-maker", 1},
		"not a refresh or an election": {"order a S1 buy 9@1.00 customer display=2\norder s S1 buy 1@1.00 stop=1.00 customer\norder b S1 sell 3@1.00", 2},
		"eight legs once":              {"complex k buy 1@1.00 " + eight + " customer", 1},
		"nine legs nine times":         {nine, 9},
		"and their replace likewise":   {nine + "replace k 2@1.00", 18},
		"but not a new use of its id":  {nine + "cancel k\norder k S1 buy 5@1.00 customer", 10},
	} {
		rows := countOrders(t, obligation.OrderCountConfig{}, c.tape).Report().Rows
		require.Equal(t, []obligation.OrderCountRow{{Year: 2011, Month: time.January, Account: 1, Orders: c.want, Days: 1}}, rows, name)
	}
}

func TestAProfessionalAveragedMoreThan390InAMonthOfTheLastQuarter(t *testing.T) {
	counter := countOrders(t, obligation.OrderCountConfig{},
		placed(780, "A")+placed(700, "B")+nextDay("2011-01-04")+placed(81, "B")+nextDay("2011-02-01")+placed(1, "B"))
	require.Equal(t, `Orders against 390 a day
month    account  orders  days  allowed  result
2011-01  1        780     2     780      ok
2011-01  2        781     2     780      PROFESSIONAL
2011-02  2        1       1     390      ok
`, counter.Report().String())
	for date, want := range map[string]bool{"2011-03-31": false, "2011-04-01": true, "2011-06-30": true, "2011-07-01": false, "2012-04-02": false} {
		require.Equal(t, want, counter.Professional(2, ot.MustParseDate(date)), date)
		require.False(t, counter.Professional(1, ot.MustParseDate(date)), date)
	}
}

func TestTheOrderCountsSettings(t *testing.T) {
	counter := countOrders(t, obligation.OrderCountConfig{
		OrdersPerDay: 2, CountLegsFrom: 2, Quarters: 2, Account: func(p msg.Party) obligation.AccountID { return obligation.AccountID(p.Tag) },
	}, placed(9, "A")+nextDay("2011-12-30")+
		"complex k buy 1@1.00 +1:S1 +1:S2 customer tag=7 by=A\norder a S1 buy 1@1.00 customer tag=7 by=B\norder b S1 buy 1@1.00 customer tag=8 by=B\n"+
		nextDay("2012-01-03"))
	require.Equal(t, []obligation.OrderCountRow{
		{Year: 2011, Month: time.December, Account: 7, Orders: 3, Days: 1, Over: true},
		{Year: 2011, Month: time.December, Account: 8, Orders: 1, Days: 1},
	}, counter.Report().Rows, "January 2011 is forgotten")
	require.True(t, counter.Professional(7, ot.MustParseDate("2012-01-03")))

	_, err := obligation.NewOrderCounter(obligation.OrderCountConfig{CountLegsFrom: -1})
	require.ErrorContains(t, err, "CountLegsFrom -1")
}

func TestAnOrderCounterRefusesAGapAndCountsNothingBeforeADay(t *testing.T) {
	var counter obligation.OrderCounter
	accepted := []msg.Event{{Kind: msg.Accepted, Seq: 1, Party: msg.Party{Firm: 1, Order: 1, Capacity: ot.Customer}}}
	require.NoError(t, counter.Follow(msg.Command{}, accepted))
	require.ErrorContains(t, counter.Follow(msg.Command{}, accepted), "event number 1: want 2")
	require.Empty(t, counter.Report().Rows)
}
