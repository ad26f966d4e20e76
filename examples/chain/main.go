// Chain applies the listing rules to real option chains.
//
//	go run ./examples/chain [flags] [FILE...]
//
// For each underlying it shows which series are active and why (Rule 970.1NY),
// which strikes could be added and which delisted (Rule 903). Several days of
// one underlying make a history, and the report is as of the last. What the
// files cannot tell is reported as unknown. With no file it reads a small
// built-in sample; "-" is standard input. See docs/market-data.md.
//
// # Output
//
// The last line reads like "series=24 active=11". It counts only the series that the
// files prove active; the line before it counts the inactive and the unknown. The exit
// status is 1 for a bad file and 2 for a bad flag.
//
// With -csv, each finding is a row of these columns, and "?" is spelled "unknown":
//
//	underlying,date,root,expiry,strike,right,question,answer,why,rule,last_trade
//
// A cell that would start a spreadsheet's formula gets a leading apostrophe.
//
// # Flags
//
// The flags -date, -price and -symbol never override a file's own values. With several
// underlyings, -price and -close need -only, which may also name a root. The flag
// -programs applies to every underlying whose title does not say index, ETF or ETN. With
// "-programs dollar", whole-dollar strikes under $50 that are not standard are taken as
// that program's.
//
// # What it assumes
//
//   - A file is the whole chain of its expirations. A file of trades, though, shows what
//     is active but not what is listed.
//   - A file is from the end of its day, unless it has a time. A chain taken mid-session,
//     or one exchange's row, does not cover a day.
//   - A chain from a weekend, a holiday or before 9:30 in New York shows the previous
//     trading day's volume. The US holiday calendar from 2000 is built in.
//   - A trade in any of a series' rows counts. A last trade date overrules the volume.
//   - A series in the first file is not new.
//   - Standard strikes are of interest only within the range around the price.
package main

import (
	"bufio"
	"bytes"
	_ "embed"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"

	"github.com/curbmatch/curb/examples/internal/chainfile"
	"github.com/curbmatch/curb/examples/internal/sheet"
)

// sample is made up: a $24.50 stock on two days running.
//
//go:embed sample.csv
var sample []byte

func main() { os.Exit(run(os.Args[1:], os.Stdin, os.Stdout, os.Stderr)) }

// run returns the exit status: 1 for a bad file and 2 for a bad flag.
func run(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	opt, err := parseFlags(args, stderr)
	switch {
	case errors.Is(err, flag.ErrHelp):
		return 0
	case err != nil:
		return 2
	}
	if err := check(opt, stdin, stdout, stderr); err != nil {
		fmt.Fprintln(stderr, "chain:", err)
		return 1
	}
	return 0
}

func check(opt options, stdin io.Reader, stdout, stderr io.Writer) error {
	m := newMarket(opt)
	reader := chainfile.Reader{Given: opt.Given, Each: func(f chainfile.File) error {
		for _, note := range f.Notes {
			fmt.Fprintf(stderr, "chain: %s: %s\n", f.Name, sheet.Printable(note))
		}
		return m.add(f)
	}}
	if err := readAll(reader, opt.files, stdin); err != nil {
		return err
	}
	reports, err := m.reports()
	if err != nil {
		return err
	}
	out := bufio.NewWriter(stdout)
	if !opt.csv {
		writeTable(out, reports)
		return out.Flush()
	}
	// Headings and totals would spoil the CSV, so they go aside.
	if err := errors.Join(writeCSV(out, stderr, reports), out.Flush()); err != nil {
		return err
	}
	writeTotals(stderr, reports)
	return nil
}

func readAll(reader chainfile.Reader, names []string, stdin io.Reader) error {
	if len(names) == 0 {
		return reader.Read("built-in sample", bytes.NewReader(sample))
	}
	for _, name := range names {
		if err := readFile(reader, name, stdin); err != nil {
			return err
		}
	}
	return nil
}

func readFile(reader chainfile.Reader, name string, stdin io.Reader) error {
	if name == "-" {
		return reader.Read("standard input", stdin)
	}
	return reader.ReadPath(name)
}
