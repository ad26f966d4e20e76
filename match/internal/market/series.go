package market

import (
	"cmp"

	"github.com/curbmatch/curb/book"
	"github.com/curbmatch/curb/match/internal/auctions"
	"github.com/curbmatch/curb/match/internal/away"
	"github.com/curbmatch/curb/match/internal/board"
	"github.com/curbmatch/curb/match/internal/live"
	"github.com/curbmatch/curb/match/internal/spread"
	"github.com/curbmatch/curb/match/internal/stops"
	"github.com/curbmatch/curb/match/internal/working"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
	"github.com/curbmatch/curb/quotefilter"
)

// A Series is one listing and its market. Most have nothing but quotes, so those
// are kept here, and the rest is made when it is first needed. It is three cache
// lines, of which a quote needs the first two.
type Series struct {
	Class *Class
	// Book holds the displayed orders.
	Book *book.Book
	// Features is nil until the series needs them.
	Features *Features
	Quotes   board.Board
	// published is the BBO as last published or, while inactive, last withheld.
	published top
	Tracker   quotefilter.Tracker
	ID        ot.SeriesID
	Open      bool
	Halted    bool // by itself, whatever its class does
	touched   bool // whether it is in Market.touched
	Away      away.Market

	Symbol     ot.Series
	Multiplier int32
	LastDay    ot.Date // zero if that is its expiry
	position   int32   // in its class's list
}

// Features is what a series needs beyond displayed orders and quotes.
type Features struct {
	// Orders holds, in no order, those that have an Extra. With the book's,
	// they are all the series' orders.
	Orders  []*live.Order
	Working working.Orders
	Stops   stops.Book
	// Spreads are the complex books that have the series as a leg, and
	// SeenBySpreads is what they last saw of it.
	Spreads       []*spread.Book
	SeenBySpreads spread.Top
	// Auctions is nil unless one is running in the series.
	Auctions *auctions.Set
	cubes    int         // running in the series, or with it as a leg
	tops     *[2]topSide // by a side's lowest bit; nil unless its class keeps them
	changed  bool        // whether it is in Agenda.changed
}

func (s *Series) needFeatures() *Features {
	if s.Features == nil {
		s.Features = new(Features)
	}
	return s.Features
}

// seesEveryArrival reports whether interest must arrive in full even if it cannot trade:
// it may become a top order, or end a CUBE.
func (s *Series) seesEveryArrival() bool {
	return s.Features != nil && (s.Features.tops != nil || s.Features.cubes > 0)
}

const defaultMultiplier = 100

// AddSeries lists a series in a class.
func (m *Market) AddSeries(c *Class, l ot.Listing) *Series {
	s := &Series{
		Class: c, Book: &m.noOrders, Away: away.New(), Quotes: board.New(), published: noTop(), ID: l.ID, Open: c.Phase == ot.Open,
		Symbol: l.Series, LastDay: l.LastDay, Multiplier: int32(cmp.Or(l.Multiplier, defaultMultiplier)), position: int32(len(c.series)),
		Tracker: quotefilter.Tracker{LastTrade: l.LastTrade, TradingDays: int32(max(l.TradingDays, 1)), Sole: l.Sole},
	}
	if c.topRule != nil {
		s.needFeatures().tops = new([2]topSide)
	}
	m.Series.add(s)
	m.bySymbol[s.Symbol], c.series = s.ID, append(c.series, s)
	return s
}

// RemoveSeries removes a series whose orders have been cancelled, with its quotes.
func (m *Market) RemoveSeries(s *Series, reason msg.Reason) {
	m.WithdrawAll(s, reason)
	if s.Features != nil {
		// These wait only for their routes, and must not find another series under this id.
		for _, o := range s.Features.Orders {
			o.Extra.SeriesRemoved = true
		}
	}
	s.Open = false
	m.publishBBO(s)
	m.Series.remove(s)
	delete(m.bySymbol, s.Symbol)
	c := s.Class
	last := len(c.series) - 1
	moved := c.series[last]
	c.series[s.position], moved.position = moved, s.position
	c.series[last], c.series = nil, c.series[:last]
	m.NotifySeries(msg.SeriesRemoved, s, reason)
}

// Lookup returns the id under which a series is listed, or zero.
func (m *Market) Lookup(symbol ot.Series) ot.SeriesID { return m.bySymbol[symbol] }

// SeriesCount returns the number of listed series.
func (m *Market) SeriesCount() int { return len(m.bySymbol) }

// SeriesOf returns an order's series. It is nil for a complex order, and for
// one whose series was removed while it had routes out.
func (m *Market) SeriesOf(o *live.Order) *Series {
	if o.Extra != nil && o.Extra.SeriesRemoved {
		return nil
	}
	return m.Series.At(o.Series)
}

// Listing returns the series' listing, with its defaults filled in and its
// history up to date.
func (s *Series) Listing() ot.Listing {
	return ot.Listing{
		ID: s.ID, Series: s.Symbol, Underlying: s.Class.Underlying, Multiplier: int(s.Multiplier),
		Sole: s.Tracker.Sole, TradingDays: int(s.Tracker.TradingDays), LastTrade: s.Tracker.LastTrade, LastDay: s.LastDay,
	}
}
