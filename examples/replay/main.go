// Replay plays tapes on the engine, and checks their expectations.
//
//	go run ./examples/replay                 # a short built-in session
//	go run ./examples/replay FILE...         # each on an engine of its own
//	cat FILE | go run ./examples/replay -    # standard input
//
// It prints each command as written, then every event that it caused as a ">"
// line. That output is itself a tape that passes. The exit status is 0 if every
// expectation held, 1 if one did not, and 2 if a file could not be read.
// "go run" turns a 2 into a 1, so build the program if a script must tell them apart.
// docs/tapes.md describes the format.
package main

import (
	_ "embed"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/curbmatch/curb/match"
	"github.com/curbmatch/curb/match/tape"
)

//go:embed tour.tape
var tour string

// The exit statuses. With several files, the highest is returned.
const (
	passed = iota
	mismatched
	unreadable
)

func main() { os.Exit(run(os.Args[1:], os.Stdin, os.Stdout, os.Stderr)) }

func run(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	r := replayer{stdin: stdin, stdout: stdout, stderr: stderr}
	files, err := r.parseFlags(args)
	switch {
	case errors.Is(err, flag.ErrHelp):
		return passed
	case err != nil:
		return unreadable
	case len(files) == 0 && (r.options.Strict || r.quiet || isFile(stdin)):
		files = []string{"-"} // whoever asks for a check must not be told that the tour passed
	case len(files) == 0:
		return r.play("tour", strings.NewReader(tour))
	}
	status := passed
	for _, name := range files {
		if len(files) > 1 {
			fmt.Fprintf(r.stdout, "# %s\n", name)
		}
		status = max(status, r.playFile(name))
	}
	return status
}

// isFile reports whether r is redirected from a file. A pipe proves nothing: a
// script's may stay open with nothing in it.
func isFile(r io.Reader) bool {
	f, ok := r.(*os.File)
	if !ok {
		return false
	}
	info, err := f.Stat()
	return err == nil && info.Mode().IsRegular() && info.Size() > 0
}

type replayer struct {
	options        tape.Options
	quiet          bool
	stdin          io.Reader
	stdout, stderr io.Writer
}

// parseFlags takes flags wherever they stand, and returns the other arguments.
func (r *replayer) parseFlags(args []string) (files []string, err error) {
	flags := flag.NewFlagSet("replay", flag.ContinueOnError)
	flags.SetOutput(r.stderr)
	flags.BoolVar(&r.options.Strict, "strict", false, "expect a > line for every event, in order")
	flags.BoolVar(&r.options.Full, "full", false, "print every field of each event")
	flags.BoolVar(&r.quiet, "quiet", false, "print only what fails")
	flags.Usage = func() {
		fmt.Fprintln(r.stderr, "usage: replay [-strict] [-full] [-quiet] [FILE...]\n"+
			"Plays tapes (see docs/tapes.md). - is standard input; with no FILE it plays a built-in tour.")
		flags.PrintDefaults()
	}
	for err = flags.Parse(args); err == nil && flags.NArg() > 0; err = flags.Parse(flags.Args()[1:]) {
		files = append(files, flags.Arg(0))
	}
	if r.quiet {
		r.stdout = io.Discard
	}
	return files, err
}

func (r *replayer) playFile(name string) int {
	if name == "-" {
		return r.play("standard input", r.stdin)
	}
	f, err := os.Open(name)
	if err != nil {
		return r.report("replay", err)
	}
	defer f.Close() //nolint:errcheck // it is only read
	return r.play(name, f)
}

func (r *replayer) play(name string, text io.Reader) int {
	engine, err := match.New(match.Config{})
	if err == nil {
		err = tape.NewPlayer(engine, r.options).Play(r.stdout, text)
	}
	if err == nil && engine.Seq() == 0 {
		fmt.Fprintf(r.stderr, "%s: warning: nothing happened, so nothing was checked\n", name)
	}
	return r.report(name, err)
}

// report prints each of the errors that err joins, and returns the exit status.
func (r *replayer) report(name string, err error) (status int) {
	if err == nil {
		return passed
	}
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		for _, each := range joined.Unwrap() {
			status = max(status, r.report(name, each))
		}
		return status
	}
	fmt.Fprintf(r.stderr, "%s: %v\n", name, err)
	if _, ok := errors.AsType[*tape.Mismatch](err); ok {
		return mismatched
	}
	return unreadable
}
