package obvious_test

import (
	"fmt"
	"time"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/risk/obvious"
)

// At 10:00, one Market Maker pays another 2.50 for an option offered at 1.95.
func Example() {
	ruling, err := obvious.Config{}.Rule(obvious.Claim{
		Side:    ot.Buy,
		Price:   250 * ot.Cent,
		NBBO:    ot.BBO{Ask: ot.Level{Price: 195 * ot.Cent, Size: 10}},
		Buyer:   ot.MarketMaker,
		Seller:  ot.MarketMaker,
		Time:    ot.Time(10 * time.Hour),
		NextDay: ot.Time(24 * time.Hour),
	})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(ruling.Kind, ruling.Action, ruling.Price, "if notice comes by", time.Duration(ruling.Deadline))
	// Output: obvious adjust 2.10 if notice comes by 10h5m0s
}

func ExampleConfig_Classify() {
	for _, paid := range []ot.Price{435 * ot.Cent, 440 * ot.Cent, 6 * ot.Dollar} {
		kind, err := obvious.Config{}.Classify(obvious.Claim{Side: ot.Buy, Price: paid, Official: 4 * ot.Dollar})
		fmt.Println(paid, kind, err)
	}
	// Output:
	// 4.35 fine <nil>
	// 4.40 obvious <nil>
	// 6.00 catastrophic <nil>
}
