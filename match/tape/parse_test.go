package tape_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/curbmatch/curb/match/tape"
	"github.com/curbmatch/curb/ordertypes/msg"
)

func commands(t require.TestingT, text string) (all []msg.Command) {
	steps, err := tape.Parse(strings.NewReader(text))
	require.NoError(t, err, text)
	for _, step := range steps {
		if !step.Query {
			all = append(all, step.Command)
		}
	}
	return all
}

func ruleTapes(t testing.TB) (texts []string) {
	paths, err := filepath.Glob("../testdata/*.tape")
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	for _, path := range paths {
		data, err := os.ReadFile(path)
		require.NoError(t, err)
		texts = append(texts, string(data))
	}
	return texts
}

func TestWrittenTapesPrintBackAsTheSameCommands(t *testing.T) {
	for _, text := range ruleTapes(t) {
		want := commands(t, text)
		require.Equal(t, want, commands(t, tape.Format(want)))
	}
}
