package strategies

import (
	"cmp"
	"math"
	"time"

	"github.com/curbmatch/curb/examples/backtest/pricing"
	"github.com/curbmatch/curb/match/backtest"
	ot "github.com/curbmatch/curb/ordertypes"
)

// A Hedge keeps another strategy's delta near zero in each underlying, by trading the stock.
// It takes each delta at the volatility that the option's last midpoint implies.
type Hedge struct {
	Model pricing.Model
	// Band is the delta, in shares, that it bears. Past that it trades back to zero.
	Band ot.Size
	// Every is the least time between two looks at one underlying.
	Every time.Duration
}

// Around returns a strategy that does what s does, and hedges it.
func (h Hedge) Around(desk *backtest.Desk, s backtest.Strategy) backtest.Strategy {
	w := &hedger{Hedge: h, desk: desk, next: map[*backtest.Stock]ot.Time{}, due: map[*backtest.Stock]bool{}}
	s.OnMarket = before(s.OnMarket, w.mark)
	s.OnStock = before(s.OnStock, w.look)
	s.OnFill = before(s.OnFill, func(f backtest.Fill) { w.look(desk.Stock(f.Underlying)) })
	return s
}

func before[T any](theirs, ours func(T)) func(T) {
	if theirs == nil {
		return ours
	}
	return func(news T) {
		ours(news)
		theirs(news)
	}
}

type hedger struct {
	Hedge
	desk *backtest.Desk
	// marks outlast the quotes, which are empty overnight. They are by series id.
	marks []mark
	next  map[*backtest.Stock]ot.Time
	due   map[*backtest.Stock]bool
}

// A mark is an option's midpoint, with the stock's price and the time that went with it.
// Set against a later price of the stock, an old quote would imply a wrong volatility.
type mark struct {
	mid, stock ot.Price
	at         ot.Time
	// implied is worked out when first needed.
	implied float64
	solved  bool
}

func (w *hedger) mark(o *backtest.Option) {
	for int(o.ID) >= len(w.marks) {
		w.marks = append(w.marks, mark{})
	}
	if o.Market.Ask.Size > 0 {
		w.marks[o.ID] = mark{mid: (o.Market.Bid.Price + o.Market.Ask.Price) / 2, stock: o.Stock.Mid(), at: w.desk.Now()}
	}
}

func (w *hedger) look(stock *backtest.Stock) {
	if w.due[stock] || stock.Mid() == 0 {
		return
	}
	w.due[stock] = true
	w.desk.After(w.next[stock].Sub(w.desk.Now()), func() {
		w.due[stock], w.next[stock] = false, w.desk.Now().Add(w.Every)
		if delta := w.delta(stock); max(delta, -delta) > w.Band {
			w.desk.Hedge(stock.Symbol, -delta)
		}
	})
}

func (w *hedger) delta(stock *backtest.Stock) ot.Size {
	delta := float64(stock.Shares + stock.Pending)
	for _, o := range stock.Options {
		if o.Position == 0 || int(o.ID) >= len(w.marks) {
			continue
		}
		m := &w.marks[o.ID]
		if !m.solved {
			m.implied, m.solved = w.Model.AtPrice(pricing.TermsOf(o.Series, m.at, cmp.Or(m.stock, stock.Mid())), m.mid).Volatility, true
		}
		delta += w.Model.Value(pricing.TermsOf(o.Series, w.desk.Now(), stock.Mid()), m.implied).Delta * float64(o.Position) * float64(o.Multiplier)
	}
	return ot.Size(math.Round(delta))
}
