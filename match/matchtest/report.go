package matchtest

import (
	"fmt"
	"strings"
	"testing"

	"github.com/curbmatch/curb/match/matchtest/internal/rule"
	"github.com/curbmatch/curb/match/matchtest/internal/trial"
)

// A Report is what a check found.
type Report struct {
	// Err is nil if the check passed, and a *Failure if a rule was broken.
	// Anything else says why the check could not run.
	Err                error
	Sessions, Commands int
	// Skipped names the features that no session used, and for CheckSymmetry the
	// comparisons that it could not make. Nothing is known of them.
	Skipped []string
	// Reached counts, by name, how often each rule was put to the test. A rule
	// that never was is absent.
	Reached map[string]int
}

// A Rule is one thing that the kit checks.
type Rule struct {
	// Name is short and stable, such as "customer-priority".
	Name string
	// Source is the exchange's rule number; or "D" for a decision of ours, "U" for
	// what is not confirmed, or "events" for the bookkeeping of events.
	Source string
	// Text says what must hold.
	Text string
}

// Rules returns everything that the kit checks.
func Rules() []Rule {
	all := make([]Rule, rule.Count)
	for id := range rule.Count {
		all[id] = Rule(id.Rule())
	}
	return all
}

// A Failure is a broken rule.
type Failure struct {
	Rule Rule
	// Detail says how it was broken, and gives the first difference if two
	// engines were compared. On the tape, order 7 is o7, firm 7 is F7 and series 7 is S7.
	Detail string
	// Tape ends with the command at fault. Curb's events for it, if they were
	// compared, are its expectations; the engine's own are comments.
	Tape string
	// Seed is that of the generated session, before it was shrunk.
	Seed uint64
}

func (f *Failure) Error() string {
	return fmt.Sprintf("broke %s (%s): %s\n%s\n\n%s", f.Rule.Name, f.Rule.Source, f.Rule.Text, f.Detail, f.Tape)
}

func (o Options) report(result *trial.Result, skipped []string) Report {
	r := Report{Sessions: result.Sessions, Commands: result.Commands, Skipped: skipped, Reached: map[string]int{}}
	for id := range rule.Count {
		if n := result.Reached[id]; n > 0 && (o.Strictness != StatedRules || !id.Ours()) {
			r.Reached[id.Rule().Name] = n
		}
	}
	if f := result.Failure; f != nil {
		failure := &Failure{Rule: Rule(f.Violation.ID.Rule()), Seed: f.Seed}
		failure.Detail, failure.Tape = f.Text()
		r.Err = failure
	}
	return r
}

// String prints the whole report.
func (r Report) String() string {
	if r.Err != nil {
		return fmt.Sprintf("FAIL after %d commands: %v", r.Commands, r.Err)
	}
	var reached, missed []string
	for _, each := range Rules() {
		if n := r.Reached[each.Name]; n > 0 {
			reached = append(reached, fmt.Sprintf("%s=%d", each.Name, n))
		} else {
			missed = append(missed, each.Name)
		}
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
