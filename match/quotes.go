package match

import (
	"slices"

	"github.com/curbmatch/curb/match/internal/live"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

func (e *Engine) quote(q *ot.Quote) msg.Reason {
	s, record := e.series.at(q.Series), e.store.FindQuote(q.Firm, q.Series)
	m, reason := e.checkQuote(s, record, q)
	if reason != 0 {
		return reason
	}
	if record == nil {
		record = e.store.AddQuote(m, s.id)
	}
	ev := e.emit(msg.Quoted)
	p := &ev.Party
	ev.Series, p.Tag, p.Firm, p.Session, p.Capacity, p.Kind = s.id, q.Tag, q.Firm, q.Session, ot.MarketMaker, msg.QuoteParty
	ev.SetBBO(ot.BBO{Bid: q.Bid, Ask: q.Ask})
	e.touch(s)

	// Both old sides go before either new one arrives, so a maker cannot meet itself.
	bid, ask := &record.Sides[0], &record.Sides[1]
	newBid, newAsk := e.restate(s, bid, q, q.Bid), e.restate(s, ask, q, q.Ask)
	e.arrival++
	if newBid {
		e.arrive(s, bid, 0)
	}
	if newAsk && !m.Blocked {
		e.arrive(s, ask, 0)
	}
	return 0
}

// checkQuote returns the maker of a quote. s and record may be nil.
func (e *Engine) checkQuote(s *series, record *live.Quote, q *ot.Quote) (m *live.Maker, reason msg.Reason) {
	switch {
	case record != nil:
		m = record.Maker
	case q.Firm == 0:
		return nil, msg.ReasonNoFirm
	case s == nil:
		return nil, msg.ReasonUnknownSeries
	default:
		if m = s.class.makers[q.Firm]; m == nil {
			return nil, msg.ReasonNotAppointed
		}
	}
	if reason := s.class.checkTwoSided(q.Bid, q.Ask); reason != 0 {
		return nil, reason
	}
	if e.day.closed {
		return nil, msg.ReasonMarketClosed
	}
	return m, refuseIf(m.Blocked || slices.Contains(m.Disconnected, q.Session), msg.ReasonBlocked)
}

// restate gives one side of a quote its new terms, and reports whether it must
// arrive. It keeps its place if its price is unchanged and its size not raised.
func (e *Engine) restate(s *series, side *live.Order, q *ot.Quote, to ot.Level) (arrives bool) {
	keeps := to.Price == side.Price() && to.Size > 0 && to.Size <= side.Open()
	side.Tag, side.Session = q.Tag, q.Session
	side.SetFilled(0)
	side.Restate(to.Price, to.Size)
	if keeps {
		side.Resize(to.Size)
		e.report(msg.Replaced, side)
		return false
	}
	e.lift(s, side)
	return to.Size > 0
}

func (e *Engine) bulkQuote(quotes []ot.Quote) msg.Reason {
	if len(quotes) > ot.MaxBulkQuotes {
		return msg.ReasonTooManyQuotes
	}
	for i := range quotes {
		if reason := e.quote(&quotes[i]); reason != 0 {
			alone := msg.Quote(e.now, quotes[i])
			e.reject(&alone, reason)
		}
		e.settle()
	}
	return 0
}
