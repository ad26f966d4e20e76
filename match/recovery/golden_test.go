package recovery_test

import (
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/curbmatch/curb/match"
	"github.com/curbmatch/curb/match/follow"
	"github.com/curbmatch/curb/match/recovery"
	"github.com/curbmatch/curb/match/session"
	"github.com/curbmatch/curb/match/tape"
	"github.com/curbmatch/curb/ordertypes/msg"
	"github.com/curbmatch/curb/risk/obligation"
)

// The golden folder has a snapshot from the middle of its tape, with every ready-made
// reader as a part, and a journal of the rest.
const goldenFolder = "testdata/golden/v2"

func goldenReaders(t *testing.T) []recovery.Reader {
	log, err := session.New(session.Config{ByShard: true})
	require.NoError(t, err)
	return []recovery.Reader{new(follow.Depth), new(follow.Orders), new(follow.Positions), log, new(obligation.Monitor), new(obligation.OrderCounter)}
}

func readText(t *testing.T, path string) string {
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	return string(data)
}

func goldenCommands(t *testing.T, text string) (commands []msg.Command) {
	steps, err := tape.Parse(strings.NewReader(text))
	require.NoError(t, err)
	for _, step := range steps {
		if !step.Query {
			commands = append(commands, step.Command)
		}
	}
	return commands
}

func TestTheGoldenFolderOpensWithAllItsReaders(t *testing.T) {
	paths, err := filepath.Glob(goldenFolder + "/*")
	require.NoError(t, err)
	stored := memory{}
	for _, path := range paths {
		stored[filepath.Base(path)] = readText(t, path)
	}
	got, want := goldenReaders(t), goldenReaders(t)
	opened, err := recovery.Open(stored, recovery.Config{Readers: got})
	require.NoError(t, err)

	played, err := recovery.Open(memory{}, recovery.Config{Readers: want})
	require.NoError(t, err)
	_, err = played.Apply(nil, goldenCommands(t, readText(t, goldenFolder+".tape"))...)
	require.NoError(t, err)
	require.Equal(t, played.Commands(), opened.Commands())
	require.Equal(t, played.Engine().Hash(), opened.Engine().Hash())
	for i := range want {
		wantState, _ := want[i].MarshalBinary()
		gotState, err := got[i].MarshalBinary()
		require.NoError(t, err)
		require.Equal(t, wantState, gotState, want[i].Name())
	}
}

// The tape's expectations are worked from the rules. The events file pins every other field too.
func TestTheGoldenSnapshotGoesOnAsItsTapeSays(t *testing.T) {
	text := readText(t, goldenFolder+".tape")
	firstHalf, secondHalf, _ := strings.Cut(text, "# SNAPSHOT")
	done := len(goldenCommands(t, firstHalf))
	paths, err := filepath.Glob(goldenFolder + "/snapshot-*")
	require.NoError(t, err)
	restore := func() *match.Engine {
		e, err := match.Restore([]byte(readText(t, paths[len(paths)-1])), match.Config{})
		require.NoError(t, err)
		return e
	}

	var held struct{ *match.Engine }
	held.Engine, err = match.New(match.Config{})
	require.NoError(t, err)
	player := tape.NewPlayer(&held, tape.Options{})
	require.NoError(t, player.Play(io.Discard, strings.NewReader(firstHalf)))
	held.Engine = restore()
	require.NoError(t, player.Play(io.Discard, strings.NewReader(secondHalf)))

	var want []msg.Event
	for line := range strings.Lines(readText(t, goldenFolder+".events.jsonl")) {
		want = append(want, msg.Event{})
		require.NoError(t, json.Unmarshal([]byte(line), &want[len(want)-1]))
	}
	require.Equal(t, want, restore().ApplyAll(nil, goldenCommands(t, text)[done:]))
}
