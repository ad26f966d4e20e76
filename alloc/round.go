package alloc

import (
	"errors"
	"fmt"
	"iter"
	"math/bits"

	ot "github.com/curbmatch/curb/ordertypes"
)

// A Strategy allocates an incoming order at one price. The package's
// documentation has its contract.
type Strategy interface {
	// Name identifies the strategy and its settings in snapshots and journals.
	Name() string
	Allocate(*Round)
}

// ErrImpossible is wrapped by the error for a strategy that broke its contract.
var ErrImpossible = errors.New("impossible allocation")

// An Index names an interest within one round.
type Index int32

// A Round is the allocation of one incoming order at one price. The zero Round
// is ready to Run; using one again saves allocations.
type Round struct {
	// State is the class's state, which a strategy may change.
	State State

	incoming Incoming
	balance  ot.Size
	level    Level
	seen     []Interest          // what has been read from the level
	queues   [queueCount][]Index // and its order in each queue
	drained  Queues              // the queues that have been read to their ends
	entitled bool                // whether an entitlement can still be given
	aside    []Index             // who stays out of pro rata, under greater-of
	fills    []Fill
	err      error

	// Scratch space for stages.
	members []Index
	shares  []share
	ranking []int32
}

// A Result is a round's outcome. Fills is valid until the Round runs again.
type Result struct {
	Fills []Fill
	State State
}

// Run allocates in against level. Its error wraps [ErrImpossible].
func (r *Round) Run(s Strategy, level Level, in Incoming, state State) (Result, error) {
	if err := r.start(level, in, state); err != nil {
		return Result{}, err
	}
	s.Allocate(r)
	if r.balance > 0 && r.err == nil {
		for i := range r.Interests(Everyone) {
			r.fail("%d contracts were not given out while firm %d had %d left", r.balance, r.seen[i].Firm, r.seen[i].Size)
			break
		}
	}
	if r.err != nil {
		return Result{}, fmt.Errorf("strategy %s: %w", s.Name(), r.err)
	}
	return Result{Fills: r.fills, State: r.State}, nil
}

// RunStage is Run for one stage alone, which may leave part of the balance.
func (r *Round) RunStage(stage Stage, level Level, in Incoming, state State) (Result, error) {
	if err := r.start(level, in, state); err != nil {
		return Result{}, err
	}
	if stage(r); r.err != nil {
		return Result{}, r.err
	}
	return Result{Fills: r.fills, State: r.State}, nil
}

func (r *Round) start(level Level, in Incoming, state State) error {
	if in.Size < 0 || in.Size > ot.MaxSize {
		return fmt.Errorf("%w: incoming size %d is not from 0 to %d", ErrImpossible, in.Size, ot.MaxSize)
	}
	r.State, r.incoming, r.balance, r.level = state, in, in.Size, level
	r.seen, r.fills, r.aside = r.seen[:0], r.fills[:0], r.aside[:0]
	for q := range r.queues {
		r.queues[q] = r.queues[q][:0]
	}
	r.drained, r.entitled, r.err = 0, in.Entitled, nil
	return nil
}

// Incoming returns the order that is being allocated, as it came to this price.
func (r *Round) Incoming() Incoming { return r.incoming }

// Balance returns how many of its contracts are still to be given out.
func (r *Round) Balance() ot.Size { return r.balance }

// Interests yields, in time order, the interest in some queues that has size
// left. It reads the level only as far as the loop goes.
func (r *Round) Interests(queues Queues) iter.Seq2[Index, Interest] {
	return func(yield func(Index, Interest) bool) {
		c := cursor{queues: queues & Everyone}
		for i := r.advance(&c); i >= 0 && yield(i, r.seen[i]); {
			i = r.advance(&c)
		}
	}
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
			if c.at[q] == len(r.queues[q]) && !r.read(q) {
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

// read takes one more interest of a queue from the level, if there is one.
func (r *Round) read(q int) bool {
	queue := Queues(1) << q
	if r.drained&queue != 0 {
		return false
	}
	n := len(r.seen)
	r.seen = append(r.seen, Interest{})
	var after *Interest
	if known := r.queues[q]; len(known) > 0 {
		after = &r.seen[known[len(known)-1]]
	}
	if !r.level.Next(queue, after, &r.seen[n]) {
		r.seen, r.drained = r.seen[:n], r.drained|queue
		return false
	}
	r.queues[q] = append(r.queues[q], Index(n))
	return true
}

// Give fills size contracts of an interest. Giving zero does nothing.
func (r *Round) Give(to Index, size ot.Size, why Why) {
	switch {
	case size == 0:
	case to < 0 || int(to) >= len(r.seen):
		r.fail("index %d names no interest", to)
	case size < 0 || size > r.balance:
		r.fail("a fill of %d with a balance of %d", size, r.balance)
	case size > r.seen[to].Size:
		r.fail("a fill of %d for firm %d, which has %d left", size, r.seen[to].Firm, r.seen[to].Size)
	case why.Step == 0:
		r.fail("a fill with no step")
	default:
		in := &r.seen[to]
		in.Size -= size
		r.balance -= size
		r.fills = append(r.fills, Fill{Size: size, Why: why, Ref: in.Ref, Firm: in.Firm, Queue: in.Queue})
	}
}

func (r *Round) fail(format string, args ...any) {
	if r.err == nil {
		r.err = fmt.Errorf("%w: %s", ErrImpossible, fmt.Sprintf(format, args...))
	}
}
