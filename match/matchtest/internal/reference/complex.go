package reference

import (
	"cmp"
	"slices"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// Sides and prices in this file are those of the canonical legs, unless they
// are fields of an order.

func (o *order) canonicalSide() ot.Side { return o.complex.side(o.Side) }
func (o *order) postedAt() ot.Price     { return o.complex.price(o.posted) }

// checkComplexTerms makes the checks that come before those of the legs.
func (e *Engine) checkComplexTerms(c ot.ComplexOrder, terms ot.Order) msg.Reason {
	response := c.TimeInForce == ot.ResponseOnly
	laterTime := (c.TimeInForce == ot.GTC && c.Type == ot.Limit || response) && e.corrected()
	badTime := c.TimeInForce > ot.IOC && !laterTime || c.COA && !e.corrected() || c.Auction != 0 && !response && !c.COA
	return cmp.Or(
		e.checkCommonFields(terms),
		reasonIf(badTime, msg.ReasonBadTimeInForce),
		reasonIf(response && c.Type != ot.Limit, msg.ReasonBadOrderType),
		reasonIf(response && (c.PNPPlus || c.COA) || c.COA && c.PNPPlus, msg.ReasonBadInstructions),
	)
}

func (e *Engine) submitComplex(c ot.ComplexOrder) msg.Reason {
	terms := ot.Order{
		ID: c.ID, Tag: c.Tag, Firm: c.Firm, Session: c.Session, Price: c.Price, Size: c.Size,
		Side: c.Side, Capacity: c.Capacity, Type: c.Type, TimeInForce: c.TimeInForce,
	}
	t, badLegs := e.readLegs(c.Legs)
	if reason := cmp.Or(e.checkComplexTerms(c, terms), badLegs); reason != 0 {
		return reason
	}
	if reason := cmp.Or(
		t.check(c.Size, c.Type, c.Price),
		reasonIf(slices.ContainsFunc(t.legs, func(l leg) bool { return e.checkRoomToWait(terms, l.series) != 0 }), msg.ReasonTooManyOrders),
		e.checkEntry(t.legs.class(), c.Firm, c.ID),
		reasonIf((c.TimeInForce == ot.IOC || c.Type == ot.Market) && !t.legs.isOpen(), msg.ReasonNotOpen),
	); reason != 0 {
		return reason
	}
	t.pnpPlus = c.PNPPlus
	o := newComplexOrder(terms, t)
	if c.TimeInForce == ot.ResponseOnly {
		return e.respond(o, c.Auction)
	}
	if reason := e.protect(o.Order, nil, t); reason != 0 {
		return reason
	}
	if c.COA && e.mayStartCOA(o) {
		return e.startCOA(o, c.Auction)
	}
	e.orders = append(e.orders, o)
	e.emit(o.event(msg.Accepted))
	for _, l := range t.legs {
		e.activate(l.series)
	}
	e.arriveComplex(o)
	return 0
}

func (e *Engine) replaceComplex(o *order, r ot.Replacement) msg.Reason {
	t := o.complex
	if reason := cmp.Or(t.check(r.Size, r.Type, r.Price), reasonIf(o.TimeInForce == ot.GTC && r.Type == ot.Market, msg.ReasonBadTimeInForce)); reason != 0 {
		return reason
	}
	r.Size, r.Price = r.Size*ot.Size(t.factor), r.Price/ot.Price(t.factor)
	if reason := cmp.Or(e.checkNewSize(o, r), reasonIf(r.Type == ot.Market && !t.legs.isOpen(), msg.ReasonNotOpen), e.protectReplacement(o, r)); reason != 0 {
		return reason
	}
	arrives := o.amend(r)
	e.reenter(o, r)
	e.emit(o.event(msg.Replaced))
	if arrives {
		e.arriveComplex(o)
	}
	return 0
}

// postingPrice is where o would rest, in its own terms: at its limit or, for
// PNP+, one MPV back from the derived offer if that is lower. A market order
// has none unless it is PNP+ and there is a derived offer.
func (o *order) postingPrice() (price ot.Price, ok bool) {
	t, side := o.complex, o.canonicalSide()
	if !t.pnpPlus {
		return o.Price, !o.isMarket()
	}
	if offer, ok := t.legs.derive(side.Opposite()); ok {
		if back := t.price(offer.price - side.Rank(offer.mpv)); o.accepts(back) {
			return back, true
		}
	}
	return o.Price, !o.isMarket()
}

// wouldPay reports whether a price is within o's limit, which for PNP+ is where it posts.
func (o *order) wouldPay(price ot.Price) bool {
	limit, ok := o.postingPrice()
	if !ok {
		return !o.complex.pnpPlus
	}
	return o.Side.Reaches(limit, o.complex.price(price))
}

// availableLegs returns the derived offer if o may leg into it.
func (o *order) availableLegs() (offer derived, ok bool) {
	legs, side := o.complex.legs, o.canonicalSide()
	offer, ok = legs.derive(side.Opposite())
	if o.complex.pnpPlus || !ok || offer.packages == 0 || !o.wouldPay(offer.price) {
		return derived{}, false
	}
	for _, l := range legs {
		takes := l.side(side).Opposite()
		if tradesThrough(l.side(side), l.series.best(takes).Price, l.series.bestAway(takes)) {
			return derived{}, false
		}
	}
	return offer, true
}

// complexBook returns one side of a legSet's book: by price, Customers first, then time.
func (e *Engine) complexBook(legs legSet, side ot.Side) []*order {
	return sorted(where(e.orders, func(o *order) bool {
		return o.complex != nil && o.place == booked && o.canonicalSide() == side && slices.Equal(o.complex.legs, legs)
	}), func(a, b *order) int {
		return cmp.Or(cmp.Compare(side.Rank(b.postedAt()), side.Rank(a.postedAt())), customersFirst(a, b), byTime(a, b))
	})
}

func (e *Engine) arriveComplex(o *order) {
	var counted []ot.FirmID
	e.tradeNumber++
	for o.open > 0 && e.hasNetPrice(o.complex.legs) {
		if !e.tradeWithComplexBook(o) {
			offer, ok := o.availableLegs()
			if !ok {
				break
			}
			counted = e.legIn(o, offer, counted)
		}
		e.electStops()
	}
	posted, canPost := o.postingPrice()
	switch {
	case o.open == 0:
	case o.TimeInForce == ot.IOC:
		e.cancelHere(o, msg.ReasonIOC)
	case !canPost:
		e.cancelHere(o, msg.ReasonNoLiquidity)
	case e.endCUBEsBeforePosting(o, posted):
		e.arriveComplex(o)
	default:
		o.posted = posted
		e.rest(o, ordinary)
	}
}

// tradeWithComplexBook trades o with the best resting order that it can, and
// reports whether there is one.
func (e *Engine) tradeWithComplexBook(o *order) bool {
	for _, resting := range e.complexBook(o.complex.legs, o.canonicalSide().Opposite()) {
		if prices := packagePrices(resting, o); prices != nil {
			e.tradePackage(resting, o, prices)
			return true
		}
	}
	return false
}

// packagePrices returns the legs' prices if the later order can trade with the
// earlier at the earlier's posted price, and otherwise nil.
func packagePrices(earlier, later *order) []ot.Price {
	legs, price := earlier.complex.legs, earlier.postedAt()
	if !legs.isOpen() || !later.wouldPay(price) {
		return nil
	}
	if offer, ok := later.availableLegs(); ok && later.canonicalSide().Reaches(price, offer.price) {
		return nil // the legs go first at the same price
	}
	return legs.pricesBetweenOrders(price, earlier.complex.pnpPlus)
}

// pricesBetweenOrders returns the legs' prices if two complex orders may trade at a
// price, and otherwise nil. If the earlier is PNP+ it must be further inside the legs' market.
func (legs legSet) pricesBetweenOrders(price ot.Price, pnpPlus bool) []ot.Price {
	for _, side := range bothSides {
		d, ok := legs.derive(side)
		inside := side.Rank(price - d.price)
		if ok && (pnpPlus && inside < d.mpv || legs.customersInEveryLeg(side) && inside < ot.Cent) {
			return nil
		}
	}
	return legs.legPrices(price)
}

// partyOn is o as a party on the given side: that of a leg, or of another order's package.
func (o *order) partyOn(side ot.Side) msg.Party {
	p := o.party()
	p.Side = side
	return p
}

func (e *Engine) tradePackage(earlier, later *order, prices []ot.Price) {
	e.printPackage(share{earlier, min(earlier.open, later.open), ot.StepComplex}, later, earlier.postedAt(), prices)
	e.countFills()
}

// printPackage gives a share of the later order to an earlier one, at a net price and the legs' prices.
func (e *Engine) printPackage(s share, later *order, net ot.Price, prices []ot.Price) {
	id, earlier, n := ot.TradeID(e.nextID(&e.tradeID)), s.to, s.size
	incoming := earlier.Side.Opposite()
	e.emit(msg.TradeEvent(msg.Packaged, between(
		msg.Trade{ID: id, Package: id, Price: earlier.complex.price(net), Size: n, Incoming: incoming, Step: s.step},
		earlier.party(), later.partyOn(incoming))))
	for i, l := range earlier.complex.legs {
		side := l.side(later.canonicalSide())
		t := msg.Trade{Package: id, Price: prices[i], Size: l.contracts(n), Incoming: side, Step: ot.StepComplex}
		e.print(l.series, t, later.partyOn(side), earlier.partyOn(side.Opposite()))
		e.noteFill(later, l.series, t.Size)
		e.noteFill(earlier, l.series, t.Size)
	}
	e.fillPackage(id, earlier, n, net)
	e.fillPackage(id, later, n, net)
}

func (e *Engine) fillPackage(id ot.TradeID, o *order, n ot.Size, price ot.Price) {
	o.fill(n)
	e.emit(msg.PackageFilledEvent(id, o.party(), ot.Level{Price: o.complex.price(price), Size: n}))
}

// maxLeggingRounds is how many rounds one command may make, for all orders together.
const maxLeggingRounds = 100_000

// legIn trades one round with the legs' displayed interest, without
// entitlements, or cancels o if it may not. It counts risk as countRisk does.
func (e *Engine) legIn(o *order, offer derived, counted []ot.FirmID) []ot.FirmID {
	n, most := min(o.open, offer.packages), ot.MaxSize/o.complex.legs.largestRatio()
	switch {
	case e.corrected() && e.leggingRounds == maxLeggingRounds:
		e.cancelHere(o, msg.ReasonLeggingLimit)
		return counted
	case !e.corrected() && n > most:
		e.cancelHere(o, msg.ReasonBadAllocation)
		return counted
	}
	n, e.leggingRounds, e.guardedFrom = min(n, most), e.leggingRounds+1, e.seq
	id, class := ot.TradeID(e.nextID(&e.tradeID)), o.complex.legs.class()
	var makers []ot.FirmID
	for _, l := range o.complex.legs {
		var after followUps
		side := l.side(o.canonicalSide())
		price := l.series.best(side.Opposite()).Price
		for _, s := range e.allocate(class, l.series.displayedAt(side.Opposite(), price), l.contracts(n), nil) {
			e.fill(&after, s.to, s.size)
			e.noteFill(o, l.series, s.size)
			t := msg.Trade{Package: id, Price: price, Size: s.size, Incoming: side, Step: s.step}
			e.print(l.series, t, o.partyOn(side), s.to.party())
		}
		e.refresh(after.usedUp)
		makers = append(makers, after.makers...)
	}
	e.fillPackage(id, o, n, offer.price)
	return e.countRisk(makers, class, counted)
}

// stepComplexBooks lets the first complex book that can do anything take one step,
// and reports whether there is one.
func (e *Engine) stepComplexBooks() bool {
	var legSets []legSet
	for _, o := range e.orders {
		if o.complex != nil && o.place == booked {
			legSets = append(legSets, o.complex.legs)
		}
	}
	for _, legs := range slices.CompactFunc(sorted(legSets, legSet.compare), slices.Equal) {
		buys, sells := e.complexBook(legs, ot.Buy), e.complexBook(legs, ot.Sell)
		if e.reprice(buys, sells) {
			return true
		}
		if e.hasNetPrice(legs) && (e.uncross(buys, sells) || e.legInResting(slices.Concat(buys, sells))) {
			return true
		}
	}
	return false
}

func (o *order) isOutOfDate() bool {
	price, ok := o.postingPrice()
	return !ok || price != o.posted
}

// reprice moves the PNP+ orders that the legs have left behind.
func (e *Engine) reprice(buys, sells []*order) bool {
	stale := append(sorted(where(buys, (*order).isOutOfDate), byTime), sorted(where(sells, (*order).isOutOfDate), byTime)...)
	for _, o := range stale {
		if price, ok := o.postingPrice(); ok {
			o.posted = price
			e.emit(o.event(msg.Repriced))
		} else {
			e.cancelHere(o, msg.ReasonNoLiquidity)
		}
	}
	return len(stale) > 0
}

// uncross trades the first pair of resting orders that can, as if the later had arrived.
func (e *Engine) uncross(buys, sells []*order) bool {
	for _, buy := range buys {
		for _, sell := range sells {
			earlier, later := buy, sell
			if sell.time < buy.time {
				earlier, later = sell, buy
			}
			if prices := packagePrices(earlier, later); prices != nil {
				e.tradeNumber++
				e.tradePackage(earlier, later, prices)
				return true
			}
		}
	}
	return false
}

func (e *Engine) legInResting(ranked []*order) bool {
	for _, o := range ranked {
		if offer, ok := o.availableLegs(); ok {
			e.tradeNumber++
			e.legIn(o, offer, nil)
			return true
		}
	}
	return false
}

// complexExecutable says what a resting complex order could still do.
func (e *Engine) complexExecutable(o *order) string {
	if o.isOutOfDate() {
		return "is a PNP+ order posted at a stale price"
	}
	if !e.hasNetPrice(o.complex.legs) {
		return ""
	}
	if _, ok := o.availableLegs(); ok {
		return "can trade with the legs"
	}
	for _, contra := range e.complexBook(o.complex.legs, o.canonicalSide().Opposite()) {
		if contra.time < o.time && packagePrices(contra, o) != nil {
			return "can trade with a resting complex order"
		}
	}
	return ""
}
