package matchtest

import (
	"errors"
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
	Err error
	// Sessions and Commands count what was judged, leaving out the shrinking.
	Sessions, Commands int
	// Skipped names the features that took effect in no generated session: they
	// were not asked for, never came up, or were always refused. CheckSymmetry adds
	// the comparisons that it could not make. Nothing is known of any of them.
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

// Rules returns what the kit checks with the features of [Features].
func Rules() []Rule { return rules(false) }

// LaterRules returns the rules that came after those of [Rules]. Only [LaterFeatures]
// and the checks of components put them to the test. The list grows with each release.
func LaterRules() []Rule { return rules(true) }

func rules(later bool) (all []Rule) {
	for id := range rule.Public {
		if id.Later() == later {
			all = append(all, Rule(id.Rule()))
		}
	}
	return all
}

// A Failure is a broken rule.
type Failure struct {
	// Rule is the first that was broken.
	Rule Rule
	// Detail says how it was broken, and gives the first difference if two
	// engines were compared. On the tape, order 7 is o7, firm 7 is F7 and series 7 is S7.
	Detail string
	// Tape ends with the command at fault. Curb's events for it, if they were
	// compared, are its expectations; the engine's own are comments.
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
	return fmt.Sprintf("broke %s (%s): %s\n%s\n\n%s", f.Rule.Name, f.Rule.Source, f.Rule.Text, f.Detail, text)
}

func report(result *trial.Result, strictness Strictness) Report {
	r := Report{Sessions: result.Sessions, Commands: result.Commands, Reached: map[string]int{}}
	for id := range rule.Public {
		if n := result.Reached[id]; n > 0 && (strictness != StatedRules || !id.Ours()) {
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

// generated is the report of a run of generated sessions.
func generated(result *trial.Result, strictness Strictness, skipped []string) Report {
	r := report(result, strictness)
	r.Skipped = skipped
	if f, failed := errors.AsType[*Failure](r.Err); failed {
		f.Tape = fmt.Sprintf("# from seed %d\n%s", f.Seed, f.Tape)
	} else if !result.Traded {
		// To refuse everything breaks no rule, and must not pass for that.
		r.Err = errors.New("matchtest: the engine never traded, so nothing is known of it")
	}
	return r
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
