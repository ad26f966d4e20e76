// Package chainfile reads option chains as people download them.
//
// It knows Cboe's layouts, which have a call and a put on each row, and any
// table of one series a row whose header names an OSI symbol, or an expiry, a
// strike and a right. A file may be plain, gzip or zip. [Reader.Read] tells all
// of these apart by content. docs/strikes.md lists the names and spellings.
//
// What a file does not say stays zero in a [Row]. What it says ambiguously is
// an error that names the line, the value and the remedy.
package chainfile

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"
	"unicode"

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
	At                     Stamp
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
	// Notes tell of anything that was skipped or settled from context.
	Notes []string
}

// A Reader reads chain files.
type Reader struct {
	// Symbol is the underlying of a file that names none.
	Symbol ot.Symbol
	// Order is how to read a date such as 06-04-2017.
	Order DateOrder
	// Each receives the tables in turn. Its error ends the reading.
	Each func(File) error
}

// The limits on one input.
const (
	maxFileBytes    = 256 << 20 // as stored, and for each table once unpacked
	maxArchiveBytes = 2 << 30   // everything in it, unpacked
	maxMembers      = 10_000
	maxNesting      = 3
	maxRows         = 2_000_000 // series in one table
)

var errNoHeader = errors.New("not an option chain")

// Read reads every table in one input. An error begins with the file's name.
func (r Reader) Read(name string, in io.Reader) error {
	u := unpacker{Reader: r, bytesLeft: maxArchiveBytes, membersLeft: maxMembers}
	return u.read(name, in, 0)
}

type unpacker struct {
	Reader
	bytesLeft   int64
	membersLeft int
	tables      int
}

func (u *unpacker) read(name string, in io.Reader, depth int) error {
	data, err := u.load(in, depth)
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	switch {
	case bytes.HasPrefix(data, []byte("\x1f\x8b")):
		unzipped, err := gzip.NewReader(bytes.NewReader(data))
		if err != nil {
			return fmt.Errorf("%s: damaged gzip file: %w", name, err)
		}
		return u.read(name, unzipped, depth+1)
	case bytes.HasPrefix(data, []byte("PK\x03\x04")), bytes.HasPrefix(data, []byte("PK\x05\x06")):
		return u.readZip(name, data, depth)
	}
	file, err := u.parse(name, data)
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	u.tables++
	return u.Each(file)
}

func (u *unpacker) load(in io.Reader, depth int) ([]byte, error) {
	if depth > maxNesting {
		return nil, fmt.Errorf("packed more than %d times over", maxNesting)
	}
	data, err := io.ReadAll(io.LimitReader(in, maxFileBytes+1))
	u.bytesLeft -= int64(len(data))
	switch {
	case err != nil:
		return nil, fmt.Errorf("cannot be read to its end: %w", err)
	case len(data) > maxFileBytes:
		return nil, fmt.Errorf("over the limit of %d MiB: split it", maxFileBytes>>20)
	case u.bytesLeft < 0:
		return nil, fmt.Errorf("the archive unpacks to over the limit of %d GiB: split it", maxArchiveBytes>>30)
	}
	return data, nil
}

func (u *unpacker) readZip(name string, data []byte, depth int) error {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return fmt.Errorf("%s: damaged zip file: %w", name, err)
	}
	if u.membersLeft -= len(archive.File); u.membersLeft < 0 {
		return fmt.Errorf("%s: over the limit of %d members", name, maxMembers)
	}
	before := u.tables
	for _, member := range archive.File {
		switch {
		case member.Name == "[Content_Types].xml" || member.Name == "mimetype":
			return fmt.Errorf("%s: a spreadsheet workbook: save it as CSV", name)
		case member.FileInfo().IsDir() || strings.HasPrefix(path.Base(member.Name), "."):
			continue
		}
		if err := u.readMember(name+":"+printable(member.Name), member, depth+1); err != nil {
			return err
		}
	}
	if u.tables == before {
		return fmt.Errorf("%s: no option chain in the archive", name)
	}
	return nil
}

// readMember lets an archive hold a read-me or a licence beside its chains.
func (u *unpacker) readMember(name string, member *zip.File, depth int) error {
	in, err := member.Open()
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	err = u.read(name, in, depth)
	if errors.Is(err, errNoHeader) {
		err = u.Each(File{Name: name, Notes: []string{"skipped: " + errNoHeader.Error()}})
	}
	return errors.Join(err, in.Close())
}

// printable makes text from a file safe to show on a terminal.
func printable(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsPrint(r) {
			return r
		}
		return '?'
	}, s)
}
