package awaysim

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/curbmatch/curb/internal/wire"
	ot "github.com/curbmatch/curb/ordertypes"
)

const (
	magic   = "CURBAWAY"
	version = 1
)

// Name is the simulator's name as a part of a snapshot.
func (s *Simulator) Name() string { return "awaysim" }

// MarshalBinary implements [encoding.BinaryMarshaler]. It writes the quotes and
// the waiting routes, not the Config. Equal states give equal bytes.
func (s *Simulator) MarshalBinary() ([]byte, error) {
	var w wire.Writer
	w.Header(magic, version)
	wire.PutInt(&w, s.now)
	w.Count(len(s.exchanges))
	for _, x := range s.exchanges {
		w.Symbol(x.name)
		x.write(&w)
	}
	return w.Seal(), nil
}

// UnmarshalBinary implements [encoding.BinaryUnmarshaler]. It replaces the
// simulator's state and keeps its Config. Waiting routes keep their deadlines,
// and each exchange still answers in order. An error changes nothing.
func (s *Simulator) UnmarshalBinary(data []byte) error {
	r, _, err := wire.Open(data, magic, version)
	if err != nil {
		return fmt.Errorf("awaysim state: %w", err)
	}
	read := Simulator{config: s.config, now: wire.Int[ot.Time](&r)}
	if read.now < 0 || read.now > ot.MaxTime {
		r.Failf("time %d is impossible", read.now)
	}
	var last ot.Symbol
	for n := r.Count(math.MaxInt32, 1); n > 0 && r.Err() == nil; n-- {
		name := r.Symbol()
		if name.Compare(last) <= 0 {
			r.Failf("exchange %q: unnamed, repeated or out of order", name)
		}
		read.exchange(name).read(&r)
		last = name
	}
	if err := r.Close(); err != nil {
		return fmt.Errorf("awaysim state: %w", err)
	}
	*s = read
	return nil
}

func (x *exchange) write(w *wire.Writer) {
	wire.PutUint(w, x.answered)
	w.Count(len(x.quotes))
	for _, series := range slices.Sorted(maps.Keys(x.quotes)) {
		wire.PutUint(w, series)
		writeLevel(w, x.quotes[series].Bid)
		writeLevel(w, x.quotes[series].Ask)
	}
	w.Count(len(x.routes))
	for _, route := range x.routes {
		wire.PutUint(w, route.id)
		wire.PutInt(w, route.due)
		wire.PutUint(w, route.series)
		wire.PutUint(w, route.side)
		writeLevel(w, ot.Level{Price: route.price, Size: route.size})
		w.Bool(route.recalled)
	}
}

func (x *exchange) read(r *wire.Reader) {
	x.answered = wire.Uint[uint64](r)
	var lastSeries ot.SeriesID
	for n := r.Count(int(ot.MaxSeriesID), 1); n > 0 && r.Err() == nil; n-- {
		series, q := wire.Uint[ot.SeriesID](r), ot.BBO{Bid: readLevel(r), Ask: readLevel(r)}
		if series <= lastSeries || q == (ot.BBO{}) {
			r.Failf("exchange %s: the quote in series %d is empty or out of order", x.name, series)
		}
		x.quotes[series], lastSeries = q, series
	}
	var lastID ot.RouteID
	for n := r.Count(math.MaxInt32, 1); n > 0 && r.Err() == nil; n-- {
		route := route{id: wire.Uint[ot.RouteID](r), due: wire.Int[ot.Time](r), series: wire.Uint[ot.SeriesID](r), side: wire.Uint[ot.Side](r)}
		level := readLevel(r)
		route.price, route.size, route.recalled = level.Price, level.Size, r.Bool()
		if route.id <= lastID || route.due < 0 || route.due > ot.MaxTime || !route.side.Valid() || route.size == 0 {
			r.Failf("exchange %s: route %d is impossible or out of order", x.name, route.id)
		}
		x.routes, lastID = append(x.routes, route), route.id
	}
}

func writeLevel(w *wire.Writer, l ot.Level) {
	wire.PutInt(w, l.Price)
	wire.PutInt(w, l.Size)
}

func readLevel(r *wire.Reader) ot.Level {
	l := ot.Level{Price: wire.Int[ot.Price](r), Size: wire.Int[ot.Size](r)}
	if l != (ot.Level{}) && (l.Price <= 0 || l.Price > ot.MaxPrice || l.Size <= 0 || l.Size > ot.MaxSize) {
		r.Failf("%d contracts at %s is impossible", l.Size, l.Price)
	}
	return l
}
