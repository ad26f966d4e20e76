package msg

import (
	"github.com/curbmatch/curb/internal/coder"
	ot "github.com/curbmatch/curb/ordertypes"
)

// The commands about protections: limits, the kill switch and price checks.

// SetLimit gives a firm a limit, in place of any with the same Underlying, Measure and
// Orders (928NY).
func SetLimit(t ot.Time, l ot.RiskLimit) Command { return limitCommand(t, CmdSetLimit, l) }

// RemoveLimit removes the limit with l's Firm, Underlying, Measure and Orders. It keeps
// nothing else of l, and lifts no block.
func RemoveLimit(t ot.Time, l ot.RiskLimit) Command {
	return limitCommand(t, CmdRemoveLimit, ot.RiskLimit{Firm: l.Firm, Underlying: l.Underlying, Measure: l.Measure, Orders: l.Orders})
}

func limitCommand(t ot.Time, kind CommandKind, l ot.RiskLimit) Command {
	return Command{Time: t, kind: kind, symbol: l.Underlying, order: ot.Order{Firm: l.Firm}, extra: &payload{value: &l}}
}

// RiskLimit returns the argument of SetLimit and RemoveLimit.
func (c *Command) RiskLimit() ot.RiskLimit { return payloadValue[ot.RiskLimit](c) }

func limitKeyFields(k *coder.Coder, l *ot.RiskLimit) {
	coder.Number(k, "firm", &l.Firm)
	coder.Symbol(k, "underlying", &l.Underlying)
	coder.Enum(k, "measure", &l.Measure)
	coder.Bool(k, "orders", &l.Orders)
}

func limitFields(k *coder.Coder, l *ot.RiskLimit) {
	limitKeyFields(k, l)
	coder.Number(k, "amount", &l.Amount)
	coder.ID(k, "window", &l.Window)
	coder.Enum(k, "action", &l.Action)
	coder.Bool(k, "skipIOC", &l.SkipIOC)
}

// Block is the kill switch. It refuses a firm's new orders, quotes and replaces in one
// class or, with the zero Symbol, in all. What rests stays, and can be cancelled.
func Block(t ot.Time, firm ot.FirmID, underlying ot.Symbol) Command {
	return Command{Time: t, kind: CmdBlock, symbol: underlying, order: ot.Order{Firm: firm}}
}

// Unblock lifts the kill switch, and a breach of a limit on orders, in one class or, with
// the zero Symbol, in all. Only the latter lifts a block in all classes. Quotes that a
// breach has blocked need Enable.
func Unblock(t ot.Time, firm ot.FirmID, underlying ot.Symbol) Command {
	return Command{Time: t, kind: CmdUnblock, symbol: underlying, order: ot.Order{Firm: firm}}
}

// CancelOnDisconnect says whether each later Disconnect of a session also cancels its
// orders, but for those that are GTC.
func CancelOnDisconnect(t ot.Time, firm ot.FirmID, session ot.SessionID, on bool) Command {
	return Command{Time: t, kind: CmdCancelOnDisconnect, flag: on, order: ot.Order{Firm: firm, Session: session}}
}

// CancelOnDisconnect returns whether a CancelOnDisconnect switches it on.
func (c *Command) CancelOnDisconnect() bool { return c.flag }

// MassCancelSession is MassCancel for the orders of one session of the scope's firm.
func MassCancelSession(t ot.Time, s Scope, session ot.SessionID) Command {
	c := scopedCommand(t, CmdMassCancelSession, s)
	c.order.Session = session
	return c
}

// SetPriceChecks gives a listed class these price checks, and no others (967NY).
func SetPriceChecks(t ot.Time, underlying ot.Symbol, checks ot.PriceChecks) Command {
	return Command{Time: t, kind: CmdSetPriceChecks, symbol: underlying, order: ot.Order{Instructions: ot.Instructions(checks)}}
}

// PriceChecks returns the checks of SetPriceChecks.
func (c *Command) PriceChecks() ot.PriceChecks { return ot.PriceChecks(c.order.Instructions) }
