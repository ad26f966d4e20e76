package risk_test

import (
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
	"github.com/curbmatch/curb/risk"
)

// leg takes the end of an OSI symbol, which is of June 2011 unless it has a date.
func leg(ratio int32, contract, bid, ask string) risk.Leg {
	level := func(price string) ot.Level {
		if price == "" {
			return ot.Level{}
		}
		return ot.Level{Price: ot.MustParsePrice(price), Size: 1}
	}
	if strings.ContainsAny(contract[:1], "CP") {
		contract = "110618" + contract
	}
	return risk.Leg{
		Listing: ot.Listing{Series: ot.MustParseSeries("DIA" + contract), Underlying: dia},
		NBBO:    ot.BBO{Bid: level(bid), Ask: level(ask)}, Ratio: ratio, Open: true,
	}
}

func arrival(side ot.Side, price string, legs ...risk.Leg) *risk.Arrival {
	a := &risk.Arrival{Order: ot.Order{Firm: 1, Side: side, Size: 1, Type: ot.Market}, Legs: legs, LastSale: 27 * ot.Dollar}
	if price != "market" {
		a.Order.Type, a.Order.Price = ot.Limit, ot.MustParsePrice(price)
	}
	return a
}

func pricesOf(t *testing.T, c risk.PriceConfig) *risk.PriceChecker {
	p, err := risk.NewPriceChecker(c)
	require.NoError(t, err)
	return p
}

func market(bid, ask string) []risk.Leg { return []risk.Leg{leg(1, "C00025000", bid, ask)} }

func pair(a int32, first string, b int32, second string) []risk.Leg {
	return []risk.Leg{leg(a, first, "", ""), leg(b, second, "", "")}
}

// A boundary is the last price that a check passes, and the first that it refuses.
type boundary struct {
	check           ot.PriceChecks
	reason          msg.Reason
	side            ot.Side
	passes, refused string
	legs            []risk.Leg
}

func assertBoundaries(t *testing.T, p *risk.PriceChecker, boundaries []boundary) {
	t.Helper()
	for _, c := range boundaries {
		assert.Zero(t, p.Check(c.check, arrival(c.side, c.passes, c.legs...)), c)
		assert.Equal(t, c.reason, p.Check(c.check, arrival(c.side, c.refused, c.legs...)), c)
		assert.Zero(t, p.Check(^c.check, arrival(c.side, c.refused, c.legs...)), c)
	}
}

func TestEachPriceCheckTurnsAtItsFigure(t *testing.T) {
	const buy, sell = ot.Buy, ot.Sell
	p, put := pricesOf(t, risk.PriceConfig{}), []risk.Leg{leg(1, "P00030000", "", "")}
	assertBoundaries(t, p, []boundary{
		{ot.CheckFilter, msg.ReasonPriceFilter, buy, "1.99", "2.00", market("", "1.00")},
		{ot.CheckFilter, msg.ReasonPriceFilter, buy, "1.52", "1.53", market("", "1.02")},
		{ot.CheckFilter, msg.ReasonPriceFilter, sell, "1.01", "1.00", []risk.Leg{leg(1, "C00030000", "2.00", "")}},
		{ot.CheckValue, msg.ReasonArbitrage, buy, "26.99", "27.00", market("", "")},
		{ot.CheckValue, msg.ReasonArbitrage, buy, "29.99", "30.00", put},
		{ot.CheckValue, msg.ReasonIntrinsic, sell, "1.81", "1.80", market("", "")},
		{ot.CheckValue, msg.ReasonIntrinsic, sell, "2.71", "2.70", put},
		{ot.CheckSpread, msg.ReasonSpreadBounds, sell, "0", "-0.01", pair(1, "C00025000", -1, "C00030000")},
		{ot.CheckSpread, msg.ReasonSpreadBounds, buy, "5.50", "5.51", pair(1, "C00025000", -1, "C00030000")},
		{ot.CheckSpread, msg.ReasonSpreadBounds, buy, "11.00", "11.01", pair(2, "C00025000", -2, "C00030000")},
		{ot.CheckSpread, msg.ReasonSpreadBounds, buy, "-21.00", "-21.01", pair(1, "P00025000", -1, "P00045000")},
		{ot.CheckSpread, msg.ReasonSpreadBounds, buy, "0", "-0.01", pair(-1, "C00025000", 1, "110917C00025000")},
		{ot.CheckSpread, msg.ReasonSpreadBounds, sell, "0", "0.01", pair(1, "C00025000", -1, "110917C00025000")},
		{ot.CheckSpread, msg.ReasonSpreadBounds, buy, "0.03", "0.02", pair(1, "C00025000", 2, "P00025000")},
		{ot.CheckSpread, msg.ReasonSpreadBounds, sell, "-0.03", "-0.02", pair(-1, "C00025000", -2, "P00025000")},
	})
	for _, legs := range [][]risk.Leg{
		pair(1, "C00025000", -2, "C00030000"), pair(1, "C00025000", -1, "P00030000"), pair(1, "C00025000", -1, "110917C00030000"),
	} {
		assert.Zero(t, p.Check(ot.CheckSpread, arrival(buy, "90", legs...)), "nothing bounds %v", legs)
	}
}

func TestAVenuesOwnFiguresReplaceTheDefaults(t *testing.T) {
	price := ot.MustParsePrice
	p := pricesOf(t, risk.PriceConfig{
		FilterBreak: price("2.00"), FilterLowPercent: 20, FilterHighPercent: 10, IntrinsicPercent: 50,
		VerticalMargin: price("0.50"), VerticalPercent: 4, MinPerContract: price("0.05"),
		CollarCapFrom: price("3.00"), CollarCapPercent: 5,
	})
	assertBoundaries(t, p, []boundary{
		{ot.CheckFilter, msg.ReasonPriceFilter, ot.Buy, "2.39", "2.40", market("", "2.00")},
		{ot.CheckFilter, msg.ReasonPriceFilter, ot.Buy, "2.30", "2.31", market("", "2.10")},
		{ot.CheckValue, msg.ReasonIntrinsic, ot.Sell, "1.01", "1.00", market("", "")},
		{ot.CheckSpread, msg.ReasonSpreadBounds, ot.Buy, "5.20", "5.21", pair(1, "C00025000", -1, "C00030000")},
		{ot.CheckSpread, msg.ReasonSpreadBounds, ot.Buy, "20.50", "20.51", pair(1, "C00025000", -1, "C00045000")},
		{ot.CheckSpread, msg.ReasonSpreadBounds, ot.Buy, "0.15", "0.14", pair(1, "C00025000", 2, "P00025000")},
	})
	assert.Equal(t, price("3.30"), p.Collar(ot.Buy, price("3.00"), ot.Increments{}), "the table's 0.30, not yet capped")
	assert.Equal(t, price("4.20"), p.Collar(ot.Buy, price("4.00"), ot.Increments{}), "5% of an offer above $3")
}

func TestAMarketOrderIsRefusedWhereTheMarketIsAsWideAsTheTable(t *testing.T) {
	p := pricesOf(t, risk.PriceConfig{})
	for quote, refused := range map[[2]string]bool{
		{"", "0.74"}: false, {"", "0.75"}: true, {"1.00", ""}: true, {"1.50", "2.50"}: true, {"1.50", "2.51"}: false,
		{"4.00", "5.25"}: true, {"200", "205.99"}: false, {"200", "206"}: true,
	} {
		assert.Equal(t, refused, p.Check(ot.CheckWidth, arrival(ot.Buy, "market", market(quote[0], quote[1])...)) == msg.ReasonTooWide, quote)
	}
	assert.Equal(t, msg.ReasonTooWide, p.Check(ot.CheckWidth, arrival(ot.Sell, "market", leg(1, "C00025000", "", "0.05"))))
}

func TestACollarIsRoundedTowardsTheMarketAndIsAlwaysAPrice(t *testing.T) {
	p, price := pricesOf(t, risk.PriceConfig{}), ot.MustParsePrice
	for national, want := range map[string][2]string{
		"0.10": {"0.30", "0.05"}, "2.00": {"2.20", "1.80"}, "2.85": {"3.10", "2.55"}, "5.10": {"5.50", "4.70"}, "100000": {"100000", "99998.10"},
	} {
		assert.Equal(t, price(want[0]), p.Collar(ot.Buy, price(national), ot.Increments{}), national)
		assert.Equal(t, price(want[1]), p.Collar(ot.Sell, price(national), ot.Increments{}), national)
	}
	wide := pricesOf(t, risk.PriceConfig{Collars: []risk.Band{{UpTo: ot.Dollar, Amount: ot.Dollar}}})
	assert.Equal(t, price("2.00"), wide.Collar(ot.Buy, price("1.00"), ot.Increments{}))
	assert.Equal(t, price("2.50"), wide.Collar(ot.Buy, price("2.00"), ot.Increments{}), "25% of an offer above $1")
}

func TestABadFigureIsRefusedByName(t *testing.T) {
	for name, c := range map[string]risk.PriceConfig{
		"FilterHighPercent": {FilterHighPercent: -1}, "IntrinsicPercent": {IntrinsicPercent: 101}, "CollarRest": {CollarRest: 25 * time.Hour},
		"Widths[1].UpTo": {Widths: []risk.Band{{UpTo: 2, Amount: 1}, {UpTo: 2, Amount: 1}}}, "Collars[0].Amount": {Collars: []risk.Band{{UpTo: 1}}},
	} {
		_, err := risk.NewPriceChecker(c)
		assert.ErrorContains(t, err, name)
	}
}

func TestTheZeroPriceCheckerHasTheDefaultFigures(t *testing.T) {
	var checker risk.PriceChecker
	require.Equal(t, ot.MustParsePrice("4.30"), checker.Collar(ot.Buy, 4*ot.Dollar, ot.Increments{}.OrStandard()))
	require.Equal(t, 500*time.Millisecond, checker.CollarRest())
	offered := []risk.Leg{{Ratio: 1, NBBO: ot.BBO{Ask: ot.Level{Price: 2 * ot.Dollar, Size: 1}}}}
	for limit, want := range map[string]msg.Reason{"2.95": 0, "3.00": msg.ReasonPriceFilter} {
		arrival := risk.Arrival{Order: ot.Order{Side: ot.Buy, Price: ot.MustParsePrice(limit)}, Legs: offered}
		require.Equal(t, want, checker.Check(ot.CheckFilter, &arrival), limit)
	}
}
