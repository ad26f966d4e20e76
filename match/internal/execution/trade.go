package execution

import (
	"github.com/curbmatch/curb/match/internal/live"
	"github.com/curbmatch/curb/match/internal/market"
	"github.com/curbmatch/curb/match/internal/plan"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
	"github.com/curbmatch/curb/risk"
)

// A Party is one side of a trade.
type Party struct {
	// Interest is filled by the trade, unless Outside is set.
	market.Interest
	// Outside describes a party that the caller keeps count of, as the trade leaves
	// it: a member of the crowd, or a complex order trading one of its legs.
	Outside *msg.Party
}

// Interest returns the party that is an order or a quote side in the trade's series.
func Interest(in market.Interest) Party { return Party{Interest: in} }

// Order returns the party that is an order in the trade's series.
func Order(o *live.Order) Party { return Party{Interest: market.OrderInterest(o)} }

// Outside returns a party that the caller keeps count of.
func Outside(p *msg.Party) Party { return Party{Interest: market.Interest{Side: p.Side}, Outside: p} }

// Terms is a trade but for its parties.
type Terms struct {
	Price ot.Price
	Size  ot.Size
	// Package links the trades of a complex order's legs.
	Package ot.TradeID
	// Incoming is the side that took liquidity; zero in an auction.
	Incoming ot.Side
	Step     ot.Step
}

// Begin starts an execution: whatever counts as one trade towards a Market Maker's
// risk limit, however many fills it makes (928NY).
func (k *Kernel) Begin() { k.number++ }

// Trade makes one trade, tells of it, and frees the orders that it finishes.
func (k *Kernel) Trade(s *market.Series, terms Terms, first, second Party) {
	var t msg.Trade // set by field, since a literal would be built apart and copied
	t.ID, t.Package, t.Price, t.Size = k.nextTradeID(), terms.Package, terms.Price, terms.Size
	t.Series, t.Incoming, t.Step = s.ID, terms.Incoming, terms.Step
	k.join(s, &t, first)
	k.join(s, &t, second)
	if k.Counting {
		k.countParty(s, sideOf(&t, first.Side), first.Order, ot.Level{Price: t.Price, Size: t.Size})
		k.countParty(s, sideOf(&t, second.Side), second.Order, ot.Level{Price: t.Price, Size: t.Size})
	}
	k.Trades.Add(&t)
	if ev := k.Emit(msg.Traded); ev != nil {
		ev.SetTrade(&t)
	}
	k.NoteTrade(s, t.Price)
	if first.Order != nil {
		k.Retire(s, first.Order)
	}
	if second.Order != nil {
		k.Retire(s, second.Order)
	}
}

func sideOf(t *msg.Trade, side ot.Side) *msg.Party {
	if side == ot.Sell {
		return &t.Sell
	}
	return &t.Buy
}

// join fills a party, and writes it into its side of the trade.
func (k *Kernel) join(s *market.Series, t *msg.Trade, p Party) {
	described := sideOf(t, p.Side)
	if p.Outside != nil {
		*described = *p.Outside
		return
	}
	if s.KeepsTop() {
		s.CountTopFill(p.Interest, t.Size)
	}
	k.Fill(s, p.Interest, t.Size)
	s.Describe(p.Interest, described)
	if described.Kind == msg.QuoteParty {
		k.noteHit(s.Class, described.Firm)
	}
}

func (k *Kernel) noteHit(c *market.Class, firm ot.FirmID) {
	if missing := int(firm) + 1 - len(k.countedIn); missing > 0 {
		k.countedIn = append(k.countedIn, make([]uint64, missing)...)
	}
	if k.countedIn[firm] != k.number {
		k.countedIn[firm], k.hit = k.number, append(k.hit, hit{c, firm})
	}
}

// TradeFill is Trade for one of a plan's fills.
func (k *Kernel) TradeFill(s *market.Series, incoming Party, fill *plan.Action, pkg ot.TradeID) {
	terms := Terms{Price: fill.Price, Size: fill.Size, Package: pkg, Incoming: incoming.Side, Step: fill.Why.Step}
	k.Trade(s, terms, incoming, Interest(fill.Resting))
}

// End follows the last of some trades that must not be parted. It refreshes Reserve
// orders, pulls the quotes of each maker that has reached its threshold, and acts on
// breaches of limits. So it can cancel and free any order, the incoming one included.
// An execution may go on after it, and those that it has counted stay counted.
func (k *Kernel) End() {
	k.RefreshReserves()
	for _, h := range k.hit {
		if k.Limiter.Count(risk.Hit{Time: k.Now, Firm: h.firm, Underlying: h.class.Underlying}) {
			k.pullAndBlock(h.class.Maker(h.firm))
			k.mayHaveBreach = k.Counting
		}
	}
	if k.hit = k.hit[:0]; k.Counting {
		k.actOnBreaches()
	}
}

func (k *Kernel) nextTradeID() ot.TradeID { return ot.TradeID(k.IDFor(k.Trades.Next())) }

// NewPackage takes the next trade id, to link the trades of a package's legs.
func (k *Kernel) NewPackage() ot.TradeID {
	id := k.nextTradeID()
	k.Trades.Add(&msg.Trade{})
	return id
}
