package follow_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/shopspring/decimal"
	"github.com/stretchr/testify/require"

	"github.com/curbmatch/curb/match"
	"github.com/curbmatch/curb/match/follow"
	"github.com/curbmatch/curb/match/tape"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
	"github.com/curbmatch/curb/strikes"
)

type reader interface {
	match.Part
	Follow(msg.Command, []msg.Event) error
}

// A market is an engine with one of each reader.
type market struct {
	t         require.TestingT
	engine    *match.Engine
	depth     follow.Depth
	orders    follow.Orders
	positions follow.Positions
	played    []string
}

func newMarket(t require.TestingT, c match.Config) *market {
	e, err := match.New(c)
	require.NoError(t, err)
	return &market{t: t, engine: e}
}

func (m *market) readers() []reader { return []reader{&m.depth, &m.orders, &m.positions} }

func (m *market) apply(c msg.Command) []msg.Event {
	events := m.engine.Apply(nil, c)
	for _, r := range m.readers() {
		if err := r.Follow(c, events); err != nil {
			require.NoError(m.t, err)
		}
	}
	return events
}

func (m *market) snapshot() []byte {
	data, err := m.engine.AppendSnapshot(nil, &m.depth, &m.orders, &m.positions)
	require.NoError(m.t, err)
	return data
}

func (m *market) restored() *market {
	next := &market{t: m.t}
	var err error
	next.engine, err = match.Restore(m.snapshot(), m.engine.Config(), &next.depth, &next.orders, &next.positions)
	require.NoError(m.t, err)
	return next
}

// play goes on with a tape. Ids are given in order of appearance, from 1.
func (m *market) play(lines ...string) *market {
	before, err := tape.Parse(strings.NewReader(strings.Join(m.played, "\n")))
	require.NoError(m.t, err)
	m.played = append(m.played, lines...)
	steps, err := tape.Parse(strings.NewReader(strings.Join(m.played, "\n")))
	require.NoError(m.t, err)
	for _, step := range steps[len(before):] {
		m.apply(step.Command)
	}
	return m
}

func opened(t require.TestingT) *market { return newMarket(t, match.Config{}).open() }

// open lists series A and B, with firms F1 and F2 as their makers.
func (m *market) open() *market {
	return m.play("day 2011-01-18", "class XYZ", "series A XYZ110618C00060000", "series B XYZ110618C00030000",
		"maker F1 XYZ remote", "maker F2 XYZ remote", "open XYZ")
}

func (m *market) changes() string { return fmt.Sprint(slices.Collect(m.depth.Changes())) }

func (m *market) lastSale() string {
	s, ok := m.depth.LastSale(1)
	return fmt.Sprint(ok, " ", ot.Level{Price: s.Price, Size: s.Size}, " volume ", m.depth.Volume(1))
}

func (m *market) average(firm ot.FirmID, id ot.OrderID) string {
	o, _ := m.orders.Order(firm, id)
	if average, ok := o.AveragePrice(); ok {
		return average.String()
	}
	return "none"
}

func (m *market) holdings(firm ot.FirmID) string {
	var text string
	for _, p := range m.positions.Of(firm) {
		text += fmt.Sprintf("%d at %s for %s, ", p.Contracts, p.Listing.Series.Strike, p.Cash)
	}
	return text + "cash " + m.positions.Cash(firm).String()
}

func TestDepthHoldsBackWhatMustNotBeShown(t *testing.T) {
	m := opened(t).play("order r A sell 50@2.10 display=10")
	require.Equal(t, "[{1 sell 10@2.10}]", m.changes())
	require.Equal(t, "[]", m.play("order h A sell 50@2.05 aon").changes())
	require.Equal(t, "[]", m.play("order b A buy 10@2.10").changes(), "a refresh hides nothing new, and shows nothing new")
	require.Equal(t, "[{1 sell 0@2.10}]", m.play("halt XYZ").changes())
	require.Equal(t, "[]", m.play("order c A buy 5@2.00").changes())
	require.Empty(t, m.depth.Levels(1, ot.Buy))
	require.Equal(t, "[5@2.00]", fmt.Sprint(m.depth.Unpublished(1, ot.Buy)))
	require.Equal(t, "[{1 buy 5@2.00} {1 sell 10@2.10}]", m.play("open XYZ").changes())
}

func TestTheLastSaleFollowsRulings(t *testing.T) {
	m := opened(t).play("quote F1 A 5@1.00 5@2.00", "order a A buy 1@2.00", "order b A sell 2@1.00")
	require.Equal(t, "true 2@1.00 volume 3", m.lastSale())
	m.apply(msg.Adjust(m.engine.Now(), 1, 190*ot.Cent))
	require.Equal(t, "true 2@1.00 volume 3", m.lastSale())
	m.apply(msg.Bust(m.engine.Now(), 2))
	require.Equal(t, "true 1@1.90 volume 1", m.lastSale())

	m.play("day 2011-01-19", "day 2011-01-20", "open XYZ", "quote F1 A 5@1.00 5@2.00", "order c A buy 4@2.00", "day 2011-01-21")
	require.Equal(t, "true 4@2.00 volume 0", m.lastSale())
	m.apply(msg.Bust(m.engine.Now(), 3))
	require.Equal(t, "true 1@1.90 volume 0", m.lastSale(), "a sale that is past ruling on comes back")
}

func TestAveragePricesAndCashFollowRulings(t *testing.T) {
	m := opened(t).play("order s1 A sell 1@1.00 by=F1", "order s2 A sell 2@1.10 by=F1", "order b A buy 5@1.10 by=F2")
	require.Equal(t, "1.066667", m.average(2, 3))
	require.Equal(t, "3 at 60.00 for -320, cash -320", m.holdings(2))
	m.apply(msg.Adjust(m.engine.Now(), 2, 130*ot.Cent))
	m.apply(msg.Adjust(m.engine.Now(), 2, 115*ot.Cent))
	require.Equal(t, "1.1", m.average(2, 3))
	require.Equal(t, "-3 at 60.00 for 330, cash 330", m.holdings(1))
	m.apply(msg.Bust(m.engine.Now(), 1))
	require.Equal(t, "1.15", m.average(2, 3))
	require.Equal(t, "none", m.average(1, 1))
	require.Equal(t, "2 at 60.00 for -230, cash -230", m.holdings(2))
}

func TestARulingLeavesALaterOrderWithTheSameID(t *testing.T) {
	m := opened(t).play("quote F1 A 5@1.00 5@2.00")
	for _, side := range []ot.Side{ot.Buy, ot.Sell} {
		m.apply(msg.Submit(m.engine.Now(), ot.Order{Firm: 2, ID: 7, Series: 1, Side: side, Capacity: ot.Customer, Size: 1, Type: ot.Market}))
	}
	m.apply(msg.Bust(m.engine.Now(), 1))
	require.Equal(t, "1", m.average(2, 7))
}

func TestASpreadKnowsItsLegs(t *testing.T) {
	m := opened(t).play("quote F1 A 9@3.00 9@3.10", "quote F1 B 9@1.00 9@1.10", "complex x sell 2@0.80 +1:A -2:B by=F2")
	var story []string
	for u := range m.orders.Updates() {
		story = append(story, fmt.Sprint(u.Event.Kind, u.Side, u.Order.State, u.Order.Legs))
	}
	require.Equal(t, []string{
		"accepted sell live [{1 1} {2 -2}]", "traded sell live [{1 1} {2 -2}]", "traded buy live [{1 1} {2 -2}]",
		"package-filled sell filled [{1 1} {2 -2}]",
	}, story)
	require.Equal(t, "4 at 30.00 for -440, -2 at 60.00 for 600, cash 160", m.holdings(2))
	m.apply(msg.Adjust(m.engine.Now(), 3, 105*ot.Cent))
	require.Equal(t, "0.9", m.average(2, 1), "3.00 less twice 1.05")
	m.apply(msg.Bust(m.engine.Now(), 3))
	require.Equal(t, "none", m.average(2, 1))
}

func TestARefusalNamesItsOwner(t *testing.T) {
	m := opened(t)
	order := ot.Order{Firm: 2, Session: 9, Tag: 44, ID: 7, Series: 1, Side: ot.Buy, Capacity: ot.Customer, Size: 1, Price: ot.Dollar}
	only := func(c msg.Command) follow.Update {
		m.apply(c)
		updates := slices.Collect(m.orders.Updates())
		require.Len(t, updates, 1)
		return updates[0]
	}
	now := m.engine.Now()
	m.apply(msg.Submit(now, order))
	require.Equal(t, follow.Rejected, only(msg.Submit(now, order)).Order.State)
	require.Equal(t, follow.Cancelled, only(msg.Cancel(now, 2, 7)).Order.State, "the duplicate left it live")
	late := only(msg.Cancel(now, 2, 7))
	require.Equal(t, msg.ReasonUnknownOrder, late.Event.Reason)
	require.Equal(t, order, late.Order.Terms)
}

func TestOnlyKeepFinishedOrdersAreRemembered(t *testing.T) {
	m := opened(t)
	m.orders.Keep = 1
	m.play("order a A buy 1@1.00 by=F1", "order b A buy 1@1.00 ioc by=F1", "order c A buy 1@1.00 ioc by=F1")
	for id, want := range map[ot.OrderID]bool{1: true, 2: false, 3: true} {
		_, ok := m.orders.Order(1, id)
		require.Equal(t, want, ok, "order %d", id)
	}
}

func TestPositionsGoThroughASplit(t *testing.T) {
	m := opened(t).play("quote F1 A - 9@1.00", "quote F1 B - 9@5.00", "order a A buy 1@1.00 by=F2", "order b B buy 5@5.00 by=F2")
	split := strikes.Split(strikes.Payout{Stock: ot.MustParseSymbol("XYZ"), New: 2, Old: 1})
	adjustment, err := strikes.Relist(m.engine.Now(), split, m.engine.Listings(), nil)
	require.NoError(t, err)
	require.ErrorContains(t, m.positions.Convert(adjustment.Changes), "follow the commands first")
	for _, c := range adjustment.Commands {
		m.apply(c)
	}
	for range 2 { // as after a crash
		require.NoError(t, m.positions.Convert(adjustment.Changes))
		require.Equal(t, "10 at 15.00 for -2500, 2 at 30.00 for -100, cash -2600", m.holdings(2))
	}
	m = m.restored()
	m.apply(msg.Bust(m.engine.Now(), 1))
	require.Equal(t, "10 at 15.00 for -2500, 0 at 30.00 for 0, cash -2500", m.holdings(2))
}

func TestAPositionOutlastsItsSeriesUntilItIsSettled(t *testing.T) {
	m := opened(t).play("quote F1 A - 9@1.00", "order a A buy 3@1.00 by=F2", "day 2011-06-20")
	expired := m.positions.Of(2)[0]
	require.Equal(t, "3 at 60.00 for -300, cash -300", m.holdings(2))
	for want, spoil := range map[string]func(*follow.Position){
		"Firm":      func(p *follow.Position) { p.Firm = 0 },
		"Listing":   func(p *follow.Position) { p.Listing = ot.Listing{} },
		"Cash":      func(p *follow.Position) { p.Cash = decimal.New(1, -9) },
		"Contracts": func(p *follow.Position) { p.Contracts = 1<<63 - 1 },
	} {
		bad := expired
		spoil(&bad)
		require.ErrorContains(t, m.positions.Add(bad), want)
	}
	expired.Contracts, expired.Cash = -3, decimal.NewFromInt(750)
	require.NoError(t, m.positions.Add(expired))
	require.Equal(t, "cash 450", m.play("day 2011-06-21").holdings(2))
}

func TestCashPassesSixtyFourBits(t *testing.T) {
	m := opened(t).play("series C XYZ110618P00030000 multiplier=1000000", "order s C sell 10000000@100000.00 by=F1", "order b C buy 10000000@100000.00 by=F2")
	require.Equal(t, "1000000000000000000", m.restored().positions.Cash(1).String())
	require.Equal(t, "-1000000000000000000", m.restored().positions.Cash(2).String())
}

func TestAMissedOrRepeatedEventIsRefusedAndAnUnknownOneIsNot(t *testing.T) {
	m := opened(t).play("order a A buy 1@1.00 by=F1")
	next := m.engine.Seq() + 1
	unknown := msg.Event{Seq: next, Kind: 250, Series: 1, Party: msg.Party{Firm: 1, Order: 1, Kind: msg.OrderParty, Side: ot.Buy}}
	for _, r := range m.readers() {
		require.ErrorIs(t, r.Follow(msg.Command{}, []msg.Event{{Seq: next - 1}}), follow.ErrOutOfStep)
		require.ErrorIs(t, r.Follow(msg.Command{}, []msg.Event{{Seq: next}, {Seq: next + 2}}), follow.ErrOutOfStep)
		require.NoError(t, r.Follow(msg.Command{}, []msg.Event{unknown}))
	}
	require.Len(t, m.depth.Levels(1, ot.Buy), 1)
	require.Len(t, m.orders.Open(1), 1)
}
