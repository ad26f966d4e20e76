package reference

import (
	"slices"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// A matching is one incoming order's pass through the market (964NY).
type matching struct {
	e   *Engine
	s   *series
	in  *order
	why arrivalKind
	// The NBBO as the order arrived: its own side, and the one that it takes.
	bid, offer ot.Level

	followUps
	acted     bool       // it traded, routed or set off self-trade prevention
	selfTrade bool       // self-trade prevention cancels it
	refusal   msg.Reason // why it may not do what it would
}

// match trades and routes o as far as it can go. If it may not, or is an
// all-or-none that cannot fill, nothing happens.
func (e *Engine) match(o *order, why arrivalKind) *matching {
	s := o.series
	m := &matching{e: e, s: s, in: o, why: why, bid: s.national(o.Side), offer: s.national(o.Side.Opposite())}
	if o.has(ot.Tracking) || !o.stockAllows() {
		return m
	}
	if o.isContingent() && !o.reachesAnything() { // it never routes, so there is nothing to try
		return m
	}
	if !o.has(ot.AllOrNone | ot.PostOnly | ot.Principal) {
		m.rounds()
		return m
	}
	nothing, undo := *m, e.checkpoint(s)
	m.rounds()
	switch {
	case o.has(ot.AllOrNone) && o.here() > 0 && !e.planted(IncomingAONSplits):
	case o.has(ot.PostOnly) && m.acted:
		nothing.refusal = msg.ReasonWouldTrade
	case m.unexposed:
		nothing.refusal = msg.ReasonNotExposed
	default:
		return m
	}
	undo()
	return &nothing
}

// reachesAnything reports whether any interest on the other side is within o's limit.
func (o *order) reachesAnything() bool {
	return slices.ContainsFunc(o.series.interest, func(other *order) bool { return other.Side != o.Side && o.accepts(other.Price) })
}

// rounds repeats the rule's round until the order is done or nothing is within
// its limit. Displays can be refreshed afterwards: a round that leaves the order
// anything has also taken all the reserve size at its price.
func (m *matching) rounds() {
	for m.left() > 0 {
		if m.tradeHere() {
			continue
		}
		away := m.awayOffer()
		if away.Size == 0 || !m.in.accepts(away.Price) || len(m.destinations(away.Price)) == 0 {
			return
		}
		m.tradeWithTracking(away.Price)
		m.route(away.Price)
		if m.in.routesSerially() {
			return
		}
	}
}

// left is what the order may still trade or route.
func (m *matching) left() ot.Size {
	if m.selfTrade {
		return 0
	}
	return m.in.here()
}

// awayOffer is the best offer elsewhere, which an intermarket sweep ignores.
func (m *matching) awayOffer() ot.Level {
	if m.in.has(ot.IntermarketSweep) {
		return ot.Level{}
	}
	return m.s.bestAway(m.in.Side.Opposite())
}

// mayPay reports whether a price is within the limit and no worse than away.
func (m *matching) mayPay(price ot.Price) bool {
	return m.in.accepts(price) && (!tradesThrough(m.in.Side, price, m.awayOffer()) || m.e.planted(TradesThrough))
}

// tradeHere is the Display Process and then the Working Process. It reports
// whether anything happened.
func (m *matching) tradeHere() bool {
	before := m.e.seq
	if offer := m.s.best(m.in.Side.Opposite()); offer.Size > 0 && m.mayPay(offer.Price) {
		if m.e.planted(LimitTradesFirst) && !m.in.isMarket() && m.mayPay(m.in.Price) {
			m.tradeWithDisplayed(m.in.Price)
		}
		m.tradeWithDisplayed(offer.Price)
		m.tradeWithWorking(func(p ot.Price) bool { return m.in.Side.Reaches(offer.Price, p) })
	} else {
		m.tradeWithWorking(m.mayPay)
	}
	return m.e.seq != before || m.selfTrade
}

func (m *matching) tradeWithDisplayed(price ot.Price) {
	m.preventSelfTrade(price)
	level := m.s.displayedAt(m.in.Side.Opposite(), price)
	var shares []share
	switch {
	case m.why == openingSweep:
		shares = newAllocation(level, m.left()).priceTime()
	case price == m.offer.Price:
		shares = m.e.allocate(m.s.class, level, m.left(), m.in)
	default:
		shares = m.e.allocate(m.s.class, level, m.left(), nil)
	}
	for _, share := range shares {
		m.trade(share, price)
	}
}

// working returns the resting Working Orders, by rank.
func (m *matching) working() []*order {
	return sorted(where(m.s.interest, func(o *order) bool {
		return o.place == booked && o.Side != m.in.Side && o.here() > o.shown
	}), byWorkingRank)
}

func (m *matching) tradeWithWorking(allowed func(ot.Price) bool) {
	for _, o := range m.working() {
		price, ok := m.workingPrice(o)
		if !ok || !allowed(price) || m.left() == 0 {
			continue
		}
		m.preventSelfTrade(price)
		if n := min(m.left(), o.here()); n > 0 {
			m.trade(share{o, n, ot.StepWorking}, price)
		}
	}
}

// workingPrice is the price at which a Working Order other than a Tracking
// order would trade with what is left of the incoming one, if it can.
func (m *matching) workingPrice(o *order) (price ot.Price, ok bool) {
	switch {
	case o.place != booked || o.has(ot.Tracking) || !o.stockAllows():
		return 0, false
	case o.isReserve():
		return o.Price, true
	case o.has(ot.AllOrNone) && o.here() > m.left() && !m.e.planted(RestingAONSplits):
		return 0, false
	}
	price = o.Price
	if tradesThrough(o.Side, price, m.bid) {
		price = m.bid.Price
	}
	return price, m.respectsOurBid(price)
}

// respectsOurBid reports whether a hidden offer may trade at a price: not below
// our bid, nor at it while a Customer is displayed there.
func (m *matching) respectsOurBid(price ot.Price) bool {
	side := m.in.Side
	return !tradesThrough(side.Opposite(), price, m.s.best(side)) && !m.s.hasCustomerAt(side, price)
}

// tradeWithTracking offers an order that is about to route to the Tracking
// orders, at the away price (900.3NY(d)).
func (m *matching) tradeWithTracking(price ot.Price) {
	if !m.respectsOurBid(price) || tradesThrough(m.in.Side.Opposite(), price, m.s.bestAway(m.in.Side)) {
		return
	}
	for _, o := range m.working() {
		switch {
		case m.left() == 0 || !o.has(ot.Tracking) || !o.accepts(price) || m.left() > o.here():
		case m.in.has(ot.CancelBoth) && o.Firm == m.in.Firm:
			m.cancelSelfTrade([]*order{o})
		default:
			m.trade(share{o, m.left(), ot.StepTracking}, price)
			if !m.e.planted(TrackingStays) {
				m.e.cancelHere(o, msg.ReasonTracking)
			}
		}
	}
}

// preventSelfTrade looks for the firm's own interest at a price, before
// anything trades there.
func (m *matching) preventSelfTrade(price ot.Price) {
	if !m.in.has(ot.CancelBoth) {
		return
	}
	contra := m.s.displayedAt(m.in.Side.Opposite(), price)
	for _, o := range m.working() {
		if p, ok := m.workingPrice(o); ok && p == price && o.isContingent() {
			contra = append(contra, o)
		}
	}
	if own := where(contra, func(o *order) bool { return o.Firm == m.in.Firm }); len(own) > 0 {
		m.cancelSelfTrade(own)
	}
}

func (m *matching) cancelSelfTrade(own []*order) {
	m.acted = true
	m.selfTrade = m.in.has(ot.CancelNewest)
	if m.in.has(ot.CancelOldest) {
		for _, o := range own {
			m.e.cancel(o, msg.ReasonSelfTrade)
		}
	}
}

func (m *matching) trade(s share, price ot.Price) {
	m.acted = true
	m.e.trade(&m.followUps, m.in, s, price)
}
