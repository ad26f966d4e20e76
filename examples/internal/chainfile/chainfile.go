// Package chainfile reads option chains as people download them.
//
// It knows Cboe's layouts, and any table that has series' symbols, or an expiry,
// a strike and a right, with one series or a call and a put on each row. A series
// may have many rows: one for each day, interval, trade or exchange.
// The file fields.go has every name of a column, and package sheet every spelling of
// a symbol. Case, spaces and punctuation in names are ignored.
//
// In Cboe's downloads a suffix such as -E marks one exchange's row, and the composite
// is used where there is one. The five-letter codes from before 2010 name no expiry
// day, and are refused. In other tables:
//
//   - A column of exchanges is the options', unless it gives each stock one stock exchange.
//   - A date or time under an unknown name is used, with a note, if it tells a series'
//     rows apart or is one date throughout.
//   - Strikes about 1,000 times the stock's price are read as thousandths. Others that
//     are far from it get a note, as do series that had expired.
//   - An empty count is zero in a column that has numbers but never a 0, and is
//     otherwise unknown.
//   - An unknown root goes under an underlying that has the same stock price. Its
//     spelling is not enough: SNOW is no weekly on SNO.
//
// What a file does not say stays zero in a [Row]. What it says ambiguously is
// an error that names the line, the value and the remedy.
package chainfile

import (
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/curbmatch/curb/examples/internal/sheet"
	ot "github.com/curbmatch/curb/ordertypes"
)

// A Row is what one line of a file says about one series.
type Row struct {
	// Series has no Root if the file names no symbol at all.
	Series     ot.Series
	Underlying ot.Symbol
	// StockPrice is the underlying's last price, and PriorClose the close that
	// the file measures its change from.
	StockPrice, PriorClose ot.Price
	At                     sheet.Moment
	Line                   int
	LastTrade              ot.Date
	Volume, OpenInterest   Count
	// OneExchange marks one exchange's row, as opposed to the composite.
	OneExchange bool
	// NotStock says that the title calls the underlying an index or a fund.
	NotStock bool
}

// A Count is a volume or an open interest. The rules ask only whether it is
// zero, which spares deciding if "5.000" is five or five thousand.
type Count uint8

// The counts, in rising order of evidence.
const (
	Unknown Count = iota
	None
	Some
)

// A File is one table's rows.
type File struct {
	// Name is "archive.zip:member.csv" for a member of an archive.
	Name string
	Rows []Row
	// Trades says that the rows are trades, so a series that did not trade is absent.
	Trades bool
	// Notes tell of anything that was skipped or settled from context.
	Notes []string
}

// Given is what the user says of files that do not say it themselves. Any of it may be zero.
type Given struct {
	Symbol ot.Symbol
	Price  ot.Price
	Date   ot.Date
	// Order is how to read a date such as 06-04-2017.
	Order sheet.DateOrder
	Zone  *time.Location
	// StrikeScale is how many of a strike column's units make a dollar.
	StrikeScale int64
	Columns     []Naming
}

// A Reader reads chain files.
type Reader struct {
	Given
	// Each receives the tables in turn. Its error ends the reading.
	Each func(File) error
}

// maxRows is the most series in one table.
const maxRows = 2_000_000

var errNoHeader = fmt.Errorf("not an option chain: the first %d lines have no header above options' symbols, "+
	"nor one that names an expiry, a strike and a right", maxTitleLines)

// Read reads every table in one input. An error begins with the file's name.
func (r Reader) Read(name string, in io.Reader) error {
	return r.read(name, func(each func(sheet.File) error) error { return sheet.Unpack(name, in, each) })
}

// ReadPath is Read for a file or a folder.
func (r Reader) ReadPath(name string) error {
	return r.read(name, func(each func(sheet.File) error) error { return sheet.UnpackPath(name, each) })
}

func (r Reader) read(name string, unpack func(each func(sheet.File) error) error) error {
	tables := 0
	err := unpack(func(f sheet.File) error {
		if f.Unread != nil {
			return r.Each(File{Name: f.Name, Notes: []string{"skipped: " + f.Unread.Error()}})
		}
		file, err := r.parse(f)
		switch {
		case f.Member && errors.Is(err, errNoHeader): // a read-me or a licence
			return r.Each(File{Name: f.Name, Notes: []string{"skipped: not an option chain"}})
		case err != nil:
			return fmt.Errorf("%s: %w", f.Name, err)
		}
		tables++
		return r.Each(file)
	})
	if err == nil && tables == 0 {
		return fmt.Errorf("%s: no option chain in the archive or folder", name)
	}
	return err
}
