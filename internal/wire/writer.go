package wire

import (
	"encoding/binary"
	"hash/crc32"

	ot "github.com/curbmatch/curb/ordertypes"
)

// Unsigned is any unsigned integer, enumeration or handle.
type Unsigned interface {
	~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64
}

// Signed is any signed integer, price, size, time or date.
type Signed interface {
	~int | ~int8 | ~int16 | ~int32 | ~int64
}

// ChecksumSize is the bytes that Seal adds.
const ChecksumSize = 4

// Checksum extends sum, which starts at zero, with the CRC-32C of data.
func Checksum(sum uint32, data []byte) uint32 {
	return crc32.Update(sum, crc32.MakeTable(crc32.Castagnoli), data)
}

// A Writer appends values to a slice. The zero Writer starts a new one.
type Writer struct {
	buf   []byte
	start int // what lies before is the caller's, and is not sealed
}

// NewWriter returns a Writer that appends to dst.
func NewWriter(dst []byte) Writer { return Writer{buf: dst, start: len(dst)} }

// Data returns the slice, with all that was written.
func (w *Writer) Data() []byte { return w.buf }

// Seal is Data, followed by the checksum of all that w wrote.
func (w *Writer) Seal() []byte {
	return binary.LittleEndian.AppendUint32(w.buf, Checksum(0, w.buf[w.start:]))
}

// Header starts a format: its magic text and its version, from 1.
func (w *Writer) Header(magic string, version uint64) {
	w.buf = append(w.buf, magic...)
	PutUint(w, version)
}

// PutUint writes a varint.
func PutUint[T Unsigned](w *Writer, v T) { w.buf = binary.AppendUvarint(w.buf, uint64(v)) }

// PutInt writes a zigzag varint.
func PutInt[T Signed](w *Writer, v T) { w.buf = binary.AppendVarint(w.buf, int64(v)) }

// Count writes the length of a list.
func (w *Writer) Count(n int) { PutUint(w, uint64(n)) }

// Bool writes 0 or 1.
func (w *Writer) Bool(v bool) {
	var b byte
	if v {
		b = 1
	}
	w.buf = append(w.buf, b)
}

// Bytes writes a length and then b.
func (w *Writer) Bytes(b []byte) {
	w.Count(len(b))
	w.buf = append(w.buf, b...)
}

// Text writes a length and then s.
func (w *Writer) Text(s string) {
	w.Count(len(s))
	w.buf = append(w.buf, s...)
}

// Symbol writes s as text.
func (w *Writer) Symbol(s ot.Symbol) { w.Text(s.String()) }
