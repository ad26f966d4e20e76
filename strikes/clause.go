package strikes

import "github.com/curbmatch/curb/internal/enum"

// A Clause is the part of the rule that allows or forbids a new strike. Its
// numeric value is not stable; its text is. The zero Clause is invalid.
type Clause uint8

// The clauses that allow a strike, and then those that forbid one.
const (
	StandardInterval Clause = iota + 1
	Within100Percent
	FiveAbove
	Within50Percent
	HolderRequest
	Wing
	LEAPSUpToFive
	HalfDollarInterval

	Expired
	AlreadyListed
	OffInterval
	NoTwoFifty
	AboveFifty
	Frozen
	Beyond100Percent
	Beyond50Percent
	NotAWing
	WingNeedsPair
	SecondWing
	WithinOneDollar
	NearTwoFifty
	AboveFiveFifty
)

const clauseNames = "- standard-interval within-100-percent five-above within-50-percent holder-request" +
	" wing leaps-up-to-five half-dollar-interval" +
	" expired already-listed off-interval no-two-fifty above-fifty frozen beyond-100-percent beyond-50-percent" +
	" not-a-wing wing-needs-pair second-wing within-one-dollar near-two-fifty above-five-fifty"

func (c Clause) String() string { return enum.Name(clauseNames, c) }

// MarshalText implements [encoding.TextMarshaler].
func (c Clause) MarshalText() ([]byte, error) { return []byte(c.String()), nil }

// UnmarshalText implements [encoding.TextUnmarshaler].
func (c *Clause) UnmarshalText(text []byte) error {
	return enum.Unmarshal("clause", clauseNames, text, c)
}

// Allows reports whether c lets a strike be listed.
func (c Clause) Allows() bool { return c >= StandardInterval && c < Expired }

// Program returns the program under which a strike that c allows is listed.
// Keep it in the [Strike]: the delisting review goes by it.
func (c Clause) Program() Program {
	switch c {
	case Within100Percent, FiveAbove, Within50Percent, HolderRequest, Wing:
		return Dollar
	case LEAPSUpToFive:
		return DollarLEAPS
	case HalfDollarInterval:
		return HalfDollar
	}
	return Standard
}

// Rule cites c, as in "903.06(b)(ii)" for that paragraph of Commentary .06.
func (c Clause) Rule() string {
	switch c {
	case NoTwoFifty, AboveFifty:
		return "903.06(a)"
	case Within100Percent, FiveAbove, Beyond100Percent:
		return "903.06(b)(i)"
	case Within50Percent, Beyond50Percent:
		return "903.06(b)(ii)"
	case Frozen:
		return "903.06(b)(iv)"
	case Wing, NotAWing, WingNeedsPair, SecondWing, WithinOneDollar:
		return "903.06(b)(v)"
	case LEAPSUpToFive, NearTwoFifty:
		return "903.06(c)"
	case HolderRequest:
		return "903.06(d)"
	case HalfDollarInterval, AboveFiveFifty:
		return "903.13"
	}
	return "903"
}

// Explain says in a phrase what c found about the strike.
func (c Clause) Explain() string {
	phrases := [...]string{
		StandardInterval:   "on a standard interval",
		Within100Percent:   "a $1 strike within 100% of a price of $20 or less",
		FiveAbove:          "one of the five $1 strikes above the price",
		Within50Percent:    "a $1 strike within 50% of a price above $20",
		HolderRequest:      "a $1 strike added at a holder's request",
		Wing:               "a $2 wing between two $5 LEAPS strikes",
		LEAPSUpToFive:      "a $1 LEAPS strike up to $5",
		HalfDollarInterval: "a $0.50 strike up to $5.50",
		Expired:            "the expiration has passed",
		AlreadyListed:      "already listed",
		OffInterval:        "on no interval that the class may use",
		NoTwoFifty:         "a class in the $1 program has no $2.50 intervals from $1 to $50",
		AboveFifty:         "$1 strikes end at $50",
		Frozen:             "no $1 strikes are added after a close of $50 or more",
		Beyond100Percent:   "more than 100% and five strikes above a price of $20 or less",
		Beyond50Percent:    "more than 50% from a price above $20",
		NotAWing:           "not the $2 wing of a pair of $5 LEAPS strikes",
		WingNeedsPair:      "a wing needs the $5 strikes on both sides to be listed",
		SecondWing:         "its pair of $5 LEAPS strikes already has a $1 strike",
		WithinOneDollar:    "within $1 of a listed strike, with nine months or more to go",
		NearTwoFifty:       "within $0.50 of the listed $2.50 LEAPS strike",
		AboveFiveFifty:     "$0.50 strikes end at $5.50",
	}
	if int(c) >= len(phrases) {
		return ""
	}
	return phrases[c]
}
