// Package engines builds the real engine and the naive reference from one set
// of settings. Its test holds the two to exactly the same events.
package engines

import (
	"github.com/curbmatch/curb/alloc"
	"github.com/curbmatch/curb/alloc/globex"
	"github.com/curbmatch/curb/auction/improvement"
	"github.com/curbmatch/curb/match"
	"github.com/curbmatch/curb/match/matchtest/internal/reference"
	"github.com/curbmatch/curb/match/matchtest/internal/scenario"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/quotefilter"
	"github.com/curbmatch/curb/risk"
)

// Config returns the real engine's form of the settings.
func Config(s scenario.Settings) match.Config {
	c := match.Config{
		RouteTimeout: s.RouteTimeout, Exposure: s.Exposure, LegRatio: s.LegRatio,
		TradeHistory: s.TradeHistory, MaxOrders: s.MaxOrders, MaxWaiting: s.MaxWaiting, Shard: s.Shard, Strategies: map[string]alloc.Strategy{},
		Improvement: improvement.Config(s.Improvement),
	}
	if s.SmallOrder != 0 || s.Weight != 0 {
		amex := alloc.Amex{SmallOrderSize: ot.Size(s.SmallOrder), SpecialistWeight: s.Weight}
		greaterOf := amex
		greaterOf.GreaterOf = true
		c.Strategies["amex"], c.Strategies["amex-greater-of"] = amex, greaterOf
	}
	if g := s.GlobexK; g != (scenario.Globex{}) {
		c.Strategies["globex-k"] = globex.Algorithm{
			TopPercent: int(g.TopPercent), TopLimits: alloc.TopRule{Min: g.TopMin, Max: g.TopMax},
			LeadPercent: int(g.Lead), SplitPercent: int(g.Split), ProRataMin: g.ProRataMin, WithLeveling: g.Leveling,
		}
	}
	switch {
	case s.RiskOff:
		c.Limiter = func() risk.Limiter { return risk.Off{} }
	case s.RiskPhase != 0:
		c.Limiter = func() risk.Limiter { return risk.NewCounter(risk.Config{Phase: s.RiskPhase}) }
	}
	if s.FilterOff {
		c.Filter = quotefilter.Off{}
	}
	return c
}

// Curb returns the real engine. Generated settings are always valid.
func Curb(s scenario.Settings) *match.Engine {
	e, err := match.New(Config(s))
	if err != nil {
		panic(err)
	}
	return e
}

// Reference returns the naive engine.
func Reference(s scenario.Settings) *reference.Engine {
	return reference.New(reference.Config{
		RouteTimeout: s.RouteTimeout, Exposure: s.Exposure, LegRatio: s.LegRatio,
		TradeHistory: s.TradeHistory, MaxOrders: s.MaxOrders, MaxWaiting: s.MaxWaiting, Shard: s.Shard,
		SmallOrder: s.SmallOrder, Weight: s.Weight, RiskPhase: s.RiskPhase, RiskOff: s.RiskOff, FilterOff: s.FilterOff,
		GlobexK: reference.Globex(s.GlobexK), Improvement: reference.Improvement(s.Improvement),
	})
}
