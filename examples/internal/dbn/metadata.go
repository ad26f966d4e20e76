package dbn

import (
	"errors"
	"fmt"
	"io"
	"strconv"
	"time"
)

// Metadata is what a file says of itself.
type Metadata struct {
	Version uint8
	// Dataset is a name such as OPRA.PILLAR.
	Dataset string
	// Start and End bound the request that made the file. End may be NoTime.
	Start, End Time
}

const (
	preludeSize   = 8   // "DBN", the version, and the size of the rest
	fixedSize     = 100 // of the metadata, before its lists
	latestVersion = 3
	// maxSymbols bounds memory. A day of OPRA has under two million.
	maxSymbols = 50_000_000
)

// A span is the time in which an instrument id had a symbol. Ids are reused.
type span struct {
	symbol     string
	start, end Time
}

func (r *Reader) readMetadata() error {
	prelude, err := r.take(preludeSize)
	switch {
	case err != nil:
		return err
	case !Is(prelude):
		return errors.New("not a DBN file")
	case prelude[3] == 0 || prelude[3] > latestVersion:
		return fmt.Errorf("DBN version %d: only versions 1 to %d are known", prelude[3], latestVersion)
	}
	m := metadataReader{Reader: r, left: int(prelude.u32(4))}
	version := prelude[3]
	f := m.next(fixedSize)
	r.Metadata = Metadata{Version: version, Dataset: f.text(0, 16), Start: f.time(18), End: f.time(26)}
	const byInstrumentID = 0
	m.width, m.inverse = int(f.u16(45)), f[43] != byInstrumentID
	if version == 1 {
		m.width, m.inverse = 22, f[51] != byInstrumentID
	}
	m.skip(m.count()) // a schema's definition
	for range 3 {     // the symbols asked for, those partly found and those not found
		m.skip(m.count() * m.width)
	}
	for n := m.count(); n > 0 && m.err == nil; n-- {
		m.readMapping()
	}
	m.skip(m.left) // padding
	return m.err
}

// A metadataReader keeps within the metadata's stated size, and keeps the first
// error. It allocates nothing on the word of a count, which may be damaged.
type metadataReader struct {
	*Reader
	left  int
	width int // of a symbol
	// inverse says that the request named ids, and was answered with symbols.
	inverse bool
	err     error
}

func (m *metadataReader) claim(n int) bool {
	if m.err == nil && (n < 0 || n > m.left) {
		m.err = errors.New("damaged metadata: it runs past its stated size")
	}
	m.left -= n
	return m.err == nil
}

// next returns zeros after an error.
func (m *metadataReader) next(n int) (f fields) {
	if m.claim(n) {
		f, m.err = m.take(n)
	}
	if m.err != nil {
		return make(fields, n)
	}
	return f
}

func (m *metadataReader) skip(n int) {
	if !m.claim(n) {
		return
	}
	if _, m.err = m.in.Discard(n); errors.Is(m.err, io.EOF) {
		m.err = errCutOff
	}
}

func (m *metadataReader) count() int { return int(m.next(4).u32(0)) }

func (m *metadataReader) readMapping() {
	asked := m.next(m.width).text(0, m.width)
	for n := m.count(); n > 0 && m.err == nil; n-- {
		f := m.next(8 + m.width)
		symbol, id := asked, f.text(8, m.width)
		if m.inverse {
			symbol, id = id, symbol
		}
		// The id is empty for days on which the symbol did not exist.
		if id, err := strconv.ParseUint(id, 10, 32); err == nil && m.err == nil {
			m.err = m.addSymbol(uint32(id), span{symbol, midnight(f.u32(0)), midnight(f.u32(4))})
		}
	}
}

// midnight reads YYYYMMDD.
func midnight(date uint32) Time {
	return Time(time.Date(int(date/10000), time.Month(date/100%100), int(date%100), 0, 0, 0, 0, time.UTC).UnixNano())
}

func (r *Reader) addSymbol(instrument uint32, s span) error {
	if r.spans++; r.spans > maxSymbols {
		return fmt.Errorf("over the limit of %d symbols: split the file", maxSymbols)
	}
	r.symbols[instrument] = append(r.symbols[instrument], s)
	return nil
}

// readSymbolMapping takes in what a live session sends in place of metadata. It
// stands until the next.
func (r *Reader) readSymbolMapping(f fields) error {
	var symbol string
	if r.Version == 1 {
		symbol = f.text(38, 22)
	} else {
		symbol = f.text(89, 71)
	}
	instrument := f.u32(4)
	r.spans -= len(r.symbols[instrument])
	delete(r.symbols, instrument)
	return r.addSymbol(instrument, span{symbol: symbol, end: NoTime})
}

// Symbol returns the symbol that a record's instrument had at its time, or ""
// if the file does not say.
func (r *Reader) Symbol(rec *Record) string {
	if rec.Terms != nil {
		return rec.Terms.Symbol
	}
	spans := r.symbols[rec.Instrument]
	for i := len(spans) - 1; i >= 0; i-- {
		if spans[i].start <= rec.Received && rec.Received < spans[i].end {
			return spans[i].symbol
		}
	}
	return ""
}
