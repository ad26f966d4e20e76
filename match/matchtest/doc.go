// Package matchtest checks engines, allocation strategies and recordings against
// the Amex rulebook. docs/testing.md is its manual.
//
// Each check generates whole trading sessions from a seed, and returns a
// [Report]. In a test, that is one line:
//
//	matchtest.CheckStrategy(myStrategy, matchtest.Options{}).Test(t)
//
//	matchtest.CheckEngine(newMyEngine, matchtest.Options{
//		Features:   "price-time market ioc replace",
//		Strictness: matchtest.FillsOnly,
//	}).Test(t)
//
// A failure names the rule that was broken and the first difference, and comes
// as a short tape. A feature that an engine lacks is reported as skipped, and a
// rule that no session put to the test as not reached.
//
// [CheckTape] needs only a recording. [CheckSymmetry] compares an engine with
// itself. [Sessions] and [CheckSession] are for properties of your own, with
// pgregory.net/rapid. The conform example attaches an engine in any language.
package matchtest
