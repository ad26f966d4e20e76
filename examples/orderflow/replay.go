package main

import (
	"cmp"
	"runtime"
	"time"

	"github.com/curbmatch/curb/examples/internal/flow"
	"github.com/curbmatch/curb/match"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// A result is what an engine made of a file.
type result struct {
	file     *flow.File
	sent     []flow.Message
	rowsSent int

	trades, executions, reproduced int
	volume                         ot.Size
	firstMissed                    uint32
	refused                        map[msg.Reason]refusals
}

type refusals struct {
	count     int
	firstLine uint32
}

// replay sends the file through an engine, which it shows to after once each message is in.
func replay(file *flow.File, after func(engine *match.Engine, message int)) (*result, error) {
	engine, err := open(len(file.Instruments))
	if err != nil {
		return nil, err
	}
	r := &result{file: file, sent: make([]flow.Message, 0, len(file.Messages)), refused: map[msg.Reason]refusals{}}
	var events []msg.Event
	var lastLine uint32
	for i, m := range file.Messages {
		if m.Op != flow.None {
			if m.Line != lastLine {
				r.rowsSent, lastLine = r.rowsSent+1, m.Line
			}
			m = resolve(engine, m)
			r.sent = append(r.sent, m)
			events = apply(engine, events[:0], &m)
			r.count(&m, events)
		}
		after(engine, i)
	}
	return r, nil
}

func (r *result) count(m *flow.Message, events []msg.Event) {
	reproduced := false
	for i := range events {
		event := &events[i]
		if trade, ok := event.Trade(); ok {
			r.trades, r.volume = r.trades+1, r.volume+trade.Size
			resting := trade.Buy
			if trade.Incoming == ot.Buy {
				resting = trade.Sell
			}
			reproduced = reproduced || resting.Order == m.ID && trade.Size == m.Size && trade.Price == m.Price
		} else if event.Kind == msg.Rejected {
			so := r.refused[event.Reason]
			r.refused[event.Reason] = refusals{so.count + 1, cmp.Or(so.firstLine, m.Line)}
		}
	}
	if m.Op != flow.Execute {
		return
	}
	r.executions++
	if reproduced {
		r.reproduced++
	} else {
		r.firstMissed = cmp.Or(r.firstMissed, m.Line)
	}
}

// time sends the same commands through a fresh engine, and does nothing else.
func (r *result) time() (time.Duration, error) {
	engine, err := open(len(r.file.Instruments))
	if err != nil {
		return 0, err
	}
	runtime.GC() // so that the parser's garbage is not collected on the engine's time
	var events []msg.Event
	start := time.Now()
	for i := range r.sent {
		events = apply(engine, events[:0], &r.sent[i])
	}
	return time.Since(start), nil
}

// perRow is in nanoseconds.
func (r *result) perRow(elapsed time.Duration) float64 {
	return float64(elapsed) / float64(max(r.rowsSent, 1))
}
