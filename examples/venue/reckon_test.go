//go:build unix

package main

import (
	"fmt"
	"strconv"
	"sync"
	"testing"

	"github.com/quickfixgo/quickfix"
	"github.com/quickfixgo/tag"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/curbmatch/curb/examples/venue/internal/client"
	"github.com/curbmatch/curb/examples/venue/internal/fix"
	"github.com/curbmatch/curb/examples/venue/internal/market"
	"github.com/curbmatch/curb/examples/venue/internal/partition"
	"github.com/curbmatch/curb/examples/venue/internal/store"
	ot "github.com/curbmatch/curb/ordertypes"
)

// A reckoning is what a flow's clients know at its end.
type reckoning struct {
	*flow
	executions map[ot.FirmID][]fix.Fields
	// standing holds the venue's last word on each order, by OrderID.
	standing map[string]fix.Fields
}

// reckon ends the flow, and checks what the clients were told against itself and
// against what the venue says now.
func (f *flow) reckon() *reckoning {
	t := f.t
	f.ending.Store(true)
	ended := make(chan struct{})
	go func() { f.senders.Wait(); close(ended) }()
	select {
	case <-ended:
	case <-bounded(t).Done():
		t.Fatal("a request was never answered")
	}
	r := &reckoning{flow: f, executions: map[ot.FirmID][]fix.Fields{}, standing: map[string]fix.Fields{}}
	filled, trades, execIDs, replayed := map[string]int{}, map[string][]fix.Fields{}, map[string]bool{}, 0
	// A quote whose answer was lost may yet trade, until its session is heard from.
	require.NoError(t, f.traders[0].Sync(bounded(t)))
	for _, tr := range f.traders {
		firm := tr.config.Session.Firm
		for _, m := range tr.take() {
			if id := m.Get(tag.ExecID); id != "" && id != "0" {
				require.False(t, execIDs[id], "told twice: %v", m)
				execIDs[id] = true
			}
			if m.Get(tag.ExecType) != "F" {
				continue
			}
			r.executions[firm] = append(r.executions[firm], m)
			require.Equal(t, len(r.executions[firm]), integer(t, m, fix.TagExecNumber), "a gap or a repeat")
			if m.Get(tag.MultiLegReportingType) != "2" {
				filled[m.Get(tag.OrderID)] += integer(t, m, tag.LastQty)
			}
			if id := m.Get(tag.SecondaryExecID); id != "" {
				trades[id] = append(trades[id], m)
			}
			replayed += len(m.Get(tag.PossResend))
		}
		require.NotEmpty(t, r.executions[firm])
	}
	for id, sides := range trades {
		require.Len(t, sides, 2, "trade %s", id)
		require.ElementsMatch(t, []string{client.Buy, client.Sell}, []string{sides[0].Get(tag.Side), sides[1].Get(tag.Side)})
		matches(t, sides[0], fmt.Sprintf("55=%s 31=%s 32=%s", sides[1].Get(tag.Symbol), sides[1].Get(tag.LastPx), sides[1].Get(tag.LastQty)))
	}
	r.askAfterEveryOrder()
	require.Len(t, r.standing, len(f.entered))
	for id, m := range r.standing {
		require.Equal(t, filled[id], integer(t, m, tag.CumQty), "%v", m)
	}
	recognised := 0
	for _, m := range f.acknowledged {
		if m.Get(tag.ExecType) == "I" {
			recognised++
		}
	}
	t.Logf("%d orders, %d trades; %d executions came by replay, and %d requests that were sent again had been stored",
		len(f.entered), len(trades), replayed, recognised)
	if long {
		require.Positive(t, replayed, "no crash came between storing and telling")
		require.Positive(t, recognised, "no crash came between storing and telling")
	}
	return r
}

func (r *reckoning) askAfterEveryOrder() {
	ctx, room := bounded(r.t), make(chan struct{}, 256)
	var asking sync.WaitGroup
	for key, order := range r.entered {
		room <- struct{}{}
		asking.Go(func() {
			defer func() { <-room }()
			m, err := r.traders[key.firm-1].Do(ctx, order.Status())
			r.mu.Lock()
			defer r.mu.Unlock()
			if assert.NoError(r.t, err, "order %v is lost", key) {
				assert.Equal(r.t, r.acknowledged[key].Get(tag.OrderID), m.Get(tag.OrderID))
				r.standing[m.Get(tag.OrderID)] = m
			}
		})
	}
	asking.Wait()
}

// audit checks the venue's last snapshot, and all that the clients know, against
// one uninterrupted replay. The venue must have been told to stop.
func (r *reckoning) audit(urls string) {
	t := r.t
	conn, err := store.Connect(urls)
	require.NoError(t, err)
	defer conn.Close()
	var m *market.Market
	var done map[name][]market.Report
	var executions map[ot.FirmID]map[uint64]market.Report
	eventually(t, "an audit", func() bool { // a cluster may still be settling
		done, executions = map[name][]market.Report{}, map[ot.FirmID]map[uint64]market.Report{1: {}, 2: {}, 3: {}}
		s, err := store.Open(t.Context(), conn, "A", r.Replicas)
		if err == nil {
			m, err = partition.Audit(t.Context(), s, r.Partitions[0], func(reports []market.Report) {
				for _, report := range reports {
					switch key := (name{report.To.Firm, report.Order.ClOrdID}); report.Kind {
					case market.LoggedOn:
						for missed := range report.Missed.All() {
							executions[key.firm][missed.Number] = *missed
						}
					case market.Executed:
						executions[key.firm][report.Number] = report
					case market.Accepted, market.Replaced, market.Cancelled:
						if report.Request != nil {
							done[key] = append(done[key], report)
						}
					}
				}
			})
		}
		require.NotErrorIs(t, err, partition.ErrDiffers)
		return err == nil
	})

	require.Equal(t, len(r.acknowledged), len(done), "requests acknowledged, and carried out")
	for key, answer := range r.acknowledged {
		require.Len(t, done[key], 1, "%v", key)
		matches(t, answer, fmt.Sprint("37=A-", done[key][0].Order.ID))
	}
	for firm, told := range r.executions {
		require.Equal(t, len(executions[firm]), len(told))
		for i, message := range told {
			e := executions[firm][uint64(i+1)]
			matches(t, message, fmt.Sprintf("11=%s 31=%s 32=%d 14=%d 151=%d", e.Order.ClOrdID, e.Fill.Price, e.Fill.Size, e.Order.Filled, e.Order.Open))
		}
	}
	book, believed := map[string]int{}, map[string]int{}
	for o := range m.Engine().Orders(0) {
		book[fmt.Sprint("A-", o.Order.ID)] = int(o.Open)
	}
	for id, status := range r.standing {
		if open := integer(t, status, tag.LeavesQty); open > 0 {
			believed[id] = open
		}
	}
	require.NotEmpty(t, book)
	require.Equal(t, book, believed)
}

func integer(t *testing.T, m fix.Fields, field quickfix.Tag) int {
	n, err := strconv.Atoi(m.Get(field))
	require.NoError(t, err, "tag %d of %v", field, m)
	return n
}
