// Package away keeps the other exchanges' quotes in one series.
package away

import (
	"cmp"
	"slices"

	ot "github.com/curbmatch/curb/ordertypes"
)

// A Market is the away quotes, less the size that has been routed to them. A
// nil Market can be read, and is empty.
type Market struct {
	quotes []ot.AwayQuote
	best   [2]ot.Level // by a side's lowest bit, since a branch on it could not be predicted
}

// Best returns the best price on a side and the size there, or the zero Level.
func (m *Market) Best(s ot.Side) ot.Level {
	if m == nil {
		return ot.Level{}
	}
	return m.best[s&1]
}

// BBO returns the best of both sides.
func (m *Market) BBO() ot.BBO { return ot.BBO{Bid: m.Best(ot.Buy), Ask: m.Best(ot.Sell)} }

// Quotes returns the market's own slice, in the order in which exchanges joined.
func (m *Market) Quotes() []ot.AwayQuote {
	if m == nil {
		return nil
	}
	return m.quotes
}

func (m *Market) find(exchange ot.Symbol) int {
	for i := range m.quotes {
		if m.quotes[i].Exchange == exchange {
			return i
		}
	}
	return -1
}

// Set replaces an exchange's quote. It returns false, and changes nothing, if
// that would make more than [ot.MaxExchanges].
func (m *Market) Set(q ot.AwayQuote) bool {
	empty := q.Bid.Size == 0 && q.Ask.Size == 0
	switch i := m.find(q.Exchange); {
	case i >= 0 && empty:
		m.quotes = slices.Delete(m.quotes, i, i+1)
	case i >= 0:
		m.quotes[i] = q
	case empty:
	case len(m.quotes) == ot.MaxExchanges:
		return false
	default:
		m.quotes = append(m.quotes, q)
	}
	m.recompute()
	return true
}

// Take counts size as gone from an exchange's side until it quotes again.
func (m *Market) Take(exchange ot.Symbol, s ot.Side, size ot.Size) {
	sideOf(&m.quotes[m.find(exchange)], s).Size -= size
	m.recompute()
}

func sideOf(q *ot.AwayQuote, s ot.Side) *ot.Level {
	if s == ot.Buy {
		return &q.Bid
	}
	return &q.Ask
}

func (m *Market) recompute() {
	var bid, ask ot.Level
	for i := range m.quotes {
		bid, ask = Join(ot.Buy, bid, m.quotes[i].Bid), Join(ot.Sell, ask, m.quotes[i].Ask)
	}
	m.best[ot.Buy&1], m.best[ot.Sell&1] = bid, ask
}

// Join returns the better of two levels on a side, or their sum if they are
// at one price. A level with no size counts for nothing.
func Join(s ot.Side, a, b ot.Level) ot.Level {
	switch {
	case b.Size == 0:
		return a
	case a.Size == 0 || s.Rank(b.Price) > s.Rank(a.Price):
		return b
	case a.Price == b.Price:
		a.Size += b.Size
	}
	return a
}

// A Venue is one exchange's interest on one side.
type Venue struct {
	ot.Level
	Exchange ot.Symbol
	NOW      bool
}

// AppendVenues appends a side's interest in the order of routing: best price,
// then largest size, then name.
func (m *Market) AppendVenues(dst []Venue, s ot.Side) []Venue {
	start := len(dst)
	for i := range m.quotes {
		if q := &m.quotes[i]; sideOf(q, s).Size > 0 {
			dst = append(dst, Venue{*sideOf(q, s), q.Exchange, q.NOW})
		}
	}
	slices.SortFunc(dst[start:], func(a, b Venue) int {
		return cmp.Or(cmp.Compare(s.Rank(b.Price), s.Rank(a.Price)), cmp.Compare(b.Size, a.Size), a.Exchange.Compare(b.Exchange))
	})
	return dst
}

// MarketOf returns the market whose Quotes are these, of different exchanges.
func MarketOf(quotes []ot.AwayQuote) *Market {
	m := &Market{quotes: quotes}
	m.recompute()
	return m
}
