package reference

import (
	"cmp"
	"slices"
	"time"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// Off switches a numeric setting off.
const Off = -1

// Config holds the settings. Its zero value is the Amex rulebook.
type Config struct {
	// These are as in the real engine's Config.
	RouteTimeout, Exposure                        time.Duration
	LegRatio, TradeHistory, MaxOrders, MaxWaiting int
	Shard                                         uint16

	// SmallOrder is the largest small order: zero is 5, or Off.
	SmallOrder int
	// Weight is the Specialist's weight in the pool; zero is 2.
	Weight int
	// GlobexK, unless it is zero, is what the name "globex-k" stands for.
	GlobexK Globex
	// RiskPhase is the time of one tick of the risk timer.
	RiskPhase time.Duration
	// RiskOff and FilterOff switch off risk limitation and quote mitigation.
	RiskOff, FilterOff bool
	// Fault, unless it is empty, is a rule to get wrong.
	Fault Fault

	Improvement Improvement
}

// An Engine is one market.
type Engine struct {
	config Config
	counters

	now    ot.Time
	today  ot.Date
	day    int  // how many days have started
	begun  bool // a day has started, or a class has opened
	closed bool

	classes []*class  // by symbol
	series  []*series // by id
	orders  []*order  // simple and complex, while live
	elected []*order  // stops waiting to arrive

	auctions []*timedAuction // in order of start

	thresholds map[account]int
	removed    []*class
	counts     map[account]count
	trades     []pastTrade
	events     []msg.Event

	limits             []*limit
	blocks             []block
	cancelOnDisconnect map[connection]bool
	fills              []fill // not yet counted
	tradeNumber        uint64 // of what section 7 counts as one trade

	// The rest is about the command in hand.
	behaviour     int
	leggingRounds int
	guardedFrom   uint64 // seq as the command, or its latest round of legging, began
}

// latestBehaviour is the newest version of matching behaviour that is modelled.
const latestBehaviour = 2

// corrected reports whether the command has the corrections of behaviour 2: to
// routes that time out, legs with different multipliers, large legs and endless legging.
func (e *Engine) corrected() bool { return e.behaviour >= 2 }

// counters are the last numbers given out.
type counters struct {
	seq, stamp, tradeID, routeID uint64
}

// New returns an engine with nothing listed.
func New(c Config) *Engine {
	c.RouteTimeout = cmp.Or(c.RouteTimeout, 3*time.Second)
	c.Exposure = cmp.Or(c.Exposure, 3*time.Second)
	c.LegRatio = cmp.Or(c.LegRatio, 3)
	c.TradeHistory = cmp.Or(c.TradeHistory, 262_144)
	c.MaxOrders = cmp.Or(c.MaxOrders, 50_000_000)
	c.SmallOrder = cmp.Or(c.SmallOrder, 5)
	c.Weight = cmp.Or(c.Weight, 2)
	c.Improvement.fillDefaults()
	return &Engine{config: c, thresholds: map[account]int{}, counts: map[account]count{}, cancelOnDisconnect: map[connection]bool{}}
}

// Apply runs one command and appends its events.
func (e *Engine) Apply(events []msg.Event, c msg.Command) []msg.Event {
	e.events, e.guardedFrom, e.leggingRounds = events, e.seq, 0
	switch {
	case c.Time < e.now:
		e.reject(&c, msg.ReasonTimeBackwards)
	case c.Time > ot.MaxTime:
		e.reject(&c, msg.ReasonTimeTooLarge)
	case c.Behaviour() < 1 || c.Behaviour() > latestBehaviour:
		e.reject(&c, msg.ReasonUnknownBehaviour)
	default:
		e.behaviour = c.Behaviour()
		e.passTime(c.Time)
		e.now = c.Time
		e.runAndSettle(&c)
		e.publish()
	}
	events, e.events = e.events, nil
	return events
}

func (e *Engine) runAndSettle(c *msg.Command) {
	if reason := e.run(c); reason != 0 {
		e.reject(c, reason)
	}
	e.settle()
}

// run carries out c, or says why it is refused.
func (e *Engine) run(c *msg.Command) msg.Reason {
	switch c.Kind() {
	case msg.CmdTick:
		return 0
	case msg.CmdStartDay:
		return e.startDay(c.Date())
	case msg.CmdClose:
		return e.closeDay()
	case msg.CmdListClass:
		return e.listClass(c.Class())
	case msg.CmdListSeries:
		return e.listSeries(c.Listing())
	case msg.CmdDelist:
		return e.delist(c.Series())
	case msg.CmdAppoint:
		return e.appoint(c.Firm(), c.Underlying(), c.Role())
	case msg.CmdEndAppointment:
		return e.endAppointment(c.Firm(), c.Underlying())
	case msg.CmdOpen:
		return e.open(c.Underlying())
	case msg.CmdHalt:
		return e.halt(c.Underlying())
	case msg.CmdSubmit:
		return e.submit(c.Order())
	case msg.CmdSubmitComplex:
		return e.submitComplex(c.ComplexOrder())
	case msg.CmdCancel:
		return e.cancelRequest(c.Firm(), c.OrderID())
	case msg.CmdReplace:
		return e.replace(c.Replacement())
	case msg.CmdMassCancel:
		return e.massCancel(c.Scope())
	case msg.CmdQuote:
		return e.quote(c.Quote())
	case msg.CmdBulkQuote:
		return e.bulkQuote(c.Quotes())
	case msg.CmdTakedown:
		return e.takedown(c.Scope())
	case msg.CmdSetThreshold:
		return e.setThreshold(c.Firm(), c.Underlying(), c.Threshold())
	case msg.CmdEnable:
		return e.enable(c.Firm(), c.Underlying())
	case msg.CmdDisconnect:
		return e.disconnect(c.Firm(), c.Session())
	case msg.CmdAwayQuote:
		return e.awayQuote(c.AwayQuote())
	case msg.CmdAwayTrade:
		return e.awayTrade(c.Series(), c.Price())
	case msg.CmdLastSale:
		return e.lastSale(c.Underlying(), c.Price())
	case msg.CmdAnswerRoute:
		return e.answerRoute(c.RouteAnswer())
	case msg.CmdRequestQuote:
		return e.requestQuote(c.Series())
	case msg.CmdFloorTrade:
		return e.floorTrade(c.FloorTrade())
	case msg.CmdBust:
		return e.bust(c.TradeID())
	case msg.CmdAdjust:
		return e.adjust(c.TradeID(), c.Price())
	case msg.CmdHaltSeries, msg.CmdOpenSeries, msg.CmdCloseClass, msg.CmdRemoveClass, msg.CmdSetIncrements:
		return e.runLifecycle(c)
	case msg.CmdCUBE, msg.CmdQCC, msg.CmdCustomerCross:
		return e.runPair(c)
	default:
		return e.runProtection(c)
	}
}

// maxEvents is far more than a command can cause, between two rounds of legging,
// in the small markets that this engine is for. Beyond it, a fault has made a
// loop that would take all memory.
const maxEvents = 10_000

func (e *Engine) emit(ev msg.Event) {
	if e.seq-e.guardedFrom >= maxEvents {
		panic("reference: one command's events do not end")
	}
	e.seq++
	ev.Seq, ev.Time = e.seq, e.now
	e.events = append(e.events, ev)
}

func (e *Engine) notify(kind msg.EventKind, n msg.Notice) { e.emit(msg.NoticeEvent(kind, n)) }

func (e *Engine) reject(c *msg.Command, reason msg.Reason) {
	r := c.Reject(reason)
	if reason == msg.ReasonConflict {
		switch c.Kind() {
		case msg.CmdReplace:
			terms := e.findOrder(c.Firm(), c.OrderID()).replacedBy(c.Replacement())
			r.Conflict = terms.Conflict()
		case msg.CmdFloorTrade:
			f := c.FloorTrade()
			r.Conflict = cmp.Or(f.Order.Conflict(), f.Contra.Conflict())
		}
	}
	e.emit(msg.RejectedEvent(r))
}

// nextStamp returns a time priority that is behind all earlier ones.
func (e *Engine) nextStamp() uint64 {
	e.stamp++
	return e.stamp
}

// nextID advances a count of trades or routes, and returns it with the shard.
func (e *Engine) nextID(count *uint64) uint64 {
	*count++
	return uint64(e.config.Shard)<<48 | *count
}

// where returns the items that pass a test, in a new slice.
func where[T any](items []T, test func(T) bool) []T {
	var passed []T
	for _, item := range items {
		if test(item) {
			passed = append(passed, item)
		}
	}
	return passed
}

// first returns the first item that passes a test, or nil.
func first[T any](items []*T, test func(*T) bool) *T {
	if i := slices.IndexFunc(items, test); i >= 0 {
		return items[i]
	}
	return nil
}

// sorted sorts items in place, keeping the order of equals, and returns them.
func sorted[T any](items []T, compare func(a, b T) int) []T {
	slices.SortStableFunc(items, compare)
	return items
}

// trueFirst compares so that true sorts before false.
func trueFirst(a, b bool) int {
	switch {
	case a == b:
		return 0
	case a:
		return -1
	default:
		return 1
	}
}

// reasonIf returns the reason if there is a fault. With cmp.Or it lists refusals
// in order of precedence.
func reasonIf(fault bool, reason msg.Reason) msg.Reason {
	if fault {
		return reason
	}
	return 0
}

func abs[T ~int32 | ~int64](n T) T { return max(n, -n) }
