package obvious_test

import (
	"encoding/json"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/risk/obvious"
)

const (
	tenOClock = ot.Time(10 * time.Hour)
	midnight  = ot.Time(24 * time.Hour)
)

func price(s string) ot.Price { return ot.MustParsePrice(s) }

// claim is a trade between two Market Makers in which side did worse than
// theoretical by loss.
func claim(side ot.Side, theoretical, loss ot.Price) obvious.Claim {
	c := obvious.Claim{Side: side, Buyer: ot.MarketMaker, Seller: ot.MarketMaker, Time: tenOClock, NextDay: midnight}
	if side == ot.Buy {
		c.Price, c.NBBO.Ask = theoretical+loss, ot.Level{Price: theoretical, Size: 1}
	} else {
		c.Price, c.NBBO.Bid = theoretical-loss, ot.Level{Price: theoretical, Size: 1}
	}
	return c
}

func rule(t *testing.T, config obvious.Config, c obvious.Claim) obvious.Ruling {
	t.Helper()
	r, err := config.Rule(c)
	require.NoError(t, err)
	return r
}

func TestEveryBoundaryOfEveryTable(t *testing.T) {
	for _, row := range []struct{ theoretical, obviousFrom, obviousBy, catastrophicFrom, catastrophicBy string }{
		{"0.01", "0.25", "0.15", "1", "1"},
		{"1.9999", "0.25", "0.15", "1", "1"},
		{"2", "0.40", "0.15", "2", "2"},
		{"2.9999", "0.40", "0.15", "2", "2"},
		{"3", "0.40", "0.30", "2", "2"},
		{"5", "0.40", "0.30", "2", "2"},
		{"5.0001", "0.50", "0.30", "5", "3"},
		{"10", "0.50", "0.30", "5", "3"},
		{"10.0001", "0.80", "0.30", "10", "5"},
		{"20", "0.80", "0.30", "10", "5"},
		{"20.0001", "1", "0.30", "10", "5"},
		{"50", "1", "0.30", "10", "5"},
		{"50.0001", "1", "0.30", "20", "7"},
		{"100", "1", "0.30", "20", "7"},
		{"100.0001", "1", "0.30", "30", "10"},
	} {
		theoretical, slight, grave := price(row.theoretical), price(row.obviousFrom), price(row.catastrophicFrom)
		for _, want := range []struct {
			loss, by ot.Price
			kind     obvious.Kind
		}{
			{slight - 1, slight - 1, obvious.Fine},
			{slight, price(row.obviousBy), obvious.Obvious},
			{grave - 1, price(row.obviousBy), obvious.Obvious},
			{grave, price(row.catastrophicBy), obvious.Catastrophic},
			{grave + ot.Dollar, price(row.catastrophicBy), obvious.Catastrophic},
		} {
			buy := rule(t, obvious.Config{}, claim(ot.Buy, theoretical, want.loss))
			assert.Equal(t, want.kind, buy.Kind, "buy %v over %v", want.loss, theoretical)
			assert.Equal(t, theoretical+want.by, buy.Price, "buy %v over %v", want.loss, theoretical)
			if want.loss < theoretical { // nothing sells for zero or less
				sell := rule(t, obvious.Config{}, claim(ot.Sell, theoretical, want.loss))
				assert.Equal(t, want.kind, sell.Kind, "sell %v under %v", want.loss, theoretical)
				assert.Equal(t, theoretical-want.by, sell.Price, "sell %v under %v", want.loss, theoretical)
			}
		}
	}
}

func TestTheSideThatGainedHasNoClaim(t *testing.T) {
	for _, side := range []ot.Side{ot.Buy, ot.Sell} {
		c := claim(side, price("4"), -price("3"))
		assert.Equal(t, obvious.Ruling{Price: c.Price, Theoretical: price("4")}, rule(t, obvious.Config{}, c))
	}
}

func TestRemedyAndNoticeDependOnWhoTraded(t *testing.T) {
	const maker, customer, dealer = ot.MarketMaker, ot.Customer, ot.BrokerDealer
	for _, tc := range []struct {
		name          string
		side          ot.Side
		buyer, seller ot.Capacity
		loss, agreed  string
		action        obvious.Action
		price         string
		due           time.Duration
	}{
		{"two makers", ot.Buy, maker, maker, "1", "0", obvious.Adjust, "4.30", 10*time.Hour + 5*time.Minute},
		{"two makers take the table's price", ot.Sell, maker, maker, "1", "3.5", obvious.Adjust, "3.70", 10*time.Hour + 5*time.Minute},
		{"a maker buys of a Customer", ot.Buy, maker, customer, "1", "0", obvious.Bust, "0", 10*time.Hour + 5*time.Minute},
		{"a Customer sells to a maker", ot.Sell, maker, customer, "1", "0", obvious.Bust, "0", 10*time.Hour + 20*time.Minute},
		{"a dealer buys of a maker", ot.Buy, dealer, maker, "1", "0", obvious.Bust, "0", 10*time.Hour + 20*time.Minute},
		{"both agree", ot.Buy, customer, dealer, "1", "4.5", obvious.Adjust, "4.50", 10*time.Hour + 20*time.Minute},
		{"a catastrophe is never busted", ot.Buy, customer, customer, "9", "4.5", obvious.Adjust, "6", 32*time.Hour + 30*time.Minute},
	} {
		c := claim(tc.side, price("4"), price(tc.loss))
		c.Buyer, c.Seller, c.Agreed = tc.buyer, tc.seller, price(tc.agreed)
		r := rule(t, obvious.Config{}, c)
		assert.Equal(t, tc.action, r.Action, tc.name)
		assert.Equal(t, price(tc.price), r.Price, tc.name)
		assert.Equal(t, ot.Time(tc.due), r.Deadline, tc.name)
	}
}

func TestAnOfficialPricesOnlyWhatHadNoMarket(t *testing.T) {
	c := claim(ot.Buy, price("4"), price("1"))
	c.NBBO.Bid, c.Official = ot.Level{Price: price("3"), Size: 1}, price("4.90")
	assert.Equal(t, price("4"), rule(t, obvious.Config{}, c).Theoretical)

	c.NBBO.Ask = ot.Level{}
	assert.Equal(t, obvious.Ruling{Price: price("5"), Theoretical: price("4.90")}, rule(t, obvious.Config{}, c))

	c.Official = 0
	_, err := obvious.Config{}.Rule(c)
	assert.ErrorIs(t, err, obvious.ErrNoTheoretical)
}

func TestEveryFigureIsASetting(t *testing.T) {
	flat := func(amount string) obvious.Table { return obvious.Table{{Amount: price(amount)}} }
	config := obvious.Config{
		ObviousFrom: flat("0.05"), ObviousAdjustment: flat("0.07"),
		CatastrophicFrom: flat("0.50"), CatastrophicAdjustment: flat("0.20"),
		MakerNotice: time.Second, OtherNotice: time.Hour, CatastrophicNotice: time.Minute,
	}
	slight, grave := claim(ot.Buy, price("4"), price("0.10")), claim(ot.Buy, price("4"), price("0.50"))
	assert.Equal(t, price("4.07"), rule(t, config, slight).Price)
	assert.Equal(t, tenOClock.Add(time.Second), rule(t, config, slight).Deadline)
	assert.Equal(t, price("4.20"), rule(t, config, grave).Price)
	assert.Equal(t, midnight.Add(time.Minute), rule(t, config, grave).Deadline)
	slight.Buyer = ot.Customer
	assert.Equal(t, tenOClock.Add(time.Hour), rule(t, config, slight).Deadline)
	assert.Equal(t, price("4.05"), rule(t, config, claim(ot.Buy, price("4"), price("0.05"))).Price,
		"an adjustment never makes the price worse")

	off := obvious.Config{CatastrophicFrom: obvious.Table{{Amount: ot.MaxPrice}}}
	assert.Equal(t, obvious.Obvious, rule(t, off, claim(ot.Buy, 1, ot.MaxPrice-1)).Kind)
	assert.NoError(t, obvious.Defaults().Validate())
}

func TestABadClaimIsRefusedByField(t *testing.T) {
	for field, spoil := range map[string]func(*obvious.Claim){
		"Side":     func(c *obvious.Claim) { c.Side = 0 },
		"Price":    func(c *obvious.Claim) { c.Price = 0 },
		"NBBO.Bid": func(c *obvious.Claim) { c.NBBO.Bid.Price = -1 },
		"NBBO.Ask": func(c *obvious.Claim) { c.NBBO.Ask.Price = ot.MaxPrice + 1 },
		"Official": func(c *obvious.Claim) { c.Official = -1 },
		"Agreed":   func(c *obvious.Claim) { c.Agreed = -1 },
		"Buyer":    func(c *obvious.Claim) { c.Buyer = 0 },
		"Seller":   func(c *obvious.Claim) { c.Seller = 9 },
		"NextDay":  func(c *obvious.Claim) { c.NextDay = c.Time },
	} {
		c := claim(ot.Buy, price("4"), price("1"))
		spoil(&c)
		r, err := obvious.Config{}.Rule(c)
		assert.ErrorContains(t, err, field+" is")
		assert.Zero(t, r)
	}
}

func TestABadSettingIsRefusedByField(t *testing.T) {
	for field, config := range map[string]obvious.Config{
		"ObviousFrom[0].From":              {ObviousFrom: obvious.Table{{From: 1}}},
		"ObviousAdjustment[1].From":        {ObviousAdjustment: obvious.Table{{}, {}}},
		"CatastrophicFrom[1].From":         {CatastrophicFrom: obvious.Table{{}, {From: ot.MaxPrice + 1}}},
		"CatastrophicAdjustment[0].Amount": {CatastrophicAdjustment: obvious.Table{{Amount: -1}}},
		"MakerNotice":                      {MakerNotice: -1},
		"OtherNotice":                      {OtherNotice: 1 << 62},
		"CatastrophicNotice":               {CatastrophicNotice: -1},
	} {
		_, err := config.Classify(claim(ot.Buy, price("4"), price("1")))
		assert.ErrorContains(t, err, field)
	}
}

func TestARulingReadsBackFromJSON(t *testing.T) {
	want := rule(t, obvious.Config{}, claim(ot.Buy, price("4"), price("9")))
	text, err := json.Marshal(want)
	require.NoError(t, err)
	assert.Contains(t, string(text), `"Kind":"catastrophic","Action":"adjust","Price":"6.00"`)
	var got obvious.Ruling
	require.NoError(t, json.Unmarshal(text, &got))
	assert.Equal(t, want, got)
}
