package scenario

import (
	"slices"
	"time"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// A Pilot applies a command, and returns its events and whether to go on.
type Pilot func(msg.Command) (events []msg.Event, more bool)

// Play generates the plan's session, giving each command to the pilot in turn.
func Play(p Plan, pilot Pilot) Session {
	g := &generator{dice: newDice(p.Seed, 2), plan: p, pilot: pilot, today: FirstDay, now: Morning(FirstDay)}
	g.width = g.between(1, 4)
	g.pace = pick(g.dice, 2*time.Millisecond, 20*time.Millisecond, 300*time.Millisecond)
	g.maxLiveOrders = pick(g.dice, 8, 20, 40)
	g.specialPercent = pick(g.dice, 30, 60, 85)
	g.customers = pick(g.dice, 10, 35, 60)
	g.chooseTerms()
	g.setUp()
	moves, total := g.moves()
	for end := len(g.commands) + p.Length; !g.stopped && g.nextMove(end); {
		g.advance()
		if g.keepMarketAlive() {
			continue
		}
		n := g.IntN(total)
		for _, m := range moves {
			if n -= m.weight; n < 0 {
				m.play()
				break
			}
		}
	}
	return Session{Settings: p.Settings, Commands: g.commands}
}

type generator struct {
	dice
	market
	plan     Plan
	pilot    Pilot
	commands []msg.Command
	stopped  bool

	now    ot.Time
	today  ot.Date
	lastID ot.OrderID
	strike ot.Price

	// The session's character.
	width          int           // increments that prices stray from a series' value
	pace           time.Duration // the usual gap between commands
	maxLiveOrders  int           // live orders beyond which cancels take over
	specialPercent int           // percentage of orders that are not plain
	customers      int           // percentage of orders that are Customers'
	terms          []term
}

func (g *generator) has(f Features) bool { return g.plan.Features.Has(f) }

// sometimes is true that percentage of the time if the feature is on.
func (g *generator) sometimes(f Features, percent int) bool { return g.has(f) && g.percent(percent) }

// unusualLegs draws nothing unless the plan asks for them, so that a seed keeps its session.
func (g *generator) unusualLegs(percent int) bool {
	return g.plan.UnusualLegs && g.sometimes(Complex, percent)
}

// behaviour returns the next command's version.
func (g *generator) behaviour() int {
	if len(g.commands) < g.plan.Upgrade {
		return 1
	}
	return max(g.plan.Behaviour, 1)
}

func (g *generator) send(c msg.Command) {
	if g.stopped {
		return
	}
	c = c.WithBehaviour(g.behaviour())
	g.commands = append(g.commands, c)
	events, more := g.pilot(c)
	g.stopped = !more
	for i := range events {
		g.observe(&c, &events[i])
	}
}

type move struct {
	needs  Features // any one of them
	weight int
	play   func()
}

// moves returns what the session can do, each with a weight of its own.
func (g *generator) moves() (moves []move, total int) {
	for _, m := range slices.Concat([]move{
		{0, 300, g.submit},
		{0, 30, g.cancel},
		{Replace, 60, g.replace},
		{MassCancel, 3, g.massCancel},
		{Exposure, 10, g.meetOwnOrder},
		{Tracking, 10, g.track},
		{Quotes, 130, g.quote},
		{Quotes, 25, g.joinQuotes},
		{BulkQuotes, 20, g.bulkQuote},
		{Appointments, 6, g.changeAppointment},
		{Risk, 6, g.setThreshold},
		{Risk, 2, g.enable},
		{Risk, 8, g.sendBurst},
		{Takedown, 5, g.takedown},
		{Takedown, 3, g.disconnect},
		{Routing, 70, g.awayQuote},
		{Routing, 10, g.answerRoute},
		{Stops | Mitigation, 12, g.awayTrade},
		{StockContingent, 25, g.lastSale},
		{Mitigation, 3, g.requestQuote},
		{RouteTimeouts, 6, g.tick},
		{Halts, 6, g.halt},
		{Days, 4, g.endDay},
		{Listing, 4, g.changeListing},
		{Complex, 110, g.submitComplex},
		{Floor, 30, g.floorTrade},
		{Busts, 8, g.bust},
		{BadInput, 25, g.badInput},
		{0, 15, g.drift},
	}, g.protectionMoves(), g.lifecycleMoves(), g.improvementMoves()) {
		if m.needs == 0 || g.has(m.needs) {
			m.weight *= pick(g.dice, 1, 2, 2, 4)
			moves, total = append(moves, m), total+m.weight
		}
	}
	return moves, total
}

// advance moves the clock, often to the very instant at which a rule turns.
func (g *generator) advance() {
	switch n := g.IntN(100); {
	case n < 35:
	case len(g.routes) > 0 && !g.has(RouteTimeouts):
		g.now = g.now.Add(time.Microsecond)
	case n < 96:
		g.now = g.now.Add(time.Duration(g.between(1, int(g.pace/time.Millisecond))) * time.Millisecond)
	case n < 98:
		second := ot.Time(time.Second)
		g.now = (g.now - g.now%second).Add(time.Second + g.plan.Settings.RiskPhase - pick(g.dice, 0, time.Millisecond))
	default:
		g.now = g.now.Add(pick(g.dice, time.Second, 3*time.Second-time.Millisecond, 3*time.Second))
	}
}

// keepMarketAlive opens, lists, enables, answers or cancels where the market
// would otherwise stall, and reports whether that took this turn.
func (g *generator) keepMarketAlive() bool {
	c := pick(g.dice, g.classes...)
	switch {
	case c.phase == ot.Closed && g.percent(60):
		g.startDay()
	case c.phase != ot.Open && c.phase != ot.Closed && g.percent(9):
		g.send(msg.Open(g.now, c.Underlying))
	case len(c.series) == 0 && g.percent(50):
		g.listSeries(c)
	case len(g.blocked) > 0 && g.percent(12):
		b := pick(g.dice, g.blocked...)
		g.send(msg.Enable(g.now, b.Firm, b.Underlying))
	case len(g.routes) > 0 && g.percent(min(10*len(g.routes), 40)):
		g.answerRoute()
	case len(g.orders) > g.maxLiveOrders && g.percent(40):
		g.cancel()
	default:
		return false
	}
	return true
}
