//go:build unix

package main

import (
	"bufio"
	"fmt"
	"net"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/quickfixgo/tag"
	"github.com/stretchr/testify/require"

	"github.com/curbmatch/curb/examples/venue/internal/fix"
)

// A socket speaks FIX by hand, to do what no initiator would.
type socket struct {
	net.Conn
	t                *testing.T
	in               *bufio.Reader
	compID, password string
	sent             int
}

func (s *site) dial(compID string) *socket {
	conn, err := net.Dial("tcp", s.Partitions[0].Listen[0])
	require.NoError(s.t, err)
	s.t.Cleanup(func() { _ = conn.Close() })
	require.NoError(s.t, conn.SetDeadline(time.Now().Add(patience)))
	return &socket{Conn: conn, t: s.t, in: bufio.NewReader(conn), compID: compID, password: "sample-" + strings.ToLower(compID)}
}

func (s *site) logon(compID string) *socket { return s.logonAfter(compID, "", "35=A") }

// logonAfter names an execution, and expects an answer. It waits, if need be,
// until the session's last connection has gone.
func (s *site) logonAfter(compID, processed, want string) (c *socket) {
	var answer fix.Fields
	eventually(s.t, "the session to be free", func() bool {
		c = s.dial(compID)
		c.send(c.logonMessage().With(fix.TagExecNumber, processed))
		answer = c.expect("")
		return !strings.Contains(answer.Get(tag.Text), "already logged on")
	})
	matches(s.t, answer, want)
	return c
}

func (c *socket) logonMessage() fix.Fields {
	return fix.New(fix.Logon).With(tag.EncryptMethod, "0").With(tag.HeartBtInt, "300").With(tag.Password, c.password)
}

// frame fills in the header fields that m lacks.
func (c *socket) frame(m fix.Fields) string {
	c.sent++
	header := fix.Fields{}.With(tag.BeginString, "FIX.4.4").With(tag.SenderCompID, c.compID).With(tag.TargetCompID, "CURB-A").
		With(tag.MsgSeqNum, fix.Number(c.sent)).With(tag.SendingTime, fix.Timestamp(time.Now()))
	return append(header, m...).Message().String()
}

func (c *socket) send(m fix.Fields) { c.write(c.frame(m)) }

func (c *socket) write(text string) {
	_, err := c.Write([]byte(text))
	require.NoError(c.t, err)
}

// seal gives a body, with | for the separator, a true length and checksum.
func seal(body string) string {
	text := strings.ReplaceAll(fmt.Sprintf("8=FIX.4.4|9=%d|%s", len(body), body), "|", "\x01")
	var sum byte
	for _, b := range []byte(text) {
		sum += b
	}
	return fmt.Sprintf("%s10=%03d\x01", text, sum)
}

func (c *socket) expect(want string) fix.Fields {
	c.t.Helper()
	frame, err := fix.ReadFrame(c.in, nil, 1<<20)
	require.NoError(c.t, err)
	m, err := fix.Split(frame)
	require.NoError(c.t, err)
	matches(c.t, m, want)
	return m
}

// expectDismissal wants a Logout that gives a cause, and nothing after it.
func (c *socket) expectDismissal(cause string) fix.Fields {
	c.t.Helper()
	logout := c.expect("35=5 58~" + cause)
	conforms(c.t, logout)
	_, err := c.in.ReadByte()
	require.Error(c.t, err)
	require.NoError(c.t, c.Close())
	return logout
}

func TestOnlyConfiguredSessionsLogOn(t *testing.T) {
	s, venue := open(t)
	good := s.dial("BROKER").logonMessage()
	const wrong = "wrong_SenderCompID_(49)_or_Password"
	for _, bad := range []struct {
		logon fix.Fields
		cause string
	}{
		{set(good, tag.Password, "sample-dealer"), wrong},
		{set(good, tag.Password, ""), wrong},
		{set(good, tag.SenderCompID, "STRANGER"), wrong},
		{set(good, tag.TargetCompID, "CURB-B"), "this_port_is_CURB-A"},
		{set(good, tag.HeartBtInt, "0"), "tag_108"},
		{set(good, tag.HeartBtInt, "30.0"), "tag_108"},
		{set(good, tag.MsgSeqNum, "7"), "counts_from_1"},
		{set(good, fix.TagExecNumber, "x"), "tag_9001"},
		{set(good, tag.SendingTime, "20090302-14:30:00"), "tag_52"},
		{set(good, tag.SenderSubID, "DESK"), "no_SubID"},
		{set(good, tag.Text, strings.Repeat("x", 5000)), "over_the_limit_of_4096"},
		{buy("early", 1, "1.00").Enter(), "must_be_a_Logon"},
	} {
		c := s.dial("BROKER")
		c.send(bad.logon)
		c.expectDismissal(bad.cause)
	}
	c := s.dial("BROKER")
	c.write(seal("35=A|34=1|49=BROKER|49=DEALER|56=CURB-A|108=30|554=sample-broker|"))
	c.expectDismissal("tag_49:_it_appears_twice")

	// A second logon leaves the first alone, and idle connections keep nobody out.
	first := s.logon("BROKER")
	for range 300 {
		s.dial("IDLE")
	}
	c = s.dial("BROKER")
	c.send(good)
	c.expectDismissal("already_logged_on")
	first.send(buy("b", 1, "1.00").Enter())
	first.expect("150=0 37=A-1")
	require.NotContains(t, venue.log(), "sample-")
}

func TestMalformedMessagesDisturbNobodyElse(t *testing.T) {
	s, _ := open(t)
	maker := s.trader("MAKER")
	maker.send(quote(call25, "2.00", "2.10").Enter("q"), "297=0")
	header := "34=2|49=DEALER|56=CURB-A|52=" + fix.Timestamp(time.Now()) + "|"
	heartbeat := seal("35=0|" + header)
	for cause, text := range map[string]string{
		"must_begin_with":      "GET / HTTP/1.1\r\n\r\n",
		"begin_with_8=FIX.4.4": strings.Replace(heartbeat, "4.4", "4.2", 1),
		"over_the_limit":       "8=FIX.4.4\x019=99999999999999999999\x01",
		"limit_of_131072":      seal("35=0|" + header + "58=" + strings.Repeat("x", 200_000) + "|"),
		"is_not_a_length":      "8=FIX.4.4\x019=-5\x01",
		"does_not_end_at":      strings.Replace(heartbeat, "35=0", "35=00", 1),
		"CheckSum_(10)_is":     strings.Replace(heartbeat, "35=0", "35=1", 1),
		"field_\"7=\"":         seal("35=2|" + header + "7=|16=0|"),
		"field_\"junk\"":       seal("35=0|" + header + "junk|"),
		"field_\"010=1\"":      seal("35=0|" + header + "010=1|"),
		"tag_212_is_out":       seal("35=0|" + header + "212=9999|213=x|"),
		"tag_10_is_out":        seal("35=0|10=000|" + header),
		"the_third_field":      seal(header + "35=0|"),
		"with_no_gap":          seal("35=0|" + strings.Replace(header, "34=2", "34=9", 1)),
		"no_other_may_be":      seal("35=A|" + header),
	} {
		c := s.logon("DEALER")
		c.write(text)
		matches(t, c.expectDismissal(cause), "34=2")
	}

	// Faults within a well-formed message leave the session up.
	c := s.logon("DEALER")
	c.write(seal("35=D|" + header + "11=x|55=" + call25 + "|54=1|38=1|38=2|40=2|44=2.10|528=P|"))
	c.sent++
	c.expect("35=j 379=x 58~tag_38:_it_appears_twice")
	c.send(buy("b", 1, "2.10").Enter())
	c.expect("150=0 37=A-1")
	c.expect("150=F")
	maker.expect("150=F 11=q")
}

func TestASlowClientCannotStallMatching(t *testing.T) {
	s := newSite(t, "backlog = 5000")
	venue := s.serve("-nosync").await("msg=live")
	broker, slow := s.trader("BROKER"), s.logon("DEALER")
	offer := sell("offer", 1_000_000, "2.00")
	slow.send(offer.Enter())
	slow.expect("150=0")

	// From here on it asks and never reads.
	var flood sync.WaitGroup
	flood.Go(func() {
		for {
			if _, err := slow.Write([]byte(slow.frame(offer.Status()))); err != nil {
				return
			}
		}
	})
	trades := 0
	eventually(t, "the slow client to be dropped", func() bool {
		trades++
		broker.probe(fmt.Sprint("p", trades), call25, "150=F")
		return venue.said("too slow")
	})
	require.NoError(t, slow.Close())
	flood.Wait()

	executions := s.trader("DEALER").take()
	require.Len(t, executions, trades)
	matches(t, executions[trades-1], fmt.Sprintf("9001=%d 14=%[1]d 97=Y", trades))
}
