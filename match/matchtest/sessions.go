package matchtest

import (
	"pgregory.net/rapid"

	"github.com/curbmatch/curb/match/matchtest/internal/scenario"
	"github.com/curbmatch/curb/match/matchtest/internal/trial"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// Sessions generates whole sessions, from the first day's start on, for an
// engine with the zero Config. Of the options only Features, With, Without and
// Behaviour apply, and each session switches some features off. Rapid shrinks a
// session by cutting it short; [CheckSession] also drops and simplifies its commands.
//
// Rapid prints a failing session on one long line. To be given only a short tape, state
// a [Property], and draw [Options.Seed] instead.
func Sessions(o Options) *rapid.Generator[[]msg.Command] {
	features, err := o.features()
	return rapid.Custom(func(t *rapid.T) []msg.Command {
		if err != nil {
			t.Fatal(err)
		}
		plan := scenario.NewPlan(rapid.Uint64().Draw(t, "seed"), features)
		plan = plan.Under(o.behaviour())
		// Rapid favours small numbers, and features need room to meet, so most
		// draws are beyond the plan's own length.
		plan.Length = min(plan.Length, rapid.IntRange(0, 1<<40).Draw(t, "length"))
		pilot := trial.Curb(plan.Settings)
		return scenario.Play(plan, func(c msg.Command) ([]msg.Event, bool) { return pilot.Apply(nil, c), true }).Commands
	})
}
