package invariant

import (
	"github.com/curbmatch/curb/match/matchtest/internal/rule"
	ot "github.com/curbmatch/curb/ordertypes"
)

// checkAtRest checks what must hold between commands.
func (k *Checker) checkAtRest() {
	k.checkNoneDue()
	k.checkTimeouts()
	k.checkAuctionsAtRest()
	for _, s := range k.listed {
		for _, in := range s.interest {
			k.checkMayStay(in)
			if s.open() && in.here() > 0 {
				k.checkCannotTrade(in)
			}
		}
		k.checkQuote(s)
		if s.lastDay != 0 && k.broken(rule.Lifetime, s.lastDay >= k.today) {
			k.fail(rule.Lifetime, "series %d is still listed after its last day, %v", s.id, s.lastDay)
		}
	}
	for _, in := range k.complex {
		k.checkMayStay(in)
		k.checkComplexAtRest(in)
	}
}

func (k *Checker) checkQuote(s *series) {
	b := s.bbo()
	if b.Bid.Size > 0 && b.Ask.Size > 0 && k.broken(rule.Uncrossed, b.Bid.Price < b.Ask.Price) {
		k.fail(rule.Uncrossed, "series %d is left at %v", s.id, b)
	}
	if s.mustBeActive && k.broken(rule.Mitigation, !s.inactive) {
		k.fail(rule.Mitigation, "series %d had a trade, an order or a request for quote, and is still inactive", s.id)
	}
	if s.mustBeActive = false; !s.inactive && k.broken(rule.Publication, s.published == b) {
		k.fail(rule.Publication, "series %d is published as %v, but its events add up to %v", s.id, s.published, b)
	}
}

func (k *Checker) checkMayStay(in *interest) {
	if in.here() == 0 || in.isPaired() {
		return
	}
	if in.pulled {
		k.fail(rule.PullScope, "%v was left after its pull", in)
	}
	if in.has(ot.AllOrNone) && k.broken(rule.AllOrNone, in.filled == 0) {
		k.fail(rule.AllOrNone, "%v filled %d and has %d left", in, in.filled, in.open)
	}
	if in.has(ot.Tracking) && k.broken(rule.Tracking, in.filled == 0) {
		k.fail(rule.Tracking, "%v traded, and its remainder was not cancelled", in)
	}
	if in.stop != notAStop || in.auction != nil {
		return
	}
	missedAuction := in.TimeInForce == ot.OpeningOnly && in.series != nil && in.series.open()
	if in.TimeInForce == ot.IOC || in.has(ot.NOW) || missedAuction {
		k.fail(rule.Lifetime, "%v may not rest, and still has %d here", in, in.here())
	}
	shown := in.displayed == in.maxDisplayed() || in.Display > 0 && in.displayed > 0
	if !in.held && k.broken(rule.Book, in.stamp != 0 && shown) {
		k.fail(rule.Book, "%v has %d here and displays %d: it is not held, and has not rested in full", in, in.here(), in.displayed)
	}
}

func (k *Checker) checkCannotTrade(in *interest) {
	switch {
	case in.stop != notAStop:
		k.checkStopWaits(in)
	case in.auction != nil:
	case in.held:
		if k.broken(rule.NothingWaiting, in.away > 0) {
			k.fail(rule.NothingWaiting, "%v is held, and has nothing to wait for", in)
		}
	case in.has(ot.AllOrNone|stockConditions) && !in.has(ot.CancelBoth|ot.Principal):
		need := ot.Size(1)
		if in.has(ot.AllOrNone) {
			need = in.open
		}
		if s := in.series; in.stockAllows() && s.awayIsSure() && !s.class.saleUnsure && k.broken(rule.NothingWaiting, sizeWithinReach(in) < need) {
			k.fail(rule.NothingWaiting, "%v is waiting, with %d within its reach", in, sizeWithinReach(in))
		}
	}
}

// sizeWithinReach returns the size of the displayed and Reserve orders and the quotes
// that in could trade with, without passing an away price.
func sizeWithinReach(in *interest) (size ot.Size) {
	side := in.Side.Opposite()
	away := in.series.bestAway(side)
	for _, contra := range in.series.interest {
		if contra.Side == side && contra.displayed > 0 && in.accepts(contra.Price) && (away == 0 || side.Reaches(contra.Price, away)) {
			size += contra.here()
		}
	}
	return size
}
