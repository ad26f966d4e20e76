package obligation

import (
	"cmp"
	"fmt"
	"maps"
	"math/big"
	"math/bits"
	"slices"
	"time"

	ot "github.com/curbmatch/curb/ordertypes"
)

// A class keeps clocks that run only while it is open. A duty notes where they
// stood when it last changed, so no event has to visit every maker.
type class struct {
	underlying ot.Symbol
	series     map[ot.SeriesID]*series
	serving    map[ot.FirmID]*duty
	duties     []*duty // those that ended since the last reset too
	halted     int     // series
	open       bool
	at         ot.Time // of the clocks
	clocks
}

type clocks struct {
	elapsed time.Duration
	listed  seriesTime
}

// A duty is a firm's quoting obligation in one class and role.
type duty struct {
	firm    ot.FirmID
	role    ot.Role
	serving bool
	legal   int    // series that it now quotes legally
	mark    clocks // the class's, when the totals were last brought up to date
	totals
}

type totals struct {
	clocks
	quoted                  seriesTime
	auctions, legalAuctions int
}

// A seriesTime is nanoseconds summed over series, in 128 bits: a large class
// passes 64 within a month.
type seriesTime struct{ hi, lo uint64 }

func (t seriesTime) add(d time.Duration, series int) seriesTime {
	hi, lo := bits.Mul64(uint64(d), uint64(series))
	return t.plus(seriesTime{hi, lo})
}

func (t seriesTime) plus(u seriesTime) seriesTime {
	lo, carry := bits.Add64(t.lo, u.lo, 0)
	return seriesTime{t.hi + u.hi + carry, lo}
}

func (t seriesTime) minus(u seriesTime) seriesTime {
	lo, borrow := bits.Sub64(t.lo, u.lo, 0)
	return seriesTime{t.hi - u.hi - borrow, lo}
}

// scale returns n*t/whole, rounded down, or n if whole is zero.
func (t seriesTime) scale(n int64, whole seriesTime) int64 {
	if whole == (seriesTime{}) {
		return n
	}
	x := t.big()
	return x.Mul(x, big.NewInt(n)).Quo(x, whole.big()).Int64()
}

func (t seriesTime) big() *big.Int {
	x := new(big.Int).SetUint64(t.hi)
	return x.Lsh(x, 64).Or(x, new(big.Int).SetUint64(t.lo))
}

func (c *class) clocksAt(now ot.Time) clocks {
	if !c.open {
		return c.clocks
	}
	d := now.Sub(c.at)
	return clocks{c.elapsed + d, c.listed.add(d, len(c.series)-c.halted)}
}

func (c *class) advance(now ot.Time) { c.clocks, c.at = c.clocksAt(now), now }

func (d *duty) totalsAt(now clocks) totals {
	t := d.totals
	if d.serving {
		open := now.elapsed - d.mark.elapsed
		t.elapsed += open
		t.listed = t.listed.plus(now.listed.minus(d.mark.listed))
		t.quoted = t.quoted.add(open, d.legal)
	}
	return t
}

func (d *duty) advance(now clocks) { d.totals, d.mark = d.totalsAt(now), now }

func (c *class) appoint(firm ot.FirmID, role ot.Role) {
	c.endAppointment(firm)
	i := slices.IndexFunc(c.duties, func(d *duty) bool { return d.firm == firm && d.role == role })
	if i < 0 {
		i, c.duties = len(c.duties), append(c.duties, &duty{firm: firm, role: role})
	}
	d := c.duties[i]
	d.serving, d.legal, d.mark = true, 0, c.clocks
	c.serving[firm] = d
}

func (c *class) endAppointment(firm ot.FirmID) {
	if d := c.serving[firm]; d != nil {
		d.advance(c.clocks)
		d.serving = false
		delete(c.serving, firm)
	}
}

func (c *class) countQuote(firm ot.FirmID, legal bool) {
	d := c.serving[firm]
	if d == nil {
		return
	}
	d.advance(c.clocks)
	if legal {
		d.legal++
	} else {
		d.legal = max(d.legal-1, 0)
	}
}

// setOpen starts or stops the clocks. The quotes that stand when a class opens
// are those of its auctions.
func (c *class) setOpen(open bool, widths Widths) {
	if open && !c.open {
		c.countAuctions(widths, slices.Collect(maps.Values(c.series))...)
	}
	c.open = open
}

// countAuctions counts the openings of series, but for those whose own halts go on.
func (c *class) countAuctions(widths Widths, opening ...*series) {
	opening = slices.DeleteFunc(opening, func(s *series) bool { return s.halted })
	for _, d := range c.serving {
		d.auctions += len(opening)
	}
	for _, s := range opening {
		for i := range s.quotes {
			if q := &s.quotes[i]; c.serving[q.firm] != nil && widths.LegalInAuction(q.live) {
				c.serving[q.firm].legalAuctions++
			}
		}
	}
}

func (c *class) reset(now ot.Time) {
	c.advance(now)
	c.duties = slices.DeleteFunc(c.duties, func(d *duty) bool { return !d.serving })
	for _, d := range c.duties {
		d.totals, d.mark = totals{}, c.clocks
	}
}

// A QuotingReport has a row for each appointment held since the last reset, by
// firm, underlying and role.
type QuotingReport struct {
	Rows []QuotingRow
}

// A QuotingRow sets a maker's quoting in one class against what its role owes.
type QuotingRow struct {
	Firm       ot.FirmID
	Underlying ot.Symbol
	Role       ot.Role
	// Open is how long the class was open during the appointment.
	Open time.Duration
	// Quoted is how much of that it had a legal quote in the average series.
	Quoted time.Duration
	// Share is its quoted time over the open time, each summed over every
	// series, active or not. It is 100% if nothing was open.
	Share, Required Share
	Met             bool
	// Auctions counts the series' openings and reopenings, and LegalAuctions
	// those that it entered with a quote of auction width. Met ignores them.
	Auctions, LegalAuctions int
}

// Quoting reports on quoting time (925.1NY) up to now, or to the last event if
// that is later.
//
// D: the share is the time quoted over the time open, each summed over the class's series.
// So quoting half of them all day is 50%. Halts are left out, and so is time before an
// appointment or a listing. A quote stops counting when a side trades out, is cancelled or
// is pulled. An offer with no bid is not two-sided.
//
// The report also tells how many openings and reopenings the maker entered with a quote of
// auction width, which does not affect its result. The crowd's markets are not in the
// events: check those with [Widths.LegalInAuction].
func (m *Monitor) Quoting(now ot.Time) QuotingReport {
	var r QuotingReport
	for _, c := range m.classes {
		at := c.clocksAt(max(now, m.now))
		for _, d := range c.duties {
			t := d.totalsAt(at)
			row := QuotingRow{
				Firm: d.firm, Underlying: c.underlying, Role: d.role,
				Open: t.elapsed, Quoted: time.Duration(t.quoted.scale(int64(t.elapsed), t.listed)),
				Share: Share(t.quoted.scale(int64(whole), t.listed)), Required: percent(m.config.MakerPercent),
				Auctions: t.auctions, LegalAuctions: t.legalAuctions,
			}
			if d.role.InPool() {
				row.Required = percent(m.config.PoolPercent)
			}
			row.Met = row.Share >= row.Required
			r.Rows = append(r.Rows, row)
		}
	}
	slices.SortFunc(r.Rows, func(a, b QuotingRow) int {
		return cmp.Or(cmp.Compare(a.Firm, b.Firm), a.Underlying.Compare(b.Underlying), cmp.Compare(a.Role, b.Role))
	})
	return r
}

// String prints r as a table.
func (r QuotingReport) String() string {
	t := newTable("Legal-width quoting time (925.1NY)", "firm\tclass\trole\topen\tquoted\tshare\trequired\tresult\tauctions at legal width")
	for _, row := range r.Rows {
		t.row(row.Firm, row.Underlying, row.Role, readable(row.Open), readable(row.Quoted), row.Share, row.Required,
			verdict(row.Met, "SHORT"), fmt.Sprintf("%d of %d", row.LegalAuctions, row.Auctions))
	}
	return t.String()
}
