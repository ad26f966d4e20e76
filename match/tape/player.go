package tape

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/curbmatch/curb/match/follow"
	"github.com/curbmatch/curb/match/session"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// An Engine is what a tape is played on. Apply is enough for commands, and for "show A",
// "show x1" and "logon", which a [Player] answers from the events. Any other query needs the
// method of match.Engine that it stands for. Without that method the player's error wraps
// [errors.ErrUnsupported].
type Engine interface {
	Apply(events []msg.Event, c msg.Command) []msg.Event
}

// Options says how to play a tape. The zero value checks as the format says.
type Options struct {
	// Strict expects a ">" line for every event, in order.
	Strict bool
	// Full prints every field of each event.
	Full bool
}

// A Player plays one tape on one engine.
type Player struct {
	engine  Engine
	options Options
	scanner scanner
	log     session.Log
	// These answer "show" for an engine that has no queries.
	book     follow.Depth
	orders   follow.Orders
	followed uint64 // events

	step     *Step // the last one played, until it has been checked
	got      []Line
	failures []error

	events   []msg.Event
	messages []session.Message
}

// NewPlayer returns a Player for an engine that has had no commands.
func NewPlayer(e Engine, o Options) *Player {
	return &Player{
		engine: e, options: o, scanner: scanner{Codec: NewCodec()},
		// No query shows a sale or a finished order.
		book: follow.Depth{TradeHistory: 1}, orders: follow.Orders{TradeHistory: 1, Keep: -1},
	}
}

// Play plays a whole tape, and writes it to w with the events that happened in
// place of those expected. It stops at a line that it cannot read or a query
// that the engine cannot answer. Otherwise it plays to the end, and returns what
// [Player.End] does.
func (p *Player) Play(w io.Writer, r io.Reader) error {
	var expectation bool
	err := eachLine(r, func(text string) error {
		reply, _, err := p.Feed(text)
		if expectation = isExpectation(text); err != nil || expectation {
			return err
		}
		_, err = io.WriteString(w, text+"\n"+reply)
		return err
	})
	if err != nil {
		if !expectation { // or else the last command's are not all there
			p.check()
		}
		return errors.Join(append(p.failures, err)...)
	}
	return p.End()
}

// Feed takes a tape's next line. If that completes a command or a query, it is
// played, and reply holds its ">" lines, each ending in a newline. An error is a
// [*SyntaxError] or wraps [errors.ErrUnsupported]; the engine is then as it was,
// and the tape can go on. Expectations that fail are kept for [Player.End].
func (p *Player) Feed(line string) (reply string, played bool, err error) {
	steps, err := p.scanner.scan(line)
	if len(steps) == 0 {
		return "", false, err
	}
	p.check()
	for _, step := range steps {
		if p.got, err = p.play(step); err != nil {
			return "", false, fmt.Errorf("line %d: %w", step.Line, err)
		}
	}
	p.step = steps[len(steps)-1]

	var b strings.Builder
	for _, l := range p.got {
		if p.options.Full {
			b.WriteString("> " + l.Full() + "\n")
		} else {
			b.WriteString("> " + l.String() + "\n")
		}
	}
	return b.String(), true, nil
}

// End checks the last command, and returns a [*Mismatch] for each expectation of
// the tape that did not hold, joined as by [errors.Join]. A command that was
// left unfinished adds a [*SyntaxError].
func (p *Player) End() error {
	p.check()
	return errors.Join(append(p.failures, p.scanner.end())...)
}

func (p *Player) play(step *Step) ([]Line, error) {
	if step.Query {
		return p.ask(&step.query)
	}
	p.events = p.engine.Apply(p.events[:0], step.Command)
	p.messages = p.log.Record(p.messages[:0], p.events)
	lines := make([]Line, len(p.events))
	for i := range p.events {
		lines[i] = p.scanner.FormatEvent(p.events[i])
		p.followed++
		p.events[i].Seq = p.followed // an engine under test need not number its events
	}
	return lines, errors.Join(p.book.Follow(step.Command, p.events), p.orders.Follow(step.Command, p.events))
}

func (p *Player) check() {
	if p.step != nil {
		for _, m := range p.step.Check(p.got, p.options.Strict) {
			p.failures = append(p.failures, m)
		}
	}
	p.step = nil
}
