package tape

import (
	"fmt"
	"strings"

	ot "github.com/curbmatch/curb/ordertypes"
)

func (c *clause) order(o *ot.Order) {
	arg(c, "name", &o.ID, c.orders.form())
	o.Series = c.seriesArg(o.Series)
	arg(c, "side", &o.Side, enum[ot.Side]())
	c.sizeAndPrice(&o.Size, &o.Price, &o.Type)
	c.firmAndCapacity(&o.Firm, &o.Capacity)
	c.timeInForce(&o.TimeInForce)
	c.instructions(o)
	key(c, "display", &o.Display, size())
	key(c, "stop", &o.Stop, price())
	key(c, "directed", &o.Directed, c.firms.form())
	c.auctionName(&o.Auction, 0)
	key(c, "session", &o.Session, unsigned[ot.SessionID]())
	key(c, "tag", &o.Tag, unsigned[ot.Tag]())
}

func (c *clause) complexOrder(o *ot.ComplexOrder) {
	arg(c, "name", &o.ID, c.orders.form())
	arg(c, "side", &o.Side, enum[ot.Side]())
	c.sizeAndPrice(&o.Size, &o.Price, &o.Type)
	c.legs(&o.Legs)
	c.firmAndCapacity(&o.Firm, &o.Capacity)
	c.timeInForce(&o.TimeInForce)
	c.flag("pnp+", &o.PNPPlus)
	var starter ot.OrderID
	if c.flag("coa", &o.COA); o.COA {
		starter = o.ID
	}
	c.auctionName(&o.Auction, starter)
	key(c, "session", &o.Session, unsigned[ot.SessionID]())
	key(c, "tag", &o.Tag, unsigned[ot.Tag]())
}

func (c *clause) timeInForce(t *ot.TimeInForce) {
	enumFlag(c, "tif", t, ot.Day, ot.Day, ot.IOC, ot.GTC, ot.OpeningOnly, ot.ResponseOnly)
}

func isLeg(token string) bool { return strings.Contains(token, ":") }

func (c *clause) legs(legs *[]ot.Leg) {
	ratio := form[int32]{signed[int32]().parse, func(r int32) string { return fmt.Sprintf("%+d", r) }}
	leg := pair(":", "+1:A", ratio, c.series.form(), func(l *ot.Leg) (*int32, *ot.SeriesID) { return &l.Ratio, &l.Series })
	argList(c, "leg", legs, leg, isLeg)
}

// sizeAndPrice binds the likes of 10@2.10, and "type=" if the price does not imply it.
func (c *clause) sizeAndPrice(n *ot.Size, p *ot.Price, t *ot.OrderType) {
	o := argValue(c, "size and price", sizeAndLimit[ot.Size]{*n, limit{*p, *t == ot.Market && *p == 0}}, sizeAndLimitForm(size()))
	*n, *p = o.size, o.limit.price
	implied := ot.Limit
	if o.limit.market {
		implied = ot.Market
	}
	keyWithDefault(c, "type", t, enum[ot.OrderType](), implied, always)
}

// firmAndCapacity binds an order's firm and capacity.
func (c *clause) firmAndCapacity(firm *ot.FirmID, capacity *ot.Capacity) {
	c.firm(firm)
	c.capacity(capacity, c.defaultCapacity(*firm, 0))
}

func (c *clause) firm(firm *ot.FirmID) {
	// Bind the name and not the handle, since the default firm may not have a handle yet.
	name := defaultFirm
	if !c.reading && !c.isDefault(*firm) {
		name = c.firms.form().print(*firm)
	}
	keyWithDefault(c, "by", &name, verbatim(), defaultFirm, always)
	parseValue(c, "by", name, firm, c.firms.form())
}

// defaultCapacity returns the command's own default or, if that is zero, the firm's.
func (c *Codec) defaultCapacity(firm ot.FirmID, ofCommand ot.Capacity) ot.Capacity {
	switch {
	case ofCommand != 0:
		return ofCommand
	case c.makers[firm]:
		return ot.MarketMaker
	default:
		return ot.BrokerDealer
	}
}

func (c *clause) capacity(capacity *ot.Capacity, defaultCapacity ot.Capacity) {
	enumFlag(c, "capacity", capacity, defaultCapacity, ot.Customer, ot.BrokerDealer, ot.MarketMaker, ot.Professional)
}

func verbatim() form[string] {
	return form[string]{func(s string) (string, error) { return s, nil }, func(s string) string { return s }}
}

func (c *clause) instructions(o *ot.Order) {
	const stock = ot.StockAtOrAbove | ot.StockAtOrBelow
	rest, all := o.Instructions&^stock, ot.Instructions(0)
	bind := func(name string, these ot.Instructions) {
		set := rest&these == these
		if c.flag(name, &set); set {
			rest, all = rest&^these, all|these
		}
	}
	bind("cancel-both", ot.CancelBoth)
	for in := ot.Instructions(1); in.Valid(); in <<= 1 {
		if !in.HasAny(stock) {
			bind(in.String(), in)
		}
	}
	key(c, "instructions", &rest, unsigned[ot.Instructions]())
	o.Instructions = all | rest | c.stockCondition(o)
}

// stockCondition binds "stock>=25.00" and "stock<=25.00". An order that has the
// price without either condition, which is refused, has "stock=25.00".
func (c *clause) stockCondition(o *ot.Order) (found ot.Instructions) {
	for _, condition := range []ot.Instructions{ot.StockAtOrAbove, ot.StockAtOrBelow} {
		name, m := "stock>", mention{}
		if condition == ot.StockAtOrBelow {
			name = "stock<"
		}
		if o.Instructions.HasAny(condition) {
			m = mention{o.StockPrice, true}
		}
		if key(c, name, &m, mentionedPrice()); m.there {
			if found != 0 && m.price != o.StockPrice {
				c.fail("an order has one stock price, not %v and %v", o.StockPrice, m.price)
			}
			found, o.StockPrice = found|condition, m.price
		}
	}
	if found == 0 {
		key(c, "stock", &o.StockPrice, price())
	}
	return found
}
