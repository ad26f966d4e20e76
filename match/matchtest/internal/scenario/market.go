package scenario

import (
	"slices"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// market is what the generator knows from events. It need only be near enough
// to aim by: a command that misses is refused, which is a test too.
type market struct {
	classes []*class
	orders  []*order
	routes  []*route
	blocked []msg.Scope
	trades  []ot.TradeID

	auctions []*auction
	// finished is the latest order to end, whose id may be free again.
	finished ot.Order
}

type class struct {
	ot.Class
	phase   ot.Phase
	series  []*series
	makers  []ot.FirmID
	roles   [firms + 1]ot.Role
	legSets [][]ot.Leg
}

type series struct {
	id     ot.SeriesID
	class  *class
	value  ot.Price // what prices gather round
	bbo    ot.BBO
	away   ot.BBO // the latest away quote
	quotes [makerFirms + 1]ot.Quote
}

type order struct {
	ot.Order
	legs         []ot.Leg
	open, filled ot.Size
}

type route struct {
	msg.Route
	sent ot.Time
}

// Firms up to makerFirms may be appointed; the rest only send orders.
const (
	makerFirms = 5
	firms      = 8
)

func (m *market) class(underlying ot.Symbol) *class {
	for _, c := range m.classes {
		if c.Underlying == underlying {
			return c
		}
	}
	return &class{}
}

func (m *market) series(id ot.SeriesID) *series {
	for _, c := range m.classes {
		for _, s := range c.series {
			if s.id == id {
				return s
			}
		}
	}
	return nil
}

func (g *generator) observe(c *msg.Command, e *msg.Event) {
	if n, ok := e.Notice(); ok {
		g.observeNotice(e.Kind, n)
		return
	}
	switch e.Kind {
	case msg.Rejected, msg.Quoted, msg.Busted, msg.Adjusted, msg.Packaged:
	case msg.Accepted:
		if c.Kind() != msg.CmdFloorTrade { // whose orders end with it
			g.orders = append(g.orders, &order{Order: AcceptedOrder(c, e.Party), legs: c.ComplexOrder().Legs, open: e.Party.Open})
		}
	case msg.AuctionStarted, msg.AuctionEnded:
		a, _ := e.Auction()
		g.observeAuction(c, e.Kind, a)
	case msg.BBOChanged:
		if s := g.series(e.Series); s != nil {
			s.bbo, _ = e.BBO()
		}
	case msg.Traded:
		t, _ := e.Trade()
		g.trades = append(g.trades, t.ID)
		g.update(t.Buy)
		g.update(t.Sell)
	case msg.Routed:
		r, _ := e.Route()
		g.routes = append(g.routes, &route{r, e.Time})
	default:
		if o := g.update(e.Party); o != nil && e.Kind == msg.Replaced {
			o.Price, o.Type = c.Replacement().Price, c.Replacement().Type
		}
	}
}

func (m *market) update(p msg.Party) *order {
	i := slices.IndexFunc(m.orders, func(o *order) bool { return o.ID == p.Order && o.Firm == p.Firm })
	if i < 0 {
		return nil
	}
	o := m.orders[i]
	if o.open, o.filled = p.Open, p.Filled; o.open <= 0 {
		m.orders, m.finished = slices.Delete(m.orders, i, i+1), o.Order
	}
	return o
}

func (g *generator) observeNotice(kind msg.EventKind, n msg.Notice) {
	c, maker := g.class(n.Underlying), msg.Scope{Firm: n.Firm, Underlying: n.Underlying}
	switch kind {
	case msg.PhaseChanged:
		c.phase = n.Phase
	case msg.SeriesListed:
		c.series = append(c.series, &series{id: n.Series, class: c, value: g.value(c)})
	case msg.SeriesRemoved:
		c.series = slices.DeleteFunc(c.series, func(s *series) bool { return s.id == n.Series })
		c.legSets = nil
	case msg.Appointed:
		c.makers, c.roles[n.Firm] = append(c.makers, n.Firm), n.Role
	case msg.AppointmentEnded:
		c.makers, c.roles[n.Firm] = without(c.makers, n.Firm), 0
		g.blocked = without(g.blocked, maker)
	case msg.Pulled:
		if n.Reason == msg.ReasonRisk || n.Reason == msg.ReasonDisconnect {
			g.blocked = append(g.blocked, maker)
		}
	case msg.Enabled:
		g.blocked = without(g.blocked, maker)
	}
}

func without[T comparable](list []T, v T) []T {
	return slices.DeleteFunc(list, func(w T) bool { return w == v })
}

// anySeries returns a listed series, or else one that will be refused.
func (g *generator) anySeries() *series {
	c := pick(g.dice, g.classes...)
	if len(c.series) == 0 {
		return &series{id: 99, class: c, value: ot.Dollar}
	}
	// The lesser of two draws makes the first series the busiest.
	return c.series[min(g.IntN(len(c.series)), g.IntN(len(c.series)))]
}

// Without the Increments feature prices stay under the $3.00 break, and well
// above zero.
const (
	plainLow  = ot.Dollar
	plainHigh = 2 * ot.Dollar
)

func (g *generator) value(c *class) ot.Price {
	if !g.has(Increments) {
		return pick(g.dice, plainLow, 150*ot.Cent, plainHigh)
	}
	return c.Increments.Ceil(pick[ot.Price](g.dice, 10, 50, 100, 205, 295, 299, 300, 310, 550) * ot.Cent)
}

// drift moves a series' value, so that what rests is overtaken.
func (g *generator) drift() {
	s := g.anySeries()
	s.value = s.step(s.value, g.between(-2, 2))
	if !g.has(Increments) {
		s.value = min(max(s.value, plainLow), plainHigh)
	}
}

// step returns the price n increments above p, and never less than the lowest.
func (s *series) step(p ot.Price, n int) ot.Price {
	table := s.class.Increments
	for ; n > 0; n-- {
		p = table.Ceil(p + 1)
	}
	for ; n < 0; n++ {
		p = table.Floor(p - 1)
	}
	return table.Ceil(p)
}

// toward returns the price n increments more aggressive than the series' value.
func (s *series) toward(side ot.Side, n int) ot.Price {
	return s.step(s.value, int(side.Rank(ot.Price(n))))
}

// limit returns a price that rests more often than it takes.
func (g *generator) limit(s *series, side ot.Side) ot.Price {
	if touch := pick(g.dice, s.bbo.Bid, s.bbo.Ask, s.away.Side(side.Opposite())); touch.Size > 0 && g.percent(25) {
		return s.step(touch.Price, 0)
	}
	if g.percent(25) {
		return s.toward(side, g.between(0, g.width+1))
	}
	return s.toward(side, -g.between(0, g.width))
}

func (g *generator) size() ot.Size {
	return ot.Size(g.between(1, pick(g.dice, 3, 6, 6, 12, 12, 30, 30, 120)))
}

func (g *generator) firm() ot.FirmID {
	if g.percent(20) {
		return ot.FirmID(g.between(1, makerFirms))
	}
	return ot.FirmID(g.between(makerFirms+1, firms))
}

func (g *generator) maker(c *class) ot.FirmID {
	if len(c.makers) == 0 || g.sometimes(BadInput, 2) {
		return ot.FirmID(g.between(1, makerFirms))
	}
	return pick(g.dice, c.makers...)
}

func (g *generator) session() ot.SessionID {
	if g.sometimes(Takedown|SessionCancels, 25) {
		return 1
	}
	return 0
}
