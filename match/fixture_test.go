package match_test

import (
	"flag"
	"io"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/curbmatch/curb/match"
	"github.com/curbmatch/curb/match/tape"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

func TestMain(m *testing.M) {
	// Defaults only: the command line is parsed later.
	for name, value := range map[string]string{"rapid.seed": "964", "rapid.checks": "30", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	m.Run()
}

var xyz = ot.MustParseSymbol("XYZ")

// earlyMarket is a class that has yet to open. On a tape, S1, F1 and o1 have the handle 1.
const earlyMarket = `class XYZ
series S1 XYZ110618C00025000
series S2 XYZ110618C00030000
maker F1 XYZ specialist
maker F2 XYZ e-specialist
maker F3 XYZ remote
`

const openMarket = earlyMarket + "open XYZ\n"

func newEngine(t require.TestingT, c match.Config) *match.Engine {
	e, err := match.New(c)
	require.NoError(t, err)
	return e
}

// A desk plays one tape, in instalments, on whichever engine it holds.
type desk struct {
	*match.Engine
	t      testing.TB
	player *tape.Player
}

func newDesk(t testing.TB, c match.Config, text string) *desk {
	t.Helper()
	d := &desk{Engine: newEngine(t, c), t: t}
	d.player = tape.NewPlayer(d, tape.Options{})
	d.play(text)
	return d
}

func (d *desk) play(text string) {
	d.t.Helper()
	if err := d.player.Play(io.Discard, strings.NewReader(text)); err != nil {
		d.t.Fatalf("\n%v", err)
	}
}

func snapshotOf(t require.TestingT, e *match.Engine, parts ...match.Part) []byte {
	data, err := e.AppendSnapshot(nil, parts...)
	require.NoError(t, err)
	return data
}

func restored(t require.TestingT, e *match.Engine) *match.Engine {
	again, err := match.Restore(snapshotOf(t, e), e.Config())
	require.NoError(t, err)
	return again
}

func cloned(t require.TestingT, e *match.Engine) *match.Engine {
	clone, err := e.Clone(e.Config())
	require.NoError(t, err)
	return clone
}

// accept applies a command that must not be refused. It is cheap enough for long loops.
func accept(t testing.TB, e *match.Engine, events []msg.Event, c msg.Command) []msg.Event {
	events = e.Apply(events[:0], c)
	for i := range events {
		if err := events[i].Err(); err != nil {
			t.Fatal(err)
		}
	}
	return events
}

func limitOrder(firm ot.FirmID, id ot.OrderID, side ot.Side, size ot.Size, price string) ot.Order {
	return ot.Order{Firm: firm, ID: id, Series: 1, Side: side, Capacity: ot.BrokerDealer, Size: size, Price: ot.MustParsePrice(price)}
}

func at(size ot.Size, price string) ot.Level {
	return ot.Level{Size: size, Price: ot.MustParsePrice(price)}
}

// callAt is an XYZ call with a strike of n thousandths of a dollar.
func callAt(expiry ot.Date, n int) ot.Series {
	return ot.Series{Root: xyz, Expiry: expiry, Right: ot.Call, Strike: ot.Price(n) * ot.Dollar / 1000}
}

var june = ot.DateOf(2011, time.June, 18)

// answers returns what the queries say, for comparing two engines.
func answers(e *match.Engine) (all []any) {
	deadline, due := e.NextDeadline()
	all = append(all, e.Now(), e.Today(), e.Seq(), deadline, due, e.QuoteCounts())
	for status := range e.Orders(0) {
		all = append(all, status)
		if status.Legs != nil {
			derived, _ := e.DerivedBBO(status.Legs)
			depth, _ := e.ComplexDepth(status.Legs, status.Order.Side)
			all = append(all, derived, depth)
		}
	}
	for l := range e.Listings() {
		all = append(all, l, e.Ground(l.ID), e.BBO(l.ID), e.NBBO(l.ID), e.Indicative(l.ID),
			slices.Collect(e.Depth(l.ID, ot.Buy)), slices.Collect(e.Depth(l.ID, ot.Sell)))
	}
	for class := range e.Classes() {
		all = append(all, class, e.Phase(class.Underlying))
	}
	for firm := ot.FirmID(1); firm <= 12; firm++ {
		all = append(all, slices.Collect(e.Quotes(firm)))
		for class := range e.Classes() {
			status, _ := e.Maker(firm, class.Underlying)
			all = append(all, status)
		}
	}
	return all
}

// audit checks an engine against itself, which it can do only under the audit build tag.
func audit(e *match.Engine) error {
	if auditor, ok := any(e).(interface{ Audit() error }); ok {
		return auditor.Audit()
	}
	return nil
}
