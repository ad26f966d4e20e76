//go:build unix

package main

import (
	"fmt"
	"slices"
	"testing"

	"github.com/quickfixgo/tag"
	"github.com/stretchr/testify/require"

	"github.com/curbmatch/curb/examples/venue/internal/client"
	"github.com/curbmatch/curb/examples/venue/internal/fix"
)

// probe buys one contract at up to 9.00 if it can, and expects that outcome.
func (tr *trader) probe(id, symbol, want string) {
	tr.t.Helper()
	tr.send(set(buy(id, 1, "9.00").Enter(), tag.Symbol, symbol).With(tag.TimeInForce, "3"), "150=0", want)
}

const noOffer = "150=4 14=0"

func TestQuotesAndTakedown(t *testing.T) {
	s, _ := open(t)
	maker, broker := s.trader("MAKER"), s.trader("BROKER")
	both := []client.Quote{quote(call25, "2.00", "2.10"), quote(call30, "0.80", "0.90")}
	maker.send(quote(call25, "2.10", "2.00").Enter("q1"), "35=AI 117=q1 297=5 9002=crossed-quote")
	ack := maker.send(client.MassQuote("q2", both[0], quote("NONE", "1.00", "1.10"), both[1], quote(put25, "1.01", "1.10")),
		"35=b 117=q2 297=0 296=1 295=2 9002=unknown-series")
	require.Contains(t, ack[0].String(), "|299=2|55=NONE|368=1|299=4|55="+put25+"|368=8|")
	maker.send(client.MassQuote("q3", quote("NONE", "1.00", "1.10")), "35=b 297=5")
	broker.probe("p1", call25, "150=F 31=2.10")
	maker.expect("150=F 11=q2 37=QUOTE 54=2 38=50 151=49 6=2.10 9001=1")

	maker.send(set(client.Takedown("t1"), tag.QuoteCancelType, "1").With(tag.Symbol, call25), "35=b 117=t1 297=1")
	broker.probe("p2", call25, noOffer)
	broker.probe("p3", call30, "150=F 31=0.90")
	maker.expect("150=F")
	maker.send(set(client.Takedown("t2"), tag.QuoteCancelType, "3").With(tag.UnderlyingSymbol, "XYZ"), "35=b 297=3")
	broker.probe("p4", call30, noOffer)

	// A takedown blocks nothing.
	maker.send(client.MassQuote("q4", both...), "35=b 297=0 296=")
	broker.send(client.Takedown("theirs"), "35=b 297=5 300=9 9002=not-appointed")
	maker.send(client.Takedown("t3"), "35=b 297=4")
	broker.probe("p5", call25, noOffer)

	maker.send(client.MassQuote("most", slices.Repeat(both, 500)...), "35=b 297=0")
	maker.send(client.MassQuote("more", slices.Repeat(both, 501)...), "35=j 379=more 58~tag_295")
}

func TestRiskAlertAndEnabling(t *testing.T) {
	s, _ := open(t)
	maker, broker := s.trader("MAKER"), s.trader("BROKER")
	maker.send(client.SetThreshold("low", "XYZ", 4), "35=U3 11=low 372=U1 297=5 9002=bad-threshold")
	maker.send(client.SetThreshold("all", "", 100), "35=U3 297=0")
	maker.send(client.SetThreshold("five", "XYZ", 5), "35=U3 297=0")

	// A mass quote has one time, so its trades fall in one period of the timer.
	// Each entry sells one contract, and the fifth reaches the threshold (928NY).
	broker.send(buy("bid", 100, "2.00").Enter(), "150=0")
	one := quote(call25, "1.00", "2.00")
	one.Ask.Size = 1
	want := []string{}
	for n := 1; n <= 5; n++ {
		want = append(want, fmt.Sprint("150=F 32=1 9001=", n))
	}
	maker.send(client.MassQuote("q1", slices.Repeat([]client.Quote{one}, 7)...),
		append(want, "35=U4 311=XYZ 9002=risk", "35=b 297=0 295=2 368=9 9002=blocked")...)
	broker.expect(want...)

	wide := quote(call30, "0.80", "0.90")
	maker.send(wide.Enter("q2"), "35=AI 297=5 9002=blocked")
	maker.send(client.Enable("e", "XYZ"), "35=U3 11=e 372=U2 297=0")
	maker.send(wide.Enter("q3"), "35=AI 297=0")
	broker.probe("p", call30, "150=F")
}

func TestADroppedConnectionPullsQuotesAndLosesNoExecution(t *testing.T) {
	s, venue := open(t)
	broker, socket := s.trader("BROKER"), s.logon("MAKER")
	socket.send(quote(call25, "2.00", "2.10").Enter("q1"))
	socket.expect("35=AI 297=0")
	socket.send(set(sell("stays", 2, "2.20").Enter(), tag.OrderRestrictions, "5"))
	socket.expect("150=0")
	broker.probe("p1", call25, "150=F 31=2.10")
	first := socket.expect("150=F 9001=1 97=")
	require.NoError(t, socket.Close())
	venue.await("msg=disconnected partition=A session=MAKER")

	broker.probe("p2", call25, "150=F 31=2.20")
	broker.probe("p3", call25, "150=F 31=2.20")
	maker := s.trader("MAKER")
	replay := maker.expect("150=F 9001=1 97=Y", "150=F 9001=2 97=Y 11=stays 39=1", "150=F 9001=3 97=Y 39=2", "35=U4 311=XYZ 9002=disconnect")
	require.Equal(t, body(first), body(replay[0]))
	maker.send(quote(call25, "2.00", "2.10").Enter("q2"), "297=5 9002=blocked")
	maker.send(client.Enable("e", "XYZ"), "297=0")
	maker.send(quote(call25, "2.00", "2.10").Enter("q3"), "297=0")
	maker.logout()

	socket = s.logonAfter("MAKER", "2", "35=A 9001=3")
	socket.expect("150=F 9001=3")
	socket.expect("35=U4")
	require.NoError(t, socket.Close())
	s.logonAfter("MAKER", "4", "35=5 58~want_0_to_3")
}

func TestAFirmsSessionsShareRiskButNotConnections(t *testing.T) {
	s := newSite(t, "")
	s.configure(s.text + "[[session]]\ncomp_id = 'SECOND'\nfirm = 1\nnumber = 1\npassword = 'sample-second'\n")
	venue := s.serve()
	maker, second, broker := s.trader("MAKER"), s.trader("SECOND"), s.trader("BROKER")
	maker.send(quote(call25, "2.00", "2.10").Enter("q1"), "297=0")
	second.send(quote(call30, "0.80", "0.90").Enter("q2"), "297=0")
	second.logout()
	venue.await("msg=disconnected partition=A session=SECOND")
	broker.probe("p1", call30, noOffer)
	broker.probe("p2", call25, "150=F")
	maker.expect("150=F 11=q1")
	second.logon()
	second.expect("35=U4 9002=disconnect")

	maker.send(client.SetThreshold("t", "", 5), "297=0")
	broker.send(buy("bid", 1000, "2.05").Enter(), "150=0")
	_, err := maker.Ask(bounded(t), client.MassQuote("q3", slices.Repeat([]client.Quote{quote(call25, "1.00", "2.05")}, 5)...))
	require.NoError(t, err)
	second.expect("35=U4 311=XYZ 9002=risk")
}

func body(m fix.Fields) fix.Fields {
	return slices.DeleteFunc(slices.Clone(m), func(f fix.Field) bool { return f.Tag.IsHeader() || f.Tag.IsTrailer() })
}
