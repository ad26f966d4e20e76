package trial_test

import (
	"github.com/curbmatch/curb/alloc"
	"github.com/curbmatch/curb/alloc/globex"
	"github.com/curbmatch/curb/alloc/tiers"
	"github.com/curbmatch/curb/match"
	"github.com/curbmatch/curb/match/matchtest/internal/reference"
	"github.com/curbmatch/curb/match/matchtest/internal/rule"
	"github.com/curbmatch/curb/match/matchtest/internal/scenario"
	"github.com/curbmatch/curb/match/matchtest/internal/trial"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
	"github.com/curbmatch/curb/risk"
)

// thenSecretly follows each command of a kind that is not refused with another, whose
// events are not reported.
func thenSecretly(kind msg.CommandKind, next func(msg.Command) msg.Command) trial.Factory {
	return wrapping(func(e *match.Engine, c msg.Command) []msg.Event {
		events := e.Apply(nil, c)
		if c.Kind() == kind && events[len(events)-1].Kind != msg.Rejected {
			e.Apply(nil, next(c))
		}
		return events
	})
}

func protectionFaults() []fault {
	keeping := func(edit func(*ot.RiskLimit)) trial.Factory {
		return thenSecretly(msg.CmdSetLimit, func(c msg.Command) msg.Command {
			l := c.RiskLimit()
			edit(&l)
			return msg.SetLimit(c.Time, l)
		})
	}
	pricing := func(p risk.PriceConfig) trial.Factory { return configured(func(c *match.Config) { c.PriceChecks = p }) }
	return []fault{
		planted("the largest order is a contract too large", rule.FirmLimit, statedRules, keeping(func(l *ot.RiskLimit) {
			if l.Measure == ot.MeasureOrderSize {
				l.Amount++
			}
		})).needing(scenario.Limits),
		planted("a limit is set for the next firm too", rule.FirmLimit, statedRules,
			keeping(func(l *ot.RiskLimit) { l.Firm++ })).needing(scenario.Limits),
		planted("a limit's window is half as long", rule.FirmLimit, comparison,
			keeping(func(l *ot.RiskLimit) { l.Window /= 2 })).needing(scenario.Limits),
		planted("the kill switch stops nothing", rule.Block, statedRules, thenSecretly(msg.CmdBlock, func(c msg.Command) msg.Command {
			return msg.Unblock(c.Time, c.Firm(), c.Underlying())
		})).needing(scenario.Blocks),
		planted("collars are off", rule.Collar, invariants, thenSecretly(msg.CmdSetPriceChecks, func(c msg.Command) msg.Command {
			return msg.SetPriceChecks(c.Time, c.Underlying(), c.PriceChecks()&^ot.CheckCollar)
		})).needing(scenario.PriceChecks),
		planted("the price filter is too wide", rule.PriceCheck, comparison, pricing(risk.PriceConfig{FilterHighPercent: 60})).needing(scenario.PriceChecks),
		planted("orders outlive their connection", rule.PullScope, statedRules, thenSecretly(msg.CmdCancelOnDisconnect, func(c msg.Command) msg.Command {
			return msg.CancelOnDisconnect(c.Time, c.Firm(), c.Session(), false)
		})).needing(scenario.SessionCancels),
	}
}

func lifecycleFaults() []fault {
	return []fault{
		inReference(reference.HaltedSeriesTrades, rule.OnlyWhileOpen, statedRules).needing(scenario.SeriesHalts).lacking(scenario.Routing),
		inReference(reference.OffIncrementStays, rule.Increment, invariants).needing(scenario.ClassChanges),
		planted("a series outlives its last day", rule.Lifetime, statedRules, misreading(msg.CmdListSeries, func(c msg.Command) msg.Command {
			l := c.Listing()
			l.LastDay = 0
			return msg.ListSeries(c.Time, l)
		})).needing(scenario.LastDays),
		planted("a GTC complex order ends at the close", rule.Lifetime, statedRules, misreadingComplex(func(o *ot.ComplexOrder) {
			if o.TimeInForce == ot.GTC {
				o.TimeInForce = ot.Day
			}
		})).needing(scenario.ComplexGTC),
	}
}

func laterAllocationFaults() []fault {
	wrong := func(name string, strategy scenario.Features, breaks rule.ID, stages ...alloc.Stage) fault {
		s := alloc.KeepTop(alloc.Compose("faulty", stages...), globex.K().TopLimits)
		engine := configured(func(c *match.Config) { c.Strategies = map[string]alloc.Strategy{strategy.String(): s} })
		return planted(name, breaks, statedRules, engine).needing(strategy)
	}
	k := globex.K()
	return []fault{
		planted("a Professional ranks as a Customer", rule.ProRata, statedRules,
			staged(tiers.ByTime(ot.Customer, ot.Professional), alloc.SizeProRata)).needing(scenario.Professionals).only(scenario.Amex),
		wrong("Globex A leaves nothing to time", scenario.GlobexA, rule.ProRata, globex.WholeLevel, k.Top, alloc.ProRataAll),
		wrong("Globex C favours makers", scenario.GlobexC, rule.TimePriority, globex.WholeLevel, tiers.ByTime(ot.MarketMaker), alloc.TimePriority),
		wrong("Globex K levels twice", scenario.GlobexK, rule.ProRata,
			globex.WholeLevel, k.Top, k.Split, k.ProRata, k.Leveling, k.Leveling, alloc.TimePriority),
		wrong("makers do not go first", scenario.MakersFirst, rule.ProRata, alloc.CustomerPriority, tiers.BySize()),
		wrong("a falling entitlement forgets Customers", scenario.FallingEntitlement, rule.CustomerPriority, tiers.RoundedUp()),
	}
}
