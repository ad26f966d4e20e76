package strikes_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/strikes"
)

var xyz, cboe = ot.MustParseSymbol("XYZ"), ot.MustParseSymbol("CBOE")

// weekdays gives every weekday from one date to another the same volume.
func weekdays(from, to string, contracts int64) []strikes.DailyVolume {
	var days []strikes.DailyVolume
	for d := day(from); d <= day(to); d++ {
		if d.Weekday() != time.Saturday && d.Weekday() != time.Sunday {
			days = append(days, strikes.DailyVolume{Date: d, Contracts: contracts})
		}
	}
	return days
}

// candidate passes every entry test, with nothing to spare for the $0.50 program.
func candidate(name string) strikes.Candidate {
	return strikes.Candidate{Underlying: ot.MustParseSymbol(name), Kind: strikes.Stock, Close: usd("5"),
		Today: today, Volumes: weekdays("2011-06-01", "2011-08-31", 1000)}
}

func TestEachProgramHasItsClassLimit(t *testing.T) {
	var r strikes.Roster
	for p, limit := range map[strikes.Program]int{strikes.Dollar: 150, strikes.DollarLEAPS: 200, strikes.HalfDollar: 20} {
		for i := range limit {
			require.Equal(t, limit-i, r.Room(p))
			require.NoError(t, r.Add(p, candidate(fmt.Sprint("S", i))))
		}
		require.ErrorIs(t, r.Add(p, candidate("XYZ")), strikes.ErrFull)
		require.NoError(t, r.Remove(p, ot.MustParseSymbol("S7")))
		require.NoError(t, r.Add(p, candidate("XYZ")))
	}
	assert.Equal(t, strikes.Programs{Dollar: true, DollarLEAPS: true, HalfDollar: true}, r.Programs(xyz))
	assert.Zero(t, r.Programs(ot.MustParseSymbol("S7")))
	assert.Equal(t, inLEAPS, r.Programs(ot.MustParseSymbol("S199")))
}

func TestAnotherExchangesDesignationTakesNoPlaceAndNoTest(t *testing.T) {
	r, err := strikes.NewRoster(strikes.Config{DollarClasses: 1, HalfDollarClasses: 1})
	require.NoError(t, err)
	theirs := strikes.Candidate{Underlying: xyz, Kind: strikes.Stock, DesignatedBy: cboe}
	for _, p := range []strikes.Program{strikes.Dollar, strikes.HalfDollar} {
		require.NoError(t, r.Add(p, candidate("OWN")))
		require.NoError(t, r.Add(p, theirs))
		require.NoError(t, r.Remove(p, xyz))
		assert.Zero(t, r.Room(p))
	}
	assert.ErrorContains(t, r.Add(strikes.DollarLEAPS, theirs), "903.06(c)")
}

func TestEntryTests(t *testing.T) {
	for name, test := range map[string]struct {
		program strikes.Program
		change  func(*strikes.Candidate)
		want    error
	}{
		"close under $50":    {strikes.Dollar, func(c *strikes.Candidate) { c.Close = usd("49.9999") }, nil},
		"close of $50":       {strikes.Dollar, func(c *strikes.Candidate) { c.Close = usd("50") }, strikes.ErrClose},
		"LEAPS at any close": {strikes.DollarLEAPS, func(c *strikes.Candidate) { c.Close = usd("80") }, nil},
		"$5 and 1,000 a day": {strikes.HalfDollar, func(*strikes.Candidate) {}, nil},
		"close over $5":      {strikes.HalfDollar, func(c *strikes.Candidate) { c.Close++ }, strikes.ErrClose},
		"one contract short": {strikes.HalfDollar, func(c *strikes.Candidate) { c.Volumes[9].Contracts-- }, strikes.ErrVolume},
		"two months":         {strikes.HalfDollar, func(c *strikes.Candidate) { c.Volumes = c.Volumes[22:] }, strikes.ErrVolumeHistory},
		"fund":               {strikes.DollarLEAPS, func(c *strikes.Candidate) { c.Kind = strikes.Fund }, strikes.ErrNotStock},
		"their index":        {strikes.Dollar, func(c *strikes.Candidate) { c.Kind, c.DesignatedBy = strikes.Index, cboe }, strikes.ErrNotStock},
	} {
		var r strikes.Roster
		c := candidate("XYZ")
		test.change(&c)
		assert.ErrorIs(t, r.Add(test.program, c), test.want, name)
		assert.Equal(t, test.want == nil, len(r.Members()) == 1, name)
	}
}

func TestRosterRefusesBadChanges(t *testing.T) {
	r, err := strikes.NewRoster(strikes.Config{HalfDollarClasses: strikes.Off})
	require.NoError(t, err)
	require.NoError(t, r.Add(strikes.Dollar, candidate("XYZ")))
	abc := ot.MustParseSymbol("ABC")
	assert.ErrorIs(t, r.Add(strikes.Dollar, candidate("XYZ")), strikes.ErrMember)
	assert.ErrorIs(t, r.Remove(99, xyz), strikes.ErrNotMember)
	assert.ErrorIs(t, r.Add(strikes.HalfDollar, strikes.Candidate{Underlying: abc, Kind: strikes.Stock, DesignatedBy: cboe}), strikes.ErrFull)
	assert.ErrorContains(t, r.Add(strikes.Standard, candidate("ABC")), "no roster")
	assert.ErrorContains(t, r.Add(99, candidate("ABC")), "no roster")
	assert.ErrorContains(t, r.Add(strikes.Dollar, strikes.Candidate{}), "Underlying")
	assert.ErrorContains(t, r.Add(strikes.Dollar, strikes.Candidate{Underlying: abc}), "Kind")
	assert.ErrorContains(t, r.Add(strikes.Dollar, strikes.Candidate{Underlying: abc, Kind: strikes.Stock}), "Close")
	assert.Equal(t, []strikes.Member{{Underlying: xyz, Program: strikes.Dollar}}, r.Members())
}

func TestARosterIsRestoredFromItsMembers(t *testing.T) {
	members := []strikes.Member{
		{Underlying: ot.MustParseSymbol("ABC"), Program: strikes.Dollar},
		{Underlying: xyz, Program: strikes.Dollar, DesignatedBy: cboe},
		{Underlying: xyz, Program: strikes.HalfDollar},
	}
	r, err := strikes.NewRoster(strikes.Config{}, members[2], members[0], members[1])
	require.NoError(t, err)
	assert.Equal(t, members, r.Members())
	assert.Equal(t, 149, r.Room(strikes.Dollar))
	_, err = strikes.NewRoster(strikes.Config{}, members[0], members[0])
	assert.ErrorIs(t, err, strikes.ErrMember)
}

func TestVolumeIsAveragedOverThreeCalendarMonths(t *testing.T) {
	days := []strikes.DailyVolume{
		{Date: day("2010-10-31"), Contracts: 9000}, {Date: day("2011-02-01"), Contracts: 9000}, // just outside
		{Date: day("2011-01-31"), Contracts: 2000}, {Date: day("2010-11-01"), Contracts: 1001}, {Date: day("2010-12-15")},
	}
	for _, asked := range []string{"2011-02-01", "2011-02-28"} {
		average, err := strikes.AverageVolume(day(asked), days)
		require.NoError(t, err)
		assert.Equal(t, strikes.Average{Contracts: 3001, Days: 3}, average)
	}
	for cause, extra := range map[string]strikes.DailyVolume{
		"appears twice": days[2], "Contracts -1": {Date: day("2011-01-03"), Contracts: -1}, "Date: missing": {},
	} {
		_, err := strikes.AverageVolume(day("2011-02-01"), append([]strikes.DailyVolume{extra}, days...))
		assert.ErrorContains(t, err, cause)
	}
	_, err := strikes.AverageVolume(day("2011-02-01"), days[:4])
	assert.ErrorContains(t, err, "no day in December 2010")
	assert.False(t, strikes.Average{}.AtLeast(0))
}
