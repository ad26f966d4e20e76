package auction_test

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/curbmatch/curb/auction"
	ot "github.com/curbmatch/curb/ordertypes"
)

// book reads items such as "buy 5@2.10", "sell 5@market", "bid 10@2.00" (a
// quote; also "offer") and "away-bid 1@2.00" (also "away-offer").
func book(t *testing.T, items string) (b auction.Book) {
	t.Helper()
	for item := range strings.SplitSeq(items, ", ") {
		kind, level, _ := strings.Cut(item, " ")
		size, price, _ := strings.Cut(level, "@")
		n, err := strconv.Atoi(size)
		require.NoError(t, err)
		in := auction.Interest{Size: ot.Size(n), Side: ot.Sell, Market: price == "market", Quote: kind == "bid" || kind == "offer"}
		if !in.Market {
			in.Price = ot.MustParsePrice(price)
		}
		switch kind {
		case "away-bid":
			b.Away.Bid = ot.Level{Price: in.Price, Size: in.Size}
		case "away-offer":
			b.Away.Ask = ot.Level{Price: in.Price, Size: in.Size}
		case "buy", "bid":
			in.Side = ot.Buy
			fallthrough
		default:
			b.Interest = append(b.Interest, in)
		}
	}
	return b
}

func spell(r auction.Result) string {
	switch {
	case r == auction.Result{}:
		return "no trade"
	case r.Imbalance == 0 && r.ImbalanceSide == 0:
		return fmt.Sprintf("%d@%v by %v", r.Volume, r.Price, r.DecidedBy)
	default:
		return fmt.Sprintf("%d@%v by %v, %d to %v", r.Volume, r.Price, r.DecidedBy, r.Imbalance, r.ImbalanceSide)
	}
}

func TestThePrice(t *testing.T) {
	const markets = "buy 5@market, sell 5@market"
	for _, tc := range []struct{ name, book, want string }{
		{"1: the away midpoint", "away-bid 1@2.00, away-offer 1@2.20, bid 1@1.50, offer 1@2.40, " + markets, "5@2.10 by reference"},
		{"1: even if crossed", "away-bid 1@2.20, away-offer 1@2.00, " + markets, "5@2.10 by reference"},
		{"1: else the best quotes' midpoint", "away-bid 1@2.00, bid 1@1.00, bid 1@1.50, offer 1@2.40, offer 1@2.90, " + markets, "5@1.95 by reference"},
		{"1: an away price with no size is absent", "away-bid 1@2.00, away-offer 0@2.20, bid 1@1.50, offer 1@2.40, " + markets, "5@1.95 by reference"},
		{"1: the midpoint is exact", "away-bid 1@2.00, away-offer 1@2.0501, " + markets, "5@2.05 by reference"},

		{"2: the high end rounds down", "offer 10@2.10, buy 30@2.90", "10@2.60 by band, 20 to buy"},
		{"2: the low end rounds up", "bid 10@2.10, sell 30@1.00", "10@1.60 by band, 20 to sell"},
		{"2: away widens the band", "away-offer 1@2.70, offer 10@2.00, buy 30@2.90", "10@2.70 by band, 20 to buy"},
		{"2: the away bid can raise the high end", "away-bid 1@2.70, offer 10@2.00, buy 30@2.90", "10@2.70 by volume, 20 to buy"},
		{"2: with no quote, the away price itself", "away-bid 1@2.00, away-offer 1@2.20, sell 10@2.00, buy 30@2.90", "10@2.20 by band, 20 to buy"},
		{"2: with neither, the furthest limit", "buy 5@market, sell 5@1.00, sell 1@2.00", "5@1.50 by middle"},
		{"2: a cross outside the band", "bid 1@1.00, offer 1@1.20, buy 5@2.50, sell 5@2.00, bid 1@0.50", "1@1.50 by band, 4 to buy"},
		{"2: market orders alone", markets, "no trade"},
		{"2: market orders and one away price", "away-offer 1@2.00, " + markets, "5@2.00 by volume"},
		{"2: an away price off our increments", "away-offer 1@2.01, " + markets, "no trade"},
		{"2: the ends are not swapped", "bid 5@5.00, offer 5@1.00", "no trade"},
		{"2: never above MaxPrice", "offer 5@99999, buy 5@market, sell 1@market, buy 9@100000", "6@100000.00 by limit, 8 to buy"},

		{"3: most contracts before the midpoint", "bid 1@1.00, offer 1@2.00, buy 9@1.80, sell 9@1.80, sell 2@1.00", "9@1.80 by volume, 2 to sell"},
		{"3: a tie takes the lower", "bid 1@2.00, offer 1@2.15, " + markets, "5@2.05 by reference"},
		{"3: nearest across the break", "bid 1@2.95, offer 1@3.20, " + markets, "5@3.10 by reference"},
		{"3: the middle of those kept", "buy 5@2.25, sell 5@2.00", "5@2.10 by middle"},
		{"3: nothing crosses", "bid 10@1.00, offer 10@1.20", "no trade"},
		{"3: one side only", "away-bid 1@1.00, away-offer 1@1.20, buy 5@market, bid 5@1.10", "no trade"},

		{"4: up to an unfilled buy", "bid 10@2.00, offer 10@2.40, buy 20@2.30, sell 10@2.05", "10@2.30 by limit, 10 to buy"},
		{"4: down to an unfilled sell", "bid 10@2.00, offer 10@2.40, buy 10@2.30, sell 20@2.05", "10@2.05 by limit, 10 to sell"},
		{"4: the best that is unfilled", "bid 1@1.00, offer 1@2.90, sell 10@1.50, buy 10@2.80, buy 1@2.40, buy 1@2.20", "10@2.40 by limit, 1 to buy"},
		{"4: stopped at 125%", "bid 10@1.80, offer 10@2.00, buy 30@2.90", "10@2.50 by band, 20 to buy"},
		{"4: a market order moves nothing", "bid 10@1.80, offer 10@2.00, buy 30@market", "10@2.00 by reference, 20 to buy"},
		{"4: a limit behind a market order does", "bid 10@1.80, offer 10@2.00, buy 30@market, buy 1@2.20", "10@2.20 by limit, 21 to buy"},
		{"4: a quote moves nothing", "away-bid 1@2.00, away-offer 1@2.20, bid 20@2.20, sell 10@2.00", "10@2.10 by reference, 10 to buy"},
		{"4: a better quote leaves no order unfilled", "away-bid 1@2.00, away-offer 1@2.20, bid 20@2.20, buy 10@2.15, sell 10@2.00", "10@2.10 by reference, 20 to buy"},
	} {
		b := book(t, tc.book)
		assert.Equal(t, tc.want, spell(auction.Amex{}.Solve(b)), tc.name)
		assert.Equal(t, tc.want, spell(bruteForce(auction.Amex{}, b)), "brute force: %s", tc.name)
	}
}

func TestTheBandIsASetting(t *testing.T) {
	up, down := book(t, "offer 10@2.00, buy 30@2.90"), book(t, "bid 10@2.00, sell 30@1.00")
	for _, tc := range []struct {
		solver   auction.Amex
		name     string
		down, up string
	}{
		{auction.Amex{}, "amex", "1.50", "2.50"},
		{auction.Amex{LowPercent: 75, HighPercent: 125}, "amex", "1.50", "2.50"},
		{auction.Amex{LowPercent: 90, HighPercent: 110}, "amex(low=90,high=110)", "1.80", "2.20"},
		{auction.Amex{LowPercent: -9, HighPercent: -1}, "amex(low=-1,high=-1)", "1.00", "2.90"},
		{auction.Amex{HighPercent: math.MaxInt}, "amex(low=75,high=1000000000)", "1.50", "2.90"},
	} {
		assert.Equal(t, tc.name, tc.solver.Name())
		assert.Equal(t, tc.down, tc.solver.Solve(down).Price.String(), tc.name)
		assert.Equal(t, tc.up, tc.solver.Solve(up).Price.String(), tc.name)
	}
}

func TestABandThatLeavesOutTheQuotesIsRefused(t *testing.T) {
	for _, sound := range []auction.Amex{{}, {LowPercent: 100, HighPercent: 100}, {LowPercent: auction.Off, HighPercent: auction.Off}} {
		assert.NoError(t, sound.Validate())
	}
	assert.ErrorContains(t, auction.Amex{LowPercent: 101}.Validate(), "LowPercent 101")
	assert.ErrorContains(t, auction.Amex{LowPercent: -2}.Validate(), "LowPercent -2")
	assert.ErrorContains(t, auction.Amex{HighPercent: 25}.Validate(), "HighPercent 25")
}

func TestMarketOrdersFillThenLimitOrdersThenQuotes(t *testing.T) {
	b := book(t, "bid 1@2.10, bid 1@2.50, buy 1@2.10, buy 1@2.20, buy 1@2.10, buy 2@market, buy 1@market, buy 1@2.05, "+
		"offer 9@2.00, sell 1@2.10, sell 9@2.15")
	earlier := auction.Fill{Size: 99}
	assert.Equal(t, []auction.Fill{
		earlier,
		{Buy: 5, Sell: 9, Size: 1}, {Buy: 5, Sell: 8, Size: 1}, {Buy: 6, Sell: 8, Size: 1},
		{Buy: 3, Sell: 8, Size: 1}, {Buy: 2, Sell: 8, Size: 1}, {Buy: 4, Sell: 8, Size: 1},
		{Buy: 1, Sell: 8, Size: 1}, {Buy: 0, Sell: 8, Size: 1},
	}, auction.AppendFills([]auction.Fill{earlier}, b, 210*ot.Cent))
}

func TestNothingFillsAtAnImpossiblePrice(t *testing.T) {
	b := book(t, "buy 5@market, sell 5@market")
	for _, price := range []ot.Price{math.MinInt64, 0, ot.MaxPrice + 1} {
		assert.Empty(t, auction.AppendFills(nil, b, price))
	}
	assert.Len(t, auction.AppendFills(nil, b, ot.MaxPrice), 1)
}

func TestWhatIsInvalidIsNamedAndLeftOut(t *testing.T) {
	const items = "buy 5@2.20, sell 9@2.20"
	require.NoError(t, book(t, items).Validate())
	for _, tc := range []struct {
		field string
		bad   auction.Interest
	}{
		{"Side", auction.Interest{Price: ot.Dollar, Size: 1}},
		{"Side", auction.Interest{Price: ot.Dollar, Size: 1, Side: 200}},
		{"Size", auction.Interest{Market: true, Side: ot.Buy}},
		{"Size", auction.Interest{Market: true, Side: ot.Buy, Size: math.MaxInt64}},
		{"Price", auction.Interest{Size: 1, Side: ot.Sell}},
		{"Price", auction.Interest{Price: ot.MaxPrice + 1, Size: 1, Side: ot.Buy, Quote: true}},
		{"a Quote", auction.Interest{Market: true, Quote: true, Size: 1, Side: ot.Buy}},
	} {
		b := book(t, items)
		b.Interest = append(b.Interest, tc.bad)
		assert.ErrorContains(t, b.Validate(), "Interest[2]: "+tc.field)
		assert.Equal(t, "5@2.20 by volume, 4 to sell", spell(auction.Amex{}.Solve(b)))
		assert.Equal(t, []auction.Fill{{Buy: 0, Sell: 1, Size: 5}}, auction.AppendFills(nil, b, 220*ot.Cent))
	}

	b := book(t, "away-bid 1@100001, away-offer 1@-1, "+items)
	assert.ErrorContains(t, b.Validate(), "Away")
	assert.Equal(t, "5@2.20 by volume, 4 to sell", spell(auction.Amex{}.Solve(b)))
	b.Increments = ot.Increments{Break: ot.Dollar}
	assert.ErrorContains(t, b.Validate(), "Increments")
	assert.Zero(t, auction.Amex{}.Solve(b))
}

func TestStepsReadBack(t *testing.T) {
	for want := auction.NoTrade; want <= auction.ByBand; want++ {
		text, err := want.MarshalText()
		require.NoError(t, err)
		var got auction.Step
		require.NoError(t, got.UnmarshalText(text))
		assert.Equal(t, want, got)
	}
}

// crossedBook has ten quotes, and orders spread at random over width pennies.
func crossedBook(orders, width int) auction.Book {
	random, b := seeded(), auction.Book{Increments: ot.AllPennyIncrements()}
	for i := range 20 + orders {
		in := auction.Interest{Price: ot.Price(100+random.IntN(width)) * ot.Cent, Size: ot.Size(1 + random.IntN(50)), Side: ot.Buy + ot.Side(i%2)}
		if in.Quote = i < 20; in.Quote {
			in.Price = ot.Price(100+i%2*width) * ot.Cent
		}
		b.Interest = append(b.Interest, in)
	}
	return b
}

func TestAnAuctionAllocatesLittle(t *testing.T) {
	for orders, most := range map[int]int{20: 0, 2000: 4} {
		b, fills := crossedBook(orders, 100), make([]auction.Fill, 0, orders+20)
		allocs := testing.AllocsPerRun(5, func() { fills = auction.AppendFills(fills[:0], b, auction.Amex{}.Solve(b).Price) })
		assert.NotEmpty(t, fills)
		assert.LessOrEqual(t, int(allocs), most, "%d orders", orders)
	}
}

func BenchmarkAuction(b *testing.B) {
	for _, size := range []struct{ orders, width int }{{20, 100}, {200, 100}, {2000, 100}, {200, 1_000_000}} {
		b.Run(fmt.Sprintf("orders=%d/pennies=%d", size.orders, size.width), func(b *testing.B) {
			series := crossedBook(size.orders, size.width)
			var fills []auction.Fill
			b.ReportAllocs()
			for b.Loop() {
				fills = auction.AppendFills(fills[:0], series, auction.Amex{}.Solve(series).Price)
			}
		})
	}
}
