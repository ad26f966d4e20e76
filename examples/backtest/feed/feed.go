// Package feed turns vendors' files, or a seed, into the ticks of a backtest, in time order.
//
// A [Reader] parses each file once. Rows wait in a temporary file, so memory depends on
// the number of series and not of rows, and the [Data] can be played any number of times.
//
// # Formats
//
//   - Cboe DataShop trades need underlying_symbol, quote_datetime, expiration, strike,
//     option_type, trade_size, trade_price, best_bid and best_ask. A side's size is the
//     greater of best_bid_size or best_ask_size and the exchanges' cells.
//   - Cboe DataShop intervals need the first five of those, bid and ask. They also give
//     sizes, and trade_volume at the price in close.
//   - ThetaData needs symbol, expiration, strike, right and a timestamp; or the older
//     root, ms_of_day and date. Quotes at round tenths of a second count as samples.
//   - Databento's MBP-1 is consolidated over its venues. Its trades need quotes beside
//     them. Definitions name the instruments that have no symbol.
//   - Lean's files are named like 20140605_twx_minute_quote_american_call_700000_20140621.csv.
//     The underlying comes from 20140605_twx_minute_quote.csv or its trades, in market hours.
//
// Dates and decimal marks are settled from a file's first 4 MiB. A time that a spreadsheet
// has cut to 57:58.2 is refused, and DataShop trades with no milliseconds get a note. So
// does an adjusted root.
//
// # From rows to ticks
//
// A row with a trade and a quote gives the quote first. So the strategy meets each trade
// with the quote that it made from earlier rows. A bar's closing quote arrives at its end,
// and an empty side is unchanged. Its volume follows 5 to 55 seconds later, as one order
// at the closing price. A missing size is taken as 100, with a note.
//
// # Rows that are skipped
//
// These give no order, and are counted by reason. A sound quote on such a row is still used.
//
//   - A trade under any condition but 0, 18 and 95 (regular, automatic and sweep). A
//     cancellation also takes out the last earlier trade of its day, price and size.
//     Databento's records have no conditions.
//   - A trade at the midpoint, whose side is unknown; or with no offer, size or price.
//   - A quote that is locked, crossed, or not in whole cents.
//   - Repeated rows, expired series, FLEX options, options on futures, open interest,
//     totals and remarks.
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
