package match

import (
	"github.com/google/btree"

	"github.com/curbmatch/curb/match/internal/live"
	"github.com/curbmatch/curb/match/internal/spread"
	"github.com/curbmatch/curb/match/internal/stops"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// An agenda is what a command has set going and not yet finished.
type agenda struct {
	changed    []*series // with features, and not looked at since they changed
	elected    stops.Queue
	retries    *btree.BTreeG[retry]        // hidden orders that may now trade, by time
	strategies *btree.BTreeG[*spread.Book] // that may have something to do
}

type retry struct {
	stamp uint64
	order *live.Order
}

func newAgenda() agenda {
	const degree = 16
	return agenda{
		retries:    btree.NewG(degree, func(a, b retry) bool { return a.stamp < b.stamp }),
		strategies: spread.NewSet(),
	}
}

func (a *agenda) retry(o *live.Order) {
	if o.State == live.Working {
		a.retries.ReplaceOrInsert(retry{o.Extra.Stamp, o})
	}
}

func (e *Engine) unsettle(s *series) {
	if !s.features.changed {
		s.features.changed, e.unsettled = true, true
		e.agenda.changed = append(e.agenda.changed, s)
	}
}

// settle goes on until nothing more can happen: elected stops first, then
// resting all-or-none and Stock Contingency orders, then complex orders.
func (e *Engine) settle() {
	if e.unsettled {
		e.workThroughAgenda()
	}
}

func (e *Engine) workThroughAgenda() {
	for {
		e.look(nil)
		switch o := e.agenda.elected.Pop(); {
		case o != nil:
			e.report(msg.Elected, o)
			e.arriveAfresh(e.seriesOf(o), o)
		case e.agenda.retries.Len() > 0:
			r, _ := e.agenda.retries.DeleteMin()
			e.tryAgain(r.order)
		case e.agenda.strategies.Len() > 0:
			strategy, _ := e.agenda.strategies.DeleteMin()
			e.stepStrategy(strategy)
		default:
			e.unsettled = false
			return
		}
	}
}

// look puts on the agenda whatever the changes since the last look may have
// set off. If depleted is not nil, that series has only lost interest, so no
// hidden order there has newly become marketable.
func (e *Engine) look(depleted *series) {
	a := &e.agenda
	sortSeries(a.changed)
	for i, s := range a.changed {
		f := s.features
		f.changed, a.changed[i] = false, nil
		if len(f.strategies) > 0 {
			e.lookAtLeg(s)
		}
		if !s.open {
			continue
		}
		bbo := s.bbo()
		f.stops.Elect(&a.elected, bbo)
		if s == depleted {
			for _, o := range f.failed {
				a.retry(o)
			}
		} else {
			e.lookAtHidden(f, bbo)
		}
		f.failed = f.failed[:0]
	}
	a.changed = a.changed[:0]
}

func (e *Engine) lookAtHidden(f *features, bbo ot.BBO) {
	f.calm = true
	for _, side := range bothSides() {
		if contra := bbo.Side(side.Opposite()); f.working.Reaches(side, contra) {
			f.calm = false
			for o := range f.working.Marketable(side, contra) {
				e.agenda.retry(o)
			}
		}
	}
}

// tryAgain matches a resting hidden order as if it were incoming. What it does
// not trade keeps its place.
func (e *Engine) tryAgain(o *live.Order) {
	if o.State != live.Working {
		return
	}
	s := e.seriesOf(o)
	s.features.failed = append(s.features.failed, o)
	p := e.plan(s, o, s.class.strategy, nil)
	if p.Idle() {
		return
	}
	e.arrival++
	e.commit(s, o, p)
	e.retire(s, o)
	e.countRisk()
	e.look(s)
}
