package match

import (
	"cmp"

	"github.com/curbmatch/curb/match/internal/live"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// emit appends a blank event for the caller to fill in place. The pointer is
// good until the next one.
func (e *Engine) emit(kind msg.EventKind) *msg.Event {
	n := len(e.events)
	if n == cap(e.events) {
		e.events = append(e.events, msg.Event{})
	}
	e.events = e.events[:n+1]
	ev := &e.events[n]
	e.begin(ev, kind)
	return ev
}

// begin makes ev the next event, and blank.
func (e *Engine) begin(ev *msg.Event, kind msg.EventKind) {
	e.seq++
	*ev = msg.Event{Seq: e.seq, Time: e.now, Kind: kind}
}

// put appends an event that is built already.
func (e *Engine) put(ev msg.Event) {
	e.seq++
	ev.Seq, ev.Time = e.seq, e.now
	e.events = append(e.events, ev)
}

// report tells of an order or quote side as it stands.
func (e *Engine) report(kind msg.EventKind, o *live.Order) *msg.Event {
	ev := e.emit(kind)
	ev.Market, ev.Series, ev.Price, ev.Size = o.Type == ot.Market, o.Series, o.Price(), o.Here()
	o.Describe(&ev.Party)
	return ev
}

func (e *Engine) notify(kind msg.EventKind, n msg.Notice) { e.put(msg.NoticeEvent(kind, n)) }

func (e *Engine) notifySeries(kind msg.EventKind, s *series, reason msg.Reason) {
	e.notify(kind, msg.Notice{Underlying: s.class.Underlying, Series: s.id, Reason: reason})
}

func (e *Engine) reject(c *msg.Command, reason msg.Reason) {
	r := c.Reject(reason)
	if reason == msg.ReasonConflict && c.Kind() == msg.CmdReplace {
		terms := e.findOpen(c.Firm(), c.OrderID()).Terms()
		terms.Type = c.Replacement().Type
		r.Conflict = terms.Conflict()
	}
	if reason == msg.ReasonConflict && c.Kind() == msg.CmdFloorTrade {
		t := c.FloorTrade()
		r.Conflict = cmp.Or(t.Order.Conflict(), t.Contra.Conflict())
	}
	e.put(msg.RejectedEvent(r))
}
