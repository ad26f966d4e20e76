package matchtest_test

import (
	"errors"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/curbmatch/curb/match/matchtest"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// onHalt is Curb, but for what it does first when a class is halted.
func onHalt(do func()) func() matchtest.Engine {
	return func() matchtest.Engine {
		e := curb()
		return engineFunc(func(events []msg.Event, c msg.Command) []msg.Event {
			if c.Kind() == msg.CmdHalt {
				do()
			}
			return e.Apply(events, c)
		})
	}
}

func lastLine(text string) string {
	lines := strings.Split(strings.TrimSpace(text), "\n")
	return lines[len(lines)-1]
}

func TestEveryWayOutOfApplyIsAShortFailure(t *testing.T) {
	for want, do := range map[string]func(){
		"panic: no halts":     func() { panic("no halts") },
		"connection reset":    func() { panic(errors.New("connection reset")) },
		"misbehaving_test.go": func() { _ = new(book).resting[0] },
		"ended its goroutine": runtime.Goexit,
	} {
		f := failure(t, matchtest.CheckEngine(onHalt(do), matchtest.Options{}), "answer")
		assert.Contains(t, f.Detail, want)
		assert.Contains(t, lastLine(f.Tape), "halt ")
		assert.LessOrEqual(t, strings.Count(f.Tape, "\n"), 4, f.Tape)
	}
}

func TestAnEngineThatCannotBeMadeIsAFailure(t *testing.T) {
	for want, newEngine := range map[string]func() matchtest.Engine{
		"no database":  func() matchtest.Engine { panic("no database") },
		"returned nil": func() matchtest.Engine { return nil },
	} {
		assert.Contains(t, failure(t, matchtest.CheckEngine(newEngine, matchtest.Options{}), "answer").Detail, want)
	}
}

func TestAnEngineThatHangsIsAFailure(t *testing.T) {
	release := make(chan struct{})
	defer close(release)
	r := matchtest.CheckEngine(onHalt(func() { <-release }), matchtest.Options{Timeout: time.Second})
	f := failure(t, r, "answer")
	assert.Equal(t, "no answer within 1s", f.Detail)
	assert.Contains(t, lastLine(f.Tape), "halt ")
}

func TestAnEngineThatTakesMemoryWithoutEndStopsTheProcess(t *testing.T) {
	const variable = "CURB_RUNAWAY"
	if os.Getenv(variable) != "" {
		matchtest.CheckEngine(onHalt(func() {
			// It gives up at 2 GiB, so that this test is safe even if the kit is wrong.
			var kept [][]byte
			for range 256 {
				kept = append(kept, make([]byte, 8<<20))
				time.Sleep(4 * time.Millisecond)
			}
			time.Sleep(time.Minute)
			runtime.KeepAlive(kept)
		}), matchtest.Options{})
		return
	}
	child := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$")
	child.Env = append(os.Environ(), variable+"=1", "GOGC=50")
	out, err := child.CombinedOutput()
	require.Error(t, err, "%s", out)
	assert.Contains(t, string(out), "panic: matchtest: the last command has taken 512 MiB")
	assert.Regexp(t, `\n\s*halt `, string(out))
}

type closer struct {
	matchtest.Engine
	close func() error
}

func (c closer) Close() error { return c.close() }

func TestEveryEngineIsClosedOnceItsSessionEnds(t *testing.T) {
	open, most := 0, 0
	counting := func(newEngine func() matchtest.Engine) func() matchtest.Engine {
		return func() matchtest.Engine {
			open++
			most = max(most, open)
			return closer{newEngine(), func() error { open--; return nil }}
		}
	}
	o := matchtest.Options{Commands: 2_000}
	_ = failure(t, matchtest.CheckEngine(counting(onHalt(func() { panic("no halts") })), o), "answer")
	assert.Equal(t, [2]int{0, 1}, [2]int{open, most})
	require.NoError(t, matchtest.CheckSymmetry(counting(curb), o).Err)
	assert.Equal(t, [2]int{0, 3}, [2]int{open, most})

	leaking := func() matchtest.Engine { return closer{curb(), func() error { return errors.New("3 orders leaked") }} }
	assert.Equal(t, "closing the engine: 3 orders leaked", failure(t, matchtest.CheckEngine(leaking, o), "answer").Detail)
}
