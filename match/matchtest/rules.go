package matchtest

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/curbmatch/curb/match/matchtest/internal/rule"
)

// A Rule is one thing that the kit checks.
type Rule struct {
	// Name is short and stable, such as "customer-priority".
	Name string
	// Source is the exchange's rule number; or "D" for a decision of ours, "U" for
	// what is not confirmed, "events" for the bookkeeping of events, or "yours" for a
	// [Property].
	Source string
	// Text says what must hold. A Property has none.
	Text string
}

// Rules returns what the kit checks with the features of [Features].
func Rules() []Rule { return rules(false) }

// LaterRules returns the rules that came after those of [Rules]. Only [LaterFeatures],
// [CheckLimiter] and [CheckSolver] put them to the test. The list grows with each release.
func LaterRules() []Rule { return rules(true) }

func rules(later bool) (all []Rule) {
	for id := range rule.Public {
		if id.Later() == later {
			all = append(all, Rule(id.Rule()))
		}
	}
	return all
}

// allRules, in Options.Ignore, stands for every rule that is not required.
const allRules = "all"

// choice reads Require and Ignore. The subjects are the rules that the check exists for.
func (o Options) choice(subjects ...rule.ID) (c rule.Choice, _ error) {
	for _, name := range o.Require {
		id, err := parseRule("Require", name)
		if err != nil {
			return c, err
		}
		c.Required[id] = true
	}
	for _, name := range o.Ignore {
		if strings.EqualFold(name, allRules) {
			c = c.OnlyRequired()
			continue
		}
		id, err := parseRule("Ignore", name)
		switch {
		case err != nil:
			return c, err
		case c.Required[id]:
			return c, fmt.Errorf("matchtest: %s is in both Require and Ignore", name)
		case slices.Contains(subjects, id):
			return c, fmt.Errorf("matchtest: Ignore: %s is what this check is for", name)
		case id.Bookkeeping():
			return c, fmt.Errorf("matchtest: Ignore: the other rules rest on %s, so it goes only with %q", name, allRules)
		}
		c.Ignored[id] = true
	}
	for _, id := range subjects {
		c.Ignored[id] = false
	}
	if len(o.Properties) == 0 && !slices.Contains(c.Ignored[:rule.Public], false) {
		return c, errors.New("matchtest: Ignore leaves nothing to check: add to Require or Properties")
	}
	return c, nil
}

func parseRule(field, name string) (rule.ID, error) {
	id, found := rule.Named(strings.ToLower(name))
	if !found {
		var names []string
		for id := range rule.Public {
			names = append(names, id.Rule().Name)
		}
		return 0, fmt.Errorf("matchtest: %s: %.40q is not a rule: want any of: %s", field, name, strings.Join(names, " "))
	}
	return id, nil
}
