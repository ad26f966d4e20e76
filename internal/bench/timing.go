package bench

import (
	"runtime"
	"sync"
	"time"
)

// Time plays all of w in this many new engines at once, each on a goroutine of
// its own, and returns how long the slowest took.
func (w Workload) Time(engines int) (time.Duration, error) {
	runs, elapsed := make([]*Run, engines), make([]time.Duration, engines)
	for i := range runs {
		var err error
		if runs[i], err = w.Start(); err != nil {
			return 0, err
		}
	}
	runtime.GC() // so that the set-up's garbage is not collected on the engine's time
	var group sync.WaitGroup
	for i, run := range runs {
		group.Go(func() { elapsed[i] = run.Play(w.Messages) })
	}
	group.Wait()
	var slowest time.Duration
	for i, run := range runs {
		if run.err != nil {
			return 0, run.err
		}
		slowest = max(slowest, elapsed[i])
	}
	return slowest, nil
}

// Latencies times each of w's messages by itself in a new engine, so the growth
// of tables and pools is among them. Each includes one reading of the clock.
func (w Workload) Latencies() ([]time.Duration, error) {
	run, err := w.Start()
	if err != nil {
		return nil, err
	}
	latencies := make([]time.Duration, w.Messages)
	runtime.GC()
	for i := range latencies {
		latencies[i] = run.Play(1)
	}
	return latencies, run.err
}
