package live

import (
	"slices"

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

// MayQuote reports whether neither a risk pull nor a disconnect blocks a session.
func (m *Maker) MayQuote(session ot.SessionID) bool {
	return !m.Blocked && !slices.Contains(m.Disconnected, session)
}

// A Quote is a maker's two sides in one series. The record stays while sides
// come and go, so that requoting touches no table.
type Quote struct {
	series ot.SeriesID
	slot   int32    // its place in Maker.Quotes
	Sides  [2]Order // the bid, then the offer
	Maker  *Maker
}

// Series returns the series that q is in.
func (q *Quote) Series() ot.SeriesID { return q.series }

func (q *Quote) hash() uint64 { return hash(q.Sides[0].Firm, uint64(q.series)) }

// Sign records who sent the quote last.
func (q *Quote) Sign(tag ot.Tag, session ot.SessionID) {
	q.Sides[0].Tag, q.Sides[0].Session, q.Sides[1].Tag, q.Sides[1].Session = tag, session, tag, session
}

// Renew gives a side of a quote new terms, with nothing filled.
func (o *Order) Renew(to ot.Level) { o.price, o.open, o.filled = int32(to.Price), int32(to.Size), 0 }

// Keeps reports whether a side of a quote keeps its place with new terms: its
// price unchanged and its size not raised. For terms beyond their limits it means nothing.
func (o *Order) Keeps(to ot.Level) bool {
	// As one comparison, which is mispredicted half as often as three.
	return uint64(to.Size-1)|uint64(to.Price^o.Price())<<32 < uint64(o.open)
}

// FindQuote returns a firm's quote in a series, or nil.
func (s *Store) FindQuote(firm ot.FirmID, series ot.SeriesID) *Quote {
	for n := *s.quoteIndex.chain(hash(firm, uint64(series))); n != nil; n = n.next {
		if q := &n.record; q.series == series && q.Sides[0].Firm == firm {
			return q
		}
	}
	return nil
}

// AddQuote records an empty quote for a maker that has none in the series.
func (s *Store) AddQuote(m *Maker, series ot.SeriesID) *Quote {
	if s.quotes.spare == nil {
		q, number := s.quotes.grow()
		q.Sides[0].Ref, q.Sides[1].Ref = number<<refBits|refQuote, number<<refBits|refQuote|refAsk
	}
	n := s.quotes.take()
	q := &n.record
	q.series, q.Maker, q.slot = series, m, int32(len(m.Quotes))
	m.Quotes = append(m.Quotes, q)
	for i, side := range [...]ot.Side{ot.Buy, ot.Sell} {
		q.Sides[i].Set(&ot.Order{Series: series, Firm: m.Firm, Side: side, Capacity: ot.MarketMaker})
		q.Sides[i].Kind = msg.QuoteParty
	}
	s.quoteIndex.makeRoom()
	s.quoteIndex.insert(s.quoteIndex.chain(q.hash()), n)
	return q
}

// ReleaseQuote frees a quote whose sides are both Out.
func (s *Store) ReleaseQuote(q *Quote) {
	m := q.Maker
	last := m.Quotes[len(m.Quotes)-1]
	m.Quotes[q.slot], last.slot = last, q.slot
	m.Quotes = m.Quotes[:len(m.Quotes)-1]
	link := s.quoteIndex.chain(q.hash())
	for &(*link).record != q {
		link = &(*link).next
	}
	s.quotes.release(s.quoteIndex.remove(link))
	q.Maker = nil
}

// MakerAt returns the maker of the quote side with a book entry's Ref.
func (s *Store) MakerAt(ref uint32) *Maker { return s.quotes.at(ref >> refBits).Maker }
