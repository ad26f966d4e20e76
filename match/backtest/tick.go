package backtest

import (
	"errors"
	"fmt"
	"time"

	ot "github.com/curbmatch/curb/ordertypes"
)

// A Tick is one thing that the market did. Its Kind says which fields count.
type Tick struct {
	// Time is on New York's wall clock: see [At].
	Time ot.Time
	// Quote is a series' national quote, or a stock's bid and offer. A stock's needs no
	// sizes, and an index has its value on both sides.
	Quote ot.BBO
	// Span is how long the market may have taken to reach Quote: the data does not say
	// what happened in that time. Zero says that it has every quote, so that one stays fresh.
	Span time.Duration
	// Order is a trade that somebody on Side asked for.
	Order      ot.Level
	Underlying ot.Symbol
	// Series is a place in Config.Contracts, counted from 1.
	Series ot.SeriesID
	Side   ot.Side
	Kind   TickKind
}

// A TickKind says what a Tick holds.
type TickKind uint8

// The kinds.
const (
	QuoteTick TickKind = iota + 1 // Series, Quote and Span
	OrderTick                     // Series, Side and Order
	StockTick                     // Underlying and Quote
)

func (k TickKind) String() string { return nameOf(k, "0", "quote", "order", "stock") }

// A Contract is a series and its terms.
type Contract struct {
	Series     ot.Series
	Underlying ot.Symbol
	// Multiplier is the units of the underlying in a contract; zero is 100.
	Multiplier int
	Delivery   Delivery
	// SettlementPrice is the underlying's official price at expiry. Zero is unknown.
	SettlementPrice ot.Price
}

// A Delivery is what a contract that expires in the money becomes.
type Delivery uint8

// The deliveries. The first two settle at the underlying's close, if no price is stated.
const (
	// Physical delivers shares, by exercise or assignment.
	Physical Delivery = iota
	// CashAtClose pays the option's value.
	CashAtClose
	// CashAtStatedPrice is for what no close can settle, such as an index's opening value.
	CashAtStatedPrice
)

func (d Delivery) String() string {
	return nameOf(d, "physical", "cash-at-close", "cash-at-stated-price")
}

const wholeDay = 24 * time.Hour

// At returns a time on New York's wall clock, which is the clock of every run.
func At(date ot.Date, clock time.Duration) ot.Time {
	return ot.Time(time.Duration(date)*wholeDay + clock)
}

// Wall is the reverse of [At], for printing a run's time. The result's zone means nothing.
func Wall(t ot.Time) time.Time { return time.Unix(0, int64(t)).UTC() }

func dateOf(t ot.Time) ot.Date { return ot.Date(time.Duration(t) / wholeDay) }

func (r *Run) validate(t *Tick) error {
	bid, ask := t.Quote.Bid, t.Quote.Ask
	switch {
	case t.Time < At(1, 0) || t.Time > ot.MaxTime-ot.Time(wholeDay):
		return errors.New("field Time: not from 1970 to 2115")
	case t.Time < r.lastTick:
		return errors.New("field Time: earlier than the tick before")
	case t.Kind == StockTick && r.stocks[t.Underlying] == nil:
		return fmt.Errorf("field Underlying: %q is not in Classes", t.Underlying)
	case t.Kind == StockTick && (bid.Price <= 0 || ask.Price < bid.Price || ask.Price > ot.MaxPrice):
		return fmt.Errorf("field Quote: %s to %s is no stock's market", bid.Price, ask.Price)
	case t.Kind == StockTick:
		return nil
	case t.Kind != QuoteTick && t.Kind != OrderTick:
		return fmt.Errorf("field Kind: %d is unknown", t.Kind)
	case t.Series == 0 || int(t.Series) >= len(r.series):
		return fmt.Errorf("field Series: %d is not in Contracts", t.Series)
	}
	switch s := &r.series[t.Series]; {
	case t.Time >= At(s.Series.Expiry+1, 0):
		return fmt.Errorf("field Series: %s has expired", s.Series)
	case t.Kind == OrderTick && (!t.Side.Valid() || !inRange(t.Order)):
		return fmt.Errorf("field Order: want a side, a price and a size, not %s", t.Order)
	case t.Kind == QuoteTick && (!s.allows(bid) || !s.allows(ask) || ask.Size > 0 && bid.Price >= ask.Price):
		return fmt.Errorf("field Quote: %s is locked, crossed, out of range or off the class's increments", t.Quote)
	}
	return nil
}

func inRange(l ot.Level) bool {
	return l.Price > 0 && l.Price <= ot.MaxPrice && l.Size > 0 && l.Size <= ot.MaxSize
}

func (s *series) allows(l ot.Level) bool {
	return l == ot.Level{} || inRange(l) && s.increments.Allows(l.Price)
}
