package bench

import (
	"runtime"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

// benchmark plays all of w in a new engine for each iteration, so tables grow
// from cold. Its figure is the cost of a unit.
func benchmark(b *testing.B, w Workload, unit string) {
	b.Helper()
	b.ReportAllocs()
	var elapsed time.Duration
	for b.Loop() {
		b.StopTimer()
		run := start(b, w)
		runtime.GC()
		b.StartTimer()
		elapsed += run.Play(w.Messages)
		require.NoError(b, run.Err())
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(float64(elapsed)/float64(b.N*w.Units()), "ns/"+unit)
}

func start(t testing.TB, w Workload) *Run {
	t.Helper()
	run, err := w.Start()
	require.NoError(t, err)
	return run
}

func BenchmarkCommonFlow(b *testing.B) { benchmark(b, Flow{}.Workload(), "msg") }

func BenchmarkQuoteStorm(b *testing.B) { benchmark(b, Storm{}.Workload(), "command") }

// BenchmarkGroups runs every case of Groups, as in -bench Groups/StopCascade.
func BenchmarkGroups(b *testing.B) {
	for _, group := range Groups() {
		b.Run(group.Name, func(b *testing.B) {
			for _, c := range group.Cases {
				b.Run(c.Name, func(b *testing.B) { benchmark(b, c.Make(), group.Unit) })
			}
		})
	}
}

func BenchmarkTwoEngines(b *testing.B) {
	w := Flow{}.Workload()
	var total [3]time.Duration
	for b.Loop() {
		for engines := 1; engines <= 2; engines++ {
			elapsed, err := w.Time(engines)
			require.NoError(b, err)
			total[engines] += elapsed
		}
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(2*float64(total[1])/float64(total[2]), "times-one-engine")
}

func BenchmarkMillionQuotedSeries(b *testing.B) {
	for b.Loop() {
		bytes, err := QuotedSeriesBytes(1_000_000)
		require.NoError(b, err)
		b.ReportMetric(bytes, "MB")
	}
}
