package trial_test

import (
	"cmp"
	"slices"
	"time"

	"github.com/curbmatch/curb/alloc"
	"github.com/curbmatch/curb/auction"
	"github.com/curbmatch/curb/match"
	"github.com/curbmatch/curb/match/matchtest/internal/engines"
	"github.com/curbmatch/curb/match/matchtest/internal/rule"
	"github.com/curbmatch/curb/match/matchtest/internal/scenario"
	"github.com/curbmatch/curb/match/matchtest/internal/trial"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
	"github.com/curbmatch/curb/quotefilter"
	"github.com/curbmatch/curb/risk"
)

func faults() []fault {
	return slices.Concat(allocationFaults(), settingFaults(), orderFaults(), eventFaults(), deepFaults(),
		protectionFaults(), lifecycleFaults(), laterAllocationFaults(), improvementFaults())
}

func planted(name string, breaks rule.ID, by method, engine trial.Factory) fault {
	return fault{name: name, breaks: breaks, by: by, engine: engine}
}

func allocationFaults() []fault {
	var amex alloc.Amex
	latest := func(a, b alloc.Interest) int { return cmp.Compare(b.Stamp, a.Stamp) }
	firstCustomerSkipped := func(r *alloc.Round) {
		first := true
		for i, in := range r.Interests(alloc.Customers) {
			if !first {
				r.Give(i, min(in.Size, r.Balance()), alloc.Why{Step: ot.StepCustomer})
			}
			first = false
		}
	}
	forgetRotation := func(r *alloc.Round) { r.State = 0 }
	return []fault{
		planted("the directed maker gets 41%", rule.Directed, invariants, allocating(alloc.Amex{DirectedPercent: 41})),
		planted("the pool gets 41%", rule.Pool, invariants, allocating(alloc.Amex{PoolPercent: 41})),
		planted("the pool gets 50%", rule.Pool, statedRules, allocating(alloc.Amex{PoolPercent: 50})),
		planted("orders are never directed", rule.Directed, statedRules, allocating(alloc.Amex{DirectedPercent: alloc.Off})),
		planted("an order of 6 is small", rule.SmallOrder, statedRules, allocating(alloc.Amex{SmallOrderSize: 6})),
		planted("an order of 5 is not small", rule.SmallOrder, statedRules, allocating(alloc.Amex{SmallOrderSize: 4})),
		planted("the Specialist weighs 3", rule.Pool, comparison, allocating(alloc.Amex{SpecialistWeight: 3})),
		planted("the rotation never moves", rule.SmallOrder, comparison, staged(forgetRotation, amex.Allocate)),
		planted("a Customer is skipped", rule.CustomerPriority, statedRules,
			staged(firstCustomerSkipped, alloc.SizeProRata, alloc.CustomerPriority)).only(scenario.Amex),
		planted("the latest Customer goes first", rule.TimePriority, statedRules,
			staged(inOrder(alloc.Customers, ot.StepCustomer, latest), amex.Allocate)),
		planted("the rest goes by time, not by size", rule.ProRata, statedRules,
			staged(alloc.CustomerPriority, amex.Directed, amex.SmallOrder, amex.Pool, alloc.TimePriority)),
	}
}

func settingFaults() []fault {
	return []fault{
		planted("a risk pull is one trade late", rule.RiskCount, invariants, limiting(func() risk.Limiter { return &late{} })),
		planted("nobody is ever pulled", rule.RiskBound, statedRules, limiting(func() risk.Limiter { return risk.Off{} })),
		planted("the risk timer runs every two seconds", rule.RiskCount, statedRules,
			limiting(func() risk.Limiter { return risk.NewCounter(risk.Config{Period: 2 * time.Second}) })),
		planted("a trade 14 days ago is too old", rule.Mitigation, comparison,
			configured(func(c *match.Config) { c.Filter = quotefilter.Amex{TradedWithinDays: 13} })),
		planted("a series is new for 11 days", rule.Mitigation, comparison,
			configured(func(c *match.Config) { c.Filter = quotefilter.Amex{NewForDays: 11} })),
		planted("an auction's band is too narrow", rule.Auction, comparison,
			configured(func(c *match.Config) { c.Solver = auction.Amex{LowPercent: 100, HighPercent: 100} })),
		planted("the floor Specialist gets 41%", rule.Floor, comparison,
			configured(func(c *match.Config) { c.Floor.SpecialistPercent = 41 })),
		planted("a facilitating firm gets 41%", rule.Floor, comparison,
			configured(func(c *match.Config) { c.Floor.FacilitationPercent = 41 })),
		planted("there is no split-price priority", rule.Floor, comparison,
			configured(func(c *match.Config) { c.Floor.NoSplitPrice = true })),
		planted("exposure ends a millisecond early", rule.Exposure, comparison,
			configured(func(c *match.Config) { c.Exposure = 3*time.Second - time.Millisecond })),
		planted("routes time out a millisecond late", rule.RoutedContracts, invariants,
			configured(func(c *match.Config) { c.RouteTimeout = 3*time.Second + time.Millisecond })),
		planted("routes time out early", rule.RoutedContracts, comparison,
			configured(func(c *match.Config) { c.RouteTimeout = time.Second })),
		planted("a ratio of 1:3 is refused", rule.Validation, comparison, configured(func(c *match.Config) { c.LegRatio = 2 })),
		planted("only the last trade can be busted", rule.Errors, comparison, configured(func(c *match.Config) { c.TradeHistory = 1 })),
	}
}

func orderFaults() []fault {
	lasting := func(from, to ot.TimeInForce) trial.Factory {
		return misreadingOrders(func(o *ot.Order) {
			if o.TimeInForce == from && o.Instructions == 0 && o.Type == ot.Limit {
				o.TimeInForce = to
			}
		})
	}
	return []fault{
		planted("an IOC limit is taken for a market order", rule.Limit, statedRules, misreadingOrders(func(o *ot.Order) {
			if o.TimeInForce == ot.IOC && o.Instructions == 0 && o.Price > 0 {
				o.Type, o.Price = ot.Market, 0
			}
		})).only(scenario.Amex | scenario.IOC),
		planted("prices are rounded to the increment", rule.Increment, invariants,
			misreadingOrders(func(o *ot.Order) { o.Price -= o.Price % ot.Cent })),
		planted("a reserve shows its whole size", rule.Hidden, statedRules, misreadingOrders(func(o *ot.Order) { o.Display = 0 })),
		planted("a PNP order routes", rule.Routing, statedRules, misreadingOrders(func(o *ot.Order) { o.Instructions &^= ot.PNP })),
		planted("an IOC order rests", rule.Lifetime, statedRules, lasting(ot.IOC, ot.Day)).only(scenario.Amex | scenario.IOC),
		planted("a GTC order ends at the close", rule.Lifetime, statedRules, lasting(ot.GTC, ot.Day)),
		planted("a Day order outlives the close", rule.Lifetime, statedRules, lasting(ot.Day, ot.GTC)),
		planted("self-trade prevention spares the newest", rule.SelfTrade, comparison, misreadingOrders(func(o *ot.Order) {
			if o.Instructions&ot.CancelBoth == ot.CancelBoth {
				o.Instructions &^= ot.CancelNewest
			}
		})),
		planted("PNP+ is an ordinary complex order", rule.PNPPlus, statedRules,
			misreadingComplex(func(o *ot.ComplexOrder) { o.PNPPlus = false })),
		planted("a leg's ratio is ignored", rule.LegRatio, statedRules, misreadingComplex(func(o *ot.ComplexOrder) {
			if o.TimeInForce == ot.IOC && len(o.Legs) == 2 && o.Legs[0].Ratio == 1 && o.Legs[1].Ratio == -2 {
				o.Legs = []ot.Leg{o.Legs[0], {Series: o.Legs[1].Series, Ratio: -1}}
			}
		})),
	}
}

func eventFaults() []fault {
	return []fault{
		planted("the sequence has gaps", rule.Sequence, statedRules,
			func(s scenario.Settings) trial.Engine { return &skipping{Engine: engines.Curb(s)} }),
		planted("the depth query loses levels", rule.Book, statedRules,
			func(s scenario.Settings) trial.Engine { return shallow{engines.Curb(s)} }),
		planted("a replace is swallowed", rule.Answer, statedRules,
			misreading(msg.CmdReplace, func(c msg.Command) msg.Command { return msg.Tick(c.Time) })),
		planted("a halt panics", rule.Answer, statedRules, misreading(msg.CmdHalt, func(msg.Command) msg.Command { panic("no halts") })),
		planted("a refused replace cancels the order", rule.Refusal, statedRules, wrapping(func(e *match.Engine, c msg.Command) []msg.Event {
			events := e.Apply(nil, c)
			if c.Kind() == msg.CmdReplace && events[0].Reason == msg.ReasonOffIncrement {
				events = e.Apply(events, msg.Cancel(c.Time, c.Firm(), c.OrderID()))
			}
			return events
		})),
		planted("an order is cancelled twice", rule.FinalEvent, statedRules,
			misreporting(msg.Cancelled, func(e msg.Event) []msg.Event { return []msg.Event{e, e} })),
		planted("a cancel loses a contract", rule.Conservation, statedRules, altering(msg.Cancelled, func(e *msg.Event) { e.Size-- })),
		planted("an overfill is not reported", rule.RoutedContracts, statedRules, altering(msg.RouteFilled, func(e *msg.Event) {
			r, _ := e.Route()
			at := e.Time
			r.Overfill = 0
			*e = msg.RouteEvent(msg.RouteFilled, r)
			e.Time = at
		})),
		planted("a leg prints outside its BBO", rule.LegPrice, invariants, altering(msg.Traded, func(e *msg.Event) {
			if t, _ := e.Trade(); t.Step == ot.StepComplex {
				e.Price -= 10 * ot.Dollar
			}
		})),
		planted("legs do not add up to the net price", rule.LegRatio, statedRules,
			altering(msg.PackageFilled, func(e *msg.Event) { e.Price -= e.Party.Side.Rank(ot.Cent) })),
		planted("PNP+ is never repriced", rule.PNPPlus, statedRules, dropping(msg.Repriced)),
		planted("the BBO is not published", rule.Publication, statedRules, dropping(msg.BBOChanged)),
		planted("a series never becomes active", rule.Mitigation, statedRules, dropping(msg.Activated)),
	}
}
