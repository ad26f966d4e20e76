package outcry

import (
	"fmt"

	"github.com/curbmatch/curb/internal/enum"
	ot "github.com/curbmatch/curb/ordertypes"
)

// A Market is what surrounds a floor trade. The zero Market is an empty book,
// with no other exchange and no Specialist.
type Market struct {
	// Bids and Asks are the displayed book, best first. Each needs its best
	// price, and beyond that only as many as the order could reach.
	Bids, Asks []Level
	// Away is the best bid and offer on other exchanges.
	Away ot.BBO
	// Specialist is the class's, or zero.
	Specialist ot.FirmID
}

// A Level is the size displayed at one price in the book.
type Level struct {
	Price             ot.Price
	Customers, Others ot.Size
}

func (m *Market) book(s ot.Side) []Level {
	if s == ot.Buy {
		return m.Bids
	}
	return m.Asks
}

// beats reports whether a national best bid (for Buy) or offer is better than p.
func (m *Market) beats(s ot.Side, p ot.Price) bool {
	book := m.book(s)
	return len(book) > 0 && !s.Reaches(p, book[0].Price) || m.awayBeats(s, p)
}

func (m *Market) awayBeats(s ot.Side, p ot.Price) bool {
	away := m.Away.Side(s)
	return away.Size > 0 && !s.Reaches(p, away.Price)
}

// A Fill is one trade that the floor calls for. One with the book may become
// several, as the book shares it out.
type Fill struct {
	Incoming, Resting Party
	Price             ot.Price
	Size              ot.Size
	// Side is Incoming's.
	Side ot.Side
	// Step is zero for BookOthers, where the book's strategy has the say.
	Step ot.Step
}

// String prints a line such as "order buys 10@2.10 from crowd[0] (crowd)".
func (f Fill) String() string {
	verb, preposition, step := "buys", "from", ""
	if f.Side == ot.Sell {
		verb, preposition = "sells", "to"
	}
	if f.Step != 0 {
		step = " (" + f.Step.String() + ")"
	}
	return fmt.Sprintf("%s %s %s %s %s%s", f.Incoming, verb, ot.Level{Price: f.Price, Size: f.Size}, preposition, f.Resting, step)
}

// A Party is one side of a Fill.
type Party struct {
	Kind PartyKind
	// Answer is, for Crowd, an index into the floor trade's answers.
	Answer int
}

func (p Party) String() string {
	if p.Kind == Crowd {
		return fmt.Sprintf("%s[%d]", p.Kind, p.Answer)
	}
	return p.Kind.String()
}

// A PartyKind says where on the floor a Party stands.
type PartyKind uint8

// The kinds of party.
const (
	Order         PartyKind = iota + 1 // the broker's order
	Contra                             // the other order of a cross
	Crowd                              // an answer
	BookCustomers                      // the Customers displayed at the price
	BookOthers                         // the other orders and quotes displayed there
)

const partyNames = "- order contra crowd book-customers book-others"

func (k PartyKind) String() string { return enum.Name(partyNames, k) }
