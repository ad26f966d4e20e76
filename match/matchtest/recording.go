package matchtest

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/curbmatch/curb/match/matchtest/internal/scenario"
	"github.com/curbmatch/curb/match/matchtest/internal/trial"
	"github.com/curbmatch/curb/match/tape"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// CheckTape checks a recording of an engine: a tape whose ">" lines are the
// events that happened. The options that choose sessions play no part.
// FillsOnly needs
// just the trades; the other levels need every event in full, as
// [tape.Options.Full] prints it. A recording cannot be shrunk, so a failure's
// tape is all of it up to the command at fault, with each line as it was written
// in a comment.
func CheckTape(r io.Reader, o Options) Report {
	o.Timeout = -1 // there is no engine to hang
	played, err := o.newRun()
	if err != nil {
		return Report{Err: err}
	}
	if r == nil {
		return Report{Err: errors.New("matchtest: the reader is nil")}
	}
	steps, err := readRecording(r, o.Strictness, played.inFull())
	if err != nil {
		return Report{Err: fmt.Errorf("matchtest: %w", err)}
	}
	for _, step := range steps {
		played.session = append(played.session, step.Command)
	}
	played.Replay(played.fit(o.check(func() Engine { return &recording{steps} }, played.judge)), scenario.Session{Commands: played.session})
	if f := played.Failure; f != nil {
		at := steps[len(f.Session.Commands)-1]
		f.Violation.Detail = fmt.Sprintf("line %d (%s): %s", at.Line, at.Text, f.Violation.Detail)
	}
	found := played.report(nil)
	if f, failed := errors.AsType[*Failure](found.Err); failed {
		f.Tape = withSources(f.Tape, steps[:found.Commands])
	}
	return found
}

// inFull reports whether the check needs every field of every event.
func (r *run) inFull() bool {
	return r.rules.RequiresInvariant() || r.options.Strictness != FillsOnly && r.rules.JudgesInvariants()
}

// withSources puts each command's own text beside it, as the key to its names.
func withSources(text string, steps []tape.Step) string {
	var b strings.Builder
	for line := range strings.Lines(text) {
		if len(steps) > 0 && line != tape.NoDay+"\n" {
			if s := &steps[0]; s.Line > 0 {
				line = fmt.Sprintf("%-50s # line %d: %s\n", strings.TrimSpace(line), s.Line, s.Text)
			}
			steps = steps[1:]
		}
		b.WriteString(line)
	}
	return b.String()
}

func readRecording(r io.Reader, strictness Strictness, inFull bool) ([]tape.Step, error) {
	steps, err := tape.Parse(r)
	if err != nil {
		return nil, err
	}
	if steps = slices.DeleteFunc(steps, func(s tape.Step) bool { return s.Query }); len(steps) == 0 {
		return nil, errors.New("the tape has no commands")
	}
	if inFull && !slices.ContainsFunc(steps, hasEvents) {
		return nil, errors.New(`the tape has no events: a recording has them under each command, on lines that start with ">"`)
	}
	for _, s := range steps {
		if inFull && slices.ContainsFunc(s.Events, func(e msg.Event) bool { return e.Seq == 0 }) {
			return nil, fmt.Errorf("line %d: an event has no seq: strictness %q needs a tape recorded in full, as does Require", s.Line, strictness)
		}
	}
	if steps[0].Line == 0 {
		recordFirstDay(steps)
	}
	return steps, nil
}

// recordFirstDay supplies the event of the implicit first day, which has no line
// to be recorded under. The recorder may or may not have given it a number.
func recordFirstDay(steps []tape.Step) {
	if i := slices.IndexFunc(steps, hasEvents); i >= 0 && steps[i].Events[0].Seq == 1 {
		for _, s := range steps {
			for i := range s.Events {
				s.Events[i].Seq++
			}
		}
	}
	steps[0].Events = trial.Curb(scenario.Settings{}).Apply(nil, steps[0].Command)
}

func hasEvents(s tape.Step) bool { return len(s.Events) > 0 }

// A recording is an Engine that says what the recorded one said.
type recording struct{ steps []tape.Step }

func (r *recording) Apply(events []msg.Event, _ msg.Command) []msg.Event {
	events = append(events, r.steps[0].Events...)
	r.steps = r.steps[1:]
	return events
}
