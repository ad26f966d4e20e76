package tape_test

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/curbmatch/curb/match"
	"github.com/curbmatch/curb/match/tape"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

func newEngine(t require.TestingT) *match.Engine {
	e, err := match.New(match.Config{})
	require.NoError(t, err)
	return e
}

// applyOnly hides an engine's queries.
type applyOnly struct{ tape.Engine }

func play(e tape.Engine, o tape.Options, text string) (string, error) {
	var out strings.Builder
	err := tape.NewPlayer(e, o).Play(&out, strings.NewReader(text))
	return out.String(), err
}

// Its last command gives: accepted, a trade with s1, one with s2, and bbo.
const twoTrades = `class XYZ alloc=price-time
> phase
series A XYZ110618C00025000
> listed
open XYZ
> phase
order s1 A sell 2@1.00
> accepted
> rested
> bbo
order s2 A sell 2@1.00
> accepted
> rested
> bbo
order b1 A buy 4@1.00
`

func TestWhatAnExpectationChecks(t *testing.T) {
	for _, c := range []struct {
		lines         string
		loose, strict bool
	}{
		{"", true, false},
		{"accepted b1 | trade A 2@1 sell=s1 | trade A 2@1.0000 sell=S2 | bbo A - -", true, true},
		{"accepted | no route | trade | trade | bbo", true, true},
		{"accepted | trade sell=s2 | trade sell=s1 | bbo", true, false},
		{"accepted | trade | trade | bbo | no trade sell=s2", false, false},
		{"accepted | trade | trade | bbo | bbo", false, false},
		{"trade | trade sell=s1", true, false}, // the vague line must leave s1 to the other
		{"trade sell=s1 | trade sell=s1", false, false},
		{"trade", false, false},
		{"trade | trade | trade", false, false},
		{"trade A 2@1.05 | trade", false, false},
		{"trade B | trade", false, false},
		{"trade buy-open=0 | trade buy-open=2", true, false},
		{"trade buy-open=0 | trade buy-open=0", false, false},
		{"no trade", false, false},
		{"no trade sell=b1", true, false},
		{"route", false, false},
	} {
		text := twoTrades
		if c.lines != "" {
			text += "> " + strings.ReplaceAll(c.lines, "|", "\n>")
		}
		for strict, holds := range map[bool]bool{false: c.loose, true: c.strict} {
			_, err := play(newEngine(t), tape.Options{Strict: strict}, text)
			if holds {
				require.NoError(t, err, c.lines)
				continue
			}
			var m *tape.Mismatch
			require.ErrorAs(t, err, &m, c.lines)
			require.Equal(t, 15, m.Line)
		}
	}
}

func TestEveryMismatchIsReportedWithTheValuesThatWereChecked(t *testing.T) {
	_, err := play(newEngine(t), tape.Options{}, twoTrades+"> accepted b1 open=5\nshow A\n> no depth\nbad")
	require.ErrorContains(t, err, `line 15: order b1 A buy 4@1.00
  expected:
    > accepted b1 open=5
  got:
    > accepted b1 4@1.00 open=4
line 17: show A
  expected:
    > no depth
  got:
    > depth A bids=- asks=-
line 19: "bad" is not a command`)
}

func TestFeedAnswersEachCommandAndOutlivesABadLine(t *testing.T) {
	p := tape.NewPlayer(newEngine(t), tape.Options{})
	for _, c := range []struct {
		line, reply string
		played, bad bool
	}{
		{line: "class", bad: true},
		{line: "# a comment"},
		{line: "class XYZ", reply: "> phase XYZ pre-open\n", played: true},
		{line: "> phase XYZ pre-open"},
		{line: "at 10:00", played: true},
		{line: "close at=11:00 sharp", bad: true},
		{line: "bulk M A - -;"},
		{line: "M B - -", reply: "> rejected M reason=unknown-series series=A\n> rejected M reason=unknown-series series=B\n", played: true},
		{line: "close at=10:30", reply: "> phase XYZ closed\n> day-closed 2011-01-03\n", played: true},
	} {
		reply, played, err := p.Feed(c.line)
		require.Equal(t, []any{c.reply, c.played, c.bad}, []any{reply, played, err != nil}, c.line)
	}
	require.NoError(t, p.End())
}

func TestDepthFromEventsIsTheEngines(t *testing.T) {
	for _, text := range ruleTapes(t) {
		steps, err := tape.Parse(strings.NewReader(text))
		require.NoError(t, err)
		var asking strings.Builder
		for _, step := range steps {
			if !step.Query {
				asking.WriteString(step.Text + "\n")
				for _, series := range "ABCDEFGHIJKLMNOPQX" {
					fmt.Fprintf(&asking, "show %c\n", series)
				}
			}
		}
		want, err := play(newEngine(t), tape.Options{}, asking.String())
		require.NoError(t, err)
		_, err = play(applyOnly{newEngine(t)}, tape.Options{Strict: true}, want)
		require.NoError(t, err)
	}
}

func TestAQueryIsAnsweredRefusedOrUnsupported(t *testing.T) {
	for query, answer := range map[string]string{
		"nbbo A":              "nbbo A - -",
		"indicative A":        "indicative A -",
		"derived +1:A":        "refused reason=bad-leg-count",
		"show +1:A -1:Z":      "refused reason=unknown-series",
		"what-if w A buy 0@1": "refused reason=zero-size",
		"status b1":           "status b1 -",
		"risk M1 XYZ":         "refused reason=not-appointed",
	} {
		out, err := play(newEngine(t), tape.Options{}, twoTrades+query)
		require.NoError(t, err)
		require.True(t, strings.HasSuffix(out, query+"\n> "+answer+"\n"), out)

		_, err = play(applyOnly{newEngine(t)}, tape.Options{}, twoTrades+query)
		require.ErrorIs(t, err, errors.ErrUnsupported)
		require.ErrorContains(t, err, "line 16")
	}
}

// recorder keeps the events of an engine.
type recorder struct {
	tape.Engine
	events []msg.Event
}

func (r *recorder) Apply(events []msg.Event, c msg.Command) []msg.Event {
	events = r.Engine.Apply(events, c)
	r.events = append(r.events, events...)
	return events
}

func TestAFullRecordingReadsBackAsTheEnginesEvents(t *testing.T) {
	for _, text := range ruleTapes(t) {
		r := &recorder{Engine: newEngine(t)}
		out, err := play(r, tape.Options{Full: true}, tape.Format(commands(t, text)))
		require.NoError(t, err)
		steps, err := tape.Parse(strings.NewReader(out))
		require.NoError(t, err)
		var got []msg.Event
		for _, step := range steps {
			got = append(got, step.Events...)
		}
		require.Equal(t, r.events, got)
	}
}

func FuzzPlay(f *testing.F) {
	const market = "class XYZ\nseries A XYZ110618C00025000\nseries B XYZ110618C00030000\nmaker M XYZ floor\nopen XYZ\n"
	addSeeds(f)
	f.Fuzz(func(t *testing.T, text string) {
		out, err := play(newEngine(t), tape.Options{}, market+text)
		if _, unreadable := errors.AsType[*tape.SyntaxError](err); !unreadable {
			require.NoError(t, tape.NewPlayer(newEngine(t), tape.Options{Strict: true}).Play(io.Discard, strings.NewReader(out)))
		}
	})
}

func ExamplePlayer_Play() {
	engine, _ := match.New(match.Config{})
	err := tape.NewPlayer(engine, tape.Options{}).Play(os.Stdout, strings.NewReader(`class XYZ
series A XYZ110618C00025000
order b1 A buy 4@2.12
> no rejected`))
	fmt.Println(err)
	// Output:
	// class XYZ
	// > phase XYZ pre-open
	// series A XYZ110618C00025000
	// > listed A
	// order b1 A buy 4@2.12
	// > rejected b1 reason=off-increment
	// line 3: order b1 A buy 4@2.12
	//   expected:
	//     > no rejected
	//   got:
	//     > rejected b1 reason=off-increment
}

func ExampleFormat() {
	fmt.Print(tape.Format([]msg.Command{
		msg.Submit(0, ot.Order{ID: 7, Firm: 3, Series: 1, Side: ot.Buy, Capacity: ot.Customer, Size: -5, Price: ot.Dollar}),
		msg.Cancel(1_500_000_000, 3, 7),
		msg.Cancel(1_500_000_000, 4, 7),
	}))
	// Output:
	// day none
	// order o7 S1 buy -5@1.00 by=F3 customer
	// cancel o7 at=00:00:01.5
	// cancel F4:o7
}

func ExampleParse() {
	steps, _ := tape.Parse(strings.NewReader("order b1 A buy 4@2.10\n> trade A 4@2.10 buy=b1 sell=s1 step=pro-rata"))
	for _, step := range steps {
		fmt.Println(step.Line, step.Command.Kind())
		for _, ev := range step.Events {
			trade, _ := ev.Trade()
			fmt.Println(trade.Size, trade.Price, trade.Step)
		}
	}
	// Output:
	// 0 start-day
	// 1 submit
	// 4 2.10 pro-rata
}
