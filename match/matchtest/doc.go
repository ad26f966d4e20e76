// Package matchtest checks engines, their components and recordings against the Amex
// rulebook, and against rules of your own. docs/testing.md is its manual.
//
// Each check returns a [Report]. In a test, that is one statement:
//
//	matchtest.CheckStrategy(myStrategy, matchtest.Options{
//		Require:    []string{"customer-priority"},
//		Properties: []matchtest.Property{myRule},
//	}).Test(t)
//
//	matchtest.CheckEngine(func() matchtest.Engine { return newMyEngine() }, matchtest.Options{
//		Features:   []string{"price-time", "market", "ioc"},
//		Strictness: matchtest.FillsOnly,
//	}).Test(t)
//
// [CheckLimiter] and [CheckSolver] are for those components. [CheckSymmetry] compares an
// engine with itself, and [CheckTape] judges a recording of one. The program
// examples/conform attaches an engine in any language.
//
// A check generates whole trading sessions from a seed, so it gives the same report
// every time. A failure names the rule that was broken, and comes as a short tape, which
// fails again as [Options.Tape]. A feature that took no effect is reported as skipped,
// and a rule that no session put to the test as not reached.
//
// Under pgregory.net/rapid, draw a Seed and ask for one command, which is one session.
// For "go test -fuzz" there is [Fuzz].
package matchtest
