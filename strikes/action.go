package strikes

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	ot "github.com/curbmatch/curb/ordertypes"
)

// Limits that keep an adjustment's arithmetic within 64 bits.
const (
	maxRatioTerm = 1_000_000
	maxShares    = 1_000_000 // also the engine's largest multiplier
	maxCash      = maxShares * ot.MaxPrice
)

// smallestDividend is the least special dividend that adjusts a contract.
const smallestDividend = ot.Dollar / 8

// A Deliverable is what changes hands when one contract is exercised.
type Deliverable struct {
	Shares []Shares
	Cash   ot.Price
}

// Shares is a number of shares of one stock.
type Shares struct {
	Stock ot.Symbol
	Count int
}

// A Payout gives holders New shares of Stock for every Old shares that they hold.
type Payout struct {
	Stock    ot.Symbol
	New, Old int
	// InLieu is the share price at which a fraction of a share is paid in cash. At
	// zero the fraction is lost.
	InLieu ot.Price
}

// A CorporateAction changes what a stock's options deliver. Make one with [Split],
// [SpecialDividend], [SpinOff] or [Merger], and pass it to [Relist].
type CorporateAction struct {
	kind    actionKind
	stock   ot.Symbol
	cash    ot.Price // for each share
	payouts []Payout
}

type actionKind uint8

const (
	split actionKind = iota + 1
	dividend
	spinOff
	merger
)

// Split is a split, a reverse split or a stock dividend. A dividend of 5% is 105 for 100.
func Split(p Payout) CorporateAction {
	return CorporateAction{kind: split, stock: p.Stock, payouts: []Payout{p}}
}

// SpecialDividend is a cash dividend outside the company's regular practice. One
// under $0.125 a share adjusts nothing, and nor does a regular one of any size.
func SpecialDividend(stock ot.Symbol, perShare ot.Price) CorporateAction {
	return CorporateAction{kind: dividend, stock: stock, cash: perShare}
}

// SpinOff gives a stock's holders other shares beside their own.
func SpinOff(stock ot.Symbol, payouts ...Payout) CorporateAction {
	return CorporateAction{kind: spinOff, stock: stock, payouts: slices.Clone(payouts)}
}

// Merger gives a stock's holders cash and other shares in place of their own.
func Merger(stock ot.Symbol, cashPerShare ot.Price, payouts ...Payout) CorporateAction {
	return CorporateAction{kind: merger, stock: stock, cash: cashPerShare, payouts: slices.Clone(payouts)}
}

func (a CorporateAction) validate() error {
	switch {
	case a.kind == 0:
		return errors.New("action: not from Split, SpecialDividend, SpinOff or Merger")
	case a.stock.IsZero():
		return errors.New("stock: not set")
	case a.cash < 0 || a.cash > ot.MaxPrice:
		return fmt.Errorf("cash of %s a share: want 0 to %s", a.cash, ot.MaxPrice)
	case a.cash == 0 && len(a.payouts) == 0:
		return errors.New("action: it pays neither cash nor shares")
	}
	for _, p := range a.payouts {
		switch {
		case p.Stock.IsZero():
			return errors.New("payout: Stock: not set")
		case min(p.New, p.Old) < 1 || max(p.New, p.Old) > maxRatioTerm:
			return fmt.Errorf("payout of %s: %d for %d: want New and Old from 1 to %d", p.Stock, p.New, p.Old, maxRatioTerm)
		case p.InLieu < 0 || p.InLieu > ot.MaxPrice:
			return fmt.Errorf("payout of %s: InLieu %s: want 0 to %s", p.Stock, p.InLieu, ot.MaxPrice)
		case a.kind == split && p.New == p.Old:
			return fmt.Errorf("split of %s: %d for %d changes nothing", p.Stock, p.New, p.Old)
		}
	}
	return nil
}

func (d Deliverable) validate() error {
	if d.Cash < 0 || d.Cash > maxCash {
		return fmt.Errorf("deliverable: Cash %s: want 0 to %s", d.Cash, maxCash)
	}
	for i, s := range d.Shares {
		if s.Stock.IsZero() || s.Count < 1 || s.Count > maxShares || d.index(s.Stock) != i {
			return fmt.Errorf("deliverable: %d shares of %q: want each stock once, with 1 to %d shares", s.Count, s.Stock, maxShares)
		}
	}
	if d.Cash == 0 && len(d.Shares) == 0 {
		return errors.New("deliverable: it has neither cash nor shares")
	}
	return nil
}

func (d Deliverable) index(stock ot.Symbol) int {
	return slices.IndexFunc(d.Shares, func(s Shares) bool { return s.Stock == stock })
}

func (d Deliverable) equal(other Deliverable) bool {
	return d.Cash == other.Cash && slices.Equal(d.Shares, other.Shares)
}

// receive adds what a payout gives for some shares.
func (d *Deliverable) receive(p Payout, held int) {
	due := int64(held) * int64(p.New)
	d.Cash += divide(ot.Price(due%int64(p.Old))*p.InLieu, p.Old, ot.Cent)
	whole := int(min(due/int64(p.Old), maxShares+1))
	if i := d.index(p.Stock); i >= 0 {
		d.Shares[i].Count += whole
	} else if whole > 0 {
		d.Shares = append(d.Shares, Shares{p.Stock, whole})
	}
}

// divide returns amount/by to the nearest unit, and the higher on a tie.
func divide(amount ot.Price, by int, unit ot.Price) ot.Price {
	step := ot.Price(by) * unit
	return (amount + step/2) / step * unit
}

// adjust applies an action to one contract, which delivers its stock. It leaves
// the root as it was.
func (a CorporateAction) adjust(l ot.Listing, d Deliverable) Change {
	change := Change{Old: l, New: l, Contracts: 1, Deliverable: d}
	held := d.Shares[d.index(a.stock)].Count
	onlyStock := len(d.Shares) == 1 && d.Cash == 0
	// The strike is a price for each share only if a contract delivers just its multiplier.
	perShare := onlyStock && held == l.Multiplier
	strike := &change.New.Series.Strike

	switch a.kind {
	case dividend:
		const strikeUnit = ot.Dollar / 1000
		if a.cash < smallestDividend {
			return change
		}
		if lower := *strike - divide(a.cash, 1, strikeUnit); perShare && lower > 0 {
			*strike = lower
			return change
		}
	case split:
		p := a.payouts[0]
		if onlyStock && p.New%p.Old == 0 {
			change.Contracts, *strike = ot.Size(p.New/p.Old), divide(*strike, p.New/p.Old, ot.Cent)
			return change
		}
		if change.Deliverable = a.pay(d, held); perShare && p.New > p.Old {
			change.New.Multiplier, *strike = change.Deliverable.Shares[0].Count, divide(*strike*ot.Price(p.Old), p.New, ot.Cent)
		}
		return change
	}
	change.Deliverable = a.pay(d, held)
	return change
}

// pay returns a deliverable with what the holder of its shares gets.
func (a CorporateAction) pay(d Deliverable, held int) Deliverable {
	d.Shares = slices.Clone(d.Shares)
	if a.kind == split || a.kind == merger {
		d.Shares[d.index(a.stock)].Count = 0
	}
	d.Cash += a.cash * ot.Price(held)
	for _, p := range a.payouts {
		d.receive(p, held)
	}
	d.Shares = slices.DeleteFunc(d.Shares, func(s Shares) bool { return s.Count == 0 })
	return d
}

// withDefaults fills in a listing as an engine does.
func withDefaults(l ot.Listing) ot.Listing {
	const standardMultiplier = 100
	l.Underlying, l.Multiplier = cmp.Or(l.Underlying, l.Series.Root), cmp.Or(l.Multiplier, standardMultiplier)
	return l
}
