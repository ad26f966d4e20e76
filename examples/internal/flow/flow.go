// Package flow reads order-by-order market data as messages for a price-time book.
//
// [Read] recognises three CSV layouts by their content: LOBSTER's message file,
// Databento's MBO schema, and the common flow of Curb's benchmarks. [ReadDepth]
// reads Databento's MBP-10 schema, to check a rebuilt book against.
//
// Both take files as editors and spreadsheets leave them: with a byte order
// mark, any line ending, blank lines, # comments, titles, quotes, another
// delimiter, or a header that was added or repeated. Under a header that names
// them, columns may come in any order. An error names the line and the cause.
package flow

import (
	"errors"
	"fmt"
	"io"

	ot "github.com/curbmatch/curb/ordertypes"
)

// A Format is a layout that Read recognises.
type Format string

// The formats.
const (
	LOBSTER   Format = "LOBSTER messages"
	Databento Format = "Databento MBO"
	Common    Format = "common flow"
)

// An Op is what a Message does to a book.
type Op uint8

// The ops.
const (
	// None leaves the book alone: a hidden execution, a halt or a trade summary.
	None Op = iota
	// Add enters an order, which trades if it is marketable.
	Add
	// Cancel takes the order out.
	Cancel
	// Reduce takes Size off it, and it keeps its place.
	Reduce
	// Modify gives it Price and an open size of Size.
	Modify
	// Execute reports that it traded Size at Price. An earlier Add names it.
	Execute
	// Clear empties the book.
	Clear
)

// A Message is one change to one book.
type Message struct {
	// Time never goes backwards in a file.
	Time  ot.Time
	ID    ot.OrderID
	Price ot.Price
	Size  ot.Size
	Line  uint32
	// Sequence is the venue's number in a Databento file, which several messages can share.
	Sequence uint32
	// Book numbers the file's instruments from 0. Order ids are unique within one.
	Book uint16
	Op   Op
	// Side is that of the order that ID names.
	Side ot.Side
	IOC  bool
}

// An Instrument is one venue's book in one security, by Databento's ids. In the
// other formats it is zero.
type Instrument struct {
	Publisher, ID uint32
}

// A File is the whole of one file.
type File struct {
	Format Format
	// Messages has one for each row, and two for a common flow's cancel-then-new.
	Messages []Message
	Rows     int
	// Instruments is indexed by Message.Book.
	Instruments []Instrument
	// Unmatched counts the executions of orders that the file never added. Their Op is None.
	Unmatched int
}

// Limits on a file.
const (
	MaxRows  = 50_000_000
	MaxBooks = 60_000
)

// Read reads a whole file.
func Read(in io.Reader) (*File, error) {
	t := newTable(in)
	l, err := t.recognise(databentoLayout(), lobsterLayout(), commonLayout(), depthLayout())
	if err != nil {
		return nil, err
	}
	f := &File{Format: l.format, Instruments: []Instrument{{}}}
	var read func(*row)
	switch l.format {
	case LOBSTER:
		read = (&lobsterReader{File: f, added: map[ot.OrderID]bool{}}).read
	case Databento:
		read = newDatabentoReader(f).read
	case Common:
		read = f.readCommon
	default:
		return nil, errors.New("this is a Databento file of price levels, not of orders: use the MBO schema")
	}
	if f.Rows, err = t.each(read); err != nil {
		return nil, err
	}
	return f, nil
}

// A Depth is a book's best levels once all messages with one sequence number are in.
type Depth struct {
	Instrument Instrument
	Sequence   uint32
	Line       uint32
	// Bids and Asks are best first, and zero where the book has no more.
	Bids, Asks [DepthLevels]ot.Level
}

// DepthLevels is the levels on each side of a Depth.
const DepthLevels = 10

// ReadDepth reads a Databento MBP-10 file, and keeps the last row of each sequence number.
func ReadDepth(in io.Reader) ([]Depth, error) {
	t := newTable(in)
	l, err := t.recognise(depthLayout(), databentoLayout(), lobsterLayout(), commonLayout())
	if err != nil {
		return nil, err
	}
	if l.format != tenLevels {
		return nil, fmt.Errorf("this is a file of orders (%s), not Databento's ten levels (MBP-10)", l.format)
	}
	r := depthReader{last: map[Instrument]int{}}
	if _, err := t.each(r.read); err != nil {
		return nil, err
	}
	return r.depths, nil
}
