package chainfile

import (
	"cmp"
	"fmt"
	"iter"
	"regexp"
	"slices"
	"strings"
	"sync"

	ot "github.com/curbmatch/curb/ordertypes"
)

// A table is one file being read.
type table struct {
	Reader
	File
	header
	text string
	// unendedLine is the number that a last line with no line feed would have.
	unendedLine int

	mark      func() byte // decimalMark, worked out only if a number needs it
	orders    map[int]DateOrder
	spellings map[string]spelling
	prices    map[string]ot.Price
}

func (r Reader) parse(name string, data []byte) (File, error) {
	t := table{
		Reader: r, File: File{Name: name}, text: decode(data),
		orders: map[int]DateOrder{}, spellings: map[string]spelling{}, prices: map[string]ot.Price{},
	}
	t.unendedLine = strings.Count(t.text, "\n") + 1
	t.mark = sync.OnceValue(t.decimalMark)
	var err error
	if t.header, err = findHeader(t.text); err != nil {
		return File{}, err
	}
	var common Row
	if t.cboe() {
		if common, err = t.readTitles(); err != nil {
			return File{}, err
		}
	}
	if err := t.readRows(common); err != nil {
		return File{}, err
	}
	if t.cboe() && common.Underlying.IsZero() {
		underlying := cmp.Or(t.Symbol, shortestRoot(t.Rows))
		for i := range t.Rows {
			t.Rows[i].Underlying = underlying
		}
	}
	t.fillCounts("volume", func(r *Row) *Count { return &r.Volume })
	t.fillCounts("open interest", func(r *Row) *Count { return &r.OpenInterest })
	return t.File, cmp.Or(t.fillDates(), t.fillUnderlyings())
}

func (t *table) note(format string, args ...any) {
	t.Notes = append(t.Notes, fmt.Sprintf(format, args...))
}

// body yields the lines after the header, less any repeat of it.
func (t *table) body() iter.Seq2[int, []string] {
	return func(yield func(int, []string) bool) {
		for line, cells := range records(t.text, t.delimiter) {
			if line > t.line && !slices.Equal(cells, t.names) && !yield(line, cells) {
				return
			}
		}
	}
}

func (t *table) readRows(common Row) error {
	var remarks []int
	for line, cells := range t.body() {
		common.Line = line
		err := t.readLine(common, cells)
		switch {
		case err != nil && isRemark(cells):
			remarks = append(remarks, line)
		case err != nil:
			return fmt.Errorf("line %d: %w", line, err)
		case len(t.Rows) > maxRows:
			return fmt.Errorf("over the limit of %d series in a file: split it", maxRows)
		}
	}
	if len(t.Rows) == 0 {
		return fmt.Errorf("no series after the header on line %d", t.line)
	}
	if len(remarks) > 0 {
		t.note("skipped %d line(s) of remarks or totals, the first being line %d", len(remarks), remarks[0])
	}
	return nil
}

var (
	totalPattern = regexp.MustCompile(`(?i)^((grand |sub)?totals?|sum)\b`)
	prosePattern = regexp.MustCompile(`\pL{2}[:,.]? +\pL{2}|\pL: `)
)

// isRemark reports whether a line that is no series is a comment, a total, or
// prose alone in its row. Anything else may be a damaged series.
func isRemark(cells []string) bool {
	filled := slices.DeleteFunc(slices.Clone(cells), func(cell string) bool { return cell == "" })
	namesSeries := slices.ContainsFunc(filled, func(cell string) bool { // SUM is a ticker too
		_, _, notContract := parseContract(cell)
		_, notRight := parseRight(cell)
		return notContract == nil || notRight == nil
	})
	return filled[0][0] == '#' ||
		!namesSeries && (totalPattern.MatchString(filled[0]) || len(filled) == 1 && prosePattern.MatchString(filled[0]))
}

func (t *table) readLine(common Row, cells []string) error {
	if extra := cells[min(len(cells), len(t.names)):]; strings.Join(extra, "") != "" {
		return fmt.Errorf("%d cells under a header of %d: is there an unquoted %q in one?", len(cells), len(t.names), t.delimiter)
	}
	if common.Line == t.unendedLine && strings.Join(t.names[min(len(cells), len(t.names)):], "") != "" {
		return fmt.Errorf("%d cells under a header of %d, and then the file ends: was the download cut off?", len(cells), len(t.names))
	}
	rows := t.Rows
	for i, side := range t.sides {
		if t.cboe() && side.blank(cells) && !t.sides[1-i].blank(cells) {
			continue // a strike with only a call, or only a put
		}
		r := rowReader{table: t, cells: cells, side: side, row: common}
		if r.read(); r.err != nil {
			return r.err
		}
		rows = append(rows, r.row)
	}
	t.Rows = rows
	return nil
}

func cellAt(cells []string, i int) string {
	if i < 0 || i >= len(cells) {
		return ""
	}
	return cells[i]
}

// fillCounts takes a missing count as zero in a column that has numbers but
// never a 0, since that is how the file spells it. Otherwise it stays unknown.
func (t *table) fillCounts(name string, count func(*Row) *Count) {
	var seen [Some + 1]int
	for i := range t.Rows {
		seen[*count(&t.Rows[i])]++
	}
	if seen[Unknown] == 0 || seen[None] > 0 || seen[Some] == 0 {
		return
	}
	for i := range t.Rows {
		*count(&t.Rows[i]) = max(*count(&t.Rows[i]), None)
	}
	t.note("%d empty %s cell(s) are read as 0, which the column never writes", seen[Unknown], name)
}

// fillDates gives an undated row the date of the others, if they have just one.
func (t *table) fillDates() error {
	return fill(t.Rows, "date", func(r *Row) ot.Date { return r.At.Date }, func(r, from *Row) { r.At = from.At })
}

func (t *table) fillUnderlyings() error {
	return fill(t.Rows, "symbol", func(r *Row) ot.Symbol { return r.Underlying }, func(r, from *Row) {
		r.Underlying, r.Series.Root = from.Underlying, from.Underlying
	})
}

// fill copies a value into the rows that lack it, if all the rest agree on it.
func fill[T comparable](rows []Row, name string, value func(*Row) T, set func(r, from *Row)) error {
	var none T
	var source *Row
	several := false
	for i := range rows {
		if v := value(&rows[i]); v != none {
			source = cmp.Or(source, &rows[i])
			several = several || v != value(source)
		}
	}
	for i := range rows {
		switch {
		case source == nil || value(&rows[i]) != none:
		case several:
			return fmt.Errorf("line %d: no %s, and the other rows have several", rows[i].Line, name)
		default:
			set(&rows[i], source)
		}
	}
	return nil
}
