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

// kept is how many snapshots stay: the latest, and one in case it is damaged.
const kept = 2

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

// transferTime bounds the moving of a snapshot. A reader of one whose chunks are
// missing learns that only from the time running out.
func transferTime(bytes uint64) time.Duration {
	const bytesPerSecond = 2 << 20
	return 5*attemptTime + time.Duration(bytes/bytesPerSecond)*time.Second
}

// Load returns the snapshot that ends with batch last.
func (s *Store) Load(ctx context.Context, last uint64) ([]byte, error) {
	info, err := s.snapshots.GetInfo(ctx, objectName(last))
	if err != nil {
		return nil, err
	}
	var data []byte
	var readErr error
	_, err = persist(ctx, func(wait time.Duration) (jetstream.ObjectResult, error) {
		ctx, cancel := context.WithTimeout(ctx, wait+transferTime(info.Size))
		defer cancel()
		opening := time.AfterFunc(wait, cancel)
		object, err := s.snapshots.Get(ctx, objectName(last))
		if opening.Stop(); err == nil {
			data, readErr = io.ReadAll(object)
			err = object.Close()
		}
		return object, err
	})
	return data, errors.Join(err, readErr)
}

// Save stores the snapshot that ends with batch last, and deletes old ones. With
// trim it also deletes the batches that no kept snapshot needs.
func (s *Store) Save(ctx context.Context, last uint64, snapshot []byte, trim bool) error {
	ctx, cancel := context.WithTimeout(ctx, time.Minute+transferTime(uint64(len(snapshot))))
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
