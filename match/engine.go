package match

import (
	"errors"
	"fmt"

	"github.com/curbmatch/curb/book"
	"github.com/curbmatch/curb/match/internal/live"
	"github.com/curbmatch/curb/match/internal/plan"
	"github.com/curbmatch/curb/match/internal/routes"
	"github.com/curbmatch/curb/match/internal/trades"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
	"github.com/curbmatch/curb/risk"
)

// An Engine is one exchange's market in any number of classes. Make one with
// [New] or [Restore]. Only one goroutine may use it at a time, even to query.
type Engine struct {
	// What every command touches comes first, to share cache lines.
	events    []msg.Event // the caller's, during Apply
	now       ot.Time
	seq       uint64
	stamp     uint64    // the last place in time that was given out
	arrival   uint64    // numbers arrivals, each of which counts once towards risk
	deadline  ot.Time   // no route times out before this
	touched   []*series // whose BBO may have changed in this command
	unsettled bool      // whether settle has anything to look at
	series    seriesTable
	store     live.Store

	config  Config
	limiter risk.Limiter
	planner *plan.Planner

	classes     map[ot.Symbol]*class
	classOrder  []*class // by symbol
	bySymbol    map[ot.Series]ot.SeriesID
	day         tradingDay
	routes      routes.Table
	routesSent  uint64
	trades      trades.History
	complex     complexBooks
	quoteCounts QuoteCounts

	// Work lists, which are empty between commands.
	agenda  agenda
	spent   []*live.Order // Reserve orders whose display has run out
	hit     []*live.Maker // makers whose quotes have traded and not been counted
	batch   []*live.Order // for a command that works through many orders
	pulling []*live.Quote
	makers  []*live.Maker

	opening opening
	trial   trial
	levels  book.Pool
}

// New returns an engine with nothing listed. Its error names the setting that
// is wrong.
func New(c Config) (*Engine, error) {
	c = c.resolved()
	if err := c.validate(); err != nil {
		return nil, fmt.Errorf("config: %w", err)
	}
	e := &Engine{
		deadline: never,
		store:    live.NewStore(),
		config:   c,
		limiter:  c.Limiter(),
		classes:  map[ot.Symbol]*class{},
		bySymbol: map[ot.Series]ot.SeriesID{},
		trades:   trades.NewHistory(uint64(max(c.TradeHistory, 0)), 1),
		complex:  newComplexBooks(),
		agenda:   newAgenda(),
	}
	if e.limiter == nil {
		return nil, errors.New("config: Limiter: returned nil; return risk.Off{} for no limits")
	}
	if err := validateComponent(e.limiter); err != nil {
		return nil, fmt.Errorf("config: Limiter: %w", err)
	}
	e.planner = plan.NewPlanner(&e.store)
	return e, nil
}

// Apply carries out one command and appends its events to events. Pass the
// last result as events[:0] and it allocates nothing once warm.
//
// The clock moves to the command's time first, and whatever falls due happens.
// A command that is then refused gives a [msg.Rejected] event and changes no order.
func (e *Engine) Apply(events []msg.Event, c msg.Command) []msg.Event {
	if c.Time >= e.now && c.Time < e.deadline && cap(events)-len(events) >= expressEvents {
		switch e.now = c.Time; c.Kind() {
		case msg.CmdSubmit:
			return e.expressOrder(events, &c)
		case msg.CmdCancel:
			return e.expressCancel(events, &c)
		case msg.CmdQuote:
			return e.expressQuote(events, &c)
		}
	}
	return e.apply(events, &c)
}

// apply is the general path, which takes any command.
func (e *Engine) apply(events []msg.Event, c *msg.Command) []msg.Event {
	e.events = events
	reason := e.advance(c.Time)
	if reason == 0 {
		reason = e.dispatch(c)
	}
	if reason != 0 {
		e.reject(c, reason)
	}
	return e.finish()
}

// finish ends a command.
func (e *Engine) finish() []msg.Event {
	e.settle()
	e.publish()
	return e.handBack()
}

func (e *Engine) handBack() (events []msg.Event) {
	events, e.events = e.events, nil
	return events
}

func (e *Engine) advance(t ot.Time) msg.Reason {
	switch {
	case t < e.now:
		return msg.ReasonTimeBackwards
	case t > ot.MaxTime:
		return msg.ReasonTimeTooLarge
	case t >= e.deadline:
		e.timeOutRoutes(t)
	}
	e.now = t
	return 0
}

// dispatch runs a command. Each handler makes all its checks before it changes
// anything, and returns why it refused, or zero.
func (e *Engine) dispatch(c *msg.Command) msg.Reason {
	switch c.Kind() {
	case msg.CmdSubmit:
		return e.submit(c.OrderInPlace())
	case msg.CmdCancel:
		return e.cancelOrder(c.Firm(), c.OrderID())
	case msg.CmdQuote:
		q := c.Quote()
		return e.quote(&q)
	case msg.CmdTick:
		return 0
	case msg.CmdStartDay:
		return e.startDay(c.Date())
	case msg.CmdClose:
		return e.close()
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
	case msg.CmdSubmitComplex:
		return e.submitComplex(c.ComplexOrder())
	case msg.CmdReplace:
		return e.replace(c.Replacement())
	case msg.CmdMassCancel:
		return e.massCancel(c.Scope())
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
		return e.floorTrade(c)
	case msg.CmdBust:
		return e.bust(c.TradeID())
	case msg.CmdAdjust:
		return e.adjust(c.TradeID(), c.Price())
	default:
		return msg.ReasonUnknownCommand
	}
}

// nextStamp gives out the latest place in time.
func (e *Engine) nextStamp() uint64 {
	e.stamp++
	return e.stamp
}

// shardBits is how many of an id's low bits are left for its number.
const shardBits = 48

// idFor returns this engine's nth trade or route id.
func (e *Engine) idFor(n uint64) uint64 { return uint64(e.config.Shard)<<shardBits | n }
