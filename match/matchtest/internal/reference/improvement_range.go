package reference

import (
	"slices"

	ot "github.com/curbmatch/curb/ordertypes"
)

// This file is a CUBE's range, and the interest that ends one early by moving it.

func isAbove(side ot.Side, p, q ot.Price) bool { return side.Rank(p) > side.Rank(q) }

func higher(side ot.Side, p, q ot.Price) ot.Price {
	if isAbove(side, p, q) {
		return p
	}
	return q
}

func lower(side ot.Side, p, q ot.Price) ot.Price { return higher(side.Opposite(), p, q) }

// bottomFrom is the least that an agency order may pay, given o's bid at a price.
func bottomFrom(o *order, price ot.Price) ot.Price {
	if o.isCustomer() {
		price += o.Side.Rank(ot.Cent)
	}
	return o.bookPrice(price)
}

// ourBottom is the bottom that our own market gives an agency order.
func (e *Engine) ourBottom(agency *order) ot.Price {
	side := agency.bookSide()
	bottom := -side.Rank(ot.MaxPrice)
	if agency.complex != nil {
		for _, o := range e.complexBook(agency.legs(), side) {
			bottom = higher(side, bottom, bottomFrom(o, o.posted))
		}
		if bid, ok := agency.legs().derive(side); ok {
			bottom = higher(side, bottom, bid.price+side.Rank(ot.Cent))
		}
		return bottom
	}
	if side == ot.Buy {
		bottom = ot.Cent
	}
	for _, o := range agency.series.interest {
		if o.Side == side && o.shown > 0 {
			bottom = higher(side, bottom, bottomFrom(o, o.Price))
		}
	}
	return bottom
}

func (e *Engine) bottomAtStart(agency *order) ot.Price {
	if s := agency.series; s != nil && s.national(agency.Side).Size > 0 {
		return higher(agency.Side, e.ourBottom(agency), s.national(agency.Side).Price)
	}
	return e.ourBottom(agency)
}

func (e *Engine) topAtStart(agency *order) ot.Price {
	side, top := agency.bookSide(), agency.bookPrice(agency.Price)
	if agency.complex == nil {
		if offer := agency.series.national(side.Opposite()); offer.Size > 0 {
			top = lower(side, top, offer.Price)
		}
		return top
	}
	for _, o := range e.complexBook(agency.legs(), side.Opposite()) {
		top = lower(side, top, o.postedAt())
	}
	if offer, ok := agency.legs().derive(side.Opposite()); ok {
		top = lower(side, top, offer.price-side.Rank(ot.Cent))
	}
	return top
}

// isOvertaken reports whether our market in its series or its legs leaves a CUBE no room for
// its guaranteed price. A PNP+ order that has been posted anew above that price ends nothing.
func (e *Engine) isOvertaken(a *timedAuction) bool {
	if a.order.complex == nil {
		return isAbove(a.order.Side, e.ourBottom(a.order), a.price)
	}
	for _, side := range bothSides {
		if d, ok := a.order.legs().derive(side); ok && !isAbove(side, a.price, d.price) {
			return true
		}
	}
	return a.order.legs().legPrices(a.price) == nil
}

// overtakenBy lets o arrive, sees which CUBEs it has overtaken by resting on display, and takes it all back.
func (e *Engine) overtakenBy(o *order) []*timedAuction {
	cubes := where(e.auctions, func(a *timedAuction) bool {
		return a.isCUBE() && a.order.touches(func(s *series) bool { return s == o.series })
	})
	if len(cubes) == 0 || e.planted(BidNeverEndsCUBE) {
		return nil
	}
	defer e.checkpoint(o.series)()
	if e.arriveUncounted(o, ordinary); o.shown == 0 {
		return nil
	}
	return where(cubes, e.isOvertaken)
}

// endCUBEsBefore comes before a simple order or a quote side arrives. It reports whether any ended.
func (e *Engine) endCUBEsBefore(o *order) (ended bool) {
	o.leave()
	for o.here() > 0 {
		cubes := e.overtakenBy(o)
		if len(cubes) == 0 {
			break
		}
		for _, a := range cubes {
			e.endCUBE(a)
		}
		ended = true
	}
	return ended
}

// endCUBEsBeforePosting comes before a complex order rests. It reports whether any ended.
func (e *Engine) endCUBEsBeforePosting(o *order, posted ot.Price) bool {
	side := o.canonicalSide()
	cubes := slices.DeleteFunc(e.auctionsBeside(o), func(a *timedAuction) bool {
		return !a.isCUBE() || a.order.bookSide() != side || !isAbove(side, bottomFrom(o, posted), a.price)
	})
	for _, a := range cubes {
		e.endCUBE(a)
	}
	return len(cubes) > 0
}
