package invariant

import (
	"github.com/curbmatch/curb/match/matchtest/internal/rule"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

func (k *Checker) traded(t *msg.Trade) {
	s := k.listedSeries(t.Series)
	buy, sell := k.find(t.Buy, t.Series), k.find(t.Sell, t.Series)
	if k.violation != nil {
		return
	}
	if k.broken(rule.OnlyWhileOpen, s.open()) {
		k.fail(rule.OnlyWhileOpen, "series %d traded while %v", s.id, s.class.phase)
	}
	k.checkParty(buy, ot.Buy, s, t)
	k.checkParty(sell, ot.Sell, s, t)
	incoming, resting := buy, sell
	if t.Incoming == ot.Sell {
		incoming, resting = sell, buy
	}
	switch {
	case k.violation != nil:
		return
	case t.Step == ot.StepAuction:
		k.checkAuction(s, t, buy, sell)
		k.continueArrival(s)
	case t.Step == ot.StepComplex:
		k.checkLegPrice(s, t)
	case !t.Incoming.Valid():
		k.fail(rule.Book, "a trade outside an auction has no incoming side")
	case incoming.isAuctioned(): // a CUBE has priorities of its own
	case t.Step == ot.StepCross && !k.onFloor:
		k.checkCross(s, t)
	default:
		k.continueArrival(k.actor(incoming))
		k.checkCollar(incoming, t.Price)
		k.checkPriority(s, t, incoming, resting)
		k.allocated(s, t, incoming, resting)
	}
	k.fill(buy, t.Buy, s, t)
	k.fill(sell, t.Sell, s, t)
	s.printed(t.Price)
}

// checkParty sees that one side of a trade was free to make it.
func (k *Checker) checkParty(in *interest, side ot.Side, s *series, t *msg.Trade) {
	if in == nil {
		return
	}
	if k.checkNotBanned(in, true); in.kind == msg.ComplexParty {
		return
	}
	if k.broken(rule.Conservation, in.series == s && in.Side == side && t.Size > 0 && t.Size <= in.here()) {
		k.fail(rule.Conservation, "%v has %d here to %v in series %d, and was filled for %d to %v in series %d",
			in, in.here(), in.Side, in.Series, t.Size, side, s.id)
	}
	if k.broken(rule.Limit, in.accepts(t.Price)) {
		k.fail(rule.Limit, "%v has a limit of %v, and traded at %v", in, in.Price, t.Price)
	}
	if in.Stop != 0 && k.broken(rule.Stop, in.stop == notAStop) {
		k.fail(rule.Stop, "%v traded before it was elected", in)
	}
	if in.has(stockConditions) && !s.class.saleUnsure && k.broken(rule.StockContingent, in.stockAllows()) {
		k.fail(rule.StockContingent, "%v names %v, and traded with the stock at %v", in, in.StockPrice, s.class.lastSale)
	}
	if in.has(ot.Tracking) && k.broken(rule.Tracking, t.Incoming == side.Opposite() && in.filled == 0) {
		k.fail(rule.Tracking, "%v took liquidity, or traded a second time", in)
	}
	if in.kind == msg.QuoteParty && k.broken(rule.RiskBlock, !in.pulled) {
		k.fail(rule.RiskBlock, "%v traded after it was pulled", in)
	}
}

// checkPriority sees that nothing better was passed over, here or away.
func (k *Checker) checkPriority(s *series, t *msg.Trade, incoming, resting *interest) {
	side := t.Incoming.Opposite()
	if best := s.best(side); best.Size > 0 && k.broken(rule.PricePriority, side.Reaches(t.Price, best.Price)) {
		k.fail(rule.PricePriority, "%v traded at %v while %v was displayed", incoming, t.Price, best)
	}
	away := s.bestAway(side)
	if away != 0 && (incoming == nil || !incoming.sweeping) && k.broken(rule.TradeThrough, side.Reaches(t.Price, away)) {
		k.fail(rule.TradeThrough, "%v traded at %v while another exchange showed %v", incoming, t.Price, away)
	}
	if resting != nil && incoming != nil && resting.has(ot.Tracking) && s.awayIsSure() {
		if k.broken(rule.Tracking, t.Price == away && k.mayRoute(incoming) && t.Size == incoming.here()) {
			k.fail(rule.Tracking, "%v traded %d at %v with %v, which had %d; away was %v",
				resting, t.Size, t.Price, incoming, incoming.here(), away)
		}
	}
	// The opening sweep goes by time, and a large split-price claim beats Customers.
	exempt := k.opening && t.Step == ot.StepTime || t.Step == ot.StepSplitPrice
	if exempt || !s.class.putsCustomersFirst() && !k.choice.Required[rule.CustomerPriority] {
		return
	}
	for _, in := range s.interest {
		if in.Side != side || in.Price != t.Price || in.displayed == 0 || in.Capacity != ot.Customer {
			continue
		}
		if k.broken(rule.CustomerPriority, resting != nil && resting.Capacity == ot.Customer) {
			k.fail(rule.CustomerPriority, "%v traded at %v ahead of a Customer, %v", resting, t.Price, in)
		}
		return
	}
}

func (k *Checker) checkAuction(s *series, t *msg.Trade, parties ...*interest) {
	price, begun := k.auctions[s]
	if k.broken(rule.Auction, k.opening && (!begun || price == t.Price)) {
		k.fail(rule.Auction, "series %d had an auction trade at %v, outside its opening or at a second price", s.id, t.Price)
	}
	k.auctions[s] = t.Price
	for _, party := range parties {
		if party == nil || party.kind != msg.QuoteParty {
			continue
		}
		for _, in := range s.interest {
			takesPart := in.displayed > 0 || in.Type == ot.Market && in.stop == notAStop && in.away == 0
			if in.kind == msg.OrderParty && in.Side == party.Side && takesPart && k.broken(rule.Auction, !in.accepts(t.Price)) {
				k.fail(rule.Auction, "%v traded at %v ahead of %v", party, t.Price, in)
			}
		}
	}
}

func (k *Checker) fill(in *interest, p msg.Party, s *series, t *msg.Trade) {
	switch {
	case in == nil || k.violation != nil:
		return
	case in.kind == msg.ComplexParty:
		k.fillLeg(in, p.Side, s, t)
		return
	case in.kind == msg.QuoteParty:
		k.count(s.class.maker(in.Firm))
	}
	if k.checkAuctionFill(in, t.Price); p.Side != t.Incoming {
		if want := max(in.displayed-t.Size, 0); t.Step != ot.StepWorking && k.broken(rule.Book, p.Displayed == want) {
			k.fail(rule.Book, "%v displayed %d, filled %d, and is said to display %d", in, in.displayed, t.Size, p.Displayed)
		}
		in.spent = in.Display > 0 && p.Displayed == 0
	}
	in.open, in.filled, in.fresh = in.open-t.Size, in.filled+t.Size, false
	k.reconcile(in, p)
}
