// Package feed turns vendors' files, or a seed, into the ticks of a backtest, in time order.
//
// A [Reader] parses each file once. Rows wait in a temporary file, so memory depends on
// the number of series and not of rows, and the [Data] can be played any number of times.
package feed

import (
	"time"

	"github.com/curbmatch/curb/match/backtest"
	ot "github.com/curbmatch/curb/ordertypes"
)

// Data is a market's history. Close it when done.
type Data struct {
	Summary
	// Contracts has series 1 first. Series are numbered as they first appear.
	Contracts []backtest.Contract

	spool *spool
	names *names
	// cancelled holds the places of trades that a later row cancels.
	cancelled map[int]bool
}

// A Summary is what a report says of the data.
type Summary struct {
	// Sources names the inputs, and Notes tells what was settled in reading them.
	Sources, Notes []string
	// Caveats says what this kind of data cannot show.
	Caveats []string
	Classes []ot.Class
	// Days holds the sessions, with no profits.
	Days    []backtest.Day
	Skipped []Skip
	// Rows counts the rows that were read, and Series the series in them.
	Rows, Series int
	// Quotes, Orders and StockPrices count the ticks of each kind.
	Quotes, Orders, StockPrices int
	// Ordered is the orders' contracts. Volume is all that the market traded, orders or not.
	Ordered, Volume ot.Size
}

// A Skip counts the rows that were left out for one reason. If such a row has a
// sound quote beside its trade, the quote is still used.
type Skip struct {
	Reason    string
	Rows      int
	Contracts ot.Size
}

// batchTicks is few enough to stay in the cache.
const batchTicks = 1 << 10

// Play gives every tick to a function, in batches that are good until it returns. Several
// goroutines may call it at once.
func (d *Data) Play(play func([]backtest.Tick) error) error {
	return d.replay(&builder{}, play)
}

// Close removes the temporary file.
func (d *Data) Close() error { return d.spool.close() }

const wholeDay = 24 * time.Hour

func dateOf(t ot.Time) ot.Date { return ot.Date(time.Duration(t) / wholeDay) }
