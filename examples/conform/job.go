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
	"github.com/curbmatch/curb/ordertypes/msg"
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
	}
	if j.verb == "engine" {
		flags.StringVar(&j.session, "tape", "", "send the commands of this `file`, and generate none")
	}
	if j.verb != "tape" {
		flags.IntVar(&j.options.Commands, "commands", 20_000, "how many commands to generate")
		flags.Uint64Var(&j.options.Seed, "seed", 0, "the first session's seed")
		flags.Func("without", "leave out these `features`, separated by commas", func(s string) error {
			j.options.Without = append(j.options.Without, words(s)...)
			return nil
		})
		flags.DurationVar(&j.timeout, "timeout", 10*time.Second, "how long the engine may take to start, or to answer a line")
		flags.BoolVar(&j.trace, "trace", false, "copy both sides of the conversation to standard error")
	}
	return flags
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
	commands, err := j.readSession()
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
	o.Features, o.Strictness = g.features, g.strictness
	o.Timeout = -1 // a process can be killed, so the program keeps the time itself
	if j.strictness != nil {
		o.Strictness = *j.strictness
	}
	newEngine := func() matchtest.Engine { return p.newEngine(ctx) }
	switch {
	case j.verb == "symmetry":
		return matchtest.CheckSymmetry(newEngine, o)
	case j.session != "":
		return matchtest.CheckSession(newEngine, commands, o)
	}
	report := matchtest.CheckEngine(newEngine, o)
	if f, failed := errors.AsType[*matchtest.Failure](report.Err); failed {
		p.stop()
		if commands, err := readCommands(strings.NewReader(f.Tape)); err == nil && matchtest.CheckSession(newEngine, commands, o).Err == nil {
			f.Detail += fmt.Sprintf("\nA new process passes this tape. Either %q leaves something behind, or the engine is not deterministic.", reset)
		}
	}
	return report
}

func (j *job) readSession() ([]msg.Command, error) {
	if j.session == "" {
		return nil, nil
	}
	f, err := j.open(j.session)
	if err != nil {
		return nil, err
	}
	defer f.Close() //nolint:errcheck // it is only read
	commands, err := readCommands(f)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", j.session, err)
	}
	return commands, nil
}

func readCommands(r io.Reader) (commands []msg.Command, err error) {
	steps, err := tape.Parse(r)
	for _, s := range steps {
		if !s.Query {
			commands = append(commands, s.Command)
		}
	}
	return commands, err
}
