package bench

import (
	"runtime"
	"time"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// These figures are differences in the whole process's live heap, so nothing
// else may run meanwhile.

func liveBytes() int64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.GC() // a sync.Pool gives up its contents over two
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

// bytesEach returns what fill adds to a market, for each of n things.
func bytesEach(n int, setUp, fill func(*market)) (float64, error) {
	run, err := Workload{setUp: setUp}.Start()
	if err != nil {
		return 0, err
	}
	before := liveBytes()
	fill(run.market)
	run.events = nil // the caller's memory, not the engine's
	return float64(liveBytes()-before) / float64(n), run.err
}

// RestingOrderBytes is the memory for each of n orders resting on 100 prices,
// with their share of the engine's tables.
func RestingOrderBytes(n int) (float64, error) {
	return bytesEach(n, layout{classes: 1, perClass: 1}.listAndOpen, func(m *market) { m.restOrders(1, n) })
}

// restOrders spreads n orders over 100 prices in each of the first series.
func (m *market) restOrders(series, n int) {
	d := defaultSeed
	for i := range n {
		side := d.side()
		m.submit(m.order(ot.SeriesID(1+i%series), side, ot.Size(1+d.roll(100)), 2*ot.Dollar-side.Rank(ot.Price(1+d.roll(50))*ot.Cent)))
	}
}

// IdleSeriesBytes is the memory for each of n open, empty series, 1,000 to a class.
func IdleSeriesBytes(n int) (float64, error) {
	return bytesEach(n, func(*market) {}, layout{classes: n / 1000, perClass: 1000}.listAndOpen)
}

// QuotedSeriesBytes is the same with one two-sided quote in each.
func QuotedSeriesBytes(n int) (float64, error) {
	return bytesEach(n, func(*market) {}, func(m *market) {
		layout{classes: n / 1000, perClass: 1000, makers: 1}.listAndOpen(m)
		m.quoteAll(1, 1, n)
	})
}

// YearBytes runs 260 trading days. On each it lists this many series, under ids
// that were never used, to expire four weeks later with orders still in them.
// It returns the engine's memory after every twentieth day. From the first of
// those on, the same number of series and orders are live.
func YearBytes(seriesADay int) ([]int64, error) {
	empty := liveBytes()
	run, err := Workload{setUp: func(m *market) { m.listClass(0, "amex", 1) }}.Start()
	if err != nil {
		return nil, err
	}
	var bytes []int64
	for day, today := 0, firstDay(); day < 260; day++ {
		first := ot.SeriesID(1 + day*seriesADay)
		run.listSeries(0, first, seriesADay, today+27)
		run.must(msg.Open(run.tick(), underlying(0)))
		run.tradeForADay(first, seriesADay)
		if today++; today.Weekday() == time.Saturday {
			today += 2
		}
		run.must(msg.StartDay(run.tick(), today))
		if day%20 == 19 {
			bytes = append(bytes, liveBytes()-empty)
		}
	}
	return bytes, run.err
}

// tradeForADay leaves in each series something of every kind that holds memory.
func (m *market) tradeForADay(first ot.SeriesID, count int) {
	m.quoteAll(1, first, count)
	m.restSpreads(first, first+1, count-1)
	for id := first; id < first+ot.SeriesID(count); id++ {
		q := quoteAround(id, 0, 3)
		m.must(msg.AwayQuote(m.tick(), ot.AwayQuote{Series: id, Exchange: ot.MustParseSymbol("AWAY"), Bid: q.Bid, Ask: q.Ask}))
		m.submit(m.order(id, ot.Sell, 1, 2*ot.Dollar))
		m.submit(m.order(id, ot.Buy, 2, q.Ask.Price)) // trades one, and routes one that is never answered
		for _, terms := range []ot.Order{{}, {Instructions: ot.AllOrNone}, {Stop: 3 * ot.Dollar}, {Display: 1}} {
			o := m.order(id, ot.Buy, 5, ot.Dollar)
			o.TimeInForce, o.Instructions, o.Stop, o.Display = ot.GTC, terms.Instructions, terms.Stop, terms.Display
			m.submit(o)
		}
	}
}
