package msgtest

import (
	"reflect"

	"pgregory.net/rapid"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// Command draws a command of any kind, with any values at all.
func Command(t *rapid.T) msg.Command {
	return call[msg.Command](t, rapid.SampledFrom([]any{
		func(at ot.Time) msg.Command { return msg.Command{Time: at} },
		msg.Tick, msg.StartDay, msg.Close, msg.ListClass, msg.ListSeries, msg.Delist, msg.Appoint, msg.EndAppointment,
		msg.Open, msg.Halt, msg.Submit, msg.SubmitComplex, msg.Cancel, msg.Replace, msg.MassCancel, msg.Quote, msg.BulkQuote,
		msg.Takedown, msg.SetThreshold, msg.Enable, msg.Disconnect, msg.AwayQuote, msg.AwayTrade, msg.LastSale,
		msg.AnswerRoute, msg.RequestQuote, msg.FloorTrade, msg.Bust, msg.Adjust,
	}).Draw(t, "constructor"))
}

func call[T any](t *rapid.T, function any) T {
	f := reflect.ValueOf(function)
	var arguments []reflect.Value
	for in := range f.Type().Ins() {
		v := reflect.New(in).Elem()
		fill(t, v)
		arguments = append(arguments, v)
	}
	return f.Call(arguments)[0].Interface().(T)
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
