package reference

import (
	"cmp"
	"fmt"
	"slices"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// settle lets happen whatever can, until nothing more can.
func (e *Engine) settle() {
	for {
		e.electStops()
		if !e.nextStopArrives() && (e.planted(NoRetry) || !e.retryContingent()) && !e.stepComplexBooks() {
			break
		}
	}
	e.forgetFinished()
}

// electStops queues the stops that a trade since the last look, or our own
// quote, has reached (900.3NY(d)).
func (e *Engine) electStops() {
	for _, s := range e.series {
		for _, o := range sorted(where(s.interest, (*order).stopIsReached), byElection) {
			o.leave()
			e.elected = append(e.elected, o)
		}
		s.prints = nil
	}
}

func (o *order) stopIsReached() bool {
	if o.place != stopped || !o.series.open {
		return false
	}
	reaches := func(price ot.Price) bool {
		return o.Side.Reaches(price, o.Stop) && (price != o.Stop || !o.planted(StopNeedsBetterPrice))
	}
	bid := o.series.best(o.Side)
	return slices.ContainsFunc(o.series.prints, reaches) || bid.Size > 0 && reaches(bid.Price)
}

// byElection is Customers first, then buys, then the stop price reached first, then time.
func byElection(a, b *order) int {
	return cmp.Or(
		a.unless(ElectionIgnoresCustomers, customersFirst(a, b)),
		trueFirst(a.Side == ot.Buy, b.Side == ot.Buy),
		cmp.Compare(a.Side.Rank(a.Stop), b.Side.Rank(b.Stop)),
		byTime(a, b),
	)
}

func (e *Engine) nextStopArrives() bool {
	if len(e.elected) == 0 {
		return false
	}
	o := e.elected[0]
	e.elected = e.elected[1:]
	o.elected = true
	if o.open == 0 { // a breach has cancelled it
		return true
	}
	e.emit(o.event(msg.Elected))
	terms := o.Order
	terms.Size = o.open
	if reason := e.protect(terms, o.series, nil); reason != 0 {
		e.cancel(o, reason)
	} else {
		e.arrive(o, ordinary)
	}
	return true
}

// contingent returns the all-or-none and stock-contingent orders that rest in
// open series, by time.
func (e *Engine) contingent() []*order {
	return sorted(where(e.orders, func(o *order) bool { return o.place == booked && o.isContingent() && o.series.open }), byTime)
}

// retryContingent matches the earliest of them that can do anything, and
// reports whether there is one.
func (e *Engine) retryContingent() bool {
	for _, o := range e.contingent() {
		if _, collared := o.collarPrice(); collared {
			undo := e.checkpoint(o.series)
			m := e.match(o, ordinary)
			if undo(); m.acted || m.refusal != 0 {
				e.arrive(o, ordinary)
				return true
			}
		} else if m := e.match(o, ordinary); m.acted || m.refusal != 0 {
			e.finish(m)
			e.tradeNumber++
			e.countRisk(m.makers, o.series.class, nil)
			return true
		}
	}
	return false
}

// Executable describes something that could trade and has been left waiting.
// It is empty between commands unless the rules have a gap, and changes nothing.
func (e *Engine) Executable() string {
	for _, s := range e.series {
		if bbo := s.bbo(); bbo.Bid.Size > 0 && locks(ot.Buy, bbo.Bid.Price, bbo.Ask) {
			return fmt.Sprintf("series %d is locked or crossed: %v", s.ID, bbo)
		}
	}
	for _, o := range e.orders {
		if why := e.executable(o); why != "" {
			return fmt.Sprintf("order %d of firm %d %s", o.ID, o.Firm, why)
		}
	}
	return ""
}

func (e *Engine) executable(o *order) string {
	switch {
	case o.here() == 0 || slices.Contains(e.auctions, o.auction):
	case o.place == nowhere:
		return "has contracts that wait nowhere"
	case o.complex != nil:
		return e.complexExecutable(o)
	case o.stopIsReached():
		return "is a stop that has been reached"
	case o.place == held && o.series.open && !o.waitsForRoutes():
		return "is held with nothing to wait for"
	case o.place == booked && o.isContingent() && o.series.open && o.reachesAnything():
		defer e.checkpoint(o.series)()
		if e.match(o, ordinary).acted {
			return "is a contingent order that can trade"
		}
	}
	return ""
}
