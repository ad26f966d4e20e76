package manual_test

import (
	"errors"
	"fmt"
	"go/token"
	"io"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/curbmatch/curb/match"
	"github.com/curbmatch/curb/match/tape"
)

// check returns everything that is wrong with a page.
func (s *source) check(t *testing.T, p *page) error {
	var faults []error
	for i, b := range p.blocks {
		faults = append(faults, p.at(b.line, s.checkBlock(t, b, p.blocks[i+1:])))
	}
	for _, m := range p.links {
		faults = append(faults, p.at(m.line, checkLink(p, m.text)))
	}
	for _, m := range p.spans {
		faults = append(faults, p.at(m.line, s.checkSpan(p, m.text)))
	}
	return errors.Join(faults...)
}

var (
	packageMain = regexp.MustCompile(`(?m)^package main$`)
	expectation = regexp.MustCompile(`(?m)^\s*>`)
)

func (s *source) checkBlock(t *testing.T, b block, later []block) error {
	switch b.language {
	case "sh", "text", "json", "csv", "fix":
		return nil
	case "tape":
		return playTape(b)
	case "go":
		if packageMain.MatchString(b.text) {
			return runProgram(t, b, later)
		}
		if !s.holds(b.text) {
			return errors.New("no Go file has this fragment")
		}
		return nil
	default:
		return fmt.Errorf("unknown language %q", b.language)
	}
}

func playTape(b block) error {
	if !expectation.MatchString(b.text) {
		return errors.New("the tape expects nothing")
	}
	engine, err := match.New(match.Config{})
	if err != nil {
		return err
	}
	// The padding gives the tape's lines their numbers in the page.
	return tape.NewPlayer(engine, tape.Options{}).Play(io.Discard, strings.NewReader(strings.Repeat("\n", b.line)+b.text))
}

// runProgram runs a program from outside the module, so that, like a user's, it
// cannot import an internal package.
func runProgram(t *testing.T, b block, later []block) error {
	if len(later) == 0 || later[0].language != "text" {
		return errors.New("no text block follows with the program's output")
	}
	dir := t.TempDir()
	file, program := filepath.Join(dir, "main.go"), filepath.Join(dir, "main.exe")
	if err := os.WriteFile(file, fmt.Appendf(nil, "//line page.md:%d\n%s", b.line+1, b.text), 0o600); err != nil {
		return err
	}
	build := exec.CommandContext(t.Context(), "go", "build", "-o", program, file)
	build.Dir, build.Env = root, append(os.Environ(), "GOWORK=off")
	if strings.Contains(b.text, backtestModule) {
		build.Dir = path.Join(root, backtestModule)
	}
	if out, err := build.CombinedOutput(); err != nil {
		return fmt.Errorf("%w:\n%s", err, out)
	}
	run := exec.CommandContext(t.Context(), program)
	run.Dir = dir // it may write files
	out, err := run.CombinedOutput()
	if err != nil {
		return fmt.Errorf("%w:\n%s", err, out)
	}
	if !shows(later[0].text, string(out)) {
		return fmt.Errorf("the program prints:\n%sand the page says:\n%s", out, later[0].text)
	}
	return nil
}

const backtestModule = "examples/backtest"

// shows reports whether a page's text is the output. A line "..." stands for any lines.
func shows(text, output string) bool {
	pattern := "^"
	for line := range strings.Lines(text) {
		if line == "...\n" {
			pattern += `(.*\n)*`
		} else {
			pattern += regexp.QuoteMeta(line)
		}
	}
	return regexp.MustCompile(pattern + "$").MatchString(output)
}

func checkLink(from *page, target string) error {
	if strings.Contains(target, "://") {
		return nil
	}
	name, anchor, _ := strings.Cut(target, "#")
	to := from
	if name != "" {
		name = path.Join(path.Dir(from.path), name)
		if !exists(name) {
			return fmt.Errorf("link to %s: no such file", target)
		}
		if path.Ext(name) != ".md" {
			return nil
		}
		var err error
		if to, err = readPage(name); err != nil {
			return err
		}
	}
	if anchor != "" && !to.anchors[anchor] {
		return fmt.Errorf("link to %s: no such heading", target)
	}
	return nil
}

func exists(name string) bool {
	_, err := os.Stat(path.Join(root, name))
	return err == nil
}

var (
	qualifiedName = regexp.MustCompile(`^((\w+)\.[A-Z]\w*(?:\.\w+)?)(?:[({].*)?$`)
	testName      = regexp.MustCompile(`^(?:Test|Example|Benchmark|Fuzz)[A-Z_]\w*$`)
	tapeName      = regexp.MustCompile(`^[\w-]+\.tape$`)
	repoPath      = regexp.MustCompile(`^([\w.]+)/[\w./-]*$`)
)

func (s *source) checkSpan(p *page, span string) error {
	if rest, ok := strings.CutPrefix(span, "ot."); ok {
		span = "ordertypes." + rest
	}
	if m := qualifiedName.FindStringSubmatch(span); m != nil && s.ours(m[2]) && !s.declared[m[1]] {
		return fmt.Errorf("%s is not declared", m[1])
	}
	if testName.MatchString(span) && !s.tests[span] {
		return fmt.Errorf("there is no test %s", span)
	}
	// Elsewhere a bare name may be a file of the reader's.
	if p.path == "docs/rule-map.md" && tapeName.MatchString(span) && !s.tapes[span] {
		return fmt.Errorf("there is no tape %s", span)
	}
	if m := repoPath.FindStringSubmatch(span); m != nil && exists(m[1]) && !exists(strings.TrimSuffix(span, "...")) {
		return fmt.Errorf("there is no file %s", span)
	}
	return nil
}

// ours reports whether a qualifier is one of our packages or exported types.
func (s *source) ours(qualifier string) bool {
	return s.packages[qualifier] || token.IsExported(qualifier) && s.declared[qualifier]
}
