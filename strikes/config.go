package strikes

import (
	"fmt"

	"github.com/curbmatch/curb/internal/enum"
	ot "github.com/curbmatch/curb/ordertypes"
)

// Config holds the settings. Its zero value is the Amex rulebook.
type Config struct {
	// Standard is the table of standard intervals, lowest tier first. Empty is
	// $2.50 up to $25, $5 up to $200, then $10.
	Standard []Tier

	// The most classes that this exchange may designate for each program.
	// Zero is the rule's figure. [Off] closes the program, to other exchanges'
	// designations too.
	DollarClasses      int // 150
	DollarLEAPSClasses int // 200
	HalfDollarClasses  int // 20

	// Measure is how "the price of the underlying stock" is taken.
	Measure Measure
}

// Off closes a program when it is given as the limit on its classes.
const Off = -1

// A Tier is a band of strikes that share a standard interval. It starts above
// the tier before it, and its strikes are the multiples of its interval.
type Tier struct {
	// UpTo is the top of the band, included. In the last tier zero is no top.
	UpTo ot.Price
	// Interval is a multiple of $0.50.
	Interval ot.Price
}

// A Measure is a way to take the stock's price for the range of $1 strikes
// (903 Commentary .06(b)(iii), 903A).
type Measure uint8

// The measures.
const (
	// HighAndLow is the day's high for strikes above and its low for strikes
	// below. Before the open it is LastPrice.
	HighAndLow Measure = iota
	// LastPrice is the latest price, or the previous close if there is none.
	LastPrice
	// PreviousClose is the previous close all day.
	PreviousClose
)

const measureNames = "high-and-low last-price previous-close"

func (m Measure) String() string { return enum.Name(measureNames, m) }

// MarshalText implements [encoding.TextMarshaler].
func (m Measure) MarshalText() ([]byte, error) { return []byte(m.String()), nil }

// UnmarshalText implements [encoding.TextUnmarshaler].
func (m *Measure) UnmarshalText(text []byte) error {
	return enum.Unmarshal("measure", measureNames, text, m)
}

const (
	halfDollar = 50 * ot.Cent
	twoFifty   = 250 * ot.Cent
	maxTiers   = 16
)

func (c Config) tiers() []Tier {
	if len(c.Standard) > 0 {
		return c.Standard
	}
	return []Tier{
		{UpTo: 25 * ot.Dollar, Interval: twoFifty},
		{UpTo: 200 * ot.Dollar, Interval: 5 * ot.Dollar},
		{Interval: 10 * ot.Dollar},
	}
}

// classLimit returns how many classes the exchange may designate for p, or Off.
func (c Config) classLimit(p Program) int {
	set, rule := c.DollarClasses, 150
	switch p {
	case DollarLEAPS:
		set, rule = c.DollarLEAPSClasses, 200
	case HalfDollar:
		set, rule = c.HalfDollarClasses, 20
	}
	if set == 0 {
		return rule
	}
	return set
}

func (c Config) validate() error {
	if c.Measure > PreviousClose {
		return fmt.Errorf("strikes: Config.Measure %d: no such measure", c.Measure)
	}
	for p := Dollar; p <= HalfDollar; p++ {
		if n := c.classLimit(p); n < Off {
			return fmt.Errorf("strikes: Config: limit of %d classes in program %s: want a count, zero or Off", n, p)
		}
	}
	if len(c.Standard) > maxTiers {
		return fmt.Errorf("strikes: Config.Standard: %d tiers, over the limit of %d", len(c.Standard), maxTiers)
	}
	var floor ot.Price
	for i, t := range c.Standard {
		if t.Interval <= 0 || t.Interval > ot.MaxPrice || t.Interval%halfDollar != 0 {
			return fmt.Errorf("strikes: Config.Standard[%d].Interval %s: want a multiple of 0.50 from 0.50 to %s", i, t.Interval, ot.MaxPrice)
		}
		endless := t.UpTo == 0 && i == len(c.Standard)-1
		if !endless && (t.UpTo <= floor || t.UpTo > ot.MaxPrice) {
			return fmt.Errorf("strikes: Config.Standard[%d].UpTo %s: want above %s and at most %s", i, t.UpTo, floor, ot.MaxPrice)
		}
		floor = t.UpTo
	}
	return nil
}

// nextStandard returns the lowest standard strike at or above p, which is above
// zero. With none left it returns MaxPrice or more, which is no strike.
func nextStandard(tiers []Tier, p ot.Price) ot.Price {
	for _, t := range tiers {
		if strike := roundUp(p, t.Interval); t.UpTo == 0 || strike <= t.UpTo {
			return strike
		}
		p = max(p, t.UpTo+1)
	}
	return ot.MaxPrice
}

func roundUp(p, step ot.Price) ot.Price { return (p + step - 1) / step * step }
