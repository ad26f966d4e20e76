package matchtest

import (
	"cmp"
	"fmt"

	"github.com/curbmatch/curb/internal/enum"
	"github.com/curbmatch/curb/match/matchtest/internal/scenario"
	"github.com/curbmatch/curb/match/matchtest/internal/trial"
)

// Options says what to check and for how long. The zero value checks every
// feature as strictly as can be, in well under a second.
type Options struct {
	// Features names what the engine can do, separated by spaces, such as
	// "amex quotes market"; empty is "all". It must name at least one of the
	// strategies amex, amex-greater-of, pro-rata and price-time. Listing,
	// opening an empty class, Day limit orders and cancels are always used.
	// [Features] returns the names.
	Features string
	// Without names features to take out of those.
	Without    string
	Strictness Strictness
	// Seed is that of the first session, and each later one has the next.
	Seed uint64
	// Commands is how many to generate, rounded up to a whole session; zero is 20,000.
	Commands int
}

// A Strictness says what an engine is held to.
type Strictness uint8

// The levels of strictness.
const (
	// OurDecisions wants every invariant to hold, and exactly Curb's events.
	OurDecisions Strictness = iota
	// StatedRules judges an engine by its own events against the exchange's
	// text. It may round, rotate, time out and break ties as it likes.
	StatedRules
	// FillsOnly wants each command to trade the same totals between the same
	// parties at the same prices as in Curb. It reads only Traded events: their
	// series, price and size, and each side's firm and order.
	FillsOnly
)

const strictnessNames = "decisions rules fills"

func (s Strictness) String() string { return enum.Name(strictnessNames, s) }

// MarshalText implements [encoding.TextMarshaler].
func (s Strictness) MarshalText() ([]byte, error) { return []byte(s.String()), nil }

// UnmarshalText implements [encoding.TextUnmarshaler].
func (s *Strictness) UnmarshalText(text []byte) error {
	return enum.Unmarshal("strictness", strictnessNames, text, s)
}

// An engine that is not ours cannot be given our settings.
const offered = scenario.All &^ scenario.VariedSettings

// Features returns the names that [Options] may use.
func Features() []string { return names(offered) }

func names(set scenario.Features) (all []string) {
	for f := range set.Each() {
		all = append(all, f.String())
	}
	return all
}

func (o Options) features() (scenario.Features, error) {
	with, err := scenario.ParseFeatures(cmp.Or(o.Features, "all"))
	if err != nil {
		return 0, fmt.Errorf("matchtest: Features: %w", err)
	}
	without, err := scenario.ParseFeatures(o.Without)
	if err != nil {
		return 0, fmt.Errorf("matchtest: Without: %w", err)
	}
	switch with = (with & offered &^ without).Usable(); {
	case !with.Has(scenario.Strategies):
		return 0, fmt.Errorf("matchtest: Features: want at least one of: %v", scenario.Strategies)
	case o.Commands < 0:
		return 0, fmt.Errorf("matchtest: Commands %d is negative", o.Commands)
	case o.Strictness > FillsOnly:
		return 0, fmt.Errorf("matchtest: Strictness %d: want one of: %s", o.Strictness, strictnessNames)
	default:
		return with, nil
	}
}

func (o Options) commands() int { return cmp.Or(o.Commands, 20_000) }

func (o Options) check(newEngine func() Engine) trial.Check {
	switch o.Strictness {
	case StatedRules:
		return trial.Invariants(factory(newEngine), false)
	case FillsOnly:
		return trial.SameFills(factory(newEngine))
	default:
		return trial.SameEvents(factory(newEngine))
	}
}

func factory(newEngine func() Engine) trial.Factory {
	return func(scenario.Settings) trial.Engine { return newEngine() }
}
