package report

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/curbmatch/curb/match/backtest"
	ot "github.com/curbmatch/curb/ordertypes"
)

// WriteText writes what the result rests on, and last the table, which so stays on the screen.
func (r *Report) WriteText(w io.Writer) error {
	if len(r.Runs) == 0 {
		return errNoRuns
	}
	fmt.Fprintf(w, "%s (%s)\n", r.title(), some(r.Data.Sources))
	for _, fact := range r.facts() {
		writeWrapped(w, "  ", "    ", strings.Fields(fact))
	}
	if len(r.Data.Skipped) == 0 {
		fmt.Fprintln(w, "\nRows skipped: none")
	} else {
		fmt.Fprintln(w, "\nRows skipped")
	}
	for _, s := range r.Data.Skipped {
		fmt.Fprintf(w, "  %7s  %s", count(s.Rows), s.Reason)
		if s.Contracts > 0 {
			fmt.Fprintf(w, " (%s contracts)", count(s.Contracts))
		}
		fmt.Fprintln(w)
	}
	fmt.Fprintln(w, "\nSettings (-h explains them)")
	for _, g := range r.Settings {
		var flags []string
		for _, s := range g.Settings {
			flags = append(flags, "-"+s.Flag+" "+s.Value)
		}
		writeWrapped(w, fmt.Sprintf("  %-17s", g.Name), strings.Repeat(" ", 19), flags)
	}
	fmt.Fprintln(w, "\nNot modelled")
	for _, text := range r.notModelled() {
		writeWrapped(w, "  - ", "    ", strings.Fields(text))
	}
	for i, text := range r.doubts() {
		if i == 0 {
			fmt.Fprintln(w, "\nIn doubt")
		}
		writeWrapped(w, "  ", "    ", strings.Fields(text))
	}
	fmt.Fprintln(w, "\nDollars: profit = edge on the flow + stale quotes and crossing + carry of options + hedge - fees")
	return r.writeTable(w)
}

// writeTable has a row for each variant and case, with the means over its seeds.
func (r *Report) writeTable(w io.Writer) error {
	all, width, variantWidth := r.bySeeds(), 15, 0
	for _, runs := range all {
		width = max(width, len(runs[0].Allocation))
		if variant := runs[0].Variant; variant != "" {
			variantWidth = max(variantWidth, len(variant)+2, len("Settings  "))
		}
	}
	t := tabwriter.NewWriter(w, 0, 0, 0, ' ', tabwriter.AlignRight)
	row := func(variant, allocation, role string, cells ...string) {
		if len(all[0]) == 1 {
			cells = slices.Delete(cells, 1, 3)
		}
		fmt.Fprintf(t, "%-*.*s%-*s  %-12s\t  %s\t\n", variantWidth, variantWidth, variant, width, allocation, role, strings.Join(cells, "\t  "))
	}
	if len(all[0]) > 1 {
		fmt.Fprintf(w, "Means over %d seeds, with the lowest and highest profit, and the lowest quoting time\n", len(all[0]))
	}
	row("Settings", "Allocation", "Role", "Profit", "Lowest", "Highest", "Edge", "Stale", "Carry", "Hedge", "Fees", "Contracts", "Pulls", "Quoted", "Due")
	for _, runs := range all {
		c := slices.MinFunc(runs, func(a, b *Run) int { return int(a.Quoting.Share) - int(b.Quoting.Share) })
		quoted, verdict := c.Quoting.Share.String(), due(c)+" met"
		if c.Role == backtest.Customer {
			quoted, verdict = "-", "-"
		} else if missed(c) {
			verdict = due(c) + " missed"
		}
		mean, profits := func(of func(*Run) ot.Price) string { return money(runs.mean(of)) }, runs.profits()
		row(c.Variant, c.Allocation, c.Role.String(), mean(profit), money(profits[0]), money(profits[len(runs)-1]),
			mean(func(c *Run) ot.Price { return c.Edge }), mean(func(c *Run) ot.Price { return c.Stale }), mean(func(c *Run) ot.Price { return c.Carry }),
			mean(func(c *Run) ot.Price { return c.Hedge }), mean(func(c *Run) ot.Price { return c.Fees }),
			count(runs.meanCount(func(c *Run) int { return int(c.Contracts()) })), count(runs.meanCount(func(c *Run) int { return len(c.Pulls) })), quoted, verdict)
	}
	return t.Flush()
}

func writeWrapped(w io.Writer, lead, indent string, words []string) {
	const width = 110
	line := lead + words[0]
	for _, word := range words[1:] {
		if len(line)+len(word) >= width {
			fmt.Fprintln(w, line)
			line = indent + word
		} else {
			line += " " + word
		}
	}
	fmt.Fprintln(w, line)
}
