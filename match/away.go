package match

import (
	"github.com/curbmatch/curb/match/internal/away"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// This file takes in what happens elsewhere: other exchanges' quotes and
// trades, and the underlying's sales.

func (e *Engine) awayQuote(q ot.AwayQuote) msg.Reason {
	s := e.series.at(q.Series)
	switch {
	case q.Exchange.IsZero():
		return msg.ReasonNoExchange
	case s == nil:
		return msg.ReasonUnknownSeries
	}
	if reason := s.class.checkTwoSided(q.Bid, q.Ask); reason != 0 {
		return reason
	}
	if s.away == nil {
		s.away = new(away.Market)
	}
	if !s.away.Set(q) {
		return msg.ReasonTooManyExchanges
	}
	e.touch(s)
	return 0
}

func (e *Engine) awayTrade(id ot.SeriesID, price ot.Price) msg.Reason {
	s := e.series.at(id)
	if s == nil {
		return msg.ReasonUnknownSeries
	}
	if reason := checkAmount(price); reason != 0 {
		return reason
	}
	e.traded(s, price)
	return 0
}

func (e *Engine) lastSale(underlying ot.Symbol, price ot.Price) msg.Reason {
	c := e.classes[underlying]
	if c == nil {
		return msg.ReasonUnknownClass
	}
	if reason := checkAmount(price); reason != 0 {
		return reason
	}
	e.moveStock(c, price)
	return 0
}

// moveStock wakes and lulls a class's Stock Contingency orders for a new last
// sale, or for none if price is zero.
func (e *Engine) moveStock(c *class, price ot.Price) {
	e.batch = c.contingent.Move(e.batch[:0], price)
	for _, o := range e.batch {
		s := e.seriesOf(o)
		s.review(o)
		e.touch(s)
	}
}
