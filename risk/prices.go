package risk

import (
	"cmp"
	"time"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// A PriceChecker makes the price checks of Rule 967NY, on prices up to [ot.MaxPrice].
// The zero one has the default figures, but [NewPriceChecker] makes a faster one. It
// never changes, so it may be shared.
type PriceChecker struct {
	config PriceConfig // resolved
}

// NewPriceChecker returns the checks with these figures. Its error names each that is wrong.
func NewPriceChecker(config PriceConfig) (*PriceChecker, error) {
	if err := config.validate(); err != nil {
		return nil, err
	}
	return &PriceChecker{config.resolved()}, nil
}

// orDefault returns p or, if it is zero, a checker with the default figures.
func (p *PriceChecker) orDefault() *PriceChecker {
	if p.config.Collars != nil {
		return p
	}
	return &PriceChecker{PriceConfig{}.resolved()}
}

// Check returns why one of these checks refuses an arrival, or zero. The collar refuses
// nothing: see [PriceChecker.Collar].
func (p *PriceChecker) Check(checks ot.PriceChecks, a *Arrival) (reason msg.Reason) {
	p = p.orDefault()
	o, single := &a.Order, len(a.Legs) == 1
	switch {
	case len(a.Legs) == 0:
	case o.Type == ot.Market:
		// D: an order that waits for the auction has no market to be judged by.
		if single && checks.HasAny(ot.CheckWidth) && a.Legs[0].Open && p.tooWide(o.Side, a.Legs[0].NBBO) {
			reason = msg.ReasonTooWide
		}
	case !single:
		if checks.HasAny(ot.CheckSpread) && p.outOfBounds(a.Legs, o.Price) {
			reason = msg.ReasonSpreadBounds
		}
	case checks.HasAny(ot.CheckFilter) && p.farThrough(o.Side, o.Price, a.Legs[0].NBBO.Side(o.Side.Opposite())):
		reason = msg.ReasonPriceFilter
	case checks.HasAny(ot.CheckValue) && a.Legs[0].multiplier() == standardMultiplier:
		reason = p.checkValue(o.Side, o.Price, a.Legs[0].Listing.Series, a.LastSale)
	}
	return reason
}

func (p *PriceChecker) farThrough(side ot.Side, limit ot.Price, contra ot.Level) bool {
	percent := p.config.FilterHighPercent
	if contra.Price <= p.config.FilterBreak {
		percent = p.config.FilterLowPercent
	}
	return contra.Size > 0 && side.Rank(limit-contra.Price)*100 >= contra.Price*ot.Price(percent)
}

func (p *PriceChecker) tooWide(side ot.Side, nbbo ot.BBO) bool {
	if nbbo.Ask.Size == 0 || side == ot.Sell && nbbo.Bid.Size == 0 {
		return true
	}
	// Rounding the midpoint up keeps one that is just above a band's end out of that band.
	midpoint := (nbbo.Bid.Price + nbbo.Ask.Price + 1) / 2
	return nbbo.Ask.Price-nbbo.Bid.Price >= amountAt(p.config.Widths, midpoint)
}

func (p *PriceChecker) checkValue(side ot.Side, limit ot.Price, series ot.Series, lastSale ot.Price) msg.Reason {
	ceiling, intrinsic := lastSale, lastSale-series.Strike
	if series.Right == ot.Put {
		ceiling, intrinsic = series.Strike, -intrinsic
	}
	switch {
	case side == ot.Buy && ceiling > 0 && limit >= ceiling:
		return msg.ReasonArbitrage
	case side == ot.Sell && lastSale > 0 && limit*100 <= intrinsic*ot.Price(100-p.config.IntrinsicPercent):
		return msg.ReasonIntrinsic
	default:
		return 0
	}
}

// outOfBounds reports whether a package cannot be worth a net price. D: that refuses its
// buyer and its seller alike.
func (p *PriceChecker) outOfBounds(legs []Leg, price ot.Price) bool {
	var net, contracts ot.Price
	for i := range legs {
		net, contracts = net+ot.Price(legs[i].Ratio), contracts+abs(ot.Price(legs[i].Ratio))
	}
	switch least := contracts * p.config.MinPerContract; {
	case net == contracts:
		return price < least
	case net == -contracts:
		return -price < least
	case len(legs) != 2 || net != 0:
		return false
	}
	bought, sold := legs[0].Listing.Series, legs[1].Listing.Series
	if legs[0].Ratio < 0 {
		bought, sold = sold, bought
	}
	// D: another root may deliver something else, so nothing bounds the pair.
	if bought.Root != sold.Root || bought.Right != sold.Right {
		return false
	}
	if bought.Strike == sold.Strike { // a calendar
		return price*ot.Price(cmp.Compare(bought.Expiry, sold.Expiry)) < 0
	}
	return bought.Expiry == sold.Expiry && p.verticalOutOfBounds(bought, sold, contracts/2, price)
}

func (p *PriceChecker) verticalOutOfBounds(bought, sold ot.Series, ratio, price ot.Price) bool {
	if boughtIsDearer := (bought.Strike < sold.Strike) == (bought.Right == ot.Call); !boughtIsDearer {
		price = -price
	}
	distance := abs(bought.Strike - sold.Strike)
	highest := distance + min(p.config.VerticalMargin, distance*ot.Price(p.config.VerticalPercent)/100)
	return price < 0 || price > ratio*highest
}

// Collar returns the furthest price at which an order on a side may trade or route, given
// the national best price on the other side as it arrives. It is always a price that the
// increments allow. They must be valid.
func (p *PriceChecker) Collar(side ot.Side, national ot.Price, increments ot.Increments) ot.Price {
	p = p.orDefault()
	collar := amountAt(p.config.Collars, national)
	if national > p.config.CollarCapFrom {
		collar = min(collar, national*ot.Price(p.config.CollarCapPercent)/100)
	}
	if side == ot.Buy {
		return increments.Floor(min(national+collar, ot.MaxPrice))
	}
	return increments.Ceil(max(national-collar, 1))
}

// CollarRest returns how long what is left of an order rests at its collar.
func (p *PriceChecker) CollarRest() time.Duration { return p.orDefault().config.CollarRest }
