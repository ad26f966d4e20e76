package invariant

import (
	"github.com/curbmatch/curb/match/matchtest/internal/rule"
	"github.com/curbmatch/curb/match/matchtest/internal/scenario"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

func (k *Checker) orderEvent(e *msg.Event) {
	switch e.Kind {
	case msg.Accepted:
		k.accepted(e)
	case msg.Quoted:
		k.quoted(e)
	case msg.BBOChanged:
		k.bboChanged(e)
	case msg.Rested, msg.Held, msg.Elected, msg.Replaced, msg.Repriced, msg.Cancelled, msg.PackageFilled:
		if in := k.find(e.Party, e.Series); in != nil {
			k.change(in, e)
			k.reconcile(in, e.Party)
		}
	}
}

// listedSeries returns nil, and fails, if the series is not listed.
func (k *Checker) listedSeries(id ot.SeriesID) *series {
	s := k.series[id]
	if s == nil {
		k.fail(rule.Book, "an event names series %d, which is not listed", id)
	}
	return s
}

// find returns nil for the crowd. For a party that is not live it also fails.
func (k *Checker) find(p msg.Party, id ot.SeriesID) (in *interest) {
	switch s := k.series[id]; {
	case p.Kind == msg.CrowdParty:
		return nil
	case p.Kind != msg.QuoteParty:
		in = k.orders[orderKey{p.Firm, p.Order}]
	case s != nil:
		in = s.quote(p.Firm, p.Side)
	}
	if k.broken(rule.FinalEvent, in != nil) {
		k.fail(rule.FinalEvent, "an event is about %v, which has nothing open",
			&interest{kind: p.Kind, Order: ot.Order{ID: p.Order, Firm: p.Firm, Side: p.Side}})
	}
	return in
}

// reconcile compares the ledger's sizes with those that an event states.
func (k *Checker) reconcile(in *interest, p msg.Party) {
	if k.broken(rule.Conservation, p.Open == in.open && p.Filled == in.filled && in.open >= 0) {
		k.fail(rule.Conservation, "%v is said to have %d open and %d filled, but its events add up to %d and %d",
			in, p.Open, p.Filled, in.open, in.filled)
	}
	if in.concealed && k.broken(rule.AuctionHidden, p.Displayed == 0) {
		k.fail(rule.AuctionHidden, "%v is in an auction, and displays %d", in, p.Displayed)
	}
	if in.displayed = p.Displayed; in.maxDisplayed() < in.here() || p.Displayed > in.here() {
		if k.broken(rule.Hidden, p.Displayed <= in.maxDisplayed()) {
			k.fail(rule.Hidden, "%v displays %d, and may display %d", in, p.Displayed, in.maxDisplayed())
		}
	}
	if in.open > 0 {
		return
	}
	k.remove(in)
}

func (k *Checker) accepted(e *msg.Event) {
	c := k.command
	in := &interest{Order: scenario.AcceptedOrder(c, e.Party), kind: msg.OrderParty, factor: 1}
	if c.Kind() == msg.CmdFloorTrade {
		k.onFloor = true
		if contra := c.FloorTrade().Contra; contra.ID == e.Party.Order && contra.Firm == e.Party.Firm {
			in.Order = contra
		}
		in.TimeInForce = ot.IOC
	}
	if in.ID != e.Party.Order || in.Firm != e.Party.Firm || !in.Side.Valid() || k.orders[orderKey{in.Firm, in.ID}] != nil {
		k.fail(rule.Answer, "order %d of firm %d was accepted, but is live already or not an order of the command", e.Party.Order, e.Party.Firm)
		return
	}
	if c.Kind() == msg.CmdSubmitComplex || len(c.CUBE().Legs) > 0 {
		k.takeLegs(in, c.ComplexOrder())
	} else if in.series = k.listedSeries(in.Series); in.series != nil {
		in.series.mustBeActive = true
		k.checkIncrement(in)
	}
	if k.violation != nil {
		return
	}
	if in.open, in.sweeping = in.Size, in.has(ot.IntermarketSweep); in.Stop != 0 {
		in.stop = waiting
	}
	k.checkNotBanned(in, false)
	k.checkOrderSize(in)
	k.joinAuction(in, e)
	k.add(in)
	k.arrive(in)
	k.reconcile(in, e.Party)
}

func (k *Checker) checkIncrement(in *interest) {
	allowed := in.series.class.Increments.Allows(in.Price) || k.inPennies() && in.Price%ot.Cent == 0
	if in.Type == ot.Limit && k.broken(rule.Increment, allowed) {
		k.fail(rule.Increment, "%v was accepted at %v", in, in.Price)
	}
}

// arrive notes that interest has left the book, if it was there, to come in afresh.
func (k *Checker) arrive(in *interest) {
	in.stamp, in.held, in.spent, in.fresh, in.sawMarket = 0, false, false, true, false
	k.beginArrival(k.actor(in))
}

func (k *Checker) quoted(e *msg.Event) {
	s := k.listedSeries(e.Series)
	if s == nil {
		return
	}
	m := s.class.maker(e.Party.Firm)
	k.checkNotBlocked(m, e.Party.Session)
	b, _ := e.BBO()
	for _, side := range []ot.Side{ot.Buy, ot.Sell} {
		level, old := b.Side(side), s.quote(m.firm, side)
		if old != nil {
			k.remove(old)
		}
		if level.Size == 0 {
			continue
		}
		in := &interest{kind: msg.QuoteParty, series: s, open: level.Size, fresh: true, Order: ot.Order{
			Firm: m.firm, Session: e.Party.Session, Series: s.id, Side: side, Price: level.Price, Capacity: ot.MarketMaker,
		}}
		if old != nil {
			in.stamp, in.keeps = old.stamp, old.Price == level.Price && level.Size <= old.open
		}
		k.checkIncrement(in)
		k.checkNotBanned(in, false)
		k.add(in)
	}
	k.beginArrival(m)
}

func (k *Checker) change(in *interest, e *msg.Event) {
	switch e.Kind {
	case msg.Rested:
		k.takeCollar(in, e)
		k.rested(in, e)
	case msg.Held:
		k.takeCollar(in, e)
		in.held, in.stamp, in.sweeping = true, 0, false
		k.lookAtQuote(in.series)
	case msg.Elected:
		k.elected(in)
	case msg.Replaced:
		k.replaced(in, e)
	case msg.Repriced:
		in.posted = e.Price
	case msg.Cancelled:
		k.cancelled(in, e)
	case msg.PackageFilled:
		k.packageFilled(in, e)
	}
}

func (k *Checker) rested(in *interest, e *msg.Event) {
	if in.kind == msg.QuoteParty && in.stamp != 0 && !k.opening && k.broken(rule.ReplacePriority, !in.keeps) {
		k.fail(rule.ReplacePriority, "%v lost its time", in)
	}
	if in.series != nil && !in.spent && e.Party.Displayed > 0 && in.series.open() {
		k.checkNotLockingAway(in)
	}
	if swept := k.opening && in.stamp != 0 && !in.spent; !swept {
		k.stamps++
		in.stamp = k.stamps
	}
	in.held, in.spent, in.sweeping, in.fresh = false, false, false, in.has(ot.AllOrNone)
	in.posted, in.displayed = e.Price, e.Party.Displayed
	k.lookAtQuote(in.series)
}

func (k *Checker) replaced(in *interest, e *msg.Event) {
	if in.kind == msg.QuoteParty {
		if k.broken(rule.ReplacePriority, in.keeps) {
			k.fail(rule.ReplacePriority, "%v kept its time", in)
		}
		return
	}
	r := k.command.Replacement()
	if k.command.Kind() != msg.CmdReplace || r.ID != in.ID || r.Firm != in.Firm {
		k.fail(rule.Answer, "%v was replaced unasked", in)
		return
	}
	k.checkNotBanned(in, false)
	price, open := r.Price/ot.Price(in.factor), r.Size*in.factor
	if r.Total {
		open -= in.filled
	}
	keeps := r.Type == in.Type && price == in.Price && open <= in.open
	in.Type, in.Price, in.open = r.Type, price, open
	if in.series != nil {
		k.checkIncrement(in)
	}
	if in.displayed > 0 && in.here() > 0 && k.broken(rule.ReplacePriority, keeps == (e.Party.Displayed > 0)) {
		k.fail(rule.ReplacePriority, "%v kept its place: %t; it should have: %t", in, !keeps, keeps)
	}
	if e.Party.Displayed == 0 && (!keeps || in.here() == 0) {
		k.arrive(in)
	}
}

func (k *Checker) cancelled(in *interest, e *msg.Event) {
	if k.broken(rule.Conservation, e.Size > 0 && e.Size <= in.here()) {
		k.fail(rule.Conservation, "%d contracts of %v were cancelled, and it has %d here", e.Size, in, in.here())
	}
	if in.has(ot.AllOrNone) && k.broken(rule.AllOrNone, in.filled == 0) {
		k.fail(rule.AllOrNone, "%v filled %d, and %d were cancelled", in, in.filled, e.Size)
	}
	k.checkPairedCancel(in)
	in.open -= e.Size
	switch e.Reason {
	case msg.ReasonRisk, msg.ReasonTakedown, msg.ReasonDisconnect, msg.ReasonAppointmentEnded:
		if k.broken(rule.PullScope, in.pulled) {
			k.fail(rule.PullScope, "%v was cancelled (%s), and no pull covers it", in, e.Reason.Name())
		}
	case msg.ReasonClose:
		if k.broken(rule.Lifetime, in.TimeInForce != ot.GTC) {
			k.fail(rule.Lifetime, "%v is GTC, and was cancelled at the close", in)
		}
	case msg.ReasonIOC:
		if k.broken(rule.Lifetime, in.TimeInForce == ot.IOC) {
			k.fail(rule.Lifetime, "%v was cancelled as IOC, which it is not", in)
		}
	case msg.ReasonSelfTrade:
		// Our best price may have gone since the incoming order saw it.
		for _, other := range in.series.all() {
			other.fresh = false
		}
	}
}

// all returns the series' interest; none for the nil series of a complex order.
func (s *series) all() []*interest {
	if s == nil {
		return nil
	}
	return s.interest
}
