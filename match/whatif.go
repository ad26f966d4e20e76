package match

import (
	"github.com/curbmatch/curb/alloc"
	"github.com/curbmatch/curb/internal/behaviour"
	"github.com/curbmatch/curb/match/internal/plan"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// A Preview is what an order would do on arrival. It leaves out what would
// follow, such as elected stops and risk pulls.
type Preview struct {
	Fills []PreviewFill
	// Routes have no ids yet, and no Order.
	Routes []msg.Route
	// Prevented is the firm's own interest that self-trade prevention would cancel.
	Prevented []msg.Party
	// Left is what would be neither filled nor routed.
	Left ot.Size
}

// A PreviewFill is one fill that an order would get.
type PreviewFill struct {
	// Contra is the resting order or quote side as it stands now.
	Contra msg.Party
	Price  ot.Price
	Size   ot.Size
	// Why holds the step and the figures behind the share.
	Why alloc.Why
}

// WhatIf returns the fills and routes that an order would get if it were
// submitted now, and why. It changes nothing, and makes the very plan that
// Submit would carry out. Its error is the [msg.Reason] for which the order
// would be refused. One that would find nothing to trade with has all of its
// size Left, whether it would then rest or be cancelled. Like any order it
// needs a Firm, a Capacity and an ID that is not in use.
//
// A response trades nothing until its auction ends. An order that would end a CUBE
// early is planned against the book as it stands, some of which that auction may take first.
func (e *Engine) WhatIf(order ot.Order) (Preview, error) {
	e.kernel.Behaviour = behaviour.Latest
	if order.TimeInForce == ot.ResponseOnly {
		if _, reason := e.kernel.Admit.Response(&order); reason != 0 {
			return Preview{}, reason
		}
		return Preview{Left: order.Size}, nil
	}
	s, _, reason := e.kernel.Admit.Order(&order)
	if reason != 0 {
		return Preview{}, reason
	}
	o := e.kernel.Admit.Trial(&order)
	if !s.Matches(o) {
		return Preview{Left: order.Size}, nil
	}
	p := e.kernel.Admit.PlanTrial(s, o, nil)
	if p.Refused != 0 {
		return Preview{}, p.Refused
	}
	preview := Preview{Left: p.Left}
	for _, a := range p.Actions {
		switch a.Kind {
		case plan.Fill:
			preview.Fills = append(preview.Fills, PreviewFill{Contra: s.Party(a.Resting), Price: a.Price, Size: a.Size, Why: a.Why})
		case plan.Prevent:
			preview.Prevented = append(preview.Prevented, s.Party(a.Resting))
		case plan.Route:
			preview.Routes = append(preview.Routes, msg.Route{Exchange: a.Exchange, Price: a.Price, Size: a.Size, Series: s.ID})
		}
	}
	return preview, nil
}
