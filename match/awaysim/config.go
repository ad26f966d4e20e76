package awaysim

import (
	"fmt"
	"maps"
	"slices"
	"time"

	ot "github.com/curbmatch/curb/ordertypes"
)

// MaxDelay is the longest that an exchange may take to answer.
const MaxDelay = 24 * time.Hour

// Config says how the other exchanges behave. With the zero Config they all
// honour their quotes at once.
type Config struct {
	// Default is the behaviour of any exchange that is not in Exchanges.
	Default   Venue
	Exchanges map[ot.Symbol]Venue
}

// A Venue is one exchange's behaviour.
type Venue struct {
	// Delay is the time from a route to its answer.
	Delay time.Duration
	// DeclineEvery declines each nth route to the exchange, whatever its quote:
	// 1 is all of them, and zero none.
	DeclineEvery int
	// FillPercent is how much it fills, rounded down, of what its quote could
	// have; zero is 100.
	FillPercent int
	// IgnoreRecalls lets a recall always come too late.
	IgnoreRecalls bool
}

// Validate names the first setting that is out of range, if there is one.
func (c Config) Validate() error {
	if err := c.Default.check(); err != nil {
		return fmt.Errorf("awaysim: Default: %w", err)
	}
	for _, name := range slices.SortedFunc(maps.Keys(c.Exchanges), ot.Symbol.Compare) {
		if err := c.Exchanges[name].check(); err != nil {
			return fmt.Errorf("awaysim: exchange %s: %w", name, err)
		}
	}
	return nil
}

func (v Venue) check() error {
	switch {
	case v.Delay < 0 || v.Delay > MaxDelay:
		return fmt.Errorf("its Delay %v is not from zero to %v", v.Delay, MaxDelay)
	case v.DeclineEvery < 0:
		return fmt.Errorf("its DeclineEvery %d is negative", v.DeclineEvery)
	case v.FillPercent < 0 || v.FillPercent > 100:
		return fmt.Errorf("its FillPercent %d is not from zero to 100", v.FillPercent)
	default:
		return nil
	}
}

func (c *Config) venue(exchange ot.Symbol) Venue {
	if v, ok := c.Exchanges[exchange]; ok {
		return v
	}
	return c.Default
}
