package main

import (
	"context"
	"fmt"
	"os"

	"github.com/curbmatch/curb/examples/venue/internal/market"
	"github.com/curbmatch/curb/examples/venue/internal/partition"
	"github.com/curbmatch/curb/examples/venue/internal/store"
)

// audit checks that what the venue holds, through however many crashes, is what
// one uninterrupted engine makes of the same stream.
func audit(ctx context.Context, in invocation) error {
	where := storageFlags(in.flags)
	v, err := in.configured(0)
	if err != nil {
		return err
	}
	if _, err := os.Stat(where.embedded.Dir); err != nil && where.urls == "" {
		return fmt.Errorf("-data: %w", err)
	}
	conn, disconnect, err := where.connect(ctx, in.log)
	if err != nil {
		return err
	}
	defer disconnect()
	for _, p := range v.Partitions {
		s, err := store.Open(ctx, conn, p.Name, v.Replicas)
		if err != nil {
			return err
		}
		m, err := partition.Audit(ctx, s, p, func([]market.Report) {})
		if err != nil {
			return fmt.Errorf("partition %s: %w", p.Name, err)
		}
		live := 0
		for range m.Engine().Orders(0) {
			live++
		}
		fmt.Fprintf(in.out, "partition %s: the snapshot equals a replay of %d batches, %d requests and %d events; %d orders are live\n",
			p.Name, m.Stored(), m.Requests(), m.Engine().Seq(), live)
	}
	return nil
}
