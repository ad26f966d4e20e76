package strikes_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/curbmatch/curb/match"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
	"github.com/curbmatch/curb/strikes"
)

var stockXYZ, stockABC, stockPQR = ot.MustParseSymbol("XYZ"), ot.MustParseSymbol("ABC"), ot.MustParseSymbol("PQR")

func splitXYZ(shares, per int) strikes.CorporateAction {
	return strikes.Split(strikes.Payout{Stock: stockXYZ, New: shares, Old: per})
}

func callsAt(prices ...string) (listings []ot.Listing) {
	for i, price := range prices {
		series := ot.Series{Root: stockXYZ, Expiry: ot.MustParseDate("2011-06-18"), Right: ot.Call, Strike: ot.MustParsePrice(price)}
		listings = append(listings, ot.Listing{ID: ot.SeriesID(i + 1), Series: series})
	}
	return listings
}

// spellChange ends with the cost of exercising one new contract.
func spellChange(c strikes.Change) string {
	s := c.New.Series
	return fmt.Sprintf("%d %s %s: %v and %s for %s", c.Contracts, s.Root, s.Strike, c.Deliverable.Shares, c.Deliverable.Cash, s.Strike*ot.Price(c.New.Multiplier))
}

func TestOneContractIsAdjusted(t *testing.T) {
	dividend := func(cash string) strikes.CorporateAction {
		return strikes.SpecialDividend(stockXYZ, ot.MustParsePrice(cash))
	}
	for _, tc := range []struct {
		strike  string
		actions []strikes.CorporateAction
		want    string
	}{
		// The OCC's examples.
		{"60", []strikes.CorporateAction{splitXYZ(2, 1)}, "2 XYZ 30.00: [{XYZ 100}] and 0.00 for 3000.00"},
		{"50", []strikes.CorporateAction{splitXYZ(3, 2)}, "1 XYZ1 33.33: [{XYZ 150}] and 0.00 for 4999.50"},
		{"50", []strikes.CorporateAction{splitXYZ(1, 10)}, "1 XYZ1 50.00: [{XYZ 10}] and 0.00 for 5000.00"},
		{"50", []strikes.CorporateAction{strikes.Split(strikes.Payout{Stock: stockXYZ, New: 1, Old: 3, InLieu: 60 * ot.Dollar})},
			"1 XYZ1 50.00: [{XYZ 33}] and 20.00 for 5000.00"},
		{"50", []strikes.CorporateAction{strikes.SpinOff(stockXYZ, strikes.Payout{Stock: stockABC, New: 5, Old: 2})},
			"1 XYZ1 50.00: [{XYZ 100} {ABC 250}] and 0.00 for 5000.00"},
		{"50", []strikes.CorporateAction{strikes.Merger(stockXYZ, 50*ot.Dollar, strikes.Payout{Stock: stockPQR, New: 1, Old: 2})},
			"1 XYZ1 50.00: [{PQR 50}] and 5000.00 for 5000.00"},

		{"50", []strikes.CorporateAction{dividend("0.125")}, "1 XYZ 49.875: [{XYZ 100}] and 0.00 for 4987.50"},
		{"50", []strikes.CorporateAction{dividend("0.1249")}, ""},
		{"5", []strikes.CorporateAction{dividend("5")}, "1 XYZ1 5.00: [{XYZ 100}] and 500.00 for 500.00"},
		{"25", []strikes.CorporateAction{splitXYZ(6, 2)}, "3 XYZ 8.33: [{XYZ 100}] and 0.00 for 833.00"},
		{"50", []strikes.CorporateAction{splitXYZ(4, 3)}, "1 XYZ1 37.50: [{XYZ 133}] and 0.00 for 4987.50"},
		{"50", []strikes.CorporateAction{splitXYZ(105, 100)}, "1 XYZ1 47.62: [{XYZ 105}] and 0.00 for 5000.10"},
		{"50", []strikes.CorporateAction{strikes.Merger(stockXYZ, 61*ot.Dollar)}, "1 XYZ1 50.00: [] and 6100.00 for 5000.00"},
		{"50", []strikes.CorporateAction{strikes.Merger(stockABC, 61*ot.Dollar)}, ""},

		// A second action starts from what the first left.
		{"60", []strikes.CorporateAction{splitXYZ(3, 2), splitXYZ(2, 1)}, "2 XYZ1 20.00: [{XYZ 150}] and 0.00 for 3000.00"},
		{"50", []strikes.CorporateAction{splitXYZ(1, 10), dividend("2")}, "1 XYZ2 50.00: [{XYZ 10}] and 20.00 for 5000.00"},
		{"50", []strikes.CorporateAction{splitXYZ(1, 10), splitXYZ(3, 2)}, "1 XYZ2 50.00: [{XYZ 15}] and 0.00 for 5000.00"},
		{"50", []strikes.CorporateAction{
			strikes.SpinOff(stockXYZ, strikes.Payout{Stock: stockABC, New: 1, Old: 2}),
			strikes.Split(strikes.Payout{Stock: stockABC, New: 2, Old: 1}),
		}, "1 XYZ2 50.00: [{XYZ 100} {ABC 100}] and 0.00 for 5000.00"},
	} {
		listings, got := callsAt(tc.strike), ""
		var last strikes.Adjustment
		for _, a := range tc.actions {
			var err error
			last, err = strikes.Relist(0, a, slices.Values(listings), last.Deliverables)
			require.NoError(t, err)
			for _, change := range last.Changes {
				listings[0], got = change.New, spellChange(change)
			}
		}
		require.Equal(t, tc.want, got)
	}
}

func engineListing(t require.TestingT, listings []ot.Listing) *match.Engine {
	e, err := match.New(match.Config{})
	require.NoError(t, err)
	e.Apply(nil, msg.ListClass(0, ot.Class{Underlying: stockXYZ}))
	for _, l := range listings {
		applyAll(t, e, msg.ListSeries(0, l))
	}
	return e
}

func applyAll(t require.TestingT, e *match.Engine, commands ...msg.Command) {
	for _, ev := range e.ApplyAll(nil, commands) {
		require.NoError(t, ev.Err())
	}
}

func TestANewStrikeMayBeAnotherSeriesOldOne(t *testing.T) {
	e := engineListing(t, callsAt("60", "30", "15"))
	applyAll(t, e, msg.Submit(0, ot.Order{Firm: 1, ID: 1, Series: 2, Side: ot.Buy, Capacity: ot.Customer, Size: 1, Price: ot.Dollar, TimeInForce: ot.GTC}))
	adjustment, err := strikes.Relist(5, splitXYZ(2, 1), e.Listings(), nil)
	require.NoError(t, err)
	applyAll(t, e, adjustment.Commands...)
	for _, want := range callsAt("30", "15", "7.50") {
		got, _ := e.Listing(want.ID)
		require.Equal(t, want.Series, got.Series)
	}
	require.Empty(t, slices.Collect(e.Orders(0)))
}

func TestABadAdjustmentIsRefusedByName(t *testing.T) {
	adjusted := callsAt("50")
	adjusted[0].Series.Root, adjusted[0].Underlying = ot.MustParseSymbol("XYZ1"), stockXYZ
	for want, tc := range map[string]struct {
		action   strikes.CorporateAction
		listings []ot.Listing
	}{
		"not from Split":          {strikes.CorporateAction{}, nil},
		"stock: not set":          {strikes.Split(strikes.Payout{New: 2, Old: 1}), nil},
		"2 for 0":                 {splitXYZ(2, 0), nil},
		"changes nothing":         {splitXYZ(2, 2), nil},
		"cash of -1.00":           {strikes.SpecialDividend(stockXYZ, -ot.Dollar), nil},
		"pays neither":            {strikes.SpinOff(stockXYZ), nil},
		"InLieu -0.01":            {strikes.Split(strikes.Payout{Stock: stockXYZ, New: 1, Old: 3, InLieu: -ot.Cent}), nil},
		"strike would be 0.00":    {splitXYZ(1000, 1), callsAt("1")},
		"would both be":           {splitXYZ(200, 1), callsAt("10", "10.50")},
		"too low to divide":       {splitXYZ(2, 1), callsAt("0.01")},
		"has neither cash nor":    {splitXYZ(1, 101), callsAt("50")},
		"1 to 1000000 shares":     {splitXYZ(999_999, 2), callsAt("50000")},
		"must say what it delive": {splitXYZ(2, 1), adjusted},
	} {
		_, err := strikes.Relist(0, tc.action, slices.Values(tc.listings), nil)
		require.ErrorContains(t, err, want)
	}
}

// Half an adjustment would leave a class without its series.
func TestAnEngineTakesEveryCommandOfAnAdjustment(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		e := engineListing(t, callsAt("1", "2.50", "5", "10", "20", "99999"))
		var deliverables map[ot.Symbol]strikes.Deliverable
		for range 4 {
			stock, term := rapid.SampledFrom([]ot.Symbol{stockXYZ, stockABC}), rapid.IntRange(1, 1_000_000)
			p := strikes.Payout{Stock: stock.Draw(t, "stock"), New: term.Draw(t, "new"), Old: term.Draw(t, "old")}
			p.InLieu = ot.Price(rapid.Int64Range(0, int64(ot.MaxPrice)).Draw(t, "cash"))
			a := rapid.SampledFrom([]strikes.CorporateAction{
				strikes.Split(p), strikes.SpecialDividend(p.Stock, p.InLieu), strikes.SpinOff(stockXYZ, p), strikes.Merger(stockXYZ, p.InLieu, p),
			}).Draw(t, "action")
			if adjustment, err := strikes.Relist(0, a, e.Listings(), deliverables); err == nil {
				applyAll(t, e, adjustment.Commands...)
				deliverables = adjustment.Deliverables
			}
			require.Len(t, slices.Collect(e.Listings()), 6)
		}
	})
}
