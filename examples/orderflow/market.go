package main

import (
	"time"

	"github.com/curbmatch/curb/examples/internal/flow"
	"github.com/curbmatch/curb/match"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// Each of a file's books is a series, and has a firm of its own because order
// ids repeat between books. One more firm sends the executions.
const taker ot.FirmID = flow.MaxBooks + 1

func seriesOf(book uint16) ot.SeriesID { return ot.SeriesID(book) + 1 }
func ownerOf(book uint16) ot.FirmID    { return ot.FirmID(book) + 1 }

// open returns an engine with an open price-time series for each book. Stocks
// can trade in hundredths of a cent, so that is the increment.
func open(books int) (*match.Engine, error) {
	engine, err := match.New(match.Config{})
	if err != nil {
		return nil, err
	}
	symbol, today := ot.MustParseSymbol("FLOW"), ot.DateOf(2011, time.January, 3)
	commands := []msg.Command{
		msg.StartDay(0, today),
		msg.ListClass(0, ot.Class{Underlying: symbol, Allocation: "price-time", Increments: ot.Increments{Below: 1, Break: ot.Dollar, From: 1}}),
	}
	for book := range uint16(books) {
		id := seriesOf(book)
		series := ot.Series{Root: symbol, Expiry: today, Right: ot.Call, Strike: ot.Price(id) * ot.Dollar}
		commands = append(commands, msg.ListSeries(0, ot.Listing{ID: id, Series: series}))
	}
	for _, c := range append(commands, msg.Open(0, symbol)) {
		for _, event := range engine.Apply(nil, c) {
			if err := event.Err(); err != nil {
				return nil, err
			}
		}
	}
	return engine, nil
}

// apply sends a message other than None or Reduce.
func apply(engine *match.Engine, events []msg.Event, m *flow.Message) []msg.Event {
	owner := ownerOf(m.Book)
	switch m.Op {
	case flow.Cancel:
		return engine.Apply(events, msg.Cancel(m.Time, owner, m.ID))
	case flow.Modify:
		return engine.Apply(events, msg.Replace(m.Time, ot.Replacement{Firm: owner, ID: m.ID, Price: m.Price, Size: m.Size}))
	case flow.Clear:
		return engine.Apply(events, msg.MassCancel(m.Time, msg.Scope{Firm: owner}))
	}
	o := ot.Order{Firm: owner, ID: m.ID, Series: seriesOf(m.Book), Side: m.Side, Capacity: ot.BrokerDealer, Price: m.Price, Size: m.Size}
	if m.Op == flow.Execute {
		o.Firm, o.Side = taker, m.Side.Opposite()
	}
	if m.Op == flow.Execute || m.IOC {
		o.TimeInForce = ot.IOC
	}
	return engine.Apply(events, msg.Submit(m.Time, o))
}

// resolve turns a Reduce into the Modify or Cancel that it comes to.
func resolve(engine *match.Engine, m flow.Message) flow.Message {
	if m.Op != flow.Reduce {
		return m
	}
	if status, ok := engine.Order(ownerOf(m.Book), m.ID); ok && status.Open > m.Size {
		m.Op, m.Price, m.Size = flow.Modify, status.Order.Price, status.Open-m.Size
	} else {
		m.Op = flow.Cancel
	}
	return m
}
