package match_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/curbmatch/curb/alloc"
	"github.com/curbmatch/curb/match"
	"github.com/curbmatch/curb/match/awaysim"
	"github.com/curbmatch/curb/match/journal"
	"github.com/curbmatch/curb/match/session"
	"github.com/curbmatch/curb/match/tape"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

const goldenPath = "testdata/golden/v1"

// A goldenSession is the golden tape, either side of its snapshot.
type goldenSession struct {
	firstHalf, secondHalf string
	before, after         []msg.Command
}

func readGolden(t testing.TB, extension string) []byte {
	data, err := os.ReadFile(goldenPath + extension)
	require.NoError(t, err)
	return data
}

func commandsOf(t require.TestingT, text string) (commands []msg.Command) {
	steps, err := tape.Parse(strings.NewReader(text))
	require.NoError(t, err)
	for _, step := range steps {
		if !step.Query {
			commands = append(commands, step.Command)
		}
	}
	return commands
}

func golden(t testing.TB) (g goldenSession) {
	text := string(readGolden(t, ".tape"))
	g.firstHalf, g.secondHalf, _ = strings.Cut(text, "# SNAPSHOT")
	g.before = commandsOf(t, g.firstHalf)
	g.after = commandsOf(t, text)[len(g.before):]
	require.NotEmpty(t, g.after)
	return g
}

// A venue is an engine with the two ready-made parts.
type venue struct {
	engine *match.Engine
	log    session.Log
	sim    awaysim.Simulator
}

func (v *venue) apply(commands ...msg.Command) (all []msg.Event) {
	for _, c := range commands {
		events := v.engine.Apply(nil, c)
		v.log.Record(nil, events)
		v.sim.Observe(c, events)
		all = append(all, events...)
	}
	return all
}

func (v *venue) snapshot(t require.TestingT) []byte { return snapshotOf(t, v.engine, &v.log, &v.sim) }

func restoreVenue(t require.TestingT, snapshot []byte) *venue {
	v := &venue{}
	var err error
	v.engine, err = match.Restore(snapshot, match.Config{}, &v.log, &v.sim)
	require.NoError(t, err)
	return v
}

func goldenEvents(t *testing.T) (events []msg.Event) {
	for line := range bytes.Lines(readGolden(t, ".events.jsonl")) {
		var ev msg.Event
		require.NoError(t, json.Unmarshal(line, &ev))
		events = append(events, ev)
	}
	return events
}

// The tape's expectations are worked from the rules. The events file pins every
// other field too: if it no longer holds, match.Behaviour has changed.
func TestGoldenSnapshotOpensAndGoesOn(t *testing.T) {
	g, snapshot := golden(t), readGolden(t, ".snapshot")
	d := newDesk(t, match.Config{}, g.firstHalf)
	want := answers(d.Engine)
	d.Engine = restoreVenue(t, snapshot).engine
	require.NoError(t, audit(d.Engine))
	require.Equal(t, want, answers(d.Engine))
	d.play(g.secondHalf)

	require.Equal(t, goldenEvents(t), restoreVenue(t, snapshot).apply(g.after...))
}

func TestGoldenFilesOpenUnderAnAddedStrategy(t *testing.T) {
	c := match.Config{Strategies: map[string]alloc.Strategy{"added": alloc.ProRata{}}}
	e, err := match.Restore(readGolden(t, ".snapshot"), c)
	require.NoError(t, err)
	require.Equal(t, goldenEvents(t), e.ApplyAll(nil, golden(t).after))

	data := readGolden(t, ".journal")
	r, err := journal.NewReader(bytes.NewReader(data), c)
	require.NoError(t, err)
	for err == nil {
		_, err = r.Next()
	}
	require.ErrorIs(t, err, io.EOF)

	// The journal's own engine refused a class that named it, so the two would part ways.
	usesIt := msg.ListClass(0, ot.Class{Underlying: xyz, Allocation: "added"})
	w, err := r.Resume(io.Discard)
	require.NoError(t, err)
	require.ErrorIs(t, w.Write(usesIt), journal.ErrRules)

	var refused bytes.Buffer
	w, err = journal.NewWriter(&refused, match.Config{})
	require.NoError(t, err)
	require.NoError(t, w.Write(usesIt))
	r, err = journal.NewReader(&refused, c)
	require.NoError(t, err)
	_, err = r.Next()
	require.ErrorIs(t, err, journal.ErrRules)
}

func TestGoldenSnapshotsPartsOpen(t *testing.T) {
	v := restoreVenue(t, readGolden(t, ".snapshot"))
	missed, err := v.log.Logon(nil, session.ID{Firm: 1}, 0) // the Specialist's
	require.NoError(t, err)
	require.Len(t, missed, 2)
	for i, kind := range []msg.EventKind{msg.Traded, msg.Busted} {
		m := missed[i]
		require.Equal(t, []any{kind, ot.Tag(7), at(3, "2.00")}, []any{m.Event.Kind, m.Party.Tag, ot.Level{Price: m.Event.Price, Size: m.Event.Size}})
	}

	// The simulator only watched, so it still owes every answer. The third route was recalled.
	var filled []ot.Size
	for c, due := v.sim.Next(ot.MaxTime); due; c, due = v.sim.Next(ot.MaxTime) {
		filled = append(filled, c.RouteAnswer().Filled)
	}
	require.Equal(t, []ot.Size{4, 10, 0, 2}, filled)
}

func TestGoldenJournalOpensAndReplays(t *testing.T) {
	r, err := journal.NewReader(bytes.NewReader(readGolden(t, ".journal")), match.Config{})
	require.NoError(t, err)
	var commands []msg.Command
	for c, err := r.Next(); !errors.Is(err, io.EOF); c, err = r.Next() {
		require.NoError(t, err)
		commands = append(commands, c)
	}
	g, v := golden(t), venue{engine: newEngine(t, match.Config{})}
	require.Len(t, commands, len(g.before)+len(g.after))
	for i, want := range slices.Concat(g.before, g.after) {
		require.Equal(t, want, commands[i].WithBehaviour(match.BehaviourVersion))
	}
	v.apply(commands[:len(g.before)]...)
	require.Equal(t, goldenEvents(t), v.apply(commands[len(g.before):]...))
}
