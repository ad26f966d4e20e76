package risk

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	ot "github.com/curbmatch/curb/ordertypes"
)

// A Counter is the Limiter of Rule 928NY. Its zero value has the zero Config.
// It has state, so give each engine its own.
//
// No timer runs: a count lapses when it is next read, so a tick costs nothing
// however many makers there are.
type Counter struct {
	config  Config // resolved, once tallies is made
	invalid error
	// tallies holds each underlying's in order of firm. The makers that one order trades
	// with then share a look-up and a few cache lines. The zero Symbol has the firms'
	// global thresholds.
	tallies map[ot.Symbol][]tally
}

type tally struct {
	firm      ot.FirmID
	threshold int     // zero if unset
	trades    int     // in the period that holds last
	last      ot.Time // of the latest trade; zero with no trades
}

// NewCounter returns a Counter with nothing counted. A setting that
// [Config.Validate] refuses is taken as unset if it is negative, and is
// otherwise moved to the nearest value that makes sense.
func NewCounter(config Config) *Counter {
	return &Counter{config: config.resolved(), invalid: config.Validate(), tallies: map[ot.Symbol][]tally{}}
}

// Validate returns what [Config.Validate] said of the counter's settings, for
// code that is handed the counter and not its Config.
func (c *Counter) Validate() error { return c.invalid }

// Name is "amex", followed by the settings if they are not the zero Config's.
func (c *Counter) Name() string {
	s := c.config.resolved()
	if s == (Config{}).resolved() {
		return "amex"
	}
	return fmt.Sprintf("amex(period=%v,phase=%v,default=%d,min=%d,max=%d)",
		s.Period, s.Phase, s.DefaultThreshold, s.MinThreshold, s.MaxThreshold)
}

// SetThreshold sets the firm's threshold in one underlying, or with the zero
// Symbol its global one. It applies from the next trade.
func (c *Counter) SetThreshold(firm ot.FirmID, underlying ot.Symbol, n int) error {
	config := c.config.resolved()
	if err := config.checkThreshold(n); err != nil {
		return err
	}
	c.tally(firm, underlying).threshold = n
	return nil
}

// Threshold returns the threshold that applies to the firm in that underlying.
func (c *Counter) Threshold(firm ot.FirmID, underlying ot.Symbol) int {
	for _, scope := range [...]ot.Symbol{underlying, {}} {
		if t := c.find(firm, scope); t != nil && t.threshold != 0 {
			return t.threshold
		}
	}
	return c.config.resolved().DefaultThreshold
}

// Count adds one trade, and reports whether the count is now at or above the
// threshold. A time before the last trade's counts as that trade's. It
// allocates only the first time that it sees a firm in an underlying.
func (c *Counter) Count(h Hit) (reached bool) {
	t, now := c.tally(h.Firm, h.Underlying), h.Time
	currentCount := c.currentCount(t, now)
	if currentCount == 0 || now > t.last {
		t.last = now
	}
	t.trades = min(currentCount, math.MaxInt-1) + 1
	threshold := t.threshold
	if threshold == 0 {
		if global := c.find(h.Firm, ot.Symbol{}); global != nil {
			threshold = global.threshold
		}
	}
	return t.trades >= cmp.Or(threshold, c.config.DefaultThreshold)
}

// Trades returns how many trades have been counted since the timer last ticked.
func (c *Counter) Trades(now ot.Time, firm ot.FirmID, underlying ot.Symbol) int {
	if t := c.find(firm, underlying); t != nil {
		return c.currentCount(t, now)
	}
	return 0
}

// Clear sets the firm's count in that underlying to zero.
func (c *Counter) Clear(firm ot.FirmID, underlying ot.Symbol) {
	if t := c.find(firm, underlying); t != nil {
		t.trades, t.last = 0, 0
	}
}

func (c *Counter) currentCount(t *tally, now ot.Time) int {
	if now > t.last && c.config.period(now) != c.config.period(t.last) {
		return 0
	}
	return t.trades
}

// search returns where a firm's tally is, or belongs.
func search(tallies []tally, firm ot.FirmID) (int, bool) {
	low, high := 0, len(tallies)
	for low < high { // by hand, since the library's search calls a function at each step
		if middle := (low + high) / 2; tallies[middle].firm < firm {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low, low < len(tallies) && tallies[low].firm == firm
}

// find returns a tally, which is good until the next one is made, or nil.
func (c *Counter) find(firm ot.FirmID, underlying ot.Symbol) *tally {
	tallies := c.tallies[underlying]
	if i, found := search(tallies, firm); found {
		return &tallies[i]
	}
	return nil
}

// tally is find, but makes a tally that is missing.
func (c *Counter) tally(firm ot.FirmID, underlying ot.Symbol) *tally {
	if c.tallies == nil {
		c.config, c.tallies = c.config.resolved(), map[ot.Symbol][]tally{}
	}
	tallies := c.tallies[underlying]
	i, found := search(tallies, firm)
	if !found {
		tallies = slices.Insert(tallies, i, tally{firm: firm})
		c.tallies[underlying] = tallies
	}
	return &tallies[i]
}
