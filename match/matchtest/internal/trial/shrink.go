package trial

import (
	"fmt"

	"github.com/curbmatch/curb/match/matchtest/internal/rule"
	"github.com/curbmatch/curb/match/matchtest/internal/scenario"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// How many calls of a component are made again when a session ends. A fault that shows
// on one call in thousands is found by chance in a long run, and must then show for sure
// in a session of one round.
const (
	shrinkingCalls = 1_000
	// TapeCalls is for a session that is played alone.
	TapeCalls = 20_000
)

// Shrink returns a shorter failure of the same rule. It keeps the last failure
// that it saw, so an engine that is not deterministic still gets a true report.
func (c Check) Shrink(f *Failure) *Failure {
	if f.Stuck || len(f.Session.Commands) == 0 {
		return f
	}
	c.RepeatedCalls = shrinkingCalls
	if f = c.shrink(f); f.Violation.Scale <= 1 {
		return f
	}
	// The session does not have the sizes that failed. Look for one that does.
	c.Begin = c.atOwnSizes
	if r := c.replay(f.Session); r != nil && !r.Stuck && r.Violation.SameRule(f.Violation) {
		return c.shrink(r)
	}
	for from := range f.Session.Commands {
		if r := c.replay(f.Session.Enlarged(from, f.Violation.Scale)); r != nil && !r.Stuck && r.Violation.SameRule(f.Violation) {
			return c.shrink(r)
		}
	}
	f.Violation.Detail += fmt.Sprintf("\nThose are the tape's sizes times %d, as the check tries them again when it plays the tape.", f.Violation.Scale)
	return f
}

func (c Check) replay(s scenario.Session) *Failure {
	var r Result
	r.Replay(c, s)
	return r.Failure
}

func (c Check) shrink(f *Failure) *Failure {
	stuck, allowed, behaviour := false, incidentalFeatures(f.Session), f.Session.Commands[0].Behaviour()
	scenario.Shrink(f.Session, func(s scenario.Session) bool {
		// An engine that was asked for one behaviour need not know another.
		if stuck || c.Behaviour != 0 && s.Commands[0].Behaviour() != behaviour {
			return false
		}
		r := c.replay(s)
		if r == nil {
			return false
		}
		if stuck = r.Stuck; stuck || len(r.Session.Commands) == 0 || !r.Violation.SameRule(f.Violation) || incidentalFeatures(s)&^allowed != 0 {
			return false
		}
		f = r
		return true
	})
	return f
}

// incidentalFeatures returns the features that a session can come to need by losing
// commands: an order in a class that is not open, or in a series that is not
// listed. An engine that lacks them would then fail for a reason that is no fault.
func incidentalFeatures(s scenario.Session) scenario.Features {
	var r Result
	unjudged := Check{Begin: func(s scenario.Settings, _ *rule.Tally) Judge {
		curb := buffered{engine: Curb(s)}
		return func(c msg.Command) Verdict { return Verdict{Got: curb.apply(c)} }
	}}
	return r.runSession(unjudged, s.Settings, replaying(s)) & (scenario.Auctions | scenario.BadInput)
}
