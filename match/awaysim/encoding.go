package awaysim

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"maps"
	"slices"

	ot "github.com/curbmatch/curb/ordertypes"
)

// The encoding is a version byte, a state as JSON, and a CRC-32 of both.
const encodingVersion = 1

type state struct {
	Now       ot.Time
	Exchanges []exchangeState
}

type exchangeState struct {
	Name     ot.Symbol
	Answered uint64
	Quotes   map[ot.SeriesID]ot.BBO `json:",omitempty"` // written in key order
	Routes   []route                `json:",omitempty"`
}

// Name is the simulator's name as a part of a snapshot.
func (s *Simulator) Name() string { return "awaysim" }

// MarshalBinary implements [encoding.BinaryMarshaler]. It writes the quotes and
// the waiting routes, not the Config. Equal states give equal bytes.
func (s *Simulator) MarshalBinary() ([]byte, error) {
	st := state{Now: s.now}
	for _, x := range s.exchanges {
		st.Exchanges = append(st.Exchanges, exchangeState{x.name, x.answered, x.quotes, x.routes})
	}
	text, err := json.Marshal(st)
	if err != nil {
		return nil, fmt.Errorf("awaysim state: %w", err)
	}
	data := append([]byte{encodingVersion}, text...)
	return binary.BigEndian.AppendUint32(data, crc32.ChecksumIEEE(data)), nil
}

// UnmarshalBinary implements [encoding.BinaryUnmarshaler]. It replaces the
// simulator's state and keeps its Config. Waiting routes keep their deadlines,
// and each exchange still answers in order. An error changes nothing.
func (s *Simulator) UnmarshalBinary(data []byte) error {
	st, err := readState(data)
	if err != nil {
		return fmt.Errorf("awaysim state: %w", err)
	}
	read := Simulator{config: s.config, now: st.Now}
	for i, saved := range st.Exchanges {
		if err := saved.check(); err != nil {
			return fmt.Errorf("awaysim state: exchange %q: %w", saved.Name, err)
		}
		if i > 0 && st.Exchanges[i-1].Name.Compare(saved.Name) >= 0 {
			return fmt.Errorf("awaysim state: exchange %q: repeated or out of order", saved.Name)
		}
		x := read.exchange(saved.Name)
		x.answered, x.routes = saved.Answered, saved.Routes
		maps.Copy(x.quotes, saved.Quotes)
	}
	*s = read
	return nil
}

func readState(data []byte) (st state, err error) {
	end := len(data) - crc32.Size
	switch {
	case end < 1:
		return st, fmt.Errorf("length %d: cut short", len(data))
	case data[0] != encodingVersion:
		return st, fmt.Errorf("version %d: want %d", data[0], encodingVersion)
	case binary.BigEndian.Uint32(data[end:]) != crc32.ChecksumIEEE(data[:end]):
		return st, errors.New("checksum does not match")
	}
	decoder := json.NewDecoder(bytes.NewReader(data[1:end]))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&st); err != nil {
		return st, err
	}
	if st.Now < 0 || st.Now > ot.MaxTime {
		return st, fmt.Errorf("time %d is impossible", st.Now)
	}
	return st, nil
}

func (x *exchangeState) check() error {
	if x.Name.IsZero() {
		return errors.New("no name")
	}
	for _, series := range slices.Sorted(maps.Keys(x.Quotes)) {
		q := x.Quotes[series]
		if series == 0 || q.Bid != (ot.Level{}) && !possible(q.Bid) || q.Ask != (ot.Level{}) && !possible(q.Ask) {
			return fmt.Errorf("quote %s in series %d is impossible", q, series)
		}
	}
	var last ot.RouteID
	for _, r := range x.Routes {
		if r.ID <= last || r.Due > ot.MaxTime || !r.Side.Valid() || !possible(ot.Level{Price: r.Price, Size: r.Size}) {
			return fmt.Errorf("route %d is impossible or out of order", r.ID)
		}
		last = r.ID
	}
	return nil
}

func possible(l ot.Level) bool {
	return l.Price > 0 && l.Price <= ot.MaxPrice && l.Size > 0 && l.Size <= ot.MaxSize
}
