package timed

import (
	"slices"

	"github.com/curbmatch/curb/auction/improvement"
	"github.com/curbmatch/curb/match/internal/auctions"
	"github.com/curbmatch/curb/match/internal/execution"
	"github.com/curbmatch/curb/match/internal/live"
	"github.com/curbmatch/curb/match/internal/market"
	"github.com/curbmatch/curb/match/internal/spread"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// This file makes the trades of an auction that has stopped.

func (t *Auctions) endCUBE(a *auctions.Auction) {
	k, order, contra := t.k, a.Order, a.Contra
	in, guaranteed := k.InstrumentOf(order), a.Guaranteed()
	cube := ot.CUBE{
		Pair: ot.Pair{Side: a.Side, Size: order.Open()}, Guarantee: ot.GuaranteeStop,
		ContraPrice: a.ContraLimit(), Surrender: a.Surrender, AllOrNone: order.Instructions.HasAny(ot.AllOrNone),
	}
	if a.AutoMatch {
		cube.Guarantee = ot.GuaranteeMatchLimit
	}
	prices := k.BestPrices(in)
	prices.Away = ot.BBO{}
	rank := a.Side.Rank
	best := min(rank(guaranteed), max(rank(a.Range.Best), rank(prices.Range(a.Side, guaranteed).Best)))

	w := t.window(in, a.Side, cube.Size, best, rank(guaranteed))
	t.gather(a, &w, cube.Size)
	// Its terms were checked when it began, and those of its rivals when they came.
	fills, _ := k.Improvement.Allocate(cube, improvement.Range{Best: rank(best), Worst: a.Range.Worst}, t.responses())
	t.trade(a, &w, fills)
	k.RefreshReserves()

	reason := msg.ReasonAuctionEnded
	if order.Open() > 0 {
		reason = msg.ReasonCustomerFirst
	}
	k.Cancel(order, reason)
	k.Cancel(contra, reason)
	k.CancelResponses(a)
	k.End()
}

// endCOA takes the better of the legs and the best of the order's rivals, a round at a time.
func (t *Auctions) endCOA(a *auctions.Auction) {
	k, o := t.k, a.Order
	in, size := k.InstrumentOf(o), o.Open()
	for o.Open() > 0 && k.HasNetPrice(in.Legs) {
		w := t.window(in, a.Side, size, -live.Unlimited, o.Reach())
		t.gather(a, &w, 1)
		best := t.keepBestPrice(a.Side)
		if legs := w.legs.Legging(o); legs.Size > 0 && a.Side.Rank(legs.Price) <= best {
			t.complex.LegRound(o, legs)
		} else if len(t.rivals) > 0 {
			fills, _ := improvement.Share(o.Open(), size, t.responses()) // whose sizes are valid
			t.trade(a, &w, fills)
			k.End()
		} else {
			break
		}
		k.ReviewChanges()
	}
	if k.CancelResponses(a); o.Open() > 0 {
		t.complex.Arrive(o)
	} else {
		k.Retire(nil, o)
	}
}

// keepBestPrice drops the rivals at any other price, and returns it as a rank on a side.
func (t *Auctions) keepBestPrice(side ot.Side) ot.Price {
	best := live.Unlimited
	for _, r := range t.rivals {
		best = min(best, side.Rank(r.Price))
	}
	t.rivals = slices.DeleteFunc(t.rivals, func(r rival) bool { return side.Rank(r.Price) != best })
	return best
}

// trade makes the fills of an auctioned order with its rivals and its contra order.
func (t *Auctions) trade(a *auctions.Auction, w *window, fills []improvement.Fill) {
	for _, f := range fills {
		var other market.Interest
		if f.Response == improvement.Contra {
			other = market.OrderInterest(a.Contra)
		} else {
			other = t.rivals[f.Response].Interest
		}
		if w.legs == nil {
			terms := execution.Terms{Price: f.Price, Size: f.Size, Incoming: a.Side, Step: f.Step}
			t.k.Trade(w.Series, terms, execution.Order(a.Order), execution.Interest(other))
		} else if legPrices, ok := legPricesAt(w.legs, f.Price); ok {
			t.k.TradePackage(other.Order, a.Order, ot.Level{Price: f.Price, Size: f.Size}, f.Step, legPrices)
		}
	}
}

// legPricesAt finds none only for a damaged snapshot: a rival at such a price is left
// out, and a CUBE ends before its guaranteed price becomes one.
func legPricesAt(legs *spread.Market, net ot.Price) ([]ot.Price, bool) {
	ok := legs.Allows(net, false)
	return legs.Prices(), ok
}
