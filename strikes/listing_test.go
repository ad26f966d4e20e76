package strikes_test

import (
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	ot "github.com/curbmatch/curb/ordertypes"
	. "github.com/curbmatch/curb/strikes" //nolint:revive // the clause names read as the rule does
)

var (
	usd   = ot.MustParsePrice
	day   = ot.MustParseDate
	today = day("2011-09-15")
	near  = day("2011-10-22")
	leaps = day("2013-01-19")

	inDollar = Programs{Dollar: true}
	inLEAPS  = Programs{DollarLEAPS: true}
	inHalf   = Programs{HalfDollar: true}
)

func prices(list string) []ot.Price {
	var all []ot.Price
	for _, s := range strings.Fields(list) {
		all = append(all, usd(s))
	}
	return all
}

func closedAt(price string, in Programs) Class {
	return Class{Today: today, Programs: in, Prices: Prices{Close: usd(price)}}
}

func expiration(expiry ot.Date, listed string) Expiration {
	e := Expiration{Expiry: expiry}
	for _, p := range prices(listed) {
		e.Listed = append(e.Listed, Strike{Price: p})
	}
	return e
}

// addable returns the strikes up to top that keep accepts, or all if it is nil.
func addable(t *testing.T, c Config, class Class, e Expiration, top string, keep func(Clause) bool) []ot.Price {
	t.Helper()
	rulings, err := c.Addable(class, e, 0, usd(top))
	require.NoError(t, err)
	var list []ot.Price
	for _, r := range rulings {
		if keep == nil || keep(r.Clause) {
			list = append(list, r.Strike)
		}
	}
	return list
}

func isWing(c Clause) bool { return c == Wing }

// rules checks the clause that each strike gets.
func rules(t *testing.T, c Config, class Class, e Expiration, want map[string]Clause) {
	t.Helper()
	for strike, clause := range want {
		got, err := c.Check(class, e, usd(strike))
		require.NoError(t, err)
		assert.Equal(t, clause.String(), got.Clause.String(), "strike %s at %+v", strike, class.Prices)
	}
}

type want = map[string]Clause

func TestTheRulesTwoDollarExample(t *testing.T) {
	assert.Equal(t, prices("1 2 3 4 5 6 7"), addable(t, Config{}, closedAt("2", inDollar), expiration(near, ""), "9.99", nil))
}

func TestTheRulesWingExample(t *testing.T) {
	class, e := closedAt("24.50", inDollar), expiration(leaps, "15 20 25 30 35")
	assert.Equal(t, prices("18 22 27 32"), addable(t, Config{}, class, e, "100", func(c Clause) bool { return c.Program() == Dollar }))
}

func TestStandardIntervalsChangeAt25And200(t *testing.T) {
	class, e := closedAt("100", Programs{}), expiration(near, "")
	assert.Equal(t, prices("2.5 5 7.5 10 12.5 15 17.5 20 22.5 25 30 35"), addable(t, Config{}, class, e, "35", nil))
	rules(t, Config{}, class, e, want{"27.5": OffInterval, "24": OffInterval, "195": StandardInterval,
		"200": StandardInterval, "205": OffInterval, "210": StandardInterval, "99990": StandardInterval})
}

func TestStandardIntervalsAreASetting(t *testing.T) {
	c := Config{Standard: []Tier{{UpTo: usd("55"), Interval: usd("2.5")}, {UpTo: usd("100"), Interval: usd("20")}}}
	e := expiration(near, "")
	assert.Equal(t, prices("50 52.5 55 60 80 100"), addable(t, c, closedAt("60", Programs{}), e, "500", nil)[19:])
	rules(t, c, closedAt("40", inDollar), e, want{"47.5": NoTwoFifty, "52.5": StandardInterval})
}

func TestDollarStrikesRangeAroundThePrice(t *testing.T) {
	for price, want := range map[string]want{
		"0.40":    {"1": FiveAbove, "4": FiveAbove, "6": Beyond100Percent},
		"2":       {"4": Within100Percent, "6": FiveAbove, "7": FiveAbove, "8": Beyond100Percent},
		"2.99":    {"7": FiveAbove, "8": Beyond100Percent},
		"3":       {"8": FiveAbove, "9": Beyond100Percent},
		"8.4999":  {"16": Within100Percent, "17": Beyond100Percent},
		"8.50":    {"17": Within100Percent, "18": Beyond100Percent},
		"20":      {"1": Within100Percent, "39": Within100Percent, "41": Beyond100Percent},
		"20.0001": {"9": Beyond50Percent, "11": Within50Percent, "29": Within50Percent, "31": Beyond50Percent},
		"21.9999": {"11": Within50Percent, "33": Beyond50Percent},
		"22":      {"11": Within50Percent, "33": Within50Percent, "34": Beyond50Percent},
		"22.0001": {"11": Beyond50Percent, "33": Within50Percent},
		"45":      {"49": Within50Percent, "50": StandardInterval, "51": AboveFifty, "44.50": OffInterval},
	} {
		rules(t, Config{}, closedAt(price, inDollar), expiration(near, ""), want)
	}
}

func TestFiftyIsADollarStrike(t *testing.T) {
	c := Config{Standard: []Tier{{Interval: usd("20")}}}
	rules(t, c, closedAt("45", inDollar), expiration(near, ""), want{"50": Within50Percent, "51": AboveFifty})
}

func TestHighMeasuresStrikesAboveAndLowStrikesBelow(t *testing.T) {
	class, e := closedAt("30", inDollar), expiration(near, "")
	class.Prices = Prices{Close: usd("30"), Last: usd("22"), High: usd("24"), Low: usd("20")}
	rules(t, Config{}, class, e, want{"1": Within100Percent, "36": Within50Percent, "37": Beyond50Percent})
	rules(t, Config{Measure: LastPrice}, class, e, want{"9": Beyond50Percent, "33": Within50Percent, "34": Beyond50Percent})
	rules(t, Config{Measure: PreviousClose}, class, e, want{"14": Beyond50Percent, "44": Within50Percent, "46": Beyond50Percent})

	class.Prices = Prices{Close: usd("30"), Last: usd("22")} // pre-market
	rules(t, Config{}, class, e, want{"11": Within50Percent, "34": Beyond50Percent})
}

func TestRangeIsExact(t *testing.T) {
	for price, bounds := range map[string]string{"2": "0 7", "20": "0 40", "20.0001": "10.0001 30.0001", "600": "300 900"} {
		low, high, err := Config{}.Range(Prices{Close: usd(price)})
		require.NoError(t, err)
		assert.Equal(t, prices(bounds), []ot.Price{low, high}, price)
	}
}

func TestACloseOfFiftyFreezesUntilACloseBelow(t *testing.T) {
	e := expiration(near, "")
	rules(t, Config{}, closedAt("49.9999", inDollar), e, want{"48": Within50Percent})
	rules(t, Config{}, closedAt("50", inDollar), e, want{"48": Frozen, "45": StandardInterval, "22.5": NoTwoFifty})
	rules(t, Config{}, closedAt("50", inDollar), expiration(leaps, "45 50"), want{"48": Frozen})
	rules(t, Config{}, closedAt("50", inLEAPS), expiration(leaps, ""), want{"4": Frozen})

	class := closedAt("50", inDollar)
	class.Prices.Last = usd("45") // only a close thaws
	rules(t, Config{}, class, e, want{"48": Frozen})
	class.Prices = Prices{Close: usd("49"), Last: usd("55")} // and only a close freezes
	rules(t, Config{}, class, e, want{"48": Within50Percent})
}

func TestNoTwoFiftyIntervalsInTheDollarProgram(t *testing.T) {
	for _, expiry := range []ot.Date{near, leaps} {
		rules(t, Config{}, closedAt("10", inDollar), expiration(expiry, ""),
			want{"2.5": NoTwoFifty, "22.5": NoTwoFifty, "47.5": NoTwoFifty, "10": StandardInterval})
	}
}

func TestWingsPointAwayFromThePrice(t *testing.T) {
	e := expiration(leaps, "15 20 25 30 35")
	for price, wings := range map[string]string{"24.9999": "18 22 27 32", "25": "18 23 27 32", "19.9999": "17 22 27 32"} {
		assert.Equal(t, prices(wings), addable(t, Config{}, closedAt(price, inDollar), e, "50", isWing), price)
	}
	class := closedAt("19", inDollar)
	class.Prices = Prices{Close: usd("19"), Last: usd("24.50"), High: usd("26"), Low: usd("19")}
	assert.Equal(t, prices("18 22 27 32"), addable(t, Config{}, class, e, "50", isWing), "wings go by the last price")
}

func TestOneWingInEachListedPair(t *testing.T) {
	rules(t, Config{}, closedAt("24.50", inDollar), expiration(leaps, "15 16 20 23 25 30 40 45 50 55"), want{
		"18": SecondWing, "22": SecondWing, "27": Wing, "28": NotAWing, "26": NotAWing,
		"13": WingNeedsPair, "32": WingNeedsPair, "42": Beyond50Percent, "52": AboveFifty})
}

func TestLongTermStrikesKeepMoreThanADollarApart(t *testing.T) {
	class := closedAt("24.50", inDollar)
	rules(t, Config{}, class, expiration(leaps, "20 22.5 25 29 36.01"),
		want{"22": WithinOneDollar, "30": WithinOneDollar, "35": StandardInterval})
	rules(t, Config{}, class, expiration(leaps, "31 33.99"), want{"30": WithinOneDollar, "35": StandardInterval})
	rules(t, Config{}, closedAt("24.50", Programs{}), expiration(leaps, "29"), want{"30": StandardInterval})
}

func TestLongTermEndsUnderNineMonths(t *testing.T) {
	for from, nineMonths := range map[string]string{
		"2011-09-15": "2012-06-15", "2011-05-31": "2012-02-29", "2012-05-30": "2013-02-28", "2011-03-31": "2011-12-31",
	} {
		class := closedAt("24.50", inDollar)
		class.Today = day(from)
		rules(t, Config{}, class, expiration(day(nineMonths), "20 24 25 29"), want{"23": NotAWing, "30": WithinOneDollar})
		rules(t, Config{}, class, expiration(day(nineMonths)-1, "20 24 25 29"), want{"23": Within50Percent, "30": StandardInterval})
	}
}

func TestDollarLEAPSUpToFive(t *testing.T) {
	rules(t, Config{}, closedAt("3", inLEAPS), expiration(leaps, ""),
		want{"1": LEAPSUpToFive, "2": LEAPSUpToFive, "4": LEAPSUpToFive, "6": OffInterval, "1.5": OffInterval})
	rules(t, Config{}, closedAt("3", inLEAPS), expiration(leaps, "2.5"),
		want{"1": LEAPSUpToFive, "2": NearTwoFifty, "3": NearTwoFifty, "4": LEAPSUpToFive})
	rules(t, Config{}, closedAt("3", inLEAPS), expiration(near, ""), want{"1": OffInterval})
	rules(t, Config{}, closedAt("3", Programs{Dollar: true, DollarLEAPS: true}), expiration(leaps, "2 4"),
		want{"3": LEAPSUpToFive, "5": LEAPSUpToFive, "6": NotAWing})
}

func TestHalfDollarStrikesUpToFiveFifty(t *testing.T) {
	e := expiration(near, "")
	assert.Equal(t, prices("0.5 1 1.5 2 2.5 3 3.5 4 4.5 5 5.5 7.5"), addable(t, Config{}, closedAt("3", inHalf), e, "8", nil))
	rules(t, Config{}, closedAt("9", inHalf), e, want{"5.5": HalfDollarInterval, "6": AboveFiveFifty, "0.25": OffInterval})
	rules(t, Config{}, closedAt("3", Programs{Dollar: true, HalfDollar: true}), e,
		want{"2.5": HalfDollarInterval, "7.5": NoTwoFifty, "6": Within100Percent})
}

func TestAProgramThatIsOffListsNothing(t *testing.T) {
	off := Config{DollarClasses: Off, DollarLEAPSClasses: Off, HalfDollarClasses: Off}
	class := closedAt("3", Programs{Dollar: true, DollarLEAPS: true, HalfDollar: true})
	for _, expiry := range []ot.Date{near, leaps} {
		assert.Equal(t, prices("2.5 5 7.5"), addable(t, off, class, expiration(expiry, ""), "9", nil))
	}
}

func TestNothingIsListedTwiceOrAfterExpiry(t *testing.T) {
	class := closedAt("10", inDollar)
	rules(t, Config{}, class, expiration(today, "11 10"), want{"10": AlreadyListed, "12": Within100Percent})
	rules(t, Config{}, class, expiration(today-1, ""), want{"10": Expired})
}

func TestAddableTakesAnyBounds(t *testing.T) {
	class, e := closedAt("10", Programs{}), expiration(near, "")
	all, err := Config{}.Addable(class, e, 0, math.MaxInt64)
	require.NoError(t, err)
	assert.Len(t, all, 10+35+9979) // to $25, to $200, to $99,990

	none, err := Config{}.Addable(class, e, math.MaxInt64, math.MaxInt64)
	require.NoError(t, err)
	assert.Empty(t, none)
	_, err = Config{}.Addable(class, e, 2, 1)
	assert.ErrorContains(t, err, "bounds")
}

func TestBadInputNamesItsField(t *testing.T) {
	for field, spoil := range map[string]func(*Config, *Class, *Expiration){
		"Config.Measure":       func(c *Config, _ *Class, _ *Expiration) { c.Measure = 9 },
		"limit of -2":          func(c *Config, _ *Class, _ *Expiration) { c.HalfDollarClasses = -2 },
		"Standard[0].Interval": func(c *Config, _ *Class, _ *Expiration) { c.Standard = []Tier{{}} },
		"Standard[0].UpTo":     func(c *Config, _ *Class, _ *Expiration) { c.Standard = []Tier{{Interval: ot.Dollar}, {}} },
		"17 tiers":             func(c *Config, _ *Class, _ *Expiration) { c.Standard = make([]Tier, 17) },
		"Class.Today":          func(_ *Config, c *Class, _ *Expiration) { c.Today = 0 },
		"Prices.Close":         func(_ *Config, c *Class, _ *Expiration) { c.Prices.Close = 0 },
		"Prices.Last -":        func(_ *Config, c *Class, _ *Expiration) { c.Prices.Last = -1 },
		"Prices.High 9":        func(_ *Config, c *Class, _ *Expiration) { c.Prices.High = math.MaxInt64 },
		"both or neither":      func(_ *Config, c *Class, _ *Expiration) { c.Prices.High = 1 },
		"above High":           func(_ *Config, c *Class, _ *Expiration) { c.Prices.High, c.Prices.Low = 1, 2 },
		"Prices.Last: missing": func(_ *Config, c *Class, _ *Expiration) { c.Prices.High, c.Prices.Low = 2, 1 },
		"Expiration.Expiry":    func(_ *Config, _ *Class, e *Expiration) { e.Expiry = 0 },
		"appears twice":        func(_ *Config, _ *Class, e *Expiration) { *e = expiration(near, "5 6 5") },
		"Listed: strike 0.00":  func(_ *Config, _ *Class, e *Expiration) { e.Listed[0].Price = 0 },
		"open interest":        func(_ *Config, _ *Class, e *Expiration) { e.Listed[0].PutInterest = -1 },
		"no such Program":      func(_ *Config, _ *Class, e *Expiration) { e.Listed[0].Program = 9 },
		"Expiration.Requests":  func(_ *Config, _ *Class, e *Expiration) { e.Requests = []ot.Price{ot.MaxPrice} },
		"over the limit":       func(_ *Config, _ *Class, e *Expiration) { e.Listed = make([]Strike, MaxStrikes+1) },
	} {
		c, class, e := Config{}, closedAt("10", inDollar), expiration(near, "10")
		spoil(&c, &class, &e)
		_, err := c.Check(class, e, ot.Dollar)
		assert.ErrorContains(t, err, field)
		_, err = c.Addable(class, e, 0, ot.Dollar)
		assert.ErrorContains(t, err, field)
	}
	_, err := Config{}.Check(closedAt("10", inDollar), expiration(near, ""), 0)
	assert.ErrorContains(t, err, "strike 0.00")
}

func TestEveryClauseIsNamedAndExplained(t *testing.T) {
	for c := StandardInterval; c <= AboveFiveFifty; c++ {
		var back Clause
		require.NoError(t, back.UnmarshalText([]byte(c.String())))
		assert.Equal(t, c, back)
		assert.NotEmpty(t, c.Explain(), c)
	}
	assert.Equal(t, "above-five-fifty", AboveFiveFifty.String())
	assert.False(t, Clause(0).Allows())
	assert.Empty(t, Clause(200).Explain())
}
