package bench

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// This is in a test file because the rest of the package is also built against the release.

// auctionsAtOnce keeps so many CUBEs running in one series or one spread. With each message
// the earliest ends, another starts and gets two responses, and a quote moves the market.
func auctionsAtOnce(running int, inSpread bool, messages int) Workload {
	const duration = 100 * time.Millisecond // the default
	l := layout{classes: 1, perClass: 2, makers: 1}
	round := func(m *market, i int, send func(msg.Command)) {
		m.now = m.now.Add(duration / time.Duration(running))
		m.auction(i, inSpread, send)
		send(msg.Quote(m.now, quoteAround(1, 1, 4+i%2)))
	}
	return Workload{
		Messages: messages,
		setUp: func(m *market) {
			l.listAndOpen(m)
			m.quoteAll(1, 1, l.series())
			for i := range running {
				round(m, i, m.must)
			}
		},
		play: each(func(m *market, i int) { round(m, running+i, m.send) }),
	}
}

// auction starts a CUBE to buy 10 with its stop at the midpoint, and answers it there and a penny better.
func (m *market) auction(i int, inSpread bool, send func(msg.Command)) {
	const firms = 8 // so that none reaches match.Config.MaxWaiting
	firm, name, first := bystander+ot.FirmID(i%firms), ot.AuctionID(1+i), m.lastID+1
	m.lastID += 4
	x := ot.CUBE{Auction: name, Guarantee: ot.GuaranteeStop, ContraPrice: 2 * ot.Dollar, Pair: ot.Pair{
		Agency: ot.PairedOrder{ID: first, Firm: firm, Capacity: ot.Customer}, Contra: ot.PairedOrder{ID: first + 1, Firm: firm, Capacity: ot.BrokerDealer},
		Series: 1, Side: ot.Buy, Price: 2 * ot.Dollar, Size: 10,
	}}
	if inSpread {
		x.Series, x.Price, x.ContraPrice, x.Legs = 0, 0, 0, []ot.Leg{{Series: 1, Ratio: 1}, {Series: 2, Ratio: -1}}
	}
	send(msg.CUBE(m.now, x))
	for n := range 2 {
		id, price := first+2+ot.OrderID(n), x.ContraPrice-ot.Price(n)*ot.Cent
		if inSpread {
			send(msg.SubmitComplex(m.now, ot.ComplexOrder{
				ID: id, Firm: firm, Legs: x.Legs, Side: ot.Sell, Capacity: ot.MarketMaker, Price: price, Size: 3, TimeInForce: ot.ResponseOnly, Auction: name,
			}))
		} else {
			send(msg.Submit(m.now, ot.Order{
				ID: id, Firm: firm, Series: 1, Side: ot.Sell, Capacity: ot.MarketMaker, Price: price, Size: 3, TimeInForce: ot.ResponseOnly, Auction: name,
			}))
		}
	}
}

func TestEachMessageOfAuctionsAtOnceEndsOneAndStartsOne(t *testing.T) {
	for _, inSpread := range []bool{false, true} {
		got := playAll(t, auctionsAtOnce(10, inSpread, 100))
		require.Equal(t, 100, got.kinds[msg.AuctionStarted])
		require.Equal(t, 100, got.kinds[msg.AuctionEnded])
		require.Equal(t, 100, got.kinds[msg.Cancelled], "both responses fill, and only the contra has some left")
	}
}

func BenchmarkAuctions(b *testing.B) {
	group := func(name string, inSpread bool) Group {
		return Group{name, "auction", "the same", sizes("running", func(n int) Workload { return auctionsAtOnce(n, inSpread, 50_000) }, 10, 10_000)}
	}
	benchmarkGroups(b, []Group{group("CUBE", false), group("ComplexCUBE", true)})
}
