package risk_test

import (
	"encoding/binary"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/curbmatch/curb/internal/wire"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/risk"
)

func busyCounter(t testing.TB) *risk.Counter {
	c := risk.NewCounter(risk.Config{})
	require.NoError(t, c.SetThreshold(abc, global, 7))
	require.NoError(t, c.SetThreshold(abc, ibm, 10))
	for range 3 {
		c.Count(hit(5*second, abc, ibm))
		c.Count(hit(5*second, abc, xyz))
		c.Count(hit(4*second, other, xyz))
	}
	return c
}

func marshal(t testing.TB, c *risk.Counter) []byte {
	data, err := c.MarshalBinary()
	require.NoError(t, err)
	return data
}

type record struct {
	firm              ot.FirmID
	threshold, trades int
	last              ot.Time
}

// stored spells records in IBM, sound or not, with a checksum that holds.
func stored(version uint64, records ...record) []byte {
	var w wire.Writer
	w.Header("CURBRISK", version)
	w.Count(len(records))
	for _, r := range records {
		wire.PutUint(&w, r.firm)
		w.Symbol(ibm)
		wire.PutInt(&w, r.threshold)
		wire.PutInt(&w, r.trades)
		wire.PutInt(&w, r.last)
	}
	return w.Seal()
}

func TestACopyCarriesOnWhereTheOriginalWas(t *testing.T) {
	before := marshal(t, busyCounter(t))
	c := new(risk.Counter)
	c.Count(hit(5*second, abc, spy)) // reading replaces this
	require.NoError(t, c.UnmarshalBinary(before))
	assert.Equal(t, before, marshal(t, c))
	assert.Equal(t, 10-3, tradesUntilStopped(c, 5*second, abc, ibm))
	assert.Equal(t, 7-3, tradesUntilStopped(c, 5*second, abc, xyz))
	assert.Equal(t, 50, tradesUntilStopped(c, 5*second, other, xyz))
	require.NoError(t, c.SetThreshold(abc, global, 9))
	assert.Equal(t, 2, tradesUntilStopped(c, 5*second, abc, xyz))
}

func TestTheStoredLayoutIsFixed(t *testing.T) {
	var c risk.Counter
	require.NoError(t, c.SetThreshold(abc, ibm, 10))
	c.Count(hit(second, abc, ibm))
	assert.Equal(t, stored(1, record{abc, 10, 1, second}), marshal(t, &c))
}

func TestEqualStatesGiveEqualBytesWhateverTheSettings(t *testing.T) {
	up, down := risk.NewCounter(risk.Config{}), risk.NewCounter(risk.Config{Phase: 5, DefaultThreshold: 9})
	for firm := range ot.FirmID(50) {
		up.Count(hit(1, 1+firm, xyz))
		down.Count(hit(1, 50-firm, xyz))
	}
	down.Count(hit(1, abc, ibm))
	down.Clear(abc, ibm)
	assert.Equal(t, marshal(t, up), marshal(t, down))
	require.NoError(t, down.UnmarshalBinary(marshal(t, &risk.Counter{})))
	assert.Equal(t, 9, down.Threshold(abc, xyz))
	assert.Zero(t, down.Trades(1, abc, xyz))
}

func TestDamagedStateIsRefusedAndChangesNothing(t *testing.T) {
	c := busyCounter(t)
	good := marshal(t, c)
	for i := range good {
		flipped := slices.Clone(good)
		flipped[i] ^= 0x10
		assert.Error(t, c.UnmarshalBinary(flipped), "byte %d", i)
		assert.Error(t, c.UnmarshalBinary(good[:i]), "length %d", i)
	}
	assert.ErrorIs(t, c.UnmarshalBinary(stored(2)), wire.ErrVersion)
	for fault, records := range map[string][]record{
		"out of order":           {{2, 5, 0, 0}, {1, 5, 0, 0}},
		"repeated":               {{1, 5, 0, 0}, {1, 5, 0, 0}},
		"from 5 to 100":          {{1, 101, 0, 0}},
		"count -1 is impossible": {{1, 5, -1, 0}},
		"count 0 is impossible":  {{1, 5, 0, second}},
	} {
		err := c.UnmarshalBinary(stored(1, records...))
		assert.ErrorIs(t, err, wire.ErrCorrupt)
		assert.ErrorContains(t, err, fault)
	}
	assert.Equal(t, good, marshal(t, c))
}

func FuzzUnmarshalBinary(f *testing.F) {
	good := marshal(f, busyCounter(f))
	f.Add(good[:len(good)-wire.ChecksumSize])
	f.Fuzz(func(t *testing.T, body []byte) {
		var c risk.Counter
		if data := binary.LittleEndian.AppendUint32(slices.Clone(body), wire.Checksum(0, body)); c.UnmarshalBinary(data) == nil {
			require.Equal(t, data, marshal(t, &c))
		}
		c.Count(hit(5*second, abc, ibm))
		require.Positive(t, c.Trades(5*second, abc, ibm))
	})
}
