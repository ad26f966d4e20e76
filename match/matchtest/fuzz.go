package matchtest

import (
	"strings"
	"testing"

	"github.com/curbmatch/curb/match/matchtest/internal/scenario"
)

// Fuzz makes a check the target of "go test -fuzz". For each of the fuzzer's inputs it
// calls check with options that are o, but hold the one session that the input stands
// for. Pass those on:
//
//	func FuzzMyStrategy(f *testing.F) {
//		matchtest.Fuzz(f, options, func(o matchtest.Options) matchtest.Report {
//			return matchtest.CheckStrategy(mine, o)
//		})
//	}
//
// Each two bytes of an input decide one move, so the fuzzer can build on a session that
// reached new code. A failure is shrunk to a tape like any other. A plain "go test" runs
// 32 short sessions, and the inputs that have failed before. Seed and Commands play no part.
func Fuzz(f *testing.F, o Options, check func(Options) Report) {
	const samples = 32
	f.Helper()
	switch {
	case check == nil:
		f.Fatal("matchtest: check is nil")
	case o.Tape != "":
		f.Fatal("matchtest: Tape is set, which leaves nothing to fuzz")
	}
	for n := range samples {
		f.Add(scenario.SteeringSample(n))
	}
	f.Fuzz(func(t *testing.T, input []byte) {
		if f.Failed() && strings.Contains(t.Name(), "/seed#") {
			t.SkipNow() // one tape is enough
		}
		o := o
		o.input = append([]byte{}, input...)
		switch r := check(o); {
		case r.Err != nil:
			t.Fatal(r)
		case !r.fuzzed:
			t.Fatal("matchtest: check must pass on the Options that it is given, to a check that generates sessions")
		}
	})
}
