// Package admit holds every check that can refuse interest: orders, replacements,
// quotes, complex orders, floor orders, pairs and responses. Each mechanism asks it before changing
// anything, and a snapshot's reader asks it the same questions.
//
// A check returns the first reason for a refusal, or zero, and changes nothing.
package admit

import (
	"errors"

	"github.com/curbmatch/curb/match/internal/live"
	"github.com/curbmatch/curb/match/internal/market"
	"github.com/curbmatch/curb/match/internal/plan"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
	"github.com/curbmatch/curb/risk"
)

// A Gate makes the checks that depend on the state of a market.
type Gate struct {
	market  *market.Market
	planner *plan.Planner

	// trial is an order that is only planned with, and is in no table.
	trial      live.Order
	trialExtra live.Extra
	legs       []ot.Leg
	arrival    risk.Arrival
}

// Init readies the gate for a market.
func (g *Gate) Init(m *market.Market, p *plan.Planner) { g.market, g.planner = m, p }

// RefuseIf returns reason if something is wrong, and otherwise zero.
func RefuseIf(wrong bool, reason msg.Reason) msg.Reason {
	if wrong {
		return reason
	}
	return 0
}

// ReasonIn returns the reason in an error from a rule's own package. Only its settings
// and the book could give an error without one, and the engine keeps both valid.
func ReasonIn(err error) msg.Reason {
	if reason, ok := errors.AsType[msg.Reason](err); ok {
		return reason
	}
	return RefuseIf(err != nil, msg.ReasonBadAllocation)
}

// FirmScope is Scope for one that must name a firm.
func (g *Gate) FirmScope(scope msg.Scope) (*market.Class, *market.Series, msg.Reason) {
	if scope.Firm == 0 {
		return nil, nil, msg.ReasonNoFirm
	}
	return g.Scope(scope)
}

// Scope returns the class and the series that a scope narrows to, if any.
func (g *Gate) Scope(scope msg.Scope) (*market.Class, *market.Series, msg.Reason) {
	c, s := g.market.Class(scope.Underlying), g.market.Series.At(scope.Series)
	switch {
	case c == nil && !scope.Underlying.IsZero():
		return nil, nil, msg.ReasonUnknownClass
	case s == nil && scope.Series != 0:
		return nil, nil, msg.ReasonUnknownSeries
	case s == nil:
		return c, nil, 0
	case c != nil && s.Class != c:
		return nil, nil, msg.ReasonMixedUnderlyings
	default:
		return s.Class, s, 0
	}
}
