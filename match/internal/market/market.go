// Package market is an engine's state: classes, series, orders, quotes and routes,
// with the one way to place interest, the one way to remove it, and the events
// that tell of both.
//
// It never matches and never refuses. Package admit refuses, package execution
// trades, and the mechanisms above them decide when.
package market

import (
	"fmt"
	"time"

	"github.com/curbmatch/curb/alloc"
	"github.com/curbmatch/curb/auction/improvement"
	"github.com/curbmatch/curb/book"
	"github.com/curbmatch/curb/internal/behaviour"
	"github.com/curbmatch/curb/match/internal/auctions"
	"github.com/curbmatch/curb/match/internal/live"
	"github.com/curbmatch/curb/match/internal/routes"
	"github.com/curbmatch/curb/match/internal/spread"
	"github.com/curbmatch/curb/match/internal/timer"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
	"github.com/curbmatch/curb/quotefilter"
	"github.com/curbmatch/curb/risk"
)

// Off switches off a setting that is a number or a duration.
const Off = -1

// Settings is the part of an engine's Config that its kernel reads, with the
// defaults filled in.
type Settings struct {
	Strategies                      map[string]alloc.Strategy
	LaterStrategies                 map[string]alloc.Strategy // built in, for names that Strategies lacks
	Filter                          quotefilter.Filter
	RouteTimeout, Exposure          time.Duration
	LegRatio, MaxOrders, MaxWaiting int
	Shard                           uint16
	Improvement                     improvement.Config
	Prices                          *risk.PriceChecker
	Callers                         CallersRules
}

// A Market is all that an engine holds, but for its trades and its limiter. Call
// Init before anything else, and do not copy it.
type Market struct {
	// What every command touches comes first, to share cache lines.

	events []msg.Event // the caller's, during a command
	Now    ot.Time
	Seq    uint64 // of the last event
	Stamp  uint64 // the last place in time that was given out
	// Behaviour is that of the command being applied.
	Behaviour behaviour.Version
	// Unsettled says that the agenda may hold something.
	Unsettled   bool
	omitsQuotes bool // any of the kinds of event that tell of a quote
	// Screening says that a protection may refuse interest, and Counting that one counts fills.
	Screening, Counting bool
	touched             []*Series // whose BBO may have changed in this command
	Timers              timer.Queue
	Series              SeriesTable
	Counts              QuoteCounts
	omitted             [256]bool // by kind of event

	Settings
	Day Day
	// Fault is the latest failure of one of the caller's components. It is not state.
	Fault error

	Orders     live.Store
	Routes     routes.Table
	RoutesSent uint64
	Spreads    spread.Books
	Agenda     Agenda
	Protections
	checkedClasses int // how many have a price check

	classes       map[ot.Symbol]*Class
	classOrder    []*Class               // by symbol
	appointments  map[ot.FirmID][]*Maker // by symbol
	bySymbol      map[ot.Series]ot.SeriesID
	waiting       map[firmInSeries]int
	auctions      map[uint64]*auctions.Auction // by their timers' ids
	namedAuctions map[auctionName]*auctions.Auction

	// arriving holds the sides of a quote while they arrive, by a side's lowest bit.
	arriving [2]live.Order
	// Rejoining is the price at which the arriving interest was displayed until just
	// now, or zero.
	Rejoining  ot.Price
	exhausted  []*live.Order // Reserve orders whose display has run out
	legsMarket spread.Market
	batch      []*live.Order
	prefetched int32

	// rows remembers where firms last found their quotes. Boards are in order of firm
	// and a class's have the same firms, so one series' row is usually right for the next.
	rows [2048]uint16

	noOrders book.Book // shared by every series that has never had an order
	levels   book.Pool
}

// QuoteCounts counts changes of a BBO, by what quote mitigation did with them.
type QuoteCounts struct {
	Published, Withheld uint64
}

// A Day is where the whole market is in its day.
type Day struct {
	Date       ot.Date // zero until the caller starts a day
	Count      uint32  // days started
	FirstTrade uint64  // the number of the day's first trade
	Begun      bool    // a day has started or a class has opened, so there is something to close
	Closed     bool
}

// Init makes m an empty market.
func (m *Market) Init(s Settings) {
	m.Settings, m.Behaviour = s, behaviour.Latest
	m.Timers, m.Orders, m.Spreads, m.Agenda = timer.NewQueue(), live.NewStore(), spread.NewBooks(), newAgenda()
	m.classes, m.appointments, m.bySymbol = map[ot.Symbol]*Class{}, map[ot.FirmID][]*Maker{}, map[ot.Series]ot.SeriesID{}
	m.waiting = map[firmInSeries]int{}
	m.auctions, m.namedAuctions = map[uint64]*auctions.Auction{}, map[auctionName]*auctions.Auction{}
	m.Protections = newProtections()
	m.ReviewProtections()
}

// NextStamp gives out the latest place in time.
func (m *Market) NextStamp() uint64 {
	m.Stamp++
	return m.Stamp
}

// RecoverFault is deferred around a call to one of the caller's components. It stops
// a panic there, which would leave a command half done, and records it.
func (m *Market) RecoverFault(component string) {
	if cause := recover(); cause != nil {
		m.Fault = fmt.Errorf("%s: panic: %v", component, cause)
	}
}

// shardBits is how many of an id's low bits are left for its number.
const shardBits = 48

// IDFor returns this engine's nth trade or route id.
func (m *Market) IDFor(n uint64) uint64 { return uint64(m.Shard)<<shardBits | n }

// BothSides returns Buy and Sell, to range over.
func BothSides() [2]ot.Side { return [...]ot.Side{ot.Buy, ot.Sell} }
