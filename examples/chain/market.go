package main

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/curbmatch/curb/examples/internal/chainfile"
	ot "github.com/curbmatch/curb/ordertypes"
)

// maxEntries bounds memory: it counts each series once for each day.
const maxEntries = 5_000_000

// The regular session, in minutes of New York's day.
const (
	openingMinute = 9*60 + 30
	closingMinute = 16 * 60
)

// A market gathers the rows of all files, by underlying and day.
type market struct {
	options
	days    map[ot.Symbol]map[ot.Date]*day
	entries int
}

// A day is one underlying's chain on one date, which is zero if unknown.
type day struct {
	date   ot.Date
	minute int32 // of its latest row
	series map[ot.Series]entry
	rights [ot.Put + 1]bool // whether it has any call, and any put

	stock    stockQuote
	notStock bool
}

// A stockQuote is the latest price that a day's rows give.
type stockQuote struct {
	price, priorClose ot.Price
	minute            int32
	disputed          bool // rows of one time differ
}

// An entry is what a day's rows say of one series.
type entry struct {
	lastTrade        ot.Date
	minute           int32
	volume, interest chainfile.Count
	oneExchange      bool
}

func newMarket(opt options) *market {
	return &market{options: opt, days: map[ot.Symbol]map[ot.Date]*day{}}
}

func (m *market) add(f chainfile.File) error {
	for _, row := range f.Rows {
		if !m.only.IsZero() && row.Underlying != m.only {
			continue
		}
		if row.At.Date == 0 {
			row.At = chainfile.Stamp{Date: m.date, Minute: chainfile.EndOfDay}
		}
		d := m.dayOf(row)
		m.entries -= len(d.series)
		if err := d.add(row); err != nil {
			return fmt.Errorf("%s: line %d: %w", f.Name, row.Line, err)
		}
		if m.entries += len(d.series); m.entries > maxEntries {
			return fmt.Errorf("%s: over the limit of %d series-days: pass -only, or fewer files", f.Name, maxEntries)
		}
	}
	return nil
}

func (m *market) dayOf(row chainfile.Row) *day {
	days := m.days[row.Underlying]
	if days == nil {
		days = map[ot.Date]*day{}
		m.days[row.Underlying] = days
	}
	if days[row.At.Date] == nil {
		days[row.At.Date] = &day{date: row.At.Date, series: map[ot.Series]entry{}}
	}
	return days[row.At.Date]
}

func (d *day) add(row chainfile.Row) error {
	if d.date != 0 && row.LastTrade > d.date {
		return fmt.Errorf("a last trade on %s is after the chain's date, %s", row.LastTrade, d.date)
	}
	e := entry{lastTrade: row.LastTrade, minute: row.At.Minute, volume: row.Volume, interest: row.OpenInterest, oneExchange: row.OneExchange}
	if old, ok := d.series[row.Series]; ok {
		var err error
		if e, err = old.merge(e); err != nil {
			return fmt.Errorf("the %s %s %s %w", row.Series.Expiry, row.Series.Strike, row.Series.Right, err)
		}
	}
	d.series[row.Series] = e
	d.rights[row.Series.Right] = true
	d.minute = max(d.minute, row.At.Minute)
	d.notStock = d.notStock || row.NotStock

	switch q := &d.stock; {
	case row.StockPrice == 0:
	case q.price == 0 || row.At.Minute > q.minute:
		*q = stockQuote{price: row.StockPrice, priorClose: row.PriorClose, minute: row.At.Minute}
	case row.At.Minute == q.minute && row.StockPrice != q.price:
		q.disputed = true
	}
	return nil
}

// merge joins two rows of one series on one day. The later wins, then the
// composite; single exchanges' rows add up.
func (e entry) merge(f entry) (entry, error) {
	switch {
	case e == f, e.minute > f.minute:
		return e, nil
	case e.minute < f.minute, e.oneExchange && !f.oneExchange:
		return f, nil
	case !f.oneExchange:
		return e, errors.New("appears twice for one day with different figures: give each day's rows a date, and each root a symbol")
	case e.oneExchange:
		e.lastTrade, e.volume, e.interest = max(e.lastTrade, f.lastTrade), max(e.volume, f.volume), max(e.interest, f.interest)
	}
	return e, nil
}

// session is the trading day whose volume the chain shows.
func (d *day) session() ot.Date {
	if d.minute < openingMinute {
		return tradingDayBy(d.date - 1)
	}
	return tradingDayBy(d.date)
}

// midSession reports whether the market was open when the chain was taken.
func (d *day) midSession() bool {
	return d.date != 0 && d.minute >= openingMinute && d.minute < closingMinute && isTradingDay(d.date)
}

// reports makes one for each underlying, in the order of their symbols.
func (m *market) reports() ([]report, error) {
	if len(m.days) == 0 {
		return nil, fmt.Errorf("-only %s: the files have no such underlying", m.only)
	}
	if len(m.days) > 1 && (m.price != 0 || m.close != 0) {
		return nil, fmt.Errorf("-price and -close are for one underlying, and the files have %d: pass -only", len(m.days))
	}
	var reports []report
	for _, symbol := range slices.SortedFunc(maps.Keys(m.days), ot.Symbol.Compare) {
		days := slices.SortedFunc(maps.Values(m.days[symbol]), func(a, b *day) int { return cmp.Compare(a.date, b.date) })
		histories := [][]*day{days}
		if len(days) > 1 && days[0].date == 0 { // an undated chain has no place among the rest
			histories = [][]*day{days[1:], days[:1]}
		}
		for _, days := range histories {
			r, err := newReport(symbol, days, m.options)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", nameOf(symbol), err)
			}
			reports = append(reports, r)
		}
	}
	return reports, nil
}

func nameOf(underlying ot.Symbol) string { return cmp.Or(underlying.String(), "(no symbol)") }
