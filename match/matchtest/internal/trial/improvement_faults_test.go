package trial_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/curbmatch/curb/match"
	"github.com/curbmatch/curb/match/matchtest/internal/reference"
	"github.com/curbmatch/curb/match/matchtest/internal/rule"
	"github.com/curbmatch/curb/match/matchtest/internal/scenario"
	"github.com/curbmatch/curb/match/matchtest/internal/trial"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

func improvementFaults() []fault {
	const cube, complexCUBE, coa, crosses = scenario.CUBE, scenario.ComplexCUBE, scenario.COA, scenario.Crosses
	misreadingCUBEs := func(edit func(*ot.CUBE)) trial.Factory {
		return misreading(msg.CmdCUBE, func(c msg.Command) msg.Command {
			terms := c.CUBE()
			edit(&terms)
			return msg.CUBE(c.Time, terms)
		})
	}
	return []fault{
		inReference(reference.ContraKeepsToItsShare, rule.Guarantee, statedRules).needing(cube),
		inReference(reference.PaysAboveTheStop, rule.Guarantee, statedRules).needing(cube),
		inReference(reference.PaysAboveTheStop, rule.Guarantee, statedRules).needing(complexCUBE),
		inReference(reference.PairIsCancelled, rule.Guarantee, statedRules).needing(cube),
		inReference(reference.ContraBeforeCustomers, rule.ContraYields, statedRules).needing(cube),
		inReference(reference.ContraBeforeCustomers, rule.ContraYields, statedRules).needing(complexCUBE),
		inReference(reference.ResponsesStay, rule.AuctionLife, statedRules).needing(coa),
		inReference(reference.HaltLeavesAuctions, rule.AuctionLife, invariants).needing(cube).lacking(scenario.Days | scenario.Listing),
		inReference(reference.CrossIgnoresCustomers, rule.ElectronicCross, invariants).needing(crosses),
		inReference(reference.BidNeverEndsCUBE, rule.Improvement, comparison).needing(cube).only(scenario.Amex),
		planted("a response is displayed", rule.AuctionHidden, statedRules, wrapping(func(e *match.Engine, c msg.Command) []msg.Event {
			events := e.Apply(nil, c)
			if n := len(events); c.Order().TimeInForce == ot.ResponseOnly && events[n-1].Kind == msg.Held {
				events[n-1].Party.Displayed = events[n-1].Party.Open
			}
			return events
		})).needing(cube),
		planted("an announcement names a firm", rule.AuctionHidden, statedRules,
			altering(msg.AuctionStarted, func(e *msg.Event) { e.Party.Firm = 6 })).needing(coa),
		planted("an announcement shows the stop price", rule.CUBERange, invariants, wrapping(func(e *match.Engine, c msg.Command) []msg.Event {
			events := e.Apply(nil, c)
			for i := range events {
				if events[i].Kind == msg.AuctionStarted && c.CUBE().Guarantee == ot.GuaranteeStop {
					events[i].Price = c.CUBE().ContraPrice
				}
			}
			return events
		})).needing(cube),
		planted("a surrender is ignored", rule.Improvement, comparison, misreadingCUBEs(func(c *ot.CUBE) {
			if !c.AllOrNone && c.Surrender > 0 && c.Surrender < 40 {
				c.Surrender = 0
			}
		})).needing(cube),
	}
}

func TestAuctionsAndCrossesAreSymmetric(t *testing.T) {
	for _, y := range trial.Symmetries() {
		t.Run(y.Name, func(t *testing.T) {
			c := y.Check(trial.Curb)
			c.Behaviour = match.BehaviourVersion
			r := mustPass(t, c, scenario.All|scenario.Improvement, 10_000)
			assert.True(t, r.Used.Has(scenario.CUBE) && r.Used.Has(scenario.Crosses), r.Used)
		})
	}
}
