package main

import (
	"time"

	"github.com/curbmatch/curb/examples/backtest/internal/sim"
	ot "github.com/curbmatch/curb/ordertypes"
)

// strategies holds what -strategy can name. To try your own, copy leaning and add it here.
var strategies = map[string]func(sim.Desk, tuning) sim.Strategy{
	"leaning": newLeaning,
}

// tuning holds the strategy's flags.
type tuning struct {
	// size is quoted on each side, while the position in the series is within limit.
	size, limit ot.Size
	// lean is the position that moves the quote by one increment; zero is never.
	lean ot.Size
	// back is the increments to stand behind the market, or inside it if negative.
	back int
	// pause is the wait between a risk pull and asking to be enabled.
	pause time.Duration
}

// leaning quotes around the market. The longer it is in a series, the lower it
// bids and offers there, but it never quotes past the midpoint.
type leaning struct {
	tuning
	desk   sim.Desk
	books  map[ot.Series]*book
	seen   []*book // in a fixed order, which a map does not have
	pulled map[ot.Symbol]bool
}

type book struct {
	series   ot.Series
	class    ot.Class
	market   ot.BBO
	position ot.Size
}

func newLeaning(desk sim.Desk, t tuning) sim.Strategy {
	return &leaning{tuning: t, desk: desk, books: map[ot.Series]*book{}, pulled: map[ot.Symbol]bool{}}
}

func (s *leaning) Market(series ot.Series, quote ot.BBO) {
	b := s.books[series]
	if b == nil {
		b = &book{series: series, class: s.desk.Class(series)}
		s.books[series], s.seen = b, append(s.seen, b)
	}
	b.market = quote
	s.quote(b)
}

func (s *leaning) Filled(series ot.Series, side ot.Side, fill ot.Level) {
	b := s.books[series]
	if side == ot.Buy {
		b.position += fill.Size
	} else {
		b.position -= fill.Size
	}
	s.quote(b)
}

func (s *leaning) Pulled(underlying ot.Symbol) {
	s.pulled[underlying] = true
	s.desk.After(s.pause, func() {
		s.pulled[underlying] = false
		s.desk.Enable(underlying)
		for _, b := range s.seen {
			if b.class.Underlying == underlying && b.market != (ot.BBO{}) {
				s.quote(b)
			}
		}
	})
}

func (s *leaning) quote(b *book) {
	if !s.pulled[b.class.Underlying] {
		s.desk.Quote(b.series, s.price(b))
	}
}

func (s *leaning) price(b *book) (q ot.BBO) {
	bid, ask, table := b.market.Bid.Price, b.market.Ask.Price, b.class.Increments
	if ask == 0 {
		return q // nothing to value it by
	}
	lean := 0
	if s.lean > 0 {
		lean = int(b.position / s.lean)
	}
	mid := (bid + ask) / 2
	bid = min(shift(table, bid, -s.back-lean), table.Floor(mid))
	ask = max(shift(table, ask, s.back-lean), table.Ceil(mid))
	if bid == ask { // both reached the midpoint
		bid = shift(table, bid, -1)
	}
	if size := min(s.size, s.limit-b.position); size > 0 && bid > 0 {
		q.Bid = ot.Level{Price: bid, Size: size}
	}
	if size := min(s.size, s.limit+b.position); size > 0 {
		q.Ask = ot.Level{Price: ask, Size: size}
	}
	return q
}

// shift moves a price up or down by some increments, but not below zero.
func shift(table ot.Increments, p ot.Price, increments int) ot.Price {
	for ; increments > 0; increments-- {
		p = table.Ceil(p + 1)
	}
	for ; increments < 0 && p > 0; increments++ {
		p = table.Floor(p - 1)
	}
	return p
}
