// Conform checks a matching engine in any language against the Amex rulebook.
//
//	go run ./examples/conform engine python3 examples/conform/tiny.py
//	go run ./examples/conform symmetry python3 examples/conform/tiny.py
//	go run ./examples/conform tape recorded.tape
//	go run ./examples/conform serve    # Curb, as such an engine
//	go run ./examples/conform rules    # what is checked
//
// The engine is a process that reads a tape's commands and prints their events.
// docs/testing.md has the protocol, and tiny.py is a whole engine that speaks it.
// The exit status is 0 if the check passed, 1 if a rule was broken, and 2 if the
// check could not run.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"
	"text/tabwriter"

	"github.com/curbmatch/curb/match/matchtest"
)

// The exit statuses.
const (
	passed = iota
	broken
	unable
)

const usage = `usage: conform engine   [FLAGS] PROGRAM [ARG...]   check an engine that speaks tapes
       conform symmetry [FLAGS] PROGRAM [ARG...]   compare such an engine with itself
       conform tape     [FLAGS] FILE               check a recorded tape; - is standard input
       conform serve                               be such an engine, as Curb
       conform rules                               list what is checked
For example: conform engine python3 examples/conform/tiny.py
"conform engine -h" lists the flags, and docs/testing.md has the protocol.
`

func main() { os.Exit(run(context.Background(), os.Args[1:], os.Stdin, os.Stdout, os.Stderr)) }

func run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	if len(args) == 0 {
		fmt.Fprint(stderr, usage)
		return unable
	}
	var err error
	switch verb := args[0]; verb {
	case "engine", "symmetry", "tape":
		err = check(ctx, &job{verb: verb, stdin: stdin, stdout: stdout, stderr: stderr}, args[1:])
	case "serve", "rules":
		switch {
		case len(args) > 1:
			err = fmt.Errorf("%s takes no arguments", verb)
		case verb == "serve":
			err = serve(stdin, stdout)
		default:
			err = listRules(stdout)
		}
	case "help", "-h", "-help", "--help":
		fmt.Fprint(stdout, usage)
	default:
		fmt.Fprintf(stderr, "conform: %q is not one of its commands\n%s", verb, usage)
		return unable
	}
	if _, failed := errors.AsType[*matchtest.Failure](err); failed {
		return broken
	}
	if err != nil && !errors.Is(err, flag.ErrHelp) {
		fmt.Fprintf(stderr, "conform: %v\n", err)
		return unable
	}
	return passed
}

// check prints the report, and returns its error.
func check(ctx context.Context, j *job, args []string) error {
	if err := j.parseFlags(args); err != nil {
		return err
	}
	var report matchtest.Report
	if j.verb == "tape" {
		report = j.checkRecording()
	} else {
		// The engine has a process group of its own, which the terminal does not signal.
		ctx, stop := signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
		defer stop()
		if report = j.checkProgram(ctx); ctx.Err() != nil {
			return errors.New("interrupted")
		}
	}
	failure, failed := errors.AsType[*matchtest.Failure](report.Err)
	if report.Err == nil || failed {
		fmt.Fprint(j.stdout, report)
	}
	if failed && j.save != "" {
		if err := os.WriteFile(j.save, []byte(failure.Tape), 0o666); err != nil {
			return err
		}
	}
	return report.Err
}

func listRules(stdout io.Writer) error {
	w := tabwriter.NewWriter(stdout, 0, 0, 2, ' ', 0)
	for _, r := range append(matchtest.Rules(), matchtest.LaterRules()...) {
		fmt.Fprintf(w, "%s\t%s\t%s\n", r.Name, r.Source, r.Text)
	}
	return w.Flush()
}
