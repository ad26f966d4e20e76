package strikes_test

import (
	"testing"

	"github.com/curbmatch/curb/strikes"
)

const benchStrikes = "15 17 18 19 20 21 22 23 24 25 26 27 28 29 30 35 40"

func BenchmarkCheck(b *testing.B) {
	class, e, strike := closedAt("24.50", inDollar), expiration(near, benchStrikes), usd("31")
	b.ReportAllocs()
	for b.Loop() {
		if r, err := (strikes.Config{}).Check(class, e, strike); err != nil || !r.Allowed() {
			b.Fatal(r, err)
		}
	}
}

func BenchmarkAddable(b *testing.B) {
	class, e, top := closedAt("24.50", inDollar), expiration(near, benchStrikes), usd("100")
	b.ReportAllocs()
	for b.Loop() {
		if r, err := (strikes.Config{}).Addable(class, e, 0, top); err != nil || len(r) == 0 {
			b.Fatal(r, err)
		}
	}
}
