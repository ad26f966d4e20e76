// Package sheet reads tables as vendors, people and spreadsheets save them:
// packed or not, in any usual encoding and delimiter, with numbers and dates in
// any usual spelling. What has two readings is settled from the rest of the
// table, or is an error that names both.
//
// A date may be numeric, have a month's name, or be a spreadsheet's day number or a Unix
// time. The order of 06-04-2017 comes from the caller, any other date in the file, a
// symbol that repeats an expiry, or the same date in the file's name, year first.
//
// A time's zone comes from its cell, a timezone column, its header ("time (CT)",
// "time_utc") or the caller. It may be a name such as America/Chicago, an offset or a
// usual abbreviation. An unknown zone is an error. So is a price such as 1.250, if
// nothing settles the decimal mark.
//
// It knows no layout. Its callers find the header and give the columns meaning.
package sheet

import (
	"fmt"
	"iter"
	"regexp"
	"slices"
	"strings"
	"time"

	ot "github.com/curbmatch/curb/ordertypes"
)

// Delimiters are those worth trying, the likeliest first.
const Delimiters = ",;\t|"

// A Table is a file whose layout is known. Its cells are read through it, since
// one cell can settle how another is meant.
type Table struct {
	File
	Delimiter rune
	// Header is the column names, on line HeaderLine. Both may be zero.
	Header     []string
	HeaderLine int
	// Order is how to read a date such as 06-04-2017. If it is zero, the table's
	// other dates must settle it.
	Order DateOrder
	// Zone is that of times for which the table names none. Nil is New York.
	Zone *time.Location
	// Notes tell of anything that was skipped or settled from context.
	Notes []string
	// Err is why Rows could not read on.
	Err error

	lines      int
	mark       byte // decimalMark, worked out only if a number needs it
	marked     bool
	orders     map[int]DateOrder
	spellings  map[string]spelling
	zones      map[int]*time.Location // by column
	zoneColumn int                    // counted from 1; zero until it is looked for
	prices     map[string]ot.Price
}

// maxRemembered bounds each memory, since a column of times never repeats.
const maxRemembered = 1 << 16

func remember[K comparable, V any](memory *map[K]V, key K, value V) {
	if *memory == nil || len(*memory) >= maxRemembered {
		*memory = map[K]V{}
	}
	(*memory)[key] = value
}

// Note adds to Notes.
func (t *Table) Note(format string, args ...any) {
	t.Notes = append(t.Notes, fmt.Sprintf(format, args...))
}

// Body yields the lines after the header, less any repeat of it.
func (t *Table) Body() iter.Seq2[int, []string] {
	return func(yield func(int, []string) bool) {
		for line, cells := range Records(t.Text, t.Delimiter) {
			if line > t.HeaderLine && !slices.Equal(cells, t.Header) && !yield(line, cells) {
				return
			}
		}
	}
}

// Unended reports whether a line is the last and has no line feed, as when a
// download is cut off.
func (t *Table) Unended(line int) bool {
	if t.lines == 0 {
		t.lines = strings.Count(t.Text, "\n") + 1
	}
	return line == t.lines
}

var (
	totalPattern = regexp.MustCompile(`(?i)^((grand |sub)?totals?|sum)\b`)
	// errorPattern is a spreadsheet's #VALUE!, #N/A or ####, which starts no comment.
	errorPattern = regexp.MustCompile(`^#(#+|\S+[!?]|N/?[ADV])$`)
	prosePattern = regexp.MustCompile(`\pL{2}[:,.]? +\pL{2}|\pL: `)
)

// IsRemark reports whether a line that could not be read is a comment, a total,
// a row with no digit, or prose alone in its row. Anything else may be damaged
// data, and so may a line with a cell that isData: SUM is a ticker too.
func IsRemark(cells []string, isData func(cell string) bool) bool {
	filled := slices.DeleteFunc(slices.Clone(cells), func(cell string) bool { return cell == "" })
	first, alone := filled[0], len(filled) == 1
	switch {
	case first[0] == '#':
		return alone || !errorPattern.MatchString(first)
	case slices.ContainsFunc(filled, isData):
		return false
	case !alone && !strings.ContainsAny(strings.Join(filled, ""), "0123456789"): // a row of units
		return true
	}
	return totalPattern.MatchString(first) || alone && (prosePattern.MatchString(first) || strings.HasPrefix(first, "```"))
}
