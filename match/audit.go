//go:build audit

package match

import (
	"errors"
	"fmt"
	"slices"

	"github.com/curbmatch/curb/match/internal/live"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// Audit checks the engine's whole state against itself, and returns every
// fault that it finds. It exists only under the build tag audit, and takes time
// in proportion to all that is live.
func (e *Engine) Audit() error {
	a := auditor{Engine: e, placed: map[*live.Order]bool{}}
	a.check(len(e.touched)+len(e.spent)+len(e.hit)+len(e.agenda.changed)+e.agenda.retries.Len()+e.agenda.strategies.Len() == 0 && !e.unsettled,
		"a work list is not empty")
	listed := 0
	for s := range e.series.all() {
		listed++
		a.auditSeries(s)
	}
	a.check(listed == len(e.bySymbol), "%d series are listed and %d have symbols", listed, len(e.bySymbol))
	for _, c := range e.classOrder {
		listed -= len(c.series)
		for _, m := range c.makers {
			a.auditMaker(c, m)
		}
	}
	a.check(listed == 0, "the classes hold other series than are listed")
	orders, routes := 0, 0
	for o := range e.store.Orders() {
		orders++
		routes += a.auditOrder(o)
	}
	a.check(orders == e.store.Len(), "%d orders exist and %d are indexed", orders, e.store.Len())
	a.check(routes == len(e.routes.All()), "orders have %d routes and the table %d", routes, len(e.routes.All()))
	a.check(e.deadline <= e.deadlineOf(e.routes.Oldest()), "a route would time out unnoticed")
	return errors.Join(a.faults...)
}

type auditor struct {
	*Engine
	placed map[*live.Order]bool // found in a book
	faults []error
}

func (a *auditor) check(ok bool, format string, args ...any) {
	if !ok {
		a.faults = append(a.faults, fmt.Errorf(format, args...))
	}
}

func (a *auditor) auditSeries(s *series) {
	bbo := s.bbo()
	a.check(s.open == (s.class.phase == ot.Open) && !s.touched, "series %d: its flags are wrong", s.id)
	a.check(s.quoted == bbo, "series %d: quoted %v with a BBO of %v", s.id, s.quoted, bbo)
	a.check(bbo.Ask.Size == 0 || bbo.Bid.Price < bbo.Ask.Price, "series %d: crossed at %v", s.id, bbo)
	for _, side := range bothSides() {
		better := live.Unlimited
		for level := range s.book.Levels(side) {
			var size ot.Size
			var stamp uint64
			for entry := range level.Entries() {
				o := a.store.Of(entry)
				a.check(&o.Entry == entry && o.Series == s.id && o.Side == side && o.Price() == level.Price() && o.Queue() == entry.Queue() &&
					entry.Stamp() > stamp, "series %d: %+v is in the wrong place", s.id, o.Party())
				a.placed[o], size, stamp = true, size+entry.Size(), entry.Stamp()
			}
			a.check(size == level.Size() && size > 0 && side.Rank(level.Price()) < better, "series %d: level %v is wrong", s.id, level.Price())
			better = side.Rank(level.Price())
		}
	}
	if s.features != nil {
		a.auditFeatures(s)
	}
}

func (a *auditor) auditFeatures(s *series) {
	f := s.features
	stopped, ranked := 0, 0
	for i, o := range f.orders {
		a.check(o.Extra != nil && int(o.Extra.Slot) == i && a.seriesOf(o) == s, "series %d: its list of orders is wrong at %d", s.id, i)
		switch {
		case o.State == live.Stopped:
			stopped++
		case o.State == live.Working, o.State == live.Resting && o.Reserve():
			ranked++
		}
	}
	for _, side := range bothSides() {
		ranked -= f.working.Hidden(side).Len() + f.working.Tracking(side).Len()
	}
	a.check(stopped == f.stops.Len() && ranked == 0, "series %d: its stops or Working Orders are miscounted", s.id)
	for _, b := range f.strategies {
		resting := len(slices.Collect(b.Ranked(ot.Buy))) + len(slices.Collect(b.Ranked(ot.Sell)))
		a.check(resting == b.Orders && resting > 0 && a.complex.Find(b.Legs) == b, "strategy %v: its orders are miscounted", b.Legs)
		a.check(f.top == s.top(), "series %d: its strategies have not seen its BBO", s.id)
	}
}

func (a *auditor) auditMaker(c *class, m *live.Maker) {
	for _, q := range m.Quotes {
		s := a.series.at(q.Series())
		a.check(s != nil && s.class == c && q.Maker == m && a.store.FindQuote(m.Firm, q.Series()) == q && !m.Blocked,
			"firm %d: its quote in series %d should not exist", m.Firm, q.Series())
		for i := range q.Sides {
			side := &q.Sides[i]
			a.check(side.Open() == side.Size() && a.placed[side] == (side.Open() > 0), "quote %+v is not wholly displayed", side.Party())
		}
	}
}

// auditOrder returns how many routes the order has.
func (a *auditor) auditOrder(o *live.Order) (routes int) {
	a.check(a.store.Find(o.Firm, o.ID) == o, "order %+v cannot be found", o.Party())
	if o.Kind == msg.ComplexParty {
		posting := a.marketOf(a.strategyOf(o).Legs).Posting(o)
		a.check(o.State == live.Posted && o.Open() > 0 && o.Extra.Posted == posting, "complex order %+v is wrongly posted", o.Party())
		return 0
	}
	s := a.seriesOf(o)
	want := stateFor(s, o)
	if want == live.Working && !s.class.contingent.Holds(o) {
		want = live.Dormant
	}
	a.check(o.State == want && a.placed[o] == (want == live.Resting), "order %+v is in state %d, not %d", o.Party(), o.State, want)
	a.check(want != live.Resting || o.Size() == o.Here() || o.Reserve() && o.Size() <= displayOf(o), "order %+v shows the wrong size", o.Party())
	if o.Extra != nil {
		var away ot.Size
		for _, id := range o.Extra.Routes {
			if r := a.routes.Find(id); r != nil && r.Order == o && !r.TimedOut {
				away += r.Left
			}
		}
		a.check(away == o.Away(), "order %+v has %d in routes and counts %d", o.Party(), away, o.Away())
		routes = len(o.Extra.Routes)
	}
	a.check(o.Open() > 0 || routes > 0, "order %+v is over and was not freed", o.Party())
	return routes
}
