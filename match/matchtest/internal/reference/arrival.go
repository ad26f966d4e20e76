package reference

import (
	"cmp"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

func (e *Engine) submit(terms ot.Order) msg.Reason {
	if terms.TimeInForce == ot.ResponseOnly && e.corrected() {
		return e.submitResponse(terms)
	}
	if reason := e.checkOrder(terms); reason != 0 {
		return reason
	}
	s := e.findSeries(terms.Series)
	if reason := e.protect(terms, s, nil); reason != 0 {
		return reason
	}
	o := newOrder(terms, s)
	s.interest = append(s.interest, o)
	if reason := e.wouldBeRefused(o); reason != 0 {
		s.interest = s.interest[:len(s.interest)-1]
		return reason
	}
	e.orders = append(e.orders, o)
	e.emit(o.event(msg.Accepted))
	e.activate(s)
	e.arrive(o, ordinary)
	o.expireSweep()
	return 0
}

// expireSweep follows an order's first arrival, after which it must heed away prices.
func (o *order) expireSweep() {
	if o.has(ot.IntermarketSweep) && !o.has(ot.PostOnly) {
		o.Instructions |= ot.PNP
	}
	o.Instructions &^= ot.IntermarketSweep
}

// An arrivalKind is why something is matched as incoming interest.
type arrivalKind uint8

const (
	ordinary arrivalKind = iota
	openingSweep
)

// wouldBeRefused says whether o, arriving now, would break the post-only
// instruction or the exposure rule.
func (e *Engine) wouldBeRefused(o *order) msg.Reason {
	if !o.has(ot.PostOnly|ot.Principal) || !o.series.open || o.waitsForStop() || o.waitsForRoutes() {
		return 0
	}
	defer e.checkpoint(o.series)()
	o.collar()
	return e.match(o, ordinary).refusal
}

func (o *order) waitsForRoutes() bool { return o.routesSerially() && o.away() > 0 }

// arrive is the one way in for simple orders and quote sides.
func (e *Engine) arrive(o *order, why arrivalKind) {
	if e.endCUBEsBefore(o) && o.here() == 0 {
		return
	}
	e.tradeNumber++
	e.countRisk(e.arriveUncounted(o, why), o.series.class, nil)
}

// arriveUncounted is an arrival short of its last step. It returns the makers
// whose quotes traded.
func (e *Engine) arriveUncounted(o *order, why arrivalKind) []ot.FirmID {
	o.leave()
	switch {
	case o.waitsForStop():
		e.hold(o, stopped)
	case o.waitsForRoutes():
		e.hold(o, held)
	case o.series.open || e.planted(MatchesWhileShut) || o.series.halted && e.planted(HaltedSeriesTrades):
		repriced := o.collar()
		m := e.match(o, why)
		if repriced { // so it cannot keep its time
			m.why = ordinary
		}
		if !e.finish(m) && o.here() > 0 {
			e.placeRemainder(m)
		}
		if o.has(ot.NOW) { // so what comes back is cancelled for that, and not for a breach that follows
			o.cancelled = cmp.Or(o.cancelled, msg.ReasonNOW)
		}
		return m.makers
	case !o.isMarket():
		e.rest(o, why)
	case o.isContingent():
		e.cancelHere(o, msg.ReasonNoLiquidity)
	default:
		e.hold(o, held)
	}
	return nil
}

// finish refreshes the displays that a match used up, and reports whether the
// match cost the incoming order its remainder.
func (e *Engine) finish(m *matching) (cancelled bool) {
	e.refresh(m.usedUp)
	switch {
	case m.refusal != 0:
		e.cancelHere(m.in, m.refusal)
	case m.selfTrade:
		e.cancel(m.in, msg.ReasonSelfTrade)
	default:
		return false
	}
	return true
}

// placeRemainder rests what is left of an incoming order, if it may rest.
func (e *Engine) placeRemainder(m *matching) {
	switch o := m.in; {
	case o.TimeInForce == ot.IOC:
		e.cancelHere(o, msg.ReasonIOC)
	case o.has(ot.NOW):
		e.cancelHere(o, msg.ReasonNOW)
	case o.isMarket():
		e.cancelHere(o, msg.ReasonNoLiquidity)
	case o.waitsForRoutes():
		e.hold(o, held)
	case !o.isHidden() && locks(o.Side, o.Price, m.awayOffer()) && !e.planted(LocksAway):
		e.cancelHere(o, msg.ReasonLocksAway)
	default:
		e.rest(o, m.why)
	}
}

func (e *Engine) hold(o *order, p place) {
	e.takePlace(o, p)
	e.emit(o.event(msg.Held))
}

// rest puts o in the book: at the back, unless it only left for the opening sweep.
func (e *Engine) rest(o *order, why arrivalKind) {
	if why == openingSweep {
		o.place = booked
	} else {
		e.takePlace(o, booked)
	}
	if o.display(); why != openingSweep && o.complex == nil {
		e.contestTop(o)
	}
	e.emit(o.event(msg.Rested))
}

// refresh gives Reserve orders a new display with a new time (964NY).
func (e *Engine) refresh(usedUp []*order) {
	for _, o := range usedUp {
		if o.place == booked {
			o.top.is = false
			if !e.planted(RefreshKeepsTime) {
				o.time = e.nextStamp()
			}
			o.display()
			e.emit(o.event(msg.Rested))
		}
	}
}
