package cli

import (
	"encoding/csv"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/curbmatch/curb/examples/backtest/internal/cell"
	"github.com/curbmatch/curb/examples/backtest/report"
	"github.com/curbmatch/curb/examples/internal/sheet"
	"github.com/curbmatch/curb/match/backtest"
)

// A fillWriter writes one run's rows of fills.csv as they happen, with amounts unrounded.
type fillWriter struct {
	out *csv.Writer
	run *report.Run
	// swept says that there are several seeds or variants, so each row ends with its own.
	swept bool
}

func newFillWriter(w io.Writer, run *report.Run, swept bool) *fillWriter {
	return &fillWriter{csv.NewWriter(w), run, swept}
}

// write adds a row. flush reports any error.
func (w *fillWriter) write(f backtest.Fill) {
	step := ""
	if f.Step != 0 {
		step = f.Step.String()
	}
	row := []string{
		w.run.Allocation, w.run.Role.String(), cell.Time(f.Time), sheet.Inert(cell.Symbol(f.Series, f.Underlying)), f.Side.String(),
		strconv.Itoa(int(f.Size)), f.Price.String(), step, f.Cause.String(), f.Mid.String(), f.Edge.String(), f.Fee.String(), strconv.Itoa(int(f.Position)),
	}
	if w.swept {
		row = append(row, strconv.FormatUint(w.run.Seed, 10), w.run.Variant)
	}
	_ = w.out.Write(row) // the writer keeps its first error
}

func (w *fillWriter) flush() error {
	w.out.Flush()
	return w.out.Error()
}

// writeFillsHeader writes the line that comes before every run's fills.
func writeFillsHeader(w io.Writer, runs []report.Run) error {
	names := "allocation,role,time,series,side,size,price,step,cause,mid,edge,fee,position"
	if slices.ContainsFunc(runs, func(run report.Run) bool { return run.Seed != runs[0].Seed || run.Variant != "" }) {
		names += ",seed,settings"
	}
	_, err := fmt.Fprintln(w, names)
	return err
}
