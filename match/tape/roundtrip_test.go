package tape_test

import (
	"flag"
	"math"
	"os"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/curbmatch/curb/internal/msgtest"
	"github.com/curbmatch/curb/match/tape"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

func TestMain(m *testing.M) {
	_ = flag.Set("rapid.seed", "964") // the command line still overrides it
	os.Exit(m.Run())
}

// anything draws every field of T by reflection, so that a field that is added
// later and that tapes do not spell fails these tests.
func anything[T any](t *rapid.T) T {
	var v T
	fill(t, reflect.ValueOf(&v).Elem())
	return v
}

func fill(t *rapid.T, v reflect.Value) {
	switch {
	case v.Type() == reflect.TypeFor[ot.Symbol]():
		text := rapid.SampledFrom([]string{"", "XYZ", "-", "S1", "BRK.B", "^/12345Z"}).Draw(t, "symbol")
		require.NoError(t, v.Addr().Interface().(*ot.Symbol).UnmarshalText([]byte(text)))
	case v.Type() == reflect.TypeFor[ot.Series]() && rapid.Bool().Draw(t, "valid"):
		v.Set(reflect.ValueOf(ot.MustParseSeries("XYZ1110618P00025500")))
	case v.Kind() == reflect.Struct:
		for i := range v.NumField() {
			fill(t, v.Field(i))
		}
	case v.Kind() == reflect.Slice:
		for range rapid.IntRange(0, 3).Draw(t, "length") {
			v.Set(reflect.Append(v, reflect.Zero(v.Type().Elem())))
			fill(t, v.Index(v.Len()-1))
		}
	case v.Kind() == reflect.String:
		v.SetString(rapid.OneOf(rapid.String(), rapid.SampledFrom([]string{"amex", "AMEX", "Mine", `"a=b; #`})).Draw(t, "text"))
	case v.Kind() == reflect.Bool:
		v.SetBool(rapid.Bool().Draw(t, "flag"))
	case v.CanInt():
		v.SetInt(anyNumber(t))
	default:
		v.SetUint(uint64(anyNumber(t)))
	}
}

func anyNumber(t *rapid.T) int64 {
	return rapid.OneOf(rapid.Just[int64](0), rapid.Int64Range(0, 4), rapid.Int64Range(-1, 40_000), rapid.Int64(),
		rapid.SampledFrom([]int64{math.MinInt64, math.MaxInt64, int64(ot.MaxTime)})).Draw(t, "number")
}

func anyTime(t *rapid.T, now ot.Time) ot.Time {
	steps := []time.Duration{0, 0, 1500, 250 * time.Millisecond, 25 * time.Hour, -1}
	if rapid.IntRange(0, 9).Draw(t, "wild") == 9 {
		return anything[ot.Time](t)
	}
	return now.Add(rapid.SampledFrom(steps).Draw(t, "step"))
}

func anyCommand(t *rapid.T, now ot.Time) msg.Command {
	c := msgtest.CommandWith(t, fill)
	c.Time = anyTime(t, now)
	return c
}

func TestAnyCommandsReadBackExactly(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var want []msg.Command
		var now ot.Time
		for range 40 {
			want = append(want, anyCommand(t, now))
			now = want[len(want)-1].Time
		}
		text := tape.Format(want)
		require.Equal(t, want, commands(t, text), text)
	})
}

// anyParty has a factor only in a complex order, and one small enough that
// prices in the terms entered do not overflow.
func anyParty(t *rapid.T) msg.Party {
	p := anything[msg.Party](t)
	if p.Kind != msg.ComplexParty {
		p.Factor = 0
	}
	return p
}

func anyEvent(t *rapid.T, now ot.Time) msg.Event {
	ev := msg.Event{Kind: msgtest.EventKind(t)}
	price := anything[ot.Price](t) % ot.MaxPrice
	switch kind := ev.Kind; {
	case kind == msg.Rejected:
		r := anything[msg.Rejection](t)
		r.Conflict %= 1 << 21
		ev = msg.RejectedEvent(r)
	case kind == msg.PackageFilled:
		ev = msg.PackageFilledEvent(anything[ot.TradeID](t), anyParty(t), ot.Level{Price: price, Size: anything[ot.Size](t)})
	case msgtest.Has(kind, (*msg.Event).BBO):
		if ev.Series = anything[ot.SeriesID](t); kind == msg.Quoted {
			ev.Party = anyParty(t)
			ev.Party.Order = 0
		}
		ev.SetBBO(anything[ot.BBO](t))
	case msgtest.Has(kind, (*msg.Event).Trade):
		trade := anything[msg.Trade](t)
		trade.Buy, trade.Sell, trade.Price = anyParty(t), anyParty(t), price
		ev = msg.TradeEvent(kind, trade)
	case msgtest.Has(kind, (*msg.Event).Route):
		r := anything[msg.Route](t)
		r.Party = anyParty(t)
		ev = msg.RouteEvent(kind, r)
	case msgtest.Has(kind, (*msg.Event).Notice):
		ev = msg.NoticeEvent(kind, anything[msg.Notice](t))
	case msgtest.Has(kind, (*msg.Event).Auction):
		ev = msg.AuctionEvent(kind, anything[msg.Auction](t))
	default:
		ev.Party, ev.Price, ev.Size = anyParty(t), price, anything[ot.Size](t)
		ev.Series, ev.Reason = anything[ot.SeriesID](t), anything[msg.Reason](t)
	}
	ev.Seq, ev.Time, ev.Market = anything[uint64](t), anyTime(t, now), anything[bool](t)
	return ev
}

func TestAnyRecordedEventsReadBackExactly(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c, text := tape.NewCodec(), tape.NoDay+"\n"
		var events [][]msg.Event
		var lines [][]tape.Line
		for i := range 8 {
			command := anyCommand(t, 0)
			text += c.FormatCommand(command) + "\n"
			events, lines = append(events, nil), append(lines, nil)
			for range 5 {
				ev := anyEvent(t, command.Time)
				line := c.FormatEvent(ev)
				events[i], lines[i] = append(events[i], ev), append(lines[i], line)
				text += "> " + line.Full() + "\n"
			}
		}
		steps, err := tape.Parse(strings.NewReader(text))
		require.NoError(t, err, text)
		for i, step := range steps[1:] {
			require.Equal(t, events[i], step.Events, text)
			require.Empty(t, step.Check(lines[i], true))
		}
	})
}
