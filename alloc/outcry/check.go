package outcry

import (
	"cmp"
	"fmt"
	"slices"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// CheckCross returns an error that wraps [msg.ReasonBadCross] unless the kind
// of cross is known and Contra mirrors Order, or is zero where there is no cross.
func CheckCross(t ot.FloorTrade) error {
	o, c := &t.Order, &t.Contra
	switch {
	case t.Cross > ot.Solicitation:
		return fmt.Errorf("kind %s: %w", t.Cross, msg.ReasonBadCross)
	case t.Cross == ot.NoCross && *c != ot.Order{}:
		return fmt.Errorf("a contra order, but no kind: %w", msg.ReasonBadCross)
	case t.Cross != ot.NoCross && (c.Series != o.Series || c.Price != o.Price || c.Side != o.Side.Opposite()):
		return fmt.Errorf("contra order's series, price or side: %w", msg.ReasonBadCross)
	default:
		return nil
	}
}

// CheckCrowd returns an error that wraps [msg.ReasonBadCrowd] and names an
// answer that is malformed or contradicts another, if there is one.
func CheckCrowd(crowd []ot.CrowdAnswer) error {
	_, err := rankCrowd(crowd)
	return err
}

// rankCrowd checks the answers, and returns them by side, best price, turn and
// the order listed.
func rankCrowd(crowd []ot.CrowdAnswer) ([]answer, error) {
	if len(crowd) > ot.MaxCrowd {
		return nil, fmt.Errorf("%d answers: %w", len(crowd), msg.ReasonBadCrowd)
	}
	ranked := make([]answer, len(crowd))
	for i, a := range crowd {
		if a.Firm == 0 || checkInterest(a.Side, a.Size, a.Price) != nil {
			return nil, fmt.Errorf("answer %d, firm %d to %s %d@%s: %w", i, a.Firm, a.Side, a.Size, a.Price, msg.ReasonBadCrowd)
		}
		ranked[i] = answer{CrowdAnswer: a, index: i}
	}
	slices.SortFunc(ranked, func(a, b answer) int {
		return cmp.Or(cmp.Compare(a.Side, b.Side), cmp.Compare(b.Side.Rank(b.Price), a.Side.Rank(a.Price)),
			cmp.Compare(a.Turn, b.Turn), cmp.Compare(a.index, b.index))
	})
	for i, a := range ranked {
		for _, b := range ranked[i+1:] {
			if b.Side != a.Side || b.Price != a.Price {
				break
			}
			if b.Firm == a.Firm || b.Turn == a.Turn && b.Collective != a.Collective {
				return nil, fmt.Errorf("answers %d and %d repeat a firm or disagree on a turn: %w", a.index, b.index, msg.ReasonBadCrowd)
			}
		}
	}
	return ranked, nil
}

func checkInterest(side ot.Side, size ot.Size, price ot.Price) error {
	switch {
	case !side.Valid():
		return msg.ReasonBadSide
	case size == 0:
		return msg.ReasonZeroSize
	case size < 0:
		return msg.ReasonNegativeSize
	case size > ot.MaxSize:
		return msg.ReasonSizeTooLarge
	case price == 0:
		return msg.ReasonZeroPrice
	case price < 0:
		return msg.ReasonNegativePrice
	case price > ot.MaxPrice:
		return msg.ReasonPriceTooLarge
	default:
		return nil
	}
}

// checkOrders looks only at the terms that the allocation reads.
func checkOrders(t *ot.FloorTrade) error {
	if err := checkInterest(t.Order.Side, t.Order.Size, t.Order.Price); err != nil {
		return fmt.Errorf("order: %w", err)
	}
	if err := CheckCross(*t); err != nil || t.Cross == ot.NoCross {
		return err
	}
	if err := checkInterest(t.Contra.Side, t.Contra.Size, t.Contra.Price); err != nil {
		return fmt.Errorf("contra order: %w", err)
	}
	return nil
}

func (m *Market) check() error {
	for _, side := range [...]ot.Side{ot.Buy, ot.Sell} {
		book := m.book(side)
		for i, l := range book {
			switch {
			case l.Price <= 0 || l.Price > ot.MaxPrice || min(l.Customers, l.Others) < 0 || max(l.Customers, l.Others) == 0:
				return fmt.Errorf("outcry: book's %s level %d, %+v: want a price and some size, none negative", side, i, l)
			case i > 0 && side.Reaches(l.Price, book[i-1].Price):
				return fmt.Errorf("outcry: book's %s level %d, at %s: want the best price first, and each once", side, i, l.Price)
			}
		}
	}
	if len(m.Bids) > 0 && len(m.Asks) > 0 && m.Bids[0].Price >= m.Asks[0].Price {
		return fmt.Errorf("outcry: book's bid, %s, is not below its offer, %s", m.Bids[0].Price, m.Asks[0].Price)
	}
	return nil
}

// checkConditions applies what each kind of cross needs (934NY to 934.3NY).
func (r *Config) checkConditions(t *ot.FloorTrade, m *Market) error {
	o := &t.Order
	switch {
	case t.Cross == ot.NoCross:
		return nil
	case !t.MarketRequested:
		return msg.ReasonNoMarketRequested
	case t.Cross == ot.CustomerToCustomer && (o.Capacity != ot.Customer || t.Contra.Capacity != ot.Customer),
		t.Cross == ot.AtRisk && o.Capacity != ot.Customer:
		return msg.ReasonNeedsCustomer
	case t.Cross == ot.AtRisk && o.Size < r.AtRiskSize:
		return msg.ReasonCrossTooSmall
	case t.Cross == ot.AtRisk && !insideCrowd(t.Crowd, o.Price):
		return msg.ReasonNotInsideCrowd
	case m.beats(ot.Buy, o.Price) || m.beats(ot.Sell, o.Price):
		return msg.ReasonThroughNBBO
	default:
		return nil
	}
}

// insideCrowd reports whether price is strictly between the crowd's bid and
// offer. Answers at the price are the crowd taking a side, not its market.
func insideCrowd(crowd []ot.CrowdAnswer, price ot.Price) bool {
	var bid, offer bool
	for _, a := range crowd {
		switch {
		case a.Price == price:
		case a.Side.Reaches(a.Price, price):
			return false
		case a.Side == ot.Buy:
			bid = true
		default:
			offer = true
		}
	}
	return bid && offer
}
