package follow

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/curbmatch/curb/match"
	ot "github.com/curbmatch/curb/ordertypes"
)

const defaultMultiplier = 100

// Positions keeps each firm's contracts and the premiums that it has paid and
// received: for orders, quotes, legs, floor trades and fills at other exchanges,
// through busts and adjustments.
//
// A position outlasts its series, until [Positions.Add] settles it. One with no
// contracts in a series that is gone is dropped at the next start of day, and its
// cash stays in [Positions.Cash].
type Positions struct {
	// TradeHistory, if above zero, is how many of the latest trade ids to remember.
	TradeHistory int

	seq      place
	listed   map[ot.SeriesID]contract
	holdings map[holder]*holding
	cash     map[ot.FirmID]money
	trades   history[booked]
	routes   map[ot.RouteID]route
}

// A Position is one firm's holding in one series.
type Position struct {
	Firm ot.FirmID
	// Listing has the series' ID, Series, Underlying and Multiplier.
	Listing ot.Listing
	// Contracts is negative for a short position.
	Contracts ot.Size
	// Cash is the dollars received less those paid.
	Cash decimal.Decimal
}

// A contract is what positions are kept by. Neither an id nor a symbol would do:
// ids are used again, and a split gives one series the symbol that another had.
type contract struct {
	series     ot.Series
	underlying ot.Symbol
	multiplier int
	id         ot.SeriesID
}

func contractOf(l *ot.Listing) contract {
	return contract{l.Series, cmp.Or(l.Underlying, l.Series.Root), cmp.Or(l.Multiplier, defaultMultiplier), l.ID}
}

func (c contract) compare(other contract) int {
	return cmp.Or(c.series.Compare(other.series), c.underlying.Compare(other.underlying),
		cmp.Compare(c.multiplier, other.multiplier), cmp.Compare(c.id, other.id))
}

type holder struct {
	contract
	firm ot.FirmID
}

func (h holder) compare(other holder) int {
	return cmp.Or(cmp.Compare(h.firm, other.firm), h.contract.compare(other.contract))
}

type holding struct {
	contracts ot.Size
	cash      money
}

func (p *Positions) position(h holder) Position {
	held := cmp.Or(p.holdings[h], &holding{})
	return Position{
		Firm: h.firm, Listing: ot.Listing{ID: h.id, Series: h.series, Underlying: h.underlying, Multiplier: h.multiplier},
		Contracts: held.contracts, Cash: held.cash.dollars(),
	}
}

// Load starts p afresh, with no positions, from an engine's listings. Rulings on
// earlier trades are passed over.
func (p *Positions) Load(e *match.Engine) {
	*p = Positions{TradeHistory: p.TradeHistory, seq: place(e.Seq())}
	p.init()
	for l := range e.Listings() {
		p.listed[l.ID] = contractOf(&l)
	}
}

func (p *Positions) init() {
	if p.listed == nil {
		p.listed, p.holdings = map[ot.SeriesID]contract{}, map[holder]*holding{}
		p.cash, p.routes = map[ot.FirmID]money{}, map[ot.RouteID]route{}
	}
}

// Position returns a firm's position in a listed series.
func (p *Positions) Position(firm ot.FirmID, id ot.SeriesID) Position {
	return p.position(holder{p.listed[id], firm})
}

// Of returns a firm's positions by symbol or, for firm zero, every firm's by firm
// and symbol. They include closed ones, and those in series that are gone.
func (p *Positions) Of(firm ot.FirmID) []Position {
	var holders []holder
	for h := range p.holdings {
		if firm == 0 || h.firm == firm {
			holders = append(holders, h)
		}
	}
	slices.SortFunc(holders, holder.compare)
	var all []Position
	for _, h := range holders {
		all = append(all, p.position(h))
	}
	return all
}

// Cash returns the dollars that a firm has received less those it has paid, ever.
func (p *Positions) Cash(firm ot.FirmID) decimal.Decimal { return p.cash[firm].dollars() }

// Add books contracts and cash that no trade gave: an opening balance, a fee, or
// a settlement. No journal holds it, so take a snapshot afterwards.
func (p *Positions) Add(change Position) error {
	c := contractOf(&change.Listing)
	cash, err := ot.PriceFromDecimal(change.Cash)
	switch {
	case change.Firm == 0:
		return errors.New("positions: Firm: not set")
	case !c.series.Valid() || c.multiplier < 0:
		return fmt.Errorf("positions: Listing: series %q with multiplier %d is no contract", c.series, c.multiplier)
	case err != nil:
		return fmt.Errorf("positions: Cash: %w", err)
	}
	p.init()
	h := holder{c, change.Firm}
	if held := p.position(h).Contracts; (held+change.Contracts > held) != (change.Contracts > 0) {
		return fmt.Errorf("positions: Contracts: %d more than %d is too large", change.Contracts, held)
	}
	p.book(h, change.Contracts, times(cash, 1))
	return nil
}

func (p *Positions) book(h holder, contracts ot.Size, cash money) {
	p.hold(h, contracts, cash)
	p.cash[h.firm] = p.cash[h.firm].plus(cash)
}

func (p *Positions) hold(h holder, contracts ot.Size, cash money) {
	held := p.holdings[h]
	if held == nil {
		held = &holding{}
		p.holdings[h] = held
	}
	held.contracts, held.cash = held.contracts+contracts, held.cash.plus(cash)
}

// Seq returns the number of the last event that p has followed.
func (p *Positions) Seq() uint64 { return uint64(p.seq) }
