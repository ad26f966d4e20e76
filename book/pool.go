package book

import (
	"github.com/google/btree"

	ot "github.com/curbmatch/curb/ordertypes"
)

const (
	cacheSize     = 4096
	levelsAtATime = 64
)

// A Pool holds what books share: spare levels and a cache from price to level.
// The zero Pool is ready. Use one book with one pool only.
type Pool struct {
	spare  []*Level
	nodes  *btree.FreeListG[rung]
	salt   uint32 // the last ladder's
	latest uint64 // no entry has a later stamp
	// cache may hold anything: a hit is checked against the level itself.
	cache [cacheSize]*Level
}

// Remove takes e out of the book that it is in, and reports whether it was at
// the best price. If it is in none, nothing happens.
func (p *Pool) Remove(e *Entry) (top bool) {
	l := e.level
	if l == nil {
		return false
	}
	top = l == l.ladder.best
	l.size -= ot.Size(e.size)
	l.queues[e.Queue()].unlink(e)
	e.level, e.size = nil, 0
	if l.size == 0 {
		p.release(l)
	}
	return top
}

// cached returns where the cache would hold a ladder's level at a price.
// Neighbouring prices share cache lines.
func (p *Pool) cached(d *ladder, price ot.Price) **Level {
	return &p.cache[(d.salt+uint32(price)/uint32(ot.Cent))%cacheSize]
}

// obtain finds or makes a level the long way, and remembers it.
func (p *Pool) obtain(d *ladder, side ot.Side, price ot.Price) *Level {
	if d.near == nil {
		const goldenStep = 2531 // of cacheSize, which spreads ladders evenly
		p.salt += goldenStep
		d.near, d.side, d.salt = d.inline[:0], side, p.salt
	}
	l := d.obtain(p, price)
	if len(d.near) > shallow {
		*p.cached(d, price) = l
	}
	return l
}

func (p *Pool) newLevel(d *ladder, price ot.Price) *Level {
	if len(p.spare) == 0 {
		levels := new([levelsAtATime]Level)
		for i := range levels {
			p.spare = append(p.spare, &levels[len(levels)-1-i])
		}
	}
	l := p.spare[len(p.spare)-1]
	p.spare = p.spare[:len(p.spare)-1]
	l.price, l.ladder = price, d
	return l
}

func (p *Pool) release(l *Level) {
	l.ladder.drop(l.rank())
	l.ladder = nil
	p.spare = append(p.spare, l)
}

func (p *Pool) newTree() *btree.BTreeG[rung] {
	if p.nodes == nil {
		p.nodes = btree.NewFreeListG[rung](btree.DefaultFreeListSize)
	}
	return btree.NewWithFreeListG(treeDegree, func(a, b rung) bool { return a.rank < b.rank }, p.nodes)
}
