package obligation

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"time"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// An AccountID is the caller's handle for the person or entity behind an order.
type AccountID uint64

// OrderCountConfig holds an OrderCounter's settings. Its zero value is Cboe's
// definition of a Professional, with each firm as one account.
type OrderCountConfig struct {
	// OrdersPerDay is the monthly average that a Professional exceeds; zero is 390.
	OrdersPerDay int
	// CountLegsFrom is from how many legs a complex order counts once a leg; zero is 9.
	CountLegsFrom int
	// Quarters is how many quarters are kept, the present one included; zero is 8.
	Quarters int
	// Account says whose an order is, for example from its Tag. Nil takes its firm.
	Account func(msg.Party) AccountID
}

// An OrderCounter finds who must mark their orders [ot.Professional]. It counts the
// orders and replaces of Customers and Professionals that one engine accepts. The zero
// OrderCounter has the zero config. It is for one goroutine at a time.
//
// A cancel does not count, and a complex order of nine legs or more counts once a leg. D: a
// refused order does not count, the average is over the days that the engine started, and
// an account is a firm unless [OrderCountConfig] says otherwise.
type OrderCounter struct {
	config OrderCountConfig
	seq    uint64
	months []*month // oldest first
	// legs holds the live complex orders that count once a leg, for their replaces.
	legs map[orderKey]int
}

type orderKey struct {
	firm ot.FirmID
	id   ot.OrderID
}

type month struct {
	quarter Quarter
	month   time.Month
	days    int // of trading
	orders  map[AccountID]int
}

// NewOrderCounter returns a counter for an engine that has sent no event yet.
func NewOrderCounter(c OrderCountConfig) (*OrderCounter, error) {
	const most = 1 << 24
	for _, s := range []struct {
		name  string
		value int
	}{{"OrdersPerDay", c.OrdersPerDay}, {"CountLegsFrom", c.CountLegsFrom}, {"Quarters", c.Quarters}} {
		if s.value < 0 || s.value > most {
			return nil, fmt.Errorf("obligation: %s %d: want 1 to %d, or zero for the default", s.name, s.value, most)
		}
	}
	return &OrderCounter{config: c}, nil
}

// Follow reads a command and its events; only the command tells an order's legs. Like
// [Monitor.Observe], it refuses events that do not follow on from the last. Orders
// before the first [msg.StartDay] are in no month, and are not counted.
func (c *OrderCounter) Follow(command msg.Command, events []msg.Event) error {
	if err := checkSequence(c.seq, events); err != nil {
		return err
	}
	c.seq += uint64(len(events))
	for i := range events {
		e := &events[i]
		key := orderKey{e.Party.Firm, e.Party.Order}
		switch {
		case e.Kind == msg.DayStarted:
			n, _ := e.Notice()
			c.startDay(n.Date)
		case e.Party.Capacity != ot.Customer && e.Party.Capacity != ot.Professional:
		case e.Kind == msg.Accepted:
			c.noteLegs(key, &command, e.Party.Kind)
			c.count(key, e.Party)
		case e.Kind == msg.Replaced && command.Kind() == msg.CmdReplace && key == orderKey{command.Firm(), command.OrderID()}:
			c.count(key, e.Party)
		case (e.Kind == msg.Cancelled || e.Kind == msg.PackageFilled) && e.Party.Open == 0:
			delete(c.legs, key)
		}
	}
	return nil
}

func (c *OrderCounter) noteLegs(key orderKey, command *msg.Command, kind msg.PartyKind) {
	if kind != msg.ComplexParty {
		return
	}
	if legs := max(len(command.ComplexOrder().Legs), len(command.CUBE().Legs)); legs >= cmp.Or(c.config.CountLegsFrom, 9) {
		if c.legs == nil {
			c.legs = map[orderKey]int{}
		}
		c.legs[key] = legs
	}
}

func (c *OrderCounter) count(key orderKey, p msg.Party) {
	if len(c.months) == 0 {
		return
	}
	account := AccountID(p.Firm)
	if c.config.Account != nil {
		account = c.config.Account(p)
	}
	c.months[len(c.months)-1].orders[account] += max(1, c.legs[key])
}

func (c *OrderCounter) startDay(date ot.Date) {
	_, name, _ := date.Civil()
	quarter := quarterOf(date)
	if n := len(c.months); n == 0 || c.months[n-1].quarter != quarter || c.months[n-1].month != name {
		c.months = slices.DeleteFunc(c.months, func(m *month) bool { return quarter.since(m.quarter) >= cmp.Or(c.config.Quarters, 8) })
		c.months = append(c.months, &month{quarter: quarter, month: name, orders: map[AccountID]int{}})
	}
	c.months[len(c.months)-1].days++
}

// since returns how many quarters q is after an earlier one.
func (q Quarter) since(earlier Quarter) int {
	return 4*(q.Year-earlier.Year) + q.Number - earlier.Number
}

func (c *OrderCounter) limit() int { return cmp.Or(c.config.OrdersPerDay, 390) }

func (m *month) exceeds(account AccountID, perDay int) bool { return m.orders[account] > perDay*m.days }

// Professional reports whether an account is a Professional on a date: whether it was
// over the limit in some month of the calendar quarter before.
func (c *OrderCounter) Professional(account AccountID, on ot.Date) bool {
	return slices.ContainsFunc(c.months, func(m *month) bool { return quarterOf(on).since(m.quarter) == 1 && m.exceeds(account, c.limit()) })
}

// An OrderCountReport has a row for each account in each month in which it placed an
// order, by month and account.
type OrderCountReport struct {
	// OrdersPerDay is the daily average that a Professional exceeds.
	OrdersPerDay int
	Rows         []OrderCountRow
}

// An OrderCountRow sets an account's orders against its month's trading days.
type OrderCountRow struct {
	Year         int
	Month        time.Month
	Account      AccountID
	Orders, Days int
	// Over says that the account is a Professional throughout the next quarter.
	Over bool
}

// Report returns the counts. The last month may not be over.
func (c *OrderCounter) Report() OrderCountReport {
	r := OrderCountReport{OrdersPerDay: c.limit()}
	for _, m := range c.months {
		for _, account := range slices.Sorted(maps.Keys(m.orders)) {
			r.Rows = append(r.Rows, OrderCountRow{m.quarter.Year, m.month, account, m.orders[account], m.days, m.exceeds(account, r.OrdersPerDay)})
		}
	}
	return r
}

// String prints r as a table.
func (r OrderCountReport) String() string {
	t := newTable(fmt.Sprintf("Orders against %d a day", r.OrdersPerDay), "month\taccount\torders\tdays\tallowed\tresult")
	for _, row := range r.Rows {
		t.row(fmt.Sprintf("%d-%02d", row.Year, row.Month), row.Account, row.Orders, row.Days, r.OrdersPerDay*row.Days, verdict(!row.Over, "PROFESSIONAL"))
	}
	return t.String()
}
