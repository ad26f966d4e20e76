// Package scenario generates trading sessions and shrinks those that fail.
//
// A session is a few hundred commands in a small, dense market, so that
// features meet. The generator reads the events of the engine that it drives,
// to aim at live orders, routes and trades, but what it leaves behind is a plain
// list of commands that any engine can replay. One seed always gives one session.
package scenario

import (
	"math/rand/v2"
	"time"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// Off switches a numeric setting off.
const Off = -1

// Settings are the figures that both engines take. Zero is the rulebook's.
type Settings struct {
	RouteTimeout time.Duration
	Exposure     time.Duration
	RiskPhase    time.Duration
	LegRatio     int
	TradeHistory int
	MaxOrders    int
	MaxWaiting   int
	SmallOrder   int
	Weight       int
	Shard        uint16
	RiskOff      bool
	FilterOff    bool
	// GlobexK, unless it is zero, replaces the strategy of that name.
	GlobexK Globex

	Improvement ImprovementFigures
}

// Globex is the figures of one of CME's algorithms. Zero leaves a step out.
type Globex struct {
	TopPercent, TopMin, TopMax ot.Size
	Lead, Split, ProRataMin    ot.Size
	Leveling                   bool
}

// A Session is commands, and the settings that they run under.
type Session struct {
	Settings Settings
	Commands []msg.Command
}

// A Plan decides a session.
type Plan struct {
	Seed     uint64
	Features Features
	Settings Settings
	// Length is the number of commands after those that set the market up.
	Length int
	// Steering, unless it is nil, decides each move and how many there are: see SteeredPlan.
	Steering []uint16
	// Allocation, if it is set, is the strategy of every class.
	Allocation string
	// Classes is how many there are; zero is one or two.
	Classes int
	// ClassThresholds keeps each risk threshold to one class.
	ClassThresholds bool
	// Behaviour is the commands' version of matching behaviour; zero is 1.
	Behaviour int
	// Upgrade is how many commands come first under behaviour 1.
	Upgrade int
	// UnusualLegs adds legs with different multipliers, and legs beyond the
	// largest order size.
	UnusualLegs bool
}

// Under returns the plan for a version of matching behaviour, with the cases
// that this version corrects.
func (p Plan) Under(behaviour int) Plan {
	p.Behaviour, p.UnusualLegs = behaviour, behaviour >= 2
	return p
}

// NewPlan picks some of the allowed features: sometimes all, and sometimes so
// few that a rare pair meets again and again.
func NewPlan(seed uint64, allowed Features) Plan {
	d := newDice(seed, 1)
	p := Plan{Seed: seed, Length: d.between(60, 500)}
	share := pick(d, 35, 50, 70, 85, 100)
	for f := range allowed.Each() {
		// Much else depends on these three.
		if d.percent(share) || f.Has(Quotes|Routing|Amex) && d.percent(50) {
			p.Features |= f
		}
	}
	if !p.Features.Has(AnyStrategy) {
		p.Features |= allowed & AnyStrategy
	}
	p.Features = p.Features.Usable()
	if p.Features.Has(VariedSettings) {
		if p.Settings = d.settings(); p.Features.Has(GlobexK) {
			p.Settings.GlobexK = d.globex()
		}
		if p.Features.Has(Improvement) {
			p.Settings.Improvement = d.improvement()
		}
	}
	return p
}

func (d dice) settings() Settings {
	return Settings{
		RouteTimeout: pick(d, 0, 0, Off, 200*time.Millisecond, time.Second),
		Exposure:     pick(d, 0, 0, Off, time.Second),
		RiskPhase:    pick(d, 0, time.Millisecond, 250*time.Millisecond, 999*time.Millisecond),
		LegRatio:     pick(d, 0, 0, Off, 2, 5),
		TradeHistory: pick(d, 0, 0, Off, 1, 8),
		MaxOrders:    pick(d, 0, 0, 0, 0, 0, 12),
		SmallOrder:   pick(d, 0, 0, Off, 2, 10),
		Weight:       pick(d, 0, 0, 1, 3),
		Shard:        pick[uint16](d, 0, 0, 0, 7),
		RiskOff:      d.percent(10),
		FilterOff:    d.percent(15),
	}
}

func (d dice) globex() Globex {
	size := func(from ...ot.Size) ot.Size { return pick(d, from...) }
	g := Globex{Lead: size(0, 10, 45), Split: size(0, 25, 40), ProRataMin: size(0, 1, 2), Leveling: d.percent(50)}
	if d.percent(85) {
		g.TopPercent, g.TopMin, g.TopMax = size(30, 100), size(0, 3, 6, 12), size(0, 4, 15)
	}
	return g
}

// FirstDay is the date on which every session starts, as a tape does.
const FirstDay ot.Date = 14977 // 2011-01-03

// Morning returns 09:00 on a date.
func Morning(date ot.Date) ot.Time {
	return ot.Time(0).Add(time.Duration(date)*24*time.Hour + 9*time.Hour)
}

type dice struct{ *rand.Rand }

func newDice(seed, stream uint64) dice {
	// PCG's first outputs are alike for neighbouring seeds unless they are spread.
	const spread = 0x9e3779b97f4a7c15
	return dice{rand.New(rand.NewPCG(seed*spread, (seed+stream)*spread))}
}

func (d dice) percent(n int) bool        { return d.IntN(100) < n }
func (d dice) between(low, high int) int { return low + d.IntN(high-low+1) }
func (d dice) side() ot.Side             { return pick(d, ot.Buy, ot.Sell) }

func pick[T any](d dice, from ...T) T { return from[d.IntN(len(from))] }
