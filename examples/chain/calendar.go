package main

import (
	"slices"
	"time"

	ot "github.com/curbmatch/curb/ordertypes"
)

// The US options markets' calendar from 2000. It tells a missing file from a
// holiday, and counts a series' trading days.

// closures are the days lost to events rather than holidays.
var closures = []ot.Date{
	ot.DateOf(2001, 9, 11), ot.DateOf(2001, 9, 12), ot.DateOf(2001, 9, 13), ot.DateOf(2001, 9, 14),
	ot.DateOf(2004, 6, 11), ot.DateOf(2007, 1, 2), ot.DateOf(2012, 10, 29), ot.DateOf(2012, 10, 30),
	ot.DateOf(2018, 12, 5), ot.DateOf(2025, 1, 9),
}

func isTradingDay(d ot.Date) bool {
	weekday := d.Weekday()
	return weekday != time.Saturday && weekday != time.Sunday && !isHoliday(d) && !slices.Contains(closures, d)
}

// isHoliday is for a weekday.
func isHoliday(d ot.Date) bool {
	year, month, day := d.Civil()
	weekday := d.Weekday()
	nth := func(n int, w time.Weekday) bool { return weekday == w && (day+6)/7 == n }
	observed := func(on int) bool {
		return day == on || day == on-1 && weekday == time.Friday || day == on+1 && weekday == time.Monday
	}
	switch month {
	case time.January:
		return observed(1) || nth(3, time.Monday)
	case time.February:
		return nth(3, time.Monday)
	case time.March, time.April:
		return d == easter(year)-2
	case time.May:
		return weekday == time.Monday && day > 31-7
	case time.June:
		return year >= 2022 && observed(19)
	case time.July:
		return observed(4)
	case time.September:
		return nth(1, time.Monday)
	case time.November:
		return nth(4, time.Thursday)
	case time.December:
		return observed(25)
	}
	return false
}

// easter is the Sunday after the paschal full moon, for 1900 to 2099.
func easter(year int) ot.Date {
	afterEquinox := (19*(year%19) + 24) % 30
	if afterEquinox >= 28 {
		afterEquinox--
	}
	moon := ot.DateOf(year, time.March, 21+afterEquinox)
	return moon + 7 - ot.Date(moon.Weekday())
}

// tradingDayBy returns the last trading day on or before d.
func tradingDayBy(d ot.Date) ot.Date {
	for !isTradingDay(d) {
		d--
	}
	return d
}

// tradingDays counts them from one date to another, inclusive.
func tradingDays(from, to ot.Date) int {
	n := 0
	for d := from; d <= to; d++ {
		if isTradingDay(d) {
			n++
		}
	}
	return n
}
