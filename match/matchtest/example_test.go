package matchtest_test

import (
	"errors"
	"fmt"
	"strings"

	"github.com/curbmatch/curb/alloc"
	"github.com/curbmatch/curb/match"
	"github.com/curbmatch/curb/match/matchtest"
)

// Two strategies of your own. The second never gives a Customer anything, and so
// can leave an order unfilled while there is still size at the price.
func ExampleCheckStrategy() {
	sound := alloc.Compose("customers-then-time", alloc.CustomerPriority, alloc.TimePriority)
	fmt.Println(matchtest.CheckStrategy(sound, matchtest.Options{Commands: 10_000}).Err)

	unsound := alloc.Compose("no-customers", alloc.SizeProRata)
	if f, failed := errors.AsType[*matchtest.Failure](matchtest.CheckStrategy(unsound, matchtest.Options{}).Err); failed {
		fmt.Println(f.Rule.Text)
	}
	// Output:
	// <nil>
	// a strategy is pure, and gives out the whole balance and no more than anyone has
}

// An engine of your own that reports only its trades, in book_test.go.
// In a test, end with report.Test(t).
func ExampleCheckEngine() {
	report := matchtest.CheckEngine(func() matchtest.Engine { return new(book) }, matchtest.Options{
		Features:   []string{"price-time", "market", "ioc"},
		Strictness: matchtest.FillsOnly,
		Commands:   10_000,
	})
	fmt.Println(report.Err)
	fmt.Println("time priority was put to the test:", report.Reached["time-priority"] > 0)
	fmt.Println("nothing is known of:", report.Skipped[:3])
	// Output:
	// <nil>
	// time priority was put to the test: true
	// nothing is known of: [amex amex-greater-of pro-rata]
}

// An engine that gives the Specialist Pool 50%.
func ExampleFailure() {
	generous := func() matchtest.Engine {
		e, _ := match.New(match.Config{Strategies: map[string]alloc.Strategy{"amex": alloc.Amex{PoolPercent: 50}}})
		return e
	}
	fmt.Println(matchtest.CheckEngine(generous, matchtest.Options{Features: []string{"amex", "quotes"}}).Err)
	// Output:
	// broke pool (964.2NY): the Specialist Pool, quoting enough at the NBBO, shares 40% of the balance
	// of a balance of 2, the pool, quoting 1, was given 1 as its entitlement
	// first difference:
	//    got: trade S2 1@1.00 buy=F1 sell=F5 step=pool id=t1
	//   want: trade S2 1@1.00 buy=F1 sell=F5 step=pro-rata id=t1
	//
	// # from seed 0
	// day 2011-01-03
	// class XYZ alloc=amex
	// series S2 XYZ110618C00021000
	// maker F1 XYZ specialist
	// maker F5 XYZ floor
	// open XYZ
	// quote F1 S2 1@1.00 -
	// quote F5 S2 - 2@1.00
	// > quoted F5 S2 - 2@1.00
	// > trade S2 1@1.00 buy=F1 sell=F5 step=pro-rata id=t1
	// > rested F5 1@1.00 series=S2 side=sell
	// > bbo S2 - 1@1.00
	// # got: quoted F5 S2 - 2@1.00
	// # got: trade S2 1@1.00 buy=F1 sell=F5 step=pool id=t1
	// # got: rested F5 1@1.00 series=S2 side=sell
	// # got: bbo S2 - 1@1.00
}

// A recording in which the later of two Customers was filled.
func ExampleCheckTape() {
	recording := strings.NewReader(`class XYZ
		series A XYZ110618C00025000
		open XYZ
		order early A sell 10@2.10 customer
		order late A sell 10@2.10 customer
		order buyer A buy 4@2.10
		> trade A 4@2.10 buy=buyer sell=late`)
	report := matchtest.CheckTape(recording, matchtest.Options{Strictness: matchtest.FillsOnly})
	if f, failed := errors.AsType[*matchtest.Failure](report.Err); failed {
		fmt.Println(f.Rule.Name, f.Rule.Source)
		fmt.Println(f.Detail)
	}
	// Output:
	// customer-priority 964NY
	// line 6 (order buyer A buy 4@2.10): order 3 of firm 1 buying from order 1 of firm 1 at 2.10 in series 1: the total is 0, and Curb's is 4
	// first difference:
	//    got: trade S1 4@2.10 buy=o3 sell=o2
	//   want: trade S1 4@2.10 buy=o3 sell=o1 step=customer id=t1
}

func ExampleCheckSymmetry() {
	report := matchtest.CheckSymmetry(func() matchtest.Engine { return new(book) }, matchtest.Options{
		Features: []string{"price-time", "market", "ioc"},
		Commands: 10_000,
	})
	fmt.Println(report.Err, report.Skipped[:2])
	// Output: <nil> [complex-mirror unfiltered]
}

// In a test, draw each session inside rapid.Check, with Draw.
func ExampleSessions() {
	options := matchtest.Options{Features: []string{"price-time", "ioc"}, Strictness: matchtest.FillsOnly}
	commands := matchtest.Sessions(options).Example(1)
	fmt.Println(matchtest.CheckSession(func() matchtest.Engine { return new(book) }, commands, options).Err)
	// Output: <nil>
}
