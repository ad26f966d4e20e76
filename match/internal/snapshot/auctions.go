package snapshot

import (
	"cmp"
	"slices"

	"github.com/curbmatch/curb/internal/wire"
	"github.com/curbmatch/curb/match/internal/admit"
	"github.com/curbmatch/curb/match/internal/auctions"
	"github.com/curbmatch/curb/match/internal/live"
	"github.com/curbmatch/curb/match/internal/market"
	"github.com/curbmatch/curb/match/internal/spread"
	ot "github.com/curbmatch/curb/ordertypes"
)

// This file stores running auctions, which came with VersionSecond. Their orders trade only
// at the end, so between commands each is just as it was entered.

func (e *writer) writeAuctions() {
	w, running := e.w, e.Auctions()
	w.Count(len(running))
	for _, a := range running {
		wire.PutUint(w, a.Announced.ID)
		wire.PutInt(w, a.At)
		e.writeAuctioned(a.Order)
		if w.Bool(a.Contra != nil); a.Contra != nil {
			e.writeAuctioned(a.Contra)
			wire.PutInt(w, a.Range.Best)
			wire.PutInt(w, a.Range.Worst)
			w.Bool(a.AutoMatch)
			wire.PutInt(w, a.Surrender)
		}
		w.Count(a.Responses.Len())
		for _, o := range market.ResponsesByTime(a) {
			e.writeAuctioned(o)
		}
	}
}

func (l *loader) readAuctions() {
	var last uint64
	for n := l.r.Count(live.MaxOrders, 1); l.more(n); n-- {
		name, deadline := wire.Uint[ot.AuctionID](l.r), wire.Int[ot.Time](l.r)
		a := &auctions.Auction{Order: l.readAuctioned()}
		if a.Order == nil {
			return
		}
		in := l.InstrumentOf(a.Order)
		if l.r.Bool() {
			l.readCUBE(a)
		} else {
			terms := a.Order.Terms()
			l.expect(in.IsSpread() && !l.AuctionsIn(in).HasCOA() && terms.Instructions == 0 && l.Admit.ComplexTimeInForce(&terms) == 0, "a COA is impossible")
		}
		if !l.expect(a.Order.Extra.Stamp > last && deadline > l.Now && l.IsOpen(in) && l.NamedAuction(in, name) == nil, "an auction is impossible") {
			return
		}
		l.AddAuction(a, name, deadline)
		l.readResponses(a)
		last = a.ID
	}
}

func (l *loader) readCUBE(a *auctions.Auction) {
	r, order := l.r, a.Order
	if a.Contra = l.readAuctioned(); a.Contra == nil {
		return
	}
	a.Side = spread.SideOf(order)
	a.Range.Best, a.Range.Worst, a.AutoMatch, a.Surrender = wire.Int[ot.Price](r), wire.Int[ot.Price](r), r.Bool(), wire.Int[int](r)
	in, rank := l.InstrumentOf(order), a.Side.Rank
	in.Factor = 1
	_, _, badBest := admit.Pennies(in, a.Range.Best, 1)
	_, _, badWorst := admit.Pennies(in, a.Range.Worst, 1)
	inOrder := slices.IsSorted([]ot.Price{rank(a.Range.Best), rank(a.ContraLimit()), rank(a.Range.Worst), order.Reach()})
	dayLimit := func(o *live.Order) bool { return o.Type == ot.Limit && o.TimeInForce == ot.Day }
	paired := l.opposes(a.Contra, order) && a.Contra.Open() == order.Open() && dayLimit(order) && dayLimit(a.Contra)
	sound := a.Surrender >= 0 && a.Surrender < 100 && a.Contra.Instructions == 0 && (!a.AutoMatch || order.Instructions == 0)
	l.expect(cmp.Or(badBest, badWorst) == 0 && inOrder && paired && sound, "a CUBE is impossible")
}

func (l *loader) readResponses(a *auctions.Auction) {
	for n := l.r.Count(live.MaxOrders, 1); l.more(n); n-- {
		o := l.readAuctioned()
		if o != nil && l.expect(o.TimeInForce == ot.ResponseOnly && o.Instructions == 0 && l.opposes(o, a.Order), "a response is impossible") {
			market.AddResponse(a, o)
		}
	}
}

// opposes reports whether two orders are on the two sides of one series or spread.
func (l *loader) opposes(a, b *live.Order) bool {
	return a.Series == b.Series && a.Extra.Spread == b.Extra.Spread && spread.SideOf(a) != spread.SideOf(b)
}

func (e *writer) writeAuctioned(o *live.Order) {
	w := e.w
	wire.PutUint(w, o.Extra.Stamp)
	wire.PutUint(w, o.Series)
	wire.PutUint(w, o.Firm)
	wire.PutUint(w, o.Session)
	wire.PutUint(w, o.ID)
	wire.PutUint(w, o.Tag)
	wire.PutUint(w, o.Side)
	wire.PutUint(w, o.Capacity)
	wire.PutUint(w, o.Type)
	wire.PutUint(w, o.TimeInForce)
	wire.PutUint(w, o.Instructions)
	wire.PutUint(w, o.Directed)
	wire.PutUint(w, o.Extra.Auction)
	wire.PutInt(w, o.Price())
	wire.PutInt(w, o.Open())
	if o.Series == 0 {
		e.writeLegs(o)
	}
}

// readAuctioned returns a record that is Out, or nil after an error.
func (l *loader) readAuctioned() *live.Order {
	r := l.r
	stamp := wire.Uint[uint64](r)
	t := ot.Order{
		Series: wire.Uint[ot.SeriesID](r), Firm: wire.Uint[ot.FirmID](r), Session: wire.Uint[ot.SessionID](r),
		ID: wire.Uint[ot.OrderID](r), Tag: wire.Uint[ot.Tag](r), Side: wire.Uint[ot.Side](r), Capacity: wire.Uint[ot.Capacity](r),
		Type: wire.Uint[ot.OrderType](r), TimeInForce: wire.Uint[ot.TimeInForce](r), Instructions: wire.Uint[ot.Instructions](r),
		Directed: wire.Uint[ot.FirmID](r), Auction: wire.Uint[ot.AuctionID](r), Price: wire.Int[ot.Price](r), Size: wire.Int[ot.Size](r),
	}
	in := market.Instrument{Series: l.Series.At(t.Series)}
	if t.Series == 0 {
		if form, _, reason := l.Admit.Legs(l.readLegs(), market.Off); reason == 0 {
			in = l.SpreadInstrument(form)
		}
	}
	if l.claimStamp(stamp); !l.expect(in.Series != nil && l.couldBeAuctioned(in, &t), "an order in an auction is impossible") {
		return nil
	}
	o := l.AddAuctioned(in, &t)
	o.Extra.Stamp = stamp
	return o
}

func (l *loader) couldBeAuctioned(in market.Instrument, t *ot.Order) bool {
	fields := l.Admit.Fields
	if t.TimeInForce == ot.ResponseOnly {
		fields = l.Admit.ResponseFields
	}
	in.Factor = 1 // it has been divided out
	_, _, amounts := admit.Pennies(in, t.Price, t.Size)
	return cmp.Or(fields(t), amounts) == 0 && t.Instructions&^ot.AllOrNone == 0 && (t.Type == ot.Limit || t.Price == 0) &&
		l.Orders.Find(t.Firm, t.ID) == nil
}
