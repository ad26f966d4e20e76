package report

import (
	"math"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/curbmatch/curb/examples/backtest/pricing"
	"github.com/curbmatch/curb/match/backtest"
	ot "github.com/curbmatch/curb/ordertypes"
)

// A Run is one result, and what tells it from the others.
type Run struct {
	backtest.Result
	// Variant spells the settings that a sweep gave it, if any.
	Variant string
	Seed    uint64
	// Volume is the contracts that the whole market traded.
	Volume ot.Size
	// Greeks, if not empty, has one entry for each sample.
	Greeks []Exposure
}

// An Exposure is the Greeks of all positions, in whole dollars, so that underlyings add up.
type Exposure struct {
	// Delta is the value of the shares that they move like, and Gamma its change for a rise of 1%.
	Delta, Gamma int64
	// Vega is for one point of volatility, and Theta for one day.
	Vega, Theta int64
	// Unpriced counts the positions left out, whose underlying has had no price that day.
	Unpriced int
}

// ExposureOf adds up positions' Greeks, at the volatilities that their marks imply.
func ExposureOf(m pricing.Model, now ot.Time, open []backtest.Position) (e Exposure) {
	var delta, gamma, vega, theta float64
	for _, p := range open {
		g := pricing.Greeks{Delta: 1}
		switch {
		case p.StockPrice == 0:
			e.Unpriced++
			continue
		case p.Series != ot.Series{}:
			g = m.AtPrice(pricing.TermsOf(p.Series, now, p.StockPrice), p.Mark)
		}
		units, stock := float64(p.Held)*float64(p.Multiplier), pricing.Dollars(p.StockPrice)
		delta, gamma = delta+units*g.Delta*stock, gamma+units*g.Gamma*stock*stock/100
		vega, theta = vega+units*g.Vega/100, theta+units*g.Theta/365
	}
	whole := func(dollars float64) int64 { return int64(math.Round(max(min(dollars, 1e15), -1e15))) }
	e.Delta, e.Gamma, e.Vega, e.Theta = whole(delta), whole(gamma), whole(vega), whole(theta)
	return e
}

func (r *Run) exposure(sample int) Exposure {
	if sample < len(r.Greeks) {
		return r.Greeks[sample]
	}
	return Exposure{}
}

// atStake adds up the values that are in doubt, long and short alike.
func (r *Run) atStake() (total ot.Price, positions []backtest.Position) {
	for _, p := range r.Positions {
		if p.Doubt != backtest.NoDoubt {
			total, positions = total+max(p.AtStake, -p.AtStake), append(positions, p)
		}
	}
	return total, positions
}

func (r *Run) open() (contracts ot.Size) {
	for _, p := range r.Positions {
		if p.Series != (ot.Series{}) {
			contracts += max(p.Held, -p.Held)
		}
	}
	return contracts
}

// seeds holds the runs that differ only in their seeds.
type seeds []*Run

func (r *Report) bySeeds() (all []seeds) {
	type key struct {
		backtest.Case
		variant string
	}
	places := map[key]int{}
	for i := range r.Runs {
		k := key{r.Runs[i].Case, r.Runs[i].Variant}
		if _, ok := places[k]; !ok {
			places[k], all = len(all), append(all, nil)
		}
		all[places[k]] = append(all[places[k]], &r.Runs[i])
	}
	return all
}

func (s seeds) mean(of func(*Run) ot.Price) ot.Price {
	var sum decimal.Decimal
	for _, r := range s {
		sum = sum.Add(decimal.NewFromInt(int64(of(r))))
	}
	return ot.Price(sum.DivRound(decimal.NewFromInt(int64(len(s))), 0).IntPart())
}

func (s seeds) meanCount(of func(*Run) int) int {
	return int(s.mean(func(r *Run) ot.Price { return ot.Price(of(r)) }))
}

// profits is in rising order.
func (s seeds) profits() (all []ot.Price) {
	for _, r := range s {
		all = append(all, r.Profit)
	}
	slices.Sort(all)
	return all
}

func profit(r *Run) ot.Price { return r.Profit }

// first returns the runs of the first seed and variant, which the report shows in detail.
func (r *Report) first() []Run {
	n := slices.IndexFunc(r.Runs, func(run Run) bool { return run.Seed != r.Runs[0].Seed || run.Variant != r.Runs[0].Variant })
	if n < 0 {
		return r.Runs
	}
	return r.Runs[:n]
}
