package outcry_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/curbmatch/curb/alloc/outcry"
	ot "github.com/curbmatch/curb/ordertypes"
)

type episode struct {
	trade  ot.FloorTrade
	market outcry.Market
}

// drawEpisode makes a buy among the prices from 2.00 to 2.20.
func drawEpisode(t *rapid.T) episode {
	price := rapid.SampledFrom([]ot.Price{p210, p205, p215, p200, p220})
	size := rapid.SampledFrom([]ot.Size{1, 7, 30, 55, 120, 300})
	g := rapid.SampledFrom([]ot.Instructions{0, ot.GExemption})
	e := episode{trade: buy(size.Draw(t, "size"), price.Draw(t, "limit")), market: outcry.Market{Specialist: 1}}
	e.trade.Order.Instructions = g.Draw(t, "g")
	if kind := ot.Cross(rapid.IntRange(0, 5).Draw(t, "cross")); kind != ot.NoCross {
		e.trade.Cross, e.trade.MarketRequested, e.trade.Contra = kind, true, e.trade.Order
		c := &e.trade.Contra
		c.Side, c.Size, c.Instructions = ot.Sell, size.Draw(t, "contra"), g.Draw(t, "g")
	}
	e.trade.Crowd = rapid.SliceOfNDistinct(rapid.Custom(func(t *rapid.T) ot.CrowdAnswer {
		a := offer(ot.FirmID(rapid.IntRange(1, 4).Draw(t, "firm")), size.Draw(t, "size"), price.Draw(t, "price"), rapid.IntRange(0, 2).Draw(t, "turn"))
		a.Side, a.Collective = rapid.SampledFrom([]ot.Side{ot.Sell, ot.Buy}).Draw(t, "side"), a.Turn == 1
		return a
	}), 0, 12, func(a ot.CrowdAnswer) ot.CrowdAnswer {
		return ot.CrowdAnswer{Firm: a.Firm, Side: a.Side, Price: a.Price}
	}).Draw(t, "crowd")
	best := price.Draw(t, "bid")
	e.market.Bids = level(best, size.Draw(t, "customers")-1, size.Draw(t, "others"))
	for p := best + 5*ot.Cent; p <= p220; p += 5 * ot.Cent {
		if rapid.Bool().Draw(t, "offered") {
			e.market.Asks = append(e.market.Asks, level(p, size.Draw(t, "customers")-1, size.Draw(t, "others"))...)
		}
	}
	return e
}

func reflect(p ot.Price) ot.Price { return 2*p210 - p }

func (e episode) mirrored() episode {
	flip := func(book []outcry.Level) (flipped []outcry.Level) {
		for _, l := range book {
			flipped = append(flipped, level(reflect(l.Price), l.Customers, l.Others)...)
		}
		return flipped
	}
	e.market.Bids, e.market.Asks = flip(e.market.Asks), flip(e.market.Bids)
	for _, o := range []*ot.Order{&e.trade.Order, &e.trade.Contra} {
		if o.Size > 0 {
			o.Side, o.Price = o.Side.Opposite(), reflect(o.Price)
		}
	}
	e.trade.Crowd = slices.Clone(e.trade.Crowd)
	for i := range e.trade.Crowd {
		a := &e.trade.Crowd[i]
		a.Side, a.Price = a.Side.Opposite(), reflect(a.Price)
	}
	return e
}

// A holding is a party on one side, and for the book, at one price.
type holding struct {
	party outcry.Party
	side  ot.Side
	price ot.Price
}

func holdingOf(party outcry.Party, side ot.Side, price ot.Price) holding {
	if party.Kind == outcry.Order || party.Kind == outcry.Contra {
		price = 0
	}
	return holding{party, side, price}
}

func (e episode) holdings() map[holding]ot.Size {
	left := map[holding]ot.Size{
		{outcry.Party{Kind: outcry.Order}, ot.Buy, 0}:   e.trade.Order.Size,
		{outcry.Party{Kind: outcry.Contra}, ot.Sell, 0}: e.trade.Contra.Size,
	}
	for i, a := range e.trade.Crowd {
		left[holding{outcry.Party{Kind: outcry.Crowd, Answer: i}, a.Side, a.Price}] = a.Size
	}
	for side, book := range map[ot.Side][]outcry.Level{ot.Buy: e.market.Bids, ot.Sell: e.market.Asks} {
		for _, l := range book {
			left[holding{outcry.Party{Kind: outcry.BookCustomers}, side, l.Price}] = l.Customers
			left[holding{outcry.Party{Kind: outcry.BookOthers}, side, l.Price}] = l.Others
		}
	}
	return left
}

func TestNobodyIsOverfilledOrPassedOver(t *testing.T) {
	steps := map[ot.Step]int{}
	generator := rapid.Custom(drawEpisode)
	for seed := range 4000 {
		e := generator.Example(seed)
		left := e.holdings()
		fills, err := outcry.Config{}.Allocate(e.trade, e.market)
		require.Equal(t, left, e.holdings(), "seed %d: the input changed", seed)

		m := e.mirrored()
		mirror, mirrorErr := outcry.Config{}.Allocate(m.trade, m.market)
		require.Equal(t, err, mirrorErr, "seed %d", seed)
		require.Len(t, mirror, len(fills), "seed %d", seed)
		for i, f := range fills {
			steps[f.Step]++
			checkFill(t, seed, e, left, f)
			f.Side, f.Price = f.Side.Opposite(), reflect(f.Price)
			require.Equal(t, f, mirror[i], "seed %d: a sell mirrors a buy", seed)
		}
		if err == nil && left[holding{outcry.Party{Kind: outcry.Order}, ot.Buy, 0}] > 0 {
			for h, n := range left {
				require.False(t, n > 0 && h.side == ot.Sell && h.price <= e.trade.Order.Price, "seed %d: %v could still trade", seed, h)
			}
		}
	}
	require.Len(t, steps, 7, "every step, and the book's own, is reached: %v", steps)
}

func checkFill(t *testing.T, seed int, e episode, left map[holding]ot.Size, f outcry.Fill) {
	t.Helper()
	require.Positive(t, f.Size, "seed %d", seed)
	for side, party := range map[ot.Side]outcry.Party{f.Side: f.Incoming, f.Side.Opposite(): f.Resting} {
		h := holdingOf(party, side, f.Price)
		left[h] -= f.Size
		require.GreaterOrEqual(t, left[h], ot.Size(0), "seed %d: %v overfills %v", seed, f, party)
		if party.Kind != outcry.BookCustomers && f.Step != ot.StepSplitPrice {
			require.Zero(t, left[holding{outcry.Party{Kind: outcry.BookCustomers}, side, f.Price}], "seed %d: %v passes a Customer", seed, f)
		}
		o := map[outcry.PartyKind]ot.Order{outcry.Order: e.trade.Order, outcry.Contra: e.trade.Contra}[party.Kind]
		require.True(t, o.Size == 0 || side.Reaches(o.Price, f.Price), "seed %d: %v is through a limit", seed, f)
		if o.Instructions.HasAny(ot.GExemption) {
			require.Zero(t, left[holding{outcry.Party{Kind: outcry.BookOthers}, side, f.Price}], "seed %d: %v does not yield", seed, f)
		}
	}
	for h, n := range left {
		inBook := h.party.Kind >= outcry.BookCustomers
		require.False(t, inBook && n > 0 && !h.side.Reaches(f.Price, h.price), "seed %d: %v is through the book", seed, f)
	}
}
