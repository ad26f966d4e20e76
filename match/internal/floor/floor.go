// Package floor executes open outcry and crosses (963NY, 934NY). Package outcry says
// who trades how many, and the planner shares out what is due to the book.
//
// # Fills
//
// At one price the book's Customers go by time, whatever the class's strategy. That strategy
// shares what is due to the others. It runs once for the price, on them alone, as if for an
// order of that size. Trades with the book have the book's steps, in a yield too.
//
// In events, a member of the crowd is a party of kind crowd, with its firm, session and
// side. Its Open and Filled count that one answer.
//
// # Refusals
//
// docs/floor.md lists the checks in order. In detail:
//
//   - An order's terms are checked for no-firm, no-order-id, bad-side, bad-capacity,
//     bad-order-type, bad-time-in-force, bad-instructions, unknown-series, its size, its
//     price, conflict, bad-display, bad-stop and bad-stock-price. A conflict names the two
//     terms of the order that has it.
//   - bad-crowd: an answer has no firm, or a bad side, size or price (its increment
//     included); it is from a Remote Market Maker or e-Specialist of the class; one firm
//     has two at one side and price; or two of one side, price and Turn disagree on
//     Collective. Answers that would not trade are checked too.
//   - duplicate-order: either id is in use, or both orders have the same firm and id.
//   - through-nbbo: prices are taken as they stood before the command, and the trades of a
//     yield count. A limit beyond the away offer is no fault if nothing would trade there.
//   - bad-allocation also covers a yield that would give more than [ot.MaxSize] to the
//     Customers, or to the others, at one price.
package floor

import (
	"github.com/curbmatch/curb/alloc/outcry"
	"github.com/curbmatch/curb/match/internal/admit"
	"github.com/curbmatch/curb/match/internal/execution"
	"github.com/curbmatch/curb/match/internal/live"
	"github.com/curbmatch/curb/match/internal/market"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// Trade carries out [msg.FloorTrade].
func Trade(k *execution.Kernel, settings outcry.Config, t ot.FloorTrade) msg.Reason {
	s, reason := k.Admit.FloorTrade(&t)
	if reason != 0 {
		return reason
	}
	fills, err := settings.Allocate(t, marketFor(s, &t))
	if err != nil {
		return admit.ReasonIn(err)
	}
	switch p, reason := planPrints(&k.Planner, s, &t, fills); {
	case reason != 0:
		return reason
	case p.meetsUnexposed(&k.Planner, &t):
		return msg.ReasonNotExposed
	case p.failsToYield(s, &t):
		return msg.ReasonMustYield
	default:
		commit(k, s, &t, p)
		return 0
	}
}

// marketFor describes as much of the series as a floor trade could touch.
func marketFor(s *market.Series, t *ot.FloorTrade) outcry.Market {
	m := outcry.Market{Bids: levelsFor(s, ot.Buy, t), Asks: levelsFor(s, ot.Sell, t), Away: s.Away.BBO()}
	for _, a := range t.Crowd {
		if specialist := s.Class.Specialist; specialist != nil && specialist.Firm == a.Firm {
			m.Specialist = a.Firm
		}
	}
	return m
}

// levelsFor returns a side's best level, and any more that the order could reach.
func levelsFor(s *market.Series, side ot.Side, t *ot.FloorTrade) (levels []outcry.Level) {
	// Customers beyond all that the floor could trade need not be counted.
	most := t.Order.Size + t.Contra.Size
	for _, a := range t.Crowd {
		most += a.Size
	}
	wanted := t.Order.Size
	for level := range s.Levels(side) {
		if len(levels) > 0 && !side.Reaches(level.Price, t.Order.Price) {
			break
		}
		var customers ot.Size
		for entry := level.FirstCustomer(); entry != nil && customers < most; entry = entry.Next() {
			customers += entry.Size()
		}
		levels = append(levels, outcry.Level{Price: level.Price, Customers: customers, Others: level.Size - customers})
		if wanted -= level.Size; side == t.Order.Side || wanted <= 0 {
			break
		}
	}
	return levels
}

// parties is everyone in a floor trade who is not in the book.
type parties struct {
	order, contra *live.Order
	crowd         []msg.Party
}

func commit(k *execution.Kernel, s *market.Series, t *ot.FloorTrade, p prints) {
	present := parties{order: k.AcceptImmediate(&t.Order), crowd: make([]msg.Party, len(t.Crowd))}
	if t.Cross != ot.NoCross {
		present.contra = k.AcceptImmediate(&t.Contra)
	}
	k.NoteOrder(s)
	for i, a := range t.Crowd {
		present.crowd[i] = msg.Party{
			Kind: msg.CrowdParty, Capacity: ot.MarketMaker, Firm: a.Firm, Session: a.Session, Side: a.Side, Open: a.Size,
		}
	}
	k.Begin()
	s.Class.State = p.state
	for _, f := range p.list {
		terms := execution.Terms{Price: f.Price, Size: f.Size, Incoming: f.Side, Step: f.Step}
		k.Trade(s, terms, present.join(f.Incoming, f), present.join(f.Resting, f))
	}
	k.RefreshReserves()
	for _, o := range [...]*live.Order{present.order, present.contra} {
		if o != nil {
			k.Cancel(o, msg.ReasonIOC)
		}
	}
	k.End()
}

// join returns one of a print's two parties, and counts the print against a member of the crowd.
func (p *parties) join(who outcry.Party, f printed) execution.Party {
	switch who.Kind {
	case outcry.Order:
		return execution.Order(p.order)
	case outcry.Contra:
		return execution.Order(p.contra)
	case outcry.Crowd:
		member := &p.crowd[who.Answer]
		member.Open, member.Filled = member.Open-f.Size, member.Filled+f.Size
		return execution.Outside(member)
	default:
		return execution.Interest(f.inBook)
	}
}
