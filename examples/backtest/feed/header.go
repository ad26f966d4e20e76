package feed

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/curbmatch/curb/examples/internal/sheet"
	ot "github.com/curbmatch/curb/ordertypes"
)

const (
	maxTitleLines = 100
	// assumedSize stands for a displayed size that the file does not give.
	assumedSize = 100
)

// A header finds columns in a line, and keeps the names of those that it lacks.
type header struct {
	keys []string
	// width is the number of cells up to the last that has a name.
	width int
	found int
	lacks []string
}

func newHeader(cells []string) *header {
	h := &header{keys: make([]string, len(cells))}
	for i, cell := range cells {
		if h.keys[i] = sheet.Key(cell); h.keys[i] != "" {
			h.width = i + 1
		}
	}
	return h
}

// optional returns the column with the first of these names that the file has.
func (h *header) optional(names ...string) column {
	for _, name := range names {
		if i := slices.Index(h.keys, sheet.Key(name)); i >= 0 {
			return column{i, name}
		}
	}
	return column{-1, names[0]}
}

func (h *header) needed(names ...string) column {
	c := h.optional(names...)
	if c.place < 0 {
		h.lacks = append(h.lacks, c.name)
	} else {
		h.found++
	}
	return c
}

// A layout reads one vendor's table.
type layout interface {
	read(*Reader, *sheet.Table) error
}

var layouts = []struct {
	name string
	find func(*header) layout
}{
	{"DataShop option trades", findDataShop}, {"DataShop intervals", findIntervals},
	{"ThetaData's files", findTheta}, {"Databento's files", findDatabento},
}

// readTable tells a layout by its header. If none fits, it says what the nearest lacks.
func (r *Reader) readTable(f sheet.File) error {
	err, nearest := errLayout, 0
	for _, delimiter := range sheet.Delimiters {
		for line, cells := range sheet.Records(f.Text, delimiter) {
			if line > maxTitleLines {
				break
			}
			names := newHeader(cells)
			for _, l := range layouts {
				h := *names
				switch found := l.find(&h); {
				case len(h.lacks) == 0:
					return found.read(r, &sheet.Table{
						File: f, Order: sheet.DateOrder(r.DateOrder), Zone: r.Zone, Delimiter: delimiter, HeaderLine: line, Header: slices.Clone(cells),
					})
				case h.found > 2*len(h.lacks) && h.found > nearest:
					err, nearest = fmt.Errorf("line %d: %s need the column(s) %s", line, l.name, strings.Join(h.lacks, ", ")), h.found
				}
			}
		}
	}
	return err
}

// contract holds the columns that name a series. Only root may be absent.
type contract struct {
	underlying, root, expiry, strike, right column
	// thousandths says that strikes are in tenths of a cent.
	thousandths bool
	// known remembers each spelling, since parsing it costs more than the rest of a row.
	known map[string][2]nameID
	key   []byte
}

// parse returns the series and its underlying.
func (c *contract) parse(r *row) (series, stock nameID) {
	c.key = c.key[:0]
	for _, col := range [...]column{c.underlying, c.root, c.expiry, c.strike, c.right} {
		c.key = append(append(c.key, r.cell(col)...), '\n')
	}
	if ids, ok := c.known[string(c.key)]; ok {
		return ids[0], ids[1]
	}
	underlying := r.ticker(c.underlying)
	if underlying.IsZero() {
		r.check(c.underlying, errors.New("want a symbol"))
	}
	s := c.series(r, underlying)
	if r.err != nil {
		return 0, 0
	}
	if underlying == s.Root {
		underlying = sheet.UnderlyingOf(underlying, ot.Symbol{})
	}
	if strings.HasPrefix(r.cell(c.underlying), "^") {
		r.names.indexes[underlying] = true
	}
	if c.known == nil {
		c.known = map[string][2]nameID{}
	}
	series, stock = r.names.id(name{series: s, underlying: underlying}), r.names.id(name{underlying: underlying})
	c.known[string(c.key)] = [2]nameID{series, stock}
	return series, stock
}

func (c *contract) series(r *row, underlying ot.Symbol) ot.Series {
	expiry, err := r.Moment(r.cells, c.expiry.place)
	r.check(c.expiry, err)
	right, err := sheet.ParseRight(r.cell(c.right))
	r.check(c.right, err)
	root, err := sheet.ParseRoot(r.cell(c.root))
	r.check(c.root, err)
	s := ot.Series{Root: cmp.Or(root, sheet.StandardRoot(underlying)), Expiry: expiry.Date, Right: right}
	if c.thousandths {
		s.Strike = ot.Price(r.whole(c.strike, int64(ot.MaxPrice))) * ot.Dollar / 1000
	} else {
		s.Strike = r.price(c.strike)
	}
	if r.err == nil && !s.Valid() && sheet.KindOf(s.Root) != sheet.Flex { // a FLEX strike may be finer, and is skipped
		r.err = fmt.Errorf("root %q and strike %s make no OSI symbol", s.Root, s.Strike)
	}
	return s
}

// quoteColumns holds a quote's columns. The sizes may be absent.
type quoteColumns struct {
	bid, ask, bidSize, askSize column
	// unsized counts the rows for which a size was assumed.
	unsized int
}

func (c *quoteColumns) parse(r *row) ot.BBO {
	return ot.BBO{
		Bid: ot.Level{Price: r.priceOrZero(c.bid), Size: shownSize(r, c.bidSize)},
		Ask: ot.Level{Price: r.priceOrZero(c.ask), Size: shownSize(r, c.askSize)},
	}
}

// shownSize takes a size below zero, which DataShop's intervals sometimes have, for none.
func shownSize(r *row, c column) ot.Size {
	if cell := r.cell(c); len(cell) > 1 && cell[0] == '-' && isNumber(cell) {
		return 0
	}
	return ot.Size(r.wholeOrZero(c, int64(ot.MaxSize)))
}

// complete empties a side with no price, and gives a size to one that has none.
func (c *quoteColumns) complete(r *row, q ot.BBO) ot.BBO {
	assumed := false
	for _, l := range [...]*ot.Level{&q.Bid, &q.Ask} {
		if l.Price == 0 {
			l.Size = 0
		} else if l.Size == 0 {
			l.Size, assumed = assumedSize, true
		}
	}
	if assumed && r.err == nil {
		c.unsized++
	}
	return q
}

func (c *quoteColumns) noteSizes(r *Reader, f sheet.File) {
	if c.unsized > 0 {
		r.note(f, fmt.Sprintf("%d quote(s) have no size, and are taken to show %d", c.unsized, assumedSize))
	}
}

// stockColumns holds the underlying's columns, any of which may be absent.
type stockColumns struct{ bid, ask, price column }

func findStock(h *header) stockColumns {
	return stockColumns{h.optional("underlying_bid"), h.optional("underlying_ask"), h.optional("active_underlying_price", "underlying_price")}
}

// parse adds the underlying's price, if the row has one.
func (c *stockColumns) parse(r *row, stock nameID, at ot.Time) {
	bid, ask := r.priceOrZero(c.bid), r.priceOrZero(c.ask)
	if bid == 0 || ask < bid {
		bid = r.priceOrZero(c.price)
		ask = bid
	}
	if bid > 0 {
		r.add(record{kind: stockQuote, name: stock, time: at, quote: ot.BBO{Bid: ot.Level{Price: bid}, Ask: ot.Level{Price: ask}}})
	}
}
