package feed

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/klauspost/compress/zstd"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/curbmatch/curb/match/backtest"
	ot "github.com/curbmatch/curb/ordertypes"
)

const call = "XYZ160617C00025000"

func TestDataShopsBestSizesAndUnderlyingAreRead(t *testing.T) {
	assert.Equal(t, []string{"06-01 10:00:00.500 XYZ 26.50 26.52", "06-01 10:00:00.500 " + call + " 7@2.00 9@2.20", "06-01 10:00:00.500 " + call + " buy 3@2.20"},
		spelled(mustRead(t, "a.csv", "underlying_symbol,quote_datetime,expiration,strike,option_type,trade_size,trade_price,"+
			"best_bid_size,best_bid,best_ask,best_ask_size,underlying_bid,underlying_ask\nXYZ,2016-06-01 10:00:00.5,2016-06-17,25,C,3,2.20,7,2.00,2.20,9,26.50,26.52\n")))
}

func TestACancellationTakesOutOneEarlierTrade(t *testing.T) {
	// Each is a size, a condition and the vendor's own mark.
	for rows, want := range map[string]string{
		"5,0,0 6,0,0 5,0,0 5,40,0": "01 02", "5,0,1 5,0,0 5,40,2": "02", "5,41,0 5,0,0": "02",
	} {
		text := shopHeader
		for i, row := range strings.Fields(rows) {
			size, conditions, _ := strings.Cut(row, ",")
			text += fmt.Sprintf("XYZ,2016-06-01 10:00:0%d.5,,XYZ,2016-06-17,25,C,%s,2.20,%s,2.00,2.20,0\n", i+1, size, conditions)
		}
		data := mustRead(t, "a.csv", text)
		var seconds []string
		for _, tick := range ticksOf(data) {
			if tick.Kind == backtest.OrderTick {
				seconds = append(seconds, backtest.Wall(tick.Time).Format("05"))
			}
		}
		assert.Equal(t, want, strings.Join(seconds, " "), rows)
		assert.Equal(t, data.Ordered, data.Volume, rows)
	}
}

func TestIntervalsGiveTheStockAQuoteAndThenTheVolume(t *testing.T) {
	data := mustRead(t, "a.csv", "underlying_symbol,quote_datetime,root,expiration,strike,option_type,close,trade_volume,bid_size,bid,ask_size,ask,underlying_bid,underlying_ask\n"+
		"^XYZ,2016-06-01 10:00:00,XYZ,2016-06-17,25,C,0,0,0,0,-5,2.20,26.5,26.5\n^XYZ,2016-06-01 10:30:00,XYZ,2016-06-17,25,C,2.30,4,8,2.30,9,2.50,0,0\n")
	assert.Equal(t, []string{
		"06-01 10:00:00.000 XYZ 26.50 26.50", "06-01 10:00:00.000 " + call + " - 100@2.20",
		"06-01 10:30:00.000 " + call + " 8@2.30 9@2.50", lagged("06-01 10:30", call) + " sell 4@2.30",
	}, spelled(data))
	assert.Greater(t, ticksOf(data)[2].Span, 30*time.Minute)
	assert.Equal(t, backtest.CashAtStatedPrice, data.Contracts[0].Delivery, "an index that is not known")
}

func TestThetaDataInEachLayout(t *testing.T) {
	const series, quote = "XYZ,2016-06-17,25.0,CALL,2016-06-01T10:00:00.125,", "7,2.0,9,2.2\n"
	for _, files := range [][]string{
		{"a", "symbol,expiration,strike,right,trade_timestamp,sequence,condition,size,price,bid_size,bid,ask_size,ask\n" + series + "-19,18,3,2.2," + quote},
		{"a", "root,expiration,strike,right,ms_of_day,condition,size,price,date,bid_size,bid,ask_size,ask\nXYZ,20160617,25000,C,36000125,18,3,2.2,20160601," + quote},
		{
			"trades", "symbol,expiration,strike,right,timestamp,condition,size,price\n" + series + "18,3,2.2\n" + series + "130,4,2.2\n",
			"quotes", "symbol,expiration,strike,right,timestamp,bid_size,bid,ask_size,ask\n" + series + quote,
		},
	} {
		assert.Equal(t, []string{"06-01 10:00:00.125 " + call + " 7@2.00 9@2.20", "06-01 10:00:00.125 " + call + " buy 3@2.20"}, spelled(mustRead(t, files...)))
	}
}

func TestLeansUnderlyings(t *testing.T) {
	ticks := spelled(mustRead(t, quoteName, quoteBars,
		"20140605_xyz_minute_quote.csv", "14400000,1,1,1,580000,2,1,1,1,990000,1\n34200000,1,1,1,705100,2,1,1,1,705300,1\n",
		"20140605_xyz_minute_trade.csv", "34200000,1,1,1,705200,50\n34320000,1,1,1,706000,50\n"))
	assert.Equal(t, []string{"06-05 09:31:00.000 XYZ 70.51 70.53", leanTicks[0], leanTicks[2], "06-05 09:33:00.000 XYZ 70.60 70.60", leanTicks[4]}, ticks)

	data := mustRead(t, swap(quoteName, "xyz", "spxw", "american", "european"), quoteBars, "20140605_spx_minute_trade.csv", "30600000,1.5,1.5,1.5,1928.52,59\n")
	assert.Equal(t, "06-05 09:31:00.000 SPX 1928.52 1928.52", spelled(data)[0], "in dollars, and from Chicago's clock")
	assert.Equal(t, backtest.CashAtClose, data.Contracts[0].Delivery)
}

const (
	bentoHeader = "ts_recv,rtype,publisher_id,instrument_id,action,price,size,bid_px_00,ask_px_00,bid_sz_00,ask_sz_00,symbol\n"
	bentoPretty = bentoHeader + "2016-06-01T14:00:00.001000000Z,177,30,7,A,,0,2.000000000,2.200000000,7,9,XYZ   160617C00025000\n" +
		"2016-06-01T14:00:00.002000000Z,177,22,7,T,2.200000000,3,2.000000000,2.200000000,7,9,XYZ   160617C00025000\n"
	definitions = "ts_recv,rtype,publisher_id,instrument_id,raw_symbol,contract_multiplier\n2016-06-01T10:30:00Z,19,30,7,XYZ   160617C00025000,10\n"
	tenOClock   = 1_464_789_600_000_000_000
)

// binaryQuotes writes bentoPretty as DBN of version 2, with no symbols, under zstd.
func binaryQuotes(t *testing.T) string {
	t.Helper()
	order := binary.LittleEndian
	metadata := make([]byte, 120)
	order.PutUint16(metadata[45:], 71) // the width of a symbol
	file := append(order.AppendUint32([]byte("DBN\x02"), uint32(len(metadata))), metadata...)
	for i, action := range []byte("AT") {
		rec := make([]byte, 80)
		rec[0], rec[1], rec[4], rec[24], rec[28], rec[64], rec[68] = 80/4, 177, 7, 3, action, 7, 9
		for at, n := range map[int]int{16: 2_200_000_000, 32: tenOClock + (i+1)*1_000_000, 48: 2_000_000_000, 56: 2_200_000_000} {
			order.PutUint64(rec[at:], uint64(n))
		}
		file = append(file, rec...)
	}
	w, err := zstd.NewWriter(nil)
	require.NoError(t, err)
	return string(w.EncodeAll(file, nil))
}

func TestDatabentoGivesTheSameTicksInEachForm(t *testing.T) {
	unnamed := swap(bentoPretty, "XYZ   160617C00025000", "")
	for form, files := range map[string][]string{
		"pretty":             {"a", bentoPretty},
		"raw":                {"a", swap(bentoPretty, "2016-06-01T14:00:00.", "1464789600", "Z,", ",", "A,,", "A,9223372036854775807,", "2.", "2")},
		"defined afterwards": {"a", unnamed, "b", definitions},
		"binary":             {"a", binaryQuotes(t), "b", definitions},
		"with its trades again": {"a", bentoPretty, "b", "ts_recv,rtype,publisher_id,instrument_id,price,size,symbol\n" +
			"2016-06-01T14:00:00.002Z,0,22,7,2.2,3,XYZ   160617C00025000\n"},
	} {
		data := mustRead(t, files...)
		assert.Equal(t, "06-01 10:00:00.001 "+call+" 7@2.00 9@2.20", spelled(data)[0], form)
		assert.Equal(t, "06-01 10:00:00.002 "+call+" buy 3@2.20", spelled(data)[data.Quotes], form)
		assert.EqualValues(t, 3, data.Volume, form)
	}
	assert.Equal(t, 10, mustRead(t, "a", unnamed, "b", definitions).Contracts[0].Multiplier)
	for want, text := range map[string]string{
		"give its definitions too": unnamed, `line 2: bid_px_00 "-2`: swap(bentoPretty, ",2.0", ",-2.0"),
		"need the column(s) ask_sz_00": swap(bentoPretty, "ask_sz_00", "x"), "cannot be read to its end": binaryQuotes(t)[:40],
	} {
		_, err := read("a", text)
		assert.ErrorContains(t, err, want)
	}
}

func TestVenuesQuotesMakeTheNationalOne(t *testing.T) {
	text := bentoHeader
	for i, row := range []string{"22,7,A,,0,2.00,2.20,7,9", "23,7,A,,0,2.00,2.15,5,4", "23,7,A,,0,,2.25,0,4"} {
		text += fmt.Sprintf("%d,1,%s,%s\n", tenOClock+i, row, call)
	}
	var quotes []string
	for _, tick := range ticksOf(mustRead(t, "a", text)) {
		quotes = append(quotes, fmt.Sprint(tick.Quote.Bid, " ", tick.Quote.Ask))
	}
	assert.Equal(t, []string{"7@2.00 9@2.20", "12@2.00 4@2.15", "7@2.00 9@2.20"}, quotes)
}

func TestRowsInAnyOrderPlayInOrderAndWaitOnDisk(t *testing.T) {
	t.Setenv("TMPDIR", t.TempDir())
	held := func(rows int, order func(int) int) uint64 {
		var text bytes.Buffer
		text.WriteString(bentoHeader)
		for i := range rows {
			fmt.Fprintf(&text, "%d,177,30,7,A,,0,2,3,%d,9,%s\n", tenOClock+order(i), order(i)+1, call)
		}
		var r Reader
		require.NoError(t, r.Read("a", &text))
		data, err := r.Data()
		require.NoError(t, err)
		played := 0
		require.NoError(t, data.Play(func(ticks []backtest.Tick) error {
			for _, tick := range ticks {
				if played++; tick.Quote.Bid.Size != ot.Size(played) {
					return fmt.Errorf("tick %d is row %d", played, tick.Quote.Bid.Size)
				}
			}
			return nil
		}))
		assert.Equal(t, rows, played)
		text = bytes.Buffer{}
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		require.NoError(t, data.Close())
		return stats.HeapAlloc
	}
	const few = chunkRecords + 100
	inOrder := func(i int) int { return i }
	assert.Less(t, held(5*few, inOrder), 2*held(few, inOrder))
	shuffled := rand.New(rand.NewPCG(1, 1)).Perm(3 * few)
	held(len(shuffled), func(i int) int { return shuffled[i] })
	left, err := os.ReadDir(os.Getenv("TMPDIR"))
	require.NoError(t, err)
	assert.Empty(t, left)
}

func TestRealDatabentoFiles(t *testing.T) {
	folder := os.Getenv("CURB_DATA")
	if folder == "" {
		t.Skip("CURB_DATA is not set")
	}
	for names, want := range map[string]string{
		"opra_tbbo": "02-20 09:30:01.745 AAPL250221C00250000 sell 4@0.19",
		"opra_trades definition-opra opra_cbbo-1s": "02-20 09:30:03.000 AAPL250221C00250000 9@0.22 13@0.24",
		"opra_mbp-1": "02-20 08:00:00.646 AAPL250221C00250000 - -",
	} {
		var r Reader
		for name := range strings.FieldsSeq(names) {
			require.NoError(t, r.ReadPath(filepath.Join(folder, "databento", name+".dbn.zst")))
		}
		data, err := r.Data()
		require.NoError(t, err)
		ticks := spelled(data)
		assert.Equal(t, want, ticks[len(ticks)-1])
	}
}
