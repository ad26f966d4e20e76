package alloc

import (
	"cmp"
	"slices"

	ot "github.com/curbmatch/curb/ordertypes"
)

// SizeProRata shares the balance by size among non-Customers' orders and
// quotes (964NY). Those who took a greater-of entitlement come in only for
// what the others cannot fill.
func SizeProRata(r *Round) { r.proRata(NonCustomers) }

// ProRataAll is [SizeProRata] with Customers among the rest.
func ProRataAll(r *Round) { r.proRata(Everyone) }

func (r *Round) proRata(queues Queues) {
	if r.balance == 0 {
		return
	}
	r.members = r.members[:0]
	c := cursor{queues: queues & r.present}
	if (c.queues == Quotes || c.queues == Orders) && len(r.aside) == 0 {
		r.Share(r.whole(c.queues), r.balance, ot.StepProRata)
		return
	}
	for i := r.advance(&c); i >= 0; i = r.advance(&c) {
		if !slices.Contains(r.aside, i) {
			r.members = append(r.members, i)
		}
	}
	r.Share(r.members, r.balance, ot.StepProRata)
	r.Share(r.aside, r.balance, ot.StepProRata)
}

// A share is one claim's part of a pot.
type share struct {
	claim, whole ot.Size
	fraction     ot.Size // in units of one over the claims' total
}

// Share gives up to pot contracts to some interests in proportion to their
// sizes. Shares round down, and the contracts left over go one each by largest
// fraction, then larger size, then the order given.
func (r *Round) Share(among []Index, pot ot.Size, step ot.Step) {
	if pot == 0 || len(among) == 0 {
		return
	}
	var total ot.Size
	r.shares = r.shares[:0]
	for _, i := range among {
		if i < 0 || int(i) >= len(r.seen) {
			r.fail("index %d names no interest", i)
			return
		}
		size := r.seen[i].Size
		r.shares = append(r.shares, share{claim: size, whole: size})
		total += size
	}
	if pot < 0 || pot > r.balance {
		r.fail("a pot of %d with a balance of %d", pot, r.balance)
		return
	}
	if pot < total {
		r.divide(pot, total)
	}
	for k, i := range among {
		s := &r.shares[k]
		r.Give(i, s.whole, Why{Step: step, Pot: pot, Claim: s.claim, Claims: total})
	}
}

func (r *Round) divide(pot, total ot.Size) {
	left := pot
	for k := range r.shares {
		s := &r.shares[k]
		s.whole, s.fraction = pot*s.claim/total, pot*s.claim%total
		left -= s.whole
	}
	// Usually a contract or two is left, and a scan for each beats a sort.
	const few = 4
	if left <= few {
		for range left {
			first := 0
			for k := range r.shares {
				if r.shares[k].before(&r.shares[first]) {
					first = k
				}
			}
			r.shares[first].whole++
			r.shares[first].fraction = -1
		}
		return
	}
	r.ranking = r.ranking[:0]
	for k := range r.shares {
		r.ranking = append(r.ranking, int32(k))
	}
	slices.SortFunc(r.ranking, func(a, b int32) int {
		switch x, y := &r.shares[a], &r.shares[b]; {
		case x.before(y):
			return -1
		case y.before(x):
			return 1
		default:
			return cmp.Compare(a, b)
		}
	})
	for _, k := range r.ranking[:left] {
		r.shares[k].whole++
	}
}

// before reports whether s has the better right to a contract that is left over.
func (s *share) before(other *share) bool {
	return s.fraction > other.fraction || s.fraction == other.fraction && s.claim > other.claim
}
