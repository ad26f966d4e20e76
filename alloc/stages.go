package alloc

import (
	"fmt"
	"slices"

	ot "github.com/curbmatch/curb/ordertypes"
)

// A Stage gives out some of what the stages before it left.
type Stage func(*Round)

// Compose joins stages, in order, into a strategy. The last should be one that
// takes everyone who is left, as [TimePriority] and [ProRataAll] do.
func Compose(name string, stages ...Stage) Strategy {
	return composed{name, slices.Clone(stages)}
}

type composed struct {
	name   string
	stages []Stage
}

func (c composed) Name() string { return c.name }

// Validate lets an engine refuse a nil stage before it is called.
func (c composed) Validate() error {
	if i := slices.IndexFunc(c.stages, func(s Stage) bool { return s == nil }); i >= 0 {
		return fmt.Errorf("stage %d is nil", i+1)
	}
	return nil
}

func (c composed) Allocate(r *Round) {
	for _, stage := range c.stages {
		stage(r)
	}
}

// CustomerPriority fills Customers' orders in time order (964NY).
func CustomerPriority(r *Round) { r.inTimeOrder(Customers, ot.StepCustomer) }

// TimePriority fills everyone in time order.
func TimePriority(r *Round) { r.inTimeOrder(Everyone, ot.StepTime) }

func (r *Round) inTimeOrder(queues Queues, step ot.Step) {
	for c := (cursor{queues: queues & r.present}); r.balance > 0 && c.queues != 0; {
		i := r.advance(&c)
		if i < 0 {
			return
		}
		size := r.seen[i].Size
		r.Give(i, min(size, r.balance), Why{Step: step, Pot: r.balance, Claim: size, Claims: size})
	}
}

// PriceTime is first come, first served, with no Customer priority and no
// entitlements.
type PriceTime struct{}

// Name implements [Strategy].
func (PriceTime) Name() string { return "price-time" }

// Allocate implements [Strategy].
func (PriceTime) Allocate(r *Round) { TimePriority(r) }

// ProRata shares by size among everyone, with no Customer priority and no
// entitlements.
type ProRata struct{}

// Name implements [Strategy].
func (ProRata) Name() string { return "pro-rata" }

// Allocate implements [Strategy].
func (ProRata) Allocate(r *Round) { ProRataAll(r) }
