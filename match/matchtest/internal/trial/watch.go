package trial

import (
	"cmp"
	"fmt"
	"runtime"
	"runtime/metrics"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/curbmatch/curb/match/matchtest/internal/rule"
	"github.com/curbmatch/curb/match/matchtest/internal/scenario"
	"github.com/curbmatch/curb/ordertypes/msg"
)

const (
	defaultTimeout = 10 * time.Second
	// maxMemory is how many bytes one command may take and keep.
	maxMemory = 512 << 20
	// pollInterval is how often the watch looks at a session.
	pollInterval = 10 * time.Millisecond
)

// A sessionRun is one session on a goroutine of its own, so that an engine that
// never returns can be left behind.
type sessionRun struct {
	mu        sync.Mutex
	commands  []msg.Command
	repeated  int
	abandoned bool

	// The rest is the goroutine's until it is done.
	last    Verdict
	reached rule.Tally
	usage   scenario.Usage
	traded  bool
	repeats []Repeat
}

// runSession judges the commands that play gives to its pilot, and adds what it finds
// to r. It returns the features that took effect.
func (r *Result) runSession(c Check, settings scenario.Settings, play func(scenario.Pilot)) scenario.Features {
	s, done := new(sessionRun), make(chan struct{})
	go func() {
		defer close(done)
		if c.End != nil {
			defer s.safely(c.End)
		}
		s.safely(func() {
			play(s.pilot(withProperties(c.Begin(settings, &s.reached), c.Properties)))
			s.repeat(c.RepeatedCalls)
		})
	}()
	overrun, fatal := s.watch(done, cmp.Or(c.Timeout, defaultTimeout))

	s.mu.Lock()
	defer s.mu.Unlock()
	session := scenario.Session{Settings: settings, Commands: slices.Clip(s.commands)}
	r.Sessions, r.Commands = r.Sessions+1, r.Commands+len(s.commands)
	if s.abandoned = overrun != nil; s.abandoned {
		r.Failure = &Failure{Verdict: Verdict{Violation: overrun}, Session: session, Stuck: true}
		if fatal {
			// Go cannot stop a goroutine, so to return would be to wait for the
			// machine to run out of memory.
			detail, tape := r.Failure.Text()
			panic(fmt.Sprintf("matchtest: %s\n\n%s", detail, tape))
		}
		return 0
	}
	for id, n := range s.reached {
		r.Reached[id] += n
	}
	if r.Traded = r.Traded || s.traded; s.last.Violation != nil {
		r.Failure = &Failure{Verdict: s.last, Session: session}
	}
	return s.usage.Features
}

func (s *sessionRun) pilot(judge Judge) scenario.Pilot {
	return func(c msg.Command) (events []msg.Event, more bool) {
		if !s.record(c) {
			return nil, false
		}
		s.last = Verdict{} // in case the judge does not return
		if s.last = judge(c); s.last.Violation != nil {
			return nil, false
		}
		s.repeats = append(s.repeats, s.last.Repeats...)
		s.traded = s.traded || slices.ContainsFunc(s.last.Got, func(e msg.Event) bool { return e.Kind == msg.Traded })
		if events = s.last.Got; s.last.Compared {
			events = s.last.Want
		}
		s.usage.Observe(&c, events)
		return events, true
	}
}

// repeat shares some calls among the repeats of a session that has passed so far.
func (s *sessionRun) repeat(calls int) {
	for _, again := range s.repeats {
		for made := 0; made <= calls/len(s.repeats) && s.last.Violation == nil && s.recordRepeat(); {
			n, violation := again()
			made, s.last.Violation = made+n, violation
		}
	}
}

func (s *sessionRun) recordRepeat() (wanted bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.repeated++
	return !s.abandoned
}

func (s *sessionRun) record(c msg.Command) (wanted bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if !s.abandoned {
		s.commands = append(s.commands, c)
	}
	return !s.abandoned
}

func (s *sessionRun) progress() int {
	s.mu.Lock()
	defer s.mu.Unlock()
	return len(s.commands) + s.repeated
}

// safely makes a violation of any way out of f but a return, unless there is
// one already.
func (s *sessionRun) safely(f func()) {
	returned := false
	defer func() {
		if !returned {
			s.last.Violation = cmp.Or(s.last.Violation, rule.Answer.Broken("the engine, a component or a property ended its goroutine, as t.Fatal does"))
		}
	}()
	if cause := recovered(f); cause != "" {
		s.last.Violation = cmp.Or(s.last.Violation, rule.Answer.Broken("%s", cause))
	}
	returned = true
}

// recovered describes the panic of f, if it has one. An adapter may panic with an error
// on purpose, and where it did so is then of no interest.
func recovered(f func()) (description string) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case runtime.Error:
			description = fmt.Sprintf("panic: %v%s", cause, callers())
		case error:
			description = cmp.Or(cause.Error(), "panic")
		default:
			description = fmt.Sprintf("panic: %v%s", cause, callers())
		}
	}()
	f()
	return ""
}

// callers lists the calls that led from this package to a panic that is being recovered.
func callers() (text string) {
	var pcs [32]uintptr
	frames := runtime.CallersFrames(pcs[:runtime.Callers(3, pcs[:])])
	for more := true; more; {
		var f runtime.Frame
		if f, more = frames.Next(); text != "" && strings.Contains(f.Function, "matchtest/internal/trial.") {
			break
		}
		if !strings.HasPrefix(f.Function, "runtime.") {
			text += fmt.Sprintf("\n  %s\n    %s:%d", f.Function, f.File, f.Line)
		}
	}
	return text
}

// watch returns nil once the session is done, or what one command took too much
// of. It counts polls and not time, so a process that is suspended loses none.
func (s *sessionRun) watch(done <-chan struct{}, timeout time.Duration) (overrun *rule.Violation, fatal bool) {
	ticker := time.NewTicker(pollInterval)
	defer ticker.Stop()
	var before memory
	for seen, waited := -1, time.Duration(0); ; {
		select {
		case <-done:
			return nil, false
		case <-ticker.C:
		}
		if n := s.progress(); n != seen {
			seen, waited, before = n, 0, readMemory()
			continue
		}
		switch waited += pollInterval; {
		case readMemory().since(before) > maxMemory:
			return rule.Answer.Broken("the last command has taken %d MiB without an answer, and cannot be stopped", maxMemory>>20), true
		case timeout > 0 && waited >= timeout:
			return rule.Answer.Broken("no answer within %v", timeout), false
		}
	}
}

// memory is the whole process's, in bytes.
type memory struct{ allocated, live, stacks int64 }

func readMemory() memory {
	s := []metrics.Sample{{Name: "/gc/heap/allocs:bytes"}, {Name: "/gc/heap/live:bytes"}, {Name: "/memory/classes/heap/stacks:bytes"}}
	metrics.Read(s)
	return memory{int64(s[0].Value.Uint64()), int64(s[1].Value.Uint64()), int64(s[2].Value.Uint64())}
}

// since returns how much has been taken and kept. The live figure lags by a
// collection, so alone it could count what was taken earlier.
func (m memory) since(before memory) int64 {
	return min(m.allocated-before.allocated, m.live-before.live) + m.stacks - before.stacks
}
