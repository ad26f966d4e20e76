package improvement

import (
	"cmp"
	"fmt"
	"time"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// Config holds the figures of the auctions and crosses. Its zero value is the exchange's.
type Config struct {
	// CUBEDuration and COADuration are how long the auctions last, up to an hour. Zero
	// is 100 ms and 500 ms.
	CUBEDuration, COADuration time.Duration
	// Percent is the contra order's part of a CUBE, and SolePercent its part beside
	// exactly one response. Zero is 40 and 50.
	Percent, SolePercent int
	// MinAllOrNone is the smallest all-or-none CUBE, and MinQCC the smallest Qualified
	// Contingent Cross. Zero is 500 and 1,000.
	MinAllOrNone, MinQCC ot.Size
}

// WithDefaults returns c with the exchange's figure in place of each zero.
func (c Config) WithDefaults() Config {
	return Config{
		CUBEDuration: cmp.Or(c.CUBEDuration, 100*time.Millisecond), COADuration: cmp.Or(c.COADuration, 500*time.Millisecond),
		Percent: cmp.Or(c.Percent, 40), SolePercent: cmp.Or(c.SolePercent, 50),
		MinAllOrNone: cmp.Or(c.MinAllOrNone, 500), MinQCC: cmp.Or(c.MinQCC, 1000),
	}
}

// Validate names the first setting that is out of range, if there is one.
func (c Config) Validate() error {
	return cmp.Or(
		within("CUBEDuration", c.CUBEDuration, time.Hour), within("COADuration", c.COADuration, time.Hour),
		within("Percent", c.Percent, 100), within("SolePercent", c.SolePercent, 100),
		within("MinAllOrNone", c.MinAllOrNone, ot.MaxSize), within("MinQCC", c.MinQCC, ot.MaxSize),
	)
}

func within[T ~int | ~int64](name string, v, most T) error {
	if v < 0 || v > most {
		return fmt.Errorf("improvement: %s %v: want up to %v, or zero for the default", name, v, most)
	}
	return nil
}

// String spells every setting, so that a default reads the same whether or not it was written out.
func (c Config) String() string {
	c = c.WithDefaults()
	return fmt.Sprintf("CUBEDuration=%v COADuration=%v Percent=%d SolePercent=%d MinAllOrNone=%d MinQCC=%d",
		c.CUBEDuration, c.COADuration, c.Percent, c.SolePercent, c.MinAllOrNone, c.MinQCC)
}

func known(g ot.Guarantee) bool { return g >= ot.GuaranteeStop && g <= ot.GuaranteeMatchLimit }

// Check checks that a CUBE's contra order, guarantee, surrender and size go together.
func (c Config) Check(cube ot.CUBE) error {
	switch c = c.WithDefaults(); {
	case cube.Guarantee == ot.GuaranteeMatch && cube.ContraPrice != 0:
		return msg.ReasonBadContraPrice
	case cube.Contra.Capacity == ot.Customer:
		return msg.ReasonContraIsCustomer
	case !known(cube.Guarantee), cube.AllOrNone && cube.Guarantee != ot.GuaranteeStop:
		return msg.ReasonBadGuarantee
	case cube.Surrender < 0, cube.Surrender >= c.Percent, cube.AllOrNone && cube.Surrender != 0:
		return msg.ReasonBadSurrender
	case cube.AllOrNone && cube.Size < c.MinAllOrNone:
		return msg.ReasonCrossTooSmall
	default:
		return nil
	}
}
