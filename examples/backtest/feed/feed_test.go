package feed

import (
	"archive/zip"
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/curbmatch/curb/match/backtest"
	ot "github.com/curbmatch/curb/ordertypes"
)

func read(namesAndTexts ...string) (*Data, error) {
	var r Reader
	for file := range slices.Chunk(namesAndTexts, 2) {
		if err := r.Read(file[0], strings.NewReader(file[1])); err != nil {
			return nil, err
		}
	}
	return r.Data()
}

func mustRead(t *testing.T, namesAndTexts ...string) *Data {
	t.Helper()
	data, err := read(namesAndTexts...)
	require.NoError(t, err)
	return data
}

func ticksOf(d *Data) (all []backtest.Tick) {
	if err := d.Play(func(ticks []backtest.Tick) error { all = append(all, ticks...); return nil }); err != nil {
		panic(err)
	}
	return all
}

func spelled(d *Data) (lines []string) {
	for _, t := range ticksOf(d) {
		what := fmt.Sprint(t.Underlying, " ", t.Quote.Bid.Price, " ", t.Quote.Ask.Price)
		switch t.Kind {
		case backtest.QuoteTick:
			what = fmt.Sprint(d.Contracts[t.Series-1].Series, " ", t.Quote.Bid, " ", t.Quote.Ask)
		case backtest.OrderTick:
			what = fmt.Sprint(d.Contracts[t.Series-1].Series, " ", t.Side, " ", t.Order)
		}
		lines = append(lines, backtest.Wall(t.Time).Format("01-02 15:04:05.000 ")+what)
	}
	return lines
}

// lagged spells the time at which a series' volume follows a bar's end.
func lagged(end, series string) string {
	at, _ := time.Parse("01-02 15:04", end) // a bad one matches nothing
	return at.Add(volumeLag(ot.MustParseSeries(series))).Format("01-02 15:04:05.000 ") + series
}

const (
	shopHeader = "underlying_symbol,quote_datetime,sequence_number,root,expiration,strike,option_type,trade_size,trade_price," +
		"trade_condition_id,canceled_trade_condition_id,best_bid,best_ask,number_of_exchanges," +
		"{exchange,bid_size,bid,ask_size,ask}[number_of_exchanges]\n"
	// As DataShop sorts them: by series, not time.
	shop = shopHeader +
		"^XYZ,2016-06-01 13:57:58.175,9,XYZW,2016-06-17,12.500,C,1500,2.4000,0,0,2.1500,2.4000,2,5,269,2.1500,20,2.4500,6,31,2.1500,40,2.4000\n" +
		"^XYZ,2016-06-01 09:48:28.925,7,XYZW,2016-06-17,13.000,P,3,0.0500,18,0,0.0000,0.1500,1,5,0,0.0000,60,0.1500\n"
)

var shopTicks = []string{
	"06-01 09:48:28.925 XYZW160617P00013000 - 60@0.15",
	"06-01 09:48:28.925 XYZW160617P00013000 sell 3@0.05",
	"06-01 13:57:58.175 XYZW160617C00012500 300@2.15 40@2.40",
	"06-01 13:57:58.175 XYZW160617C00012500 buy 1500@2.40",
}

func swap(text string, pairs ...string) string { return strings.NewReplacer(pairs...).Replace(text) }

func TestDataShopGivesTheSameTicksHoweverItWasSaved(t *testing.T) {
	for name, text := range map[string]string{
		"as sold":         shop,
		"Windows":         "\ufeff" + swap(shop, "\n", "\r\n"),
		"padded":          swap(shop, "]\n", "],,,,,\n", "0.1500\n", "0.1500,,,,,\n") + ",,,,,\n",
		"quoted template": swap(shop, "{", `"{`, "]", `]"`),
		"European":        swap(shop, ",", ";", ".", ",", "2016-06-01", "01.06.2016", "2016-06-17", "17.06.2016"),
		"American":        swap(shop, "2016-06-01 13:57:58.175", "6/1/2016 1:57:58.175 PM", "2016-06-17", "6/17/16", ",1500,", `,"1,500",`, "2.4000", "$2.40"),
		"day numbers":     swap(shop, "2016-06-01 13:57:58.175", "42522.5819233218", "2016-06-17", "42538"),
		"through floats":  swap(shop, ",1500,", ",1500.0,", "2.1500", "2.1499999999999999", ",C,", ",call,"),
		"titled":          "Option trades\n\n" + strings.ToUpper(shop) + "Total,,,,,,,1503\n",
		"columns moved":   swap(shop, "bid_size,bid,ask_size", "ask_size,bid,bid_size", "269,2.1500,20", "20,2.1500,269", "0,0.0000,60", "60,0.0000,0"),
		"twice":           shop + shop,
	} {
		data := mustRead(t, "a.csv", text)
		assert.Equal(t, shopTicks, spelled(data), name)
		assert.Equal(t, []ot.Class{{Underlying: ot.MustParseSymbol("XYZ"), Increments: ot.StandardIncrements()}}, data.Classes, name)
	}
}

func TestABadDataShopRowIsNamedByItsLine(t *testing.T) {
	for want, text := range map[string]string{
		`line 2: trade_size "1.5": want a whole number`:              swap(shop, ",1500,", ",1.5,"),
		`line 3: trade_size "": empty`:                               swap(shop, ",P,3,", ",P,,"),
		`line 3: option_type "X"`:                                    swap(shop, ",P,", ",X,"),
		`line 2: best_bid "-2": want dollars`:                        swap(shop, "0,2.1500,2.4", "0,-2,2.4"),
		`line 2: root "XYZW" and strike 0.00`:                        swap(shop, "12.500", "0"),
		`line 2: quote_datetime "2016-06-01": no time`:               swap(shop, " 13:57:58.175", ""),
		`line 2: quote_datetime "57:58.2": a spreadsheet`:            swap(shop, "2016-06-01 13:57:58.175", "57:58.2"),
		`line 2: underlying_symbol "<b>"`:                            swap(shop, "^XYZ", "<b>"),
		"pass -dates mdy or -dates dmy":                              swap(shop, "2016-06-01", "6/1/2016"),
		"line 3: 17 cells where 19 are needed, and then":             strings.TrimSuffix(shop, ",60,0.1500\n"),
		"line 1: DataShop option trades need the column(s) best_ask": swap(shop, "best_ask", "offer"),
		"no known format. These are known":                           "a,b\n1,2\n",
		"no usable quote":                                            shopHeader,
	} {
		_, err := read("a.csv", text)
		assert.ErrorContains(t, err, want)
	}
}

func TestEachSkippedRowIsCountedUnderOneReason(t *testing.T) {
	text := shopHeader
	var want []Skip
	for i, test := range []struct{ row, reason string }{
		{"2.10,0,0,2.00,2.20", skipMidpoint.String()}, {"2.20,35,0,2.00,2.20", skipSpread.String()}, {"2.20,13,0,2.00,2.20", skipLate.String()},
		{"2.20,0,1,2.00,2.20", skipCancelled.String()}, {"2.20,106,0,2.00,2.20", "trade condition 106"}, {"0,0,0,2.00,2.20", skipEmpty.String()},
		{"2.20,0,0,0,0", skipNoQuote.String()}, {"2.20,0,0,2.20,2.20", skipCrossed.String()}, {"2.20,0,0,2.005,2.20", skipSubPenny.String()},
	} {
		text += fmt.Sprintf("XYZ,2016-06-01 10:00:0%d.5,,XYZ,2016-06-17,25,C,%d,%s,0\n", i, i+1, test.row)
		want = append(want, Skip{test.reason, 1, ot.Size(i + 1)})
	}
	data := mustRead(t, "a.csv", text+"XYZ,2016-06-20 10:00:00.5,,XYZ,2016-06-17,25,C,50,2.20,0,0,2.00,2.20,0\n")
	assert.ElementsMatch(t, append(want, Skip{skipExpired.String(), 1, 50}), data.Skipped)
	assert.Equal(t, []int{10, 7, 0}, []int{data.Rows, data.Quotes, data.Orders})
	assert.Contains(t, data.Notes, "a.csv: 9 quote(s) have no size, and are taken to show 100")
}

func TestTimesThatLostTheirMillisecondsAreNoted(t *testing.T) {
	for cell, lost := range map[string]bool{
		"6/14/2016 10:00": true, "42535.41667": true, "42535.41666811": false, "6/14/2016 10:00:00.125": false,
	} {
		data := mustRead(t, "a.csv", shopHeader+strings.Repeat("XYZ,"+cell+",,XYZ,6/17/2016,25,C,1,2.20,0,0,2.00,2.20,0\n", 10))
		assert.Equal(t, lost, strings.Contains(strings.Join(data.Notes, ""), "results differ from the original's"), cell)
		assert.Empty(t, data.Skipped, "like trades with no sequence numbers are not repeats")
	}
}

func TestIncrementsAreTheCoarsestThatFit(t *testing.T) {
	for ask, want := range map[string]ot.Increments{
		"3.10": ot.StandardIncrements(), "3.05": ot.PennyIncrements(), "2.99": ot.PennyIncrements(), "3.01": ot.AllPennyIncrements(),
	} {
		assert.Equal(t, want, mustRead(t, "a.csv", swap(shop, "0.1500", ask)).Classes[0].Increments, ask)
	}
}

const (
	quoteName = "20140605_xyz_minute_quote_american_call_700000_20140621.csv"
	tradeName = "20140605_xyz_minute_trade_american_call_700000_20140621.csv"
	quoteBars = "34200000,13200,13200,12800,13000,116,14600,15100,14600,14700,323\n" +
		"34260000,,,,,0,14700,15300,14700,15200,57\n" +
		"34380000,15500,15500,15500,15500,9,,,,,0\n"
	tradeBars = "34200000,14600,14600,14600,14600,2\n34260000,14700,14700,14700,14700,31\n"
)

// A bar is known only at its end. An empty side stands, until the other passes it.
var leanTicks = []string{
	"06-05 09:31:00.000 XYZ140621C00070000 116@1.30 323@1.47",
	lagged("06-05 09:31", "XYZ140621C00070000") + " buy 2@1.46",
	"06-05 09:32:00.000 XYZ140621C00070000 116@1.30 57@1.52",
	lagged("06-05 09:32", "XYZ140621C00070000") + " buy 31@1.47",
	"06-05 09:34:00.000 XYZ140621C00070000 9@1.55 -",
}

func TestLeanGivesTheSameTicksHoweverItWasSaved(t *testing.T) {
	for name, pairs := range map[string][]string{
		"as sold":    {},
		"semicolons": {",", ";", "\n", "\r\n"},
		"padded":     {"\n", ",,\n"},
		"formatted":  {"34200000", "3.42E+07", "14700", `"14,700"`, "116", "116.0"},
		"European":   {",", ";", "14700", "14700,00"},
		"titled":     {"34200000", "Bars, 2014\ntime,open,high,low,close\n34200000"},
	} {
		data := mustRead(t, tradeName, swap(tradeBars, pairs...), quoteName, swap(quoteBars, pairs...))
		assert.Equal(t, leanTicks, spelled(data), name)
	}
}

func TestLeanArchivesMayHoldOtherFiles(t *testing.T) {
	var archive bytes.Buffer
	w := zip.NewWriter(&archive)
	for file := range slices.Chunk([]string{quoteName, quoteBars, tradeName, tradeBars, "<i>.txt", "Hello"}, 2) {
		member, err := w.Create(file[0])
		require.NoError(t, err)
		_, err = member.Write([]byte(file[1]))
		require.NoError(t, err)
	}
	require.NoError(t, w.Close())
	data := mustRead(t, "day.zip", archive.String())
	assert.Equal(t, leanTicks, spelled(data))
	assert.Equal(t, []string{"day.zip:<i>.txt: skipped: not market data"}, data.Notes)
}

func TestABadLeanFileNamesItsCause(t *testing.T) {
	for want, file := range map[string][2]string{
		`line 2: ask close "1.52": want a whole number`: {quoteName, swap(quoteBars, "15200", "1.52")},
		`line 3: time "#VALUE!"`:                        {quoteName, swap(quoteBars, "34380000", "#VALUE!")},
		`line 2: ask size "": empty`:                    {quoteName, swap(quoteBars, ",57", ",")},
		`line 1: time "9:30"`:                           {quoteName, swap(quoteBars, "34200000", "9:30")},
		`line 3: time "34380001": want a whole minute`:  {quoteName, swap(quoteBars, "34380000", "34380001")},
		"line 1: 6 cells where 11 are needed":           {quoteName, tradeBars},
		"line 1: 11 cells where a bar of this kind":     {tradeName, quoteBars},
		"give the quote file":                           {tradeName, tradeBars},
		"use minute bars":                               {swap(quoteName, "minute", "second"), quoteBars},
		"in the file's name":                            {swap(quoteName, "0621", "0631"), quoteBars},
		"Lean minute bars, with a name":                 {"bars.csv", quoteBars},
	} {
		_, err := read(file[:]...)
		assert.ErrorContains(t, err, want)
	}
}

func TestRealFilesAccountForEveryTrade(t *testing.T) {
	folder := os.Getenv("CURB_DATA")
	if folder == "" {
		t.Skip("CURB_DATA is not set")
	}
	for pattern, want := range map[string][2]int{"datashop_VIX_*": {2295, 306_679}, "twx_*": {79, 5250}, "thetadata_*": {98, 682}} {
		names, err := filepath.Glob(filepath.Join(folder, "options", pattern))
		require.NoError(t, err)
		var files []string
		for _, name := range names {
			text, err := os.ReadFile(name)
			require.NoError(t, err)
			files = append(files, name, string(text))
		}
		data := mustRead(t, files...)
		trades, contracts := data.Orders, data.Ordered
		for _, s := range data.Skipped {
			trades, contracts = trades+s.Rows, contracts+s.Contracts
		}
		assert.Equal(t, want, [2]int{trades, int(contracts)}, pattern)
	}
}
