package bench

import (
	"cmp"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// A Storm is ten makers quoting every series of 20 underlyings within three
// increments of its middle, under Amex allocation with risk limits and quote
// mitigation on. Series and maker are drawn at random. 95% of commands are
// quotes, of which half move both prices and half change only sizes; the rest
// are marketable orders of 1 to 50 contracts, a third of them Customers'. The
// zero Storm is the quote storm.
type Storm struct {
	Commands int // zero is 2,000,000
	Series   int // a multiple of 20; zero is 2,000
}

const (
	stormClasses = 20
	stormMakers  = 10
	stormReach   = 3 // increments from the middle
)

// A stormMessage is a quote or, if it has no maker, an order at bid for bidSize.
type stormMessage struct {
	series           ot.SeriesID
	bid, ask         int16 // in cents
	bidSize, askSize uint8
	maker            uint8
	side             ot.Side
	capacity         ot.Capacity
}

// Workload draws the commands.
func (s Storm) Workload() Workload {
	l := layout{classes: stormClasses, perClass: cmp.Or(s.Series, 2000) / stormClasses, makers: stormMakers}
	d := defaultSeed
	opening := make([]stormMessage, l.series()*stormMakers)
	for i := range opening {
		opening[i] = stormMessage{series: ot.SeriesID(1 + i/stormMakers), maker: uint8(1 + i%stormMakers)}
		opening[i].move(&d)
		opening[i].resize(&d)
	}
	standing := append([]stormMessage(nil), opening...)
	messages := make([]stormMessage, cmp.Or(s.Commands, 2_000_000))
	for i := range messages {
		messages[i] = standing[d.roll(len(standing))].next(&d)
	}
	return Workload{
		Messages: len(messages),
		setUp: func(m *market) {
			l.listAndOpen(m)
			playStorm(m, opening)
		},
		play: func(m *market, from, to int) { playStorm(m, messages[from:to]) },
	}
}

// next draws a command in the series of the standing quote q, and updates q.
func (q *stormMessage) next(d *dice) stormMessage {
	if d.roll(100) < 5 {
		o := stormMessage{series: q.series, side: d.side(), bidSize: uint8(1 + d.roll(50)), capacity: ot.BrokerDealer}
		o.bid = q.middle() + stormReach*int16(towardsContra(o.side))
		if d.roll(3) == 0 {
			o.capacity = ot.Customer
		}
		return o
	}
	if d.roll(2) == 0 {
		q.move(d)
	} else {
		q.resize(d)
	}
	return *q
}

// middle spreads the series from 0.50 to 10.49.
func (q *stormMessage) middle() int16 { return int16(50 + scramble(uint64(q.series))%1000) }

func (q *stormMessage) move(d *dice) {
	for old := q.bid; q.bid == old; {
		q.bid = q.middle() - int16(1+d.roll(stormReach))
	}
	for old := q.ask; q.ask == old; {
		q.ask = q.middle() + int16(1+d.roll(stormReach))
	}
}

func (q *stormMessage) resize(d *dice) {
	q.bidSize, q.askSize = uint8(10+d.roll(91)), uint8(10+d.roll(91))
}

func quoteSide(cents int16, size uint8) ot.Level {
	return ot.Level{Price: ot.Price(cents) * ot.Cent, Size: ot.Size(size)}
}

func playStorm(m *market, messages []stormMessage) {
	engine, now, events := m.engine, m.now, m.events
	for i := range messages {
		q := &messages[i]
		if now = now.Add(tick); q.maker != 0 {
			events = engine.Apply(events[:0], msg.Quote(now, ot.Quote{Series: q.series, Firm: ot.FirmID(q.maker), Bid: quoteSide(q.bid, q.bidSize), Ask: quoteSide(q.ask, q.askSize)}))
		} else {
			m.lastID++
			events = engine.Apply(events[:0], msg.Submit(now, ot.Order{
				ID: m.lastID, Firm: trader, Series: q.series, Side: q.side, Capacity: q.capacity,
				Price: ot.Price(q.bid) * ot.Cent, Size: ot.Size(q.bidSize), TimeInForce: ot.IOC,
			}))
		}
		if m.watch != nil {
			m.watch(events)
		}
	}
	m.now, m.events = now, events
}
