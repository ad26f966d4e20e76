package ordertypes

import "github.com/curbmatch/curb/internal/enum"

// A Side is buy or sell.
type Side uint8

// The sides. The zero Side is invalid.
const (
	Buy Side = iota + 1
	Sell
)

const sideNames = "- buy sell"

// Valid reports whether s is Buy or Sell.
func (s Side) Valid() bool { return s-Buy <= Sell-Buy }

// Opposite returns the other side.
func (s Side) Opposite() Side { return Buy + Sell - s }

// Rank maps a price so that on either side the more aggressive one is the
// greater: a bid keeps its price and an offer's is negated. Rank is its own
// inverse. It lets a rule be written once, for a buy.
func (s Side) Rank(p Price) Price { return p * (3 - 2*Price(s)) }

// Reaches reports whether interest on side s with this limit may trade at price.
func (s Side) Reaches(limit, price Price) bool { return s.Rank(limit) >= s.Rank(price) }

func (s Side) String() string { return enum.Name(sideNames, s) }

// MarshalText implements [encoding.TextMarshaler].
func (s Side) MarshalText() ([]byte, error) { return []byte(s.String()), nil }

// UnmarshalText implements [encoding.TextUnmarshaler].
func (s *Side) UnmarshalText(text []byte) error {
	return enum.Unmarshal("side", sideNames, text, s)
}
