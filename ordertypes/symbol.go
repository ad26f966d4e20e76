package ordertypes

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"fmt"
)

// A Symbol names an underlying, an option root or an exchange, in one to eight
// letters, digits and the marks . - / ^. It is one machine word, so events
// carry it without a pointer. The zero Symbol is no name.
type Symbol struct {
	packed uint64 // big-endian and padded with zeros, so that it sorts as text does
}

const maxSymbol = 8

// ParseSymbol reads a symbol in any letter case.
func ParseSymbol(s string) (Symbol, error) {
	if s == "" || len(s) > maxSymbol {
		return Symbol{}, fmt.Errorf("symbol %.40q: want 1 to %d characters", s, maxSymbol)
	}
	var name [maxSymbol]byte
	for i, c := range []byte(s) {
		switch {
		case c >= 'a' && c <= 'z':
			name[i] = c - 'a' + 'A'
		case c >= 'A' && c <= 'Z', c >= '0' && c <= '9', c == '.', c == '-', c == '/', c == '^':
			name[i] = c
		default:
			return Symbol{}, fmt.Errorf("symbol %q: want only letters, digits and . - / ^", s)
		}
	}
	return Symbol{binary.BigEndian.Uint64(name[:])}, nil
}

// MustParseSymbol is ParseSymbol for constants: it panics on an error.
func MustParseSymbol(s string) Symbol { return must(ParseSymbol(s)) }

// IsZero reports whether s is no name.
func (s Symbol) IsZero() bool { return s.packed == 0 }

// Compare orders symbols as their text.
func (s Symbol) Compare(t Symbol) int { return cmp.Compare(s.packed, t.packed) }

// String prints s in capitals, and no name as "".
func (s Symbol) String() string {
	var name [maxSymbol]byte
	binary.BigEndian.PutUint64(name[:], s.packed)
	return string(bytes.TrimRight(name[:], "\x00"))
}

// MarshalText implements [encoding.TextMarshaler].
func (s Symbol) MarshalText() ([]byte, error) { return []byte(s.String()), nil }

// UnmarshalText implements [encoding.TextUnmarshaler].
func (s *Symbol) UnmarshalText(text []byte) error { return parseOptional(s, ParseSymbol, text) }
