package chainfile

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/curbmatch/curb/examples/internal/sheet"
	ot "github.com/curbmatch/curb/ordertypes"
)

// Cboe's layouts have two title lines:
//
//	AAPL (Apple Inc.),202.63,-9.82
//	Aug 25 2019 @ 10:55 ET,Bid,201.6,…
//
// or, more lately and without the symbol:
//
//	SPDR S&P 500 ETF Trust,Last: 658.05,Change:  -3.05
//	"Date: September 25, 2025 at 9:05 PM EDT",Bid: 657.81,…
var (
	cboeName  = regexp.MustCompile(`^[\^$]?([A-Za-z][A-Za-z0-9./-]{0,7}) \(.*\)$`)
	cboeLast  = regexp.MustCompile(`(?i)^last: *(.*)$`)
	cboeDate  = regexp.MustCompile(`(?i)^date: *(.*\d.*)$|^(.*\d.* @ .*)$`)
	notAStock = regexp.MustCompile(`(?i)\b(index|etf|etn)\b`)
)

// readTitles returns what a Cboe file's titles say of every row.
func (t *table) readTitles() (common Row, err error) {
	for _, cells := range t.titles {
		cells = append(cells, "", "", "")
		if m := cboeName.FindStringSubmatch(cells[0]); m != nil && !sheet.Missing(cells[1]) {
			if common.Underlying, err = ot.ParseSymbol(m[1]); err == nil {
				err = t.readQuote(&common, cells[0], cells[1], cells[2])
			}
		} else if i := slices.IndexFunc(cells, cboeLast.MatchString); i > 0 {
			_, change, _ := strings.Cut(cells[i+1], ":")
			err = t.readQuote(&common, strings.Join(cells[:i], " "), cboeLast.FindStringSubmatch(cells[i])[1], change)
		} else if m := cboeDate.FindStringSubmatch(cells[0]); m != nil {
			common.At, err = t.stamp(m[1]+m[2], absent)
		}
		if err != nil {
			return Row{}, fmt.Errorf("title %.60q: %w", cells[0], err)
		}
	}
	return common, nil
}

func (t *table) readQuote(common *Row, name, last, change string) (err error) {
	common.NotStock = notAStock.MatchString(name)
	if common.StockPrice, err = t.stockPrice(last); err != nil || common.StockPrice == 0 {
		return err
	}
	if change = strings.TrimSpace(change); !sheet.Missing(change) {
		net, err := t.Price(change)
		if err != nil {
			return err
		}
		common.PriorClose = max(0, common.StockPrice-net)
	}
	return nil
}

// shortestRoot is the underlying of a Cboe file whose title has no symbol: SPX
// among SPX and SPXW.
func shortestRoot(rows []Row) ot.Symbol {
	var shortest ot.Symbol
	for _, row := range rows {
		if root := row.Underlying; shortest.IsZero() || len(root.String()) < len(shortest.String()) {
			shortest = root
		}
	}
	return shortest
}

// cboeCode is the symbol of 2010 to 2018: root, year, day, a letter for the
// month and right, and the strike.
var cboeCode = regexp.MustCompile(`^([A-Z][A-Z0-9.]*)(\d\d)(\d\d)([A-X])(\d{1,5}(?:\.\d{1,3})?)$`)

// parseContract reads an OSI symbol or, in parentheses, Cboe's older code. A
// suffix such as "-E" marks one exchange's row.
func parseContract(cell string) (series ot.Series, oneExchange bool, err error) {
	code := strings.ToUpper(cell)
	_, inner, bracketed := strings.Cut(code, "(")
	if bracketed {
		code = strings.TrimSuffix(inner, ")")
	}
	if i := strings.LastIndexByte(code, '-'); i > 0 && i >= len(code)-3 {
		code, oneExchange = code[:i], true
	}
	code = strings.TrimLeft(strings.TrimPrefix(code, "O:"), ".-") // vendors' marks for "option"
	series, err = ot.ParseSeries(strings.Join(strings.Fields(code), ""))
	if m := cboeCode.FindStringSubmatch(code); err != nil && bracketed && m != nil {
		series, err = cboeSeries(m[1], atoi(m[2]), atoi(m[3]), m[4][0]-'A', m[5])
	}
	return series, oneExchange, err
}

// cboeSeries takes letters 0 to 11 as calls from January, and 12 to 23 as puts.
func cboeSeries(root string, year, day int, letter byte, strike string) (s ot.Series, err error) {
	if s.Right = ot.Call; letter >= 12 {
		s.Right = ot.Put
	}
	if s.Root, err = ot.ParseSymbol(root); err != nil {
		return s, err
	}
	if s.Expiry, err = sheet.Civil(year, time.Month(letter%12+1), day); err != nil {
		return s, err
	}
	if s.Strike, err = ot.ParsePrice(strike); err == nil && !s.Valid() {
		err = errors.New("root or strike out of range")
	}
	return s, err
}
