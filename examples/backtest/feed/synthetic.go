package feed

import (
	"fmt"
	"math"
	"math/rand/v2"
	"time"

	"github.com/curbmatch/curb/match/backtest"
	ot "github.com/curbmatch/curb/ordertypes"
)

// ReadSynthetic reads a made-up day in 30 series on a $50 stock. The stock
// wanders and now and then jumps, some orders come just ahead of a jump, and
// some sweep a whole expiration. It uses whole numbers, so that a seed gives the
// same day on every machine.
func (r *Reader) ReadSynthetic(seed uint64) error {
	const (
		opening = 9*time.Hour + 30*time.Minute
		closing = 16 * time.Hour
		step    = 5 * time.Second
	)
	date := ot.DateOf(2011, time.March, 1)
	g := generator{dice: rand.NewPCG(seed, 0), stock: 50 * ot.Dollar}
	r.init()
	g.list(r.names)
	for clock := opening; clock < closing; clock += step {
		g.now = backtest.At(date, clock)
		g.quote()
		g.quoteStock()
		// Trading is busiest at the two ends of the day.
		busy := 1
		if clock < opening+45*time.Minute || clock > closing-30*time.Minute {
			busy = 2
		}
		for range g.roll(5 * busy) {
			g.order(&g.options[g.roll(len(g.options))], g.roll(2) == 0)
		}
		if g.roll(300) < busy {
			g.sweep(g.roll(2) == 0)
		}
		g.stock += ot.Price(g.roll(2*busy+1)-busy) * ot.Cent / 2
		if g.roll(600) < busy {
			g.jump()
		}
	}
	r.summary.Sources = append(r.summary.Sources, fmt.Sprintf("synthetic day, seed %d", seed))
	r.summary.Rows += len(g.records)
	r.caveat("The synthetic day is made up. It shows how the rules work, not what any market pays.")
	return r.add(g.records)
}

type generator struct {
	dice      *rand.PCG
	now       ot.Time
	stock     ot.Price
	stockName nameID
	options   []option
	records   []record
}

type option struct {
	series ot.Series
	name   nameID
	// atTheMoney is its value with the stock at its strike.
	atTheMoney ot.Price
	quote      ot.BBO
}

const seriesPerExpiry = 10

func (g *generator) roll(n int) int { return int(g.dice.Uint64() % uint64(n)) }

func (g *generator) list(names *names) {
	root := ot.MustParseSymbol("XYZ")
	for i, expiry := range []string{"2011-03-19", "2011-04-16", "2011-06-18"} {
		for j := range seriesPerExpiry {
			g.options = append(g.options, option{
				series:     ot.Series{Root: root, Expiry: ot.MustParseDate(expiry), Strike: ot.Price(48+j/2) * ot.Dollar, Right: ot.Call + ot.Right(j%2)},
				atTheMoney: ot.Price(90+45*i) * ot.Cent,
			})
		}
	}
	for i := range g.options {
		g.options[i].name = names.id(name{series: g.options[i].series, underlying: root})
	}
	g.stockName = names.id(name{underlying: root})
}

// quoteStock shows the stock a cent or two wide.
func (g *generator) quoteStock() {
	table := ot.AllPennyIncrements()
	g.records = append(g.records, record{kind: stockQuote, time: g.now, name: g.stockName, quote: ot.BBO{
		Bid: ot.Level{Price: table.Floor(g.stock - 1)}, Ask: ot.Level{Price: table.Ceil(g.stock + 1)},
	}})
}

// value is a hyperbola, which has an option's shape and keeps put-call parity.
func (o *option) value(stock ot.Price) ot.Price {
	inMoney := stock - o.series.Strike
	if o.series.Right == ot.Put {
		inMoney = -inMoney
	}
	// A square root is correctly rounded on every machine, as exp and log are not.
	return (inMoney + ot.Price(math.Sqrt(float64(inMoney*inMoney+4*o.atTheMoney*o.atTheMoney)))) / 2
}

// quote moves each market that no longer holds its option's value.
func (g *generator) quote() {
	const margin = 2 * ot.Cent
	table := ot.PennyIncrements()
	for i := range g.options {
		o := &g.options[i]
		value := o.value(g.stock)
		if o.quote.Bid.Price+margin/2 <= value && value <= o.quote.Ask.Price-margin/2 {
			continue
		}
		o.quote = ot.BBO{
			Bid: ot.Level{Price: table.Floor(value - margin), Size: ot.Size(200 + g.roll(600))},
			Ask: ot.Level{Price: table.Ceil(value + margin), Size: ot.Size(200 + g.roll(600))},
		}
		g.records = append(g.records, record{kind: liveQuote, time: g.now, name: o.name, quote: o.quote})
	}
}

// order is mostly small, as Customers' orders are.
func (g *generator) order(o *option, buy bool) {
	sizes := [...]ot.Size{1, 1, 1, 2, 2, 3, 5, 5, 10, 10, 10, 20, 20, 25, 50, 100}
	trade := ot.Level{Price: o.quote.Bid.Price, Size: sizes[g.roll(len(sizes))]}
	if buy {
		trade.Price = o.quote.Ask.Price
	}
	g.now = g.now.Add(time.Duration(1+g.roll(40)) * time.Millisecond)
	g.records = append(g.records, record{kind: bareTrade, time: g.now, name: o.name, trade: trade})
}

// sweep bets on the stock in every series of one expiration.
func (g *generator) sweep(up bool) {
	first := seriesPerExpiry * g.roll(len(g.options)/seriesPerExpiry)
	for i := range seriesPerExpiry {
		o := &g.options[first+i]
		g.order(o, up == (o.series.Right == ot.Call))
	}
}

// jump moves the stock by 6 to 15 cents. One time in three, somebody knew.
func (g *generator) jump() {
	up, move := g.roll(2) == 0, ot.Price(6+g.roll(10))*ot.Cent
	if g.roll(3) == 0 {
		g.sweep(up)
	}
	if !up {
		move = -move
	}
	g.stock += move
}
