package sim

import (
	"github.com/shopspring/decimal"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
	"github.com/curbmatch/curb/risk/obligation"
)

// A Result is what the strategy did in one case. Money is in dollars, and exact.
type Result struct {
	Case
	Fills []Fill
	// Orders counts the data's orders that came to this exchange, and Offered
	// their contracts. They are the same in every case.
	Orders  int
	Offered ot.Size

	// Profit is the cash plus the positions at the last midpoints. It comes to
	// Edge + Stale + Carry - Fees.
	Profit decimal.Decimal
	// Edge is the gain against the midpoint at the moment of each fill from the
	// flow, and Stale that of the other fills.
	Edge, Stale decimal.Decimal
	// Carry is what positions gained as midpoints moved.
	Carry decimal.Decimal
	Fees  decimal.Decimal
	// Drawdown is the deepest fall of Profit from an earlier high.
	Drawdown decimal.Decimal
	// ExitCost is half the last spread on every open contract. Profit leaves it out.
	ExitCost decimal.Decimal
	// Open is the contracts held at the end, long and short added together.
	Open ot.Size

	// Samples are evenly spaced over the sessions, at the same times in every case.
	Samples []Sample
	Pulls   []ot.Time
	// Quoting is that of the class with the lowest share.
	Quoting obligation.QuotingRow
	// Excused counts our quotes taken down in moves slower than Settings.Sudden.
	Excused int
	// Refused counts the strategy's commands that the exchange rejected.
	Refused map[msg.Reason]int
}

// A Sample is the state of the books at one time.
type Sample struct {
	Time   ot.Time
	Profit decimal.Decimal
	// Net is the position in calls less that in puts: above zero, it gains if the stock rises.
	Net ot.Size
}

// A Fill is one of our trades.
type Fill struct {
	Time   ot.Time
	Series ot.Series
	Price  ot.Price
	Size   ot.Size
	// Position is that in the series after the fill.
	Position ot.Size
	// Edge is the gain against Mid, before the Fee.
	Mid, Edge, Fee decimal.Decimal
	Side           ot.Side
	Step           ot.Step
	Cause          Cause
}

// A Cause is what brought a fill about.
type Cause uint8

// The causes.
const (
	Flow      Cause = iota // an order from the data
	PickedOff              // the market moved through our quote, and the fast trader came first
	Crossed                // our quote traded on arrival
)

func (c Cause) String() string { return [...]string{"flow", "picked-off", "crossed"}[c] }

// Contracts adds up the fills of some causes.
func (r *Result) Contracts(causes ...Cause) (n ot.Size) {
	for _, f := range r.Fills {
		for _, c := range causes {
			if f.Cause == c {
				n += f.Size
			}
		}
	}
	return n
}
