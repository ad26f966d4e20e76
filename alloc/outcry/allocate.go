package outcry

import (
	"slices"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// Allocate returns the fills of a floor trade, in the order in which they
// print. What they leave of either order did not trade.
//
// Of the orders it reads the side, price, size, series, capacity and "G"
// exemption; the other terms, and price increments, are the caller's to check.
// An error about the trade wraps a [msg.Reason].
func (r Config) Allocate(t ot.FloorTrade, m Market) ([]Fill, error) {
	if err := r.Validate(); err != nil {
		return nil, err
	}
	if err := m.check(); err != nil {
		return nil, err
	}
	if err := checkOrders(&t); err != nil {
		return nil, err
	}
	crowd, err := rankCrowd(t.Crowd)
	if err != nil {
		return nil, err
	}
	r = r.resolved()
	if err := r.checkConditions(&t, &m); err != nil {
		return nil, err
	}
	// The books are used up as the trade goes, so they must not be the caller's.
	m.Bids, m.Asks = slices.Clone(m.Bids), slices.Clone(m.Asks)
	f := floor{rules: r, market: m, crowd: crowd}
	if t.Cross == ot.NoCross {
		f.call(newBroker(Order, &t.Order))
	} else {
		f.cross(t.Cross, newBroker(Order, &t.Order), newBroker(Contra, &t.Contra))
	}
	if f.through {
		return nil, msg.ReasonThroughNBBO
	}
	return f.fills, nil
}

// A floor is one trade in the making. Its sizes count down; its prices stay.
type floor struct {
	rules   Config
	market  Market
	crowd   []answer // as rankCrowd leaves them
	fills   []Fill
	through bool // some fill is through the NBBO
}

// A broker is one of the orders that the Floor Broker represents.
type broker struct {
	party      Party
	side       ot.Side
	limit      ot.Price
	size, left ot.Size
	g          bool
}

func newBroker(kind PartyKind, o *ot.Order) *broker {
	return &broker{
		party: Party{Kind: kind}, side: o.Side, limit: o.Price, size: o.Size, left: o.Size,
		g: o.Instructions.HasAny(ot.GExemption),
	}
}

// A stop is one price on an order's way, with whoever is there to trade with it.
type stop struct {
	price ot.Price
	book  *Level
	crowd []answer
}

// call runs open outcry (963NY).
func (f *floor) call(b *broker) {
	at := f.approach(b)
	f.priority(b, at)
	f.outcry(b, at, nil)
}

// cross runs a cross (934NY to 934.3NY).
func (f *floor) cross(kind ot.Cross, agency, contra *broker) {
	agencyAt := f.clearWay(agency, contra)
	contraAt := f.clearWay(contra, agency)
	var facilitator *broker
	if kind == ot.Facilitation && agency.size >= f.rules.FacilitationSize {
		facilitator = contra
	}
	f.outcry(agency, agencyAt, facilitator)
	if kind == ot.AtRisk {
		f.outcry(contra, contraAt, nil)
	}
	contra.left -= f.trade(agency, contra.party, agency.limit, contra.left, ot.StepCross)
}

// clearWay has b fill all that its cross with other must not print ahead of.
func (f *floor) clearWay(b, other *broker) stop {
	at := f.approach(b)
	f.priority(b, at)
	if other.g {
		f.takeOthers(b, at)
	}
	return at
}

// approach trades at every price better than b's limit, and returns the stop
// at the limit itself.
func (f *floor) approach(b *broker) stop {
	contra := b.side.Opposite()
	book, crowd := f.market.book(contra), f.answers(contra)
	var previous []answer
	for {
		at := stop{price: b.limit, book: &Level{}}
		if len(book) > 0 && b.side.Reaches(at.price, book[0].Price) {
			at.price = book[0].Price
		}
		if len(crowd) > 0 && b.side.Reaches(at.price, crowd[0].Price) {
			at.price = crowd[0].Price
		}
		if len(book) > 0 && book[0].Price == at.price {
			at.book, book = &book[0], book[1:]
		}
		at.crowd, crowd = cut(crowd, func(a *answer) bool { return a.Price == at.price })
		if !f.rules.NoSplitPrice {
			carryClaims(previous, at.crowd)
		}
		if at.price == b.limit || b.left == 0 {
			return at
		}
		f.priority(b, at)
		f.outcry(b, at, nil)
		previous = at.crowd
	}
}

// priority fills those at one price who go before everyone else.
func (f *floor) priority(b *broker, at stop) {
	r := &f.rules
	if r.SplitOrderSize != Off && r.SplitTradedSize != Off && b.size >= r.SplitOrderSize {
		f.splitPrice(b, at, r.SplitTradedSize)
	}
	at.book.Customers -= f.trade(b, Party{Kind: BookCustomers}, at.price, at.book.Customers, ot.StepCustomer)
}

// outcry shares what priority has left at one price.
func (f *floor) outcry(b *broker, at stop, facilitator *broker) {
	if b.left == 0 {
		return
	}
	f.yield(b, at)
	balance, guaranteed := b.left, ot.Size(0)
	if facilitator != nil {
		due := min(percent(balance, f.rules.FacilitationPercent), facilitator.left)
		guaranteed = f.trade(b, facilitator.party, at.price, due, ot.StepFacilitation)
		facilitator.left -= guaranteed
	}
	f.splitPrice(b, at, 1)
	for i := range at.crowd {
		if a := &at.crowd[i]; a.Firm == f.market.Specialist {
			f.takeAnswer(b, a, percent(balance, f.rules.SpecialistPercent)-guaranteed, ot.StepFloorSpecialist)
		}
	}
	for i, n := range byTurn(at.crowd, b.left) {
		f.takeAnswer(b, &at.crowd[i], n, ot.StepCrowd)
	}
	f.takeOthers(b, at)
}

// splitPrice meets the claims of at least the given size, each only once.
func (f *floor) splitPrice(b *broker, at stop, least ot.Size) {
	for i := range at.crowd {
		if a := &at.crowd[i]; a.claim >= least {
			f.takeAnswer(b, a, a.claim, ot.StepSplitPrice)
			a.claim = 0
		}
	}
}

// yield has the crowd fill those on b's own side of the book who are ahead of
// it: Customers, and for a "G" order everyone (933NY).
func (f *floor) yield(b *broker, at stop) {
	own := f.market.book(b.side)
	if len(own) == 0 || own[0].Price != at.price {
		return
	}
	level := &own[0]
	due := min(level.Customers, mostOffered)
	if b.g {
		due += min(level.Others, mostOffered)
	}
	for i, n := range byTurn(at.crowd, due) {
		a := &at.crowd[i]
		customers := min(n, level.Customers)
		f.record(b, Fill{a.party(), Party{Kind: BookCustomers}, at.price, customers, a.Side, ot.StepCustomer})
		f.record(b, Fill{a.party(), Party{Kind: BookOthers}, at.price, n - customers, a.Side, 0})
		a.Size -= n
		level.Customers -= customers
		level.Others -= n - customers
	}
}

func (f *floor) takeOthers(b *broker, at stop) {
	at.book.Others -= f.trade(b, Party{Kind: BookOthers}, at.price, at.book.Others, 0)
}

func (f *floor) takeAnswer(b *broker, a *answer, most ot.Size, step ot.Step) {
	n := f.trade(b, a.party(), a.Price, min(most, a.Size), step)
	a.Size -= n
	a.traded += n
}

// trade fills as much of b as it can, up to most, and returns how much that is.
func (f *floor) trade(b *broker, with Party, price ot.Price, most ot.Size, step ot.Step) ot.Size {
	n := max(min(most, b.left), 0)
	if n > 0 {
		b.left -= n
		f.record(b, Fill{b.party, with, price, n, b.side, step})
	}
	return n
}

// record adds a fill that b caused. Better prices in our own book have traded
// by then, so on the far side only another exchange can be traded through.
func (f *floor) record(b *broker, fill Fill) {
	if fill.Size > 0 {
		f.fills = append(f.fills, fill)
		f.through = f.through || f.market.beats(b.side, fill.Price) || f.market.awayBeats(b.side.Opposite(), fill.Price)
	}
}

// answers returns one side of the crowd, best first.
func (f *floor) answers(s ot.Side) []answer {
	bids, offers := cut(f.crowd, func(a *answer) bool { return a.Side == ot.Buy })
	if s == ot.Buy {
		return bids
	}
	return offers
}

func percent(n ot.Size, p int) ot.Size { return n * ot.Size(max(p, 0)) / 100 }
