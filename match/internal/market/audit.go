//go:build audit

package market

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/curbmatch/curb/match/internal/away"
	"github.com/curbmatch/curb/match/internal/live"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// Audit checks the market's whole state against itself between commands, and
// returns every fault that it finds.
func (m *Market) Audit() error {
	a := auditor{Market: m, placed: map[*live.Order]bool{}}
	pending := len(m.touched) + len(m.exhausted) + len(m.Agenda.changed) + len(m.Agenda.MovedLegs) + m.Agenda.retries.Len()
	a.check(pending == 0 && !m.Unsettled && m.Spreads.TakeDue() == nil, "a work list is not empty")
	a.check(m.arriving[0].Open()+m.arriving[1].Open() == 0, "a quote is still arriving")
	a.check(m.noOrders.Best(ot.Buy) == nil && m.noOrders.Best(ot.Sell) == nil, "the shared empty book has an order")
	listed := 0
	for s := range m.Series.All() {
		listed++
		a.auditSeries(s)
	}
	a.check(listed == len(m.bySymbol), "%d series are listed and %d have symbols", listed, len(m.bySymbol))
	for _, c := range m.classOrder {
		listed -= len(c.series)
		for _, mk := range c.byFirm {
			a.quotes -= len(mk.quoted)
			a.check(slices.Contains(m.appointments[mk.Firm], mk), "firm %d: its appointment cannot be found", mk.Firm)
		}
	}
	a.check(listed == 0, "the classes hold other series than are listed")
	a.check(a.quotes == 0, "the makers list other quotes than the boards hold")
	orders, recount := 0, &Market{Spreads: m.Spreads, waiting: map[firmInSeries]int{}}
	for o := range m.Orders.Orders() {
		orders++
		a.auditOrder(o)
		recount.countWaiting(o, +1)
	}
	a.auditAuctions()
	a.check(maps.Equal(recount.waiting, m.waiting), "waiting orders are miscounted")
	a.check(orders == m.Orders.Len(), "%d orders exist and %d are indexed", orders, m.Orders.Len())
	a.check(a.routes == len(m.Routes.All()), "orders have %d routes and the table %d", a.routes, len(m.Routes.All()))
	a.check(m.RouteTimeout == Off || a.awaited+len(m.collars)+len(m.auctions) == m.Timers.Len(), "%d routes can time out, on %d timers", a.awaited, m.Timers.Len())
	return errors.Join(a.faults...)
}

type auditor struct {
	*Market
	placed                  map[*live.Order]bool // found in a book
	quotes, routes, awaited int
	auctioned, cubeLegs     int
	faults                  []error
}

func (a *auditor) check(ok bool, format string, args ...any) {
	if !ok {
		a.faults = append(a.faults, fmt.Errorf(format, args...))
	}
}

func (a *auditor) auditSeries(s *Series) {
	bbo := s.BBO()
	a.check(s.Open == (s.Class.Phase == ot.Open && !s.Halted) && !s.touched && s.Class.series[s.position] == s, "series %d: its flags are wrong", s.ID)
	a.check(s.Open && s.published == s.top() || !s.Open && s.published == noTop(), "series %d: published %v with a BBO of %v", s.ID, s.published, bbo)
	a.check(bbo.Ask.Size == 0 || bbo.Bid.Price < bbo.Ask.Price, "series %d: crossed at %v", s.ID, bbo)
	for _, side := range BothSides() {
		a.auditBook(s, side)
	}
	a.auditBoard(s)
	if s.Features != nil {
		a.auditFeatures(s)
	}
}

func (a *auditor) auditBook(s *Series, side ot.Side) {
	better := live.Unlimited
	for level := range s.Book.Levels(side) {
		var size ot.Size
		var stamp uint64
		for entry := range level.Entries() {
			o := a.Orders.Of(entry)
			a.check(&o.Entry == entry && o.Series == s.ID && o.Side == side && o.Price() == level.Price() && o.Queue() == entry.Queue() &&
				entry.Stamp() > stamp, "series %d: %+v is in the wrong place", s.ID, o.Party())
			a.placed[o], size, stamp = true, size+entry.Size(), entry.Stamp()
		}
		a.check(size == level.Size() && size > 0 && side.Rank(level.Price()) < better, "series %d: level %v is wrong", s.ID, level.Price())
		better = side.Rank(level.Price())
	}
}

func (a *auditor) auditBoard(s *Series) {
	var best ot.BBO
	for row := range s.Quotes.Rows() {
		bid, ask, firm := s.Quotes.At(row).Side(ot.Buy), s.Quotes.At(row).Side(ot.Sell), s.Quotes.At(row).Firm
		best = ot.BBO{Bid: away.Join(ot.Buy, best.Bid, bid), Ask: away.Join(ot.Sell, best.Ask, ask)}
		a.check(row == 0 || s.Quotes.At(row-1).Firm < firm, "series %d: its quotes are out of order", s.ID)
		if !s.Quotes.At(row).InUse() {
			a.check(bid.Size+ask.Size == 0, "series %d: a vacant row has size", s.ID)
			continue
		}
		a.quotes++
		mk, quote := s.Class.Maker(firm), s.Quotes.At(row)
		a.check(mk != nil && mk.Firm == firm && mk.Seat == quote.Seat && mk.Role == quote.Role && mk.MayQuote(quote.Session) && mk.quoted[quote.Position] == s.ID,
			"firm %d: its quote in series %d should not exist", firm, s.ID)
	}
	a.check(best == ot.BBO{Bid: s.Quotes.Best(ot.Buy), Ask: s.Quotes.Best(ot.Sell)}, "series %d: its best quotes are not %v", s.ID, best)
}

func (a *auditor) auditFeatures(s *Series) {
	f := s.Features
	stopped, ranked := 0, 0
	a.cubeLegs += f.cubes
	for i, o := range f.Orders {
		a.check(o.Extra != nil && int(o.Extra.Position) == i && a.SeriesOf(o) == s, "series %d: its list of orders is wrong at %d", s.ID, i)
		switch {
		case o.State == live.Stopped:
			stopped++
		case o.State == live.Working, o.State == live.Resting && o.Reserve():
			ranked++
		}
	}
	for _, side := range BothSides() {
		ranked -= f.Working.Hidden(side).Len() + f.Working.Tracking(side).Len()
	}
	a.check(stopped == f.Stops.Len() && ranked == 0, "series %d: its stops or Working Orders are miscounted", s.ID)
	for i, b := range f.Spreads {
		resting := len(slices.Collect(b.Ranked(ot.Buy))) + len(slices.Collect(b.Ranked(ot.Sell))) + len(slices.Collect(b.Auctions.Orders()))
		a.check(resting == b.Orders && resting > 0 && a.Spreads.Find(b.Legs) == b, "spread %v: its orders are miscounted", b.Legs)
		leg := slices.IndexFunc(b.Legs, func(l ot.Leg) bool { return l.Series == s.ID })
		a.check(leg >= 0 && int(b.Positions[leg]) == i, "spread %v: it is misplaced in series %d", b.Legs, s.ID)
		a.check(f.SeenBySpreads == s.AsLeg(), "series %d: its spreads have not seen its BBO", s.ID)
	}
}

func (a *auditor) auditOrder(o *live.Order) {
	a.check(a.Orders.Find(o.Firm, o.ID) == o, "order %+v cannot be found", o.Party())
	if o.InAuction() {
		a.auctioned++
		return
	}
	if o.Kind == msg.ComplexParty {
		posting := a.LegsMarket(a.SpreadOf(o).Legs).Posting(o)
		a.check(o.State == live.Posted && o.Open() > 0 && o.Extra.Posted == posting, "complex order %+v is wrongly posted", o.Party())
		return
	}
	s := a.SeriesOf(o)
	want := StateBetweenCommands(s, o)
	if want == live.Working && !s.Class.Contingent.Holds(o) {
		want = live.Dormant
	}
	a.check(o.State == want && a.placed[o] == (want == live.Resting), "order %+v is in state %d, not %d", o.Party(), o.State, want)
	a.check(want != live.Resting || o.Size() == o.Here() || o.Reserve() && o.Size() <= o.FreshDisplay(), "order %+v shows the wrong size", o.Party())
	if o.Extra != nil {
		a.auditRoutes(o)
		rest := a.collars[o.Extra.CollarTimer]
		a.check(o.Extra.CollarTimer == 0 || rest != nil && rest.order == o && o.Extra.Collared, "order %+v has lost its collar's timer", o.Party())
	}
	a.check(o.Open() > 0 || o.Extra != nil && len(o.Extra.Routes) > 0, "order %+v is over and was not freed", o.Party())
}

func (a *auditor) auditAuctions() {
	for _, auction := range a.Auctions() {
		o, in := auction.Order, a.InstrumentOf(auction.Order)
		a.auctioned -= 1 + auction.Responses.Len()
		found := slices.Contains(slices.Collect(a.AuctionsIn(in).All()), auction)
		a.check(found && a.IsOpen(in) && o.InAuction() && o.Filled() == 0 && auction.At > a.Now, "the auction of %+v should not be running", o.Party())
		if auction.Contra == nil {
			continue
		}
		a.auctioned, a.cubeLegs = a.auctioned-1, a.cubeLegs-max(len(in.Legs), 1)
		prices, price := a.BestPrices(in), auction.Guaranteed()
		if prices.Away = (ot.BBO{}); in.IsSpread() {
			prices.Book = ot.BBO{} // a PNP+ order may be posted anew through it
			a.check(a.LegsMarket(in.Legs).Allows(price, false), "the CUBE of %+v has no leg prices", o.Party())
		}
		a.check(auction.Side.Reaches(price, prices.Range(auction.Side, price).Best), "the CUBE of %+v has been overtaken", o.Party())
	}
	a.check(a.auctioned == 0 && a.cubeLegs == 0, "auctions or their orders are miscounted")
}

func (a *auditor) auditRoutes(o *live.Order) {
	var sent ot.Size
	timedOut := len(o.Extra.Routes)
	for _, id := range o.Extra.Routes {
		if r := a.Routes.Find(id); r != nil && r.Order == o && !r.TimedOut {
			sent, timedOut = sent+r.Left, timedOut-1
			a.awaited++
		}
	}
	a.check(sent == o.Away() && timedOut == int(o.Extra.TimedOutRoutes), "order %+v has %d in routes and counts %d", o.Party(), sent, o.Away())
	a.routes += len(o.Extra.Routes)
}
