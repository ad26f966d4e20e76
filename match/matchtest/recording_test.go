package matchtest_test

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/curbmatch/curb/alloc"
	"github.com/curbmatch/curb/match/matchtest"
	"github.com/curbmatch/curb/match/tape"
)

const poolTape = `class XYZ
series A XYZ110618C00025000
maker S1 XYZ specialist
maker M1 XYZ remote
open XYZ
quote S1 A 100@2.00 100@2.10
quote M1 A 140@2.00 140@2.10
show A
order b1 A buy 100@2.10
`

var levels = []matchtest.Strictness{matchtest.FillsOnly, matchtest.StatedRules, matchtest.OurDecisions}

func record(t *testing.T, e matchtest.Engine, text string, full bool) string {
	t.Helper()
	var b strings.Builder
	require.NoError(t, tape.NewPlayer(e, tape.Options{Full: full}).Play(&b, strings.NewReader(text)))
	return b.String()
}

func checkTape(text string, level matchtest.Strictness) matchtest.Report {
	return matchtest.CheckTape(strings.NewReader(text), matchtest.Options{Strictness: level})
}

// These tapes were written from the rules, so they also try the invariants on
// markets that the generator does not make.
func TestARecordingOfEveryRuleTapePasses(t *testing.T) {
	files, err := filepath.Glob("../testdata/*.tape")
	require.NoError(t, err)
	more, err := filepath.Glob("../testdata/*/*.tape")
	require.NoError(t, err)
	require.NotEmpty(t, files)
	for _, name := range append(files, more...) {
		text, err := os.ReadFile(name)
		require.NoError(t, err)
		recording := record(t, curb(), string(text), true)
		for _, level := range levels {
			if err := checkTape(recording, level).Err; err != nil {
				t.Errorf("%s, at %v: %.400v", name, level, err)
			}
		}
	}
}

func TestARecordedFaultIsFoundAtItsLine(t *testing.T) {
	recording := record(t, allocating(alloc.Amex{PoolPercent: 50})(), poolTape, true)
	before, _, _ := strings.Cut(recording, "order b1")
	line := strings.Count(before, "\n") + 1
	for _, level := range levels {
		f := failure(t, checkTape(recording, level), "pool")
		assert.Regexp(t, fmt.Sprintf(`^line %d \(order b1 A buy 100@2.10\): `, line), f.Detail)
		assert.Regexp(t, fmt.Sprintf(`\norder o1 S1 buy 100@2.10 .*# line %d: order b1 A buy 100@2.10\n`, line), f.Tape)
		assert.NoError(t, tape.NewPlayer(curb(), tape.Options{}).Play(io.Discard, strings.NewReader(f.Tape)))
	}
}

func TestFillsNeedNoMoreThanTheTrades(t *testing.T) {
	// The pool has 40, and then 60 of the 200 that share the other 60.
	r := checkTape(poolTape+"> trade A 42@2.10 buy=b1 sell=M1\n> trade A 58@2.10 buy=b1 sell=S1\n", matchtest.FillsOnly)
	require.NoError(t, r.Err)
	assert.Equal(t, map[string]int{"pool": 1, "pro-rata": 2}, r.Reached)
	_ = failure(t, checkTape(poolTape, matchtest.FillsOnly), "pool")
}

func TestARecordingWithoutADayMayNumberFromOneOrTwo(t *testing.T) {
	const text = "class XYZ\n> phase XYZ pre-open seq=%d\nopen XYZ\n> phase XYZ open seq=%d\n"
	assert.NoError(t, checkTape(fmt.Sprintf(text, 1, 2), matchtest.OurDecisions).Err)
	assert.NoError(t, checkTape(fmt.Sprintf(text, 2, 3), matchtest.OurDecisions).Err)
	_ = failure(t, checkTape(fmt.Sprintf(text, 1, 3), matchtest.OurDecisions), "sequence")
}

func TestATapeThatCannotBeCheckedIsNoFailureOfARule(t *testing.T) {
	for want, text := range map[string]string{
		"no commands":                      "# nothing\n",
		"line 2: ":                         "class XYZ\nopne XYZ\n",
		"needs a tape recorded in full":    record(t, curb(), poolTape, false),
		"no events: a recording has them ": poolTape,
	} {
		r := checkTape(text, matchtest.StatedRules)
		assert.ErrorContains(t, r.Err, want)
		assert.Zero(t, r.Commands)
	}
}

func TestOnlyTheEndOfAVeryLongTapeIsPrinted(t *testing.T) {
	r := checkTape(strings.Replace(poolTape, "show A\n", strings.Repeat("at +1ms\n", 2_000), 1), matchtest.FillsOnly)
	f := failure(t, r, "pool")
	assert.Greater(t, strings.Count(f.Tape, "\n"), 2_000)
	assert.Less(t, strings.Count(r.String(), "\n"), 60)
	assert.Contains(t, r.String(), "buy 100@2.10")
}
