package strikes_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/curbmatch/curb/strikes"
)

// dollarStrikes lists strikes under the $1 program, with open interest in the
// calls and puts named.
func dollarStrikes(listed, calls, puts string) strikes.Expiration {
	e := expiration(near, listed)
	for i := range e.Listed {
		s := &e.Listed[i]
		s.Program = strikes.Dollar
		if slices.Contains(prices(calls), s.Price) {
			s.CallInterest = 1
		}
		if slices.Contains(prices(puts), s.Price) {
			s.PutInterest = 1
		}
	}
	return e
}

func review(t *testing.T, class strikes.Class, e strikes.Expiration) strikes.Findings {
	t.Helper()
	findings, err := strikes.Config{}.Review(class, e)
	require.NoError(t, err)
	return findings
}

func TestReviewDelistsOnlyBeyondTheOpenInterest(t *testing.T) {
	e := dollarStrikes("34 9 11 12 13 21 28 29 31", "29", "12")
	e.Listed = append(e.Listed, strikes.Strike{Price: usd("35")})
	e.Requests = prices("31 21")
	before := slices.Clone(e.Listed)
	assert.Equal(t, strikes.Findings{
		{Strike: usd("9"), Outcome: strikes.Delist},
		{Strike: usd("11"), Outcome: strikes.Delist},
		{Strike: usd("12"), Outcome: strikes.KeepOpenInterest},
		{Strike: usd("13"), Outcome: strikes.KeepBetween},
		{Strike: usd("21"), Outcome: strikes.KeepNearPrice},
		{Strike: usd("28"), Outcome: strikes.KeepBetween},
		{Strike: usd("29"), Outcome: strikes.KeepOpenInterest},
		{Strike: usd("31"), Outcome: strikes.KeepRequested},
		{Strike: usd("34"), Outcome: strikes.Delist},
		{Strike: usd("35"), Outcome: strikes.KeepOtherProgram},
	}, review(t, closedAt("20", inDollar), e))
	assert.Equal(t, before, e.Listed, "the caller's slice is left alone")
}

func TestExactlyFiveDollarsAwayIsKept(t *testing.T) {
	e := dollarStrikes("16 21 26", "21", "")
	for price, delist := range map[string]string{"21": "", "21.0001": "16", "20.9999": "26"} {
		class := closedAt("40", inDollar)
		class.Prices.Last = usd(price)
		assert.Equal(t, prices(delist), review(t, class, e).Delist(), price)
	}
}

func TestWithNoOpenInterestEveryFarStrikeGoes(t *testing.T) {
	assert.Equal(t, prices("12 14 26"), review(t, closedAt("20", inDollar), dollarStrikes("12 14 19 26", "", "")).Delist())
}

func TestOpenInterestInAStandardStrikeShieldsDollarStrikes(t *testing.T) {
	e := dollarStrikes("21 28 31", "21", "")
	e.Listed = append(e.Listed, strikes.Strike{Price: usd("30"), PutInterest: 4})
	assert.Equal(t, prices("31"), review(t, closedAt("20", inDollar), e).Delist())
}

func TestReviewIsOnlyForTheDollarProgram(t *testing.T) {
	e := dollarStrikes("1 2 3", "", "")
	assert.Empty(t, review(t, closedAt("20", inHalf), e).Delist())
	e.Listed[0].Program, e.Listed[1].Program = strikes.HalfDollar, strikes.DollarLEAPS
	assert.Equal(t, prices("3"), review(t, closedAt("60", inDollar), e).Delist(), "a frozen class is still reviewed")
	_, err := strikes.Config{}.Review(strikes.Class{Today: today}, e)
	assert.ErrorContains(t, err, "Prices.Close")
}

func TestAHolderMayAddAStrikeThatTheReviewWouldRemove(t *testing.T) {
	e := dollarStrikes("9 24", "9 24", "")
	e.Requests = prices("8 11 41 51 37.5 33")
	rules(t, strikes.Config{}, closedAt("24", inDollar), e, want{
		"8": strikes.HolderRequest, "41": strikes.HolderRequest, "42": strikes.Beyond50Percent,
		"11": strikes.Beyond50Percent, // between strikes with open interest, so not up for delisting
		"33": strikes.Within50Percent, "51": strikes.AboveFifty, "37.5": strikes.NoTwoFifty})
	rules(t, strikes.Config{}, closedAt("50", inDollar), e, want{"8": strikes.Frozen})
}

func TestExchangesDelistWhatAllAgreeOn(t *testing.T) {
	ours := prices("34 9 11 9")
	assert.Equal(t, prices("9 34"), strikes.Reconcile(ours, prices("34 11 9 8"), prices("36 34 9")))
	assert.Equal(t, prices("9 11 34"), strikes.Reconcile(ours))
	assert.Empty(t, strikes.Reconcile(ours, nil))
	assert.Equal(t, prices("34 9 11 9"), ours)
}
