package feed

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/klauspost/compress/zstd"

	"github.com/curbmatch/curb/examples/internal/sheet"
	ot "github.com/curbmatch/curb/ordertypes"
)

// A Reader gathers files, in any order, for one backtest. Its zero value is ready to use.
// End with Data or, after an error, Close.
type Reader struct {
	// DateOrder is how to read a date such as 06-04-2017. If it is zero, the file must settle it.
	DateOrder DateOrder
	// Zone is that of times that name none. Nil is New York, or for Databento UTC.
	Zone *time.Location
	// Multipliers overrules those of some roots. The zero Symbol stands for every standard root.
	Multipliers map[ot.Symbol]int
	// Settlements holds the underlyings' official prices at expiry. A root's comes before its
	// underlying's.
	Settlements map[Expiry]ot.Price
	// BadRow, if set, is told of each row that cannot be read, which is then
	// skipped. Otherwise such a row is an error.
	BadRow func(error)
	// Progress, if set, is told how many more rows have been read, now and then.
	Progress func(rows int)

	summary Summary
	skipped skips
	names   *names
	spool   *spool
	cancels map[sale]bool
	venues  map[nameID]*venues
}

// A DateOrder says which comes first in a date such as 06-04-2017.
type DateOrder uint8

// The orders.
const (
	MonthFirst = DateOrder(sheet.MonthFirst)
	DayFirst   = DateOrder(sheet.DayFirst)
)

func (o DateOrder) String() string {
	switch o {
	case MonthFirst:
		return "mdy"
	case DayFirst:
		return "dmy"
	}
	return fmt.Sprint(uint8(o))
}

var errLayout = errors.New(`no known format. These are known:
  Cboe DataShop option trades, with quote_datetime, trade_price, best_bid and best_ask
  Cboe DataShop option quote intervals, with quote_datetime, bid and ask
  ThetaData option quotes or trades, with symbol, expiration, strike, right and a timestamp
  Databento OPRA quotes, trades or definitions, as DBN or as CSV with rtype and instrument_id
  Lean minute bars, with a name such as 20140605_twx_minute_quote_american_call_700000_20140621.csv
    or 20140605_twx_minute_quote.csv`)

func (r *Reader) init() {
	if r.names == nil {
		r.names, r.cancels, r.venues = newNames(), map[sale]bool{}, map[nameID]*venues{}
		r.spool = &spool{names: r.names}
	}
}

// Close drops what was read.
func (r *Reader) Close() error {
	err := r.spool.close()
	*r = Reader{}
	return err
}

func streamer() *sheet.Streamer {
	return &sheet.Streamer{Zstd: func(in io.Reader) (io.ReadCloser, error) {
		d, err := zstd.NewReader(in)
		if err != nil {
			return nil, err
		}
		return d.IOReadCloser(), nil
	}}
}

// Read reads one input, packed or not. An error begins with the file's name.
func (r *Reader) Read(name string, in io.Reader) error {
	return r.read(name, func(each func(sheet.File) error) error { return streamer().Unpack(name, in, each) })
}

// ReadPath is Read for a file or a folder.
func (r *Reader) ReadPath(name string) error {
	return r.read(name, func(each func(sheet.File) error) error { return streamer().UnpackPath(name, each) })
}

func (r *Reader) read(name string, unpack func(each func(sheet.File) error) error) error {
	r.init()
	tables := 0
	var unread error
	err := unpack(func(f sheet.File) error {
		switch err := r.readFile(f); {
		case f.Unread != nil:
			unread = cmp.Or(unread, fmt.Errorf("%s: %w", f.Name, err))
			r.note(f, "skipped: "+err.Error())
		case f.Member && errors.Is(err, errLayout): // a read-me or a licence
			r.note(f, "skipped: not market data")
		case err != nil:
			return fmt.Errorf("%s: %w", f.Name, err)
		default:
			tables++
		}
		return nil
	})
	if err == nil && tables == 0 {
		return cmp.Or(unread, fmt.Errorf("%s: holds %w", name, errLayout))
	}
	r.summary.Sources = append(r.summary.Sources, sheet.Printable(filepath.Base(name)))
	return err
}

func (r *Reader) readFile(f sheet.File) error {
	switch lower := strings.ToLower(f.Name); {
	case f.Unread != nil:
		return f.Unread
	case f.DBN != nil:
		return r.readDBN(f)
	case leanName.MatchString(lower):
		return r.readLean(f, leanName.FindStringSubmatch(lower))
	case leanStockName.MatchString(lower):
		return r.readLeanStock(f, leanStockName.FindStringSubmatch(lower))
	}
	return r.readTable(f)
}

func (r *Reader) note(f sheet.File, text string) {
	r.summary.Notes = append(r.summary.Notes, sheet.Printable(filepath.Base(f.Name))+": "+text)
}

func (r *Reader) caveat(text string) {
	if !slices.Contains(r.summary.Caveats, text) {
		r.summary.Caveats = append(r.summary.Caveats, text)
	}
}

func (r *Reader) countRow() {
	const stride = 1 << 12
	if r.summary.Rows++; r.summary.Rows%stride == 0 && r.Progress != nil {
		r.Progress(stride)
	}
}

func (r *Reader) add(records []record) error {
	for i := range records {
		if records[i].skip == skipCancel {
			r.cancels[saleOf(&records[i])] = true
		}
		if err := r.spool.add(&records[i]); err != nil {
			return err
		}
	}
	return nil
}

// refuse returns the error for a bad row or record, unless such are to be skipped.
func (r *Reader) refuse(f sheet.File, err error) error {
	if r.BadRow == nil {
		return err
	}
	r.BadRow(fmt.Errorf("%s: %w", f.Name, err))
	r.skipped.add(skipBad, 0)
	return nil
}

// readRows adds the records that parse makes of each line of a table.
func (r *Reader) readRows(t *sheet.Table, parse func(*row)) error {
	row := &row{Table: t, names: r.names}
	for line, cells := range t.Rows() {
		r.countRow()
		row.line, row.cells, row.err, row.records = line, cells, nil, row.records[:0]
		parse(row)
		var err error
		switch {
		case row.err == nil:
			err = r.add(row.records)
		case sheet.IsRemark(cells, isRight):
			r.skipped.add(skipRemark, 0)
		default:
			err = r.refuse(t.File, fmt.Errorf("line %d: %w", line, row.err))
		}
		if err != nil {
			return err
		}
	}
	for _, text := range t.Notes {
		r.note(t.File, text)
	}
	return t.Err
}

func isRight(cell string) bool {
	_, err := sheet.ParseRight(cell)
	return err == nil
}
