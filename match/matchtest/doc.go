// Package matchtest checks engines, allocation strategies and recordings against
// the Amex rulebook. docs/testing.md is its manual.
//
// Each check returns a [Report]. In a test, that is one statement:
//
//	matchtest.CheckStrategy(myStrategy, matchtest.Options{}).Test(t)
//
//	matchtest.CheckEngine(func() matchtest.Engine { return newMyEngine() }, matchtest.Options{
//		Features:   []string{"price-time", "market", "ioc"},
//		Strictness: matchtest.FillsOnly,
//	}).Test(t)
//
//	matchtest.CheckTape(recording, matchtest.Options{Strictness: matchtest.StatedRules}).Test(t)
//
// The first two generate whole trading sessions from a seed, so a check gives the
// same report every time. A failure names the rule that was broken and the first
// difference, and comes as a short tape. A feature that an engine lacks is
// reported as skipped, and a rule that no session put to the test as not reached.
//
// [CheckSymmetry] compares an engine with itself. [Sessions] and [CheckSession]
// are for properties of your own, with pgregory.net/rapid. The program
// examples/conform attaches an engine in any language.
package matchtest
