// Package feed turns vendors' files, or a seed, into one stream of quotes and
// orders in time order.
package feed

import (
	"time"

	ot "github.com/curbmatch/curb/ordertypes"
)

// Data is a market's history. Runs share it, and none changes it.
type Data struct {
	// Sources names the inputs, and Notes tells what was settled in reading them.
	Sources, Notes []string
	// Caveats says what this kind of data cannot show.
	Caveats []string
	Classes []ot.Class
	// Listings has series 1 first. Series are numbered as they first appear.
	Listings []ot.Listing
	Days     []Day
	Rows     int
	Skipped  []Skip
}

// A Day is one session: from its first tick to a second after its last.
type Day struct {
	Date        ot.Date
	Open, Close ot.Time
	Ticks       []Tick
}

// A Tick is the national quote of a series or, if it has a Side, an order.
type Tick struct {
	Time  ot.Time
	Quote ot.BBO
	// Span is how long the market may have taken to reach Quote: the data does
	// not say what happened in that time.
	Span   time.Duration
	Order  ot.Level
	Series ot.SeriesID
	Side   ot.Side
}

// A Skip counts the rows that were left out for one reason. If such a row has a
// sound quote beside its trade, the quote is still used.
type Skip struct {
	Reason    string
	Rows      int
	Contracts ot.Size
}

// Listing returns a series by its number.
func (d *Data) Listing(id ot.SeriesID) ot.Listing { return d.Listings[id-1] }

// Count returns the number of quotes, of orders and of the orders' contracts.
func (d *Data) Count() (quotes, orders int, contracts ot.Size) {
	for _, day := range d.Days {
		for _, t := range day.Ticks {
			if t.Side == 0 {
				quotes++
			} else {
				orders, contracts = orders+1, contracts+t.Order.Size
			}
		}
	}
	return quotes, orders, contracts
}

const wholeDay = 24 * time.Hour

// At returns a time on New York's wall clock, which is the clock of every Tick.
func At(date ot.Date, clock time.Duration) ot.Time {
	return ot.Time(time.Duration(date)*wholeDay + clock)
}

// Wall returns t for printing. Its zone means nothing.
func Wall(t ot.Time) time.Time { return time.Unix(0, int64(t)).UTC() }

func dateOf(t ot.Time) ot.Date { return ot.Date(time.Duration(t) / wholeDay) }
