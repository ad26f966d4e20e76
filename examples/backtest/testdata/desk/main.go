// A desk's own backtest: it joins the market in every series, and hedges its delta.
package main

import (
	"flag"

	"github.com/curbmatch/curb/examples/backtest/cli"
	"github.com/curbmatch/curb/examples/backtest/pricing"
	"github.com/curbmatch/curb/examples/backtest/strategies"
	"github.com/curbmatch/curb/match/backtest"
	ot "github.com/curbmatch/curb/ordertypes"
)

func main() { cli.Main(cli.Strategy{Name: "joiner", Define: define}) }

func define(flags *flag.FlagSet, model *pricing.Model) cli.Start {
	size := flags.Int64("size", 10, "the most contracts on each side")
	return func(desk *backtest.Desk) backtest.Strategy {
		joiner := backtest.Strategy{
			OnMarket: func(o *backtest.Option) {
				quote := o.Market
				quote.Bid.Size = min(quote.Bid.Size, ot.Size(*size))
				quote.Ask.Size = min(quote.Ask.Size, ot.Size(*size))
				desk.Quote(o.ID, quote)
			},
			OnPull: desk.Enable,
		}
		return strategies.Hedge{Model: *model, Band: 100}.Around(desk, joiner)
	}
}
