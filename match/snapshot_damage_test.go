package match_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"flag"
	"fmt"
	"hash/crc32"
	"math"
	"runtime/debug"
	"runtime/metrics"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/curbmatch/curb/match"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

var damageStride = flag.Int("damage-stride", 11, "try every nth change to a snapshot's content; 1 is all of them")

const snapshotMagic = "CURBSNAP"

// sealed gives a body the checksum that docs/formats.md describes.
func sealed(body ...[]byte) []byte {
	data := slices.Concat(body...)
	return binary.LittleEndian.AppendUint32(data, crc32.Checksum(data, crc32.MakeTable(crc32.Castagnoli)))
}

// split parts a snapshot into its header, which ends with the rules, and its content.
func split(snapshot []byte) (header, content []byte) {
	rules := []byte(match.Config{}.Rules())
	end := bytes.Index(snapshot, rules) + len(rules)
	return snapshot[:end], snapshot[end : len(snapshot)-crc32.Size]
}

func isAboutBytes(err error) bool {
	return slices.ContainsFunc([]error{match.ErrTruncated, match.ErrCorrupt, match.ErrTooLarge, match.ErrVersion}, func(kind error) bool {
		return errors.Is(err, kind)
	})
}

func refusal(t *testing.T, snapshot []byte) error {
	part := note{name: "session", text: "untouched"}
	e, err := match.Restore(snapshot, match.Config{}, &part)
	if e != nil || !isAboutBytes(err) || part.text != "untouched" {
		t.Fatalf("%d damaged bytes gave the error %v, and the part has %.20q", len(snapshot), err, part.text)
	}
	return err
}

func TestASnapshotThatIsCutOrChangedAnywhereIsRefused(t *testing.T) {
	snapshot := readGolden(t, ".snapshot")
	for i := range snapshot {
		require.ErrorIs(t, refusal(t, snapshot[:i]), match.ErrTruncated)
		flipped := slices.Clone(snapshot)
		flipped[i] ^= 1 << (i % 8)
		if err := refusal(t, flipped); i != len(snapshotMagic) {
			require.ErrorIs(t, err, match.ErrCorrupt)
		}
	}
	require.ErrorIs(t, refusal(t, append(snapshot, 0)), match.ErrCorrupt)
	require.ErrorContains(t, refusal(t, readGolden(t, ".journal")), `does not start with "CURBSNAP"`)
}

func TestAGoodChecksumDoesNotExcuseMissingOrExtraContent(t *testing.T) {
	header, content := split(readGolden(t, ".snapshot"))
	for i := range content {
		require.NotErrorIs(t, refusal(t, sealed(header, content[:i])), match.ErrVersion)
	}
	require.ErrorContains(t, refusal(t, sealed(header, content, []byte{0})), "after the end")
}

func TestALaterFormatOrBehaviourIsRefused(t *testing.T) {
	header, content := split(readGolden(t, ".snapshot"))
	version, behaviour := len(snapshotMagic), len(snapshotMagic)+1
	later := slices.Clone(header)
	later[version] = 99
	require.ErrorIs(t, refusal(t, later), match.ErrVersion, "whatever follows, which may be sealed in another way")

	later = slices.Clone(header)
	later[behaviour] = match.BehaviourVersion + 1
	_, err := match.Restore(sealed(later, content), match.Config{})
	require.ErrorIs(t, err, match.ErrRules)
	require.ErrorContains(t, err, fmt.Sprint("matching behaviour ", match.BehaviourVersion+1))

	require.ErrorIs(t, refusal(t, sealed(header[:behaviour+1], binary.AppendUvarint(nil, 1<<40))), match.ErrTooLarge)
}

// withNumber puts n in place of the varint that starts at i.
func withNumber(content []byte, i int, n uint64) []byte {
	_, length := binary.Uvarint(content[i:])
	return slices.Concat(content[:i], binary.AppendUvarint(nil, n), content[i+max(length, 1):])
}

// engineContent is that of the golden state with no parts, which have their own tests.
func engineContent(t testing.TB) (header, content []byte) {
	return split(snapshotOf(t, restoreVenue(t, readGolden(t, ".snapshot")).engine))
}

func bytesAllocated() uint64 {
	sample := []metrics.Sample{{Name: "/gc/heap/allocs:bytes"}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}

func TestNoCountInASnapshotIsBelievedBeyondItsBytes(t *testing.T) {
	header, content := engineContent(t)
	for i := range content {
		snapshot := sealed(header, withNumber(content, i, 1<<(23+i%2*6)))
		before := bytesAllocated()
		_, err := match.Restore(snapshot, match.Config{})
		require.Less(t, bytesAllocated()-before, uint64(4<<20), "byte %d: %v", i, err)
	}
}

// refusedOrSound returns what is wrong with Restore's treatment of some content.
// It may describe another market than the original, but only one that works.
func refusedOrSound(snapshot []byte, later []msg.Command) (opened bool, err error) {
	defer func() {
		if r := recover(); r != nil {
			err = fmt.Errorf("panic: %v\n%s", r, debug.Stack())
		}
	}()
	e, err := match.Restore(snapshot, match.Config{})
	if err != nil {
		if isAboutBytes(err) {
			return false, nil
		}
		return false, fmt.Errorf("an error of no documented kind: %w", err)
	}
	answers(e)
	if err := audit(e); err != nil {
		return true, err
	}
	var events []msg.Event
	for _, c := range later {
		c.Time = max(c.Time, e.Now())
		events = e.Apply(events[:0], c)
		for _, ev := range events {
			if ev.Kind == msg.Traded && (ev.Size <= 0 || ev.Price <= 0 || ev.Price > ot.MaxPrice) || ev.Party.Open < 0 {
				return true, fmt.Errorf("%s gives the impossible event %+v", c.Kind(), ev)
			}
		}
	}
	if snapshot, err = e.AppendSnapshot(nil); err == nil {
		_, err = match.Restore(snapshot, match.Config{})
	}
	return true, errors.Join(err, audit(e))
}

func TestChangedContentWithAGoodChecksumIsRefusedOrSound(t *testing.T) {
	header, content := engineContent(t)
	later, tried, opened, faults := golden(t).after, 0, 0, 0
	for i := range content {
		was, _ := binary.Uvarint(content[i:])
		for _, n := range []uint64{0, 1, 2, 3, 4, was - 2, was - 1, was + 1, was + 2, was + 1000, was * 2, 255, 1 << 24, 1<<32 - 2, 1 << 46, math.MaxUint64 - 1} {
			if tried++; tried%*damageStride != 0 || n == was {
				continue
			}
			ok, err := refusedOrSound(sealed(header, withNumber(content, i, n)), later)
			if ok {
				opened++
			}
			if err != nil {
				t.Errorf("byte %d, with %d in place of %d: %v", i, n, was, err)
				faults++
			}
			require.Less(t, faults, 20)
		}
	}
	require.Positive(t, opened, "some changes must get past Restore")
}

// The checksum is made to fit, so that the fuzzer gets past it.
func FuzzRestore(f *testing.F) {
	header, content := engineContent(f)
	later := golden(f).after
	f.Add(content)
	_, empty := split(snapshotOf(f, newEngine(f, match.Config{})))
	f.Add(empty)
	f.Fuzz(func(t *testing.T, content []byte) {
		_, err := refusedOrSound(sealed(header, content), later)
		require.NoError(t, err)
	})
}
