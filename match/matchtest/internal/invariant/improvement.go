package invariant

import (
	"slices"

	"github.com/curbmatch/curb/match/matchtest/internal/rule"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// A timedAuction is a CUBE or a Complex Order Auction, until the end of the command that
// ends it. Prices are in its order's terms, with the legs' common factor divided out.
type timedAuction struct {
	msg.Auction
	order, contra *interest // a COA has no contra
	responses     []*interest
	guaranteed    ot.Price
	ended         bool
}

// isPaired reports whether it is one of a CUBE's two orders, which nothing may cancel.
func (in *interest) isPaired() bool {
	return in.auction != nil && in.auction.contra != nil && !in.isResponse()
}

func (in *interest) isResponse() bool { return in.TimeInForce == ot.ResponseOnly }

// isAuctioned reports whether it is a CUBE's agency order, or a COA's order until that ends.
func (in *interest) isAuctioned() bool {
	return in != nil && in.auction != nil && in.auction.order == in
}

// against returns 1 if other is in the same series or has the same legs, -1 if its legs are
// the mirror image, and otherwise 0.
func (in *interest) against(other *interest) ot.Price {
	if in.series != other.series || len(in.legs) != len(other.legs) {
		return 0
	}
	for _, turn := range [...]ot.Size{1, -1} {
		if !slices.ContainsFunc(in.legs, func(l leg) bool {
			return !slices.ContainsFunc(other.legs, func(m leg) bool { return m.series == l.series && m.ratio == turn*l.ratio })
		}) {
			return ot.Price(turn)
		}
	}
	return 0
}

// isOn reports whether other is in the same market as in, on a side in in's terms.
func (in *interest) isOn(side ot.Side, other *interest) bool {
	return in.against(other)*other.Side.Rank(1) == side.Rank(1)
}

// booked returns the displayed interest on a side of in's series or spread.
func (k *Checker) booked(in *interest, side ot.Side) (list []*interest) {
	all := k.complex
	if in.series != nil {
		all = in.series.interest
	}
	for _, other := range all {
		if other.displayed > 0 && in.isOn(side, other) {
			list = append(list, other)
		}
	}
	return list
}

// priceOf returns where other bids or offers, in in's terms.
func (in *interest) priceOf(other *interest) ot.Price {
	if other.kind == msg.ComplexParty && other.displayed > 0 {
		return in.against(other) * other.posted
	}
	return in.against(other) * other.Price
}

// inPennies reports whether the command's orders are free of their series' increment.
func (k *Checker) inPennies() bool {
	kind := k.command.Kind()
	return kind == msg.CmdCUBE || kind == msg.CmdQCC || k.command.Order().TimeInForce == ot.ResponseOnly
}

// joinAuction follows the acceptance of any order.
func (k *Checker) joinAuction(in *interest, e *msg.Event) {
	switch c := k.command; {
	case c.Kind() == msg.CmdCUBE && in.Side != c.Pair().Side:
		in.concealed, in.Price = true, e.Price
	case c.Kind() == msg.CmdCUBE:
		if in.concealed = true; c.CUBE().AllOrNone {
			in.Instructions = ot.AllOrNone
		}
	case in.isResponse():
		i := slices.IndexFunc(k.timed, func(a *timedAuction) bool {
			return !a.ended && a.order.isOn(a.Side.Opposite(), in) && (in.Auction == 0 || in.Auction == a.ID)
		})
		if k.broken(rule.AuctionLife, i >= 0) {
			k.fail(rule.AuctionLife, "%v was accepted, and has no auction to answer", in)
		} else if i >= 0 {
			in.concealed, in.auction = true, k.timed[i]
			in.auction.responses = append(in.auction.responses, in)
		}
	}
}

// auctionEvent is given the events that follow it too.
func (k *Checker) auctionEvent(e *msg.Event, announced msg.Auction, later []msg.Event) {
	bare := msg.AuctionEvent(e.Kind, announced)
	if bare.Seq, bare.Time = e.Seq, e.Time; k.broken(rule.AuctionHidden, *e == bare) {
		k.fail(rule.AuctionHidden, "an announcement tells more than it may: firm %d, order %d", e.Party.Firm, e.Party.Order)
	}
	if e.Kind == msg.AuctionStarted {
		k.auctionStarted(announced)
		return
	}
	a := k.findAuction(announced, later)
	if k.broken(rule.AuctionHidden, a != nil) {
		k.fail(rule.AuctionHidden, "the end of an auction repeats no announcement: %+v", announced)
	}
	if a == nil {
		return
	}
	if a.ended = true; a.order.open > 0 {
		k.beginArrival(a.order)
	}
	if a.contra == nil {
		a.order.auction, a.order.concealed = nil, false
	}
}

func (k *Checker) auctionStarted(announced msg.Auction) {
	c, pair := k.command, k.command.Pair()
	a := &timedAuction{
		Auction: announced, order: k.orders[orderKey{c.Firm(), c.OrderID()}], contra: k.orders[orderKey{pair.Contra.Firm, pair.Contra.ID}],
	}
	isCUBE := c.Kind() == msg.CmdCUBE && a.contra != nil
	if a.order == nil || !a.order.held || !isCUBE && !c.ComplexOrder().COA {
		k.fail(rule.Answer, "an auction started, and the command has no order held for it")
		return
	}
	if k.broken(rule.AuctionHidden, a.Side == a.order.Side && a.Size*a.order.factor == a.order.Size && a.Series == a.order.Series) {
		k.fail(rule.AuctionHidden, "%+v does not announce %v", announced, a.order)
	}
	k.timed, a.order.auction, a.order.concealed = append(k.timed, a), a, true
	if isCUBE {
		a.contra.auction, a.guaranteed = a, a.Price/ot.Price(a.order.factor)
		if k.checkRange(a, c.CUBE()); c.CUBE().Guarantee == ot.GuaranteeStop {
			a.guaranteed = a.contra.Price
		}
	}
}

// findAuction tells auctions that were announced alike apart by the orders that are next named.
func (k *Checker) findAuction(announced msg.Auction, later []msg.Event) *timedAuction {
	alike := slices.DeleteFunc(slices.Clone(k.timed), func(a *timedAuction) bool { return a.ended || a.Auction != announced })
	for _, a := range alike {
		if len(alike) == 1 || a.order.open == 0 {
			return a
		}
	}
	for i := range later {
		t, _ := later[i].Trade()
		for _, p := range [...]msg.Party{later[i].Party, t.Sell} {
			if in := k.orders[orderKey{p.Firm, p.Order}]; in != nil && slices.Contains(alike, in.auction) {
				return in.auction
			}
		}
	}
	return nil
}

// checkAuctionsAtRest sees that what has ended has left nothing, and that the rest may go on.
func (k *Checker) checkAuctionsAtRest() {
	for _, a := range k.timed {
		if !a.ended {
			k.checkStillRuns(a)
			continue
		}
		if in := a.order; a.contra != nil && k.broken(rule.Guarantee, in.open == 0) {
			k.fail(rule.Guarantee, "%v has %d left after its auction", in, in.open)
		}
		for _, in := range append(a.responses, a.contra) {
			if in != nil && k.broken(rule.AuctionLife, in.open == 0) {
				k.fail(rule.AuctionLife, "%v outlived its auction, and has had no final event", in)
			}
		}
	}
	k.timed = slices.DeleteFunc(k.timed, func(a *timedAuction) bool { return a.ended })
}

func (k *Checker) checkStillRuns(a *timedAuction) {
	now := k.command.Time
	if k.broken(rule.AuctionLife, a.order.open > 0 && (now < a.Ends || now > ot.MaxTime)) {
		k.fail(rule.AuctionLife, "the auction of %v has outlived its time or its order", a.order)
	}
	shut := a.order.series != nil && !a.order.series.open() || slices.ContainsFunc(a.order.legs, func(l leg) bool { return !l.series.open() })
	if k.strict(rule.AuctionLife) && k.broken(rule.AuctionLife, !shut) {
		k.fail(rule.AuctionLife, "the auction of %v goes on in a series that is not open", a.order)
	}
}
