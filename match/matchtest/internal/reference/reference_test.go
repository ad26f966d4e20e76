package reference_test

import (
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/curbmatch/curb/match/matchtest/internal/reference"
	"github.com/curbmatch/curb/match/matchtest/internal/scenario"
	"github.com/curbmatch/curb/match/tape"
	"github.com/curbmatch/curb/ordertypes/msg"
)

func TestItFollowsTheTapesThatStateTheRules(t *testing.T) {
	for _, name := range []string{
		"allocation", "auction", "book", "complex", "improvement", "improvement-edges", "quote-mitigation", "risk", "routing", "working-orders",
	} {
		t.Run(name, func(t *testing.T) { play(t, filepath.Join("../../../testdata", name+".tape")) })
	}
}

func TestItFollowsTheTapesOfPastDisagreements(t *testing.T) {
	paths, err := filepath.Glob("../../../testdata/found/*.tape")
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	own, err := filepath.Glob("testdata/*.tape") // where the fault was the kit's
	require.NoError(t, err)
	for _, path := range append(paths, own...) {
		t.Run(filepath.Base(path), func(t *testing.T) { play(t, path) })
	}
}

func play(t *testing.T, path string) {
	t.Helper()
	f, err := os.Open(path)
	require.NoError(t, err)
	defer func() { require.NoError(t, f.Close()) }()
	require.NoError(t, tape.NewPlayer(reference.New(reference.Config{}), tape.Options{}).Play(io.Discard, f))
}

func TestNothingExecutableIsLeftWaiting(t *testing.T) {
	for seed := range uint64(60) {
		e := reference.New(reference.Config{})
		scenario.Play(scenario.NewPlan(seed, scenario.All&^scenario.VariedSettings), func(c msg.Command) ([]msg.Event, bool) {
			events := e.Apply(nil, c)
			require.Empty(t, e.Executable(), "seed %d", seed)
			return events, true
		})
	}
}

func BenchmarkGeneratedSessions(b *testing.B) {
	var sessions []scenario.Session
	commands := 0
	for seed := range uint64(100) {
		e := reference.New(reference.Config{})
		s := scenario.Play(scenario.NewPlan(seed, scenario.All&^scenario.VariedSettings), func(c msg.Command) ([]msg.Event, bool) {
			return e.Apply(nil, c), true
		})
		sessions, commands = append(sessions, s), commands+len(s.Commands)
	}
	var events []msg.Event
	for b.Loop() {
		for _, s := range sessions {
			e := reference.New(reference.Config{})
			for _, c := range s.Commands {
				events = e.Apply(events[:0], c)
			}
		}
	}
	b.ReportMetric(float64(b.N*commands)/b.Elapsed().Seconds(), "commands/s")
}
