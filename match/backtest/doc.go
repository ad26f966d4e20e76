// Package backtest plays a market's history through an engine, with a strategy among
// made-up rivals, and keeps the strategy's books.
//
// A [Run] is one case. It takes ticks in time order, as many at a time as suits the
// caller, and keeps neither them nor its fills:
//
//	run, err := backtest.New(config)
//	err = run.Play(ticks)
//	result, err := run.Finish()
//
// The ticks may be your own, or those of examples/backtest/feed. A [Strategy] hears the news,
// and acts through a [Desk].
//
// A position that expires with no settlement price is closed at its last midpoint, or at its
// value by a later price of the stock. Towards the quoting obligation, a series counts from
// its first quote of each day. Rivals that our orders have hit refill at the next tick.
//
// The same Config and ticks give the same Result. Runs share nothing, so each may have a
// goroutine. The module examples/backtest has readers of vendors' files, a pricing model,
// a report and a command line. See docs/backtesting.md.
package backtest
