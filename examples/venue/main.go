// Venue is an options exchange built on Curb: FIX 4.4 in front, and NATS
// JetStream behind so that it survives a crash.
//
//	venue [serve]   run the partitions, by default on an embedded NATS server
//	venue demo      trade a short session against the sample venue
//	venue control   run the day, list and delist, bust a trade or stop a firm
//	venue audit     check the latest snapshots against a replay of the streams
//	venue salvage   go on from what is left of a damaged store
//	venue nats      run a NATS server alone, for several processes to share
//	venue bench     measure a venue of its own
//	venue sample    print the sample configuration
//
// Each takes -h. Flags come after the command, and before its other words. The manual's
// page on the venue has the rest.
//
// Serve with -monitor has Prometheus metrics at /metrics, where the venue's own begin
// "curb_". Its /healthz answers 200 if every partition is live or a standby, and otherwise
// 503. With -nosync, what was acknowledged survives the death of a process but not of the
// machine. An embedded server opens no port, and two servers cannot share a -data folder.
//
// Demo needs the sample's sessions and series. Control logs on as the first operator
// session. Audit compares byte for byte; with an embedded server, stop the venue first.
//
// NATS cuts a file short at its first bad checksum. So the venue checks the streams' files
// before its embedded server, or a lone "venue nats", may touch them. If they are damaged
// it names the cause and exits with status 1.
package main

import (
	"context"
	_ "embed"
	"errors"
	"flag"
	"fmt"
	"io"
	"log/slog"
	"os"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"

	"github.com/curbmatch/curb/examples/venue/internal/config"
	"github.com/curbmatch/curb/examples/venue/internal/store"
)

//go:embed venue.toml
var sample []byte

const usage = "usage: venue [serve | demo | control | audit | salvage | nats | bench | sample] [flags]"

const remedy = `To recover, copy the data folder and then put back a sound copy of what is damaged. Failing that,
"venue salvage", with the same -config, -data and -nats, goes on from what is left and says what is lost.`

// errUsage is returned once the fault in the arguments has been explained.
var errUsage = errors.New("usage")

// An invocation is one run of a subcommand.
type invocation struct {
	flags *flag.FlagSet
	args  []string
	out   io.Writer
	log   *slog.Logger
}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second signal ends the process at once
	os.Exit(run(ctx, os.Args[1:], os.Stdout, os.Stderr))
}

func run(ctx context.Context, args []string, stdout, stderr io.Writer) (status int) {
	name := "serve"
	if len(args) > 0 && !strings.HasPrefix(args[0], "-") {
		name, args = args[0], args[1:]
	}
	command := map[string]func(context.Context, invocation) error{
		"serve": serve, "demo": demo, "control": control, "audit": audit, "salvage": salvage,
		"nats": serveNATS, "bench": bench, "sample": printSample,
	}[name]
	if command == nil {
		fmt.Fprintf(stderr, "venue: no command %q\n%s\n", name, usage)
		return 2
	}
	flags := flag.NewFlagSet(name, flag.ContinueOnError)
	flags.SetOutput(stderr)
	flags.Usage = func() {
		fmt.Fprintf(stderr, "%s\nflags of %s:\n", usage, name)
		flags.PrintDefaults()
	}
	switch err := command(ctx, invocation{flags, args, stdout, slog.New(slog.NewTextHandler(stderr, nil))}); {
	case err == nil, errors.Is(err, flag.ErrHelp):
		return 0
	case errors.Is(err, errUsage):
		return 2
	default:
		fmt.Fprintln(stderr, "venue:", err)
		if errors.Is(err, store.ErrDamaged) {
			fmt.Fprintln(stderr, remedy)
		}
		return 1
	}
}

// parse reads the flags, which at most so many other arguments may follow.
func (in invocation) parse(most int) error {
	switch err := in.flags.Parse(in.args); {
	case errors.Is(err, flag.ErrHelp):
		return err
	case err != nil:
		return errUsage
	case in.flags.NArg() > most:
		return fmt.Errorf("unexpected argument %q: the command comes first, and then its flags", in.flags.Arg(most))
	}
	return nil
}

// configured is parse for the commands that read a configuration. It leaves out
// the partitions that -partition does not name.
func (in invocation) configured(most int) (*config.Venue, error) {
	path := in.flags.String("config", "", "the configuration `file` (default: the sample)")
	only := in.flags.String("partition", "", "only these partitions, by `names` with commas between (default: all)")
	if err := in.parse(most); err != nil {
		return nil, err
	}
	data := sample
	if *path != "" {
		var err error
		if data, err = os.ReadFile(*path); err != nil {
			return nil, err
		}
	}
	v, err := config.Parse(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", *path, err)
	}
	if v.TLS != nil {
		for _, file := range []*string{&v.TLS.Certificate, &v.TLS.Key} {
			if !filepath.IsAbs(*file) {
				*file = filepath.Join(filepath.Dir(*path), *file)
			}
		}
	}
	if *only != "" {
		err = v.Only(strings.Split(*only, ","))
	}
	return v, err
}

func printSample(_ context.Context, in invocation) error {
	if err := in.parse(0); err != nil {
		return err
	}
	_, err := in.out.Write(sample)
	return err
}
