package main

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/curbmatch/curb/match/matchtest"
)

type outcome struct {
	status         int
	stdout, stderr string
}

func conform(t *testing.T, stdin string, args ...string) outcome {
	var stdout, stderr strings.Builder
	status := run(t.Context(), args, strings.NewReader(stdin), &stdout, &stderr)
	return outcome{status, stdout.String(), stderr.String()}
}

// on runs a command line on a child that is Curb, but for a quirk.
func on(t *testing.T, quirk string, args ...string) outcome {
	return conform(t, "", append(args, os.Args[0], asChild, quirk)...)
}

func TestCurbPassesAsAProcessAtEveryLevel(t *testing.T) {
	for _, args := range []string{"engine", "engine -strictness rules", "engine -strictness fills", "symmetry"} {
		got := on(t, "none", append(strings.Fields(args), "-commands", "1500")...)
		assert.Equal(t, passed, got.status, got)
		assert.Contains(t, got.stdout, "rules reached:")
	}
}

func TestCommentsLineEndingsAndLetterCaseMakeNoDifference(t *testing.T) {
	got := on(t, "windows", "engine", "-commands", "1")
	assert.Equal(t, passed, got.status, got)
}

// tiny returns a copy of tiny.py without some of its text.
func tiny(t *testing.T, without string) string {
	if exec.Command("python3", "-c", "import sys; sys.exit(sys.version_info < (3, 10))").Run() != nil {
		t.Skip("it needs python3, from 3.10")
	}
	source, err := os.ReadFile("tiny.py")
	require.NoError(t, err)
	require.Contains(t, string(source), without)
	name := filepath.Join(t.TempDir(), "tiny.py")
	require.NoError(t, os.WriteFile(name, []byte(strings.Replace(string(source), without, "", 1)), 0o600))
	return name
}

func TestThePythonEnginePassesAndWhatItLacksIsSkipped(t *testing.T) {
	for _, verb := range []string{"engine", "symmetry"} {
		got := conform(t, "", verb, "-commands", "3000", "-without", "market", "python3", tiny(t, ""))
		require.Equal(t, passed, got.status, got)
		assert.Regexp(t, `(?s)skipped:.* amex .* market\s`, got.stdout)
		assert.NotRegexp(t, `(?s)skipped:.* ioc`, got.stdout)
	}
}

func TestAFaultInThePythonEngineIsShrunkSavedAndReplayed(t *testing.T) {
	faulty, saved := tiny(t, " and size <= order.size"), filepath.Join(t.TempDir(), "failure.tape")
	got := conform(t, "", "engine", "-save", saved, "python3", faulty)
	require.Equal(t, broken, got.status, got)
	assert.Contains(t, got.stdout, "broke time-priority (964NY)")
	assert.Contains(t, got.stdout, "\nreplace ")
	assert.NotContains(t, got.stdout, "A new process passes")

	assert.Equal(t, broken, conform(t, "", "engine", "-tape", saved, "python3", faulty).status)
	assert.Equal(t, passed, conform(t, "", "engine", "-tape", saved, "python3", "tiny.py").status)
}

func TestRulesAndFeaturesAreChosenByFlags(t *testing.T) {
	got := on(t, "none", "engine", "-commands", "1500", "-with", "limits,blocks", "-behaviour", "2", "-ignore", "pool")
	require.Equal(t, passed, got.status, got)
	assert.Contains(t, got.stdout, " firm-limit=")
	assert.NotContains(t, got.stdout, " pool=")

	got = on(t, "none", "engine", "-without", "amex,amex-greater-of", "-require", "customer-priority")
	assert.Equal(t, broken, got.status, got)
	assert.Contains(t, got.stdout, "broke customer-priority")
}

func TestAResetThatLeavesOrdersBehindIsPointedAt(t *testing.T) {
	got := conform(t, "", "engine", "python3", tiny(t, ".clear()"))
	assert.Equal(t, broken, got.status)
	assert.Contains(t, got.stdout, `A new process passes this tape. Either "reset" leaves something behind`)
}

func TestAnEngineThatMisbehavesOnACommandFailsWithAShortTape(t *testing.T) {
	const session = "class XYZ\nopen XYZ\nat +1s\nhalt XYZ\nclose\n"
	for quirk, want := range map[string]string{
		"crash":  "the engine ended (exit status 3) without printing \"end\"\nits standard error ends:\n  no halts",
		"hang":   "no answer within ",
		"flood":  `the engine printed 4 MiB and no "end"`,
		"long":   `the engine printed 4 MiB and no "end"`,
		"log":    `the engine printed "halting": want ">" and an event`,
		"garble": `the engine printed "> paused XYZ": "paused" is not a kind of event`,
		"refuse": "the engine said: error no halts",
		"twice":  `the engine printed "end" after "end"`,
	} {
		t.Run(quirk, func(t *testing.T) {
			t.Parallel()
			got := conform(t, session, "engine", "-timeout", "3s", "-tape", "-", os.Args[0], asChild, quirk)
			assert.Equal(t, broken, got.status, got)
			assert.Contains(t, got.stdout, "broke answer (events)")
			assert.Contains(t, got.stdout, want)
			assert.Contains(t, got.stdout, "\n\nday 2011-01-03\n")
			assert.NotContains(t, got.stdout, "\nat ")
		})
	}
}

func TestAHandshakeThatFailsSaysWhy(t *testing.T) {
	for greeting, want := range map[string]string{
		"":                                  `after "hello 1": no answer within 500ms: the engine must print "end"`,
		"end\n":                             "the engine named no features",
		"Welcome!\nend\n":                   `the engine printed "Welcome!": want "features NAME..."`,
		"features amex fok\nend\n":          `"fok" is not a feature`,
		"features ioc\nend\n":               "want at least one of: amex",
		"features all\nstrictness x\nend\n": `strictness "x"`,
		"error too old\nend\n":              "the engine said: error too old",
	} {
		timeout := "10s"
		if greeting == "" {
			timeout = "500ms"
		}
		got := on(t, "greet:"+greeting, "engine", "-timeout", timeout)
		assert.Equal(t, unable, got.status, got)
		assert.Contains(t, got.stderr, want)
		assert.Empty(t, got.stdout)
	}
}

func TestAnInterruptedRunIsNoVerdict(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var stdout strings.Builder
	trace := writerFunc(func(b []byte) {
		if strings.HasPrefix(string(b), "order ") {
			cancel()
		}
	})
	assert.Equal(t, unable, run(ctx, []string{"engine", "-trace", os.Args[0], asChild, "none"}, nil, &stdout, trace))
	assert.Empty(t, stdout.String())
}

func TestASessionMayHaveNoDay(t *testing.T) {
	got := conform(t, "day none\nclass XYZ\nopen XYZ\n", "engine", "-trace", "-tape", "-", os.Args[0], asChild, "none")
	assert.Equal(t, passed, got.status, got)
	assert.Contains(t, got.stderr, "reset\n\tend\nday none\n\tend\nclass XYZ\n\t> phase XYZ pre-open seq=1\n\tend\n")
}

func TestServingAnswersEachCommandAndSurvivesBadLines(t *testing.T) {
	got := conform(t, "hello 2\n\n# a comment\nclass XYZ\nopne XYZ\nclass XYZ\nreset\nclass XYZ\n", "serve")
	assert.Equal(t, passed, got.status)
	assert.Regexp(t, `^error protocol "2": want "hello 1"\nend\n> phase XYZ pre-open seq=2\nend\nerror .*opne.*\nend\n`+
		`> rejected XYZ reason=duplicate-class.*\nend\nend\n> phase XYZ pre-open seq=2\nend\n$`, got.stdout)
}

func TestARecordingIsChecked(t *testing.T) {
	const text = "class XYZ\nseries A XYZ110618C00025000\nopen XYZ\norder s A sell 5@2.10\norder b A buy 9@2.15\n> trade A 5@2.10 buy=b sell=s\n"
	assert.Equal(t, passed, conform(t, text, "tape", "-", "-strictness", "fills").status)

	got := conform(t, strings.Replace(text, "5@2.10 buy", "5@2.15 buy", 1), "tape", "-strictness", "fills", "-")
	assert.Equal(t, broken, got.status)
	assert.Contains(t, got.stdout, "line 5 (order b A buy 9@2.15)")

	got = conform(t, text, "tape", "-")
	assert.Equal(t, unable, got.status)
	assert.Contains(t, got.stderr, "recorded in full")
}

func TestEveryRuleIsListed(t *testing.T) {
	got := conform(t, "", "rules")
	assert.Equal(t, len(matchtest.Rules())+len(matchtest.LaterRules()), strings.Count(got.stdout, "\n"))
	assert.Regexp(t, `\npool +964.2NY +the Specialist Pool`, got.stdout)
}

func TestMistakesOnTheCommandLineAreNamed(t *testing.T) {
	for args, want := range map[string]string{
		"":                            "usage: conform engine",
		"python3 tiny.py":             `"python3" is not one of its commands`,
		"engine":                      "want the engine's program",
		"engine ./missing":            "starting the engine: ",
		"engine -fast x":              `-fast; see "conform engine -h"`,
		"engine -strictness most x":   `strictness "most"`,
		"engine -timeout 0 x":         "-timeout 0s: want more than zero",
		"engine -commands 0 x":        "-commands 0: want at least 1",
		"engine -tape missing x":      "open missing",
		"engine -tape main_test.go x": "main_test.go: line 1",
		"tape":                        "want one file",
		"tape missing":                "open missing",
		"serve now":                   "serve takes no arguments",
	} {
		got := conform(t, "", strings.Fields(args)...)
		assert.Equal(t, unable, got.status, args)
		assert.Contains(t, got.stderr, want)
	}
	help := conform(t, "", "engine", "-h")
	assert.Equal(t, passed, help.status)
	assert.Contains(t, help.stdout, "-timeout duration")
}
