package backtest

import (
	"slices"
	"time"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
	"github.com/curbmatch/curb/risk/obligation"
)

// A Result is what the strategy did in one case. Amounts are exact dollars.
type Result struct {
	Case
	// Orders counts the data's orders that came to this exchange, and Offered
	// their contracts. They are the same in every case.
	Orders  int
	Offered ot.Size
	// Fills counts our trades in options, and Volumes divides up their contracts.
	Fills   int
	Volumes []Volume

	// Profit is the cash plus the positions at their marks. It comes to
	// Edge + Stale + Carry + Hedge - Fees.
	Profit ot.Price
	// Edge is the gain against the midpoint at the moment of each fill from the
	// flow, and Stale that of the other trades in options.
	Edge, Stale ot.Price
	// Carry is what options gained as midpoints moved, and as they settled.
	Carry ot.Price
	// Hedge is what shares gained, less the spreads paid for them.
	Hedge ot.Price
	Fees  ot.Price
	// Drawdown is the deepest fall of Profit from an earlier high.
	Drawdown ot.Price
	// ExitCost is half the last spread on every open position. Profit leaves it out.
	ExitCost ot.Price

	// Positions has every series and stock that was ever held. Their profits add up to Profit.
	Positions []Position
	Days      []Day
	// Samples are at the same times in every case.
	Samples  []Sample
	Markouts []Markout
	// Pulls has each time at which a risk limit took our quotes down.
	Pulls []ot.Time
	// Quoting is that of the class with the lowest share. A Customer's is zero.
	Quoting obligation.QuotingRow
	// Excused counts our quotes taken down in moves slower than Settings.Sudden.
	Excused int
	// Unhedged counts the hedges that found no price from that day.
	Unhedged int
	// Refused counts the strategy's commands that the exchange rejected.
	Refused map[msg.Reason]int
}

// A Volume is the contracts that one cause and one step of the allocation gave us.
type Volume struct {
	Cause     Cause
	Step      ot.Step
	Contracts ot.Size
}

// Contracts adds up our trades in options: those of some causes or, with none, all.
func (r *Result) Contracts(causes ...Cause) (n ot.Size) {
	for _, v := range r.Volumes {
		if len(causes) == 0 || slices.Contains(causes, v.Cause) {
			n += v.Contracts
		}
	}
	return n
}

// A Position is our holding in a series or, if Series is zero, in the underlying.
type Position struct {
	Series     ot.Series
	Underlying ot.Symbol
	Multiplier int
	// Held is the contracts or shares, negative if short. Traded counts those bought and
	// sold, but not those settled or delivered.
	Held, Traded ot.Size
	// Mark is the last midpoint or the settlement value, and Marked when that was seen.
	Mark   ot.Price
	Marked ot.Time
	// StockPrice is the underlying's last midpoint that day, or zero.
	StockPrice ot.Price
	// Profit is after fees.
	Profit ot.Price
	// Doubt says why Mark may be wrong. Doubted is the position that it valued, and
	// AtStake that value.
	Doubt   Doubt
	Doubted ot.Size
	AtStake ot.Price
}

// A Doubt is a gap in the data that a position's profit rests on.
type Doubt uint8

// The doubts.
const (
	NoDoubt      Doubt = iota
	StaleMark          // it is open, and its mark is from over half an hour before the end
	NoSettlement       // it expired with no settlement price, and was closed at an estimate
)

func (d Doubt) String() string { return nameOf(d, "", "no fresh mark", "no settlement price") }

// A Day is one session: from its first tick to a second after its last.
type Day struct {
	Date        ot.Date
	Open, Close ot.Time
	// Profit is that since the close before.
	Profit ot.Price
}

// A Sample is the state of the books at one time.
type Sample struct {
	Time   ot.Time
	Profit ot.Price
	// Net is the position in calls less that in puts.
	Net ot.Size
}

// A Markout is what our trades in options had gained against the midpoint, some time after
// each. It leaves out those that were nearer than that to the close.
type Markout struct {
	After     time.Duration
	Contracts ot.Size
	Gain      ot.Price
}

// A Fill is a change in a position: in a series or, if Series is zero, in the underlying.
type Fill struct {
	Time       ot.Time
	Series     ot.Series
	Underlying ot.Symbol
	// Order is zero unless an order or a spread traded.
	Order ot.OrderID
	Price ot.Price
	Size  ot.Size
	// Position is that after the fill.
	Position ot.Size
	// Edge is the gain against Mid, before the Fee.
	Mid, Edge, Fee ot.Price
	// SeriesID is the series' Option.ID.
	SeriesID ot.SeriesID
	Side     ot.Side
	Step     ot.Step
	Cause    Cause
}

// A Cause is what brought a fill about.
type Cause uint8

// The causes. An option that settles is closed at its value, and any shares come at the
// settlement price: together that is a trade at the strike.
const (
	Flow        Cause = iota // an order from the data
	PickedOff                // the market moved through our price, and the fast trader came first
	Crossed                  // our quote or order traded on arrival
	Routed                   // our order traded at another exchange
	Hedged                   // Desk.Hedge
	Expired                  // out of the money
	Exercised                // a long position became shares
	Assigned                 // a short position became shares
	Delivered                // the shares of those two
	CashSettled              // in the money, or at an estimate
)

func (c Cause) String() string {
	return nameOf(c, "flow", "picked-off", "crossed", "routed", "hedge", "expired", "exercised", "assigned", "delivered", "cash-settled")
}
