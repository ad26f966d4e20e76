package improvement_test

import (
	"flag"
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/curbmatch/curb/auction/improvement"
	"github.com/curbmatch/curb/internal/msgtest"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

func TestMain(m *testing.M) {
	// Defaults only: the command line is parsed later.
	for name, value := range map[string]string{"rapid.seed": "971", "rapid.checks": "2000", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	m.Run()
}

func cents(n int) ot.Price { return ot.Price(n) * ot.Cent }

func bbo(bid, ask int) ot.BBO {
	return ot.BBO{Bid: ot.Level{Price: cents(bid), Size: 1}, Ask: ot.Level{Price: cents(ask), Size: 1}}
}

func Example() {
	market := improvement.Market{Book: bbo(200, 210)}
	cube := ot.CUBE{Pair: ot.Pair{Side: ot.Buy, Size: 100, Price: cents(210)}, Guarantee: ot.GuaranteeMatch}
	fills, _ := improvement.Config{}.Allocate(cube, market.Range(cube.Side, cube.Price), []improvement.Response{
		{Price: cents(204), Size: 10},
		{Price: cents(208), Size: 100},
	})
	for _, f := range fills {
		fmt.Println(f.Size, "at", f.Price, f.Step)
	}
	// Output:
	// 10 at 2.04 pro-rata
	// 10 at 2.04 contra
	// 30 at 2.08 contra
	// 50 at 2.08 pro-rata
}

func TestRanges(t *testing.T) {
	for name, c := range map[string]struct {
		market      improvement.Market
		side        ot.Side
		limit       int
		best, worst ot.Price
	}{
		"the limit is the top":         {improvement.Market{Book: bbo(200, 210)}, ot.Buy, 207, cents(200), cents(207)},
		"away prices are better":       {improvement.Market{Book: bbo(200, 210), Away: bbo(202, 209)}, ot.Buy, 300, cents(202), cents(209)},
		"a Customer on the same side":  {improvement.Market{Book: bbo(200, 210), CustomerAsk: true}, ot.Sell, 100, cents(209), cents(200)},
		"a Customer on the other side": {improvement.Market{Book: bbo(200, 210), CustomerAsk: true}, ot.Buy, 300, cents(200), cents(210)},
		"an empty series":              {improvement.Market{}, ot.Buy, 50, ot.Cent, cents(50)},
		"an empty series, for a sell":  {improvement.Market{}, ot.Sell, 50, ot.MaxPrice, cents(50)},
		"inside the legs":              {improvement.Market{Spread: true, Derived: bbo(-30, -10)}, ot.Buy, 0, cents(-29), cents(-11)},
		"within a spread's book":       {improvement.Market{Spread: true, Derived: bbo(-30, 10), Book: bbo(-20, 0)}, ot.Sell, -50, 0, cents(-20)},
	} {
		require.Equal(t, improvement.Range{Best: c.best, Worst: c.worst}, c.market.Range(c.side, cents(c.limit)), name)
	}
}

func TestCrosses(t *testing.T) {
	market := improvement.Market{Book: bbo(200, 210), Away: bbo(195, 208), CustomerBid: true}
	for price, want := range map[int]error{0: msg.ReasonZeroPrice, 199: msg.ReasonThroughNBBO, 200: msg.ReasonCustomerFirst, 201: nil, 208: nil, 209: msg.ReasonThroughNBBO} {
		require.Equal(t, want, market.CheckCross(cents(price)), price)
	}
}

func TestBadInputIsNamed(t *testing.T) {
	cube, r := ot.CUBE{Pair: ot.Pair{Side: ot.Buy, Size: 10}, Guarantee: ot.GuaranteeStop, ContraPrice: cents(5)}, improvement.Range{Best: cents(1), Worst: cents(9)}
	_, err := improvement.Config{}.Allocate(cube, r, []improvement.Response{{Size: 1}, {Size: -1}})
	require.ErrorContains(t, err, "response 1: size -1")
	_, err = improvement.Config{Percent: 101}.Allocate(cube, r, nil)
	require.ErrorContains(t, err, "Percent 101")
	_, err = improvement.Config{}.Allocate(cube, improvement.Range{Best: cents(1), Worst: cents(4)}, nil)
	require.Equal(t, msg.ReasonOutOfRange, err)
	_, err = improvement.Share(11, 10, nil)
	require.ErrorContains(t, err, "balance 11")
	_, err = improvement.Share(5, 10, []improvement.Response{{Price: cents(1), Size: 1}, {Price: cents(2), Size: 1}})
	require.ErrorContains(t, err, "response 1: price 0.02")
	cube.Guarantee = 0
	_, err = improvement.Config{}.Allocate(cube, r, nil)
	require.Equal(t, msg.ReasonBadGuarantee, err)
}

func TestAnyInputGivesAnErrorOrNoMoreThanTheSize(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		cube, market := msgtest.Any[ot.CUBE](t), msgtest.Any[improvement.Market](t)
		cube.Side, cube.Size, cube.Guarantee = cube.Side%3, cube.Size%1000, cube.Guarantee%5
		responses := msgtest.Any[[]improvement.Response](t)
		for i := range responses {
			responses[i].Size %= 1000
		}
		fills, err := improvement.Config{}.Allocate(cube, market.Range(cube.Side, cube.Price), responses)
		if err == nil && len(fills) > 0 {
			require.Equal(t, cube.Size, sizeOf(fills, func(improvement.Fill) bool { return true }))
		}
	})
}

func sizeOf(fills []improvement.Fill, counts func(improvement.Fill) bool) (size ot.Size) {
	for _, f := range fills {
		if counts(f) {
			size += f.Size
		}
	}
	return size
}

func TestAnAllocationKeepsThePromisesOfTheRule(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		side := rapid.SampledFrom([]ot.Side{ot.Buy, ot.Sell}).Draw(t, "side")
		price := func(low, high int) ot.Price {
			return cents(100) + side.Rank(cents(rapid.IntRange(low, high).Draw(t, "price")))
		}
		size := func() ot.Size { return ot.Size(rapid.IntRange(1, 60).Draw(t, "size")) }
		r := improvement.Range{Best: price(0, 0), Worst: price(4, 4)}
		cube := ot.CUBE{Pair: ot.Pair{Side: side, Size: size()}, Guarantee: ot.Guarantee(rapid.IntRange(1, 3).Draw(t, "guarantee")), ContraPrice: price(-1, 4)}
		cube.AllOrNone = cube.Guarantee == ot.GuaranteeStop && rapid.Bool().Draw(t, "all or none")
		responses := make([]improvement.Response, rapid.IntRange(0, 6).Draw(t, "responses"))
		for i := range responses {
			responses[i] = improvement.Response{Price: price(-2, 5), Size: size(), Customer: rapid.Bool().Draw(t, "Customer")}
		}
		guaranteed, err := r.Guaranteed(cube)
		require.NoError(t, err)
		fills, err := improvement.Config{}.Allocate(cube, r, responses)
		require.NoError(t, err)

		if len(fills) > 0 || !cube.AllOrNone {
			require.Equal(t, cube.Size, sizeOf(fills, func(improvement.Fill) bool { return true }))
		}
		contraPrices := map[ot.Price]bool{}
		for _, f := range fills {
			require.True(t, side.Reaches(guaranteed, f.Price) && side.Reaches(f.Price, r.Best), "outside the range")
			if f.Response != improvement.Contra {
				require.True(t, side.Opposite().Reaches(responses[f.Response].Price, f.Price), "through a response's limit")
				continue
			}
			require.False(t, contraPrices[f.Price], "the contra trades twice at one price")
			require.True(t, side.Reaches(f.Price, r.ContraLimit(cube)), "through the contra's limit")
			contraPrices[f.Price] = true
		}
		for i, response := range responses {
			filled := sizeOf(fills, func(f improvement.Fill) bool { return f.Response == i })
			require.LessOrEqual(t, filled, response.Size)
			for contraPrice := range contraPrices {
				require.False(t, response.Customer && filled < response.Size && side.Reaches(contraPrice, response.Price), "a Customer is left behind")
			}
		}
	})
}
