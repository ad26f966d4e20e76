package chainfile

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"github.com/curbmatch/curb/examples/internal/sheet"
	ot "github.com/curbmatch/curb/ordertypes"
)

// A table is one file being read.
type table struct {
	sheet.Table
	header
	Symbol ot.Symbol
	Rows   []Row
}

func (r Reader) parse(f sheet.File) (File, error) {
	h, err := findHeader(f.Text)
	if err != nil {
		return File{}, err
	}
	side := h.sides[0]
	t := table{header: h, Symbol: r.Symbol, Table: sheet.Table{
		File: f, Delimiter: h.delimiter, HeaderLine: h.line, Header: h.names,
		Order: r.Order, DateColumns: []int{side[expiryField], side[dateField], side[lastTradeField]},
	}}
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
	return File{Name: f.Name, Rows: t.Rows, Notes: t.Notes}, cmp.Or(t.fillDates(), t.fillUnderlyings())
}

func (t *table) readRows(common Row) error {
	var remarks []int
	for line, cells := range t.Body() {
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
		t.Note("skipped %d line(s) of remarks or totals, the first being line %d", len(remarks), remarks[0])
	}
	return nil
}

// isRemark reports whether a line that is no series may be passed over.
func isRemark(cells []string) bool {
	return sheet.IsRemark(cells, func(cell string) bool {
		_, _, notContract := parseContract(cell)
		_, notRight := sheet.ParseRight(cell)
		return notContract == nil || notRight == nil
	})
}

func (t *table) stamp(cell string, column int) (Stamp, error) {
	m, err := t.Moment(cell, column)
	return Stamp{Date: m.Date, Minute: int32(m.Clock / time.Minute)}, err
}

func (t *table) readLine(common Row, cells []string) error {
	if extra := cells[min(len(cells), len(t.names)):]; strings.Join(extra, "") != "" {
		return fmt.Errorf("%d cells under a header of %d: is there an unquoted %q in one?", len(cells), len(t.names), t.delimiter)
	}
	if t.Unended(common.Line) && strings.Join(t.names[min(len(cells), len(t.names)):], "") != "" {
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
	t.Note("%d empty %s cell(s) are read as 0, which the column never writes", seen[Unknown], name)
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
