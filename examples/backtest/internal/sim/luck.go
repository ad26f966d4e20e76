package sim

import (
	"fmt"
	"hash/fnv"
	"math/rand/v2"

	ot "github.com/curbmatch/curb/ordertypes"
)

// luck is one tick's random numbers.
type luck [3]uint64

func (l luck) within(i int, s Share) bool { return Share(l[i]%uint64(Whole)) < s }

// dice gives one series' luck. That follows from the seed, the series and the
// time alone: so every case and every setting meets the same, and a row or a
// file more or less does not change what befalls the rest.
type dice struct {
	key  uint64
	last ot.Time
	pcg  rand.PCG
}

func newDice(seed uint64, series ot.Series) dice {
	hash := fnv.New64a()
	fmt.Fprint(hash, seed, " ", series)
	return dice{key: hash.Sum64()}
}

func (d *dice) roll(now ot.Time) luck {
	if now != d.last {
		d.last = now
		d.pcg.Seed(d.key, uint64(now))
	}
	return luck{d.pcg.Uint64(), d.pcg.Uint64(), d.pcg.Uint64()}
}
