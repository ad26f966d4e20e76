package main

import (
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// alone makes us the only maker, so that every order fills our quote.
func alone(args ...string) []string {
	return append(args, strings.Fields("-roles remote -allocations price-time -flow 100% -directed 0% -customers 0% -rivals 0 -lean 0 -race 0 -fee 0")...)
}

// The clocks went forward between the file's two days.
func TestChicagosTimesBecomeNewYorks(t *testing.T) {
	fills := mustRun(t, alone("testdata/named-zone.csv")...).fills
	assert.Contains(t, fills, "2016-03-11T09:30:10.250000,XYZ160617C00025000,buy,10,")
	assert.Contains(t, fills, "2016-03-14T09:30:10.250000,XYZ160617C00025000,sell,10,")

	text, err := os.ReadFile("testdata/named-zone.csv")
	require.NoError(t, err)
	with := func(zone string) string {
		return write(t, "a.csv", strings.ReplaceAll(string(text), " America/Chicago", zone))
	}
	assert.Equal(t, fills, mustRun(t, alone(with(""), "-zone", "America/Chicago")...).fills)
	assert.Contains(t, runIn(t, with(" America/Chicgo")).stderr, `unknown time zone "America/Chicgo"`)
}

func TestAFlexTradeIsSkippedAndCounted(t *testing.T) {
	out := mustRun(t, alone("testdata/flex-root.csv")...)
	assert.Contains(t, out.stdout, " 1  FLEX option, which has no book (10 contracts)")
	assert.Equal(t, 2, strings.Count(out.fills, "\n"), "the header, and the standard root's one fill")
}

func TestAFormatThatNeedsConvertingIsNamed(t *testing.T) {
	name := write(t, "trades.parquet", "PAR1\x15")
	assert.Contains(t, runIn(t, name).stderr, "a Parquet file: convert it to CSV with: go run ./examples/convert -out converted.csv "+name)
}

func TestAnUnknownFormatIsRefusedWithThoseThatAreKnown(t *testing.T) {
	out := runIn(t, write(t, "a.csv", "day,close\n2016-06-01,3\n"))
	assert.Equal(t, 1, out.status)
	for _, known := range []string{"DataShop option trades", "quote intervals", "ThetaData", "Databento", "Lean"} {
		assert.Contains(t, out.stderr, known)
	}
}

// Short 10 of the 25 call, sold at 1.10, with the stock at 35.
func TestAShortCallIsAssignedAtExpiry(t *testing.T) {
	out := mustRun(t, alone("testdata/expiry.csv")...)
	assert.Equal(t, "price-time Remote -8,900.00", out.lastRow(3))
	assert.Contains(t, out.positions, ",XYZ,1,-1000,0,35.00,")
	assert.NotContains(t, out.stdout, "In doubt")
	// At 30 the option loses 5,000 less, and the shares lose that on the way to 35.
	assert.Equal(t, "price-time Remote -8,900.00 50.00 0.00 -3,950.00 -5,000.00", mustRun(t, alone("testdata/expiry.csv", "-settle", "XYZ:2016-06-17=30")...).lastRow(7))
	assert.Contains(t, runIn(t, "testdata/expiry.csv", "-settle", "XYZ:2016-06-18=30").stderr, "no series of XYZ expires on 2016-06-18")
}

func TestAMissingSettlementPriceIsNamedWithWhatRestsOnIt(t *testing.T) {
	text, err := os.ReadFile("testdata/expiry.csv")
	require.NoError(t, err)
	out := mustRun(t, alone(write(t, "a.csv", strings.ReplaceAll(string(text), "34.99,35.01", ",")))...)
	for _, report := range []string{out.stdout, out.page} {
		assert.Contains(t, report, "XYZ160617C00025000: no settlement price. -10 at 1.05, from 2016-06-17 10:00, is -1,050.00 dollars.")
	}
	assert.Contains(t, out.positions, ",no settlement price,-10,-1050.00\n")
}

// Ten contracts of each root are sold at 0.10 over the midpoint.
func TestMultipliersGoByRoot(t *testing.T) {
	assert.Equal(t, "price-time Remote 110.00 110.00", mustRun(t, alone("testdata/mini.csv")...).lastRow(4))
	assert.Equal(t, "price-time Remote 175.00", mustRun(t, alone("testdata/mini.csv", "-multiplier", "150,XYZ7=25")...).lastRow(3))
	assert.Contains(t, runIn(t, "testdata/mini.csv", "-multiplier", "XYZ1=25").stderr, "no series has the root XYZ1")
}

func TestASmoothDriftPicksNobodyOff(t *testing.T) {
	assert.Equal(t, 1, strings.Count(mustRun(t, "testdata/drift").fills, "\n"), "only the header")
	worst := mustRun(t, "testdata/drift", "-sudden", "24h")
	assert.Contains(t, worst.fills, "picked-off")
	assert.Contains(t, worst.stdout, "That is more than the market traded")
}
