package strikes

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/curbmatch/curb/internal/enum"
	ot "github.com/curbmatch/curb/ordertypes"
)

// A Program is an authority under which strikes are listed.
type Program uint8

// The programs.
const (
	Standard    Program = iota // the standard intervals, which every class has
	Dollar                     // the $1 Strike Price Interval Program, wings included (.06(a), (b))
	DollarLEAPS                // $1 strikes up to $5 in LEAPS (.06(c))
	HalfDollar                 // the $0.50 Strike Program (.13)
)

const programNames = "standard dollar dollar-leaps half-dollar"

func (p Program) String() string { return enum.Name(programNames, p) }

// MarshalText implements [encoding.TextMarshaler].
func (p Program) MarshalText() ([]byte, error) { return []byte(p.String()), nil }

// UnmarshalText implements [encoding.TextUnmarshaler].
func (p *Program) UnmarshalText(text []byte) error {
	return enum.Unmarshal("program", programNames, text, p)
}

// Programs says which programs a class is in. [Roster.Programs] gives it.
type Programs struct {
	Dollar, DollarLEAPS, HalfDollar bool
}

// A Class is the options on one underlying, on the day of the question.
type Class struct {
	Today    ot.Date
	Prices   Prices
	Programs Programs
}

// Prices are the underlying's prices in its primary market. Only Close is
// required.
type Prices struct {
	// Close is the latest close.
	Close ot.Price
	// Last is the latest price since then, pre-market included; zero is none.
	Last ot.Price
	// High and Low are today's. They are zero before the open, and need Last.
	High, Low ot.Price
}

// Frozen reports whether the stock closed at $50 or more, which stops new $1
// strikes until it closes under $50 again (.06(b)(iv)).
func (p Prices) Frozen() bool { return p.Close >= dollarCeiling }

// current is the one price that wings and delisting go by.
func (p Prices) current() ot.Price { return cmp.Or(p.Last, p.Close) }

func (p Prices) validate() error {
	if p.Close == 0 {
		return errors.New("strikes: Prices.Close: missing")
	}
	names := [...]string{"Close", "Last", "High", "Low"}
	for i, price := range [...]ot.Price{p.Close, p.Last, p.High, p.Low} {
		if price < 0 || price > maxStockPrice {
			return fmt.Errorf("strikes: Prices.%s %s: want above zero and at most %s", names[i], price, maxStockPrice)
		}
	}
	switch {
	case (p.High == 0) != (p.Low == 0):
		return errors.New("strikes: Prices.High and Low: want both or neither")
	case p.Low > p.High:
		return fmt.Errorf("strikes: Prices.Low %s: above High %s", p.Low, p.High)
	case p.High != 0 && p.Last == 0:
		return errors.New("strikes: Prices.Last: missing, though the stock has a High and Low today")
	}
	return nil
}

// An Expiration is what a class has listed for one expiry date.
type Expiration struct {
	// Listed holds each strike once, in any order.
	Listed []Strike
	// Requests are the strikes for which the exchange has granted an ATP
	// Holder's request (.06(d)). One that is listed survives the review. One
	// that is not, and that the review would remove, may be added even outside
	// the range around the stock's price.
	Requests []ot.Price
	Expiry   ot.Date
}

// A Strike is a listed strike price: a call and a put.
type Strike struct {
	Price ot.Price
	// The open interest of each series, in contracts.
	CallInterest, PutInterest ot.Size
	// Program is the one under which it was first listed: see [Clause.Program].
	Program Program
}

func (s Strike) hasInterest() bool { return s.CallInterest > 0 || s.PutInterest > 0 }

// MaxStrikes is the most listed strikes, and the most requests, in an Expiration.
const MaxStrikes = 10_000

// maxStockPrice is above any real stock, some of which pass [ot.MaxPrice].
const maxStockPrice = 100 * ot.MaxPrice

// A chain is a validated Class and Expiration, arranged for look-up.
type chain struct {
	Class
	expiry   ot.Date
	listed   []Strike   // ascending
	requests []ot.Price // ascending
	// The lowest and highest strikes with open interest; zero if none has any.
	lowestOpen, highestOpen ot.Price
}

func newChain(class Class, e Expiration) (chain, error) {
	if !class.Today.Valid() {
		return chain{}, errors.New("strikes: Class.Today: missing or out of range")
	}
	if err := cmp.Or(class.Prices.validate(), e.validate()); err != nil {
		return chain{}, err
	}
	c := chain{Class: class, expiry: e.Expiry, requests: sorted(e.Requests, cmp.Compare)}
	c.listed = sorted(e.Listed, func(a, b Strike) int { return cmp.Compare(a.Price, b.Price) })
	for i, s := range c.listed {
		if i > 0 && s.Price == c.listed[i-1].Price {
			return chain{}, fmt.Errorf("strikes: Expiration.Listed: strike %s appears twice", s.Price)
		}
		if s.hasInterest() {
			c.lowestOpen, c.highestOpen = cmp.Or(c.lowestOpen, s.Price), s.Price
		}
	}
	return c, nil
}

// sorted returns s itself if it is in order, and otherwise a sorted copy.
func sorted[T any](s []T, compare func(a, b T) int) []T {
	if slices.IsSortedFunc(s, compare) {
		return s
	}
	return slices.SortedFunc(slices.Values(s), compare)
}

func (e Expiration) validate() error {
	if !e.Expiry.Valid() {
		return errors.New("strikes: Expiration.Expiry: missing or out of range")
	}
	if n := max(len(e.Listed), len(e.Requests)); n > MaxStrikes {
		return fmt.Errorf("strikes: Expiration: %d strikes in Listed or Requests, over the limit of %d", n, MaxStrikes)
	}
	for _, s := range e.Listed {
		if err := validStrike("Expiration.Listed: strike", s.Price); err != nil {
			return err
		}
		if s.CallInterest < 0 || s.PutInterest < 0 {
			return fmt.Errorf("strikes: Expiration.Listed: strike %s: negative open interest", s.Price)
		}
		if s.Program > HalfDollar {
			return fmt.Errorf("strikes: Expiration.Listed: strike %s: no such Program %d", s.Price, s.Program)
		}
	}
	for _, p := range e.Requests {
		if err := validStrike("Expiration.Requests: strike", p); err != nil {
			return err
		}
	}
	return nil
}

func validStrike(field string, p ot.Price) error {
	if p <= 0 || p >= ot.MaxPrice {
		return fmt.Errorf("strikes: %s %s: want above zero and under %s", field, p, ot.MaxPrice)
	}
	return nil
}

// listsBetween reports whether a strike from low to high, inclusive, is listed.
func (c *chain) listsBetween(low, high ot.Price) bool {
	i, _ := slices.BinarySearchFunc(c.listed, low, func(s Strike, p ot.Price) int { return cmp.Compare(s.Price, p) })
	return i < len(c.listed) && c.listed[i].Price <= high
}

func (c *chain) lists(strike ot.Price) bool { return c.listsBetween(strike, strike) }

func (c *chain) requested(strike ot.Price) bool {
	_, found := slices.BinarySearch(c.requests, strike)
	return found
}
