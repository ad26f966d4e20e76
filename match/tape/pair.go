package tape

import (
	"math"
	"strings"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// This file is the syntax of price-improvement auctions and electronic crosses.

func (c *clause) qcc(p *ot.Pair)           { c.cross(p, 0) }
func (c *clause) customerCross(p *ot.Pair) { c.cross(p, ot.Customer) }

// cross takes the capacity that both orders have unless the line says otherwise, or zero
// for that of any other order.
func (c *clause) cross(p *ot.Pair, capacity ot.Capacity) {
	arg(c, "name", &p.Agency.ID, c.orders.form())
	p.Series = c.seriesArg(p.Series)
	c.sideAndLevel(&p.Side, &p.Size, &p.Price)
	c.pairedOrders(p, capacity)
}

func (c *clause) sideAndLevel(side *ot.Side, n *ot.Size, p *ot.Price) {
	arg(c, "side", side, enum[ot.Side]())
	l := argValue(c, "size and price", ot.Level{Price: *p, Size: *n}, pair("@", "10@2.10", size(), price(), sizeAndPriceOf))
	*p, *n = l.Price, l.Size
}

func (c *clause) pairedOrders(p *ot.Pair, capacity ot.Capacity) {
	agency, contra := &p.Agency, &p.Contra
	requiredKey(c, "contra", &contra.ID, c.orders.form(), "contra=")
	c.firm(&agency.Firm)
	c.capacity(&agency.Capacity, c.defaultCapacity(agency.Firm, capacity))
	key(c, "session", &agency.Session, unsigned[ot.SessionID]())
	key(c, "tag", &agency.Tag, unsigned[ot.Tag]())
	keyWithDefault(c, "contra-by", &contra.Firm, c.firms.form(), agency.Firm, always)
	keyWithDefault(c, "contra-capacity", &contra.Capacity, enum[ot.Capacity](), c.defaultCapacity(contra.Firm, capacity), always)
	key(c, "contra-session", &contra.Session, unsigned[ot.SessionID]())
	key(c, "contra-tag", &contra.Tag, unsigned[ot.Tag]())
}

func (c *clause) cube(x *ot.CUBE) {
	arg(c, "name", &x.Agency.ID, c.orders.form())
	// A Complex CUBE leaves its series out, so its size and price come a word sooner.
	if c.reading && (len(c.plainWords) < 2 || !strings.Contains(c.plainWords[1], "@")) || !c.reading && (x.Series != 0 || len(x.Legs) == 0) {
		x.Series = c.seriesArg(x.Series)
	}
	c.sideAndLevel(&x.Side, &x.Size, &x.Price)
	c.legs(&x.Legs)
	c.pairedOrders(&x.Pair, 0)
	c.guarantee(x)
	key(c, "surrender", &x.Surrender, signed[int]())
	c.flag("aon", &x.AllOrNone)
	c.auctionName(&x.Auction, x.Agency.ID)
}

// guarantee binds "stop=2.08", "match" or "match=2.06". Terms that are none of those, and
// are refused, have "guarantee=" and "contra-price=".
func (c *clause) guarantee(x *ot.CUBE) {
	plain := x.Guarantee == ot.GuaranteeMatch && x.ContraPrice == 0
	if c.flag("match", &plain); plain {
		x.Guarantee = ot.GuaranteeMatch
		return
	}
	for _, spelling := range []struct {
		word string
		is   ot.Guarantee
	}{{"stop", ot.GuaranteeStop}, {"match", ot.GuaranteeMatchLimit}} {
		m := mention{}
		if x.Guarantee == spelling.is {
			m = mention{x.ContraPrice, true}
		}
		if key(c, spelling.word, &m, mentionedPrice()); m.there {
			x.Guarantee, x.ContraPrice = spelling.is, m.price
			return
		}
	}
	requiredKey(c, "guarantee", &x.Guarantee, enum[ot.Guarantee](), "stop=, match or match=")
	key(c, "contra-price", &x.ContraPrice, price())
}

// auctionName binds "auction=". An auction is named after the order that starts it, unless
// the line says otherwise; for any other order, starter is zero.
func (c *clause) auctionName(name *ot.AuctionID, starter ot.OrderID) {
	if starter > math.MaxUint32 {
		starter = 0
	}
	keyWithDefault(c, "auction", name, c.auctionForm(), ot.AuctionID(starter), always)
}

// auctionForm spells an auction's name as it would the id of an order.
func (c *Codec) auctionForm() form[ot.AuctionID] {
	orders := c.orders.form()
	return form[ot.AuctionID]{
		parse: func(s string) (ot.AuctionID, error) {
			id, err := orders.parse(s)
			if err != nil {
				return 0, err
			}
			return unsigned[ot.AuctionID]().parse(unsigned[ot.OrderID]().print(id))
		},
		print: func(id ot.AuctionID) string { return orders.print(ot.OrderID(id)) },
	}
}

func (c *clause) auction(a msg.Auction) msg.Auction {
	arg(c, "auction", &a.ID, c.auctionForm())
	a.Series = c.seriesArg(a.Series)
	c.sideAndLevel(&a.Side, &a.Size, &a.Price)
	key(c, "kind", &a.Kind, enum[msg.AuctionKind]())
	key(c, "ends", &a.Ends, c.timeForm(c.clock))
	detailKey(c, "class", &a.Underlying, symbol())
	return a
}
