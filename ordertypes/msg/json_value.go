package msg

import (
	"encoding"
	"encoding/json"
	"fmt"
	"strconv"
	"strings"

	ot "github.com/curbmatch/curb/ordertypes"
)

// maxSafeInteger is the last whole number that JavaScript tells from the next.
const maxSafeInteger = 1<<53 - 1

type integer interface {
	~int | ~int32 | ~int64 | ~uint8 | ~uint16 | ~uint32 | ~uint64
}

// numberField is a size, count or small handle: a number, unless it is one that
// JavaScript would round.
func numberField[T integer](name string, v *T) field {
	f := idField(name, v)
	if isSafe(*v) {
		f.write = func(dst []byte) []byte { return append(dst, formatInteger(*v)...) }
	}
	return f
}

// idField is an id or a time, which can need all 64 bits: a string of digits.
func idField[T integer](name string, v *T) field {
	return field{
		name:  name,
		omit:  *v == 0,
		write: func(dst []byte) []byte { return appendQuoted(dst, formatInteger(*v)) },
		read:  func(raw []byte) error { return readInteger(raw, v) },
	}
}

func isSafe[T integer](v T) bool {
	if v < 0 {
		return int64(v) >= -maxSafeInteger
	}
	return uint64(v) <= maxSafeInteger
}

func formatInteger[T integer](v T) string {
	if v < 0 {
		return strconv.FormatInt(int64(v), 10)
	}
	return strconv.FormatUint(uint64(v), 10)
}

func readInteger[T integer](raw []byte, v *T) error {
	text, quoted := unquote(raw)
	magnitude, err := strconv.ParseUint(strings.TrimPrefix(text, "-"), 10, 64)
	n := T(magnitude)
	if strings.HasPrefix(text, "-") {
		n = -n
	}
	// A number that T cannot hold has wrapped, and so prints differently.
	if err != nil || formatInteger(n) != text {
		return unwanted(raw, fmt.Sprintf("a whole number that fits in %T", n))
	}
	if !quoted && !isSafe(n) {
		return unwanted(raw, "a string, since a number this large may have been rounded")
	}
	*v = n
	return nil
}

// unquote returns a string's contents, and any other value as it was written.
func unquote(raw []byte) (text string, quoted bool) {
	if raw[0] == '"' && json.Unmarshal(raw, &text) == nil {
		return text, true
	}
	return string(raw), false
}

func boolField(name string, v *bool) field {
	return field{
		name:  name,
		omit:  !*v,
		write: func(dst []byte) []byte { return strconv.AppendBool(dst, *v) },
		read: func(raw []byte) error {
			if json.Unmarshal(raw, v) != nil {
				return unwanted(raw, "true or false")
			}
			return nil
		},
	}
}

func stringField(name string, v *string) field {
	return field{
		name: name,
		omit: *v == "",
		write: func(dst []byte) []byte {
			quoted, _ := json.Marshal(*v) // every string can be marshalled
			return append(dst, quoted...)
		},
		read: func(raw []byte) error {
			if json.Unmarshal(raw, v) != nil {
				return unwanted(raw, "a string")
			}
			return nil
		},
	}
}

// A textual is a pointer to a value that reads and writes itself.
type textual[T any] interface {
	*T
	encoding.TextMarshaler
	encoding.TextUnmarshaler
}

// spelling returns v's text, and whether that reads back as v.
func spelling[T comparable, P textual[T]](v T) (string, bool) {
	var back T
	text, err := P(&v).MarshalText()
	return string(text), err == nil && P(&back).UnmarshalText(text) == nil && back == v
}

// textField is a value that is spelled in a string.
func textField[T comparable, P textual[T]](name string, v P) field {
	return field{
		name: name,
		omit: *v == *new(T),
		write: func(dst []byte) []byte {
			text, _ := spelling[T, P](*v)
			return appendQuoted(dst, text)
		},
		read: func(raw []byte) error {
			text, quoted := unquote(raw)
			if !quoted {
				return unwanted(raw, "a string")
			}
			return v.UnmarshalText([]byte(text))
		},
	}
}

// priceField also reads a bare number, by its digits and never as a float.
func priceField(name string, v *ot.Price) field {
	f := textField(name, v)
	f.read = func(raw []byte) error {
		text, _ := unquote(raw)
		return v.UnmarshalText([]byte(text))
	}
	return f
}

// withFallback writes a value that has no spelling in another form, so that a
// command that will be refused is still recorded as it was. That form, which
// starts with one of the bytes in opening, is not read for any other value.
func withFallback[T comparable, P textual[T]](v P, other field, opening string) field {
	f := textField(other.name, v)
	if _, ok := spelling[T, P](*v); !ok {
		f.write = other.write
	}
	readText := f.read
	f.read = func(raw []byte) error {
		if strings.IndexByte(opening, raw[0]) < 0 {
			return readText(raw)
		}
		if err := other.read(raw); err != nil {
			return err
		}
		if text, ok := spelling[T, P](*v); ok {
			return unwanted(raw, fmt.Sprintf("a string such as %q", text))
		}
		return nil
	}
	return f
}

// namedField is an enumeration, a set or a date: its number if it has no name.
func namedField[T integer, P textual[T]](name string, v P) field {
	return withFallback(v, numberField(name, (*T)(v)), "-0123456789")
}

// contractField is an OSI symbol: its parts if they do not make one.
func contractField(name string, v *ot.Series) field {
	return withFallback(v, objectField(name, v, func(s *ot.Series) []field {
		return []field{
			textField("root", &s.Root), namedField("expiry", &s.Expiry), numberField("right", &s.Right), priceField("strike", &s.Strike),
		}
	}), "{")
}

// conflictText reads a Conflict, which by itself only prints.
type conflictText ot.Conflict

func (c conflictText) MarshalText() ([]byte, error) { return ot.Conflict(c).MarshalText() }

func (c *conflictText) UnmarshalText(text []byte) error {
	*c = 0
	for term := range strings.SplitSeq(string(text), "+") {
		bit := ot.Conflict(1)
		for bit != 0 && bit.String() != term {
			bit <<= 1
		}
		if bit == 0 {
			return fmt.Errorf("%.40q is not a term of an order", term)
		}
		*c |= conflictText(bit)
	}
	return nil
}

func levelFields(l *ot.Level) []field { return fillFields(&l.Price, &l.Size) }
