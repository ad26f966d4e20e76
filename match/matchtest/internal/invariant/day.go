package invariant

import (
	"cmp"

	"github.com/curbmatch/curb/match/matchtest/internal/rule"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

func (k *Checker) notice(kind msg.EventKind, n *msg.Notice) {
	k.protectionNotice(kind, n)
	switch kind {
	case msg.PhaseChanged:
		k.phaseChanged(n)
	case msg.DayClosed:
		k.dayClosed()
	case msg.DayStarted:
		k.today = n.Date
		k.ageRoutes()
	case msg.ThresholdSet:
		k.thresholdSet(n)
	case msg.SeriesRemoved, msg.Activated, msg.Deactivated, msg.SeriesHalted, msg.SeriesResumed:
		if s := k.listedSeries(n.Series); s != nil {
			k.seriesNotice(kind, s)
		}
	case msg.SeriesListed, msg.Appointed, msg.AppointmentEnded, msg.Pulled, msg.Enabled, msg.ClassRemoved, msg.IncrementsSet:
		if c := k.classes[n.Underlying]; c != nil {
			k.classNotice(kind, c, n)
		} else {
			k.fail(rule.Book, "an event names class %v, which is not listed", n.Underlying)
		}
	}
}

func (k *Checker) phaseChanged(n *msg.Notice) {
	c := k.classes[n.Underlying]
	if c == nil {
		c = &class{Class: k.command.Class(), makers: map[ot.FirmID]*maker{}}
		if c.Underlying != n.Underlying || !c.Increments.Valid() {
			k.fail(rule.Book, "class %v changed phase, and was not validly listed", n.Underlying)
			return
		}
		c.Allocation = cmp.Or(c.Allocation, "amex")
		k.classes[n.Underlying] = c
		k.setPriceChecks(c, c.PriceChecks)
	}
	c.phase, k.opening = n.Phase, n.Phase == ot.Open
	if n.Phase == ot.Closed {
		c.lastSale = 0
		k.forgetDay(c)
	}
}

// forgetDay drops what a class's series keep only until the close.
func (k *Checker) forgetDay(c *class) {
	for _, s := range k.listed {
		if s.class == c {
			s.away, s.halted = nil, false
		}
	}
}

func (k *Checker) classNotice(kind msg.EventKind, c *class, n *msg.Notice) {
	switch kind {
	case msg.SeriesListed:
		s := &series{id: n.Series, class: c, multiplier: cmp.Or(k.command.Listing().Multiplier, 100), lastDay: k.command.Listing().LastDay}
		k.series[s.id], k.listed = s, append(without(k.listed, k.series[s.id]), s)
	case msg.Appointed:
		c.maker(n.Firm).role = n.Role
	case msg.AppointmentEnded:
		c.maker(n.Firm).role = 0
		c.maker(n.Firm).enable()
	case msg.Enabled:
		c.maker(n.Firm).enable()
	case msg.ClassRemoved:
		delete(k.classes, c.Underlying)
	case msg.IncrementsSet:
		c.Increments = k.command.Increments()
		k.forgetDay(c)
		k.checkIncrements(c)
	case msg.Pulled:
		k.pulled(c.maker(n.Firm), n)
	}
}

// checkIncrements sees that a class has kept no order that its new increments would refuse.
func (k *Checker) checkIncrements(c *class) {
	for _, s := range k.listed {
		for _, in := range s.interest {
			if s.class == c && in.here() > 0 && in.Type == ot.Limit && k.broken(rule.Increment, c.Increments.Allows(in.Price)) {
				k.fail(rule.Increment, "%v was left at %v when the increments changed", in, in.Price)
			}
		}
	}
}

func (k *Checker) seriesNotice(kind msg.EventKind, s *series) {
	switch kind {
	case msg.SeriesHalted, msg.SeriesResumed:
		s.halted, k.opening = kind == msg.SeriesHalted, kind == msg.SeriesResumed
	case msg.Activated:
		s.inactive = false
	case msg.Deactivated:
		if k.broken(rule.Mitigation, len(s.interest) == 0) {
			k.fail(rule.Mitigation, "series %d was made inactive with %v in it", s.id, s.interest[0])
		}
		s.inactive, s.mustBeActive = true, false
	case msg.SeriesRemoved:
		for _, in := range s.interest {
			if k.broken(rule.Lifetime, in.here() == 0) {
				k.fail(rule.Lifetime, "%v outlived series %d", in, s.id)
			}
		}
		delete(k.series, s.id)
		k.listed = without(k.listed, s)
	}
}

func (k *Checker) dayClosed() {
	checkEnded := func(list []*interest) {
		for _, in := range list {
			if k.broken(rule.Lifetime, in.TimeInForce == ot.GTC || in.here() == 0) {
				k.fail(rule.Lifetime, "%v outlived the close", in)
			}
		}
	}
	checkEnded(k.complex)
	for _, s := range k.listed {
		checkEnded(s.interest)
		s.away = nil
	}
	for _, c := range k.classes {
		c.lastSale = 0
	}
}

func (k *Checker) bboChanged(e *msg.Event) {
	s := k.listedSeries(e.Series)
	if s == nil {
		return
	}
	s.published, _ = e.BBO()
	if s.inactive && k.broken(rule.Mitigation, s.published == ot.BBO{}) {
		k.fail(rule.Mitigation, "series %d is inactive, and %v was published", s.id, s.published)
	}
}
