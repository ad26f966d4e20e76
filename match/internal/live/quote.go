package live

import (
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// A Maker is a firm's appointment in one class.
type Maker struct {
	// Quotes is in no order. It makes a pull cost only what the maker quotes.
	Quotes []*Quote
	// Disconnected holds the sessions that may not quote until it is enabled.
	Disconnected []ot.SessionID
	Underlying   ot.Symbol
	Counted      uint64 // the last arrival that counted towards its risk
	Seat         uint32 // its place in the order of appointment
	Firm         ot.FirmID
	Role         ot.Role
	Blocked      bool // by a risk pull
}

// A Quote is a maker's two sides in one series. The record stays while sides
// come and go, so that requoting touches no table.
type Quote struct {
	Maker *Maker
	Sides [2]Order // the bid, then the offer
	slot  int32    // its place in Maker.Quotes
}

// Series returns the series that q is in.
func (q *Quote) Series() ot.SeriesID { return q.Sides[0].Series }

// FindQuote returns a firm's quote in a series, or nil.
func (s *Store) FindQuote(firm ot.FirmID, series ot.SeriesID) *Quote {
	x := &s.quoteIndex
	h, mask := hash(firm, uint64(series)), x.mask()
	for i := h & mask; x.slots[i].place != 0; i = (i + 1) & mask {
		if x.slots[i].hash == h {
			if q := s.quotes.at(x.slots[i].place - 1); q.Series() == series && q.Sides[0].Firm == firm {
				return q
			}
		}
	}
	return nil
}

// AddQuote records an empty quote for a maker that has none in the series.
func (s *Store) AddQuote(m *Maker, series ot.SeriesID) *Quote {
	place := s.quotes.take()
	s.quoteIndex.add(hash(m.Firm, uint64(series)), place)
	q := s.quotes.at(place)
	*q = Quote{Maker: m, slot: int32(len(m.Quotes))}
	m.Quotes = append(m.Quotes, q)
	for i, side := range [...]ot.Side{ot.Buy, ot.Sell} {
		o := &q.Sides[i]
		o.Series, o.Firm, o.Side, o.Capacity, o.Kind = series, m.Firm, side, ot.MarketMaker, msg.QuoteParty
		o.Ref = place<<refBits | uint32(i)*refAsk | refQuote
	}
	return q
}

// ReleaseQuote frees a quote whose sides are both Out.
func (s *Store) ReleaseQuote(q *Quote) {
	m, place := q.Maker, q.Sides[0].Ref>>refBits
	last := m.Quotes[len(m.Quotes)-1]
	m.Quotes[q.slot], last.slot = last, q.slot
	m.Quotes = m.Quotes[:len(m.Quotes)-1]
	s.quoteIndex.remove(hash(m.Firm, uint64(q.Series())), place)
	s.quotes.release(place)
	q.Maker = nil
}

// MakerOf returns the maker of a quote side.
func (s *Store) MakerOf(side *Order) *Maker { return s.quotes.at(side.Ref >> refBits).Maker }
