package trial

import (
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

// Invariants judges an engine by its own events, and by its depth if it can
// tell that. Unless exact, it leaves our decisions out.
func Invariants(newEngine Factory, exact bool) Check {
	return Check{Begin: func(s scenario.Settings, reached *rule.Tally) Judge {
		e, checker := buffered{engine: newEngine(s)}, invariant.New(s, exact, reached)
		return func(c msg.Command) Verdict {
			v := Verdict{Got: e.apply(c)}
			if v.Violation = checker.Check(c, v.Got); v.Violation == nil {
				v.Violation = checkDepth(e.engine, checker)
			}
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

// SameEvents holds an engine to every invariant, and to exactly Curb's events.
func SameEvents(newEngine Factory) Check { return Against(newEngine, Curb) }

// Against holds an engine to every invariant, and to exactly a model's events.
func Against(newEngine, newModel Factory) Check {
	return Check{Begin: func(s scenario.Settings, reached *rule.Tally) Judge {
		model, invariants := buffered{engine: newModel(s)}, Invariants(newEngine, true).Begin(s, reached)
		return func(c msg.Command) Verdict {
			v := invariants(c)
			v.Want, v.Compared = model.apply(c), true
			for i := range v.Want {
				reached[rule.Behind(&v.Want[i])]++
			}
			// An invariant knows better than a difference which rule is at fault.
			if v.Difference = FirstDifference(v.Got, v.Want); v.Difference != nil && v.Violation == nil {
				v.Violation = v.Difference.rule().Broken("the events are not those expected")
			}
			return v
		}
	}}
}

// rule names the rule behind whichever event is the more significant.
func (d *Difference) rule() rule.ID {
	if d.Want == nil || d.Got != nil && significance(d.Got) > significance(d.Want) {
		return rule.Behind(d.Got)
	}
	return rule.Behind(d.Want)
}

// significance is low for an event that is merely what comes next when nothing else does.
func significance(e *msg.Event) int {
	switch id := rule.Behind(e); {
	case id == rule.Book || id == rule.Publication:
		return 0
	case id == rule.Validation && e.Kind != msg.Rejected:
		return 1
	default:
		return 2
	}
}

// SameFills holds an engine to Curb's totals of who traded with whom at what
// price. Their order and their steps do not count, nor does any other event.
func SameFills(newEngine Factory) Check {
	return Check{Begin: func(s scenario.Settings, reached *rule.Tally) Judge {
		e, curb := buffered{engine: newEngine(s)}, buffered{engine: Curb(s)}
		return func(c msg.Command) Verdict {
			v := Verdict{Got: e.apply(c), Want: curb.apply(c), Compared: true}
			for i := range v.Want {
				if v.Want[i].Kind == msg.Traded {
					reached[rule.Behind(&v.Want[i])]++
				}
			}
			got, want := facts(v.Got, true), facts(v.Want, true)
			if f, found := unequal(got, want); found {
				v.Difference = &Difference{Got: f.eventIn(got), Want: f.eventIn(want)}
				if instead, found := firstUnequal(got, want); found && v.Difference.Got == nil {
					v.Difference.Got = instead.event
				}
				v.Violation = v.ruleOfFill().Broken("%v: the total is %d, and Curb's is %d", f.subject, f.totalIn(got), f.totalIn(want))
			}
			return v
		}
	}}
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
