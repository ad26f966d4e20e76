package matchtest

import (
	"fmt"
	"slices"

	"github.com/curbmatch/curb/match/matchtest/internal/trial"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// A Property is a rule of your own, for [Options.Properties]. It is shown each command of
// a session, with the events of the engine under test, and returns an error if the rule
// is broken. The session is then shrunk for as long as this same property breaks.
//
// Set one of Check and NewCheck. They run on a goroutine that is not the test's, so
// return an error and do not call t.Fatal. The events are yours to keep.
type Property struct {
	// Name is what a report calls it.
	Name string
	// Check is for a rule that needs only the one command.
	Check func(c msg.Command, events []msg.Event) error
	// NewCheck is for a rule that remembers earlier commands. It is called at the start of
	// each session, and again for each try at shrinking. Package match/follow has readers
	// that keep the book, orders and positions for you.
	NewCheck func() func(c msg.Command, events []msg.Event) error
}

func (o Options) properties() (all []trial.Property, _ error) {
	for i, p := range o.Properties {
		switch {
		case p.Name == "":
			return nil, fmt.Errorf("matchtest: Properties[%d] has no Name", i)
		case slices.ContainsFunc(all, func(q trial.Property) bool { return q.Name == p.Name }):
			return nil, fmt.Errorf("matchtest: Properties: two are named %.40q", p.Name)
		case (p.Check == nil) == (p.NewCheck == nil):
			return nil, fmt.Errorf("matchtest: Properties: %.40q: want one of Check and NewCheck", p.Name)
		case p.NewCheck == nil:
			p.NewCheck = func() func(msg.Command, []msg.Event) error { return p.Check }
		}
		all = append(all, trial.Property{Name: p.Name, Begin: p.NewCheck})
	}
	return all, nil
}
