// Package invariant checks an engine against the rules from its commands and
// events alone. It keeps a ledger of what the events say, matches nothing
// itself, and so can judge any engine, or a recording of one.
package invariant

import (
	"cmp"
	"time"

	"github.com/curbmatch/curb/match/matchtest/internal/rule"
	"github.com/curbmatch/curb/match/matchtest/internal/scenario"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// A Checker follows one engine from its first command.
type Checker struct {
	ledger
	settings scenario.Settings
	// exact holds the engine to our decisions as well as to the exchange's text.
	exact       bool
	choice      rule.Choice
	anyRequired bool
	reached     *rule.Tally
	violation   *rule.Violation

	seq   uint64
	now   ot.Time
	today ot.Date

	// What is known of the command being read.
	command  *msg.Command
	opening  bool // its class has opened, so that sweeps keep their time
	onFloor  bool
	excused  rule.Set // the ignored rules that it broke
	auctions map[*series]ot.Price
	round    round
	arrival  arrival
}

// New returns a Checker that counts in reached the rules that it puts to the test.
func New(s scenario.Settings, exact bool, reached *rule.Tally) *Checker {
	s.RouteTimeout = cmp.Or(s.RouteTimeout, 3*time.Second)
	s.SmallOrder = cmp.Or(s.SmallOrder, 5)
	return &Checker{ledger: newLedger(), settings: s, exact: exact, reached: reached, auctions: map[*series]ot.Price{}}
}

// broken counts a rule as reached, and reports whether to call fail. Keeping
// the two apart spares each passing check the cost of its message.
func (k *Checker) broken(id rule.ID, holds bool) bool {
	if !k.choice.Ignored[id] {
		k.reached[id]++
	}
	return !holds && k.violation == nil && (k.strict(id) || !id.Ours())
}

func (k *Checker) fail(id rule.ID, format string, args ...any) {
	if k.choice.Ignored[id] {
		k.excused[id] = true
		return
	}
	k.violation = cmp.Or(k.violation, id.Broken(format, args...))
}

// Check reads a command and its events, and returns the first violation or
// nil. After a violation the Checker is of no more use.
func (k *Checker) Check(c msg.Command, events []msg.Event) *rule.Violation {
	k.command, k.opening, k.onFloor, k.arrival.actor = &c, false, false, nil
	k.excused = rule.Set{}
	clear(k.auctions)
	unannounced := k.timeOutFinishedOrders()
	refused := k.checkRefusal(events, unannounced)
	due := 0 // the events of routes that timed out before the command ran
	for due < len(events) && events[due].Time < c.Time {
		due++
	}
	k.read(events[:due])
	if events = events[due:]; !refused && k.violation == nil {
		// A time-out at the command's very instant hides where the command begins.
		defer k.takeMarketData(unannounced || len(events) > 0 && k.isDeadline(&events[0]))()
	}
	k.read(events)
	if k.violation == nil && !refused {
		k.checkAnswered(events)
	}
	if k.violation == nil {
		k.checkAtRest()
	}
	return k.violation
}

func (k *Checker) read(events []msg.Event) {
	for i := 0; i < len(events) && k.violation == nil; i++ {
		e := &events[i]
		if e.Seq == 0 {
			k.fail(rule.Sequence, "an event has no sequence number: unless only fills are checked, every event is needed in full")
		}
		if k.broken(rule.Sequence, e.Seq == k.seq+1 && e.Time >= k.now) {
			k.fail(rule.Sequence, "event %d at time %d follows event %d at time %d", e.Seq, e.Time, k.seq, k.now)
		}
		k.seq, k.now = e.Seq, e.Time
		if t, ok := e.Trade(); ok && e.Kind == msg.Traded {
			k.traded(&t)
			continue
		}
		if e.Kind != msg.Activated { // which comes straight after a round's first trade
			k.endRound()
		}
		if r, ok := e.Route(); ok {
			k.routeEvent(e.Kind, &r)
		} else if n, ok := e.Notice(); ok {
			k.notice(e.Kind, &n)
		} else if a, ok := e.Auction(); ok {
			k.auctionEvent(e, a, events[i+1:])
		} else {
			k.orderEvent(e)
		}
	}
	k.endRound()
}

// corrected reports whether the command has the corrections of behaviour 2.
func (k *Checker) corrected() bool { return k.command.Behaviour() >= 2 }

// checkRefusal reports whether the whole command was refused. Only a time-out,
// which may be unannounced, can cause events before a refusal.
func (k *Checker) checkRefusal(events []msg.Event, unannounced bool) bool {
	if k.command.Kind() == msg.CmdBulkQuote {
		return false
	}
	for i := range events {
		if events[i].Kind != msg.Rejected {
			continue
		}
		alone := i == 0 || unannounced || k.isDeadline(&events[0])
		for _, e := range events[i+1:] {
			alone = alone && e.Kind == msg.BBOChanged
		}
		if k.broken(rule.Refusal, alone) {
			k.fail(rule.Refusal, "the command was rejected (%s), and yet had other events", events[i].Reason.Name())
		}
		return true
	}
	return false
}

// checkAnswered sees that a command that was not refused took effect.
func (k *Checker) checkAnswered(events []msg.Event) {
	c, want := k.command, msg.EventKind(0)
	switch c.Kind() {
	case msg.CmdSubmit, msg.CmdSubmitComplex, msg.CmdFloorTrade, msg.CmdQCC, msg.CmdCustomerCross:
		want = msg.Accepted
	case msg.CmdCUBE:
		want = msg.AuctionStarted
	case msg.CmdListClass, msg.CmdOpen:
		want = msg.PhaseChanged
	case msg.CmdListSeries:
		want = msg.SeriesListed
	case msg.CmdAppoint:
		want = msg.Appointed
	case msg.CmdReplace:
		want = msg.Replaced
	case msg.CmdQuote:
		want = msg.Quoted
	case msg.CmdCancel:
		if o := k.orders[orderKey{c.Firm(), c.OrderID()}]; k.broken(rule.Lifetime, o == nil || o.here() == 0) {
			k.fail(rule.Lifetime, "%v still has %d here after its cancel", o, o.here())
		}
		return
	case msg.CmdAnswerRoute:
		k.checkRouteAnswered(c.RouteAnswer(), events)
		return
	default:
		return
	}
	if k.broken(rule.Answer, hasKind(events, want)) {
		k.fail(rule.Answer, "the command was not rejected, and has no %v event", want)
	}
}

func hasKind(events []msg.Event, kind msg.EventKind) bool {
	for i := range events {
		if events[i].Kind == kind {
			return true
		}
	}
	return false
}

// Series returns the series that are listed.
func (k *Checker) Series() []ot.SeriesID {
	ids := make([]ot.SeriesID, len(k.listed))
	for i, s := range k.listed {
		ids[i] = s.id
	}
	return ids
}
