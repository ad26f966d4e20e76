package outcry

import (
	"cmp"
	"fmt"
	"strconv"

	ot "github.com/curbmatch/curb/ordertypes"
)

// Off switches off the rule that a numeric setting belongs to.
const Off = -1

// Config holds the floor's settings. Its zero value is the Amex rulebook.
type Config struct {
	// SpecialistPercent is the Specialist's entitlement (963NY); zero is 40.
	SpecialistPercent int
	// FacilitationPercent is a facilitating firm's guarantee (934.1NY); zero is 40.
	FacilitationPercent int
	// FacilitationSize is the smallest agency order that carries the guarantee;
	// zero is 50, and Off is any.
	FacilitationSize ot.Size
	// AtRiskSize is the smallest order in an at-risk cross (934.2NY); zero is
	// 50, and Off is any.
	AtRiskSize ot.Size
	// SplitOrderSize and SplitTradedSize put a split-price claim ahead of
	// Customers in the book: the order is at least the first, and the member
	// traded at least the second at the last price. Zero is 100 and 50. With
	// either Off, Customers always come first.
	SplitOrderSize, SplitTradedSize ot.Size
	// NoSplitPrice switches split-price priority off altogether.
	NoSplitPrice bool
}

const (
	amexPercent         = 40
	amexCrossSize       = 50
	amexSplitOrderSize  = 100
	amexSplitTradedSize = 50
)

type setting struct {
	name        string
	value, most int64
}

func (r Config) settings() [6]setting {
	return [...]setting{
		{"SpecialistPercent", int64(r.SpecialistPercent), 100},
		{"FacilitationPercent", int64(r.FacilitationPercent), 100},
		{"FacilitationSize", int64(r.FacilitationSize), int64(ot.MaxSize)},
		{"AtRiskSize", int64(r.AtRiskSize), int64(ot.MaxSize)},
		{"SplitOrderSize", int64(r.SplitOrderSize), int64(ot.MaxSize)},
		{"SplitTradedSize", int64(r.SplitTradedSize), int64(ot.MaxSize)},
	}
}

// Validate names the first setting that is out of range, if there is one.
func (r Config) Validate() error {
	for _, s := range r.settings() {
		if s.value < Off || s.value > s.most {
			return fmt.Errorf("outcry: %s %d: want 1 to %d, zero for the default, or Off", s.name, s.value, s.most)
		}
	}
	return nil
}

// String spells every setting, with the defaults filled in, so that a default
// reads the same whether or not it was written out.
func (r Config) String() string {
	text := ""
	for _, s := range r.resolved().settings() {
		value := strconv.FormatInt(s.value, 10)
		if s.value == Off {
			value = "off"
		}
		text += s.name + "=" + value + " "
	}
	return text + "NoSplitPrice=" + strconv.FormatBool(r.NoSplitPrice)
}

func (r Config) resolved() Config {
	r.SpecialistPercent = cmp.Or(r.SpecialistPercent, amexPercent)
	r.FacilitationPercent = cmp.Or(r.FacilitationPercent, amexPercent)
	r.FacilitationSize = cmp.Or(r.FacilitationSize, amexCrossSize)
	r.AtRiskSize = cmp.Or(r.AtRiskSize, amexCrossSize)
	r.SplitOrderSize = cmp.Or(r.SplitOrderSize, amexSplitOrderSize)
	r.SplitTradedSize = cmp.Or(r.SplitTradedSize, amexSplitTradedSize)
	return r
}
