package backtest

import (
	"fmt"
	"slices"
	"time"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// A Desk is how a Strategy acts. What it sends to the exchange arrives one quote delay
// later, in order. The Desk fills in each Firm. Quotes and orders end with the day.
type Desk struct {
	_         [0]func() // not comparable, so that it may gain any field
	run       *Run
	lastOrder ot.OrderID
}

// Now returns the time on New York's wall clock.
func (d *Desk) Now() ot.Time { return d.run.now }

// After calls f when a delay has passed.
func (d *Desk) After(delay time.Duration, f func()) {
	if f != nil {
		d.run.after(min(max(delay, 0), longestTimer), f)
	}
}

// Option returns a series that the strategy has heard of, or nil.
func (d *Desk) Option(id ot.SeriesID) *Option {
	if int(id) >= len(d.run.series) {
		return nil
	}
	return d.run.series[id].view
}

// Stock returns an underlying, or nil if it is not in the run.
func (d *Desk) Stock(underlying ot.Symbol) *Stock {
	if s := d.run.stocks[underlying]; s != nil {
		return &s.view
	}
	return nil
}

// Quote replaces both sides. An empty side is withdrawn.
func (d *Desk) Quote(id ot.SeriesID, quote ot.BBO) {
	d.run.enqueue(&d.run.outbound, d.run.config.QuoteDelay, step{series: id, quote: quote})
}

// Submit sends an order, and returns the id that it gave it. With no Capacity it is a
// Customer's in that role, and otherwise a Market Maker's. What the exchange routes is
// filled at once, up to the other exchanges' part of the displayed size.
func (d *Desk) Submit(o ot.Order) ot.OrderID {
	d.lastOrder++
	o.ID, o.Firm, o.Capacity = d.lastOrder, us, d.capacity(o.Capacity)
	d.send(msg.Submit(0, o))
	return o.ID
}

// SubmitComplex is Submit for a complex order, which trades with this exchange's legs.
func (d *Desk) SubmitComplex(o ot.ComplexOrder) ot.OrderID {
	d.lastOrder++
	o.ID, o.Firm, o.Capacity, o.Legs = d.lastOrder, us, d.capacity(o.Capacity), slices.Clone(o.Legs)
	d.send(msg.SubmitComplex(0, o))
	return o.ID
}

func (d *Desk) capacity(given ot.Capacity) ot.Capacity {
	switch {
	case given != 0:
		return given
	case d.run.config.Role == Customer:
		return ot.Customer
	}
	return ot.MarketMaker
}

// Replace gives an order or a spread a new price and size.
func (d *Desk) Replace(r ot.Replacement) {
	r.Firm = us
	d.send(msg.Replace(0, r))
}

// Cancel cancels an order or a spread.
func (d *Desk) Cancel(id ot.OrderID) { d.send(msg.Cancel(0, us, id)) }

// SetLimit sets a risk limit (928NY).
func (d *Desk) SetLimit(l ot.RiskLimit) {
	l.Firm = us
	d.send(msg.SetLimit(0, l))
}

// Enable lets the strategy quote in a class again, after a pull.
func (d *Desk) Enable(underlying ot.Symbol) { d.send(msg.Enable(0, us, underlying)) }

// Unblock lets it send orders again, after the breach of a limit on them.
func (d *Desk) Unblock(underlying ot.Symbol) { d.send(msg.Unblock(0, us, underlying)) }

func (d *Desk) send(c msg.Command) {
	r := d.run
	r.enqueue(&r.outbound, r.config.QuoteDelay, step{do: func() {
		if c.Time = r.now; c.Kind() == msg.CmdSubmit {
			r.startRouting()
		}
		r.apply(&c, true)
	}})
}

// Hedge buys shares, or sells them if negative. One hedge delay later they all trade, at
// the stock's offer or bid. If there is no price from that day they do not, and only leave
// Stock.Pending. An unknown underlying ends the run with an error.
func (d *Desk) Hedge(underlying ot.Symbol, shares ot.Size) {
	const most = 1 << 40
	r := d.run
	switch s := r.stocks[underlying]; {
	case s == nil || shares > most || shares < -most:
		r.fail(fmt.Errorf("Desk.Hedge: cannot trade %d shares of %q", shares, underlying))
	case shares != 0:
		s.view.Pending += shares
		r.after(r.config.HedgeDelay, func() { r.hedge(s, shares) })
	}
}

// quote enters the strategy's quote, unless it stands already.
func (r *Run) quote(id ot.SeriesID, q ot.BBO) {
	if !r.open {
		return
	}
	if int(id) < len(r.series) {
		s := &r.series[id]
		if q == (ot.BBO{}) && !s.listed || q != (ot.BBO{}) && q == s.ours {
			return
		}
	}
	c := msg.Quote(r.now, ot.Quote{Firm: us, Series: id, Bid: q.Bid, Ask: q.Ask})
	r.apply(&c, true)
}

// tell has the strategy hear of something one data delay from now.
func (r *Run) tell(hear func()) { r.enqueue(&r.inbound, r.config.DataDelay, step{do: hear}) }

func (r *Run) tellMarket(s *series) {
	r.enqueue(&r.inbound, r.config.DataDelay, step{series: s.ID, quote: s.market})
}

func (r *Run) hearMarket(s *series, quote ot.BBO) {
	r.viewOf(s).Market = quote
	if r.strategy.OnMarket != nil {
		r.strategy.OnMarket(s.view)
	}
}

func (r *Run) viewOf(s *series) *Option {
	if s.view == nil {
		stock := &s.stock.view
		s.view = &Option{ID: s.ID, Series: s.Series, Multiplier: s.Multiplier, Increments: s.increments, Stock: stock}
		stock.Options = append(stock.Options, s.view)
	}
	return s.view
}
