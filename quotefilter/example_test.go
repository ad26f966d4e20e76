package quotefilter_test

import (
	"fmt"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/quotefilter"
)

func ExampleAmex() {
	facts := quotefilter.Facts{
		Today:       ot.MustParseDate("2011-01-18"),
		LastTrade:   ot.MustParseDate("2011-01-04"),
		TradingDays: 40,
	}
	fmt.Println(quotefilter.Amex{}.Active(facts))
	fmt.Println(quotefilter.Amex{TradedWithinDays: 7}.Active(facts))
	// Output:
	// traded
	// inactive
}

// A Customer's request wakes a quiet series for the rest of the day.
func ExampleTracker() {
	filter, today := quotefilter.Amex{}, ot.MustParseDate("2011-01-18")
	series := quotefilter.Tracker{TradingDays: 40}
	series.Review(filter, today, false)
	fmt.Println(series.Ground)

	if series.Requested() {
		fmt.Println(series.Ground)
	}
	if series.StartDay(filter, today+1, false) {
		fmt.Println(series.Ground)
	}
	// Output:
	// inactive
	// request-for-quote
	// inactive
}
