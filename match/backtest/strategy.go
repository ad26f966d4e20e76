package backtest

import (
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// A Strategy is what a trader does on hearing each kind of news. Any field may be nil, and
// later releases may add more. It hears of everything one data delay after it happened, and
// can learn nothing in any other way. A run calls it from one goroutine.
type Strategy struct {
	// OnMarket says that a series' national quote has come. It is empty after the close.
	OnMarket func(*Option)
	// OnStock says that an underlying's price has come.
	OnStock func(*Stock)
	// OnFill gives each change in a position: a trade, a hedge or a settlement. The
	// Option's Position, or the Stock's Shares, has it already.
	OnFill func(Fill)
	// OnPull says that a risk limit has taken down every quote in a class, and that new
	// ones are refused until Desk.Enable (928NY).
	OnPull func(underlying ot.Symbol)
	// OnEvent gives the exchange's word on what the strategy sent: Accepted, Cancelled,
	// PackageFilled and Breached for its orders and limits, and any Rejected.
	OnEvent func(msg.Event)
}

// An Option is what the strategy has heard of a series. The Desk keeps it up to date, so
// the pointer may be kept.
type Option struct {
	_ [0]func() // not comparable, so that it may gain any field

	// ID names the series in quotes, orders and legs. It is the same every day.
	ID         ot.SeriesID
	Series     ot.Series
	Multiplier int
	Increments ot.Increments
	Stock      *Stock
	// Market is the national quote, without the strategy's own.
	Market   ot.BBO
	Position ot.Size
}

// A Stock is what the strategy has heard of an underlying, which may be an index.
type Stock struct {
	Symbol ot.Symbol
	// Bid and Ask are zero until a price comes.
	Bid, Ask ot.Price
	// Shares is the position, and Pending what hedges on their way will add to it.
	Shares, Pending ot.Size
	// Options holds the series heard of so far, in that order.
	Options []*Option
}

// Mid returns the midpoint, or zero if no price has come.
func (s *Stock) Mid() ot.Price { return (s.Bid + s.Ask) / 2 }
