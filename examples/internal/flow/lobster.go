package flow

import (
	"strconv"
	"strings"
	"time"

	ot "github.com/curbmatch/curb/ordertypes"
)

const (
	lobsterTime = iota
	lobsterType
	lobsterID
	lobsterSize
	lobsterPrice
	lobsterSide
)

func lobsterLayout() layout {
	return layout{
		format: LOBSTER,
		columns: []string{
			"time timestamp seconds", "type event event_type", "id order_id", "size shares volume quantity", "price",
			"side direction trade_direction",
		},
		// The type tells a message from a row of LOBSTER's order book file, which has a size there;
		// the id, from a row of the common flow, which has a side. A bad time is reported as one.
		fits: func(cells []string) bool {
			kind := strings.TrimSuffix(cells[lobsterType], ".0")
			return len(kind) == 1 && isNumber(kind) && isNumber(cells[lobsterID]) && !isTitle(cells)
		},
	}
}

type lobsterReader struct {
	*File
	added map[ot.OrderID]bool
	now   ot.Time
}

func (l *lobsterReader) read(r *row) {
	// Types 5 to 7 are hidden executions, auction trades and halts.
	ops := [...]Op{1: Add, 2: Reduce, 3: Cancel, 4: Execute, 7: None}
	m := Message{Line: r.number, Time: r.seconds(lobsterTime), Op: ops[r.whole(lobsterType, 1, uint64(len(ops)-1))]}
	if m.Time < l.now {
		r.fail(lobsterTime, "earlier than the row before: the rows must be in the feed's order")
	}
	l.now = m.Time
	if m.Op != None {
		m.ID, m.Size = r.id(lobsterID), r.size(lobsterSize)
		m.Price, m.Side = r.scaledPrice(lobsterPrice, ot.Dollar/10_000), r.side(lobsterSide, "1", "-1")
	}
	if m.Op == Add {
		l.added[m.ID] = true
	} else if m.Op == Execute && !l.added[m.ID] {
		m.Op = None
		l.Unmatched++
	}
	l.Messages = append(l.Messages, m)
}

// seconds reads seconds after midnight, to the nanosecond.
func (r *row) seconds(column int) ot.Time {
	whole, fraction, _ := strings.Cut(r.decimal(column), ".")
	seconds, err := strconv.ParseUint(whole, 10, 32)
	if err != nil || strings.Trim(fraction, "0123456789") != "" {
		r.fail(column, "want seconds after midnight, such as 34200.004")
		return 0
	}
	nanoseconds, _ := strconv.Atoi((fraction + "000000000")[:9]) // only digits are left
	return ot.Time(seconds)*ot.Time(time.Second) + ot.Time(nanoseconds)
}
