package backtest

import (
	"time"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// stock is one underlying: its market, and our holding.
type stock struct {
	holding
	symbol   ot.Symbol
	bid, ask ot.Price
	quoted   ot.Time
	// closing is the last midpoint up to a day's closing bell, and closed its time.
	closing ot.Price
	closed  ot.Time
	view    Stock
}

const (
	closingBell = 16 * time.Hour
	// nearClose is how early a price may be and still stand for the close.
	nearClose = closingBell - 5*time.Minute
)

func (r *Run) moveStock(s *stock, bid, ask ot.Price) {
	s.bid, s.ask, s.halfSpread, s.quoted, s.marked = bid, ask, (ask-bid)/2, r.now, r.now
	r.mark(&s.holding, &r.result.Hedge, (bid+ask)/2)
	if r.now <= At(r.today, closingBell) {
		s.closing, s.closed = s.mid, r.now
	}
	r.send(msg.LastSale(r.now, s.symbol, s.mid)) // for orders that depend on the stock
	r.tell(func() {
		s.view.Bid, s.view.Ask = bid, ask
		if r.strategy.OnStock != nil {
			r.strategy.OnStock(&s.view)
		}
	})
}

func (r *Run) hedge(s *stock, shares ot.Size) {
	if !r.open || dateOf(s.quoted) != r.today {
		r.result.Unhedged++
		r.tell(func() { s.view.Pending -= shares })
		return
	}
	price := s.ask
	if shares < 0 {
		price = s.bid
	}
	s.traded += abs(shares)
	r.bookShares(s, Fill{Price: price, Cause: Hedged}, shares, r.config.HedgeFee)
}

func (r *Run) bookShares(s *stock, f Fill, bought ot.Size, fee ot.Price) {
	f.Underlying = s.symbol
	r.book(&s.holding, &r.result.Hedge, &f, bought, fee)
	r.tell(func() {
		if s.view.Shares = f.Position; f.Cause == Hedged {
			s.view.Pending -= bought
		}
		if r.strategy.OnFill != nil {
			r.strategy.OnFill(f)
		}
	})
}

// lastTradingDay is the day before an expiry that is a Saturday, as most were until 2015.
func lastTradingDay(s ot.Series) ot.Date {
	if s.Expiry.Weekday() == time.Saturday {
		return s.Expiry - 1
	}
	return s.Expiry
}

func intrinsic(s ot.Series, stock ot.Price) ot.Price {
	if s.Right == ot.Put {
		return max(s.Strike-stock, 0)
	}
	return max(stock-s.Strike, 0)
}

// settle closes an expiring position. What is a cent or more in the money is exercised or
// assigned in full, as the clearing house does unless told otherwise.
func (r *Run) settle(s *series) {
	day, stock, held := lastTradingDay(s.Series), s.stock, s.held
	hasClose := dateOf(stock.closed) == day && stock.closed >= At(day, nearClose)
	price := s.SettlementPrice
	if price == 0 && hasClose && s.Delivery != CashAtStatedPrice {
		price = stock.closing
	}
	if price == 0 {
		r.settleByEstimate(s)
		return
	}
	value, cause := intrinsic(s.Series, price), CashSettled
	switch {
	case value < ot.Cent:
		value, cause = 0, Expired
	case s.Delivery == Physical && held > 0:
		cause = Exercised
	case s.Delivery == Physical:
		cause = Assigned
	}
	s.marked = r.now
	r.closeAt(s, value, cause)
	if cause != Exercised && cause != Assigned {
		return
	}
	if stock.marked < At(day, nearClose) { // the stated price is the latest there is
		stock.marked = r.now
		r.mark(&stock.holding, &r.result.Hedge, price)
	}
	shares := ot.Size(r.worth(1, held, s.Multiplier))
	if s.Series.Right == ot.Put {
		shares = -shares
	}
	r.bookShares(stock, Fill{Price: price, Cause: Delivered}, shares, 0)
}

// settleByEstimate takes the option's last mark or, if the stock has been seen since, its
// value at that price. It delivers no shares, since nobody knows that any were due.
func (r *Run) settleByEstimate(s *series) {
	value := s.mid
	if s.stock.closed > s.marked && s.Delivery != CashAtStatedPrice {
		value, s.marked = intrinsic(s.Series, s.stock.closing), s.stock.closed
	}
	s.unsettled = s.held
	r.closeAt(s, value, CashSettled)
}

func (r *Run) closeAt(s *series, value ot.Price, cause Cause) {
	r.mark(&s.holding, &r.result.Carry, value)
	r.bookOption(s, &r.result.Carry, Fill{Price: value, Cause: cause}, -s.held, 0)
}
