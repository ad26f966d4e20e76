package report

import (
	"strconv"
	"strings"
	"time"

	"github.com/dustin/go-humanize"

	"github.com/curbmatch/curb/match/backtest"
	ot "github.com/curbmatch/curb/ordertypes"
)

// A percent is a place in a chart, from its left or its top. It is worked out by
// one multiplication and one division, which round alike on every machine.
type percent float64

func part[T ~int | ~int64](of, whole T) percent {
	return percent(100 * float64(of) / float64(max(whole, 1)))
}

func (p percent) String() string { return strconv.FormatFloat(float64(p), 'f', 2, 64) }

// A mark is a labelled place on an axis.
type mark struct {
	At    percent
	Label string
	Zero  bool
}

// A timeAxis lays the sessions end to end.
type timeAxis []backtest.Day

func (a timeAxis) at(t ot.Time) percent {
	var before, total time.Duration
	for _, day := range a {
		before += min(max(t, day.Open), day.Close).Sub(day.Open)
		total += day.Close.Sub(day.Open)
	}
	return part(before, total)
}

func (a timeAxis) label(t ot.Time) string {
	if len(a) > 1 {
		return backtest.Wall(t).Format("Jan 2 15:04:05")
	}
	return backtest.Wall(t).Format(time.TimeOnly)
}

func (a timeAxis) marks() (marks []mark) {
	const most = 4
	if len(a) > 1 {
		for i := 0; i < len(a); i += (len(a) + most - 1) / most {
			marks = append(marks, mark{At: a.at(a[i].Open), Label: backtest.Wall(a[i].Open).Format("Jan 2")})
		}
		return marks
	}
	var step ot.Time
	for _, seconds := range []ot.Time{1, 5, 15, 60, 300, 900, 1800, 3600, 2 * 3600, 6 * 3600} {
		if step = seconds * ot.Time(time.Second); a[0].Close-a[0].Open <= most*step {
			break
		}
	}
	layout := "15:04"
	if step < ot.Time(time.Minute) {
		layout = time.TimeOnly
	}
	for t := (a[0].Open + step - 1) / step * step; t <= a[0].Close; t += step {
		marks = append(marks, mark{At: a.at(t), Label: backtest.Wall(t).Format(layout)})
	}
	return marks
}

// A valueAxis holds zero, and has its marks at round numbers.
type valueAxis struct{ low, high int64 }

func (a valueAxis) with(v int64) valueAxis { return valueAxis{min(a.low, v), max(a.high, v)} }

func (a valueAxis) at(v int64) percent { return part(a.high-v, a.high-a.low) }

func (a valueAxis) marks() (marks []mark) {
	step := a.step()
	for v := a.low / step * step; v <= a.high; v += step {
		marks = append(marks, mark{At: a.at(v), Label: short(v), Zero: v == 0})
	}
	return marks
}

func (a valueAxis) step() int64 {
	const mostSteps = 6
	for power := int64(1); ; power *= 10 {
		for _, step := range []int64{power, 2 * power, 5 * power} {
			if (a.high-a.low)/step <= mostSteps {
				return step
			}
		}
	}
}

// short keeps a label within the margin.
func short(v int64) string {
	text := count(v)
	if max(v, -v) >= 100_000 {
		text = strings.NewReplacer(" ", "", "G", "B").Replace(humanize.SI(float64(v), ""))
	}
	return minus(text)
}

func minus(text string) string { return strings.Replace(text, "-", "−", 1) }
