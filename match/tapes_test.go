package match_test

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/curbmatch/curb/match"
	"github.com/curbmatch/curb/match/tape"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

type namedTape struct{ name, text string }

func readTape(t *testing.T, path string) string {
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	return string(data)
}

func testdataTapes(t *testing.T) (all []namedTape) {
	require.NoError(t, filepath.WalkDir("testdata", func(path string, _ fs.DirEntry, err error) error {
		if filepath.Ext(path) == ".tape" {
			all = append(all, namedTape{path, readTape(t, path)})
		}
		return err
	}))
	require.NotEmpty(t, all)
	return all
}

// manualTapes returns the fenced blocks that are marked "tape", each padded so
// that its lines have their numbers in the page.
func manualTapes(t *testing.T) (all []namedTape) {
	pages, err := filepath.Glob("../docs/*.md")
	require.NoError(t, err)
	top, err := filepath.Glob("../*.md")
	require.NoError(t, err)
	for _, page := range append(top, pages...) {
		lines := strings.Split(readTape(t, page), "\n")
		for i, line := range lines {
			if strings.TrimSpace(line) != "```tape" {
				continue
			}
			length := slices.IndexFunc(lines[i+1:], func(l string) bool { return strings.TrimSpace(l) == "```" })
			require.Positive(t, length, "%s:%d: the block is empty or does not end", page, i+1)
			text := strings.Repeat("\n", i+1) + strings.Join(lines[i+1:][:length], "\n")
			all = append(all, namedTape{filepath.Base(page) + ":" + strconv.Itoa(i+1), text})
		}
	}
	require.NotEmpty(t, all)
	return all
}

func playTape(t *testing.T, text string, o tape.Options) string {
	engine, err := match.New(match.Config{})
	require.NoError(t, err)
	var out strings.Builder
	if err := tape.NewPlayer(engine, o).Play(&out, strings.NewReader(text)); err != nil {
		t.Fatalf("\n%v", err) // as it is: testify would quote its line breaks
	}
	return out.String()
}

func TestTapes(t *testing.T) {
	for _, each := range append(testdataTapes(t), manualTapes(t)...) {
		t.Run(each.name, func(t *testing.T) {
			for _, full := range []bool{false, true} {
				out := playTape(t, each.text, tape.Options{Full: full})
				require.Equal(t, out, playTape(t, out, tape.Options{Full: full, Strict: true}), "the output is a tape that passes")
			}
		})
	}
}

func TestEveryReasonIsExpectedBySomeTape(t *testing.T) {
	// These need a Config of their own, or ten thousand quotes.
	expected := []string{"too-many-orders", "bad-allocation", "too-many-quotes"}
	for _, each := range testdataTapes(t) {
		steps, err := tape.Parse(strings.NewReader(each.text))
		require.NoError(t, err, each.name)
		for _, step := range steps {
			for _, ev := range step.Events {
				expected = append(expected, ev.Reason.Name())
			}
		}
	}
	var missing []string
	for r := msg.Reason(1); r.Name() != strconv.Itoa(int(r)); r++ {
		if !slices.Contains(expected, r.Name()) {
			missing = append(missing, r.Name())
		}
	}
	require.Empty(t, missing)
}

func TestABulkOverTheLimitIsRefusedWhole(t *testing.T) {
	bulk := "bulk " + strings.Repeat("M1 A 1@1.00 -; ", ot.MaxBulkQuotes-1)
	playTape(t, `class XYZ
		series A XYZ110618C00025000
		maker M1 XYZ remote
		`+bulk+`M1 A 2@1.00 -
		> no rejected
		`+bulk+`M1 A 3@1.00 -; M1 A 4@1.00 -
		> rejected - reason=too-many-quotes
		show A
		> depth A bids=2@1.00`, tape.Options{})
}
