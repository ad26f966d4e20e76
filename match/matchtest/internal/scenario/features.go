package scenario

import (
	"fmt"
	"iter"
	"slices"
	"strings"
)

// Features is a set of the parts of the rulebook that a session may use.
// Package matchtest documents each.
type Features uint64

// The features.
const (
	Amex Features = 1 << iota
	GreaterOf
	ProRata
	PriceTime
	Increments
	MarketOrders
	IOC
	Replace
	MassCancel
	Quotes
	BulkQuotes
	Directed
	Appointments
	Risk
	Takedown
	Reserve
	AllOrNone
	Stops
	StockContingent
	PostOnly
	SelfTrade
	Exposure
	Routing
	RouteTimeouts
	Tracking
	InsideLimit
	NOW
	PNP
	Sweep
	Auctions
	Halts
	Days
	Listing
	Mitigation
	Complex
	PNPPlus
	Floor
	Busts
	BadInput
	VariedSettings

	// The rest came after the first release. A session has them only if it is asked to.
	//
	// To add one, put it last here and give it a row in table. Give its moves to
	// generator.moves, and say in Usage when it has taken effect. While it is off it
	// must draw nothing from the dice, so that a seed keeps its session.

	Professionals
	GlobexA
	GlobexC
	GlobexK
	MakersFirst
	FallingEntitlement
	Limits
	Blocks
	PriceChecks
	SessionCancels
	SeriesHalts
	ClassChanges
	LastDays
	ComplexGTC
	CUBE
	ComplexCUBE
	COA
	Crosses

	end

	// All is the first release's features, so that a seed keeps its session.
	All        = Professionals - 1
	Everything = end - 1
	Later      = Everything &^ All

	Strategies      = Amex | GreaterOf | ProRata | PriceTime
	LaterStrategies = GlobexA | GlobexC | GlobexK | MakersFirst | FallingEntitlement
	AnyStrategy     = Strategies | LaterStrategies

	Protections = Limits | Blocks | PriceChecks | SessionCancels
	Lifecycle   = SeriesHalts | ClassChanges | LastDays | ComplexGTC
	Improvement = CUBE | ComplexCUBE | COA | Crosses
)

// A row describes one feature.
type row struct {
	feature Features
	name    string
	// needs is the earlier features without which it has no meaning. A halt or a close,
	// for one, ends in an auction of what was left in the book.
	needs Features
	// since is the first version of matching behaviour that has it.
	since int
}

// table has a row for each feature, in their order.
func table() []row {
	return []row{
		{Amex, "amex", 0, 1},
		{GreaterOf, "amex-greater-of", 0, 1},
		{ProRata, "pro-rata", 0, 1},
		{PriceTime, "price-time", 0, 1},
		{Increments, "increments", 0, 1},
		{MarketOrders, "market", 0, 1},
		{IOC, "ioc", 0, 1},
		{Replace, "replace", 0, 1},
		{MassCancel, "mass-cancel", 0, 1},
		{Quotes, "quotes", 0, 1},
		{BulkQuotes, "bulk-quotes", Quotes, 1},
		{Directed, "directed", Quotes, 1},
		{Appointments, "appointments", Quotes, 1},
		{Risk, "risk", Quotes, 1},
		{Takedown, "takedown", Quotes, 1},
		{Reserve, "reserve", 0, 1},
		{AllOrNone, "aon", 0, 1},
		{Stops, "stops", 0, 1},
		{StockContingent, "stock-contingent", 0, 1},
		{PostOnly, "post-only", 0, 1},
		{SelfTrade, "self-trade", 0, 1},
		{Exposure, "exposure", 0, 1},
		{Routing, "routing", 0, 1},
		{RouteTimeouts, "route-timeouts", Routing, 1},
		{Tracking, "tracking", Routing, 1},
		{InsideLimit, "inside", Routing, 1},
		{NOW, "now", Routing, 1},
		{PNP, "pnp", 0, 1},
		{Sweep, "iso", Routing, 1},
		{Auctions, "auctions", 0, 1},
		{Halts, "halts", Auctions, 1},
		{Days, "days", Auctions, 1},
		{Listing, "listing", 0, 1},
		{Mitigation, "mitigation", 0, 1},
		{Complex, "complex", 0, 1},
		{PNPPlus, "pnp+", Complex, 1},
		{Floor, "floor", 0, 1},
		{Busts, "busts", 0, 1},
		{BadInput, "bad-input", 0, 1},
		{VariedSettings, "settings", 0, 1},
		{Professionals, "professional", 0, 2},
		{GlobexA, "globex-a", 0, 2},
		{GlobexC, "globex-c", 0, 2},
		{GlobexK, "globex-k", 0, 2},
		{MakersFirst, "makers-first", 0, 2},
		{FallingEntitlement, "falling-entitlement", 0, 2},
		{Limits, "limits", 0, 2},
		{Blocks, "blocks", 0, 2},
		{PriceChecks, "price-checks", 0, 2},
		{SessionCancels, "session-cancels", 0, 2},
		{SeriesHalts, "series-halts", Auctions, 2},
		{ClassChanges, "class-changes", Auctions, 2},
		{LastDays, "last-days", Days, 2},
		{ComplexGTC, "complex-gtc", Complex, 2},
		{CUBE, "cube", 0, 2},
		{ComplexCUBE, "complex-cube", Complex, 2},
		{COA, "coa", Complex, 2},
		{Crosses, "crosses", 0, 2},
	}
}

// Has reports whether any of those is in the set.
func (f Features) Has(those Features) bool { return f&those != 0 }

// Each yields the set's members one at a time.
func (f Features) Each() iter.Seq[Features] {
	return func(yield func(Features) bool) {
		for one := Features(1); one < end; one <<= 1 {
			if f.Has(one) && !yield(one) {
				return
			}
		}
	}
}

// String joins the features' names with spaces.
func (f Features) String() string {
	var words []string
	for _, r := range table() {
		if f.Has(r.feature) {
			words = append(words, r.name)
		}
	}
	return strings.Join(words, " ")
}

// Named returns the feature with a name, or zero.
func Named(name string) Features {
	for _, r := range table() {
		if strings.EqualFold(r.name, name) {
			return r.feature
		}
	}
	return 0
}

// ParseFeatures reads what String prints, "all" for All and "later" for Later.
func ParseFeatures(s string) (Features, error) {
	var set Features
	for word := range strings.FieldsSeq(strings.ToLower(s)) {
		switch f := Named(word); {
		case word == "all":
			set |= All
		case word == "later":
			set |= Later
		case f == 0:
			return 0, fmt.Errorf("feature %.40q: want all, later, or any of: %v", word, Everything)
		default:
			set |= f
		}
	}
	return set, nil
}

// Usable drops the features that have no meaning without another that f lacks.
func (f Features) Usable() Features {
	for _, r := range table() {
		if f&r.needs != r.needs {
			f &^= r.feature
		}
	}
	return f & Everything
}

// WithNeeds adds the features without which those of f have no meaning.
func (f Features) WithNeeds() Features {
	for _, r := range slices.Backward(table()) {
		if f.Has(r.feature) {
			f |= r.needs
		}
	}
	return f
}

// After returns the features that came after a version of matching behaviour.
func (f Features) After(behaviour int) (later Features) {
	for _, r := range table() {
		if r.since > behaviour {
			later |= f & r.feature
		}
	}
	return later
}
