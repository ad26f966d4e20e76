package outcry_test

import (
	"errors"
	"fmt"

	"github.com/curbmatch/curb/alloc/outcry"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// A broker buys 110. The Customer in the book goes first, the Specialist takes
// 40% of the other 100, and two simultaneous answers share the last 60.
func Example() {
	const specialist = 7
	price := ot.MustParsePrice("2.10")
	fills, err := outcry.Config{}.Allocate(ot.FloorTrade{
		Order: ot.Order{Side: ot.Buy, Size: 110, Price: price},
		Crowd: []ot.CrowdAnswer{
			{Firm: 5, Side: ot.Sell, Size: 100, Price: price, Turn: 1},
			{Firm: 6, Side: ot.Sell, Size: 20, Price: price, Turn: 1},
			{Firm: specialist, Side: ot.Sell, Size: 100, Price: price, Turn: 2},
		},
	}, outcry.Market{
		Asks:       []outcry.Level{{Price: price, Customers: 10, Others: 50}},
		Specialist: specialist,
	})
	if err != nil {
		fmt.Println(err)
	}
	for _, f := range fills {
		fmt.Println(f)
	}
	// Output:
	// order buys 10@2.10 from book-customers (customer)
	// order buys 40@2.10 from crowd[2] (floor-specialist)
	// order buys 40@2.10 from crowd[0] (crowd)
	// order buys 20@2.10 from crowd[1] (crowd)
}

// A firm facilitates its Customer's order: it has its 40%, and then whatever
// the crowd does not want.
func ExampleConfig_Allocate_facilitation() {
	price := ot.MustParsePrice("2.10")
	cross := ot.FloorTrade{
		Cross:  ot.Facilitation,
		Order:  ot.Order{Side: ot.Buy, Size: 100, Price: price, Capacity: ot.Customer},
		Contra: ot.Order{Side: ot.Sell, Size: 100, Price: price, Capacity: ot.BrokerDealer},
		Crowd:  []ot.CrowdAnswer{{Firm: 5, Side: ot.Sell, Size: 45, Price: price}},
	}
	_, err := outcry.Config{}.Allocate(cross, outcry.Market{})
	fmt.Println(errors.Is(err, msg.ReasonNoMarketRequested))

	cross.MarketRequested = true
	fills, _ := outcry.Config{}.Allocate(cross, outcry.Market{})
	for _, f := range fills {
		fmt.Println(f)
	}
	// Output:
	// true
	// order buys 40@2.10 from contra (facilitation)
	// order buys 45@2.10 from crowd[0] (crowd)
	// order buys 15@2.10 from contra (cross)
}
