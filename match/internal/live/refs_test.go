package live

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestARefListIsASliceAcrossItsPages(t *testing.T) {
	var (
		list refList
		want []uint32
		next uint32
	)
	for _, length := range []int{1, 0, refsPerPage, refsPerPage + 1, refsPerPage - 1, 3*refsPerPage + 5, 2 * refsPerPage, 0, 4 * refsPerPage} {
		for ; len(want) < length; next++ {
			list.push(next)
			want = append(want, next)
		}
		for ; len(want) > length; want = want[:len(want)-1] {
			require.Equal(t, want[len(want)-1], list.pop())
		}
		require.Equal(t, length, list.len())
		require.True(t, slices.Equal(want, slices.Concat(list.pages...)), "at length %d", length)
		for i, ref := range want {
			require.Equal(t, ref, *list.at(uint32(i)))
		}
	}
}

func TestARefListKeepsAPageThatItHasEmptied(t *testing.T) {
	var list refList
	for ref := range uint32(refsPerPage) {
		list.push(ref)
	}
	require.Zero(t, testing.AllocsPerRun(10, func() {
		list.push(0)
		list.pop()
	}))
}
