package trial

import (
	"slices"

	"github.com/curbmatch/curb/auction"
	"github.com/curbmatch/curb/match"
	"github.com/curbmatch/curb/match/matchtest/internal/rule"
	ot "github.com/curbmatch/curb/ordertypes"
)

// Solver has a solver price every auction of the real engine, and holds each result to
// the contract and the engine to the invariants.
func (r Rules) Solver(solver auction.Solver, exact bool) Check {
	return r.component(exact, func(config *match.Config, k *contract) { config.Solver = auctionChecker{solver, k} })
}

// An auctionChecker solves each book apart, and gives the engine a result that has been checked.
type auctionChecker struct {
	auction.Solver
	contract *contract
}

func (w auctionChecker) Solve(book auction.Book) (own auction.Result) {
	var largest ot.Size
	for _, in := range book.Interest {
		largest = max(largest, in.Size)
	}
	for _, scale := range w.contract.scales(largest) {
		scaled := book
		scaled.Interest = mapped(book.Interest, func(in auction.Interest) auction.Interest { in.Size *= scale; return in })
		result, ok := question[auction.Result]{
			scale: scale,
			ask:   func() (auction.Result, *rule.Violation) { return solve(w.Solver, scaled) },
			same:  func(a, b auction.Result) bool { return a == b },
			impure: func() *rule.Violation {
				return rule.Solver.Broken("one book gave two different results: the solver keeps state")
			},
		}.answer(w.contract)
		if scale == 1 && ok {
			own = result
		}
	}
	if own.Volume > 0 { // a solver that never trades breaks no rule, and must not pass for that
		w.contract.reached[rule.Solver]++
	}
	return own
}

func solve(solver auction.Solver, book auction.Book) (auction.Result, *rule.Violation) {
	given := book
	given.Interest = slices.Clone(book.Interest)
	got := solver.Solve(given)
	switch want := resultAt(book, got.Price); {
	case !slices.Equal(given.Interest, book.Interest):
		return got, rule.Solver.Broken("it changed the book that it was given; sort a copy")
	case got == auction.Result{}:
	case got.Volume == 0:
		return got, rule.Solver.Broken("nothing trades, and the result is %+v and not the zero one", got)
	case got.Price <= 0 || got.Price > ot.MaxPrice || !book.Increments.Allows(got.Price):
		return got, rule.Solver.Broken("%v is not a price that the class allows", got.Price)
	case got.Volume != want.Volume:
		return got, rule.Solver.Broken("the volume at %v is said to be %d, and %d trade there", got.Price, got.Volume, want.Volume)
	case got.Imbalance != want.Imbalance || got.ImbalanceSide != want.ImbalanceSide:
		return got, rule.Solver.Broken("the imbalance at %v is said to be %d (side %v), and is %d (side %v)",
			got.Price, got.Imbalance, got.ImbalanceSide, want.Imbalance, want.ImbalanceSide)
	}
	return got, nil
}

// resultAt returns what trades at a price, and what is left over.
func resultAt(book auction.Book, price ot.Price) auction.Result {
	sizes := map[ot.Side]ot.Size{}
	for _, in := range book.Interest {
		if in.Market || in.Side.Reaches(in.Price, price) {
			sizes[in.Side] += in.Size
		}
	}
	r := auction.Result{Price: price, Volume: min(sizes[ot.Buy], sizes[ot.Sell])}
	for _, side := range []ot.Side{ot.Buy, ot.Sell} {
		if sizes[side] > r.Volume {
			r.Imbalance, r.ImbalanceSide = sizes[side]-r.Volume, side
		}
	}
	return r
}
