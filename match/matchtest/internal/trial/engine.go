package trial

import (
	"cmp"
	"iter"
	"slices"

	"github.com/curbmatch/curb/match/matchtest/internal/engines"
	"github.com/curbmatch/curb/match/matchtest/internal/invariant"
	"github.com/curbmatch/curb/match/matchtest/internal/rule"
	"github.com/curbmatch/curb/match/matchtest/internal/scenario"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// Curb is the Factory of the real engine.
func Curb(s scenario.Settings) Engine { return engines.Curb(s) }

// Rules makes checks with some single rules switched on or off.
type Rules struct{ rule.Choice }

// Invariants is [Rules.Invariants] with no rule switched.
func Invariants(newEngine Factory, exact bool) Check { return Rules{}.Invariants(newEngine, exact) }

// Against is [Rules.Against] with no rule switched.
func Against(newEngine, newModel Factory) Check { return Rules{}.Against(newEngine, newModel) }

// SameEvents holds an engine to every invariant, and to exactly Curb's events.
func SameEvents(newEngine Factory) Check { return Against(newEngine, Curb) }

// Invariants judges an engine by its own events, and by its depth if it can
// tell that. Unless exact, it leaves our decisions out.
func (r Rules) Invariants(newEngine Factory, exact bool) Check {
	return Check{Begin: func(s scenario.Settings, reached *rule.Tally) Judge {
		e, checker := buffered{engine: newEngine(s)}, invariant.New(s, exact, reached)
		if !r.JudgesInvariants() {
			return func(c msg.Command) Verdict { return Verdict{Got: e.apply(c)} }
		}
		checker.Choose(r.Choice)
		return func(c msg.Command) Verdict {
			v := Verdict{Got: e.apply(c)}
			if v.Violation = checker.Check(c, v.Got); v.Violation == nil {
				v.Violation = checkDepth(e.engine, checker)
			}
			v.Excused = checker.Excused()
			return v
		}
	}}
}

func checkDepth(e Engine, checker *invariant.Checker) *rule.Violation {
	book, ok := e.(interface {
		Depth(ot.SeriesID, ot.Side) iter.Seq[ot.Level]
	})
	if !ok {
		return nil
	}
	for _, id := range checker.Series() {
		for _, side := range []ot.Side{ot.Buy, ot.Sell} {
			if got, want := book.Depth(id, side), checker.Depth(id, side); !SameLevels(got, want) {
				return rule.Book.Broken("series %d's depth to %v is %v, but its events add up to %v", id, side, slices.Collect(got), want)
			}
		}
	}
	return nil
}

// SameLevels compares a depth without collecting it, since that is done after every command.
func SameLevels(got iter.Seq[ot.Level], want []ot.Level) bool {
	for l := range got {
		if len(want) == 0 || l != want[0] {
			return false
		}
		want = want[1:]
	}
	return len(want) == 0
}

// Against holds an engine to every invariant, and to exactly a model's events.
func (r Rules) Against(newEngine, newModel Factory) Check {
	return r.compared(r.Invariants(newEngine, true), newModel, func(v *Verdict, reached *rule.Tally) *rule.Violation {
		for i := range v.Want {
			reached[rule.Behind(&v.Want[i])]++
		}
		if v.Difference = FirstDifference(v.Got, v.Want); v.Difference == nil {
			return nil
		}
		return v.Difference.rule().Broken("the events are not those expected")
	})
}

// compared adds a comparison with a model to a check. Once the two part over a rule that
// is ignored, their books differ, and the rest of that session is not compared.
func (r Rules) compared(c Check, newModel Factory, compare func(*Verdict, *rule.Tally) *rule.Violation) Check {
	return Check{Begin: func(s scenario.Settings, reached *rule.Tally) Judge {
		model, judge, parted := buffered{engine: newModel(s)}, c.Begin(s, reached), false
		// An engine that numbers its events reports them all, and those are the ones to aim by.
		inFull := false
		return func(c msg.Command) Verdict {
			v := judge(c)
			if inFull = inFull || len(v.Got) > 0 && v.Got[0].Seq != 0 && v.Got[0].Kind != msg.Traded; parted && inFull {
				return v
			}
			if v.Want, v.Compared = model.apply(c), true; parted {
				return v
			}
			violation := compare(&v, reached)
			if parted = violation != nil && v.Violation == nil && r.excuses(&v, violation.ID); parted {
				v.Difference, v.Compared = nil, !inFull
				return v
			}
			// An invariant knows better than a difference which rule is at fault.
			v.Violation = cmp.Or(v.Violation, violation)
			return v
		}
	}}
}

// excuses reports whether an ignored rule lies behind a difference.
func (r Rules) excuses(v *Verdict, blamed rule.ID) bool {
	ignored := func(e *msg.Event) bool {
		return e != nil && significance(e) == mostSignificant && r.Ignored[rule.Behind(e)]
	}
	return !r.Required[blamed] && (v.Excused.Meets(r.Ignored) || r.Ignored[blamed] || ignored(v.Difference.Got) || ignored(v.Difference.Want))
}

// rule names the rule behind whichever event is the more significant.
func (d *Difference) rule() rule.ID {
	if d.Want == nil || d.Got != nil && significance(d.Got) > significance(d.Want) {
		return rule.Behind(d.Got)
	}
	return rule.Behind(d.Want)
}

const mostSignificant = 2

// significance is low for an event that is merely what comes next when nothing else does.
func significance(e *msg.Event) int {
	switch id := rule.Behind(e); {
	case id == rule.Book || id == rule.Publication:
		return 0
	case id == rule.Validation && e.Kind != msg.Rejected:
		return 1
	default:
		return mostSignificant
	}
}

// SameFills holds an engine to Curb's totals of who traded with whom at what
// price. Their order and their steps do not count, nor does any other event.
// Of the invariants it judges only those that are required.
func (r Rules) SameFills(newEngine Factory) Check {
	invariants := Rules{r.OnlyRequired()}.Invariants(newEngine, false)
	return r.compared(invariants, Curb, func(v *Verdict, reached *rule.Tally) *rule.Violation {
		for i := range v.Want {
			if v.Want[i].Kind == msg.Traded {
				reached[rule.Behind(&v.Want[i])]++
			}
		}
		got, want := facts(v.Got, true), facts(v.Want, true)
		f, found := unequal(got, want)
		if !found {
			return nil
		}
		v.Difference = &Difference{Got: f.eventIn(got), Want: f.eventIn(want)}
		if instead, found := firstUnequal(got, want); found && v.Difference.Got == nil {
			v.Difference.Got = instead.event
		}
		return v.ruleOfFill().Broken("%v: the total is %d, and Curb's is %d", f.subject, f.totalIn(got), f.totalIn(want))
	})
}

// ruleOfFill looks for the reason why Curb did not make a trade, if it did not.
func (v *Verdict) ruleOfFill() rule.ID {
	if v.Difference.Want != nil {
		return rule.Behind(v.Difference.Want)
	}
	for i := range v.Want {
		if e := &v.Want[i]; e.Reason != 0 || e.Kind == msg.Routed || e.Kind == msg.Held {
			return rule.Behind(e)
		}
	}
	return rule.Book
}
