package tape

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/curbmatch/curb/internal/behaviour"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// NoDay is the first line of a tape that has no first day, not even the implicit
// one. Its clock starts at zero.
const NoDay = "day none"

// A Codec turns commands and events into text and back. It holds what the text
// leaves unsaid, such as the clock and the handle behind each name, so give one
// Codec the whole of one tape, in order: a command, its events, the next command.
type Codec struct {
	series nameTable[ot.SeriesID]
	firms  nameTable[ot.FirmID]
	orders nameTable[ot.OrderID]

	enteredOrders map[ot.OrderID]enteredOrder
	makers        map[ot.FirmID]bool
	classes       map[ot.Symbol]bool
	clock         ot.Time
	lastKind      msg.CommandKind
	behaviour     int // of a command that does not state its own
}

// NewCodec returns a Codec as it stands after [NoDay].
func NewCodec() *Codec {
	return &Codec{
		series: newNameTable[ot.SeriesID]("S"), firms: newNameTable[ot.FirmID]("F"), orders: newNameTable[ot.OrderID]("o"),
		enteredOrders: map[ot.OrderID]enteredOrder{}, makers: map[ot.FirmID]bool{}, classes: map[ot.Symbol]bool{},
		behaviour: behaviour.Latest,
	}
}

// Format prints commands, valid or not, as a tape that [Parse] reads back as
// those very commands. It states their behaviour only where that is not the latest.
func Format(commands []msg.Command) string {
	var b strings.Builder
	c := NewCodec()
	if len(commands) > 0 && commands[0].Behaviour() != c.behaviour {
		c.behaviour = commands[0].Behaviour()
		fmt.Fprintln(&b, behaviourWord, c.behaviour)
	}
	if len(commands) == 0 || commands[0].Kind() != msg.CmdStartDay {
		b.WriteString(NoDay + "\n")
	}
	for _, command := range commands {
		b.WriteString(c.FormatCommand(command) + "\n")
	}
	return b.String()
}

// FormatCommand prints any command as one line. If the first is not StartDay, a
// tape needs [NoDay] before it.
func (c *Codec) FormatCommand(command msg.Command) string {
	kind := command.Kind()
	s := commandText{first: c.write(commandSyntaxes[kind].verb)}
	s.command(kind, &command)
	c.remember(&command)
	return s.String()
}

func (c *Codec) parseCommand(parts [][]string) (msg.Command, error) {
	verb := c.fullVerb(strings.ToLower(parts[0][0]), parts[0][1:])
	kind := slices.Index(verbs(), verb)
	if kind < 0 {
		return msg.Command{}, fmt.Errorf("%.40q is not a command: want one of %s %s %s",
			parts[0][0], strings.Join(verbs()[1:], " "), queryVerbs, behaviourWord)
	}
	s := commandText{first: c.read(verb, parts[0][1:]), unread: parts[1:]}
	command := s.command(msg.CommandKind(kind), &msg.Command{})
	if err := s.finish(); err != nil {
		return msg.Command{}, err
	}
	c.remember(&command)
	return command, nil
}

// verbs returns the first word of each kind of command, at its number.
func verbs() []string {
	all := make([]string, len(commandSyntaxes))
	for kind := range all {
		all[kind] = commandSyntaxes[kind].verb
	}
	return all
}

// behaviourWord is both a command's word, and a line that sets its default.
const behaviourWord = "behaviour"

func (c *Codec) parseBehaviourLine(parts [][]string) error {
	s := commandText{first: c.read(behaviourWord, parts[0][1:]), unread: parts[1:]}
	version := argValue(s.first, "version", 0, behaviourForm())
	if err := s.finish(); err != nil {
		return err
	}
	c.behaviour = version
	return nil
}

// behaviourForm takes 0 as well, which is how a command that is refused as
// unknown-behaviour is written.
func behaviourForm() form[int] {
	return form[int]{
		parse: func(s string) (int, error) {
			version, err := signed[int]().parse(s)
			if err != nil || version != 0 && !behaviour.Known(version) {
				return 0, fmt.Errorf("%.40q: this release has matching behaviours %d to %d", s, behaviour.First, behaviour.Latest)
			}
			return version, nil
		},
		print: signed[int]().print,
	}
}

// remember keeps what later lines depend on: the clock, and what each name stands for.
func (c *Codec) remember(command *msg.Command) {
	// An engine refuses any other time, and keeps its clock.
	if command.Time >= c.clock && command.Time <= ot.MaxTime {
		c.clock = command.Time
	}
	switch c.lastKind = command.Kind(); c.lastKind {
	case msg.CmdListClass:
		c.classes[command.Underlying()] = true
	case msg.CmdAppoint:
		c.makers[command.Firm()] = true
	case msg.CmdSubmit:
		c.enteredOrders[command.OrderID()] = enteredOrder{command.Firm(), msg.OrderParty}
	case msg.CmdSubmitComplex:
		c.enteredOrders[command.OrderID()] = enteredOrder{command.Firm(), msg.ComplexParty}
	case msg.CmdFloorTrade:
		f := command.FloorTrade()
		c.enteredOrders[f.Contra.ID] = enteredOrder{f.Contra.Firm, msg.OrderParty}
		c.enteredOrders[f.Order.ID] = enteredOrder{f.Order.Firm, msg.OrderParty}
	case msg.CmdCUBE, msg.CmdQCC, msg.CmdCustomerCross:
		x, kind := command.CUBE(), msg.OrderParty
		if len(x.Legs) > 0 {
			kind = msg.ComplexParty
		}
		c.enteredOrders[x.Contra.ID] = enteredOrder{x.Contra.Firm, kind}
		c.enteredOrders[x.Agency.ID] = enteredOrder{x.Agency.Firm, kind}
	}
}

const (
	dayLength      = ot.Time(24 * time.Hour)
	dayStartOffset = ot.Time(9 * time.Hour)
)

// dayStartTime returns the time of a "day" line: 09:00 on its date, in Unix time.
// If that has passed it is now, so that the engine refuses the date and not the time.
func (c *Codec) dayStartTime(d ot.Date) ot.Time {
	if d < 0 || ot.Time(d) >= ot.MaxTime/dayLength {
		return c.clock
	}
	return max(c.clock, ot.Time(d)*dayLength+dayStartOffset)
}

// timeForm spells a time as a time of day if it is on the same date as today,
// as a duration if it is later than the clock, and otherwise in nanoseconds.
func (c *Codec) timeForm(today ot.Time) form[ot.Time] {
	midnight := today - today%dayLength
	return form[ot.Time]{
		parse: func(s string) (ot.Time, error) {
			if t, ok := parseTime(strings.ToLower(s), midnight, c.clock); ok {
				return t, nil
			}
			return 0, fmt.Errorf("time %.40q: want the likes of 09:30, 09:30:00.250, +3s or 1000ns", s)
		},
		print: func(t ot.Time) string {
			switch {
			case t >= midnight && t < midnight+dayLength:
				return time.Unix(0, int64(t)).UTC().Format("15:04:05.999999999")
			case t > c.clock && t <= ot.MaxTime:
				return "+" + strings.Replace(t.Sub(c.clock).String(), "µ", "u", 1)
			default:
				return fmt.Sprintf("%dns", t)
			}
		},
	}
}

func parseTime(s string, midnight, now ot.Time) (ot.Time, bool) {
	if strings.HasPrefix(s, "+") {
		d, err := time.ParseDuration(s)
		return now.Add(d), err == nil && now.Add(d) >= now
	}
	if digits, ok := strings.CutSuffix(s, "ns"); ok {
		t, err := signed[ot.Time]().parse(digits)
		return t, err == nil
	}
	if strings.Count(s, ":") == 1 {
		s += ":00"
	}
	_, decimals, _ := strings.Cut(strings.Replace(s, ",", ".", 1), ".")
	t, err := time.Parse(time.DateTime, "1970-01-01 "+s)
	return midnight + ot.Time(t.UnixNano()), err == nil && len(decimals) <= 9
}
