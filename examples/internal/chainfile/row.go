package chainfile

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/curbmatch/curb/examples/internal/sheet"
	ot "github.com/curbmatch/curb/ordertypes"
)

// A rowReader reads one series from a line, and keeps the first error.
type rowReader struct {
	*table
	cells []string
	side  columns
	row   Row
	err   error
}

func (r *rowReader) cell(f field) string { return sheet.Cell(r.cells, r.side[f]) }

// check records an error against a field's column.
func (r *rowReader) check(f field, err error) {
	if err != nil && r.err == nil {
		r.err = fmt.Errorf("%.40s %.40q: %w", sheet.Printable(r.names[r.side[f]]), r.cell(f), err)
	}
}

// get parses a field's cell, or returns zero if it is missing.
func get[T any](r *rowReader, f field, parse func(string) (T, error)) (v T) {
	if cell := r.cell(f); !sheet.Missing(cell) {
		var err error
		v, err = parse(cell)
		r.check(f, err)
	}
	return v
}

func (r *rowReader) date(f field) Stamp {
	return get(r, f, func(cell string) (Stamp, error) { return r.stamp(cell, r.side[f]) })
}

func (r *rowReader) read() {
	r.readSeries()
	row := &r.row
	row.Volume = get(r, volumeField, parseCount)
	row.OpenInterest = get(r, interestField, parseCount)
	row.At = cmp.Or(r.date(dateField), row.At)
	row.StockPrice = cmp.Or(get(r, priceField, r.stockPrice), row.StockPrice)
	// Programs write the Unix epoch for "never".
	if cell := r.cell(lastTradeField); cell != "0" && !strings.HasPrefix(cell, "1970-01-01") {
		row.LastTrade = r.date(lastTradeField).Date
	}
	switch cell := r.cell(exchangeField); strings.ToLower(cell) {
	case "opra", "composite", "nbbo", "all", "smart", "*":
	default:
		row.OneExchange = row.OneExchange || !sheet.Missing(cell)
	}
}

// maxSymbolLength parts an underlying's symbol from a series'.
const maxSymbolLength = 8

func (r *rowReader) readSeries() {
	row := &r.row
	contract, ticker := contractField, r.cell(symbolField)
	spelledOut := r.side.has(expiryField) && r.side.has(strikeField) && r.side.has(rightField)
	if len(ticker) > maxSymbolLength || !spelledOut && !r.side.has(contractField) {
		if ticker = ""; r.cell(contractField) == "" && r.side.has(symbolField) {
			contract = symbolField
		}
	}
	series, oneExchange, err := parseContract(r.cell(contract))
	switch {
	case err == nil:
		row.Series, row.OneExchange = series, oneExchange
		r.confirmSeries()
	case spelledOut:
		r.readTerms()
	case r.cboe():
		r.check(contract, errors.New("not a symbol such as XYZ110618C00025000 or (XYZ1118F25)"))
	default:
		r.check(contract, fmt.Errorf("not an OSI symbol such as XYZ110618C00025000, and there is no %s column",
			strings.Join(lacking(r.names), " or ")))
	}

	named := r.symbol(underlyingField)
	if ticker != "" {
		named = cmp.Or(named, r.symbol(symbolField))
	}
	row.Series.Root = cmp.Or(row.Series.Root, r.symbol(rootField), named, r.Symbol)
	row.Underlying = cmp.Or(row.Underlying, named, unadjusted(row.Series.Root))
}

// readTerms reads a series from its expiry, strike and right.
func (r *rowReader) readTerms() {
	for _, f := range []field{expiryField, strikeField, rightField} {
		if sheet.Missing(r.cell(f)) {
			r.check(f, errors.New("empty, and no OSI symbol names the series"))
		}
	}
	r.row.Series = ot.Series{
		Expiry: r.date(expiryField).Date,
		Strike: get(r, strikeField, r.Price),
		Right:  get(r, rightField, sheet.ParseRight),
	}
	if strike := r.row.Series.Strike; strike <= 0 || strike >= ot.MaxPrice {
		r.check(strikeField, fmt.Errorf("want dollars, above zero and under %s", ot.MaxPrice))
	}
}

// confirmSeries checks the columns that repeat what the symbol says. A cell that
// can be read so as to agree does; one that cannot be read adds nothing.
func (r *rowReader) confirmSeries() {
	series := r.row.Series
	disagrees := func(f field) { r.check(f, fmt.Errorf("disagrees with the symbol %s", series)) }
	if right, err := sheet.ParseRight(r.cell(rightField)); err == nil && right != series.Right {
		disagrees(rightField)
	}
	// Some vendors give strikes in thousandths, as the symbol does.
	strike, err := r.Price(r.cell(strikeField))
	if err == nil && strike != series.Strike && strike != 1000*series.Strike {
		disagrees(strikeField)
	}
	// A day apart is no conflict: until 2015 a symbol named the Saturday after
	// the last day of trading.
	near := func(d ot.Date) bool { return max(d-series.Expiry, series.Expiry-d) <= 1 }
	if cell := r.cell(expiryField); cell != "" {
		if a, b, err := r.Dates(cell); err == nil && !near(a) && !near(b) {
			disagrees(expiryField)
		}
	}
}

// symbol does not use get, since NA and NAN are tickers.
func (r *rowReader) symbol(f field) ot.Symbol {
	s, err := sheet.ParseTicker(r.cell(f))
	r.check(f, err)
	return s
}

// unadjusted takes the digit off an adjusted root such as XYZ1.
func unadjusted(root ot.Symbol) ot.Symbol {
	if s, err := ot.ParseSymbol(strings.TrimRight(root.String(), "0123456789")); err == nil {
		return s
	}
	return root
}
