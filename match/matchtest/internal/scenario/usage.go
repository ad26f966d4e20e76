package scenario

import (
	"cmp"

	"github.com/curbmatch/curb/match/matchtest/internal/rule"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// A Usage follows one session, to learn which features took effect in it. That
// a feature was on proves nothing: it may never have come up, or the engine may
// have refused all that used it.
type Usage struct {
	Features Features

	classes map[ot.Symbol]*usedClass
	series  map[ot.SeriesID]*usedClass
}

type usedClass struct {
	allocation Features
	open       bool
}

// Observe reads a command and its events.
func (u *Usage) Observe(c *msg.Command, events []msg.Event) {
	if u.classes == nil {
		u.classes, u.series = map[ot.Symbol]*usedClass{}, map[ot.SeriesID]*usedClass{}
	}
	for i := range events {
		if n, ok := events[i].Notice(); ok {
			u.notice(c, events[i].Kind, &n)
		} else {
			u.event(c, &events[i])
		}
	}
}

func (u *Usage) event(c *msg.Command, e *msg.Event) {
	class := u.series[e.Series]
	u.add(Limits, rule.Behind(e) == rule.FirmLimit)
	u.add(PriceChecks, rule.Behind(e) == rule.PriceCheck || rule.Behind(e) == rule.Collar)
	switch e.Kind {
	case msg.Rejected:
		u.add(BadInput, e.Reason == msg.ReasonUnknownClass || e.Reason == msg.ReasonUnknownSeries ||
			e.Reason == msg.ReasonNotAppointed || e.Reason == msg.ReasonOffIncrement)
	case msg.Accepted:
		u.accepted(c)
		u.add(Professionals, e.Party.Capacity == ot.Professional)
		u.add(Auctions, class != nil && !class.open)
	case msg.Quoted:
		u.add(Quotes, true)
		u.add(BulkQuotes, c.Kind() == msg.CmdBulkQuote)
		u.add(Auctions, class != nil && !class.open)
	case msg.Replaced:
		u.add(Replace, c.Kind() == msg.CmdReplace)
	case msg.Traded:
		if class != nil {
			u.Features |= class.allocation
		}
	case msg.AuctionStarted:
		u.add(CUBE, e.Series != 0)
		u.add(ComplexCUBE, e.Series == 0 && c.Kind() == msg.CmdCUBE)
		u.add(COA, c.Kind() == msg.CmdSubmitComplex)
	case msg.Routed:
		u.add(Routing, true)
	case msg.RouteReturned:
		u.add(RouteTimeouts, e.Reason == msg.ReasonTimedOut)
	case msg.Busted, msg.Adjusted:
		u.add(Busts, true)
	}
}

func (u *Usage) accepted(c *msg.Command) {
	o := c.Order()
	u.add(Crosses, c.Kind() == msg.CmdQCC || c.Kind() == msg.CmdCustomerCross)
	u.add(Floor, c.Kind() == msg.CmdFloorTrade)
	u.add(Complex, c.Kind() == msg.CmdSubmitComplex)
	u.add(ComplexGTC, c.ComplexOrder().TimeInForce == ot.GTC)
	u.add(PNPPlus, c.ComplexOrder().PNPPlus)
	u.add(MarketOrders, o.Type == ot.Market)
	u.add(IOC, o.TimeInForce == ot.IOC)
	u.add(Directed, o.Directed != 0)
	u.add(Reserve, o.Display > 0)
	u.add(Stops, o.Stop != 0)
	u.add(AllOrNone, o.Instructions.HasAny(ot.AllOrNone))
	u.add(StockContingent, o.Instructions.HasAny(ot.StockAtOrAbove|ot.StockAtOrBelow))
	u.add(PostOnly, o.Instructions.HasAny(ot.PostOnly))
	u.add(SelfTrade, o.Instructions.HasAny(ot.CancelBoth))
	u.add(Exposure, o.Instructions.HasAny(ot.Principal))
	u.add(Tracking, o.Instructions.HasAny(ot.Tracking))
	u.add(InsideLimit, o.Instructions.HasAny(ot.InsideLimit))
	u.add(NOW, o.Instructions.HasAny(ot.NOW))
	u.add(PNP, o.Instructions.HasAny(ot.PNP))
	u.add(Sweep, o.Instructions.HasAny(ot.IntermarketSweep))
}

func (u *Usage) notice(c *msg.Command, kind msg.EventKind, n *msg.Notice) {
	switch kind {
	case msg.PhaseChanged:
		if u.classes[n.Underlying] == nil {
			u.classes[n.Underlying] = &usedClass{allocation: Named(cmp.Or(c.Class().Allocation, Amex.String())) & AnyStrategy}
			u.add(Increments, c.Class().Increments != ot.Increments{})
		}
		u.classes[n.Underlying].open = n.Phase == ot.Open
		u.add(Halts, n.Phase == ot.Halted)
	case msg.SeriesListed:
		u.series[n.Series] = u.classes[n.Underlying]
		u.add(LastDays, c.Listing().LastDay != 0)
	case msg.Breached:
		u.add(Limits, true)
	case msg.Blocked:
		u.add(Blocks, c.Kind() == msg.CmdBlock)
	case msg.CancelOnDisconnectSet:
		u.add(SessionCancels, true)
	case msg.SeriesHalted:
		u.add(SeriesHalts, true)
	case msg.ClassRemoved, msg.IncrementsSet:
		u.add(ClassChanges, true)
	case msg.SeriesRemoved:
		u.add(Listing, true)
	case msg.DayClosed:
		u.add(Days, true)
	case msg.MassCancelled:
		u.add(MassCancel, c.Kind() == msg.CmdMassCancel)
	case msg.AppointmentEnded:
		u.add(Appointments, true)
	case msg.Deactivated:
		u.add(Mitigation, true)
	case msg.Pulled:
		u.add(Risk, n.Reason == msg.ReasonRisk)
		u.add(Takedown, n.Reason == msg.ReasonTakedown || n.Reason == msg.ReasonDisconnect)
	}
}

func (u *Usage) add(f Features, used bool) {
	if used {
		u.Features |= f
	}
}
