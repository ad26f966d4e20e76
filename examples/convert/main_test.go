package main

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/klauspost/compress/zstd"
	"github.com/parquet-go/parquet-go"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/curbmatch/curb/examples/internal/dbn"
	"github.com/curbmatch/curb/examples/internal/dbn/dbntest"
)

func convert(stdin []byte, args ...string) (status int, stdout, stderr string) {
	var out, errs strings.Builder
	status = run(args, bytes.NewReader(stdin), &out, &errs)
	return status, out.String(), errs.String()
}

func succeed(t *testing.T, stdin []byte, args ...string) string {
	t.Helper()
	status, stdout, stderr := convert(stdin, args...)
	require.Zero(t, status, stderr)
	return stdout
}

func packed(t *testing.T, data []byte) []byte {
	t.Helper()
	w, err := zstd.NewWriter(nil)
	require.NoError(t, err)
	return w.EncodeAll(data, nil)
}

func temporary(t *testing.T, data []byte) string {
	t.Helper()
	name := filepath.Join(t.TempDir(), "input")
	require.NoError(t, os.WriteFile(name, data, 0o600))
	return name
}

const (
	osi   = "XYZ   240315C00025000"
	times = "2024-03-01T14:30:00.000000002Z,2024-03-01T14:30:00.000000001Z,"
)

var (
	opening = time.Date(2024, time.March, 1, 14, 30, 0, 0, time.UTC)
	event   = dbn.Record{Publisher: 30, Instrument: 7, Event: dbn.Time(opening.UnixNano() + 1), Received: dbn.Time(opening.UnixNano() + 2),
		Action: 'A', Side: 'B', Price: 2_100_000_000, Size: 5, Flags: dbn.Last, Order: 1 << 63, Sequence: 9}
)

func dbnFile(records ...[]byte) []byte {
	return dbntest.File(3, []dbntest.Mapping{{Symbol: osi, ID: "7", From: 20240301, Until: 20240302}}, records...)
}

func TestDBNGivesDatabentosColumns(t *testing.T) {
	quote, definition := event, event
	quote.Type, quote.Levels = dbn.CMBP1, []dbn.Level{{Bid: dbn.Quote{Price: 2e9, Size: 10, Publisher: 22}, Ask: dbn.Quote{Price: dbn.NoPrice}}}
	definition.Terms = &dbn.Terms{Symbol: osi, Class: 'C', Underlying: "XYZ", Strike: 25e9, Increment: dbn.NoPrice, Units: dbn.NoPrice,
		Expiration: dbn.Time(opening.UnixNano()), Activation: dbn.NoTime}
	mixed := packed(t, dbnFile(dbntest.Order(event), dbntest.Event(quote), dbntest.Definition(3, definition)))

	_, stdout, stderr := convert(mixed, "-")
	assert.Equal(t, "ts_recv,ts_event,rtype,publisher_id,instrument_id,action,side,price,size,channel_id,order_id,flags,ts_in_delta,sequence,symbol\n"+
		times+"160,30,7,A,B,2.100000000,5,0,9223372036854775808,128,0,9,"+osi+"\n", stdout)
	assert.Contains(t, stderr, "left out 1 record(s) of -schema cmbp-1")
	assert.Equal(t, "ts_recv,ts_event,rtype,publisher_id,instrument_id,action,side,price,size,flags,ts_in_delta,"+
		"bid_px_00,ask_px_00,bid_sz_00,ask_sz_00,bid_pb_00,ask_pb_00,symbol\n"+
		times+"177,30,7,A,B,2.100000000,5,128,0,2.000000000,,10,0,22,0,"+osi+"\n", succeed(t, mixed, "-", "-schema", "cmbp-1"))
	assert.Contains(t, succeed(t, mixed, "-schema", "definition", "-"), osi+",C,,2024-03-01T14:30:00.000000000Z,,,,,,,XYZ,25.000000000,"+osi+"\n")
}

func TestEveryTypeHasACellForEachColumn(t *testing.T) {
	for _, s := range schemas {
		for _, kind := range s.types {
			header, row, _ := strings.Cut(succeed(t, dbnFile(dbntest.Record(dbn.Record{Type: kind}, [504]byte{})), "-"), "\n")
			assert.Equal(t, strings.Count(header, ","), strings.Count(row, ","), s.name)
		}
	}
}

type chainRow struct {
	Day    int32     `parquet:"day,date"`
	At     time.Time `parquet:"at,timestamp(microsecond)"`
	Wall   int64     `parquet:"wall,timestamp(millisecond:local)"`
	Strike int64     `parquet:"strike,decimal(3:18)"`
	Change [2]byte   `parquet:"change,decimal(2:4)"`
	Bid    float32   `parquet:"bid"`
	Volume *int32    `parquet:"volume"`
	Legs   []int32   `parquet:"legs,list"`
	ID     uint64    `parquet:"id"`
	Stock  struct {
		Name string `parquet:"name"`
	} `parquet:"stock"`
}

func parquetFile(t *testing.T, rows int) []byte {
	t.Helper()
	row := chainRow{Day: 19783, At: opening, Wall: opening.UnixMilli() + 250, Strike: 42500, Change: [2]byte{0xff, 0xdd}, Bid: 2.1, Legs: []int32{1, 2}, ID: 1 << 63}
	row.Stock.Name = "XYZ, \"Inc\"\nA"
	var file bytes.Buffer
	w := parquet.NewGenericWriter[chainRow](&file, parquet.MaxRowsPerRowGroup(300), parquet.Compression(&parquet.Snappy))
	for range rows {
		_, err := w.Write([]chainRow{row})
		require.NoError(t, err)
	}
	require.NoError(t, w.Close())
	return file.Bytes()
}

func TestParquetsTypesAreSpelledOut(t *testing.T) {
	const (
		header = "day,at,wall,strike,change,bid,volume,id,stock.name\n"
		row    = `2024-03-01,2024-03-01T14:30:00Z,2024-03-01 14:30:00.25,42.500,-0.35,2.1,,9223372036854775808,"XYZ, ""Inc"" A"` + "\n"
	)
	file := parquetFile(t, 700)
	_, stdout, stderr := convert(packed(t, file), "-", temporary(t, file), temporary(t, parquetFile(t, 0)))
	assert.Equal(t, header+strings.Repeat(row, 1400), stdout)
	assert.Contains(t, stderr, "left out the column legs.list.element")
}

func TestTextIsOnlyUnpacked(t *testing.T) {
	text := packed(t, []byte("a;b\r\n1;2"))
	assert.Equal(t, "a;b\r\n1;2\na;b\r\n1;2", succeed(t, text, "-", temporary(t, text)))
}

func TestAFailureIsNamedAndLeavesTheTargetAlone(t *testing.T) {
	orders, chain := dbnFile(dbntest.Order(event)), parquetFile(t, 1)
	for cause, files := range map[string][][]byte{
		"record 1: the file ends too soon": {orders[:len(orders)-1]},
		"damaged or cut off":               {chain[:len(chain)-9]},
		"cut off: unexpected EOF":          {packed(t, orders)[:30]},
		"CSV needs no converting":          {[]byte("a,b\n")},
		"DBN with its metadata":            {packed(t, dbntest.Order(event))},
		"not those of the file before":     {orders, chain},
		"packed as zip: unpack it":         {[]byte("PK\x03\x04")},
		"packed more than 3 times":         {packed(t, packed(t, packed(t, packed(t, orders))))},
	} {
		target := temporary(t, []byte("old"))
		args := []string{"-out", target}
		for _, file := range files {
			args = append(args, temporary(t, file))
		}
		status, _, stderr := convert(nil, args...)
		assert.Equal(t, 1, status, cause)
		assert.Contains(t, stderr, cause)
		left, err := os.ReadDir(filepath.Dir(target))
		require.NoError(t, err)
		assert.Len(t, left, 1)
		text, err := os.ReadFile(target)
		require.NoError(t, err)
		assert.Equal(t, "old", string(text))
	}
	input := temporary(t, orders)
	_, _, stderr := convert(nil, "-out", input, input)
	assert.Contains(t, stderr, "it is also an input")
	for _, args := range [][]string{nil, {"-schema", "ticks", input}} {
		status, _, _ := convert(nil, args...)
		assert.Equal(t, 2, status)
	}
}

func TestRealFilesGoOnToTheirPrograms(t *testing.T) {
	folder := os.Getenv("CURB_DATA")
	if folder == "" {
		t.Skip("CURB_DATA is not set")
	}
	for name, rows := range map[string]int{
		"opra_cbbo-1s": 4, "opra_mbp-1": 4, "opra_tbbo": 4, "opra_trades": 4, "es_options_bbo-1m": 20, "definition-opra": 2,
	} {
		text := succeed(t, nil, filepath.Join(folder, "databento", name+".dbn.zst"))
		assert.Equal(t, 1+rows, strings.Count(text, "\n"), name)
		assert.NotContains(t, text, ",\n", "every record has its symbol")
	}
	through := func(program, name string) string {
		target := filepath.Join(t.TempDir(), "converted.csv")
		succeed(t, nil, "-out", target, filepath.Join(folder, name))
		command := exec.CommandContext(t.Context(), "go", "run", "./examples/"+program, target)
		command.Dir = "../.."
		out, err := command.CombinedOutput()
		require.NoError(t, err, string(out))
		return string(out)
	}
	assert.Contains(t, through("chain", "chains/snapshot_2026-07-01.parquet"), "date 2026-07-01, price 745.76: 85 series")

	// The file has 6,371 fills: 35 with no side, 107 of the order that its trade names, and these.
	es := through("orderflow", "databento/esh4-glbx-mdp3-20231225.mbo.dbn.zst")
	assert.Regexp(t, `(?s)left out: 35 fills in an auction.*left out: 107 fills.*messages=68792 trades=6229 .* executions=6229 reproduced=6229 `, es)
	assert.NotContains(t, es, "refused")
}
