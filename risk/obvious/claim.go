package obvious

import (
	"cmp"
	"errors"
	"fmt"

	ot "github.com/curbmatch/curb/ordertypes"
)

// ErrNoTheoretical means that an official must supply the theoretical price.
var ErrNoTheoretical = errors.New("the NBBO is empty on the side traded with, and Official is not set")

// A Claim is one side's complaint that it traded at a wrong price.
type Claim struct {
	// Side is the side that complains: Buy of paying too much, Sell of getting
	// too little.
	Side ot.Side
	// Price is the trade's.
	Price ot.Price
	// NBBO is the national market just before the trade. A side with a price or
	// a size of zero is empty.
	NBBO ot.BBO
	// Official is an official's theoretical price. It is used only if the NBBO
	// has no offer for a buy, or no bid for a sell.
	Official ot.Price

	// Classify needs no more than the above.

	Buyer, Seller ot.Capacity
	// Agreed is a price that both sides would take in place of a bust; zero is none.
	Agreed ot.Price
	// Time is the trade's.
	Time ot.Time
	// NextDay is the midnight that starts the next trading day, on the same clock.
	NextDay ot.Time
}

// Classify says whether the claim's trade is fine, or an obvious or a
// catastrophic error. An error of exactly a table's amount qualifies.
func (c Config) Classify(claim Claim) (Kind, error) {
	if err := cmp.Or(c.Validate(), claim.validatePrices()); err != nil {
		return Fine, err
	}
	c = c.resolved()
	theoretical := claim.theoretical()
	switch loss := claim.loss(); {
	case loss <= 0:
		return Fine, nil
	case loss >= c.CatastrophicFrom.At(theoretical):
		return Catastrophic, nil
	case loss >= c.ObviousFrom.At(theoretical):
		return Obvious, nil
	default:
		return Fine, nil
	}
}

// Rule classifies the claim's trade, and says what to do and by when. A table's
// adjustment never makes the price worse for the side that complains, and is
// not rounded to an increment.
func (c Config) Rule(claim Claim) (Ruling, error) {
	kind, err := c.Classify(claim)
	if err = cmp.Or(err, claim.validateRest()); err != nil {
		return Ruling{}, err
	}
	c = c.resolved()
	r := Ruling{Kind: kind, Theoretical: claim.theoretical()}
	switch kind {
	case Fine:
		r.Action, r.Price = Stand, claim.Price
	case Obvious:
		r.Action, r.Price = c.remedy(claim)
		r.Deadline = claim.Time.Add(c.OtherNotice)
		if claim.claimant() == ot.MarketMaker {
			r.Deadline = claim.Time.Add(c.MakerNotice)
		}
	case Catastrophic:
		r.Action, r.Price = Adjust, claim.adjustedBy(c.CatastrophicAdjustment)
		r.Deadline = claim.NextDay.Add(c.CatastrophicNotice)
	}
	return r, nil
}

// remedy is that for an obvious error.
func (c Config) remedy(claim Claim) (Action, ot.Price) {
	switch {
	case claim.Buyer == ot.MarketMaker && claim.Seller == ot.MarketMaker:
		return Adjust, claim.adjustedBy(c.ObviousAdjustment)
	case claim.Agreed != 0:
		return Adjust, claim.Agreed
	default:
		return Bust, 0
	}
}

func (c Claim) theoretical() ot.Price {
	if contra := c.NBBO.Side(c.Side.Opposite()); contra.Size > 0 && contra.Price != 0 {
		return contra.Price
	}
	return c.Official
}

// loss is how much worse than the theoretical price the claimant did.
func (c Claim) loss() ot.Price { return c.Side.Rank(c.Price - c.theoretical()) }

func (c Claim) adjustedBy(t Table) ot.Price {
	theoretical := c.theoretical()
	return theoretical + c.Side.Rank(min(t.At(theoretical), c.loss()))
}

func (c Claim) claimant() ot.Capacity {
	if c.Side == ot.Buy {
		return c.Buyer
	}
	return c.Seller
}

func (c Claim) validatePrices() error {
	if !c.Side.Valid() {
		return errors.New("obvious: Side is neither buy nor sell")
	}
	err := cmp.Or(validatePrice("Price", c.Price, 1), validatePrice("Official", c.Official, 0),
		validatePrice("NBBO.Bid", c.NBBO.Bid.Price, 0), validatePrice("NBBO.Ask", c.NBBO.Ask.Price, 0))
	if err == nil && c.theoretical() == 0 {
		return ErrNoTheoretical
	}
	return err
}

func (c Claim) validateRest() error {
	switch {
	case !c.Buyer.Valid():
		return errors.New("obvious: Buyer is not a capacity")
	case !c.Seller.Valid():
		return errors.New("obvious: Seller is not a capacity")
	case c.NextDay <= c.Time || c.NextDay > ot.MaxTime:
		return fmt.Errorf("obvious: NextDay is %d: want it after Time, %d, and at most MaxTime", c.NextDay, c.Time)
	default:
		return validatePrice("Agreed", c.Agreed, 0)
	}
}

func validatePrice(field string, p, least ot.Price) error {
	if p < least || p > ot.MaxPrice {
		return fmt.Errorf("obvious: %s is %v: want %v to %v", field, p, least, ot.MaxPrice)
	}
	return nil
}
