package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"log/slog"
	"net/netip"
	"strings"
	"sync"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/curbmatch/curb/examples/venue/internal/config"
	"github.com/curbmatch/curb/examples/venue/internal/partition"
	"github.com/curbmatch/curb/examples/venue/internal/store"
)

// storage is the flags that say where the streams are.
type storage struct {
	embedded    store.ServerConfig
	urls, creds string
}

func serverFlags(flags *flag.FlagSet, c *store.ServerConfig) {
	flags.StringVar(&c.Dir, "data", "venue-data", "the embedded NATS server's `folder`")
	flags.BoolVar(&c.NoSync, "nosync", false, "let the embedded server acknowledge before the disk has the data")
}

func storageFlags(flags *flag.FlagSet) *storage {
	s := new(storage)
	serverFlags(flags, &s.embedded)
	flags.StringVar(&s.urls, "nats", "", "use the NATS servers at these `URLs`, with commas between, and embed none")
	flags.StringVar(&s.creds, "nats-creds", "", "a credentials `file` for those servers")
	return s
}

func (s *storage) connect(ctx context.Context, log *slog.Logger) (conn *nats.Conn, disconnect func(), err error) {
	if s.urls != "" {
		var options []nats.Option
		if s.creds != "" {
			options = append(options, nats.UserCredentials(s.creds))
		}
		// The servers may be starting along with this process.
		conn, err = store.Connect(s.urls, options...)
		for tries := 0; errors.Is(err, nats.ErrNoServers) && ctx.Err() == nil; tries++ {
			if tries%50 == 0 {
				log.Warn("waiting for a NATS server")
			}
			time.Sleep(100 * time.Millisecond)
			conn, err = store.Connect(s.urls, options...)
		}
		if err != nil {
			return nil, nil, fmt.Errorf("-nats: %w", err)
		}
		return conn, conn.Close, nil
	}
	server, err := store.StartServer(s.embedded, log)
	if err != nil {
		return nil, nil, err
	}
	if conn, err = server.Connect(); err != nil {
		server.Stop()
		return nil, nil, err
	}
	return conn, func() { conn.Close(); server.Stop() }, nil
}

// serve runs partitions until it is told to stop, or one of them fails.
func serve(ctx context.Context, in invocation) error {
	where := storageFlags(in.flags)
	v, err := in.configured(0)
	if err != nil {
		return err
	}
	conn, disconnect, err := where.connect(ctx, in.log)
	if err != nil {
		return err
	}
	defer disconnect()
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	faults := make([]error, len(v.Partitions))
	var running sync.WaitGroup
	for i, p := range v.Partitions {
		running.Go(func() {
			defer stop()
			faults[i] = partition.Run(ctx, conn, v, p, in.log)
		})
	}
	running.Wait()
	return errors.Join(faults...)
}

// serveNATS runs a NATS server that outlives the venue's processes.
func serveNATS(ctx context.Context, in invocation) error {
	c := store.ServerConfig{Listen: netip.MustParseAddrPort("127.0.0.1:9842")}
	serverFlags(in.flags, &c)
	in.flags.Func("listen", "the `address` for the venue's processes (default 127.0.0.1:9842)", func(s string) (err error) {
		c.Listen, err = config.Loopback(s)
		return err
	})
	in.flags.Func("cluster", "this node's `address` for the other nodes of a cluster", func(s string) (err error) {
		c.Cluster, err = config.Loopback(s)
		return err
	})
	in.flags.Func("routes", "every node's -cluster `addresses`, with commas between", func(list string) error {
		for s := range strings.SplitSeq(list, ",") {
			route, err := config.Loopback(s)
			if err != nil {
				return err
			}
			c.Routes = append(c.Routes, route)
		}
		return nil
	})
	if err := in.parse(0); err != nil {
		return err
	}
	if c.Cluster.IsValid() != (len(c.Routes) > 0) {
		return errors.New("-cluster and -routes go together")
	}
	server, err := store.StartServer(c, in.log)
	if err != nil {
		return err
	}
	defer server.Stop()
	in.log.Info("NATS is listening", "url", "nats://"+c.Listen.String())
	<-ctx.Done()
	return nil
}
