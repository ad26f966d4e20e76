package market

import (
	"github.com/curbmatch/curb/book"
	"github.com/curbmatch/curb/match/internal/live"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// This file is the one way for an order to take a place.

// Accept makes an admitted order live. It is Out until it arrives.
func (m *Market) Accept(s *Series, slot live.Slot, t *ot.Order) *live.Order {
	o := m.Orders.AddAt(slot, t)
	if live.NeedsExtra(t) {
		m.Extend(s, o).SetConditions(t)
	}
	m.Report(msg.Accepted, o)
	m.NoteOrder(s)
	return o
}

// AcceptImmediate makes live an admitted order that will never rest, and so needs no Extra.
func (m *Market) AcceptImmediate(t *ot.Order) *live.Order {
	o := m.Orders.Add(t)
	m.Report(msg.Accepted, o)
	return o
}

// AcceptResting is Accept and Rest in one step, for an admitted order whose arrival
// would do nothing else: a plain Day or GTC limit order that reaches nothing, and
// need not be seen to arrive, in an active series that has a book. Most orders are such.
// For any other it changes nothing, and returns false.
func (m *Market) AcceptResting(s *Series, slot live.Slot, t *ot.Order) bool {
	// The mask passes Day and GTC with no branch between them.
	if !live.IsPlain(t) || t.TimeInForce&^ot.GTC != ot.Day || !s.Tracker.Active() || s.Book == &m.noOrders {
		return false
	}
	contra := t.Side.Opposite()
	rank := contra.Rank(t.Price)
	if best := s.Book.Best(contra); best != nil && rank <= contra.Rank(best.Price()) || rank <= s.bestQuoted(contra) {
		return false
	}
	if s.Features != nil && (s.hidesAt(contra, rank) || s.seesEveryArrival()) {
		return false
	}

	// Reading the terms from t, and writing the events last, lets the waits for the
	// record and for the level overlap with each other and with those writes.
	o := m.Orders.TryAddAt(slot, t.Firm)
	if o == nil {
		o = m.Orders.AddAt(slot, t)
	} else {
		o.Set(t)
	}
	o.State = live.Resting
	at := book.Place{Price: t.Price, Stamp: m.NextStamp(), Side: t.Side, Queue: live.QueueFor(t.Capacity)}
	if s.Book.Put(&m.levels, &o.Entry, at, t.Size) || s.watched() {
		m.grown(s, o)
	}
	if m.omitted[msg.Accepted] || m.omitted[msg.Rested] {
		m.reportSomeOfOrder(t)
		return true
	}
	seq := m.Seq
	events := m.emitMany(2)
	accepted, rested := &events[0], &events[1]
	*accepted = msg.Event{Seq: seq + 1, Time: m.Now, Kind: msg.Accepted}
	describeNew(accepted, t)
	*rested = msg.Event{Seq: seq + 2, Time: m.Now, Kind: msg.Rested}
	describeNew(rested, t)
	rested.Party.Displayed = t.Size
	return true
}

// reportSomeOfOrder ends AcceptResting when an event is omitted.
func (m *Market) reportSomeOfOrder(t *ot.Order) {
	if ev := m.Emit(msg.Accepted); ev != nil {
		describeNew(ev, t)
	}
	if ev := m.Emit(msg.Rested); ev != nil {
		describeNew(ev, t)
		ev.Party.Displayed = t.Size
	}
}

func describeNew(ev *msg.Event, t *ot.Order) {
	ev.Series, ev.Price, ev.Size = t.Series, t.Price, t.Size
	p := &ev.Party
	p.Order, p.Tag, p.Open, p.Firm, p.Session = t.ID, t.Tag, t.Size, t.Firm, t.Session
	p.Side, p.Capacity, p.Kind = t.Side, t.Capacity, msg.OrderParty
}

// Extend returns an order's Extra, giving it one if need be.
func (m *Market) Extend(s *Series, o *live.Order) *live.Extra {
	if o.Extra == nil {
		f := s.needFeatures()
		m.Orders.Extend(o).Position = int32(len(f.Orders))
		f.Orders = append(f.Orders, o)
		m.countWaiting(o, +1)
	}
	return o.Extra
}

// Hold keeps an order outside the book: for its stop price, for its routes'
// answers or, being a market order, for the auction.
func (m *Market) Hold(s *Series, o *live.Order) {
	m.Extend(s, o).Stamp = m.NextStamp()
	if o.State = live.Held; o.Unelected() {
		o.State = live.Stopped
		s.Features.Stops.Add(o)
	}
	m.Touch(s)
	m.Report(msg.Held, o)
}

// Rest gives what an arrival has left its place, and tells of it. It takes the
// latest time, unless oldStamp is not zero.
func (m *Market) Rest(s *Series, o *live.Order, oldStamp uint64) {
	stamp := oldStamp
	if stamp == 0 {
		stamp = m.NextStamp()
		if x := o.Extra; x != nil {
			x.Stamp, x.RestedAt = stamp, m.Now
			if x.Collared && x.CollarTimer == 0 {
				m.StartCollarRest(o, stamp, m.Now.Add(m.Prices.CollarRest()))
			}
		}
	}
	if o.Kind == msg.QuoteParty {
		m.restQuoteSide(s, o, stamp)
	} else {
		m.Place(s, o, stamp, o.FreshDisplay())
		m.Report(msg.Rested, o)
	}
	if s.KeepsTop() && oldStamp == 0 {
		m.considerForTop(s, o)
	}
}

// Place puts an order in the Display Process, the Working Process or both.
func (m *Market) Place(s *Series, o *live.Order, stamp uint64, shown ot.Size) {
	if o.Hidden() {
		if o.State = live.Dormant; o.Instructions.HasAny(live.Stock) {
			s.Class.Contingent.Add(o)
		}
		s.applyStockCondition(o)
		m.Touch(s)
		return
	}
	o.State = live.Resting
	if o.Reserve() {
		s.Features.Working.Add(o)
		m.Touch(s)
	}
	m.show(s, o, stamp, shown)
}

func (m *Market) show(s *Series, o *live.Order, stamp uint64, size ot.Size) {
	if s.Book == &m.noOrders {
		s.Book = new(book.Book)
	}
	at := book.Place{Price: o.Price(), Stamp: stamp, Side: o.Side, Queue: live.QueueFor(o.Capacity)}
	if s.Book.Put(&m.levels, &o.Entry, at, size) || s.watched() {
		m.grown(s, o)
	}
}

// grown tells whatever watches an order's series of the order's new display.
func (m *Market) grown(s *Series, o *live.Order) {
	if m.Touch(s); s.watched() {
		s.Features.Working.DisplayAdded(o.Side, o.Price(), o.Size())
	}
}

// watched reports whether a hidden order could notice a change beneath the best prices.
func (s *Series) watched() bool { return s.Features != nil && s.Features.Working.Watching() }

// applyStockCondition keeps a hidden order in the Working Process only while its
// stock condition, if any, holds.
func (s *Series) applyStockCondition(o *live.Order) {
	switch holds := s.Class.Contingent.Holds(o); {
	case holds && o.State == live.Dormant:
		o.State = live.Working
		s.Features.Working.Add(o)
	case !holds && o.State == live.Working:
		o.State = live.Dormant
		s.Features.Working.Remove(o)
	}
}

// RefreshReserves shows each Reserve order whose display ran out again, with a
// new time. Its reserve keeps the old one (964NY).
func (m *Market) RefreshReserves() {
	for _, o := range m.exhausted {
		if o.State == live.Resting {
			m.show(m.SeriesOf(o), o, m.NextStamp(), o.FreshDisplay())
			m.Report(msg.Rested, o)
		}
	}
	m.exhausted = m.exhausted[:0]
}

// Impossible is the state of an order that cannot exist between commands.
const Impossible live.State = 255

// StateBetweenCommands says where an order in a series, which may be nil, must be
// once a command has ended. It gives Working for Dormant too.
func StateBetweenCommands(s *Series, o *live.Order) live.State {
	switch {
	case o.Here() == 0:
		return live.Out
	case s == nil || o.Extra != nil && o.Extra.CancelReason != 0:
		return Impossible
	case o.Unelected():
		return live.Stopped
	case o.TimeInForce == ot.IOC || o.Instructions.HasAny(ot.NOW) || o.Type == ot.Market && (s.Open || o.Hidden()):
		return Impossible
	case o.Type == ot.Market || o.Waiting():
		return live.Held
	case o.Hidden():
		return live.Working
	default:
		return live.Resting
	}
}
