package quotefilter

import (
	"cmp"
	"fmt"

	"github.com/curbmatch/curb/internal/enum"
	ot "github.com/curbmatch/curb/ordertypes"
)

// Facts is what a Filter knows of a series.
type Facts struct {
	Today ot.Date
	// LastTrade is when it last traded on any exchange; zero is never.
	LastTrade ot.Date
	// TradingDays is how many days it has been trading, today included.
	TradingDays int
	// Sole says that no other exchange lists it.
	Sole bool
	// HasOrder says that there is an order in it here. Quotes do not count.
	HasOrder bool
}

// A Ground is why a series is active.
type Ground uint8

// The grounds. Any other than Inactive means that the series is published.
const (
	Inactive        Ground = iota
	Traded                 // it traded lately, on any exchange
	SolelyListed           // no other exchange lists it
	NewlyListed            // it has been trading for only a few days
	HasOrder               // there is an order in it here
	RequestForQuote        // a Customer asked for a quote today
	FilterOff              // every series is published
)

const groundNames = "inactive traded solely-listed new has-order request-for-quote filter-off"

func (g Ground) String() string { return enum.Name(groundNames, g) }

// MarshalText implements [encoding.TextMarshaler].
func (g Ground) MarshalText() ([]byte, error) { return []byte(g.String()), nil }

// UnmarshalText implements [encoding.TextUnmarshaler].
func (g *Ground) UnmarshalText(text []byte) error {
	return enum.Unmarshal("ground", groundNames, text, g)
}

// A Filter says whether a series is active. It must be a pure function of the
// facts.
type Filter interface {
	// Name identifies the filter and its settings in a snapshot.
	Name() string
	// Active returns the ground on which the series is active, or Inactive.
	Active(Facts) Ground
}

// Amex is the filter of Rule 970.1NY. Its zero value has the rule's figures.
type Amex struct {
	// TradedWithinDays is for how many calendar days a trade keeps a series
	// active. Zero is 14; -1 removes this ground.
	TradedWithinDays int
	// NewForDays is for how many trading days a series counts as new. Zero is
	// 10; -1 removes this ground.
	NewForDays int
}

const (
	amexTradedWithinDays = 14
	amexNewForDays       = 10
)

// Validate reports a setting that is out of range.
func (a Amex) Validate() error {
	switch {
	case a.TradedWithinDays < -1:
		return fmt.Errorf("TradedWithinDays %d: want -1 or more", a.TradedWithinDays)
	case a.NewForDays < -1:
		return fmt.Errorf("NewForDays %d: want -1 or more", a.NewForDays)
	default:
		return nil
	}
}

// resolved gives every way of writing the same settings one value.
func (a Amex) resolved() Amex {
	return Amex{
		TradedWithinDays: max(cmp.Or(a.TradedWithinDays, amexTradedWithinDays), -1),
		NewForDays:       max(cmp.Or(a.NewForDays, amexNewForDays), -1),
	}
}

// Name is "amex", followed by the settings if they are not the rule's.
func (a Amex) Name() string {
	if a = a.resolved(); a == (Amex{}).resolved() {
		return "amex"
	}
	return fmt.Sprintf("amex(traded-within=%d,new-for=%d)", a.TradedWithinDays, a.NewForDays)
}

// Active returns the first ground that applies, in the rule's order.
func (a Amex) Active(f Facts) Ground {
	a = a.resolved()
	daysSinceTrade := int64(f.Today) - int64(f.LastTrade)
	switch {
	case a.TradedWithinDays > 0 && f.LastTrade != 0 && daysSinceTrade <= int64(a.TradedWithinDays):
		return Traded
	case f.Sole:
		return SolelyListed
	case a.NewForDays > 0 && f.TradingDays <= a.NewForDays:
		return NewlyListed
	case f.HasOrder:
		return HasOrder
	default:
		return Inactive
	}
}

// Off is the filter that publishes every series.
type Off struct{}

// Name is "off".
func (Off) Name() string { return "off" }

// Active returns FilterOff.
func (Off) Active(Facts) Ground { return FilterOff }
