package match

import (
	"github.com/curbmatch/curb/internal/behaviour"
	"github.com/curbmatch/curb/match/internal/auctions"
	"github.com/curbmatch/curb/match/internal/continuous"
	"github.com/curbmatch/curb/match/internal/floor"
	"github.com/curbmatch/curb/match/internal/listing"
	"github.com/curbmatch/curb/match/internal/makers"
	"github.com/curbmatch/curb/match/internal/market"
	"github.com/curbmatch/curb/match/internal/protect"
	"github.com/curbmatch/curb/match/internal/routing"
	"github.com/curbmatch/curb/match/internal/timed"
	"github.com/curbmatch/curb/match/internal/timer"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// This file is the order in which things happen. The mechanisms do them.

// apply takes a command through its four steps: advance, act, settle and publish.
func (e *Engine) apply(events []msg.Event, c *msg.Command) []msg.Event {
	k := &e.kernel
	k.SendEventsTo(events)
	e.multileg.BeginCommand()
	if k.Behaviour = behaviour.Version(c.Behaviour()); k.Behaviour != 0 && c.Time >= k.Now && c.Time < k.Timers.Next() {
		k.Now = c.Time
	} else if reason := e.advance(c.Time); reason != 0 {
		return e.finish(c, reason)
	}
	// The commonest commands skip the call to dispatch.
	var reason msg.Reason
	switch kind := c.Kind(); {
	case kind == msg.CmdQuote:
		var q ot.Quote
		q.Bid, q.Ask = c.Sides()
		q.Tag, q.Series, q.Firm, q.Session = c.OrderInPlace().Tag, c.Series(), c.Firm(), c.Session()
		k.PrefetchQuote(q.Series, q.Firm)
		reason = continuous.Quote(k, &q)
	case kind == msg.CmdSubmit && c.OrderInPlace().TimeInForce != ot.ResponseOnly:
		reason = continuous.Submit(k, c.OrderInPlace())
	case kind == msg.CmdCancel:
		reason = continuous.Cancel(k, c.Firm(), c.OrderID())
	default:
		reason = e.dispatch(c)
	}
	if reason != 0 || k.Unsettled {
		return e.finish(c, reason)
	}
	k.Publish()
	return k.TakeEvents()
}

// finish ends a command that was refused, or that has left something to settle.
func (e *Engine) finish(c *msg.Command, reason msg.Reason) []msg.Event {
	if reason != 0 {
		e.reject(c, reason)
	}
	e.settle()
	e.kernel.Publish()
	return e.kernel.TakeEvents()
}

func (e *Engine) reject(c *msg.Command, reason msg.Reason) {
	e.kernel.Put(msg.RejectedEvent(e.kernel.Admit.Rejection(c, reason)))
}

// advance moves the clock. Each timer that is due fires at its own deadline, so the
// outcome does not depend on how often the caller ticks.
func (e *Engine) advance(to ot.Time) msg.Reason {
	k := &e.kernel
	switch {
	case to < k.Now:
		return msg.ReasonTimeBackwards
	case to > ot.MaxTime:
		return msg.ReasonTimeTooLarge
	case k.Behaviour == 0:
		return msg.ReasonUnknownBehaviour
	}
	for t := k.Timers.TakeDue(to); t != nil; t = k.Timers.TakeDue(to) {
		k.Now = max(k.Now, t.At) // a clone with shorter time-outs can hold some that are overdue
		switch t.Kind {
		case timer.RouteTimeout:
			routing.TimeOut(k, ot.RouteID(t.ID))
		case timer.CollarRest:
			k.EndCollarRest(t.ID)
		case timer.AuctionEnd:
			e.timed.End(k.Auction(t.ID))
		}
		e.settle()
	}
	k.Now = to
	return 0
}

// dispatch hands a command to its mechanism, and returns why it was refused, or zero.
func (e *Engine) dispatch(c *msg.Command) msg.Reason {
	switch k := &e.kernel; c.Kind() {
	case msg.CmdAwayQuote:
		q := c.AwayQuote()
		return routing.AwayQuote(k, &q)
	case msg.CmdBulkQuote:
		return e.bulkQuote(c.Quotes())
	case msg.CmdReplace:
		return e.replace(c.Replacement())
	case msg.CmdMassCancel:
		return continuous.MassCancel(k, c.Scope())
	case msg.CmdLastSale:
		return continuous.LastSale(k, c.Underlying(), c.Price())
	case msg.CmdRequestQuote:
		return continuous.RequestQuote(k, c.Series())
	case msg.CmdAwayTrade:
		return routing.AwayTrade(k, c.Series(), c.Price())
	case msg.CmdAnswerRoute:
		return routing.Answer(k, c.RouteAnswer())
	case msg.CmdSubmit:
		return e.timed.Respond(c.OrderInPlace())
	case msg.CmdSubmitComplex:
		return e.submitComplex(c.ComplexOrder())
	case msg.CmdFloorTrade:
		return floor.Trade(k, e.config.Floor, c.FloorTrade())
	case msg.CmdBust:
		return k.Bust(c.TradeID())
	case msg.CmdAdjust:
		return k.Adjust(c.TradeID(), c.Price())

	case msg.CmdTick:
		return 0
	case msg.CmdStartDay:
		if listing.IsLaterDay(k, c.Date()) {
			e.endAuctions(k.Auctions())
		}
		return listing.StartDay(k, c.Date())
	case msg.CmdOpen:
		return e.open(c.Underlying())
	case msg.CmdHalt:
		e.endAuctions(k.AuctionsInClass(k.Class(c.Underlying())))
		return listing.Halt(k, c.Underlying())
	case msg.CmdClose:
		e.endAuctions(k.Auctions())
		return listing.Close(k)
	case msg.CmdListClass:
		return listing.ListClass(k, c.Class())
	case msg.CmdListSeries:
		return listing.ListSeries(k, c.Listing())
	case msg.CmdDelist:
		e.endAuctions(market.AuctionsInSeries(k.Series.At(c.Series())))
		return listing.Delist(k, c.Series())

	case msg.CmdAppoint:
		return makers.Appoint(k, c.Firm(), c.Underlying(), c.Role())
	case msg.CmdEndAppointment:
		return makers.EndAppointment(k, c.Firm(), c.Underlying())
	case msg.CmdTakedown:
		return makers.Takedown(k, c.Scope())
	case msg.CmdSetThreshold:
		return makers.SetThreshold(k, c.Firm(), c.Underlying(), c.Threshold())
	case msg.CmdEnable:
		return makers.Enable(k, c.Firm(), c.Underlying())
	case msg.CmdDisconnect:
		return makers.Disconnect(k, c.Firm(), c.Session())
	default:
		return e.dispatchLater(c)
	}
}

// dispatchLater is dispatch for the kinds of command that the first release lacked.
func (e *Engine) dispatchLater(c *msg.Command) msg.Reason {
	k := &e.kernel
	if !k.Behaviour.Has(behaviour.LaterCommands) {
		return msg.ReasonUnknownCommand
	}
	switch c.Kind() {
	case msg.CmdSetLimit:
		return protect.SetLimit(k, c.RiskLimit())
	case msg.CmdRemoveLimit:
		return protect.RemoveLimit(k, c.RiskLimit())
	case msg.CmdBlock:
		return protect.Block(k, c.Firm(), c.Underlying())
	case msg.CmdUnblock:
		return protect.Unblock(k, c.Firm(), c.Underlying())
	case msg.CmdCancelOnDisconnect:
		return protect.CancelOnDisconnect(k, c.Firm(), c.Session(), c.CancelOnDisconnect())
	case msg.CmdMassCancelSession:
		return protect.MassCancelSession(k, c.Scope(), c.Session())
	case msg.CmdSetPriceChecks:
		return protect.SetPriceChecks(k, c.Underlying(), c.PriceChecks())

	case msg.CmdHaltSeries:
		e.endAuctions(market.AuctionsInSeries(k.Series.At(c.Series())))
		return listing.HaltSeries(k, c.Series())
	case msg.CmdOpenSeries:
		return e.opening.Resume(c.Series())
	case msg.CmdCloseClass:
		e.endAuctions(k.AuctionsInClass(k.Class(c.Underlying())))
		return listing.CloseClass(k, c.Underlying())
	case msg.CmdRemoveClass:
		return listing.RemoveClass(k, c.Underlying())
	case msg.CmdSetIncrements:
		return listing.SetIncrements(k, c.Underlying(), c.Increments())

	case msg.CmdCUBE:
		return e.timed.StartCUBE(c.CUBE())
	case msg.CmdQCC:
		return timed.QCC(k, c.Pair())
	case msg.CmdCustomerCross:
		return timed.CustomerCross(k, c.Pair())
	default:
		return msg.ReasonUnknownCommand
	}
}

// bulkQuote settles after each quote, but publishes only once.
func (e *Engine) bulkQuote(quotes []ot.Quote) msg.Reason {
	if len(quotes) > ot.MaxBulkQuotes {
		return msg.ReasonTooManyQuotes
	}
	for i := range quotes {
		if i%market.LookAhead == 0 {
			e.kernel.PrefetchQuotes(quotes[i:min(i+market.LookAhead, len(quotes))])
		}
		if reason := continuous.Quote(&e.kernel, &quotes[i]); reason != 0 {
			alone := msg.Quote(e.kernel.Now, quotes[i])
			e.reject(&alone, reason)
		}
		e.settle()
	}
	return 0
}

func (e *Engine) submitComplex(x ot.ComplexOrder) msg.Reason {
	switch {
	case x.TimeInForce == ot.ResponseOnly:
		return e.timed.RespondComplex(x)
	case x.COA:
		return e.timed.StartCOA(x)
	default:
		return e.multileg.Submit(x)
	}
}

// endAuctions ends those that a halt, a close or a delisting is about to stop, as if their
// time were up. Auctions run only where the market is open, so no such command is then refused.
func (e *Engine) endAuctions(list []*auctions.Auction) {
	for _, a := range list {
		e.timed.End(a)
		e.settle()
	}
}

func (e *Engine) replace(r ot.Replacement) msg.Reason {
	complexOrder, reason := continuous.Replace(&e.kernel, r)
	if complexOrder != nil {
		e.multileg.Arrive(complexOrder)
	}
	return reason
}

func (e *Engine) open(underlying ot.Symbol) msg.Reason {
	series, reason := e.opening.OpenClass(underlying)
	for _, s := range series {
		e.opening.OpenSeries(s)
		e.settle()
	}
	return reason
}

// settle goes on until nothing more can happen: elected stops first, then resting
// all-or-none and Stock Contingency orders, then complex orders. Each takes one step
// and starts the round again, so a cascade of any length needs no stack.
func (e *Engine) settle() {
	for e.kernel.Unsettled {
		e.settleOne()
	}
}

func (e *Engine) settleOne() {
	k := &e.kernel
	k.ReviewChanges()
	e.multileg.ReviewLegs()
	k.Unsettled = continuous.ArriveElected(k) || continuous.RetryHidden(k) || e.multileg.Step()
}
