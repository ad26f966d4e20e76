package rule

import (
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// Behind returns the rule that calls for an event.
func Behind(e *msg.Event) ID {
	if t, ok := e.Trade(); ok && e.Kind == msg.Traded {
		return behindStep(t.Step)
	}
	if e.Reason != 0 {
		return behindReason(e.Reason, e.Kind)
	}
	switch e.Kind {
	case msg.Accepted, msg.Quoted:
		return Validation
	case msg.Elected:
		return Stop
	case msg.Replaced:
		return ReplacePriority
	case msg.Repriced:
		return PNPPlus
	case msg.Packaged, msg.PackageFilled:
		return Complex
	case msg.BBOChanged:
		return Publication
	case msg.Busted, msg.Adjusted:
		return Errors
	case msg.Routed:
		return Routing
	case msg.RouteRecalled, msg.RouteFilled:
		return RoutedContracts
	case msg.MassCancelled:
		return Lifetime
	case msg.Enabled, msg.ThresholdSet, msg.Disconnected:
		return RiskBlock
	case msg.Appointed, msg.AppointmentEnded:
		return Appointments
	case msg.Activated, msg.Deactivated:
		return Mitigation
	case msg.SeriesListed, msg.PhaseChanged, msg.DayStarted, msg.DayClosed,
		msg.SeriesHalted, msg.SeriesResumed, msg.ClassRemoved, msg.IncrementsSet:
		return Listing
	case msg.LimitSet, msg.LimitRemoved, msg.Breached:
		return FirmLimit
	case msg.Blocked, msg.Unblocked:
		return Block
	case msg.AuctionStarted, msg.AuctionEnded:
		return Improvement
	case msg.PriceChecksSet:
		return PriceCheck
	default:
		return Book
	}
}

func behindStep(s ot.Step) ID {
	switch s {
	case ot.StepCustomer:
		return CustomerPriority
	case ot.StepDirected:
		return Directed
	case ot.StepSmallOrder:
		return SmallOrder
	case ot.StepPool:
		return Pool
	case ot.StepProRata, ot.StepLeveling:
		return ProRata
	case ot.StepTime, ot.StepSplit:
		return TimePriority
	case ot.StepWorking:
		return Working
	case ot.StepTracking:
		return Tracking
	case ot.StepAuction:
		return Auction
	case ot.StepContra:
		return Improvement
	case ot.StepComplex:
		return Complex
	case ot.StepFloorSpecialist, ot.StepCrowd, ot.StepSplitPrice, ot.StepFacilitation, ot.StepCross:
		return Floor
	default:
		return Strategy
	}
}

func behindReason(r msg.Reason, kind msg.EventKind) ID {
	switch r {
	case msg.ReasonOffIncrement:
		return Increment
	case msg.ReasonSelfTrade:
		return SelfTrade
	case msg.ReasonNotExposed:
		return Exposure
	case msg.ReasonLocksAway:
		return LockAway
	case msg.ReasonTracking:
		return Tracking
	case msg.ReasonRisk:
		return RiskCount
	case msg.ReasonBlocked:
		return RiskBlock
	case msg.ReasonTakedown, msg.ReasonDisconnect, msg.ReasonAppointmentEnded:
		return PullScope
	case msg.ReasonDeclined, msg.ReasonTimedOut:
		return RoutedContracts
	case msg.ReasonBadAllocation:
		return Strategy
	case msg.ReasonMixedMultipliers, msg.ReasonLeggingLimit:
		return Complex
	case msg.ReasonThroughNBBO:
		return Floor
	case msg.ReasonOrderSizeLimit, msg.ReasonOrderValueLimit:
		return FirmLimit
	case msg.ReasonOutOfRange, msg.ReasonNoLegPrices, msg.ReasonCustomerFirst, msg.ReasonNoAuction, msg.ReasonInAuction, msg.ReasonAuctionEnded:
		return Improvement
	case msg.ReasonCollar:
		return Collar
	case msg.ReasonPriceFilter, msg.ReasonTooWide, msg.ReasonArbitrage, msg.ReasonIntrinsic, msg.ReasonSpreadBounds:
		return PriceCheck
	case msg.ReasonExpired, msg.ReasonDelisted:
		return Listing
	}
	if kind == msg.Rejected {
		return Validation
	}
	return Lifetime
}
