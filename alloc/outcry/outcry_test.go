package outcry_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/curbmatch/curb/alloc/outcry"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

const (
	specialist = 9

	p200 = 200 * ot.Cent
	p205 = 205 * ot.Cent
	p210 = 210 * ot.Cent
	p215 = 215 * ot.Cent
	p220 = 220 * ot.Cent
)

type crowd = []ot.CrowdAnswer

func offer(firm ot.FirmID, size ot.Size, price ot.Price, turn int) ot.CrowdAnswer {
	return ot.CrowdAnswer{Firm: firm, Side: ot.Sell, Size: size, Price: price, Turn: turn}
}

func bid(firm ot.FirmID, size ot.Size, price ot.Price, turn int) ot.CrowdAnswer {
	return ot.CrowdAnswer{Firm: firm, Side: ot.Buy, Size: size, Price: price, Turn: turn}
}

func together(answers ...ot.CrowdAnswer) crowd {
	for i := range answers {
		answers[i].Collective = true
	}
	return answers
}

func buy(size ot.Size, limit ot.Price, answers ...ot.CrowdAnswer) ot.FloorTrade {
	return ot.FloorTrade{Order: ot.Order{Side: ot.Buy, Size: size, Price: limit, Capacity: ot.Customer}, Crowd: answers}
}

func cross(kind ot.Cross, size ot.Size, answers ...ot.CrowdAnswer) ot.FloorTrade {
	t := buy(size, p210, answers...)
	t.Cross, t.MarketRequested, t.Contra = kind, true, t.Order
	t.Contra.Side = ot.Sell
	return t
}

func with(t ot.FloorTrade, change func(*ot.FloorTrade)) ot.FloorTrade {
	change(&t)
	return t
}

func gOrder(t *ot.FloorTrade)  { t.Order.Instructions = ot.GExemption }
func gContra(t *ot.FloorTrade) { t.Contra.Instructions = ot.GExemption }

func level(price ot.Price, customers, others ot.Size) []outcry.Level {
	return []outcry.Level{{Price: price, Customers: customers, Others: others}}
}

// brief prints "size who step" for each fill, with the price where it changes,
// and with the incoming party if that is not the order.
func brief(fills []outcry.Fill) string {
	var lines []string
	var price ot.Price
	for _, f := range fills {
		line := fmt.Sprint(f.Size, " ", f.Resting)
		if f.Step != 0 && f.Step != ot.StepCrowd && f.Step != ot.StepCustomer {
			line += " " + f.Step.String()
		}
		if f.Incoming.Kind != outcry.Order {
			line += " by " + f.Incoming.String()
		}
		if f.Price != price {
			line, price = f.Price.String()+": "+line, f.Price
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, ", ")
}

type scene struct {
	name   string
	rules  outcry.Config
	trade  ot.FloorTrade
	market outcry.Market
	want   string
}

func play(t *testing.T, scenes []scene) {
	t.Helper()
	for _, s := range scenes {
		t.Run(s.name, func(t *testing.T) {
			s.market.Specialist = specialist
			fills, err := s.rules.Allocate(s.trade, s.market)
			require.NoError(t, err)
			assert.Equal(t, s.want, brief(fills))
		})
	}
}

func TestPriorityAndParity963NY(t *testing.T) {
	play(t, []scene{{
		name:  "the order of answering, not of listing",
		trade: buy(30, p210, offer(1, 20, p210, 2), offer(2, 20, p210, 1)),
		want:  "2.10: 20 crowd[1], 10 crowd[0]",
	}, {
		name:   "Customers, the crowd, then the rest of the book",
		trade:  buy(30, p210, offer(1, 10, p210, 0)),
		market: outcry.Market{Asks: level(p210, 5, 100)},
		want:   "2.10: 5 book-customers, 10 crowd[0], 15 book-others",
	}, {
		name:   "a better price goes first wherever it is, and a worse one than the limit never",
		trade:  buy(100, p215, offer(1, 10, p215, 0), offer(2, 10, p205, 5), offer(3, 99, p220, 0), bid(4, 10, p215, 0)),
		market: outcry.Market{Asks: level(p210, 0, 7)},
		want:   "2.05: 10 crowd[1], 2.10: 7 book-others, 2.15: 10 crowd[0]",
	}, {
		// 32/3 is 10 each, but the first wants 4; the other 8 are 4 each.
		name:  "parity shares again what a small answer leaves",
		trade: buy(32, p210, offer(1, 4, p210, 0), offer(2, 50, p210, 0), offer(3, 20, p210, 0)),
		want:  "2.10: 4 crowd[0], 14 crowd[1], 14 crowd[2]",
	}, {
		name:  "parity's odd contracts go in the order listed",
		trade: buy(11, p210, offer(1, 3, p210, 0), offer(2, 5, p210, 0), offer(3, 50, p210, 0), offer(4, 50, p210, 0)),
		want:  "2.10: 3 crowd[0], 3 crowd[1], 3 crowd[2], 2 crowd[3]",
	}, {
		// 1.43, 2.86 and 5.71: the two odd contracts go to .86 and .71.
		name:  "a collective answer is by size",
		trade: buy(10, p210, together(offer(1, 10, p210, 0), offer(2, 20, p210, 0), offer(3, 40, p210, 0))...),
		want:  "2.10: 1 crowd[0], 3 crowd[1], 6 crowd[2]",
	}, {
		// 0.5 and 1.5.
		name:  "equal fractions favour the larger answer",
		trade: buy(2, p210, together(offer(1, 10, p210, 0), offer(2, 30, p210, 0))...),
		want:  "2.10: 2 crowd[1]",
	}, {
		name:  "nobody answers",
		trade: buy(2, p210),
	}})
}

func TestSpecialistEntitlement963NY(t *testing.T) {
	late := buy(29, p210, offer(1, 100, p210, 1), offer(specialist, 100, p210, 2))
	play(t, []scene{{
		name:   "40% of what Customers leave, rounded down",
		trade:  late,
		market: outcry.Market{Asks: level(p210, 5, 0)},
		want:   "2.10: 5 book-customers, 9 crowd[1] floor-specialist, 15 crowd[0]",
	}, {
		name:  "no more than it offered",
		trade: buy(100, p210, offer(1, 100, p210, 1), offer(specialist, 3, p210, 2)),
		want:  "2.10: 3 crowd[1] floor-specialist, 97 crowd[0]",
	}, {
		name:  "it keeps its turn for the rest",
		trade: buy(100, p210, offer(1, 100, p210, 2), offer(specialist, 50, p210, 1)),
		want:  "2.10: 40 crowd[1] floor-specialist, 10 crowd[1], 50 crowd[0]",
	}, {
		name:  "nothing at a price where it did not answer",
		trade: buy(10, p215, offer(1, 100, p210, 2), offer(specialist, 50, p215, 1)),
		want:  "2.10: 10 crowd[0]",
	},
		{name: "off", rules: outcry.Config{SpecialistPercent: outcry.Off}, trade: late, want: "2.10: 29 crowd[0]"},
		{name: "set", rules: outcry.Config{SpecialistPercent: 100}, trade: late, want: "2.10: 29 crowd[1] floor-specialist"},
	})
}

func TestSplitPricePriority963NY(t *testing.T) {
	split := func(size, first ot.Size) ot.FloorTrade {
		return buy(size, p215, offer(1, first, p210, 0), offer(2, 100, p215, 1), offer(1, 100, p215, 2))
	}
	customers := outcry.Market{Asks: level(p215, 10, 0)}
	const customersFirst = "2.10: 50 crowd[0], 2.15: 10 book-customers, 40 crowd[2] split-price"
	play(t, []scene{
		{name: "as many again, ahead of the crowd", trade: split(50, 10), market: customers,
			want: "2.10: 10 crowd[0], 2.15: 10 book-customers, 10 crowd[2] split-price, 20 crowd[1]"},
		{name: "100 and 50 go ahead of Customers", trade: split(100, 50), market: customers,
			want: "2.10: 50 crowd[0], 2.15: 50 crowd[2] split-price"},
		{name: "a large claim is met once", trade: split(130, 50), market: customers,
			want: "2.10: 50 crowd[0], 2.15: 50 crowd[2] split-price, 10 book-customers, 20 crowd[1]"},
		{name: "an order of 99 does not", trade: split(99, 50), market: customers,
			want: "2.10: 50 crowd[0], 2.15: 10 book-customers, 39 crowd[2] split-price"},
		{name: "49 traded do not", trade: split(100, 49), market: customers,
			want: "2.10: 49 crowd[0], 2.15: 10 book-customers, 41 crowd[2] split-price"},
		{name: "order size off", rules: outcry.Config{SplitOrderSize: outcry.Off}, trade: split(100, 50), market: customers, want: customersFirst},
		{name: "traded size off", rules: outcry.Config{SplitTradedSize: outcry.Off}, trade: split(100, 50), market: customers, want: customersFirst},
		{name: "off", rules: outcry.Config{NoSplitPrice: true}, trade: split(100, 50), want: "2.10: 50 crowd[0], 2.15: 50 crowd[1]"},
		{name: "a price in between ends the claim",
			trade:  buy(21, p215, offer(1, 10, p205, 0), offer(2, 100, p215, 1), offer(1, 100, p215, 2)),
			market: outcry.Market{Asks: level(p210, 0, 1)},
			want:   "2.05: 10 crowd[0], 2.10: 1 book-others, 2.15: 10 crowd[1]"},
		// The balance at 2.15 is 40, so the Specialist is due 16, but only 10 are left.
		{name: "ahead of the Specialist",
			trade: buy(70, p215, offer(1, 30, p210, 0), offer(specialist, 100, p215, 1), offer(1, 100, p215, 2)),
			want:  "2.10: 30 crowd[0], 2.15: 30 crowd[2] split-price, 10 crowd[1] floor-specialist"},
	})
}

func TestYieldToOwnSide933NY(t *testing.T) {
	atBid := buy(20, p200, offer(1, 8, p200, 1), offer(2, 20, p200, 2))
	bids := outcry.Market{Bids: level(p200, 5, 10)}
	play(t, []scene{
		{name: "any order yields to Customers", trade: atBid, market: bids,
			want: "2.00: 5 book-customers by crowd[0], 3 crowd[0], 17 crowd[1]"},
		{name: "a G order yields to everyone", trade: with(atBid, gOrder), market: bids,
			want: "2.00: 5 book-customers by crowd[0], 3 book-others by crowd[0], 7 book-others by crowd[1], 13 crowd[1]"},
		{name: "the book may take all, however large", trade: with(atBid, gOrder),
			market: outcry.Market{Bids: level(p200, math.MaxInt64, math.MaxInt64)},
			want:   "2.00: 8 book-customers by crowd[0], 20 book-customers by crowd[1]"},
		{name: "not above the bid", trade: with(buy(5, p205, offer(1, 8, p205, 0)), gOrder), market: bids, want: "2.05: 5 crowd[0]"},
		// 40% of the 70 that the book leaves is 28.
		{name: "a G facilitation waits for the whole book", trade: with(cross(ot.Facilitation, 100, offer(1, 100, p210, 0)), gContra),
			market: outcry.Market{Asks: level(p210, 10, 20)},
			want:   "2.10: 10 book-customers, 20 book-others, 28 contra facilitation, 42 crowd[0]"},
		{name: "the contra order fills the book for a G agency order", trade: with(cross(ot.RegularWay, 100), gOrder),
			market: outcry.Market{Bids: level(p210, 10, 20)},
			want:   "2.10: 10 book-customers by contra, 20 book-others by contra, 70 contra cross"},
	})
}

func TestCrosses934NY(t *testing.T) {
	atRisk := cross(ot.AtRisk, 50, bid(1, 99, p205, 0), offer(1, 99, p215, 0), offer(2, 10, p210, 1), bid(3, 15, p210, 1))
	play(t, []scene{
		{name: "Customer to Customer", trade: cross(ot.CustomerToCustomer, 10), want: "2.10: 10 contra cross"},
		{name: "Customers bidding break it up", trade: cross(ot.CustomerToCustomer, 10), market: outcry.Market{Bids: level(p210, 4, 50)},
			want: "2.10: 4 book-customers by contra, 6 contra cross"},
		{name: "regular way goes last", trade: cross(ot.RegularWay, 100, offer(specialist, 50, p210, 0), bid(1, 50, p210, 0)),
			market: outcry.Market{Asks: level(p210, 10, 20)},
			want:   "2.10: 10 book-customers, 36 crowd[0] floor-specialist, 14 crowd[0], 20 book-others, 20 contra cross"},
		{name: "a solicited order has no guarantee", trade: cross(ot.Solicitation, 500, offer(1, 500, p210, 0)), want: "2.10: 500 crowd[0]"},
		{name: "each side takes better prices", trade: cross(ot.RegularWay, 100, offer(1, 10, p205, 0), bid(2, 30, p215, 0)),
			want: "2.05: 10 crowd[0], 2.15: 30 crowd[1] by contra, 2.10: 70 contra cross"},
		{name: "at risk, the crowd takes either side", trade: atRisk, want: "2.10: 10 crowd[2], 15 crowd[3] by contra, 35 contra cross"},
	})
}

func TestFacilitation934_1NY(t *testing.T) {
	answers := crowd{offer(1, 100, p210, 1), offer(specialist, 100, p210, 2)}
	small := with(cross(ot.Facilitation, 100, answers...), func(t *ot.FloorTrade) { t.Contra.Size = 25 })
	play(t, []scene{
		{name: "40% after Customers, and none for the Specialist", trade: cross(ot.Facilitation, 60, answers...),
			market: outcry.Market{Asks: level(p210, 10, 0)},
			want:   "2.10: 10 book-customers, 20 contra facilitation, 30 crowd[0]"},
		{name: "the Specialist has what that leaves of 40%", trade: small,
			want: "2.10: 25 contra facilitation, 15 crowd[1] floor-specialist, 60 crowd[0]"},
		{name: "50 is enough", trade: cross(ot.Facilitation, 50, answers...), want: "2.10: 20 contra facilitation, 30 crowd[0]"},
		{name: "49 is not", trade: cross(ot.Facilitation, 49, answers...), want: "2.10: 19 crowd[1] floor-specialist, 30 crowd[0]"},
		{name: "any size", rules: outcry.Config{FacilitationSize: outcry.Off}, trade: cross(ot.Facilitation, 5, answers...),
			want: "2.10: 2 contra facilitation, 3 crowd[0]"},
		{name: "a guarantee above the entitlement", rules: outcry.Config{FacilitationPercent: 50}, trade: cross(ot.Facilitation, 50, answers...),
			want: "2.10: 25 contra facilitation, 25 crowd[0]"},
	})
}

func TestRefusals(t *testing.T) {
	plain, market := cross(ot.RegularWay, 50), crowd{bid(1, 9, p205, 0), offer(1, 9, p215, 0)}
	firm := func(t *ot.FloorTrade) { t.Contra.Capacity = ot.BrokerDealer }
	away := func(bid, ask ot.Price) outcry.Market {
		return outcry.Market{Away: ot.BBO{Bid: ot.Level{Price: bid, Size: 1}, Ask: ot.Level{Price: ask, Size: 1}}}
	}
	for i, c := range []struct {
		want   msg.Reason
		trade  ot.FloorTrade
		market outcry.Market
	}{
		{want: msg.ReasonBadSide},
		{want: msg.ReasonZeroSize, trade: buy(0, p210)},
		{want: msg.ReasonNegativeSize, trade: buy(-1, p210)},
		{want: msg.ReasonSizeTooLarge, trade: with(plain, func(t *ot.FloorTrade) { t.Contra.Size = ot.MaxSize + 1 })},
		{want: msg.ReasonZeroPrice, trade: buy(1, 0)},
		{want: msg.ReasonNegativePrice, trade: buy(1, -p210)},
		{want: msg.ReasonPriceTooLarge, trade: buy(1, ot.MaxPrice+1)},
		{want: msg.ReasonBadCross, trade: cross(ot.Solicitation+1, 1)},
		{want: msg.ReasonBadCross, trade: cross(ot.NoCross, 1)},
		{want: msg.ReasonBadCross, trade: with(plain, func(t *ot.FloorTrade) { t.Contra.Side = ot.Buy })},
		{want: msg.ReasonBadCross, trade: with(plain, func(t *ot.FloorTrade) { t.Contra.Price = p205 })},
		{want: msg.ReasonBadCross, trade: with(plain, func(t *ot.FloorTrade) { t.Contra.Series = 2 })},
		{want: msg.ReasonBadCrowd, trade: buy(1, p210, offer(0, 1, p210, 0))},
		{want: msg.ReasonBadCrowd, trade: buy(1, p210, offer(1, 0, p220, 0))},
		{want: msg.ReasonBadCrowd, trade: buy(1, p210, offer(1, 1, p210, 0), offer(2, 1, p210, 1), offer(1, 1, p210, 2))},
		{want: msg.ReasonBadCrowd, trade: buy(1, p210, append(together(offer(1, 1, p210, 0)), offer(2, 1, p210, 0))...)},
		{want: msg.ReasonBadCrowd, trade: buy(1, p210, fullCrowd(ot.MaxCrowd+1)...)},
		{want: msg.ReasonNoMarketRequested, trade: with(plain, func(t *ot.FloorTrade) { t.MarketRequested = false })},
		{want: msg.ReasonNeedsCustomer, trade: with(cross(ot.CustomerToCustomer, 1), firm)},
		{want: msg.ReasonNeedsCustomer, trade: with(cross(ot.AtRisk, 1), func(t *ot.FloorTrade) { t.Order.Capacity = ot.MarketMaker })},
		{want: msg.ReasonCrossTooSmall, trade: with(cross(ot.AtRisk, 49, market...), firm)},
		{want: msg.ReasonNotInsideCrowd, trade: cross(ot.AtRisk, 50, market[0], offer(1, 9, p210, 0))},
		{want: msg.ReasonNotInsideCrowd, trade: cross(ot.AtRisk, 50, market[0], market[1], bid(2, 1, p215, 0))},
		{want: msg.ReasonThroughNBBO, trade: plain, market: away(p215, p220)},
		{want: msg.ReasonThroughNBBO, trade: plain, market: outcry.Market{Asks: level(p205, 0, 1)}},
		{want: msg.ReasonThroughNBBO, trade: cross(ot.RegularWay, 5, bid(1, 1, p220, 0)), market: away(p200, p215)},
		{want: msg.ReasonThroughNBBO, trade: buy(2, p220, offer(1, 1, p210, 0), offer(2, 1, p215, 0)), market: away(p200, p210)},
		{want: msg.ReasonThroughNBBO, trade: buy(1, p220, offer(1, 1, p200, 0)), market: outcry.Market{Bids: level(p205, 0, 1)}},
	} {
		fills, err := outcry.Config{}.Allocate(c.trade, c.market)
		assert.ErrorIs(t, err, c.want, "case %d", i)
		assert.Empty(t, fills, "case %d", i)
	}

	fills, err := outcry.Config{}.Allocate(buy(1, p220, offer(1, 1, p210, 0), offer(2, 1, p215, 0)), away(p200, p210))
	require.NoError(t, err, "a limit through the NBBO is no fault if nothing trades there")
	assert.Equal(t, "2.10: 1 crowd[0]", brief(fills))
}

func TestImpossibleBookIsRefused(t *testing.T) {
	for want, m := range map[string]outcry.Market{
		"none negative":        {Bids: level(p200, -1, 5)},
		"some size":            {Asks: level(p200, 0, 0)},
		"best price first":     {Asks: slices.Concat(level(p210, 1, 1), level(p205, 1, 1))},
		"not below its offer":  {Bids: level(p210, 1, 1), Asks: level(p210, 1, 1)},
		"buy level 1, at 2.00": {Bids: slices.Concat(level(p200, 1, 1), level(p200, 1, 1))},
	} {
		_, err := outcry.Config{}.Allocate(buy(1, p210), m)
		assert.ErrorContains(t, err, want)
	}
}

func TestConfig(t *testing.T) {
	assert.Equal(t, "SpecialistPercent=40 FacilitationPercent=40 FacilitationSize=50 AtRiskSize=off "+
		"SplitOrderSize=100 SplitTradedSize=50 NoSplitPrice=false", outcry.Config{AtRiskSize: outcry.Off}.String())
	assert.Equal(t, outcry.Config{}.String(), outcry.Config{SpecialistPercent: 40}.String())
	assert.ErrorContains(t, outcry.Config{FacilitationPercent: 101}.Validate(), "FacilitationPercent 101")
	_, err := outcry.Config{AtRiskSize: -2}.Allocate(buy(1, p210), outcry.Market{})
	assert.ErrorContains(t, err, "AtRiskSize -2")
}

func fullCrowd(n int) crowd {
	answers := make(crowd, n)
	for i := range answers {
		answers[i] = offer(ot.FirmID(i+1), ot.Size(10+i), p210, i/8)
	}
	return answers
}

func BenchmarkAllocate(b *testing.B) {
	for _, n := range []int{8, ot.MaxCrowd} {
		b.Run(fmt.Sprint("crowd=", n), func(b *testing.B) {
			trade := cross(ot.Facilitation, ot.Size(20*n), fullCrowd(n)...)
			market := outcry.Market{Asks: level(p210, 10, 100), Specialist: 1}
			for b.Loop() {
				if _, err := (outcry.Config{}).Allocate(trade, market); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
