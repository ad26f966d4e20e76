// Orderflow replays a file of real orders through the engine, in price-time.
//
//	orderflow [-verify DEPTHFILE] FILE
//
// FILE holds LOBSTER messages, Databento MBO rows or the common flow, as CSV,
// and is recognised by its content; "-" is standard input. Each execution in it
// is sent as an incoming IOC order, so the engine has to find the resting order
// itself. -verify checks the engine's depth against a Databento ten-level file.
//
// The last line gives the file's rows; the engine's trades and their volume; the
// executions of orders that the file added; how many of those the engine filled
// against exactly that order; and the engine's time for each row that reached
// it. That time is taken in a second, fresh engine, with the file already parsed
// and every check and event on.
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"

	"github.com/curbmatch/curb/examples/internal/flow"
)

func main() { os.Exit(run(os.Args[1:], os.Stdin, os.Stdout, os.Stderr)) }

// run returns the exit status: 1 for a bad file or depth that differs, 2 for bad arguments.
func run(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	flags := flag.NewFlagSet("orderflow", flag.ContinueOnError)
	flags.SetOutput(stderr)
	depthPath := flags.String("verify", "", "check depth against this Databento ten-level (MBP-10) `file`")
	flags.Usage = func() {
		fmt.Fprintln(stderr, "usage: orderflow [-verify DEPTHFILE] FILE")
		fmt.Fprintln(stderr, "Replays a CSV file of LOBSTER messages, Databento MBO or the common flow; - is standard input.")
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
	file, err := load(path, stdin, flow.Read)
	if err != nil {
		return err
	}
	var check verifier
	if depthPath != "" {
		depths, err := load(depthPath, stdin, flow.ReadDepth)
		if err != nil {
			return err
		}
		if check, err = newVerifier(file, depths); err != nil {
			return fmt.Errorf("%s: %w", depthPath, err)
		}
	}
	r, err := replay(file, check.after)
	if err != nil {
		return err
	}
	elapsed, err := r.time()
	if err != nil {
		return err
	}
	r.describe(out)
	if depthPath != "" {
		fmt.Fprintf(out, "verified: all %d levels agree at %d of %d sequence numbers\n", flow.DepthLevels, check.agreed, check.total)
	}
	fmt.Fprintf(out, "messages=%d trades=%d volume=%d executions=%d reproduced=%d ns/msg=%.1f\n",
		file.Rows, r.trades, r.volume, r.executions, r.reproduced, r.perRow(elapsed))
	if check.first != nil {
		return fmt.Errorf("%s: %w", depthPath, check.first)
	}
	return nil
}

func load[T any](path string, stdin io.Reader, read func(io.Reader) (T, error)) (v T, err error) {
	in := stdin
	if path != "-" {
		f, err := os.Open(path)
		if err != nil {
			return v, err
		}
		defer f.Close() //nolint:errcheck // it is only read
		in = f
	}
	if v, err = read(in); err != nil {
		err = fmt.Errorf("%s: %w", path, err)
	}
	return v, err
}

// describe accounts for the rows that did not simply apply.
func (r *result) describe(out io.Writer) {
	fmt.Fprintf(out, "format: %s; books: %d; rows that reach the engine: %d\n", r.file.Format, len(r.file.Instruments), r.rowsSent)
	if r.file.Unmatched > 0 {
		fmt.Fprintf(out, "left out: %d executions of orders that the file never added\n", r.file.Unmatched)
	}
	for _, reason := range slices.Sorted(maps.Keys(r.refused)) {
		fmt.Fprintf(out, "refused: %d as %s, first on line %d\n", r.refused[reason].count, reason.Name(), r.refused[reason].firstLine)
	}
	if r.reproduced < r.executions {
		fmt.Fprintf(out, "not reproduced: %d executions, first on line %d\n", r.executions-r.reproduced, r.firstMissed)
	}
}
