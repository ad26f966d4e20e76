package match

import (
	"iter"
	"slices"

	"github.com/curbmatch/curb/match/internal/market"
	ot "github.com/curbmatch/curb/ordertypes"
)

// Limits yields a firm's risk limits as they were when the loop began, in the order of
// [risk.Limits.Of].
func (e *Engine) Limits(firm ot.FirmID) iter.Seq[ot.RiskLimit] {
	return func(yield func(ot.RiskLimit) bool) { slices.Values(e.kernel.Limits.Of(firm))(yield) }
}

// Blocked reports whether the kill switch or a breach refuses a firm's orders in a class,
// until [msg.Unblock]. For its quotes, see also [Engine.Maker].
func (e *Engine) Blocked(firm ot.FirmID, underlying ot.Symbol) bool {
	c := e.kernel.Class(underlying)
	return c != nil && e.kernel.Blocked(firm, c, market.KillSwitch|market.OrdersBreached)
}
