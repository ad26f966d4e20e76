package ordertypes

import (
	"fmt"
	"time"
)

// A Time is nanoseconds on the caller's clock. Any origin will do, such as the
// Unix epoch, but it must stay the same for an engine's whole life: time never
// goes back, even on a new day.
type Time int64

// MaxTime is the latest time that the engine accepts: the year 2116 in Unix time.
const MaxTime Time = 1 << 62

// Add returns t+d.
func (t Time) Add(d time.Duration) Time { return t + Time(d) }

// Sub returns t-u.
func (t Time) Sub(u Time) time.Duration { return time.Duration(t - u) }

// A Date is a calendar day with no time zone, counted in days from
// 1970-01-01, so dates compare and subtract as integers. Zero means no date.
type Date int32

const (
	secondsPerDay      = 24 * 60 * 60
	lastDate      Date = 2_932_896 // 9999-12-31
)

// DateOf returns the given day. Like [time.Date], it carries a month or day
// that is out of range into the next.
func DateOf(year int, month time.Month, day int) Date {
	return Date(time.Date(year, month, day, 0, 0, 0, 0, time.UTC).Unix() / secondsPerDay)
}

// ParseDate reads a date such as "2011-01-18".
func ParseDate(s string) (Date, error) {
	t, err := time.Parse(time.DateOnly, s)
	if d := DateOf(t.Date()); err == nil && d.Valid() {
		return d, nil
	}
	return 0, fmt.Errorf("date %.40q: want a real day after 1970-01-01, as YYYY-MM-DD", s)
}

// MustParseDate is ParseDate for constants: it panics on an error.
func MustParseDate(s string) Date { return must(ParseDate(s)) }

// Valid reports whether d is from 1970-01-02 to 9999-12-31.
func (d Date) Valid() bool { return d > 0 && d <= lastDate }

// Civil returns d's year, month and day.
func (d Date) Civil() (year int, month time.Month, day int) { return d.midnight().Date() }

// Weekday returns d's day of the week.
func (d Date) Weekday() time.Weekday { return d.midnight().Weekday() }

func (d Date) midnight() time.Time { return time.Unix(int64(d)*secondsPerDay, 0).UTC() }

// String prints d as YYYY-MM-DD, and no date as "".
func (d Date) String() string {
	if d == 0 {
		return ""
	}
	return d.midnight().Format(time.DateOnly)
}

// MarshalText implements [encoding.TextMarshaler].
func (d Date) MarshalText() ([]byte, error) { return []byte(d.String()), nil }

// UnmarshalText implements [encoding.TextUnmarshaler].
func (d *Date) UnmarshalText(text []byte) error { return parseOptional(d, ParseDate, text) }

// parseOptional reads empty text as the zero value.
func parseOptional[T any](v *T, parse func(string) (T, error), text []byte) error {
	if len(text) == 0 {
		*v = *new(T)
		return nil
	}
	return parseInto(v, parse, text)
}
