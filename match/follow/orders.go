package follow

import (
	"cmp"
	"iter"
	"slices"

	"github.com/curbmatch/curb/match"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

const defaultKeep = 100_000

// Orders keeps the state of every live order, and of those that ended lately. It
// leaves quotes to [match.Engine.Quotes].
type Orders struct {
	// Keep is how many finished orders to remember, for queries, late fills and
	// rulings. Zero is 100,000, and a negative number is none.
	Keep int
	// TradeHistory, if above zero, is how many of the latest trade ids to remember.
	TradeHistory int

	seq      place
	orders   map[orderKey]*Order
	finished []*Order // oldest first; a later order may have taken one's id
	prices   history[ot.Price]
	updates  []Update // of the last command
}

type orderKey struct {
	id   ot.OrderID
	firm ot.FirmID
}

func keyOf(o *ot.Order) orderKey { return orderKey{o.ID, o.Firm} }

func (k orderKey) compare(other orderKey) int {
	return cmp.Or(cmp.Compare(k.firm, other.firm), cmp.Compare(k.id, other.id))
}

// An Update is what an order's owner is to be told: one execution report.
type Update struct {
	// Event is the whole event. A trade names the contra party too, which a gateway
	// may have to leave out.
	Event msg.Event
	// Order is as the event left it. After a refused cancel or replace it is the
	// order that was named, with its session. A complex order's sizes and cost change
	// with PackageFilled, and not with its legs' trades.
	Order Order
	// Side is the order's side or, in the trade of a leg, that leg's.
	Side ot.Side
}

// Load starts r afresh from an engine's live orders. The engine does not know what
// their fills have cost, so an order with fills has no average price until
// [Orders.SetCost]. Rulings on those earlier fills are passed over.
func (r *Orders) Load(e *match.Engine) {
	*r = Orders{Keep: r.Keep, TradeHistory: r.TradeHistory, seq: place(e.Seq())}
	for s := range e.Orders(0) {
		o := &Order{
			Terms: s.Order, State: Live, Open: s.Open, Filled: s.Filled, Displayed: s.Displayed, Posted: s.Posted,
			Legs: s.Legs, Factor: s.Factor, PNPPlus: s.PNPPlus, costUnknown: s.Filled > 0,
		}
		if s.Order.Series != 0 && s.Displayed > 0 {
			o.Posted = s.Order.Price
		}
		r.put(o)
	}
}

// SetCost gives an order the Cost of all its fills so far, which [Orders.Load] cannot
// know. It does nothing if there is no such order.
func (r *Orders) SetCost(firm ot.FirmID, id ot.OrderID, cost ot.Price) {
	if o := r.orders[orderKey{id, firm}]; o != nil {
		o.Cost, o.costUnknown = cost, false
	}
}

func (r *Orders) put(o *Order) {
	if r.orders == nil {
		r.orders = map[orderKey]*Order{}
	}
	r.orders[keyOf(&o.Terms)] = o
}

// Order returns the latest order with an id, if it is live or still remembered.
func (r *Orders) Order(firm ot.FirmID, id ot.OrderID) (Order, bool) {
	if o := r.orders[orderKey{id, firm}]; o != nil {
		return *o, true
	}
	return Order{}, false
}

// Open returns a firm's orders that have anything open, by id or, for firm zero,
// every firm's by firm and id. It looks at every order that is remembered.
func (r *Orders) Open(firm ot.FirmID) []Order {
	var open []Order
	for key, o := range r.orders {
		if o.Open > 0 && (firm == 0 || key.firm == firm) {
			open = append(open, *o)
		}
	}
	slices.SortFunc(open, func(a, b Order) int { return keyOf(&a.Terms).compare(keyOf(&b.Terms)) })
	return open
}

// Updates yields one update for each order in each event of the last command, in
// their order and the buyer first. The loop must not call Follow.
func (r *Orders) Updates() iter.Seq[Update] { return slices.Values(r.updates) }

// Seq returns the number of the last event that r has followed.
func (r *Orders) Seq() uint64 { return uint64(r.seq) }

// Follow reads a command and its events. Its error wraps [ErrOutOfStep].
func (r *Orders) Follow(c msg.Command, events []msg.Event) error {
	if err := r.seq.advance(r.Name(), events); err != nil {
		return err
	}
	r.updates = r.updates[:0]
	for i := range events {
		r.follow(&c, &events[i])
	}
	r.forget()
	return nil
}

func (r *Orders) follow(c *msg.Command, ev *msg.Event) {
	switch ev.Kind {
	case msg.Rejected:
		r.reject(c, ev)
	case msg.Accepted:
		o := accepted(c, ev)
		r.put(&o)
		r.change(ev, &ev.Party)
	case msg.Rested, msg.Held, msg.Elected, msg.Replaced, msg.Repriced, msg.Cancelled, msg.PackageFilled,
		msg.Routed, msg.RouteRecalled, msg.RouteFilled, msg.RouteReturned:
		r.change(ev, &ev.Party)
	case msg.Traded:
		if t, _ := ev.Trade(); t.Buy.Order != 0 || t.Sell.Order != 0 {
			r.prices.add(t.ID, t.Price, r.TradeHistory)
			r.trade(ev, t.ID, &t.Buy)
			r.trade(ev, t.ID, &t.Sell)
		}
	case msg.Busted, msg.Adjusted:
		r.correct(ev)
	case msg.DayStarted:
		r.prices.startDay()
	}
}

// find returns nil for a party that is no order, or has been forgotten.
func (r *Orders) find(p *msg.Party) *Order {
	if p.Order == 0 {
		return nil
	}
	return r.orders[orderKey{p.Order, p.Firm}]
}

func (r *Orders) report(ev *msg.Event, o *Order, side ot.Side) {
	r.updates = append(r.updates, Update{Event: *ev, Order: *o, Side: side})
}

// reject does not keep a refused order, whose id may be that of a live one.
func (r *Orders) reject(c *msg.Command, ev *msg.Event) {
	if o, ok := entered(c, orderKey{ev.Party.Order, ev.Party.Firm}); ok {
		o.State, o.Reason = Rejected, ev.Reason
		r.report(ev, &o, o.Terms.Side)
		return
	}
	if o := r.find(&ev.Party); o != nil && (c.Kind() == msg.CmdCancel || c.Kind() == msg.CmdReplace) {
		r.report(ev, o, o.Terms.Side)
	}
}

func (r *Orders) trade(ev *msg.Event, id ot.TradeID, p *msg.Party) {
	o := r.find(p)
	if o == nil {
		return
	}
	o.firstTrade = cmp.Or(o.firstTrade, id)
	if p.Kind == msg.ComplexParty {
		r.report(ev, o, p.Side)
	} else {
		r.change(ev, p)
	}
}

func (r *Orders) change(ev *msg.Event, p *msg.Party) {
	o := r.find(p)
	if o == nil {
		return
	}
	switch ev.Kind {
	case msg.Replaced:
		o.restate(ev)
	case msg.Rested, msg.Repriced:
		if o.Posted = ev.Price; p.Kind == msg.OrderParty {
			o.setLimit(ev)
		}
	case msg.Held:
		o.setLimit(ev)
	case msg.Traded, msg.PackageFilled, msg.RouteFilled:
		o.Cost += ev.Price * ot.Price(ev.Size)
	case msg.Cancelled:
		o.Reason = ev.Reason // what it has away may yet come back and rest
	case msg.RouteRecalled:
		if o.State == Live {
			o.State = Cancelling
		}
	}
	o.Open, o.Filled, o.Displayed = p.Open, p.Filled, p.Displayed
	if o.Open == 0 && (o.State == Live || o.State == Cancelling) {
		o.State, r.finished = Filled, append(r.finished, o)
		if o.Filled < o.Terms.Size {
			o.State = Cancelled
		}
	}
	r.report(ev, o, o.Terms.Side)
}

func (r *Orders) correct(ev *msg.Event) {
	t, _ := ev.Trade()
	price := r.prices.find(t.ID)
	if price == nil {
		return
	}
	for _, p := range [...]*msg.Party{&t.Buy, &t.Sell} {
		o := r.find(p)
		if o == nil || o.firstTrade == 0 || o.firstTrade > t.ID {
			continue
		}
		o.Cost -= o.amount(p.Side, *price, t.Size)
		if ev.Kind == msg.Busted {
			o.Busted += t.Size
		} else {
			o.Cost += o.amount(p.Side, t.Price, t.Size)
		}
		r.report(ev, o, p.Side)
	}
	*price = t.Price
}

func (r *Orders) forget() {
	for len(r.finished) > max(cmp.Or(r.Keep, defaultKeep), 0) {
		o := r.finished[0]
		if key := keyOf(&o.Terms); r.orders[key] == o {
			delete(r.orders, key)
		}
		r.finished[0], r.finished = nil, r.finished[1:]
	}
}
