package msgtest

import (
	"reflect"
	"strconv"

	"pgregory.net/rapid"

	"github.com/curbmatch/curb/internal/behaviour"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// Builders returns the function that builds each kind of command, at its number.
func Builders() []any {
	return []any{
		func(at ot.Time) msg.Command { return msg.Command{Time: at} },
		msg.Tick, msg.StartDay, msg.Close, msg.ListClass, msg.ListSeries, msg.Delist, msg.Appoint, msg.EndAppointment,
		msg.Open, msg.Halt, msg.Submit, msg.SubmitComplex, msg.Cancel, msg.Replace, msg.MassCancel, msg.Quote, msg.BulkQuote,
		msg.Takedown, msg.SetThreshold, msg.Enable, msg.Disconnect, msg.AwayQuote, msg.AwayTrade, msg.LastSale,
		msg.AnswerRoute, msg.RequestQuote, msg.FloorTrade, msg.Bust, msg.Adjust,
		msg.SetLimit, msg.RemoveLimit, msg.Block, msg.Unblock, msg.CancelOnDisconnect, msg.MassCancelSession, msg.SetPriceChecks,
		msg.HaltSeries, msg.OpenSeries, msg.CloseClass, msg.RemoveClass, msg.SetIncrements,
		msg.CUBE, msg.QCC, msg.CustomerCross,
	}
}

// Command draws a command of any kind and behaviour, with any values at all.
func Command(t *rapid.T) msg.Command { return CommandWith(t, fill) }

// CommandWith is Command with another way of drawing each argument.
func CommandWith(t *rapid.T, fill func(*rapid.T, reflect.Value)) msg.Command {
	build := reflect.ValueOf(rapid.SampledFrom(Builders()).Draw(t, "builder"))
	var arguments []reflect.Value
	for in := range build.Type().Ins() {
		v := reflect.New(in).Elem()
		fill(t, v)
		arguments = append(arguments, v)
	}
	c := build.Call(arguments)[0].Interface().(msg.Command)
	return c.WithBehaviour(behaviour.Latest - rapid.IntRange(0, behaviour.Latest).Draw(t, "versions back"))
}

// Count returns how many values of an enumeration have a name, from zero up.
func Count[T ~uint8](name func(T) string) (n T) {
	for name(n) != strconv.Itoa(int(n)) {
		n++
	}
	return n
}

// EventKind draws a kind of event.
func EventKind(t *rapid.T) msg.EventKind {
	return msg.EventKind(rapid.IntRange(1, int(Count(msg.EventKind.String))-1).Draw(t, "kind"))
}

// Has reports whether an accessor, such as [msg.Event.Trade], reads events of a kind.
func Has[T any](kind msg.EventKind, accessor func(*msg.Event) (T, bool)) bool {
	_, ok := accessor(&msg.Event{Kind: kind})
	return ok
}

// Any draws a value of a type made of the vocabulary's. It finds the fields by
// reflection, so one that is added later, and that an encoding forgets, fails a test.
func Any[T any](t *rapid.T) (v T) {
	fill(t, reflect.ValueOf(&v).Elem())
	return v
}

func fill(t *rapid.T, v reflect.Value) {
	if rapid.IntRange(0, 7).Draw(t, "zero") == 7 {
		return
	}
	switch {
	case v.Type() == reflect.TypeFor[ot.Symbol]():
		v.Set(reflect.ValueOf(ot.MustParseSymbol(rapid.StringMatching(`[A-Z0-9./^-]{1,8}`).Draw(t, "symbol"))))
	case v.Kind() == reflect.Struct:
		for i := range v.NumField() {
			fill(t, v.Field(i))
		}
	case v.Kind() == reflect.Slice:
		for i := range rapid.IntRange(0, 3).Draw(t, "items") {
			v.Set(reflect.Append(v, reflect.Zero(v.Type().Elem())))
			fill(t, v.Index(i))
		}
	case v.CanInt():
		v.SetInt(rapid.Int64().Draw(t, "int"))
	case v.CanUint():
		v.SetUint(rapid.Uint64().Draw(t, "uint"))
	case v.Kind() == reflect.String:
		v.SetString(rapid.String().Draw(t, "text"))
	default:
		v.SetBool(true)
	}
}
