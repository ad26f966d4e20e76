package obligation

import (
	"cmp"
	"fmt"

	ot "github.com/curbmatch/curb/ordertypes"
)

// Widths says how far a Market Maker's offer may be above its bid (925NY). The
// zero value has the default figures.
type Widths struct {
	// Electronic is the width once the series is open; zero is $5.00.
	Electronic ot.Price
	// Bands gives the width in auctions and on the floor, by rising bid. The
	// last also covers any higher bid. Empty is 0.25 under $2, 0.40 to $5, 0.50
	// to $10, 0.80 to $20, and 1.00 above.
	Bands []Band
}

// A Band is the legal width for bids up to and including MaxBid.
type Band struct {
	MaxBid, Width ot.Price
}

// validate names the first figure that makes no sense, if there is one.
func (w Widths) validate() error {
	if w.Electronic < 0 {
		return fmt.Errorf("obligation: Widths.Electronic %s is negative", w.Electronic)
	}
	var below ot.Price
	for i, b := range w.Bands {
		if b.Width <= 0 || b.MaxBid <= below {
			return fmt.Errorf("obligation: Widths.Bands[%d], %s up to %s: want a width above zero and a bid above %s", i, b.Width, b.MaxBid, below)
		}
		below = b.MaxBid
	}
	return nil
}

// Legal reports whether q is two-sided and narrow enough for an open series.
func (w Widths) Legal(q ot.BBO) bool { return within(q, cmp.Or(w.Electronic, 5*ot.Dollar)) }

// LegalInAuction reports whether q is two-sided and narrow enough for an
// auction, or for the floor.
func (w Widths) LegalInAuction(q ot.BBO) bool { return within(q, w.InAuction(q.Bid.Price)) }

// InAuction returns the legal width at a bid in an auction, or on the floor.
func (w Widths) InAuction(bid ot.Price) ot.Price {
	bands := w.Bands
	if len(bands) == 0 {
		bands = []Band{
			{2*ot.Dollar - 1, 25 * ot.Cent},
			{5 * ot.Dollar, 40 * ot.Cent},
			{10 * ot.Dollar, 50 * ot.Cent},
			{20 * ot.Dollar, 80 * ot.Cent},
			{ot.MaxPrice, ot.Dollar},
		}
	}
	for len(bands) > 1 && bid > bands[0].MaxBid {
		bands = bands[1:]
	}
	return bands[0].Width
}

func within(q ot.BBO, width ot.Price) bool {
	return q.Bid.Size > 0 && q.Ask.Size > 0 && q.Bid.Price < q.Ask.Price && q.Ask.Price-q.Bid.Price <= width
}
