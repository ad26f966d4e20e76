package backtest

import (
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// send applies a command of the made-up market's, which the engine should never refuse.
func (r *Run) send(c msg.Command) { r.apply(&c, false) }

// apply applies a command, and acts on those of its events that concern us.
func (r *Run) apply(c *msg.Command, ours bool) {
	r.events = r.engine.Apply(r.events[:0], *c)
	for i := range r.events {
		switch e := &r.events[i]; e.Kind {
		case msg.Quoted, msg.Cancelled, msg.Accepted, msg.PackageFilled, msg.Breached:
			if e.Party.Firm == us {
				r.ourEvent(i)
			}
		case msg.Traded:
			r.traded(i)
		case msg.Routed:
			route, _ := e.Route()
			r.after(0, func() { r.send(msg.AnswerRoute(r.now, ot.RouteAnswer{Route: route.ID, Filled: route.Size})) })
		case msg.RouteFilled:
			if route, _ := e.Route(); route.Party.Firm == us {
				r.bookTrade(&r.series[route.Series], Fill{Order: route.Party.Order, Side: route.Party.Side, Price: route.Price, Size: route.Size, Cause: Routed})
			}
		case msg.Pulled:
			if n, _ := e.Notice(); n.Reason == msg.ReasonRisk {
				r.pulled(n.Underlying)
			}
		case msg.Rejected:
			if ours {
				r.result.Refused[e.Reason]++
				r.tellEvent(*e)
			} else {
				r.fail(e.Err())
			}
		default:
			r.observe(i)
		}
	}
}

// observe shows an event to the monitor of quoting time. That sees nothing of the rivals,
// for speed, so the events are numbered afresh.
func (r *Run) observe(i int) {
	seq := r.events[i].Seq
	r.observed++
	r.events[i].Seq = r.observed
	r.fail(r.monitor.Observe(r.events[i : i+1]))
	r.events[i].Seq = seq
}

func (r *Run) ourEvent(i int) {
	switch e := &r.events[i]; {
	case e.Kind == msg.Quoted:
		r.series[e.Series].ours, _ = e.BBO()
		r.observe(i)
	case e.Party.Kind == msg.QuoteParty:
		r.series[e.Series].ours = ot.BBO{}
		r.observe(i)
	default:
		r.tellEvent(*e)
	}
}

func (r *Run) tellEvent(e msg.Event) {
	if r.strategy.OnEvent != nil {
		r.tell(func() { r.strategy.OnEvent(e) })
	}
}

func (r *Run) pulled(underlying ot.Symbol) {
	r.result.Pulls = append(r.result.Pulls, r.now)
	if r.strategy.OnPull != nil {
		r.tell(func() { r.strategy.OnPull(underlying) })
	}
}

// traded books our side of a trade, or both if we met ourselves.
func (r *Run) traded(i int) {
	t, _ := r.events[i].Trade()
	s := &r.series[t.Series]
	s.hit = true
	if t.Buy.Firm != us && t.Sell.Firm != us {
		return
	}
	s.ours = ot.BBO{}
	r.observe(i)
	for _, side := range sides {
		own, contra := &t.Buy, &t.Sell
		if side == ot.Sell {
			own, contra = contra, own
		}
		f := Fill{Order: own.Order, Side: side, Price: t.Price, Size: t.Size, Step: t.Step}
		switch {
		case own.Firm != us:
			continue
		case t.Incoming == side:
			f.Cause = Crossed
		case contra.Firm == fastTrader:
			f.Cause = PickedOff
		}
		r.bookTrade(s, f)
	}
}
