package main

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

const market = `class XYZ
series A XYZ110618C00025000
open XYZ
order s1 A sell 10@2.10
order b1 A buy 4@2.10
`

func replay(stdin string, args ...string) (status int, stdout, stderr string) {
	var out, errs strings.Builder
	status = run(args, strings.NewReader(stdin), &out, &errs)
	return status, out.String(), errs.String()
}

func file(t *testing.T, text string) string {
	path := filepath.Join(t.TempDir(), "a.tape")
	require.NoError(t, os.WriteFile(path, []byte(text), 0o600))
	return path
}

func TestTheTourPassesAndItsOutputPassesStrictly(t *testing.T) {
	status, stdout, stderr := replay("")
	require.Equal(t, 0, status, stderr)
	require.Contains(t, stdout, "> trade A 40@2.10 buy=b1 sell=S1 step=pool")

	status, again, stderr := replay(stdout, "-strict", "-")
	require.Equal(t, 0, status, stderr)
	require.Equal(t, stdout, again)
}

func TestExitStatusAndMessage(t *testing.T) {
	good, wrong := file(t, market+"> trade A 4@2.10"), file(t, market+"> trade A 5@2.10")
	broken, missing := file(t, market+"order b2 A buy ten@2.10"), filepath.Join(t.TempDir(), "missing")
	for name, c := range map[string]struct {
		args   []string
		status int
		stderr string
	}{
		"held":             {[]string{good, good}, 0, ""},
		"help":             {[]string{"-h"}, 0, "usage: replay"},
		"did not hold":     {[]string{wrong, good}, 1, wrong + ": line 5: order b1 A buy 4@2.10\n  expected:\n    > trade A 5@2.10\n  got:\n    > trade A 4@2.10 buy=b1"},
		"strict":           {[]string{good, "-strict"}, 1, "expected: nothing"},
		"bad line":         {[]string{broken}, 2, broken + `: line 6: order: size and price: "ten" is not a whole number`},
		"no such file":     {[]string{missing}, 2, missing},
		"a folder":         {[]string{t.TempDir()}, 2, "directory"},
		"the worst counts": {[]string{missing, wrong, good}, 2, "line 5"},
		"unknown flag":     {[]string{"-fast"}, 2, "usage: replay"},
	} {
		t.Run(name, func(t *testing.T) {
			status, _, stderr := replay("", c.args...)
			require.Equal(t, c.status, status, stderr)
			require.Contains(t, stderr, c.stderr)
			require.Equal(t, c.stderr == "", stderr == "")
		})
	}
}

func TestFullPrintsEveryFieldAndQuietNothing(t *testing.T) {
	_, brief, _ := replay(market, "-")
	_, full, _ := replay(market, "-full", "-")
	_, quiet, _ := replay(market, "-quiet", "-")
	require.NotContains(t, brief, "sell-open=6")
	require.Contains(t, full, "sell-open=6")
	require.Empty(t, quiet)
}

func TestACheckOfStandardInputNeverPlaysTheTourInstead(t *testing.T) {
	wrong := market + "> no trade"
	for _, option := range []string{"-strict", "-quiet", "-"} {
		status, _, _ := replay(wrong, option)
		require.Equal(t, 1, status, option)
	}
	redirected, err := os.Open(file(t, wrong))
	require.NoError(t, err)
	require.Equal(t, 1, run(nil, redirected, io.Discard, io.Discard))
	require.NoError(t, redirected.Close())
}

func TestAnEmptyTapeDoesNotPassInSilence(t *testing.T) {
	status, _, stderr := replay("# all that a failed export left\n", "-quiet")
	require.Equal(t, 0, status)
	require.Equal(t, "standard input: warning: nothing happened, so nothing was checked\n", stderr)
}
