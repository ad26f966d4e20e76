package sheet

import (
	"errors"
	"strings"

	ot "github.com/curbmatch/curb/ordertypes"
)

// ParseTicker reads a symbol, less the marks that vendors give an index. A
// missing one is zero.
func ParseTicker(cell string) (ot.Symbol, error) {
	cell = strings.TrimRight(strings.TrimLeft(cell, "^$_"), ".")
	if Missing(cell) && !strings.EqualFold(cell, "NA") && cell != "NAN" { // both are tickers
		return ot.Symbol{}, nil
	}
	if isDigit(cell[0]) {
		return ot.Symbol{}, errors.New("want the underlying's symbol; name a column of prices underlying_price")
	}
	return ot.ParseSymbol(strings.ReplaceAll(cell, " ", "."))
}

// ParseRight reads call or put.
func ParseRight(cell string) (ot.Right, error) {
	switch strings.ToLower(cell) {
	case "c", "call", "calls":
		return ot.Call, nil
	case "p", "put", "puts":
		return ot.Put, nil
	}
	return 0, errors.New("want call, put, C or P")
}
