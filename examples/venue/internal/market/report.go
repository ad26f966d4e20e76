package market

import (
	"github.com/curbmatch/curb/match/session"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// A ReportKind says what a Report tells.
type ReportKind uint8

// The kinds of report.
const (
	// LoggedOn answers a Logon; Number is the session's latest execution, and
	// Missed holds those that it has not processed.
	LoggedOn ReportKind = iota + 1
	// Refused answers any request that changed nothing; Err says why.
	Refused
	// Done answers a Plain request. Rejections holds the quotes of a mass
	// quote that were refused.
	Done

	Accepted
	Replaced
	Cancelled
	// Posted tells the Price at which a PNP+ order now stands.
	Posted
	// Standing states an order as it is now.
	Standing
	// Executed is one fill. Only it is numbered and replayed (928NY).
	Executed

	// Blocked says that the session's quotes in Underlying were pulled, and
	// that it may not quote there until it is enabled.
	Blocked
	// PhaseChanged tells the Phase of Underlying.
	PhaseChanged
)

// A Report is one output of a Market, for one session.
type Report struct {
	To   session.ID
	Kind ReportKind
	// Request is the one that it answers, if any.
	Request *Request
	Time    ot.Time
	// Seq is the number of the engine's event or, in Refused, of the request.
	Seq uint64
	// Err is the cause of Refused, Cancelled and Blocked.
	Err        error
	Rejections []msg.Rejection

	Order Order
	// Symbol spells the order's series.
	Symbol string

	Number uint64
	Missed *Replay
	// Replayed marks an execution that is sent at a logon.
	Replayed bool
	Fill     Fill

	Underlying ot.Symbol
	Phase      ot.Phase
}

// A Fill is the trade in an Executed report, or the price in a Posted one.
type Fill struct {
	Price ot.Price
	Size  ot.Size
	// Trade is zero for a whole package, and Package for a trade that is no leg.
	Trade, Package ot.TradeID
	// Incoming is the side that took liquidity; zero in an auction.
	Incoming ot.Side
	Step     ot.Step
	// Leg marks the trade of one leg of the addressee's multileg order. The
	// report's Order then has the leg's side and series.
	Leg bool
}

// A Reason is a cause that the engine does not know of. It is spelled as the
// engine's are.
type Reason string

// The venue's own reasons.
const (
	ErrDuplicate    Reason = "duplicate-id"
	ErrUnknownOrder Reason = "unknown-id"
	ErrTooLate      Reason = "too-late"
	ErrOtherTerms   Reason = "other-terms"
)

// Name returns the reason's stable spelling.
func (r Reason) Name() string { return string(r) }

func (r Reason) Error() string {
	switch r {
	case ErrDuplicate:
		return "ClOrdID: this session has used it before"
	case ErrUnknownOrder:
		return "ClOrdID: it names no order of this session"
	case ErrTooLate:
		return "order: already filled or cancelled"
	case ErrOtherTerms:
		return "replace: only price, size and market or limit may change; restate the other terms as they were"
	default:
		return string(r)
	}
}
