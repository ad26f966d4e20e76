package ordertypes

// Increments is a class's table of minimum price variations (960NY). The zero
// value stands for the standard table. Methods other than Valid need a table
// that is valid.
type Increments struct {
	Below Price // the increment under Break
	Break Price // a multiple of both increments
	From  Price // the increment from Break up
}

// StandardIncrements is 0.05 under $3.00 and 0.10 from there.
func StandardIncrements() Increments {
	return Increments{Below: 5 * Cent, Break: 3 * Dollar, From: 10 * Cent}
}

// PennyIncrements is 0.01 under $3.00 and 0.05 from there.
func PennyIncrements() Increments { return Increments{Below: Cent, Break: 3 * Dollar, From: 5 * Cent} }

// AllPennyIncrements is 0.01 at every price.
func AllPennyIncrements() Increments { return Increments{Below: Cent, Break: 3 * Dollar, From: Cent} }

// OrStandard returns t, or the standard table if t is the zero value.
func (t Increments) OrStandard() Increments {
	if t == (Increments{}) {
		return StandardIncrements()
	}
	return t
}

// Valid reports whether the table can be used.
func (t Increments) Valid() bool {
	t = t.OrStandard()
	return min(t.Below, t.From, t.Break) > 0 && t.Break <= MaxPrice && t.Break%t.Below == 0 && t.Break%t.From == 0
}

// At returns the increment that applies at p.
func (t Increments) At(p Price) Price {
	t = t.OrStandard()
	if p < t.Break {
		return t.Below
	}
	return t.From
}

// Allows reports whether p is above zero and on its increment.
func (t Increments) Allows(p Price) bool { return p > 0 && p%t.At(p) == 0 }

// Floor returns the highest allowed price at or below p, or zero if there is none.
func (t Increments) Floor(p Price) Price {
	p = max(p, 0)
	return p - p%t.At(p)
}

// Ceil returns the lowest allowed price at or above p.
func (t Increments) Ceil(p Price) Price {
	if t.Allows(p) {
		return p
	}
	return t.Floor(p) + t.At(p)
}
