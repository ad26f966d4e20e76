package journal

import (
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// The order of the calls in each function here is the format. Changing it needs
// a new version, and a reader for the old one.

func (k *coder) header(h Header) Header {
	return Header{Behaviour: signed(k, h.Behaviour), Rules: k.text(h.Rules)}
}

func (k *coder) class(c ot.Class) ot.Class {
	t := c.Increments
	return ot.Class{
		Underlying: k.symbol(c.Underlying),
		Increments: ot.Increments{Below: signed(k, t.Below), Break: signed(k, t.Break), From: signed(k, t.From)},
		Allocation: k.text(c.Allocation), MaxMakers: signed(k, c.MaxMakers),
	}
}

func (k *coder) listing(l ot.Listing) ot.Listing {
	s := l.Series
	return ot.Listing{
		ID: unsigned(k, l.ID),
		Series: ot.Series{
			Root: k.symbol(s.Root), Expiry: signed(k, s.Expiry), Right: unsigned(k, s.Right), Strike: signed(k, s.Strike),
		},
		Underlying: k.symbol(l.Underlying), Multiplier: signed(k, l.Multiplier),
		Sole: k.flag(l.Sole), TradingDays: signed(k, l.TradingDays), LastTrade: signed(k, l.LastTrade),
	}
}

// order spends one byte on all the terms that a plain limit order leaves zero.
func (k *coder) order(o ot.Order) ot.Order {
	plain := ot.Order{
		Firm: unsigned(k, o.Firm), Session: unsigned(k, o.Session), ID: unsigned(k, o.ID), Tag: unsigned(k, o.Tag),
		Series: unsigned(k, o.Series), Side: unsigned(k, o.Side), Capacity: unsigned(k, o.Capacity),
		Price: signed(k, o.Price), Size: signed(k, o.Size), TimeInForce: unsigned(k, o.TimeInForce),
	}
	if !k.flag(!k.reading && o != plain) {
		return plain
	}
	whole := plain
	whole.Type, whole.Instructions = unsigned(k, o.Type), unsigned(k, o.Instructions)
	whole.Display, whole.Stop, whole.StockPrice = signed(k, o.Display), signed(k, o.Stop), signed(k, o.StockPrice)
	whole.Directed = unsigned(k, o.Directed)
	if whole == plain {
		k.r.Failf("an order's further terms are all zero")
	}
	return whole
}

func (k *coder) complexOrder(o ot.ComplexOrder) ot.ComplexOrder {
	const legBytes = 2
	return ot.ComplexOrder{
		Firm: unsigned(k, o.Firm), Session: unsigned(k, o.Session), ID: unsigned(k, o.ID), Tag: unsigned(k, o.Tag),
		Side: unsigned(k, o.Side), Capacity: unsigned(k, o.Capacity), Price: signed(k, o.Price), Size: signed(k, o.Size),
		TimeInForce: unsigned(k, o.TimeInForce), Type: unsigned(k, o.Type), PNPPlus: k.flag(o.PNPPlus),
		Legs: list(k, o.Legs, legBytes, k.leg),
	}
}

func (k *coder) leg(l ot.Leg) ot.Leg {
	return ot.Leg{Series: unsigned(k, l.Series), Ratio: signed(k, l.Ratio)}
}

func (k *coder) replacement(r ot.Replacement) ot.Replacement {
	return ot.Replacement{
		Firm: unsigned(k, r.Firm), ID: unsigned(k, r.ID), Price: signed(k, r.Price), Size: signed(k, r.Size),
		Type: unsigned(k, r.Type), Total: k.flag(r.Total),
	}
}

func (k *coder) scope(s msg.Scope) msg.Scope {
	return msg.Scope{Firm: unsigned(k, s.Firm), Underlying: k.symbol(s.Underlying), Series: unsigned(k, s.Series)}
}

func (k *coder) level(l ot.Level) ot.Level {
	return ot.Level{Price: signed(k, l.Price), Size: signed(k, l.Size)}
}

func (k *coder) quote(q ot.Quote) ot.Quote {
	return ot.Quote{
		Firm: unsigned(k, q.Firm), Session: unsigned(k, q.Session), Tag: unsigned(k, q.Tag), Series: unsigned(k, q.Series),
		Bid: k.level(q.Bid), Ask: k.level(q.Ask),
	}
}

func (k *coder) quotes(quotes []ot.Quote) []ot.Quote {
	const quoteBytes = 8
	return list(k, quotes, quoteBytes, k.quote)
}

func (k *coder) awayQuote(q ot.AwayQuote) ot.AwayQuote {
	return ot.AwayQuote{
		Exchange: k.symbol(q.Exchange), Series: unsigned(k, q.Series), Bid: k.level(q.Bid), Ask: k.level(q.Ask), NOW: k.flag(q.NOW),
	}
}

func (k *coder) routeAnswer(a ot.RouteAnswer) ot.RouteAnswer {
	return ot.RouteAnswer{Route: unsigned(k, a.Route), Filled: signed(k, a.Filled), Price: signed(k, a.Price), More: k.flag(a.More)}
}

func (k *coder) floorTrade(f ot.FloorTrade) ot.FloorTrade {
	const answerBytes = 7
	return ot.FloorTrade{
		Order: k.order(f.Order), Contra: k.order(f.Contra), Cross: unsigned(k, f.Cross), MarketRequested: k.flag(f.MarketRequested),
		Crowd: list(k, f.Crowd, answerBytes, k.crowdAnswer),
	}
}

func (k *coder) crowdAnswer(a ot.CrowdAnswer) ot.CrowdAnswer {
	return ot.CrowdAnswer{
		Firm: unsigned(k, a.Firm), Session: unsigned(k, a.Session), Side: unsigned(k, a.Side),
		Price: signed(k, a.Price), Size: signed(k, a.Size), Turn: signed(k, a.Turn), Collective: k.flag(a.Collective),
	}
}
