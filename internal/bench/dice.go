package bench

import ot "github.com/curbmatch/curb/ordertypes"

// dice is Steele, Lea and Flood's SplitMix64, which the common flow is defined by.
type dice uint64

const defaultSeed dice = 20261225

// roll returns a number from 0 to n-1.
func (d *dice) roll(n int) int {
	*d += 0x9e3779b97f4a7c15
	return int(scramble(uint64(*d)) % uint64(n))
}

func (d *dice) side() ot.Side { return ot.Buy + ot.Side(d.roll(2)) }

// scramble is one-to-one, and only zero maps to zero.
func scramble(x uint64) uint64 {
	x ^= x >> 30
	x *= 0xbf58476d1ce4e5b9
	x ^= x >> 27
	x *= 0x94d049bb133111eb
	return x ^ x>>31
}
