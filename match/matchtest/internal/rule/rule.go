// Package rule names what the kit checks, so that a failure can say which rule
// it breaks and a run which rules it reached.
package rule

import (
	"fmt"

	ot "github.com/curbmatch/curb/ordertypes"
)

// An ID is one rule.
type ID uint8

// The rules. Those before the first of the compared rules are invariants: they
// can be checked from an engine's own events.
const (
	Sequence ID = iota
	Answer
	FinalEvent
	Conservation
	Refusal
	Book
	Limit
	Increment
	Uncrossed
	PricePriority
	CustomerPriority
	TimePriority
	Directed
	SmallOrder
	Pool
	ProRata
	ReplacePriority
	Hidden
	AllOrNone
	Stop
	StockContingent
	Tracking
	Lifetime
	NothingWaiting
	TradeThrough
	LockAway
	Routing
	RoutedContracts
	RiskBound
	RiskCount
	RiskBlock
	PullScope
	OnlyWhileOpen
	Auction
	Publication
	Mitigation
	LegRatio
	LegPrice
	PNPPlus

	// Invariants that came after the first release. Add one at the end of these.

	FirmLimit
	Block
	Collar
	Guarantee
	ContraYields
	AuctionLife
	AuctionHidden
	CUBERange
	ElectronicCross

	// The rest are judged by comparison with another engine or another run.

	Validation
	Working
	SelfTrade
	Exposure
	Complex
	Floor
	Errors
	Appointments
	Listing
	Strategy
	Symmetry

	// Those that came after the first release. Add one at the end of these.

	PriceCheck
	Limiter
	Check
	Solver
	Improvement

	// These need more of an engine than Apply, so only Curb is held to them.

	WhatIf
	Recovery

	// Property stands for any rule of a caller's own.
	Property

	Count

	// Invariants is how many of the rules are invariants.
	Invariants = Validation
	// Public is how many can be asked of any engine.
	Public = WhatIf
)

// A Rule describes an ID.
type Rule struct {
	// Name is short and stable, such as "customer-priority".
	Name string
	// Source is the exchange's rule number, "D" for a decision of ours, "U" for
	// what is not confirmed, or "events" for the bookkeeping that any story told
	// in events must keep.
	Source string
	// Text says what must hold.
	Text string
}

func (r Rule) String() string { return fmt.Sprintf("%s (%s): %s", r.Name, r.Source, r.Text) }

// Ours reports whether an engine could follow the exchange's text and differ.
func (id ID) Ours() bool { return id.Rule().Source == "D" || id.Rule().Source == "U" }

// Later reports whether the rule came after the first release.
func (id ID) Later() bool { return id > PNPPlus && id < Invariants || id > Symmetry }

// Rule describes id.
func (id ID) Rule() Rule {
	return [Count]Rule{
		Sequence:         {"sequence", "events", "events are numbered from 1 without gaps, and their times never go back"},
		Answer:           {"answer", "events", "an engine answers every command, and accepts or rejects each order"},
		FinalEvent:       {"final-event", "events", "an order has exactly one final event, which only a late fill or a bust can follow"},
		Conservation:     {"conservation", "events", "what was entered is what is filled, cancelled and open"},
		Refusal:          {"refusal", "events", "a refused command changes no order"},
		Book:             {"book", "events", "the book that events describe is the engine's"},
		Limit:            {"limit", "900.3NY", "nothing fills beyond its limit"},
		Increment:        {"increment", "U", "a price off its increment is rejected (960NY)"},
		Uncrossed:        {"uncrossed", "964NY", "an open book is never locked or crossed"},
		PricePriority:    {"price-priority", "964NY", "the best displayed price trades first"},
		CustomerPriority: {"customer-priority", "964NY", "nobody trades ahead of a Customer displayed at the price"},
		TimePriority:     {"time-priority", "964NY", "Customers fill in time order, as does everyone under price-time"},
		Directed:         {"directed", "964.1NY", "a directed maker quoting enough at the NBBO gets 40% of the balance"},
		SmallOrder:       {"small-order", "964NY", "a small order goes whole to one member of the Specialist Pool, by rotation"},
		Pool:             {"pool", "964.2NY", "the Specialist Pool, quoting enough at the NBBO, shares 40% of the balance"},
		ProRata:          {"pro-rata", "964NY", "what is left is shared by size"},
		ReplacePriority:  {"replace-priority", "D", "interest keeps its time if, and only if, its price stays and its size does not rise"},
		Hidden:           {"hidden", "900.3NY", "hidden size never shows"},
		AllOrNone:        {"all-or-none", "900.3NY", "an all-or-none order never fills in part"},
		Stop:             {"stop", "900.3NY", "a stop is elected when a trade or our quote reaches it, and does nothing before"},
		StockContingent:  {"stock-contingent", "900.3NY", "a stock-contingent order trades only while its condition holds"},
		Tracking:         {"tracking", "900.3NY", "a Tracking order trades once, at the NBBO, with all of an order that could route"},
		Lifetime:         {"lifetime", "900.3NY", "an order lasts as long as its time in force says, or until it is cancelled"},
		NothingWaiting:   {"nothing-waiting", "D", "nothing that could trade is left waiting when a command ends"},
		TradeThrough:     {"trade-through", "991NY", "nothing trades through an away price that was not routed to"},
		LockAway:         {"lock-away", "992NY", "nothing is displayed at or through an away price that was not routed to"},
		Routing:          {"routing", "964NY", "only an order that may route does, to the best away price, within its limit"},
		RoutedContracts:  {"routed-contracts", "events", "no routed contract is lost, or counted twice without an overfill"},
		RiskBound:        {"risk-bound", "928NY", "a maker has at most 2n-1 counted trades in an elapsed second"},
		RiskCount:        {"risk-count", "928NY", "quotes are pulled by the trade that reaches the threshold, and only quotes' trades count"},
		RiskBlock:        {"risk-block", "928NY", "no quote is accepted or trades between a pull and its enable"},
		PullScope:        {"pull-scope", "928NY", "a pull takes every quote in its scope, and never an order"},
		OnlyWhileOpen:    {"only-while-open", "953NY", "nothing trades before the open, in a halt or after the close"},
		Auction:          {"auction", "952NY", "an auction trades at one price, set as the rule says, and fills orders before quotes"},
		Publication:      {"publication", "970NY", "the published quote of an active series is its best displayed bid and offer"},
		Mitigation:       {"mitigation", "970.1NY", "a series with a trade or an order is active, and the filter changes only what is published"},
		LegRatio:         {"leg-ratio", "963.1NY", "legs fill in ratio and add up to the net price"},
		LegPrice:         {"leg-price", "U", "no leg prints outside its BBO (963.1NY)"},
		PNPPlus:          {"pnp-plus", "963.1NY", "a PNP+ order never legs, and posts at its limit or one MPV back from the derived price"},

		FirmLimit: {"firm-limit", "928NY", "an order over its firm's size limit is refused, and only a limit that was set is breached"},
		Block:     {"block", "928NY", "nothing of a firm's is taken in between its block and its release"},
		Collar:    {"collar", "967NY", "an arriving order trades and routes no further than its collar"},

		Guarantee:       {"guarantee", "971.1NY", "a CUBE's agency order fills in full, no worse than its guaranteed price, unless it is all-or-none and cancelled"},
		ContraYields:    {"contra-yields", "971.1NY", "no Customer at a price is left behind a CUBE's contra order"},
		AuctionLife:     {"auction-life", "971.1NY", "a price-improvement auction ends on time, and each of its orders waits for that and then has its final event"},
		AuctionHidden:   {"auction-hidden", "971.1NY", "nothing in a price-improvement auction is displayed, and its announcements show only the auctioned order"},
		CUBERange:       {"cube-range", "U", "a CUBE's prices lie within the market that it starts in (971.1NY)"},
		ElectronicCross: {"electronic-cross", "U", "a cross trades in full, within the NBBO, and at no price where a Customer is displayed"},
		Improvement:     {"improvement", "U", "a price-improvement auction starts, ends and shares its order as the manual says (971.1NY)"},

		Validation:   {"validation", "D", "bad input is refused, with the first reason that applies"},
		Working:      {"working-orders", "964NY", "Working Orders trade after displayed interest, by price, Customer first, then time"},
		SelfTrade:    {"self-trade", "D", "self-trade prevention cancels what the incoming order asks it to"},
		Exposure:     {"exposure", "935NY", "a firm does not meet its own agency order before that is exposed"},
		Complex:      {"complex", "U", "a complex order takes the better of the complex book and the legs (963.1NY)"},
		Floor:        {"floor", "963NY", "open outcry and crosses follow the floor's priorities"},
		Errors:       {"busts", "975NY", "a bust or an adjustment names its trade and touches no order"},
		Appointments: {"appointments", "923NY", "appointments begin and end as asked"},
		Listing:      {"trading-day", "D", "days, phases and listings change as asked"},
		Strategy:     {"strategy", "D", "a strategy is pure, and gives out the whole balance and no more than anyone has"},
		WhatIf:       {"what-if", "D", "a what-if query says what then happens, and changes nothing"},
		Recovery:     {"recovery", "D", "an engine that was restored or cloned gives the same events as one that was not"},
		Symmetry:     {"symmetry", "D", "sides, ids, unrelated classes and the spelling of a strategy do not change who trades"},

		PriceCheck: {"price-check", "967NY", "a price check refuses what its rule says, and nothing else"},
		Limiter:    {"limiter", "D", "a limiter is deterministic, keeps its thresholds, clears its counts and survives a snapshot"},
		Check:      {"check", "D", "a check changes nothing, and gives the same answer when it is asked again"},
		Solver:     {"solver", "D", "a solver is pure, and names a valid price and the volume that trades there"},
		Property:   {"property", "yours", ""},
	}[id]
}

// A Violation is a rule, and how it was broken.
type Violation struct {
	ID     ID
	Detail string
	// Property is the name of a caller's own rule.
	Property string
	// Scale, if it is more than 1, is what the session's sizes were multiplied by to break it.
	Scale ot.Size
}

// SameRule reports whether two violations are of one rule.
func (v *Violation) SameRule(w *Violation) bool { return v.ID == w.ID && v.Property == w.Property }

// Broken returns a Violation.
func (id ID) Broken(format string, args ...any) *Violation {
	return &Violation{ID: id, Detail: fmt.Sprintf(format, args...)}
}

// A Tally counts how often each rule was put to the test.
type Tally [Count]int
