package book

import (
	"slices"

	"github.com/google/btree"

	ot "github.com/curbmatch/curb/ordertypes"
)

const (
	// shallow is how many levels a side holds without allocating, and scans
	// without the price cache.
	shallow = 4
	// nearMax bounds the array, and so the cost of shifting it.
	nearMax = 256
	// linearScanLimit is how near the top a level must be for a walk to it to beat a search.
	linearScanLimit = 16
	// batch is how many levels move between array and tree at once, so that a
	// book at the boundary does not go back and forth.
	batch      = 32
	treeDegree = 16
)

// A rung is a level with its rank beside it, so that a search reads no levels.
type rung struct {
	rank  ot.Price
	level *Level
}

// A ladder is one side's levels in order. Every level in far is worse than
// every level in near, and near is empty only if far is.
type ladder struct {
	best   *Level
	near   []rung // best last
	far    *btree.BTreeG[rung]
	salt   uint32 // keeps ladders apart in the price cache
	side   ot.Side
	inline [shallow]rung
	_      [16]byte // to make two cache lines
}

// guess returns the level with this rank, if there is one, and otherwise
// anything. The ladder must be shallow and not empty. It takes no branch, since
// none could be predicted.
func (d *ladder) guess(rank ot.Price) *Level {
	r := d.near[:shallow]
	return r[(oneIf(r[1].rank == rank)|oneIf(r[2].rank == rank)*2|oneIf(r[3].rank == rank)*3)&3].level
}

func oneIf(b bool) (n uint8) {
	if b {
		n = 1
	}
	return n
}

// search returns the index in near of the first rung at or above rank.
func (d *ladder) search(rank ot.Price) int {
	near := d.near
	if len(near) == 0 {
		return 0
	}
	// Prices are unpredictable, so halve by arithmetic rather than by branches.
	base := 0
	for n := len(near); n > 1; n -= n >> 1 {
		base += n >> 1 & int((near[base+n>>1].rank-rank)>>63)
	}
	return base - int((near[base].rank-rank)>>63)
}

// isFar reports whether rank belongs in the tree.
func (d *ladder) isFar(rank ot.Price) bool { return d.far != nil && rank < d.near[0].rank }

func (d *ladder) find(rank ot.Price) *Level {
	if d.isFar(rank) {
		r, _ := d.far.Get(rung{rank: rank})
		return r.level
	}
	if i := d.search(rank); i < len(d.near) && d.near[i].rank == rank {
		return d.near[i].level
	}
	return nil
}

// below returns the best level that is worse than rank, or nil.
func (d *ladder) below(rank ot.Price) *Level {
	if n := len(d.near); n > 1 && d.near[n-1].rank == rank { // a walk starts at the top
		return d.near[n-2].level
	}
	if i := d.search(rank); i > 0 {
		return d.near[i-1].level
	}
	var found *Level
	if d.far != nil {
		d.far.DescendLessOrEqual(rung{rank: rank - 1}, func(r rung) bool {
			found = r.level
			return false
		})
	}
	return found
}

// obtain returns the level at a price, taking one from p if there is none.
func (d *ladder) obtain(p *Pool, price ot.Price) *Level {
	rank := d.side.Rank(price)
	if d.isFar(rank) {
		r, ok := d.far.Get(rung{rank: rank})
		if !ok {
			r = rung{rank, p.newLevel(d, price)}
			d.far.ReplaceOrInsert(r)
		}
		return r.level
	}
	i := len(d.near)
	if i <= linearScanLimit || d.near[i-linearScanLimit].rank < rank {
		for i > 0 && d.near[i-1].rank >= rank {
			i--
		}
	} else {
		i = d.search(rank)
	}
	if i < len(d.near) && d.near[i].rank == rank {
		return d.near[i].level
	}
	l := p.newLevel(d, price)
	d.near = append(d.near, rung{})
	if i < len(d.near)-1 {
		copy(d.near[i+1:], d.near[i:])
	}
	d.near[i] = rung{rank, l}
	d.best = d.near[len(d.near)-1].level
	if len(d.near) > nearMax {
		d.spill(p)
	}
	return l
}

func (d *ladder) drop(rank ot.Price) {
	if d.isFar(rank) {
		d.far.Delete(rung{rank: rank})
		d.forgetEmptyTree()
		return
	}
	last := len(d.near) - 1
	if near := d.near; last < linearScanLimit || near[last-linearScanLimit].rank < rank {
		for i, carried := last, near[last]; carried.rank != rank; {
			i--
			near[i], carried = carried, near[i]
		}
	} else {
		i := d.search(rank)
		copy(near[i:], near[i+1:])
	}
	d.near[last].rank = 0 // so that guess passes it over
	d.near = d.near[:last]
	if last == 0 && d.far != nil {
		d.refill()
	}
	if d.best = nil; len(d.near) > 0 {
		d.best = d.near[len(d.near)-1].level
	}
}

// spill moves the worst of near into the tree.
func (d *ladder) spill(p *Pool) {
	if d.far == nil {
		d.far = p.newTree()
	}
	for _, r := range d.near[:batch] {
		d.far.ReplaceOrInsert(r)
	}
	d.near = slices.Delete(d.near, 0, batch)
}

// refill moves the best of the tree into near, which is empty.
func (d *ladder) refill() {
	for range min(batch, d.far.Len()) {
		r, _ := d.far.DeleteMax()
		d.near = append(d.near, r)
	}
	slices.Reverse(d.near)
	d.forgetEmptyTree()
}

func (d *ladder) forgetEmptyTree() {
	if d.far.Len() == 0 {
		d.far = nil
	}
}
