// Orderflow replays a file of real orders through the engine, in price-time.
//
//	orderflow [-verify DEPTHFILE] FILE
//
// FILE holds LOBSTER messages, Databento MBO or the common flow, and is
// recognised by its content; "-" is standard input. Each execution in it is sent
// as an incoming IOC order, so the engine has to find the resting order itself.
// -verify checks the engine's depth against the vendor's. See docs/market-data.md.
//
// The last line gives the file's rows; the engine's trades and their volume; the
// executions of orders that the file added; how many of those the engine filled
// against exactly that order; and the engine's time for each row that reached
// it. That time is taken in a second, fresh engine, with the file already parsed
// and every check and event on.
//
// # How a feed is replayed
//
// A vendor's feed is a record, so nothing in it trades but its executions.
//
//   - A crossed book, as before an opening, stays crossed.
//   - A fill in an auction, or of an order that was moved into the market, is only
//     counted. The rows after it change the book.
//   - An iceberg trades what it showed, and refills under its id at the back.
//   - One event may list a fill before the fill or cancel of an order that is ahead. That
//     later row is taken first. CME lists a cancel that prevents a self-trade so.
//   - A top-of-book row (flag 64) replaces its side.
//   - An offer above $100,000 is left out. Any other price or size beyond the engine's
//     limits, such as a spread's below zero, leaves its whole instrument out.
//   - An execution that the engine would give to another order comes off its own order,
//     with no trade.
//   - Databento's times are in UTC, unless they name a zone.
//
// LOBSTER's usual measure is what a plain book makes of the executions. So without -verify
// the wrong order is filled there, until the file proves shallow. A shallow file has only
// the events within its levels. An order that ends deeper is never seen to go, and blocks
// executions until a trade at a worse price shows that it has.
//
// With -verify, Databento's MBP-10 is compared at each sequence number. LOBSTER's order
// book is compared at each row: a level is taken from it on coming into view, and must
// then agree while it stays there.
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"

	"github.com/curbmatch/curb/examples/internal/flow"
)

func main() { os.Exit(run(os.Args[1:], os.Stdin, os.Stdout, os.Stderr)) }

// run returns the exit status: 1 for a bad file or depth that differs, 2 for bad arguments.
func run(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	flags := flag.NewFlagSet("orderflow", flag.ContinueOnError)
	flags.SetOutput(stderr)
	depthPath := flags.String("verify", "", "check depth against this `file`: Databento's ten levels (MBP-10), or LOBSTER's order book")
	flags.Usage = func() {
		fmt.Fprintln(stderr, "usage: orderflow [-verify DEPTHFILE] FILE")
		fmt.Fprintln(stderr, "Replays LOBSTER messages, Databento MBO or the common flow: CSV or DBN, plain or in gzip. - is standard input.")
		fmt.Fprintln(stderr, "For zstd and Parquet: go run ./examples/convert FILE | go run ./examples/orderflow -")
		flags.PrintDefaults()
	}
	paths, err := parseAnywhere(flags, args)
	switch {
	case errors.Is(err, flag.ErrHelp):
		return 0
	case err != nil:
		return 2
	case len(paths) != 1:
		fmt.Fprintf(stderr, "orderflow: want one FILE, got %d\n", len(paths))
		flags.Usage()
		return 2
	case paths[0] == "-" && *depthPath == "-":
		fmt.Fprintln(stderr, "orderflow: only one file can be standard input")
		return 2
	}
	if err := orderflow(paths[0], *depthPath, stdin, stdout); err != nil {
		fmt.Fprintln(stderr, "orderflow:", err)
		return 1
	}
	return 0
}

// parseAnywhere takes flags before, between and after the other arguments.
func parseAnywhere(flags *flag.FlagSet, args []string) (others []string, err error) {
	for {
		if err := flags.Parse(args); err != nil || flags.NArg() == 0 {
			return others, err
		}
		others, args = append(others, flags.Arg(0)), flags.Args()[1:]
	}
}

func orderflow(path, depthPath string, stdin io.Reader, out io.Writer) error {
	var file *flow.File
	err := reading(path, stdin, func(in io.Reader, path string) (err error) {
		file, err = flow.Read(in, path)
		return err
	})
	if err != nil {
		return err
	}
	var r *replay
	var check verifier
	if depthPath == "" {
		r, err = play(file, nil)
	} else {
		err = reading(depthPath, stdin, func(in io.Reader, path string) error {
			depths, err := flow.OpenDepth(in, path)
			if err == nil {
				check, err = newVerifier(file, depths)
			}
			if err == nil {
				r, err = play(file, check)
			}
			return err
		})
	}
	if err != nil {
		return err
	}
	elapsed, err := r.time()
	if err != nil {
		return err
	}
	r.describe(out)
	var difference error
	if check != nil {
		difference = check.describe(out)
	}
	fmt.Fprintf(out, "messages=%d trades=%d volume=%d executions=%d reproduced=%d ns/msg=%.1f\n",
		file.Rows, r.trades, r.volume, r.executions, r.reproduced, r.perRow(elapsed))
	if difference != nil {
		return fmt.Errorf("%s: %w", depthPath, difference)
	}
	return nil
}

// reading gives use a file and its path, which is "" for standard input, and names the file in any error.
func reading(name string, stdin io.Reader, use func(in io.Reader, path string) error) error {
	in, path := stdin, ""
	if name != "-" {
		f, err := os.Open(name)
		if err != nil {
			return err
		}
		defer f.Close() //nolint:errcheck // it is only read
		in, path = f, name
	}
	if err := use(in, path); err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	return nil
}
