package timed

import (
	"github.com/curbmatch/curb/match/internal/admit"
	"github.com/curbmatch/curb/match/internal/execution"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// QCC carries out [msg.QCC].
func QCC(k *execution.Kernel, x ot.Pair) msg.Reason {
	p, reason := k.Admit.QCC(x)
	if reason == 0 {
		cross(k, &p)
	}
	return reason
}

// CustomerCross carries out [msg.CustomerCross].
func CustomerCross(k *execution.Kernel, x ot.Pair) msg.Reason {
	p, reason := k.Admit.CustomerCross(x)
	if reason == 0 {
		cross(k, &p)
	}
	return reason
}

func cross(k *execution.Kernel, p *admit.Pair) {
	agency, contra := k.AcceptImmediate(&p.Agency), k.AcceptImmediate(&p.Contra)
	k.NoteOrder(p.Series)
	k.Begin()
	terms := execution.Terms{Price: p.Agency.Price, Size: p.Agency.Size, Incoming: p.Agency.Side, Step: ot.StepCross}
	k.Trade(p.Series, terms, execution.Order(agency), execution.Order(contra))
	k.End()
}
