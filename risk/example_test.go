package risk_test

import (
	"fmt"
	"time"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/risk"
)

// A maker with a threshold of 5 trades every 10 ms. How far it gets depends on
// where the universal timer happens to tick.
func Example() {
	const maker ot.FirmID = 7
	ibm := ot.MustParseSymbol("IBM")
	for _, phase := range []time.Duration{0, 20 * time.Millisecond, 40 * time.Millisecond} {
		counter := risk.NewCounter(risk.Config{Phase: phase})
		if err := counter.SetThreshold(maker, ibm, 5); err != nil {
			fmt.Println(err)
			return
		}
		trades, now := 1, ot.Time(0)
		for !counter.Count(risk.Hit{Time: now, Firm: maker, Underlying: ibm}) {
			trades, now = trades+1, now.Add(10*time.Millisecond)
		}
		fmt.Printf("tick at %v: pulled after %d trades\n", phase, trades)
	}
	// Output:
	// tick at 0s: pulled after 5 trades
	// tick at 20ms: pulled after 7 trades
	// tick at 40ms: pulled after 9 trades
}

func ExampleCounter_SetThreshold() {
	const maker ot.FirmID = 7
	spy, ibm := ot.MustParseSymbol("SPY"), ot.MustParseSymbol("IBM")
	counter := risk.NewCounter(risk.Config{})
	fmt.Println(counter.SetThreshold(maker, ot.Symbol{}, 20))
	fmt.Println(counter.SetThreshold(maker, spy, 100))
	fmt.Println(counter.SetThreshold(maker, ibm, 4))
	fmt.Println(counter.Threshold(maker, spy), counter.Threshold(maker, ibm))
	// Output:
	// <nil>
	// <nil>
	// threshold out of range: 4 is not from 5 to 100
	// 100 20
}

func ExampleLimits() {
	const maker ot.FirmID = 7
	spy := ot.MustParseSymbol("SPY")
	var limits risk.Limits
	fmt.Println(limits.Set(ot.RiskLimit{Firm: maker, Measure: ot.MeasureContracts, Window: time.Second}))
	fmt.Println(limits.Set(ot.RiskLimit{Firm: maker, Measure: ot.MeasureContracts, Amount: 100, Window: time.Second}))
	for _, at := range []time.Duration{0, time.Second, 1999 * time.Millisecond} {
		fill := risk.Fill{Time: ot.Time(at), Firm: maker, Listing: ot.Listing{Underlying: spy}, Quote: true, Size: 60}
		fmt.Println(at, limits.Count(fill))
	}
	// Output:
	// limit: its amount is zero; RemoveLimit lifts one
	// <nil>
	// 0s false
	// 1s false
	// 1.999s true
}

func ExamplePriceChecker() {
	prices, err := risk.NewPriceChecker(risk.PriceConfig{})
	if err != nil {
		fmt.Println(err)
		return
	}
	offer := ot.Level{Price: ot.MustParsePrice("1.10"), Size: 5}
	fmt.Println(prices.Check(ot.CheckFilter, &risk.Arrival{
		Order: ot.Order{Side: ot.Buy, Price: 11 * ot.Dollar, Size: 1},
		Legs:  []risk.Leg{{Ratio: 1, NBBO: ot.BBO{Ask: offer}, Open: true}},
	}))
	fmt.Println(prices.Collar(ot.Buy, offer.Price, ot.StandardIncrements()))
	// Output:
	// price: too far through the national best price (967NY)
	// 1.30
}
