package match

import (
	"github.com/curbmatch/curb/book"
	"github.com/curbmatch/curb/match/internal/live"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// Most commands trade nothing and break no rule: a plain order rests, a plain
// order is cancelled, or a quote moves. This file does those three in straight
// lines, which spares them the general path's layers of calls.
//
// It decides nothing. At the least doubt it hands the command to the general
// path, having changed nothing. Tests hold the two to the same events and state.

// expressEvents is the spare capacity that an express command needs.
const expressEvents = 3

func (e *Engine) expressOrder(events []msg.Event, c *msg.Command) []msg.Event {
	t := c.OrderInPlace()
	slot, s := e.store.Locate(t.Firm, t.ID), e.series.at(t.Series)
	if s == nil || !s.open || !s.tracker.Active() || !plain(t) || !routine(t) || !s.class.allows(t.Price) ||
		slot.Taken() || !e.store.HasSpare() || e.store.Len() >= e.config.MaxOrders ||
		s.book.Crosses(t.Side, t.Price) || s.beyondBook() && s.reachesBeyondBook(t.Side, t.Price) {
		return e.apply(events, c)
	}
	o := e.store.Occupy(slot)
	o.Set(t)
	o.State = live.Resting

	events = events[:len(events)+2]
	a, r := &events[len(events)-2], &events[len(events)-1]
	e.begin(a, msg.Accepted)
	e.begin(r, msg.Rested)
	a.Series, r.Series, a.Price, r.Price = t.Series, t.Series, t.Price, t.Price
	a.Size, r.Size, a.Party.Open, r.Party.Open, r.Party.Displayed = t.Size, t.Size, t.Size, t.Size, t.Size
	o.Identify(&a.Party)
	o.Identify(&r.Party)

	at := book.Place{Stamp: e.nextStamp(), Price: t.Price, Side: t.Side, Queue: live.QueueFor(t.Capacity)}
	if top := s.book.Put(&e.levels, &o.Entry, at, t.Size); top || s.restless() {
		return e.finishExpress(events, s)
	}
	return events
}

// routine reports whether a plain order's own fields are valid, and let it rest.
// The mask passes Day and GTC with no branch between them.
func routine(t *ot.Order) bool {
	return t.Firm != 0 && t.ID != 0 && t.Side.Valid() && t.Capacity.Valid() && validSize(t.Size) && t.TimeInForce&^ot.GTC == ot.Day
}

func (e *Engine) expressCancel(events []msg.Event, c *msg.Command) []msg.Event {
	slot := e.store.Locate(c.Firm(), c.OrderID())
	if !slot.Taken() || slot.Order().Extra != nil {
		return e.apply(events, c)
	}
	o := slot.Order()
	events = events[:len(events)+1]
	ev := &events[len(events)-1]
	e.begin(ev, msg.Cancelled)
	ev.Reason, ev.Series, ev.Price, ev.Size, ev.Party.Filled = msg.ReasonRequested, o.Series, o.Price(), o.Open(), o.Filled()
	o.Identify(&ev.Party)
	o.State = live.Out
	o.Reduce(o.Open())
	e.store.Vacate(slot)
	s := e.series.at(o.Series)
	if top := e.levels.Remove(&o.Entry); top || s.restless() {
		return e.finishExpress(events, s)
	}
	return events
}

func (e *Engine) expressQuote(events []msg.Event, c *msg.Command) []msg.Event {
	q, s := e.store.FindQuote(c.Firm(), c.Series()), e.series.at(c.Series())
	if q == nil {
		return e.apply(events, c)
	}
	// The quote is seldom in the cache. Reading all of it first overlaps the waits.
	bid, ask := c.Sides()
	bidSide, askSide := &q.Sides[0], &q.Sides[1]
	bidKind, askKind := requoted(bidSide, bid), requoted(askSide, ask)
	if !q.Maker.MayQuote(c.Session()) || !s.open || s.book.Crosses(ot.Buy, bid.Price) || s.book.Crosses(ot.Sell, ask.Price) ||
		!validSize(bid.Size) || !validSize(ask.Size) || !s.class.allows(bid.Price) || !s.class.allows(ask.Price) || bid.Price >= ask.Price ||
		s.beyondBook() && (s.reachesBeyondBook(ot.Buy, bid.Price) || s.reachesBeyondBook(ot.Sell, ask.Price)) {
		return e.apply(events, c)
	}
	q.Sign(c.Quote().Tag, c.Session())
	if bidSide.Renew(bid); bidKind == msg.Replaced {
		bidSide.Resize(bid.Size)
	} else {
		s.book.Put(&e.levels, &bidSide.Entry, e.backOfQuotes(bidSide), bid.Size)
	}
	if askSide.Renew(ask); askKind == msg.Replaced {
		askSide.Resize(ask.Size)
	} else {
		s.book.Put(&e.levels, &askSide.Entry, e.backOfQuotes(askSide), ask.Size)
	}
	bidSide.State, askSide.State = live.Resting, live.Resting

	events = events[:len(events)+3]
	three := (*[3]msg.Event)(events[len(events)-3:])
	e.begin(&three[0], msg.Quoted)
	describeQuote(&three[0], bidSide, bid, ask)
	// A side that keeps its place is told of before one that arrives.
	if askKind == msg.Replaced && bidKind == msg.Rested {
		bidSide, askSide, bidKind, askKind = askSide, bidSide, askKind, bidKind
	}
	e.begin(&three[1], bidKind)
	describeSide(&three[1], bidSide)
	e.begin(&three[2], askKind)
	describeSide(&three[2], askSide)
	return e.finishExpress(events, s)
}

// requoted returns the event that new terms would give a side of a quote.
func requoted(side *live.Order, to ot.Level) msg.EventKind {
	kind := msg.Rested
	if side.Keeps(to) {
		kind = msg.Replaced
	}
	return kind
}

func (e *Engine) backOfQuotes(side *live.Order) book.Place {
	return book.Place{Stamp: e.nextStamp(), Price: side.Price(), Side: side.Side, Queue: book.Quotes}
}

func describeSide(ev *msg.Event, o *live.Order) {
	size := o.Open()
	ev.Series, ev.Price, ev.Size, ev.Party.Open, ev.Party.Displayed = o.Series, o.Price(), size, size, size
	o.Identify(&ev.Party)
}

// restless reports whether anything could notice a change beneath the best prices.
func (s *series) restless() bool { return s.features != nil && !s.features.calm }

// finishExpress ends a command that may have changed a series' BBO.
func (e *Engine) finishExpress(events []msg.Event, s *series) []msg.Event {
	if e.events = events; s.features == nil { // so there is nothing to settle
		e.publishBBO(s)
		return e.handBack()
	}
	e.touch(s)
	return e.finish()
}
