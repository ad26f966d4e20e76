// Package spread keeps complex orders (963.1NY): spreads in canonical form,
// a book for each, and the prices derived from their legs. A spread is a set of
// legs, which the rule calls a strategy; in this engine that word means an allocation.
//
// Inside it, sides and prices are those of the canonical legs. An order that
// was entered as their mirror image has the other side and the negated price,
// which leaves its rank the same.
package spread

import (
	"cmp"
	"slices"

	ot "github.com/curbmatch/curb/ordertypes"
)

// A Form is a spread's canonical legs, and how the legs that were entered
// relate to them.
type Form struct {
	// Legs go by series id, have no common factor and buy the first.
	Legs   []ot.Leg
	Factor int32
	Mirror bool
}

// Canonical puts legs with distinct series and no zero ratio into canonical
// form, in the room of scratch.
func Canonical(scratch, legs []ot.Leg) Form {
	f := Form{Legs: append(scratch[:0], legs...)}
	slices.SortFunc(f.Legs, compareLeg)
	for _, leg := range f.Legs {
		f.Factor = gcd(f.Factor, abs(leg.Ratio))
	}
	divisor := f.Factor
	if f.Mirror = f.Legs[0].Ratio < 0; f.Mirror {
		divisor = -divisor
	}
	for i := range f.Legs {
		f.Legs[i].Ratio /= divisor
	}
	return f
}

// Ratios returns the smallest and the largest ratio, without their signs.
func (f Form) Ratios() (least, most int32) {
	least = ot.MaxRatio
	for _, leg := range f.Legs {
		least, most = min(least, abs(leg.Ratio)), max(most, abs(leg.Ratio))
	}
	return least, most
}

// LegSide returns the side that a leg takes for one who takes side of the package.
func LegSide(leg ot.Leg, side ot.Side) ot.Side {
	if leg.Ratio < 0 {
		return side.Opposite()
	}
	return side
}

// Contracts returns how many contracts of a leg make up so many packages.
func Contracts(leg ot.Leg, packages ot.Size) ot.Size { return packages * ot.Size(abs(leg.Ratio)) }

func compareLeg(a, b ot.Leg) int {
	return cmp.Or(cmp.Compare(a.Series, b.Series), cmp.Compare(a.Ratio, b.Ratio))
}

func abs(n int32) int32 { return max(n, -n) }

func gcd(a, b int32) int32 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// Side converts a side between the legs as entered and the canonical ones.
func (f Form) Side(s ot.Side) ot.Side {
	if f.Mirror {
		return s.Opposite()
	}
	return s
}

// Price converts a net price in the same way, leaving the common factor out of account.
func (f Form) Price(p ot.Price) ot.Price {
	if f.Mirror {
		return -p
	}
	return p
}

// Level converts canonical packages into whole packages of the legs as entered.
func (f Form) Level(l ot.Level) ot.Level {
	return ot.Level{Price: f.Price(l.Price) * ot.Price(f.Factor), Size: l.Size / ot.Size(f.Factor)}
}

// Entered returns a spread's legs with the factor and signs that an order gave them.
func Entered(legs []ot.Leg, factor int32, mirror bool) []ot.Leg {
	if mirror {
		factor = -factor
	}
	entered := slices.Clone(legs)
	for i := range entered {
		entered[i].Ratio *= factor
	}
	return entered
}

// Reduce divides a common factor of the legs out of a net price. It reports
// whether that, and every price that a leg can have, is in whole pennies.
func Reduce(price ot.Price, factor int32, legs ot.Increments) (net ot.Price, inPennies bool) {
	return price / ot.Price(factor), price%(ot.Price(factor)*ot.Cent) == 0 && legs.Below%ot.Cent == 0 && legs.From%ot.Cent == 0
}
