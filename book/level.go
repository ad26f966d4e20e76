package book

import (
	"iter"

	ot "github.com/curbmatch/curb/ordertypes"
)

// A Queue is one of a level's queues.
type Queue uint8

// The queues. Quotes have their own so that an entitlement can be found
// without visiting every order. Package alloc numbers its own differently, and
// alloc/booklevel converts.
const (
	Customers Queue = iota
	Quotes
	Orders // those of non-Customers

	queues    = 3
	queueBits = 2
)

// A Level is everything displayed at one price. It is valid until its last
// entry leaves.
type Level struct {
	price  ot.Price
	size   ot.Size
	ladder *ladder
	queues [queues]ends
}

type ends struct{ first, last *Entry }

// Price returns l's price.
func (l *Level) Price() ot.Price { return l.price }

// Size returns the total size of l's entries.
func (l *Level) Size() ot.Size { return l.size }

// First returns the earliest entry of a queue, or nil.
func (l *Level) First(q Queue) *Entry { return l.queues[q].first }

// Worse returns the next level away from the top, or nil.
func (l *Level) Worse() *Level { return l.ladder.below(l.rank()) }

func (l *Level) rank() ot.Price { return l.ladder.side.Rank(l.price) }

// Entries yields the entries of all queues in time order. Do not change the
// level meanwhile.
func (l *Level) Entries() iter.Seq[*Entry] {
	return func(yield func(*Entry) bool) {
		next := l.firsts()
		for e := earliest(&next); e != nil && yield(e); e = earliest(&next) {
			next[e.Queue()] = e.Next()
		}
	}
}

// Earliest returns the entry that has waited longest, in any queue.
func (l *Level) Earliest() *Entry {
	firsts := l.firsts()
	return earliest(&firsts)
}

func (l *Level) firsts() [queues]*Entry {
	return [...]*Entry{l.First(Customers), l.First(Quotes), l.First(Orders)}
}

func earliest(entries *[queues]*Entry) *Entry {
	var first *Entry
	for _, e := range entries {
		if e != nil && (first == nil || e.key < first.key) {
			first = e
		}
	}
	return first
}

// isAt reports whether l, which may be nil or spare, is a ladder's level at a price.
func (l *Level) isAt(d *ladder, price ot.Price) bool {
	return l != nil && l.price == price && l.ladder == d
}

// push puts e, which is in no queue, at the back of one.
func (l *Level) push(e *Entry, at Place, size ot.Size) {
	l.size += size
	e.key, e.size, e.level = at.Stamp<<queueBits|uint64(at.Queue), int32(size), l
	q := &l.queues[at.Queue]
	if last := q.last; last != nil {
		last.next, e.prev, e.next, q.last = e, last, nil, e
	} else {
		q.first, e.prev, e.next, q.last = e, nil, nil, e
	}
}

// unlink is written to compile to conditional moves, since queues are short and
// their ends unpredictable: e takes the write meant for a missing neighbour.
func (q *ends) unlink(e *Entry) {
	first, last, prev, next := q.first, q.last, e.prev, e.next
	front, back := prev, next
	if prev == nil {
		first, front = next, e
	}
	if next == nil {
		last, back = prev, e
	}
	front.next, back.prev, q.first, q.last = next, prev, first, last
}

// advance moves e, which is at the back, ahead of every later entry.
func (q *ends) advance(e *Entry) {
	q.unlink(e)
	if e.key < q.first.key {
		e.prev, e.next, q.first.prev, q.first = nil, q.first, e, e
		return
	}
	back := q.last
	for e.key < back.prev.key {
		back = back.prev
	}
	e.prev, e.next, back.prev.next, back.prev = back.prev, back, e, e
}

// An Entry is one displayed order or quote side. The zero Entry is in no book.
type Entry struct {
	next, prev *Entry
	level      *Level
	key        uint64 // the stamp, and below it the queue
	size       int32
	// Ref is the caller's: it leads from an entry back to what holds it.
	Ref uint32
}

// Level returns the level that e is in, or nil.
func (e *Entry) Level() *Level { return e.level }

// Size returns e's displayed size, which is zero while it is in no book.
func (e *Entry) Size() ot.Size { return ot.Size(e.size) }

// Stamp returns the stamp that e was last put with.
func (e *Entry) Stamp() uint64 { return e.key >> queueBits }

// Queue returns the queue that e was last put in.
func (e *Entry) Queue() Queue { return Queue(e.key & (1<<queueBits - 1)) }

// Next returns the entry behind e in its queue, or nil. e must be in a book.
func (e *Entry) Next() *Entry { return e.next }

// Resize changes the size of an entry that is in a book, and keeps its place.
// The size must be from 1 to [ot.MaxSize].
func (e *Entry) Resize(size ot.Size) {
	e.level.size += size - ot.Size(e.size)
	e.size = int32(size)
}
