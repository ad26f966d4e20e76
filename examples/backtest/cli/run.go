package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/curbmatch/curb/examples/backtest/feed"
	"github.com/curbmatch/curb/examples/backtest/report"
	"github.com/curbmatch/curb/match/backtest"
)

// runAll runs the jobs on every core, and returns their results in order.
func runAll(jobs []job, data *feed.Data, out *output, swept bool, step func(int)) ([]report.Run, error) {
	runs := make([]report.Run, len(jobs))
	g, ctx := errgroup.WithContext(context.Background())
	g.SetLimit(runtime.GOMAXPROCS(0))
	for i, j := range jobs {
		runs[i] = report.Run{Result: backtest.Result{Case: j.Case}, Variant: j.variant, Seed: j.seed}
		withFills := out.nextFills()
		g.Go(func() error {
			if ctx.Err() != nil {
				return ctx.Err()
			}
			err := withFills(func(w io.Writer) error {
				fills := newFillWriter(w, &runs[i], swept)
				return errors.Join(j.run(data, &runs[i], fills, step), fills.flush())
			})
			if err != nil {
				return fmt.Errorf("%s under %s: %w", j.Role, j.Allocation, err)
			}
			return nil
		})
	}
	return runs, g.Wait()
}

func (j job) run(data *feed.Data, into *report.Run, fills *fillWriter, step func(int)) (err error) {
	if len(j.files) == 0 && j.seed != j.Seed { // each seed has a day of its own
		if data, err = j.load(j.seed, progress{w: io.Discard, period: time.Hour}); err != nil {
			return err
		}
		defer func() { err = errors.Join(err, data.Close()) }()
	}
	config := backtest.Config{
		Settings: j.Settings, Case: j.Case, Classes: data.Classes, Contracts: data.Contracts, Strategy: j.start,
		SampleEvery: sampleEvery(data.Days), OnFill: fills.write,
		OnSample: func(s backtest.Sample, open []backtest.Position) {
			into.Greeks = append(into.Greeks, report.ExposureOf(j.model, s.Time, open))
		},
	}
	config.Seed, into.Volume = j.seed, data.Volume
	run, err := backtest.New(config)
	if err != nil {
		return err
	}
	err = data.Play(func(ticks []backtest.Tick) error {
		step(len(ticks))
		return run.Play(ticks)
	})
	if err == nil {
		into.Result, err = run.Finish()
	}
	return err
}

// sampleEvery divides the sessions, laid end to end, into about as many parts as a chart can show.
func sampleEvery(days []backtest.Day) time.Duration {
	const parts = 260
	var total time.Duration
	for _, day := range days {
		total += day.Close.Sub(day.Open)
	}
	return total/parts + 1
}
