// Package partition runs one partition in one process: as a standby that follows
// the stream, and as the live process whenever the stream falls silent.
//
// Nothing is applied, and so nothing is told to a client, before it is stored.
// The lease only decides when a standby tries to take over. It is the stream that
// keeps two processes from both being live, whatever their clocks do.
package partition

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/curbmatch/curb/examples/venue/internal/config"
	"github.com/curbmatch/curb/examples/venue/internal/gateway"
	"github.com/curbmatch/curb/examples/venue/internal/market"
	"github.com/curbmatch/curb/examples/venue/internal/store"
	"github.com/curbmatch/curb/match"
)

const retryPause = 250 * time.Millisecond

// A fatal error is one that trying again cannot mend.
type fatal struct{ error }

func (f fatal) Unwrap() error { return f.error }

// A node is one process's share of a partition.
type node struct {
	venue   *config.Venue
	config  config.Partition
	conn    *nats.Conn
	log     *slog.Logger
	gateway *gateway.Gateway
	store   *store.Store
	market  *market.Market
	// saved is the market's progress at the last snapshot that it was loaded
	// from or that this process made.
	saved uint64
}

// rules returns the settings of a partition's engine. Change them here, before
// the stream has begun, to run a venue under other rules.
func rules(p config.Partition) match.Config { return match.Config{Shard: p.Shard} }

// Run serves a partition until ctx ends. It waits out a store that is down, and
// fails only if the stream cannot be followed or the FIX port cannot be opened.
func Run(ctx context.Context, conn *nats.Conn, v *config.Venue, p config.Partition, log *slog.Logger) (err error) {
	n := &node{venue: v, config: p, conn: conn, log: log.With("partition", p.Name)}
	if n.market, err = market.New(rules(p)); err != nil {
		return err
	}
	if n.gateway, err = gateway.New(v, p, n.log); err != nil {
		return err
	}
	defer n.gateway.Close()
	for ctx.Err() == nil {
		err := n.follow(ctx)
		if err == nil {
			err = n.lead(ctx)
		}
		if _, ok := errors.AsType[fatal](err); ok {
			return fmt.Errorf("partition %s: %w", p.Name, err)
		}
		if err != nil && ctx.Err() == nil {
			n.log.Warn("not live", "cause", err)
			time.Sleep(retryPause)
		}
	}
	return nil
}

// follow applies the stream until it is time to try taking over.
func (n *node) follow(ctx context.Context) (err error) {
	if n.store == nil {
		n.store, err = store.Open(ctx, n.conn, n.config.Name, n.venue.Replicas)
		if errors.Is(err, store.ErrNoCluster) {
			return fatal{err}
		} else if err != nil {
			return err
		}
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
	if n.market.Stored() > last {
		// A snapshot may have been saved just now, so look again before believing it.
		if _, last, err = n.store.Span(ctx); err != nil {
			return err
		} else if n.market.Stored() > last {
			return fmt.Errorf("the stream ends at batch %d, but batch %d was stored: it has lost data", last, n.market.Stored())
		}
	}
	caughtUp := false
	wanted := func() bool {
		if n.market.Stored() < last {
			return true
		}
		if !caughtUp && !n.market.Vacant() {
			caughtUp = true
			n.log.Info("standby", "batch", n.market.Stored())
		}
		return !n.market.Vacant()
	}
	if !wanted() {
		return nil
	}
	var fault error
	var reports []market.Report
	err = n.store.Follow(ctx, n.market.Stored(), n.venue.Lease.Duration, func(data []byte) bool {
		reports, fault = apply(n.market, reports[:0], data)
		return fault == nil && wanted()
	})
	switch {
	case fault != nil:
		return fatal{fault}
	case errors.Is(err, store.ErrSilent):
		return nil
	default:
		return err
	}
}

func apply(m *market.Market, reports []market.Report, data []byte) ([]market.Report, error) {
	batch, err := market.DecodeBatch(data)
	if err != nil {
		return reports, fmt.Errorf("batch %d: %w", m.Stored()+1, err)
	}
	return m.Apply(reports, batch)
}
