package alloc_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/curbmatch/curb/alloc"
	ot "github.com/curbmatch/curb/ordertypes"
)

func TestAnInterestOutOfRangeIsRefused(t *testing.T) {
	for _, size := range []ot.Size{ot.MaxSize + 1, math.MaxInt64 / 3, math.MaxInt64} {
		for _, s := range []alloc.Strategy{alloc.ProRata{}, alloc.Amex{GreaterOf: true}} {
			_, err := new(alloc.Round).Run(s, level(specialist(size), order(size), order(2)), atNBBO(1000), 0)
			require.ErrorIs(t, err, alloc.ErrImpossible)
		}
	}
}

func TestAnOrderWithNoOriginalSizeIsNotTakenForASmallOne(t *testing.T) {
	cases{
		"100": {level(specialist(100), remote(140)), alloc.Incoming{Size: 100, Entitled: true}, "pool a=40 pro-rata a=18 b=42"},
	}.strategy(t, alloc.Amex{})
}
