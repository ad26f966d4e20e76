package risk

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	ot "github.com/curbmatch/curb/ordertypes"
)

// PriceConfig holds the figures of the price checks (967NY). A setting left at zero has
// the default that it names. U: all the defaults but the collar from $3.01 to $5.
type PriceConfig struct {
	// The filter refuses a limit that is FilterLowPercent (100) or more through a national
	// price of up to FilterBreak ($1), or FilterHighPercent (50) through a higher one.
	FilterBreak                         ot.Price
	FilterLowPercent, FilterHighPercent int

	// Widths gives, by the midpoint, the width at which a market order is refused.
	Widths []Band

	// IntrinsicPercent (10) is how far below intrinsic value an offer is refused.
	IntrinsicPercent int

	// A vertical may be priced above its strikes' distance by the lesser of VerticalMargin
	// ($1) and VerticalPercent (10) of that distance.
	VerticalMargin  ot.Price
	VerticalPercent int
	// MinPerContract ($0.01) is the lowest price of a package whose legs are all bought.
	MinPerContract ot.Price

	// Collars gives the collar by the national price. Above CollarCapFrom ($1) it is at
	// most CollarCapPercent (25) of that price.
	Collars          []Band
	CollarCapFrom    ot.Price
	CollarCapPercent int
	// CollarRest (500 ms) is how long what is left of an order rests at its collar.
	CollarRest time.Duration
}

// A Band is one row of a table, which is in order of UpTo. The last row also serves for
// all higher prices.
type Band struct {
	UpTo   ot.Price // included
	Amount ot.Price
}

const (
	maxBands   = 64
	maxPercent = 10_000
)

func defaultTable(cents ...ot.Price) []Band {
	table := make([]Band, len(cents))
	for i, dollars := range [...]ot.Price{1, 2, 5, 10, 20, 50, 100, ot.MaxPrice / ot.Dollar} {
		table[i] = Band{dollars * ot.Dollar, cents[i] * ot.Cent}
	}
	return table
}

// resolved fills in the defaults, and shares no table with c.
func (c PriceConfig) resolved() PriceConfig {
	c.FilterBreak, c.FilterLowPercent, c.FilterHighPercent = cmp.Or(c.FilterBreak, ot.Dollar), cmp.Or(c.FilterLowPercent, 100), cmp.Or(c.FilterHighPercent, 50)
	c.IntrinsicPercent = cmp.Or(c.IntrinsicPercent, 10)
	c.VerticalMargin, c.VerticalPercent = cmp.Or(c.VerticalMargin, ot.Dollar), cmp.Or(c.VerticalPercent, 10)
	c.MinPerContract = cmp.Or(c.MinPerContract, ot.Cent)
	c.CollarCapFrom, c.CollarCapPercent = cmp.Or(c.CollarCapFrom, ot.Dollar), cmp.Or(c.CollarCapPercent, 25)
	c.CollarRest = cmp.Or(c.CollarRest, 500*time.Millisecond)
	if c.Widths = slices.Clone(c.Widths); len(c.Widths) == 0 {
		c.Widths = defaultTable(75, 75, 125, 150, 250, 300, 450, 600)
	}
	if c.Collars = slices.Clone(c.Collars); len(c.Collars) == 0 {
		c.Collars = defaultTable(20, 20, 30, 40, 70, 90, 140, 190)
	}
	return c
}

func (c *PriceConfig) validate() error {
	return errors.Join(
		within("FilterBreak", c.FilterBreak, ot.MaxPrice),
		within("FilterLowPercent", c.FilterLowPercent, maxPercent),
		within("FilterHighPercent", c.FilterHighPercent, maxPercent),
		validateTable("Widths", c.Widths),
		within("IntrinsicPercent", c.IntrinsicPercent, 100),
		within("VerticalMargin", c.VerticalMargin, ot.MaxPrice),
		within("VerticalPercent", c.VerticalPercent, maxPercent),
		within("MinPerContract", c.MinPerContract, ot.MaxPrice),
		validateTable("Collars", c.Collars),
		within("CollarCapFrom", c.CollarCapFrom, ot.MaxPrice),
		within("CollarCapPercent", c.CollarCapPercent, maxPercent),
		within("CollarRest", c.CollarRest, ot.MaxRiskWindow),
	)
}

func within[T ~int | ~int64](name string, v, most T) error {
	if v < 0 || v > most {
		return fmt.Errorf("risk: %s %v is not from 0 to %v", name, v, most)
	}
	return nil
}

func validateTable(name string, table []Band) error {
	if len(table) > maxBands {
		return fmt.Errorf("risk: %s has %d bands, and the limit is %d", name, len(table), maxBands)
	}
	var last ot.Price
	for i, band := range table {
		if band.UpTo <= last || band.UpTo > ot.MaxPrice {
			return fmt.Errorf("risk: %s[%d].UpTo %v is not above %v and at most %v", name, i, band.UpTo, last, ot.MaxPrice)
		}
		if band.Amount <= 0 || band.Amount > ot.MaxPrice {
			return fmt.Errorf("risk: %s[%d].Amount %v is not above 0 and at most %v", name, i, band.Amount, ot.MaxPrice)
		}
		last = band.UpTo
	}
	return nil
}

// String spells the settings, the same for any two that mean the same. Stored files hold
// this text, so a new setting must add nothing while it has its default.
func (c PriceConfig) String() string {
	c = c.resolved()
	return fmt.Sprintf("filter=%d%%/%v/%d%% widths=%v intrinsic=%d%% vertical=%v/%d%% least=%v collars=%v cap=%v/%d%% rest=%v",
		c.FilterLowPercent, c.FilterBreak, c.FilterHighPercent, c.Widths, c.IntrinsicPercent, c.VerticalMargin, c.VerticalPercent,
		c.MinPerContract, c.Collars, c.CollarCapFrom, c.CollarCapPercent, c.CollarRest)
}

// amountAt looks a price up in a table that is not empty.
func amountAt(table []Band, price ot.Price) ot.Price {
	for _, band := range table {
		if price <= band.UpTo {
			return band.Amount
		}
	}
	return table[len(table)-1].Amount
}
