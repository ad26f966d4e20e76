package trial

import (
	"fmt"
	"slices"
	"strings"

	"github.com/curbmatch/curb/match/tape"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// Text returns what went wrong, and the session as a tape. The tape expects
// Curb's events of its last command, if they were compared, and has those of the
// engine on trial as comments.
func (f *Failure) Text() (detail, text string) {
	if len(f.Session.Commands) == 0 { // the engine could not be made
		return f.Violation.Detail, ""
	}
	codec := tape.NewCodec()
	var b strings.Builder
	b.WriteString(f.Session.Write(codec))
	for _, e := range f.Want {
		fmt.Fprintf(&b, "> %s\n", codec.FormatEvent(e))
	}
	// With this the tape fails in any engine that has the strategy, as well as in the kit.
	if i := slices.IndexFunc(f.Got, func(e msg.Event) bool { return e.Reason == msg.ReasonBadAllocation }); i >= 0 && !f.Compared {
		fmt.Fprintf(&b, "> no %v reason=%s\n", f.Got[i].Kind, f.Got[i].Reason.Name())
	}
	const maxShown = 100
	for _, e := range f.Got[:min(len(f.Got), maxShown)] {
		fmt.Fprintf(&b, "# got: %s\n", codec.FormatEvent(e))
	}
	if len(f.Got) > maxShown {
		fmt.Fprintf(&b, "# and %d more\n", len(f.Got)-maxShown)
	}
	detail = f.Violation.Detail
	if d := f.Difference; d != nil {
		got, want := lines(codec, d.Got), lines(codec, d.Want)
		full := 0
		if got[0] == want[0] {
			full = 1
		}
		detail += fmt.Sprintf("\nfirst difference:\n   got: %s\n  want: %s", got[full], want[full])
	}
	return detail, b.String()
}

// lines returns an event's line, and the same with every field.
func lines(codec *tape.Codec, e *msg.Event) [2]string {
	if e == nil {
		return [2]string{"nothing", "nothing"}
	}
	line := codec.FormatEvent(*e)
	return [2]string{line.String(), line.Full()}
}
