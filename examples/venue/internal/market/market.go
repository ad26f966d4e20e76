// Package market is one partition's state: an engine, its numbered executions
// and the clients' names for their orders.
//
// Like the engine it is a deterministic state machine. Batches of requests go
// in and reports come out, so every process that reads the same stream holds
// the same state and would say the same things.
package market

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/curbmatch/curb/match"
	"github.com/curbmatch/curb/match/follow"
	"github.com/curbmatch/curb/match/journal"
	"github.com/curbmatch/curb/match/session"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// A Market is for one goroutine at a time.
type Market struct {
	engine *match.Engine
	log    *session.Log
	*blotter
	// feeds holds the market data subscriptions to each series.
	feeds map[ot.SeriesID][]*feed
	// relisted counts the changes to the listings that this process has seen.
	relisted int

	now       ot.Time
	behaviour int // of the batch being applied
	reports   []Report
	// These are reused from one request to the next.
	events   []msg.Event
	messages []session.Message
	// untold holds the executions of the present event that are yet to be reported.
	untold  []session.Message
	updates []follow.Update
}

func newMarket() *Market {
	return &Market{log: new(session.Log), blotter: newBlotter(), feeds: map[ot.SeriesID][]*feed{}}
}

// New returns a market with nothing listed.
func New(c match.Config) (*Market, error) {
	engine, err := match.New(c)
	if err != nil {
		return nil, err
	}
	m := newMarket()
	m.attach(engine)
	return m, nil
}

// Restore returns a market in the state of a snapshot.
func Restore(snapshot []byte, c match.Config) (*Market, error) {
	m := newMarket()
	engine, err := match.Restore(snapshot, c, m.log, m.blotter)
	if err != nil {
		return nil, err
	}
	m.attach(engine)
	return m, nil
}

func (m *Market) attach(engine *match.Engine) {
	history := max(engine.Config().TradeHistory, 1)
	m.engine, m.orders.TradeHistory, m.depth.TradeHistory = engine, history, history
	if !m.upgraded {
		m.loadOrders()
	}
}

func (m *Market) loadOrders() {
	m.orders.Load(m.engine)
	for s := range m.engine.Orders(0) {
		m.orders.SetCost(s.Order.Firm, s.Order.ID, cmp.Or(m.live[s.Order.ID], new(order)).Cost)
	}
}

// Upgraded reports whether the market has had a batch of the present format. Until
// then it keeps the first release's rules, so that old streams replay as they ran.
func (m *Market) Upgraded() bool { return m.upgraded }

// Relisted changes whenever a series is listed or removed.
func (m *Market) Relisted() int { return m.relisted }

// Firms returns the firm of each session that has ever logged on.
func (m *Market) Firms() (firms []ot.FirmID) {
	for id := range m.accounts {
		firms = append(firms, id.Firm)
	}
	return firms
}

// Snapshot returns the market's whole state.
func (m *Market) Snapshot() ([]byte, error) { return m.engine.AppendSnapshot(nil, m.log, m.blotter) }

// Engine returns the engine, for queries only.
func (m *Market) Engine() *match.Engine { return m.engine }

// Stored returns the stream's sequence number of the last batch applied.
func (m *Market) Stored() uint64 { return m.stored }

// Requests counts the requests applied since the market was new.
func (m *Market) Requests() uint64 { return m.requests }

// Vacant reports whether no process is live: none has been, or the last resigned.
func (m *Market) Vacant() bool { return m.writer == 0 }

// Symbols returns every series ever listed, each at its id less one. An id
// whose listing was refused has "".
func (m *Market) Symbols() []string { return m.symbols }

// NewTakeover returns the request with which a process becomes live.
func (m *Market) NewTakeover() (*Request, error) {
	var rules strings.Builder
	if _, err := journal.NewWriter(&rules, m.engine.Config()); err != nil {
		return nil, err
	}
	return &Request{Kind: Takeover, Rules: rules.String()}, nil
}

// Apply carries out the stream's next batch, and appends the reports for the
// sessions that are logged on. After an error the stream cannot be followed.
func (m *Market) Apply(reports []Report, b *Batch) ([]Report, error) {
	if len(b.Requests) > 0 && b.Requests[0].Kind == Takeover {
		if _, err := journal.NewReader(strings.NewReader(b.Requests[0].Rules), m.engine.Config()); err != nil {
			return reports, fmt.Errorf("batch %d: %w", m.stored+1, err)
		}
		m.writer = b.Writer
	}
	if b.Writer != m.writer {
		return reports, fmt.Errorf("batch %d: %w: its writer was not the live process", m.stored+1, journal.ErrCorrupt)
	}
	m.stored++
	m.behaviour = b.behaviour()
	// A new live process may have a clock that is behind the last one's.
	m.now, m.reports = max(b.Time, m.engine.Now()), reports
	if !m.upgraded && !b.olderFormat {
		m.upgraded = true
		m.loadOrders()
		m.depth.Load(m.engine)
	}
	if deadline, ok := m.engine.NextDeadline(); ok && deadline <= m.now && m.upgraded {
		m.run(nil, msg.Tick(0))
	}
	m.expireQuotes()
	for _, r := range b.Requests {
		m.requests++
		m.apply(r)
	}
	reports, m.reports = m.reports, nil
	return reports, nil
}

func (m *Market) apply(r *Request) {
	switch r.Kind {
	case Takeover, Resign:
		for _, a := range m.sorted() {
			m.logout(a)
		}
		if r.Kind == Resign {
			m.writer = 0
		}
	case Logon:
		m.logon(r)
	case Logout:
		m.logout(m.account(r.From))
	case Enter, Replace, Cancel, Status:
		m.order(r)
	case Plain:
		m.plain(r)
	case Ask:
		m.answer(r)
	}
}

// tell adds a report, if its session is there to hear it. The venue always is.
func (m *Market) tell(r Report) {
	if r.Time == 0 {
		r.Time = m.now
	}
	r.Symbol = spell(m.symbols, r.Order.Series)
	if a := m.accounts[r.To]; r.To.Firm == 0 || a != nil && a.loggedOn {
		m.reports = append(m.reports, r)
	}
	if len(m.copiers) > 0 {
		m.copy(r)
	}
}

func (m *Market) refuse(r *Request, o Order, cause error) {
	m.tell(Report{To: r.From, Kind: Refused, Request: r, Seq: m.requests, Order: o, Err: cause})
}

// cause returns a rejection's reason, with the terms that conflict if it has any.
func cause(r msg.Rejection) error {
	if r.Conflict != 0 {
		return fmt.Errorf("%w: %s", r.Reason, r.Conflict)
	}
	return r.Reason
}

// ReasonName returns the stable spelling of a report's Err.
func ReasonName(err error) string {
	type named interface {
		error
		Name() string
	}
	if reason, ok := errors.AsType[named](err); ok {
		return reason.Name()
	}
	return ""
}
