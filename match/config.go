package match

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/curbmatch/curb/alloc"
	"github.com/curbmatch/curb/alloc/outcry"
	"github.com/curbmatch/curb/auction"
	"github.com/curbmatch/curb/auction/improvement"
	"github.com/curbmatch/curb/match/internal/live"
	"github.com/curbmatch/curb/match/internal/market"
	"github.com/curbmatch/curb/match/internal/multileg"
	"github.com/curbmatch/curb/match/internal/snapshot"
	"github.com/curbmatch/curb/quotefilter"
	"github.com/curbmatch/curb/risk"
)

// BehaviourVersion is the latest version of matching behaviour. It rises whenever
// the same commands under the same rules could give other events. Each command
// carries its own version: see [msg.Command.Behaviour].
const BehaviourVersion = 2

// MaxLeggingRounds is the most rounds that complex orders may trade with their legs in
// one command. What is left of one that needs more is cancelled, with [msg.ReasonLeggingLimit].
const MaxLeggingRounds = multileg.MaxLeggingRounds

// Off switches off a setting of Config that is a number or a duration.
const Off = -1

// Config holds an engine's rules and limits. The zero Config is the Amex
// rulebook. One Config may serve many engines.
type Config struct {
	// Strategies holds allocation strategies under the names that classes give
	// in their Allocation. It adds to "amex", "amex-greater-of", "pro-rata"
	// and "price-time", or replaces them: to try a small-order size of 10 in
	// every default class, map "amex" to alloc.Amex{SmallOrderSize: 10}. The
	// other built-in strategies of docs/allocation.md need no entry, and get none.
	Strategies map[string]alloc.Strategy

	// Limiter makes the risk limiter (928NY). It has state, so each engine
	// needs a new one. Nil is a [risk.Counter] with the exchange's settings;
	// return risk.Off{} for none. For snapshots and clones, your own must
	// implement encoding.BinaryMarshaler and encoding.BinaryUnmarshaler.
	// It may also be a [risk.FillCounter] and a [risk.Checker].
	Limiter func() risk.Limiter

	// PriceChecks holds the figures of the price checks (967NY), which apply only in
	// the classes that switch them on.
	PriceChecks risk.PriceConfig

	// Solver finds opening prices (952NY). Nil is auction.Amex{}.
	Solver auction.Solver

	// Filter decides which series' quotes are published (970.1NY). Nil is
	// quotefilter.Amex{}; quotefilter.Off{} publishes them all.
	Filter quotefilter.Filter

	// Floor holds the settings of open outcry and crosses (963NY, 934NY).
	Floor outcry.Config

	// Improvement holds the figures of price-improvement auctions and electronic
	// crosses (971.1NY, 971.2NY, 980NY(e)).
	Improvement improvement.Config

	// RouteTimeout is how long another exchange has to answer before the
	// contracts come back. Zero is 3 seconds; Off waits for ever. Choose it
	// well above your slowest link, since a fill after it can overfill.
	RouteTimeout time.Duration

	// Exposure is how long an Agency order must rest before its firm may meet
	// it as Principal (935NY). Zero is 3 seconds; the exchange made it 1 second
	// in May 2009. Off checks nothing.
	Exposure time.Duration

	// LegRatio is how many times its smallest leg a complex order's largest
	// may be (963.1NY). Zero is 3; Off leaves only ordertypes.MaxReducedRatio.
	LegRatio int

	// TradeHistory is how many of the latest trades can be busted or adjusted
	// (975NY), at 72 bytes each. Zero is 262,144; Off keeps none. Choose at
	// least two days' trades if you act on catastrophic errors. A package
	// counts as a trade, and those from before the last trading day are always forgotten.
	TradeHistory int

	// MaxOrders is the most live orders, which bounds memory. Zero is 50
	// million; it may not be Off or above 500 million.
	MaxOrders int

	// MaxWaiting is the most all-or-none, Stock Contingency and complex orders that one
	// firm may have in a series, or with a leg there. Other firms' commands pay for
	// looking at them again. Zero is 10,000, and Off is no limit; a venue that takes
	// orders from strangers should choose a hundred or so.
	MaxWaiting int

	// Shard becomes the top 16 bits of trade and route ids. Give each engine of
	// one market its own.
	Shard uint16
}

const (
	maxDuration       = 365 * 24 * time.Hour
	defaultMaxWaiting = 10_000
)

// resolved returns c with every default filled in, sharing nothing that can change.
func (c Config) resolved() Config {
	strategies := map[string]alloc.Strategy{}
	for _, s := range []alloc.Strategy{alloc.Amex{}, alloc.Amex{GreaterOf: true}, alloc.ProRata{}, alloc.PriceTime{}} {
		strategies[s.Name()] = s
	}
	maps.Copy(strategies, c.Strategies)
	c.Strategies = strategies
	c.PriceChecks.Widths, c.PriceChecks.Collars = slices.Clone(c.PriceChecks.Widths), slices.Clone(c.PriceChecks.Collars)
	if c.Limiter == nil {
		c.Limiter = func() risk.Limiter { return risk.NewCounter(risk.Config{}) }
	}
	if c.Solver == nil {
		c.Solver = auction.Amex{}
	}
	if c.Filter == nil {
		c.Filter = quotefilter.Amex{}
	}
	c.Improvement = c.Improvement.WithDefaults()
	c.RouteTimeout = cmp.Or(c.RouteTimeout, 3*time.Second)
	c.Exposure = cmp.Or(c.Exposure, 3*time.Second)
	c.LegRatio = cmp.Or(c.LegRatio, 3)
	c.TradeHistory = cmp.Or(c.TradeHistory, 1<<18)
	c.MaxWaiting = cmp.Or(c.MaxWaiting, defaultMaxWaiting)
	c.MaxOrders = cmp.Or(c.MaxOrders, 50_000_000)
	return c
}

// settings returns what the kernel reads of a resolved Config, but for its components.
func (c Config) settings() market.Settings {
	return market.Settings{
		Strategies: c.Strategies, LaterStrategies: laterStrategies(), RouteTimeout: c.RouteTimeout, Exposure: c.Exposure,
		LegRatio: c.LegRatio, MaxOrders: c.MaxOrders, MaxWaiting: c.MaxWaiting, Shard: c.Shard, Improvement: c.Improvement,
	}
}

// validate checks a resolved Config.
func (c Config) validate() error {
	for _, name := range slices.Sorted(maps.Keys(c.Strategies)) {
		if name == "" || len(name) > snapshot.MaxName || c.Strategies[name] == nil {
			return inField(fmt.Sprintf("Strategies[%.40q]", name), fmt.Errorf("want a name of 1 to %d bytes, and a strategy", snapshot.MaxName))
		}
		if err := validateComponent(c.Strategies[name]); err != nil {
			return inField(fmt.Sprintf("Strategies[%q]", name), err)
		}
	}
	return errors.Join(
		inField("Solver", validateComponent(c.Solver)),
		inField("Filter", validateComponent(c.Filter)),
		inField("Floor", c.Floor.Validate()),
		inField("Improvement", c.Improvement.Validate()),
		inField("RouteTimeout", offOrUpTo(c.RouteTimeout, maxDuration)),
		inField("Exposure", offOrUpTo(c.Exposure, maxDuration)),
		inField("LegRatio", offOrUpTo(c.LegRatio, 1000)),
		inField("TradeHistory", offOrUpTo(c.TradeHistory, 1<<30)),
		inField("MaxWaiting", offOrUpTo(c.MaxWaiting, live.MaxOrders)),
		inField("MaxOrders", within(c.MaxOrders, live.MaxOrders)),
	)
}

func offOrUpTo[T int | time.Duration](v, most T) error {
	if v == Off {
		return nil
	}
	return within(v, most)
}

func within[T int | time.Duration](v, most T) error {
	if v < 0 || v > most {
		return fmt.Errorf("%v is not from 0 to %v", v, most)
	}
	return nil
}

func inField(name string, err error) error {
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	return nil
}
