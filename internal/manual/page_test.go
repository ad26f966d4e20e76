// Package manual_test keeps README.md and docs/*.md true. In every page:
//
//   - A "tape" block is played, and must expect something.
//   - A "go" block that is package main is run, and must print what the next
//     block, a "text" one, says. A line "..." there stands for any lines.
//   - Any other "go" block must stand in some Go file, but for indentation and
//     blank lines. A line "// ..." skips any number of that file's lines.
//   - Blocks marked sh, text, json, csv or fix are not run, and there are no others.
//   - Relative links lead to a file and heading that exist.
//   - Code spans that look like a declaration, a test or a file of this
//     repository name one that exists.
package manual_test

import (
	"fmt"
	"os"
	"path"
	"regexp"
	"strings"
	"unicode"
)

const root = "../.."

// A page is a Markdown file, taken apart as far as the checks need.
type page struct {
	path    string // from the root
	blocks  []block
	links   []mention
	spans   []mention
	anchors map[string]bool
}

// A block is the text between two fences.
type block struct {
	line           int // of the opening fence
	language, text string
}

type mention struct {
	line int
	text string
}

var (
	codeSpan = regexp.MustCompile("`([^`]+)`")
	link     = regexp.MustCompile(`\]\(([^) ]+)\)`)
	heading  = regexp.MustCompile(`^#+ (.*)`)
)

func readPage(name string) (*page, error) {
	text, err := os.ReadFile(path.Join(root, name))
	if err != nil {
		return nil, err
	}
	return parsePage(name, string(text))
}

func parsePage(name, text string) (*page, error) {
	p := &page{path: name, anchors: map[string]bool{}}
	var open *block
	for i, line := range strings.Split(strings.ReplaceAll(text, "\r\n", "\n"), "\n") {
		language, fence := strings.CutPrefix(strings.TrimSpace(line), "```")
		switch {
		case fence && open == nil:
			open = &block{line: i + 1, language: language}
		case fence:
			p.blocks, open = append(p.blocks, *open), nil
		case open != nil:
			open.text += line + "\n"
		default:
			p.readProse(i+1, line)
		}
	}
	if open != nil {
		return nil, p.at(open.line, fmt.Errorf("the %q block does not end", open.language))
	}
	return p, nil
}

func (p *page) readProse(number int, line string) {
	if m := heading.FindStringSubmatch(line); m != nil {
		p.anchors[anchorOf(m[1])] = true
	}
	for _, m := range codeSpan.FindAllStringSubmatch(line, -1) {
		p.spans = append(p.spans, mention{number, m[1]})
	}
	for _, m := range link.FindAllStringSubmatch(codeSpan.ReplaceAllString(line, ""), -1) {
		p.links = append(p.links, mention{number, m[1]})
	}
}

// anchorOf spells a heading as GitHub does in a link.
func anchorOf(title string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == ' ':
			return '-'
		case r == '-' || r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r):
			return unicode.ToLower(r)
		default:
			return -1
		}
	}, title)
}

// at says where in the page an error is, if there is one.
func (p *page) at(line int, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s:%d: %w", p.path, line, err)
}
