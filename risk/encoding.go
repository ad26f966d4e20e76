package risk

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"maps"
	"math"
	"slices"

	ot "github.com/curbmatch/curb/ordertypes"
)

// The encoding is a version byte, a record for each tally that holds anything,
// in key order, and a CRC-32 of all that.
const (
	encodingVersion = 1
	recordSize      = 2 + 8 + 8 + 8 + 8
)

type record struct {
	Firm       ot.FirmID
	Underlying [8]byte // padded with zeros
	Threshold  int64
	Trades     int64
	Last       ot.Time
}

func (k key) compare(l key) int {
	return cmp.Or(cmp.Compare(k.firm, l.firm), k.underlying.Compare(l.underlying))
}

// MarshalBinary implements [encoding.BinaryMarshaler]. It writes the firms'
// thresholds and counts, not the Config. Equal states give equal bytes.
func (c *Counter) MarshalBinary() ([]byte, error) {
	var records []record
	for _, k := range slices.SortedFunc(maps.Keys(c.tallies), key.compare) {
		if t := c.tallies[k]; t.threshold != 0 || t.trades != 0 {
			r := record{Firm: ot.FirmID(k.firm), Threshold: int64(t.threshold), Trades: int64(t.trades), Last: t.last}
			copy(r.Underlying[:], k.underlying.String())
			records = append(records, r)
		}
	}
	data, err := binary.Append([]byte{encodingVersion}, binary.BigEndian, records)
	if err != nil {
		return nil, fmt.Errorf("risk state: %w", err)
	}
	return binary.BigEndian.AppendUint32(data, crc32.ChecksumIEEE(data)), nil
}

// UnmarshalBinary implements [encoding.BinaryUnmarshaler]. It replaces the
// counter's state and keeps its Config, which must allow the thresholds that it
// reads. An error changes nothing.
func (c *Counter) UnmarshalBinary(data []byte) error {
	records, err := readRecords(data)
	if err != nil {
		return fmt.Errorf("risk state: %w", err)
	}
	read := Counter{config: c.config.resolved(), invalid: c.invalid}
	var previous key
	for i, r := range records {
		k, err := r.check(&read.config)
		if err == nil && i > 0 && previous.compare(k) >= 0 {
			err = errors.New("repeated or out of order")
		}
		if err != nil {
			return fmt.Errorf("risk state: record %d, firm %d: %w", i+1, r.Firm, err)
		}
		read.put(k, tally{threshold: int(r.Threshold), trades: int(r.Trades), last: r.Last})
		previous = k
	}
	*c = read
	return nil
}

func readRecords(data []byte) ([]record, error) {
	end := len(data) - crc32.Size
	switch {
	case len(data) > 0 && data[0] != encodingVersion:
		return nil, fmt.Errorf("version %d: want %d", data[0], encodingVersion)
	case end < 1 || (end-1)%recordSize != 0:
		return nil, fmt.Errorf("length %d: cut short, or followed by something else", len(data))
	case binary.BigEndian.Uint32(data[end:]) != crc32.ChecksumIEEE(data[:end]):
		return nil, errors.New("checksum does not match")
	}
	records := make([]record, (end-1)/recordSize)
	_, err := binary.Decode(data[1:end], binary.BigEndian, records)
	return records, err
}

// check returns the record's key, or why MarshalBinary could not have written it.
func (r record) check(config *Config) (key, error) {
	var underlying ot.Symbol
	name := bytes.TrimRight(r.Underlying[:], "\x00")
	if err := underlying.UnmarshalText(name); err != nil {
		return key{}, err
	}
	switch {
	case underlying.String() != string(name):
		return key{}, fmt.Errorf("symbol %q is not in capitals", name)
	case min(r.Trades, r.Threshold) < 0 || max(r.Trades, r.Threshold) > math.MaxInt:
		return key{}, fmt.Errorf("count %d or threshold %d is impossible", r.Trades, r.Threshold)
	case r.Trades == 0 && (r.Threshold == 0 || r.Last != 0):
		return key{}, errors.New("count is missing")
	case r.Threshold != 0:
		return keyOf(r.Firm, underlying), config.checkThreshold(int(r.Threshold))
	default:
		return keyOf(r.Firm, underlying), nil
	}
}
