package trial

import (
	"cmp"

	"github.com/curbmatch/curb/match"
	"github.com/curbmatch/curb/match/matchtest/internal/engines"
	"github.com/curbmatch/curb/match/matchtest/internal/rule"
	"github.com/curbmatch/curb/match/matchtest/internal/scenario"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// A contract watches one session's calls of a caller's component, from between it and
// the real engine. The engine would only work round a fault, or not notice it.
type contract struct {
	reached *rule.Tally
	// ownSizes says to try no sizes but the session's own.
	ownSizes bool

	// What the command in hand has found.
	violation *rule.Violation
	repeats   []Repeat
}

// A Repeat makes some calls of a component again, and compares the results with the first.
type Repeat func() (calls int, _ *rule.Violation)

// component runs the real engine with a component that fit puts in its Config.
func (r Rules) component(exact bool, fit func(*match.Config, *contract)) Check {
	check := func(ownSizes bool) Check {
		return Check{Begin: func(s scenario.Settings, reached *rule.Tally) Judge {
			k := &contract{reached: reached, ownSizes: ownSizes}
			invariants := r.Invariants(func(s scenario.Settings) Engine {
				config := engines.Config(s)
				fit(&config, k)
				e, err := match.New(config)
				if err != nil {
					panic(err)
				}
				return e
			}, exact).Begin(s, reached)
			return func(c msg.Command) Verdict {
				v := invariants(c)
				v.Violation, v.Repeats, k.repeats = cmp.Or(k.violation, v.Violation), k.repeats, nil
				return v
			}
		}}
	}
	c := check(false)
	c.atOwnSizes = check(true).Begin
	return c
}

// try runs some calls of the component, unless the session has failed already.
func (k *contract) try(calls func() *rule.Violation) {
	if k.violation == nil {
		k.violation = guarded(calls)
	}
}

// guarded makes a violation of a panic, which the engine would otherwise swallow.
func guarded(calls func() *rule.Violation) (v *rule.Violation) {
	if cause := recovered(func() { v = calls() }); cause != "" {
		return rule.Answer.Broken("%s", cause)
	}
	return v
}

// scales returns what to multiply a call's sizes by. Sessions have small sizes, and the
// largest find overflows.
func (k *contract) scales(largest ot.Size) []ot.Size {
	most := ot.MaxSize / max(largest, 1)
	if k.ownSizes || most <= 1 {
		return []ot.Size{1}
	}
	return []ot.Size{1, min(100, most), most}
}

// A question is one input to a component that must be a pure function.
type question[R any] struct {
	// scale is what the session's sizes were multiplied by to make the input.
	scale ot.Size
	// ask calls the component, and holds that one result to the contract.
	ask    func() (R, *rule.Violation)
	same   func(a, b R) bool
	impure func() *rule.Violation
}

// answer asks twice now, and again when the session ends. So every call of the component
// is compared with another, and no call can misbehave unseen.
func (q question[R]) answer(k *contract) (first R, ok bool) {
	scaled := func(calls func() *rule.Violation) *rule.Violation {
		v := guarded(calls)
		if v != nil {
			v.Scale = q.scale
		}
		return v
	}
	again := func() (int, *rule.Violation) {
		return 1, scaled(func() *rule.Violation {
			result, v := q.ask()
			if v == nil && !q.same(first, result) {
				return q.impure()
			}
			return v
		})
	}
	if k.violation == nil {
		k.violation = scaled(func() (v *rule.Violation) { first, v = q.ask(); return v })
	}
	if k.violation == nil {
		_, k.violation = again()
	}
	k.repeats = append(k.repeats, again)
	return first, k.violation == nil
}
