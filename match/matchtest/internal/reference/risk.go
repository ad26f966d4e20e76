package reference

import (
	"cmp"
	"slices"
	"time"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// The figures of Rule 928NY.
const (
	defaultThreshold = 50
	minThreshold     = 5
	maxThreshold     = 100
)

// An account is a firm in one underlying or, with no underlying, in all.
type account struct {
	firm       ot.FirmID
	underlying ot.Symbol
}

// A count is a maker's trades since one tick of the timer.
type count struct {
	tick   ot.Time
	trades int
}

// lastTick is when the universal timer last cleared every count.
func (e *Engine) lastTick() ot.Time {
	elapsed := (e.now.Sub(0) - e.config.RiskPhase%time.Second + time.Second) % time.Second
	return e.now.Add(-elapsed)
}

// countRisk counts one trade for each of the makers that is not yet counted,
// and pulls those that reach their thresholds. It returns all who are now counted.
func (e *Engine) countRisk(makers []ot.FirmID, c *class, counted []ot.FirmID) []ot.FirmID {
	for _, firm := range makers {
		if e.config.RiskOff || slices.Contains(counted, firm) {
			continue
		}
		counted = append(counted, firm)
		key := account{firm, c.Underlying}
		n := e.counts[key]
		if n.tick != e.lastTick() {
			n = count{tick: e.lastTick()}
		}
		n.trades++
		e.counts[key] = n
		if n.trades >= cmp.Or(e.thresholds[key], e.thresholds[account{firm: firm}], defaultThreshold) {
			c.maker(firm).blocked = !e.planted(PullBlocksNothing)
			e.pull(msg.Notice{Firm: firm, Underlying: c.Underlying, Reason: msg.ReasonRisk})
		}
	}
	e.countFills()
	return counted
}

// pull announces a pull, and cancels the quotes that the notice names.
func (e *Engine) pull(n msg.Notice) {
	if e.planted(PullTakesOrders) {
		e.cancelAll(where(e.orders, func(o *order) bool { return o.Firm == n.Firm }), n.Reason)
	}
	e.notify(msg.Pulled, n)
	for _, s := range e.series {
		if s.inScope(msg.Scope{Underlying: n.Underlying, Series: n.Series}) {
			e.cancelAll(where(s.quotes(), func(q *order) bool {
				return q.Firm == n.Firm && (n.Reason != msg.ReasonDisconnect || q.Session == n.Session)
			}), n.Reason)
		}
	}
}

func (e *Engine) setThreshold(firm ot.FirmID, underlying ot.Symbol, trades int) msg.Reason {
	allowed := trades >= minThreshold && trades <= maxThreshold || e.config.RiskOff && trades >= 1
	if reason := cmp.Or(
		reasonIf(firm == 0, msg.ReasonNoFirm),
		e.checkScope(msg.Scope{Underlying: underlying}),
		reasonIf(len(e.appointments(firm, underlying)) == 0, msg.ReasonNotAppointed),
		reasonIf(!allowed, msg.ReasonBadThreshold),
	); reason != 0 {
		return reason
	}
	e.thresholds[account{firm, underlying}] = trades
	e.notify(msg.ThresholdSet, msg.Notice{Firm: firm, Underlying: underlying, Count: trades})
	return 0
}

func (e *Engine) enable(firm ot.FirmID, underlying ot.Symbol) msg.Reason {
	if reason := e.checkMaker(firm, underlying); reason != 0 {
		return reason
	}
	m := e.findClass(underlying).maker(firm)
	m.blocked, m.disconnected = false, nil
	delete(e.counts, account{firm, underlying})
	e.release(firm, underlying, false)
	e.notify(msg.Enabled, msg.Notice{Firm: firm, Underlying: underlying})
	return 0
}

func (e *Engine) takedown(scope msg.Scope) msg.Reason {
	if reason := cmp.Or(reasonIf(scope.Firm == 0, msg.ReasonNoFirm), e.checkScope(scope)); reason != 0 {
		return reason
	}
	if scope.Series != 0 {
		scope.Underlying = e.findSeries(scope.Series).Underlying
	}
	classes := e.appointments(scope.Firm, scope.Underlying)
	for _, c := range classes {
		e.pull(msg.Notice{Firm: scope.Firm, Underlying: c.Underlying, Series: scope.Series, Reason: msg.ReasonTakedown})
	}
	return reasonIf(len(classes) == 0, msg.ReasonNotAppointed)
}

func (e *Engine) disconnect(firm ot.FirmID, session ot.SessionID) msg.Reason {
	if firm == 0 {
		return msg.ReasonNoFirm
	}
	e.notify(msg.Disconnected, msg.Notice{Firm: firm, Session: session})
	for _, c := range e.appointments(firm, ot.Symbol{}) {
		m := c.maker(firm)
		m.disconnected = append(m.disconnected, session)
		e.pull(msg.Notice{Firm: firm, Session: session, Underlying: c.Underlying, Reason: msg.ReasonDisconnect})
	}
	e.cancelAll(where(e.orders, func(o *order) bool {
		return e.cancelOnDisconnect[connection{firm, session}] && o.Firm == firm && o.Session == session && o.TimeInForce != ot.GTC
	}), msg.ReasonDisconnect)
	return 0
}
