package snapshot

import (
	"cmp"
	"math"
	"slices"

	"github.com/curbmatch/curb/internal/wire"
	"github.com/curbmatch/curb/match/internal/admit"
	"github.com/curbmatch/curb/match/internal/live"
	"github.com/curbmatch/curb/match/internal/market"
	"github.com/curbmatch/curb/match/internal/routes"
	"github.com/curbmatch/curb/match/internal/spread"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// This file stores orders and quotes.

// writeDisplayed writes what is displayed, in the order in which it ranks.
func (e *writer) writeDisplayed(s *market.Series) {
	e.displayed = e.AppendDisplayed(e.displayed[:0], s)
	for _, in := range e.displayed {
		wire.PutUint(e.w, s.Time(in))
		wire.PutInt(e.w, s.Displayed(in))
		if in.Order != nil {
			e.writeOrder(in.Order)
		} else {
			writeInterest(e.w, s.ID, s.Party(in), s.Terms(in).Price)
		}
	}
	wire.PutUint(e.w, uint64(0)) // nothing has this stamp
}

func (l *loader) readDisplayed(s *market.Series) {
	var lastSide ot.Side
	var last live.Priority
	for stamp := wire.Uint[uint64](l.r); stamp != 0; stamp = wire.Uint[uint64](l.r) {
		shown := wire.Int[ot.Size](l.r)
		o := l.readOrder()
		if o == nil {
			return
		}
		// Out of order, each entry could take a walk along its queue.
		place := live.Priority{Rank: o.Reach(), Turn: stamp}
		inOrder := o.Side > lastSide || o.Side == lastSide && last.Before(place)
		whole := shown == o.FreshDisplay() || o.Reserve() && shown < o.FreshDisplay()
		resting := l.SeriesOf(o) == s && market.StateBetweenCommands(s, o) == live.Resting
		if !l.expect(resting && inOrder && stamp <= l.Stamp && shown > 0 && whole, "a displayed order is impossible") {
			return
		}
		if o.Kind == msg.QuoteParty {
			l.placeQuoteSide(s, o, stamp)
		} else {
			l.Place(s, o, stamp, shown)
		}
		lastSide, last = o.Side, place
	}
	bbo := s.BBO()
	l.expect(bbo.Ask.Size == 0 || bbo.Bid.Price < bbo.Ask.Price, "an open book is crossed")
	s.AssumePublished()
}

func (l *loader) placeQuoteSide(s *market.Series, side *live.Order, stamp uint64) {
	row := l.FindQuote(s, side.Firm)
	if row == market.NoRow {
		row = l.AddQuote(s, side.Firm)
	}
	if l.expect(s.Quotes.At(row).Size(side.Side) == 0, "a quote side is repeated") {
		quote := s.Quotes.At(row)
		quote.Tag, quote.Session = side.Tag, side.Session
		s.Quotes.Put(s.Quotes.At(row), side.Side, ot.Level{Price: side.Price(), Size: side.Open()}, side.Filled(), stamp)
	}
}

func (e *writer) writeUndisplayed() {
	orders := e.GatherWhere(func(o *live.Order) bool { return o.State != live.Resting && !o.InAuction() })
	slices.SortFunc(orders, live.ByFirmAndID)
	e.w.Count(len(orders))
	for _, o := range orders {
		e.writeOrder(o)
	}
}

func (l *loader) readUndisplayed() {
	for n := l.r.Count(live.MaxOrders, 1); l.more(n); n-- {
		o := l.readOrder()
		if o == nil || !l.expect(o.Extra != nil, "an undisplayed order is impossible") {
			return
		}
		if o.Kind == msg.ComplexParty {
			b := l.SpreadOf(o)
			o.State, o.Extra.Posted = live.Posted, l.LegsMarket(b.Legs).Posting(o)
			if l.expect(o.Extra.Posted != live.Unlimited, "a complex order has no price") {
				b.Add(o)
			}
			continue
		}
		s := l.SeriesOf(o)
		switch o.State = market.StateBetweenCommands(s, o); o.State {
		case live.Working:
			l.Place(s, o, 0, 0)
		case live.Stopped:
			s.Features.Stops.Add(o)
		default:
			l.expect(o.State == live.Out || o.State == live.Held, "an undisplayed order is impossible")
		}
	}
}

// writeInterest writes all of a quote side, and the start of an order.
func writeInterest(w *wire.Writer, series ot.SeriesID, p msg.Party, price ot.Price) {
	wire.PutUint(w, p.Kind)
	wire.PutUint(w, series)
	wire.PutUint(w, p.Firm)
	wire.PutUint(w, p.Session)
	wire.PutUint(w, p.Tag)
	wire.PutUint(w, p.Side)
	wire.PutInt(w, price)
	wire.PutInt(w, p.Open)
	wire.PutInt(w, p.Filled)
}

func (e *writer) writeOrder(o *live.Order) {
	w := e.w
	writeInterest(w, o.Series, o.Party(), o.Price())
	wire.PutUint(w, o.ID)
	wire.PutUint(w, o.Capacity)
	wire.PutUint(w, o.Type)
	if o.Kind == msg.ComplexParty {
		e.writeComplex(o)
		e.writeOrderProtections(o)
		return
	}
	wire.PutUint(w, o.TimeInForce)
	wire.PutUint(w, o.Instructions)
	wire.PutUint(w, o.Directed)
	if w.Bool(o.Extra != nil); o.Extra != nil {
		e.writeExtra(o.Extra)
		e.writeOrderProtections(o)
	}
}

// readOrder returns a record that is Out, or nil after an error.
func (l *loader) readOrder() (o *live.Order) {
	r := l.r
	kind := wire.Uint[msg.PartyKind](r)
	t := ot.Order{
		Series: wire.Uint[ot.SeriesID](r), Firm: wire.Uint[ot.FirmID](r), Session: wire.Uint[ot.SessionID](r), Tag: wire.Uint[ot.Tag](r),
		Side: wire.Uint[ot.Side](r), Price: wire.Int[ot.Price](r), Size: wire.Int[ot.Size](r),
	}
	filled := wire.Int[ot.Size](r)
	if kind != msg.QuoteParty {
		t.ID, t.Capacity, t.Type = wire.Uint[ot.OrderID](r), wire.Uint[ot.Capacity](r), wire.Uint[ot.OrderType](r)
	}
	inRange := t.Size >= 0 && t.Size <= ot.MaxSize && filled >= 0 && filled+t.Size <= math.MaxInt32 && t.Side.Valid()
	switch {
	case !l.expect(inRange && kind >= msg.OrderParty && kind <= msg.ComplexParty, "an order's kind, side or size is out of range"):
	case kind == msg.QuoteParty:
		o = l.quoteSide(&t)
	case kind == msg.ComplexParty:
		o = l.readComplex(&t)
	default:
		o = l.readSimple(&t)
	}
	if r.Err() != nil {
		return nil
	}
	if o.SetFilled(filled); o.Extra != nil && l.version >= VersionSecond {
		l.readOrderProtections(o)
	}
	return o
}

// quoteSide returns a side of a quote as an order, which is good until the next one.
func (l *loader) quoteSide(t *ot.Order) *live.Order {
	s := l.Series.At(t.Series)
	if !l.expect(s != nil && s.Class.Maker(t.Firm) != nil && s.Class.Maker(t.Firm).MayQuote(t.Session) &&
		admit.Limit(s.Class, ot.Limit, t.Price, t.Size) == 0, "a quote is impossible") {
		return nil
	}
	l.side.Set(t)
	l.side.Kind = msg.QuoteParty
	return &l.side
}

func (e *writer) writeExtra(x *live.Extra) {
	w := e.w
	w.Bool(x.SeriesRemoved)
	wire.PutInt(w, x.Display)
	wire.PutInt(w, x.Stop)
	wire.PutInt(w, x.StockPrice)
	wire.PutUint(w, x.Stamp)
	wire.PutInt(w, x.RestedAt)
	w.Bool(x.Elected)
	wire.PutUint(w, x.CancelReason)
	w.Count(len(x.Routes))
	for _, id := range x.Routes {
		route := e.Routes.Find(id)
		wire.PutUint(w, id)
		w.Symbol(route.Exchange)
		wire.PutInt(w, route.Price)
		wire.PutInt(w, route.Left)
		wire.PutInt(w, route.Sent)
		wire.PutUint(w, route.Day)
		w.Bool(route.Recalled)
		w.Bool(route.TimedOut)
	}
}

func (l *loader) readSimple(t *ot.Order) *live.Order {
	r := l.r
	t.TimeInForce, t.Instructions, t.Directed = wire.Uint[ot.TimeInForce](r), wire.Uint[ot.Instructions](r), wire.Uint[ot.FirmID](r)
	extended, seriesRemoved := r.Bool(), false
	if extended {
		seriesRemoved, t.Display, t.Stop, t.StockPrice = r.Bool(), wire.Int[ot.Size](r), wire.Int[ot.Price](r), wire.Int[ot.Price](r)
	}
	s := l.Series.At(t.Series)
	sound := l.Admit.Fields(t) == 0 && l.Orders.Find(t.Firm, t.ID) == nil && (extended || !live.NeedsExtra(t) && t.Size > 0)
	if seriesRemoved {
		sound = sound && t.Price >= 0 && t.Price <= ot.MaxPrice
	} else {
		sound = sound && s != nil && couldHaveEntered(s.Class, *t)
	}
	if !l.expect(sound, "an order's terms are impossible") {
		return nil
	}
	o := l.Orders.Add(t)
	switch {
	case seriesRemoved:
		l.Orders.Extend(o).SeriesRemoved = true
	case extended:
		l.Extend(s, o)
	}
	if extended {
		o.Extra.SetConditions(t)
		l.readExtra(o)
	}
	ending := extended && (o.Open() == 0 || o.Extra.CancelReason != 0)
	l.expect(ending || seriesRemoved || admit.OnIncrements(s.Class, o), "an order is off its increment")
	return o
}

// couldHaveEntered checks an order's terms but for two things that may have changed since
// it was entered: its size, which may be less than its display, and its class's increments.
func couldHaveEntered(c *market.Class, t ot.Order) bool {
	for _, price := range [...]*ot.Price{&t.Price, &t.Stop} {
		if admit.Amount(*price) == 0 {
			*price = c.Increments.Break
		}
	}
	t.Size = ot.MaxSize
	return admit.Limit(c, t.Type, t.Price, t.Size) == 0 && admit.Conditions(c, &t) == 0
}

func (l *loader) readExtra(o *live.Order) {
	r, x := l.r, o.Extra
	x.Stamp, x.RestedAt, x.Elected, x.CancelReason = wire.Uint[uint64](r), wire.Int[ot.Time](r), r.Bool(), wire.Uint[msg.Reason](r)
	count := r.Count(math.MaxInt32, 1)
	for n := count; l.more(n); n-- {
		route := routes.Route{
			Order: o, ID: wire.Uint[ot.RouteID](r), Exchange: r.Symbol(), Price: wire.Int[ot.Price](r), Left: wire.Int[ot.Size](r),
			Sent: wire.Int[ot.Time](r), Day: wire.Uint[uint32](r), Recalled: r.Bool(), TimedOut: r.Bool(),
		}
		l.expect(admit.Amount(route.Price) == 0 && admit.Size(route.Left) == 0 && o.MayRoute() && !o.Unelected(), "a route is impossible")
		if l.pending = append(l.pending, route); !route.TimedOut {
			x.Away += route.Left
		}
	}
	l.expect(x.RestedAt >= 0 && x.RestedAt <= l.Now && (o.Open() > 0 || count > 0), "an order is over, or rested in the future")
	l.expect(!x.SeriesRemoved || o.Open() == 0 || x.CancelReason != 0, "an order outlives its series")
	if o.Here() > 0 && (o.Hidden() || o.Reserve() || o.Unelected()) {
		l.claimStamp(x.Stamp)
	}
}

func (l *loader) claimStamp(stamp uint64) {
	l.expect(stamp <= l.Stamp && !l.stamps[stamp], "two orders have one place in time")
	l.stamps[stamp] = true
}

func (e *writer) writeComplex(o *live.Order) {
	w, x := e.w, o.Extra
	wire.PutUint(w, x.Stamp)
	w.Bool(x.PNPPlus)
	wire.PutUint(w, o.TimeInForce)
	e.writeLegs(o)
}

func (e *writer) writeLegs(o *live.Order) {
	w, x := e.w, o.Extra
	legs := spread.Entered(e.SpreadOf(o).Legs, int32(x.Factor), x.Mirror)
	w.Count(len(legs))
	for _, leg := range legs {
		wire.PutUint(w, leg.Series)
		wire.PutInt(w, leg.Ratio)
	}
}

func (l *loader) readLegs() []ot.Leg {
	legs := make([]ot.Leg, l.r.Count(ot.MaxLegs, 2))
	for i := range legs {
		legs[i] = ot.Leg{Series: wire.Uint[ot.SeriesID](l.r), Ratio: wire.Int[int32](l.r)}
	}
	return legs
}

func (l *loader) readComplex(t *ot.Order) *live.Order {
	r := l.r
	stamp, pnpPlus := wire.Uint[uint64](r), r.Bool()
	if l.version >= VersionSecond {
		t.TimeInForce = wire.Uint[ot.TimeInForce](r)
	}
	form, c, reason := l.Admit.Legs(l.readLegs(), market.Off)
	if reason == 0 {
		_, _, reason = admit.Net(c, t.Type, t.Price, t.Size, 1)
	}
	l.claimStamp(stamp)
	sound := cmp.Or(reason, l.Admit.Fields(t), l.Admit.ComplexTimeInForce(t)) == 0 && t.TimeInForce != ot.IOC
	if !l.expect(sound && t.Series == 0 && l.Orders.Find(t.Firm, t.ID) == nil, "a complex order is impossible") {
		return nil
	}
	o := l.AddComplex(t, form, pnpPlus)
	o.Extra.Stamp = stamp
	return o
}
