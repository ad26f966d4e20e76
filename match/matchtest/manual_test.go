package matchtest_test

import (
	"bytes"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/curbmatch/curb/match/matchtest"
)

// The first two are the manual's examples. Package internal/lots has the others.

func TestMyEngine(t *testing.T) {
	newEngine := func() matchtest.Engine { return new(book) }
	options := matchtest.Options{
		Features:   []string{"price-time", "market", "ioc"},
		Strictness: matchtest.FillsOnly,
	}
	matchtest.CheckEngine(newEngine, options).Test(t)
	matchtest.CheckSymmetry(newEngine, options).Test(t)
}

func TestMyRecording(t *testing.T) {
	text, err := os.ReadFile("testdata/recorded.tape")
	if err != nil {
		t.Fatal(err)
	}
	matchtest.CheckTape(bytes.NewReader(text), matchtest.Options{Strictness: matchtest.StatedRules}).Test(t)
}

func TestTheManualNamesEveryFeature(t *testing.T) {
	manual, err := os.ReadFile("../../docs/testing.md")
	require.NoError(t, err)
	for _, feature := range slices.Concat(matchtest.Features(), matchtest.LaterFeatures()) {
		assert.True(t, strings.Contains(string(manual), "`"+feature+"`"), feature)
	}
}

func TestTheManualsTestsFindTheirFaultsAndShrinkThem(t *testing.T) {
	manual, err := os.ReadFile("../../docs/testing.md")
	require.NoError(t, err)
	out, err := exec.CommandContext(t.Context(), "go", "test", "-tags", "faulty", "-vet=off", "./internal/lots", "-rapid.nofailfile", "-rapid.seed=1").CombinedOutput()
	require.Error(t, err)
	printed := regexp.MustCompile(`(?m)^ +`).ReplaceAllString(string(out), "")

	for test, rule := range map[string]string{
		"TestLots": "whole-lots", "TestLotsWithRapid": "whole-lots", "FuzzLots": "whole-lots", "TestCustomersGoFirst": "customer-priority",
	} {
		found := regexp.MustCompile(`(?s)--- FAIL: ` + test + ` .*?(broke (\S+) .*?\n\n(.*?\n))\n`).FindStringSubmatch(printed)
		require.NotNil(t, found, "%s: %s", test, out)
		report, broken, tape := found[1], found[2], found[3]
		assert.Equal(t, rule, broken, test)
		assert.Less(t, commandsOn(tape), 15, tape)
		if test == "TestLots" {
			assert.Less(t, strings.Count(report, "\n"), 15, report)
			assert.True(t, strings.Contains(string(manual), "```text\n"+report+"```"), "the manual must show:\n%s", report)
		}
	}
}
