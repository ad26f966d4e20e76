package bench

import "fmt"

// A Group is workloads whose costs are compared with that of the first.
type Group struct {
	Name string
	// Unit is what a cost is for.
	Unit string
	// Want says how the costs should compare.
	Want  string
	Cases []Case
}

// A Case names a workload, which is made only when it is wanted.
type Case struct {
	Name string
	Make func() Workload
}

// Groups lists every comparison between the engine's own costs.
func Groups() []Group { return append(flowGroups(), scaleGroups()...) }

func flowGroups() []Group {
	const waiting = 10_000
	common, storm := Flow{}.Workload, SmallStorm
	return []Group{
		{"IDs", "msg", "about the same", []Case{
			{"sequential", common}, {"strided", Flow{ID: StridedID}.Workload}, {"random", Flow{ID: RandomID}.Workload},
		}},
		{"Depth", "msg", "at most 2", []Case{
			{"common", common},
			{"10x-orders", Flow{Resting: 10_000}.Workload},
			{"10x-orders-and-prices", Flow{Resting: 10_000, Prices: 580}.Workload},
		}},
		{"FarOrders", "msg", "the same", []Case{
			{"none", common},
			{"10000-stop", func() Workload { return FarStops(common(), waiting) }},
			{"10000-all-or-none", func() Workload { return FarAllOrNone(common(), waiting) }},
			{"10000-stock-contingent", func() Workload { return FarStockContingent(common(), waiting) }},
		}},
		{"Series", "command", "at most 2", sizes("series", func(n int) Workload { return Traffic{Series: n}.Storm() }, 2000, 20_000)},
		{"ComplexElsewhere", "command", "the same", []Case{
			{"none", storm}, {"10000-resting", func() Workload { return ComplexElsewhere(storm(), 10_000) }},
		}},
	}
}

func scaleGroups() []Group {
	depths := func(workload func(depth, messages int) Workload) []Case {
		return sizes("depth", func(n int) Workload { return workload(n, 500_000) }, 10, 1000, 100_000)
	}
	return []Group{
		{"CancelInLevel", "cancel+add", "the same", depths(CancelInLevel)},
		{"CustomerFill", "fill+add", "the same", depths(CustomerFill)},
		{"PriceTimeFill", "fill+add", "the same", depths(PriceTimeFill)},
		{"StopCascade", "stop", "the same", sizes("stops", StopCascade, 10_000, 100_000)},
		{"PullByMarket", "pull", "the same", sizes("series", func(n int) Workload { return Pull(100, n/2, 2000) }, 2000, 20_000, 200_000)},
		{"PullByQuotes", "pull", "in proportion", sizes("quotes", func(n int) Workload { return Pull(n, 10_000, 200) }, 100, 1000, 10_000)},
		{"OpeningBySeries", "series", "the same", sizes("series", func(n int) Workload { return Opening(n, 20) }, 10_000, 100_000)},
		{"OpeningByOrders", "series", "at most in proportion", sizes("orders", func(n int) Workload { return Opening(10_000, n) }, 20, 200)},
		{"LegQuote", "quote", "at most in proportion; 10,000 complex orders rest", sizes("strategies", func(n int) Workload {
			return LegQuote(10_000, n, 1_000_000/(1+n))
		}, 0, 10, 100, 1000, 10_000)},
	}
}

func sizes(name string, workload func(n int) Workload, ns ...int) []Case {
	cases := make([]Case, len(ns))
	for i, n := range ns {
		cases[i] = Case{fmt.Sprintf("%s=%d", name, n), func() Workload { return workload(n) }}
	}
	return cases
}
