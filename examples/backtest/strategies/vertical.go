package strategies

import (
	"cmp"
	"slices"
	"time"

	"github.com/curbmatch/curb/match/backtest"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// Vertical buys one call spread a day in each underlying, and holds it to expiry. It buys
// the first strike at or above the stock, in the nearest expiry that has two such, and sells
// the next. It bids the spread's midpoint, and then walks its price up to the offer.
type Vertical struct {
	Size ot.Size
	// Patience is the wait before the order, and between its prices.
	Patience time.Duration
	// Steps is how many new prices it takes to reach the offer. After the last it cancels.
	Steps int
}

// A bid is an order for a spread that is still being worked.
type bid struct {
	id          ot.OrderID
	long, short *backtest.Option
	step        int
}

// Start begins one run of the strategy.
func (v Vertical) Start(desk *backtest.Desk) backtest.Strategy {
	begun := map[*backtest.Stock]ot.Time{} // the day of the last attempt
	working := map[ot.OrderID]bool{}
	var walk func(*bid)
	walk = func(b *bid) {
		desk.After(v.Patience, func() {
			switch b.step++; {
			case !working[b.id]:
			case b.step > v.Steps || !twoSided(b.long) || !twoSided(b.short):
				desk.Cancel(b.id)
			default:
				desk.Replace(ot.Replacement{ID: b.id, Price: v.price(b), Size: v.Size, Total: true})
				walk(b)
			}
		})
	}
	return backtest.Strategy{
		OnMarket: func(o *backtest.Option) {
			today := desk.Now() / ot.Time(24*time.Hour)
			if begun[o.Stock] == today || !twoSided(o) {
				return
			}
			begun[o.Stock] = today
			desk.After(v.Patience, func() {
				b := choose(o.Stock)
				if b == nil {
					delete(begun, o.Stock)
					return
				}
				b.id = desk.SubmitComplex(ot.ComplexOrder{
					Legs: []ot.Leg{{Series: b.long.ID, Ratio: 1}, {Series: b.short.ID, Ratio: -1}},
					Side: ot.Buy, Size: v.Size, Price: v.price(b), Capacity: ot.Customer,
				})
				working[b.id] = true
				walk(b)
			})
		},
		OnEvent: func(e msg.Event) {
			if e.Kind != msg.Accepted && e.Party.Open == 0 {
				delete(working, e.Party.Order)
			}
		},
	}
}

func twoSided(o *backtest.Option) bool { return o.Market.Bid.Size > 0 && o.Market.Ask.Size > 0 }

func choose(stock *backtest.Stock) *bid {
	calls := slices.DeleteFunc(slices.Clone(stock.Options), func(o *backtest.Option) bool {
		return o.Series.Right != ot.Call || o.Series.Strike < stock.Mid() || !twoSided(o)
	})
	slices.SortFunc(calls, func(a, b *backtest.Option) int {
		return cmp.Or(cmp.Compare(a.Series.Expiry, b.Series.Expiry), a.Series.Compare(b.Series))
	})
	for i := 1; i < len(calls) && stock.Mid() > 0; i++ {
		if long, short := calls[i-1], calls[i]; long.Series.Expiry == short.Series.Expiry && long.Series.Root == short.Series.Root {
			return &bid{long: long, short: short}
		}
	}
	return nil
}

// price is in whole cents, as a spread's must be.
func (v Vertical) price(b *bid) ot.Price {
	low, offer := b.long.Market.Bid.Price-b.short.Market.Ask.Price, b.long.Market.Ask.Price-b.short.Market.Bid.Price
	short := (offer - low) / 2 * ot.Price(v.Steps-b.step) / ot.Price(max(v.Steps, 1))
	return max((offer-short)/ot.Cent, 1) * ot.Cent
}
