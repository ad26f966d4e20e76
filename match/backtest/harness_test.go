package backtest

import (
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	ot "github.com/curbmatch/curb/ordertypes"
)

var xyz = ot.MustParseSymbol("XYZ")

func plain() Settings {
	return Settings{Flow: Whole, Threshold: 5, CustomerSize: 1, Sudden: time.Minute, DataDelay: 2 * time.Millisecond, QuoteDelay: 3 * time.Millisecond}
}

// configure lists the June 17 call and put at 25, and the call at 30.
func configure(s Settings, c Case, start func(*Desk) Strategy) Config {
	config := Config{Settings: s, Case: c, Classes: []ot.Class{{Underlying: xyz}}, Strategy: start}
	for _, terms := range []string{"C00025", "P00025", "C00030"} {
		config.Contracts = append(config.Contracts, Contract{Series: ot.MustParseSeries("XYZ160617" + terms + "000")})
	}
	return config
}

type outcome struct {
	Result
	fills []Fill
}

func (o outcome) spelled() (all []string) {
	for _, f := range o.fills {
		all = append(all, fmt.Sprint(f.Cause, " ", f.Side, " ", f.Size, " at ", f.Price))
	}
	return all
}

func finish(t *testing.T, c Config, ticks []Tick) (o outcome) {
	t.Helper()
	c.OnFill = func(f Fill) { o.fills = append(o.fills, f) }
	run, err := New(c)
	require.NoError(t, err)
	require.NoError(t, run.Play(ticks))
	o.Result, err = run.Finish()
	require.NoError(t, err)
	return o
}

type news struct {
	at   ot.Time
	text string
}

// joiner copies the market, and writes down all that it hears.
func joiner(heard *[]news) func(*Desk) Strategy {
	return func(d *Desk) Strategy {
		hear := func(what ...any) { *heard = append(*heard, news{d.Now(), fmt.Sprintln(what...)}) }
		return Strategy{
			OnMarket: func(o *Option) {
				hear("market", o.ID, o.Market)
				hear("view", o.Position, o.Stock.Mid(), len(o.Stock.Options), d.Option(3) == nil)
				q := o.Market
				q.Bid.Size, q.Ask.Size = min(q.Bid.Size, 10), min(q.Ask.Size, 10)
				d.Quote(o.ID, q)
			},
			OnStock: func(s *Stock) { hear("stock", s.Bid, s.Ask) },
			OnFill:  func(f Fill) { hear("filled", f.Series, f.Side, ot.Level{Price: f.Price, Size: f.Size}) },
			OnPull: func(u ot.Symbol) {
				hear("pulled", u)
				d.After(10*time.Second, func() { d.Enable(u) })
			},
		}
	}
}

func play(t *testing.T, s Settings, ticks []Tick, c Case) (outcome, []news) {
	t.Helper()
	var heard []news
	o := finish(t, configure(s, c, joiner(&heard)), ticks)
	return o, heard
}

// trades reads rows of June 2016. "day time size price bid ask" is a quote and, unless the
// size is 0, an order; a series' number may follow. "day time stock bid ask" is the stock's.
func trades(rows ...string) (ticks []Tick) {
	var last ot.Time
	for _, row := range rows {
		f := append(strings.Fields(row), "1")
		wall, err := time.Parse(time.DateTime, "2016-06-"+f[0]+" "+f[1])
		if err != nil {
			panic(err)
		}
		now, level := ot.Time(wall.UnixNano()), func(i int) ot.Level { return ot.Level{Price: ot.MustParsePrice(f[i]), Size: 100} }
		if f[2] == "stock" {
			ticks = append(ticks, Tick{Kind: StockTick, Time: now, Underlying: xyz, Quote: ot.BBO{Bid: level(3), Ask: level(4)}})
			continue
		}
		t := Tick{Kind: QuoteTick, Time: now, Series: ot.SeriesID(f[6][0] - '0'), Quote: ot.BBO{Bid: level(4), Ask: level(5)}, Span: now.Sub(last)}
		ticks, last = append(ticks, t), now
		if size, _ := strconv.Atoi(f[2]); size > 0 {
			t.Kind, t.Order, t.Side = OrderTick, ot.Level{Price: level(3).Price, Size: ot.Size(size)}, ot.Sell
			if t.Order.Price == t.Quote.Ask.Price {
				t.Side = ot.Buy
			}
			ticks = append(ticks, t)
		}
	}
	return ticks
}

// synthetic is an hour of jumps and orders.
func synthetic(seed uint64) (ticks []Tick) {
	dice, quotes := rand.New(rand.NewPCG(seed, 0)), map[ot.SeriesID]ot.BBO{}
	for i := range 3600 {
		t := Tick{Kind: QuoteTick, Time: At(ot.MustParseDate("2016-06-01"), 10*time.Hour+time.Duration(i)*time.Second), Series: ot.SeriesID(1 + dice.IntN(3))}
		bid, q := ot.Price(20+dice.IntN(3))*10*ot.Cent, quotes[t.Series]
		t.Quote = ot.BBO{Bid: ot.Level{Price: bid, Size: 200}, Ask: ot.Level{Price: bid + 20*ot.Cent, Size: 300}}
		switch kind := dice.IntN(8); {
		case kind == 0:
			t.Kind, t.Underlying = StockTick, xyz
		case kind < 4 || q == ot.BBO{}:
			quotes[t.Series] = t.Quote
		default:
			t.Kind, t.Side = OrderTick, sides[kind%2]
			t.Order = ot.Level{Price: q.Side(t.Side.Opposite()).Price, Size: ot.Size(1 + dice.IntN(40))}
		}
		ticks = append(ticks, t)
	}
	return ticks
}
