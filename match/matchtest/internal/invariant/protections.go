package invariant

import (
	"slices"

	"github.com/curbmatch/curb/match/matchtest/internal/rule"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// A ban is a block that events have announced, in one class or in all.
type ban struct {
	firm           ot.FirmID
	underlying     ot.Symbol
	orders, quotes bool
	cancels        bool // so nothing of the firm's may even trade
}

type connection struct {
	firm    ot.FirmID
	session ot.SessionID
}

func (b ban) covers(firm ot.FirmID, c *class, kind msg.PartyKind) bool {
	ofItsKind := kind == msg.QuoteParty && b.quotes || kind != msg.QuoteParty && b.orders
	return ofItsKind && b.firm == firm && (b.underlying.IsZero() || b.underlying == c.Underlying)
}

func (in *interest) class() *class {
	if in.series == nil {
		return in.legs[0].series.class
	}
	return in.series.class
}

func (k *Checker) protectionNotice(kind msg.EventKind, n *msg.Notice) {
	switch kind {
	case msg.LimitSet:
		k.limits[keyOf(n)] = k.command.RiskLimit()
	case msg.LimitRemoved:
		delete(k.limits, keyOf(n))
	case msg.Breached:
		k.checkBreach(n)
		if n.Action != ot.NotifyOnly && n.Measure != ot.MeasureBreaches {
			k.addBan(ban{n.Firm, n.Underlying, n.Orders, !n.Orders, n.Action == ot.CancelAndBlock})
		}
	case msg.Blocked:
		k.addBan(ban{n.Firm, n.Underlying, true, true, n.Reason == msg.ReasonRisk})
	case msg.Unblocked, msg.Enabled, msg.AppointmentEnded:
		k.bans = slices.DeleteFunc(k.bans, func(b ban) bool {
			return b.firm == n.Firm && b.orders == (kind == msg.Unblocked) && (n.Underlying.IsZero() || n.Underlying == b.underlying)
		})
	case msg.CancelOnDisconnectSet:
		k.cancelOnDisconnect[connection{n.Firm, n.Session}] = n.Count == 1
	case msg.Disconnected:
		for _, in := range k.orders {
			if in.Firm == n.Firm && in.Session == n.Session && in.TimeInForce != ot.GTC && k.cancelOnDisconnect[connection{n.Firm, n.Session}] {
				in.pulled = true
			}
		}
	case msg.PriceChecksSet:
		if c := k.classes[n.Underlying]; c != nil {
			k.setPriceChecks(c, n.PriceChecks)
		}
	}
}

func (k *Checker) setPriceChecks(c *class, checks ot.PriceChecks) {
	c.PriceChecks, k.collarsSeen = checks, k.collarsSeen || checks.HasAny(ot.CheckCollar)
}

func (k *Checker) addBan(b ban) {
	k.bans = append(k.bans, b)
	for _, in := range k.orders {
		in.pulled = in.pulled || b.cancels && b.covers(in.Firm, in.class(), in.kind)
	}
}

// cancellingBan returns the ban that calls for a maker's pull, if there is one.
func (k *Checker) cancellingBan(m *maker) (ban, bool) {
	for _, b := range k.bans {
		if b.cancels && b.covers(m.firm, m.class, msg.QuoteParty) {
			return b, true
		}
	}
	return ban{}, false
}

// checkNotBanned is for interest that is entered or, with trades, for any that trades.
func (k *Checker) checkNotBanned(in *interest, trades bool) {
	for _, b := range k.bans {
		if (b.cancels && !in.isPaired() || !trades) && k.broken(rule.Block, !b.covers(in.Firm, in.class(), in.kind)) {
			k.fail(rule.Block, "%v was taken in or traded between its firm's block and its release", in)
		}
	}
}

// collarAt is the table of 967NY.
func collarAt(price ot.Price) ot.Price {
	for _, row := range [...][2]ot.Price{{2, 20}, {5, 30}, {10, 40}, {20, 70}, {50, 90}, {100, 140}} {
		if price <= row[0]*ot.Dollar {
			return row[1] * ot.Cent
		}
	}
	return 190 * ot.Cent
}

// checkCollar is for each price at which incoming interest trades or routes. The market
// before the first of those is the one that it arrived in.
func (k *Checker) checkCollar(in *interest, price ot.Price) {
	if in == nil || in.kind != msg.OrderParty || !in.series.class.PriceChecks.HasAny(ot.CheckCollar) {
		return
	}
	if in.Type == ot.Limit && (in.TimeInForce == ot.IOC || in.sweeping) {
		return
	}
	if s, contra := in.series, in.Side.Opposite(); !in.sawMarket {
		in.sawMarket, in.national = true, s.best(contra).Price
		if away := s.bestAway(contra); away != 0 && (in.national == 0 || contra.Reaches(away, in.national)) {
			in.national = away
		}
		if !s.awayIsSure() || in.has(ot.CancelOldest) { // which may have cancelled the best price
			in.national = 0
		}
	}
	if in.national != 0 && k.strict(rule.Collar) && k.broken(rule.Collar, in.Side.Rank(price-in.national) <= collarAt(in.national)) {
		k.fail(rule.Collar, "%v arrived with the market at %v, and went beyond its collar to %v", in, in.national, price)
	}
}

// takeCollar follows an order that an event shows at its collar, and not at its limit.
func (k *Checker) takeCollar(in *interest, e *msg.Event) {
	in.sawMarket = false
	if k.collarsSeen && in.kind == msg.OrderParty && !e.Market && in.accepts(e.Price) {
		if in.Price != e.Price { // so not even the opening sweep keeps its time
			in.stamp = 0
		}
		in.Type, in.Price = ot.Limit, e.Price
	}
}

// isDeadline reports whether an event may be the first of a deadline's, and not the command's.
func (k *Checker) isDeadline(e *msg.Event) bool {
	if a, _ := e.Auction(); e.Kind == msg.AuctionEnded {
		return a.Ends == e.Time
	}
	return e.Reason == msg.ReasonTimedOut || k.collarsSeen && (e.Reason == msg.ReasonCollar || e.Kind == msg.RouteRecalled)
}
