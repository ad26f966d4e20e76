package ordertypes_test

import (
	"iter"
	"math/bits"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	ot "github.com/curbmatch/curb/ordertypes"
)

// A manual is the table of pairs in docs/order-types.md. A set of terms
// has a bit for each of its rows.
type manual struct {
	terms []string
	// allowed is, for each term, those marked as allowed with it.
	allowed []uint32
	// onlyAsStop is, for each term, those allowed with it only in a stop order.
	onlyAsStop []uint32
}

func readManual(t *testing.T) (m manual) {
	page, err := os.ReadFile("../docs/order-types.md")
	require.NoError(t, err)
	_, table, _ := strings.Cut(string(page), "## Pairs")
	for line := range strings.Lines(table) {
		cells := strings.Split(line, "|")
		if len(cells) < 3 || !strings.Contains(cells[1], "`") {
			continue
		}
		var allowed, onlyAsStop uint32
		for i, cell := range cells[2 : len(cells)-1] {
			switch strings.TrimSpace(cell) {
			case "✓", "=":
				allowed |= 1 << i
			case "S":
				onlyAsStop |= 1 << i
			}
		}
		m.terms = append(m.terms, strings.Split(cells[1], "`")[1])
		m.allowed, m.onlyAsStop = append(m.allowed, allowed), append(m.onlyAsStop, onlyAsStop)
	}
	return m
}

func (m manual) set(t *testing.T, names ...string) (set uint32) {
	for _, name := range names {
		require.Contains(t, m.terms, name)
		set |= 1 << slices.Index(m.terms, name)
	}
	return set
}

// everyOrder yields each combination of terms that an Order can express.
func (m manual) everyOrder(t *testing.T) iter.Seq2[ot.Order, uint32] {
	orders, sets := []ot.Order{{}, {TimeInForce: ot.IOC}, {TimeInForce: ot.GTC}, {TimeInForce: ot.OpeningOnly}}, []uint32{}
	for _, o := range orders {
		sets = append(sets, m.set(t, o.TimeInForce.String()))
	}
	double := func(name string, add func(*ot.Order)) {
		term := m.set(t, name)
		for i, o := range orders {
			add(&o)
			orders, sets = append(orders, o), append(sets, sets[i]|term)
		}
	}
	double("market", func(o *ot.Order) { o.Type = ot.Market })
	double("reserve", func(o *ot.Order) { o.Display = 1 })
	double("stop", func(o *ot.Order) { o.Stop = ot.Dollar })
	instructions := []uint32{0}
	for in := ot.Instructions(1); in.Valid(); in <<= 1 {
		term := m.set(t, in.String())
		for _, set := range instructions {
			instructions = append(instructions, set|term)
		}
	}
	return func(yield func(ot.Order, uint32) bool) {
		for i, o := range orders {
			for in, set := range instructions {
				if o.Instructions = ot.Instructions(in); !yield(o, sets[i]|set) {
					return
				}
			}
		}
	}
}

func members(set uint32) iter.Seq[int] {
	return func(yield func(int) bool) {
		for set != 0 && yield(bits.TrailingZeros32(set)) {
			set &= set - 1
		}
	}
}

func (m manual) allows(set uint32, isStop bool) bool {
	for i := range members(set) {
		allowed := m.allowed[i]
		if isStop {
			allowed |= m.onlyAsStop[i]
		}
		if set&^allowed != 0 {
			return false
		}
	}
	return true
}

func TestTheManualsTableSaysWhichOrdersConflict(t *testing.T) {
	m := readManual(t)
	seenWith, named := make([]uint32, len(m.terms)), map[ot.Conflict]uint32{}
	for order, set := range m.everyOrder(t) {
		conflict := order.Conflict()
		if m.allows(set, order.Stop != 0) != (conflict == 0) {
			require.Failf(t, "the table and the code differ", "%+v: conflict %q", order, conflict)
		}
		if conflict == 0 {
			for i := range members(set) {
				seenWith[i] |= set
			}
			continue
		}
		if named[conflict] == 0 {
			named[conflict] = m.set(t, strings.Split(conflict.String(), "+")...)
		}
		if pair := named[conflict]; bits.OnesCount32(pair) != 2 || pair&^set != 0 || m.allows(pair, order.Stop != 0) {
			require.Failf(t, "the wrong pair is blamed", "%+v: conflict %q", order, conflict)
		}
	}
	for i, term := range m.terms {
		assert.Equal(t, m.allowed[i]|m.onlyAsStop[i], seenWith[i], "the marks in the row of %s", term)
	}
}

func TestAnUnknownInstructionIsNotTakenForAnotherTerm(t *testing.T) {
	for unknown := ot.CancelOldest << 1; unknown != 0; unknown <<= 1 {
		order := ot.Order{Instructions: ot.Tracking | unknown}
		assert.Zero(t, order.Conflict(), "%v", unknown)
	}
}

func TestAConflictMarshalsAsItsTerms(t *testing.T) {
	order := ot.Order{Instructions: ot.GExemption}
	text, err := order.Conflict().MarshalText()
	require.NoError(t, err)
	assert.Equal(t, "g+day", string(text))
}
