package session

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/curbmatch/curb/internal/wire"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

const (
	magic   = "CURBSESS"
	version = 1
)

// Name is the Log's name as a part of a snapshot.
func (l *Log) Name() string { return "session" }

// MarshalBinary implements [encoding.BinaryMarshaler]. It writes the messages
// that are kept, not the Config. Logs that would replay the same messages give
// the same bytes.
func (l *Log) MarshalBinary() ([]byte, error) {
	var c coder
	c.w.Header(magic, version)
	c.w.Count(len(l.streams))
	for _, id := range slices.SortedFunc(maps.Keys(l.streams), ID.compare) {
		s := l.streams[id]
		wire.PutUint(&c.w, s.last)
		c.w.Count(len(s.ring))
		for i := range s.ring {
			c.entry(*s.at(i))
		}
	}
	return c.w.Seal(), nil
}

// UnmarshalBinary implements [encoding.BinaryUnmarshaler]. It replaces the
// Log's messages and keeps its Config: with a lower Keep than before, the oldest
// are gone. An error changes nothing.
func (l *Log) UnmarshalBinary(data []byte) error {
	r, _, err := wire.Open(data, magic, version)
	if err != nil {
		return fmt.Errorf("session log: %w", err)
	}
	c := &coder{r: r, reading: true}
	streams := map[ID]*stream{}
	var previous ID
	for n := c.r.Count(math.MaxInt32, 1); n > 0 && c.r.Err() == nil; n-- {
		id, s := c.stream(l.keep())
		if len(streams) > 0 && id.compare(previous) <= 0 {
			c.r.Failf("firm %d, session %d: repeated or out of order", id.Firm, id.Session)
		}
		streams[id], previous = s, id
	}
	if err := c.r.Close(); err != nil {
		return fmt.Errorf("session log: %w", err)
	}
	l.streams = streams
	return nil
}

// A coder writes or reads each field that it is shown, so that one list of the
// fields serves both.
type coder struct {
	w       wire.Writer
	r       wire.Reader
	reading bool
}

func unsigned[T wire.Unsigned](c *coder, v *T) {
	if c.reading {
		*v = wire.Uint[T](&c.r)
	} else {
		wire.PutUint(&c.w, *v)
	}
}

func signed[T wire.Signed](c *coder, v *T) {
	if c.reading {
		*v = wire.Int[T](&c.r)
	} else {
		wire.PutInt(&c.w, *v)
	}
}

func (c *coder) flag(v *bool) {
	if c.reading {
		*v = c.r.Bool()
	} else {
		c.w.Bool(*v)
	}
}

func (c *coder) symbol(s *ot.Symbol) {
	if c.reading {
		*s = c.r.Symbol()
	} else {
		c.w.Symbol(*s)
	}
}

// stream reads one session's messages, and keeps the latest.
func (c *coder) stream(keep int) (id ID, s *stream) {
	s = &stream{last: wire.Uint[uint64](&c.r)}
	count := c.r.Count(math.MaxInt, 1)
	if count == 0 || uint64(count) > s.last || s.last > math.MaxInt64 {
		c.r.Failf("a session keeps %d of %d messages", count, s.last)
	}
	for i := 0; i < count && c.r.Err() == nil; i++ {
		e := c.entry(entry{})
		m := e.message()
		if i > 0 && m.To() != id {
			c.r.Failf("firm %d, session %d: a message is for another session", id.Firm, id.Session)
		}
		if id = m.To(); count-i <= keep {
			s.ring = append(s.ring, e)
		}
	}
	return id, s
}

func (c *coder) entry(e entry) entry {
	from := e.event
	unsigned(c, &from.Kind)
	switch from.Kind {
	case msg.Traded, msg.Busted, msg.Adjusted:
		t, _ := from.Trade()
		e.event = msg.TradeEvent(from.Kind, c.trade(t))
		c.flag(&e.seller)
	case msg.RouteFilled:
		r, _ := from.Route()
		unsigned(c, &r.ID)
		signed(c, &r.Overfill)
		c.symbol(&r.Exchange)
		e.event = msg.RouteEvent(from.Kind, r)
	case msg.PackageFilled:
		id := from.PackageID()
		unsigned(c, &id)
		e.event = msg.PackageFilledEvent(id, msg.Party{}, ot.Level{})
	default:
		c.r.Failf("an event of kind %d is no execution", from.Kind)
	}
	if c.reading {
		from = e.event
	}
	c.common(&from)
	e.event = from
	return e
}

// trade leaves out what common has.
func (c *coder) trade(t msg.Trade) msg.Trade {
	unsigned(c, &t.ID)
	unsigned(c, &t.Package)
	unsigned(c, &t.Incoming)
	unsigned(c, &t.Step)
	c.party(&t.Sell)
	return t
}

// common has the fields that every event exports.
func (c *coder) common(ev *msg.Event) {
	unsigned(c, &ev.Seq)
	signed(c, &ev.Time)
	unsigned(c, &ev.Reason)
	c.flag(&ev.Market)
	unsigned(c, &ev.Series)
	signed(c, &ev.Price)
	signed(c, &ev.Size)
	c.party(&ev.Party)
}

func (c *coder) party(p *msg.Party) {
	unsigned(c, &p.Order)
	unsigned(c, &p.Tag)
	signed(c, &p.Open)
	signed(c, &p.Filled)
	signed(c, &p.Displayed)
	unsigned(c, &p.Firm)
	unsigned(c, &p.Session)
	unsigned(c, &p.Side)
	unsigned(c, &p.Capacity)
	unsigned(c, &p.Kind)
	unsigned(c, &p.Factor)
}
