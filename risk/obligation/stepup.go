package obligation

import (
	"fmt"
	"slices"
	"time"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// A StepUpRow is a maker bettering one side of its quote, taking a directed
// entitlement at the new price, and worsening that side again, each within the
// window of the last. It is ground for a review: only the maker's knowing of
// the order makes it an offence (964.1NY), and events cannot show that.
type StepUpRow struct {
	Firm       ot.FirmID
	Underlying ot.Symbol
	Series     ot.SeriesID
	Side       ot.Side
	// Before, Price and After are the side's three prices; zero is no quote.
	Before, Price, After ot.Price
	// Trade is the last directed trade at Price, at TradedAt. Size adds up all of them.
	Trade ot.TradeID
	Size  ot.Size
	// UpAt and BackAt are when the price was bettered, and worsened.
	UpAt, TradedAt, BackAt ot.Time
}

// A stepUpWatch follows one side of a quote. It keeps the price last sent even once
// that has traded out, since sending it again is no step up.
type stepUpWatch struct {
	price, before ot.Price
	steppedUp     bool
	upAt          ot.Time
	// The directed trades since the step up.
	size     ot.Size
	trade    ot.TradeID
	tradedAt ot.Time
}

func (q *quote) watchOf(side ot.Side) *stepUpWatch {
	if side == ot.Buy {
		return &q.bid
	}
	return &q.ask
}

func (m *Monitor) watchPrice(e *msg.Event, s *series, q *quote, side ot.Side, price ot.Price) {
	w := q.watchOf(side)
	if price == w.price {
		return
	}
	if price != 0 && (w.price == 0 || side.Reaches(price, w.price)) {
		*w = stepUpWatch{price: price, before: w.price, steppedUp: true, upAt: m.now}
		return
	}
	if w.size > 0 && m.soonAfter(w.tradedAt) {
		m.reportStepUp(StepUpRow{
			Firm: q.firm, Underlying: s.class.underlying, Series: e.Series, Side: side,
			Before: w.before, Price: w.price, After: price, Trade: w.trade, Size: w.size,
			UpAt: w.upAt, TradedAt: w.tradedAt, BackAt: m.now,
		})
	}
	*w = stepUpWatch{price: price}
}

// watchTrade needs no NBBO, as the directed entitlement applies nowhere else.
func (m *Monitor) watchTrade(t *msg.Trade, q *quote, side ot.Side) {
	if w := q.watchOf(side); t.Step == ot.StepDirected && side != t.Incoming && w.steppedUp && m.soonAfter(w.upAt) {
		w.size, w.trade, w.tradedAt = w.size+t.Size, t.ID, m.now
	}
}

// watchCancel takes a takedown for a step back. Any other cancel is not the
// maker's choice, and nor is putting the same price back after it.
func (m *Monitor) watchCancel(e *msg.Event, s *series, q *quote) {
	if e.Reason == msg.ReasonTakedown {
		// Both sides go, though one that has traded out has nothing to cancel.
		m.watchPrice(e, s, q, ot.Buy, 0)
		m.watchPrice(e, s, q, ot.Sell, 0)
		return
	}
	w := q.watchOf(e.Party.Side)
	*w = stepUpWatch{price: w.price}
}

func (m *Monitor) soonAfter(t ot.Time) bool { return m.now.Sub(t) <= m.config.StepUpWindow }

func (m *Monitor) reportStepUp(s StepUpRow) {
	if len(m.stepUps.Rows) < m.config.MaxStepUps {
		m.stepUps.Rows = append(m.stepUps.Rows, s)
	} else {
		m.stepUps.Omitted++
	}
}

// A StepUpReport has the step-ups since the last reset, in the order in which
// the makers stepped back.
type StepUpReport struct {
	Rows []StepUpRow
	// Omitted counts those beyond Config.MaxStepUps.
	Omitted int
}

// StepUps reports on directed makers' conduct (964.1NY).
//
// D: it lists each time that a maker
//
//  1. bettered the price of one side of its quote, or put up a side that it did not have;
//  2. within the window, took a directed entitlement there, which it can do only at the NBBO;
//  3. within the window after that, worsened that price, withdrew the side or took the
//     quote down.
//
// A pull for risk or a disconnect is no step back. A directed order that earned the maker no
// entitlement leaves no trace in the events, and is not seen.
func (m *Monitor) StepUps() StepUpReport {
	return StepUpReport{Rows: slices.Clone(m.stepUps.Rows), Omitted: m.stepUps.Omitted}
}

// String prints r as a table.
func (r StepUpReport) String() string {
	t := newTable("Step-ups around directed orders (964.1NY)", "firm\tclass\tseries\tside\tfrom\tto\tback to\ttrade\tsize\tup before\tback after")
	for _, s := range r.Rows {
		t.row(s.Firm, s.Underlying, s.Series, s.Side, priceOrNone(s.Before), s.Price, priceOrNone(s.After), s.Trade, s.Size,
			readable(s.TradedAt.Sub(s.UpAt)), readable(s.BackAt.Sub(s.TradedAt)))
	}
	if r.Omitted > 0 {
		return t.String() + fmt.Sprintf("and %d more\n", r.Omitted)
	}
	return t.String()
}

func priceOrNone(p ot.Price) string {
	if p == 0 {
		return "none"
	}
	return p.String()
}

// readable drops fractions of a second from a minute or more.
func readable(d time.Duration) time.Duration {
	if d >= time.Minute {
		return d.Truncate(time.Second)
	}
	return d
}
