package obvious

import (
	"fmt"

	ot "github.com/curbmatch/curb/ordertypes"
)

// A Table gives an amount for each theoretical price. Its bands rise, and the
// first starts from zero.
type Table []Band

// A Band is a row of a Table. It lasts until the next one starts.
type Band struct {
	From ot.Price
	// Exclusive leaves From itself in the band before.
	Exclusive bool
	Amount    ot.Price
}

func (b Band) first() ot.Price {
	if b.Exclusive {
		return b.From + 1
	}
	return b.From
}

// At returns the amount for a theoretical price.
func (t Table) At(theoretical ot.Price) (amount ot.Price) {
	for _, b := range t {
		if theoretical >= b.first() {
			amount = b.Amount
		}
	}
	return amount
}

func (t Table) validate(field string) error {
	for i, b := range t {
		switch {
		case i == 0 && b.From != 0:
			return fmt.Errorf("obvious: %s[0].From is %v: want 0", field, b.From)
		case b.From > ot.MaxPrice || i > 0 && b.first() <= t[i-1].first():
			return fmt.Errorf("obvious: %s[%d].From is %v: want it above the band before, and at most %v", field, i, b.From, ot.MaxPrice)
		case b.Amount < 0 || b.Amount > ot.MaxPrice:
			return fmt.Errorf("obvious: %s[%d].Amount is %v: want 0 to %v", field, i, b.Amount, ot.MaxPrice)
		}
	}
	return nil
}
