package trial

import (
	"errors"
	"slices"

	"github.com/curbmatch/curb/match/matchtest/internal/rule"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// A Property is a caller's own rule.
type Property struct {
	Name string
	// Begin returns the check of a new session.
	Begin func() func(msg.Command, []msg.Event) error
}

// withProperties adds a caller's rules to a judge's. If both break at one command, the
// caller's is reported, since that is the one that they came to test.
func withProperties(judge Judge, properties []Property) Judge {
	if len(properties) == 0 {
		return judge
	}
	checks := make([]func(msg.Command, []msg.Event) error, len(properties))
	return func(c msg.Command) Verdict {
		v := judge(c)
		for i, p := range properties {
			var err error
			// A property may keep or change its events, and the engine's buffer is used again.
			cause := recovered(func() {
				if checks[i] == nil {
					checks[i] = p.Begin()
				}
				err = checks[i](c, slices.Clone(v.Got))
			})
			if cause != "" && v.Violation == nil { // or else the engine's nonsense is the likelier cause
				err = errors.New(cause)
			}
			if err != nil {
				return Verdict{Got: v.Got, Violation: &rule.Violation{ID: rule.Property, Property: p.Name, Detail: err.Error()}}
			}
		}
		return v
	}
}
