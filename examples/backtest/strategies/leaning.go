// Package strategies holds the backtest's own strategies, to use or to copy.
package strategies

import (
	"time"

	"github.com/curbmatch/curb/match/backtest"
	ot "github.com/curbmatch/curb/ordertypes"
)

// Leaning quotes around the market. The longer it is in a series, the lower it
// bids and offers there, but it never quotes past the midpoint.
type Leaning struct {
	// Size is quoted on each side, while the position in the series is within Limit.
	Size, Limit ot.Size
	// Lean is the position that moves the quote by one increment; zero is never.
	Lean ot.Size
	// Back is the increments to stand behind the market, or inside it if negative.
	Back int
	// Pause is the wait between a risk pull and asking to be enabled.
	Pause time.Duration
}

// Start begins one run of the strategy.
func (s Leaning) Start(desk *backtest.Desk) backtest.Strategy {
	pulled := map[ot.Symbol]bool{}
	quote := func(o *backtest.Option) {
		if !pulled[o.Stock.Symbol] {
			desk.Quote(o.ID, s.price(o))
		}
	}
	return backtest.Strategy{
		OnMarket: quote,
		OnFill: func(f backtest.Fill) {
			if o := desk.Option(f.SeriesID); o != nil {
				quote(o)
			}
		},
		OnPull: func(underlying ot.Symbol) {
			pulled[underlying] = true
			desk.After(s.Pause, func() {
				delete(pulled, underlying)
				desk.Enable(underlying)
				for _, o := range desk.Stock(underlying).Options {
					quote(o)
				}
			})
		},
	}
}

func (s Leaning) price(o *backtest.Option) (q ot.BBO) {
	bid, ask, table := o.Market.Bid.Price, o.Market.Ask.Price, o.Increments
	if ask == 0 {
		return q // nothing to value it by
	}
	lean := 0
	if s.Lean > 0 {
		lean = int(o.Position / s.Lean)
	}
	mid := (bid + ask) / 2
	bid = min(shift(table, bid, -s.Back-lean), table.Floor(mid))
	ask = max(shift(table, ask, s.Back-lean), table.Ceil(mid))
	if bid == ask { // both reached the midpoint
		bid = shift(table, bid, -1)
	}
	if size := min(s.Size, s.Limit-o.Position); size > 0 && bid > 0 {
		q.Bid = ot.Level{Price: bid, Size: size}
	}
	if size := min(s.Size, s.Limit+o.Position); size > 0 {
		q.Ask = ot.Level{Price: ask, Size: size}
	}
	return q
}

// shift moves a price up or down by some increments, but not below zero.
func shift(table ot.Increments, p ot.Price, increments int) ot.Price {
	for ; increments > 0; increments-- {
		p = table.Ceil(p + 1)
	}
	for ; increments < 0 && p > 0; increments++ {
		p = table.Floor(p - 1)
	}
	return p
}
