package obligation

import (
	"fmt"
	"strings"
	"text/tabwriter"

	ot "github.com/curbmatch/curb/ordertypes"
)

// A Share is a proportion in hundredths of a percent. It is rounded down, so it
// reaches a whole percentage only if the exact figure does.
type Share int

const whole Share = 100_00

// String prints s as "89.99%".
func (s Share) String() string { return fmt.Sprintf("%d.%02d%%", s/100, s%100) }

func percent(n int) Share { return Share(n) * 100 }

func shareOf(part, total ot.Size) Share {
	return Share(seriesTime{lo: uint64(part)}.scale(int64(whole), seriesTime{lo: uint64(total)}))
}

func verdict(met bool, otherwise string) string {
	if met {
		return "ok"
	}
	return otherwise
}

// A table's lines have their cells separated by tabs.
type table struct {
	title string
	lines []string
}

func newTable(title, header string) *table { return &table{title: title, lines: []string{header}} }

func (t *table) row(cells ...any) {
	words := make([]string, len(cells))
	for i, cell := range cells {
		words[i] = fmt.Sprint(cell)
	}
	t.lines = append(t.lines, strings.Join(words, "\t"))
}

func (t *table) String() string {
	if len(t.lines) == 1 {
		return t.title + ": nothing to report\n"
	}
	var text strings.Builder
	w := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	fmt.Fprintf(w, "%s\n%s\n", t.title, strings.Join(t.lines, "\n"))
	_ = w.Flush() // a Builder cannot fail
	return text.String()
}
