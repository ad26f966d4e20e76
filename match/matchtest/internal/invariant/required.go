package invariant

import (
	"github.com/curbmatch/curb/match/matchtest/internal/rule"
	ot "github.com/curbmatch/curb/ordertypes"
)

// Choose switches single rules on and off, but for the bookkeeping. Call it before the
// first command.
func (k *Checker) Choose(c rule.Choice) {
	if k.choice, k.anyRequired = c, c.RequiresInvariant(); c.Ignored == (rule.Set{}) {
		return
	}
	for id := range rule.Invariants {
		k.choice.Ignored[id] = c.Ignored[id] && !id.Bookkeeping()
	}
}

// Excused returns the ignored rules that the last command broke.
func (k *Checker) Excused() rule.Set { return k.excused }

// strict reports whether a rule holds even in what is our decision.
func (k *Checker) strict(id rule.ID) bool { return k.exact || k.choice.Required[id] }

// slot returns where a claim adds up the fills of a step, and whether the step shares
// what is displayed at one price. A caller's own steps are read only for a required rule.
func (k *Checker) slot(s ot.Step) (_ ot.Step, shares bool) {
	if s >= ot.StepCustom {
		return 0, k.anyRequired
	}
	return s, sharesDisplayed(s)
}

// checkRequired holds a round under any other allocation to those of 964NY's steps
// that are required.
func (k *Checker) checkRequired() {
	choice, excused := k.choice, k.excused
	k.choice = choice.Ignoring(rule.TimePriority, rule.Directed, rule.SmallOrder, rule.Pool, rule.ProRata)
	k.checkAmex()
	k.choice, k.excused = choice, excused
}
