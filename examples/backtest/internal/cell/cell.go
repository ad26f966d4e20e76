// Package cell spells the values that the report and the CSV files share.
package cell

import (
	"github.com/curbmatch/curb/match/backtest"
	ot "github.com/curbmatch/curb/ordertypes"
)

// Time spells a run's time to the microsecond.
func Time(t ot.Time) string { return backtest.Wall(t).Format("2006-01-02T15:04:05.000000") }

// Symbol names a series or, if that is zero, the underlying.
func Symbol(series ot.Series, underlying ot.Symbol) string {
	if series == (ot.Series{}) {
		return underlying.String()
	}
	return series.String()
}
