package match

import (
	"cmp"
	"iter"
	"maps"
	"slices"

	"github.com/curbmatch/curb/internal/enum"
	"github.com/curbmatch/curb/match/internal/live"
	"github.com/curbmatch/curb/match/internal/market"
	"github.com/curbmatch/curb/match/internal/spread"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// This file answers a firm's questions about its own orders and quotes.

// An OrderState says where a live order is.
type OrderState uint8

// The states.
const (
	Displayed OrderState = iota + 1 // in the book, or in a complex book
	Working                         // wholly hidden, in the Working Order Process
	Stopped                         // waiting for its stop price
	Held                            // held for its routes' answers, or for an auction
	Away                            // wholly at other exchanges
)

func (s OrderState) String() string { return enum.Name("- displayed working stopped held away", s) }

// MarshalText implements [encoding.TextMarshaler].
func (s OrderState) MarshalText() ([]byte, error) { return []byte(s.String()), nil }

// An OrderStatus is a live order as it stands. A complex order's sizes and
// prices are in the terms of its events: see [msg.Party.Factor].
type OrderStatus struct {
	// Order holds its terms. Size is Filled plus Open, and Series is zero for a
	// complex order.
	Order ot.Order
	State OrderState
	// Open includes Displayed and Away.
	Open, Filled, Displayed, Away ot.Size
	// Ahead is the displayed size that came to its price before it, and
	// CustomersAhead the Customers' size that 964NY fills before it there: for
	// a non-Customer, all of it. Both are zero unless it is in a series' book.
	Ahead, CustomersAhead ot.Size

	// The rest is for a complex order: its legs as entered but by series id,
	// their common factor, and its posted price.
	Legs    []ot.Leg
	Factor  uint8
	Posted  ot.Price
	PNPPlus bool
}

// Order returns a live order or complex order. Finding its place takes time in
// proportion to its level.
func (e *Engine) Order(firm ot.FirmID, id ot.OrderID) (OrderStatus, bool) {
	o := e.kernel.Orders.FindOpen(firm, id)
	if o == nil {
		return OrderStatus{}, false
	}
	status := statusOf(&e.kernel.Market, o)
	if o.Level() != nil {
		for other, ahead := range places(&e.kernel.Market, o) {
			if other == o {
				status.Ahead, status.CustomersAhead = ahead.all, ahead.customers
				break
			}
		}
	}
	return status, true
}

// Orders yields a firm's live orders by id or, for firm zero, every firm's by
// firm and id. It yields them as they were when the loop began, so the loop may
// call Apply. It takes time in proportion to those orders and their levels.
func (e *Engine) Orders(firm ot.FirmID) iter.Seq[OrderStatus] {
	return func(yield func(OrderStatus) bool) {
		m := &e.kernel.Market
		var orders []*live.Order
		if firm == 0 {
			orders = slices.Collect(m.Orders.Orders())
		} else {
			orders = m.Orders.AppendOwned(nil, firm)
		}
		orders = slices.DeleteFunc(orders, func(o *live.Order) bool { return o.Open() == 0 })
		slices.SortFunc(orders, live.ByFirmAndID)
		statuses := make([]OrderStatus, len(orders))
		known := map[*live.Order]sizeAhead{}
		for i, o := range orders {
			if _, ok := known[o]; !ok && o.Level() != nil {
				maps.Insert(known, places(m, o))
			}
			statuses[i] = statusOf(m, o)
			statuses[i].Ahead, statuses[i].CustomersAhead = known[o].all, known[o].customers
		}
		slices.Values(statuses)(yield)
	}
}

type sizeAhead struct{ all, customers ot.Size }

// places yields the orders at a displayed order's level, each with what is ahead of it.
func places(m *market.Market, at *live.Order) iter.Seq2[*live.Order, sizeAhead] {
	return func(yield func(*live.Order, sizeAhead) bool) {
		s := m.SeriesOf(at)
		level := s.At(at.Side, at.Price())
		var allCustomers ot.Size
		for entry := level.FirstCustomer(); entry != nil; entry = entry.Next() {
			allCustomers += entry.Size()
		}
		var passed sizeAhead
		for in := range m.Queue(s, &level) {
			ahead, o := passed, in.Order
			if passed.all += s.Displayed(in); o == nil {
				continue
			}
			if o.Capacity == ot.Customer {
				passed.customers += o.Displayed()
			} else {
				ahead.customers = allCustomers
			}
			if !yield(o, ahead) {
				return
			}
		}
	}
}

func statusOf(m *market.Market, o *live.Order) OrderStatus {
	status := OrderStatus{
		Order: o.Terms(), State: stateOf(o), Open: o.Open(), Filled: o.Filled(), Displayed: o.Displayed(), Away: o.Open() - o.Here(),
	}
	if x := o.Extra; o.Kind == msg.ComplexParty {
		status.Legs = spread.Entered(m.SpreadOf(o).Legs, int32(x.Factor), x.Mirror)
		status.Factor, status.PNPPlus = x.Factor, x.PNPPlus
		if o.State == live.Posted {
			status.Posted = o.Side.Rank(x.Posted)
		}
	}
	return status
}

func stateOf(o *live.Order) OrderState {
	switch o.State {
	case live.Resting, live.Posted:
		return Displayed
	case live.Working, live.Dormant:
		return Working
	case live.Stopped:
		return Stopped
	case live.Held, live.Paired, live.Exposed, live.Responding:
		return Held
	default:
		return Away
	}
}

// Quotes yields a firm's quotes, with their open sizes, by series id. Like
// Orders, it yields them as they were when the loop began.
func (e *Engine) Quotes(firm ot.FirmID) iter.Seq[ot.Quote] {
	return func(yield func(ot.Quote) bool) {
		var quotes []ot.Quote
		for _, mk := range e.kernel.Appointments(firm) {
			for _, id := range mk.Quoted() {
				s := e.kernel.Series.At(id)
				row := e.kernel.FindQuote(s, firm)
				bid, ask, quote := s.Quotes.At(row).Side(ot.Buy), s.Quotes.At(row).Side(ot.Sell), s.Quotes.At(row)
				if bid.Size+ask.Size > 0 {
					quotes = append(quotes, ot.Quote{Bid: bid, Ask: ask, Tag: quote.Tag, Series: id, Firm: firm, Session: quote.Session})
				}
			}
		}
		slices.SortFunc(quotes, func(a, b ot.Quote) int { return cmp.Compare(a.Series, b.Series) })
		slices.Values(quotes)(yield)
	}
}

// A MakerStatus is a Market Maker's standing in one class.
type MakerStatus struct {
	Role ot.Role
	// Trades is its risk count in the timer's current period, and Threshold
	// the count that pulls its quotes (928NY).
	Trades, Threshold int
	// Blocked says that a risk pull or a breach stops it quoting until it is enabled, and
	// BlockedSessions which of its sessions a disconnect stops.
	Blocked         bool
	BlockedSessions []ot.SessionID
}

// Maker returns a firm's standing in a class where it is appointed.
func (e *Engine) Maker(firm ot.FirmID, underlying ot.Symbol) (MakerStatus, bool) {
	m, reason := e.kernel.Admit.Maker(firm, underlying)
	if reason != 0 {
		return MakerStatus{}, false
	}
	return MakerStatus{
		Role: m.Role, Trades: e.kernel.Limiter.Trades(e.kernel.Now, firm, underlying), Threshold: e.kernel.Limiter.Threshold(firm, underlying),
		Blocked: m.Blocked || e.kernel.Blocked(firm, m.Class, market.QuotesBreached), BlockedSessions: append([]ot.SessionID(nil), m.Disconnected...),
	}, true
}
