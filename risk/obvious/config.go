package obvious

import (
	"cmp"
	"fmt"
	"time"

	ot "github.com/curbmatch/curb/ordertypes"
)

// Config holds the rule's tables and time limits. An empty table or a zero
// duration takes its value from [Defaults].
type Config struct {
	// ObviousFrom is the least error that is obvious.
	ObviousFrom Table
	// ObviousAdjustment is how far beyond the theoretical price an obvious
	// error between two Market Makers is put.
	ObviousAdjustment Table
	// CatastrophicFrom is the least error that is catastrophic. To turn either
	// kind of error off, give its table one band with an amount of MaxPrice.
	CatastrophicFrom Table
	// CatastrophicAdjustment is how far beyond the theoretical price a
	// catastrophic error is put.
	CatastrophicAdjustment Table

	// MakerNotice is how long a Market Maker has to give notice of its obvious error.
	MakerNotice time.Duration
	// OtherNotice is how long anyone else has.
	OtherNotice time.Duration
	// CatastrophicNotice is the time of day, on the next trading day, by which
	// notice of a catastrophic error is due.
	CatastrophicNotice time.Duration
}

// Defaults returns the figures that the zero Config stands for.
func Defaults() Config {
	const c, d = ot.Cent, ot.Dollar
	from := func(p, amount ot.Price) Band { return Band{From: p, Amount: amount} }
	above := func(p, amount ot.Price) Band { return Band{From: p, Exclusive: true, Amount: amount} }
	return Config{
		ObviousFrom:       Table{from(0, 25*c), from(2*d, 40*c), above(5*d, 50*c), above(10*d, 80*c), above(20*d, d)},
		ObviousAdjustment: Table{from(0, 15*c), from(3*d, 30*c)},
		CatastrophicFrom: Table{
			from(0, d), from(2*d, 2*d), above(5*d, 5*d), above(10*d, 10*d), above(50*d, 20*d), above(100*d, 30*d),
		},
		CatastrophicAdjustment: Table{
			from(0, d), from(2*d, 2*d), above(5*d, 3*d), above(10*d, 5*d), above(50*d, 7*d), above(100*d, 10*d),
		},
		MakerNotice:        5 * time.Minute,
		OtherNotice:        20 * time.Minute,
		CatastrophicNotice: 8*time.Hour + 30*time.Minute,
	}
}

// Validate names the first setting that makes no sense, if there is one.
func (c Config) Validate() error {
	return cmp.Or(
		c.ObviousFrom.validate("ObviousFrom"),
		c.ObviousAdjustment.validate("ObviousAdjustment"),
		c.CatastrophicFrom.validate("CatastrophicFrom"),
		c.CatastrophicAdjustment.validate("CatastrophicAdjustment"),
		validateNotice("MakerNotice", c.MakerNotice),
		validateNotice("OtherNotice", c.OtherNotice),
		validateNotice("CatastrophicNotice", c.CatastrophicNotice),
	)
}

const maxNotice = 365 * 24 * time.Hour

func validateNotice(field string, d time.Duration) error {
	if d < 0 || d > maxNotice {
		return fmt.Errorf("obvious: %s is %v: want zero to a year", field, d)
	}
	return nil
}

func (c Config) resolved() Config {
	or := func(t, fallback Table) Table {
		if len(t) == 0 {
			return fallback
		}
		return t
	}
	d := Defaults()
	return Config{
		ObviousFrom:            or(c.ObviousFrom, d.ObviousFrom),
		ObviousAdjustment:      or(c.ObviousAdjustment, d.ObviousAdjustment),
		CatastrophicFrom:       or(c.CatastrophicFrom, d.CatastrophicFrom),
		CatastrophicAdjustment: or(c.CatastrophicAdjustment, d.CatastrophicAdjustment),
		MakerNotice:            cmp.Or(c.MakerNotice, d.MakerNotice),
		OtherNotice:            cmp.Or(c.OtherNotice, d.OtherNotice),
		CatastrophicNotice:     cmp.Or(c.CatastrophicNotice, d.CatastrophicNotice),
	}
}
