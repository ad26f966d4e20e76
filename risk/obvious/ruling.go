package obvious

import (
	"github.com/curbmatch/curb/internal/enum"
	ot "github.com/curbmatch/curb/ordertypes"
)

// A Kind is how wrong a trade's price is.
type Kind uint8

// The kinds, mildest first.
const (
	Fine Kind = iota
	Obvious
	Catastrophic
)

const kindNames = "fine obvious catastrophic"

func (k Kind) String() string { return enum.Name(kindNames, k) }

// MarshalText implements [encoding.TextMarshaler].
func (k Kind) MarshalText() ([]byte, error) { return []byte(k.String()), nil }

// UnmarshalText implements [encoding.TextUnmarshaler].
func (k *Kind) UnmarshalText(text []byte) error { return enum.Unmarshal("kind", kindNames, text, k) }

// An Action is what becomes of a trade.
type Action uint8

// The actions.
const (
	Stand  Action = iota // it stays as it is
	Adjust               // it takes a new price
	Bust                 // it is undone
)

const actionNames = "stand adjust bust"

func (a Action) String() string { return enum.Name(actionNames, a) }

// MarshalText implements [encoding.TextMarshaler].
func (a Action) MarshalText() ([]byte, error) { return []byte(a.String()), nil }

// UnmarshalText implements [encoding.TextUnmarshaler].
func (a *Action) UnmarshalText(text []byte) error {
	return enum.Unmarshal("action", actionNames, text, a)
}

// A Ruling is the rule's answer to a Claim.
type Ruling struct {
	Kind Kind
	// Action is what to do if notice comes by the Deadline; with no notice, or a
	// late one, the trade stands.
	Action Action
	// Price is the trade's price after the Action, and zero after a bust.
	Price ot.Price
	// Theoretical is the price that the trade was measured from.
	Theoretical ot.Price
	// Deadline is the last time at which notice is in time; zero if Kind is Fine.
	Deadline ot.Time
}
