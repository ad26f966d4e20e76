// Package legprice gives each leg of a trade between two complex orders its
// price (963.1NY): whole pennies within the leg's BBO that add up exactly to
// the net price.
//
// An empty bid bounds a leg at $0.01, and an empty offer at MaxPrice. A leg's
// target is the midpoint of its bounds, rounded down to a penny, or its lower
// bound if the offer is empty. Each leg in turn takes the price nearest its
// target that still leaves the later legs a solution, and the lower on a tie.
// So the answer is unique, and is found whenever there is one.
//
// # Why the search is small
//
// Let M be the largest ratio. Put a leg as near its target as the later legs'
// total range allows, and fill those greedily; that misses the net price by less
// than M pennies. Any solution is some number of one-penny moves away, each of
// which changes the sum by at most M. Take them in an order that goes up while
// the running sum is zero or less and down otherwise, and that sum stays within
// (-M, M]. With 2M moves or more it repeats a value, and leaving out the moves in
// between gives a solution that is no further from the target. So the answer is
// fewer than 2M moves away, however wide the spreads are.
package legprice

import ot "github.com/curbmatch/curb/ordertypes"

// A Leg is one leg's ratio and market.
type Leg struct {
	// Ratio is negative for a leg that the package's buyer sells. It is not
	// zero, and at most MaxReducedRatio either way.
	Ratio int32
	// Bid and Ask are zero for an empty side.
	Bid, Ask ot.Price
}

// A Solver holds scratch space, so that solving allocates nothing. Its zero
// value is ready to use, by one goroutine at a time.
type Solver struct {
	terms   [ot.MaxLegs]term
	reached [2*maxSwing + 1]bool
}

// maxSwing is swing at the largest ratio.
const maxSwing = ot.MaxReducedRatio * (ot.MaxReducedRatio + 1)

// swing bounds what any of fewer than 2m moves can add up to, when each is at
// most m and all of them together come to less than m.
func swing(m int64) int64 { return m * (m + 1) }

// A term is a leg counted in one-penny steps from the price at which it adds
// least to the net, so that bought and sold legs look alike.
type term struct {
	origin int64 // the price at no steps, in pennies
	sign   int64 // what a step does to the price
	weight int64 // what a step adds to the net
	steps  int64 // how many there are
	target int64 // in steps
	greedy int64 // the steps that the greedy filling took
}

// Solve appends the legs' prices to dst. If there are none, or the legs are not
// as [Leg] describes, or there are more than MaxLegs, it returns dst and false.
func (s *Solver) Solve(dst []ot.Price, legs []Leg, net ot.Price) ([]ot.Price, bool) {
	if len(legs) == 0 || len(legs) > ot.MaxLegs || net%ot.Cent != 0 {
		return dst, false
	}
	terms := s.terms[:len(legs)]
	need, room := int64(net/ot.Cent), int64(0)
	for i, leg := range legs {
		t, ok := termOf(leg)
		if !ok {
			return dst, false
		}
		terms[i] = t
		need -= int64(leg.Ratio) * t.origin
		room += t.weight * t.steps
	}
	if need < 0 || need > room {
		return dst, false
	}
	prices := dst
	for i := range terms {
		t := &terms[i]
		room -= t.weight * t.steps
		steps, ok := s.choose(t, terms[i+1:], need, room)
		if !ok {
			return dst, false // only the first leg can fail: it leaves the rest a solution
		}
		need -= t.weight * steps
		prices = append(prices, ot.Price(t.origin+t.sign*steps)*ot.Cent)
	}
	return prices, true
}

func termOf(leg Leg) (t term, ok bool) {
	ratio := int64(leg.Ratio)
	weight := max(ratio, -ratio)
	if weight == 0 || weight > ot.MaxReducedRatio || min(leg.Bid, leg.Ask) < 0 || max(leg.Bid, leg.Ask) > ot.MaxPrice {
		return term{}, false
	}
	low, high := max(int64((leg.Bid+ot.Cent-1)/ot.Cent), 1), int64(leg.Ask/ot.Cent)
	target := (low + high) / 2
	if leg.Ask == 0 {
		high, target = int64(ot.MaxPrice/ot.Cent), low
	}
	if ratio > 0 {
		return term{origin: low, sign: 1, weight: weight, steps: high - low, target: target - low}, low <= high
	}
	return term{origin: high, sign: -1, weight: weight, steps: high - low, target: high - target}, low <= high
}

// choose returns the steps for t that are nearest its target and leave the later
// terms, which can add at most room, a way to make up need.
func (s *Solver) choose(t *term, later []term, need, room int64) (steps int64, ok bool) {
	fewest, most := (max(need-room, 0)+t.weight-1)/t.weight, min(need/t.weight, t.steps)
	if fewest > most {
		return 0, false
	}
	start := min(max(t.target, fewest), most)
	missing, heaviest := need-t.weight*start, t.weight
	for i := range later {
		u := &later[i]
		u.greedy = min(missing/u.weight, u.steps)
		missing -= u.weight * u.greedy
		heaviest = max(heaviest, u.weight)
	}
	if missing == 0 {
		return start, true
	}
	zero := swing(heaviest)
	reached := s.reach(later, zero)
	for distance := range 2 * heaviest {
		for _, move := range [...]int64{-t.sign * distance, t.sign * distance} { // the lower price first
			steps, at := start+move, zero+missing-t.weight*move
			if steps >= fewest && steps <= most && at >= 0 && at <= 2*zero && reached[at] {
				return steps, true
			}
		}
	}
	return 0, false
}

// reach marks, at zero+d, each change d that the terms can make to their greedy sum.
func (s *Solver) reach(terms []term, zero int64) []bool {
	reached := s.reached[:2*zero+1]
	clear(reached)
	reached[zero] = true
	for _, t := range terms {
		for offset := range t.weight {
			spread(reached, offset, t.weight, t.steps-t.greedy)
			spread(reached, 2*zero-offset, -t.weight, t.greedy)
		}
	}
	return reached
}

// spread walks reached by stride, and marks up to n places after each marked one.
func spread(reached []bool, from, stride, n int64) {
	if n == 0 {
		return
	}
	left := int64(0)
	for i := from; i >= 0 && i < int64(len(reached)); i += stride {
		switch {
		case reached[i]:
			left = n
		case left > 0:
			reached[i] = true
			left--
		}
	}
}
