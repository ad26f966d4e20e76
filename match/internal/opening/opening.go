// Package opening opens a series by auction, at the start of the day or after a
// halt (952NY). Package auction finds the price and the fills.
//
// Each order and quote takes part with the time of its place in the book. An Inside Limit or
// Reserve order with a route out does not take part. A Reserve order gives up its displayed
// size first. If a solver's price is off the increment or beyond the highest price, nothing
// trades.
package opening

import (
	"cmp"
	"slices"

	"github.com/curbmatch/curb/auction"
	"github.com/curbmatch/curb/match/internal/execution"
	"github.com/curbmatch/curb/match/internal/live"
	"github.com/curbmatch/curb/match/internal/market"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// An Auctions holds openings, in room that it uses again from series to series.
type Auctions struct {
	k      *execution.Kernel
	solver auction.Solver

	interest []market.Interest // by time; interest[i] is book.Interest[i]
	book     auction.Book
	copied   []auction.Interest
	fills    []auction.Fill
}

// New returns the mechanism for a kernel.
func New(k *execution.Kernel, solver auction.Solver) Auctions { return Auctions{k: k, solver: solver} }

// OpenClass begins [msg.Open]. It returns the class's series, each of which must be
// opened and settled in turn.
func (a *Auctions) OpenClass(underlying ot.Symbol) ([]*market.Series, msg.Reason) {
	c := a.k.Class(underlying)
	switch {
	case c == nil:
		return nil, msg.ReasonUnknownClass
	case c.Phase == ot.Closed:
		return nil, msg.ReasonMarketClosed
	case c.Phase == ot.Open:
		return nil, msg.ReasonAlreadyOpen
	}
	a.k.Day.Begun = true
	a.k.SetPhase(c, ot.Open)
	return c.SeriesByID(), 0
}

// Resume carries out [msg.OpenSeries].
func (a *Auctions) Resume(id ot.SeriesID) msg.Reason {
	s := a.k.Series.At(id)
	switch {
	case s == nil:
		return msg.ReasonUnknownSeries
	case s.Class.Phase == ot.Closed:
		return msg.ReasonMarketClosed
	case !s.Halted:
		return msg.ReasonNotHalted
	}
	s.Halted = false
	if a.k.NotifySeries(msg.SeriesResumed, s, 0); s.Class.Phase == ot.Open {
		a.OpenSeries(s)
	}
	return 0
}

// OpenSeries holds one series' auction and the sweep that follows it, unless the series
// has a halt of its own.
func (a *Auctions) OpenSeries(s *market.Series) {
	if s.Halted {
		return
	}
	result := a.Solve(s)
	s.Open = true
	a.k.Touch(s)
	if result.Volume > 0 {
		a.tradeAt(s, result.Price)
	}
	for _, in := range a.interest {
		if o := in.Order; o != nil && o.TimeInForce == ot.OpeningOnly && o.Here() > 0 {
			a.k.Cancel(o, msg.ReasonOpeningOnly)
		}
	}
	for _, in := range a.interest {
		if in.Order != nil && in.Order.State == live.Held {
			a.sweepWith(s, in)
		}
	}
	for in, found := a.nextToSweep(s); found; in, found = a.nextToSweep(s) {
		a.sweepWith(s, in)
	}
}

// Solve collects a series' interest and prices its auction. The indicative
// price is this very call.
func (a *Auctions) Solve(s *market.Series) auction.Result {
	a.interest = a.k.AppendDisplayed(a.interest[:0], s)
	if s.Features != nil {
		for _, o := range s.Features.Orders {
			if o.State == live.Held && o.Type == ot.Market {
				a.interest = append(a.interest, market.OrderInterest(o))
			}
		}
	}
	if len(a.interest) == 0 {
		return auction.Result{}
	}
	slices.SortFunc(a.interest, func(x, y market.Interest) int { return cmp.Compare(s.Time(x), s.Time(y)) })
	a.book = auction.Book{Interest: a.book.Interest[:0], Away: s.Away.BBO(), Increments: s.Class.Increments}
	for _, in := range a.interest {
		terms := s.Terms(in)
		a.book.Interest = append(a.book.Interest, auction.Interest{
			Price: terms.Price, Size: terms.Size, Side: in.Side, Market: in.Order != nil && in.Order.Type == ot.Market, Quote: in.Order == nil,
		})
	}
	result := a.runSolver()
	if result.Volume > 0 && !s.Class.Allows(result.Price) {
		return auction.Result{}
	}
	return result
}

// runSolver gives the solver a copy of the book, so that nothing it does there can
// change who trades.
func (a *Auctions) runSolver() auction.Result {
	defer a.k.RecoverFault("solver")
	book := a.book
	a.copied = append(a.copied[:0], book.Interest...)
	book.Interest = a.copied
	return a.solver.Solve(book)
}

// tradeAt makes the trades of the auction that was last solved.
func (a *Auctions) tradeAt(s *market.Series, price ot.Price) {
	a.fills = auction.AppendFills(a.fills[:0], a.book, price)
	a.k.Begin()
	for _, f := range a.fills {
		terms := execution.Terms{Price: price, Size: f.Size, Step: ot.StepAuction}
		a.k.Trade(s, terms, execution.Interest(a.interest[f.Buy]), execution.Interest(a.interest[f.Sell]))
	}
	a.k.End()
}

// sweepWith makes interest that the auction left marketable arrive, in its old time.
func (a *Auctions) sweepWith(s *market.Series, in market.Interest) {
	stamp := s.Time(in)
	a.k.Begin()
	a.k.Arrive(s, a.k.LiftInterest(s, in), stamp)
}

// nextToSweep returns the later of a crossing pair or, with none, interest that
// is at or through the away price. It finds nothing once the book is in order.
func (a *Auctions) nextToSweep(s *market.Series) (_ market.Interest, found bool) {
	bids, asks := s.Best(ot.Buy), s.Best(ot.Sell)
	switch {
	case bids.Size > 0 && asks.Size > 0 && bids.Price >= asks.Price:
		bid, ask := a.k.Earliest(s, &bids), a.k.Earliest(s, &asks)
		if s.Time(bid) > s.Time(ask) {
			return bid, true
		}
		return ask, true
	case bids.Size > 0 && s.LocksAway(ot.Buy, bids.Price):
		return a.k.Earliest(s, &bids), true
	case asks.Size > 0 && s.LocksAway(ot.Sell, asks.Price):
		return a.k.Earliest(s, &asks), true
	default:
		return market.Interest{}, false
	}
}
