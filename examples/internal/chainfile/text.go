package chainfile

import (
	"bytes"
	"encoding/binary"
	"encoding/csv"
	"iter"
	"strings"
	"unicode/utf16"
)

// decode returns data as text with no byte-order mark and with line feeds.
func decode(data []byte) string {
	var order binary.ByteOrder
	switch {
	case bytes.HasPrefix(data, []byte("\xff\xfe")):
		order = binary.LittleEndian
	case bytes.HasPrefix(data, []byte("\xfe\xff")):
		order = binary.BigEndian
	}
	text := string(data)
	if order != nil {
		units := make([]uint16, len(data)/2)
		for i := range units {
			units[i] = order.Uint16(data[2*i:])
		}
		text = string(utf16.Decode(units))
	}
	// Joined files have a mark at the start of each part.
	return strings.NewReplacer("\ufeff", "", "\r\n", "\n", "\r", "\n").Replace(text)
}

// records yields the number and the trimmed cells of each line that has any
// text. The cells are valid until the next line.
//
// No cell of a chain spans lines, so each line is split alone: a stray quotation
// mark then cannot swallow the rows after it.
func records(text string, delimiter rune) iter.Seq2[int, []string] {
	return func(yield func(int, []string) bool) {
		var cells []string
		number := 0
		for line := range strings.Lines(text) {
			number++
			cells = split(cells[:0], line, delimiter)
			if len(cells) > 0 && !yield(number, cells) {
				return
			}
		}
	}
}

// maxCells bounds the cells taken from one line.
const maxCells = 1000

// split appends a line's cells, or none if they are all empty.
func split(cells []string, line string, delimiter rune) []string {
	if strings.Contains(line, `"`) {
		r := csv.NewReader(strings.NewReader(line[:min(len(line), maxCells*100)]))
		r.Comma, r.LazyQuotes, r.TrimLeadingSpace = delimiter, true, delimiter != '\t'
		quoted, _ := r.Read() // with lazy quotes, any one line parses
		cells = append(cells, quoted...)
	} else {
		for cell := range strings.SplitSeq(line, string(delimiter)) {
			if cells = append(cells, cell); len(cells) > maxCells {
				break
			}
		}
	}
	empty := true
	for i, cell := range cells {
		cells[i] = unwrap(cell)
		empty = empty && cells[i] == ""
	}
	if empty {
		return cells[:0]
	}
	return cells
}

// unwrap trims a cell, and takes off the ="…" or ' that keeps a spreadsheet
// from reinterpreting it.
func unwrap(cell string) string {
	cell = strings.TrimSpace(cell)
	if inner, ok := strings.CutPrefix(cell, `="`); ok {
		return strings.TrimSpace(strings.TrimSuffix(inner, `"`))
	}
	return strings.Trim(cell, "'")
}

// missing reports whether a cell is empty or spells "no value".
func missing(cell string) bool {
	switch strings.ToLower(cell) {
	case "", "-", "--", "–", "—", ".", "?", "na", "n/a", "#n/a", "<na>", "nan", "nat", "null", "none", `\n`:
		return true
	}
	return false
}
