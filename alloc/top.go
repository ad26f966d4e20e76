package alloc

import (
	"errors"
	"fmt"

	ot "github.com/curbmatch/curb/ordertypes"
)

// A Top is a side's top order: the order or quote that made a new best price.
//
// U: an order or quote becomes top by resting at a new best price, showing at least the
// [TopRule]'s minimum. If the first one there is too small a later one may, unless that
// level has had a top. It stops being top with a cancel, a new price, a larger size, a
// refresh, the rule's maximum, or another top on its side. Nobody inherits it.
//
// D:
//
//   - Only this exchange's displayed prices count, and they count before the opening too.
//   - A later order becomes top only if its level is the best as it rests.
//   - Taking a new time at the same price does not make that price new. Moving to
//     another price can.
//   - Every fill at rest counts towards the maximum, in any step or in an auction.
//
// An engine keeps top orders only in classes whose strategy is a [TopKeeper], and stores
// them in its snapshots. U marks what we could not confirm, and D a decision of ours.
type Top struct {
	// Stamp is that of its Interest. In [Interests], that is its index.
	Stamp uint64
	// Filled is what it has traded at rest since it became top, in any step.
	Filled ot.Size
}

// A TopRule limits who becomes the top order, and for how long.
type TopRule struct {
	// Min is the least that it must display as it rests.
	Min ot.Size
	// Max is how much it may trade at rest before it stops being top. Zero is no limit.
	Max ot.Size
}

// Validate reports a limit that is out of range.
func (t TopRule) Validate() error {
	if !validSize(t.Min) || !validSize(t.Max) {
		return fmt.Errorf("top order's minimum %d and maximum %d: want 0 to %d", t.Min, t.Max, ot.MaxSize)
	}
	return nil
}

// A TopKeeper is a Strategy that may ask its engine to keep track of top orders.
// Other classes pay nothing for them.
type TopKeeper interface {
	Strategy
	// TopRule returns the rule, and whether top orders are wanted. Neither may change.
	TopRule() (rule TopRule, wanted bool)
}

// KeepTop returns s as a [TopKeeper], which a strategy must be to call [Round.Top].
func KeepTop(s Strategy, rule TopRule) TopKeeper { return topKeeper{s, rule} }

type topKeeper struct {
	Strategy
	rule TopRule
}

func (k topKeeper) TopRule() (TopRule, bool) { return k.rule, true }

func (k topKeeper) Name() string {
	if k.Strategy == nil {
		return "nil"
	}
	return fmt.Sprintf("%s+top(min=%d,max=%d)", k.Strategy.Name(), k.rule.Min, k.rule.Max)
}

// Validate passes an engine's check on to the strategy.
func (k topKeeper) Validate() error {
	switch s := k.Strategy.(type) {
	case nil:
		return errors.New("KeepTop has no strategy")
	case interface{ Validate() error }:
		if err := s.Validate(); err != nil {
			return err
		}
	}
	return k.rule.Validate()
}

// Top returns the top order, and the most that it may now be given as such: its size,
// or what the rule's maximum leaves. That is zero if this level has no top order.
//
// The round fails if its strategy is not a [TopKeeper] that wants top orders,
// since an engine would never show it one.
func (r *Round) Top() (_ Index, most ot.Size) {
	var rule TopRule
	wanted := r.strategy == nil
	if keeper, ok := r.strategy.(TopKeeper); ok {
		rule, wanted = keeper.TopRule()
	}
	if !wanted {
		r.fail("a stage reads the top order, which the strategy has not asked for: see alloc.KeepTop")
		return -1, 0
	}
	top := r.Context().Top
	if top == nil {
		return -1, 0
	}
	c := cursor{queues: r.present}
	for i := r.next(&c); i >= 0 && r.interests[i].Stamp <= top.Stamp; i = r.next(&c) {
		if in := &r.interests[i]; in.Stamp == top.Stamp {
			if rule.Max > 0 {
				return i, max(0, min(in.Size, rule.Max-top.Filled-r.given(in)))
			}
			return i, in.Size
		}
	}
	return -1, 0
}

// given returns what an interest has had in this round.
func (r *Round) given(in *Interest) (total ot.Size) {
	if in.LastStep == 0 {
		return 0
	}
	for k := range r.fills {
		if f := &r.fills[k]; f.Ref == in.Ref && f.Queue == in.Queue {
			total += f.Size
		}
	}
	return total
}
