package report

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/curbmatch/curb/examples/backtest/internal/cell"
	"github.com/curbmatch/curb/match/backtest"
	ot "github.com/curbmatch/curb/ordertypes"
)

// A spread is one case's profits over the seeds, placed on the scale of all.
type spread struct {
	*Run
	Mean, Low, High ot.Price
	Won, Seeds      int
	Dots            []percent
	Zero, MeanAt    percent
}

func (r *Report) spreads() (all []spread) {
	var scale valueAxis
	for i := range r.Runs {
		scale = scale.with(int64(r.Runs[i].Profit / ot.Dollar))
	}
	at := func(p ot.Price) percent { return 100 - scale.at(int64(p/ot.Dollar)) }
	for _, runs := range r.bySeeds() {
		profits := runs.profits()
		s := spread{Run: runs[0], Mean: runs.mean(profit), Low: profits[0], High: profits[len(runs)-1], Seeds: len(runs), Zero: at(0)}
		s.MeanAt = at(s.Mean)
		for _, p := range profits {
			if p > 0 {
				s.Won++
			}
			if n := len(s.Dots); n == 0 || at(p)-s.Dots[n-1] > apart {
				s.Dots = append(s.Dots, at(p))
			}
		}
		all = append(all, s)
	}
	return all
}

// A table has a column of dollars for each role.
type table struct {
	Name, Unit, Key string
	Rows            []tableRow
}

type tableRow struct {
	Name    string
	Amounts []ot.Price
}

func byDay(rows []row) table {
	t := table{Name: "Profit by day", Unit: "dollars", Key: "Day"}
	for i, day := range rows[0].Days {
		line := tableRow{Name: day.Date.String(), Amounts: make([]ot.Price, len(rows))}
		for j, r := range rows {
			if i < len(r.Days) {
				line.Amounts[j] = r.Days[i].Profit
			}
		}
		t.Rows = append(t.Rows, line)
	}
	return t
}

// bySeries shows those that mattered most, and adds up the rest.
func bySeries(rows []row) table {
	const most = 10
	amounts, weights := map[string][]ot.Price{}, map[string]ot.Price{}
	for i, r := range rows {
		for _, p := range r.Positions {
			name := cell.Symbol(p.Series, p.Underlying)
			if amounts[name] == nil {
				amounts[name] = make([]ot.Price, len(rows))
			}
			amounts[name][i], weights[name] = p.Profit, max(weights[name], p.Profit, -p.Profit)
		}
	}
	names := slices.SortedFunc(maps.Keys(amounts), func(a, b string) int { return cmp.Or(cmp.Compare(weights[b], weights[a]), cmp.Compare(a, b)) })
	t := table{Name: "Profit by series", Unit: "dollars, the largest first", Key: "Series or stock"}
	for i, name := range names {
		if i <= most {
			t.Rows = append(t.Rows, tableRow{name, amounts[name]})
			continue
		}
		rest := &t.Rows[most]
		rest.Name = strconv.Itoa(len(names)-most) + " others"
		for j, amount := range amounts[name] {
			rest.Amounts[j] += amount
		}
	}
	return t
}

// markouts leaves out a time that some role has no trade old enough for.
func markouts(rows []row) table {
	t := table{Name: "Markouts", Unit: "dollars a contract, against the midpoint", Key: "After the fill"}
	for i, m := range rows[0].Markouts {
		line := tableRow{Name: strings.Replace(m.After.String(), "m0s", "m", 1)}
		for _, r := range rows {
			if i < len(r.Markouts) && r.Markouts[i].Contracts > 0 {
				line.Amounts = append(line.Amounts, r.Markouts[i].Gain/ot.Price(r.Markouts[i].Contracts))
			}
		}
		if len(line.Amounts) == len(rows) {
			t.Rows = append(t.Rows, line)
		}
	}
	return t
}

// doubts names the positions in doubt, in the run that has most resting on them.
func (r *Report) doubts() []string {
	const most = 5
	var worst *Run
	var stake ot.Price
	var positions []backtest.Position
	for i := range r.Runs {
		if total, doubted := r.Runs[i].atStake(); len(doubted) > 0 && (worst == nil || total > stake) {
			worst, stake, positions = &r.Runs[i], total, doubted
		}
	}
	if worst == nil {
		return nil
	}
	slices.SortStableFunc(positions, func(a, b backtest.Position) int {
		return cmp.Compare(max(b.AtStake, -b.AtStake), max(a.AtStake, -a.AtStake))
	})
	lines := []string{fmt.Sprintf("%s position(s) valued at $%s have no settlement price or no fresh mark, in the run with most at stake (%s, %s, seed %d). "+
		"positions.csv has them all, and -settle gives a price.", count(len(positions)), money(stake), worst.Role, strings.TrimSpace(worst.Allocation+" "+worst.Variant), worst.Seed)}
	for _, p := range positions[:min(len(positions), most)] {
		lines = append(lines, fmt.Sprintf("%s: %s. %s at %s, from %s, is %s dollars.", cell.Symbol(p.Series, p.Underlying), p.Doubt,
			count(p.Doubted), p.Mark, backtest.Wall(p.Marked).Format("2006-01-02 15:04"), money(p.AtStake)))
	}
	return lines
}
