package legprice_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/curbmatch/curb/match/internal/legprice"
	ot "github.com/curbmatch/curb/ordertypes"
)

func leg(ratio int32, bid, ask string) legprice.Leg {
	return legprice.Leg{Ratio: ratio, Bid: ot.MustParsePrice(bid), Ask: ot.MustParsePrice(ask)}
}

func legs(l ...legprice.Leg) []legprice.Leg { return l }

// Buy two at 1.00-1.10 and sell three at 0.50-0.60, for 0.46. The first leg's
// midpoint, 1.05, would leave 1.64 for three of the second.
func ExampleSolver_Solve() {
	var solver legprice.Solver
	fmt.Println(solver.Solve(nil, []legprice.Leg{
		{Ratio: 2, Bid: 100 * ot.Cent, Ask: 110 * ot.Cent},
		{Ratio: -3, Bid: 50 * ot.Cent, Ask: 60 * ot.Cent},
	}, 46*ot.Cent))
	// Output: [1.04 0.54] true
}

func TestEachLegTakesThePriceNearestItsTarget(t *testing.T) {
	vertical := legs(leg(1, "2.00", "2.15"), leg(-1, "1.00", "1.10"))
	twoByThree := legs(leg(2, "1.00", "1.01"), leg(3, "1.00", "1.01"))
	for _, tc := range []struct {
		name      string
		legs      []legprice.Leg
		net, want string
	}{
		{"the midpoint, rounded down", vertical, "1.00", "[2.07 1.07]"},
		{"as near as the next leg allows", vertical, "1.12", "[2.12 1.00]"},
		{"the derived offer", vertical, "1.15", "[2.15 1.00]"},
		{"the derived bid", vertical, "0.90", "[2.00 1.10]"},
		{"above the derived offer", vertical, "1.16", "[]"},
		{"below the derived bid", vertical, "0.89", "[]"},
		{"half a penny", vertical, "1.005", "[]"},
		{"a hole inside the derived market", twoByThree, "5.01", "[]"},
		{"beside the hole", twoByThree, "5.02", "[1.01 1.00]"},
		{"a tie takes the lower, bought", legs(leg(1, "1.00", "1.10"), leg(-2, "0.40", "0.60")), "0", "[1.04 0.52]"},
		{"a tie takes the lower, sold", legs(leg(-1, "1.00", "1.10"), leg(2, "0.40", "0.60")), "0", "[1.04 0.52]"},
		{"an empty bid is a penny", legs(leg(1, "1.00", "1.10"), leg(-1, "0", "0.05")), "1.09", "[1.10 0.01]"},
		{"and never zero", legs(leg(1, "1.00", "1.10"), leg(-1, "0", "0.05")), "1.10", "[]"},
		{"an empty offer aims at the bid", legs(leg(1, "2.00", "0"), leg(-1, "0", "0")), "-5", "[2.00 7.00]"},
		{"and ends at MaxPrice", legs(leg(1, "0", "0"), leg(-1, "0", "0")), "99999.99", "[100000.00 0.01]"},
		{"not beyond", legs(leg(1, "0", "0"), leg(-1, "0", "0")), "100000", "[]"},
		{"a market finer than pennies rounds in", legs(leg(1, "1.001", "1.019"), leg(1, "1", "2")), "2.5", "[1.01 1.49]"},
		{"a long way from the target", legs(leg(19, "0", "0"), leg(20, "0", "0")), "20.00", "[0.20 0.81]"},
	} {
		got, ok := new(legprice.Solver).Solve(nil, tc.legs, ot.MustParsePrice(tc.net))
		assert.Equal(t, tc.want, fmt.Sprint(got), tc.name)
		assert.Equal(t, tc.want != "[]", ok, tc.name)
	}
}

func TestNonsenseHasNoSolutionAndLeavesDstAlone(t *testing.T) {
	good := leg(1, "0", "0")
	check := func(l []legprice.Leg, net ot.Price) {
		got, ok := new(legprice.Solver).Solve([]ot.Price{7}, l, net)
		assert.False(t, ok, "%v %v", l, net)
		assert.Equal(t, []ot.Price{7}, got)
	}
	for _, bad := range legs(leg(0, "1", "2"), leg(21, "1", "2"), leg(math.MinInt32, "1", "2"), leg(1, "2", "1"), leg(-1, "2", "1"),
		leg(1, "-1", "2"), leg(1, "1", "-2"), leg(1, "1", "100001"), leg(1, "0", "0.005")) {
		check(legs(good, bad), 100*ot.Dollar)
	}
	check(nil, 0)
	check(slices.Repeat(legs(good), ot.MaxLegs+1), ot.Dollar)
	check(legs(good, good), math.MaxInt64/ot.Cent*ot.Cent)
	check(legs(good, good), math.MinInt64/ot.Cent*ot.Cent)
}

// everySum returns, for each leg, every net price that it and the later legs can make.
func everySum(l []legprice.Leg) []map[ot.Price]bool {
	sums := make([]map[ot.Price]bool, len(l)+1)
	sums[len(l)] = map[ot.Price]bool{0: true}
	for i, leg := range slices.Backward(l) {
		sums[i] = map[ot.Price]bool{}
		for sum := range sums[i+1] {
			for p := max(leg.Bid, ot.Cent); p <= leg.Ask; p += ot.Cent {
				sums[i][sum+ot.Price(leg.Ratio)*p] = true
			}
		}
	}
	return sums
}

// bruteForce tries every price of each leg in turn.
func bruteForce(l []legprice.Leg, sums []map[ot.Price]bool, net ot.Price) (prices []ot.Price) {
	if !sums[0][net] {
		return nil
	}
	for i, leg := range l {
		low := max(leg.Bid, ot.Cent)
		target, best, nearest := (low+leg.Ask)/2/ot.Cent*ot.Cent, ot.Price(0), ot.MaxPrice
		for p := low; p <= leg.Ask; p += ot.Cent {
			if distance := max(p-target, target-p); distance < nearest && sums[i+1][net-ot.Price(leg.Ratio)*p] {
				best, nearest = p, distance
			}
		}
		prices, net = append(prices, best), net-ot.Price(leg.Ratio)*best
	}
	return prices
}

// randomLegs mixes narrow and wide markets and like and unlike ratios, which is
// what leaves holes among the net prices.
func randomLegs(random *rand.Rand, n int, widths []int) (l []legprice.Leg) {
	ratios := [][]int32{{1, 2, 3}, {2, 3}, {1, 20}, {19, 20}, {6, 10, 15}, {1, 7, 11, 13, 17, 18, 19, 20}}[random.IntN(6)]
	for range n {
		bid := ot.Price(random.IntN(30)) * ot.Cent
		ask := max(bid, ot.Cent) + ot.Price(random.IntN(widths[random.IntN(len(widths))]))*ot.Cent
		l = append(l, legprice.Leg{Ratio: ratios[random.IntN(len(ratios))] * (1 - 2*random.Int32N(2)), Bid: bid, Ask: ask})
	}
	return l
}

func TestTheSolverAgreesWithTryingEveryPrice(t *testing.T) {
	var solver legprice.Solver
	random, solved, holes := rand.New(rand.NewPCG(963, 1)), 0, 0
	for round := range 600 {
		l := randomLegs(random, 2+round%3, []int{2, 6, 60})
		if round%20 == 0 {
			l = randomLegs(random, 5+round/20%(ot.MaxLegs-4), []int{1, 2, 8})
		}
		sums := everySum(l)
		var low, high ot.Price
		for _, leg := range l {
			atBid, atAsk := ot.Price(leg.Ratio)*max(leg.Bid, ot.Cent), ot.Price(leg.Ratio)*leg.Ask
			low, high = low+min(atBid, atAsk), high+max(atBid, atAsk)
		}
		for net := low - ot.Cent; net <= high+ot.Cent; net += ot.Cent {
			want := bruteForce(l, sums, net)
			if got, ok := solver.Solve(nil, l, net); ok != (want != nil) || !slices.Equal(got, want) {
				require.Failf(t, "wrong prices", "%v at %v: got %v %v, want %v", l, net, got, ok, want)
			}
			if want != nil {
				solved++
			} else if low < net && net < high {
				holes++
			}
		}
	}
	assert.Greater(t, min(solved, holes), 10_000)
}

// Too wide for brute force: the net price is made from prices that are known to exist.
func TestASolutionIsFoundHoweverWideTheMarkets(t *testing.T) {
	var solver legprice.Solver
	random := rand.New(rand.NewPCG(963, 2))
	for round := range 1500 {
		l, net := randomLegs(random, 2+round%(ot.MaxLegs-1), []int{1, 3, 9_000_000}), ot.Price(0)
		for i, leg := range l {
			low := max(leg.Bid, ot.Cent)
			net += ot.Price(leg.Ratio) * (low + ot.Price(random.Int64N(int64((leg.Ask-low)/ot.Cent)+1))*ot.Cent)
			if random.IntN(8) == 0 {
				l[i].Ask = 0
			}
		}
		prices, ok := solver.Solve(nil, l, net)
		require.True(t, ok, "%v at %v", l, net)
		for i, p := range prices {
			within := p >= max(l[i].Bid, ot.Cent) && p <= ot.MaxPrice && (l[i].Ask == 0 || p <= l[i].Ask)
			require.True(t, within && p%ot.Cent == 0, "%v: leg %d at %v", l, i, p)
			net -= ot.Price(l[i].Ratio) * p
		}
		require.Zero(t, net, "%v: %v", l, prices)
	}
}

func TestSolvingAppendsAndAllocatesNothing(t *testing.T) {
	var solver legprice.Solver
	l, dst := legs(leg(2, "1.00", "1.10"), leg(-3, "0.50", "0.60")), make([]ot.Price, 1, 3)
	assert.Zero(t, testing.AllocsPerRun(10, func() { dst, _ = solver.Solve(dst[:1], l, 46*ot.Cent) }))
	assert.Equal(t, []ot.Price{0, 104 * ot.Cent, 54 * ot.Cent}, dst)
}

func BenchmarkSolve(b *testing.B) {
	for _, tc := range []struct {
		name string
		legs []legprice.Leg
	}{
		{"1:1", legs(leg(1, "1.00", "1.10"), leg(-1, "0.50", "0.60"))},
		{"2:3", legs(leg(2, "1.00", "1.10"), leg(-3, "0.50", "0.60"))},
		{"2:3-wide", legs(leg(2, "1.00", "90000"), leg(-3, "0.50", "90000"))},
		{"16-legs-19:20", slices.Repeat(legs(leg(19, "1", "90000"), leg(-20, "1", "90000")), 8)},
	} {
		b.Run(tc.name, func(b *testing.B) {
			var solver legprice.Solver
			var dst []ot.Price
			b.ReportAllocs()
			for i := 0; b.Loop(); i++ {
				dst, _ = solver.Solve(dst[:0], tc.legs, ot.Price(42+i%8)*ot.Cent)
			}
		})
	}
}
