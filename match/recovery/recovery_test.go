package recovery_test

import (
	"bytes"
	"errors"
	"flag"
	"io/fs"
	"maps"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/curbmatch/curb/match"
	"github.com/curbmatch/curb/match/follow"
	"github.com/curbmatch/curb/match/journal"
	"github.com/curbmatch/curb/match/matchtest"
	"github.com/curbmatch/curb/match/recovery"
	"github.com/curbmatch/curb/match/session"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
	"github.com/curbmatch/curb/risk/obligation"
)

func TestMain(m *testing.M) {
	_ = flag.Set("rapid.seed", "964") // the command line still overrides it
	m.Run()
}

// memory is a Storage that never fails. Package examples/folder tests failures.
type memory map[string]string

func (m memory) List() ([]string, error)               { return slices.Collect(maps.Keys(m)), nil }
func (m memory) Write(name string, data []byte) error  { m[name] = string(data); return nil }
func (m memory) Append(name string, data []byte) error { m[name] += string(data); return nil }
func (m memory) Remove(name string) error              { delete(m, name); return nil }

func (m memory) Read(name string) ([]byte, error) {
	if data, ok := m[name]; ok {
		return []byte(data), nil
	}
	return nil, fs.ErrNotExist
}

func allReaders() []recovery.Reader {
	return []recovery.Reader{new(follow.Depth), new(follow.Orders), new(follow.Positions), new(session.Log), new(obligation.Monitor)}
}

func TestRestartsChangeNothing(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		steady, restarted := memory{}, memory{}
		want, err := recovery.Open(steady, recovery.Config{Readers: allReaders()})
		require.NoError(t, err)
		var got *recovery.Store
		for i, batch := range slices.Collect(slices.Chunk(matchtest.Sessions(matchtest.Options{With: matchtest.LaterFeatures()}).Draw(t, "session"), 7)) {
			if i%20 == 0 {
				got, err = recovery.Open(restarted, recovery.Config{Readers: allReaders(), JournalSize: 2000})
				require.NoError(t, err)
			}
			wantEvents, wantErr := want.Apply(nil, batch...)
			gotEvents, gotErr := got.Apply(nil, batch...)
			require.NoError(t, errors.Join(wantErr, gotErr))
			require.True(t, slices.Equal(wantEvents, gotEvents))
		}
		if got != nil {
			require.NoError(t, errors.Join(want.Snapshot(), got.Snapshot()))
			require.Equal(t, steady, restarted)
		}
	})
}

const (
	snapshot2 = "snapshot-00000000000000000002"
	journal2  = "journal-00000000000000000002"
)

func withDepth() recovery.Config {
	return recovery.Config{Readers: []recovery.Reader{new(follow.Depth)}}
}

// sample has a snapshot of two commands, and a journal of two more.
func sample(t *testing.T) (memory, *recovery.Store) {
	m := memory{}
	s, err := recovery.Open(m, withDepth())
	require.NoError(t, err)
	xyz := ot.MustParseSymbol("XYZ")
	_, err = s.Apply(nil, msg.ListClass(0, ot.Class{Underlying: xyz}), msg.Tick(1))
	require.NoError(t, errors.Join(err, s.Snapshot()))
	_, err = s.Apply(nil, msg.Open(2, xyz), msg.Tick(3))
	require.NoError(t, err)
	require.Equal(t, []string{journal2, snapshot2}, slices.Sorted(maps.Keys(m)))
	return m, s
}

func requireRefused(t *testing.T, m memory, c recovery.Config, want string) {
	t.Helper()
	before := maps.Clone(m)
	_, err := recovery.Open(m, c)
	require.ErrorContains(t, err, want)
	require.Equal(t, before, m)
}

func TestDamageIsRefusedByNameAndLeftAsItIs(t *testing.T) {
	sound, _ := sample(t)
	for name, data := range sound {
		m := maps.Clone(sound)
		for i := range len(data) {
			m[name] = data[:i] + string([]byte{data[i] ^ 4}) + data[i+1:]
			requireRefused(t, m, withDepth(), name)
		}
		m[name] = ""
		requireRefused(t, m, withDepth(), name)
		delete(m, name)
		requireRefused(t, m, withDepth(), name+" is missing")
	}
	const snapshot3, journal3, journal9 = "snapshot-00000000000000000003", "journal-00000000000000000003", "journal-00000000000000000009"
	requireRefused(t, memory{snapshot3: sound[snapshot2], journal3: sound[journal2]}, withDepth(), "it holds 2 commands")
	sound[journal9] = sound[journal2]
	requireRefused(t, sound, withDepth(), "the files before it end at command 4")
}

func TestATornTailIsDropped(t *testing.T) {
	m, _ := sample(t)
	m[journal2] = m[journal2][:len(m[journal2])-1]
	s, err := recovery.Open(m, withDepth())
	require.NoError(t, err)
	require.EqualValues(t, 3, s.Commands())
	require.EqualValues(t, 2, s.Engine().Now())
}

func TestOtherSettingsNeedAdopt(t *testing.T) {
	m, s := sample(t)
	changed := recovery.Config{Engine: match.Config{MaxOrders: 5}, Readers: allReaders()[:3]}
	requireRefused(t, m, changed, "made under other rules")
	requireRefused(t, m, recovery.Config{}, `the reader "depth", whose state would be lost`)
	requireRefused(t, m, recovery.Config{Readers: allReaders()}, `"orders": not in the snapshot`)
	requireRefused(t, m, recovery.Config{Readers: []recovery.Reader{nil}}, "is nil")
	requireRefused(t, m, recovery.Config{JournalSize: -1}, "JournalSize")
	_, err := recovery.Adopt(m, changed, s.Engine())
	require.ErrorContains(t, err, "holds a market already")

	var positions follow.Positions
	positions.Load(s.Engine())
	changed.Readers = []recovery.Reader{&positions}
	moved := memory{}
	next, err := recovery.Adopt(moved, changed, s.Engine())
	require.NoError(t, err)
	_, err = next.Apply(nil, msg.Close(4))
	require.NoError(t, err)
	changed.Readers = []recovery.Reader{new(follow.Positions)}
	next, err = recovery.Open(moved, changed)
	require.NoError(t, err)
	require.Equal(t, ot.Closed, next.Engine().Phase(ot.MustParseSymbol("XYZ")))
}

func TestAReaderThatIsOutOfStepIsRefusedBeforeItIsStored(t *testing.T) {
	_, s := sample(t)
	moved := memory{}
	_, err := recovery.Adopt(moved, withDepth(), s.Engine())
	require.ErrorContains(t, err, `"depth" has followed 0 events`)
	require.Empty(t, moved)
}

func TestACommandThatCannotBeStoredRefusesItsWholeBatch(t *testing.T) {
	m, s := sample(t)
	before := maps.Clone(m)
	_, err := s.Apply(nil, msg.Tick(9), msg.BulkQuote(9, make([]ot.Quote, journal.MaxItems+1)))
	require.ErrorIs(t, err, journal.ErrTooLarge)
	require.Equal(t, before, m)
	_, err = s.Apply(nil, msg.Tick(5))
	require.NoError(t, err)
	s, err = recovery.Open(m, withDepth())
	require.NoError(t, err)
	require.EqualValues(t, 5, s.Engine().Now())
}

func TestItsFilesAreOrdinarySnapshotsAndJournals(t *testing.T) {
	m, _ := sample(t)
	_, err := match.Restore([]byte(m[snapshot2]), match.Config{})
	require.NoError(t, err)
	r, err := journal.NewReader(bytes.NewBufferString(m[journal2]), match.Config{})
	require.NoError(t, err)
	c, err := r.Next()
	require.NoError(t, err)
	require.Equal(t, msg.CmdOpen, c.Kind())
}
