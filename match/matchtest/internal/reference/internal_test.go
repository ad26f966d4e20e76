package reference

import (
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/curbmatch/curb/match/tape"
	ot "github.com/curbmatch/curb/ordertypes"
)

func TestExecutableFindsWhatSettlingWouldHaveDone(t *testing.T) {
	// Each market is settled until the offer in A is moved to 1.00 behind the engine's back.
	for want, waiting := range map[string]string{
		"locked or crossed":       "order o A buy 5@1.00",
		"contingent order":        "order o A buy 5@1.00 aon",
		"stop that has been":      "order o A sell 5@market stop=1.00",
		"can trade with the legs": "complex o buy 5@0.50 +1:A -1:B",
		"stale price":             "complex o buy 5@0.50 +1:A -1:B pnp+",
	} {
		e := New(Config{})
		require.NoError(t, tape.NewPlayer(e, tape.Options{}).Play(io.Discard, strings.NewReader(`
			class XYZ
			series A XYZ110618C00025000
			series B XYZ110618C00030000
			open XYZ
			order offer A sell 5@1.10
			order bid B buy 5@0.50
			`+waiting)))
		require.Empty(t, e.Executable())
		e.orders[0].Price = ot.Dollar
		require.Contains(t, e.Executable(), want)
	}
}

// everyPrice solves three legs with no narrowing at all.
func everyPrice(legs []legRange, sum int64) (best []ot.Price) {
	var bestKey []int64
	for p := legs[0].low; p <= legs[0].high; p++ {
		for q := legs[1].low; q <= legs[1].high; q++ {
			rest := sum - legs[0].ratio*p - legs[1].ratio*q
			r := rest / legs[2].ratio
			if rest%legs[2].ratio != 0 || r < legs[2].low || r > legs[2].high {
				continue
			}
			key := []int64{abs(p - legs[0].target), p, abs(q - legs[1].target), q}
			if best == nil || slices.Compare(key, bestKey) < 0 {
				best, bestKey = []ot.Price{ot.Price(p) * ot.Cent, ot.Price(q) * ot.Cent, ot.Price(r) * ot.Cent}, key
			}
		}
	}
	return best
}

func TestNarrowingTheSearchForLegPricesLosesNoSolution(t *testing.T) {
	random := rand.New(rand.NewPCG(963, 1))
	solved := 0
	for range 500 {
		search := legSearch{failed: map[[2]int64]bool{}}
		for range 3 {
			l := legRange{ratio: (1 + random.Int64N(7)) * (1 - 2*random.Int64N(2)), low: 1 + random.Int64N(50)}
			l.high = l.low + random.Int64N(6)
			l.target = (l.low + l.high) / 2
			if l.unbounded = random.IntN(2) == 0; l.unbounded {
				l.high, l.target = 3*unboundedSearch, l.low
			}
			search.legs = append(search.legs, l)
		}
		sum := random.Int64N(1200) - 600
		got, ok := search.from(0, sum)
		require.Equal(t, everyPrice(search.legs, sum), got, "%+v adding up to %d", search.legs, sum)
		if ok {
			solved++
		}
	}
	require.Greater(t, solved, 100)
}
