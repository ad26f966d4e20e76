package reference

// A Fault is one rule that the reference gets wrong if it is told to, so that tests can
// show that the kit notices. These lie too deep for a wrapper or a component to plant.
// They are ordinary code, so they move with it, and the real engine has none.
//
// To add one, name it here, test for it with planted where the rule is applied, and say
// in internal/trial's tests which rule must be blamed.
type Fault string

// The faults.
const (
	RefreshKeepsTime         Fault = "a refreshed reserve keeps its time"
	LimitTradesFirst         Fault = "an order trades at its limit before better prices"
	TradesThrough            Fault = "better away prices are ignored"
	LocksAway                Fault = "a remainder locks the away market"
	EndlessSweep             Fault = "the opening sweep never ends"
	IncomingAONSplits        Fault = "an incoming all-or-none fills in part"
	RestingAONSplits         Fault = "a resting all-or-none fills in part"
	StockAlwaysAllows        Fault = "the stock condition always holds"
	StopNeedsBetterPrice     Fault = "a trade at the stop price does not elect"
	TrackingStays            Fault = "a Tracking order's remainder stays"
	NoRetry                  Fault = "resting contingent orders are not tried again"
	LargerKeepsTime          Fault = "a larger size keeps its time"
	OrdersCount              Fault = "a maker's orders count towards risk"
	PullTakesOrders          Fault = "a pull takes the maker's orders too"
	PullBlocksNothing        Fault = "a risk pull blocks nothing"
	MatchesWhileShut         Fault = "orders match before the open"
	QuotesRankWithOrders     Fault = "an auction fills quotes with orders"
	NoSweep                  Fault = "the opening leaves the book crossed"
	WorkingIgnoresCustomers  Fault = "Working Orders have no Customer priority"
	ElectionIgnoresCustomers Fault = "elected stops have no Customer priority"
	SpecialistUncapped       Fault = "the Specialist has no cap"
	HaltedSeriesTrades       Fault = "a halted series trades"
	OffIncrementStays        Fault = "an order outlives its increment"
	ContraKeepsToItsShare    Fault = "the contra order takes no more than its percentage"
	PaysAboveTheStop         Fault = "the top of the range is taken for the stop price"
	PairIsCancelled          Fault = "a mass cancel reaches a CUBE's orders"
	ContraBeforeCustomers    Fault = "the contra order goes before Customers"
	ResponsesStay            Fault = "responses outlive their auction"
	HaltLeavesAuctions       Fault = "a halt leaves auctions running"
	CrossIgnoresCustomers    Fault = "an electronic cross ignores Customers"
	BidNeverEndsCUBE         Fault = "a bid above the guaranteed price leaves a CUBE running"
)

func (e *Engine) planted(f Fault) bool { return e.config.Fault == f }

func (o *order) planted(f Fault) bool { return o.class().fault == f }

// unless returns a comparison, or a tie if the fault is planted.
func (o *order) unless(f Fault, comparison int) int {
	if o.planted(f) {
		return 0
	}
	return comparison
}
