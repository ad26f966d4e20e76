package wire_test

import (
	"bytes"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/curbmatch/curb/internal/wire"
	ot "github.com/curbmatch/curb/ordertypes"
)

type sample struct {
	id     uint64
	price  ot.Price
	firm   ot.FirmID
	flag   bool
	text   string
	symbol ot.Symbol
}

func (s sample) write(w *wire.Writer) {
	wire.PutUint(w, s.id)
	wire.PutInt(w, s.price)
	wire.PutUint(w, s.firm)
	w.Bool(s.flag)
	w.Text(s.text)
	w.Symbol(s.symbol)
}

func readSample(r *wire.Reader) sample {
	return sample{wire.Uint[uint64](r), wire.Int[ot.Price](r), wire.Uint[ot.FirmID](r), r.Bool(), r.Text(100), r.Symbol()}
}

func extreme() sample {
	return sample{math.MaxUint64, math.MinInt64, math.MaxUint16, true, "\xff\x00", ot.MustParseSymbol("BRK.B")}
}

func sealed(prefix string, version uint64) []byte {
	w := wire.NewWriter([]byte(prefix))
	w.Header("TEST", version)
	extreme().write(&w)
	return w.Seal()
}

func TestLayoutIsVarintsAndLengthPrefixedText(t *testing.T) {
	var w wire.Writer
	sample{300, -2, 1, true, "hi", ot.MustParseSymbol("X")}.write(&w)
	w.Bytes([]byte{9})
	require.Equal(t, []byte{0xac, 0x02, 3, 1, 1, 2, 'h', 'i', 1, 'X', 1, 9}, w.Data())
}

func TestChecksumIsCRC32C(t *testing.T) {
	require.Equal(t, uint32(0xe3069283), wire.Checksum(wire.Checksum(0, []byte("1234")), []byte("56789")))
}

func TestSealLeavesOutTheCallersPrefix(t *testing.T) {
	r, version, err := wire.Open(sealed("mine", 2)[len("mine"):], "TEST", 3)
	require.NoError(t, err)
	require.Equal(t, uint64(2), version)
	require.Equal(t, extreme(), readSample(&r))
	require.NoError(t, r.Close())
}

func TestOpenRefusesEveryCutAndEveryFlippedBit(t *testing.T) {
	data := sealed("", 1)
	for i := range data {
		_, _, err := wire.Open(data[:i], "TEST", 1)
		require.ErrorIs(t, err, wire.ErrTruncated, "cut at %d", i)
		for bit := range 8 {
			flipped := slices.Clone(data)
			flipped[i] ^= 1 << bit
			r, _, err := wire.Open(flipped, "TEST", 1)
			require.Error(t, err, "byte %d, bit %d", i, bit)
			require.Zero(t, readSample(&r))
		}
	}
}

func TestOpenRefusesALaterVersion(t *testing.T) {
	_, _, err := wire.Open(sealed("", 2), "TEST", 1)
	require.ErrorIs(t, err, wire.ErrVersion)
	require.ErrorContains(t, err, "format version 2")
}

func TestReaderRefusesBadValuesAndKeepsTheFirstError(t *testing.T) {
	for name, c := range map[string]struct {
		data []byte
		read func(*wire.Reader)
		want error
	}{
		"padded number":       {[]byte{0x80, 0}, func(r *wire.Reader) { wire.Uint[uint](r) }, wire.ErrCorrupt},
		"endless number":      {bytes.Repeat([]byte{0xff}, 11), func(r *wire.Reader) { wire.Uint[uint](r) }, wire.ErrCorrupt},
		"cut number":          {[]byte{0x80}, func(r *wire.Reader) { wire.Uint[uint](r) }, wire.ErrTruncated},
		"256 in a uint8":      {[]byte{0x80, 2}, func(r *wire.Reader) { wire.Uint[uint8](r) }, wire.ErrCorrupt},
		"128 in an int8":      {[]byte{0x80, 2}, func(r *wire.Reader) { wire.Int[int8](r) }, wire.ErrCorrupt},
		"2 as a bool":         {[]byte{2}, func(r *wire.Reader) { r.Bool() }, wire.ErrCorrupt},
		"count over a limit":  {[]byte{2, 0, 0}, func(r *wire.Reader) { r.Count(1, 1) }, wire.ErrTooLarge},
		"count over the data": {[]byte{2, 0, 0, 0}, func(r *wire.Reader) { r.Count(9, 2) }, wire.ErrTruncated},
		"lower-case symbol":   {[]byte{1, 'x'}, func(r *wire.Reader) { r.Symbol() }, wire.ErrCorrupt},
		"bytes left over":     {[]byte{0}, func(r *wire.Reader) { _ = r.Close() }, wire.ErrCorrupt},
	} {
		t.Run(name, func(t *testing.T) {
			r := wire.NewReader(c.data)
			c.read(&r)
			first := r.Err()
			require.ErrorIs(t, first, c.want)
			require.Zero(t, readSample(&r))
			require.Same(t, first, r.Close())
		})
	}
}

func FuzzWhatIsReadIsWrittenBackUnchanged(f *testing.F) {
	var seed wire.Writer
	extreme().write(&seed)
	f.Add(seed.Data())
	f.Fuzz(func(t *testing.T, data []byte) {
		r := wire.NewReader(data)
		if s := readSample(&r); r.Close() == nil {
			var w wire.Writer
			s.write(&w)
			require.Equal(t, data, w.Data())
		}
	})
}
