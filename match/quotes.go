package match

import (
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
	bid, ask := &record.Sides[0], &record.Sides[1]
	record.Sign(q.Tag, q.Session)
	describeQuote(e.emit(msg.Quoted), bid, q.Bid, q.Ask)
	e.touch(s)

	// Both old sides go before either new one arrives, so a maker cannot meet itself.
	newBid, newAsk := e.restate(s, bid, q.Bid), e.restate(s, ask, q.Ask)
	e.arrival++
	if newBid {
		e.arrive(s, bid, 0)
	}
	if newAsk && !m.Blocked {
		e.arrive(s, ask, 0)
	}
	return 0
}

// describeQuote fills in a Quoted event from either side and the new terms.
func describeQuote(ev *msg.Event, side *live.Order, bid, ask ot.Level) {
	side.Identify(&ev.Party)
	ev.Series, ev.Party.Side = side.Series, 0
	ev.SetBBO(ot.BBO{Bid: bid, Ask: ask})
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
	return m, refuseIf(!m.MayQuote(q.Session), msg.ReasonBlocked)
}

// restate gives one side of a quote its new terms, and reports whether it must
// arrive.
func (e *Engine) restate(s *series, side *live.Order, to ot.Level) (arrives bool) {
	keeps := side.Keeps(to)
	side.Renew(to)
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
