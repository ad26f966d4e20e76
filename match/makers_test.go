package match_test

import (
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/curbmatch/curb/match"
	"github.com/curbmatch/curb/match/matchtest"
	"github.com/curbmatch/curb/match/session"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
	"github.com/curbmatch/curb/quotefilter"
	"github.com/curbmatch/curb/risk"
)

// buyOnes sends up to n orders for one contract, and returns how many traded.
func buyOnes(e *match.Engine, now ot.Time, n int) (trades int) {
	o := limitOrder(9, 1, ot.Buy, 1, "1.00")
	o.TimeInForce = ot.IOC
	for range n {
		if slices.ContainsFunc(e.Apply(nil, msg.Submit(now, o)), func(ev msg.Event) bool { return ev.Kind == msg.Traded }) {
			trades++
		}
	}
	return trades
}

func TestAMakerIsHitNTimesInOnePeriodAndAtMost2NMinus1AcrossATick928NY(t *testing.T) {
	for _, phase := range []time.Duration{0, 1, 317 * time.Millisecond, time.Second - 1} {
		for _, n := range []int{5, 6, 50, 100} {
			for early, want := range map[int]int{0: n, 1: n + 1, n - 1: 2*n - 1, n: n} {
				d := newDesk(t, match.Config{Limiter: counterWith(risk.Config{Phase: phase})}, openMarket+"quote F3 S1 - 999@1.00")
				accept(t, d.Engine, nil, msg.SetThreshold(d.Now(), 3, xyz, n))
				tick := d.Now().Add(time.Second + phase)
				require.Equal(t, want, buyOnes(d.Engine, tick-1, early)+buyOnes(d.Engine, tick, 3*n), "phase %v, n %d, %d early", phase, n, early)
				require.Zero(t, buyOnes(d.Engine, tick.Add(time.Hour), 1), "no tick brings the quote back")
			}
		}
	}
}

func TestAMakersOrdersAreNeitherCountedNorPulled928NY(t *testing.T) {
	d := newDesk(t, match.Config{}, openMarket+"threshold F3 5\norder o1 S1 sell 30@1.00 by=F3")
	require.Equal(t, 10, buyOnes(d.Engine, d.Now(), 10))
	d.play("risk F3 XYZ\n> risk F3 XYZ trades=0\nquote F3 S1 - 99@0.95")
	require.Equal(t, 10, buyOnes(d.Engine, d.Now(), 10), "five with the quote, and then five with the order")
	d.play(`risk F3 XYZ
		> risk F3 XYZ trades=5 blocked=yes
		takedown F3
		disconnect F3
		order o2 S1 sell 1@1.00 by=F3
		end-maker F3 XYZ
		show S1
		> depth S1 asks=16@1.00`)
}

// A neverFilter withholds whatever has not been woken during the day.
type neverFilter struct{}

func (neverFilter) Name() string                                { return "never" }
func (neverFilter) Active(quotefilter.Facts) quotefilter.Ground { return quotefilter.Inactive }

func TestTheFilterChangesWhatIsPublishedAndNothingElse9701NY(t *testing.T) {
	var withheld uint64
	rapid.Check(t, func(t *rapid.T) {
		commands := matchtest.Sessions(matchtest.Options{}).Draw(t, "session")
		unpublished := func(f quotefilter.Filter) (events []msg.Event) {
			v := venue{engine: newEngine(t, match.Config{Filter: f})}
			for _, ev := range v.apply(commands...) {
				if ev.Seq = 0; ev.Kind != msg.BBOChanged && ev.Kind != msg.Activated && ev.Kind != msg.Deactivated {
					events = append(events, ev)
				}
			}
			withheld += v.engine.QuoteCounts().Withheld
			return events
		}
		want := unpublished(quotefilter.Off{})
		require.True(t, slices.Equal(want, unpublished(quotefilter.Amex{})))
		require.True(t, slices.Equal(want, unpublished(neverFilter{})))
	})
	require.Positive(t, withheld)
}

// The venue crashes too. It goes back to its last snapshot and replays the
// commands since, which must give every message the number that it had.
func TestASessionSeesEachExecutionOnceWhereverItOrTheVenueRestarts(t *testing.T) {
	var total int
	rapid.Check(t, func(t *rapid.T) {
		commands := matchtest.Sessions(matchtest.Options{}).Draw(t, "session")
		steady, owed := newEngine(t, match.Config{}), map[session.ID][]uint64{}
		v, seen := &venue{engine: newEngine(t, match.Config{})}, map[session.ID][]uint64{}
		snapshot, stored := v.snapshot(t), 0
		logon := func(id session.ID) {
			missed, err := v.log.Logon(nil, id, uint64(len(seen[id])))
			require.NoError(t, err)
			for _, m := range missed {
				seen[id] = append(seen[id], m.Event.Seq)
			}
		}
		for i, c := range commands {
			for _, ev := range steady.Apply(nil, c) {
				for _, p := range executed(&ev) {
					id := session.ID{Firm: p.Firm, Session: p.Session}
					owed[id], total = append(owed[id], ev.Seq), total+1
				}
			}
			v.apply(c)
			switch fate := rapid.IntRange(0, 200).Draw(t, "fate"); fate % 41 {
			case 20:
				snapshot, stored = v.snapshot(t), i+1
			case 30:
				v = restoreVenue(t, snapshot)
				v.apply(commands[stored : i+1]...)
			default:
				logon(session.ID{Firm: ot.FirmID(fate / 3), Session: ot.SessionID(fate % 3)})
			}
		}
		for id, want := range owed {
			logon(id)
			require.Equal(t, want, seen[id])
		}
	})
	require.Greater(t, total, 1000)
}

func executed(ev *msg.Event) []msg.Party {
	switch trade, _ := ev.Trade(); ev.Kind {
	case msg.Traded, msg.Busted, msg.Adjusted:
		return []msg.Party{trade.Buy, trade.Sell}
	case msg.RouteFilled, msg.PackageFilled:
		return []msg.Party{ev.Party}
	default:
		return nil
	}
}
