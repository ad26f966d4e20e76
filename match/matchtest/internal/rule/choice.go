package rule

import "slices"

// A Set is some of the rules.
type Set [Count]bool

// Meets reports whether two sets share a rule.
func (s Set) Meets(other Set) bool {
	for id := range s {
		if s[id] && other[id] {
			return true
		}
	}
	return false
}

// A Choice switches single rules on and off. Its zero value leaves them as the check has them.
type Choice struct {
	// Required rules hold in every class, whatever its allocation, and at any strictness.
	Required Set
	// Ignored rules may be broken. No rule is in both sets.
	Ignored Set
}

// Named returns the rule with a name, if any engine can be held to it.
func Named(name string) (ID, bool) {
	for id := range Public {
		if id.Rule().Name == name {
			return id, true
		}
	}
	return 0, false
}

// Bookkeeping reports whether the other invariants rest on this one, so that it cannot
// be ignored while they are judged.
func (id ID) Bookkeeping() bool { return id.Rule().Source == "events" }

// OnlyRequired returns the choice with every other rule ignored.
func (c Choice) OnlyRequired() Choice {
	for id := range Public {
		c.Ignored[id] = !c.Required[id]
	}
	return c
}

// Ignoring returns the choice with some more rules ignored, unless they are required.
func (c Choice) Ignoring(ids ...ID) Choice {
	for _, id := range ids {
		c.Ignored[id] = !c.Required[id]
	}
	return c
}

// RequiresInvariant reports whether any required rule is an invariant.
func (c Choice) RequiresInvariant() bool {
	return slices.Contains(c.Required[:Invariants], true)
}

// JudgesInvariants reports whether any invariant is left to judge.
func (c Choice) JudgesInvariants() bool { return slices.Contains(c.Ignored[:Invariants], false) }
