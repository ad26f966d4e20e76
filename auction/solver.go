package auction

import (
	"github.com/curbmatch/curb/internal/enum"
	ot "github.com/curbmatch/curb/ordertypes"
)

// A Solver prices an auction. It must be a pure function of the book, which it
// may neither keep nor change.
type Solver interface {
	// Name identifies the solver and its settings in a snapshot.
	Name() string
	// Solve returns the price, or the zero Result if nothing trades.
	Solve(Book) Result
}

// A Result is an auction's price and what trades there.
type Result struct {
	Price ot.Price
	// Volume is the contracts that trade; zero is no trade.
	Volume ot.Size
	// Imbalance is the contracts that could trade at Price and find no contra.
	Imbalance ot.Size
	// ImbalanceSide is their side, and zero if there are none.
	ImbalanceSide ot.Side
	DecidedBy     Step
}

// A Step is the part of the rule that decided an auction's price.
type Step uint8

// The steps.
const (
	NoTrade     Step = iota
	ByVolume         // no other candidate trades as many contracts
	ByReference      // of those that trade most, it is nearest the reference
	ByMiddle         // with no reference, it is the middle of those that trade most
	ByLimit          // it moved to the best limit that was left unfilled
	ByBand           // it moved towards that limit, as far as the band allows
)

const stepNames = "no-trade volume reference middle limit band"

func (s Step) String() string { return enum.Name(stepNames, s) }

// MarshalText implements [encoding.TextMarshaler].
func (s Step) MarshalText() ([]byte, error) { return []byte(s.String()), nil }

// UnmarshalText implements [encoding.TextUnmarshaler].
func (s *Step) UnmarshalText(text []byte) error {
	return enum.Unmarshal("auction step", stepNames, text, s)
}
