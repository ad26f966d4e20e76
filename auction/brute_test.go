package auction_test

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/curbmatch/curb/auction"
	ot "github.com/curbmatch/curb/ordertypes"
)

// This file follows the package's documentation word for word, trying every
// price and filling one contract at a time.

// contracts lists a side's contracts that can trade at price, in fill order,
// each as the index of its interest.
func contracts(b auction.Book, side ot.Side, price ot.Price) (line []int) {
	for i, in := range b.Interest {
		if in.Side == side && (in.Market || side.Reaches(in.Price, price)) {
			line = append(line, slices.Repeat([]int{i}, int(in.Size))...)
		}
	}
	tier := func(in auction.Interest) (int, ot.Price) {
		switch {
		case in.Market:
			return 0, 0
		case in.Quote:
			return 2, -side.Rank(in.Price)
		default:
			return 1, -side.Rank(in.Price)
		}
	}
	slices.SortStableFunc(line, func(i, j int) int {
		s, p := tier(b.Interest[i])
		t, q := tier(b.Interest[j])
		return cmp.Or(cmp.Compare(s, t), cmp.Compare(p, q))
	})
	return line
}

func sizesAt(b auction.Book, price ot.Price) (buys, sells ot.Size) {
	for _, in := range b.Interest {
		if in.Side == ot.Buy && (in.Market || in.Price >= price) {
			buys += in.Size
		}
		if in.Side == ot.Sell && (in.Market || in.Price <= price) {
			sells += in.Size
		}
	}
	return buys, sells
}

// prices holds lists of prices, in hundredths of a Price so that percentages are exact.
type prices struct{ bids, offers, awayBid, awayOffer, limits []ot.Price }

func pricesOf(b auction.Book) (p prices) {
	for _, in := range b.Interest {
		if in.Market {
			continue
		}
		p.limits = append(p.limits, 100*in.Price)
		if in.Quote && in.Side == ot.Buy {
			p.bids = append(p.bids, 100*in.Price)
		} else if in.Quote {
			p.offers = append(p.offers, 100*in.Price)
		}
	}
	if b.Away.Bid.Size > 0 {
		p.awayBid = []ot.Price{100 * b.Away.Bid.Price}
	}
	if b.Away.Ask.Size > 0 {
		p.awayOffer = []ot.Price{100 * b.Away.Ask.Price}
	}
	return p
}

func candidates(a auction.Amex, b auction.Book) (all []ot.Price) {
	p := pricesOf(b)
	end := func(percent int, quotes, away []ot.Price, best func([]ot.Price) ot.Price) []ot.Price {
		from := p.limits
		if percent > 0 && quotes != nil {
			from = []ot.Price{best(quotes) * ot.Price(percent) / 100}
		} else if percent > 0 && away != nil {
			from = away
		}
		return slices.Concat(from, p.awayBid, p.awayOffer)
	}
	lows := end(cmp.Or(a.LowPercent, 75), p.bids, p.awayBid, slices.Max)
	highs := end(cmp.Or(a.HighPercent, 125), p.offers, p.awayOffer, slices.Min)
	if len(lows) == 0 {
		return nil
	}
	low, high := slices.Min(lows), min(slices.Max(highs), 100*ot.MaxPrice)
	for price := low / 100 / ot.Cent * ot.Cent; 100*price <= high; price += ot.Cent {
		if 100*price >= low && b.Increments.Allows(price) {
			all = append(all, price)
		}
	}
	return all
}

// unfilledLimits lists the limits of the orders that price would trade through.
func unfilledLimits(b auction.Book, side ot.Side, price ot.Price, volume ot.Size) (limits []ot.Price) {
	for _, i := range contracts(b, side, price)[volume:] {
		if in := b.Interest[i]; !in.Market && !in.Quote && in.Price != price {
			limits = append(limits, in.Price)
		}
	}
	return limits
}

func bruteForce(a auction.Amex, b auction.Book) (r auction.Result) {
	var kept []ot.Price
	for _, price := range candidates(a, b) {
		buys, sells := sizesAt(b, price)
		if volume := min(buys, sells); volume > r.Volume {
			r.Volume, kept = volume, []ot.Price{price}
		} else if volume == r.Volume {
			kept = append(kept, price)
		}
	}
	if r.Volume == 0 {
		return r
	}
	r.Price, r.DecidedBy = nearestReference(b, kept)
	for _, side := range []ot.Side{ot.Buy, ot.Sell, ot.Buy} { // the second look at the buys must find nothing to do
		if limits := unfilledLimits(b, side, r.Price, r.Volume); limits != nil {
			moveTowards(&r, b, side, limits[0], kept)
		}
	}
	if buys, sells := sizesAt(b, r.Price); buys > sells {
		r.Imbalance, r.ImbalanceSide = buys-sells, ot.Buy
	} else if sells > buys {
		r.Imbalance, r.ImbalanceSide = sells-buys, ot.Sell
	}
	return r
}

func nearestReference(b auction.Book, kept []ot.Price) (ot.Price, auction.Step) {
	reference, step := 100*(kept[0]+kept[len(kept)-1])/2, auction.ByMiddle
	if p := pricesOf(b); p.awayBid != nil && p.awayOffer != nil {
		reference, step = (p.awayBid[0]+p.awayOffer[0])/2, auction.ByReference
	} else if p.bids != nil && p.offers != nil {
		reference, step = (slices.Max(p.bids)+slices.Min(p.offers))/2, auction.ByReference
	}
	if len(kept) == 1 {
		step = auction.ByVolume
	}
	distance := func(p ot.Price) ot.Price { return max(100*p-reference, reference-100*p) }
	return slices.MinFunc(kept, func(p, q ot.Price) int { return cmp.Compare(distance(p), distance(q)) }), step
}

func moveTowards(r *auction.Result, b auction.Book, side ot.Side, limit ot.Price, kept []ot.Price) {
	for _, price := range kept {
		if side.Reaches(limit, price) && side.Rank(price) > side.Rank(r.Price) {
			r.Price, r.DecidedBy = price, auction.ByLimit
			for further := price + side.Rank(ot.Cent); side.Reaches(limit, further); further += side.Rank(ot.Cent) {
				if b.Increments.Allows(further) {
					r.DecidedBy = auction.ByBand
					break
				}
			}
		}
	}
}

func bruteForceFills(b auction.Book, price ot.Price) (fills []auction.Fill) {
	buys, sells := contracts(b, ot.Buy, price), contracts(b, ot.Sell, price)
	for i := range min(len(buys), len(sells)) {
		if i == 0 || buys[i] != buys[i-1] || sells[i] != sells[i-1] {
			fills = append(fills, auction.Fill{Buy: buys[i], Sell: sells[i]})
		}
		fills[len(fills)-1].Size++
	}
	return fills
}

func seeded() *rand.Rand { return rand.New(rand.NewPCG(952, 0)) }

func oneOf[T any](random *rand.Rand, choices ...T) T { return choices[random.IntN(len(choices))] }

// randomBook leaves some kinds of interest out each time, to reach the rare cases.
func randomBook(random *rand.Rand) auction.Book {
	b := auction.Book{Increments: oneOf(random, ot.Increments{}, ot.PennyIncrements(), ot.AllPennyIncrements())}
	from, width := oneOf(random, 1, 100, 280), oneOf(random, 4, 40, 300)
	quotes, markets, offIncrement := oneOf(random, 0, 3, 7), oneOf(random, 0, 2, 8), oneOf(random, false, false, true)
	price := func(rough bool) ot.Price {
		p := ot.Price(from+random.IntN(width)) * ot.Cent
		if rough {
			return p + oneOf[ot.Price](random, 0, 0, 1, 50)
		}
		return b.Increments.Ceil(p)
	}
	b.Away.Bid = ot.Level{Price: price(true), Size: oneOf[ot.Size](random, 0, 1)}
	b.Away.Ask = ot.Level{Price: price(true), Size: oneOf[ot.Size](random, 0, 1)}
	for range random.IntN(oneOf(random, 5, 5, 12, 12, 12, 120)) {
		in := auction.Interest{Price: price(offIncrement), Size: ot.Size(1 + random.IntN(5)), Side: oneOf(random, ot.Buy, ot.Sell)}
		in.Quote = random.IntN(10) < quotes
		in.Market = !in.Quote && random.IntN(10) < markets
		b.Interest = append(b.Interest, in)
	}
	return b
}

func TestTheSolverAgreesWithTryingEveryPrice(t *testing.T) {
	random, decided := seeded(), map[auction.Step]int{}
	for range 20_000 {
		b := randomBook(random)
		solver := auction.Amex{LowPercent: oneOf(random, 0, 0, 0, 97, -1), HighPercent: oneOf(random, 0, 0, 0, 103, -1)}
		before := slices.Clone(b.Interest)
		got := solver.Solve(b)
		require.Equal(t, bruteForce(solver, b), got, "%+v %+v", solver, b)
		decided[got.DecidedBy]++

		price := cmp.Or(got.Price, b.Away.Bid.Price)
		require.Equal(t, bruteForceFills(b, price), auction.AppendFills(nil, b, price), "%v %+v", price, b)
		require.True(t, slices.Equal(before, b.Interest), "the book was changed")
	}
	for step := auction.NoTrade; step <= auction.ByBand; step++ {
		assert.Greater(t, decided[step], 50, "too few were decided by %v", step)
	}
}
