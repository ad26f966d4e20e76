package msg

import (
	"github.com/curbmatch/curb/internal/coder"
	ot "github.com/curbmatch/curb/ordertypes"
)

// The commands that enter two orders together. A refusal names the agency order.

// CUBE starts a price-improvement auction (971.1NY, 971.2NY). Neither of its orders can
// be cancelled or replaced. Others answer with orders whose time in force is [ot.ResponseOnly].
func CUBE(t ot.Time, c ot.CUBE) Command {
	agency, _ := c.Orders()
	return Command{Time: t, kind: CmdCUBE, order: agency, extra: &payload{legs: c.Legs, value: &c}}
}

// QCC executes a Qualified Contingent Cross, at once and in full.
func QCC(t ot.Time, p ot.Pair) Command { return pairCommand(t, CmdQCC, p) }

// CustomerCross crosses two Customers' orders, at once and in full.
func CustomerCross(t ot.Time, p ot.Pair) Command { return pairCommand(t, CmdCustomerCross, p) }

func pairCommand(t ot.Time, kind CommandKind, p ot.Pair) Command {
	c := CUBE(t, ot.CUBE{Pair: p})
	c.kind = kind
	return c
}

// CUBE returns the argument of CUBE.
func (c *Command) CUBE() ot.CUBE { return payloadValue[ot.CUBE](c) }

// Pair returns the argument of QCC and CustomerCross, or the pair in that of CUBE. For any
// other command it is the zero Pair.
func (c *Command) Pair() ot.Pair { return c.CUBE().Pair }

func pairFields(k *coder.Coder, p *ot.Pair) {
	k.Object("agency", func() { pairedOrderFields(k, &p.Agency) })
	k.Object("contra", func() { pairedOrderFields(k, &p.Contra) })
	coder.Number(k, "series", &p.Series)
	coder.Enum(k, "side", &p.Side)
	coder.Price(k, "price", &p.Price)
	coder.Number(k, "size", &p.Size)
}

func pairedOrderFields(k *coder.Coder, o *ot.PairedOrder) {
	coder.Number(k, "firm", &o.Firm)
	coder.Number(k, "session", &o.Session)
	coder.ID(k, "id", &o.ID)
	coder.ID(k, "tag", &o.Tag)
	coder.Enum(k, "capacity", &o.Capacity)
}

func cubeFields(k *coder.Coder, c *ot.CUBE) {
	pairFields(k, &c.Pair)
	legsField(k, &c.Legs)
	coder.Number(k, "auction", &c.Auction)
	coder.Enum(k, "guarantee", &c.Guarantee)
	coder.Price(k, "contraPrice", &c.ContraPrice)
	coder.Number(k, "surrender", &c.Surrender)
	coder.Bool(k, "allOrNone", &c.AllOrNone)
}
