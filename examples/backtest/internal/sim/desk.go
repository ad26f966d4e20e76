package sim

import (
	"container/heap"
	"time"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// desk implements Desk. It knows of a series only once the data has reached it.
type desk struct{ run *run }

func (d desk) Now() ot.Time { return d.run.now }

func (d desk) Class(series ot.Series) ot.Class {
	if s := d.run.known[series]; s != nil {
		return s.class
	}
	return ot.Class{}
}

func (d desk) Quote(series ot.Series, q ot.BBO) {
	r := d.run
	r.after(r.QuoteDelay, func() {
		if id, _ := r.engine.Lookup(series); r.open { // the engine refuses id 0 as unknown
			r.send(msg.Quote(r.now, ot.Quote{Firm: us, Series: id, Bid: q.Bid, Ask: q.Ask}))
		}
	})
}

func (d desk) Enable(underlying ot.Symbol) {
	r := d.run
	r.after(r.QuoteDelay, func() { r.send(msg.Enable(r.now, us, underlying)) })
}

func (d desk) After(delay time.Duration, f func()) { d.run.after(min(max(delay, 0), maxTimer), f) }

// maxTimer keeps a time from overflowing. No data is as long.
const maxTimer = 100 * 365 * 24 * time.Hour

// after puts off a step. Steps that fall due together keep their order.
func (r *run) after(delay time.Duration, do func()) {
	r.steps++
	heap.Push(&r.agenda, step{at: r.now.Add(delay), number: r.steps, do: do})
}

// advance takes every step that is due by t, and then sets the clock to t.
func (r *run) advance(t ot.Time) {
	for len(r.agenda) > 0 && r.agenda[0].at <= t && r.err == nil {
		next := heap.Pop(&r.agenda).(step)
		r.setClock(next.at)
		next.do()
	}
	r.setClock(t)
}

func (r *run) setClock(t ot.Time) {
	if t > r.now {
		r.ledger.passTime(t)
		r.now = t
	}
}

type step struct {
	at     ot.Time
	number uint64
	do     func()
}

// agenda implements heap.Interface.
type agenda []step

func (a agenda) Len() int      { return len(a) }
func (a agenda) Swap(i, j int) { a[i], a[j] = a[j], a[i] }
func (a *agenda) Push(s any)   { *a = append(*a, s.(step)) }

func (a agenda) Less(i, j int) bool {
	return a[i].at < a[j].at || a[i].at == a[j].at && a[i].number < a[j].number
}

func (a *agenda) Pop() any {
	last := (*a)[len(*a)-1]
	*a = (*a)[:len(*a)-1]
	return last
}
