package match

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/curbmatch/curb/alloc"
	"github.com/curbmatch/curb/internal/wire"
	"github.com/curbmatch/curb/match/internal/away"
	"github.com/curbmatch/curb/match/internal/live"
	"github.com/curbmatch/curb/match/internal/routes"
	"github.com/curbmatch/curb/match/internal/trades"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/quotefilter"
)

// This file writes and reads an engine's state between commands, each writer
// beside its reader. What can be derived is not stored. A reader trusts nothing:
// it makes the checks that the commands would have made, so that no bytes can
// give an engine that would later panic.

// maxCounter bounds the engine's counters, far above any real use.
const maxCounter = 1 << 47

func (e *Engine) write(w *wire.Writer) {
	wire.PutInt(w, e.now)
	for _, n := range e.counters() {
		wire.PutUint(w, *n)
	}
	wire.PutInt(w, e.day.date)
	wire.PutUint(w, e.day.count)
	w.Bool(e.day.begun)
	w.Bool(e.day.closed)
	w.Count(len(e.classOrder))
	for _, c := range e.classOrder {
		c.write(w)
	}
	w.Count(len(e.bySymbol))
	for s := range e.series.all() {
		s.write(w)
		e.writeBook(w, s)
	}
	e.writeUndisplayed(w)
	e.trades.Write(w)
}

func (e *Engine) counters() [6]*uint64 {
	return [...]*uint64{&e.seq, &e.stamp, &e.routesSent, &e.day.firstTrade, &e.quoteCounts.Published, &e.quoteCounts.Withheld}
}

// A loader fills a new engine.
type loader struct {
	*Engine
	r       *wire.Reader
	pending []routes.Route  // read with their orders, and added by id at the end
	stamps  map[uint64]bool // of ranked orders, which must differ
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

func (e *Engine) read(r *wire.Reader) {
	l := &loader{Engine: e, r: r, stamps: map[uint64]bool{}}
	e.now = wire.Int[ot.Time](r)
	for _, n := range e.counters() {
		*n = wire.Uint[uint64](r)
		l.expect(*n <= maxCounter, "a counter is out of range")
	}
	e.day.date, e.day.count, e.day.begun, e.day.closed = wire.Int[ot.Date](r), wire.Uint[uint32](r), r.Bool(), r.Bool()
	l.expect(e.now >= 0 && e.now <= ot.MaxTime && (e.day.date == 0 || e.day.date.Valid()), "the time or date is out of range")
	for n := r.Count(math.MaxInt32, 1); l.more(n); n-- {
		l.readClass()
	}
	for n := r.Count(int(ot.MaxSeriesID), 1); l.more(n); n-- {
		if s := l.readSeries(); s != nil {
			l.readBook(s)
		}
	}
	l.readUndisplayed()
	l.addRoutes()
	e.trades = trades.Read(r, e.trades.Keep)
	l.expect(e.day.firstTrade <= e.trades.Next(), "the day's first trade is yet to come")
}

func (c *class) write(w *wire.Writer) {
	w.Symbol(c.Underlying)
	wire.PutInt(w, c.Increments.Below)
	wire.PutInt(w, c.Increments.Break)
	wire.PutInt(w, c.Increments.From)
	w.Text(c.Allocation)
	wire.PutInt(w, c.MaxMakers)
	wire.PutUint(w, c.phase)
	wire.PutUint(w, c.state)
	wire.PutUint(w, c.seats)
	wire.PutInt(w, c.contingent.LastSale)
	w.Count(len(c.makers))
	for _, m := range slices.SortedFunc(maps.Values(c.makers), func(a, b *live.Maker) int { return cmp.Compare(a.Seat, b.Seat) }) {
		wire.PutUint(w, m.Firm)
		wire.PutUint(w, m.Role)
		wire.PutUint(w, m.Seat)
		w.Bool(m.Blocked)
		w.Count(len(m.Disconnected))
		for _, session := range m.Disconnected {
			wire.PutUint(w, session)
		}
	}
}

func (l *loader) readClass() {
	r := l.r
	terms := ot.Class{
		Underlying: r.Symbol(),
		Increments: ot.Increments{Below: wire.Int[ot.Price](r), Break: wire.Int[ot.Price](r), From: wire.Int[ot.Price](r)},
		Allocation: r.Text(maxName), MaxMakers: wire.Int[int](r),
	}
	c, reason := l.addClass(terms)
	if reason != 0 {
		r.Failf("class %s: %v", terms.Underlying, reason)
		return
	}
	c.phase, c.state, c.seats = wire.Uint[ot.Phase](r), wire.Uint[alloc.State](r), wire.Uint[uint32](r)
	c.contingent.LastSale = wire.Int[ot.Price](r)
	l.expect(c == l.classOrder[len(l.classOrder)-1], "the classes are out of order")
	l.expect(c.phase >= ot.PreOpen && c.phase <= ot.Closed && (c.phase == ot.Closed) == l.day.closed, "a class's phase is impossible")
	l.expect(c.contingent.LastSale == 0 || checkAmount(c.contingent.LastSale) == 0, "a last sale is out of range")
	var lastSeat uint32
	for n := r.Count(math.MaxUint16, 1); l.more(n); n-- {
		m := &live.Maker{
			Underlying: c.Underlying, Firm: wire.Uint[ot.FirmID](r), Role: wire.Uint[ot.Role](r), Seat: wire.Uint[uint32](r), Blocked: r.Bool(),
		}
		for k := r.Count(math.MaxUint16+1, 1); l.more(k); k-- {
			m.Disconnected = append(m.Disconnected, wire.Uint[ot.SessionID](r))
		}
		l.expect(c.checkAppointment(m.Firm, m.Role) == 0 && m.Seat > lastSeat && m.Seat <= c.seats && slices.IsSorted(m.Disconnected),
			"an appointment is impossible")
		c.makers[m.Firm], lastSeat = m, m.Seat
	}
}

func (s *series) write(w *wire.Writer) {
	wire.PutUint(w, s.id)
	w.Symbol(s.class.Underlying)
	w.Symbol(s.symbol.Root)
	wire.PutInt(w, s.symbol.Strike)
	wire.PutInt(w, s.symbol.Expiry)
	wire.PutUint(w, s.symbol.Right)
	wire.PutInt(w, s.multiplier)
	wire.PutInt(w, s.tracker.LastTrade)
	wire.PutInt(w, s.tracker.TradingDays)
	w.Bool(s.tracker.Sole)
	wire.PutUint(w, s.tracker.Ground)
	w.Count(len(s.away.Quotes()))
	for _, q := range s.away.Quotes() {
		w.Symbol(q.Exchange)
		w.Bool(q.NOW)
		for _, side := range [...]ot.Level{q.Bid, q.Ask} {
			wire.PutInt(w, side.Price)
			wire.PutInt(w, side.Size)
		}
	}
}

// readSeries returns nil after an error.
func (l *loader) readSeries() *series {
	r := l.r
	listing := ot.Listing{
		ID: wire.Uint[ot.SeriesID](r), Underlying: r.Symbol(),
		Series:     ot.Series{Root: r.Symbol(), Strike: wire.Int[ot.Price](r), Expiry: wire.Int[ot.Date](r), Right: wire.Uint[ot.Right](r)},
		Multiplier: wire.Int[int](r),
	}
	tracker := quotefilter.Tracker{
		LastTrade: wire.Int[ot.Date](r), TradingDays: wire.Int[int32](r), Sole: r.Bool(), Ground: wire.Uint[quotefilter.Ground](r),
	}
	c, reason := l.checkListing(listing)
	if reason != 0 {
		r.Failf("series %d: %v", listing.ID, reason)
	}
	if !l.expect(tracker.TradingDays > 0 && (tracker.LastTrade == 0 || tracker.LastTrade.Valid()), "a series' history is impossible") {
		return nil
	}
	s := l.addSeries(c, listing)
	s.tracker = tracker
	var quotes []ot.AwayQuote
	for n := r.Count(ot.MaxExchanges, 1); l.more(n); n-- {
		q := ot.AwayQuote{Series: s.id, Exchange: r.Symbol(), NOW: r.Bool(), Bid: l.readAwaySide(c), Ask: l.readAwaySide(c)}
		repeated := slices.ContainsFunc(quotes, func(p ot.AwayQuote) bool { return p.Exchange == q.Exchange })
		l.expect(!q.Exchange.IsZero() && !repeated, "an away exchange is unnamed or repeated")
		quotes = append(quotes, q)
	}
	if quotes != nil {
		s.away = away.MarketOf(quotes)
	}
	return s
}

// readAwaySide allows a price with no size, which is one that was all routed to.
func (l *loader) readAwaySide(c *class) ot.Level {
	side := ot.Level{Price: wire.Int[ot.Price](l.r), Size: wire.Int[ot.Size](l.r)}
	l.expect(side == ot.Level{} || side.Size >= 0 && c.checkLimit(ot.Limit, side.Price, max(side.Size, 1)) == 0, "an away quote is impossible")
	return side
}

func (l *loader) addRoutes() {
	slices.SortFunc(l.pending, func(a, b routes.Route) int { return cmp.Compare(a.ID, b.ID) })
	var last routes.Route
	for _, route := range l.pending {
		number := uint64(route.ID) - l.idFor(0)
		if !l.expect(route.ID > last.ID && number <= l.routesSent && route.Sent >= last.Sent && route.Sent <= l.now, "a route is out of order") {
			return
		}
		l.routes.Add(route)
		last = route
	}
	l.deadline = l.deadlineOf(l.routes.Oldest())
}
