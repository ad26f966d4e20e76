package matchtest_test

import (
	"encoding/json"
	"fmt"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/curbmatch/curb/match/matchtest"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
	"github.com/curbmatch/curb/risk"
)

// A budget stops a firm's orders once they have traded 40 contracts. Its fault, if it has
// one, is named by what the kit must say.
type budget struct {
	risk.Counter
	used  map[ot.FirmID]ot.Size
	fault string
	calls *int // shared by all
}

func budgets(fault string) func() risk.Limiter {
	calls := new(int)
	return func() risk.Limiter { return &budget{used: map[ot.FirmID]ot.Size{}, fault: fault, calls: calls} }
}

func (b *budget) Name() string {
	if b.fault == "snapshots would be refused" {
		return fmt.Sprintf("budget(%p)", b)
	}
	return "budget"
}

func (b *budget) Check(a *risk.Arrival) msg.Reason {
	switch b.fault {
	case "changed the limiter's state":
		b.used[a.Order.Firm]++
	case "changed the Arrival":
		a.Legs[0].Ratio++
	case "is no reason":
		return msg.ReasonCustom - 1
	case "Check(firm":
		if *b.calls++; *b.calls%7 == 0 {
			return msg.ReasonCustom + 1
		}
	}
	if a.Cause != risk.CauseQuote && b.used[a.Order.Firm]+a.Order.Size > 60 {
		return msg.ReasonCustom
	}
	return 0
}

func (b *budget) CountFill(f risk.Fill) (reached bool) {
	if !f.Quote {
		b.used[f.Firm] += f.Size
	}
	return !f.Quote && b.used[f.Firm] >= 40
}

func (b *budget) ClearOrders(firm ot.FirmID, _ ot.Symbol) { delete(b.used, firm) }

func (b *budget) Count(h risk.Hit) (reached bool) {
	switch reached = b.Counter.Count(h); b.fault {
	case "returned false, with":
		return false
	case "they share state":
		*b.calls++
		return reached || *b.calls%21 == 0
	default:
		return reached
	}
}

func (b *budget) SetThreshold(firm ot.FirmID, underlying ot.Symbol, n int) error {
	if b.fault == "Threshold then gave" {
		return nil
	}
	err := b.Counter.SetThreshold(firm, underlying, n)
	if b.fault == "returned an error, and yet" && n == 6 {
		return risk.ErrThreshold
	}
	return err
}

func (b *budget) Clear(firm ot.FirmID, underlying ot.Symbol) {
	if b.fault != "left a count of" {
		b.Counter.Clear(firm, underlying)
	}
	if b.fault == "changed the threshold" {
		_ = b.Counter.SetThreshold(firm, underlying, 50)
	}
}

type storedBudget struct {
	Counter []byte
	Used    map[ot.FirmID]ot.Size
	Noise   int
}

func (b *budget) MarshalBinary() ([]byte, error) {
	counter, err := b.Counter.MarshalBinary()
	if err != nil {
		return nil, err
	}
	s := storedBudget{Counter: counter, Used: b.used}
	switch b.fault {
	case "loses some state":
		s.Used = map[ot.FirmID]ot.Size{}
	case "two results for one state":
		*b.calls++
		s.Noise = *b.calls
	}
	return json.Marshal(s)
}

func (b *budget) UnmarshalBinary(data []byte) error {
	s := storedBudget{Used: b.used}
	if err := json.Unmarshal(data, &s); err != nil {
		return err
	}
	return b.Counter.UnmarshalBinary(s.Counter)
}

func limiting(newLimiter func() risk.Limiter) func(matchtest.Options) matchtest.Report {
	return func(o matchtest.Options) matchtest.Report { return matchtest.CheckLimiter(newLimiter, o) }
}

func TestEachBreachOfALimitersContractIsCaught(t *testing.T) {
	for rule, faults := range map[string][]string{
		"check": {"changed the limiter's state", "changed the Arrival", "is no reason", "Check(firm"},
		"limiter": {
			"snapshots would be refused", "returned false, with", "they share state", "Threshold then gave", "returned an error, and yet",
			"left a count of", "changed the threshold", "loses some state", "two results for one state",
		},
	} {
		for _, fault := range faults {
			t.Run(fault, func(t *testing.T) {
				o := matchtest.Options{Features: []string{"amex", "quotes", "risk"}}
				assert.Contains(t, reproducible(t, limiting(budgets(fault)), o, rule).Detail, fault)
			})
		}
	}
}

func TestSoundLimitersPass(t *testing.T) {
	o := matchtest.Options{Commands: 5_000}
	r := matchtest.CheckLimiter(budgets(""), o)
	require.NoError(t, r.Err)
	assert.Positive(t, r.Reached["check"])
	assert.Positive(t, r.Reached["block"], "its breaches block orders")
	assert.NotContains(t, r.Skipped, "snapshots")

	r = matchtest.CheckLimiter(func() risk.Limiter { return risk.Off{} }, o)
	require.NoError(t, r.Err)
	assert.Contains(t, r.Skipped, "snapshots")
}

func TestOneLimiterForEveryEngineIsCaught(t *testing.T) {
	shared := risk.NewCounter(risk.Config{})
	_ = failure(t, matchtest.CheckLimiter(func() risk.Limiter { return shared }, matchtest.Options{}), "limiter")
}

func TestALimiterIsHeldTo928NYOnlyIfThatIsRequired(t *testing.T) {
	counting := func(period time.Duration) func(matchtest.Options) matchtest.Report {
		return limiting(func() risk.Limiter { return risk.NewCounter(risk.Config{Period: period}) })
	}
	o := matchtest.Options{Features: []string{"amex", "quotes", "risk"}, Commands: 5_000}
	require.NoError(t, counting(time.Millisecond)(o).Err)
	o.Require = []string{"risk-count", "risk-bound"}
	require.NoError(t, counting(time.Second)(o).Err)
	_ = reproducible(t, counting(time.Millisecond), o, "risk-count")
}
