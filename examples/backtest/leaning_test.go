package main

import (
	"fmt"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	ot "github.com/curbmatch/curb/ordertypes"
)

// A notepad is a Desk that writes down what it is sent.
type notepad struct {
	sent  []string
	timer func()
}

var (
	xyz  = ot.MustParseSymbol("XYZ")
	call = ot.MustParseSeries("XYZ160617C00025000")
)

func (*notepad) Now() ot.Time { return 0 }

func (*notepad) Class(ot.Series) ot.Class {
	return ot.Class{Underlying: xyz, Increments: ot.StandardIncrements()}
}
func (n *notepad) Quote(_ ot.Series, q ot.BBO) {
	n.sent = append(n.sent, fmt.Sprint(q.Bid, " ", q.Ask))
}
func (n *notepad) Enable(u ot.Symbol) { n.sent = append(n.sent, "enable "+u.String()) }

func (n *notepad) After(d time.Duration, f func()) {
	n.sent, n.timer = append(n.sent, "wait "+d.String()), f
}

func market(bid, ask string) ot.BBO {
	return ot.BBO{Bid: ot.Level{Price: ot.MustParsePrice(bid), Size: 1}, Ask: ot.Level{Price: ot.MustParsePrice(ask), Size: 1}}
}

func TestLeaningMovesItsQuoteAgainstItsPosition(t *testing.T) {
	for _, test := range []struct {
		bid, ask string
		back     int
		position ot.Size
		want     string
	}{
		{"2.00", "2.20", 0, 19, "10@2.00 10@2.20"},
		{"2.00", "2.20", 0, 20, "10@1.95 10@2.15"},
		{"2.00", "2.20", 0, -20, "10@2.05 10@2.25"},
		{"2.00", "2.20", 0, 96, "4@1.80 10@2.10"}, // near the limit, and not past the midpoint
		{"2.00", "2.20", 0, -100, "10@2.10 -"},
		{"2.95", "3.00", 1, 0, "10@2.90 10@3.10"}, // the increment changes at $3
		{"2.00", "2.10", -1, 0, "10@2.00 10@2.05"},
		{"0", "0.05", 0, 0, "- 10@0.05"},
		{"2.00", "0", 0, 0, "- -"},
	} {
		var desk notepad
		s := newLeaning(&desk, tuning{size: 10, limit: 100, lean: 20, back: test.back})
		s.Market(call, market(test.bid, test.ask))
		s.Filled(call, ot.Buy, ot.Level{Size: 200 + test.position})
		s.Filled(call, ot.Sell, ot.Level{Size: 200})
		assert.Equal(t, test.want, desk.sent[2], "%+v", test)
	}
}

func TestLeaningWaitsOutAPullAndThenQuotesTheLatestMarket(t *testing.T) {
	var desk notepad
	s := newLeaning(&desk, tuning{size: 10, limit: 100, pause: time.Minute})
	s.Market(call, market("2.00", "2.20"))
	s.Pulled(xyz)
	s.Market(call, market("2.30", "2.50"))
	desk.timer()
	assert.Equal(t, []string{"10@2.00 10@2.20", "wait 1m0s", "enable XYZ", "10@2.30 10@2.50"}, desk.sent)
}
