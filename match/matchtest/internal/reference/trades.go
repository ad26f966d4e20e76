package reference

import (
	"cmp"
	"slices"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// followUps holds what a run of fills leaves to be dealt with.
type followUps struct {
	usedUp    []*order    // Reserve orders, as their displays ran out
	makers    []ot.FirmID // whose quotes traded, fill by fill
	unexposed bool        // a Principal order met its firm's Agency order too soon
}

// fill trades n of o's contracts, and notes what follows from that.
func (e *Engine) fill(a *followUps, o *order, n ot.Size) {
	e.noteFill(o, o.series, n)
	if o.isReserve() && o.shown > 0 && o.shown <= n {
		a.usedUp = append(a.usedUp, o)
	}
	if o.isQuote() || e.planted(OrdersCount) && o.series.class.maker(o.Firm) != nil {
		a.makers = append(a.makers, o.Firm)
	}
	o.fill(n)
}

// trade gives a share of an incoming order to a resting one.
func (e *Engine) trade(a *followUps, in *order, s share, price ot.Price) {
	if in.has(ot.Principal) && in.Firm == s.to.Firm && e.isUnexposed(s.to) {
		a.unexposed = true
	}
	e.fill(a, in, s.size)
	e.fill(a, s.to, s.size)
	e.print(in.series, msg.Trade{Price: price, Size: s.size, Incoming: in.Side, Step: s.step}, in.party(), s.to.party())
}

// isUnexposed reports whether o is an Agency order that has not been in the
// book for long enough (935NY).
func (e *Engine) isUnexposed(o *order) bool {
	return o.has(ot.Agency) && o.place == booked && e.now.Sub(o.since) < e.config.Exposure
}

// between gives a trade its buyer and seller, in either order.
func between(t msg.Trade, a, b msg.Party) msg.Trade {
	if a.Side == ot.Sell {
		a, b = b, a
	}
	t.Buy, t.Sell = a, b
	return t
}

// print announces a trade in one series.
func (e *Engine) print(s *series, t msg.Trade, a, b msg.Party) {
	t = between(t, a, b)
	t.ID, t.Series = ot.TradeID(e.nextID(&e.tradeID)), s.ID
	e.emit(msg.TradeEvent(msg.Traded, t))
	e.traded(s)
	s.prints = append(s.prints, t.Price)

	t.Buy.Open, t.Buy.Filled, t.Buy.Displayed = 0, 0, 0
	t.Sell.Open, t.Sell.Filled, t.Sell.Displayed = 0, 0, 0
	e.trades = append(e.trades, pastTrade{Trade: t, number: e.tradeID, day: e.day})
}

// A pastTrade is a trade that may yet be busted or adjusted (975NY).
type pastTrade struct {
	msg.Trade
	number uint64
	day    int
	busted bool
}

func (e *Engine) findTrade(id ot.TradeID) (*pastTrade, msg.Reason) {
	i := slices.IndexFunc(e.trades, func(t pastTrade) bool { return t.ID == id })
	if i < 0 || int(e.tradeID-e.trades[i].number) >= e.config.TradeHistory {
		return nil, msg.ReasonUnknownTrade
	}
	return &e.trades[i], reasonIf(e.trades[i].busted, msg.ReasonAlreadyBusted)
}

func (e *Engine) bust(id ot.TradeID) msg.Reason {
	t, reason := e.findTrade(id)
	if reason != 0 {
		return reason
	}
	t.busted = true
	e.emit(msg.TradeEvent(msg.Busted, t.Trade))
	return 0
}

func (e *Engine) adjust(id ot.TradeID, price ot.Price) msg.Reason {
	t, reason := e.findTrade(id)
	if reason = cmp.Or(reason, checkPrice(price), reasonIf(price%ot.Cent != 0, msg.ReasonOffIncrement)); reason != 0 {
		return reason
	}
	t.Price = price
	e.emit(msg.TradeEvent(msg.Adjusted, t.Trade))
	return 0
}
