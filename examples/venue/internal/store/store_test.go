package store

import (
	"fmt"
	"log/slog"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

func newStore(t *testing.T) *Store {
	server, err := StartServer(ServerConfig{Dir: t.TempDir(), NoSync: true}, slog.New(slog.DiscardHandler))
	require.NoError(t, err)
	t.Cleanup(server.Stop)
	require.Nil(t, server.nats.Addr(), "an embedded server opens no port")
	conn, err := server.Connect()
	require.NoError(t, err)
	t.Cleanup(conn.Close)
	s, err := Open(t.Context(), conn, "A", 1)
	require.NoError(t, err)
	return s
}

func TestOfRacingWritersExactlyOneWins(t *testing.T) {
	s := newStore(t)
	var winners []string
	for last := range uint64(20) {
		outcomes := make([]error, 4)
		var racing sync.WaitGroup
		for i := range outcomes {
			racing.Go(func() { outcomes[i] = s.Append(t.Context(), last, fmt.Append(nil, "writer ", i)) })
		}
		racing.Wait()
		for i, err := range outcomes {
			if err == nil {
				winners = append(winners, fmt.Sprint("writer ", i))
			} else {
				require.ErrorIs(t, err, ErrFenced)
			}
		}
		require.Len(t, winners, int(last)+1)
	}
	var read []string
	require.NoError(t, s.Follow(t.Context(), 0, time.Minute, func(data []byte) bool {
		read = append(read, string(data))
		return len(read) < len(winners)
	}))
	require.Equal(t, winners, read)
	require.ErrorIs(t, s.Follow(t.Context(), 20, 10*time.Millisecond, nil), ErrSilent)
}

func TestABatchWhoseAnswerWasLostIsStoredOnce(t *testing.T) {
	s := newStore(t)
	require.NoError(t, s.Append(t.Context(), 0, []byte("batch")))
	require.NoError(t, s.Append(t.Context(), 0, []byte("batch")))
	_, last, err := s.Span(t.Context())
	require.NoError(t, err)
	require.Equal(t, uint64(1), last)
}

func TestATrimmedStreamStillFencesAndIsNeverReadWithAGap(t *testing.T) {
	s := newStore(t)
	for last := range uint64(5) {
		require.NoError(t, s.Append(t.Context(), last, []byte("batch")))
	}
	// The snapshot at 1 comes late, as from a process that was fenced.
	for _, last := range []uint64{2, 3, 4, 1} {
		require.NoError(t, s.Save(t.Context(), last, fmt.Append(nil, last), true))
	}
	numbers, err := s.Snapshots(t.Context())
	require.NoError(t, err)
	require.Equal(t, []uint64{4, 3}, numbers)
	snapshot, err := s.Load(t.Context(), 3)
	require.NoError(t, err)
	require.Equal(t, "3", string(snapshot))

	require.ErrorIs(t, s.Append(t.Context(), 1, []byte("late")), ErrFenced)
	require.ErrorContains(t, s.Follow(t.Context(), 1, time.Minute, nil), "got batch 4, not 2")
}
