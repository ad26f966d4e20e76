// Package execution is the top of the engine's kernel: the one place where trades
// are made, and the one way for interest to arrive.
//
// Whatever trades does so between [Kernel.Begin] and [Kernel.End], one
// [Kernel.Trade] at a time. That is all a mechanism needs to get trade ids, the
// history for busts, the election of stops, Reserve orders' refreshes, and the
// risk counts, pulls and breaches of 928NY.
package execution

import (
	"github.com/curbmatch/curb/match/internal/admit"
	"github.com/curbmatch/curb/match/internal/live"
	"github.com/curbmatch/curb/match/internal/market"
	"github.com/curbmatch/curb/match/internal/plan"
	"github.com/curbmatch/curb/match/internal/trades"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/risk"
)

// A Kernel is all that a mechanism may use. Call Init before anything else, and do
// not copy it.
type Kernel struct {
	number uint64 // of the execution under way
	hit    []hit  // not yet counted
	// countedIn holds, by firm, the last execution in which its quotes traded. An
	// execution stays within one class, so the firm tells which maker that is.
	countedIn []uint64

	// These are used only while the market is Counting.
	counted       []countedFill
	mayHaveBreach bool

	market.Market
	Admit   admit.Gate
	Planner plan.Planner
	Limiter risk.Limiter
	Trades  trades.History
	// Auctioneer is asked only where a CUBE is running.
	Auctioneer Auctioneer

	trial live.Order // for RestingPrice
}

// An Auctioneer ends the CUBEs that some interest would leave unable to trade at their
// guaranteed prices, and reports whether it ended any. Their trades are executions of their
// own, and a breach there can cancel the interest.
type Auctioneer interface {
	// BeforeArrival is for an order or a quote side that is Out, and about to arrive.
	BeforeArrival(s *market.Series, o *live.Order) (ended bool)
	// BeforePosting is for a complex order that is about to rest at a rank.
	BeforePosting(o *live.Order, rank ot.Price) (ended bool)
}

// A hit is a maker whose quotes have traded.
type hit struct {
	class *market.Class
	firm  ot.FirmID
}

// Init makes k an empty market that remembers so many trades.
func (k *Kernel) Init(s market.Settings, limiter risk.Limiter, tradeHistory uint64) {
	k.Market.Init(s)
	k.Planner.Init(&k.Market)
	k.Admit.Init(&k.Market, &k.Planner)
	k.Limiter, k.Trades = limiter, trades.NewHistory(tradeHistory, 1)
}
