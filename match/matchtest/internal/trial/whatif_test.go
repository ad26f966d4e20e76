package trial_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/curbmatch/curb/alloc"
	"github.com/curbmatch/curb/match"
	"github.com/curbmatch/curb/match/matchtest/internal/engines"
	"github.com/curbmatch/curb/match/matchtest/internal/rule"
	"github.com/curbmatch/curb/match/matchtest/internal/scenario"
	"github.com/curbmatch/curb/match/matchtest/internal/trial"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// whatIf asks one engine about each order before it is sent, and compares its
// events with those of an engine that is never asked.
func whatIf(ask func(*match.Engine, ot.Order) (match.Preview, error)) trial.Check {
	return trial.Check{Begin: func(s scenario.Settings, reached *rule.Tally) trial.Judge {
		asked, untouched := engines.Curb(s), engines.Curb(s)
		return func(c msg.Command) trial.Verdict {
			v := trial.Verdict{Compared: true}
			if c.Kind() != msg.CmdSubmit || c.Time < asked.Now() || c.Time > ot.MaxTime { // a query has no time to be refused for
				v.Got, v.Want = asked.Apply(nil, c), untouched.Apply(nil, c)
			} else {
				// Routes that are due must come back before the question is put.
				tick := msg.Tick(c.Time).WithBehaviour(c.Behaviour())
				due, wantDue := asked.Apply(nil, tick), untouched.Apply(nil, tick)
				preview, err := ask(asked, c.Order())
				v.Got, v.Want = asked.Apply(due, c), untouched.Apply(wantDue, c)
				v.Violation = checkPreview(c.Order(), preview, err, v.Got[len(due):])
				reached[rule.WhatIf] += len(preview.Fills)
			}
			if !slices.Equal(v.Got, v.Want) {
				v.Violation = rule.WhatIf.Broken("asking changed what happened")
			}
			return v
		}
	}}
}

// An outcome is a fill or a route.
type outcome struct {
	firm     ot.FirmID
	order    ot.OrderID
	step     ot.Step
	exchange ot.Symbol
	level    ot.Level
}

func checkPreview(o ot.Order, p match.Preview, refusal error, events []msg.Event) *rule.Violation {
	if refusal != nil || events[0].Kind == msg.Rejected {
		if !errors.Is(refusal, events[0].Reason) {
			return rule.WhatIf.Broken("it said %v, and the order was %v: %v", refusal, events[0].Kind, events[0].Reason)
		}
		return nil
	}
	if slices.ContainsFunc(events, func(e msg.Event) bool { return e.Kind == msg.AuctionEnded }) {
		return nil // it makes no promise for an order that ends a CUBE
	}
	var foretold []outcome
	left := o.Size
	for _, f := range p.Fills {
		foretold = append(foretold, outcome{firm: f.Contra.Firm, order: f.Contra.Order, step: f.Why.Step, level: ot.Level{Price: f.Price, Size: f.Size}})
		left -= f.Size
	}
	for _, r := range p.Routes {
		foretold = append(foretold, outcome{exchange: r.Exchange, level: ot.Level{Price: r.Price, Size: r.Size}})
		left -= r.Size
	}
	if happened := arrival(o, events); !slices.Equal(foretold, happened) || left != p.Left {
		return rule.WhatIf.Broken("it said %v with %d left, and then came %v", foretold, p.Left, happened)
	}
	return nil
}

// arrival returns an order's fills and then its routes, up to where it finds its
// place or something else arrives.
func arrival(o ot.Order, events []msg.Event) []outcome {
	var fills, routes []outcome
	is := func(p msg.Party) bool { return p.Order == o.ID && p.Firm == o.Firm }
	for _, e := range events {
		level := ot.Level{Price: e.Price, Size: e.Size}
		if e.Kind == msg.Elected || is(e.Party) && (e.Kind == msg.Rested || e.Kind == msg.Held) {
			break
		}
		if r, _ := e.Route(); e.Kind == msg.Routed && is(r.Party) {
			routes = append(routes, outcome{exchange: r.Exchange, level: level})
		}
		t, _ := e.Trade()
		own, contra := t.Buy, t.Sell
		if o.Side == ot.Sell {
			own, contra = contra, own
		}
		if e.Kind == msg.Traded && is(own) {
			fills = append(fills, outcome{firm: contra.Firm, order: contra.Order, step: t.Step, level: level})
		}
	}
	return append(fills, routes...)
}

func TestWhatIfSaysWhatThenHappensAndChangesNothing(t *testing.T) {
	r := mustPass(t, whatIf((*match.Engine).WhatIf), scenario.All, 50_000)
	assert.Positive(t, r.Reached[rule.WhatIf])
}

func TestWhatIfHoldsUnderTheLaterStrategies(t *testing.T) {
	c := whatIf((*match.Engine).WhatIf)
	c.Behaviour = match.BehaviourVersion
	assert.Positive(t, mustPass(t, c, scenario.Everything&^scenario.Strategies, 15_000).Reached[rule.WhatIf])
}

func TestAWrongOrMeddlingWhatIfIsCaught(t *testing.T) {
	undirected := func(e *match.Engine, o ot.Order) (match.Preview, error) {
		o.Directed = 0
		return e.WhatIf(o)
	}
	assert.Contains(t, mustFail(t, whatIf(undirected), rule.WhatIf), "and then came")

	meddling := func(e *match.Engine, o ot.Order) (match.Preview, error) {
		e.Apply(nil, msg.RequestQuote(e.Now(), o.Series))
		return e.WhatIf(o)
	}
	assert.Contains(t, mustFail(t, whatIf(meddling), rule.WhatIf), "asking changed")
}

func TestTheReadyMadeStrategiesKeepTheContract(t *testing.T) {
	for _, s := range []alloc.Strategy{alloc.Amex{}, alloc.Amex{GreaterOf: true}, alloc.ProRata{}, alloc.PriceTime{}} {
		t.Run(s.Name(), func(t *testing.T) {
			assert.Positive(t, mustPass(t, trial.Rules{}.Strategy(s, true), scenario.All, 5_000).Reached[rule.Strategy])
		})
	}
}
