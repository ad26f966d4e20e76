package shard

import (
	"github.com/curbmatch/curb/ordertypes/msg"
)

// A home is the engine of a class, a series or an order. It holds from the moment
// that the command to make it is routed, so that the next need not wait for events.
type home struct {
	engine int
	// pending counts such commands that have been routed and not yet followed.
	pending int
	exists  bool
}

type homes[K comparable] map[K]home

func (m homes[K]) elsewhere(key K, engine int) bool {
	h, ok := m[key]
	return ok && h.engine != engine
}

// set records whether something exists in an engine, unless its home is another.
func (m homes[K]) set(key K, engine int, exists bool) bool {
	if m.elsewhere(key, engine) {
		return false
	}
	m.put(key, home{engine, m[key].pending, exists})
	return true
}

func (m homes[K]) addPending(key K, engine, n int) {
	if h := m[key]; !m.elsewhere(key, engine) {
		m.put(key, home{engine, max(h.pending+n, 0), h.exists})
	}
}

func (m homes[K]) put(key K, h home) {
	if h.exists || h.pending > 0 {
		m[key] = h
	} else {
		delete(m, key)
	}
}

// ordersEntered returns the orders that a command would enter in a listed series,
// with zeros for none.
func ordersEntered(c *msg.Command) (keys [2]orderKey) {
	if c.Series() != 0 || len(c.ComplexOrder().Legs) > 0 {
		keys[0] = orderKey{c.OrderID(), c.Firm()}
	}
	if c.Kind() == msg.CmdFloorTrade {
		contra := c.FloorTrade().Contra
		keys[1] = orderKey{contra.ID, contra.Firm}
	} else if contra := c.Pair().Contra; contra.ID != 0 {
		keys[1] = orderKey{contra.ID, contra.Firm}
	}
	return keys
}

func (r *Router) checkIDs(c *msg.Command, engine int) error {
	if c.Kind() == msg.CmdListSeries && r.series.elsewhere(c.Series(), engine) {
		return msg.ReasonDuplicateSeries
	}
	for _, key := range ordersEntered(c) {
		if key.id != 0 && r.orders.elsewhere(key, engine) {
			return msg.ReasonDuplicateOrder
		}
	}
	return nil
}

// claim counts a command in or out of the pending ones of whatever it would make.
func (r *Router) claim(c *msg.Command, engine, n int) {
	switch c.Kind() {
	case msg.CmdListClass:
		r.classes.addPending(c.Underlying(), engine, n)
	case msg.CmdListSeries:
		r.series.addPending(c.Series(), engine, n)
	}
	for _, key := range ordersEntered(c) {
		if key.id != 0 {
			r.orders.addPending(key, engine, n)
		}
	}
}

// Follow takes the events of a delivery, which free the ids of what has ended. Call
// it once for each delivery, in each engine's order. For deliveries that were applied
// as a batch, give all the events with the first. For one that was lost, give none.
func (r *Router) Follow(d Delivery, events []msg.Event) {
	if d.Engine < 0 || d.Engine >= len(r.shards) {
		return
	}
	for i := range events {
		r.follow(d.Engine, &events[i])
	}
	r.claim(&d.Command, d.Engine, -1)
}

func (r *Router) follow(engine int, ev *msg.Event) {
	switch ev.Kind {
	case msg.PhaseChanged, msg.ClassRemoved:
		n, _ := ev.Notice()
		r.classes.set(n.Underlying, engine, ev.Kind == msg.PhaseChanged)
	case msg.SeriesListed, msg.SeriesRemoved:
		r.series.set(ev.Series, engine, ev.Kind == msg.SeriesListed)
	case msg.Accepted, msg.Replaced, msg.Cancelled, msg.PackageFilled, msg.RouteFilled:
		r.followOrder(engine, &ev.Party)
	case msg.Traded:
		t, _ := ev.Trade()
		r.followOrder(engine, &t.Buy)
		r.followOrder(engine, &t.Sell)
	}
}

func (r *Router) followOrder(engine int, p *msg.Party) {
	if p.Order != 0 {
		r.orders.set(orderKey{p.Order, p.Firm}, engine, p.Open > 0)
	}
}
