package market

import (
	"github.com/curbmatch/curb/match/internal/live"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// SendEventsTo makes the market append its events to the caller's slice.
func (m *Market) SendEventsTo(events []msg.Event) { m.events = events }

// TakeEvents gives the caller's slice back, and keeps nothing of it.
func (m *Market) TakeEvents() (events []msg.Event) {
	events, m.events = m.events, nil
	return events
}

// Omit leaves out these kinds of event, and only these. They are still numbered.
func (m *Market) Omit(kinds []msg.EventKind) {
	clear(m.omitted[:])
	for _, kind := range kinds {
		m.omitted[kind] = true
	}
	m.omitsQuotes = m.omitted[msg.Quoted] || m.omitted[msg.Rested] || m.omitted[msg.Replaced]
}

// Emit appends a blank event for the caller to fill in place, which is good until
// the next one. It returns nil for a kind that is omitted.
func (m *Market) Emit(kind msg.EventKind) *msg.Event {
	if m.Seq++; m.omitted[kind] {
		return nil
	}
	n := len(m.events)
	if n == cap(m.events) {
		m.events = append(m.events, msg.Event{}) // only to grow: appending would copy the blank
	}
	m.events = m.events[:n+1]
	ev := &m.events[n]
	*ev = msg.Event{Seq: m.Seq, Time: m.Now, Kind: kind}
	return ev
}

// emitMany appends events that are not omitted, for the caller to write in full.
func (m *Market) emitMany(count int) []msg.Event {
	n := len(m.events)
	if n+count > cap(m.events) {
		m.events = append(m.events, make([]msg.Event, count)...)
	}
	m.events = m.events[:n+count]
	m.Seq += uint64(count)
	return m.events[n:]
}

// Put appends an event that is built already.
func (m *Market) Put(built msg.Event) {
	if ev := m.Emit(built.Kind); ev != nil {
		*ev = built
		ev.Seq, ev.Time = m.Seq, m.Now
	}
}

// Report tells of an order as it stands. It returns the event as Emit does.
func (m *Market) Report(kind msg.EventKind, o *live.Order) *msg.Event {
	ev := m.Emit(kind)
	if ev != nil {
		ev.Market, ev.Series, ev.Price, ev.Size = o.Type == ot.Market, o.Series, o.Price(), o.Here()
		o.Describe(&ev.Party)
	}
	return ev
}

// Notify tells of a firm, a class or the day.
func (m *Market) Notify(kind msg.EventKind, n msg.Notice) { m.Put(msg.NoticeEvent(kind, n)) }

// NotifySeries tells of a series.
func (m *Market) NotifySeries(kind msg.EventKind, s *Series, reason msg.Reason) {
	m.Notify(kind, msg.Notice{Underlying: s.Class.Underlying, Series: s.ID, Reason: reason})
}
