package strikes

import (
	"errors"
	"fmt"
	"slices"

	ot "github.com/curbmatch/curb/ordertypes"
)

const (
	volumeMonths   = 3
	maxDailyVolume = 1_000_000_000_000 // keeps the sum far from overflow
)

// A DailyVolume is a class's national volume on one trading day.
type DailyVolume struct {
	Contracts int64
	Date      ot.Date
}

// An Average is a daily average, kept as a fraction so that nothing is rounded.
type Average struct {
	Contracts int64
	Days      int
}

// AtLeast reports whether the average is n contracts a day or more.
func (a Average) AtLeast(n int64) bool { return a.Days > 0 && a.Contracts/int64(a.Days) >= n }

// AverageVolume returns the average daily volume of the three calendar months
// before today's (Commentary .13).
//
// The days given are taken as the trading days, so include those with no
// volume. Their order does not matter, and days outside the three months are
// ignored. A month with no day at all is an [ErrVolumeHistory].
func AverageVolume(today ot.Date, days []DailyVolume) (Average, error) {
	average, err := averageVolume(today, days)
	if err != nil {
		return Average{}, fmt.Errorf("strikes: %w", err)
	}
	return average, nil
}

func averageVolume(today ot.Date, days []DailyVolume) (Average, error) {
	if !today.Valid() {
		return Average{}, errors.New("today: missing or out of range")
	}
	year, month, _ := today.Civil()
	first, end := ot.DateOf(year, month-volumeMonths, 1), ot.DateOf(year, month, 1)

	var average Average
	var seen [volumeMonths * 31]bool
	for _, day := range days {
		switch {
		case !day.Date.Valid():
			return Average{}, errors.New("DailyVolume.Date: missing or out of range")
		case day.Date < first || day.Date >= end:
			continue
		case day.Contracts < 0 || day.Contracts > maxDailyVolume:
			return Average{}, fmt.Errorf("DailyVolume.Contracts %d on %s: want 0 to %d", day.Contracts, day.Date, int64(maxDailyVolume))
		case seen[day.Date-first]:
			return Average{}, fmt.Errorf("DailyVolume.Date %s: appears twice", day.Date)
		}
		seen[day.Date-first] = true
		average.Contracts += day.Contracts
		average.Days++
	}
	for m := month - volumeMonths; m < month; m++ {
		from, to := ot.DateOf(year, m, 1), ot.DateOf(year, m+1, 1)
		if !slices.Contains(seen[from-first:to-first], true) {
			y, name, _ := from.Civil()
			return Average{}, fmt.Errorf("%w: no day in %s %d", ErrVolumeHistory, name, y)
		}
	}
	return average, nil
}
