package match

import (
	"cmp"
	"iter"
	"slices"

	"github.com/curbmatch/curb/auction"
	"github.com/curbmatch/curb/internal/behaviour"
	"github.com/curbmatch/curb/match/internal/admit"
	"github.com/curbmatch/curb/match/internal/spread"
	"github.com/curbmatch/curb/match/internal/timer"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
	"github.com/curbmatch/curb/quotefilter"
)

// This file answers questions about the market as a whole. A series that is
// not listed gives the zero answer.

// Now returns the time of the last command.
func (e *Engine) Now() ot.Time { return e.kernel.Now }

// Today returns the trading date, which is zero until a day is started.
func (e *Engine) Today() ot.Date { return e.kernel.Day.Date }

// Seq returns the number of the last event.
func (e *Engine) Seq() uint64 { return e.kernel.Seq }

// NextDeadline returns when something will next happen with no command but a
// Tick, if anything will.
func (e *Engine) NextDeadline() (ot.Time, bool) {
	if t := e.kernel.Timers.Next(); t != timer.Never {
		return max(t, e.kernel.Now), true
	}
	return 0, false
}

// Classes yields the classes by symbol, with their defaults filled in. The loop
// must not list a class.
func (e *Engine) Classes() iter.Seq[ot.Class] {
	return func(yield func(ot.Class) bool) {
		for _, c := range e.kernel.Classes() {
			if !yield(c.Class) {
				return
			}
		}
	}
}

// Phase returns a class's phase.
func (e *Engine) Phase(underlying ot.Symbol) ot.Phase {
	if c := e.kernel.Class(underlying); c != nil {
		return c.Phase
	}
	return 0
}

// SeriesPhase returns a series' phase: its class's, unless it has a halt of its own.
func (e *Engine) SeriesPhase(id ot.SeriesID) ot.Phase {
	switch s := e.kernel.Series.At(id); {
	case s == nil:
		return 0
	case s.Halted:
		return ot.Halted
	default:
		return s.Class.Phase
	}
}

// Listing returns a series' listing, with its defaults filled in and its
// history up to date.
func (e *Engine) Listing(id ot.SeriesID) (ot.Listing, bool) {
	if s := e.kernel.Series.At(id); s != nil {
		return s.Listing(), true
	}
	return ot.Listing{}, false
}

// Listings yields every listing by id. Series that the loop lists or removes
// may or may not be among them.
func (e *Engine) Listings() iter.Seq[ot.Listing] {
	return func(yield func(ot.Listing) bool) {
		for s := range e.kernel.Series.All() {
			if !yield(s.Listing()) {
				return
			}
		}
	}
}

// Lookup returns the id under which a series is listed.
func (e *Engine) Lookup(symbol ot.Series) (ot.SeriesID, bool) {
	id := e.kernel.Lookup(symbol)
	return id, id != 0
}

// BBO returns our best displayed bid and offer, whether or not quote mitigation
// publishes it. It is empty while the series is not open.
func (e *Engine) BBO(id ot.SeriesID) ot.BBO {
	if s := e.kernel.Series.At(id); s != nil {
		return s.BBO()
	}
	return ot.BBO{}
}

// NBBO returns the better of our BBO and the away quotes, with the size of all
// exchanges at that price, less what has been routed to them.
func (e *Engine) NBBO(id ot.SeriesID) ot.BBO {
	if s := e.kernel.Series.At(id); s != nil {
		return s.NBBO()
	}
	return ot.BBO{}
}

// Depth yields a side's displayed size at each price, best first. Before an
// auction it shows what has been collected, which may be crossed.
// The loop may call Apply, and goes on from the last price.
func (e *Engine) Depth(id ot.SeriesID, side ot.Side) iter.Seq[ot.Level] {
	return func(yield func(ot.Level) bool) {
		s := e.kernel.Series.At(id)
		if s == nil || !side.Valid() {
			return
		}
		for level := range s.Levels(side) {
			if !yield(level.Level) {
				return
			}
		}
	}
}

// Indicative returns what a series' auction would give if it were held now. It
// is the zero Result while the series is open.
func (e *Engine) Indicative(id ot.SeriesID) auction.Result {
	if s := e.kernel.Series.At(id); s != nil && !s.Open {
		return e.opening.Solve(s)
	}
	return auction.Result{}
}

// An AuctionStatus is a price-improvement auction that is running, as it was announced.
type AuctionStatus struct {
	msg.Auction
	// Legs are a spread's, with the ratios that were entered, sorted by series id.
	Legs []ot.Leg
}

// Auctions yields the running auctions, earliest first. It yields them as they were when
// the loop began, so the loop may call Apply.
func (e *Engine) Auctions() iter.Seq[AuctionStatus] {
	return func(yield func(AuctionStatus) bool) {
		var statuses []AuctionStatus
		for _, a := range e.kernel.Auctions() {
			in := e.kernel.InstrumentOf(a.Order)
			statuses = append(statuses, AuctionStatus{a.Announced, spread.Entered(in.Legs, in.Factor, in.Mirror)})
		}
		slices.Values(statuses)(yield)
	}
}

// Ground returns the ground on which a series' quotes are published (970.1NY).
func (e *Engine) Ground(id ot.SeriesID) quotefilter.Ground {
	if s := e.kernel.Series.At(id); s != nil {
		return s.Tracker.Ground
	}
	return quotefilter.Inactive
}

// QuoteCounts counts changes of a BBO, by what quote mitigation did with them.
type QuoteCounts struct {
	Published, Withheld uint64
}

// QuoteCounts returns the counts since the engine was new.
func (e *Engine) QuoteCounts() QuoteCounts { return QuoteCounts(e.kernel.Counts) }

// A Derived is the bid and offer that the legs' BBOs make for one package.
// Either price may be zero or negative, and its size in whole packages zero.
type Derived struct {
	Bid, Ask ot.Level
	// HasBid and HasAsk are false where a leg has an empty side.
	HasBid, HasAsk bool
}

// DerivedBBO returns the derived BBO of a spread, in the terms of these legs.
// Its error is the [msg.Reason] for which an order in them would be refused.
func (e *Engine) DerivedBBO(legs []ot.Leg) (Derived, error) {
	e.kernel.Behaviour = behaviour.Latest
	form, _, reason := e.kernel.Admit.Spread(legs)
	if reason != 0 {
		return Derived{}, reason
	}
	m := e.kernel.LegsMarket(form.Legs)
	bid, ask := m.Derived(form.Side(ot.Buy)), m.Derived(form.Side(ot.Sell))
	return Derived{Bid: form.Level(bid.Level), Ask: form.Level(ask.Level), HasBid: bid.Exists, HasAsk: ask.Exists}, nil
}

// ComplexDepth returns the size resting at each posted price on one side of a
// spread, best first, in the terms of these legs. If they have a common
// factor, sizes round down to whole packages.
func (e *Engine) ComplexDepth(legs []ot.Leg, side ot.Side) ([]ot.Level, error) {
	form, _, reason := e.kernel.Admit.Legs(legs, e.config.LegRatio)
	if reason = cmp.Or(reason, admit.RefuseIf(!side.Valid(), msg.ReasonBadSide)); reason != 0 {
		return nil, reason
	}
	b := e.kernel.Spreads.Find(form.Legs)
	if b == nil {
		return nil, nil
	}
	var depth []ot.Level
	for o := range b.Ranked(form.Side(side)) {
		if price := spread.PriceOf(o); len(depth) == 0 || depth[len(depth)-1].Price != price {
			depth = append(depth, ot.Level{Price: price})
		}
		depth[len(depth)-1].Size += o.Open()
	}
	for i, level := range depth {
		depth[i] = form.Level(level)
	}
	return slices.DeleteFunc(depth, func(l ot.Level) bool { return l.Size == 0 }), nil
}
