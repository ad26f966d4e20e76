package matchtest

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"github.com/curbmatch/curb/internal/enum"
	"github.com/curbmatch/curb/match"
	"github.com/curbmatch/curb/match/matchtest/internal/scenario"
)

// Options says what to check and for how long. The zero value checks every
// feature of [Features] as strictly as can be, in a second or two.
type Options struct {
	// Features names what the engine can do, from those of [Features] and
	// [LaterFeatures]; empty is all of the first. It must name at least one
	// strategy, such as amex or price-time. Starting a day, listing, opening an
	// empty class, Day limit orders and cancels are always used.
	Features []string
	// With names features to add to those, and Without names features to take out.
	With, Without []string
	// Strictness says what an engine is held to.
	Strictness Strictness
	// Require names rules, from those of [Rules] and [LaterRules], that must hold where
	// the check would leave them out: in a class with any allocation, say, or at a looser
	// strictness. It is an error if no generated session puts one to the test.
	Require []string
	// Ignore names rules that may be broken. If the engine parts from Curb over one, the
	// rest of that session is not compared. "all" is every rule that is not required, and
	// with no rule required the engine need report only what your properties read.
	Ignore []string
	// Properties are rules of your own, which are checked beside the kit's.
	Properties []Property
	// Behaviour is the version of matching behaviour that generated commands
	// carry, up to match.BehaviourVersion. Zero is 1, but a session that fails may
	// pass under the latest instead, so an adapter need not pass the version on.
	// With any of [LaterFeatures], zero is the latest.
	Behaviour int
	// Seed is that of the first session, and each later one has the next.
	Seed uint64
	// Commands is how many to generate, rounded up to a whole session. Zero is
	// 100,000, which is enough to find each of the faults that the kit is tested on.
	// A check goes on for longer if nothing has traded, or a required rule is not reached.
	Commands int
	// Tape, unless it is empty, is played in place of generated sessions. Its expectations
	// are not read. With a [Failure.Tape] here, the same check fails again.
	Tape string
	// Timeout is how long one command may take. Zero is 10 seconds; a negative
	// one waits for ever, as a debugger needs. Go cannot stop a goroutine, so an
	// engine that overruns is reported and left running. For the same reason the
	// check panics, with the tape, if one command takes and keeps 512 MiB.
	Timeout time.Duration

	// input, unless it is nil, is a fuzzer's, and stands for the only session.
	input []uint16
}

const defaultCommands = 100_000

// A Strictness says what an engine is held to. As text it is "decisions", "rules"
// or "fills".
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

// Features returns the names that [Options] may use. The manual says what each covers.
func Features() []string { return names(offered) }

// LaterFeatures returns the names that came after those of [Features]. They are used
// only if [Options] names them, and need behaviour 2. The list grows with each release,
// so name the ones that your engine has.
func LaterFeatures() []string { return names(scenario.Later) }

func names(set scenario.Features) []string { return strings.Fields(set.String()) }

func parseFeatures(field string, words []string) (set scenario.Features, err error) {
	for _, word := range words {
		f := scenario.Named(word) &^ scenario.VariedSettings
		if f == 0 {
			return 0, fmt.Errorf("matchtest: %s: %.40q is not a feature: want any of: %v", field, word, offered|scenario.Later)
		}
		set |= f
	}
	return set, nil
}

func (o Options) validate() error {
	switch {
	case o.Commands < 0:
		return fmt.Errorf("matchtest: Commands %d is negative", o.Commands)
	case o.Behaviour < 0 || o.Behaviour > match.BehaviourVersion:
		return fmt.Errorf("matchtest: Behaviour %d: want 1 to %d", o.Behaviour, match.BehaviourVersion)
	case o.Strictness > FillsOnly:
		return fmt.Errorf("matchtest: Strictness %d: want one of: %s", o.Strictness, strictnessNames)
	default:
		return nil
	}
}

func (o Options) features() (scenario.Features, error) { return o.featuresWith(0) }

func (o Options) featuresWith(always scenario.Features) (scenario.Features, error) {
	with, errWith := parseFeatures("Features", o.Features)
	added, errAdded := parseFeatures("With", o.With)
	without, errWithout := parseFeatures("Without", o.Without)
	if err := cmp.Or(errWith, errAdded, errWithout, o.validate()); err != nil {
		return 0, err
	}
	if with = ((cmp.Or(with, offered)|added)&^without | always).Usable(); !with.Has(scenario.AnyStrategy) {
		return 0, fmt.Errorf("matchtest: Features: want at least one of: %v", scenario.AnyStrategy)
	}
	if lacked := with.After(o.Behaviour); o.Behaviour != 0 && lacked != 0 {
		return 0, fmt.Errorf("matchtest: Behaviour %d lacks: %v", o.Behaviour, lacked)
	}
	return with, nil
}

func (o Options) commands() int { return cmp.Or(o.Commands, defaultCommands) }

// behaviour returns the version for generated commands, or zero if nothing decides it.
func (o Options) behaviour() int {
	if features, _ := o.featuresWith(scenario.Amex); o.Behaviour == 0 && features.Has(scenario.Later) {
		return match.BehaviourVersion
	}
	return o.Behaviour
}
