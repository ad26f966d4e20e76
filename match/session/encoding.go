package session

import (
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"maps"
	"slices"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// The encoding is a version byte, varints, and a CRC-32 of both. The varints are
// Keep, the number of sessions, and for each session by id: its last number, how
// many messages it keeps, and those, the oldest first.
const (
	version      = 1
	checksumSize = 4
)

var errCorrupt = errors.New("the data is truncated or corrupt")

// Name identifies the Log and its settings in a snapshot.
func (l *Log) Name() string { return fmt.Sprintf("session(keep=%d)", l.keep()) }

// MarshalBinary implements [encoding.BinaryMarshaler]. Logs that would replay
// the same messages give the same bytes.
func (l *Log) MarshalBinary() ([]byte, error) {
	c := &coder{data: []byte{version}}
	number(c, new(l.keep()))
	number(c, new(len(l.streams)))
	for _, id := range slices.SortedFunc(maps.Keys(l.streams), ID.compare) {
		s := l.streams[id]
		number(c, &s.last)
		number(c, new(len(s.ring)))
		for i := range s.ring {
			c.entry(*s.at(i))
		}
	}
	return binary.BigEndian.AppendUint32(c.data, crc32.ChecksumIEEE(c.data)), nil
}

// UnmarshalBinary implements [encoding.BinaryUnmarshaler]. The data must come
// from a Log with the same settings. On an error the Log is as it was.
func (l *Log) UnmarshalBinary(data []byte) error {
	streams, err := decode(data, l.keep())
	if err != nil {
		return fmt.Errorf("session log: %w", err)
	}
	l.streams = streams
	return nil
}

func decode(data []byte, keep int) (map[ID]*stream, error) {
	end := len(data) - checksumSize
	if end < 1 || crc32.ChecksumIEEE(data[:end]) != binary.BigEndian.Uint32(data[end:]) {
		return nil, errCorrupt
	}
	if data[0] != version {
		return nil, fmt.Errorf("version %d: want %d", data[0], version)
	}
	c := &coder{data: data[1:end], reading: true}
	var kept, sessions int
	if number(c, &kept); kept != keep && !c.failed {
		return nil, fmt.Errorf("it was saved with Keep %d, not %d", kept, keep)
	}
	number(c, &sessions)
	streams := map[ID]*stream{}
	var previous ID
	for i := range sessions {
		id, s := c.stream(keep)
		if c.failed || i > 0 && id.compare(previous) <= 0 {
			return nil, errCorrupt
		}
		streams[id], previous = s, id
	}
	if c.failed || sessions < 0 || len(c.data) > 0 {
		return nil, errCorrupt
	}
	return streams, nil
}

// A coder writes or reads each field that it is shown, so that one list of the
// fields serves both.
type coder struct {
	data            []byte
	reading, failed bool
}

func number[T ~int | ~int64 | ~uint8 | ~uint16 | ~uint32 | ~uint64](c *coder, v *T) {
	if !c.reading {
		c.data = binary.AppendUvarint(c.data, uint64(*v))
		return
	}
	n, size := binary.Uvarint(c.data)
	if size <= 0 || uint64(T(n)) != n {
		c.failed = true
		return
	}
	*v, c.data = T(n), c.data[size:]
}

func (c *coder) flag(v *bool) {
	var n uint8
	if *v {
		n = 1
	}
	number(c, &n)
	*v, c.failed = n == 1, c.failed || n > 1
}

func (c *coder) symbol(s *ot.Symbol) {
	var text [8]byte
	length := copy(text[:], s.String())
	if number(c, &length); length < 0 || length > len(text) {
		c.failed = true
		return
	}
	for i := range length {
		number(c, &text[i])
	}
	c.failed = c.failed || s.UnmarshalText(text[:length]) != nil
}

// stream reads one session's messages. It trusts no count with an allocation.
func (c *coder) stream(keep int) (id ID, s *stream) {
	s = &stream{}
	var count uint64
	number(c, &s.last)
	number(c, &count)
	c.failed = c.failed || count == 0 || count != min(s.last, uint64(keep)) || s.last >= 1<<63
	for ; count > 0 && !c.failed; count-- {
		e := c.entry(entry{})
		m := e.message()
		c.failed = c.failed || len(s.ring) > 0 && m.To() != id
		id, s.ring = m.To(), append(s.ring, e)
	}
	return id, s
}

func (c *coder) entry(e entry) entry {
	from := e.event
	number(c, &from.Kind)
	switch from.Kind {
	case msg.Traded, msg.Busted, msg.Adjusted:
		t, _ := from.Trade()
		e.event = msg.TradeEvent(from.Kind, c.trade(t))
		c.flag(&e.seller)
	case msg.RouteFilled:
		r, _ := from.Route()
		number(c, &r.ID)
		number(c, &r.Overfill)
		c.symbol(&r.Exchange)
		e.event = msg.RouteEvent(from.Kind, r)
	case msg.PackageFilled:
		id := from.PackageID()
		number(c, &id)
		e.event = msg.PackageFilledEvent(id, msg.Party{}, ot.Level{})
	default:
		c.failed = true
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
	number(c, &t.ID)
	number(c, &t.Package)
	number(c, &t.Incoming)
	number(c, &t.Step)
	c.party(&t.Sell)
	return t
}

// common has the fields that every event exports.
func (c *coder) common(ev *msg.Event) {
	number(c, &ev.Seq)
	number(c, &ev.Time)
	number(c, &ev.Reason)
	c.flag(&ev.Market)
	number(c, &ev.Series)
	number(c, &ev.Price)
	number(c, &ev.Size)
	c.party(&ev.Party)
}

func (c *coder) party(p *msg.Party) {
	number(c, &p.Order)
	number(c, &p.Tag)
	number(c, &p.Open)
	number(c, &p.Filled)
	number(c, &p.Displayed)
	number(c, &p.Firm)
	number(c, &p.Session)
	number(c, &p.Side)
	number(c, &p.Capacity)
	number(c, &p.Kind)
	number(c, &p.Factor)
}
