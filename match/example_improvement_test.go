package match_test

import (
	"fmt"

	"github.com/curbmatch/curb/match"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// A broker guarantees its Customer 2.08, and a response does a penny better for 30.
func Example_priceImprovement() {
	engine, _ := match.New(match.Config{})
	xyz, price := ot.MustParseSymbol("XYZ"), ot.MustParsePrice
	engine.ApplyAll(nil, []msg.Command{
		msg.ListClass(0, ot.Class{Underlying: xyz}),
		msg.ListSeries(0, ot.Listing{ID: 1, Series: ot.MustParseSeries("XYZ110618C00025000")}),
		msg.Open(0, xyz),
		msg.CUBE(1, ot.CUBE{
			Pair: ot.Pair{
				Series: 1, Side: ot.Buy, Size: 100, Price: price("2.10"),
				Agency: ot.PairedOrder{Firm: 1, ID: 1, Capacity: ot.Customer},
				Contra: ot.PairedOrder{Firm: 1, ID: 2, Capacity: ot.BrokerDealer},
			},
			Guarantee: ot.GuaranteeStop, ContraPrice: price("2.08"), Auction: 7,
		}),
		msg.Submit(2, ot.Order{
			Firm: 2, ID: 1, Series: 1, Side: ot.Sell, Size: 30, Price: price("2.07"), Capacity: ot.MarketMaker,
			TimeInForce: ot.ResponseOnly, Auction: 7,
		}),
	})
	end, _ := engine.NextDeadline()
	for _, event := range engine.Apply(nil, msg.Tick(end)) {
		if trade, ok := event.Trade(); ok {
			fmt.Printf("firm %d sells %d at %v (%v)\n", trade.Sell.Firm, trade.Size, trade.Price, trade.Step)
		}
	}
	// Output:
	// firm 2 sells 30 at 2.07 (pro-rata)
	// firm 1 sells 70 at 2.08 (contra)
}
