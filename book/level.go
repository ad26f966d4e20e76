package book

import (
	"iter"

	ot "github.com/curbmatch/curb/ordertypes"
)

// A Queue is one of a level's queues.
type Queue uint8

// The queues. Quotes have their own so that an entitlement can be found
// without visiting every order.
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
	heads  [queues]*Entry // each queue is a ring, so its head's prev is its tail
	ladder *ladder
}

// Price returns l's price.
func (l *Level) Price() ot.Price { return l.price }

// Size returns the total size of l's entries.
func (l *Level) Size() ot.Size { return l.size }

// First returns the earliest entry of a queue, or nil.
func (l *Level) First(q Queue) *Entry { return l.heads[q] }

// Worse returns the next level away from the top, or nil.
func (l *Level) Worse() *Level { return l.ladder.below(l.rank()) }

func (l *Level) rank() ot.Price { return l.ladder.side.Rank(l.price) }

// Entries yields the entries of all queues in time order. Do not change the
// level meanwhile.
func (l *Level) Entries() iter.Seq[*Entry] {
	return func(yield func(*Entry) bool) {
		next := l.heads
		for e := earliest(&next); e != nil && yield(e); e = earliest(&next) {
			next[e.Queue()] = e.Next()
		}
	}
}

// Earliest returns the entry that has waited longest, in any queue.
func (l *Level) Earliest() *Entry { return earliest(&l.heads) }

func earliest(entries *[queues]*Entry) *Entry {
	var first *Entry
	for _, e := range entries {
		if e != nil && (first == nil || e.key < first.key) {
			first = e
		}
	}
	return first
}

func (l *Level) enqueue(e *Entry) {
	e.level = l
	l.size += ot.Size(e.size)
	head := &l.heads[e.Queue()]
	if *head == nil {
		*head, e.next, e.prev = e, e, e
		return
	}
	before := (*head).prev
	if e.key < before.key {
		if e.key < (*head).key {
			*head = e
		} else {
			for e.key < before.key {
				before = before.prev
			}
		}
	}
	after := before.next
	e.prev, e.next = before, after
	before.next, after.prev = e, e
}

func (l *Level) dequeue(e *Entry) {
	l.size -= ot.Size(e.size)
	e.level, e.size = nil, 0
	if head := &l.heads[e.Queue()]; *head == e {
		if e.next == e {
			*head = nil
			return
		}
		*head = e.next
	}
	e.prev.next, e.next.prev = e.next, e.prev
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

// Stamp returns the stamp that e was last added with.
func (e *Entry) Stamp() uint64 { return e.key >> queueBits }

// Queue returns the queue that e was last added to.
func (e *Entry) Queue() Queue { return Queue(e.key & (1<<queueBits - 1)) }

// Next returns the entry behind e in its queue, or nil. e must be in a book.
func (e *Entry) Next() *Entry {
	if e.next == e.level.heads[e.Queue()] {
		return nil
	}
	return e.next
}

// Resize changes the size of an entry that is in a book, and keeps its place.
// The size must be from 1 to [ot.MaxSize].
func (e *Entry) Resize(size ot.Size) {
	e.level.size += size - ot.Size(e.size)
	e.size = int32(size)
}
