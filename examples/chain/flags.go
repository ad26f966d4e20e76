package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"strings"

	"github.com/curbmatch/curb/examples/internal/sheet"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/strikes"
)

type options struct {
	files        []string
	programs     *strikes.Programs // nil is unknown
	price, close ot.Price
	symbol, only ot.Symbol
	date         ot.Date
	order        sheet.DateOrder
	csv          bool
}

const usage = `usage: chain [flags] [FILE...]

Shows which series of an option chain are active, and which strikes could be
added or delisted. A FILE is CSV, plain or in gzip, zip or tar, or a folder;
- is standard input. With none it reads a built-in sample.

`

// parseFlags prints any error itself. Flags may follow the files.
func parseFlags(args []string, stderr io.Writer) (options, error) {
	var o options
	fs := flag.NewFlagSet("chain", flag.ContinueOnError)
	fs.SetOutput(stderr)
	fs.Usage = func() {
		fmt.Fprint(stderr, usage)
		fs.PrintDefaults()
	}
	fs.BoolVar(&o.csv, "csv", false, "write CSV; notes and totals go to standard error")
	fs.Func("date", "the `day` of a file that has none, as 2025-06-17", into(&o.date, sheet.ParseDate))
	fs.Func("dates", "the `order` of a date such as 06-04-2017: mdy or dmy", into(&o.order, sheet.ParseOrder))
	fs.Func("price", "the stock's price in `dollars`, if the file has none", into(&o.price, parseStockPrice))
	fs.Func("close", "the stock's latest close in `dollars`, if it is not the price", into(&o.close, parseStockPrice))
	fs.Func("symbol", "the `underlying` of a file that names none", into(&o.symbol, ot.ParseSymbol))
	fs.Func("only", "report only this `underlying`", into(&o.only, ot.ParseSymbol))
	fs.Func("programs", "the strike programs that the classes are in: none, or a `list` of\n"+
		"dollar, dollar-leaps and half-dollar (default unknown)", into(&o.programs, parsePrograms))
	for {
		if err := fs.Parse(args); err != nil || fs.NArg() == 0 {
			return o, err
		}
		o.files, args = append(o.files, fs.Arg(0)), fs.Args()[1:]
	}
}

func into[T any](v *T, parse func(string) (T, error)) func(string) error {
	return func(s string) (err error) {
		*v, err = parse(s)
		return err
	}
}

func parseStockPrice(s string) (ot.Price, error) {
	p, err := ot.ParsePrice(strings.TrimPrefix(s, "$"))
	if err == nil && p <= 0 {
		err = errors.New("want a price above zero")
	}
	return p, err
}

func parsePrograms(list string) (*strikes.Programs, error) {
	var in strikes.Programs
	if strings.EqualFold(list, "none") {
		return &in, nil
	}
	for name := range strings.SplitSeq(list, ",") {
		var p strikes.Program
		if err := p.UnmarshalText([]byte(strings.TrimSpace(name))); err != nil {
			return nil, err
		}
		in.Dollar = in.Dollar || p == strikes.Dollar
		in.DollarLEAPS = in.DollarLEAPS || p == strikes.DollarLEAPS
		in.HalfDollar = in.HalfDollar || p == strikes.HalfDollar
	}
	return &in, nil
}
