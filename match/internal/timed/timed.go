// Package timed runs the auctions that last for a time, in a series or a spread: CUBE
// (971.1NY, 971.2NY) and the Complex Order Auction (980NY(e)). It also executes electronic
// crosses, which are pairs that need no auction. Package improvement says who trades how many.
package timed

import (
	"time"

	"github.com/curbmatch/curb/auction/improvement"
	"github.com/curbmatch/curb/match/internal/auctions"
	"github.com/curbmatch/curb/match/internal/execution"
	"github.com/curbmatch/curb/match/internal/live"
	"github.com/curbmatch/curb/match/internal/market"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// ComplexTrading is what a Complex Order Auction needs of ordinary complex trading.
type ComplexTrading interface {
	// Enter accepts an admitted order, which arrives at once.
	Enter(t *ot.Order, in market.Instrument, pnpPlus bool)
	// Arrive matches an order that is Out, and disposes of the rest.
	Arrive(o *live.Order)
	// LegRound trades an order with the legs, at most so many packages at the derived price.
	LegRound(o *live.Order, derived ot.Level)
}

// An Auctions is the mechanism, and its room to work.
type Auctions struct {
	k       *execution.Kernel
	complex ComplexTrading
	rivals  []rival
	terms   []improvement.Response // of the rivals
}

// New returns the mechanism for a kernel.
func New(k *execution.Kernel, complexTrading ComplexTrading) Auctions {
	return Auctions{k: k, complex: complexTrading}
}

// StartCUBE carries out [msg.CUBE].
func (t *Auctions) StartCUBE(x ot.CUBE) msg.Reason {
	p, reason := t.k.Admit.CUBE(x)
	if reason != 0 {
		return reason
	}
	a := &auctions.Auction{Range: p.Range, AutoMatch: x.Guarantee != ot.GuaranteeStop, Surrender: x.Surrender}
	a.Order, a.Contra = t.hold(p.Instrument, &p.Agency), t.hold(p.Instrument, &p.Contra)
	t.start(a, p.Instrument, x.Auction, t.k.Improvement.CUBEDuration)
	return 0
}

// StartCOA carries out [msg.SubmitComplex] for an order that asks for an auction.
func (t *Auctions) StartCOA(x ot.ComplexOrder) msg.Reason {
	terms, in, starts, reason := t.k.Admit.COA(&x)
	switch {
	case reason != 0:
	case starts:
		t.start(&auctions.Auction{Order: t.hold(in, &terms)}, in, x.Auction, t.k.Improvement.COADuration)
	default:
		t.complex.Enter(&terms, in, false)
	}
	return reason
}

func (t *Auctions) start(a *auctions.Auction, in market.Instrument, name ot.AuctionID, duration time.Duration) {
	k := t.k
	for s := range k.SeriesIn(in) {
		k.NoteOrder(s)
	}
	k.AddAuction(a, name, k.Now.Add(duration))
	k.Put(msg.AuctionEvent(msg.AuctionStarted, a.Announced))
}

// Respond carries out [msg.Submit] for a response.
func (t *Auctions) Respond(terms *ot.Order) msg.Reason {
	r, reason := t.k.Admit.Response(terms)
	if reason == 0 {
		market.AddResponse(r.Auction, t.hold(r.Instrument, &r.Order))
	}
	return reason
}

// RespondComplex carries out [msg.SubmitComplex] for a response.
func (t *Auctions) RespondComplex(x ot.ComplexOrder) msg.Reason {
	r, reason := t.k.Admit.ComplexResponse(&x)
	if reason == 0 {
		market.AddResponse(r.Auction, t.hold(r.Instrument, &r.Order))
	}
	return reason
}

// hold accepts an order that waits for the end of an auction.
func (t *Auctions) hold(in market.Instrument, terms *ot.Order) *live.Order {
	o := t.k.AddAuctioned(in, terms)
	o.Extra.Stamp = t.k.NextStamp()
	t.k.Report(msg.Accepted, o)
	t.k.Report(msg.Held, o)
	return o
}

// End ends an auction with its trades, unless it has ended already.
func (t *Auctions) End(a *auctions.Auction) {
	if !a.Running() {
		return
	}
	t.k.StopAuction(a)
	if t.k.Begin(); a.Contra != nil {
		t.endCUBE(a)
	} else {
		t.endCOA(a)
	}
}
