package matchtest

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"
)

// A Report is what a check found.
type Report struct {
	// Err is nil if the check passed, and a *Failure if a rule was broken.
	// Anything else says why the check could not run.
	Err error
	// Sessions and Commands count what was judged, leaving out the shrinking.
	Sessions, Commands int
	// Skipped names the features that took effect in no generated session: they
	// were not asked for, never came up, or were always refused. CheckSymmetry adds
	// the comparisons that it could not make, and CheckLimiter may add "snapshots". Nothing is known of any of them.
	Skipped []string
	// Reached counts, by name, how often each rule was put to the test. A rule
	// that never was is absent. A [Property] is put to the test by every command.
	Reached map[string]int

	fuzzed bool // its session was a fuzzer's
}

// A Failure is a broken rule.
type Failure struct {
	// Rule is the first that was broken.
	Rule Rule
	// Detail says how it was broken, and gives the first difference if two
	// engines were compared. On the tape, order 7 is o7, firm 7 is F7 and series 7 is S7.
	Detail string
	// Tape ends with the command at fault. Curb's events for it, if they were
	// compared, are its expectations; the engine's own are comments. Play it again
	// as [Options.Tape]. If it did not fail when the check did so, Detail says that.
	Tape string
	// Seed is that of the session, if it was generated. With it as Options.Seed,
	// the same check goes straight to the same failure.
	Seed uint64
}

// Error prints the rule, the detail and the tape. Of a tape of more than 1,000
// lines it prints the end.
func (f *Failure) Error() string {
	const longest, end = 1000, 40
	text := f.Tape
	if lines := strings.SplitAfter(text, "\n"); len(lines) > longest {
		text = fmt.Sprintf("# %d lines are left out\n", len(lines)-end) + strings.Join(lines[len(lines)-end:], "")
	}
	what := strings.TrimPrefix(f.Rule.Text+"\n"+f.Detail, "\n")
	return fmt.Sprintf("broke %s (%s): %s\n\n%s", f.Rule.Name, f.Rule.Source, what, text)
}

// String prints the whole report, in lines that each end in a newline.
func (r Report) String() string {
	if r.Err != nil && r.Sessions == 0 {
		return fmt.Sprintf("FAIL: %v\n", r.Err)
	}
	if r.Err != nil {
		return fmt.Sprintf("FAIL after %d commands: %s\n", r.Commands, strings.TrimSpace(r.Err.Error()))
	}
	var reached, missed []string
	others := maps.Clone(r.Reached)
	for _, each := range Rules() {
		if n := others[each.Name]; n > 0 {
			reached = append(reached, fmt.Sprintf("%s=%d", each.Name, n))
		} else {
			missed = append(missed, each.Name)
		}
		delete(others, each.Name)
	}
	for _, name := range slices.Sorted(maps.Keys(others)) {
		reached = append(reached, fmt.Sprintf("%s=%d", name, others[name]))
	}
	return fmt.Sprintf("ok: commands=%d sessions=%d\n", r.Commands, r.Sessions) +
		paragraph("rules reached:", reached) + paragraph("rules not reached:", missed) + paragraph("skipped:", r.Skipped)
}

func paragraph(heading string, words []string) string {
	const width = 100
	if len(words) == 0 {
		return ""
	}
	var b strings.Builder
	line := heading
	for _, word := range words {
		if len(line)+1+len(word) > width {
			b.WriteString(line + "\n")
			line = " "
		}
		line += " " + word
	}
	return b.String() + line + "\n"
}

// Test fails t if the check did. Otherwise it logs the report, and adds a
// skipped subtest for each thing that was skipped.
func (r Report) Test(t *testing.T) {
	t.Helper()
	if r.Err != nil {
		t.Fatal(r)
	}
	t.Log(r)
	for _, name := range r.Skipped {
		t.Run(name, func(t *testing.T) { t.SkipNow() })
	}
}
