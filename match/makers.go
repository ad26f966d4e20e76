package match

import (
	"github.com/curbmatch/curb/match/internal/live"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

func (e *Engine) appoint(firm ot.FirmID, underlying ot.Symbol, role ot.Role) msg.Reason {
	c := e.classes[underlying]
	if reason := c.checkAppointment(firm, role); reason != 0 {
		return reason
	}
	c.seats++
	c.makers[firm] = &live.Maker{Firm: firm, Underlying: underlying, Role: role, Seat: c.seats}
	e.notify(msg.Appointed, msg.Notice{Firm: firm, Underlying: underlying, Role: role})
	return 0
}

// checkAppointment applies 923NY. c may be nil.
func (c *class) checkAppointment(firm ot.FirmID, role ot.Role) msg.Reason {
	switch {
	case firm == 0:
		return msg.ReasonNoFirm
	case c == nil:
		return msg.ReasonUnknownClass
	case !role.Valid():
		return msg.ReasonBadRole
	case c.makers[firm] != nil:
		return msg.ReasonAlreadyAppointed
	case role == ot.Specialist && c.hasSpecialist():
		return msg.ReasonSecondSpecialist
	default:
		return refuseIf(c.MaxMakers > 0 && len(c.makers) >= c.MaxMakers, msg.ReasonTooManyMakers)
	}
}

func (c *class) hasSpecialist() bool {
	for _, m := range c.makers {
		if m.Role == ot.Specialist {
			return true
		}
	}
	return false
}

func (e *Engine) endAppointment(firm ot.FirmID, underlying ot.Symbol) msg.Reason {
	m, reason := e.findMaker(firm, underlying)
	if reason != 0 {
		return reason
	}
	e.pull(m, msg.Notice{Reason: msg.ReasonAppointmentEnded})
	e.limiter.Clear(firm, underlying)
	delete(e.classes[underlying].makers, firm)
	e.notify(msg.AppointmentEnded, msg.Notice{Firm: firm, Underlying: underlying, Role: m.Role})
	return 0
}

func (e *Engine) findMaker(firm ot.FirmID, underlying ot.Symbol) (*live.Maker, msg.Reason) {
	c := e.classes[underlying]
	switch {
	case firm == 0:
		return nil, msg.ReasonNoFirm
	case c == nil:
		return nil, msg.ReasonUnknownClass
	default:
		return c.makers[firm], refuseIf(c.makers[firm] == nil, msg.ReasonNotAppointed)
	}
}

// appointments returns a firm's appointment in a class or, if c is nil, all
// that it has, by symbol. They are good until the next call.
func (e *Engine) appointments(firm ot.FirmID, c *class) []*live.Maker {
	e.makers = e.makers[:0]
	classes := e.classOrder
	if c != nil {
		classes = []*class{c}
	}
	for _, c := range classes {
		if m := c.makers[firm]; m != nil {
			e.makers = append(e.makers, m)
		}
	}
	return e.makers
}

// checkAppointments returns the appointments that a scope covers, if there are any.
func (e *Engine) checkAppointments(scope msg.Scope) ([]*live.Maker, msg.Reason) {
	if scope.Firm == 0 {
		return nil, msg.ReasonNoFirm
	}
	c, _, reason := e.checkScope(scope)
	if reason != 0 {
		return nil, reason
	}
	makers := e.appointments(scope.Firm, c)
	return makers, refuseIf(len(makers) == 0, msg.ReasonNotAppointed)
}
