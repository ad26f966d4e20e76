package flow

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	ot "github.com/curbmatch/curb/ordertypes"
)

// The columns that both schemas start with, and then the MBO schema's.
const (
	dbPublisher = iota
	dbInstrument
	dbSequence
	dbShared
)

const (
	mboTime = dbShared + iota
	mboAction
	mboSide
	mboPrice
	mboSize
	mboID
	mboFlags
	mboChannel // not read: it tells this schema from those of price levels
)

// badReceiveTime is Databento's F_BAD_TS_RECV flag.
const badReceiveTime = 8

func databentoLayout() layout {
	return layout{format: Databento, columns: []string{
		"publisher_id", "instrument_id", "sequence", "ts_recv", "action", "side", "price", "size", "order_id", "flags", "channel_id",
	}}
}

type databentoReader struct {
	*File
	books map[Instrument]*databentoBook
	now   ot.Time
}

type databentoBook struct {
	number uint16
	now    ot.Time
	// filled has each order that was added, and the size of its fills that the
	// feed has yet to take off the book.
	filled map[ot.OrderID]ot.Size
}

func newDatabentoReader(f *File) *databentoReader {
	f.Instruments = nil
	return &databentoReader{File: f, books: map[Instrument]*databentoBook{}}
}

func (d *databentoReader) read(r *row) {
	book, received := d.book(r), r.timestamp(mboTime)
	if r.whole(mboFlags, 0, math.MaxUint8)&badReceiveTime == 0 {
		if received < book.now {
			r.fail(mboTime, "earlier than this instrument's last row: the rows must be in the feed's order")
		}
		// Instruments keep their order only each within itself.
		book.now, d.now = received, max(d.now, received)
	}
	m := Message{Line: r.number, Time: d.now, Book: book.number, Sequence: r.sequence()}
	switch action := strings.ToUpper(r.cell(mboAction)); action {
	case "T", "N":
	case "R":
		m.Op = Clear
		clear(book.filled)
	case "A", "C", "M", "F":
		m.ID, m.Size = r.id(mboID), r.size(mboSize)
		if _, known := book.filled[m.ID]; action == "F" && !known {
			d.Unmatched++
			break
		}
		m.Side, m.Price = r.side(mboSide, "B", "A"), r.dollars(mboPrice)
		book.interpret(action, &m)
	default:
		r.fail(mboAction, "want A, C, M, R, T, F or N")
	}
	d.Messages = append(d.Messages, m)
}

// interpret sets m's Op. In the feed a fill (F) leaves the book alone, and a
// cancel (C) or modify (M) then takes the size off. Here the fill is what trades,
// so that much of the cancel is dropped.
func (b *databentoBook) interpret(action string, m *Message) {
	filled, known := b.filled[m.ID]
	switch {
	case action == "F":
		m.Op, b.filled[m.ID] = Execute, filled+m.Size
	case action == "A", action == "M" && !known:
		m.Op, b.filled[m.ID] = Add, 0
	case action == "M":
		m.Op, b.filled[m.ID] = Modify, 0
	default:
		done := min(filled, m.Size)
		if done > 0 {
			b.filled[m.ID] -= done
		}
		if m.Size -= done; m.Size > 0 {
			m.Op = Reduce
		}
	}
}

func (d *databentoReader) book(r *row) *databentoBook {
	instrument := r.instrument()
	book := d.books[instrument]
	if book == nil {
		if len(d.books) == MaxBooks {
			r.fail(dbInstrument, "more than %d instruments: split the file", MaxBooks)
		}
		book = &databentoBook{number: uint16(len(d.books)), filled: map[ot.OrderID]ot.Size{}}
		d.books[instrument], d.Instruments = book, append(d.Instruments, instrument)
	}
	return book
}

const tenLevels Format = "Databento MBP-10"

func depthLayout() layout {
	l := layout{format: tenLevels, columns: databentoLayout().columns[:dbShared]}
	for i := range DepthLevels {
		for _, name := range []string{"bid_px", "bid_sz", "ask_px", "ask_sz"} {
			l.columns = append(l.columns, fmt.Sprintf("%s_%02d", name, i))
		}
	}
	return l
}

type depthReader struct {
	depths []Depth
	last   map[Instrument]int
}

func (d *depthReader) read(r *row) {
	depth := Depth{Instrument: r.instrument(), Sequence: r.sequence(), Line: r.number}
	for i := range DepthLevels {
		depth.Bids[i], depth.Asks[i] = r.level(dbShared+4*i), r.level(dbShared+4*i+2)
	}
	if i, ok := d.last[depth.Instrument]; ok && d.depths[i].Sequence == depth.Sequence {
		d.depths[i] = depth
		return
	}
	d.last[depth.Instrument] = len(d.depths)
	d.depths = append(d.depths, depth)
}

// level reads a price and the size beside it. With no size, the price is a placeholder.
func (r *row) level(price int) ot.Level {
	size := ot.Size(r.whole(price+1, 0, math.MaxUint32))
	if size == 0 {
		return ot.Level{}
	}
	return ot.Level{Price: r.dollars(price), Size: size}
}

func (r *row) instrument() Instrument {
	return Instrument{uint32(r.whole(dbPublisher, 0, math.MaxUint32)), uint32(r.whole(dbInstrument, 0, math.MaxUint32))}
}

func (r *row) sequence() uint32 { return uint32(r.whole(dbSequence, 0, math.MaxUint32)) }

// dollars reads a price in dollars or, as Databento writes it unless asked
// otherwise, in billionths. A whole number beyond any price in dollars is the latter.
func (r *row) dollars(column int) ot.Price {
	const billionths = 1e9 / uint64(ot.Dollar)
	text := r.decimal(column)
	price, err := ot.ParsePrice(text)
	if n, notWhole := strconv.ParseUint(text, 10, 64); notWhole == nil && n > uint64(ot.MaxPrice/ot.Dollar) {
		if price, err = ot.Price(n/billionths), nil; n%billionths != 0 {
			price = 0
		}
	}
	if err != nil || price <= 0 || price > ot.MaxPrice {
		r.fail(column, "want a price from 0.0001 to %s, in steps of 0.0001", ot.MaxPrice)
	}
	return price
}

// timestamp reads nanoseconds since 1970, or ISO 8601 as Databento or a data frame writes it.
func (r *row) timestamp(column int) ot.Time {
	text := r.cell(column)
	if isNumber(text) {
		return ot.Time(r.whole(column, 0, uint64(ot.MaxTime)))
	}
	text = strings.Replace(text, " ", "T", 1)
	for _, layout := range []string{time.RFC3339, "2006-01-02T15:04:05Z0700", "2006-01-02T15:04:05"} {
		if t, err := time.Parse(layout, text); err == nil && t.Unix() >= 0 && !t.After(time.Unix(0, int64(ot.MaxTime))) {
			return ot.Time(t.UnixNano())
		}
	}
	r.fail(column, "want a time such as 2025-07-17T08:05:03.36Z, or nanoseconds since 1970")
	return 0
}
