package match

import (
	"cmp"
	"slices"

	"github.com/curbmatch/curb/auction"
	"github.com/curbmatch/curb/match/internal/live"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// An opening is the interest that takes part in one series' auction (952NY).
// Its room is used again from series to series.
type opening struct {
	orders []*live.Order // by time; orders[i] is book.Interest[i]
	book   auction.Book
	fills  []auction.Fill
}

func (e *Engine) open(underlying ot.Symbol) msg.Reason {
	c := e.classes[underlying]
	switch {
	case c == nil:
		return msg.ReasonUnknownClass
	case e.day.closed:
		return msg.ReasonMarketClosed
	case c.phase == ot.Open:
		return msg.ReasonAlreadyOpen
	}
	e.day.begun = true
	e.setPhase(c, ot.Open)
	sortSeries(c.series)
	for _, s := range c.series {
		e.openSeries(s)
	}
	return 0
}

func (e *Engine) openSeries(s *series) {
	result := e.solve(s)
	s.open = true
	e.touch(s)
	if result.Volume > 0 {
		e.auctionAt(s, result.Price)
	}
	for _, o := range e.opening.orders {
		if o.TimeInForce == ot.OpeningOnly && o.Here() > 0 {
			e.cancel(o, msg.ReasonOpeningOnly)
		}
	}
	for _, o := range e.opening.orders {
		if o.State == live.Held {
			e.sweepWith(s, o)
		}
	}
	for o := e.nextToSweep(s); o != nil; o = e.nextToSweep(s) {
		e.sweepWith(s, o)
	}
	e.settle()
}

// solve collects a series' interest and prices its auction. The indicative
// price is this very call.
func (e *Engine) solve(s *series) auction.Result {
	op := &e.opening
	op.orders = op.orders[:0]
	for entry := range s.entries() {
		op.orders = append(op.orders, e.store.Of(entry))
	}
	if s.features != nil {
		for _, o := range s.features.orders {
			if o.State == live.Held && o.Type == ot.Market {
				op.orders = append(op.orders, o)
			}
		}
	}
	slices.SortFunc(op.orders, func(a, b *live.Order) int { return cmp.Compare(a.Time(), b.Time()) })
	op.book = auction.Book{Interest: op.book.Interest[:0], Away: s.away.BBO(), Increments: s.class.Increments}
	for _, o := range op.orders {
		op.book.Interest = append(op.book.Interest, auction.Interest{
			Price: o.Price(), Size: o.Here(), Side: o.Side, Market: o.Type == ot.Market, Quote: o.Kind == msg.QuoteParty,
		})
	}
	if len(op.orders) == 0 {
		return auction.Result{}
	}
	result := e.config.Solver.Solve(op.book)
	if result.Volume > 0 && s.class.checkPrice(result.Price) != 0 {
		return auction.Result{}
	}
	return result
}

// auctionAt makes the trades of the auction that was last solved.
func (e *Engine) auctionAt(s *series, price ot.Price) {
	op := &e.opening
	op.fills = auction.AppendFills(op.fills[:0], op.book, price)
	e.arrival++
	for _, f := range op.fills {
		buy, sell := op.orders[f.Buy], op.orders[f.Sell]
		t := msg.Trade{Price: price, Size: f.Size, Step: ot.StepAuction}
		e.execute(s, buy, &t)
		e.execute(s, sell, &t)
		e.print(s, &t)
		e.retire(s, buy)
		e.retire(s, sell)
	}
	e.refresh(s)
	e.countRisk()
}

// sweepWith makes interest that the auction left marketable arrive, in its old time.
func (e *Engine) sweepWith(s *series, o *live.Order) {
	stamp := o.Time()
	e.lift(s, o)
	e.arrival++
	e.arrive(s, o, stamp)
}

// nextToSweep returns the later of a crossing pair or, with none, interest that
// is at or through the away price. It returns nil when the book is in order.
func (e *Engine) nextToSweep(s *series) *live.Order {
	bid, ask := e.earliestBest(s, ot.Buy), e.earliestBest(s, ot.Sell)
	switch crossed := bid != nil && ask != nil && bid.Reaches(ask.Price()); {
	case crossed && bid.Stamp() > ask.Stamp():
		return bid
	case crossed:
		return ask
	case bid != nil && s.locksAway(bid):
		return bid
	case ask != nil && s.locksAway(ask):
		return ask
	default:
		return nil
	}
}

func (e *Engine) earliestBest(s *series, side ot.Side) *live.Order {
	if best := s.book.Best(side); best != nil {
		return e.store.Of(best.Earliest())
	}
	return nil
}
