package feed

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/curbmatch/curb/examples/internal/sheet"
)

// A Reader gathers files, in any order, for one backtest.
type Reader struct {
	// Order is how to read a date such as 06-04-2017.
	Order sheet.DateOrder
	// BadRow, if set, is told of each row that cannot be read, which is then
	// skipped. Otherwise such a row is an error.
	BadRow func(error)
	// Progress, if set, is told of each row.
	Progress func()

	data    Data
	records []record
	tables  int
}

// maxRows bounds memory, at about 300 bytes a row.
const maxRows = 10_000_000

var errLayout = errors.New("neither DataShop option trades, with a header such as quote_datetime,…,trade_price, " +
	"nor Lean minute bars, with a name such as 20140605_twx_minute_quote_american_call_700000_20140621.csv")

// Read reads one input: plain, gzip or zip. An error begins with the file's name.
func (r *Reader) Read(name string, in io.Reader) error {
	return r.source(name, func() error { return r.unpack(name, in, false) })
}

// ReadPath reads a file, or all those under a folder that are not hidden.
func (r *Reader) ReadPath(root string) error {
	info, err := os.Stat(root)
	if err != nil {
		return err
	}
	if !info.IsDir() {
		return r.source(root, func() error { return r.open(root, false) })
	}
	return r.source(root, func() error {
		return fs.WalkDir(os.DirFS(root), ".", func(name string, entry fs.DirEntry, err error) error {
			switch hidden := name != "." && strings.HasPrefix(filepath.Base(name), "."); {
			case err != nil:
				return fmt.Errorf("%s: %w", root, err)
			case hidden && entry.IsDir():
				return fs.SkipDir
			case hidden || entry.IsDir():
				return nil
			}
			return r.open(filepath.Join(root, name), true)
		})
	})
}

// source refuses an archive or a folder with no market data in it.
func (r *Reader) source(name string, read func() error) error {
	before := r.tables
	if err := read(); err != nil {
		return err
	}
	if r.tables == before {
		return fmt.Errorf("%s: holds %w", name, errLayout)
	}
	r.data.Sources = append(r.data.Sources, sheet.Printable(filepath.Base(name)))
	return nil
}

func (r *Reader) open(name string, inFolder bool) error {
	f, err := os.Open(name)
	if err != nil {
		return err
	}
	return errors.Join(r.unpack(name, f, inFolder), f.Close())
}

// unpack lets a read-me or a licence lie beside the data.
func (r *Reader) unpack(name string, in io.Reader, inFolder bool) error {
	return sheet.Unpack(name, in, func(f sheet.File) error {
		switch err := r.readFile(f); {
		case (f.Member || inFolder) && errors.Is(err, errLayout):
			r.note(f, "skipped: not market data")
		case err != nil:
			return fmt.Errorf("%s: %w", f.Name, err)
		default:
			r.tables++
		}
		return nil
	})
}

func (r *Reader) readFile(f sheet.File) error {
	if m := leanName.FindStringSubmatch(strings.ToLower(f.Name)); m != nil {
		return r.readLean(f, m)
	}
	return r.readDataShop(f)
}

func (r *Reader) note(f sheet.File, text string) {
	r.data.Notes = append(r.data.Notes, sheet.Printable(filepath.Base(f.Name))+": "+text)
}

func (r *Reader) caveat(texts ...string) {
	for _, text := range texts {
		if !slices.Contains(r.data.Caveats, text) {
			r.data.Caveats = append(r.data.Caveats, text)
		}
	}
}

// readRows adds the record that parse makes of each line of a table.
func (r *Reader) readRows(t *sheet.Table, parse func(*row) record) error {
	for line, cells := range t.Body() {
		if r.data.Rows++; r.data.Rows > maxRows {
			return fmt.Errorf("over the limit of %d rows in one run: give fewer files", maxRows)
		}
		if r.Progress != nil {
			r.Progress()
		}
		row := row{Table: t, line: line, cells: cells}
		rec := parse(&row)
		switch {
		case row.err == nil:
			r.records = append(r.records, rec)
		case sheet.IsRemark(cells, isRight):
			r.data.skip(skipRemark, 0)
		case r.BadRow == nil:
			return fmt.Errorf("line %d: %w", line, row.err)
		default:
			r.BadRow(fmt.Errorf("%s: line %d: %w", t.Name, line, row.err))
			r.data.skip(skipBad, 0)
		}
	}
	for _, text := range t.Notes {
		r.note(t.File, text)
	}
	return nil
}

func isRight(cell string) bool {
	_, err := sheet.ParseRight(cell)
	return err == nil
}
