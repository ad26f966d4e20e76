package match

import (
	"cmp"

	"github.com/curbmatch/curb/alloc"
	"github.com/curbmatch/curb/match/internal/live"
	"github.com/curbmatch/curb/match/internal/spread"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// This file is a complex order's arrival and its two ways of trading (963.1NY).

func (e *Engine) submitComplex(x ot.ComplexOrder) msg.Reason {
	t := ot.Order{
		ID: x.ID, Tag: x.Tag, Firm: x.Firm, Session: x.Session,
		Side: x.Side, Capacity: x.Capacity, Type: x.Type, TimeInForce: x.TimeInForce,
	}
	if reason := cmp.Or(checkFields(&t), refuseIf(t.TimeInForce > ot.IOC, msg.ReasonBadTimeInForce)); reason != 0 {
		return reason
	}
	form, c, reason := e.checkLegs(x.Legs, e.config.LegRatio)
	if reason != 0 {
		return reason
	}
	t.Price, t.Size, reason = c.checkNet(x.Type, x.Price, x.Size, form.Factor)
	immediate := t.TimeInForce == ot.IOC || t.Type == ot.Market
	if reason = cmp.Or(reason, e.checkEntry(t.Firm, t.ID), refuseIf(immediate && c.phase != ot.Open, msg.ReasonNotOpen)); reason != 0 {
		return reason
	}
	o := e.store.Add(&t)
	e.joinStrategy(o, form, x.PNPPlus)
	e.report(msg.Accepted, o)
	for _, leg := range form.Legs {
		if s := e.series.at(leg.Series); s.tracker.Ordered() {
			e.activate(s)
		}
	}
	e.arriveComplex(o)
	return 0
}

// checkNet checks a complex order's price and size, and divides its legs'
// common factor out of them.
func (c *class) checkNet(t ot.OrderType, price ot.Price, size ot.Size, factor int32) (ot.Price, ot.Size, msg.Reason) {
	net, inPennies := spread.Reduce(price, factor, c.Increments)
	return net, size * ot.Size(factor), cmp.Or(
		checkSize(size),
		checkSize(size*ot.Size(factor)),
		refuseIf(t == ot.Market && price != 0, msg.ReasonMarketWithPrice),
		refuseIf(price > ot.MaxPrice || price < -ot.MaxPrice, msg.ReasonPriceTooLarge),
		refuseIf(!inPennies, msg.ReasonOffIncrement))
}

// arriveComplex takes the better of the complex book and the legs, a round at a
// time, and disposes of what is left.
func (e *Engine) arriveComplex(o *live.Order) {
	b := e.strategyOf(o)
	e.arrival++
	m := e.marketOf(b.Legs)
	for o.Open() > 0 && m.Open() {
		if resting := b.Contra(o, m); resting != nil {
			e.tradePackage(b, resting, o, m.Prices())
		} else if legs := m.Legging(o); legs.Size > 0 {
			e.legRound(b, o, legs)
		} else {
			break
		}
		e.look(nil)
		m = e.marketOf(b.Legs)
	}
	switch rank := m.Posting(o); {
	case o.Open() == 0:
	case o.TimeInForce == ot.IOC:
		e.drop(nil, o, msg.ReasonIOC)
	case rank == live.Unlimited:
		e.drop(nil, o, msg.ReasonNoLiquidity)
	default:
		o.State, o.Extra.Posted, o.Extra.Stamp = live.Posted, rank, e.nextStamp()
		b.Add(o)
		e.reportPosted(msg.Rested, o)
		e.lookAtStrategy(b)
	}
	e.retire(nil, o)
}

func (e *Engine) reportPosted(kind msg.EventKind, o *live.Order) {
	e.report(kind, o).Price = o.Side.Rank(o.Extra.Posted)
}

// newPackage takes the next trade id, to link the trades of a package's legs.
func (e *Engine) newPackage() ot.TradeID {
	id := ot.TradeID(e.idFor(e.trades.Next()))
	e.trades.Add(&msg.Trade{})
	return id
}

// describeOn makes a complex order the party on one side of a trade.
func describeOn(t *msg.Trade, side ot.Side, o *live.Order) {
	p := partyOn(t, side)
	o.Describe(p)
	p.Side = side
}

// fillPackage fills a complex order at a price of its strategy.
func (e *Engine) fillPackage(pkg ot.TradeID, o *live.Order, price ot.Price, size ot.Size) {
	e.take(nil, o, size)
	e.put(msg.PackageFilledEvent(pkg, o.Party(), ot.Level{Price: spread.InTermsOf(o, price), Size: size}))
}

// tradePackage trades two complex orders at the earlier one's posted price. It
// retires only the earlier.
func (e *Engine) tradePackage(b *spread.Book, earlier, later *live.Order, legPrices []ot.Price) {
	pkg, price, size := e.newPackage(), spread.PriceOf(earlier), min(earlier.Open(), later.Open())
	between := func(t msg.Trade, laterSide ot.Side) *msg.Trade {
		t.Package, t.Incoming, t.Step = pkg, laterSide, ot.StepComplex
		describeOn(&t, laterSide, later)
		describeOn(&t, laterSide.Opposite(), earlier)
		return &t
	}
	whole := msg.Trade{ID: pkg, Price: spread.InTermsOf(earlier, price), Size: size}
	e.put(msg.TradeEvent(msg.Packaged, *between(whole, earlier.Side.Opposite())))
	for i, leg := range b.Legs {
		part := msg.Trade{Price: legPrices[i], Size: spread.Contracts(leg, size)}
		e.print(e.series.at(leg.Series), between(part, spread.LegSide(leg, spread.SideOf(later))))
	}
	e.fillPackage(pkg, earlier, price, size)
	e.fillPackage(pkg, later, price, size)
	e.retire(nil, earlier)
}

// legRound trades a complex order with the best displayed interest of every
// leg, or of none. Makers are pulled only between rounds, so no package is
// left half done.
func (e *Engine) legRound(b *spread.Book, o *live.Order, derived ot.Level) {
	c, side := e.firstLeg(b).class, spread.SideOf(o)
	size := min(o.Open(), derived.Size)
	p := e.planner
	p.Begin(c.strategy, c.state)
	for _, leg := range b.Legs {
		contracts := spread.Contracts(leg, size)
		best := e.series.at(leg.Series).book.Best(spread.LegSide(leg, side).Opposite())
		p.Allocate(best, alloc.Incoming{Size: contracts, Original: contracts}, alloc.Everyone)
	}
	if p.Refused != 0 {
		e.drop(nil, o, p.Refused)
		return
	}
	c.state = p.State
	pkg, fills := e.newPackage(), p.Actions
	for _, leg := range b.Legs {
		s := e.series.at(leg.Series)
		for ; len(fills) > 0 && fills[0].Resting.Series == s.id; fills = fills[1:] {
			f := &fills[0]
			t := msg.Trade{Package: pkg, Price: f.Price, Size: f.Size, Incoming: spread.LegSide(leg, side), Step: f.Why.Step}
			describeOn(&t, t.Incoming, o)
			e.execute(s, f.Resting, &t)
			e.print(s, &t)
			e.retire(s, f.Resting)
		}
		e.refresh(s)
	}
	e.fillPackage(pkg, o, derived.Price, size)
	e.countRisk()
}
