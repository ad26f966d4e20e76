package reference

import (
	"cmp"
	"slices"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// open opens a class, series by series (952NY).
func (e *Engine) open(underlying ot.Symbol) msg.Reason {
	c := e.findClass(underlying)
	switch {
	case c == nil:
		return msg.ReasonUnknownClass
	case c.phase == ot.Closed:
		return msg.ReasonMarketClosed
	case c.phase == ot.Open:
		return msg.ReasonAlreadyOpen
	}
	e.begun = true
	e.setPhase(c, ot.Open)
	for _, s := range e.seriesOf(c) {
		if !s.halted {
			e.openSeries(s)
		}
	}
	return 0
}

func (e *Engine) openSeries(s *series) {
	s.open = true
	e.auction(s)
	for _, o := range sorted(where(s.interest, func(o *order) bool { return o.TimeInForce == ot.OpeningOnly }), byTime) {
		e.cancelHere(o, msg.ReasonOpeningOnly)
	}
	if !e.planted(NoSweep) {
		e.sweep(s)
	}
	e.settle()
}

// halt stops trading in a class (953NY).
func (e *Engine) halt(underlying ot.Symbol) msg.Reason {
	c := e.findClass(underlying)
	switch {
	case c == nil:
		return msg.ReasonUnknownClass
	case c.phase != ot.Open:
		return msg.ReasonNotOpen
	}
	e.endAuctionsIn(msg.Scope{Underlying: underlying})
	e.setPhase(c, ot.Halted)
	return 0
}

func (o *order) waitsForAuction() bool { return o.place == held && o.isMarket() }

func (e *Engine) auction(s *series) {
	book := auctionBook(where(s.interest, func(o *order) bool { return o.shown > 0 || o.waitsForAuction() }))
	price, ok := book.openingPrice(s)
	if !ok {
		return
	}
	var after followUps
	e.tradeNumber++
	buys, sells := book.line(ot.Buy, price), book.line(ot.Sell, price)
	for len(buys) > 0 && len(sells) > 0 {
		buy, sell := buys[0], sells[0]
		n := min(buy.here(), sell.here())
		e.fill(&after, buy, n)
		e.fill(&after, sell, n)
		e.print(s, msg.Trade{Price: price, Size: n, Step: ot.StepAuction}, buy.party(), sell.party())
		if buy.here() == 0 {
			buys = buys[1:]
		}
		if sell.here() == 0 {
			sells = sells[1:]
		}
	}
	e.refresh(after.usedUp)
	e.countRisk(after.makers, s.class, nil)
}

// An auctionBook is the interest that takes part in an auction.
type auctionBook []*order

// line returns what can trade at a price on one side: market orders by time,
// limit orders by price and time, and only then quotes by price and time.
func (b auctionBook) line(side ot.Side, price ot.Price) []*order {
	return sorted(where(b, func(o *order) bool { return o.Side == side && o.accepts(price) }), func(x, y *order) int {
		ordersFirst := x.unless(QuotesRankWithOrders, trueFirst(!x.isQuote(), !y.isQuote()))
		return cmp.Or(trueFirst(x.isMarket(), y.isMarket()), ordersFirst, byPrice(x, y), byTime(x, y))
	})
}

func (b auctionBook) volume(price ot.Price) ot.Size {
	var sizes [ot.Sell + 1]ot.Size
	for _, o := range b {
		if o.accepts(price) {
			sizes[o.Side] += o.here()
		}
	}
	return min(sizes[ot.Buy], sizes[ot.Sell])
}

func (b auctionBook) bestQuote(side ot.Side) (best ot.Level) {
	for _, o := range b {
		if o.isQuote() && o.Side == side {
			best = better(side, best, ot.Level{Price: o.Price, Size: o.open})
		}
	}
	return best
}

// openingPrice is the rule's four steps.
func (b auctionBook) openingPrice(s *series) (price ot.Price, ok bool) {
	var kept []ot.Price
	most := ot.Size(1)
	for _, p := range b.candidates(s) {
		if v := b.volume(p); v > most {
			kept, most = []ot.Price{p}, v
		} else if v == most {
			kept = append(kept, p)
		}
	}
	if len(kept) == 0 {
		return 0, false
	}
	price = nearest(kept, b.twiceReference(s, kept))
	for _, side := range bothSides {
		if o := b.bestUnfilledLimit(side, price, most); o != nil {
			return nearest(where(kept, o.accepts), 2*o.Price), true
		}
	}
	return price, true
}

// nearest returns the price nearest half of twice, the lower on a tie.
// Doubling keeps a midpoint exact.
func nearest(ascending []ot.Price, twice ot.Price) ot.Price {
	return slices.MinFunc(ascending, func(p, q ot.Price) int { return cmp.Compare(abs(2*p-twice), abs(2*q-twice)) })
}

func (b auctionBook) twiceReference(s *series, kept []ot.Price) ot.Price {
	if bid, ask := s.bestAway(ot.Buy), s.bestAway(ot.Sell); bid.Size > 0 && ask.Size > 0 {
		return bid.Price + ask.Price
	}
	if bid, ask := b.bestQuote(ot.Buy), b.bestQuote(ot.Sell); bid.Size > 0 && ask.Size > 0 {
		return bid.Price + ask.Price
	}
	return kept[0] + kept[len(kept)-1]
}

// candidates returns the valid prices in the band, lowest first.
func (b auctionBook) candidates(s *series) (prices []ot.Price) {
	low, high := b.bandEnd(s, ot.Buy, 75), b.bandEnd(s, ot.Sell, 125)
	if low == 0 {
		return nil
	}
	for p := s.class.Increments.Ceil(low / 100); 100*p <= high && p <= ot.MaxPrice; p += s.class.increment(p) {
		if 100*p >= low {
			prices = append(prices, p)
		}
	}
	return prices
}

// bandEnd is a hundred times the band's low end for Buy, or its high end for
// Sell. It is zero if there is nothing to go by.
func (b auctionBook) bandEnd(s *series, side ot.Side, percent ot.Price) ot.Price {
	var mustHold []ot.Price
	if quote := b.bestQuote(side); quote.Size > 0 {
		mustHold = append(mustHold, percent*quote.Price)
	} else if s.bestAway(side).Size == 0 {
		for _, o := range b {
			if !o.isMarket() {
				mustHold = append(mustHold, 100*o.Price)
			}
		}
	}
	for _, awaySide := range bothSides {
		if away := s.bestAway(awaySide); away.Size > 0 {
			mustHold = append(mustHold, 100*away.Price)
		}
	}
	switch {
	case len(mustHold) == 0:
		return 0
	case side == ot.Buy:
		return slices.Min(mustHold)
	default:
		return slices.Max(mustHold)
	}
}

// bestUnfilledLimit returns the best limit order that is better than the price
// and would not fill completely there.
func (b auctionBook) bestUnfilledLimit(side ot.Side, price ot.Price, volume ot.Size) *order {
	for _, o := range b.line(side, price) {
		if volume -= o.here(); volume < 0 && !o.isMarket() && !o.isQuote() && o.Price != price {
			return o
		}
	}
	return nil
}

// sweep lets whatever the auction left marketable trade or route.
func (e *Engine) sweep(s *series) {
	for _, o := range sorted(where(s.interest, (*order).waitsForAuction), byTime) {
		e.arrive(o, openingSweep)
	}
	for o := s.nextToSweep(); o != nil; o = s.nextToSweep() {
		for e.planted(EndlessSweep) {
			e.rest(o, openingSweep)
		}
		e.arrive(o, openingSweep)
	}
}

func (s *series) nextToSweep() *order {
	earliestBest := func(side ot.Side) *order { return s.displayedAt(side, s.best(side).Price)[0] }
	if bbo := s.bbo(); bbo.Bid.Size > 0 && locks(ot.Buy, bbo.Bid.Price, bbo.Ask) {
		return slices.MaxFunc([]*order{earliestBest(ot.Buy), earliestBest(ot.Sell)}, byTime)
	}
	for _, side := range bothSides {
		if best := s.best(side); best.Size > 0 && locks(side, best.Price, s.bestAway(side.Opposite())) {
			return earliestBest(side)
		}
	}
	return nil
}
