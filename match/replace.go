package match

import (
	"cmp"

	"github.com/curbmatch/curb/match/internal/live"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

func (e *Engine) replace(r ot.Replacement) msg.Reason {
	o := e.findOpen(r.Firm, r.ID)
	switch {
	case o == nil:
		return msg.ReasonUnknownOrder
	case o.Extra != nil && o.Extra.Doom != 0:
		return msg.ReasonCancelPending
	case r.Type > ot.Market:
		return msg.ReasonBadOrderType
	}
	s := e.seriesOf(o)
	r, reason := e.checkReplacement(s, o, r)
	if reason != 0 {
		return reason
	}
	if r.Type == o.Type && r.Price == o.Price() && r.Size <= o.Open() {
		o.Restate(r.Price, r.Size)
		e.shrink(s, o)
		e.report(msg.Replaced, o)
		return 0
	}
	if reason := e.vetReplacement(s, o, r); reason != 0 {
		return reason
	}
	e.lift(s, o)
	o.Type = r.Type
	o.Restate(r.Price, r.Size)
	e.report(msg.Replaced, o)
	switch {
	case o.Kind == msg.ComplexParty:
		e.arriveComplex(o)
	case o.Here() > 0:
		e.arriveAfresh(s, o)
	}
	return 0
}

// checkReplacement returns r with the new open size, in the terms in which o is kept.
func (e *Engine) checkReplacement(s *series, o *live.Order, r ot.Replacement) (_ ot.Replacement, reason msg.Reason) {
	notOpen := false
	if o.Kind == msg.ComplexParty {
		first := e.firstLeg(e.strategyOf(o))
		r.Price, r.Size, reason = first.class.checkNet(r.Type, r.Price, r.Size, int32(o.Extra.Factor))
		notOpen = r.Type == ot.Market && !first.open
	} else {
		terms := o.Terms()
		terms.Type = r.Type
		reason = s.class.checkLimit(r.Type, r.Price, r.Size)
		if reason == 0 && r.Type != o.Type && terms.Conflict() != 0 {
			reason = msg.ReasonConflict
		}
	}
	if r.Total {
		r.Size -= o.Filled()
	}
	return r, cmp.Or(reason,
		refuseIf(r.Size < max(1, o.Away()), msg.ReasonSizeTooSmall),
		refuseIf(r.Size+o.Filled() > ot.MaxSize, msg.ReasonSizeTooLarge),
		refuseIf(e.day.closed, msg.ReasonMarketClosed),
		refuseIf(notOpen, msg.ReasonNotOpen))
}

// vetReplacement vets the order that a replacement would make, so that a
// refusal leaves the old one in its place.
func (e *Engine) vetReplacement(s *series, o *live.Order, r ot.Replacement) msg.Reason {
	if !o.Instructions.HasAny(vetted) {
		return 0
	}
	e.trial.order = *o
	next := &e.trial.order
	next.Type = r.Type
	next.Restate(r.Price, r.Size)
	return e.vet(s, next, o)
}
