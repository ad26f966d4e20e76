package multileg

import (
	"github.com/curbmatch/curb/alloc"
	"github.com/curbmatch/curb/internal/behaviour"
	"github.com/curbmatch/curb/match/internal/execution"
	"github.com/curbmatch/curb/match/internal/live"
	"github.com/curbmatch/curb/match/internal/plan"
	"github.com/curbmatch/curb/match/internal/spread"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// This file is a complex order's two ways of trading.

// tradePackage trades two complex orders at the earlier one's posted price. It
// retires only the earlier.
func (t *Trading) tradePackage(earlier, later *live.Order, legPrices []ot.Price) {
	fill := ot.Level{Price: spread.PriceOf(earlier), Size: min(earlier.Open(), later.Open())}
	t.k.TradePackage(earlier, later, fill, ot.StepComplex, legPrices)
	t.k.End()
}

// LegRound trades a complex order with the best displayed interest of every
// leg, or of none. Makers are pulled only between rounds, so no package is
// left half done.
func (t *Trading) LegRound(o *live.Order, derived ot.Level) {
	k, b, side := t.k, t.k.SpreadOf(o), spread.SideOf(o)
	c, p := k.FirstLeg(b).Class, &k.Planner
	// A Reserve order that shows one contract would otherwise make a round of each.
	if t.rounds >= MaxLeggingRounds && k.Behaviour.Has(behaviour.BoundedLegging) {
		k.Drop(nil, o, msg.ReasonLeggingLimit)
		return
	}
	t.rounds++
	size := min(o.Open(), derived.Size)
	if k.Behaviour.Has(behaviour.LargeLegs) {
		// A strategy takes no more than an order's size at once. The rest has a round of its own.
		_, largest := spread.Form{Legs: b.Legs}.Ratios()
		size = min(size, ot.MaxSize/ot.Size(largest))
	}

	var ends [ot.MaxLegs]int // of each leg's fills
	p.Begin(c.Strategy, c.State, plan.TakerOf(o))
	for i, leg := range b.Legs {
		s, contracts := k.Series.At(leg.Series), spread.Contracts(leg, size)
		best := s.Best(spread.LegSide(leg, side).Opposite())
		p.Allocate(s, &best, alloc.Incoming{Size: contracts, Original: contracts}, alloc.Everyone)
		ends[i] = len(p.Actions)
	}
	if p.Refused != 0 {
		k.Drop(nil, o, p.Refused)
		return
	}

	c.State = p.State
	pkg, next := k.NewPackage(), 0
	for i, leg := range b.Legs {
		s, taker := k.Series.At(leg.Series), execution.PartyOn(spread.LegSide(leg, side), o)
		for ; next < ends[i]; next++ {
			k.TradeFill(s, execution.Outside(&taker), &p.Actions[next], pkg)
		}
		k.RefreshReserves()
	}
	k.FillPackage(pkg, o, ot.Level{Price: derived.Price, Size: size})
	k.End()
}
