package backtest

import (
	"fmt"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// script takes one step each second, from the first after the start.
func script(events *[]string, steps ...func(*Desk)) func(*Desk) Strategy {
	return func(d *Desk) Strategy {
		for i, step := range steps {
			d.After(time.Duration(i+1)*time.Second, func() { step(d) })
		}
		return Strategy{OnEvent: func(e msg.Event) { *events = append(*events, e.Kind.String()) }}
	}
}

func buy(size ot.Size, price string, capacity ot.Capacity) func(*Desk) {
	return func(d *Desk) {
		d.Submit(ot.Order{Series: 1, Side: ot.Buy, Size: size, Price: ot.MustParsePrice(price), Capacity: capacity})
	}
}

func withRival() Settings {
	s := plain()
	s.Rivals, s.RivalSize = 1, 30
	return s
}

func TestAnOrdersCapacityDecidesItsShare(t *testing.T) {
	// Of 20, a Customer for 10 gets all that it wants. Anybody else waits for the Specialist's
	// 20 × 30/40, which is more than its entitlement.
	for capacity, want := range map[ot.Capacity]ot.Size{0: 10, ot.Customer: 10, ot.BrokerDealer: 5, ot.Professional: 5} {
		o := finish(t, configure(withRival(), Case{"amex-greater-of", Customer}, script(new([]string), buy(10, "2.00", capacity))),
			trades("01 10:00:00 0 0 2.00 2.20", "01 10:00:09 20 2.00 2.00 2.20"))
		assert.Equal(t, want, o.Contracts(Flow), capacity)
	}
}

func TestAnOrderIsReplacedFilledAndCancelled(t *testing.T) {
	var events []string
	o := finish(t, configure(withRival(), Case{Role: Customer}, script(&events, buy(10, "1.50", 0),
		func(d *Desk) { d.Replace(ot.Replacement{ID: 1, Price: ot.MustParsePrice("2.05"), Size: 8}) },
		func(d *Desk) { d.Cancel(1) }, func(d *Desk) { d.Cancel(1) },
	)), trades("01 10:00:00 0 0 2.00 2.20", "01 10:00:02.5 3 2.00 2.00 2.20", "01 10:00:09 3 2.00 2.00 2.20"))
	assert.Equal(t, []string{"flow buy 3 at 2.05"}, o.spelled())
	assert.EqualValues(t, 1, o.fills[0].Order)
	assert.Equal(t, []string{"accepted", "cancelled", "rejected"}, events)
	assert.Equal(t, map[msg.Reason]int{msg.ReasonUnknownOrder: 1}, o.Refused)
}

func TestTakingIsLimitedToWhatTheMarketShows(t *testing.T) {
	s := withRival()
	s.Flow = Whole * 3 / 10
	ticks := trades("01 10:00:00 0 0 2.00 2.20", "01 10:00:00.5 0 0 2.00 2.20", "01 10:00:09 stock 26 26")
	ticks[0].Quote.Ask.Size = 400 // and then 100
	o := finish(t, configure(s, Case{Role: Customer}, script(new([]string), buy(500, "2.20", 0), buy(500, "2.20", 0))), ticks)
	assert.Equal(t, []string{"crossed buy 30 at 2.20", "routed buy 70 at 2.20"}, o.spelled())
}

func TestRestingOrdersFillWhenTheMarketDriftsThroughThem(t *testing.T) {
	o := finish(t, configure(withRival(), Case{Role: Customer}, script(new([]string), buy(1, "1.90", 0), buy(2, "1.80", 0))),
		trades("01 10:00:00 0 0 2.00 2.20", "01 11:00:00 0 0 1.50 1.70"))
	assert.Equal(t, []string{"picked-off buy 1 at 1.90", "picked-off buy 2 at 1.80"}, o.spelled())
}

func TestTheStrategysLimitsAreEnforced(t *testing.T) {
	var events []string
	take := buy(5, "2.20", 0)
	o := finish(t, configure(withRival(), Case{Role: Customer}, script(&events,
		func(d *Desk) {
			d.SetLimit(ot.RiskLimit{Measure: ot.MeasureContracts, Amount: 5, Window: time.Minute, Orders: true})
		},
		take, take, func(d *Desk) { d.Unblock(xyz) }, take,
	)), trades("01 10:00:00 0 0 2.00 2.20", "01 10:00:09 stock 26 26"))
	assert.EqualValues(t, 10, o.Contracts())
	assert.Equal(t, []string{"accepted", "breached", "rejected", "accepted", "breached"}, events)
}

func TestAHedgeTradesAtThePriceAfterItsDelay(t *testing.T) {
	s := plain()
	s.HedgeDelay, s.HedgeFee = 2*time.Second, ot.Cent
	var stock *Stock
	hedge := func(d *Desk) { stock = d.Stock(xyz); d.Hedge(xyz, -100) }
	o := finish(t, configure(s, Case{}, script(new([]string), hedge, hedge, hedge)),
		trades("01 10:00:00 0 0 2.00 2.20", "01 10:00:03.5 stock 26.00 26.02", "01 10:00:04.5 stock 25.00 25.02", "01 10:00:09 stock 24.99 25.01"))
	assert.Equal(t, []string{"hedge sell 100 at 26.00", "hedge sell 100 at 25.00"}, o.spelled())
	assert.Equal(t, "1 100.00 98.00 -200 0", fmt.Sprint(o.Unhedged, o.Hedge, o.Profit, stock.Shares, stock.Pending))
}

func TestExpiry(t *testing.T) {
	// We buy 2 at 2.00 and mark them at 2.10, on the 16th.
	for name, test := range map[string]struct {
		series   string
		contract Contract
		rest     []string
		want     string
	}{
		"exercised":      {"1", Contract{}, []string{"17 15:59:00 stock 28 28"}, "[exercised sell 2 at 3.00 delivered buy 200 at 28.00] 200.00 "},
		"a put":          {"2", Contract{}, []string{"17 16:00:00 stock 24 24", "17 16:10:00 stock 20 20"}, "[exercised sell 2 at 1.00 delivered sell 200 at 24.00] 600.00 "},
		"under a cent":   {"1", Contract{}, []string{"17 15:59:00 stock 25 25.01"}, "[expired sell 2 at 0.00] -400.00 "},
		"in cash":        {"1", Contract{Delivery: CashAtClose, Multiplier: 10}, []string{"17 15:59:00 stock 28 28"}, "[cash-settled sell 2 at 3.00] 20.00 "},
		"stated":         {"1", Contract{SettlementPrice: 29 * ot.Dollar}, []string{"20 10:00:00 stock 30 30"}, "[exercised sell 2 at 4.00 delivered buy 200 at 29.00] 600.00 "},
		"at the opening": {"1", Contract{Delivery: CashAtStatedPrice}, []string{"17 15:59:00 stock 28 28"}, "[cash-settled sell 2 at 2.10] 20.00 no settlement price"},
		"no close":       {"1", Contract{}, []string{"17 12:00:00 stock 28 28", "20 10:00:00 stock 30 30"}, "[cash-settled sell 2 at 3.00] 200.00 no settlement price"},
		"not yet":        {"1", Contract{}, []string{"17 12:00:00 stock 28 28"}, "[] 20.00 no fresh mark"},
		"on a Saturday":  {"1", Contract{Series: ot.MustParseSeries("XYZ160618C00025000")}, []string{"17 15:59:00 stock 24 24"}, "[expired sell 2 at 0.00] -400.00 "},
	} {
		c := configure(plain(), Case{}, joiner(new([]news)))
		listed := &c.Contracts[test.series[0]-'1']
		if test.contract.Series == (ot.Series{}) {
			test.contract.Series = listed.Series
		}
		*listed = test.contract
		o := finish(t, c, trades(append([]string{"16 10:00:00 0 0 2.00 2.20 " + test.series, "16 10:00:01 2 2.00 2.00 2.20 " + test.series}, test.rest...)...))
		assert.Equal(t, test.want, fmt.Sprint(o.spelled()[1:], o.Profit, o.Positions[0].Doubt), name)
	}
}

func TestMarkoutsTakeTheMidpointAtEachLaterTime(t *testing.T) {
	o, _ := play(t, plain(), trades("01 10:00:00 0 0 2.00 2.20", "01 10:00:01 2 2.00 2.00 2.20", "01 10:00:05 0 0 1.90 2.10", "01 10:02:00 0 0 1.00 1.20"), Case{})
	assert.Equal(t, "[{0s 2 20.00} {1s 2 20.00} {10s 2 0.00} {1m0s 2 0.00} {5m0s 0 0.00} {30m0s 0 0.00}]", fmt.Sprint(o.Markouts))
}

func TestBadInputIsNamed(t *testing.T) {
	for want, spoil := range map[string]func(*Config){
		"Flow": func(c *Config) { c.Flow = -1 }, "Role": func(c *Config) { c.Role = 9 }, "Strategy": func(c *Config) { c.Strategy = nil },
		"llocation": func(c *Config) { c.Allocation = "x" }, "Contracts[0]: Underlying": func(c *Config) { c.Classes = nil },
		"Contracts[1]: Series": func(c *Config) { c.Contracts[1] = c.Contracts[0] },
	} {
		c := configure(plain(), Case{}, joiner(new([]news)))
		spoil(&c)
		_, err := New(c)
		assert.ErrorContains(t, err, want)
	}
	run, err := New(configure(plain(), Case{}, joiner(new([]news))))
	require.NoError(t, err)
	require.NoError(t, run.Play(trades("02 10:00:00 0 0 2.00 2.20")))
	for row, want := range map[string]string{
		"01 10:00:00 0 0 2.00 2.20": "Time: earlier", "02 11:00:00 0 0 2.20 2.00": "crossed", "02 11:00:00 0 0 2.01 2.20": "increments",
		"02 11:00:00 0 0 2.00 2.20 4": "Series: 4", "20 11:00:00 0 0 2.00 2.20": "has expired", "02 11:00:00 stock 0 0": "no stock's market",
	} {
		assert.ErrorContains(t, run.Play(trades(row)), want)
	}
	require.NoError(t, run.Play(trades("02 10:00:01 1 2.00 2.00 2.20")))
	result, err := run.Finish()
	require.NoError(t, err)
	assert.Equal(t, "10.00", result.Profit.String(), "the bad ticks changed nothing")
	assert.ErrorIs(t, run.Play(nil), errFinished)
}

func TestAStrategyThatCannotGoOnEndsTheRun(t *testing.T) {
	var again func(*Desk)
	again = func(d *Desk) { d.After(0, func() { again(d) }) }
	for want, step := range map[string]func(*Desk){
		"without end": again, "cannot trade": func(d *Desk) { d.Hedge(ot.Symbol{}, 1) }, "over the limit": func(d *Desk) { d.Hedge(xyz, 1<<40) },
	} {
		run, err := New(configure(plain(), Case{}, script(new([]string), step)))
		require.NoError(t, err)
		assert.ErrorContains(t, run.Play(trades("01 10:00:00 stock 1 900", "01 11:00:00 stock 1 900")), want)
	}
}

func TestAnOldMarkIsDoubtedUnlessTheDataHasEveryQuote(t *testing.T) {
	for span, want := range map[time.Duration]string{0: " 0.00", time.Second: "no fresh mark 420.00"} {
		ticks := trades("01 10:00:00 0 0 2.00 2.20", "01 10:00:01 2 2.00 2.00 2.20", "01 10:31:00 stock 26 26")
		ticks[1].Span = span
		o, _ := play(t, plain(), ticks, Case{})
		assert.Equal(t, want, fmt.Sprint(o.Positions[0].Doubt, o.Positions[0].AtStake))
	}
}
