package main

import (
	"cmp"
	"fmt"

	"github.com/curbmatch/curb/examples/internal/flow"
	"github.com/curbmatch/curb/match"
	ot "github.com/curbmatch/curb/ordertypes"
)

// A verifier compares an engine's depth with a vendor's. The zero verifier checks nothing.
type verifier struct {
	file          *flow.File
	due           map[int]*flow.Depth // by the index of the last message with its sequence number
	total, agreed int
	first         error // the first difference
}

// newVerifier pairs depths with messages. Sequence numbers can start again, as
// on a new day, so it goes through both files in order.
func newVerifier(file *flow.File, depths []flow.Depth) (verifier, error) {
	if file.Format != flow.Databento {
		return verifier{}, fmt.Errorf("-verify needs a Databento MBO file to replay, not %s", file.Format)
	}
	messages := map[flow.Instrument][]int{}
	for i, m := range file.Messages {
		messages[file.Instruments[m.Book]] = append(messages[file.Instruments[m.Book]], i)
	}
	v := verifier{file: file, due: map[int]*flow.Depth{}, total: len(depths)}
	for i := range depths {
		d, last := &depths[i], -1
		rest := messages[d.Instrument]
		for ; len(rest) > 0; rest = rest[1:] {
			if file.Messages[rest[0]].Sequence == d.Sequence {
				last = rest[0]
			} else if last >= 0 {
				break
			}
		}
		if last < 0 {
			return verifier{}, fmt.Errorf("line %d: the orders have no sequence number %d for instrument %d at this point: are both files of the same period?",
				d.Line, d.Sequence, d.Instrument.ID)
		}
		v.due[last], messages[d.Instrument] = d, rest
	}
	return v, nil
}

func (v *verifier) after(engine *match.Engine, message int) {
	want := v.due[message]
	if want == nil {
		return
	}
	m := &v.file.Messages[message]
	series := seriesOf(m.Book)
	if err := cmp.Or(compare(engine, series, ot.Buy, &want.Bids), compare(engine, series, ot.Sell, &want.Asks)); err == nil {
		v.agreed++
	} else if v.first == nil {
		v.first = fmt.Errorf("line %d: after line %d of the orders (sequence %d), %w", want.Line, m.Line, m.Sequence, err)
	}
}

func compare(engine *match.Engine, series ot.SeriesID, side ot.Side, want *[flow.DepthLevels]ot.Level) error {
	var got [flow.DepthLevels]ot.Level
	n := 0
	for level := range engine.Depth(series, side) {
		got[n] = level
		if n++; n == len(got) {
			break
		}
	}
	for i := range got {
		if got[i] != want[i] {
			return fmt.Errorf("%s level %d is %s in the engine and %s in this file", side, i+1, got[i], want[i])
		}
	}
	return nil
}
