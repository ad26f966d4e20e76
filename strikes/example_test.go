package strikes_test

import (
	"fmt"
	"log"

	"github.com/shopspring/decimal"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/strikes"
)

// The rule's own example of LEAPS wings.
func ExampleConfig_Addable() {
	class := strikes.Class{
		Today:    ot.MustParseDate("2011-09-15"),
		Prices:   strikes.Prices{Close: ot.MustParsePrice("24.50")},
		Programs: strikes.Programs{Dollar: true},
	}
	leaps := strikes.Expiration{Expiry: ot.MustParseDate("2013-01-19")}
	for p := 15 * ot.Dollar; p <= 35*ot.Dollar; p += 5 * ot.Dollar {
		leaps.Listed = append(leaps.Listed, strikes.Strike{Price: p})
	}
	rulings, err := strikes.Config{}.Addable(class, leaps, 15*ot.Dollar, 35*ot.Dollar)
	if err != nil {
		log.Fatal(err)
	}
	for _, r := range rulings {
		fmt.Println(r.Strike, r.Clause)
	}
	// Output:
	// 18.00 wing
	// 22.00 wing
	// 27.00 wing
	// 32.00 wing
}

func ExampleConfig_Check() {
	price, err := ot.PriceFromDecimal(decimal.NewFromInt(2))
	if err != nil {
		log.Fatal(err)
	}
	class := strikes.Class{
		Today:    ot.MustParseDate("2011-09-15"),
		Prices:   strikes.Prices{Close: price},
		Programs: strikes.Programs{Dollar: true},
	}
	october := strikes.Expiration{Expiry: ot.MustParseDate("2011-10-22")}
	for _, strike := range []ot.Price{7 * ot.Dollar, 8 * ot.Dollar} {
		ruling, err := strikes.Config{}.Check(class, october, strike)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(ruling)
	}
	// Output:
	// 7.00 allowed by 903.06(b)(i): one of the five $1 strikes above the price
	// 8.00 forbidden by 903.06(b)(i): more than 100% and five strikes above a price of $20 or less
}

func ExampleRoster() {
	var roster strikes.Roster
	stock := strikes.Candidate{Underlying: ot.MustParseSymbol("XYZ"), Kind: strikes.Stock, Close: 50 * ot.Dollar}
	fmt.Println(roster.Add(strikes.Dollar, stock))

	stock.Close -= ot.Cent
	fmt.Println(roster.Add(strikes.Dollar, stock))
	fmt.Println(roster.Programs(stock.Underlying).Dollar, roster.Room(strikes.Dollar))
	// Output:
	// strikes: class "XYZ", program dollar: previous close too high: 50.00 is not under 50.00
	// <nil>
	// true 149
}

func ExampleConfig_Review() {
	class := strikes.Class{
		Today:    ot.MustParseDate("2011-09-15"),
		Prices:   strikes.Prices{Close: 20 * ot.Dollar},
		Programs: strikes.Programs{Dollar: true},
	}
	findings, err := strikes.Config{}.Review(class, strikes.Expiration{
		Expiry: ot.MustParseDate("2011-10-22"),
		Listed: []strikes.Strike{
			{Price: 12 * ot.Dollar, Program: strikes.Dollar},
			{Price: 13 * ot.Dollar, Program: strikes.Dollar, PutInterest: 40},
			{Price: 28 * ot.Dollar, Program: strikes.Dollar},
		},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(findings)

	theirs := []ot.Price{28 * ot.Dollar, 29 * ot.Dollar}
	fmt.Println(strikes.Reconcile(findings.Delist(), theirs))
	// Output:
	// [{12.00 delist} {13.00 keep-open-interest} {28.00 delist}]
	// [28.00]
}
