package tape

import (
	"encoding"
	"fmt"
	"slices"
	"strconv"
	"strings"

	ot "github.com/curbmatch/curb/ordertypes"
)

// none spells a zero that is not a number: an empty side, no firm, no date.
const none = "-"

func signed[T ~int | ~int32 | ~int64]() form[T] {
	return form[T]{
		parse: func(s string) (T, error) {
			n, err := strconv.ParseInt(s, 10, 64)
			if err != nil || int64(T(n)) != n {
				return 0, fmt.Errorf("%.40q is not a whole number, or is too large", s)
			}
			return T(n), nil
		},
		print: func(v T) string { return strconv.FormatInt(int64(v), 10) },
	}
}

type unsignedInteger interface {
	~uint8 | ~uint16 | ~uint32 | ~uint64
}

func unsigned[T unsignedInteger]() form[T] {
	return form[T]{
		parse: func(s string) (T, error) {
			n, err := strconv.ParseUint(s, 10, 64)
			if err != nil || uint64(T(n)) != n {
				return 0, fmt.Errorf("%.40q is not a whole number from 0 to %d", s, uint64(^T(0)))
			}
			return T(n), nil
		},
		print: func(v T) string { return strconv.FormatUint(uint64(v), 10) },
	}
}

// orNone spells a form's zero value "-".
func orNone[T comparable](f form[T]) form[T] {
	var zero T
	return form[T]{
		parse: func(s string) (T, error) {
			if s == none {
				return zero, nil
			}
			return f.parse(s)
		},
		print: func(v T) string {
			if v == zero {
				return none
			}
			return f.print(v)
		},
	}
}

// engineID spells the engine's own ids, as in r1 and t1.
func engineID[T ~uint64](prefix string) form[T] {
	return orNone(form[T]{
		parse: func(s string) (T, error) {
			digits, ok := strings.CutPrefix(strings.ToLower(s), prefix)
			if id, err := unsigned[T]().parse(digits); ok && err == nil {
				return id, nil
			}
			return 0, fmt.Errorf("%.40q: want %[2]s1, %[2]s2 and so on", s, prefix)
		},
		print: func(id T) string { return prefix + unsigned[T]().print(id) },
	})
}

func routeID() form[ot.RouteID] { return engineID[ot.RouteID]("r") }
func tradeID() form[ot.TradeID] { return engineID[ot.TradeID]("t") }

type enumeration interface {
	~uint8
	fmt.Stringer
}

type textual[T any] interface {
	encoding.TextMarshaler
	*T
	encoding.TextUnmarshaler
}

// enum spells an enumeration by name, and a value with no name by number.
func enum[T ~uint8, P textual[T]]() form[T] {
	return form[T]{
		parse: func(s string) (v T, err error) {
			if n, err := unsigned[T]().parse(s); err == nil {
				return n, nil
			}
			err = P(&v).UnmarshalText([]byte(s))
			return v, err
		},
		print: func(v T) string {
			text, _ := P(&v).MarshalText() // an enumeration's never fails
			return string(text)
		},
	}
}

// withNames gives some of a form's values names.
func withNames[T comparable](f form[T], names string, values ...T) form[T] {
	return form[T]{
		parse: func(s string) (T, error) {
			if i := slices.Index(strings.Fields(names), strings.ToLower(s)); i >= 0 {
				return values[i], nil
			}
			v, err := f.parse(s)
			if err != nil {
				err = fmt.Errorf("not one of %s, and %w", strings.ReplaceAll(names, " ", ", "), err)
			}
			return v, err
		},
		print: func(v T) string {
			if i := slices.Index(values, v); i >= 0 {
				return strings.Fields(names)[i]
			}
			return f.print(v)
		},
	}
}

func price() form[ot.Price] { return form[ot.Price]{ot.ParsePrice, ot.Price.String} }
func size() form[ot.Size]   { return signed[ot.Size]() }

// pair spells two values with a mark between them.
func pair[T, A, B any](mark, example string, first form[A], second form[B], fields func(*T) (*A, *B)) form[T] {
	return form[T]{
		parse: func(s string) (v T, err error) {
			left, right, ok := strings.Cut(s, mark)
			if !ok {
				return v, fmt.Errorf("%.40q: want the likes of %s", s, example)
			}
			a, b := fields(&v)
			if *a, err = first.parse(left); err == nil {
				*b, err = second.parse(right)
			}
			return v, err
		},
		print: func(v T) string {
			a, b := fields(&v)
			return first.print(*a) + mark + second.print(*b)
		},
	}
}

func level() form[ot.Level] {
	return orNone(pair("@", "10@2.10", size(), price(), sizeAndPriceOf))
}

func sizeAndPriceOf(l *ot.Level) (*ot.Size, *ot.Price) { return &l.Size, &l.Price }

// A mention is a price that a line may give even if it is zero.
type mention struct {
	price ot.Price
	there bool
}

func mentionedPrice() form[mention] {
	return form[mention]{
		parse: func(s string) (mention, error) {
			p, err := ot.ParsePrice(s)
			return mention{p, true}, err
		},
		print: func(m mention) string { return m.price.String() },
	}
}

// A limit is an order's price, or "market".
type limit struct {
	price  ot.Price
	market bool
}

func limitForm() form[limit] {
	return form[limit]{
		parse: func(s string) (limit, error) {
			if strings.EqualFold(s, "market") {
				return limit{market: true}, nil
			}
			p, err := ot.ParsePrice(s)
			return limit{price: p}, err
		},
		print: func(l limit) string {
			if l.market {
				return "market"
			}
			return l.price.String()
		},
	}
}

// A sizeAndLimit is the likes of 10@2.10. S is a size or a fraction.
type sizeAndLimit[S any] struct {
	size  S
	limit limit
}

func sizeAndLimitForm[S any](sizes form[S]) form[sizeAndLimit[S]] {
	return pair("@", "10@2.10", sizes, limitForm(), func(o *sizeAndLimit[S]) (*S, *limit) { return &o.size, &o.limit })
}

// A fraction is a number of packages as they were entered, in lowest terms.
type fraction struct{ numerator, denominator int64 }

func fractionOf(n ot.Size, factor int64) fraction {
	a, b := int64(n), max(factor, 1)
	for b != 0 {
		a, b = b, a%b
	}
	a = max(a, -a)
	return fraction{int64(n) / a, max(factor, 1) / a}
}

func (f fraction) times(factor int64) ot.Size {
	return ot.Size(f.numerator * (max(factor, 1) / f.denominator))
}

func fractionForm() form[fraction] {
	return form[fraction]{
		parse: func(s string) (fraction, error) {
			numerator, denominator, split := strings.Cut(s, "/")
			n, err := size().parse(numerator)
			if err != nil || !split {
				return fraction{int64(n), 1}, err
			}
			d, err := strconv.ParseUint(denominator, 10, 8)
			if err != nil || d == 0 {
				return fraction{0, 1}, fmt.Errorf("%.40q: want a divisor from 1 to 255", s)
			}
			return fractionOf(n, int64(d)), nil
		},
		print: func(f fraction) string {
			if f.denominator == 1 {
				return strconv.FormatInt(f.numerator, 10)
			}
			return fmt.Sprintf("%d/%d", f.numerator, f.denominator)
		},
	}
}

// levels spells a side of depth.
func levels() form[string] {
	return form[string]{
		parse: func(s string) (string, error) {
			var all []ot.Level
			for text := range strings.SplitSeq(s, ",") {
				l, err := level().parse(text)
				if err != nil {
					return "", err
				}
				all = append(all, l)
			}
			return joinLevels(all), nil
		},
		print: func(s string) string { return s },
	}
}

func joinLevels(all []ot.Level) string {
	if len(all) == 0 {
		return none
	}
	texts := make([]string, len(all))
	for i, l := range all {
		texts[i] = l.String()
	}
	return strings.Join(texts, ",")
}

// keyword spells a value that is only ever compared as text.
func keyword() form[string] {
	return form[string]{
		parse: func(s string) (string, error) {
			if s == "" {
				return "", fmt.Errorf("%q: want a word", s)
			}
			return strings.ToLower(s), nil
		},
		print: func(s string) string { return s },
	}
}
