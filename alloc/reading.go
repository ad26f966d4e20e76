package alloc

import (
	"iter"
	"math/bits"

	ot "github.com/curbmatch/curb/ordertypes"
)

// This file is how a round reads its level: once, and no further than it must.

// Interests yields, in time order, the interest in some queues that has size
// left. It reads the level only as far as the loop goes.
func (r *Round) Interests(queues Queues) iter.Seq2[Index, Interest] {
	return func(yield func(Index, Interest) bool) {
		c := cursor{queues: queues & r.present}
		for i := r.advance(&c); i >= 0 && yield(i, r.seen[i]); {
			i = r.advance(&c)
		}
	}
}

// whole returns all of one queue in time order, even what has no size left.
func (r *Round) whole(queue Queues) []Index {
	q := bits.TrailingZeros8(uint8(queue))
	for r.unread&queue != 0 {
		r.read(q)
	}
	return r.queues[q]
}

// A cursor merges queues by time.
type cursor struct {
	at     [queueCount]int
	queues Queues // those that it has not finished
}

// advance returns the cursor's next interest that has size left, or -1.
func (r *Round) advance(c *cursor) Index {
	for {
		first, from := Index(-1), 0
		for rest := c.queues; rest != 0; rest &= rest - 1 {
			q := bits.TrailingZeros8(uint8(rest))
			if c.at[q] == len(r.queues[q]) && (r.unread&(1<<q) == 0 || !r.read(q)) {
				c.queues &^= 1 << q
				continue
			}
			if i := r.queues[q][c.at[q]]; first < 0 || r.seen[i].Stamp < r.seen[first].Stamp {
				first, from = i, q
			}
		}
		if first < 0 {
			return -1
		}
		if c.at[from]++; r.seen[first].Size > 0 {
			return first
		}
	}
}

// read takes one more interest of an unread queue from the level, if there is one.
func (r *Round) read(q int) bool {
	queue, n := Queues(1)<<q, len(r.seen)
	r.seen = append(r.seen, Interest{})
	var after *Interest
	if known := r.queues[q]; len(known) > 0 {
		after = &r.seen[known[len(known)-1]]
	}
	switch next := &r.seen[n]; {
	case !r.level.Next(queue, after, next):
	case next.Size < 0 || next.Size > ot.MaxSize:
		r.fail("firm %d's size %d is not from 0 to %d", next.Firm, next.Size, ot.MaxSize)
	default:
		r.queues[q] = append(r.queues[q], Index(n))
		return true
	}
	r.seen, r.unread = r.seen[:n], r.unread&^queue
	return false
}
