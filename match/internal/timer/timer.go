// Package timer keeps an engine's deadlines, of every kind and length, in one queue.
package timer

import (
	"cmp"
	"container/heap"

	ot "github.com/curbmatch/curb/ordertypes"
)

// Never is a deadline that no command reaches.
const Never = ot.MaxTime + 1

// A Kind says what falls due, and so which mechanism deals with it.
type Kind uint8

// The kinds, in the order in which they fire at one instant.
const (
	// RouteTimeout: the route with the timer's ID has had no answer.
	RouteTimeout Kind = iota + 1
	// CollarRest: an order has rested at its collar for as long as it may.
	CollarRest
	// AuctionEnd: a price-improvement auction's time is up.
	AuctionEnd
)

// A Timer is one deadline. Embed it in what it is the deadline of. Timers fire by
// time, kind and id, so a restored engine needs no record of the order in which
// they were started.
type Timer struct {
	At   ot.Time
	ID   uint64
	Kind Kind

	position int // in the heap, from 1; zero while it is not running
}

// A Queue holds the running timers. Make one with [NewQueue].
type Queue struct {
	next    ot.Time
	running byDeadline
}

// NewQueue returns an empty queue.
func NewQueue() Queue { return Queue{next: Never} }

// Next returns the earliest deadline, or Never.
func (q *Queue) Next() ot.Time { return q.next }

// Len returns the number of running timers.
func (q *Queue) Len() int { return len(q.running) }

// Start runs a timer that is not running. One that is due after [ot.MaxTime] never fires.
func (q *Queue) Start(t *Timer) {
	heap.Push(&q.running, t)
	q.next = min(q.next, t.At)
}

// Stop stops a timer, if it is running.
func (q *Queue) Stop(t *Timer) {
	if t.position == 0 {
		return
	}
	heap.Remove(&q.running, t.position-1)
	if q.next = Never; len(q.running) > 0 {
		q.next = min(q.running[0].At, Never)
	}
}

// TakeDue stops and returns the first timer that is due by now, or returns nil.
func (q *Queue) TakeDue(now ot.Time) *Timer {
	if q.next > now {
		return nil
	}
	t := q.running[0]
	q.Stop(t)
	return t
}

// byDeadline implements [heap.Interface].
type byDeadline []*Timer

func (h *byDeadline) Len() int { return len(*h) }

func (h *byDeadline) Less(i, j int) bool {
	a, b := (*h)[i], (*h)[j]
	return cmp.Or(cmp.Compare(a.At, b.At), cmp.Compare(a.Kind, b.Kind), cmp.Compare(a.ID, b.ID)) < 0
}

func (h *byDeadline) Swap(i, j int) {
	timers := *h
	timers[i], timers[j] = timers[j], timers[i]
	timers[i].position, timers[j].position = i+1, j+1
}

func (h *byDeadline) Push(x any) {
	t := x.(*Timer)
	*h = append(*h, t)
	t.position = len(*h)
}

func (h *byDeadline) Pop() any {
	last := len(*h) - 1
	t := (*h)[last]
	(*h)[last], *h, t.position = nil, (*h)[:last], 0
	return t
}
