// Package trades numbers an engine's trades and remembers the recent ones, so
// that they can be busted or adjusted (975NY).
package trades

import (
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

const pageSize = 256

// A History holds the trades with the latest numbers.
type History struct {
	// Keep is the most numbers to remember.
	Keep uint64

	pages       []*[pageSize]record // the first holds number first
	last, spare *[pageSize]record
	first, next uint64
}

// A record is a trade in less than half the room. A package's number has a
// record with no size.
type record struct {
	buy, sell party
	pkg       ot.TradeID
	price     int32
	size      int32
	series    ot.SeriesID
	incoming  ot.Side
	step      ot.Step
	busted    bool
}

type party struct {
	order    ot.OrderID
	tag      ot.Tag
	firm     ot.FirmID
	session  ot.SessionID
	capacity ot.Capacity
	kind     msg.PartyKind
	factor   uint8
}

func (p *party) set(from *msg.Party) {
	p.order, p.tag, p.firm, p.session = from.Order, from.Tag, from.Firm, from.Session
	p.capacity, p.kind, p.factor = from.Capacity, from.Kind, from.Factor
}

func (p *party) on(side ot.Side) msg.Party {
	return msg.Party{
		Order: p.order, Tag: p.tag, Firm: p.firm, Session: p.session,
		Side: side, Capacity: p.capacity, Kind: p.kind, Factor: p.factor,
	}
}

// NewHistory returns a history whose first trade will have the number next.
func NewHistory(keep, next uint64) History { return History{Keep: keep, first: next, next: next} }

// Next returns the number that the next trade will have.
func (h *History) Next() uint64 { return h.next }

func (h *History) at(n uint64) *record { return &h.pages[n/pageSize-h.first/pageSize][n%pageSize] }

// Add remembers a trade, or with the zero Trade a package, under the number Next.
func (h *History) Add(t *msg.Trade) {
	if h.last == nil || h.next%pageSize == 0 {
		h.addPage()
	}
	r := &h.last[h.next%pageSize]
	r.buy.set(&t.Buy)
	r.sell.set(&t.Sell)
	r.pkg, r.price, r.size, r.series = t.Package, int32(t.Price), int32(t.Size), t.Series
	r.incoming, r.step, r.busted = t.Incoming, t.Step, false
	if h.next++; h.next-h.first > h.Keep {
		h.ForgetBefore(h.first + 1)
	}
}

func (h *History) addPage() {
	if h.spare == nil {
		h.spare = new([pageSize]record)
	}
	h.pages, h.last, h.spare = append(h.pages, h.spare), h.spare, nil
}

// ForgetBefore drops the trades numbered below n, which is at most Next.
func (h *History) ForgetBefore(n uint64) {
	if n <= h.first {
		return
	}
	if gone := int(n/pageSize - h.first/pageSize); gone > 0 {
		h.spare = h.pages[0]
		kept := copy(h.pages, h.pages[gone:])
		clear(h.pages[kept:])
		h.pages = h.pages[:kept]
	}
	h.first = n
}

// Find returns the trade with a number, less its id, and whether it is busted.
// A number that is not remembered, or is a package's, gives a trade of no size.
func (h *History) Find(n uint64) (t msg.Trade, busted bool) {
	if n < h.first || n >= h.next {
		return msg.Trade{}, false
	}
	r := h.at(n)
	return msg.Trade{
		Package: r.pkg, Price: ot.Price(r.price), Size: ot.Size(r.size), Buy: r.buy.on(ot.Buy), Sell: r.sell.on(ot.Sell),
		Series: r.series, Incoming: r.incoming, Step: r.step,
	}, r.busted
}

// Bust marks a trade, if it is remembered.
func (h *History) Bust(n uint64) {
	if n >= h.first {
		h.at(n).busted = true
	}
}

// Adjust changes the price of a trade that is remembered.
func (h *History) Adjust(n uint64, price ot.Price) { h.at(n).price = int32(price) }
