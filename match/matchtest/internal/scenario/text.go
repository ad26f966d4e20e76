package scenario

import (
	"fmt"
	"reflect"
	"strings"

	"github.com/curbmatch/curb/ordertypes/msg"
)

// Describe prints every field of an event that is not zero.
func Describe(e msg.Event) string {
	var view any = struct {
		Reason, Market, Series, Price, Size, Party, Package any
	}{e.Reason, e.Market, e.Series, e.Price, e.Size, e.Party, e.PackageID()}
	if t, ok := e.Trade(); ok {
		view = t
	} else if r, ok := e.Route(); ok {
		view = r
	} else if n, ok := e.Notice(); ok {
		view = n
	} else if r, ok := e.Rejection(); ok {
		view = r
	} else if b, ok := e.BBO(); ok {
		view = struct{ Series, BBO, Party any }{e.Series, b, e.Party}
	}
	return fmt.Sprintf("%s %s Seq=%d Time=%d", e.Kind, fields(reflect.ValueOf(view)), e.Seq, e.Time)
}

func fields(v reflect.Value) string {
	var words []string
	for i := range v.NumField() {
		f := v.Field(i)
		if f.Kind() == reflect.Interface {
			f = f.Elem()
		}
		if f.IsZero() {
			continue
		}
		text := fmt.Sprint(f.Interface())
		switch x := f.Interface().(type) {
		case msg.Reason:
			text = x.Name()
		case fmt.Stringer:
		default:
			if f.Kind() == reflect.Struct {
				text = "{" + fields(f) + "}"
			}
		}
		words = append(words, v.Type().Field(i).Name+"="+text)
	}
	return strings.Join(words, " ")
}

// Tape prints the session.
func (s Session) Tape(_ [][]msg.Event) string {
	var b strings.Builder
	fmt.Fprintf(&b, "# settings: %s\n", fields(reflect.ValueOf(s.Settings)))
	for _, c := range s.Commands {
		var view any = struct{ Order, Underlying, Role any }{c.Order(), c.Underlying(), c.Role()}
		switch c.Kind() {
		case msg.CmdSubmit:
			view = c.Order()
		case msg.CmdSubmitComplex:
			view = c.ComplexOrder()
		case msg.CmdReplace:
			view = c.Replacement()
		case msg.CmdQuote:
			view = c.Quote()
		case msg.CmdBulkQuote:
			view = struct{ Quotes any }{c.Quotes()}
		case msg.CmdAwayQuote:
			view = c.AwayQuote()
		case msg.CmdAnswerRoute:
			view = c.RouteAnswer()
		case msg.CmdListClass:
			view = c.Class()
		case msg.CmdListSeries:
			view = c.Listing()
		case msg.CmdFloorTrade:
			view = c.FloorTrade()
		}
		fmt.Fprintln(&b, c.Time.Sub(Morning(FirstDay)), c.Kind(), fields(reflect.ValueOf(view)))
	}
	return b.String()
}
