package market

import (
	"github.com/curbmatch/curb/match/internal/board"
	"github.com/curbmatch/curb/match/internal/live"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// This file puts quotes on a series' board.

// NoRow stands for a quote that a firm does not have.
const NoRow board.Row = -1

func (m *Market) lastRow(firm ot.FirmID) *uint16 { return &m.rows[int(firm)%len(m.rows)] }

// FindQuote returns the row of a firm's quote, or NoRow.
func (m *Market) FindQuote(s *Series, firm ot.FirmID) board.Row {
	if row, found := m.GuessQuote(s, firm); found {
		return row
	}
	row, found := s.Quotes.Find(firm)
	if !found {
		return NoRow
	}
	*m.lastRow(firm) = uint16(row)
	return row
}

// GuessQuote is the first step of FindQuote, which is small enough to be inlined.
func (m *Market) GuessQuote(s *Series, firm ot.FirmID) (row board.Row, found bool) {
	row = board.Row(*m.lastRow(firm))
	return row, s.Quotes.Holds(row, firm)
}

// AddQuote makes an empty quote for an appointed firm that has none in the series.
func (m *Market) AddQuote(s *Series, firm ot.FirmID) board.Row {
	mk := s.Class.Maker(firm)
	row := s.Quotes.Add(firm, s.Class.MakerCount())
	quote := s.Quotes.At(row)
	m.Series.slot(s.ID).quotes = s.Quotes.Locator()
	quote.Seat, quote.Role = mk.Seat, mk.Role
	quote.Position, mk.quoted = int32(len(mk.quoted)), append(mk.quoted, s.ID)
	return row
}

// AcceptQuote records who sent an admitted quote, and announces its terms. If neither
// side can trade or need be seen to arrive, it puts both on the board and returns false.
// Otherwise each side is yet to go through RestateSide.
func (m *Market) AcceptQuote(s *Series, row board.Row, q *ot.Quote) (arrives bool) {
	quote := s.Quotes.At(row)
	quote.Tag, quote.Session = q.Tag, q.Session
	m.Touch(s)
	// Most series have only quotes, and most quotes lie clear of the other side.
	isClear := s.Book == &m.noOrders && s.Features == nil && -q.Bid.Price > s.bestQuoted(ot.Sell) && q.Ask.Price > s.bestQuoted(ot.Buy)
	if !isClear {
		if s.Open && s.quoteMarketable(q) || s.seesEveryArrival() {
			if ev := m.Emit(msg.Quoted); ev != nil {
				describeQuote(ev, q)
			}
			return true
		}
		m.quoteMoves(s, row, q)
	}

	var bidKept, askKept bool
	m.Stamp, bidKept, askKept = s.Quotes.Requote(quote, q.Bid, q.Ask, m.Stamp)
	// A side that keeps its time is told of before one that takes a new one.
	bidKind, askKind, askFirst := kindFor(bidKept), kindFor(askKept), oneIf(askKept)&^oneIf(bidKept)&1
	if m.omitsQuotes || q.Bid.Size == 0 || q.Ask.Size == 0 {
		m.reportSomeOfQuote(q, bidKind, askKind, askFirst)
		return false
	}
	seq := m.Seq
	events := (*[3]msg.Event)(m.emitMany(3))
	quoted, bid, ask := &events[0], &events[1+askFirst], &events[2-askFirst]
	*quoted = msg.Event{Seq: seq + 1, Time: m.Now, Kind: msg.Quoted}
	describeQuote(quoted, q)
	*bid = msg.Event{Seq: seq + 2 + uint64(askFirst), Time: m.Now, Kind: bidKind}
	describeSide(bid, q, ot.Buy, q.Bid)
	*ask = msg.Event{Seq: seq + 3 - uint64(askFirst), Time: m.Now, Kind: askKind}
	describeSide(ask, q, ot.Sell, q.Ask)
	return false
}

// reportSomeOfQuote ends AcceptQuote when a side is empty or an event is omitted.
func (m *Market) reportSomeOfQuote(q *ot.Quote, bidKind, askKind msg.EventKind, askFirst uint8) {
	if ev := m.Emit(msg.Quoted); ev != nil {
		describeQuote(ev, q)
	}
	kinds := [...]msg.EventKind{ot.Buy & 1: bidKind, ot.Sell & 1: askKind}
	for _, side := range [...]ot.Side{ot.Buy + ot.Side(askFirst), ot.Sell - ot.Side(askFirst)} {
		if terms := termsOf(q, side); terms.Size > 0 {
			if ev := m.Emit(kinds[side&1]); ev != nil {
				describeSide(ev, q, side, terms)
			}
		}
	}
}

// kindFor chooses between words, because a choice between bytes compiles to a branch.
func kindFor(keptTime bool) msg.EventKind {
	kind := uint(msg.Rested)
	if keptTime {
		kind = uint(msg.Replaced)
	}
	return msg.EventKind(kind)
}

func describeQuote(ev *msg.Event, q *ot.Quote) {
	ev.Series = q.Series
	identifyQuote(&ev.Party, q.Firm, q.Session, q.Tag)
	ev.SetBBO(ot.BBO{Bid: q.Bid, Ask: q.Ask})
}

// oneIf lets arithmetic take the place of a branch that could not be predicted.
func oneIf(b bool) (n uint8) {
	if b {
		n = 1
	}
	return n
}

func (s *Series) quoteMarketable(q *ot.Quote) bool {
	return q.Bid.Size > 0 && s.Marketable(ot.Buy, q.Bid.Price) || q.Ask.Size > 0 && s.Marketable(ot.Sell, -q.Ask.Price)
}

// quoteMoves tells whatever watches a series that both sides of a quote are about to change.
func (m *Market) quoteMoves(s *Series, row board.Row, q *ot.Quote) {
	if s.watched() {
		for _, side := range BothSides() {
			m.quoteShrinks(s, row, side)
			m.quoteGrows(s, side, termsOf(q, side))
		}
	}
}

// RestateSide begins on one side of an accepted quote that may trade. If the side
// keeps its time it is done with; otherwise it is returned, to arrive.
func (m *Market) RestateSide(s *Series, row board.Row, q *ot.Quote, side ot.Side) *live.Order {
	terms, quote := termsOf(q, side), s.Quotes.At(row)
	if !quote.Keeps(side, terms) {
		return m.arrivingSide(s, row, side, terms)
	}
	m.quoteShrinks(s, row, side)
	s.Quotes.Put(quote, side, terms, 0, quote.Stamp(side))
	if ev := m.Emit(msg.Replaced); ev != nil {
		describeSide(ev, q, side, terms)
	}
	return nil
}

func termsOf(q *ot.Quote, side ot.Side) ot.Level {
	terms, ask := q.Bid, q.Ask
	if side == ot.Sell {
		terms = ask
	}
	return terms
}

// describeSide fills in an event about one side of a quote that was just sent.
func describeSide(ev *msg.Event, q *ot.Quote, side ot.Side, terms ot.Level) {
	ev.Series, ev.Price, ev.Size = q.Series, terms.Price, terms.Size
	identifyQuote(&ev.Party, q.Firm, q.Session, q.Tag)
	ev.Party.Side, ev.Party.Open, ev.Party.Displayed = side, terms.Size, terms.Size
}

// arrivingSide empties one side of a quote on the board, and returns an order with
// these terms to arrive in its place. The order is good until the side's next call.
func (m *Market) arrivingSide(s *Series, row board.Row, side ot.Side, terms ot.Level) *live.Order {
	m.quoteShrinks(s, row, side)
	s.Quotes.Put(s.Quotes.At(row), side, ot.Level{}, 0, 0)
	quote, o := s.Quotes.At(row), &m.arriving[side&1]
	o.Set(&ot.Order{
		Series: s.ID, Firm: quote.Firm, Session: quote.Session, Tag: quote.Tag,
		Side: side, Capacity: ot.MarketMaker, Price: terms.Price, Size: terms.Size,
	})
	o.Kind = msg.QuoteParty
	return o
}

// restQuoteSide moves what an arriving side has left onto the board.
func (m *Market) restQuoteSide(s *Series, o *live.Order, stamp uint64) {
	terms := ot.Level{Price: o.Price(), Size: o.Open()}
	s.Quotes.Put(s.Quotes.At(m.FindQuote(s, o.Firm)), o.Side, terms, o.Filled(), stamp)
	m.quoteGrows(s, o.Side, terms)
	if ev := m.Report(msg.Rested, o); ev != nil {
		ev.Party.Displayed = terms.Size
	}
	o.Reduce(terms.Size)
}

// quoteGrows tells whatever watches a series of new size on its board.
func (m *Market) quoteGrows(s *Series, side ot.Side, terms ot.Level) {
	if m.Touch(s); s.watched() && terms.Size > 0 {
		s.Features.Working.DisplayAdded(side, terms.Price, terms.Size)
	}
}

// quoteShrinks tells whatever watches a series that a side of a quote is about to lose size.
func (m *Market) quoteShrinks(s *Series, row board.Row, side ot.Side) {
	if m.Touch(s); s.watched() && s.Quotes.At(row).Size(side) > 0 {
		s.Features.Working.DisplayRemoved(side, s.Quotes.At(row).Side(side).Price)
	}
}
