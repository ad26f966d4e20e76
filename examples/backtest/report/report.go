// Package report writes a backtest's results for a terminal, a spreadsheet and a browser.
package report

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/shopspring/decimal"

	"github.com/curbmatch/curb/examples/backtest/feed"
	"github.com/curbmatch/curb/match/backtest"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

var errNoRuns = errors.New("report: Runs: want at least one")

// A Report is a comparison and all that it rests on.
type Report struct {
	Data     feed.Summary
	Settings []SettingGroup
	// Runs has at least one. They are in order of variant, seed and allocation.
	Runs []Run
}

// A SettingGroup is some related settings.
type SettingGroup struct {
	Name     string
	Settings []Setting
}

// A Setting is a flag and the value that it had.
type Setting struct{ Flag, Value, Meaning string }

// notModelled lists what no run shows, and then what this data does not.
func (r *Report) notModelled() []string {
	return slices.Concat([]string{
		"Margin, interest, dividends, borrowing costs and early exercise. A hedge moves no price, and an index is hedged as if it traded.",
		"Any response to our quotes. Prices, rivals and orders are as they would be without us, and a better quote draws no more flow.",
		"Depth behind the best price, others' hidden and complex orders, auctions, halts and the floor.",
		"Payment for directed flow, and the cost of a seat.",
	}, r.Data.Caveats)
}

func (r *Report) title() string {
	var classes []string
	for _, c := range r.Data.Classes {
		classes = append(classes, c.Underlying.String())
	}
	slices.Sort(classes)
	days := r.Data.Days
	if len(days) == 1 {
		return fmt.Sprintf("%s, %s", some(classes), days[0].Date)
	}
	return fmt.Sprintf("%s, %d days from %s to %s", some(classes), len(days), days[0].Date, days[len(days)-1].Date)
}

// some joins the first few of a list that may be long.
func some(names []string) string {
	const most = 4
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most-1], ", "), len(names)-most+1)
	}
	return strings.Join(names, ", ")
}

// facts follows the data from its rows to the orders that reach us.
func (r *Report) facts() []string {
	var tables []string
	for _, c := range r.Data.Classes {
		name := map[ot.Increments]string{
			ot.StandardIncrements(): "standard", ot.PennyIncrements(): "penny", ot.AllPennyIncrements(): "all-penny",
		}[c.Increments]
		tables = append(tables, c.Underlying.String()+" "+name)
	}
	facts := []string{
		fmt.Sprintf("%s rows give %s quotes in %s series, and %s orders for %s contracts.",
			count(r.Data.Rows), count(r.Data.Quotes), count(r.Data.Series), count(r.Data.Orders), count(r.Data.Ordered)),
		fmt.Sprintf("%s of those orders, for %s contracts, reach this exchange in every case.",
			r.span(func(c *Run) int { return c.Orders }), r.span(func(c *Run) int { return int(c.Offered) })),
		fmt.Sprintf("We trade %s contracts, %s of them picked off. The whole market traded %s.",
			r.span(func(c *Run) int { return int(c.Contracts()) }), r.span(func(c *Run) int { return int(c.Contracts(backtest.PickedOff)) }),
			r.span(func(c *Run) int { return int(c.Volume) })),
		fmt.Sprintf("Increments, the coarsest that fit the quotes: %s.", some(tables)),
	}
	if slices.ContainsFunc(r.Runs, func(c Run) bool { return c.Contracts() > c.Volume }) {
		facts = append(facts, "That is more than the market traded: the result rests on the assumptions, not on the data.")
	}
	if r.Data.StockPrices == 0 {
		facts = append(facts, "The data has no price of an underlying, so there are no Greeks, no hedges and no closing price to settle at.")
	} else if slices.ContainsFunc(r.Runs, func(c Run) bool {
		return slices.ContainsFunc(c.Greeks, func(e Exposure) bool { return e.Unpriced > 0 })
	}) {
		facts = append(facts, "The Greeks leave out positions whose underlying had no price yet that day.")
	}
	if unhedged := r.span(func(c *Run) int { return c.Unhedged }); unhedged != "0" {
		facts = append(facts, unhedged+" hedges do not trade, for want of a price from that day.")
	}
	if excused := r.span(func(c *Run) int { return c.Excused }); excused != "0" {
		facts = append(facts, excused+" of our quotes are taken down at no cost, in moves that the data cannot time to within -sudden.")
	}
	reasons := map[msg.Reason]int{}
	for _, c := range r.Runs {
		maps.Copy(reasons, c.Refused)
	}
	for _, reason := range slices.Sorted(maps.Keys(reasons)) {
		refused, why := r.span(func(c *Run) int { return c.Refused[reason] }), reason.Error()
		if reason == msg.ReasonBlocked {
			why = "they were sent before the news of a risk pull came"
		}
		facts = append(facts, fmt.Sprintf("%s of our quotes and orders are refused: %s.", refused, why))
	}
	return append(facts, r.Data.Notes...)
}

// span prints the range of a count over the runs.
func (r *Report) span(of func(*Run) int) string {
	least, most := of(&r.Runs[0]), 0
	for i := range r.Runs {
		least, most = min(least, of(&r.Runs[i])), max(most, of(&r.Runs[i]))
	}
	if least == most {
		return count(most)
	}
	return count(least) + " to " + count(most)
}

func count[T ~int | ~int64](n T) string { return humanize.Comma(int64(n)) }

// money prints dollars and cents, with marks between the thousands.
func money(p ot.Price) string {
	d := p.Decimal().Round(2)
	_, cents, _ := strings.Cut(d.StringFixed(2), ".")
	text := humanize.BigComma(d.Abs().BigInt()) + "." + cents
	if d.IsNegative() {
		return "-" + text
	}
	return text
}

// flowShare is our part of the contracts that came to this exchange.
func flowShare(c *Run) string {
	if c.Offered == 0 {
		return "-"
	}
	return decimal.NewFromInt(100*int64(c.Contracts(backtest.Flow))).DivRound(decimal.NewFromInt(int64(c.Offered)), 1).StringFixed(1) + "%"
}

// due prints the quoting time that a role owes.
func due(c *Run) string { return backtest.Share(c.Quoting.Required).String() }

// missed reports whether a Market Maker quoted less than it owed.
func missed(c *Run) bool { return c.Role != backtest.Customer && !c.Quoting.Met }
