package journal

import (
	"github.com/curbmatch/curb/internal/wire"
	ot "github.com/curbmatch/curb/ordertypes"
)

// A coder either writes or reads. Each of its methods writes its argument and
// returns it, or ignores it and returns what it read. So a layout is stated
// once, and the two directions cannot disagree.
type coder struct {
	w       wire.Writer
	r       wire.Reader
	reading bool
	err     error // other than r's
}

func unsigned[T wire.Unsigned](k *coder, v T) T {
	if k.reading {
		return wire.Uint[T](&k.r)
	}
	wire.PutUint(&k.w, v)
	return v
}

func signed[T wire.Signed](k *coder, v T) T {
	if k.reading {
		return wire.Int[T](&k.r)
	}
	wire.PutInt(&k.w, v)
	return v
}

func (k *coder) flag(v bool) bool {
	if k.reading {
		return k.r.Bool()
	}
	k.w.Bool(v)
	return v
}

func (k *coder) symbol(s ot.Symbol) ot.Symbol {
	if k.reading {
		return k.r.Symbol()
	}
	k.w.Symbol(s)
	return s
}

func (k *coder) text(s string) string {
	if k.reading {
		return k.r.Text(MaxRecord)
	}
	k.w.Text(s)
	return s
}

// list codes items that take at least minBytes each. It never writes to the
// caller's slice.
func list[T any](k *coder, items []T, minBytes int, item func(T) T) []T {
	if k.reading {
		if n := k.r.Count(MaxItems, minBytes); n > 0 {
			items = make([]T, n)
		}
		for i := range items {
			items[i] = item(items[i])
		}
		return items
	}
	if k.err = checkItems(len(items)); k.err != nil {
		return nil
	}
	k.w.Count(len(items))
	for _, v := range items {
		item(v)
	}
	return items
}
