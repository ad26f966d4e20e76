package trial

import (
	"cmp"
	"encoding"
	"fmt"

	"github.com/curbmatch/curb/match/matchtest/internal/rule"
	"github.com/curbmatch/curb/risk"
)

// twins are limiters that have the same calls, and so must give the same answers.
type twins struct {
	*contract
	newLimiter func() risk.Limiter
	// first is also asked what must change nothing, and second is not.
	first, second risk.Limiter
	// history makes each call again on another limiter.
	history []func(risk.Limiter) *rule.Violation
}

// A Stored limiter can be put in a snapshot.
type Stored interface {
	encoding.BinaryMarshaler
	encoding.BinaryUnmarshaler
}

func newTwins(newLimiter func() risk.Limiter, k *contract) *twins {
	t := &twins{contract: k, newLimiter: newLimiter, first: newLimiter(), second: newLimiter()}
	k.repeats = append(k.repeats, func() (int, *rule.Violation) { return len(t.history) + 1, guarded(t.replay) })
	return t
}

func (t *twins) replay() *rule.Violation {
	l := t.newLimiter()
	if l.Name() != t.first.Name() {
		return rule.Limiter.Broken("it is named %q and then %q, so its snapshots would be refused", l.Name(), t.first.Name())
	}
	for _, again := range t.history {
		if v := again(l); v != nil {
			return v
		}
	}
	return nil
}

// A call is how to blame and print one call of a limiter.
type call struct {
	rule   rule.ID
	format string
	args   []any
}

func (c call) broken(format string, args ...any) *rule.Violation {
	return c.rule.Broken("%s %s", fmt.Sprintf(c.format, c.args...), fmt.Sprintf(format, args...))
}

func (t *twins) require(holds bool, c call, format string, args ...any) {
	if !holds && t.violation == nil {
		t.violation = c.broken(format, args...)
	}
}

// ask makes a call on each twin, and on a third that is restored from the first just before.
func ask[A comparable](t *twins, c call, do func(risk.Limiter) A) (answer A) {
	t.reached[c.rule]++
	again := func(l risk.Limiter) *rule.Violation {
		if other := do(l); other != answer {
			return c.broken("gave %+v, and %+v on another limiter that had the same calls: they share state, "+
				"or depend on something else, or a query changed one", answer, other)
		}
		return nil
	}
	t.history = append(t.history, again)
	t.try(func() *rule.Violation {
		restored, v := t.restored()
		if answer = do(t.first); v == nil {
			v = again(t.second)
		}
		if v != nil || restored == nil {
			return v
		}
		if other := do(restored); other != answer {
			c.rule = rule.Limiter
			return c.broken("gave %+v, and %+v after a snapshot: MarshalBinary or UnmarshalBinary loses some state", answer, other)
		}
		return nil
	})
	return answer
}

// query makes a call that must change nothing, on the first twin alone.
func query[A any](t *twins, c call, do func(risk.Limiter) A) (answer A) {
	before := t.stored()
	t.try(func() *rule.Violation { answer = do(t.first); return nil })
	t.require(t.stored() == before, c, "changed the limiter's state")
	return answer
}

// stored returns the first twin's state, or nothing if it cannot be put in a snapshot.
func (t *twins) stored() (state string) {
	l, ok := t.first.(Stored)
	if !ok {
		return ""
	}
	t.try(func() *rule.Violation {
		data, err := l.MarshalBinary()
		state = string(data)
		again, errAgain := l.MarshalBinary()
		if err = cmp.Or(err, errAgain); err != nil {
			return rule.Limiter.Broken("MarshalBinary: %v", err)
		}
		if state != string(again) {
			return rule.Limiter.Broken("MarshalBinary gave two results for one state, so engines that agree would have different hashes; sort a map's keys")
		}
		return nil
	})
	return state
}

// restored returns a new limiter in the first twin's state, or nil if it cannot be stored.
func (t *twins) restored() (risk.Limiter, *rule.Violation) {
	if _, ok := t.first.(Stored); !ok {
		return nil, nil
	}
	l, state := t.newLimiter(), t.stored()
	if t.violation != nil {
		return nil, t.violation
	}
	if err := l.(Stored).UnmarshalBinary([]byte(state)); err != nil {
		return nil, rule.Limiter.Broken("UnmarshalBinary refused what MarshalBinary gave: %v", err)
	}
	return l, nil
}
