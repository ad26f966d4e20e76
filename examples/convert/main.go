// Convert writes Parquet, DBN and zstd files as the CSV that the other programs read.
//
//	convert [-out FILE] [-schema NAME] FILE...
//
// DBN gets Databento's column names, and each record's symbol. Orders, trades, quotes and
// bars are whole; definitions, statistics and statuses keep their main fields. From a file
// that mixes kinds it takes the first kind, or that of -schema, and counts the rest.
//
// Parquet loses any column of lists, with a note. A time that is stored without a zone is
// written without one.
//
// It is a module of its own, so that the library needs none of its dependencies.
// See docs/market-data.md.
package main

import (
	"bufio"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

const usage = `usage: convert [flags] FILE...

Writes Parquet or Databento's DBN as CSV, and unpacks zstd. A FILE is recognised
by its content; - is standard input. Several with the same columns make one table.

`

func main() { os.Exit(run(os.Args[1:], os.Stdin, os.Stdout, os.Stderr)) }

// run returns the exit status: 1 for a bad file and 2 for a bad flag.
func run(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	c := converter{stdin: stdin, notes: stderr}
	flags := flag.NewFlagSet("convert", flag.ContinueOnError)
	flags.SetOutput(stderr)
	flags.Usage = func() {
		fmt.Fprint(stderr, usage)
		flags.PrintDefaults()
	}
	target := flags.String("out", "", "write to this `file`, and only if all goes well (default standard output)")
	flags.Func("schema", "the `name` of the records to take from a DBN file that mixes them (default those that come first)", func(name string) error {
		if c.schema = strings.ToLower(name); !slices.Contains(schemaNames(), c.schema) {
			return fmt.Errorf("want one of %s", strings.Join(schemaNames(), ", "))
		}
		return nil
	})
	var names []string
	for ; ; names, args = append(names, flags.Arg(0)), flags.Args()[1:] { // flags may follow the files
		if err := flags.Parse(args); errors.Is(err, flag.ErrHelp) {
			return 0
		} else if err != nil {
			return 2
		}
		if flags.NArg() == 0 {
			break
		}
	}
	if len(names) == 0 {
		flags.Usage()
		return 2
	}
	var err error
	if *target == "" || *target == "-" {
		err = c.convertAll(stdout, names)
	} else {
		err = replaceFile(*target, names, func(out io.Writer) error { return c.convertAll(out, names) })
	}
	if err != nil {
		fmt.Fprintln(stderr, "convert:", err)
		return 1
	}
	return 0
}

func (c *converter) convertAll(out io.Writer, names []string) error {
	c.out = bufio.NewWriterSize(out, 1<<16)
	for _, c.name = range names {
		if err := c.convertFile(); err != nil {
			return fmt.Errorf("%s: %w", c.name, err)
		}
	}
	return c.out.Flush()
}

// replaceFile writes beside the target and then renames, so that a failure
// leaves no half a table to be taken for the whole.
func replaceFile(target string, inputs []string, write func(io.Writer) error) error {
	if old, err := os.Stat(target); err == nil {
		if !old.Mode().IsRegular() {
			return fmt.Errorf("-out %s: not an ordinary file", target)
		}
		for _, name := range inputs {
			if input, err := os.Stat(name); err == nil && os.SameFile(old, input) {
				return fmt.Errorf("-out %s: it is also an input", target)
			}
		}
	}
	partial := filepath.Join(filepath.Dir(target), fmt.Sprintf(".%s.%d", filepath.Base(target), os.Getpid()))
	f, err := os.OpenFile(partial, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return fmt.Errorf("-out %s: %w", target, errors.Unwrap(err))
	}
	if err = errors.Join(write(f), f.Close()); err == nil {
		err = os.Rename(partial, target)
	}
	if err != nil {
		return errors.Join(err, os.Remove(partial))
	}
	return nil
}
