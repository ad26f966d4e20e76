// Package globex holds the matching algorithms of CME Globex, as strategies and as
// stages.
//
// Each algorithm is some of six steps, in one order: top, lead, split, pro rata,
// leveling and time. Each step takes what the last left. Hidden size does not count,
// and Customers have no priority.
//
// # What is confirmed
//
// The steps and their order are CME's. The details of top, split and leveling come from a
// second-hand copy of its pages, and are unconfirmed.
//
// Algorithm K gives all 93 trades that we derived from one capture of CBOT grain futures
// (docs/allocation.md links to it). That proves little. The capture is dated a Saturday, so
// it is probably test traffic. The fills are CME's, but the queues and top orders are
// inferred, and fills are compared as sizes in any order. Only 21 trades have more than one
// fill, and plain time priority gives 86.
//
// Without the top order K gives 88, without the split 79, and without leveling 89. No split
// but 40% gives them all. Nothing in the capture tests lead makers, the top order's limits,
// how an order becomes top, or any other algorithm.
package globex

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/curbmatch/curb/alloc"
	ot "github.com/curbmatch/curb/ordertypes"
)

// An Algorithm is algorithm K, which has every step. A zero setting leaves its step
// out, so the other letters are Algorithms too, and the zero one is F.
//
// Its methods named after the steps are stages, for [alloc.Compose].
type Algorithm struct {
	// TopPercent is the most of an incoming order that the top order gets first.
	TopPercent int
	// TopLimits says who becomes the top order, and for how long.
	TopLimits alloc.TopRule
	// LeadPercent is the share of each lead maker: a quote of the Specialist Pool.
	LeadPercent int
	// LeadPercents replaces LeadPercent for the firms in it. Do not change it once
	// an engine has it.
	LeadPercents map[ot.FirmID]int
	// SplitPercent is the part of the balance that goes by time before pro rata.
	SplitPercent int
	// ProRataMin is the smallest pro rata share that is given.
	ProRataMin ot.Size
	// WithLeveling gives a contract each to those that pro rata passed over.
	WithLeveling bool
}

// F is time alone.
func F() Algorithm { return Algorithm{} }

// T is lead makers, then time.
func T(leadPercent int) Algorithm { return Algorithm{LeadPercent: leadPercent} }

// S is the top order, lead makers, then time.
func S(leadPercent int) Algorithm { return Algorithm{TopPercent: 100, LeadPercent: leadPercent} }

// C is pro rata, then time. Engines know it as "globex-c".
func C() Algorithm { return Algorithm{ProRataMin: 1} }

// A is the top order, pro rata with a minimum of 2, then time. Engines know it as
// "globex-a".
func A() Algorithm { return Algorithm{TopPercent: 100, ProRataMin: 2} }

// O is the top order within limits, pro rata, then time.
func O(top alloc.TopRule) Algorithm { return Algorithm{TopPercent: 100, TopLimits: top, ProRataMin: 1} }

// Q is O with lead makers after the top order.
func Q(top alloc.TopRule, leadPercent int) Algorithm {
	q := O(top)
	q.LeadPercent = leadPercent
	return q
}

// K has CME's settings for grains: a top order from 1 up to 100 contracts, a 40% split,
// pro rata and leveling. Engines know it as "globex-k". For their calendar spreads,
// clear WithLeveling.
func K() Algorithm {
	return Algorithm{TopPercent: 100, TopLimits: alloc.TopRule{Min: 1, Max: 100}, SplitPercent: 40, ProRataMin: 1, WithLeveling: true}
}

// Allocate implements [alloc.Strategy].
func (a Algorithm) Allocate(r *alloc.Round) {
	if WholeLevel(r); r.Balance() == 0 {
		return
	}
	a.Top(r)
	a.Lead(r)
	a.Split(r)
	a.ProRata(r)
	a.Leveling(r)
	alloc.TimePriority(r)
}

// TopRule implements [alloc.TopKeeper].
func (a Algorithm) TopRule() (rule alloc.TopRule, wanted bool) { return a.TopLimits, a.TopPercent > 0 }

// Name implements [alloc.Strategy]. It spells the steps that are in use.
func (a Algorithm) Name() string {
	var steps []string
	add := func(used bool, format string, args ...any) {
		if used {
			steps = append(steps, fmt.Sprintf(format, args...))
		}
	}
	add(a.TopPercent > 0, "top=%d%%,min=%d,max=%d", a.TopPercent, a.TopLimits.Min, a.TopLimits.Max)
	add(a.LeadPercent > 0, "lead=%d%%", a.LeadPercent)
	for _, firm := range slices.Sorted(maps.Keys(a.LeadPercents)) {
		add(true, "lead[%d]=%d%%", firm, a.LeadPercents[firm])
	}
	add(a.SplitPercent > 0, "split=%d%%", a.SplitPercent)
	add(a.ProRataMin > 0, "pro-rata=%d", a.ProRataMin)
	add(a.WithLeveling, "leveling")
	return "globex(" + strings.Join(append(steps, "time"), ",") + ")"
}

// Validate reports a setting that is out of range. The stages themselves clamp such
// a setting.
func (a Algorithm) Validate() error {
	type setting struct {
		name        string
		value, most int64
	}
	settings := []setting{
		{"TopPercent", int64(a.TopPercent), 100},
		{"LeadPercent", int64(a.LeadPercent), 100},
		{"SplitPercent", int64(a.SplitPercent), 100},
		{"ProRataMin", int64(a.ProRataMin), int64(ot.MaxSize)},
	}
	for _, firm := range slices.Sorted(maps.Keys(a.LeadPercents)) {
		settings = append(settings, setting{fmt.Sprintf("LeadPercents[%d]", firm), int64(a.LeadPercents[firm]), 100})
	}
	for _, s := range settings {
		if s.value < 0 || s.value > s.most {
			return fmt.Errorf("%s %d: want 0 to %d", s.name, s.value, s.most)
		}
	}
	if a.TopPercent == 0 && a.TopLimits != (alloc.TopRule{}) {
		return fmt.Errorf("TopLimits %v: want a TopPercent too, or there is no top order", a.TopLimits)
	}
	return a.TopLimits.Validate()
}
