package backtest

import (
	"errors"
	"fmt"
	"time"

	"github.com/shopspring/decimal"

	ot "github.com/curbmatch/curb/ordertypes"
)

// A Config is all that a run needs but its ticks. A run does not change its slices.
type Config struct {
	Settings
	Case
	// Classes has each underlying and its increments. Their Allocation is the Case's.
	Classes   []ot.Class
	Contracts []Contract
	// Strategy is called once, at the first tick.
	Strategy func(*Desk) Strategy

	// SampleEvery is the time between samples; zero is a minute.
	SampleEvery time.Duration
	// OnFill, if set, is given each fill as it happens.
	OnFill func(Fill)
	// OnSample, if set, is given each sample and the positions that were then open, in a
	// slice that is good until it returns.
	OnSample func(Sample, []Position)
}

// Settings holds what the data does not say. The runs of one comparison share them.
type Settings struct {
	_ [0]func() // not comparable, so that it may gain any field

	Seed uint64

	// Flow is the share of orders that come to this exchange, and of the
	// national size that it shows.
	Flow Share
	// Directed is the share of those orders that name a Market Maker.
	Directed Share
	Rivals   int
	// RivalSize is each rival's size; zero divides this exchange's part of the
	// national size among them.
	RivalSize ot.Size
	// Customers is the share of new prices at which a Customer's order rests,
	// and CustomerSize its size.
	Customers    Share
	CustomerSize ot.Size
	// Race is the longest that a fast trader takes to hit a quote that the
	// market has moved through. Each time is drawn from zero to this.
	Race time.Duration
	// Sudden is the longest Tick.Span of a move that counts as a jump. In a
	// slower one our quote is taken to have got out of the way.
	Sudden time.Duration

	// DataDelay is from an event to the strategy, QuoteDelay from the strategy to the
	// exchange, and HedgeDelay from the strategy to a fill in the stock.
	DataDelay, QuoteDelay, HedgeDelay time.Duration
	// Threshold is our risk limit, in trades a second (928NY); zero is the exchange's.
	Threshold int
	// Fee is paid for each contract that rested, and TakeFee for each that traded on
	// arrival. A rebate is negative.
	Fee, TakeFee ot.Price
	// HedgeFee is paid for each share of a hedge, on top of the stock's spread.
	HedgeFee ot.Price
}

const (
	maxRivals     = 1000
	maxMultiplier = 1_000_000
)

func (c *Config) validate() error {
	for _, f := range []struct {
		name               string
		value, least, most int64
	}{
		{"Flow", int64(c.Flow), 0, int64(Whole)}, {"Directed", int64(c.Directed), 0, int64(Whole)},
		{"Customers", int64(c.Customers), 0, int64(Whole)}, {"Rivals", int64(c.Rivals), 0, maxRivals},
		{"RivalSize", int64(c.RivalSize), 0, int64(ot.MaxSize)},
		{"CustomerSize", int64(c.CustomerSize), int64(min(c.Customers, 1)), int64(ot.MaxSize)},
		{"Race", int64(c.Race), 0, int64(wholeDay)}, {"Sudden", int64(c.Sudden), 0, int64(wholeDay)},
		{"DataDelay", int64(c.DataDelay), 0, int64(wholeDay)}, {"QuoteDelay", int64(c.QuoteDelay), 0, int64(wholeDay)},
		{"HedgeDelay", int64(c.HedgeDelay), 0, int64(wholeDay)}, {"SampleEvery", int64(c.SampleEvery), 0, int64(longestTimer)},
		{"Fee", int64(c.Fee), -int64(ot.MaxPrice), int64(ot.MaxPrice)}, {"TakeFee", int64(c.TakeFee), -int64(ot.MaxPrice), int64(ot.MaxPrice)},
		{"HedgeFee", int64(c.HedgeFee), -int64(ot.MaxPrice), int64(ot.MaxPrice)}, {"Role", int64(c.Role), 0, int64(Customer)},
	} {
		if f.value < f.least || f.value > f.most {
			return fmt.Errorf("backtest: %s: %d is not from %d to %d", f.name, f.value, f.least, f.most)
		}
	}
	if c.Strategy == nil {
		return errors.New("backtest: Strategy: not set")
	}
	return nil
}

// A Share is a proportion in hundredths of a percent.
type Share int

// Whole is 100%.
const Whole Share = 10_000

// String prints s as "12.5%".
func (s Share) String() string { return decimal.New(int64(s), -2).String() + "%" }

// A Role is how the strategy is appointed.
type Role uint8

// The roles. Directed is a Remote Market Maker whom the directed orders name. A Customer
// has no appointment, so cannot quote.
const (
	Remote Role = iota
	Directed
	ESpecialist
	Specialist
	Customer
)

func (r Role) String() string {
	return nameOf(r, "Remote", "Directed", "e-Specialist", "Specialist", "Customer")
}

func (r Role) appointment() ot.Role {
	return [...]ot.Role{ot.RemoteMaker, ot.RemoteMaker, ot.ESpecialist, ot.Specialist, 0}[r]
}

// A Case is one of the things compared.
type Case struct {
	// Allocation is as in ot.Class.
	Allocation string
	Role       Role
}

func nameOf[T ~uint8](v T, names ...string) string {
	if int(v) < len(names) {
		return names[v]
	}
	return fmt.Sprint(uint8(v))
}
