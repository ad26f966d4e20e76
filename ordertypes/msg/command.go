package msg

import (
	"github.com/curbmatch/curb/internal/behaviour"
	ot "github.com/curbmatch/curb/ordertypes"
)

// A Command is one instruction to an engine. Its accessors return the
// arguments that it was built with; one that does not belong to its kind
// returns nothing of use. Commands are not comparable.
type Command struct {
	_ [0]func() // == would compare pointers, and so be wrong

	// Time is the caller's clock. It must never go backwards.
	Time ot.Time

	// Every frequent command fits in these fields, which keeps a Command small and
	// off the heap. So other kinds borrow order's: a quote keeps its offer in Stop
	// and Display, for example. Only builders, accessors and codeArgument know where.
	kind      CommandKind
	flag      bool
	role      ot.Role
	behaviour uint8 // stored XOR behaviour.Latest, so that zero means the latest
	order     ot.Order
	symbol    ot.Symbol
	extra     *payload
}

// payload holds the arguments that are too large or too rare for a Command.
type payload struct {
	legs   []ot.Leg
	quotes []ot.Quote
	value  any // a pointer to any other struct; see payloadValue
	coa    bool
}

// Kind says which function built c. That of the zero Command is zero.
func (c *Command) Kind() CommandKind { return c.kind }

// Behaviour returns the version of matching behaviour that an engine applies c
// under. A newly built command has the latest, match.BehaviourVersion. One that
// was decoded has the version that it was recorded under.
func (c *Command) Behaviour() int { return int(c.behaviour ^ behaviour.Latest) }

// WithBehaviour returns c under another version of matching behaviour. A version
// that this release does not have becomes 0, which every engine, now or later,
// refuses with ReasonUnknownBehaviour.
func (c Command) WithBehaviour(version int) Command {
	if !behaviour.Known(version) {
		version = 0
	}
	c.behaviour = uint8(version) ^ behaviour.Latest
	return c
}

// Firm returns the firm that c is from or about.
func (c *Command) Firm() ot.FirmID { return c.order.Firm }

// Session returns the session of an order, a quote or a command about one session.
func (c *Command) Session() ot.SessionID { return c.order.Session }

// OrderID returns the order that c enters, cancels or replaces.
func (c *Command) OrderID() ot.OrderID { return c.order.ID }

// Sides returns the bid and offer of Quote and AwayQuote.
func (c *Command) Sides() (bid, ask ot.Level) { return c.bid(), c.ask() }

// Series returns the series that c names, or zero.
func (c *Command) Series() ot.SeriesID { return c.order.Series }

// Underlying returns the class that c names, or zero.
func (c *Command) Underlying() ot.Symbol {
	if c.kind == CmdAwayQuote {
		return ot.Symbol{}
	}
	return c.symbol
}

// Price returns the price of AwayTrade, LastSale and Adjust.
func (c *Command) Price() ot.Price { return c.order.Price }

func (c *Command) bid() ot.Level { return ot.Level{Price: c.order.Price, Size: c.order.Size} }
func (c *Command) ask() ot.Level { return ot.Level{Price: c.order.Stop, Size: c.order.Display} }

func (c *Command) payload() payload {
	if c.extra == nil {
		return payload{}
	}
	return *c.extra
}

// payloadValue returns c's argument if that is a T, and otherwise the zero T.
func payloadValue[T any](c *Command) (v T) {
	if p, ok := c.payload().value.(*T); ok {
		v = *p
	}
	return v
}
