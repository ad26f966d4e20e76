package sheet

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	ot "github.com/curbmatch/curb/ordertypes"
)

// spell is parseSpelling with a memory, since a table repeats a few dates.
func (t *Table) spell(cell string) (spelling, error) {
	s, ok := t.spellings[cell]
	if !ok {
		var err error
		if s, err = parseSpelling(cell); err != nil {
			return s, err
		}
		remember(&t.spellings, cell, s)
	}
	return s, nil
}

// Moment reads a date from a column, settling its order if it needs one.
func (t *Table) Moment(cell string, column int) (Moment, error) {
	s, err := t.spell(cell)
	if err != nil {
		return Moment{}, err
	}
	if s.monthFirst == s.dayFirst {
		return s.in(MonthFirst), nil
	}
	order, settled := t.orders[column]
	if !settled {
		order = cmp.Or(t.Order, s.proves(), t.provenOrder(column))
		if order == 0 {
			order = t.orderFromName(cell, s)
		}
		remember(&t.orders, column, order)
	}
	if order == 0 {
		return Moment{}, fmt.Errorf("could be %s or %s: pass -dates mdy or -dates dmy", s.monthFirst, s.dayFirst)
	}
	stamp := s.in(order)
	if stamp.Date == 0 {
		return Moment{}, errors.New("its day and month are not in the order of the other dates, or of -dates")
	}
	return stamp, nil
}

// provenOrder looks for a date with a day past 12: in the column, and failing
// that in the table's other dates.
func (t *Table) provenOrder(column int) DateOrder {
	var elsewhere DateOrder
	for _, cells := range t.Body() {
		for _, i := range t.DateColumns {
			s, err := t.spell(Cell(cells, i))
			if err != nil {
				continue // reported when its row is read
			}
			if i == column && s.proves() != 0 {
				return s.proves()
			}
			elsewhere = cmp.Or(elsewhere, s.proves())
		}
	}
	return elsewhere
}

// orderFromName settles a date that the file's name repeats year first.
func (t *Table) orderFromName(cell string, s spelling) DateOrder {
	squeeze := strings.NewReplacer("-", "", "_", "", ".", "")
	name := squeeze.Replace(filepath.Base(t.Name))
	named := func(d ot.Date) bool { return strings.Contains(name, squeeze.Replace(d.String())) }
	if named(s.monthFirst) == named(s.dayFirst) {
		return 0
	}
	order, date := MonthFirst, s.monthFirst
	if named(s.dayFirst) {
		order, date = DayFirst, s.dayFirst
	}
	t.Note("%.40q is read as %s, the date in the file's name", cell, date)
	return order
}

// Dates returns a cell's readings with the month first and with the day first.
// One that is no real day is zero.
func (t *Table) Dates(cell string) (monthFirst, dayFirst ot.Date, err error) {
	s, err := t.spell(cell)
	return s.monthFirst, s.dayFirst, err
}
