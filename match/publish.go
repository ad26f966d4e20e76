package match

import (
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// touch notes that a series has changed, so that it is settled and published.
func (e *Engine) touch(s *series) {
	if !s.touched {
		s.touched = true
		e.touched = append(e.touched, s)
	}
	if s.features != nil {
		e.unsettle(s)
	}
}

// publish ends a command with at most one BBO for each series.
func (e *Engine) publish() {
	sortSeries(e.touched)
	for i, s := range e.touched {
		s.touched, e.touched[i] = false, nil
		e.publishBBO(s)
	}
	e.touched = e.touched[:0]
}

// publishBBO publishes a series' BBO if it has changed, unless quote
// mitigation withholds it (970.1NY).
func (e *Engine) publishBBO(s *series) {
	var bid, ask ot.Level // as s.bbo(), which is too large to be inlined
	if s.open {
		bid, ask = s.book.Top(ot.Buy), s.book.Top(ot.Sell)
	}
	if was := &s.quoted; differs(bid, was.Bid)|differs(ask, was.Ask) == 0 {
		return
	}
	s.quoted.Bid, s.quoted.Ask = bid, ask
	if !s.tracker.Active() {
		e.quoteCounts.Withheld++
		return
	}
	e.quoteCounts.Published++
	ev := e.emit(msg.BBOChanged)
	ev.Series = s.id
	ev.SetBBO(ot.BBO{Bid: bid, Ask: ask})
}

// differs is zero if two levels are the same. It takes no branch, since which
// field changes cannot be predicted.
func differs(a, b ot.Level) int64 { return int64(a.Price^b.Price) | int64(a.Size^b.Size) }

// activate announces that a series' tracker has just become active.
func (e *Engine) activate(s *series) {
	s.quoted = ot.BBO{} // all that the public has seen
	e.touch(s)
	e.notifySeries(msg.Activated, s, 0)
}

func (e *Engine) requestQuote(id ot.SeriesID) msg.Reason {
	s := e.series.at(id)
	if s == nil {
		return msg.ReasonUnknownSeries
	}
	if s.tracker.Requested() {
		e.activate(s)
	}
	return 0
}
