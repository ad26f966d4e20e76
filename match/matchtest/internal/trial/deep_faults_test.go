package trial_test

import (
	"github.com/curbmatch/curb/match/matchtest/internal/reference"
	"github.com/curbmatch/curb/match/matchtest/internal/rule"
	"github.com/curbmatch/curb/match/matchtest/internal/scenario"
	"github.com/curbmatch/curb/match/matchtest/internal/trial"
)

// inReference is the reference engine with one of its faults. Faults are tried
// only under the rulebook's settings.
func inReference(f reference.Fault, breaks rule.ID, by method) fault {
	return planted(string(f), breaks, by, func(scenario.Settings) trial.Engine { return reference.New(reference.Config{Fault: f}) })
}

func deepFaults() []fault {
	return []fault{
		inReference(reference.RefreshKeepsTime, rule.TimePriority, statedRules),
		inReference(reference.LimitTradesFirst, rule.PricePriority, statedRules),
		inReference(reference.TradesThrough, rule.TradeThrough, statedRules),
		inReference(reference.LocksAway, rule.LockAway, statedRules).lacking(scenario.Auctions),
		inReference(reference.EndlessSweep, rule.Answer, statedRules),
		inReference(reference.IncomingAONSplits, rule.AllOrNone, statedRules),
		inReference(reference.RestingAONSplits, rule.AllOrNone, statedRules),
		inReference(reference.StockAlwaysAllows, rule.StockContingent, statedRules),
		inReference(reference.StopNeedsBetterPrice, rule.Stop, statedRules),
		inReference(reference.TrackingStays, rule.Tracking, statedRules),
		inReference(reference.NoRetry, rule.NothingWaiting, invariants),
		inReference(reference.LargerKeepsTime, rule.ReplacePriority, invariants),
		inReference(reference.OrdersCount, rule.RiskCount, invariants),
		inReference(reference.PullTakesOrders, rule.PullScope, statedRules),
		inReference(reference.PullBlocksNothing, rule.RiskBlock, statedRules),
		inReference(reference.MatchesWhileShut, rule.OnlyWhileOpen, statedRules).lacking(scenario.Routing),
		inReference(reference.QuotesRankWithOrders, rule.Auction, statedRules),
		inReference(reference.NoSweep, rule.Uncrossed, statedRules),
		inReference(reference.WorkingIgnoresCustomers, rule.Working, comparison),
		inReference(reference.ElectionIgnoresCustomers, rule.Stop, comparison),
		inReference(reference.SpecialistUncapped, rule.Pool, comparison),
	}
}
