package match_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/curbmatch/curb/match"
	"github.com/curbmatch/curb/match/tape"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
	"github.com/curbmatch/curb/risk"
)

const protectedClass = "class XYZ protect=collar\nseries A XYZ110618C00025000\nseries B XYZ110618C00030000\nmaker M1 XYZ remote\nopen XYZ\n"

func engineAfter(t *testing.T, c match.Config, text string) *match.Engine {
	engine, err := match.New(c)
	require.NoError(t, err)
	require.NoError(t, tape.NewPlayer(engine, tape.Options{}).Play(new(strings.Builder), strings.NewReader(protectedClass+text)))
	return engine
}

// witness records what it is shown, or panics.
type witness struct {
	risk.Off
	arrivals []risk.Arrival
	fills    []risk.Fill
	cleared  []ot.Symbol
	panics   bool
}

func (w *witness) Check(a *risk.Arrival) msg.Reason {
	if w.panics && a.Order.Size == 13 {
		panic("unlucky")
	}
	kept := *a
	kept.Legs = append([]risk.Leg(nil), a.Legs...)
	w.arrivals = append(w.arrivals, kept)
	return 0
}

func (w *witness) CountFill(f risk.Fill) bool {
	if w.panics && f.Side == ot.Sell {
		panic("unlucky")
	}
	w.fills = append(w.fills, f)
	return false
}

func (w *witness) ClearOrders(_ ot.FirmID, underlying ot.Symbol) {
	w.cleared = append(w.cleared, underlying)
}

func (w *witness) config() match.Config {
	return match.Config{Limiter: func() risk.Limiter { return w }}
}

func TestACallersLimiterSeesEveryArrivalAndFill(t *testing.T) {
	w := new(witness)
	engineAfter(t, w.config(), `stock XYZ 26.00
		quote M1 A 5@1.00 5@1.10
		order t1 A buy 2@market stop=1.10
		order b1 A buy 1@1.05
		replace b1 1@1.10
		complex x1 sell 2@-0.40 -2:A +2:B
		unblock M1 XYZ`)
	var causes []risk.Cause
	for _, a := range w.arrivals {
		causes = append(causes, a.Cause)
	}
	require.Equal(t, "[quote quote new-order new-order replaced-order elected-stop new-order]", fmt.Sprintf("%v", causes))
	replaced, elected, spread := w.arrivals[4], w.arrivals[5], w.arrivals[6]
	require.Equal(t, "1@1.05", replaced.Replaces.String())
	require.Equal(t, "5@1.00 4@1.10 XYZ110618C00025000 26.00", elected.Legs[0].NBBO.String()+" "+elected.Legs[0].Listing.Series.String()+" "+elected.LastSale.String())
	require.Equal(t, [...]int64{4, -2000, -1, 1}, [...]int64{int64(spread.Order.Size), int64(spread.Order.Price), int64(spread.Legs[0].Ratio), int64(spread.Legs[1].Ratio)})

	require.Len(t, w.fills, 4)
	last := w.fills[3]
	require.Equal(t, risk.Fill{
		Time: last.Time, Execution: w.fills[2].Execution, Listing: elected.Legs[0].Listing, Price: 110 * ot.Cent, Size: 2, Entered: 5,
		Firm: w.arrivals[0].Order.Firm, Side: ot.Sell, Quote: true,
	}, last)
	require.NotEqual(t, w.fills[0].Execution, last.Execution)
	require.Equal(t, []ot.Symbol{last.Listing.Underlying}, w.cleared)
}

func TestALimiterThatPanicsRefusesAndBreaches(t *testing.T) {
	engine := engineAfter(t, (&witness{panics: true}).config(), `order b1 A buy 13@1.00
		> rejected b1 reason=risk
		order s1 A sell 5@1.00 by=Us
		order b2 A buy 1@1.00
		> cancelled s1 4 reason=risk`)
	require.ErrorContains(t, engine.Fault(), "unlucky")
}

func TestACollarIsInPreviewsDeadlinesAndRules(t *testing.T) {
	c := match.Config{PriceChecks: risk.PriceConfig{Collars: []risk.Band{{UpTo: ot.Dollar, Amount: 5 * ot.Cent}}, CollarRest: time.Second}}
	engine := engineAfter(t, c, "order s1 A sell 1@1.00\norder s2 A sell 1@1.10")
	series, _ := engine.Lookup(ot.MustParseSeries("XYZ110618C00025000"))
	order := ot.Order{ID: 9, Firm: 9, Series: series, Side: ot.Buy, Capacity: ot.Customer, Type: ot.Market, Size: 2}
	preview, err := engine.WhatIf(order)
	require.NoError(t, err)
	require.EqualValues(t, 1, preview.Left)

	engine.Apply(nil, msg.Submit(engine.Now(), order))
	deadline, _ := engine.NextDeadline()
	require.Equal(t, engine.Now().Add(time.Second), deadline)

	snapshot, err := engine.AppendSnapshot(nil)
	require.NoError(t, err)
	_, err = match.Restore(snapshot, match.Config{})
	require.ErrorIs(t, err, match.ErrRules)
	require.Equal(t, match.Config{}.Rules(), match.Config{PriceChecks: risk.PriceConfig{IntrinsicPercent: 10}}.Rules())
	_, err = match.New(match.Config{PriceChecks: risk.PriceConfig{CollarRest: -1}})
	require.ErrorContains(t, err, "PriceChecks: risk: CollarRest")
}

func TestLimitsAndBlocksCanBeReadBack(t *testing.T) {
	engine, xyz := engineAfter(t, match.Config{}, ""), ot.MustParseSymbol("XYZ")
	limit := ot.RiskLimit{Firm: 9, Measure: ot.MeasureOrderSize, Amount: 100}
	engine.ApplyAll(nil, []msg.Command{msg.SetLimit(engine.Now(), limit), msg.Block(engine.Now(), 9, ot.Symbol{})})
	require.Equal(t, []ot.RiskLimit{limit}, slices.Collect(engine.Limits(9)))
	require.True(t, engine.Blocked(9, xyz))
	require.False(t, engine.Blocked(8, xyz))
}
