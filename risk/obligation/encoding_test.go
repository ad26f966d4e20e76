package obligation_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/curbmatch/curb/match"
	"github.com/curbmatch/curb/match/matchtest"
	"github.com/curbmatch/curb/match/recovery"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/risk/obligation"
)

func reports(m *obligation.Monitor, now ot.Time) string {
	return fmt.Sprint(m.Appointments(), m.Quoting(now), m.Volume(), m.SmallOrders(), m.StepUps())
}

func stored(t require.TestingT, p match.Part) []byte {
	data, err := p.MarshalBinary()
	require.NoError(t, err)
	return data
}

func TestARestartChangesNoReport(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		engine, err := match.New(match.Config{})
		require.NoError(t, err)
		var steady, restarted obligation.Monitor
		var steadyCounter, restartedCounter obligation.OrderCounter
		for _, m := range []*obligation.Monitor{&steady, &restarted} {
			require.NoError(t, m.Register(1, obligation.Membership{Permits: 2, Zone: []ot.Symbol{ot.MustParseSymbol("XYZ")}}))
		}
		for i, c := range matchtest.Sessions(matchtest.Options{With: matchtest.LaterFeatures()}).Draw(t, "session") {
			events := engine.Apply(nil, c)
			for _, r := range []recovery.Reader{&steady, &restarted, &steadyCounter, &restartedCounter} {
				require.NoError(t, r.Follow(c, events))
			}
			if i%23 == 0 {
				require.NoError(t, restarted.UnmarshalBinary(stored(t, &restarted)))
				require.NoError(t, restartedCounter.UnmarshalBinary(stored(t, &restartedCounter)))
			}
		}
		require.Equal(t, reports(&steady, engine.Now()), reports(&restarted, engine.Now()))
		require.Equal(t, stored(t, &steady), stored(t, &restarted))
		require.Equal(t, fmt.Sprint(steadyCounter.Report()), fmt.Sprint(restartedCounter.Report()))
	})
}
