// Package partition runs one partition in one process: as a standby that follows
// the stream, and as the live process whenever the stream falls silent.
//
// Nothing is applied, and so nothing is told to a client, before it is stored.
// The lease only decides when a standby tries to take over. It is the stream that
// keeps two processes from both being live, whatever their clocks do.
//
// # The live process
//
// A request is an engine's command with the client's names for it, or a logon, a
// logout or a takeover. The live process repeats four steps:
//
//  1. It takes the requests that have arrived, from all sessions, as one batch.
//  2. It publishes the batch, and waits for JetStream to acknowledge it.
//  3. It applies the batch to the market: the engine, the session log, the readers of
//     package follow and the record of ClOrdIDs.
//  4. It raises its mark, and queues the reports. Each connection has its own queue
//     and goroutines, so matching never waits for a client.
//
// If it dies before a batch is stored, those requests are gone, and were never
// acknowledged. If it dies later, the recovery carries them out.
//
// # Snapshots
//
// A recovery loads the newest sound snapshot, and applies the batches after it. Two
// snapshots are kept. Matching does not pause for one: the live process recovers a
// second copy of the market on the side, and saves that. When it is told to stop, it
// saves its own. A session with its full history of executions and ClOrdIDs adds about
// 14 MB to a snapshot. A crash while one is saved leaves its chunks in the object store.
//
// # Takeovers
//
// Every batch is published with the number of the last batch that its writer has
// applied. The server refuses it if the stream has anything later.
//
// A standby applies the stream as it grows. An idle live process publishes an empty
// batch four times a lease. After a whole lease of silence the standby publishes a
// takeover, and opens its FIX port. The takeover is stored only if the standby has
// applied everything, so of two rivals only one succeeds. It counts as the end of every
// connection. A live process that is told to stop resigns in the stream, so that its
// standby need not wait.
//
// The old process may be only slow or frozen. Its next batch is refused, so it
// acknowledges nothing more, not even a logon. It logs its clients out and becomes a
// standby.
//
// An acknowledgement can be lost, as when a cluster loses the stream's leader. The writer
// then publishes again. If that is refused it reads the message in that place, and its
// own batch means success. A standby may take over as the cluster's election ends. After
// 15 seconds without the store the live process steps down, and tries again until the
// store is back.
//
// Each takeover records the engine's rules. A process under other rules, or an earlier
// version of matching behaviour, refuses the stream.
//
// # What delays matching
//
//   - A client that floods, unless it has a max_rate. It delays others by at most the
//     queue of 1,024 requests, and its share of the processor.
//   - A logon, while it copies the executions that it missed.
//   - A security list, a market data snapshot or a mass status, while it is gathered.
//   - A batch in which a quote's ValidUntilTime falls due, which looks at every quote.
package partition

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"log/slog"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/curbmatch/curb/examples/venue/internal/config"
	"github.com/curbmatch/curb/examples/venue/internal/gateway"
	"github.com/curbmatch/curb/examples/venue/internal/market"
	"github.com/curbmatch/curb/examples/venue/internal/monitor"
	"github.com/curbmatch/curb/examples/venue/internal/store"
	"github.com/curbmatch/curb/match"
)

const (
	retryPause = 250 * time.Millisecond
	// embeddedTries is how often in a row an embedded server may fail. Unlike one
	// that is apart, nobody else can restart it.
	embeddedTries = 3
)

// A fatal error is one that trying again cannot mend.
type fatal struct{ error }

func (f fatal) Unwrap() error { return f.error }

// A Site is what one process's partitions share.
type Site struct {
	Venue *config.Venue
	Conn  *nats.Conn
	// Dir holds the marks. Embedded says that the NATS server is this process's, and
	// has its files there too.
	Dir      string
	Embedded bool
	Log      *slog.Logger
}

// A node is one process's share of a partition.
type node struct {
	Site
	config config.Partition
	mark   *store.Mark
	// markless is set in a process that has no folder to write to.
	markless bool
	gauges   *monitor.Partition
	log      *slog.Logger
	gateway  *gateway.Gateway
	store    *store.Store
	market   *market.Market
	// saved is the market's progress at the last snapshot that it was loaded
	// from or that this process made.
	saved uint64
}

// rules returns the settings of a partition's engine. Change them here, before
// the stream has begun, to run a venue under other rules.
func rules(p config.Partition) match.Config { return match.Config{Shard: p.Shard} }

func (s Site) node(p config.Partition) *node {
	return &node{Site: s, config: p, mark: store.NewMark(s.Dir, p.Name), log: s.Log.With("partition", p.Name)}
}

// Run serves a partition until ctx ends. It waits out a server that is down. It
// fails if the store is damaged or cannot write, or the FIX port cannot be opened.
func (s Site) Run(ctx context.Context, p config.Partition, gauges *monitor.Partition) (err error) {
	n := s.node(p)
	n.gauges = gauges
	if n.market, err = market.New(rules(p)); err != nil {
		return err
	}
	if n.gateway, err = gateway.New(s.Venue, p, gauges, n.log); err != nil {
		return err
	}
	defer n.gateway.Close()
	defer func() { err = errors.Join(err, n.mark.Close()) }()
	for failures := 0; ctx.Err() == nil; {
		before := n.market.Stored()
		err := n.follow(ctx)
		if err == nil {
			err = n.lead(ctx)
		}
		gauges.SetState(monitor.Waiting)
		if failures++; n.market.Stored() > before {
			failures = 1
		}
		_, hopeless := errors.AsType[fatal](err)
		switch {
		case hopeless, errors.Is(err, store.ErrDamaged), errors.Is(err, store.ErrCannotWrite):
		case err == nil || ctx.Err() != nil:
			continue
		case !s.Embedded || failures < embeddedTries:
			n.log.Warn("not live", "cause", err)
			time.Sleep(retryPause)
			continue
		}
		return fmt.Errorf("partition %s: %w", p.Name, err)
	}
	return nil
}

// follow applies the stream until it is time to try taking over. It fails unless the
// stream has every batch that is known to have been stored.
func (n *node) follow(ctx context.Context) (err error) {
	if n.store == nil {
		n.store, err = store.Open(ctx, n.Conn, n.config.Name, n.Venue.Replicas)
		if errors.Is(err, store.ErrNoCluster) {
			return fatal{err}
		} else if err != nil {
			return err
		}
	}
	acknowledged, unmarked := n.mark.Read()
	if unmarked != nil && !errors.Is(unmarked, fs.ErrNotExist) {
		return fatal{unmarked}
	}
	first, last, err := n.store.Span(ctx)
	if err != nil {
		return err
	}
	if n.market.Stored() == 0 || n.market.Stored()+1 < first {
		m, err := n.restore(ctx, n.log)
		if err != nil {
			return err
		}
		n.market, n.saved = m, progress(m)
	}
	if known := max(acknowledged, n.market.Stored()); known > last {
		// A snapshot may have been saved just now, so look again before believing it.
		if _, last, err = n.store.Span(ctx); err != nil {
			return err
		} else if known > last {
			return fmt.Errorf("%w: the stream ends at batch %d, but batch %d was acknowledged", store.ErrDamaged, last, known)
		}
	}
	if err := n.followTo(ctx, last); err != nil || unmarked == nil {
		return err
	}
	// The first release kept no mark, and a process on a new machine has none.
	if n.Embedded && n.market.Upgraded() {
		return unmarked
	}
	err = n.mark.Reset(n.market.Stored())
	if n.markless = err != nil; n.markless && n.Embedded {
		return fatal{err}
	} else if n.markless {
		n.log.Warn("-data cannot hold a mark, so a stream that loses its end will not be noticed", "cause", err)
	}
	return nil
}

// followTo applies the stream as far as batch last, and then until it is vacant or silent.
func (n *node) followTo(ctx context.Context, last uint64) error {
	if err := replay(ctx, n.store, n.market, last, func([]market.Report) {}); err != nil || n.market.Vacant() {
		return err
	}
	n.gauges.SetState(monitor.Standby)
	n.log.Info("standby", "batch", n.market.Stored())
	var fault error
	var reports []market.Report
	err := n.store.Follow(ctx, n.market.Stored(), n.Venue.Lease.Duration, func(data []byte) bool {
		reports, fault = apply(n.market, reports[:0], data)
		n.gauges.Stored.Set(float64(n.market.Stored()))
		return fault == nil && !n.market.Vacant()
	})
	if errors.Is(err, store.ErrSilent) {
		return nil
	}
	return errors.Join(err, fault)
}

func apply(m *market.Market, reports []market.Report, data []byte) ([]market.Report, error) {
	batch, err := market.DecodeBatch(data)
	if err != nil {
		return reports, fatal{fmt.Errorf("batch %d: %w", m.Stored()+1, err)}
	}
	if reports, err = m.Apply(reports, batch); err != nil {
		return reports, fatal{err}
	}
	return reports, nil
}
