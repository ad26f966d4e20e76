// Package book keeps one series' displayed interest: price levels, and at each
// a queue in time order for each account type that 964NY tells apart.
//
// It ranks and never matches, so a book may be crossed, as it is before an
// auction. It is built for a market of a million mostly idle series:
//
//   - An [Entry] is intrusive. Embed it in your own order, and putting,
//     resizing and removing it allocate nothing. They take constant time, unless
//     a level is made or dropped.
//   - Spare levels and the price cache belong to a [Pool] that books share.
//   - The levels nearest the top, where nearly everything happens, sit in a
//     short sorted array. A book makes a B-tree only for what lies beyond.
package book

import (
	"iter"

	ot "github.com/curbmatch/curb/ordertypes"
)

// A Book is both sides of one series. The zero Book is empty and ready; do not
// copy one that has been used. A side passed to it must be Buy or Sell.
type Book struct {
	sides [2]ladder
}

func (b *Book) ladder(s ot.Side) *ladder { return &b.sides[s&1] }

// Best returns the best level on a side, or nil.
func (b *Book) Best(s ot.Side) *Level { return b.ladder(s).best }

// Top returns the best price on a side with its size, or the zero Level.
func (b *Book) Top(s ot.Side) ot.Level {
	if l := b.Best(s); l != nil {
		return ot.Level{Price: l.price, Size: l.size}
	}
	return ot.Level{}
}

// Crosses reports whether a limit on one side is at or through the other's best price.
func (b *Book) Crosses(s ot.Side, limit ot.Price) bool {
	best := b.sides[^s&1].best
	return best != nil && s.Rank(limit-best.price) >= 0
}

// At returns the level at a price, or nil.
func (b *Book) At(s ot.Side, price ot.Price) *Level { return b.ladder(s).find(s.Rank(price)) }

// WorseThan returns the best level that is worse than a price, or nil.
func (b *Book) WorseThan(s ot.Side, price ot.Price) *Level { return b.ladder(s).below(s.Rank(price)) }

// Levels yields a side's levels, best first. The loop may change the book: it
// goes on with the best level that is then worse than the last.
func (b *Book) Levels(s ot.Side) iter.Seq[*Level] {
	return func(yield func(*Level) bool) {
		d := b.ladder(s)
		for l := d.best; l != nil; {
			rank := l.rank()
			if !yield(l) {
				return
			}
			l = d.below(rank)
		}
	}
}

// A Place is where an entry stands.
type Place struct {
	Price ot.Price
	// Stamp orders entries by time, lowest first. It must be below 1<<62.
	Stamp uint64
	// Side must be given: to Put, zero is Sell.
	Side ot.Side
	// Queue is Customers if it is left out.
	Queue Queue
}

// Put puts e at a place, and reports whether that is the best price. If e is in
// the book already, it moves. Its size must be from 1 to [ot.MaxSize]. It walks
// the queue only if e's stamp is neither the latest nor the earliest there. It
// checks nothing: see [Book.PutChecked].
func (b *Book) Put(p *Pool, e *Entry, at Place, size ot.Size) (top bool) {
	d := b.ladder(at.Side)
	var l *Level
	if len(d.near) > shallow {
		l = *p.cached(d, at.Price)
	} else if len(d.near) > 0 {
		l = d.guess(at.Side.Rank(at.Price))
	}
	// Most entries are new, and join the back of a level that is there.
	if !l.isAt(d, at.Price) || e.level != nil || at.Stamp < p.latest {
		return b.putAnywhere(p, e, at, size, l)
	}
	p.latest = at.Stamp
	l.push(e, at, size)
	return l == d.best
}

// putAnywhere is Put in full. l is a guess at the level, or nil.
func (b *Book) putAnywhere(p *Pool, e *Entry, at Place, size ot.Size, l *Level) (top bool) {
	d := b.ladder(at.Side)
	if !l.isAt(d, at.Price) {
		l = p.obtain(d, at.Side, at.Price)
	}
	old := e.level
	if old != nil {
		old.size -= ot.Size(e.size)
		old.queues[e.Queue()].unlink(e)
	}
	l.push(e, at, size)
	if at.Stamp >= p.latest {
		p.latest = at.Stamp
	} else if e.prev != nil && e.key < e.prev.key {
		l.queues[at.Queue].advance(e)
	}
	if old != nil && old.size == 0 {
		p.release(old)
	}
	return l == d.best
}
