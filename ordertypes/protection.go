package ordertypes

import (
	"time"

	"github.com/curbmatch/curb/internal/enum"
)

// A RiskLimit is one of a firm's limits (928NY). Firm, Underlying, Measure and Orders
// identify it, so a firm may have several at once.
type RiskLimit struct {
	// Underlying names a class. Zero is each class, counted apart, that has no such limit
	// of its own.
	Underlying Symbol
	// Amount is in the measure's unit, from 1 to MaxRiskAmount. A count breaches it on
	// reaching it; an order may be as large.
	Amount int
	// Window is how long a fill or a breach counts, up to MaxRiskWindow. A limit on one
	// order has none.
	Window  time.Duration
	Firm    FirmID
	Measure Measure

	// The rest is for activity limits alone.

	Action BreachAction
	// Orders makes it count the firm's orders, and not its quotes.
	Orders bool
	// SkipIOC leaves IOC orders out of that count.
	SkipIOC bool
}

// The bounds of a RiskLimit.
const (
	MaxRiskAmount = 1_000_000_000
	MaxRiskWindow = 24 * time.Hour
)

// A Measure is what a RiskLimit limits.
type Measure uint8

// The measures. The first three are of activity. The zero Measure is invalid.
const (
	// MeasureTrades counts one for an arrival, an auction or a complex order, however many
	// fills it makes.
	MeasureTrades Measure = iota + 1
	// MeasureContracts counts contracts, each leg's in a complex order.
	MeasureContracts
	// MeasurePercent adds up each fill's share of the size with which its order or quote
	// side was last entered.
	MeasurePercent
	// MeasureBreaches counts the firm's breaches in all classes, and then cancels and
	// blocks it everywhere. It takes no Underlying.
	MeasureBreaches
	// MeasureOrderSize is the contracts of one order, or of its largest leg.
	MeasureOrderSize
	// MeasureOrderValue is one order's price × size × multiplier, in whole dollars.
	MeasureOrderValue
)

const measureNames = "- trades contracts percent breaches order-size order-value"

// Valid reports whether m is one of the measures.
func (m Measure) Valid() bool { return m >= MeasureTrades && m <= MeasureOrderValue }

// IsActivity reports whether m counts fills: trades, contracts or per cent.
func (m Measure) IsActivity() bool { return m >= MeasureTrades && m <= MeasurePercent }

func (m Measure) String() string { return enum.Name(measureNames, m) }

// MarshalText implements [encoding.TextMarshaler].
func (m Measure) MarshalText() ([]byte, error) { return []byte(m.String()), nil }

// UnmarshalText implements [encoding.TextUnmarshaler].
func (m *Measure) UnmarshalText(text []byte) error {
	return enum.Unmarshal("measure", measureNames, text, m)
}

// A BreachAction is what follows when an activity limit is reached.
type BreachAction uint8

// The actions, strongest first. Each acts on the firm's quotes, or its orders, in one class.
const (
	CancelAndBlock BreachAction = iota
	BlockNew                    // what rests stays, and may trade
	NotifyOnly
)

const breachActionNames = "cancel block notify"

func (a BreachAction) String() string { return enum.Name(breachActionNames, a) }

// MarshalText implements [encoding.TextMarshaler].
func (a BreachAction) MarshalText() ([]byte, error) { return []byte(a.String()), nil }

// UnmarshalText implements [encoding.TextUnmarshaler].
func (a *BreachAction) UnmarshalText(text []byte) error {
	return enum.Unmarshal("action", breachActionNames, text, a)
}

// PriceChecks is a set of a class's price checks (967NY), joined with |.
type PriceChecks uint32

// The price checks.
const (
	// CheckFilter refuses a limit or a quote that is far through the national best price.
	CheckFilter PriceChecks = 1 << iota
	// CheckWidth refuses a market order in a market that is wide or empty.
	CheckWidth
	// CheckValue refuses a bid above all that the option can be worth, and an offer well
	// below its intrinsic value.
	CheckValue
	// CheckSpread refuses a complex order at a price that its legs cannot be worth.
	CheckSpread
	// CheckCollar stops an order a little beyond the national best price on its arrival.
	CheckCollar

	endOfPriceChecks
)

const priceCheckNames = "filter width value spread collar"

// HasAny reports whether any of those is in the set.
func (c PriceChecks) HasAny(those PriceChecks) bool { return c&those != 0 }

// Valid reports whether the set holds only known checks.
func (c PriceChecks) Valid() bool { return c < endOfPriceChecks }

// String joins the checks' names with commas.
func (c PriceChecks) String() string { return joinNames(priceCheckNames, uint32(c), ",") }

// MarshalText implements [encoding.TextMarshaler].
func (c PriceChecks) MarshalText() ([]byte, error) { return []byte(c.String()), nil }

// UnmarshalText implements [encoding.TextUnmarshaler].
func (c *PriceChecks) UnmarshalText(text []byte) error {
	return parseOptional(c, func(s string) (PriceChecks, error) { return parseSet[PriceChecks]("price check", priceCheckNames, s) }, text)
}
