// Package report writes a backtest's results for a terminal, a spreadsheet and a browser.
package report

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/shopspring/decimal"

	"github.com/curbmatch/curb/examples/backtest/internal/feed"
	"github.com/curbmatch/curb/examples/backtest/internal/sim"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// A Report is a comparison and all that it rests on.
type Report struct {
	Data   *feed.Data
	Groups []Group
	// Results has at least one case, and those of one allocation together.
	Results []sim.Result
}

// A Group is some related settings.
type Group struct {
	Name     string
	Settings []Setting
}

// A Setting is a flag and the value that it had.
type Setting struct{ Flag, Value, Meaning string }

// notModelled lists what no run shows, and then what this data does not.
func (r *Report) notModelled() []string {
	return slices.Concat([]string{
		"Hedging, margin, interest, dividends, exercise and settlement. Positions stay open, valued at the last midpoint.",
		"Any response to our quotes. Prices, rivals and orders are as they would be without us, and a better quote draws no more flow.",
		"Depth behind the best price, hidden orders, complex orders, auctions, halts, the floor and routing.",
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
	quotes, orders, contracts := r.Data.Count()
	var tables []string
	for _, c := range r.Data.Classes {
		name := map[ot.Increments]string{
			ot.StandardIncrements(): "standard", ot.PennyIncrements(): "penny", ot.AllPennyIncrements(): "all-penny",
		}[c.Increments]
		tables = append(tables, c.Underlying.String()+" "+name)
	}
	facts := []string{
		fmt.Sprintf("%s rows give %s quotes in %s series, and %s orders for %s contracts.",
			count(r.Data.Rows), count(quotes), count(len(r.Data.Listings)), count(orders), count(contracts)),
		fmt.Sprintf("%s of those orders, for %s contracts, reach this exchange in every case.",
			count(r.Results[0].Orders), count(r.Results[0].Offered)),
		fmt.Sprintf("Increments, the coarsest that fit the quotes: %s.", some(tables)),
	}
	if excused := r.span(func(c *sim.Result) int { return c.Excused }); excused != "0" {
		facts = append(facts, excused+" of our quotes are taken down at no cost, in moves that the data cannot time to within -sudden.")
	}
	reasons := map[msg.Reason]int{}
	for _, c := range r.Results {
		maps.Copy(reasons, c.Refused)
	}
	for _, reason := range slices.Sorted(maps.Keys(reasons)) {
		refused, why := r.span(func(c *sim.Result) int { return c.Refused[reason] }), reason.Error()
		if reason == msg.ReasonBlocked {
			why = "they were sent before the news of a risk pull came"
		}
		facts = append(facts, fmt.Sprintf("%s of our quotes are refused: %s.", refused, why))
	}
	return append(facts, r.Data.Notes...)
}

// span prints the range of a count over the cases.
func (r *Report) span(of func(*sim.Result) int) string {
	least, most := of(&r.Results[0]), 0
	for i := range r.Results {
		least, most = min(least, of(&r.Results[i])), max(most, of(&r.Results[i]))
	}
	if least == most {
		return count(most)
	}
	return count(least) + " to " + count(most)
}

func count[T ~int | ~int64](n T) string { return humanize.Comma(int64(n)) }

// money prints dollars and cents, with marks between the thousands.
func money(d decimal.Decimal) string {
	d = d.Round(2)
	_, cents, _ := strings.Cut(d.StringFixed(2), ".")
	text := humanize.BigComma(d.Abs().BigInt()) + "." + cents
	if d.IsNegative() {
		return "-" + text
	}
	return text
}

func traded(c *sim.Result) ot.Size { return c.Contracts(sim.Flow, sim.PickedOff, sim.Crossed) }

// flowShare is our part of the contracts that came to this exchange.
func flowShare(c *sim.Result) string {
	if c.Offered == 0 {
		return "-"
	}
	return decimal.NewFromInt(100*int64(c.Contracts(sim.Flow))).DivRound(decimal.NewFromInt(int64(c.Offered)), 1).StringFixed(1) + "%"
}

// due prints the quoting time that a role owes.
func due(c *sim.Result) string { return sim.Share(c.Quoting.Required).String() }
