package store

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

const (
	// kept is how many snapshots stay: the latest, and one in case it is damaged.
	kept         = 2
	transferTime = time.Minute
)

// A snapshot is named for the last batch in it. So a process that saves one
// late, after it was fenced, cannot displace a newer one.
func objectName(last uint64) string { return strconv.FormatUint(last, 10) }

// Snapshots returns the number of the last batch in each snapshot, newest first.
func (s *Store) Snapshots(ctx context.Context) ([]uint64, error) {
	objects, err := persist(ctx, func(wait time.Duration) ([]*jetstream.ObjectInfo, error) {
		ctx, cancel := context.WithTimeout(ctx, wait)
		defer cancel()
		return s.snapshots.List(ctx)
	})
	if err != nil && !errors.Is(err, jetstream.ErrNoObjectsFound) {
		return nil, fmt.Errorf("listing snapshots: %w", err)
	}
	var numbers []uint64
	for _, object := range objects {
		if n, err := strconv.ParseUint(object.Name, 10, 64); err == nil {
			numbers = append(numbers, n)
		}
	}
	slices.Sort(numbers)
	slices.Reverse(numbers)
	return numbers, nil
}

// Load returns the snapshot that ends with batch last.
func (s *Store) Load(ctx context.Context, last uint64) ([]byte, error) {
	return persist(ctx, func(wait time.Duration) ([]byte, error) {
		ctx, cancel := context.WithTimeout(ctx, transferTime)
		defer cancel()
		opening := time.AfterFunc(wait, cancel)
		object, err := s.snapshots.Get(ctx, objectName(last))
		if opening.Stop(); err != nil {
			return nil, err
		}
		data, err := io.ReadAll(object)
		return data, errors.Join(err, object.Close())
	})
}

// Save stores the snapshot that ends with batch last, and deletes old ones. With
// trim it also deletes the batches that no kept snapshot needs.
func (s *Store) Save(ctx context.Context, last uint64, snapshot []byte, trim bool) error {
	ctx, cancel := context.WithTimeout(ctx, transferTime)
	defer cancel()
	if _, err := s.snapshots.PutBytes(ctx, objectName(last), snapshot); err != nil {
		return err
	}
	numbers, err := s.Snapshots(ctx)
	if err != nil || len(numbers) < kept {
		return err
	}
	for _, old := range numbers[kept:] {
		if err := s.snapshots.Delete(ctx, objectName(old)); err != nil {
			return err
		}
	}
	if !trim {
		return nil
	}
	return s.stream.Purge(ctx, jetstream.WithPurgeSequence(numbers[kept-1]+1))
}
