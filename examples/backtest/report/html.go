package report

import (
	"embed"
	"fmt"
	"html/template"
	"io"
	"slices"
	"strings"

	"github.com/curbmatch/curb/examples/backtest/feed"
	"github.com/curbmatch/curb/match/backtest"
	ot "github.com/curbmatch/curb/ordertypes"
)

//go:embed page.html page.css
var files embed.FS

// WriteHTML writes one page that needs no other file, no script and no network.
// All of it passes through html/template, the charts included, so that text from
// a file stays text.
func (r *Report) WriteHTML(w io.Writer) error {
	if len(r.Runs) == 0 {
		return errNoRuns
	}
	t, err := template.New("page.html").Funcs(template.FuncMap{
		"money": func(p ot.Price) string { return minus(money(p)) }, "missed": missed,
		"dollars": func(p ot.Price) string { return minus(strings.Replace("$"+money(p), "$-", "-$", 1)) },
		"count":   count[int], "size": count[ot.Size], "lower": strings.ToLower,
	}).ParseFS(files, "page.*")
	if err != nil {
		return err
	}
	return t.Execute(w, r.page())
}

type page struct {
	Title, Sources             string
	Facts, NotModelled, Doubts []string
	// Detail says which runs the charts and tables are of, if there are others.
	Detail string
	// Cards is the Spreads of the first variant and allocation.
	Cards, Spreads []spread
	Greeks         []chart
	Tables         []table
	Groups         []SettingGroup
	Skipped        []feed.Skip
	// Allocations holds the rows of each allocation.
	Allocations [][]row
	Charts      []chart
	Times       []mark
	// Steps lists those that occur.
	Steps []step
}

// A row is one case.
type row struct {
	*Run
	Traded, Open    ot.Size
	FlowShare, Due  string
	Bars            []bar
	PullMarks       []mark
	QuotedAt, DueAt percent
}

// A step is a way to get a fill. Class picks its colour.
type step struct{ Class, Name string }

type bar struct {
	step
	Size  ot.Size
	Width percent
}

// steps is in the order of the rule. Fills that no order of the data caused come last.
var steps = []step{
	{ot.StepDirected.String(), "Directed"},
	{ot.StepSmallOrder.String(), "Small order"},
	{ot.StepPool.String(), "Specialist Pool"},
	{ot.StepTop.String(), "Top order"},
	{ot.StepSplit.String(), "Split"},
	{ot.StepProRata.String(), "Pro rata"},
	{ot.StepLeveling.String(), "Leveling"},
	{ot.StepTime.String(), "Time"},
	{"other", "Other step"},
	{backtest.PickedOff.String(), "Picked off"},
	{backtest.Crossed.String(), "Crossed"},
	{backtest.Routed.String(), "Routed"},
}

func stepOf(f backtest.Volume) int {
	find := func(class string) int { return slices.IndexFunc(steps, func(s step) bool { return s.Class == class }) }
	if f.Cause != backtest.Flow {
		return find(f.Cause.String())
	}
	if i := find(f.Step.String()); i >= 0 {
		return i
	}
	return find("other")
}

func (r *Report) page() page {
	times := timeAxis(r.Data.Days)
	p := page{
		Title: r.title(), Sources: some(r.Data.Sources), Facts: r.facts(), NotModelled: r.notModelled(),
		Groups: r.Settings, Skipped: r.Data.Skipped, Times: times.marks(), Doubts: r.doubts(), Spreads: r.spreads(),
	}
	first := r.first()
	if len(first) < len(r.Runs) {
		p.Detail = strings.TrimSpace(fmt.Sprintf("seed %d %s", first[0].Seed, first[0].Variant))
	}
	var most ot.Size
	for i := range first {
		most = max(most, first[i].Contracts())
	}
	used := map[step]bool{}
	for i := range first {
		row := newRow(&first[i], most, times)
		if i == 0 || row.Allocation != first[i-1].Allocation {
			p.Allocations = append(p.Allocations, nil)
		}
		last := &p.Allocations[len(p.Allocations)-1]
		*last = append(*last, row)
		for _, b := range row.Bars {
			used[b.step] = true
		}
	}
	p.Steps = slices.DeleteFunc(slices.Clone(steps), func(s step) bool { return !used[s] })
	p.Charts = []chart{
		newChart("Profit", "dollars after fees, with positions at the midpoint", p.Allocations, times,
			func(r *Run, i int) int64 { return r.Samples[i].Profit.Decimal().Round(0).IntPart() }),
		newChart("Inventory", "contracts: calls held less puts held", p.Allocations, times,
			func(r *Run, i int) int64 { return int64(r.Samples[i].Net) }),
	}
	if one := p.Allocations[:1]; r.Data.StockPrices > 0 {
		p.Greeks = []chart{
			newChart("Delta", "as stock held", one, times, func(r *Run, i int) int64 { return r.exposure(i).Delta }),
			newChart("Gamma", "delta for a rise of 1%", one, times, func(r *Run, i int) int64 { return r.exposure(i).Gamma }),
			newChart("Vega", "for a point of volatility", one, times, func(r *Run, i int) int64 { return r.exposure(i).Vega }),
			newChart("Theta", "for a day", one, times, func(r *Run, i int) int64 { return r.exposure(i).Theta }),
		}
	}
	rows := p.Allocations[0]
	p.Cards, p.Tables = p.Spreads[:min(len(rows), len(p.Spreads))], []table{markouts(rows), byDay(rows), bySeries(rows)}
	return p
}

// apart is the least distance at which two marks can be told apart. Closer ones would only swell the page.
const apart = 0.2

func newRow(c *Run, most ot.Size, times timeAxis) row {
	r := row{
		Run: c, Traded: c.Contracts(), Open: c.open(), FlowShare: flowShare(c), Due: due(c),
		QuotedAt: part(backtest.Share(c.Quoting.Share), backtest.Whole), DueAt: part(backtest.Share(c.Quoting.Required), backtest.Whole),
	}
	sizes := make([]ot.Size, len(steps))
	for _, f := range c.Volumes {
		sizes[stepOf(f)] += f.Contracts
	}
	for i, size := range sizes {
		if size > 0 {
			r.Bars = append(r.Bars, bar{steps[i], size, part(size, most)})
		}
	}
	for _, t := range c.Pulls {
		if at := times.at(t); len(r.PullMarks) == 0 || at-r.PullMarks[len(r.PullMarks)-1].At > apart {
			r.PullMarks = append(r.PullMarks, mark{At: at, Label: times.label(t)})
		}
	}
	return r
}
