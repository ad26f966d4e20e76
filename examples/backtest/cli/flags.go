package cli

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/curbmatch/curb/examples/backtest/feed"
	"github.com/curbmatch/curb/examples/backtest/internal/values"
	"github.com/curbmatch/curb/examples/backtest/pricing"
	"github.com/curbmatch/curb/examples/backtest/report"
	"github.com/curbmatch/curb/examples/internal/sheet"
	"github.com/curbmatch/curb/match/backtest"
)

type options struct {
	backtest.Settings
	model       pricing.Model
	start       Start
	reader      feed.Reader
	roles       []backtest.Role
	allocations []string
	files       []string
	out         string
	seeds       int
	sweeps      []sweep
	part        part
	skipBad     bool
	join        bool

	flags  *flag.FlagSet
	groups []group
}

type group struct {
	name  string
	flags []*flag.Flag
}

const usage = `usage: backtest [flags] [FILE...]
       backtest -join [-out FOLDER] PART-FOLDER...

Shows what a strategy would have earned, in each role and under each allocation.
A FILE is from Cboe DataShop, ThetaData, Databento or QuantConnect Lean: plain,
gzip, bzip2, zstd, zip, tar or a folder. With none it plays a synthetic day.
`

// runFlags heads the flags that change no case's result.
const runFlags = "Run"

// define sets the defaults too.
func (o *options) define(chosen Strategy, names []string) (err error) {
	fs := o.flags
	heading := func(name string) { o.groups = append(o.groups, group{name: name}) }
	show := func(name string) {
		last := &o.groups[len(o.groups)-1]
		last.flags = append(last.flags, fs.Lookup(name))
	}
	add := func(name string, v flag.Value, preset, help string) {
		values.Define(fs, name, v, preset, help)
		show(name)
	}
	heading("Market, assumed")
	add("flow", values.Share(&o.Flow), "50%", "share of orders, and of displayed size, at this exchange")
	add("directed", values.Share(&o.Directed), "30%", "share of orders that name a maker: us if Directed, else a rival")
	add("rivals", values.Whole(&o.Rivals, 0, 100), "4", "rival makers, always at the national quote")
	add("rival-size", values.SizeOrData(&o.RivalSize), "data", `each rival's size; "data" divides the displayed size`)
	add("customers", values.Share(&o.Customers), "20%", "share of price levels that hold a Customer's order")
	add("customer-size", values.Whole(&o.CustomerSize, 1, values.MaxSize), "20", "size of that order")
	add("race", values.Duration(&o.Race), "20ms", "a fast trader hits a stale quote within this time")
	add("sudden", values.Duration(&o.Sudden), "1m", "a move is a jump if the data times it to within this")
	add("seed", values.Whole(&o.Seed, 0, 1<<63-1), "1", "seed of every random draw")
	add("seeds", values.Whole(&o.seeds, 1, maxRuns), "1", "how many seeds to try, from that one up")

	heading("Strategy")
	add("strategy", values.Choice(new(string), names), chosen.Name, "one of "+strings.Join(names, ", ")+"; each has its own flags")
	strategyGroup := len(o.groups) - 1
	heading("Desk")
	add("data-delay", values.Duration(&o.DataDelay), "2ms", "from an event to the strategy")
	add("quote-delay", values.Duration(&o.QuoteDelay), "3ms", "from the strategy to the exchange")
	add("hedge-delay", values.Duration(&o.HedgeDelay), "10ms", "from the strategy to a fill in the stock")
	add("threshold", values.Whole(&o.Threshold, 5, 100), "5", "trades in a second that pull its quotes (928NY)")
	add("rate", values.Rate(&o.model.Rate), "0%", "interest rate, for the Greeks only")
	add("yield", values.Rate(&o.model.Yield), "0%", "dividend yield, for the Greeks only")

	heading("Money")
	add("multiplier", multipliers(&o.reader.Multipliers), "100", "units of the underlying in a contract; by root as 100,XYZ1=150")
	add("settle", settlements(&o.reader.Settlements), "data", "underlyings' prices at expiry, as SPXW:2021-01-06=3748.14,...")
	add("fee", values.Fee(&o.Fee), "0.20", "dollars a contract when resting; negative is a rebate")
	add("take-fee", values.Fee(&o.TakeFee), "0.45", "dollars a contract when trading on arrival")
	add("hedge-fee", values.Fee(&o.HedgeFee), "0.003", "dollars a share, on top of the stock's spread")

	heading(runFlags)
	roles := []backtest.Role{backtest.Remote, backtest.Directed, backtest.ESpecialist, backtest.Specialist, backtest.Customer}
	if o.roles = chosen.Roles; len(o.roles) == 0 {
		o.roles = roles[:len(roles)-1]
	}
	add("roles", values.List(&o.roles, roles), values.List(&o.roles, roles).String(), "roles to compare; a customer has no seat")
	const usual, others = "amex,amex-greater-of,pro-rata,price-time", "globex-a,globex-c,globex-k,makers-first,falling-entitlement"
	add("allocations", values.List(&o.allocations, strings.Split(usual+","+others, ",")), usual, "allocations to compare; also "+others)
	add("out", values.Text(&o.out), "backtest.out", `folder for the report and the CSV files; "" writes none`)
	fs.Func("sweep", "try each value of a flag, as size=20,50,100; repeat it for a grid", o.addSweep)
	fs.Func("part", "run one part of the work, as 2/4, for -join", o.part.set)
	fs.BoolVar(&o.join, "join", false, "make one result from the folders that the parts wrote")
	fs.Func("dates", "order of a date such as 06-04-2017: mdy or dmy", func(s string) error {
		order, err := sheet.ParseOrder(s)
		o.reader.DateOrder = feed.DateOrder(order)
		return err
	})
	fs.Func("zone", "zone of times that name none, as UTC or America/Chicago (default New York)", func(s string) (err error) {
		o.reader.Zone, err = sheet.ParseZone(s)
		return err
	})
	fs.BoolVar(&o.skipBad, "skip-bad", false, "count a row that cannot be read, and go on")
	for _, name := range strings.Fields("sweep part join dates zone skip-bad") {
		show(name)
	}

	own := flag.NewFlagSet(chosen.Name, flag.ContinueOnError)
	o.start = chosen.Define(own, &o.model)
	own.VisitAll(func(f *flag.Flag) {
		if fs.Lookup(f.Name) != nil {
			err = fmt.Errorf("the strategy %s defines -%s, which is taken", chosen.Name, f.Name)
			return
		}
		fs.Var(f.Value, f.Name, f.Usage)
		o.groups[strategyGroup].flags = append(o.groups[strategyGroup].flags, fs.Lookup(f.Name))
	})
	return err
}

// parseFlags takes flags before or after the files.
func parseFlags(args []string, strategies []Strategy) (*options, error) {
	var names []string
	for _, s := range strategies {
		if s.Name == "" || s.Define == nil {
			return nil, errors.New("a Strategy needs a Name and a Define")
		}
		names = append(names, s.Name)
	}
	if len(names) == 0 {
		return nil, errors.New("the program has no strategy")
	}
	name := strategyNamed(args)
	chosen := max(0, slices.IndexFunc(names, func(n string) bool { return strings.EqualFold(n, name) }))
	o := &options{flags: flag.NewFlagSet("backtest", flag.ContinueOnError), part: part{1, 1}}
	o.flags.SetOutput(io.Discard)
	if err := o.define(strategies[chosen], names); err != nil {
		return nil, err
	}
	for {
		if err := o.flags.Parse(args); err != nil || o.flags.NArg() == 0 {
			return o, err
		}
		o.files, args = append(o.files, o.flags.Arg(0)), o.flags.Args()[1:]
	}
}

// strategyNamed looks ahead for -strategy, since that decides which flags there are.
func strategyNamed(args []string) (name string) {
	for i, arg := range args {
		switch key, value, joined := strings.Cut(arg, "="); {
		case key != "-strategy" && key != "--strategy":
		case joined:
			name = value
		case i+1 < len(args):
			name = args[i+1]
		}
	}
	return strings.TrimSpace(name)
}

func (o *options) writeUsage(w io.Writer) {
	fmt.Fprint(w, usage)
	for _, g := range o.groups {
		fmt.Fprintf(w, "\n%s:\n", g.name)
		for _, f := range g.flags {
			fmt.Fprintf(w, "  %-22s %s\n", "-"+f.Name+" "+strings.TrimPrefix(f.DefValue, "false"), f.Usage)
		}
	}
}

// printed returns the flags that are printed with the result.
func (o *options) printed() (groups []report.SettingGroup) {
	for _, g := range o.groups {
		if g.name == runFlags {
			continue
		}
		printed := report.SettingGroup{Name: g.name}
		for _, f := range g.flags {
			setting := report.Setting{Flag: f.Name, Value: f.Value.String(), Meaning: f.Usage}
			if i := o.sweepOf(f.Name); i >= 0 {
				setting.Flag, setting.Value = "sweep", f.Name+"="+strings.Join(o.sweeps[i].values, ",")
			}
			printed.Settings = append(printed.Settings, setting)
		}
		groups = append(groups, printed)
	}
	return groups
}

// A part is one of several equal shares of the runs, counted from 1.
type part struct{ Number, Of int }

func (p *part) set(s string) error {
	number, of, _ := strings.Cut(s, "/")
	p.Number, _ = strconv.Atoi(number) // zero is refused below
	p.Of, _ = strconv.Atoi(of)
	if p.Number < 1 || p.Number > p.Of || p.Of > maxRuns {
		return errors.New("want a part and how many there are, as 2/4")
	}
	return nil
}
