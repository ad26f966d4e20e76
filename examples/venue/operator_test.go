//go:build unix

package main

import (
	"io"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/quickfixgo/tag"
	"github.com/stretchr/testify/require"

	"github.com/curbmatch/curb/examples/venue/internal/client"
	"github.com/curbmatch/curb/examples/venue/internal/fix"
)

func (s *site) control(want int, words string) string {
	s.t.Helper()
	status, output := s.command("control", append([]string{"-partition", "A", "-timeout", patience.String()}, strings.Fields(words)...)...)
	require.Equal(s.t, want, status, output)
	return output
}

func TestListingAndDelisting(t *testing.T) {
	s, venue := open(t)
	broker := s.trader("BROKER")
	const added = "XYZ1351221C00035000"
	order := set(buy("new", 1, "1.00").Enter(), tag.Symbol, added)
	broker.send(order, "9002=unknown-series")
	s.control(0, "list "+added+" XYZ 150")
	s.control(1, "list "+added+" XYZ")
	broker.send(order, "150=0")
	broker.send(buy("old", 1, "1.00").Enter(), "150=0")
	broker.send(watch("w", "1", "0", call25), "268=1")
	s.control(0, "delist "+call25)
	broker.expect("150=4 11=old", "35=X 279=2")

	venue.crash().await("msg=live").await("a series was delisted").await("series that it lacks stay listed")
	broker.send(buy("gone", 1, "1.00").Enter(), "9002=unknown-series")
	broker.send(securities("0", added), "231=150 311=XYZ")
	s.control(0, "list "+call25)
	broker.send(buy("back", 1, "1.00").Enter(), "150=0")
}

func TestBustsAndAdjustments(t *testing.T) {
	s, venue := open(t)
	broker, dealer, maker := s.trader("BROKER"), s.trader("DEALER"), s.trader("MAKER")
	dealer.send(sell("s", 1, "2.00").Enter().With(tag.Account, "ACME"), "150=0")
	maker.send(set(quote(call25, "1.00", "2.10").Enter("q"), tag.OfferSize, "3"), "297=0")
	fills := broker.send(buy("b", 10, "2.10").Enter(), "150=0", "32=1 31=2.00", "32=3 31=2.10")
	first, second := fills[1].Get(tag.SecondaryExecID), fills[2].Get(tag.SecondaryExecID)
	dealer.expect("150=F")
	dealer.logout()
	maker.send(watch("w", "1", "1", call25), "150=F", "35=W")

	s.control(0, "adjust "+second+" 2.04")
	broker.expect("150=G 31=2.04 32=3 14=4 151=6 6=2.03 9001=3 19=" + fills[2].Get(tag.ExecID)) // (2.00 + 3 × 2.04) ÷ 4
	maker.expect("150=G 11=q 37=QUOTE 31=2.04", "35=X 279=1 269=2 270=2.04 278="+second)
	venue.stop()
	venue = s.serve()
	s.control(0, "bust "+first)
	broker.expect("150=H 39=1 32=1 14=3 151=6 6=2.04 527=" + first + " 19=" + fills[1].Get(tag.ExecID))
	require.Contains(t, s.control(1, "bust "+first), "bust")
	require.Contains(t, s.control(1, "bust 7"), "no partition lists trade 7")
	dealer.logon()
	dealer.send(sell("s", 1, "2.00").Status(), "150=H 97=Y 11=s 1=ACME 39=4 14=0", "150=I 39=4 14=0")
	venue.stop()
	status, output := s.command("audit", "-data", s.data, "-partition", "A")
	require.Zero(t, status, output)
}

func TestTheKillSwitch(t *testing.T) {
	s, _ := open(t)
	maker, broker := s.trader("MAKER"), s.trader("BROKER")
	maker.send(quote(call25, "2.00", "2.10").Enter("q"), "297=0")
	maker.send(sell("s", 1, "2.20").Enter(), "150=0")
	s.control(0, "block 1 XYZ")
	maker.send(sell("no", 1, "2.20").Enter(), "35=U6 311=XYZ 9002=blocked", "150=8 9002=blocked")
	s.control(0, "kill 1")
	maker.expect("35=U6 311= 9002=blocked", "150=4 11=s")
	broker.probe("p", call25, noOffer)
	s.control(0, "kill 3")
	dealer := s.trader("DEALER")
	dealer.expect("35=U6 311=XYZ 9002=blocked")
	s.control(0, "unblock 3")
	dealer.send(sell("yes", 1, "2.20").Enter(), "35=U6 9002=unblocked", "150=0")
	require.Contains(t, s.control(1, "kill 0"), "want a firm")
}

func TestLimitsAndPriceChecksFollowTheConfiguration(t *testing.T) {
	s := newSite(t, "")
	plain := s.text
	s.configure(strings.Replace(plain, `underlying = "XYZ"`, "underlying = 'XYZ'\nprice_checks = ['filter', 'collar']", 1) +
		"[[limit]]\nfirm = 2\nmeasure = 'order-size'\namount = 10\n" +
		"[[limit]]\nfirm = 3\nmeasure = 'contracts'\namount = 2\nwindow = '1m'\norders = true\n")
	venue, broker, dealer := s.serve(), s.trader("BROKER"), s.trader("DEALER")
	dealer.send(sell("near", 2, "1.10").Enter(), "150=0")
	dealer.send(sell("far", 2, "9.00").Enter(), "150=0")
	broker.send(buy("large", 11, "1.00").Enter(), "9002=order-size-limit")
	broker.send(buy("wild", 1, "11.00").Enter(), "9002=price-filter")
	// What is left rests at the collar, 1.10 + 0.20, until the engine's timer cancels it.
	c := s.logon("MAKER")
	c.send(buy("collared", 3, "1.50").Enter())
	c.expect("150=0")
	c.expect("150=F 32=2")
	c.expect("150=D 839=1.30")
	c.expect("150=4 9002=collar")
	dealer.expect("150=F", "35=U6 9002=breached 58~2_contracts", "150=4 11=far 9002=risk")

	changed := strings.Replace(plain, `underlying = "XYZ"`, "underlying = 'XYZ'\nincrements = 'penny'", 1)
	s.configure(strings.ReplaceAll(changed, `firm = 1, role = "specialist"`, `firm = 2, role = "specialist"`))
	venue.await("the configuration has changed").stop()
	s.serve().await("keeps its increments")
	maker := s.trader("MAKER")
	broker.send(quote(call30, "2.00", "2.10").Enter("q"), "297=0")
	maker.send(quote(call30, "2.00", "2.10").Enter("q"), "150=F", "9002=not-appointed")
	maker.send(sell("offer", 11, "2.10").Enter(), "150=0")
	broker.send(buy("large", 11, "11.00").Enter(), "150=0", "150=F")
}

func TestRateLimitsAndTheMonitor(t *testing.T) {
	s, address, server := newSite(t, "max_failed_logons = 2"), freeAddress(t), freeAddress(t)
	s.configure(strings.Replace(s.text, "firm = 2\n", "firm = 2\nmax_rate = 20\n", 1))
	get := func(path string) string {
		answer, err := http.Get("http://" + address + path)
		require.NoError(t, err)
		text, err := io.ReadAll(answer.Body)
		require.NoError(t, err)
		require.NoError(t, answer.Body.Close())
		return answer.Status + " " + string(text)
	}
	venue := s.serve("-monitor", address, "-nats", server).await("waiting for a NATS server")
	require.Equal(t, "503 Service Unavailable A waiting\n", get("/healthz"))
	start(t, "nats", "-data", s.data, "-listen", server)
	venue.await("msg=live")
	require.Equal(t, "200 OK A live\n", get("/healthz"))

	// A second's worth passes at once, and ten more need half a second.
	c, began, burst := s.logon("BROKER"), time.Now(), ""
	for i := range 30 {
		burst += c.frame(buy(fix.Number(i), 1, "1.01").Enter())
	}
	c.write(burst)
	for i := range 30 {
		c.expect("150=8 11=" + fix.Number(i))
	}
	require.Greater(t, time.Since(began), 450*time.Millisecond)

	for _, try := range [][2]string{{"x", "wrong"}, {"y", "wrong"}, {"sample-dealer", "too_many_failed"}} {
		c := s.dial("DEALER")
		c.send(set(c.logonMessage(), tag.Password, try[0]))
		c.expectDismissal(try[1])
	}
	s.trader("MAKER").send(client.Takedown("t"), "297=4")
	metrics := get("/metrics")
	for name, value := range map[string]string{"live": "1", "sessions": "2", "refusals_total": "30", "refused_logons_total": "3"} {
		require.Contains(t, metrics, "\ncurb_"+name+`{partition="A"} `+value+"\n")
	}
}
