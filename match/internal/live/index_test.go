package live

import (
	"testing"

	"github.com/stretchr/testify/require"

	ot "github.com/curbmatch/curb/ordertypes"
)

// Among this many random hashes the longest chain is 7 or 8.
func TestNoUsualPatternOfIDsMakesLongChains(t *testing.T) {
	const orders, longest = 20_000, 12
	check := func(firms uint64, id func(firm, n uint64) uint64, pattern string, shift int) {
		s := NewStore()
		for i := range uint64(orders) {
			firm := 1 + i%firms
			s.Add(&ot.Order{Firm: ot.FirmID(firm), ID: ot.OrderID(id(firm, 1+i/firms))})
		}
		for _, n := range s.orderIndex.buckets {
			length := 0
			for ; n != nil; n = n.next {
				length++
			}
			if length > longest {
				require.Failf(t, "a long chain", "%d firms with ids %s<<%d: a chain of %d", firms, pattern, shift, length)
			}
		}
	}
	for shift := range 49 {
		check(1, func(_, n uint64) uint64 { return n << shift }, "n", shift)
		check(200, func(_, n uint64) uint64 { return n << (shift + 8) }, "n", shift+8)
		check(200, func(firm, n uint64) uint64 { return firm<<(shift+8) | n }, "n|firm", shift+8)
	}
}
