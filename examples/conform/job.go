package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"strings"
	"time"

	"github.com/curbmatch/curb/match/matchtest"
	"github.com/curbmatch/curb/match/tape"
)

// A job is one check, as the command line asks for it.
type job struct {
	verb           string
	stdin          io.Reader
	stdout, stderr io.Writer

	args       []string
	options    matchtest.Options
	strictness *matchtest.Strictness // nil leaves it to the engine
	timeout    time.Duration
	session    string
	save       string
	trace      bool
}

func (j *job) parseFlags(args []string) error {
	flags := j.flags()
	flags.SetOutput(io.Discard)
	err := flags.Parse(args)
	// What follows a program is its own, but a file's flags may stand anywhere.
	for j.verb == "tape" && err == nil && flags.NArg() > 0 {
		j.args = append(j.args, flags.Arg(0))
		err = flags.Parse(flags.Args()[1:])
	}
	switch j.args = append(j.args, flags.Args()...); {
	case errors.Is(err, flag.ErrHelp):
		fmt.Fprintf(j.stdout, "%s\nThe flags of %s:\n", usage, j.verb)
		flags.SetOutput(j.stdout)
		flags.PrintDefaults()
		return err
	case err != nil:
		return fmt.Errorf(`%w; see "conform %s -h"`, err, j.verb)
	case j.verb == "tape" && len(j.args) != 1:
		return errors.New("tape: want one file, or - for standard input")
	case len(j.args) == 0:
		return fmt.Errorf("%s: want the engine's program and its arguments", j.verb)
	case j.verb != "tape" && j.timeout <= 0:
		return fmt.Errorf("-timeout %v: want more than zero", j.timeout)
	case j.verb != "tape" && j.options.Commands <= 0:
		return fmt.Errorf("-commands %d: want at least 1", j.options.Commands)
	default:
		return nil
	}
}

func (j *job) flags() *flag.FlagSet {
	flags := flag.NewFlagSet(j.verb, flag.ContinueOnError)
	flags.StringVar(&j.save, "save", "", "write a failure's tape to this `file`")
	if j.verb != "symmetry" {
		flags.Func("strictness", "the `level`: fills, rules or decisions (default: what an engine asks for, or else decisions)", func(s string) error {
			j.strictness = new(matchtest.Strictness)
			return j.strictness.UnmarshalText([]byte(s))
		})
		listFlag(flags, &j.options.Require, "require", "hold the engine to these `rules` at any strictness, in any class")
		listFlag(flags, &j.options.Ignore, "ignore", "let it break these `rules`, or all that are not required")
	}
	if j.verb != "tape" {
		flags.IntVar(&j.options.Commands, "commands", 20_000, "how many commands to generate")
		flags.Uint64Var(&j.options.Seed, "seed", 0, "the first session's seed")
		flags.IntVar(&j.options.Behaviour, "behaviour", 0, "the `version` of matching behaviour to hold the engine to (default: either)")
		listFlag(flags, &j.options.With, "with", "add these `features`")
		listFlag(flags, &j.options.Without, "without", "leave out these `features`")
		flags.StringVar(&j.session, "tape", "", "send the commands of this `file`, and generate none")
		flags.DurationVar(&j.timeout, "timeout", 10*time.Second, "how long the engine may take to start, or to answer a line")
		flags.BoolVar(&j.trace, "trace", false, "copy both sides of the conversation to standard error")
	}
	return flags
}

func listFlag(flags *flag.FlagSet, list *[]string, name, usage string) {
	flags.Func(name, usage+", separated by commas", func(s string) error {
		*list = append(*list, words(s)...)
		return nil
	})
}

func words(s string) []string { return strings.Fields(strings.ReplaceAll(s, ",", " ")) }

func (j *job) open(name string) (io.ReadCloser, error) {
	if name == "-" {
		return io.NopCloser(j.stdin), nil
	}
	return os.Open(name)
}

func (j *job) checkRecording() matchtest.Report {
	f, err := j.open(j.args[0])
	if err != nil {
		return matchtest.Report{Err: err}
	}
	defer f.Close() //nolint:errcheck // it is only read
	if j.strictness != nil {
		j.options.Strictness = *j.strictness
	}
	return matchtest.CheckTape(f, j.options)
}

func (j *job) checkProgram(ctx context.Context) matchtest.Report {
	session, err := j.readSession()
	if err != nil {
		return matchtest.Report{Err: err}
	}
	p := &program{args: j.args, timeout: j.timeout, trace: io.Discard}
	if j.trace {
		p.trace = j.stderr
	}
	defer p.stop()
	g, err := p.greet(ctx)
	if err != nil {
		return matchtest.Report{Err: err}
	}
	o := j.options
	o.Features, o.Strictness, o.Tape = g.features, g.strictness, session
	o.Timeout = -1 // a process can be killed, so the program keeps the time itself
	if j.strictness != nil {
		o.Strictness = *j.strictness
	}
	newEngine := func() matchtest.Engine { return p.newEngine(ctx) }
	if j.verb == "symmetry" {
		return matchtest.CheckSymmetry(newEngine, o)
	}
	report := matchtest.CheckEngine(newEngine, o)
	if f, failed := errors.AsType[*matchtest.Failure](report.Err); failed && session == "" {
		p.stop()
		if o.Tape = f.Tape; f.Tape != "" && matchtest.CheckEngine(newEngine, o).Err == nil {
			f.Detail += fmt.Sprintf("\nA new process passes this tape. Either %q leaves something behind, or the engine is not deterministic.", reset)
		}
	}
	return report
}

// readSession finds a bad tape before the engine is started.
func (j *job) readSession() (string, error) {
	if j.session == "" {
		return "", nil
	}
	f, err := j.open(j.session)
	if err != nil {
		return "", err
	}
	defer f.Close() //nolint:errcheck // it is only read
	var text strings.Builder
	steps, err := tape.Parse(io.TeeReader(f, &text))
	if err == nil && len(steps) == 0 {
		err = errors.New("the tape has no commands")
	}
	if err != nil {
		return "", fmt.Errorf("%s: %w", j.session, err)
	}
	return text.String(), nil
}
