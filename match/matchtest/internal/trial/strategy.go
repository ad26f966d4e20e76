package trial

import (
	"slices"

	"github.com/curbmatch/curb/alloc"
	"github.com/curbmatch/curb/match"
	"github.com/curbmatch/curb/match/matchtest/internal/rule"
	"github.com/curbmatch/curb/match/matchtest/internal/scenario"
	ot "github.com/curbmatch/curb/ordertypes"
)

// CustomAllocation is what a class calls the strategy on trial.
const CustomAllocation = "custom"

// Strategy runs a strategy in every class of the real engine, and holds each
// round to the contract and the engine to the invariants.
func (r Rules) Strategy(strategy alloc.Strategy, exact bool) Check {
	c := r.component(exact, func(config *match.Config, k *contract) {
		config.Strategies = map[string]alloc.Strategy{CustomAllocation: roundChecker{strategy, k}}
	})
	c.Adapt = func(p *scenario.Plan) { p.Allocation = CustomAllocation }
	return c
}

// A roundChecker runs each round apart, and gives the engine fills that have been checked.
type roundChecker struct {
	strategy alloc.Strategy
	contract *contract
}

func (roundChecker) Name() string { return CustomAllocation }

func (w roundChecker) TopRule() (rule alloc.TopRule, wanted bool) {
	if keeper, ok := w.strategy.(alloc.TopKeeper); ok {
		return keeper.TopRule()
	}
	return rule, false
}

// Allocate gives nothing once the contract is broken, so the engine cancels the order as
// it does for any impossible allocation.
func (w roundChecker) Allocate(r *alloc.Round) {
	// A strategy that deals a contract at a time is spared the largest sizes, which would
	// be millions of fills.
	const manyFills = 100
	round, indexes := copyOf(r)
	w.contract.reached[rule.Strategy]++
	var own alloc.Result
	for _, scale := range w.contract.scales(round.largest()) {
		result, ok := round.scaled(scale).question(w.strategy, scale).answer(w.contract)
		if scale == 1 && ok {
			own = result
		}
		if !ok || len(result.Fills) >= manyFills {
			break
		}
	}
	for _, f := range own.Fills {
		r.Give(indexes[round.find(f.Queue, f.Ref)], f.Size, f.Why)
	}
	r.State = own.State
}

// A storedRound is all that a strategy can see of a round. It is an [alloc.ContextLevel].
type storedRound struct {
	interests []alloc.Interest // in time order
	incoming  alloc.Incoming
	state     alloc.State
	context   alloc.Context
}

// copyOf also returns the index in r of each interest.
func copyOf(r *alloc.Round) (s storedRound, indexes []alloc.Index) {
	s = storedRound{incoming: r.Incoming(), state: r.State, context: r.Context()}
	if s.context.Top != nil {
		s.context.Top = new(*s.context.Top)
	}
	for i, in := range r.Interests(alloc.Everyone) {
		s.interests, indexes = append(s.interests, in), append(indexes, i)
	}
	return s, indexes
}

func (s *storedRound) Queues() alloc.Queues   { return alloc.Everyone }
func (s *storedRound) Context() alloc.Context { return s.context }

func (s *storedRound) Next(queue alloc.Queues, after, next *alloc.Interest) bool {
	rest := s.interests
	if after != nil {
		rest = rest[s.find(queue, after.Ref)+1:]
	}
	i := slices.IndexFunc(rest, func(in alloc.Interest) bool { return in.Queue == queue })
	if i >= 0 {
		*next = rest[i]
	}
	return i >= 0
}

func (s *storedRound) find(queue alloc.Queues, ref uint32) int {
	return slices.IndexFunc(s.interests, func(in alloc.Interest) bool { return in.Queue == queue && in.Ref == ref })
}

func (s *storedRound) sizes() []ot.Size {
	sizes := make([]ot.Size, len(s.interests))
	for i := range s.interests {
		sizes[i] = s.interests[i].Size
	}
	return sizes
}

func (s *storedRound) largest() ot.Size {
	return slices.Max(append(s.sizes(), s.incoming.Size, s.incoming.Original))
}

func (s *storedRound) scaled(scale ot.Size) *storedRound {
	scaled := *s
	scaled.incoming.Size, scaled.incoming.Original = s.incoming.Size*scale, s.incoming.Original*scale
	scaled.interests = mapped(s.interests, func(in alloc.Interest) alloc.Interest { in.Size *= scale; return in })
	return &scaled
}

func (s *storedRound) question(strategy alloc.Strategy, scale ot.Size) question[alloc.Result] {
	return question[alloc.Result]{
		scale: scale,
		ask: func() (alloc.Result, *rule.Violation) {
			result, err := new(alloc.Round).Run(strategy, s, s.incoming, s.state)
			if err != nil {
				return result, rule.Strategy.Broken("sharing %d among sizes %v: %v", s.incoming.Size, s.sizes(), err)
			}
			return result, nil
		},
		same: func(a, b alloc.Result) bool { return a.State == b.State && slices.Equal(a.Fills, b.Fills) },
		impure: func() *rule.Violation {
			return rule.Strategy.Broken("sharing %d among sizes %v gave two different results: the strategy keeps state outside Round.State",
				s.incoming.Size, s.sizes())
		},
	}
}
