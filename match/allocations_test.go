package match_test

import (
	"bytes"
	"encoding/binary"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/curbmatch/curb/alloc"
	"github.com/curbmatch/curb/alloc/globex"
	"github.com/curbmatch/curb/match"
	"github.com/curbmatch/curb/match/journal"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
	"github.com/curbmatch/curb/risk"
)

func withStrategy(s alloc.Strategy) match.Config {
	return match.Config{Strategies: map[string]alloc.Strategy{"mine": s}}
}

const myMarket = `class XYZ alloc=mine
series A XYZ110618C00025000
series B XYZ110618C00030000
maker M1 XYZ specialist
maker M2 XYZ remote
open XYZ
`

// topThenTime has a top order that shows at least 5, for 12 contracts.
var topThenTime = globex.Algorithm{TopPercent: 100, TopLimits: alloc.TopRule{Min: 5, Max: 12}}

// A reviving engine is replaced by its own snapshot, or its clone, before every command.
type reviving struct {
	*desk
	revive func(require.TestingT, *match.Engine) *match.Engine
}

func (r reviving) playLines(text string) {
	r.t.Helper()
	for line := range bytes.Lines([]byte(text)) {
		hash := r.Hash()
		r.Engine = r.revive(r.t, r.Engine)
		require.Equal(r.t, hash, r.Hash())
		r.play(string(line))
		require.NoError(r.t, audit(r.Engine))
	}
}

// Each case ends with a bid that cannot take the whole level, and says who is top.
func TestWhoIsTheTopOrder(t *testing.T) {
	const (
		small  = "order s A sell 2@1.00\n"
		first  = "order a A sell 10@1.00\n"
		second = "order z A sell 50@1.00\n"
		quote  = "quote M1 A - 10@1.00\n"
	)
	for name, c := range map[string]struct {
		tape string
		top  ot.Size // what the top order gets of 20
	}{
		"the first at a new best price":       {first + second, 10},
		"a quote too":                         {quote + second, 10},
		"up to the maximum":                   {second, 12},
		"which counts what it has traded":     {second + "order b A buy 5@1.00\n", 7},
		"through a smaller quote":             {"quote M1 A - 50@1.00\norder b A buy 5@1.00\nquote M1 A - 40@1.00\n", 7},
		"and an auction":                      {second + "halt XYZ\norder b A buy 5@1.00\nopen XYZ\n", 7},
		"but not what it took as it arrived":  {"order b A buy 5@1.00\n" + second, 12},
		"and then it is over":                 {second + "order b A buy 12@1.00\n", 0},
		"a later one, if the first was small": {small + first + second, 10},
		"even once the small one has gone":    {small + "order s2 A sell 2@1.00\ncancel s\n" + first + second, 10},
		"or the small one, enlarged":          {small + "replace s 9@1.00\n" + second, 9},
		"but not if the level has had a top":  {small + first + "cancel a\n" + second, 0},
		"nor while the level is not the best": {small + "order g A sell 1@0.95\n" + second + "cancel g\n", 0},
		"though it may when it is again":      {small + "order g A sell 9@0.95\ncancel g\n" + first + second, 10},
		"unless it is another level by then":  {small + "order g A sell 1@0.95\ncancel s\norder s2 A sell 2@1.00\ncancel g\n" + second, 0},
		"not a price that was left the best":  {"order g A sell 9@0.95\n" + first + "cancel g\n" + second, 0},
		"what shows must reach the minimum":   {"order r A sell 90@1.00 display=4\n" + first + second, 10},
		"a smaller size keeps it":             {first + second + "replace a 3@1.00\n", 3},
		"a better price too small keeps it":   {first + second + "order g A sell 1@0.95\ncancel g\n", 10},
		"the other side's top is its own":     {first + second + "order b A buy 9@0.50\n", 10},
		"a cancel ends it":                    {first + second + "cancel a\n", 0},
		"another top ends it":                 {first + second + "order g A sell 9@0.95\ncancel g\n", 0},
		"a larger size ends it":               {first + second + "replace a 11@1.00\n", 0},
		"even alone at its price":             {first + "replace a 11@1.00\n" + second, 0},
		"and a larger quote":                  {quote + "quote M1 A - 11@1.00\n" + second, 0},
		"and contracts back from a route":     {"away X A 4@1.00 -\norder a A sell 14@1.00\nanswer r1 0\n" + second, 0},
		"but not their fill away":             {"away X A 4@1.00 -\norder a A sell 14@1.00\nanswer r1 4\n" + second, 10},
		"a new price ends it":                 {first + second + "replace a 10@1.05\nreplace a 10@1.00\n", 0},
		"but can be a new best price":         {"order a A sell 10@0.95\nreplace a 10@1.00\n" + second, 10},
		"a refresh ends it":                   {"order r A sell 90@1.00 display=6\norder b A buy 6@1.00\n" + second, 0},
		"a takedown ends it":                  {quote + second + "takedown M1 XYZ\n" + quote, 0},
		"its record's next user is not top":   {first + second + "cancel a\norder a A sell 10@1.00\n", 0},
		"it may rest before the opening":      {"halt XYZ\n" + first + second + "open XYZ\n", 10},
	} {
		same := func(_ require.TestingT, e *match.Engine) *match.Engine { return e }
		for _, revive := range []func(require.TestingT, *match.Engine) *match.Engine{same, restored, cloned} {
			d := newDesk(t, withStrategy(topThenTime), myMarket)
			reviving{d, revive}.playLines(c.tape + "\n")
			preview, err := d.WhatIf(limitOrder(99, 99, ot.Buy, 20, "1.00"))
			require.NoError(t, err, name)
			var top ot.Size
			if f := preview.Fills[0]; f.Why.Step == ot.StepTop {
				top = f.Size
			}
			require.Equal(t, c.top, top, name)
		}
	}
}

func TestACloneKeepsTopOrdersOnlyIfItsStrategyAsks(t *testing.T) {
	d := newDesk(t, withStrategy(topThenTime), myMarket+"order s A sell 2@1.00\norder a A sell 30@1.00\n")
	var err error
	for _, s := range []alloc.Strategy{alloc.PriceTime{}, topThenTime} {
		d.Engine, err = d.Clone(withStrategy(s))
		require.NoError(t, err)
	}
	d.play("order b A buy 1@1.00\n> trade A 1@1.00 sell=s step=time")
}

func TestDamageToTopOrdersIsRefusedOrSound(t *testing.T) {
	const market = "class XYZ alloc=globex-k\nseries A XYZ110618C00025000\nmaker M1 XYZ remote\nopen XYZ\n" +
		"quote M1 A 30@0.90 -\norder s1 A sell 30@1.00\norder s2 A sell 30@1.00\norder b1 A buy 3@1.00\n"
	later := commandsOf(t, market+"order b2 A buy 9@1.00\norder s3 A sell 9@0.90")[len(commandsOf(t, market)):]
	header, content := split(snapshotOf(t, newDesk(t, match.Config{}, market).Engine))
	for i := range content {
		was, _ := binary.Uvarint(content[i:])
		for _, n := range []uint64{0, 1, was - 1, was + 1, was + 2, 1 << 40} {
			_, err := refusedOrSound(sealed(header, withNumber(content, i, n)), later)
			require.NoError(t, err, "byte %d, with %d in place of %d", i, n, was)
		}
	}
}

func TestAStrategySeesTheOrderAndWhereItTrades(t *testing.T) {
	var contexts []alloc.Context
	var capacities []ot.Capacity
	look := func(r *alloc.Round) {
		contexts, capacities = append(contexts, r.Context()), nil
		for _, in := range r.Interests(alloc.Everyone) {
			capacities = append(capacities, in.Capacity)
		}
	}
	d := newDesk(t, withStrategy(alloc.Compose("look", look, alloc.TimePriority)), myMarket+`
		quote M1 B 9@0.50 -
		quote M1 A - 9@1.00
		order s1 A sell 9@1.00 professional by=P
		order s2 A sell 9@1.00 customer by=P
		order s3 A sell 9@1.00 by=P
		order s4 A sell 9@1.00 by=M2
		order b A buy 1@1.05 customer by=M2`)
	require.Equal(t, []ot.Capacity{ot.MarketMaker, ot.Professional, ot.Customer, ot.BrokerDealer, ot.MarketMaker}, capacities)
	d.play("complex k buy 1@0.50 +1:A -1:B professional by=P\nfloor f A buy 20@1.00 by=M2")
	a, b := ot.MustParseSeries("XYZ110618C00025000"), ot.MustParseSeries("XYZ110618C00030000")
	require.Equal(t, []alloc.Context{
		{SeriesID: 1, Series: a, Price: ot.Dollar, Side: ot.Buy, Firm: 2, Capacity: ot.Customer},
		{SeriesID: 1, Series: a, Price: ot.Dollar, Side: ot.Buy, Firm: 3, Capacity: ot.Professional},
		{SeriesID: 2, Series: b, Price: 50 * ot.Cent, Side: ot.Sell, Firm: 3, Capacity: ot.Professional},
		{SeriesID: 1, Series: a, Price: ot.Dollar, Side: ot.Buy, Firm: 2, Capacity: ot.MarketMaker},
	}, contexts)
}

func TestWhatIfExplainsEachStepOfGlobex(t *testing.T) {
	k := globex.K()
	k.LeadPercent = 25
	d := newDesk(t, withStrategy(k), myMarket+"order a A sell 4@1.00\norder b A sell 90@1.00\nquote M1 A - 15@1.00\norder c A sell 5@1.00")
	preview, err := d.WhatIf(limitOrder(99, 99, ot.Buy, 24, "1.00"))
	require.NoError(t, err)
	var sizes []ot.Size
	var whys []alloc.Why
	for _, f := range preview.Fills {
		sizes, whys = append(sizes, f.Size), append(whys, f.Why)
	}
	require.Equal(t, []ot.Size{4, 5, 6, 7, 1, 1}, sizes)
	require.Equal(t, []alloc.Why{
		{Step: ot.StepTop, Pot: 24, Claim: 4, Claims: 4},
		{Step: ot.StepLead, Pot: 20, Claim: 25, Claims: 100},
		{Step: ot.StepSplit, Pot: 6, Claim: 90, Claims: 90},
		{Step: ot.StepProRata, Pot: 9, Claim: 84, Claims: 99},
		{Step: ot.StepLeveling, Pot: 2, Claim: 1, Claims: 2},
		{Step: ot.StepLeveling, Pot: 2, Claim: 1, Claims: 2},
	}, whys)
}

// The engine fills a price-time level of orders without running the strategy.
func TestWhatIfExplainsPriceTimeAsItsStageDoes(t *testing.T) {
	for _, s := range []alloc.Strategy{alloc.PriceTime{}, alloc.Compose("by-stage", alloc.TimePriority)} {
		d := newDesk(t, withStrategy(s), myMarket+"order a A sell 4@1.00\norder b A sell 90@1.00\norder c A sell 5@1.00")
		preview, err := d.WhatIf(limitOrder(99, 99, ot.Buy, 24, "1.00"))
		require.NoError(t, err)
		require.Len(t, preview.Fills, 2)
		require.Equal(t, alloc.Why{Step: ot.StepTime, Pot: 24, Claim: 4, Claims: 4}, preview.Fills[0].Why, s.Name())
		require.Equal(t, alloc.Why{Step: ot.StepTime, Pot: 20, Claim: 90, Claims: 90}, preview.Fills[1].Why, s.Name())
	}
}

var laterStrategies = []string{"globex-a", "globex-c", "globex-k", "makers-first", "falling-entitlement"}

func TestALaterStrategyIsUnknownToBehaviour1UnlessTheConfigNamesIt(t *testing.T) {
	for _, name := range laterStrategies {
		list := msg.ListClass(0, ot.Class{Underlying: xyz, Allocation: name})
		e := newEngine(t, newEngine(t, match.Config{}).Config())
		require.Equal(t, msg.ReasonUnknownAllocation, e.Apply(nil, list.WithBehaviour(1))[0].Reason, name)
		accept(t, e, nil, list)

		named := match.Config{Strategies: map[string]alloc.Strategy{name: alloc.PriceTime{}}}
		e = newEngine(t, named)
		accept(t, e, nil, list.WithBehaviour(1))
		_, err := match.Restore(snapshotOf(t, e), match.Config{})
		require.ErrorIs(t, err, match.ErrRules, "the built-in one does not stand in for the caller's")
	}
}

func TestTheReleasesFilesOpenUnderTheConfigOfAnEngineThatUsesLaterStrategies(t *testing.T) {
	d := newDesk(t, match.Config{}, "class A alloc=globex-k\nclass B alloc=makers-first")
	config := restored(t, d.Engine).Config()
	r, err := journal.NewReader(bytes.NewReader(readGolden(t, ".journal")), config)
	require.NoError(t, err)
	require.Equal(t, r.Header().Rules, config.Rules(), "the text that the release wrote")

	v := &venue{}
	v.engine, err = match.Restore(readGolden(t, ".snapshot"), config, &v.log, &v.sim)
	require.NoError(t, err)
	require.Equal(t, goldenEvents(t), v.apply(golden(t).after...))
}

func TestBehaviour1RefusesAProfessional(t *testing.T) {
	newDesk(t, match.Config{}, "behaviour 1\n"+openMarket+`
		order a S1 buy 1@1.00 professional
		> rejected a reason=bad-capacity
		complex b buy 1@1.00 +1:S1 -1:S2 professional
		> rejected b reason=bad-capacity
		floor c S1 buy 1@1.00 professional
		> rejected c reason=bad-capacity`)
}

// quotedClass returns a function that has five makers move their quotes, and an order
// then take 25 contracts.
func quotedClass(tb testing.TB, allocation string) (turn func()) {
	tb.Helper()
	e := newDesk(tb, match.Config{TradeHistory: 16, Limiter: func() risk.Limiter { return risk.Off{} }},
		strings.Replace(earlyMarket, "class XYZ", "class XYZ alloc="+allocation, 1)+"maker F4 XYZ remote\nmaker F5 XYZ remote\nopen XYZ").Engine
	taker := limitOrder(9, 1, ot.Buy, 25, "2.00")
	var events []msg.Event
	var offset ot.Price
	return func() {
		offset = 5*ot.Cent - offset
		for firm := ot.FirmID(1); firm <= 5; firm++ {
			size := 10 + 10*ot.Size(firm)
			events = accept(tb, e, events, msg.Quote(e.Now(), ot.Quote{
				Firm: firm, Series: 1, Bid: ot.Level{Price: ot.Dollar + offset, Size: size}, Ask: ot.Level{Price: 150*ot.Cent - offset, Size: size},
			}))
		}
		events = accept(tb, e, events, msg.Submit(e.Now(), taker))
	}
}

func TestALaterStrategysClassAllocatesNothingOnceWarm(t *testing.T) {
	for _, name := range laterStrategies {
		turn := quotedClass(t, name)
		for range 50 {
			turn()
		}
		require.Zero(t, testing.AllocsPerRun(20, turn), name)
	}
}

func BenchmarkAllocations(b *testing.B) {
	for _, name := range append([]string{"amex", "price-time"}, laterStrategies...) {
		b.Run(name, func(b *testing.B) {
			turn := quotedClass(b, name)
			for b.Loop() {
				turn()
			}
		})
	}
}
