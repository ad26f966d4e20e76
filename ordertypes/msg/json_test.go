package msg_test

import (
	"encoding/json"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/curbmatch/curb/internal/msgtest"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

func requireRoundTrip[T msg.Command | msg.Event](t require.TestingT, v T) []byte {
	data, err := json.Marshal(v)
	require.NoError(t, err)
	var back T
	require.NoError(t, json.Unmarshal(data, &back), "%s", data)
	require.Equal(t, v, back, "%s", data)
	return data
}

// requireSafeNumbers checks that a reader with only doubles loses nothing.
func requireSafeNumbers(t require.TestingT, data []byte) {
	d := json.NewDecoder(strings.NewReader(string(data)))
	d.UseNumber()
	for token, err := d.Token(); err == nil; token, err = d.Token() {
		if number, ok := token.(json.Number); ok {
			n, err := number.Int64()
			require.True(t, err == nil && n < 1<<53 && n > -1<<53, "%s in %s", number, data)
		}
	}
}

func anyEvent(t *rapid.T) msg.Event {
	kind := msgtest.EventKind(t)
	e := msg.Event{Kind: kind, Series: msgtest.Any[ot.SeriesID](t), Party: msgtest.Any[msg.Party](t)}
	switch {
	case kind == msg.Rejected:
		e = msg.RejectedEvent(msgtest.Any[msg.Rejection](t))
	case kind == msg.PackageFilled:
		e = msg.PackageFilledEvent(msgtest.Any[ot.TradeID](t), e.Party, msgtest.Any[ot.Level](t))
	case msgtest.Has(kind, (*msg.Event).BBO):
		e.SetBBO(msgtest.Any[ot.BBO](t))
	case msgtest.Has(kind, (*msg.Event).Trade):
		e = msg.TradeEvent(kind, msgtest.Any[msg.Trade](t))
	case msgtest.Has(kind, (*msg.Event).Route):
		e = msg.RouteEvent(kind, msgtest.Any[msg.Route](t))
	case msgtest.Has(kind, (*msg.Event).Notice):
		e = msg.NoticeEvent(kind, msgtest.Any[msg.Notice](t))
	case msgtest.Has(kind, (*msg.Event).Auction):
		e = msg.AuctionEvent(kind, msgtest.Any[msg.Auction](t))
	default:
		e.Price, e.Size, e.Reason = msgtest.Any[ot.Price](t), msgtest.Any[ot.Size](t), msgtest.Any[msg.Reason](t)
	}
	e.Seq, e.Time, e.Market = msgtest.Any[uint64](t), msgtest.Any[ot.Time](t), msgtest.Any[bool](t)
	return e
}

func TestEveryCommandSurvivesJSON(t *testing.T) {
	for _, c := range msgtest.Samples() {
		requireSafeNumbers(t, requireRoundTrip(t, c))
	}
	rapid.Check(t, func(t *rapid.T) {
		for range 10 {
			requireSafeNumbers(t, requireRoundTrip(t, msgtest.Command(t)))
		}
	})
}

func TestEveryEventSurvivesJSON(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		for range 10 {
			requireSafeNumbers(t, requireRoundTrip(t, anyEvent(t)))
		}
	})
}

func TestEventJSONNamesItsFields(t *testing.T) {
	order := msg.Party{Kind: msg.OrderParty, Firm: 2, Order: math.MaxUint64, Side: ot.Buy, Capacity: ot.Customer, Filled: 5}
	const party = `{"kind":"order","firm":2,"order":"18446744073709551615","side":"buy","capacity":"customer","open":0,"filled":5,"displayed":0}`
	published := msg.Event{Kind: msg.BBOChanged, Series: 3}
	published.SetBBO(ot.BBO{Ask: ot.Level{Price: 2 * ot.Dollar, Size: 10}})
	conflicted := msg.Submit(0, ot.Order{ID: 1, Instructions: ot.AllOrNone, Display: 1})
	for want, e := range map[string]msg.Event{
		`"kind":"cancelled","series":3,"party":` + party + `,"price":"0.00","size":4,"reason":"no-liquidity","market":true`: {
			Kind: msg.Cancelled, Series: 3, Party: order, Size: 4, Reason: msg.ReasonNoLiquidity, Market: true,
		},
		`"kind":"bbo-changed","series":3,"ask":{"price":"2.00","size":10}`: published,
		`"kind":"traded","trade":"9","series":3,"price":"0.05","size":5,"incoming":"buy","step":"pro-rata","buy":` + party +
			`,"sell":{"kind":"quote","firm":1,"side":"sell","open":1,"filled":5,"displayed":1}`: msg.TradeEvent(msg.Traded, msg.Trade{
			ID: 9, Series: 3, Price: 5 * ot.Cent, Size: 5, Incoming: ot.Buy, Step: ot.StepProRata, Buy: order,
			Sell: msg.Party{Kind: msg.QuoteParty, Firm: 1, Side: ot.Sell, Open: 1, Filled: 5, Displayed: 1},
		}),
		`"kind":"routed","route":"4","exchange":"ISE","price":"1.00","size":2,"party":` + party: msg.RouteEvent(msg.Routed, msg.Route{
			ID: 4, Exchange: ot.MustParseSymbol("ISE"), Price: ot.Dollar, Size: 2, Party: order,
		}),
		`"kind":"day-started","date":"2011-01-18"`:                                                      msg.NoticeEvent(msg.DayStarted, msg.Notice{Date: ot.DateOf(2011, 1, 18)}),
		`"kind":"rejected","command":"submit","reason":"conflict","conflict":"aon+reserve","order":"1"`: msg.RejectedEvent(conflicted.Reject(msg.ReasonConflict)),
	} {
		e.Seq, e.Time = 7, 8
		require.JSONEq(t, `{"seq":"7","time":"8",`+want+`}`, string(requireRoundTrip(t, e)))
	}
}

func TestCommandJSONTakesBareNumbersWhereTheyAreExact(t *testing.T) {
	var c msg.Command
	require.NoError(t, json.Unmarshal([]byte(` { "price": 1.15, "id": 7, "size": "3", "total": null, "time": 9, "kind": "Replace" } `), &c))
	require.Equal(t, msg.Replace(9, ot.Replacement{ID: 7, Price: 115 * ot.Cent, Size: 3}).WithBehaviour(1), c)
}

func TestCommandJSONStatesAnyBehaviourButTheFirst(t *testing.T) {
	for version, member := range []string{`,"behaviour":0`, ``, `,"behaviour":2`} {
		data := requireRoundTrip(t, msg.Delist(9, 4).WithBehaviour(version))
		require.Equal(t, `{"kind":"delist","time":"9"`+member+`,"series":4}`, string(data))
	}
}

func TestBadCommandJSONNamesTheFieldAndChangesNothing(t *testing.T) {
	const submit = `{"kind":"submit","time":"1",`
	for text, want := range map[string]string{
		`[]`:                                "command: got [], want an object",
		`null`:                              "command: got null, want an object",
		`{"kind":"tick"`:                    "unexpected end of JSON input",
		`{"kind":"tick","time":"1"} {}`:     "after top-level value",
		`{"time":"1"}`:                      "command: kind: missing",
		`{"kind":"tick","time":null}`:       "command: time: missing",
		`{"kind":"buy","time":"1"}`:         `kind: command "buy": want one of tick, start-day`,
		`{"kind":"tick","time":"1","id":1}`: `tick command: unknown field "id": want one of kind, time`,
		submit + `"behaviour":200,"new":1}`: "later version: matching behaviour 200",
		`{"kind":"list-series","time":1,"symbol":{"root":"XYZ","expiry":"2011-06-18","right":1,"strike":25}}`: `symbol: got {"root":"XYZ","expiry":"2011-06-18","rig, want a string such as "XYZ110618C00025000"`,
		submit + `"Size":1}`:                                            `unknown field "Size"`,
		submit + `"size":1,"size":2}`:                                   `field "size" is repeated`,
		submit + `"size":1.5}`:                                          "size: got 1.5, want a whole number",
		submit + `"firm":65536}`:                                        "firm: got 65536, want a whole number that fits in ordertypes.FirmID",
		submit + `"id":"-1"}`:                                           `id: got "-1", want a whole number`,
		submit + `"id":9007199254740992}`:                               "id: got 9007199254740992, want a string",
		submit + `"price":"1.00001"}`:                                   "finer than 0.0001",
		submit + `"price":1e2}`:                                         "not a decimal number",
		submit + `"side":"long"}`:                                       "want one of buy, sell",
		submit + `"side":2}`:                                            `side: got 2, want a string such as "sell"`,
		submit + `"instructions":["aon"]}`:                              "instructions: got [\"aon\"], want a string",
		`{"kind":"replace","time":1,"total":1}`:                         "total: got 1, want true or false",
		`{"kind":"bulk-quote","time":1,"quotes":[{},{"bid":{"px":1}}]}`: `quotes: item 2: bid: unknown field "px"`,
		`{"kind":"bulk-quote","time":1,"quotes":[` + strings.Repeat("{},", 1<<16) + `{}]}`: "quotes: more than 65536 items",
	} {
		c := msg.Close(5)
		require.ErrorContains(t, c.UnmarshalJSON([]byte(text)), want)
		require.Equal(t, msg.Close(5), c)
	}
}

func TestBadEventJSONNamesTheFieldAndChangesNothing(t *testing.T) {
	for text, want := range map[string]string{
		`{}`:                                     "event: kind: missing",
		`{"kind":"-"}`:                           "event: kind: missing",
		`{"kind":"rested","bid":{}}`:             `rested event: unknown field "bid"`,
		`{"kind":"rejected","conflict":"aon+x"}`: `conflict: "x" is not a term`,
	} {
		e := msg.Event{Seq: 5}
		require.ErrorContains(t, e.UnmarshalJSON([]byte(text)), want)
		require.Equal(t, msg.Event{Seq: 5}, e)
	}
}

func TestWhatJSONWouldLoseIsNotWritten(t *testing.T) {
	for want, v := range map[string]json.Marshaler{
		"not UTF-8":                  msg.ListClass(0, ot.Class{Allocation: "\xff"}),
		"a list of 65537 items":      msg.BulkQuote(0, make([]ot.Quote, 1<<16+1)),
		"unknown kind 200":           msg.Event{Kind: 200},
		"unknown kind 0":             msg.Event{},
		"that its kind does not use": msg.Event{Kind: msg.DayClosed, Price: 1},
	} {
		_, err := v.MarshalJSON()
		require.ErrorContains(t, err, want)
	}
}

func FuzzJSONThatIsReadSurvivesAnotherTrip(f *testing.F) {
	for _, c := range msgtest.Samples() {
		f.Add(requireRoundTrip(f, c))
	}
	for seed := range 40 {
		f.Add(requireRoundTrip(f, rapid.Custom(anyEvent).Example(seed)))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if c := new(msg.Command); c.UnmarshalJSON(data) == nil {
			requireRoundTrip(t, *c)
		}
		if e := new(msg.Event); e.UnmarshalJSON(data) == nil {
			requireRoundTrip(t, *e)
		}
	})
}
