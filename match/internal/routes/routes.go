// Package routes keeps the orders that have been sent to other exchanges and
// not yet answered.
package routes

import (
	"cmp"
	"maps"
	"slices"

	"github.com/curbmatch/curb/match/internal/live"
	ot "github.com/curbmatch/curb/ordertypes"
)

// A Route is contracts of one order at one other exchange.
type Route struct {
	ID       ot.RouteID
	Order    *live.Order
	Exchange ot.Symbol
	Price    ot.Price
	Left     ot.Size // not yet filled
	Sent     ot.Time
	Day      uint32 // how many days had started when it was sent
	Recalled bool
	// TimedOut says that its contracts have come back, though it may yet fill.
	TimedOut bool
}

// A Table is an engine's unanswered routes. The zero Table is empty.
type Table struct {
	byID  map[ot.RouteID]*Route
	spare []*Route
	// One time-out serves all routes, so they fall due in the order sent.
	// Those answered meanwhile are dropped when they reach the head.
	queue []ot.RouteID
	head  int
}

// Add records a route, later than all before it, and lists it in its order.
func (t *Table) Add(route Route) *Route {
	var r *Route
	if n := len(t.spare); n > 0 {
		r, t.spare = t.spare[n-1], t.spare[:n-1]
	} else {
		r = new(Route)
	}
	*r = route
	if t.byID == nil {
		t.byID = map[ot.RouteID]*Route{}
	}
	t.byID[r.ID] = r
	r.Order.Extra.Routes = append(r.Order.Extra.Routes, r.ID)
	if len(t.queue) == cap(t.queue) {
		t.compact()
	}
	t.queue = append(t.queue, r.ID)
	return r
}

// compact keeps the queue in proportion to the routes that are pending.
func (t *Table) compact() {
	pending := slices.DeleteFunc(t.queue[t.head:], func(id ot.RouteID) bool { return t.pending(id) == nil })
	t.queue, t.head = append(t.queue[:0], pending...), 0
	t.queue = slices.Grow(t.queue, len(t.queue))
}

// Find returns an unanswered route, or nil.
func (t *Table) Find(id ot.RouteID) *Route { return t.byID[id] }

func (t *Table) pending(id ot.RouteID) *Route {
	if r := t.byID[id]; r != nil && !r.TimedOut {
		return r
	}
	return nil
}

// Remove forgets a route, here and in its order. It stays readable until the
// next Add.
func (t *Table) Remove(r *Route) {
	delete(t.byID, r.ID)
	t.spare = append(t.spare, r)
	x := r.Order.Extra
	i := slices.Index(x.Routes, r.ID)
	x.Routes = slices.Delete(x.Routes, i, i+1)
}

// Oldest returns the earliest route that has not timed out, or nil.
func (t *Table) Oldest() *Route {
	for ; t.head < len(t.queue); t.head++ {
		if r := t.pending(t.queue[t.head]); r != nil {
			return r
		}
	}
	return nil
}

// All returns every route, by id.
func (t *Table) All() []*Route {
	return slices.SortedFunc(maps.Values(t.byID), func(a, b *Route) int { return cmp.Compare(a.ID, b.ID) })
}
