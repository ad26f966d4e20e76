package scenario

import (
	"fmt"
	"strings"

	"github.com/curbmatch/curb/match/tape"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// Write prints the session as a tape, through a new Codec that can then print
// the last command's events. A tape has no settings, so they are a comment.
func (s Session) Write(codec *tape.Codec) string {
	var b strings.Builder
	if s.Settings != (Settings{}) {
		fmt.Fprintf(&b, "# settings: %+v\n", s.Settings)
	}
	if len(s.Commands) == 0 || s.Commands[0].Kind() != msg.CmdStartDay {
		b.WriteString(tape.NoDay + "\n")
	}
	for _, c := range s.Commands {
		b.WriteString(codec.FormatCommand(c) + "\n")
	}
	return b.String()
}
