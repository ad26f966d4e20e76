//go:build unix

package main

import (
	"math/rand/v2"
	"regexp"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/nats-io/nats.go/jetstream"
	"github.com/quickfixgo/tag"
	"github.com/stretchr/testify/require"

	"github.com/curbmatch/curb/examples/venue/internal/client"
	"github.com/curbmatch/curb/examples/venue/internal/store"
)

// The tests of crashes run the real program, QuickFIX initiators and JetStream on loopback.
// Three firms keep orders, spreads, replaces, cancels and quotes in flight while the venue
// gets SIGKILL. Each test then checks that:
//
//   - every session got executions 1 to n, once each;
//   - every trade reached one buyer and one seller;
//   - every acknowledged request is in the stream exactly once;
//   - the last snapshot, and the open orders that clients see, equal those of one
//     uninterrupted replay.
//
// For the long forms, with more kills:
//
//	CURB_LONG=1 go test -v -timeout 30m -run 'Kills|Standby|Cluster' ./examples/venue

func rounds(short, full int) int {
	if long {
		return full
	}
	return short
}

// The kill takes the embedded server with it, in the middle of its writes.
func TestKillsUnderLoadLoseAndDoubleNothing(t *testing.T) {
	s := newSite(t, "snapshot_every = 250")
	venue, f := s.serve(), s.flow()
	restored := 0
	for round := range rounds(5, 30) {
		f.advance()
		restored += strings.Count(venue.log(), "restored a snapshot")
		if venue = venue.crash(); round%4 == 3 {
			// And once more, somewhere in its recovery.
			time.Sleep(rand.N(400 * time.Millisecond))
			venue = venue.crash()
		}
	}
	f.advance()
	r := f.reckon()
	venue.stop()
	t.Logf("%d recoveries began from a snapshot", restored)
	require.True(t, restored > 0 || !long)

	status, output := s.command("audit", "-data", s.data, "-partition", "A")
	require.Zero(t, status, output)
	require.Contains(t, output, "the snapshot equals a replay")
	r.audit(s.nats())
}

// A pair is two processes for one partition.
type pair [2]*process

var liveLine = regexp.MustCompile(`msg=live .* batch=(\d+)`)

// live returns the index of the process that took over last, once the other has
// joined the stream.
func (p *pair) live() int {
	var latest [2]int
	for i, process := range p {
		eventually(process.t, "a process to join", func() bool { return process.said("msg=standby") || process.said("msg=live") })
		for _, found := range liveLine.FindAllStringSubmatch(process.log(), -1) {
			latest[i], _ = strconv.Atoi(found[1])
		}
	}
	if latest[1] > latest[0] {
		return 1
	}
	return 0
}

func (p *pair) crashLive() {
	i := p.live()
	p[i] = p[i].crash()
}

// finish stops the live process and then its successor, which leaves a snapshot
// of a state that it got by following.
func (p *pair) finish() {
	i := p.live()
	p[i].stop()
	eventually(p[i].t, "the standby to take over", func() bool { return p.live() != i })
	p[1-i].stop()
}

func TestAStandbyTakesOverUnderLoad(t *testing.T) {
	s := newSite(t, "snapshot_every = 1000")
	url := s.nats()
	venues, f := pair{s.serve("-nats", url), s.serve("-nats", url)}, s.flow()
	for range rounds(3, 20) {
		f.advance()
		venues.crashLive()
	}
	f.advance()
	r := f.reckon()
	venues.finish()
	r.audit(url)
}

func TestAClusterThatLosesANode(t *testing.T) {
	s := newSite(t, "replicas = 3\nsnapshot_every = 1000\nlease = '1s'")
	routes := []string{freeAddress(t), freeAddress(t), freeAddress(t)}
	nodes := map[string]*process{}
	var list []string
	for _, route := range routes {
		address := freeAddress(t)
		list = append(list, "nats://"+address)
		nodes["curb-"+strings.NewReplacer(".", "-", ":", "-").Replace(route)] =
			start(t, "nats", "-data", t.TempDir(), "-listen", address, "-cluster", route, "-routes", strings.Join(routes, ","))
	}
	for _, node := range nodes {
		node.await("listening")
	}
	urls := strings.Join(list, ",")
	venues, f := pair{s.serve("-nats", urls), s.serve("-nats", urls)}, s.flow()
	conn, err := store.Connect(urls)
	require.NoError(t, err)
	defer conn.Close()
	js, err := jetstream.New(conn)
	require.NoError(t, err)

	lost := ""
	for range rounds(1, 4) {
		if lost != "" {
			nodes[lost] = start(t, nodes[lost].args...)
		}
		// The node to lose is the stream's leader, once the other two are level with it.
		eventually(t, "a whole cluster", func() bool {
			stream, err := js.Stream(t.Context(), "CURB_A")
			if err != nil {
				return false
			}
			c := stream.CachedInfo().Cluster
			lost = c.Leader
			return lost != "" && len(c.Replicas) == 2 && c.Replicas[0].Current && c.Replicas[1].Current
		})
		venues.live()
		f.advance()
		nodes[lost].kill()
		f.advance()
		for range rounds(1, 5) {
			f.advance()
			venues.crashLive()
		}
		f.advance()
	}
	r := f.reckon()
	venues.finish()
	r.audit(urls)
}

func TestAProcessThatWakesFromAPauseIsFenced(t *testing.T) {
	s := newSite(t, "")
	url := s.nats()
	old := s.serve("-nats", url).await("msg=live")
	stale := s.logon("BROKER")
	stale.send(buy("before", 5, "2.00").Enter())
	stale.expect("150=0")

	old.signal(syscall.SIGSTOP)
	successor := s.serve("-nats", url).await("msg=live")
	dealer := s.trader("DEALER") // it tries the frozen process's address first
	dealer.send(sell("hit", 5, "2.00").Enter(), "150=0", "150=F 32=5")

	// The old process still has the bid whole, and would cancel it if it could.
	stale.send(buy("before", 5, "2.00").Cancel("cancel"))
	old.signal(syscall.SIGCONT)
	stale.expectDismissal("no_longer_live")
	old.await("not live")

	successor.kill()
	broker := s.trader("BROKER")
	broker.expect("150=F 11=before 32=5 97=Y")
	broker.send(buy("before", 5, "2.00").Cancel("cancel"), "35=9 9002=too-late")
}

func TestARestartPullsQuotesAndKnowsWhatWasSentBefore(t *testing.T) {
	s, venue := open(t)
	maker, broker := s.trader("MAKER"), s.trader("BROKER")
	maker.send(quote(call25, "2.00", "2.10").Enter("q"), "297=0")
	filled, resting := buy("filled", 1, "2.10").Enter(), buy("resting", 2, "1.00").Enter()
	replace := buy("replaced", 3, "1.00").Replace("resting")
	broker.send(filled, "150=0", "150=F")
	broker.send(resting, "150=0")
	broker.send(replace, "150=5")
	maker.expect("150=F")

	venue.crash()
	maker.expect("35=U4 311=XYZ 9002=disconnect")
	broker.probe("probe", call25, noOffer)
	broker.send(filled.With(tag.PossResend, "Y"), "150=I 39=2 37=A-1")
	broker.send(resting.With(tag.PossResend, "Y"), "150=I 39=0 37=A-2 38=3")
	broker.send(replace.With(tag.PossResend, "Y"), "150=I 11=replaced 38=3")
	broker.send(buy("lost", 1, "1.00").Enter().With(tag.PossResend, "Y"), "150=0 37=A-4")
}

func TestRecoveryFromATrimmedStreamAndADamagedSnapshot(t *testing.T) {
	s := newSite(t, "trim = true")
	url := s.nats()
	broker := s.trader("BROKER")
	for _, id := range []string{"first", "second", "third"} {
		venue := s.serve("-nats", url)
		broker.send(buy(id, 1, "1.00").Enter(), "150=0")
		venue.stop()
	}
	conn, err := store.Connect(url)
	require.NoError(t, err)
	defer conn.Close()
	stored, err := store.Open(t.Context(), conn, "A", 1)
	require.NoError(t, err)
	snapshots, err := stored.Snapshots(t.Context())
	require.NoError(t, err)
	require.Len(t, snapshots, 2)
	first, _, err := stored.Span(t.Context())
	require.NoError(t, err)
	require.Equal(t, snapshots[1]+1, first)

	require.NoError(t, stored.Save(t.Context(), snapshots[0], []byte("damaged"), false))
	venue := s.serve("-nats", url).await("passed over a snapshot")
	broker.send(buy("first", 1, "1.00").Status(), "39=0 37=A-1")
	broker.send(buy("third", 1, "1.00").Status(), "39=0 37=A-3")
	venue.kill()

	require.NoError(t, stored.Save(t.Context(), snapshots[1], []byte("damaged"), false))
	venue = s.serve("-nats", url)
	require.Equal(t, 1, venue.wait())
	require.Contains(t, venue.log(), "no sound snapshot")
}

func TestTheVenueWaitsForItsStoreAndAcknowledgesNothingWithoutIt(t *testing.T) {
	s, address := newSite(t, ""), freeAddress(t)
	venue := s.serve("-nats", address).await("waiting for a NATS server")
	server := start(t, "nats", "-data", s.data, "-listen", address)
	venue.await("msg=live")
	c := s.logon("BROKER")
	server.kill()
	order := buy("b", 1, "1.00").Enter()
	c.send(order)
	c.expectDismissal("no_longer_live")

	start(t, server.args...)
	broker := s.trader("BROKER")
	broker.send(order.With(tag.PossResend, "Y"), "37=A-1 39=0")
	broker.send(buy("next", 1, "1.00").Enter(), "37=A-2")
}

func TestPartitionsRunApart(t *testing.T) {
	s := newSite(t, "")
	url := s.nats()
	a, _ := s.serve("-nats", url), s.serve("-nats", url, "-partition", "B")
	inA, inB := s.trader("BROKER"), s.traderIn(1, "BROKER")
	inA.send(buy("b", 1, "1.00").Enter(), "150=0 37=A-1")
	a.kill()

	bid, offer := buy("b", 1, "1.01"), sell("s", 1, "1.01")
	bid.Symbol, offer.Symbol, offer.Capacity = "ABC351221C00100000", "ABC351221C00100000", client.Customer
	inB.send(bid.Enter(), "150=0 37=B-1")
	firstTrade := "527=" + strconv.Itoa(2<<48+1) // of shard 2
	inB.send(offer.Enter(), "150=0", "150=F 9001=1 "+firstTrade, "150=F 9001=2 "+firstTrade)
}
