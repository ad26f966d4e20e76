package match

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/curbmatch/curb/auction/improvement"
	"github.com/curbmatch/curb/internal/wire"
	"github.com/curbmatch/curb/risk"
)

// Rules spells every setting that can change an engine's events, one to a
// line. Snapshots and journals record it, so that a replay under other rules
// is refused rather than silently different. A strategy that no class uses makes
// no difference to that.
func (c Config) Rules() string {
	c = c.resolved()
	limiter, _ := c.newLimiter() // New reports the error
	return c.rulesWith(limiter)
}

// rulesWith is Rules for a resolved Config. Stored files hold this text, so a
// new setting must add no line while it has its default.
func (c Config) rulesWith(limiter risk.Limiter) string {
	var b strings.Builder
	for _, name := range slices.Sorted(maps.Keys(c.Strategies)) {
		b.WriteString(wire.StrategyLine(name, spellName(c.Strategies[name])))
	}
	fmt.Fprintf(&b, "limiter: %s\nsolver: %s\nfilter: %s\nfloor: %s\n", spellName(limiter), spellName(c.Solver), spellName(c.Filter), c.Floor)
	fmt.Fprintf(&b, "route time-out: %s\nexposure: %s\nleg ratio: %s\ntrade history: %s\nmost orders: %d\nshard: %d\n",
		spell(c.RouteTimeout), spell(c.Exposure), spell(c.LegRatio), spell(c.TradeHistory), c.MaxOrders, c.Shard)
	if prices := c.PriceChecks.String(); prices != (risk.PriceConfig{}).String() {
		fmt.Fprintf(&b, "price checks: %s\n", prices)
	}
	if c.Improvement != (improvement.Config{}).WithDefaults() {
		fmt.Fprintf(&b, "price improvement: %s\n", c.Improvement)
	}
	if c.MaxWaiting != defaultMaxWaiting {
		fmt.Fprintf(&b, "most waiting orders: %s\n", spell(c.MaxWaiting))
	}
	return b.String()
}

func spellName(c component) string {
	name, _ := nameOf(c) // New reports the error
	return name
}

func spell[T int | time.Duration](v T) string {
	if v == Off {
		return "off"
	}
	return fmt.Sprint(v)
}
