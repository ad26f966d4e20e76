package market

import (
	"iter"
	"slices"

	"github.com/curbmatch/curb/match/internal/live"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// This file finds and cancels many orders at once, at a cost that follows their number.

// OrdersIn yields the orders in a series, and the complex orders with a leg there.
func (m *Market) OrdersIn(s *Series) iter.Seq[*live.Order] {
	return func(yield func(*live.Order) bool) {
		for _, side := range BothSides() {
			for level := range s.Book.Levels(side) {
				for entry := range level.Entries() {
					if o := m.Orders.Of(entry); o.Extra == nil && !yield(o) {
						return
					}
				}
			}
		}
		if s.Features == nil {
			return
		}
		for _, o := range s.Features.Orders {
			if !yield(o) {
				return
			}
		}
		for _, b := range s.Features.Spreads {
			for _, side := range BothSides() {
				for o := range b.Ranked(side) {
					if !yield(o) {
						return
					}
				}
			}
			for o := range b.Auctions.Orders() {
				if !yield(o) {
					return
				}
			}
		}
	}
}

// Gather returns the orders in some series, and the complex orders with a leg there,
// perhaps more than once. The list is good until the next one is gathered.
func (m *Market) Gather(list ...*Series) []*live.Order {
	m.batch = m.batch[:0]
	for _, s := range list {
		for o := range m.OrdersIn(s) {
			m.batch = append(m.batch, o)
		}
	}
	return m.batch
}

// GatherWhere is Gather for all the orders that pass a test.
func (m *Market) GatherWhere(wanted func(*live.Order) bool) []*live.Order {
	m.batch = m.batch[:0]
	for o := range m.Orders.Orders() {
		if wanted(o) {
			m.batch = append(m.batch, o)
		}
	}
	return m.batch
}

// GatherScope is Gather for the orders in a scope. c and s are its class and its
// series, and like its firm they may be missing, though not all three.
func (m *Market) GatherScope(firm ot.FirmID, c *Class, s *Series) []*live.Order {
	if c == nil {
		m.batch = m.Orders.AppendOwned(m.batch[:0], firm)
		return m.batch
	}
	list := c.series
	if s != nil {
		list = c.series[s.position:][:1]
	}
	if firm == 0 {
		return m.Gather(list...)
	}
	// Go through the firm's orders or through the series, whichever are fewer.
	if m.Orders.CountOwned(firm) <= max(len(list), live.LinearScanLimit) {
		m.batch = m.Orders.AppendOwned(m.batch[:0], firm)
	} else {
		m.batch = m.Orders.AppendOwnedIn(m.batch[:0], firm, 0)
		for _, s := range list {
			m.batch = m.Orders.AppendOwnedIn(m.batch, firm, s.ID)
		}
	}
	return slices.DeleteFunc(m.batch, func(o *live.Order) bool { return !m.isIn(o, c, s) })
}

// GatherSession is GatherScope for one session of a firm.
func (m *Market) GatherSession(session Session, c *Class, s *Series) []*live.Order {
	return slices.DeleteFunc(m.GatherScope(session.Firm, c, s), func(o *live.Order) bool { return o.Session != session.ID })
}

// isIn reports whether an order, or a leg of it, is in a class and, unless that is nil, in a series.
func (m *Market) isIn(o *live.Order, c *Class, s *Series) bool {
	if o.Kind != msg.ComplexParty {
		own := m.SeriesOf(o)
		return own != nil && own.Class == c && (s == nil || own == s)
	}
	b := m.SpreadOf(o)
	return m.FirstLeg(b).Class == c && (s == nil || slices.ContainsFunc(b.Legs, func(l ot.Leg) bool { return l.Series == s.ID }))
}

// CancelAll cancels orders by firm and id, and counts those that gave an event. It passes
// over the orders of a CUBE.
func (m *Market) CancelAll(orders []*live.Order, reason msg.Reason) (count int) {
	slices.SortFunc(orders, live.ByFirmAndID)
	for _, o := range slices.Compact(orders) {
		if seq := m.Seq; o.Open() > 0 && o.State != live.Paired {
			if m.Cancel(o, reason); m.Seq != seq {
				count++
			}
		}
	}
	return count
}
