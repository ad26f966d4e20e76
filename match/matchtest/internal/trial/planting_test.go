package trial_test

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/curbmatch/curb/match/matchtest/internal/engines"
	"github.com/curbmatch/curb/match/matchtest/internal/rule"
	"github.com/curbmatch/curb/match/matchtest/internal/scenario"
	"github.com/curbmatch/curb/match/matchtest/internal/trial"
)

// A fault is one wrong rule, and what must catch it.
type fault struct {
	name   string
	breaks rule.ID
	by     method
	// The fault is an engine, or else a patch to the reference engine's source.
	engine trial.Factory
	patch  patch
	// without names features that would let it break another rule first.
	without scenario.Features
}

// A patch replaces text that occurs once in a file. FAULT, in the new text, is
// true while that fault is on trial.
type patch struct{ file, old, new string }

// A method is how a fault is caught. Only comparison has Curb's events to go by.
type method int

const (
	invariants method = iota
	statedRules
	comparison
)

func (m method) check(f trial.Factory) trial.Check {
	if m == comparison {
		return trial.SameEvents(f)
	}
	return trial.Invariants(f, m == invariants)
}

const (
	userFeatures = scenario.All &^ scenario.VariedSettings
	// faultVariable names the patch that is on. It is set only in the patched build.
	faultVariable = "CURB_PLANTED_FAULT"
)

func catch(t *testing.T, f fault) {
	const patience, shortTape = 100_000, 30
	var byDefault, r trial.Result
	byDefault.Run(trial.SameEvents(f.engine), userFeatures, 0, patience)
	require.NotNil(t, byDefault.Failure, "the zero Options must catch it")

	r.Run(f.by.check(f.engine), userFeatures&^f.without, 1, patience)
	require.NotNil(t, r.Failure, "not caught in %d commands", r.Commands)
	detail, tape := r.Failure.Text()
	assert.Equal(t, f.breaks.Rule().Name, r.Failure.Violation.ID.Rule().Name, "%s\n%s", detail, tape)
	assert.LessOrEqual(t, len(r.Failure.Session.Commands), shortTape, tape)
	t.Logf("caught after %d commands (%d by default), shrunk to %d: %s", r.Commands, byDefault.Commands, len(r.Failure.Session.Commands), detail)
}

func TestEveryPlantedFaultIsCaught(t *testing.T) {
	for _, f := range faults() {
		if f.engine != nil {
			t.Run(f.name, func(t *testing.T) { catch(t, f) })
		}
	}
}

// The patches are all compiled into one copy of this test, with go's -overlay, so
// that no source file is touched.
func TestEveryPatchedFaultIsCaught(t *testing.T) {
	if os.Getenv(faultVariable) == "" {
		child := exec.CommandContext(t.Context(), "go", "test", "-count=1", "-vet=off", "-timeout=5m", "-v", "-overlay", writeOverlay(t), "-run", "^"+t.Name()+"$", ".")
		child.Env = append(os.Environ(), faultVariable+"=none")
		out, err := child.CombinedOutput()
		require.NoError(t, err, "%s", out)
		require.Equal(t, len(patchedFaults()), strings.Count(string(out), "caught after"), "%s", out)
		t.Logf("%s", out)
		return
	}
	reference := func(s scenario.Settings) trial.Engine { return engines.Reference(s) }
	var r trial.Result
	r.Run(trial.SameEvents(reference), userFeatures, 1, 5_000)
	require.Nil(t, r.Failure, "with every patch off, the reference must pass")
	for _, f := range patchedFaults() {
		t.Run(f.name, func(t *testing.T) {
			t.Setenv(faultVariable, f.name)
			f.engine = reference
			catch(t, f)
		})
	}
}

func writeOverlay(t *testing.T) string {
	source, err := filepath.Abs("../reference")
	require.NoError(t, err)
	files := map[string]string{"planted.go": fmt.Sprintf(
		"package reference\nimport \"os\"\nfunc planted(name string) bool { return os.Getenv(%q) == name }\n", faultVariable)}
	for _, f := range patchedFaults() {
		p := f.patch
		if files[p.file] == "" {
			text, err := os.ReadFile(filepath.Join(source, p.file))
			require.NoError(t, err)
			files[p.file] = string(text)
		}
		require.Equal(t, 1, strings.Count(files[p.file], p.old), "%s: the reference's %s has changed; aim the patch again", f.name, p.file)
		files[p.file] = strings.Replace(files[p.file], p.old, strings.ReplaceAll(p.new, "FAULT", fmt.Sprintf("planted(%q)", f.name)), 1)
	}
	dir, replace := t.TempDir(), map[string]string{}
	for name, text := range files {
		replace[filepath.Join(source, name)] = filepath.Join(dir, name)
		require.NoError(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600))
	}
	overlay, err := json.Marshal(struct{ Replace map[string]string }{replace})
	require.NoError(t, err)
	require.NoError(t, os.WriteFile(filepath.Join(dir, "overlay.json"), overlay, 0o600))
	return filepath.Join(dir, "overlay.json")
}

func TestEveryInvariantHasAFaultThatBreaksIt(t *testing.T) {
	for id := range rule.Invariants {
		found := false
		for _, f := range append(faults(), patchedFaults()...) {
			found = found || f.breaks == id && f.by != comparison
		}
		assert.True(t, found, id.Rule().Name)
	}
}
