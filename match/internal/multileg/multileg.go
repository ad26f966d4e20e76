// Package multileg trades complex orders (963.1NY), with each other and with the
// series that are their legs. Package spread keeps their books and works out their prices.
//
// # Fields of events
//
// An order's events keep its own side and the sign of its own price. Their sizes and prices
// have the common factor divided out, and Series is zero. Displayed is the open size of an
// order that rests. Price is its limit, except that Rested and Repriced give the posted
// price, even of a market PNP+.
//
// Packaged has its own id as its package, and shows both parties as they were before the
// trade. Each party's side, and the later one's Incoming, are in the earlier one's terms.
// Its step and its legs' is "complex".
//
// # Fine print
//
//   - While a leg is not open there is no derived price, and nothing trades. A market PNP+
//     does not trade without a derived offer.
//   - A trade with a resting PNP+ must be one MPV from each side that has a derived price.
//     That is the side's own MPV, at the leg prices that it uses.
//   - Some net prices have no leg prices. In a 2:3 spread, none gives a net price one penny
//     from the derived price.
//   - A leg may trade more than the largest order size, over several rounds.
//   - Risk is counted after each round of legging, so a pull waits for every leg of the
//     round. A maker is counted once in the whole arrival.
//   - An impossible allocation in any leg cancels the order as bad-allocation, and that
//     round trades nothing.
package multileg

import (
	"github.com/curbmatch/curb/match/internal/execution"
	"github.com/curbmatch/curb/match/internal/live"
	"github.com/curbmatch/curb/match/internal/market"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// A Trading is the mechanism, and its room to work.
type Trading struct {
	k      *execution.Kernel
	stale  []*live.Order
	rounds int // of legging, in this command
}

// New returns the mechanism for a kernel.
func New(k *execution.Kernel) Trading { return Trading{k: k} }

// MaxLeggingRounds is the most rounds of legging in one command, for all orders together.
const MaxLeggingRounds = 100_000

// BeginCommand starts the count of rounds again.
func (t *Trading) BeginCommand() { t.rounds = 0 }

// Submit carries out [msg.SubmitComplex].
func (t *Trading) Submit(x ot.ComplexOrder) msg.Reason {
	terms, in, reason := t.k.Admit.Complex(&x)
	if reason == 0 {
		t.Enter(&terms, in, x.PNPPlus)
	}
	return reason
}

// Enter accepts an admitted order, which arrives at once.
func (t *Trading) Enter(terms *ot.Order, in market.Instrument, pnpPlus bool) {
	o := t.k.AddComplex(terms, in.Form, pnpPlus)
	t.k.Report(msg.Accepted, o)
	for _, leg := range in.Legs {
		t.k.NoteOrder(t.k.Series.At(leg.Series))
	}
	t.Arrive(o)
}

// Arrive takes the better of the complex book and the legs, a round at a time, and
// disposes of what is left.
func (t *Trading) Arrive(o *live.Order) {
	k, b := t.k, t.k.SpreadOf(o)
	k.Begin()
	m := k.LegsMarket(b.Legs)
	for o.Open() > 0 && m.Open() && k.HasNetPrice(b.Legs) {
		if resting := b.Contra(o, m); resting != nil {
			t.tradePackage(resting, o, m.Prices())
		} else if legs := m.Legging(o); legs.Size > 0 {
			t.LegRound(o, legs)
		} else {
			break
		}
		k.ReviewChanges()
		t.ReviewLegs()
		m = k.LegsMarket(b.Legs)
	}
	if o.Open() == 0 { // filled, or cancelled by its firm's breach
		k.Retire(nil, o)
		return
	}
	switch rank := m.Posting(o); {
	case o.TimeInForce == ot.IOC:
		k.Drop(nil, o, msg.ReasonIOC)
	case rank == live.Unlimited:
		k.Drop(nil, o, msg.ReasonNoLiquidity)
	case b.Auctions != nil && k.Auctioneer.BeforePosting(o, rank):
		if o.Open() > 0 { // the auctions' trades have changed the market
			t.Arrive(o)
		}
	default:
		o.State, o.Extra.Posted, o.Extra.Stamp = live.Posted, rank, k.NextStamp()
		b.Add(o)
		t.reportPosted(msg.Rested, o)
		t.review(b)
	}
	k.Retire(nil, o)
}

func (t *Trading) reportPosted(kind msg.EventKind, o *live.Order) {
	if ev := t.k.Report(kind, o); ev != nil {
		ev.Price = o.Side.Rank(o.Extra.Posted)
	}
}
