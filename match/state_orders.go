package match

import (
	"math"
	"slices"

	"github.com/curbmatch/curb/internal/wire"
	"github.com/curbmatch/curb/match/internal/live"
	"github.com/curbmatch/curb/match/internal/routes"
	"github.com/curbmatch/curb/match/internal/spread"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// This file is the orders' and quotes' share of state.go.

// writeBook writes what is displayed, in the order in which it ranks.
func (e *Engine) writeBook(w *wire.Writer, s *series) {
	for entry := range s.entries() {
		wire.PutUint(w, entry.Stamp())
		wire.PutInt(w, entry.Size())
		e.writeOrder(w, e.store.Of(entry))
	}
	wire.PutUint(w, uint64(0)) // no entry has this stamp
}

func (l *loader) readBook(s *series) {
	var last *live.Order
	for stamp := wire.Uint[uint64](l.r); stamp != 0; stamp = wire.Uint[uint64](l.r) {
		shown := wire.Int[ot.Size](l.r)
		o := l.readOrder()
		if o == nil {
			return
		}
		// Out of order, each entry could take a walk along its queue.
		inOrder := last == nil || o.Side > last.Side ||
			o.Side == last.Side && (o.Reach() < last.Reach() || o.Reach() == last.Reach() && stamp > last.Stamp())
		whole := shown == displayOf(o) || o.Reserve() && shown < displayOf(o)
		if !l.expect(l.seriesOf(o) == s && stateFor(s, o) == live.Resting && inOrder && stamp <= l.stamp && shown > 0 && whole,
			"a displayed order is impossible") {
			return
		}
		l.place(s, o, stamp, shown)
		last = o
	}
	s.quoted = s.bbo()
	l.expect(s.quoted.Ask.Size == 0 || s.quoted.Bid.Price < s.quoted.Ask.Price, "an open book is crossed")
}

// nowhere is where an order belongs that cannot exist between commands.
const nowhere live.State = math.MaxUint8

// stateFor says where an order in a series belongs between commands, with
// Working for Dormant too.
func stateFor(s *series, o *live.Order) live.State {
	switch {
	case o.Here() == 0:
		return live.Out
	case s == nil || o.Extra != nil && o.Extra.Doom != 0:
		return nowhere
	case o.Unelected():
		return live.Stopped
	case o.TimeInForce == ot.IOC || o.Instructions.HasAny(ot.NOW) || o.Type == ot.Market && (s.open || o.Hidden()):
		return nowhere
	case o.Type == ot.Market || waits(o):
		return live.Held
	case o.Hidden():
		return live.Working
	default:
		return live.Resting
	}
}

func (e *Engine) writeUndisplayed(w *wire.Writer) {
	e.gather(func(o *live.Order) bool { return o.State != live.Resting })
	slices.SortFunc(e.batch, byFirmAndID)
	w.Count(len(e.batch))
	for _, o := range e.batch {
		e.writeOrder(w, o)
	}
}

func (l *loader) readUndisplayed() {
	for n := l.r.Count(maxOrdersCeiling, 1); l.more(n); n-- {
		o := l.readOrder()
		if o == nil || !l.expect(o.Extra != nil, "an undisplayed order is impossible") {
			return
		}
		if o.Kind == msg.ComplexParty {
			b := l.strategyOf(o)
			o.State, o.Extra.Posted = live.Posted, l.marketOf(b.Legs).Posting(o)
			if l.expect(o.Extra.Posted != live.Unlimited, "a complex order has no price") {
				b.Add(o)
			}
			continue
		}
		s := l.seriesOf(o)
		switch o.State = stateFor(s, o); o.State {
		case live.Working:
			l.place(s, o, 0, 0)
		case live.Stopped:
			s.features.stops.Add(o)
		default:
			l.expect(o.State == live.Out || o.State == live.Held, "an undisplayed order is impossible")
		}
	}
}

func (e *Engine) writeOrder(w *wire.Writer, o *live.Order) {
	wire.PutUint(w, o.Kind)
	wire.PutUint(w, o.Series)
	wire.PutUint(w, o.Firm)
	wire.PutUint(w, o.Session)
	wire.PutUint(w, o.Tag)
	wire.PutUint(w, o.Side)
	wire.PutInt(w, o.Price())
	wire.PutInt(w, o.Open())
	wire.PutInt(w, o.Filled())
	if o.Kind == msg.QuoteParty {
		return
	}
	wire.PutUint(w, o.ID)
	wire.PutUint(w, o.Capacity)
	wire.PutUint(w, o.Type)
	if o.Kind == msg.ComplexParty {
		e.writeComplex(w, o)
		return
	}
	wire.PutUint(w, o.TimeInForce)
	wire.PutUint(w, o.Instructions)
	wire.PutUint(w, o.Directed)
	if w.Bool(o.Extra != nil); o.Extra != nil {
		e.writeExtra(w, o.Extra)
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
		o = l.addQuoteSide(&t)
	case kind == msg.ComplexParty:
		o = l.readComplex(&t)
	default:
		o = l.readSimple(&t)
	}
	if r.Err() != nil {
		return nil
	}
	o.SetFilled(filled)
	return o
}

func (l *loader) addQuoteSide(t *ot.Order) *live.Order {
	s := l.series.at(t.Series)
	if !l.expect(s != nil && s.class.makers[t.Firm] != nil && s.class.makers[t.Firm].MayQuote(t.Session) &&
		s.class.checkLimit(ot.Limit, t.Price, t.Size) == 0, "a quote is impossible") {
		return nil
	}
	q := l.store.FindQuote(t.Firm, s.id)
	if q == nil {
		q = l.store.AddQuote(s.class.makers[t.Firm], s.id)
	}
	q.Sign(t.Tag, t.Session)
	side := &q.Sides[t.Side-ot.Buy]
	if l.expect(side.Open() == 0, "a quote side is repeated") {
		side.Restate(t.Price, t.Size)
	}
	return side
}

func (e *Engine) writeExtra(w *wire.Writer, x *live.Extra) {
	w.Bool(x.Orphan)
	wire.PutInt(w, x.Display)
	wire.PutInt(w, x.Stop)
	wire.PutInt(w, x.StockPrice)
	wire.PutUint(w, x.Stamp)
	wire.PutInt(w, x.RestedAt)
	w.Bool(x.Elected)
	wire.PutUint(w, x.Doom)
	w.Count(len(x.Routes))
	for _, id := range x.Routes {
		route := e.routes.Find(id)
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
	extended, orphan := r.Bool(), false
	if extended {
		orphan, t.Display, t.Stop, t.StockPrice = r.Bool(), wire.Int[ot.Size](r), wire.Int[ot.Price](r), wire.Int[ot.Price](r)
	}
	s := l.series.at(t.Series)
	sound := checkFields(t) == 0 && l.store.Find(t.Firm, t.ID) == nil && (extended || !needsExtra(t) && t.Size > 0)
	if orphan {
		sound = sound && t.Price >= 0 && t.Price <= ot.MaxPrice
	} else {
		entered := *t
		entered.Size = ot.MaxSize // since it was entered, it may have shrunk below its display
		sound = sound && s != nil && s.class.checkLimit(t.Type, t.Price, 1) == 0 && (plain(t) || s.class.checkConditions(&entered) == 0)
	}
	if !l.expect(sound, "an order's terms are impossible") {
		return nil
	}
	o := l.store.Add(t)
	switch {
	case orphan:
		l.store.Extend(o).Orphan = true
	case extended:
		l.extend(s, o)
	default:
		return o
	}
	setConditions(o.Extra, t)
	l.readExtra(o)
	return o
}

func (l *loader) readExtra(o *live.Order) {
	r, x := l.r, o.Extra
	x.Stamp, x.RestedAt, x.Elected, x.Doom = wire.Uint[uint64](r), wire.Int[ot.Time](r), r.Bool(), wire.Uint[msg.Reason](r)
	count := r.Count(math.MaxInt32, 1)
	for n := count; l.more(n); n-- {
		route := routes.Route{
			Order: o, ID: wire.Uint[ot.RouteID](r), Exchange: r.Symbol(), Price: wire.Int[ot.Price](r), Left: wire.Int[ot.Size](r),
			Sent: wire.Int[ot.Time](r), Day: wire.Uint[uint32](r), Recalled: r.Bool(), TimedOut: r.Bool(),
		}
		l.expect(checkAmount(route.Price) == 0 && checkSize(route.Left) == 0 && o.MayRoute() && !o.Unelected(), "a route is impossible")
		if l.pending = append(l.pending, route); !route.TimedOut {
			x.Away += route.Left
		}
	}
	l.expect(x.RestedAt >= 0 && x.RestedAt <= l.now && (o.Open() > 0 || count > 0), "an order is over, or rested in the future")
	l.expect(!x.Orphan || o.Open() == 0 || x.Doom != 0, "an order outlives its series")
	if o.Here() > 0 && (o.Hidden() || o.Reserve() || o.Unelected()) {
		l.claimStamp(x.Stamp)
	}
}

func (l *loader) claimStamp(stamp uint64) {
	l.expect(stamp <= l.stamp && !l.stamps[stamp], "two orders have one place in time")
	l.stamps[stamp] = true
}

func (e *Engine) writeComplex(w *wire.Writer, o *live.Order) {
	x := o.Extra
	wire.PutUint(w, x.Stamp)
	w.Bool(x.PNPPlus)
	legs := spread.Entered(e.strategyOf(o).Legs, int32(x.Factor), x.Mirror)
	w.Count(len(legs))
	for _, leg := range legs {
		wire.PutUint(w, leg.Series)
		wire.PutInt(w, leg.Ratio)
	}
}

func (l *loader) readComplex(t *ot.Order) *live.Order {
	r := l.r
	stamp, pnpPlus := wire.Uint[uint64](r), r.Bool()
	legs := make([]ot.Leg, r.Count(ot.MaxLegs, 2))
	for i := range legs {
		legs[i] = ot.Leg{Series: wire.Uint[ot.SeriesID](r), Ratio: wire.Int[int32](r)}
	}
	form, c, reason := l.checkLegs(legs, Off)
	if reason == 0 {
		_, _, reason = c.checkNet(t.Type, t.Price, t.Size, 1)
	}
	l.claimStamp(stamp)
	if !l.expect(reason == 0 && checkFields(t) == 0 && t.Series == 0 && l.store.Find(t.Firm, t.ID) == nil, "a complex order is impossible") {
		return nil
	}
	o := l.store.Add(t)
	l.joinStrategy(o, form, pnpPlus)
	o.Extra.Stamp = stamp
	return o
}
