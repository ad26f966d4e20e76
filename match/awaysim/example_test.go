package awaysim_test

import (
	"fmt"
	"log"
	"time"

	"github.com/curbmatch/curb/match"
	"github.com/curbmatch/curb/match/awaysim"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// An order routes for 10, but the other exchange has only 4 left by the time it
// gets there.
func Example() {
	engine, err := match.New(match.Config{})
	if err != nil {
		log.Fatal(err)
	}
	sim, err := awaysim.New(awaysim.Config{Default: awaysim.Venue{Delay: 5 * time.Millisecond}})
	if err != nil {
		log.Fatal(err)
	}
	const ms = ot.Time(time.Millisecond)
	xyz, cboe, price := ot.MustParseSymbol("XYZ"), ot.MustParseSymbol("CBOE"), ot.MustParsePrice("2.10")
	var events []msg.Event
	for _, c := range []msg.Command{
		msg.ListClass(0, ot.Class{Underlying: xyz}),
		msg.ListSeries(0, ot.Listing{ID: 1, Series: ot.MustParseSeries("XYZ110618C00025000")}),
		msg.Open(0, xyz),
		msg.AwayQuote(0, ot.AwayQuote{Exchange: cboe, Series: 1, Ask: ot.Level{Price: price, Size: 10}}),
		msg.Submit(1*ms, ot.Order{ID: 1, Firm: 1, Series: 1, Side: ot.Buy, Size: 10, Price: price, Capacity: ot.Customer}),
		msg.AwayQuote(2*ms, ot.AwayQuote{Exchange: cboe, Series: 1, Ask: ot.Level{Price: price, Size: 4}}),
		msg.Tick(8 * ms),
	} {
		events = sim.Apply(engine, events, c)
	}
	for _, e := range events {
		if r, ok := e.Route(); ok {
			fmt.Println(e.Time.Sub(0), e.Kind, r.Exchange, r.Size)
		}
	}
	// Output:
	// 1ms routed CBOE 10
	// 6ms route-filled CBOE 4
	// 6ms route-returned CBOE 6
	// 6ms routed CBOE 4
}
