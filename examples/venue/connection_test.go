//go:build unix

package main

import (
	"io"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/quickfixgo/tag"
	"github.com/stretchr/testify/require"

	"github.com/curbmatch/curb/examples/venue/internal/fix"
)

// Each of these would part QuickFIX's count of messages from the door's, and it
// would then keep all that follow, without limit.
func TestNoMessageOpensAGap(t *testing.T) {
	s, _ := open(t)
	header := "49=DEALER|56=CURB-A|52=" + fix.Timestamp(time.Now()) + "|"
	for body, cause := range map[string]string{
		"35=4|34=2|" + header + "36=2|":       "SequenceReset",
		"35=4|34=2|" + header + "123=Y|36=1|": "SequenceReset",
		"35=2|34=+2|" + header + "7=1|16=0|":  "MsgSeqNum_(34)",
	} {
		c := s.logon("DEALER")
		c.write(seal(body) + seal("35=0|34=3|"+header))
		c.expectDismissal(cause)
	}
}

// QuickFIX's reader waits for ever if its session ends with a message unread.
func TestAnEndedConnectionLeavesNoGoroutine(t *testing.T) {
	s, venue := open(t)
	heartbeat, stale := fix.New("0"), "20090302-14:30:00"
	finish := func(c *socket, last fix.Fields) {
		text := c.frame(last)
		for range 200 {
			text += c.frame(heartbeat)
		}
		c.write(text)
		said, err := io.ReadAll(c.in)
		require.NoError(t, err)
		require.Contains(t, string(said), "\x0135=5\x01")
		require.NoError(t, c.Close())
	}
	finish(s.logon("DEALER"), fix.New(fix.Logout))
	finish(s.logon("DEALER"), set(heartbeat, tag.SenderCompID, "BROKER"))
	finish(s.logon("DEALER"), set(heartbeat, tag.TargetCompID, "CURB-B"))
	finish(s.logon("DEALER"), set(heartbeat, tag.SendingTime, stale))
	c := s.dial("DEALER")
	finish(c, c.logonMessage().With(tag.SendingTime, stale))

	// The one reader that should be left shows that the dump would name others.
	c = s.logon("BROKER")
	c.send(fix.New("1").With(tag.TestReqID, "read"))
	c.expect("35=0 112=read")
	venue.signal(syscall.SIGQUIT)
	venue.wait()
	require.Equal(t, 1, strings.Count(venue.log(), "quickfix.readLoop("))
}

func TestAClientThatStopsReadingLosesItsQuotesAndItsPlace(t *testing.T) {
	for name, talks := range map[string]bool{"frozen": false, "deaf": true} {
		t.Run(name, func(t *testing.T) {
			s, venue := open(t)
			c := s.dial("MAKER")
			c.send(set(c.logonMessage(), tag.HeartBtInt, "1"))
			c.send(quote(call25, "2.00", "2.10").Enter("q"))
			// The answers fill the socket's buffers, and add nothing to the backlog.
			large := fix.New("1").With(tag.TestReqID, strings.Repeat("x", 100_000))
			for range 20 {
				c.send(large)
			}
			eventually(t, "the client to be dropped", func() bool {
				if time.Sleep(100 * time.Millisecond); talks {
					_, _ = io.WriteString(c, c.frame(fix.New("0"))) // it fails once the venue hangs up
				}
				return venue.said("msg=disconnected partition=A session=MAKER")
			})
			s.trader("BROKER").probe("p", call25, noOffer)
			s.logon("MAKER").expect("35=U4 9002=disconnect")
		})
	}
}
