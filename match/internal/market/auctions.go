package market

import (
	"cmp"
	"maps"
	"slices"

	"github.com/curbmatch/curb/auction/improvement"
	"github.com/curbmatch/curb/match/internal/auctions"
	"github.com/curbmatch/curb/match/internal/live"
	"github.com/curbmatch/curb/match/internal/spread"
	"github.com/curbmatch/curb/match/internal/timer"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// This file ties price-improvement auctions to their series, spreads and orders.

// AddAuctioned records an order for an auction, in a series or a spread. It is Out.
func (m *Market) AddAuctioned(in Instrument, t *ot.Order) *live.Order {
	if in.IsSpread() {
		o := m.AddComplex(t, in.Form, false)
		o.Extra.SetConditions(t)
		return o
	}
	o := m.Orders.Add(t)
	m.Extend(in.Series, o).SetConditions(t)
	return o
}

// AddAuction runs an auction until a deadline. Its orders have their stamps, and if it is
// a CUBE it has its range.
func (m *Market) AddAuction(a *auctions.Auction, name ot.AuctionID, deadline ot.Time) {
	o := a.Order
	a.Timer, a.Side = timer.Timer{At: deadline, ID: o.Extra.Stamp, Kind: timer.AuctionEnd}, spread.SideOf(o)
	a.Announced = announcement(a, name, m.InstrumentOf(o).Series.Class)
	if o.State = live.Exposed; a.Contra != nil {
		o.State, a.Contra.State = live.Paired, live.Paired
	}
	set := m.auctionsOf(o)
	if *set == nil {
		*set = new(auctions.Set)
	}
	(*set).Add(a)
	if m.auctions[a.ID] = a; name != 0 {
		m.namedAuctions[auctionName{a.Announced.Underlying, name}] = a
	}
	m.Timers.Start(&a.Timer)
	m.countCUBE(a, +1)
}

func announcement(a *auctions.Auction, name ot.AuctionID, c *Class) msg.Auction {
	o, kind, price := a.Order, msg.LimitCOA, a.Order.Price()
	if a.Contra != nil {
		kind, price = msg.PlainCUBE, spread.InTermsOf(o, a.Range.Worst)
	}
	switch {
	case o.Instructions.HasAny(ot.AllOrNone):
		kind = msg.AllOrNoneCUBE
	case o.Type == ot.Market:
		kind = msg.MarketCOA
	}
	factor := max(o.Extra.Factor, 1)
	return msg.Auction{
		ID: name, Kind: kind, Underlying: c.Underlying, Series: o.Series, Side: o.Side,
		Price: price * ot.Price(factor), Size: o.Open() / ot.Size(factor), Ends: a.At,
	}
}

// AddResponse enters an order that has its stamp in an auction.
func AddResponse(a *auctions.Auction, o *live.Order) {
	o.State, o.Extra.Posted, o.Extra.Responses = live.Responding, o.Reach(), &a.Responses
	a.Responses.Add(o, o.Extra.Posted)
}

// StopAuction announces the end of an auction, and leaves its order and its contra Out.
// Its responses stay until CancelResponses.
func (m *Market) StopAuction(a *auctions.Auction) {
	if set := m.auctionsOf(a.Order); !(*set).Remove(a) {
		*set = nil
	}
	delete(m.auctions, a.ID)
	delete(m.namedAuctions, auctionName{a.Announced.Underlying, a.Announced.ID})
	m.Timers.Stop(&a.Timer)
	m.countCUBE(a, -1)
	if a.Order.State = live.Out; a.Contra != nil {
		a.Contra.State = live.Out
	}
	m.Put(msg.AuctionEvent(msg.AuctionEnded, a.Announced))
}

// CancelResponses cancels, by time, the responses to an auction that has stopped.
func (m *Market) CancelResponses(a *auctions.Auction) {
	for _, o := range ResponsesByTime(a) {
		m.Cancel(o, msg.ReasonAuctionEnded)
	}
}

// ResponsesByTime returns a new list of an auction's responses.
func ResponsesByTime(a *auctions.Auction) []*live.Order {
	return slices.SortedFunc(a.Responses.DownTo(-live.Unlimited), func(x, y *live.Order) int { return cmp.Compare(x.Extra.Stamp, y.Extra.Stamp) })
}

// cancelExposed cancels the order of a Complex Order Auction, and the auction with it.
func (m *Market) cancelExposed(o *live.Order, reason msg.Reason) {
	a := m.Auction(o.Extra.Stamp)
	m.Drop(nil, o, reason)
	m.StopAuction(a)
	m.CancelResponses(a)
	m.Retire(nil, o)
}

func (m *Market) auctionsOf(o *live.Order) **auctions.Set {
	if o.Kind == msg.ComplexParty {
		return &m.SpreadOf(o).Auctions
	}
	return &m.SeriesOf(o).Features.Auctions
}

func (m *Market) countCUBE(a *auctions.Auction, change int) {
	if a.Contra != nil {
		for s := range m.SeriesIn(m.InstrumentOf(a.Order)) {
			s.Features.cubes += change
		}
	}
}

// HasCUBE reports whether a CUBE is running in the series, or has it as a leg.
func (s *Series) HasCUBE() bool { return s.Features != nil && s.Features.cubes > 0 }

// Auction returns the running auction whose order has this stamp.
func (m *Market) Auction(stamp uint64) *auctions.Auction { return m.auctions[stamp] }

type auctionName struct {
	underlying ot.Symbol
	id         ot.AuctionID
}

// NamedAuction returns the running auction with a name in an instrument's class, or nil.
func (m *Market) NamedAuction(in Instrument, id ot.AuctionID) *auctions.Auction {
	return m.namedAuctions[auctionName{in.Series.Class.Underlying, id}]
}

// FindAuction returns the auction on one side of an instrument with this name or, for no
// name, the earliest. It returns nil if there is none.
func (m *Market) FindAuction(in Instrument, side ot.Side, id ot.AuctionID) *auctions.Auction {
	set := m.AuctionsIn(in)
	if id == 0 {
		return set.Earliest(side)
	}
	if a := m.NamedAuction(in, id); a != nil && a.Side == side && *m.auctionsOf(a.Order) == set {
		return a
	}
	return nil
}

// Auctions returns a new list of the running auctions, earliest first.
func (m *Market) Auctions() []*auctions.Auction {
	return ByStart(slices.Collect(maps.Values(m.auctions)))
}

// AuctionsInClass is Auctions for those of one class, which may be nil.
func (m *Market) AuctionsInClass(c *Class) []*auctions.Auction {
	if c == nil || len(m.auctions) == 0 {
		return nil
	}
	return AuctionsInSeries(c.series...)
}

// AuctionsInSeries is Auctions for those that are in some series or have a leg there. A
// series may be nil.
func AuctionsInSeries(series ...*Series) (list []*auctions.Auction) {
	for _, s := range series {
		if s == nil || s.Features == nil {
			continue
		}
		list = slices.AppendSeq(list, s.Features.Auctions.All())
		for _, b := range s.Features.Spreads {
			list = slices.AppendSeq(list, b.Auctions.All())
		}
	}
	return ByStart(list)
}

// ByStart sorts auctions, earliest first, and leaves each in once.
func ByStart(list []*auctions.Auction) []*auctions.Auction {
	slices.SortFunc(list, func(a, b *auctions.Auction) int { return cmp.Compare(a.ID, b.ID) })
	return slices.Compact(list)
}

// AuctionsIn returns the auctions in a series or a spread, or nil.
func (m *Market) AuctionsIn(in Instrument) *auctions.Set {
	if !in.IsSpread() {
		if in.Series.Features == nil {
			return nil
		}
		return in.Series.Features.Auctions
	}
	if b := m.Spreads.Find(in.Legs); b != nil {
		return b.Auctions
	}
	return nil
}

// BestPrices returns the market that bounds a CUBE or a cross.
func (m *Market) BestPrices(in Instrument) improvement.Market {
	if !in.IsSpread() {
		top := in.Series.AsLeg()
		return improvement.Market{
			Book: ot.BBO{Bid: top.Bid.Level, Ask: top.Ask.Level}, CustomerBid: top.Bid.Customer, CustomerAsk: top.Ask.Customer,
			Away: in.Series.Away.BBO(),
		}
	}
	prices := improvement.Market{Spread: true, Derived: m.LegsMarket(in.Legs).DerivedPrices()}
	if b := m.Spreads.Find(in.Legs); b != nil {
		prices.Book.Bid, prices.CustomerBid = b.Best(ot.Buy)
		prices.Book.Ask, prices.CustomerAsk = b.Best(ot.Sell)
	}
	return prices
}
