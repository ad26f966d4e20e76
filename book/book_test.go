package book_test

import (
	"cmp"
	"flag"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/curbmatch/curb/book"
	ot "github.com/curbmatch/curb/ordertypes"
)

func TestMain(m *testing.M) {
	// A default only: the command line is parsed later.
	if err := flag.Set("rapid.seed", "964"); err != nil {
		panic(err)
	}
	m.Run()
}

// A row is an entry as the slow, obvious book knows it.
type row struct {
	book.Place
	size ot.Size
	ref  uint32
}

// A twin is a book beside a plain list of what it should hold.
type twin struct {
	book    book.Book
	pool    *book.Pool
	entries []*book.Entry // by Ref
	rows    []row
}

func (w *twin) put(t require.TestingT, ref uint32, at book.Place, size ot.Size) {
	if int(ref) == len(w.entries) {
		w.entries = append(w.entries, &book.Entry{Ref: ref})
	}
	w.forget(ref)
	w.rows = append(w.rows, row{at, size, ref})
	require.Equal(t, w.isBest(at), w.book.Put(w.pool, w.entries[ref], at, size), "whether %+v is at the top", at)
}

func (w *twin) remove(t require.TestingT, r row) {
	require.Equal(t, w.isBest(r.Place), w.pool.Remove(w.entries[r.ref]), "whether %+v was at the top", r)
	require.Nil(t, w.entries[r.ref].Level())
	require.Zero(t, w.entries[r.ref].Size())
	require.False(t, w.pool.Remove(w.entries[r.ref]), "removing it again")
	w.forget(r.ref)
}

func (w *twin) forget(ref uint32) {
	w.rows = slices.DeleteFunc(w.rows, func(r row) bool { return r.ref == ref })
}

func (w *twin) isBest(at book.Place) bool {
	return !slices.ContainsFunc(w.rows, func(r row) bool { return r.Side == at.Side && !at.Side.Reaches(at.Price, r.Price) })
}

func (w *twin) check(t require.TestingT) {
	want := slices.SortedFunc(slices.Values(w.rows), func(a, b row) int {
		return cmp.Or(cmp.Compare(a.Side, b.Side), cmp.Compare(a.Side.Rank(b.Price), a.Side.Rank(a.Price)), cmp.Compare(a.Stamp, b.Stamp))
	})
	var got []row
	for _, side := range []ot.Side{ot.Buy, ot.Sell} {
		var top ot.Level
		for level := range w.book.Levels(side) {
			var size ot.Size
			for e := range level.Entries() {
				got = append(got, row{book.Place{Price: level.Price(), Stamp: e.Stamp(), Side: side, Queue: e.Queue()}, e.Size(), e.Ref})
				size += e.Size()
			}
			require.True(t, size > 0 && size == level.Size() && level == w.book.At(side, level.Price()), "the level at %v", level.Price())
			top = cmp.Or(top, ot.Level{Price: level.Price(), Size: size})
		}
		require.Equal(t, top, w.book.Top(side))
		require.Equal(t, top.Size > 0, w.book.Crosses(side.Opposite(), top.Price))
		require.False(t, w.book.Crosses(side.Opposite(), top.Price+side.Rank(1)))
	}
	require.Equal(t, want, got)
}

// Two books share the pool, and prices that are under a cent apart share a
// place in its cache.
func TestBooksAgreeWithSortedLists(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		pool := new(book.Pool)
		twins := []*twin{{pool: pool}, {pool: pool}}
		prices := rapid.Int64Range(1, rapid.SampledFrom([]int64{3, 6, 40}).Draw(t, "prices"))
		step := rapid.SampledFrom([]ot.Price{1, ot.Cent}).Draw(t, "step")
		for n := range uint64(150) {
			w := rapid.SampledFrom(twins).Draw(t, "book")
			at := book.Place{
				Price: ot.Price(prices.Draw(t, "price")) * step,
				Stamp: rapid.Uint64Range(0, 3).Draw(t, "era")*1000 + n, // so some go in mid-queue
				Side:  rapid.SampledFrom([]ot.Side{ot.Buy, ot.Sell}).Draw(t, "side"),
				Queue: rapid.SampledFrom([]book.Queue{book.Customers, book.Quotes, book.Orders}).Draw(t, "queue"),
			}
			size, action := ot.Size(rapid.IntRange(1, 9).Draw(t, "size")), rapid.IntRange(0, 5).Draw(t, "action")
			if len(w.rows) == 0 || action > 3 {
				w.put(t, uint32(len(w.entries)), at, size)
			} else if r := &w.rows[rapid.IntRange(0, len(w.rows)-1).Draw(t, "entry")]; action == 0 {
				w.entries[r.ref].Resize(size)
				r.size = size
			} else if action == 1 {
				w.put(t, r.ref, at, size)
			} else {
				w.remove(t, *r)
			}
			w.check(t)
		}
	})
}

// A thousand levels overflow the array into the tree, and come back.
func TestDeepBookKeepsItsOrder(t *testing.T) {
	const levels = 1000
	for _, side := range []ot.Side{ot.Buy, ot.Sell} {
		for _, stride := range []int{1, levels - 1, 387} {
			w := twin{pool: new(book.Pool)}
			for n := range 2 * levels {
				w.put(t, uint32(n), book.Place{Price: ot.Price(1+n*stride%levels) * ot.Cent, Stamp: uint64(n), Side: side}, 1)
			}
			require.Nil(t, w.book.At(side, ot.Cent+1))
			for n := 0; len(w.rows) > 0; n++ {
				if n%100 == 0 {
					w.check(t)
				}
				ref := w.book.Best(side).Earliest().Ref
				if n%3 == 0 {
					ref = w.rows[n%len(w.rows)].ref
				}
				w.remove(t, w.rows[slices.IndexFunc(w.rows, func(r row) bool { return r.ref == ref })])
			}
			w.check(t)
		}
	}
}
