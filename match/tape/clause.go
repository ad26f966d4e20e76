package tape

import (
	"fmt"
	"slices"
	"strings"
)

// A clause is a line, or a part of one between semicolons, being either read or
// written. The syntax of each command and event is one function that binds its
// fields to a clause. To bind a field is to print it if the clause is being
// written, and to parse it if it is being read, so the two cannot drift apart.
type clause struct {
	*Codec
	line Line // what was written, or the canonical spelling of what was read

	reading    bool
	partial    bool     // an expectation may stop short of its last arguments
	plainWords []string // arguments and flags not yet read
	keyedWords []word   // key=value words not yet read
	knownWords []string // the words that were looked for, to list in an error
	err        error
}

func (c *Codec) write(kind string) *clause { return &clause{Codec: c, line: Line{Kind: kind}} }

func (c *Codec) read(kind string, tokens []string) *clause {
	cl := &clause{Codec: c, line: Line{Kind: kind}, reading: true}
	for _, token := range tokens {
		if key, value, ok := strings.Cut(token, "="); ok {
			cl.keyedWords = append(cl.keyedWords, word{key: strings.ToLower(key), value: value})
		} else {
			cl.plainWords = append(cl.plainWords, token)
		}
	}
	return cl
}

func (c *clause) fail(format string, a ...any) {
	if c.err == nil {
		c.err = fmt.Errorf("%s: %w", c.line.Kind, fmt.Errorf(format, a...))
	}
}

// finish returns the first error, or else complains of what was left unread.
func (c *clause) finish() error {
	var extra string
	switch {
	case len(c.plainWords) > 0:
		extra = c.plainWords[0]
	case len(c.keyedWords) > 0:
		extra = c.keyedWords[0].key + "=" + c.keyedWords[0].value
	default:
		return c.err
	}
	if len(c.knownWords) == 0 {
		c.fail("%.40q is one word too many", extra)
	}
	c.fail("%.40q is unknown, repeated or at odds with another word; its words are %s", extra, strings.Join(c.knownWords, " "))
	return c.err
}

// A form is how one type of value is parsed and printed.
type form[T any] struct {
	parse func(string) (T, error)
	print func(T) string
}

// parseValue reads text into v, and returns v's canonical spelling.
func parseValue[T any](c *clause, what, text string, v *T, f form[T]) string {
	parsed, err := f.parse(text)
	if err != nil {
		if strings.HasPrefix(err.Error(), what+" ") {
			c.fail("%w", err)
		}
		c.fail("%s: %w", what, err)
		return ""
	}
	*v = parsed
	return f.print(parsed)
}

// arg binds the next positional argument.
func arg[T any](c *clause, what string, v *T, f form[T]) {
	switch {
	case !c.reading:
		c.line.args = append(c.line.args, f.print(*v))
	case len(c.plainWords) > 0:
		c.line.args = append(c.line.args, parseValue(c, what, c.plainWords[0], v, f))
		c.plainWords = c.plainWords[1:]
	case !c.partial:
		c.fail("the %s is missing", what)
	}
}

// argValue is arg for a value that is not a field: it returns what was read, or v.
func argValue[T any](c *clause, what string, v T, f form[T]) T {
	arg(c, what, &v, f)
	return v
}

// optionalArg binds a last argument that is left out when it is zero.
func optionalArg[T comparable](c *clause, what string, v *T, f form[T]) {
	var zero T
	if len(c.plainWords) > 0 || *v != zero {
		arg(c, what, v, f)
	}
}

// keyWithDefault binds a key=value word that is left out when v is defaultValue. It reports
// whether the word is there.
func keyWithDefault[T comparable](c *clause, name string, v *T, f form[T], defaultValue T, shown visibility) bool {
	if !c.reading {
		if *v == defaultValue {
			shown = never
		}
		c.line.words = append(c.line.words, word{name, f.print(*v), shown})
		return shown != never
	}
	c.knownWords = append(c.knownWords, name+"=")
	i := slices.IndexFunc(c.keyedWords, func(w word) bool { return w.key == name })
	if i < 0 {
		*v = defaultValue
		return false
	}
	c.line.words = append(c.line.words, word{key: name, value: parseValue(c, name, c.keyedWords[i].value, v, f)})
	c.keyedWords = slices.Delete(c.keyedWords, i, i+1)
	return true
}

// key binds a key=value word that is left out when v is zero.
func key[T comparable](c *clause, name string, v *T, f form[T]) {
	var zero T
	keyWithDefault(c, name, v, f, zero, always)
}

// requiredKey is key for a word that is written even when v is zero. wanted says what a
// line without it lacks.
func requiredKey[T comparable](c *clause, name string, v *T, f form[T], wanted string) {
	var zero T
	if !c.reading {
		c.line.words = append(c.line.words, word{name, f.print(*v), always})
	} else if !keyWithDefault(c, name, v, f, zero, always) {
		c.fail("%s is missing", wanted)
	}
}

// detailKey is key for a word that only [Line.Full] prints.
func detailKey[T comparable](c *clause, name string, v *T, f form[T]) {
	var zero T
	keyWithDefault(c, name, v, f, zero, inFull)
}

// flag binds a word that has no value. Flags come after all positional arguments.
func (c *clause) flag(name string, v *bool) {
	if !c.reading {
		if *v {
			c.line.words = append(c.line.words, word{key: name})
		}
		return
	}
	c.knownWords = append(c.knownWords, name)
	i := slices.IndexFunc(c.plainWords, func(token string) bool { return strings.EqualFold(token, name) })
	if *v = i >= 0; *v {
		c.plainWords = slices.Delete(c.plainWords, i, i+1)
	}
}

// enumFlag binds an enumeration whose valid values are flags. Any other value is
// a key=value word, so that bad input can be written too.
func enumFlag[T enumeration, P textual[T]](c *clause, name string, v *T, defaultValue T, valid ...T) {
	if !c.reading && *v == defaultValue {
		return
	}
	for _, value := range valid {
		chosen := *v == value
		if c.flag(value.String(), &chosen); chosen {
			*v = value
			return
		}
	}
	keyWithDefault(c, name, v, enum[T, P](), defaultValue, always)
}

// argList binds all the next arguments for which belongs is true.
func argList[T any](c *clause, what string, v *[]T, f form[T], belongs func(string) bool) {
	for i := 0; i < len(*v) || len(c.plainWords) > 0 && c.err == nil && belongs(c.plainWords[0]); i++ {
		if c.reading {
			*v = append(*v, *new(T))
		}
		item := (*v)[i] // a copy, because a slice being written is the caller's
		if arg(c, what, &item, f); c.reading {
			(*v)[i] = item
		}
	}
}
