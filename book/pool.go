package book

import (
	"github.com/google/btree"

	ot "github.com/curbmatch/curb/ordertypes"
)

const (
	cacheBits     = 12
	levelsAtATime = 64
)

// A Pool holds what books share: spare levels and a cache from price to level.
// The zero Pool is ready. Use one book with one pool only.
type Pool struct {
	spare   []*Level
	nodes   *btree.FreeListG[rung]
	ladders uint32
	// cache may hold anything: a hit is checked against the level itself.
	cache [1 << cacheBits]*Level
}

// Remove takes e out of the book that it is in.
func (p *Pool) Remove(e *Entry) {
	l := e.level
	if l.dequeue(e); l.size == 0 {
		p.release(l)
	}
}

func (p *Pool) levelAt(d *ladder, side ot.Side, price ot.Price) *Level {
	if len(d.near) <= shallow {
		if d.near == nil {
			p.ladders++
			d.near, d.side, d.salt = d.inline[:0], side, p.ladders
		}
		return d.obtain(p, price)
	}
	const goldenRatio = 0x9e3779b97f4a7c15
	slot := &p.cache[(uint64(price)+uint64(d.salt)<<32)*goldenRatio>>(64-cacheBits)]
	l := *slot
	if l == nil || l.price != price || l.ladder != d {
		l = d.obtain(p, price)
		*slot = l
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
