package execution

import (
	"slices"

	"github.com/curbmatch/curb/alloc"
	"github.com/curbmatch/curb/match/internal/live"
	"github.com/curbmatch/curb/match/internal/market"
	"github.com/curbmatch/curb/match/internal/plan"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// This file is the one way in. New orders, replacements, marketable quote sides,
// elected stops, contracts back from a route and the opening sweep all arrive here.

// ArriveAfresh is an arrival with a new time, in an execution of its own.
func (k *Kernel) ArriveAfresh(s *market.Series, o *live.Order) {
	k.Begin()
	k.Arrive(s, o, 0)
}

// ArriveAgain is an arrival with a new time for interest that has just left its place.
// from is the price at which it was displayed there, or zero.
func (k *Kernel) ArriveAgain(s *market.Series, o *live.Order, from ot.Price) {
	k.Rejoining = from
	k.Arrive(s, o, 0)
	k.Rejoining = 0
}

// Arrive matches what an order or quote side has here, and disposes of the
// rest. The order must be Out. For the opening sweep, which allocates by price
// and time, oldStamp is the place that it keeps; otherwise it is zero.
func (k *Kernel) Arrive(s *market.Series, o *live.Order, oldStamp uint64) {
	if s.HasCUBE() && k.Auctioneer.BeforeArrival(s, o) {
		if k.Begin(); o.Here() == 0 {
			return
		}
	}
	marketable := isMarketable(s, o)
	if marketable && s.Matches(o) {
		strategy := s.Class.Strategy
		if oldStamp != 0 {
			strategy = alloc.PriceTime{}
		}
		collar, binds := k.Admit.Collar(s, o)
		if binds {
			o.Type, oldStamp = ot.Limit, 0 // a new price takes a new time
			k.Orders.Restate(o, collar, o.Open())
		}
		if k.Commit(s, o, k.Planner.Arrive(s, o, strategy, nil)); binds && o.Open() > 0 && o.TimeInForce != ot.IOC {
			k.Extend(s, o).Collared = true
		}
	}
	if o.Here() > 0 {
		k.dispose(s, o, oldStamp)
	}
	if o.Instructions.HasAny(ot.NOW | ot.IntermarketSweep) {
		spendInstructions(o)
	}
	if o.Open() == 0 {
		k.Retire(s, o)
	}
	if marketable {
		k.End()
	}
}

func isMarketable(s *market.Series, o *live.Order) bool {
	return o.Type == ot.Market || s.Marketable(o.Side, o.Side.Rank(o.Price()))
}

// RestingPrice returns the price at which an arrival in an open series would leave some of
// an order displayed, if it would. It changes nothing, and must agree with dispose.
func (k *Kernel) RestingPrice(s *market.Series, o *live.Order) (_ ot.Price, rests bool) {
	if o.Hidden() || o.Waiting() || o.TimeInForce == ot.IOC || o.Instructions.HasAny(ot.NOW) {
		return 0, false
	}
	if !isMarketable(s, o) {
		return o.Price(), true
	}
	k.trial = *o
	p := k.Admit.PlanTrial(s, &k.trial, nil)
	switch price := k.trial.Price(); {
	case p.Left == 0 || p.Refused != 0 || p.SelfTrade || k.trial.Type == ot.Market:
		return 0, false
	case slices.ContainsFunc(p.Actions, func(a plan.Action) bool { return a.Kind == plan.Route }):
		return price, !o.RoutesInTurn() // any other takes every away quote that it would lock
	default:
		return price, !s.LocksAway(o.Side, price) || o.Instructions.HasAny(ot.IntermarketSweep)
	}
}

// Commit carries out the plan of an arrival. It may free o.
func (k *Kernel) Commit(s *market.Series, o *live.Order, p *plan.Plan) {
	if p.Refused != 0 {
		k.Drop(s, o, p.Refused)
		return
	}
	s.Class.State = p.State
	for i := range p.Actions {
		switch a := &p.Actions[i]; a.Kind {
		case plan.Fill:
			k.TradeFill(s, Order(o), a, 0)
			if resting := a.Resting.Order; resting != nil && resting.Instructions.HasAny(ot.Tracking) {
				k.Cancel(resting, msg.ReasonTracking)
			}
		case plan.Prevent:
			k.CancelInterest(s, a.Resting, msg.ReasonSelfTrade)
		case plan.Route:
			k.Route(s, o, a.Exchange, ot.Level{Price: a.Price, Size: a.Size})
		}
	}
	k.RefreshReserves()
	if p.SelfTrade {
		k.Cancel(o, msg.ReasonSelfTrade)
	}
}

// dispose holds, cancels or rests what an arrival has left here.
func (k *Kernel) dispose(s *market.Series, o *live.Order, oldStamp uint64) {
	switch {
	case o.Unelected():
		k.Hold(s, o)
	case o.TimeInForce == ot.IOC:
		k.Drop(s, o, msg.ReasonIOC)
	case o.Instructions.HasAny(ot.NOW):
		k.Drop(s, o, msg.ReasonNOW)
	case o.Type == ot.Market && (s.Open || o.Hidden()):
		k.Drop(s, o, msg.ReasonNoLiquidity)
	case o.Type == ot.Market || o.Extra != nil && o.Waiting():
		k.Hold(s, o)
	case s.LocksAway(o.Side, o.Price()) && s.Open && !o.Hidden() && !o.Instructions.HasAny(ot.IntermarketSweep):
		k.Drop(s, o, msg.ReasonLocksAway)
	default:
		k.Rest(s, o, oldStamp)
	}
}

// spendInstructions ends those that speak of the moment of arrival.
func spendInstructions(o *live.Order) {
	if o.Instructions.HasAny(ot.NOW) {
		o.CancelReturns(msg.ReasonNOW)
		return
	}
	// The sender of a sweep dealt only with the away prices of that moment.
	if o.Instructions &^= ot.IntermarketSweep; !o.Instructions.HasAny(ot.PostOnly) {
		o.Instructions |= ot.PNP
	}
}
