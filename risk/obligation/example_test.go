package obligation_test

import (
	"fmt"
	"log"
	"time"

	"github.com/curbmatch/curb/match"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
	"github.com/curbmatch/curb/risk/obligation"
)

// Two makers stop quoting an hour before the close. That is enough for a
// Remote Market Maker, but not for the Specialist.
func Example() {
	engine, err := match.New(match.Config{})
	if err != nil {
		log.Fatal(err)
	}
	monitor, err := obligation.New(obligation.Config{})
	if err != nil {
		log.Fatal(err)
	}
	xyz := ot.MustParseSymbol("XYZ")
	opens, leave, closes := ot.Time(9*time.Hour+30*time.Minute), ot.Time(15*time.Hour), ot.Time(16*time.Hour)
	bid := ot.Level{Price: 2 * ot.Dollar, Size: 10}
	for _, c := range []msg.Command{
		msg.ListClass(0, ot.Class{Underlying: xyz}),
		msg.ListSeries(0, ot.Listing{ID: 1, Series: ot.MustParseSeries("XYZ110618C00025000")}),
		msg.Appoint(0, 1, xyz, ot.Specialist),
		msg.Appoint(0, 2, xyz, ot.RemoteMaker),
		msg.Quote(0, ot.Quote{Firm: 1, Series: 1, Bid: bid, Ask: ot.Level{Price: 220 * ot.Cent, Size: 10}}),
		msg.Quote(0, ot.Quote{Firm: 2, Series: 1, Bid: bid, Ask: ot.Level{Price: 3 * ot.Dollar, Size: 10}}),
		msg.Open(opens, xyz),
		msg.Takedown(leave, msg.Scope{Firm: 1}),
		msg.Takedown(leave, msg.Scope{Firm: 2}),
		msg.Close(closes),
	} {
		if err := monitor.Observe(engine.Apply(nil, c)); err != nil {
			log.Fatal(err)
		}
	}
	fmt.Print(monitor.Quoting(closes))
	// Output:
	// Legal-width quoting time (925.1NY)
	// firm  class  role        open     quoted   share   required  result  auctions at legal width
	// 1     XYZ    specialist  6h30m0s  5h30m0s  84.61%  90.00%    SHORT   1 of 1
	// 2     XYZ    remote      6h30m0s  5h30m0s  84.61%  60.00%    ok      0 of 1
}

func ExampleWidths_InAuction() {
	for _, bid := range []string{"1.95", "2.00", "20.10"} {
		fmt.Println(bid, obligation.Widths{}.InAuction(ot.MustParsePrice(bid)))
	}
	// Output:
	// 1.95 0.25
	// 2.00 0.40
	// 20.10 1.00
}
