package msg

import (
	"github.com/curbmatch/curb/internal/coder"
	ot "github.com/curbmatch/curb/ordertypes"
)

// The commands about orders.

// Submit enters an order.
func Submit(t ot.Time, o ot.Order) Command { return Command{Time: t, kind: CmdSubmit, order: o} }

// Order returns the argument of Submit.
func (c *Command) Order() ot.Order { return c.order }

// OrderInPlace is Order without the copy, for an engine's hot path. It is for
// Submit alone, and must not be written through.
func (c *Command) OrderInPlace() *ot.Order { return &c.order }

func orderFields(k *coder.Coder, o *ot.Order) {
	coder.Number(k, "firm", &o.Firm)
	coder.Number(k, "session", &o.Session)
	coder.ID(k, "id", &o.ID)
	coder.ID(k, "tag", &o.Tag)
	coder.Number(k, "series", &o.Series)
	coder.Enum(k, "side", &o.Side)
	coder.Enum(k, "capacity", &o.Capacity)
	coder.Price(k, "price", &o.Price)
	coder.Number(k, "size", &o.Size)
	coder.Enum(k, "timeInForce", &o.TimeInForce)
	if k.Optional(hasFurtherTerms(o)) {
		coder.Enum(k.After("capacity"), "type", &o.Type)
		coder.Enum(k, "instructions", &o.Instructions)
		coder.Number(k, "display", &o.Display)
		coder.Price(k, "stop", &o.Stop)
		coder.Price(k, "stockPrice", &o.StockPrice)
		coder.Number(k, "directed", &o.Directed)
		k.EndOptional(hasFurtherTerms(o))
	}
	if k.Later(1, o.Auction != 0) {
		coder.Number(k, "auction", &o.Auction)
	}
}

// hasFurtherTerms reports whether o has any of the first release's terms that a
// plain limit order leaves zero.
func hasFurtherTerms(o *ot.Order) bool {
	return o.Type != 0 || o.Instructions != 0 || o.Display != 0 || o.Stop != 0 || o.StockPrice != 0 || o.Directed != 0
}

// SubmitComplex enters a complex order.
func SubmitComplex(t ot.Time, o ot.ComplexOrder) Command {
	return Command{Time: t, kind: CmdSubmitComplex, flag: o.PNPPlus, extra: &payload{legs: o.Legs, coa: o.COA}, order: ot.Order{
		ID: o.ID, Tag: o.Tag, Price: o.Price, Size: o.Size, Firm: o.Firm, Session: o.Session,
		Side: o.Side, Capacity: o.Capacity, Type: o.Type, TimeInForce: o.TimeInForce, Auction: o.Auction,
	}}
}

// ComplexOrder returns the argument of SubmitComplex.
func (c *Command) ComplexOrder() ot.ComplexOrder {
	o, rest := &c.order, c.payload()
	return ot.ComplexOrder{
		Legs: rest.legs, COA: rest.coa, Auction: o.Auction, ID: o.ID, Tag: o.Tag, Price: o.Price, Size: o.Size, Firm: o.Firm, Session: o.Session,
		Side: o.Side, Capacity: o.Capacity, Type: o.Type, TimeInForce: o.TimeInForce, PNPPlus: c.flag,
	}
}

func complexOrderFields(k *coder.Coder, o *ot.ComplexOrder) {
	coder.Number(k, "firm", &o.Firm)
	coder.Number(k, "session", &o.Session)
	coder.ID(k, "id", &o.ID)
	coder.ID(k, "tag", &o.Tag)
	coder.Enum(k, "side", &o.Side)
	coder.Enum(k, "capacity", &o.Capacity)
	coder.Price(k, "price", &o.Price)
	coder.Number(k, "size", &o.Size)
	coder.Enum(k, "timeInForce", &o.TimeInForce)
	coder.Enum(k.After("capacity"), "type", &o.Type)
	coder.Bool(k, "pnpPlus", &o.PNPPlus)
	legsField(k.After("tag"), &o.Legs)
	if k.Later(1, o.COA) {
		coder.Bool(k, "coa", &o.COA)
	}
	if k.Later(2, o.Auction != 0) {
		coder.Number(k, "auction", &o.Auction)
	}
}

func legsField(k *coder.Coder, legs *[]ot.Leg) {
	const minLegBytes = 2
	coder.List(k, "legs", legs, minLegBytes, func(l *ot.Leg) {
		coder.Number(k, "series", &l.Series)
		coder.Number(k, "ratio", &l.Ratio)
	})
}

// Cancel cancels an order or a complex order. Its refusal names the firm and
// the order, but no session.
func Cancel(t ot.Time, firm ot.FirmID, id ot.OrderID) Command {
	return Command{Time: t, kind: CmdCancel, order: ot.Order{ID: id, Firm: firm}}
}

// Replace changes an order's or a complex order's price and size. The same
// price with no more size keeps its time priority.
func Replace(t ot.Time, r ot.Replacement) Command {
	return Command{Time: t, kind: CmdReplace, flag: r.Total, order: ot.Order{
		ID: r.ID, Price: r.Price, Size: r.Size, Firm: r.Firm, Type: r.Type,
	}}
}

// Replacement returns the argument of Replace.
func (c *Command) Replacement() ot.Replacement {
	o := &c.order
	return ot.Replacement{ID: o.ID, Price: o.Price, Size: o.Size, Firm: o.Firm, Type: o.Type, Total: c.flag}
}

func replacementFields(k *coder.Coder, r *ot.Replacement) {
	coder.Number(k, "firm", &r.Firm)
	coder.ID(k, "id", &r.ID)
	coder.Price(k, "price", &r.Price)
	coder.Number(k, "size", &r.Size)
	coder.Enum(k.After("id"), "type", &r.Type)
	coder.Bool(k, "total", &r.Total)
}

// A Scope selects orders or quotes. Each field that is not zero narrows it.
type Scope struct {
	Firm       ot.FirmID
	Underlying ot.Symbol
	Series     ot.SeriesID
}

// MassCancel cancels every order in a scope that is not empty, and every
// complex order with a leg in it. It leaves quotes: see Takedown.
func MassCancel(t ot.Time, s Scope) Command { return scopedCommand(t, CmdMassCancel, s) }

func scopedCommand(t ot.Time, kind CommandKind, s Scope) Command {
	return Command{Time: t, kind: kind, symbol: s.Underlying, order: ot.Order{Firm: s.Firm, Series: s.Series}}
}

// Scope returns the argument of MassCancel, MassCancelSession and Takedown.
func (c *Command) Scope() Scope {
	return Scope{Firm: c.order.Firm, Underlying: c.symbol, Series: c.order.Series}
}

// FloorTrade executes a call in open outcry or a cross (963NY, 934NY).
func FloorTrade(t ot.Time, f ot.FloorTrade) Command {
	return Command{Time: t, kind: CmdFloorTrade, order: f.Order, extra: &payload{value: &f}}
}

// FloorTrade returns the argument of FloorTrade.
func (c *Command) FloorTrade() ot.FloorTrade { return payloadValue[ot.FloorTrade](c) }

func floorTradeFields(k *coder.Coder, f *ot.FloorTrade) {
	const minAnswerBytes = 7
	k.Object("order", func() { orderFields(k, &f.Order) })
	k.Object("contra", func() { orderFields(k, &f.Contra) })
	coder.Enum(k.After("order"), "cross", &f.Cross)
	coder.Bool(k, "marketRequested", &f.MarketRequested)
	coder.List(k, "crowd", &f.Crowd, minAnswerBytes, func(a *ot.CrowdAnswer) {
		coder.Number(k, "firm", &a.Firm)
		coder.Number(k, "session", &a.Session)
		coder.Enum(k, "side", &a.Side)
		coder.Price(k, "price", &a.Price)
		coder.Number(k, "size", &a.Size)
		coder.Number(k, "turn", &a.Turn)
		coder.Bool(k, "collective", &a.Collective)
	})
}
