package ordertypes_test

import (
	"math"
	"strings"
	"testing"

	"github.com/shopspring/decimal"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	ot "github.com/curbmatch/curb/ordertypes"
)

func TestPricesParseAndPrintExactly(t *testing.T) {
	for _, tc := range []struct {
		text    string
		price   ot.Price
		printed string
	}{
		{"2.10", 2*ot.Dollar + 10*ot.Cent, "2.10"},
		{"2", 20000, "2.00"},
		{"2.", 20000, "2.00"},
		{"+002.1", 21000, "2.10"},
		{"-.5", -5000, "-0.50"},
		{"-0", 0, "0.00"},
		{".0", 0, "0.00"},
		{"0.0001", 1, "0.0001"},
		{"1.2050000000", 12050, "1.205"},
		{"100000", ot.MaxPrice, "100000.00"},
		{"922337203685477.5807", math.MaxInt64, "922337203685477.5807"},
		{"-922337203685477.5808", math.MinInt64, "-922337203685477.5808"},
	} {
		assert.Equal(t, tc.price, ot.MustParsePrice(tc.text), tc.text)
		assert.Equal(t, tc.printed, tc.price.String())
	}
}

func TestABadPriceIsRefusedNeverRounded(t *testing.T) {
	for cause, texts := range map[string][]string{
		"not a decimal number": {"", ".", "-", "+-1", "-+1", "1.2.3", " 1", "1 ", "1,5", "$1", "1e2", "1_0", "1.-5", "NaN", "٣"},
		"finer than 0.0001":    {"0.00001", "1.00005", "-2.099999999999"},
		"too large":            {"922337203685477.5808", "-922337203685477.5809", strings.Repeat("9", 10_000)},
	} {
		for _, text := range texts {
			_, err := ot.ParsePrice(text)
			require.ErrorContains(t, err, cause, "%q", text)
			assert.Less(t, len(err.Error()), 100)
		}
	}
	assert.Panics(t, func() { ot.MustParsePrice("x") })
}

func TestDecimalsConvertExactlyOrNotAtAll(t *testing.T) {
	for _, tc := range []struct {
		d     decimal.Decimal
		price ot.Price
		cause string
	}{
		{decimal.Decimal{}, 0, ""},
		{decimal.New(0, math.MaxInt32), 0, ""},
		{decimal.New(-21, -1), -21000, ""},
		{decimal.New(1, -4), 1, ""},
		{decimal.New(1e15, -19), 1, ""},
		{decimal.New(1, 5), ot.MaxPrice, ""},
		{decimal.New(math.MaxInt64, -4), math.MaxInt64, ""},
		{decimal.New(1, -5), 0, "finer"},
		{decimal.New(100_001, -5), 0, "finer"},
		{decimal.New(1, math.MinInt32), 0, "finer"},
		{decimal.New(1, 15), 0, "too large"},
		{decimal.New(-1, math.MaxInt32), 0, "too large"},
	} {
		got, err := ot.PriceFromDecimal(tc.d)
		assert.Equal(t, tc.price, got)
		if tc.cause == "" {
			assert.NoError(t, err)
		} else {
			assert.ErrorContains(t, err, tc.cause)
		}
	}
}

func FuzzParsePrice(f *testing.F) {
	for _, seed := range []string{"2.10", "-.5", "+7.", "1.00001", "-922337203685477.5808", "1e3"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		p, err := ot.ParsePrice(text)
		if err != nil {
			require.Zero(t, p)
			return
		}
		require.True(t, decimal.RequireFromString(text).Equal(p.Decimal()), "%q read as %v", text, p)
		require.Equal(t, p, ot.MustParsePrice(p.String()))
		back, err := ot.PriceFromDecimal(p.Decimal())
		require.NoError(t, err)
		require.Equal(t, p, back)
	})
}

func TestIncrementsChangeAtThreeDollars(t *testing.T) {
	for table, want := range map[ot.Increments][2]ot.Price{
		{}:                      {5 * ot.Cent, 10 * ot.Cent},
		ot.StandardIncrements(): {5 * ot.Cent, 10 * ot.Cent},
		ot.PennyIncrements():    {ot.Cent, 5 * ot.Cent},
		ot.AllPennyIncrements(): {ot.Cent, ot.Cent},
	} {
		require.True(t, table.Valid())
		assert.Equal(t, want, [2]ot.Price{table.At(3*ot.Dollar - 1), table.At(3 * ot.Dollar)})

		// Walk the grid, and look at every price on the way.
		floor, next := ot.Price(0), want[0]
		for p := -ot.Dollar; p <= 4*ot.Dollar; p++ {
			allowed, ceil := p == next, next
			if allowed && p < 3*ot.Dollar {
				floor, next = p, p+want[0]
			} else if allowed {
				floor, next = p, p+want[1]
			}
			if table.Allows(p) != allowed || table.Floor(p) != floor || table.Ceil(p) != ceil {
				require.Failf(t, "off the grid", "%+v at %v: %v %v %v", table, p, table.Allows(p), table.Floor(p), table.Ceil(p))
			}
		}
	}
}

func TestAnIncrementTableNeedsABreakOnBothGrids(t *testing.T) {
	assert.True(t, ot.Increments{Below: 2, Break: 6, From: 3}.Valid())
	for _, table := range []ot.Increments{
		{Break: 6, From: 3}, {Below: 2, Break: 6}, {Below: 2, From: 3}, {Below: -2, Break: 6, From: 3},
		{Below: 4, Break: 6, From: 3}, {Below: 2, Break: 6, From: 4}, {Below: 1, Break: ot.MaxPrice + 1, From: 1},
	} {
		assert.False(t, table.Valid(), "%+v", table)
	}
}

func TestASellMirrorsABuy(t *testing.T) {
	assert.Equal(t, ot.Sell, ot.Buy.Opposite())
	assert.Equal(t, ot.Buy, ot.Sell.Opposite())
	assert.Equal(t, []ot.Price{5, -5}, []ot.Price{ot.Buy.Rank(5), ot.Sell.Rank(5)})
	for _, limit := range []ot.Price{-ot.Dollar, 0, ot.MaxPrice} {
		for price := limit - 1; price <= limit+1; price++ {
			assert.Equal(t, price <= limit, ot.Buy.Reaches(limit, price))
			assert.Equal(t, price >= limit, ot.Sell.Reaches(limit, price))
		}
	}
	bbo := ot.BBO{Bid: ot.Level{Price: 210 * ot.Cent, Size: 10}}
	assert.Equal(t, bbo.Bid, bbo.Side(ot.Buy))
	assert.Zero(t, bbo.Side(ot.Sell))
	assert.Equal(t, "10@2.10 -", bbo.String())
}

func BenchmarkParsePrice(b *testing.B) {
	b.ReportAllocs()
	for b.Loop() {
		ot.MustParsePrice("12.35")
	}
}
