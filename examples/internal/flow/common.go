package flow

import (
	"slices"
	"strings"
	"time"

	ot "github.com/curbmatch/curb/ordertypes"
)

const (
	commonOp = iota
	commonID
	commonSide
	commonPrice
	commonSize
	commonIOC
	commonOldID
)

func commonLayout() layout {
	return layout{
		format:  Common,
		columns: []string{"op", "id", "side", "price", "qty", "ioc", "old_id"},
		fits: func(cells []string) bool {
			return slices.Contains([]string{"N", "C", "R"}, strings.ToUpper(cells[commonOp]))
		},
	}
}

// readCommon spaces the messages, which have no times, a microsecond apart.
func (f *File) readCommon(r *row) {
	m := Message{Line: r.number, Time: ot.Time(len(f.Messages)) * ot.Time(time.Microsecond)}
	cancel := func(column int) {
		f.Messages = append(f.Messages, Message{Line: m.Line, Time: m.Time, Op: Cancel, ID: r.id(column)})
	}
	switch strings.ToUpper(r.cell(commonOp)) {
	case "C":
		cancel(commonID)
		return
	case "R":
		cancel(commonOldID)
	case "N":
	default:
		r.fail(commonOp, "want N (new), C (cancel) or R (cancel and new)")
	}
	m.Op, m.ID, m.Side = Add, r.id(commonID), r.side(commonSide, "B", "S")
	m.Price, m.Size, m.IOC = r.scaledPrice(commonPrice, ot.Cent), r.size(commonSize), r.whole(commonIOC, 0, 1) == 1
	f.Messages = append(f.Messages, m)
}
