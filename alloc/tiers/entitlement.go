package tiers

import (
	"github.com/curbmatch/curb/alloc"
	ot "github.com/curbmatch/curb/ordertypes"
)

// An Entitlement falls with competition. A maker's quote gets the greater of its share
// by size and a percentage of the balance, up to its size, in place of a pro rata share.
//
// Its methods are stages. They use up the round's one entitlement, as Amex's do,
// and so apply only at the NBBO. Their steps are "directed" and "pool".
type Entitlement struct {
	// Percents is the percentage beside one other non-Customer order or quote, then
	// beside two, and so on. The last holds for any more. Empty is 60, then 40. A
	// figure below 0 or above 100 counts as that bound.
	Percents []int
	// RoundUp rounds the entitlement up, and not down.
	RoundUp bool
}

// Directed is the stage that entitles the maker to whom the order is directed.
func (e Entitlement) Directed(r *alloc.Round) {
	if firm := r.Incoming().Directed; firm != 0 {
		e.give(r, ot.StepDirected, func(in alloc.Interest) bool { return in.Firm == firm })
	}
}

// Specialist is the stage that entitles the Specialist.
func (e Entitlement) Specialist(r *alloc.Round) {
	e.give(r, ot.StepPool, func(in alloc.Interest) bool { return in.Role == ot.Specialist })
}

func (e Entitlement) give(r *alloc.Round, step ot.Step, entitled func(alloc.Interest) bool) {
	if !r.Entitled() {
		return
	}
	for i, in := range r.Interests(alloc.Quotes) {
		if entitled(in) {
			why := e.claim(r, in.Size)
			why.Step = step
			due := why.Pot * why.Claim / why.Claims
			if e.RoundUp {
				due = divideUp(why.Pot*why.Claim, why.Claims)
			}
			r.UseEntitlement()
			r.Exclude(i)
			r.Give(i, min(due, in.Size), why)
			return
		}
	}
}

// claim returns the greater of a quote's two fractions of the balance.
func (e Entitlement) claim(r *alloc.Round, size ot.Size) alloc.Why {
	var total ot.Size
	others := -1
	for _, in := range r.Interests(alloc.NonCustomers) {
		total += in.Size
		others++
	}
	if percent := e.percent(others); percent*total > size*100 {
		return alloc.Why{Pot: r.Balance(), Claim: percent, Claims: 100}
	}
	return alloc.Why{Pot: r.Balance(), Claim: size, Claims: total}
}

func (e Entitlement) percent(others int) ot.Size {
	schedule := e.Percents
	if len(schedule) == 0 {
		schedule = []int{60, 40}
	}
	return ot.Size(max(0, min(schedule[max(0, min(others, len(schedule))-1)], 100)))
}
