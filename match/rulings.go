package match

import (
	"cmp"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// This file carries out rulings on erroneous trades (975NY). Package
// risk/obvious says what the ruling should be.

// findTrade returns a trade that can still be ruled on, and its number.
func (e *Engine) findTrade(id ot.TradeID) (t msg.Trade, number uint64, reason msg.Reason) {
	number = uint64(id) - e.idFor(0) // another shard's id gives a number that no trade has
	t, busted := e.trades.Find(number)
	t.ID = id
	return t, number, cmp.Or(refuseIf(t.Size == 0, msg.ReasonUnknownTrade), refuseIf(busted, msg.ReasonAlreadyBusted))
}

func (e *Engine) bust(id ot.TradeID) msg.Reason {
	t, number, reason := e.findTrade(id)
	if reason != 0 {
		return reason
	}
	e.trades.Bust(number)
	e.put(msg.TradeEvent(msg.Busted, t))
	return 0
}

func (e *Engine) adjust(id ot.TradeID, price ot.Price) msg.Reason {
	t, number, reason := e.findTrade(id)
	if reason = cmp.Or(reason, checkAmount(price), refuseIf(price%ot.Cent != 0, msg.ReasonOffIncrement)); reason != 0 {
		return reason
	}
	e.trades.Adjust(number, price)
	t.Price = price
	e.put(msg.TradeEvent(msg.Adjusted, t))
	return 0
}
