package obligation_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/curbmatch/curb/match"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
	"github.com/curbmatch/curb/risk/obligation"
)

const (
	maker, rival, public ot.FirmID = 1, 2, 50

	// XYZ has series 1 and 2, and ABC series 3.
	abcSeries ot.SeriesID = 3
)

var xyz, abc = ot.MustParseSymbol("XYZ"), ot.MustParseSymbol("ABC")

// A market is a real engine with a monitor on it.
type market struct {
	*obligation.Monitor
	t      testing.TB
	engine *match.Engine
	now    ot.Time
	orders ot.OrderID
	events []msg.Event // all of them
}

func newMarket(t testing.TB, c obligation.Config) *market {
	t.Helper()
	engine, err := match.New(match.Config{})
	require.NoError(t, err)
	monitor, err := obligation.New(c)
	require.NoError(t, err)
	m := &market{Monitor: monitor, t: t, engine: engine}
	m.do(msg.StartDay(0, ot.MustParseDate("2011-03-31")))
	m.do(msg.ListClass(0, ot.Class{Underlying: xyz}))
	m.do(msg.ListClass(0, ot.Class{Underlying: abc}))
	m.do(msg.ListSeries(0, listing(1, xyz)))
	m.do(msg.ListSeries(0, listing(2, xyz)))
	m.do(msg.ListSeries(0, listing(abcSeries, abc)))
	return m
}

// listing is of a series that quote mitigation finds inactive.
func listing(id ot.SeriesID, underlying ot.Symbol) ot.Listing {
	return ot.Listing{ID: id, Series: ot.MustParseSeries(fmt.Sprintf("%s400616C%05d000", underlying, id)), TradingDays: 100}
}

// try applies a command at the market's time.
func (m *market) try(c msg.Command) []msg.Event {
	m.t.Helper()
	c.Time = m.now
	events := m.engine.Apply(nil, c)
	require.NoError(m.t, m.Observe(events))
	m.events = append(m.events, events...)
	return events
}

// do is try for a command that must not be refused. It returns the last trade's id.
func (m *market) do(c msg.Command) (last ot.TradeID) {
	m.t.Helper()
	for _, e := range m.try(c) {
		require.NoError(m.t, e.Err())
		if t, ok := e.Trade(); ok {
			last = t.ID
		}
	}
	return last
}

func (m *market) wait(d time.Duration) { m.now = m.now.Add(d) }

func (m *market) open() {
	m.do(msg.Open(0, xyz))
	m.do(msg.Open(0, abc))
}

// tenUp takes prices in cents; zero is an empty side.
func tenUp(firm ot.FirmID, series ot.SeriesID, bid, ask ot.Price) msg.Command {
	side := func(cents ot.Price) ot.Level { return ot.Level{Price: cents * ot.Cent, Size: ot.Size(min(cents, 10))} }
	return msg.Quote(0, ot.Quote{Firm: firm, Series: series, Bid: side(bid), Ask: side(ask)})
}

func (m *market) order(firm ot.FirmID, series ot.SeriesID, side ot.Side, size ot.Size, cents ot.Price) ot.Order {
	m.orders++
	o := ot.Order{ID: m.orders, Firm: firm, Series: series, Side: side, Size: size, Price: cents * ot.Cent, Capacity: ot.MarketMaker}
	if firm == public {
		o.Capacity = ot.Customer
	}
	return o
}

func (m *market) submit(firm ot.FirmID, series ot.SeriesID, side ot.Side, size ot.Size, cents ot.Price) ot.TradeID {
	m.t.Helper()
	return m.do(msg.Submit(0, m.order(firm, series, side, size, cents)))
}

// sell has a firm's resting order bought by the public.
func (m *market) sell(firm ot.FirmID, series ot.SeriesID, size ot.Size) ot.TradeID {
	m.t.Helper()
	m.submit(firm, series, ot.Sell, size, 100)
	return m.submit(public, series, ot.Buy, size, 100)
}
