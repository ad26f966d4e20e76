package chainfile

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/curbmatch/curb/examples/internal/sheet"
)

// A field is a thing that a column can hold.
type field int

const (
	contractField field = iota // an OSI symbol
	symbolField                // an OSI symbol or the underlying's
	underlyingField
	rootField
	expiryField
	strikeField
	rightField
	volumeField
	interestField
	lastTradeField
	dateField
	priceField
	exchangeField
	fieldCount
)

// fieldNames holds each field's header names as sheet.Key spells them. If a file has
// two of a field's names, the earlier one here is used.
var fieldNames = [fieldCount][]string{
	contractField: strings.Fields("osi osisymbol occsymbol contractsymbol optionsymbol contractname " +
		"optionticker contractid contract option occ"),
	symbolField:     strings.Fields("symbol ticker actsymbol sym"),
	underlyingField: strings.Fields("underlyingsymbol underlyingticker stocksymbol underlying underlier stock"),
	rootField:       strings.Fields("root optionroot rootsymbol"),
	expiryField: strings.Fields("expiry expiration expirationdate expirydate expiredate expdate exp expires " +
		"maturity maturitydate"),
	strikeField: strings.Fields("strike strikeprice exerciseprice"),
	rightField: strings.Fields("right putcall callput optionright optiontype opttype contracttype putorcall " +
		"callorput cpflag cp pc type side"),
	volumeField:    strings.Fields("volume totalvolume tradevolume dayvolume vol"),
	interestField:  strings.Fields("openinterest openint oi"),
	lastTradeField: strings.Fields("lasttradedate lasttradedatetime lasttradetime lasttraded"),
	dateField: strings.Fields("quotedate datadate asofdate asof snapshotdate date tradedate quotedatetime " +
		"datetime timestamp"),
	priceField: strings.Fields("underlyingprice underlyinglast underlyingclose stockprice " +
		"activeunderlyingprice spotprice spot"),
	exchangeField: strings.Fields("exchange"),
}

// columns gives the column of each field of one series, or absent.
type columns [fieldCount]int

const absent = -1

func (c columns) has(f field) bool { return c[f] != absent }

// blank reports whether a line has no symbol and no counts in these columns.
func (c columns) blank(cells []string) bool {
	return sheet.Missing(sheet.Cell(cells, c[contractField])) && sheet.Missing(sheet.Cell(cells, c[volumeField])) && sheet.Missing(sheet.Cell(cells, c[interestField]))
}

// A header is a table's line of column names, and what precedes it.
type header struct {
	delimiter rune
	line      int
	names     []string
	// sides has one entry, or in Cboe's layouts the call's and then the put's.
	sides  []columns
	titles [][]string
	fault  error // why it is a header but cannot be used
}

const maxTitleLines = 100

// findHeader tries each delimiter on the first lines, and takes the line that
// names the most fields, since a title can name one or two by chance.
func findHeader(text string) (header, error) {
	var best header
	var nearest string // all that some line lacks to be a header
	for _, delimiter := range sheet.Delimiters {
		var titles [][]string
		for line, cells := range sheet.Records(text, delimiter) {
			if len(titles) > maxTitleLines {
				break
			}
			h := header{delimiter: delimiter, line: line, names: slices.Clone(cells), titles: titles}
			if h.recognise(); h.fields() > best.fields() {
				best = h
			}
			if lacks := lacking(h.names); len(lacks) == 1 {
				nearest = lacks[0]
			}
			titles = append(titles, h.names)
		}
	}
	switch {
	case best.fault != nil:
		return header{}, fmt.Errorf("line %d: %w", best.line, best.fault)
	case best.sides != nil:
		return best, nil
	case nearest != "":
		return header{}, fmt.Errorf("the header has no OSI symbol column, and no %s column", nearest)
	}
	return header{}, fmt.Errorf("%w: no header in the first %d lines names an OSI symbol, or an expiry, a strike and a right",
		errNoHeader, maxTitleLines)
}

// fields counts the columns that were recognised.
func (h *header) fields() (n int) {
	for _, side := range h.sides {
		for f := range fieldCount {
			if side.has(f) {
				n++
			}
		}
	}
	return n
}

// lacking names the columns that a header without an OSI symbol still needs.
func lacking(names []string) []string {
	var lacks []string
	for _, f := range []field{expiryField, strikeField, rightField} {
		if !slices.ContainsFunc(names, func(name string) bool { return slices.Contains(fieldNames[f], sheet.Key(name)) }) {
			lacks = append(lacks, fieldNames[f][0])
		}
	}
	return lacks
}

// recognise fills in sides if names is a header.
func (h *header) recognise() {
	keys := make([]string, len(h.names))
	for i, name := range h.names {
		keys[i] = sheet.Key(name)
	}
	if calls, puts := slices.Index(keys, "calls"), slices.Index(keys, "puts"); calls >= 0 && puts >= 0 {
		if c, _ := findColumns(keys); c.has(volumeField) || c.has(interestField) {
			h.recogniseCboe(keys, calls, puts)
			return
		}
	}
	if c, twice := findColumns(keys); c.has(contractField) || c.has(symbolField) || len(lacking(h.names)) == 0 {
		h.sides = []columns{c}
		if twice != absent {
			h.fault = fmt.Errorf("two columns are named %.40q: keep one, with one series a row", h.names[twice])
		}
	}
}

// recogniseCboe can tell a call's "Vol" from a put's only by its place.
func (h *header) recogniseCboe(keys []string, calls, puts int) {
	call, put := cboeSide(keys, calls, max(calls, puts)), cboeSide(keys, puts, len(keys))
	h.sides = []columns{call, put}
	if puts < calls || call.has(volumeField) != put.has(volumeField) || call.has(interestField) != put.has(interestField) {
		h.fault = errors.New("cannot tell the calls' columns from the puts': want Calls, its columns, Puts, and the same columns again")
	}
}

// findColumns also returns a column whose name is used twice, or absent.
func findColumns(keys []string) (c columns, twice int) {
	twice = absent
	for f, names := range fieldNames {
		c[f] = absent
		for _, name := range names {
			if i := slices.Index(keys, name); i >= 0 {
				c[f] = i
				if slices.Contains(keys[i+1:], name) {
					twice = i
				}
				break
			}
		}
	}
	return c, twice
}

// cboeSide finds the columns of the series whose symbol is in column from.
func cboeSide(keys []string, from, to int) columns {
	own := make([]string, len(keys))
	copy(own[from:], keys[from:to])
	c, _ := findColumns(own)
	shared, _ := findColumns(keys)
	c[contractField], c[expiryField], c[strikeField] = from, shared[expiryField], shared[strikeField]
	return c
}

func (h *header) cboe() bool { return len(h.sides) == 2 }
