package market

import (
	"iter"
	"math"

	"github.com/curbmatch/curb/book"
	"github.com/curbmatch/curb/match/internal/away"
	"github.com/curbmatch/curb/match/internal/board"
	"github.com/curbmatch/curb/match/internal/live"
	ot "github.com/curbmatch/curb/ordertypes"
)

// This file reads the Display Process of 964NY, which is a series' book of orders
// and its board of quotes taken together.

// A Level is everything displayed at one price. It has no size if there is nothing.
type Level struct {
	ot.Level
	Orders    *book.Level // nil if there are only quotes
	Side      ot.Side
	HasQuotes bool
}

// merge returns the better of the orders' and the quotes' levels, or both.
func merge(side ot.Side, orders *book.Level, quotes ot.Level) Level {
	switch {
	case orders == nil || quotes.Size > 0 && side.Rank(quotes.Price-orders.Price()) > 0:
		return Level{Level: quotes, Side: side, HasQuotes: quotes.Size > 0}
	case quotes.Price == orders.Price():
		quotes.Size += orders.Size()
		return Level{Level: quotes, Orders: orders, Side: side, HasQuotes: true}
	default:
		return Level{Level: ot.Level{Price: orders.Price(), Size: orders.Size()}, Orders: orders, Side: side}
	}
}

// Best returns the best level on a side.
func (s *Series) Best(side ot.Side) Level { return merge(side, s.Book.Best(side), s.Quotes.Best(side)) }

// Below returns the best level that is worse than a price.
func (s *Series) Below(side ot.Side, price ot.Price) Level {
	return merge(side, s.Book.WorseThan(side, price), s.Quotes.Below(side, price))
}

// At returns the level at a price.
func (s *Series) At(side ot.Side, price ot.Price) Level {
	var quotes ot.Level
	if size := s.Quotes.SizeAt(side, price); size > 0 {
		quotes = ot.Level{Price: price, Size: size}
	}
	return merge(side, s.Book.At(side, price), quotes)
}

// Levels yields a side's levels, best first. The loop may change the series: it
// goes on with the best level that is then worse than the last.
func (s *Series) Levels(side ot.Side) iter.Seq[Level] {
	return func(yield func(Level) bool) {
		for level := s.Best(side); level.Size > 0 && yield(level); {
			level = s.Below(side, level.Price)
		}
	}
}

// FirstCustomer returns the earliest Customer's order at the level, or nil.
func (l *Level) FirstCustomer() *book.Entry {
	if l.Orders == nil {
		return nil
	}
	return l.Orders.First(book.Customers)
}

// BestRank returns the best displayed price on a side as a rank, or [board.NoRank].
func (s *Series) BestRank(side ot.Side) ot.Price {
	best := s.Quotes.BestRank(side)
	if orders := s.Book.Best(side); orders != nil {
		best = max(best, side.Rank(orders.Price()))
	}
	return best
}

// A top is a BBO in the board's terms: an empty side has [board.NoRank].
type top struct {
	bidSize, askSize ot.Size
	bidRank, askRank int32
}

func noTop() top { return top{bidRank: board.NoRank, askRank: board.NoRank} }

func (s *Series) quotesTop() top {
	q := &s.Quotes
	return top{q.BestSize(ot.Buy), q.BestSize(ot.Sell), int32(q.BestRank(ot.Buy)), int32(q.BestRank(ot.Sell))}
}

func (s *Series) top() top {
	t := s.quotesTop()
	t.bidRank, t.bidSize = withOrders(ot.Buy, s.Book.Best(ot.Buy), t.bidRank, t.bidSize)
	t.askRank, t.askSize = withOrders(ot.Sell, s.Book.Best(ot.Sell), t.askRank, t.askSize)
	return t
}

// withOrders adds the best orders, which may be nil, to the best quotes.
func withOrders(side ot.Side, orders *book.Level, rank int32, size ot.Size) (int32, ot.Size) {
	if orders == nil {
		return rank, size
	}
	own := int32(side.Rank(orders.Price()))
	if own > rank {
		size = 0
	}
	if own >= rank {
		size += orders.Size()
	}
	return max(own, rank), size
}

func levelOf(side ot.Side, rank int32, size ot.Size) ot.Level {
	if size == 0 {
		rank = 0
	}
	return ot.Level{Price: side.Rank(ot.Price(rank)), Size: size}
}

// BBO returns our best bid and offer, which a series has only while it is open.
func (s *Series) BBO() ot.BBO {
	if !s.Open {
		return ot.BBO{}
	}
	t := s.top()
	return ot.BBO{Bid: levelOf(ot.Buy, t.bidRank, t.bidSize), Ask: levelOf(ot.Sell, t.askRank, t.askSize)}
}

// NBBO returns the better of our BBO and the away quotes.
func (s *Series) NBBO() ot.BBO {
	ours, theirs := s.BBO(), s.Away.BBO()
	return ot.BBO{Bid: away.Join(ot.Buy, ours.Bid, theirs.Bid), Ask: away.Join(ot.Sell, ours.Ask, theirs.Ask)}
}

// NBBOWithout is NBBO, leaving out a quote unless its row is NoRow.
func (s *Series) NBBOWithout(row board.Row) ot.BBO {
	if row == NoRow || !s.Open {
		return s.NBBO()
	}
	others := func(side ot.Side) ot.Level {
		best, own := s.Best(side).Level, s.Quotes.At(row).Side(side)
		if own.Size > 0 && own == best {
			best = s.Below(side, best.Price).Level
		} else if own.Price == best.Price {
			best.Size -= own.Size
		}
		return away.Join(side, best, s.Away.BBO().Side(side))
	}
	return ot.BBO{Bid: others(ot.Buy), Ask: others(ot.Sell)}
}

// NationalRank returns the better of BestRank and the away quotes'.
func (s *Series) NationalRank(side ot.Side) ot.Price {
	return max(s.BestRank(side), s.Away.BestRank(side))
}

// Marketable reports whether a limit on one side, given as a rank, reaches anything
// displayed, hidden or away.
func (s *Series) Marketable(side ot.Side, reach ot.Price) bool {
	contra := side.Opposite()
	return s.Book.Crosses(side, side.Rank(reach)) || -reach <= s.bestQuoted(contra) || s.hidesAt(contra, -reach)
}

// bestQuoted returns the best rank of any quote on a side, here or away.
func (s *Series) bestQuoted(side ot.Side) ot.Price {
	return max(s.Quotes.BestRank(side), s.Away.BestRank(side))
}

// hidesAt reports whether a side has a Working Order at a rank or better.
func (s *Series) hidesAt(side ot.Side, rank ot.Price) bool {
	return s.Features != nil && s.Features.Working.Hidden(side).Reaches(rank)
}

// LocksAway reports whether a limit is at or through the away price.
func (s *Series) LocksAway(side ot.Side, limit ot.Price) bool {
	return -side.Rank(limit) <= s.Away.BestRank(side.Opposite())
}

// Matches reports whether an arriving order may take liquidity now.
func (s *Series) Matches(o *live.Order) bool {
	return s.Open && (o.Extra == nil || !o.Waiting() && !o.Instructions.HasAny(ot.Tracking) && s.Class.Contingent.Holds(o))
}

// Queue yields all that is displayed at a level, in time order. Do not change the
// level meanwhile.
func (m *Market) Queue(s *Series, level *Level) iter.Seq[Interest] {
	return func(yield func(Interest) bool) {
		var room [16]board.Turn
		quotes := room[:0]
		if level.HasQuotes {
			quotes = s.Quotes.Queue(quotes, level.Side, level.Price)
		}
		quotesBefore := func(stamp uint64) bool {
			for ; len(quotes) > 0 && quotes[0].Stamp() < stamp; quotes = quotes[1:] {
				if !yield(QuoteSide(quotes[0].Row(), level.Side)) {
					return false
				}
			}
			return true
		}
		if level.Orders != nil {
			for entry := range level.Orders.Entries() {
				if !quotesBefore(entry.Stamp()) || !yield(OrderInterest(m.Orders.Of(entry))) {
					return
				}
			}
		}
		quotesBefore(math.MaxUint64)
	}
}

// AppendDisplayed appends all that is displayed in a series, by side, price and time.
func (m *Market) AppendDisplayed(dst []Interest, s *Series) []Interest {
	for _, side := range BothSides() {
		for level := range s.Levels(side) {
			for in := range m.Queue(s, &level) {
				dst = append(dst, in)
			}
		}
	}
	return dst
}

// Earliest returns the interest that has waited longest at a level that is not empty.
func (m *Market) Earliest(s *Series, level *Level) (first Interest) {
	stamp := uint64(math.MaxUint64)
	if level.Orders != nil {
		entry := level.Orders.Earliest()
		first, stamp = OrderInterest(m.Orders.Of(entry)), entry.Stamp()
	}
	for row := range s.Quotes.Rows() {
		if at := s.Quotes.At(row).Stamp(level.Side); at < stamp && s.Quotes.At(row).Side(level.Side).Price == level.Price {
			first, stamp = QuoteSide(row, level.Side), at
		}
	}
	return first
}
