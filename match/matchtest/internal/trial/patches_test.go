package trial_test

import (
	"github.com/curbmatch/curb/match/matchtest/internal/rule"
	"github.com/curbmatch/curb/match/matchtest/internal/scenario"
)

// patchedFaults lie too deep for a wrapper or a component to plant.
func patchedFaults() []fault {
	// skip and also wrap a statement; or and unless wrap a condition.
	skip := func(file, old string) patch { return patch{file, old, "if !FAULT {\n" + old + "\n}"} }
	also := func(file, old, extra string) patch { return patch{file, old, "if FAULT {\n" + extra + "\n}\n" + old} }
	or := func(file, old string) patch { return patch{file, old, "(FAULT || " + old + ")"} }
	unless := func(file, old string) patch { return patch{file, old, "(!FAULT && " + old + ")"} }
	return []fault{
		{name: "a refreshed reserve keeps its time", breaks: rule.TimePriority, by: statedRules,
			patch: patch{"arrival.go", "o.time = e.nextStamp()", "if !FAULT { o.time = e.nextStamp() }"}},
		{name: "an order trades at its limit before better prices", breaks: rule.PricePriority, by: statedRules,
			patch: also("matching.go", "m.tradeWithDisplayed(offer.Price)",
				"if !m.in.isMarket() && m.mayPay(m.in.Price) { m.tradeWithDisplayed(m.in.Price) }")},
		{name: "better away prices are ignored", breaks: rule.TradeThrough, by: statedRules,
			patch: or("matching.go", "!tradesThrough(m.in.Side, price, m.awayOffer())")},
		{name: "a remainder locks the away market", breaks: rule.LockAway, by: statedRules, without: scenario.Auctions,
			patch: unless("arrival.go", "locks(o.Side, o.Price, m.awayOffer())")},
		{name: "the opening sweep never ends", breaks: rule.Answer, by: statedRules,
			patch: patch{"auction.go", "o != nil; o = s.nextToSweep() {", "o != nil; o = s.nextToSweep() {\nfor FAULT { e.rest(o, openingSweep) }"}},
		{name: "an incoming all-or-none fills in part", breaks: rule.AllOrNone, by: statedRules,
			patch: unless("matching.go", "o.has(ot.AllOrNone) && o.here() > 0")},
		{name: "a resting all-or-none fills in part", breaks: rule.AllOrNone, by: statedRules,
			patch: unless("matching.go", "o.has(ot.AllOrNone) && o.here() > m.left()")},
		{name: "the stock condition always holds", breaks: rule.StockContingent, by: statedRules,
			patch: or("order.go", "last >= o.StockPrice")},
		{name: "a trade at the stop price does not elect", breaks: rule.Stop, by: statedRules,
			patch: patch{"settling.go", "o.Side.Reaches(price, o.Stop)", "o.Side.Reaches(price, o.Stop) && !(FAULT && price == o.Stop)"}},
		{name: "a Tracking order's remainder stays", breaks: rule.Tracking, by: statedRules,
			patch: skip("matching.go", "m.e.cancelHere(o, msg.ReasonTracking)")},
		{name: "resting contingent orders are not tried again", breaks: rule.NothingWaiting, by: invariants,
			patch: or("settling.go", "!e.retryContingent()")},
		{name: "a larger size keeps its time", breaks: rule.ReplacePriority, by: invariants,
			patch: or("cancel.go", "open <= o.open")},
		{name: "a maker's orders count towards risk", breaks: rule.RiskCount, by: invariants,
			patch: patch{"trades.go", "if o.isQuote() {", "if o.isQuote() || FAULT && o.series.class.maker(o.Firm) != nil {"}},
		{name: "a pull takes the maker's orders too", breaks: rule.PullScope, by: statedRules,
			patch: also("risk.go", "e.notify(msg.Pulled, n)",
				"e.cancelAll(where(e.orders, func(o *order) bool { return o.Firm == n.Firm }), n.Reason)")},
		{name: "a risk pull blocks nothing", breaks: rule.RiskBlock, by: statedRules,
			patch: skip("risk.go", "c.maker(firm).blocked = true")},
		{name: "orders match before the open", breaks: rule.OnlyWhileOpen, by: statedRules, without: scenario.Routing,
			patch: patch{"arrival.go", "case o.series.open:", "case o.series.open || FAULT:"}},
		{name: "an auction fills quotes with orders", breaks: rule.Auction, by: statedRules,
			patch: patch{"auction.go", "trueFirst(!x.isQuote(), !y.isQuote())", "trueFirst(FAULT || !x.isQuote(), FAULT || !y.isQuote())"}},
		{name: "the opening leaves the book crossed", breaks: rule.Uncrossed, by: statedRules,
			patch: skip("auction.go", "e.sweep(s)")},
		{name: "Working Orders have no Customer priority", breaks: rule.Working, by: comparison,
			patch: patch{"order.go", "cmp.Or(byPrice(a, b), customersFirst(a, b),",
				"cmp.Or(byPrice(a, b), trueFirst(FAULT || a.isCustomer(), FAULT || b.isCustomer()),"}},
		{name: "elected stops have no Customer priority", breaks: rule.Stop, by: comparison,
			patch: patch{"settling.go", "customersFirst(a, b),", "trueFirst(FAULT || a.isCustomer(), FAULT || b.isCustomer()),"}},
		{name: "the Specialist has no cap", breaks: rule.Pool, by: comparison,
			patch: also("allocation.go", "weighted := weight * specialist.size", "most = n")},
	}
}
