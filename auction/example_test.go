package auction_test

import (
	"fmt"

	"github.com/curbmatch/curb/auction"
	ot "github.com/curbmatch/curb/ordertypes"
)

// The quotes' midpoint is 2.20, but that would trade through the order that
// would pay 2.30 and is not filled.
func Example() {
	book := auction.Book{Interest: []auction.Interest{
		{Side: ot.Buy, Size: 10, Price: 200 * ot.Cent, Quote: true},
		{Side: ot.Sell, Size: 10, Price: 240 * ot.Cent, Quote: true},
		{Side: ot.Buy, Size: 20, Price: 230 * ot.Cent},
		{Side: ot.Sell, Size: 10, Price: 205 * ot.Cent},
		{Side: ot.Buy, Size: 4, Market: true},
	}}
	r := auction.Amex{}.Solve(book)
	fmt.Printf("%d at %v, by %v; %d more to %v\n", r.Volume, r.Price, r.DecidedBy, r.Imbalance, r.ImbalanceSide)
	for _, fill := range auction.AppendFills(nil, book, r.Price) {
		fmt.Printf("%+v\n", fill)
	}
	// Output:
	// 10 at 2.30, by limit; 14 more to buy
	// {Buy:4 Sell:3 Size:4}
	// {Buy:2 Sell:3 Size:6}
}

// A narrower band holds the price nearer the quotes.
func ExampleAmex() {
	book := auction.Book{Interest: []auction.Interest{
		{Side: ot.Sell, Size: 10, Price: 200 * ot.Cent, Quote: true},
		{Side: ot.Buy, Size: 30, Price: 290 * ot.Cent},
	}}
	fmt.Println(auction.Amex{}.Solve(book).Price, auction.Amex{HighPercent: 110}.Solve(book).Price)
	// Output: 2.50 2.20
}
