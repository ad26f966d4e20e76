package awaysim_test

import (
	"encoding/binary"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/curbmatch/curb/internal/wire"
	"github.com/curbmatch/curb/match"
	"github.com/curbmatch/curb/match/awaysim"
	ot "github.com/curbmatch/curb/ordertypes"
)

// state spells a simulator's bytes, less the checksum. At time now, CBOE offers
// quoted contracts at 0.0005 in series 1, and has route 1 to buy routed of them.
func state(now, quoted, routed int64, next string) []byte {
	data := binary.AppendVarint([]byte("CURBAWAY\x01"), now)
	data = binary.AppendVarint(append(data, "\x02\x04CBOE\x00\x01\x01\x00\x00\x0a"...), quoted)
	data = binary.AppendVarint(append(data, "\x01\x01\x00\x01\x01\x0a"...), routed)
	return append(append(data, 0, byte(len(next))), next+"\x00\x00\x00"...)
}

func sealed(body []byte) []byte {
	return binary.LittleEndian.AppendUint32(slices.Clone(body), wire.Checksum(0, body))
}

func TestDamagedStateIsRefusedAndChangesNothing(t *testing.T) {
	var sim awaysim.Simulator
	good := sealed(state(0, 10, 7, "ISE"))
	require.NoError(t, sim.UnmarshalBinary(good))
	for i := range good {
		flipped := slices.Clone(good)
		flipped[i] ^= 1
		require.Error(t, sim.UnmarshalBinary(flipped))
		require.ErrorIs(t, sim.UnmarshalBinary(good[:i]), match.ErrTruncated)
	}
	for want, body := range map[string][]byte{
		"time -1":                 state(-1, 10, 7, "ISE"),
		"-1 contracts at 0.0005":  state(0, -1, 7, "ISE"),
		"0 contracts at 0.0005":   state(0, 10, 0, "ISE"),
		`exchange "": unnamed`:    state(0, 10, 7, ""),
		`exchange "BOX": unnamed`: state(0, 10, 7, "BOX"),
		"1 bytes after the end":   append(state(0, 10, 7, "ISE"), 0),
	} {
		err := sim.UnmarshalBinary(sealed(body))
		require.ErrorIs(t, err, match.ErrCorrupt)
		require.ErrorContains(t, err, want)
	}
	require.ErrorIs(t, sim.UnmarshalBinary(sealed([]byte("CURBAWAY\x02"))), match.ErrVersion)
	after, err := sim.MarshalBinary()
	require.NoError(t, err)
	require.Equal(t, good, after)
}

// The checksum is made to fit, so that the fuzzer gets past it.
func FuzzStateHasOneSpellingAndEveryRouteIsAnswered(f *testing.F) {
	f.Add(state(0, 10, 7, "ISE"))
	f.Fuzz(func(t *testing.T, body []byte) {
		sim, err := awaysim.New(awaysim.Config{Default: awaysim.Venue{Delay: time.Second, DeclineEvery: 3, FillPercent: 50}})
		require.NoError(t, err)
		if sim.UnmarshalBinary(sealed(body)) != nil {
			return
		}
		again, err := sim.MarshalBinary()
		require.NoError(t, err)
		require.Equal(t, sealed(body), again)
		for c, due := sim.Next(ot.MaxTime); due; c, due = sim.Next(ot.MaxTime) {
			require.GreaterOrEqual(t, c.RouteAnswer().Filled, ot.Size(0))
		}
		_, waiting := sim.NextDeadline()
		require.False(t, waiting)
	})
}
