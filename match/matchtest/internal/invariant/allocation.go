package invariant

import (
	"github.com/curbmatch/curb/match/matchtest/internal/rule"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// A round is the trades of one incoming order with what is displayed at one price.
type round struct {
	incoming *interest
	series   *series
	price    ot.Price
	claims   []claim // in time order
	// size is what the incoming order brought to the price, and whole its entire size.
	size, whole ot.Size
	entitled    bool // entitlements are sure to apply
	sweep       bool // of the opening, which goes by time under any allocation
}

// steps is enough to hold those for which sharesDisplayed is true.
const steps = ot.StepLeveling + 1

// sharesDisplayed reports whether a step is one of a built-in strategy's.
func sharesDisplayed(s ot.Step) bool {
	return s <= ot.StepTime || s >= ot.StepTop && s <= ot.StepLeveling
}

// A claim is one interest's displayed size, and what the round gave it.
type claim struct {
	*interest
	shown ot.Size
	role  ot.Role
	got   [steps]ot.Size
}

func (c *claim) isCustomer() bool { return c.Capacity == ot.Customer }

func (c *claim) total() (n ot.Size) {
	for _, size := range c.got {
		n += size
	}
	return n
}

func (c *claim) entitlement() ot.Size {
	return c.got[ot.StepDirected] + c.got[ot.StepSmallOrder] + c.got[ot.StepPool]
}

// allocated adds a trade to its round. The floor has priorities of its own.
func (k *Checker) allocated(s *series, t *msg.Trade, incoming, resting *interest) {
	r := &k.round
	slot, shares := k.slot(t.Step)
	if r.incoming != incoming || r.series != s || r.price != t.Price || !shares {
		k.endRound()
	}
	if !shares || incoming == nil || k.isOnFloor(incoming) {
		return
	}
	if r.incoming == nil {
		k.beginRound(s, t, incoming)
	}
	for i := range r.claims {
		if c := &r.claims[i]; c.interest == resting && c.total()+t.Size <= c.shown {
			c.got[slot] += t.Size
			return
		}
	}
	k.fail(rule.Book, "%v was allocated %d at %v, and does not display that there", resting, t.Size, t.Price)
}

func (k *Checker) beginRound(s *series, t *msg.Trade, incoming *interest) {
	side := t.Incoming.Opposite()
	away, sweep := s.bestAway(side), k.opening && t.Step == ot.StepTime
	k.round = round{
		incoming: incoming, series: s, price: t.Price, claims: k.round.claims[:0],
		size: incoming.here(), whole: incoming.open + incoming.filled,
		sweep: sweep,
		entitled: incoming.fresh && incoming.kind != msg.ComplexParty && s.awayIsSure() &&
			(away == 0 || side.Reaches(t.Price, away)),
	}
	for _, in := range s.level(side, t.Price) {
		c := claim{interest: in, shown: in.displayed}
		if in.kind == msg.QuoteParty {
			c.role = s.class.maker(in.Firm).role
		}
		k.round.claims = append(k.round.claims, c)
	}
}

func (k *Checker) endRound() {
	r := &k.round
	if r.incoming == nil {
		return
	}
	everyone := func(*claim) bool { return true }
	switch class := r.series.class; {
	case k.violation != nil:
	case r.sweep, class.Allocation == "price-time":
		k.checkTimeOrder(everyone)
	case class.Allocation == "pro-rata":
		k.checkProRata(everyone)
	case class.Allocation == "amex":
		k.checkAmex()
	case class.Allocation == "makers-first":
		k.checkTimeOrder((*claim).isCustomer)
		k.checkMakersFirst()
	case class.Allocation == "globex-a", class.Allocation == "globex-c", class.Allocation == "globex-k":
		k.checkGlobex()
	case class.putsCustomersFirst():
		k.checkTimeOrder((*claim).isCustomer)
	}
	if k.anyRequired && k.violation == nil && !r.sweep && r.series.class.Allocation != "amex" {
		k.checkRequired()
	}
	r.incoming = nil
}

func (k *Checker) checkAmex() {
	k.checkTimeOrder((*claim).isCustomer)
	k.checkEntitlement()
	k.checkProRata(func(c *claim) bool { return !c.isCustomer() })
}

func (k *Checker) checkTimeOrder(among func(*claim) bool) {
	var before *claim
	for i := range k.round.claims {
		c := &k.round.claims[i]
		if !among(c) {
			continue
		}
		if before != nil && k.broken(rule.TimePriority, c.total() == 0 || before.total() == before.shown) {
			k.fail(rule.TimePriority, "%v traded at %v ahead of %v, which was earlier", c.interest, k.round.price, before.interest)
		}
		before = c
	}
}

// checkProRata allows any share that is the exact one, rounded up or down.
func (k *Checker) checkProRata(among func(*claim) bool) {
	var pot, sizes ot.Size
	for i := range k.round.claims {
		if c := &k.round.claims[i]; among(c) {
			pot, sizes = pot+c.total()-c.entitlement(), sizes+c.shown-c.entitlement()
		}
	}
	for i := range k.round.claims {
		c := &k.round.claims[i]
		size, got := c.shown-c.entitlement(), c.total()-c.entitlement()
		if among(c) && pot > 0 && size < sizes && k.broken(rule.ProRata, got >= pot*size/sizes && got <= ceilDiv(pot*size, sizes)) {
			k.fail(rule.ProRata, "%v has %d of the %d at %v, and got %d of %d", c.interest, size, sizes, k.round.price, got, pot)
		}
	}
}

func ceilDiv(a, b ot.Size) ot.Size { return (a + b - 1) / b }

// An entitlements is a round's figures, added up.
type entitlements struct {
	balance            ot.Size
	low, high          ot.Size // 40% of the balance, at either rounding that is allowed
	directed           *claim
	pool, largest      ot.Size // the pool's size, and its largest member's
	eSpecialistsFilled bool
	given              [steps]ot.Size
	smallTakers        int
}

func (k *Checker) entitlements() entitlements {
	const percent = 40
	r := &k.round
	e := entitlements{balance: r.size, eSpecialistsFilled: true}
	for i := range r.claims {
		c := &r.claims[i]
		for step, size := range c.got {
			e.given[step] += size
		}
		if c.Capacity == ot.Customer {
			e.balance -= c.total()
		}
		if c.kind == msg.QuoteParty && c.Firm == r.incoming.Directed {
			e.directed = c
		}
		if c.role.InPool() {
			e.pool, e.largest = e.pool+c.shown, max(e.largest, c.shown)
			e.smallTakers += int(min(c.got[ot.StepSmallOrder], 1))
		} else if k.broken(rule.Pool, c.got[ot.StepPool]+c.got[ot.StepSmallOrder] == 0) {
			k.fail(rule.Pool, "%v is not a quote of the Specialist Pool, and had its entitlement", c.interest)
		}
		if c.role == ot.ESpecialist && c.got[ot.StepPool] < c.shown {
			e.eSpecialistsFilled = false
		}
	}
	if e.low, e.high = e.balance*percent/100, ceilDiv(e.balance*percent, 100); k.exact {
		e.high = e.low
	}
	return e
}

// checkEntitlement judges only an arrival's first price, where the exchange's
// text leaves no doubt.
func (k *Checker) checkEntitlement() {
	r := &k.round
	if !r.entitled {
		return
	}
	e := k.entitlements()
	directed, small, pool := e.given[ot.StepDirected], e.given[ot.StepSmallOrder], e.given[ot.StepPool]
	// Someone with less than the high figure may be held not to qualify.
	fair := func(got, size ot.Size) bool {
		return got >= e.low && got <= e.high && size >= e.low || got == 0 && size < e.high
	}
	switch {
	case e.balance <= 0:
	case e.directed != nil:
		if got := e.directed.got[ot.StepDirected]; k.broken(rule.Directed, fair(got, e.directed.shown) && directed+small+pool == got) {
			k.fail(rule.Directed, "of a balance of %d, %v, for %d, was given %d as its entitlement, and others %d",
				e.balance, e.directed.interest, e.directed.shown, got, directed+small+pool-got)
		}
	case directed > 0:
		k.fail(rule.Directed, "%d went to a maker that %v was not directed to", directed, r.incoming)
	case r.whole <= ot.Size(k.settings.SmallOrder) && e.largest >= e.balance:
		if k.broken(rule.SmallOrder, small == e.balance && e.smallTakers == 1) {
			k.fail(rule.SmallOrder, "of a small order's balance of %d, %d went to %d members of the pool", e.balance, small, e.smallTakers)
		}
	case small > 0:
		k.fail(rule.SmallOrder, "%v, for %d, was treated as a small order", r.incoming, r.whole)
	case e.pool > 0:
		// The Specialist's cap can leave more than the e-Specialists can take.
		capped := pool > 0 && pool < e.low && e.eSpecialistsFilled && e.pool > e.largest
		if k.broken(rule.Pool, fair(pool, e.pool) || capped) {
			k.fail(rule.Pool, "of a balance of %d, the pool, quoting %d, was given %d as its entitlement", e.balance, e.pool, pool)
		}
	}
}
