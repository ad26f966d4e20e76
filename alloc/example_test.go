package alloc_test

import (
	"fmt"
	"log"

	"github.com/curbmatch/curb/alloc"
	"github.com/curbmatch/curb/match"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// One stage, with no engine: the Specialist Pool's 40% of an order of 100. The
// Specialist's 30 contracts count twice against the e-Specialist's 100.
func ExampleRound_RunStage() {
	level := alloc.Interests{
		{Firm: 1, Queue: alloc.Quotes, Role: ot.Specialist, Seat: 1, Size: 30},
		{Firm: 2, Queue: alloc.Quotes, Role: ot.ESpecialist, Seat: 2, Size: 100},
		{Firm: 3, Queue: alloc.Orders, Size: 500},
	}
	var round alloc.Round
	result, err := round.RunStage(alloc.Amex{}.Pool, level, alloc.Incoming{Size: 100, Original: 100, Entitled: true}, 0)
	if err != nil {
		log.Fatal(err)
	}
	for _, f := range result.Fills {
		fmt.Printf("firm %d gets %d: %d × %d/%d\n", f.Firm, f.Size, f.Why.Pot, f.Why.Claim, f.Why.Claims)
	}
	// Output:
	// firm 1 gets 15: 40 × 60/160
	// firm 2 gets 25: 25 × 100/100
}

// A strategy of your own, in an engine: whoever was first at the price gets up
// to half, and the rest is shared by size.
func ExampleCompose() {
	topOrder := func(r *alloc.Round) {
		for i, first := range r.Interests(alloc.Everyone) {
			r.Give(i, min(first.Size, r.Balance()/2), alloc.Why{Step: ot.StepCustom})
			break
		}
	}
	engine, err := match.New(match.Config{Strategies: map[string]alloc.Strategy{
		"top-order": alloc.Compose("top-order(50%)", topOrder, alloc.ProRataAll),
	}})
	if err != nil {
		log.Fatal(err)
	}

	xyz := ot.MustParseSymbol("XYZ")
	submit := func(firm ot.FirmID, side ot.Side, size ot.Size) msg.Command {
		return msg.Submit(0, ot.Order{Firm: firm, ID: 1, Series: 1, Side: side, Capacity: ot.BrokerDealer, Size: size, Price: ot.Dollar})
	}
	for _, c := range []msg.Command{
		msg.ListClass(0, ot.Class{Underlying: xyz, Allocation: "top-order"}),
		msg.ListSeries(0, ot.Listing{ID: 1, Series: ot.MustParseSeries("XYZ110618C00025000")}),
		msg.Open(0, xyz),
		submit(1, ot.Sell, 30),
		submit(2, ot.Sell, 90),
		submit(3, ot.Buy, 40),
	} {
		for _, event := range engine.Apply(nil, c) {
			if trade, ok := event.Trade(); ok {
				fmt.Printf("firm %d sells %d (%s)\n", trade.Sell.Firm, trade.Size, trade.Step)
			}
		}
	}
	// Output:
	// firm 1 sells 20 (custom-0)
	// firm 1 sells 2 (pro-rata)
	// firm 2 sells 18 (pro-rata)
}
