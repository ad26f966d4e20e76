package match_test

import (
	"fmt"
	"log"
	"time"

	"github.com/curbmatch/curb/alloc"
	"github.com/curbmatch/curb/match"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// A first trade: list a series, open its class, and send two orders.
func Example() {
	engine, err := match.New(match.Config{})
	if err != nil {
		log.Fatal(err)
	}
	xyz, price := ot.MustParseSymbol("XYZ"), ot.MustParsePrice("2.10")
	for _, c := range []msg.Command{
		msg.ListClass(0, ot.Class{Underlying: xyz}),
		msg.ListSeries(0, ot.Listing{ID: 1, Series: ot.MustParseSeries("XYZ110618C00025000")}),
		msg.Open(0, xyz),
		msg.Submit(1, ot.Order{Firm: 1, ID: 1, Series: 1, Side: ot.Sell, Capacity: ot.Customer, Size: 10, Price: price}),
		msg.Submit(2, ot.Order{Firm: 2, ID: 1, Series: 1, Side: ot.Buy, Capacity: ot.BrokerDealer, Size: 4, Price: price}),
	} {
		for _, event := range engine.Apply(nil, c) {
			if err := event.Err(); err != nil {
				log.Fatal(err)
			}
			if trade, ok := event.Trade(); ok {
				fmt.Printf("firm %d buys %d at %s from firm %d\n", trade.Buy.Firm, trade.Size, trade.Price, trade.Sell.Firm)
			}
		}
	}
	fmt.Println("offer:", engine.BBO(1).Ask)
	// Output:
	// firm 2 buys 4 at 2.10 from firm 1
	// offer: 6@2.10
}

// quotedMarket has series 1 open. At 2.10 the Specialist, firm 1, offers 100,
// and a Remote Market Maker, firm 2, offers 140.
func quotedMarket() *match.Engine {
	engine, err := match.New(match.Config{})
	if err != nil {
		log.Fatal(err)
	}
	xyz, price := ot.MustParseSymbol("XYZ"), ot.MustParsePrice("2.10")
	for _, c := range []msg.Command{
		msg.ListClass(0, ot.Class{Underlying: xyz}),
		msg.ListSeries(0, ot.Listing{ID: 1, Series: ot.MustParseSeries("XYZ110618C00025000")}),
		msg.Appoint(0, 1, xyz, ot.Specialist),
		msg.Appoint(0, 2, xyz, ot.RemoteMaker),
		msg.Open(0, xyz),
		msg.Quote(0, ot.Quote{Firm: 1, Series: 1, Ask: ot.Level{Price: price, Size: 100}}),
		msg.Quote(0, ot.Quote{Firm: 2, Series: 1, Ask: ot.Level{Price: price, Size: 140}}),
	} {
		engine.Apply(nil, c)
	}
	return engine
}

// Who would get what, and why, if 100 were bought here?
func ExampleEngine_WhatIf() {
	engine := quotedMarket()
	preview, err := engine.WhatIf(ot.Order{Firm: 9, ID: 1, Series: 1, Side: ot.Buy, Capacity: ot.Customer, Size: 100, Type: ot.Market})
	if err != nil {
		log.Fatal(err)
	}
	for _, f := range preview.Fills {
		fmt.Printf("firm %d: %d (%s: %d × %d/%d)\n", f.Contra.Firm, f.Size, f.Why.Step, f.Why.Pot, f.Why.Claim, f.Why.Claims)
	}
	fmt.Println("still offered:", engine.BBO(1).Ask)
	// Output:
	// firm 1: 40 (pool: 40 × 200/200)
	// firm 1: 18 (pro-rata: 60 × 60/200)
	// firm 2: 42 (pro-rata: 60 × 140/200)
	// still offered: 240@2.10
}

// The same market, with the Specialist Pool's entitlement switched off.
func ExampleEngine_Clone() {
	engine := quotedMarket()
	config := engine.Config()
	config.Strategies["amex"] = alloc.Amex{PoolPercent: alloc.Off}
	clone, err := engine.Clone(config)
	if err != nil {
		log.Fatal(err)
	}
	buy := msg.Submit(1, ot.Order{Firm: 9, ID: 1, Series: 1, Side: ot.Buy, Capacity: ot.Customer, Size: 120, Type: ot.Market})
	for _, event := range clone.Apply(nil, buy) {
		if trade, ok := event.Trade(); ok {
			fmt.Printf("firm %d: %d\n", trade.Sell.Firm, trade.Size)
		}
	}
	// Output:
	// firm 1: 50
	// firm 2: 70
}

func ExampleRestore() {
	snapshot, err := quotedMarket().AppendSnapshot(nil)
	if err != nil {
		log.Fatal(err)
	}
	engine, err := match.Restore(snapshot, match.Config{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(engine.BBO(1).Ask)

	_, err = match.Restore(snapshot, match.Config{Exposure: time.Second})
	fmt.Println(err)
	// Output:
	// 240@2.10
	// snapshot: made under other rules: it has "exposure: 3s", and the Config gives "exposure: 1s"
}

// Another exchange has the better offer, so the order goes there first. What it
// does not fill comes back, and trades here.
func Example_routing() {
	engine := quotedMarket()
	cboe := ot.AwayQuote{Exchange: ot.MustParseSymbol("CBOE"), Series: 1, Ask: ot.Level{Price: ot.MustParsePrice("2.05"), Size: 5}}
	commands := []msg.Command{
		msg.AwayQuote(1, cboe),
		msg.Submit(2, ot.Order{Firm: 9, ID: 1, Series: 1, Side: ot.Buy, Capacity: ot.Customer, Size: 5, Type: ot.Market}),
	}
	for i := 0; i < len(commands); i++ {
		for _, event := range engine.Apply(nil, commands[i]) {
			switch event.Kind {
			case msg.Routed:
				route, _ := event.Route()
				fmt.Printf("send %d at %s to %s\n", route.Size, route.Price, route.Exchange)
				commands = append(commands, msg.AnswerRoute(3, ot.RouteAnswer{Route: route.ID, Filled: 3}))
			case msg.RouteFilled, msg.RouteReturned, msg.Traded:
				fmt.Println(event.Kind, event.Size, event.Price)
			}
		}
	}
	// Output:
	// send 5 at 2.05 to CBOE
	// route-filled 3 2.05
	// route-returned 2 2.05
	// traded 2 2.10
}
