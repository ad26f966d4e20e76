package match

import (
	"cmp"
	"slices"

	"github.com/curbmatch/curb/match/internal/live"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
	"github.com/curbmatch/curb/risk"
)

// This file is the engine's part of 928NY: what counts as a trade, and the
// pulling and blocking of quotes. The limiter does the counting.

// noteHit notes that a maker's quote has traded. It counts once for an arrival,
// however many fills that makes.
func (e *Engine) noteHit(m *live.Maker) {
	if m.Counted != e.arrival {
		m.Counted = e.arrival
		e.hit = append(e.hit, m)
	}
}

// countRisk counts the hits noted, and pulls each maker that reaches its threshold.
func (e *Engine) countRisk() {
	for _, m := range e.hit {
		if e.limiter.Count(risk.Hit{Time: e.now, Firm: m.Firm, Underlying: m.Underlying}) {
			m.Blocked = true
			e.pull(m, msg.Notice{Reason: msg.ReasonRisk})
		}
	}
	e.hit = e.hit[:0]
}

// pull announces and cancels a maker's quotes: in the notice's series if it has
// one, and of its session in a disconnect.
func (e *Engine) pull(m *live.Maker, n msg.Notice) {
	n.Firm, n.Underlying = m.Firm, m.Underlying
	e.notify(msg.Pulled, n)
	quotes := e.pulling[:0]
	if n.Series != 0 {
		if q := e.store.FindQuote(m.Firm, n.Series); q != nil {
			quotes = append(quotes, q)
		}
	} else {
		for _, q := range m.Quotes {
			if n.Reason != msg.ReasonDisconnect || q.Sides[0].Session == n.Session {
				quotes = append(quotes, q)
			}
		}
	}
	e.withdraw(quotes, n.Reason)
	e.pulling = quotes
}

// withdraw cancels and frees quotes, by series and firm.
func (e *Engine) withdraw(quotes []*live.Quote, reason msg.Reason) {
	slices.SortFunc(quotes, bySeriesAndFirm)
	for _, q := range quotes {
		for i := range q.Sides {
			if side := &q.Sides[i]; side.Open() > 0 {
				e.cancel(side, reason)
			}
		}
		e.store.ReleaseQuote(q)
	}
}

func bySeriesAndFirm(a, b *live.Quote) int {
	return cmp.Or(cmp.Compare(a.Series(), b.Series()), cmp.Compare(a.Sides[0].Firm, b.Sides[0].Firm))
}

func (e *Engine) takedown(scope msg.Scope) msg.Reason {
	makers, reason := e.checkAppointments(scope)
	for _, m := range makers {
		e.pull(m, msg.Notice{Reason: msg.ReasonTakedown, Series: scope.Series})
	}
	return reason
}

func (e *Engine) disconnect(firm ot.FirmID, session ot.SessionID) msg.Reason {
	if firm == 0 {
		return msg.ReasonNoFirm
	}
	e.notify(msg.Disconnected, msg.Notice{Firm: firm, Session: session})
	for _, m := range e.appointments(firm, nil) {
		if i, blocked := slices.BinarySearch(m.Disconnected, session); !blocked {
			m.Disconnected = slices.Insert(m.Disconnected, i, session)
		}
		e.pull(m, msg.Notice{Reason: msg.ReasonDisconnect, Session: session})
	}
	return 0
}

func (e *Engine) enable(firm ot.FirmID, underlying ot.Symbol) msg.Reason {
	m, reason := e.findMaker(firm, underlying)
	if reason != 0 {
		return reason
	}
	m.Blocked, m.Disconnected = false, m.Disconnected[:0]
	e.limiter.Clear(firm, underlying)
	e.notify(msg.Enabled, msg.Notice{Firm: firm, Underlying: underlying})
	return 0
}

func (e *Engine) setThreshold(firm ot.FirmID, underlying ot.Symbol, trades int) msg.Reason {
	if _, reason := e.checkAppointments(msg.Scope{Firm: firm, Underlying: underlying}); reason != 0 {
		return reason
	}
	if e.limiter.SetThreshold(firm, underlying, trades) != nil {
		return msg.ReasonBadThreshold
	}
	e.notify(msg.ThresholdSet, msg.Notice{Firm: firm, Underlying: underlying, Count: trades})
	return 0
}
