package sim

import (
	"time"

	ot "github.com/curbmatch/curb/ordertypes"
)

// A Strategy is a Market Maker's logic. It hears of everything one data delay
// after it happened, and can learn nothing in any other way. Each run has its
// own, and calls it from one goroutine.
type Strategy interface {
	// Market gives the national quote, without the strategy's own. It is empty
	// after the close.
	Market(series ot.Series, quote ot.BBO)
	Filled(series ot.Series, side ot.Side, fill ot.Level)
	// Pulled says that the risk limit has taken down every quote in a class,
	// and that new ones are refused until Desk.Enable (928NY).
	Pulled(underlying ot.Symbol)
}

// A Desk is how a Strategy acts. What it sends arrives one quote delay later, in order.
type Desk interface {
	Now() ot.Time
	// Class returns the class of a series that Market has named.
	Class(series ot.Series) ot.Class
	// Quote replaces both sides. An empty side is withdrawn.
	Quote(series ot.Series, quote ot.BBO)
	Enable(underlying ot.Symbol)
	// After calls f when d has passed.
	After(d time.Duration, f func())
}
