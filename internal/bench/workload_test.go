package bench

import (
	"crypto/sha256"
	"fmt"
	"hash/fnv"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// These tests check that each workload does what its name says, since a
// benchmark of refused commands would be very fast.

type tally struct {
	kinds  map[msg.EventKind]int
	steps  map[ot.Step]int
	volume ot.Size
	run    *Run
}

func playAll(t *testing.T, w Workload) tally {
	t.Helper()
	got := tally{kinds: map[msg.EventKind]int{}, steps: map[ot.Step]int{}, run: start(t, w)}
	got.run.Watch(func(events []msg.Event) {
		for i := range events {
			got.kinds[events[i].Kind]++
			if trade, ok := events[i].Trade(); ok {
				got.steps[trade.Step]++
				got.volume += trade.Size
			}
		}
	})
	got.run.Play(w.Messages)
	require.NoError(t, got.run.Err())
	return got
}

func (t tally) resting(firm ot.FirmID) int { return len(slices.Collect(t.run.engine.Orders(firm))) }

func TestCommonFlowHasItsKnownAnswer(t *testing.T) {
	got := playAll(t, Flow{}.Workload())
	require.Equal(t, 142_331, got.kinds[msg.Traded])
	require.Equal(t, ot.Size(3_686_405), got.volume)
}

func TestYardstickTradesTheSameContracts(t *testing.T) {
	require.Equal(t, ot.Size(3_686_405), playAll(t, Flow{}.Yardstick()).run.volume)
}

// The flow is drawn by following the engine. The digest is that of the same rolls
// drawn by following a textbook book.
func TestCommonFlowStaysTheSameMessageForMessage(t *testing.T) {
	messages, err := Flow{}.draw()
	require.NoError(t, err)
	digest := sha256.New()
	for _, m := range messages {
		fmt.Fprintln(digest, uint64(m.cancel), uint64(m.id), uint8(m.side), m.cents, m.size, uint8(m.timeInForce))
	}
	require.Equal(t, "83d4e66440a85cc54a2f13699353346635932678c73777e1d2d919e8927c3dcc", fmt.Sprintf("%x", digest.Sum(nil)))
}

func TestIDsAndFarOrdersChangeNoEventOfTheFlow(t *testing.T) {
	const messages, waiting = 20_000, 1000
	plain := Flow{Messages: messages}.Workload()
	want := playAll(t, plain).kinds
	for _, id := range []func(uint64) ot.OrderID{StridedID, RandomID} {
		require.Equal(t, want, playAll(t, Flow{Messages: messages, ID: id}.Workload()).kinds)
	}
	for _, add := range []func(Workload, int) Workload{FarStops, FarAllOrNone, FarStockContingent} {
		got := playAll(t, add(plain, waiting))
		require.Equal(t, want, got.kinds)
		require.Equal(t, waiting, got.resting(bystander))
	}
}

func TestDeeperFlowKeepsItsDepth(t *testing.T) {
	for _, prices := range []int{58, 580} {
		got := playAll(t, Flow{Messages: 200_000, Resting: 10_000, Prices: prices}.Workload())
		require.InEpsilon(t, 10_000, got.resting(trader), 0.1)
		require.InEpsilon(t, prices, len(slices.Collect(got.run.engine.Depth(flowSeries, ot.Buy))), 0.15)
	}
}

// The figures are the first release's, so every later figure is for the same work.
func TestTrafficStaysTheSame(t *testing.T) {
	small := Traffic{Series: 2000, Messages: 100_000}
	for want, w := range map[string]Workload{"events=291157 volume=19538 hash=3891160208": small.Waves(), "events=381052 volume=128339 hash=2807701846": small.Storm()} {
		run, digest, count, volume := start(t, w), fnv.New32a(), 0, ot.Size(0)
		run.Watch(func(events []msg.Event) {
			for _, e := range events {
				trade, _ := e.Trade()
				bbo, _ := e.BBO()
				count, volume = count+1, volume+trade.Size
				fmt.Fprintln(digest, uint8(e.Kind), e.Series, int64(e.Price), e.Size, e.Party.Firm, e.Party.Open, trade.Sell.Firm, uint8(trade.Step), bbo)
			}
		})
		run.Play(w.Messages)
		require.Equal(t, want, fmt.Sprintf("events=%d volume=%d hash=%d", count, volume, digest.Sum32()))
	}
}

// looping stands in for ApplyAll, so that batches are tested whatever the engine has.
type looping struct{ *market }

func (l looping) ApplyAll(events []msg.Event, commands []msg.Command) []msg.Event {
	for _, c := range commands {
		events = l.engine.Apply(events, c)
	}
	return events
}

func TestBatchesDoTheSameWork(t *testing.T) {
	for _, w := range []Workload{Flow{Messages: 20_001}.Workload(), Traffic{Series: 2000, Messages: 20_001}.Storm()} {
		want := playAll(t, w)
		require.Equal(t, want.kinds, playAll(t, w.InBatches().with(func(m *market) { m.batcher = looping{m} })).kinds)
		require.Equal(t, want.steps, playAll(t, w.InBatches().TradesOnly()).steps)
	}
}

func TestAThousandMakersAreNeverRefused(t *testing.T) {
	for quoting, series := range map[int]int{1000: 20, 5: 2000} {
		got := playAll(t, Traffic{Series: series, PerClass: series, Makers: 1000, Quoting: quoting, Gap: crowdedGap, Messages: 20_000}.Storm())
		require.Equal(t, 20_000, got.kinds[msg.Quoted]+got.kinds[msg.Accepted])
		require.Len(t, slices.Collect(got.run.engine.Quotes(999)), series*quoting/1000)
	}
}

func TestStormHasItsStatedMix(t *testing.T) {
	const commands = 100_000
	storm := Traffic{Series: 2000, Messages: commands}.Storm()
	got := playAll(t, storm)
	require.InEpsilon(t, 0.95*commands, got.kinds[msg.Quoted], 0.01)
	require.Equal(t, commands, got.kinds[msg.Quoted]+got.kinds[msg.Accepted])
	require.Zero(t, got.kinds[msg.Cancelled], "every order fills, and no maker is pulled")
	require.InEpsilon(t, 25.5*0.05*commands, int(got.volume), 0.05)
	require.Positive(t, min(got.steps[ot.StepPool], got.steps[ot.StepSmallOrder], got.steps[ot.StepProRata], got.kinds[msg.BBOChanged]))

	withComplex := playAll(t, ComplexElsewhere(storm, 100))
	require.Equal(t, got.kinds[msg.BBOChanged], withComplex.kinds[msg.BBOChanged])
	require.Equal(t, 100, withComplex.resting(bystander))
}

func TestLevelWorkloadsKeepTheirDepth(t *testing.T) {
	const depth, messages = 50, 200
	cancels, customers := playAll(t, CancelInLevel(depth, messages)), playAll(t, CustomerFill(depth, messages))
	byTime := playAll(t, PriceTimeFill(depth, messages))
	require.Equal(t, messages, cancels.kinds[msg.Cancelled])
	require.Equal(t, map[ot.Step]int{ot.StepCustomer: messages}, customers.steps)
	require.Equal(t, map[ot.Step]int{ot.StepTime: messages}, byTime.steps)
	for _, got := range []tally{cancels, customers, byTime} {
		require.Equal(t, depth, got.resting(bystander))
	}
}

func TestCascadeElectsEveryStopInOneCommand(t *testing.T) {
	got := playAll(t, StopCascade(100_000))
	require.Equal(t, 100_000, got.kinds[msg.Elected])
	require.Equal(t, 100_001, got.kinds[msg.Traded])
}

func TestPullTakesBothSidesOfEachQuote(t *testing.T) {
	got := playAll(t, Pull(7, 20, 3))
	require.Equal(t, 3, got.kinds[msg.Pulled])
	require.Equal(t, 3*7*2, got.kinds[msg.Cancelled])
}

func TestOpeningHoldsAnAuctionInEverySeries(t *testing.T) {
	got := playAll(t, Opening(200, 20))
	require.Equal(t, 200, got.kinds[msg.BBOChanged])
	require.Greater(t, got.steps[ot.StepAuction], 200)
}

func TestLegQuoteMovesTheBBOAndTradesNothing(t *testing.T) {
	got := playAll(t, LegQuote(30, 10, 100))
	require.Equal(t, 100, got.kinds[msg.BBOChanged])
	require.Empty(t, got.steps)
	require.Equal(t, 30, got.resting(bystander))
}

func TestRefusedSetUpIsAnError(t *testing.T) {
	_, err := Workload{setUp: func(m *market) { m.quoteAll(1, 1, 1) }}.Time(1)
	require.ErrorIs(t, err, msg.ReasonUnknownSeries)
}
