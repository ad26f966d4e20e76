package ordertypes_test

import (
	"fmt"

	"github.com/shopspring/decimal"

	ot "github.com/curbmatch/curb/ordertypes"
)

func ExampleParsePrice() {
	fmt.Println(ot.MustParsePrice("2.1") == 2*ot.Dollar+10*ot.Cent)
	_, err := ot.ParsePrice("2.10001")
	fmt.Println(err)
	// Output:
	// true
	// price "2.10001": finer than 0.0001
}

func ExamplePriceFromDecimal() {
	fmt.Println(ot.PriceFromDecimal(decimal.New(215, -2)))
	// Output: 2.15 <nil>
}

func ExampleParseSeries() {
	s, err := ot.ParseSeries("XYZ1110618C00027500") // an adjusted root, XYZ1
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(s.Root, s.Expiry, s.Strike, s.Right)
	fmt.Println(s.Padded())
	// Output:
	// XYZ1 2011-06-18 27.50 call
	// XYZ1  110618C00027500
}

func ExampleIncrements() {
	table, price := ot.StandardIncrements(), 305*ot.Cent
	fmt.Println(table.Allows(price), table.Floor(price), table.Ceil(price))
	// Output: false 3.00 3.10
}

func ExampleDate() {
	expiry := ot.MustParseDate("2011-06-18")
	fmt.Println(expiry.Weekday(), int(expiry-ot.MustParseDate("2011-01-18")), "days away")
	// Output: Saturday 151 days away
}

func ExampleOrder_Conflict() {
	order := ot.Order{Size: 100, Price: ot.Dollar, Instructions: ot.AllOrNone, Display: 10}
	fmt.Println(order.Conflict())
	order.Display = 0
	fmt.Println(order.Conflict() == 0)
	// Output:
	// aon+reserve
	// true
}
