package report

import (
	"encoding/csv"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/curbmatch/curb/examples/backtest/internal/cell"
	"github.com/curbmatch/curb/examples/internal/sheet"
	"github.com/curbmatch/curb/match/backtest"
	ot "github.com/curbmatch/curb/ordertypes"
)

// writeCSV starts each row with what names its run.
func (r *Report) writeCSV(w io.Writer, names string, rows func(run *Run, write func(cells ...any))) error {
	if len(r.Runs) == 0 {
		return errNoRuns
	}
	out := csv.NewWriter(w)
	_ = out.Write(strings.Fields("settings seed allocation role " + names)) // the writer keeps its first error
	for i := range r.Runs {
		run := &r.Runs[i]
		rows(run, func(cells ...any) {
			row := []string{run.Variant, strconv.FormatUint(run.Seed, 10), run.Allocation, run.Role.String()}
			for _, value := range cells {
				row = append(row, fmt.Sprint(value))
			}
			_ = out.Write(row)
		})
	}
	out.Flush()
	return out.Error()
}

// WriteSummary writes a row of CSV for each run.
func (r *Report) WriteSummary(w io.Writer) error {
	if len(r.Runs) == 0 {
		return errNoRuns
	}
	names := "profit edge stale carry hedge fees drawdown exit_cost in_doubt fills contracts picked_off market_contracts open_contracts pulls quoted_percent"
	for _, m := range r.Runs[0].Markouts {
		names += fmt.Sprintf(" markout_%ds", int(m.After.Seconds()))
	}
	return r.writeCSV(w, names, func(c *Run, write func(...any)) {
		stake, _ := c.atStake()
		cells := []any{
			c.Profit, c.Edge, c.Stale, c.Carry, c.Hedge, c.Fees, c.Drawdown, c.ExitCost, stake, c.Fills, c.Contracts(),
			c.Contracts(backtest.PickedOff), c.Volume, c.open(), len(c.Pulls), strings.TrimSuffix(c.Quoting.Share.String(), "%"),
		}
		for _, m := range c.Markouts {
			if m.Contracts == 0 {
				cells = append(cells, "")
			} else {
				cells = append(cells, m.Gain/ot.Price(m.Contracts))
			}
		}
		write(cells...)
	})
}

// WriteEquity writes a row of CSV for each sample of each run.
func (r *Report) WriteEquity(w io.Writer) error {
	return r.writeCSV(w, "time profit net_contracts delta gamma vega theta", func(c *Run, write func(...any)) {
		for i, s := range c.Samples {
			e := c.exposure(i)
			write(cell.Time(s.Time), s.Profit, s.Net, e.Delta, e.Gamma, e.Vega, e.Theta)
		}
	})
}

// WritePositions writes a row of CSV for each series and stock that each run ever held.
func (r *Report) WritePositions(w io.Writer) error {
	return r.writeCSV(w, "series multiplier position traded mark marked profit doubt doubted at_stake", func(c *Run, write func(...any)) {
		for _, p := range c.Positions {
			write(sheet.Inert(cell.Symbol(p.Series, p.Underlying)), p.Multiplier, p.Held, p.Traded, p.Mark, cell.Time(p.Marked), p.Profit, p.Doubt, p.Doubted, p.AtStake)
		}
	})
}
