package match_test

import (
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/curbmatch/curb/alloc"
	"github.com/curbmatch/curb/alloc/outcry"
	"github.com/curbmatch/curb/match"
	"github.com/curbmatch/curb/match/tape"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// floorAfter plays a tape on an open series, S1, whose Specialist is F1.
func floorAfter(t testing.TB, c match.Config, text string) *match.Engine {
	t.Helper()
	engine, err := match.New(c)
	require.NoError(t, err)
	const opening = "class XYZ\nseries S1 XYZ110618C00025000\nmaker F1 XYZ specialist\nopen XYZ\n"
	require.NoError(t, tape.NewPlayer(engine, tape.Options{}).Play(io.Discard, strings.NewReader(opening+text)))
	return engine
}

func TestFloorEventsComeInTheirOrder(t *testing.T) {
	engine := floorAfter(t, match.Config{}, `threshold F1 5
		quote F1 S1 - 5@2.10
		order b S1 buy 1@2.10
		order b S1 buy 1@2.10
		order b S1 buy 1@2.10
		order b S1 buy 1@2.10
		order reserve S1 sell 20@2.10 customer display=2
		order stop S1 buy 1@2.00 stop=2.10`)
	o := ot.Order{ID: 1, Firm: 9, Series: 1, Side: ot.Buy, Size: 10, Price: 210 * ot.Cent, Capacity: ot.Customer}
	contra := o
	contra.ID, contra.Side, contra.Size = 2, ot.Sell, 4
	var got []string
	for _, e := range engine.Apply(nil, msg.FloorTrade(engine.Now(), ot.FloorTrade{Order: o, Contra: contra, Cross: ot.RegularWay, MarketRequested: true})) {
		got = append(got, fmt.Sprint(e.Kind, " ", e.Size))
	}
	require.Equal(t, "accepted 10, accepted 4, traded 2, traded 1, traded 4, rested 18, cancelled 3, pulled 0, "+
		"elected 1, rested 1, bbo-changed 0", strings.Join(got, ", "))
}

func TestFloorSettingsReachTheCrowd(t *testing.T) {
	floorAfter(t, match.Config{Floor: outcry.Config{SpecialistPercent: 70}, Exposure: match.Off}, `
		order a S1 sell 1@2.10 customer agency
		floor b S1 buy 11@2.10 principal; crowd M1 sell 10@2.10; crowd F1 sell 10@2.10
		> trade S1 1@2.10 sell=a
		> trade S1 7@2.10 sell=F1
		> trade S1 3@2.10 sell=M1`)
}

func TestFloorTradesNothingIfTheBookCannotBeAllocated(t *testing.T) {
	floorAfter(t, match.Config{Strategies: map[string]alloc.Strategy{"amex": alloc.Compose("idle")}}, `
		order a S1 sell 1@2.05 customer
		order b S1 sell 1@2.10
		floor c S1 buy 3@2.10; crowd M1 sell 1@2.10
		> rejected c reason=bad-allocation
		> no accepted
		> no trade
		show S1
		> depth S1 bids=- asks=1@2.05,1@2.10`)
}

// BenchmarkFloorTrade is a facilitation against a crowd of eight and one
// Customer. The depth of the book behind it should make no difference.
func BenchmarkFloorTrade(b *testing.B) {
	for _, depth := range []int{1, 10_000} {
		b.Run(fmt.Sprint("depth=", depth), func(b *testing.B) {
			engine := floorAfter(b, match.Config{}, "")
			now := engine.Now()
			sell := ot.Order{Firm: 20, Series: 1, Side: ot.Sell, Size: 10, Price: 210 * ot.Cent, Capacity: ot.BrokerDealer}
			for range depth {
				sell.ID++
				engine.Apply(nil, msg.Submit(now, sell))
			}
			sell.ID, sell.Firm, sell.Capacity = 1, 21, ot.Customer
			cross := ot.FloorTrade{Order: sell, Contra: sell, Cross: ot.Facilitation, MarketRequested: true}
			cross.Order.ID, cross.Order.Size, cross.Order.Side = 2, 210, ot.Buy
			cross.Contra.ID, cross.Contra.Size = 3, 210
			for firm := range ot.FirmID(8) {
				cross.Crowd = append(cross.Crowd, ot.CrowdAnswer{Firm: firm + 1, Side: ot.Sell, Size: 50, Price: sell.Price})
			}
			var events []msg.Event
			for b.Loop() {
				events = engine.Apply(events[:0], msg.Submit(now, sell))
				events = engine.Apply(events[:0], msg.FloorTrade(now, cross))
			}
			require.Len(b, events, 2+10+2, "two accepted, ten trades, the contra's remainder and the BBO")
		})
	}
}
