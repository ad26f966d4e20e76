//go:build faulty

// Package lots holds the manual's tests of a strategy with a fault. Each of them fails, so
// they are behind a build tag, and a test of package matchtest runs them.
package lots

import (
	"fmt"
	"testing"

	"pgregory.net/rapid"

	"github.com/curbmatch/curb/alloc"
	"github.com/curbmatch/curb/match/matchtest"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// roundLots is meant to give out lots of 5. It forgets to round the balance.
func roundLots(r *alloc.Round) {
	for i, in := range r.Interests(alloc.Everyone) {
		r.Give(i, min(in.Size/5*5, r.Balance()), alloc.Why{Step: ot.StepCustom})
	}
}

var mine = alloc.Compose("lots", roundLots, alloc.TimePriority)

var wholeLots = matchtest.Property{
	Name: "whole-lots",
	Check: func(_ msg.Command, events []msg.Event) error {
		for _, e := range events {
			if t, ok := e.Trade(); ok && t.Step == ot.StepCustom && t.Size%5 != 0 {
				return fmt.Errorf("a lot of %d", t.Size)
			}
		}
		return nil
	},
}

var options = matchtest.Options{Properties: []matchtest.Property{wholeLots}}

func TestLots(t *testing.T) {
	matchtest.CheckStrategy(mine, options).Test(t)
}

func TestCustomersGoFirst(t *testing.T) {
	matchtest.CheckStrategy(mine, matchtest.Options{Require: []string{"customer-priority"}}).Test(t)
}

func TestLotsWithRapid(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		o := options
		o.Seed, o.Commands = rapid.Uint64().Draw(t, "seed"), 1 // one session
		if err := matchtest.CheckStrategy(mine, o).Err; err != nil {
			t.Fatal(err)
		}
	})
}

func FuzzLots(f *testing.F) {
	matchtest.Fuzz(f, options, func(o matchtest.Options) matchtest.Report {
		return matchtest.CheckStrategy(mine, o)
	})
}
