package strikes_test

import (
	"errors"
	"flag"
	"os"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/strikes"
)

func TestMain(m *testing.M) {
	// Defaults only: the command line is parsed later.
	if err := errors.Join(flag.Set("rapid.seed", "903"), flag.Set("rapid.checks", "500")); err != nil {
		panic(err)
	}
	os.Exit(m.Run())
}

func multiples(step ot.Price, most int) *rapid.Generator[ot.Price] {
	return rapid.Map(rapid.IntRange(1, most), func(n int) ot.Price { return ot.Price(n) * step })
}

func drawQuestion(t *rapid.T) (strikes.Config, strikes.Class, strikes.Expiration) {
	c := strikes.Config{Measure: strikes.Measure(rapid.IntRange(0, 2).Draw(t, "measure"))}
	if rapid.Bool().Draw(t, "own table") {
		interval := multiples(50*ot.Cent, 14)
		c.Standard = []strikes.Tier{
			{UpTo: multiples(25*ot.Cent, 300).Draw(t, "break"), Interval: interval.Draw(t, "low interval")},
			{Interval: interval.Draw(t, "high interval")},
		}
	}
	price := rapid.OneOf(multiples(ot.Cent, 6000), multiples(250*ot.Cent, 22))
	class := strikes.Class{Today: today, Programs: rapid.Make[strikes.Programs]().Draw(t, "programs")}
	class.Prices.Close = price.Draw(t, "close")
	if rapid.Bool().Draw(t, "open") {
		a, b := price.Draw(t, "last"), price.Draw(t, "other")
		class.Prices.Last, class.Prices.Low, class.Prices.High = a, min(a, b), max(a, b)
	}
	e := strikes.Expiration{
		Expiry:   rapid.SampledFrom([]ot.Date{near, leaps, near, leaps, today - 1}).Draw(t, "expiry"),
		Requests: rapid.SliceOfN(multiples(ot.Dollar, 55), 0, 4).Draw(t, "requests"),
	}
	strike := rapid.OneOf(multiples(5*ot.Dollar, 11), multiples(250*ot.Cent, 8), multiples(ot.Dollar, 30))
	for _, p := range rapid.SliceOfNDistinct(strike, 0, 20, rapid.ID).Draw(t, "listed") {
		e.Listed = append(e.Listed, strikes.Strike{Price: p, CallInterest: ot.Size(rapid.IntRange(0, 1).Draw(t, "interest"))})
	}
	return c, class, e
}

func TestTheTwoQuestionsAlwaysAgree(t *testing.T) {
	reached := map[strikes.Clause]bool{}
	rapid.Check(t, func(t *rapid.T) {
		c, class, e := drawQuestion(t)
		const step = 25 * ot.Cent
		low, high := multiples(step, 40).Draw(t, "low"), 220*ot.Dollar-multiples(step, 800).Draw(t, "short of 220")
		var allowed []strikes.Ruling
		for strike := low; strike <= high; strike += step {
			ruling, err := c.Check(class, e, strike)
			if err != nil {
				t.Fatal(err)
			}
			reached[ruling.Clause] = true
			if ruling.Allowed() {
				allowed = append(allowed, ruling)
			}
		}
		got, err := c.Addable(class, e, low, high)
		require.NoError(t, err)
		require.Equal(t, allowed, got)
	})
	for clause := strikes.StandardInterval; clause <= strikes.AboveFiveFifty; clause++ {
		require.True(t, reached[clause], "no case reached %s", clause)
	}
}

// Whatever is added one at a time, a LEAPS expiration never gains two wings in
// a pair or a strike within $1 of another.
func TestLongTermStrikesStaySparse(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		e := strikes.Expiration{Expiry: leaps}
		for range 30 {
			class := strikes.Class{Today: today, Programs: inDollar}
			class.Prices.Close = multiples(ot.Dollar, 49).Draw(t, "close")
			rulings, err := strikes.Config{}.Addable(class, e, 0, 50*ot.Dollar)
			require.NoError(t, err)
			if len(rulings) > 0 {
				e.Listed = append(e.Listed, strikes.Strike{Price: rapid.SampledFrom(rulings).Draw(t, "added").Strike})
			}
		}
		const five = 5 * ot.Dollar
		for i, a := range e.Listed {
			for _, b := range e.Listed[:i] {
				twoWings := a.Price%five != 0 && b.Price%five != 0 && a.Price/five == b.Price/five
				if twoWings || max(a.Price-b.Price, b.Price-a.Price) <= ot.Dollar {
					t.Fatalf("both %s and %s were listed", a.Price, b.Price)
				}
			}
		}
	})
}
