package reference

import (
	"cmp"
	"slices"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// A share is the contracts that one step gives to one resting interest.
type share struct {
	to   *order
	size ot.Size
	step ot.Step
}

// A claim is one interest at the price, with the size that earlier steps left it.
type claim struct {
	*order
	size ot.Size
}

// An allocation divides an incoming order among the interest at one price.
type allocation struct {
	claims  []*claim // by time
	balance ot.Size
	shares  []share
}

func newAllocation(level []*order, size ot.Size) *allocation {
	a := &allocation{balance: size}
	for _, o := range level {
		c := &claim{o, o.shown}
		if o.kind == msg.CrowdParty {
			c.size = o.open
		}
		a.claims = append(a.claims, c)
	}
	return a
}

func (e *Engine) knownAllocation(name string) bool {
	if slices.Contains([]string{"globex-a", "globex-c", "globex-k", "makers-first", "falling-entitlement"}, name) {
		return e.corrected() || name == "globex-k" && e.config.GlobexK != Globex{}
	}
	return slices.Contains([]string{"", "amex", "amex-greater-of", "pro-rata", "price-time"}, name)
}

// allocate runs the class's strategy (964NY). Entitlements apply only if the
// incoming order is given.
func (e *Engine) allocate(c *class, level []*order, size ot.Size, in *order) []share {
	a := newAllocation(level, size)
	if g, ok := e.globex(c.Allocation); ok {
		return a.globex(g, c)
	}
	switch c.Allocation {
	case "makers-first":
		return a.makersFirst()
	case "falling-entitlement":
		return a.fallingEntitlement(c, in)
	case "price-time":
		return a.priceTime()
	case "pro-rata":
		a.proRata(a.claims, size, ot.StepProRata)
		return a.shares
	}
	a.inTurn(where(a.claims, (*claim).isCustomer), ot.StepCustomer)
	a.claims = where(a.claims, func(c *claim) bool { return !c.isCustomer() })
	var stayOut []*claim
	if in != nil && a.balance > 0 {
		stayOut = e.entitle(a, c, in)
	}
	a.proRata(where(a.claims, func(c *claim) bool { return !slices.Contains(stayOut, c) }), a.balance, ot.StepProRata)
	a.proRata(stayOut, a.balance, ot.StepProRata)
	return a.shares
}

// entitle gives at most one entitlement, and returns who then stays out of the
// pro rata step.
func (e *Engine) entitle(a *allocation, c *class, in *order) (stayOut []*claim) {
	quotes := where(a.claims, (*claim).isQuote)
	directed := where(quotes, func(q *claim) bool { return q.Firm == in.Directed })
	pool := where(quotes, func(q *claim) bool { return c.role(q.Firm).InPool() })
	greaterOf := c.Allocation == "amex-greater-of"

	entitled := pool
	switch {
	case len(directed) > 0:
		entitled = directed
		a.give(directed[0], a.entitlement(directed, greaterOf), ot.StepDirected)
	case in.filled+in.open <= ot.Size(e.config.SmallOrder) && a.smallOrder(c, pool):
		return nil
	case len(pool) > 0:
		a.specialistPool(c, pool, a.entitlement(pool, greaterOf), ot.Size(e.config.Weight))
	}
	if greaterOf {
		return entitled
	}
	return nil
}

// entitlement is 40% of the balance, provided that they quote as much. In the
// greater-of variant it is that or their pro rata share, up to their size.
func (a *allocation) entitlement(quotes []*claim, greaterOf bool) ot.Size {
	size, forty := total(quotes), a.balance*40/100
	switch {
	case greaterOf:
		return min(size, max(forty, a.balance*size/total(a.claims)))
	case size >= forty:
		return forty
	default:
		return 0
	}
}

// smallOrder gives the whole balance to the next member of the pool that can
// take it, and reports whether there is one.
func (a *allocation) smallOrder(c *class, pool []*claim) bool {
	number := func(q *claim) int { return c.maker(q.Firm).number }
	able := sorted(where(pool, func(q *claim) bool { return q.size >= a.balance }), func(p, q *claim) int {
		return cmp.Or(trueFirst(number(p) > c.rotation, number(q) > c.rotation), cmp.Compare(number(p), number(q)))
	})
	if len(able) == 0 {
		return false
	}
	c.rotation = number(able[0])
	a.give(able[0], a.balance, ot.StepSmallOrder)
	return true
}

// specialistPool divides the pool's entitlement among its members (964.2NY).
func (a *allocation) specialistPool(c *class, pool []*claim, n, weight ot.Size) {
	eSpecialists := where(pool, func(q *claim) bool { return c.role(q.Firm) == ot.ESpecialist })
	if specialist := first(pool, func(q *claim) bool { return c.role(q.Firm) == ot.Specialist }); specialist != nil {
		most := n
		if len(eSpecialists) == 1 {
			most = n * 2 / 3
		} else if len(eSpecialists) > 1 {
			most = n / 2
		}
		if c.fault == SpecialistUncapped {
			most = n
		}
		weighted := weight * specialist.size
		gets := min(n*weighted/(weighted+total(eSpecialists)), specialist.size, most)
		a.give(specialist, gets, ot.StepPool)
		n -= gets
	}
	a.proRata(eSpecialists, n, ot.StepPool)
}

// proRata shares up to n by size. Shares round down, and the leftover contracts
// go one each by largest fraction, then larger size, then time.
func (a *allocation) proRata(claims []*claim, n ot.Size, step ot.Step) {
	all := total(claims)
	if n = min(n, all); n == 0 {
		return
	}
	leftover := n
	for _, c := range claims {
		leftover -= n * c.size / all
	}
	lucky := sorted(slices.Clone(claims), func(p, q *claim) int {
		return cmp.Or(cmp.Compare(n*q.size%all, n*p.size%all), cmp.Compare(q.size, p.size))
	})[:leftover]
	for _, c := range claims {
		gets := n * c.size / all
		if slices.Contains(lucky, c) {
			gets++
		}
		a.give(c, gets, step)
	}
}

func (a *allocation) priceTime() []share {
	a.inTurn(a.claims, ot.StepTime)
	return a.shares
}

// inTurn fills each claim before the next.
func (a *allocation) inTurn(claims []*claim, step ot.Step) {
	for _, c := range claims {
		a.give(c, min(c.size, a.balance), step)
	}
}

func (a *allocation) give(c *claim, n ot.Size, step ot.Step) {
	if n > 0 {
		c.size -= n
		a.balance -= n
		a.shares = append(a.shares, share{c.order, n, step})
	}
}

func total(claims []*claim) (n ot.Size) {
	for _, c := range claims {
		n += c.size
	}
	return n
}
