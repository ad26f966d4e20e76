package alloc

import (
	"errors"
	"fmt"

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
	present  Queues              // the queues that may hold interest
	unread   Queues              // those that have not been read to their ends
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
	in.Original = max(in.Original, in.Size)
	r.State, r.incoming, r.balance, r.level = state, in, in.Size, level
	r.seen, r.fills, r.aside = r.seen[:0], r.fills[:0], r.aside[:0]
	r.queues[0], r.queues[1], r.queues[2] = r.queues[0][:0], r.queues[1][:0], r.queues[2][:0]
	r.present = level.Queues() & Everyone
	r.unread, r.entitled, r.err = r.present, in.Entitled, nil
	return nil
}

// Incoming returns the order that is being allocated, as it came to this price.
func (r *Round) Incoming() Incoming { return r.incoming }

// Balance returns how many of its contracts are still to be given out.
func (r *Round) Balance() ot.Size { return r.balance }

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
		r.fills = append(r.fills, Fill{})
		f := &r.fills[len(r.fills)-1]
		f.Size, f.Ref, f.Firm, f.Queue = size, in.Ref, in.Firm, in.Queue
		// A field at a time: reading a struct whole just after it was written stalls.
		f.Why.Pot, f.Why.Claim, f.Why.Claims, f.Why.Step = why.Pot, why.Claim, why.Claims, why.Step
	}
}

func (r *Round) fail(format string, args ...any) {
	if r.err == nil {
		r.err = fmt.Errorf("%w: %s", ErrImpossible, fmt.Sprintf(format, args...))
	}
}
