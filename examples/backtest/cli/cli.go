// Package cli is the backtest's command line, for a program that brings its own strategy:
//
//	func main() { cli.Main(cli.Strategy{Name: "mine", Define: define}) }
//
// That program has all the flags, readers and outputs of docs/backtesting.md.
package cli

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/curbmatch/curb/examples/backtest/feed"
	"github.com/curbmatch/curb/examples/backtest/pricing"
	"github.com/curbmatch/curb/examples/backtest/report"
	"github.com/curbmatch/curb/match/backtest"
)

// A Strategy is one that -strategy can name.
type Strategy struct {
	Name string
	// Define adds the strategy's own flags, which can then be swept like any other. Those,
	// and the model, have their values by the time that the Start is called.
	Define func(*flag.FlagSet, *pricing.Model) Start
	// Roles is the default of -roles. If it is empty, that is every Market Maker's.
	Roles []backtest.Role
}

// A Start begins one run of a strategy. Runs go on at once, so each needs its own state.
type Start = func(*backtest.Desk) backtest.Strategy

// Main runs the program and exits. The first strategy is the default.
func Main(strategies ...Strategy) { os.Exit(Run(os.Args[1:], os.Stdout, os.Stderr, strategies...)) }

// Run returns the exit status: 1 for a bad file and 2 for a bad flag.
func Run(args []string, stdout, stderr io.Writer, strategies ...Strategy) int {
	o, err := parseFlags(args, strategies)
	var jobs []job
	if err == nil {
		jobs, err = o.plan(args, strategies)
	}
	switch {
	case errors.Is(err, flag.ErrHelp):
		o.writeUsage(stdout)
		return 0
	case err != nil:
		fmt.Fprintf(stderr, "backtest: %v\nSee backtest -h.\n", err)
		return 2
	case o.join:
		err = o.joinParts(stdout, stderr)
	default:
		err = o.compare(jobs, stdout, stderr)
	}
	if err != nil {
		fmt.Fprintln(stderr, "backtest:", err)
		return 1
	}
	return 0
}

func (o *options) compare(jobs []job, stdout, stderr io.Writer) (err error) {
	progress := progress{w: stderr, period: 5 * time.Second}
	data, err := o.load(o.Seed, progress)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, data.Close()) }()
	out, err := newOutput(o.out) // before the long part, so that a bad folder loses nothing
	if err != nil {
		return err
	}
	defer out.discard()

	r := &report.Report{Data: data.Summary, Settings: o.printed()}
	whole := fingerprint(r, jobs)
	swept := o.seeds > 1 || len(o.sweeps) > 0
	jobs = jobs[(o.part.Number-1)*len(jobs)/o.part.Of : o.part.Number*len(jobs)/o.part.Of]
	ticks := data.Quotes + data.Orders + data.StockPrices
	err = progress.track("running", int64(len(jobs)*ticks), func(step func(int)) (err error) {
		r.Runs, err = runAll(jobs, data, out, swept, step)
		return err
	})
	if err != nil {
		return err
	}
	if o.part.Of > 1 {
		return out.savePart(partFile{Part: o.part, Whole: whole, Report: r}, stderr)
	}
	return out.save(r, stdout, stderr)
}

// maxBadRowsNamed keeps a wholly bad file from flooding the terminal.
const maxBadRowsNamed = 20

// load reads the files or, if there are none, makes up a seed's day.
func (o *options) load(seed uint64, p progress) (data *feed.Data, err error) {
	reader := o.reader
	var bad []error
	if o.skipBad {
		reader.BadRow = func(err error) {
			if len(bad) < maxBadRowsNamed {
				bad = append(bad, err)
			}
		}
	}
	err = p.track("reading", unknown, func(step func(int)) (err error) {
		reader.Progress = step
		if len(o.files) == 0 {
			err = reader.ReadSynthetic(seed)
		}
		for i := 0; i < len(o.files) && err == nil; i++ {
			err = reader.ReadPath(o.files[i])
		}
		if err != nil {
			return errors.Join(err, reader.Close())
		}
		data, err = reader.Data()
		return err
	})
	for _, row := range bad {
		fmt.Fprintln(p.w, "backtest: skipped", row)
	}
	return data, err
}
