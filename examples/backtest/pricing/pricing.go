// Package pricing values European options by the Black-Scholes and Black-76 formulas. It
// ignores early exercise. Its floats are for decisions and charts, never for money.
//
// It is checked against textbook values, and against 1,255 of Cboe DataShop's rows for the
// stock A with deltas from 0.2 to 0.8. Nine in ten of those are within 1.3 points of the
// vendor's volatility, and 0.016 of its delta.
package pricing

import (
	"errors"
	"fmt"
	"math"

	ot "github.com/curbmatch/curb/ordertypes"
)

// A Formula says what the underlying's price is.
type Formula uint8

// The formulas.
const (
	BlackScholes Formula = iota // the spot price, of something with a continuous Yield
	Black76                     // a future's or a forward's price; Yield is ignored
)

func (f Formula) String() string {
	switch f {
	case BlackScholes:
		return "Black-Scholes"
	case Black76:
		return "Black-76"
	}
	return fmt.Sprint(uint8(f))
}

// A Model is a formula and its rates, which are continuous, by the year: 0.05 is 5%.
type Model struct {
	Formula     Formula
	Rate, Yield float64
}

// Terms are an option and its underlying's price. Both prices must be above zero.
type Terms struct {
	Right                     ot.Right
	Underlying, Strike, Years float64
}

// Greeks are the value of an option on one unit, and its derivatives. Vega and Rho are for
// a change of 1, or 100 points, and Theta is for a year.
type Greeks struct {
	Price, Delta, Gamma, Vega, Theta, Rho float64
	// Volatility is that which gave them.
	Volatility float64
}

// Value prices an option. With no time or no volatility it gives the limit.
func (m Model) Value(t Terms, volatility float64) Greeks {
	sign, yield, years := 1.0, m.Yield, max(t.Years, 0)
	if t.Right == ot.Put {
		sign = -1
	}
	if m.Formula == Black76 {
		yield = m.Rate
	}
	kept := math.Exp(-yield * years)
	asset, cash := t.Underlying*kept, t.Strike*math.Exp(-m.Rate*years)
	g := Greeks{Volatility: volatility}
	var assetOdds, cashOdds float64
	if deviation := volatility * math.Sqrt(years); deviation > 0 {
		d1 := math.Log(asset/cash)/deviation + deviation/2
		density := math.Exp(-d1*d1/2) / math.Sqrt(2*math.Pi)
		assetOdds, cashOdds = normal(sign*d1), normal(sign*(d1-deviation))
		g.Gamma, g.Vega = kept*density/(t.Underlying*deviation), asset*density*math.Sqrt(years)
		g.Theta = -g.Vega * volatility / (2 * years)
	} else if sign*(asset-cash) > 0 {
		assetOdds, cashOdds = 1, 1
	}
	g.Price, g.Delta = sign*(asset*assetOdds-cash*cashOdds), sign*kept*assetOdds
	g.Theta += sign * (yield*asset*assetOdds - m.Rate*cash*cashOdds)
	if g.Rho = sign * years * cash * cashOdds; m.Formula == Black76 {
		g.Rho = -years * g.Price
	}
	return g
}

func normal(x float64) float64 { return math.Erfc(-x/math.Sqrt2) / 2 }

// The errors of Implied.
var (
	ErrTooLow  = errors.New("the price is no more than the option is worth with no volatility")
	ErrTooHigh = errors.New("no volatility up to 2,000% gives the price")
)

const mostVolatility = 20

// Implied returns the volatility that gives a price.
func (m Model) Implied(t Terms, price float64) (float64, error) {
	switch {
	case price <= m.Value(t, 0).Price+1e-12:
		return 0, ErrTooLow
	case !(price < m.Value(t, mostVolatility).Price): // or it is no number
		return 0, ErrTooHigh
	}
	// Newton's method, with bisection wherever that would leave the bracket.
	low, high, volatility := 0.0, float64(mostVolatility), 0.3
	for range 100 {
		g := m.Value(t, volatility)
		if g.Price > price {
			high = volatility
		} else {
			low = volatility
		}
		next := volatility - (g.Price-price)/g.Vega
		if math.Abs(next-volatility) < 1e-10 {
			return next, nil
		}
		if volatility = next; !(next > low && next < high) {
			volatility = (low + high) / 2
		}
	}
	return volatility, nil
}
