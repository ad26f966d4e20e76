package dbn_test

import (
	"bytes"
	"errors"
	"io"
	"math"
	"slices"
	"testing"
	"testing/iotest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/curbmatch/curb/examples/internal/dbn"
	"github.com/curbmatch/curb/examples/internal/dbn/dbntest"
	ot "github.com/curbmatch/curb/ordertypes"
)

// readAll returns copies of the records, and their symbols.
func readAll(file []byte) (records []dbn.Record, symbols []string, err error) {
	r, err := dbn.NewReader(iotest.HalfReader(bytes.NewReader(file)))
	for err == nil {
		var rec *dbn.Record
		if rec, err = r.Next(); err == nil {
			kept := *rec
			kept.Levels = append([]dbn.Level(nil), rec.Levels...)
			records, symbols = append(records, kept), append(symbols, r.Symbol(rec))
		}
	}
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return records, symbols, err
}

func noon(day int) dbn.Time {
	return dbn.Time(time.Date(2024, time.March, day, 12, 0, 0, 0, time.UTC).UnixNano())
}

var order = dbn.Record{Type: dbn.MBO, Publisher: 2, Instrument: 7, Event: 5, Received: noon(1), Action: 'A', Side: 'B',
	Price: -350_000_000, Size: 9, Flags: dbn.Last, Channel: 3, Order: 1 << 63, Latency: -4, Sequence: 11}

func TestEachTypeInEachVersion(t *testing.T) {
	header := dbn.Record{Publisher: 2, Instrument: 7, Event: 5, Received: 6, Price: dbn.NoPrice}
	event := func(kind dbn.Type, action byte, sequence uint32, levels ...dbn.Level) dbn.Record {
		r := header
		r.Type, r.Action, r.Side, r.Price, r.Size, r.Sequence, r.Levels = kind, action, 'A', 21e8, 4, sequence, levels
		return r
	}
	venue := dbn.Level{Bid: dbn.Quote{Price: 2e9, Size: 10, Orders: 70_000}, Ask: dbn.Quote{Price: dbn.NoPrice}}
	national := dbn.Level{Bid: dbn.Quote{Price: 2e9, Size: 10, Publisher: 22}, Ask: dbn.Quote{Price: 3e9, Size: 20, Publisher: 23}}
	ten := slices.Repeat([]dbn.Level{venue}, 10)
	ten[9].Ask = dbn.Quote{Price: 4e9, Size: 1, Orders: 1}
	events := []dbn.Record{
		event(dbn.Trade, 'T', 8), event(dbn.MBP1, 'A', 8, venue), event(dbn.MBP10, 'C', 8, ten...), event(dbn.MinuteBBO, 0, 8, venue),
		event(dbn.CMBP1, 'A', 0, national), event(dbn.TCBBO, 'T', 0, national), event(dbn.SecondCBBO, 0, 0, national),
	}
	definition, bar, status, interest := header, header, header, header
	definition.Type, definition.Terms = dbn.Definition, &dbn.Terms{Symbol: "XYZ   240315C00025000", Underlying: "XYZ", Asset: "XYZ1",
		Exchange: "OPRA", Currency: "USD", Class: 'C', Activation: 1, Expiration: 2, Strike: 25e9, Increment: 1e7, Units: 50e9, Multiplier: 100}
	bar.Type, bar.Received, bar.Bar = dbn.MinuteBar, bar.Event, &dbn.Bar{Open: 2, High: 4, Low: 1, Close: 3, Volume: 1 << 40}
	status.Type, status.Status = dbn.Status, &dbn.TradingStatus{Action: 8, Reason: 30, Trading: 'N', Quoting: 'Y'}
	interest.Type, interest.Sequence, interest.Statistic = dbn.Statistic, 8, &dbn.StatisticValue{Kind: 9, Reference: 3, Quantity: 826, Update: 2}

	for version := uint8(1); version <= 3; version++ {
		quantity, reserved := dbntest.Pack(int32(826)), make([]byte, 6)
		if version == 3 {
			quantity, reserved = dbntest.Pack(int64(826)), make([]byte, 18)
		}
		file := dbntest.File(version, nil, dbntest.Order(order), dbntest.Definition(version, definition),
			dbntest.Record(bar, *bar.Bar),
			dbntest.Record(status, status.Received, [3]uint16{8, 30}, []byte("NY~"), [7]byte{}),
			dbntest.Record(interest, interest.Received, dbn.Time(3), dbn.NoPrice, quantity, [2]uint32{8}, [2]uint16{9}, [2]byte{2}, reserved))
		for _, e := range events {
			file = append(file, dbntest.Event(e)...)
		}
		got, symbols, err := readAll(file)
		require.NoError(t, err)
		assert.Equal(t, append([]dbn.Record{order, definition, bar, status, interest}, events...), got, version)
		assert.Equal(t, definition.Terms.Symbol, symbols[1])
	}
}

func TestAnIDHasTheSymbolOfItsDay(t *testing.T) {
	on := func(day int) []byte {
		r := order
		r.Received = noon(day)
		return dbntest.Order(r)
	}
	mappings := []dbntest.Mapping{
		{Symbol: "OLD", ID: "7", From: 20240301, Until: 20240304},
		{Symbol: "NEW", ID: "7", From: 20240304, Until: 20240305},
		{Symbol: "NEVER", From: 20240301, Until: 20240309},
	}
	live := dbn.Record{Type: 0x16, Instrument: 7}
	_, symbols, err := readAll(slices.Concat(
		dbntest.File(1, mappings, on(3), on(4), on(5), dbntest.Record(live, dbntest.Text("X.OPT", 22), dbntest.Text("ONE", 22), [20]byte{}), on(5)),
		dbntest.File(3, nil, dbntest.Record(dbn.Record{Type: 0x17}, [304]byte{}),
			dbntest.Record(live, byte(4), dbntest.Text("X.OPT", 71), byte(1), dbntest.Text("THREE", 71), [16]byte{}), on(6))))
	require.NoError(t, err)
	assert.Equal(t, []string{"OLD", "NEW", "", "ONE", "THREE"}, symbols)
}

func TestALongerRecordAndAnUnknownTypeDoNoHarm(t *testing.T) {
	longer := append(dbntest.Order(order), make([]byte, 8)...)
	longer[0] += 2
	got, _, err := readAll(dbntest.File(2, nil, longer, dbntest.Record(dbn.Record{Type: 0x14, Instrument: 8}, [96]byte{}), longer))
	require.NoError(t, err)
	assert.Equal(t, []dbn.Record{order, {Type: 0x14, Instrument: 8, Price: dbn.NoPrice}, order}, got)
}

func TestDamageIsNamed(t *testing.T) {
	empty, whole := dbntest.File(2, nil), dbntest.File(2, nil, dbntest.Order(order))
	for cut := range len(whole) {
		if _, _, err := readAll(whole[:cut]); cut != len(empty) {
			require.ErrorContains(t, err, "cut off", cut)
		}
	}
	for cause, file := range map[string][]byte{
		"not a DBN file":                     []byte("DBN,2024-03-01,25"),
		"DBN version 4":                      dbntest.File(4, nil),
		"runs past its stated size":          dbntest.Pack(empty[:4], uint32(104), empty[8:]),
		"record 2: damaged: 0 bytes":         dbntest.Pack(whole, [56]byte{}),
		"24 bytes, where type 0xa0 has 56":   dbntest.Pack(empty, dbntest.Record(order, [8]byte{})),
		`the gateway reported "slow reader"`: dbntest.Pack(empty, dbntest.Record(dbn.Record{Type: 0x15}, dbntest.Text("slow reader", 64))),
	} {
		_, _, err := readAll(file)
		assert.ErrorContains(t, err, cause)
	}
}

func TestPrices(t *testing.T) {
	for price, text := range map[dbn.Price]string{
		4800_250_000_000: "4800.250000000", -350_000_000: "-0.350000000", 1: "0.000000001", dbn.NoPrice: "", math.MinInt64: "-9223372036.854775808",
	} {
		assert.Equal(t, text, price.String())
		dollars, ok := price.Dollars()
		if assert.Equal(t, price == 4800_250_000_000 || price == -350_000_000, ok, text); ok {
			assert.Equal(t, ot.MustParsePrice(text[:len(text)-5]), dollars)
		}
	}
}

func TestQuotesAllocateNothing(t *testing.T) {
	quote := dbntest.Event(dbn.Record{Type: dbn.CMBP1, Levels: make([]dbn.Level, 1)})
	r, err := dbn.NewReader(bytes.NewReader(dbntest.File(3, nil, bytes.Repeat(quote, 5000))))
	require.NoError(t, err)
	assert.Zero(t, testing.AllocsPerRun(4000, func() { _, err = r.Next() }))
	require.NoError(t, err)
}

func TestAFileThatIsCutOffInsideAMappingOfIDsSaysSo(t *testing.T) {
	const outputSymbology = 8 + 43
	file := dbntest.File(3, []dbntest.Mapping{{Symbol: "7", ID: "SPAN"}})
	file[outputSymbology] = 1 // the request named ids
	spans := bytes.Index(file, []byte("SPAN")) - 8
	copy(file[spans-4:], "\xff\xff\xff\xff") // their number
	copy(file[4:], "\xff\xff\xff\xff")       // the metadata's size
	_, _, err := readAll(file[:spans])
	require.ErrorContains(t, err, "cut off")
}

func FuzzNoFilePanics(f *testing.F) {
	for version := uint8(1); version <= 3; version++ {
		f.Add(dbntest.File(version, []dbntest.Mapping{{Symbol: "A", ID: "7"}}, dbntest.Order(order),
			dbntest.Definition(version, dbn.Record{Terms: &dbn.Terms{}})))
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		records, _, _ := readAll(file)
		require.LessOrEqual(t, 16*len(records), len(file))
	})
}

func BenchmarkQuotes(b *testing.B) {
	const records = 100_000
	quote := dbntest.Event(dbn.Record{Type: dbn.CMBP1, Levels: make([]dbn.Level, 1)})
	file := dbntest.File(3, nil, bytes.Repeat(quote, records))
	for b.Loop() {
		r, err := dbn.NewReader(bytes.NewReader(file))
		for err == nil {
			_, err = r.Next()
		}
		require.ErrorIs(b, err, io.EOF)
	}
	b.ReportMetric(float64(b.Elapsed())/float64(b.N*records), "ns/record")
}
