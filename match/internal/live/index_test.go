package live

import (
	"testing"

	"github.com/stretchr/testify/require"

	ot "github.com/curbmatch/curb/ordertypes"
)

// Among this many random hashes the longest chain is 7 or 8, so none should overflow.
func TestNoUsualPatternOfIDsMakesLongChains(t *testing.T) {
	const orders = 20_000
	check := func(firms uint64, id func(firm, n uint64) uint64, pattern string, shift int) {
		s := NewStore()
		for i := range uint64(orders) {
			firm := 1 + i%firms
			s.Add(&ot.Order{Firm: ot.FirmID(firm), ID: ot.OrderID(id(firm, 1+i/firms))})
		}
		require.Empty(t, s.index.overflow, "%d firms with ids %s<<%d", firms, pattern, shift)
	}
	for shift := range 49 {
		check(1, func(_, n uint64) uint64 { return n << shift }, "n", shift)
		check(200, func(_, n uint64) uint64 { return n << (shift + 8) }, "n", shift+8)
		check(200, func(firm, n uint64) uint64 { return firm<<(shift+8) | n }, "n|firm", shift+8)
	}
}

// A small table is where ids that are kept in order could crowd a few buckets.
func TestIDsThatRiseByAPowerOfTwoSuitASmallTable(t *testing.T) {
	for shift := range 56 {
		s := NewStore()
		for n := range ot.OrderID(200) {
			s.Add(&ot.Order{Firm: 1, ID: n << shift})
			require.Empty(t, s.index.overflow, "%d ids n<<%d", n+1, shift)
		}
	}
}

func TestIDsChosenToCollideAreFoundWithoutALongChain(t *testing.T) {
	s := NewStore()
	var orders []*Order
	for id := ot.OrderID(1); len(orders) < 100; id++ {
		if hash(1, id)%sparseBuckets == 0 {
			orders = append(orders, s.Add(&ot.Order{Firm: 1, ID: id}))
		}
	}
	require.Len(t, s.index.overflow, len(orders)-maxChain)
	for _, o := range orders {
		require.Same(t, o, s.Find(1, o.ID))
		s.Release(o)
		require.Nil(t, s.Find(1, o.ID))
	}
	require.Zero(t, s.Len())
}

func TestTheShortCutsLeaveASpilledOrderAlone(t *testing.T) {
	s := NewStore()
	var orders []*Order
	for id := ot.OrderID(1); len(orders) <= maxChain; id++ {
		if hash(1, id)%sparseBuckets == 0 {
			orders = append(orders, s.Add(&ot.Order{Firm: 1, ID: id}))
		}
	}
	spilled := orders[maxChain]
	require.False(t, s.TryReleaseAt(s.Locate(1, spilled.ID), spilled))
	s.Release(spilled)
	require.Nil(t, s.TryAddAt(s.Locate(1, spilled.ID), 1), "the firm has a spare record, but the chain is full")

	spilled = s.Add(&ot.Order{Firm: 1, ID: spilled.ID})
	for _, o := range orders[:maxChain] {
		s.Release(o)
	}
	require.False(t, s.Free(s.Guess(1, spilled.ID)), "the chain is empty, but the id is in use")
}

func TestNoOrderGrowsTheIndexByMoreThanAPage(t *testing.T) {
	const orders = 3 * sparseBuckets
	s := NewStore()
	for id := range ot.OrderID(orders) {
		before := s.index.made
		s.Add(&ot.Order{Firm: 1, ID: id * 7919})
		require.LessOrEqual(t, s.index.made-before, 1)
	}
	require.Equal(t, orders, s.index.made*bucketsPerPage)
	for id := range ot.OrderID(orders) {
		require.Equal(t, id*7919, s.Find(1, id*7919).ID)
	}
}
