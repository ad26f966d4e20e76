package obligation

import (
	"fmt"
	"maps"
	"slices"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// A Quarter is a calendar quarter. The zero Quarter holds what traded before
// any day was started.
type Quarter struct {
	Year   int
	Number int // 1 to 4
}

// quarterOf returns the quarter that d is in.
func quarterOf(d ot.Date) Quarter {
	year, month, _ := d.Civil()
	return Quarter{Year: year, Number: (int(month) + 2) / 3}
}

// String prints q as "2009Q1".
func (q Quarter) String() string {
	if q == (Quarter{}) {
		return "undated"
	}
	return fmt.Sprintf("%dQ%d", q.Year, q.Number)
}

type quarter struct {
	name         Quarter
	total, small ot.Size
	makers       map[ot.FirmID]makerVolume
}

type makerVolume struct{ inside, total ot.Size }

// A countedTrade remembers where its volume went, for a bust to take it back.
type countedTrade struct {
	id      ot.TradeID
	size    ot.Size
	quarter *quarter
	sides   [2]countedSide
	small   bool
}

type countedSide struct {
	maker  ot.FirmID // zero if it is not a Market Maker's
	inside bool
}

func newQuarter(name Quarter) *quarter {
	return &quarter{name: name, makers: map[ot.FirmID]makerVolume{}}
}

func (m *Monitor) quarter() *quarter { return m.quarters[len(m.quarters)-1] }

func (m *Monitor) startQuarter(name Quarter) {
	if name != m.quarter().name {
		m.quarters = append(m.quarters, newQuarter(name))
		m.quarters = slices.Delete(m.quarters, 0, max(len(m.quarters)-m.config.Quarters, 0))
	}
}

func (m *Monitor) countVolume(t *msg.Trade, underlying ot.Symbol) {
	c := countedTrade{id: t.ID, size: t.Size, quarter: m.quarter()}
	for i, p := range [...]*msg.Party{&t.Buy, &t.Sell} {
		if p.Side == t.Incoming && (p.Kind == msg.OrderParty || p.Kind == msg.QuoteParty) {
			c.small = p.Filled+p.Open <= m.config.SmallOrderSize
		}
		if f := m.firms[p.Firm]; f != nil && p.Capacity == ot.MarketMaker {
			// The events of an electronic cross are those of a floor cross, so it counts as one.
			onFloor := p.Kind == msg.CrowdParty || t.Step >= ot.StepFloorSpecialist && t.Step <= ot.StepCross
			c.sides[i] = countedSide{p.Firm, f.roles[underlying].Valid() || onFloor && f.zone[underlying]}
		}
	}
	c.add(c.size)
	m.remember(c)
}

func (m *Monitor) remember(c countedTrade) {
	slot := m.slot(c.id)
	if slot >= len(m.history) {
		m.history = append(m.history, make([]countedTrade, slot+1-len(m.history))...)
	}
	m.history[slot] = c
}

func (m *Monitor) uncountVolume(id ot.TradeID) {
	if slot := m.slot(id); slot < len(m.history) && m.history[slot].id == id && m.history[slot].quarter != nil {
		m.history[slot].add(-m.history[slot].size)
		m.history[slot] = countedTrade{}
	}
}

func (m *Monitor) slot(id ot.TradeID) int { return int(uint64(id) % uint64(m.config.TradeHistory)) }

func (c *countedTrade) add(n ot.Size) {
	q := c.quarter
	q.total += n
	if c.small {
		q.small += n
	}
	for _, side := range c.sides {
		if side.maker == 0 {
			continue
		}
		v := q.makers[side.maker]
		v.total += n
		if side.inside {
			v.inside += n
		}
		q.makers[side.maker] = v
	}
}

// A VolumeReport has a row for each Market Maker in each quarter in which it
// traded, by quarter and firm.
type VolumeReport struct {
	Rows []VolumeRow
}

// A VolumeRow sets a maker's contracts inside its appointment against all that
// it traded here as a Market Maker.
type VolumeRow struct {
	Quarter         Quarter
	Firm            ot.FirmID
	Inside, Total   ot.Size
	Share, Required Share
	Met             bool
}

// Volume reports on the 75% test (923NY). The last quarter may not be over.
//
// A maker's floor trades in its Trading Zone are inside its appointment. D: the test counts
// what a registered or appointed firm traded here in the capacity of Market Maker, by quote,
// order or answer. Each trade is judged by the appointments at that moment. A floor trade is
// one in which the firm answered, or one with a step of the floor's. Busted trades are taken
// back out, and routed fills are left out.
func (m *Monitor) Volume() VolumeReport {
	var r VolumeReport
	required := percent(m.config.VolumePercent)
	for _, q := range m.quarters {
		for _, id := range slices.Sorted(maps.Keys(q.makers)) {
			if v := q.makers[id]; v.total > 0 {
				share := shareOf(v.inside, v.total)
				r.Rows = append(r.Rows, VolumeRow{q.name, id, v.inside, v.total, share, required, share >= required})
			}
		}
	}
	return r
}

// String prints r as a table.
func (r VolumeReport) String() string {
	t := newTable("Volume inside the appointment (923NY)", "quarter\tfirm\tinside\ttotal\tshare\trequired\tresult")
	for _, row := range r.Rows {
		t.row(row.Quarter, row.Firm, row.Inside, row.Total, row.Share, row.Required, verdict(row.Met, "SHORT"))
	}
	return t.String()
}

// A SmallOrderReport has a row for each quarter with a trade, oldest first.
type SmallOrderReport struct {
	// Size is the largest small order.
	Size ot.Size
	Rows []SmallOrderRow
}

// A SmallOrderRow sets the contracts that small orders took against all that traded.
type SmallOrderRow struct {
	Quarter      Quarter
	Small, Total ot.Size
	Share, Limit Share
	// Lower says that Share has reached Limit, so the exchange lowers the size.
	Lower bool
}

// SmallOrders reports on the quarterly review of the small-order size (964NY).
// The last quarter may not be over.
//
// D: a trade is small if its incoming order or quote was, whoever filled it. Auctions and
// complex orders add only to the total.
func (m *Monitor) SmallOrders() SmallOrderReport {
	r := SmallOrderReport{Size: m.config.resolved().SmallOrderSize}
	limit := percent(m.config.SmallOrderPercent)
	for _, q := range m.quarters {
		if q.total > 0 {
			share := shareOf(q.small, q.total)
			r.Rows = append(r.Rows, SmallOrderRow{q.name, q.small, q.total, share, limit, share >= limit})
		}
	}
	return r
}

// String prints r as a table.
func (r SmallOrderReport) String() string {
	t := newTable(fmt.Sprintf("Volume of orders for %d or fewer (964NY)", r.Size), "quarter\tsmall\ttotal\tshare\tlimit\tresult")
	for _, row := range r.Rows {
		t.row(row.Quarter, row.Small, row.Total, row.Share, row.Limit, verdict(!row.Lower, "LOWER THE SIZE"))
	}
	return t.String()
}
