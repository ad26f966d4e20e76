package risk_test

import (
	"encoding/binary"
	"hash/crc32"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/risk"
)

func busyCounter(t testing.TB) *risk.Counter {
	c := risk.NewCounter(risk.Config{})
	require.NoError(t, c.SetThreshold(abc, global, 7))
	require.NoError(t, c.SetThreshold(abc, ibm, 10))
	for range 3 {
		c.Count(5*second, abc, ibm)
		c.Count(5*second, abc, xyz)
		c.Count(4*second, other, xyz)
	}
	return c
}

func marshal(t testing.TB, c *risk.Counter) []byte {
	data, err := c.MarshalBinary()
	require.NoError(t, err)
	return data
}

// sealed gives a body the checksum that it needs to be read any further.
func sealed(body []byte) []byte {
	return binary.BigEndian.AppendUint32(slices.Clone(body), crc32.ChecksumIEEE(body))
}

func TestACopyCarriesOnWhereTheOriginalWas(t *testing.T) {
	original := busyCounter(t)
	before := marshal(t, original)
	var restored risk.Counter
	restored.Count(5*second, abc, spy) // reading replaces this
	require.NoError(t, restored.UnmarshalBinary(before))
	for _, c := range []*risk.Counter{&restored, original.Clone()} {
		assert.Equal(t, before, marshal(t, c))
		assert.Equal(t, 10-3, tradesUntilStopped(c, 5*second, abc, ibm))
		assert.Equal(t, 7-3, tradesUntilStopped(c, 5*second, abc, xyz))
		assert.Equal(t, 50, tradesUntilStopped(c, 5*second, other, xyz))
		require.NoError(t, c.SetThreshold(abc, global, 9))
		assert.Equal(t, 2, tradesUntilStopped(c, 5*second, abc, xyz))
	}
	assert.Equal(t, before, marshal(t, original))
}

func TestEqualStatesGiveEqualBytesWhateverTheSettings(t *testing.T) {
	up, down := risk.NewCounter(risk.Config{}), risk.NewCounter(risk.Config{Phase: 5, DefaultThreshold: 9})
	for firm := range ot.FirmID(50) {
		up.Count(1, 1+firm, xyz)
		down.Count(1, 50-firm, xyz)
	}
	down.Count(1, abc, ibm)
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
	const secondRecord = 1 + 34 // ABC in IBM: firm 2 bytes, then symbol, threshold, count and time 8 each
	for fault, edit := range map[string]struct {
		at int
		to byte
	}{
		"version 2":       {0, 2},
		"out of order":    {secondRecord + 1, 0},
		"only letters":    {secondRecord + 2, '!'},
		"not in capitals": {secondRecord + 2, 'i'},
		"from 5 to 100":   {secondRecord + 17, 101},
		"impossible":      {secondRecord + 18, 0xff},
		"missing":         {secondRecord + 25, 0},
	} {
		body := slices.Clone(good[:len(good)-crc32.Size])
		body[edit.at] = edit.to
		assert.ErrorContains(t, c.UnmarshalBinary(sealed(body)), fault)
	}
	assert.Equal(t, good, marshal(t, c))
}

func FuzzUnmarshalBinary(f *testing.F) {
	good := marshal(f, busyCounter(f))
	f.Add(good[:len(good)-crc32.Size])
	f.Fuzz(func(t *testing.T, body []byte) {
		var c risk.Counter
		if data := sealed(body); c.UnmarshalBinary(data) == nil {
			require.Equal(t, data, marshal(t, &c))
		}
		c.Count(5*second, abc, ibm)
		require.Positive(t, c.Trades(5*second, abc, ibm))
	})
}
