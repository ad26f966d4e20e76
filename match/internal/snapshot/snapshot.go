// Package snapshot writes and reads a kernel's state between commands, each writer
// beside its reader.
//
// What can be derived is not stored. A reader trusts nothing: it makes the checks
// that the commands would have made, so that no bytes can give an engine that
// would later panic.
package snapshot

import (
	"hash/crc64"
	"math"

	"github.com/curbmatch/curb/internal/wire"
	"github.com/curbmatch/curb/match/internal/execution"
	"github.com/curbmatch/curb/match/internal/live"
	"github.com/curbmatch/curb/match/internal/market"
	"github.com/curbmatch/curb/match/internal/routes"
	"github.com/curbmatch/curb/match/internal/trades"
	ot "github.com/curbmatch/curb/ordertypes"
)

// The versions of the stored form. Read opens all of them.
const (
	// VersionFirst is that of the first release.
	VersionFirst = 1
	// VersionSecond adds protections, top orders, series' last days and halts, GTC complex
	// orders and price-improvement auctions.
	VersionSecond = 2

	// Version is the one that Write writes.
	Version = VersionSecond
)

// maxCounter bounds the engine's counters, far above any real use.
const maxCounter = 1 << 47

// A writer writes a kernel.
type writer struct {
	*execution.Kernel
	w         *wire.Writer
	displayed []market.Interest
	// afterSeries, unless it is nil, may take what has been written so far.
	afterSeries func()
}

// Write writes a kernel's state, but for its limiter's.
func Write(w *wire.Writer, k *execution.Kernel) { (&writer{Kernel: k, w: w}).write() }

// Hash returns a checksum of what Write would write and then of more, while holding
// only one series' bytes at a time.
func Hash(k *execution.Kernel, more []byte) (sum uint64) {
	table, w := crc64.MakeTable(crc64.ECMA), new(wire.Writer)
	add := func() { sum, *w = crc64.Update(sum, table, w.Data()), wire.NewWriter(w.Data()[:0]) }
	(&writer{Kernel: k, w: w, afterSeries: add}).write()
	w.Bytes(more)
	add()
	return sum
}

func (e *writer) write() {
	w := e.w
	wire.PutInt(w, e.Now)
	for _, n := range counters(e.Kernel) {
		wire.PutUint(w, *n)
	}
	wire.PutInt(w, e.Day.Date)
	wire.PutUint(w, e.Day.Count)
	w.Bool(e.Day.Begun)
	w.Bool(e.Day.Closed)
	w.Count(len(e.Classes()))
	for _, c := range e.Classes() {
		writeClass(w, c)
	}
	w.Count(e.SeriesCount())
	for s := range e.Series.All() {
		writeSeries(w, s)
		e.writeDisplayed(s)
		if e.writeTops(s); e.afterSeries != nil {
			e.afterSeries()
		}
	}
	e.writeUndisplayed()
	e.Trades.Write(w)
	e.writeProtections()
	e.writeAuctions()
}

func counters(k *execution.Kernel) [6]*uint64 {
	return [...]*uint64{&k.Seq, &k.Stamp, &k.RoutesSent, &k.Day.FirstTrade, &k.Counts.Published, &k.Counts.Withheld}
}

// A loader fills a new kernel.
type loader struct {
	*execution.Kernel
	r       *wire.Reader
	version uint64
	pending []routes.Route  // read with their orders, and added by id at the end
	stamps  map[uint64]bool // of ranked orders, which must differ
	side    live.Order      // the last quote side read

	missingStrategy string
}

// more reports whether to read another of n items.
func (l *loader) more(n int) bool { return n > 0 && l.r.Err() == nil }

// expect reports whether all is well so far and ok holds.
func (l *loader) expect(ok bool, what string) bool {
	if !ok {
		l.r.Failf("%s", what)
	}
	return l.r.Err() == nil
}

// Read fills a new kernel with what Write wrote. Any error is left in r. If the error
// is that a class names a strategy which the kernel lacks, Read returns that name.
func Read(r *wire.Reader, k *execution.Kernel, version uint64) (missingStrategy string) {
	l := &loader{Kernel: k, r: r, version: version, stamps: map[uint64]bool{}}
	k.Now = wire.Int[ot.Time](r)
	for _, n := range counters(k) {
		*n = wire.Uint[uint64](r)
		l.expect(*n <= maxCounter, "a counter is out of range")
	}
	k.Day.Date, k.Day.Count, k.Day.Begun, k.Day.Closed = wire.Int[ot.Date](r), wire.Uint[uint32](r), r.Bool(), r.Bool()
	l.expect(k.Now >= 0 && k.Now <= ot.MaxTime && (k.Day.Date == 0 || k.Day.Date.Valid()), "the time or date is out of range")
	for n := r.Count(math.MaxInt32, 1); l.more(n); n-- {
		l.readClass()
	}
	for n := r.Count(int(ot.MaxSeriesID), 1); l.more(n); n-- {
		if s := l.readSeries(); s != nil {
			if l.readDisplayed(s); l.version >= VersionSecond {
				l.readTops(s)
			}
		}
	}
	l.readUndisplayed()
	l.addRoutes()
	k.Trades = trades.Read(r, k.Trades.Keep)
	l.expect(k.Day.FirstTrade <= k.Trades.Next(), "the day's first trade is yet to come")
	if version >= VersionSecond {
		l.readProtections()
		l.readAuctions()
	}
	k.AssumeSettled()
	return l.missingStrategy
}
