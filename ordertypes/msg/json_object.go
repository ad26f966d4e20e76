package msg

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// A field ties a JSON name to a variable. One list of fields serves both
// directions, so that what is written can always be read.
type field struct {
	name  string
	omit  bool // it holds its zero value
	write func(dst []byte) []byte
	read  func(raw []byte) error
}

// always has f written even if it is zero.
func (f field) always() field {
	f.omit = false
	return f
}

func appendObject(dst []byte, fields []field) []byte {
	dst = append(dst, '{')
	start := len(dst)
	for _, f := range fields {
		if f.omit {
			continue
		}
		if len(dst) > start {
			dst = append(dst, ',')
		}
		dst = f.write(append(appendQuoted(dst, f.name), ':'))
	}
	return append(dst, '}')
}

// appendQuoted is for text that needs no escapes.
func appendQuoted(dst []byte, s string) []byte { return append(append(append(dst, '"'), s...), '"') }

// A member is one name and value of an object that is being read.
type member struct {
	name string
	raw  json.RawMessage
}

type members []member

// Limits on what is read, so that a small input cannot take much memory.
const (
	maxJSONMembers = 64
	maxJSONItems   = 1 << 16
)

// splitObject does what unmarshalling into a struct would not: it refuses a
// repeated name, and tells names apart by their case.
func splitObject(data []byte) (members, error) {
	var all members
	err := walk(data, '{', "an object", func(d *json.Decoder) error {
		key, err := d.Token()
		if err != nil {
			return err
		}
		m := member{name: fmt.Sprint(key)}
		if all.has(m.name) {
			return fmt.Errorf("field %.40q is repeated", m.name)
		}
		if len(all) == maxJSONMembers {
			return fmt.Errorf("more than %d fields", maxJSONMembers)
		}
		err = d.Decode(&m.raw)
		all = append(all, m)
		return err
	})
	return all, err
}

// walk calls next for each element of the object or array that data holds.
func walk(data []byte, opening json.Delim, want string, next func(*json.Decoder) error) error {
	if !json.Valid(data) {
		return json.Unmarshal(data, new(struct{})) // for its description of the fault
	}
	d := json.NewDecoder(bytes.NewReader(data))
	if first, err := d.Token(); err != nil || first != opening {
		return unwanted(data, want)
	}
	for d.More() {
		if err := next(d); err != nil {
			return err
		}
	}
	return nil
}

func unwanted(raw []byte, want string) error { return fmt.Errorf("got %.40s, want %s", raw, want) }

func isNull(raw []byte) bool { return string(raw) == "null" }

func (ms members) has(name string) bool {
	return slices.ContainsFunc(ms, func(m member) bool { return m.name == name })
}

// require reads fields that must be there.
func (ms members) require(fields ...field) error {
	for _, f := range fields {
		i := slices.IndexFunc(ms, func(m member) bool { return m.name == f.name && !isNull(m.raw) })
		if i < 0 {
			return errors.New(f.name + ": missing")
		}
		if err := ms[i : i+1].assign(fields); err != nil {
			return err
		}
	}
	return nil
}

// assign reads each member into its field. A null stands for the zero value.
func (ms members) assign(fields []field) error {
	for _, m := range ms {
		i := slices.IndexFunc(fields, func(f field) bool { return f.name == m.name })
		if i < 0 {
			return fmt.Errorf("unknown field %.40q: want one of %s", m.name, fieldNames(fields))
		}
		if isNull(m.raw) {
			continue
		}
		if err := fields[i].read(m.raw); err != nil {
			return fmt.Errorf("%s: %w", m.name, err)
		}
	}
	return nil
}

func fieldNames(fields []field) string {
	names := make([]string, len(fields))
	for i, f := range fields {
		names[i] = f.name
	}
	return strings.Join(names, ", ")
}

func objectField[T comparable](name string, v *T, fields func(*T) []field) field {
	return field{
		name:  name,
		omit:  *v == *new(T),
		write: func(dst []byte) []byte { return appendObject(dst, fields(v)) },
		read: func(raw []byte) error {
			ms, err := splitObject(raw)
			if err != nil {
				return err
			}
			return ms.assign(fields(v))
		},
	}
}

func listField[T comparable](name string, list *[]T, fields func(*T) []field) field {
	write := func(dst []byte) []byte {
		dst = append(dst, '[')
		for i := range *list {
			if i > 0 {
				dst = append(dst, ',')
			}
			dst = appendObject(dst, fields(&(*list)[i]))
		}
		return append(dst, ']')
	}
	readItem := func(d *json.Decoder) error {
		if len(*list) == maxJSONItems {
			return fmt.Errorf("more than %d items", maxJSONItems)
		}
		var raw json.RawMessage
		if err := d.Decode(&raw); err != nil {
			return err
		}
		var item T
		if err := objectField(name, &item, fields).read(raw); err != nil {
			return fmt.Errorf("item %d: %w", len(*list)+1, err)
		}
		*list = append(*list, item)
		return nil
	}
	return field{name, len(*list) == 0, write, func(raw []byte) error { return walk(raw, '[', "an array", readItem) }}
}
