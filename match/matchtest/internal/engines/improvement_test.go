package engines_test

import (
	"fmt"
	"maps"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/curbmatch/curb/match"
	"github.com/curbmatch/curb/match/matchtest/internal/rule"
	"github.com/curbmatch/curb/match/matchtest/internal/scenario"
	"github.com/curbmatch/curb/match/matchtest/internal/trial"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// The twin is restored in mid-auction. With -v it prints how often each outcome came up.
func TestTheEnginesAgreeOnAuctionsAndCrosses(t *testing.T) {
	const patience = 500_000
	seen := map[string]int{}
	for next, agreed := *seed, int64(0); agreed < *commands || agreed < patience && len(unmet(seen)) > 0; next++ {
		plan := scenario.NewPlan(next, scenario.Everything).Under(match.BehaviourVersion)
		if plan.Features |= scenario.Improvement.WithNeeds() | scenario.BadInput; next%8 == 1 {
			plan.Upgrade = plan.Length / 4
		}
		plan.Settings.MaxWaiting = []int{0, 0, 0, 1, 2}[next%5]
		var r trial.Result
		if r.Play(countingOutcomes(agreement(2+int(next%30)), seen), plan); !passed(t, &r) {
			return
		}
		agreed += int64(r.Commands)
	}
	for _, outcome := range slices.Sorted(maps.Keys(seen)) {
		t.Log(seen[outcome], outcome)
	}
	assert.Empty(t, unmet(seen))
}

// unmet returns the outcomes that sessions must meet, and have not.
func unmet(seen map[string]int) (missing []string) {
	for start, ends := range map[string][]string{
		"cube refused: ": {
			"unknown-command", "series-and-legs", "contra-is-customer", "bad-guarantee", "bad-contra-price", "bad-surrender",
			"cross-too-small", "too-many-orders", "duplicate-order", "duplicate-auction", "market-closed", "not-open",
			"nbbo-crossed", "out-of-range", "no-leg-prices", "off-increment", "blocked",
		},
		"qcc refused: ":            {"cross-too-small", "through-nbbo", "customer-first", "duplicate-order"},
		"customer-cross refused: ": {"needs-customer", "through-nbbo", "customer-first", "off-increment"},
		"response refused: ":       {"no-auction", "bad-instructions", "bad-order-type"},
		"refused in-auction: ":     {"cancel", "replace"},
		"started: ":                {"cube", "aon-cube", "complex cube", "complex aon-cube", "complex coa", "complex market-coa", "beside another"},
		"cube ended by ":           {"time", "submit", "quote", "halt", "halt-series", "close", "close-class", "delist"},
		"complex cube ended by ":   {"time", "submit", "quote", "submit-complex", "halt"},
		"complex coa ended by ":    {"time", "cancel", "mass-cancel", "halt", "close"},
		"cancelled: ":              {"auction-ended", "customer-first"},
		"response accepted: ":      {"named", "unnamed"},
	} {
		for _, end := range ends {
			if seen[start+end] == 0 {
				missing = append(missing, start+end)
			}
		}
	}
	return missing
}

func countingOutcomes(check trial.Check, seen map[string]int) trial.Check {
	begin := check.Begin
	check.Begin = func(s scenario.Settings, reached *rule.Tally) trial.Judge {
		judge, running := begin(s, reached), 0
		return func(c msg.Command) trial.Verdict {
			v := judge(c)
			for i := range v.Got {
				e := &v.Got[i]
				switch e.Kind {
				case msg.AuctionEnded:
					running--
				case msg.AuctionStarted:
					seen["started: beside another"] += min(running, 1)
					running++
				}
				if name := outcomeOf(&c, e); name != "" {
					seen[name]++
				}
			}
			return v
		}
	}
	return check
}

// outcomeOf names an event that has to do with an auction or a cross.
func outcomeOf(c *msg.Command, e *msg.Event) string {
	a, _ := e.Auction()
	kind, order := a.Kind.String(), c.Order()
	if a.Series == 0 {
		kind = "complex " + kind
	}
	switch {
	case e.Kind == msg.AuctionStarted:
		return "started: " + kind
	case e.Kind == msg.AuctionEnded && a.Ends == e.Time:
		return kind + " ended by time"
	case e.Kind == msg.AuctionEnded:
		return fmt.Sprint(kind, " ended by ", c.Kind())
	case e.Reason == msg.ReasonInAuction:
		return fmt.Sprint("refused in-auction: ", c.Kind())
	case e.Kind == msg.Rejected && slices.Contains([]msg.CommandKind{msg.CmdCUBE, msg.CmdQCC, msg.CmdCustomerCross}, c.Kind()):
		return fmt.Sprint(c.Kind(), " refused: ", e.Reason.Name())
	case e.Kind == msg.Rejected && c.ComplexOrder().COA:
		return "coa refused: " + e.Reason.Name()
	case e.Kind == msg.Rejected && order.TimeInForce == ot.ResponseOnly:
		return "response refused: " + e.Reason.Name()
	case e.Kind == msg.Accepted && order.TimeInForce == ot.ResponseOnly && order.Auction == 0:
		return "response accepted: unnamed"
	case e.Kind == msg.Accepted && order.TimeInForce == ot.ResponseOnly:
		return "response accepted: named"
	case e.Kind == msg.Cancelled && rule.Behind(e) == rule.Improvement:
		return "cancelled: " + e.Reason.Name()
	default:
		return ""
	}
}
