package matchtest

import (
	"reflect"
	"slices"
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
// An input is a number for each of about 120 moves, so the fuzzer can build on a session
// that reached new code. A failure is shrunk to a tape like any other. A plain "go test"
// runs 32 such sessions, and the inputs that have failed before. Seed and Commands play
// no part.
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
		var arguments []any
		for _, number := range scenario.SteeringSample(n, inputLength) {
			arguments = append(arguments, number)
		}
		f.Add(arguments...)
	}
	f.Fuzz(fuzzTarget(func(t *testing.T, input []uint16) {
		if f.Failed() && strings.Contains(t.Name(), "/seed#") {
			t.SkipNow() // one tape is enough
		}
		o := o
		o.input = input
		switch r := check(o); {
		case r.Err != nil:
			t.Fatal(r)
		case !r.fuzzed:
			t.Fatal("matchtest: check must pass on the Options that it is given, to a check that generates sessions")
		}
	}))
}

// inputLength is stored in users' corpora, and is near the most arguments that reflect allows.
const inputLength = 120

// fuzzTarget returns a function that takes each number of an input as an argument. Given
// a slice, the fuzzer would stop for a minute to minimize every input that reaches new
// code, and would try only a few dozen in that time.
func fuzzTarget(run func(*testing.T, []uint16)) any {
	parameters := append([]reflect.Type{reflect.TypeFor[*testing.T]()}, slices.Repeat([]reflect.Type{reflect.TypeFor[uint16]()}, inputLength)...)
	return reflect.MakeFunc(reflect.FuncOf(parameters, nil, false), func(arguments []reflect.Value) []reflect.Value {
		input := make([]uint16, inputLength)
		for i := range input {
			input[i] = uint16(arguments[1+i].Uint())
		}
		t, _ := reflect.TypeAssert[*testing.T](arguments[0])
		run(t, input)
		return nil
	}).Interface()
}
