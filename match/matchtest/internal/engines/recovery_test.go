package engines_test

import (
	"bytes"
	"errors"
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/curbmatch/curb/match"
	"github.com/curbmatch/curb/match/matchtest/internal/engines"
	"github.com/curbmatch/curb/match/matchtest/internal/rule"
	"github.com/curbmatch/curb/match/matchtest/internal/scenario"
	"github.com/curbmatch/curb/match/matchtest/internal/trial"
	"github.com/curbmatch/curb/ordertypes/msg"
	"github.com/curbmatch/curb/risk"
)

// A twin is an engine that is replaced, by turns, with what its snapshot restores
// and with its clone. It takes the commands between two replacements as one batch.
type twin struct {
	engine          *match.Engine
	config          match.Config
	period, batches int

	batch     []msg.Command
	got, want []msg.Event
}

func newTwin(s scenario.Settings, period int) *twin {
	return &twin{engine: engines.Curb(s), config: engines.Config(s), period: period}
}

// follow takes a command that an engine which is never replaced has just had, with that
// engine's verdict, which it returns unless the twin has gone wrong.
func (w *twin) follow(c msg.Command, original *match.Engine, v trial.Verdict) trial.Verdict {
	if w.batch, w.want = append(w.batch, c), append(w.want, v.Got...); len(w.batch) < w.period {
		return v
	}
	if own := w.catchUp(); own.Violation != nil {
		return own
	}
	if err := w.revive(original); err != nil {
		v.Violation = rule.Recovery.Broken("replaced once in %d commands: %v", w.period, err)
	}
	return v
}

func (w *twin) catchUp() trial.Verdict {
	w.got = w.engine.ApplyAll(w.got[:0], w.batch)
	v := trial.Verdict{Got: w.got, Want: w.want, Compared: true}
	if v.Difference = trial.FirstDifference(v.Got, v.Want); v.Difference != nil {
		v.Violation = rule.Recovery.Broken("replaced once in %d commands, which it takes as a batch, it gives other events", w.period)
	}
	w.batch, w.want, w.batches = w.batch[:0], w.want[:0], w.batches+1
	return v
}

// finish gives it the last batch of a session. Only a panic can fail one that is over.
func (w *twin) finish() {
	if v := w.catchUp(); v.Violation != nil {
		panic(fmt.Errorf("%s: %+v, not %+v", v.Violation.Detail, v.Difference.Got, v.Difference.Want))
	}
}

func (w *twin) revive(original *match.Engine) error {
	old := w.engine
	snapshot, err := old.AppendSnapshot(nil)
	want, errWant := original.AppendSnapshot(nil)
	if err = errors.Join(err, errWant); err != nil {
		return err
	}
	if !bytes.Equal(snapshot, want) {
		return errors.New("its snapshot is not the original's")
	}
	if w.batches%2 == 1 {
		w.engine, err = match.Restore(snapshot, w.config)
	} else {
		w.engine, err = old.Clone(w.config)
	}
	if err != nil {
		return err
	}
	// Whatever the new engine shares with the bytes or with the old one is now spoiled.
	clear(snapshot)
	old.Apply(nil, msg.StartDay(old.Now(), old.Today()+1000))
	return audit(w.engine)
}

func recovery(period int, edit func(*match.Config)) trial.Check {
	return trial.Check{Begin: func(s scenario.Settings, _ *rule.Tally) trial.Judge {
		original, w := engines.Curb(s), newTwin(s, period)
		edit(&w.config)
		return func(c msg.Command) trial.Verdict {
			return w.follow(c, original, trial.Verdict{Got: original.Apply(nil, c)})
		}
	}}
}

// The test of agreement leaves longer gaps, in which state that was rebuilt
// wrongly has time to show.
func TestARestoreOrACloneAfterEveryCommandChangesNoLaterEvent(t *testing.T) {
	var r trial.Result
	r.Run(recovery(1, func(*match.Config) {}), scenario.All, *seed, 12_000)
	passed(t, &r)
}

// forgetful stores no counts.
type forgetful struct{ *risk.Counter }

func (forgetful) UnmarshalBinary([]byte) error { return nil }

func TestStateThatARestoreLosesIsCaught(t *testing.T) {
	var r trial.Result
	r.Run(recovery(1, func(c *match.Config) {
		c.Limiter = func() risk.Limiter { return forgetful{risk.NewCounter(risk.Config{})} }
	}), scenario.All&^scenario.VariedSettings, 1, 20_000)
	require.NotNil(t, r.Failure)
	assert.Contains(t, r.Failure.Violation.Detail, "its snapshot is not the original's")
}
