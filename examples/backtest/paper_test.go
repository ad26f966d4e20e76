package main

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

// The case that docs/backtesting.md works out on paper. At each price stand a
// Customer for 10, two rivals for 40 each, and we for 20.
var paper = strings.Fields("testdata/paper.csv -flow 100% -directed 0% -customers 100% -customer-size 10 " +
	"-rivals 2 -rival-size 40 -size 20 -lean 0 -race 0 -allocations amex")

func onPaper(t *testing.T, flags string) output {
	t.Helper()
	return mustRun(t, slices.Concat(paper, strings.Fields(flags))...)
}

func TestThePaperCaseAsSpecialistMatchesToTheCent(t *testing.T) {
	out := onPaper(t, "-roles specialist")
	// Of 60, the Customer takes 10 and the pool 40% of 50. Our part of that 20 is
	// 2×20 / (2×20 + 40), or 10. Of the last 30 we get 30 × 10/80 = 3.75, and the odd contract.
	assert.Equal(t, `allocation,role,time,series,side,size,price,step,cause,mid,edge,fee,position
amex,Specialist,2016-06-01T09:30:10.250000,XYZ160617C00025000,sell,10,2.20,pool,flow,2.10,100.00,2.00,-10
amex,Specialist,2016-06-01T09:30:10.250000,XYZ160617C00025000,sell,4,2.20,pro-rata,flow,2.10,40.00,0.80,-14
amex,Specialist,2016-06-01T09:30:30.500000,XYZ160617C00025000,sell,4,2.20,small-order,flow,2.10,40.00,0.80,-18
amex,Specialist,2016-06-01T09:30:40.625000,XYZ160617C00025000,sell,8,2.20,pool,picked-off,2.40,-160.00,1.60,-26
amex,Specialist,2016-06-01T09:30:40.625000,XYZ160617C00025000,sell,12,2.20,pro-rata,picked-off,2.40,-240.00,2.40,-38
amex,Specialist,2016-06-01T09:30:50.750000,XYZ160617C00025000,buy,10,2.30,pool,flow,2.40,100.00,2.00,-28
amex,Specialist,2016-06-01T09:30:50.750000,XYZ160617C00025000,buy,4,2.30,pro-rata,flow,2.40,40.00,0.80,-24
`, out.fills)
	// 38 × $220 sold - 14 × $230 bought - 24 × $235 short - 52 × $0.20 in fees.
	assert.Equal(t, "amex Specialist -510.40 320.00 -400.00 -420.00 0.00 10.40 52 0", out.lastRow(10))
	assert.Contains(t, out.page, "−$510.40")
}

func TestThePaperCaseUnderOtherRulesMatchesToTheCent(t *testing.T) {
	for flags, want := range map[string]string{
		// The pool takes 13 and 7; then 30 × 20/80 = 7.5, and the odd contract.
		// 28 × 220 - 8 × 230 - 20 × 235 - 36 × 0.20
		"-roles remote": "amex Remote -387.20",
		// The Specialist is capped at 13, which leaves us 7; then 30 × 13/80 = 4.875; and the second small order.
		// 36 × 220 - 12 × 230 - 24 × 235 - 48 × 0.20
		"-roles e-specialist": "amex e-Specialist -489.60",
		// 40% of 50 is our whole 20. Of the orders for 3 and 4 we get 1, and 1 + 1.
		// 43 × 220 - 20 × 230 - 23 × 235 - 63 × 0.20
		"-roles directed -directed 100%": "amex Directed -557.60",
		// Last in the queue, we are only picked off: 20 × (220 - 235) - 20 × 0.20
		"-roles remote -allocations price-time": "price-time Remote -304.00",
		// Faster than the fast trader: 18 × 220 - 14 × 230 - 4 × 235 - 32 × 0.20
		"-roles specialist -data-delay 0 -quote-delay 0 -race 1ms": "amex Specialist -206.40",
		// 38 × 22 - 14 × 23 - 24 × 23.50 + 52 × 0.125
		"-roles specialist -multiplier 10 -fee -0.125": "amex Specialist -43.50",
	} {
		assert.Equal(t, want, onPaper(t, flags).lastRow(3), flags)
	}
}

// The second case on paper. We sell 10 of the 25 call at 5.10 with the stock at 30, so its
// delta is 1. 12 ms later we buy 1,000 shares, whose offer has risen to 30.04. The stock
// closes at 32, and we are assigned.
func TestThePaperCaseWithAHedgeAndAnExpiryMatchesToTheCent(t *testing.T) {
	out := mustRun(t, strings.Fields("testdata/hedged.csv -strategy hedged -roles remote -allocations amex -flow 100% -rivals 0 -customers 0%")...)
	assert.Equal(t, `allocation,role,time,series,side,size,price,step,cause,mid,edge,fee,position
amex,Remote,2016-06-17T10:00:10.100000,XYZ160617C00025000,sell,10,5.10,pro-rata,flow,5.00,100.00,2.00,-10
amex,Remote,2016-06-17T10:00:10.112000,XYZ,buy,1000,30.04,,hedge,30.03,-10.00,3.00,1000
amex,Remote,2016-06-17T16:00:00.100000,XYZ160617C00025000,buy,10,7.00,,assigned,7.00,0.00,0.00,0
amex,Remote,2016-06-17T16:00:00.100000,XYZ,sell,1000,32.00,,delivered,32.00,0.00,0.00,0
`, out.fills)
	// 5,100 for the calls - 30,040 for the shares + 25,000 at the strike - 2.00 - 3.00 in fees.
	assert.Equal(t, "amex Remote 55.00 100.00 0.00 -2,000.00 1,960.00 5.00", out.lastRow(8))
	assert.Contains(t, out.summary, "\n,1,amex,Remote,55.00,100.00,0.00,-2000.00,1960.00,5.00,")
	assert.True(t, strings.HasSuffix(out.equity, ",2016-06-20T10:00:01.100000,55.00,0,0,0,0,0\n"))
}
