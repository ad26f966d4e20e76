package main

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/curbmatch/curb/examples/internal/sheet"
	ot "github.com/curbmatch/curb/ordertypes"
)

const lineWidth = 100

func writeTable(w io.Writer, reports []report) {
	for _, r := range reports {
		writeHeading(w, r)
		for _, findings := range r.expirations {
			id, t := findings[0].series, tally{}.add(findings)
			fmt.Fprintf(w, "\n  %s: %d series, %d active\n", strings.TrimSpace(id.Root.String()+" "+id.Expiry.String()), t.series(), t[yes])
			for _, group := range grouped(findings) {
				writeGroup(w, group)
			}
		}
		fmt.Fprintln(w)
	}
	writeTotals(w, reports)
}

func writeHeading(w io.Writer, r report) {
	price, t := "unknown", tally{}.add(r.expirations...)
	if r.price != 0 {
		price = r.price.String()
	}
	fmt.Fprintf(w, "%s, date %s, price %s", nameOf(r.underlying), cmp.Or(r.day.String(), "unknown"), price)
	if r.days > 1 {
		fmt.Fprintf(w, ", %d days from %s", r.days, r.first)
	}
	fmt.Fprintf(w, ": %d series, %d active\n", t.series(), t[yes])
	for _, note := range r.notes {
		fmt.Fprintln(w, "  Note:", note)
	}
}

// grouped gathers the findings that differ only in strike and right.
func grouped(findings []finding) [][]finding {
	var groups [][]finding
	for _, f := range findings {
		i := slices.IndexFunc(groups, func(g []finding) bool { return g[0].question == f.question && g[0].why == f.why })
		if i < 0 {
			i, groups = len(groups), append(groups, nil)
		}
		groups[i] = append(groups[i], f)
	}
	rank := func(f finding) int {
		return 3*slices.Index([]question{isActive, mayAdd, mayDelist}, f.question) + slices.Index([]answer{yes, no, unknown}, f.answer)
	}
	slices.SortStableFunc(groups, func(a, b []finding) int { return cmp.Compare(rank(a[0]), rank(b[0])) })
	return groups
}

func writeGroup(w io.Writer, group []finding) {
	f := group[0]
	label, why := string(f.question), f.why
	switch f.answer {
	case no:
		label = "inactive"
	case unknown:
		label, why = label+"?", "unknown: "+why
	}
	if f.question != isActive && f.rule != "" {
		why += " [" + f.rule + "]"
	}
	fmt.Fprintf(w, "    %-9s %s\n", label, why)
	for right, name := range [...]string{0: "strikes", ot.Call: "calls", ot.Put: "puts"} {
		var prices []string
		for _, f := range group {
			if int(f.series.Right) == right && f.series.Strike != 0 {
				prices = append(prices, strings.TrimSuffix(f.series.Strike.String(), ".00"))
			}
		}
		writeWrapped(w, fmt.Sprintf("%14s%-7s", "", name), prices)
	}
}

func writeWrapped(w io.Writer, lead string, words []string) {
	line := lead
	for i, word := range words {
		line += " " + word
		if i == len(words)-1 || len(line)+1+len(words[i+1]) > lineWidth {
			fmt.Fprintln(w, line)
			line = strings.Repeat(" ", len(lead))
		}
	}
}

func writeTotals(w io.Writer, reports []report) {
	t := tally{}
	for _, r := range reports {
		t.add(r.expirations...)
	}
	if t[no] > 0 {
		fmt.Fprintln(w, "An order or a sole listing would make an inactive series active; a chain shows neither.")
	}
	fmt.Fprintf(w, "inactive=%d unknown=%d\n", t[no], t[unknown])
	fmt.Fprintf(w, "series=%d active=%d\n", t.series(), t[yes])
}

// writeCSV writes a row for each finding, and the rest to aside.
func writeCSV(w, aside io.Writer, reports []report) error {
	out := csv.NewWriter(w)
	if err := out.Write(strings.Fields("underlying date root expiry strike right question answer why rule last_trade")); err != nil {
		return err
	}
	for _, r := range reports {
		writeHeading(aside, r)
		for _, f := range slices.Concat(r.expirations...) {
			if err := out.Write(csvRow(r, f)); err != nil {
				return err
			}
		}
	}
	out.Flush()
	return out.Error()
}

func csvRow(r report, f finding) []string {
	var strike, right string
	if f.series.Strike != 0 {
		strike = f.series.Strike.String()
	}
	if f.series.Right != 0 {
		right = f.series.Right.String()
	}
	row := []string{r.underlying.String(), r.day.String(), f.series.Root.String(), f.series.Expiry.String(), strike, right,
		string(f.question), string(f.answer), f.why, f.rule, f.lastTrade.String()}
	for i, cell := range row {
		row[i] = sheet.Inert(cell)
	}
	return row
}
