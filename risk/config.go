package risk

import (
	"cmp"
	"fmt"
	"time"

	ot "github.com/curbmatch/curb/ordertypes"
)

// Config holds a Counter's settings. Its zero value is Rule 928NY, with a timer
// that ticks on whole seconds. A threshold left at zero gives way to those that
// are set: with a DefaultThreshold of 3 alone, the minimum is 3.
type Config struct {
	// Period is the time between the timer's ticks; zero is one second.
	Period time.Duration
	// Phase is the time of any one tick, on the caller's clock. The exchange's
	// timer was not aligned with its clock, so vary this to see the range of
	// outcomes that a maker could have had.
	Phase time.Duration
	// DefaultThreshold is that of a firm that has set none; zero is 50.
	DefaultThreshold int
	// MinThreshold is the lowest that a firm may set; zero is 5.
	MinThreshold int
	// MaxThreshold is the highest that a firm may set; zero is 100.
	MaxThreshold int
}

const (
	amexMinThreshold     = 5
	amexDefaultThreshold = 50
	amexMaxThreshold     = 100
)

// Validate names the first setting that makes no sense, if there is one.
func (c Config) Validate() error {
	switch r := c.resolved(); {
	case c.Period < 0:
		return fmt.Errorf("risk: Period %v is negative", c.Period)
	case c.MinThreshold < 0:
		return fmt.Errorf("risk: MinThreshold %d is negative", c.MinThreshold)
	case c.MaxThreshold != 0 && c.MaxThreshold != r.MaxThreshold:
		return fmt.Errorf("risk: MaxThreshold %d is below the minimum, %d", c.MaxThreshold, r.MinThreshold)
	case c.DefaultThreshold != 0 && c.DefaultThreshold != r.DefaultThreshold:
		return fmt.Errorf("risk: DefaultThreshold %d is not from %d to %d", c.DefaultThreshold, r.MinThreshold, r.MaxThreshold)
	default:
		return nil
	}
}

// resolved fills in what is unset and mends what Validate refuses, so that
// every way of writing the same settings has one value.
func (c Config) resolved() Config {
	if c.Period <= 0 {
		c.Period = time.Second
	}
	if c.Phase %= c.Period; c.Phase < 0 {
		c.Phase += c.Period
	}
	low, usual, high := max(c.MinThreshold, 0), max(c.DefaultThreshold, 0), max(c.MaxThreshold, 0)
	c.MinThreshold = cmp.Or(low, min(amexMinThreshold, cmp.Or(usual, amexMinThreshold), cmp.Or(high, amexMinThreshold)))
	c.MaxThreshold = max(cmp.Or(high, max(amexMaxThreshold, usual)), c.MinThreshold)
	c.DefaultThreshold = min(max(cmp.Or(usual, amexDefaultThreshold), c.MinThreshold), c.MaxThreshold)
	return c
}

// period numbers the timer's period that holds t. It never subtracts the phase
// from t, which could overflow.
func (c *Config) period(t ot.Time) int64 {
	n, into := int64(t)/int64(c.Period), time.Duration(t)%c.Period
	if into < 0 {
		n, into = n-1, into+c.Period
	}
	if into < c.Phase {
		n--
	}
	return n
}

func (c *Config) checkThreshold(n int) error {
	if n < c.MinThreshold || n > c.MaxThreshold {
		return fmt.Errorf("%w: %d is not from %d to %d", ErrThreshold, n, c.MinThreshold, c.MaxThreshold)
	}
	return nil
}
