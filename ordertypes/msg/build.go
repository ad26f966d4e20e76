package msg

import ot "github.com/curbmatch/curb/ordertypes"

// Tick only moves the clock, so that whatever has fallen due happens.
func Tick(t ot.Time) Command { return Command{Time: t, kind: CmdTick} }

// StartDay begins a later trading day, closing the last one if need be. Every
// class goes to pre-open. The clock runs on from the last day's.
func StartDay(t ot.Time, date ot.Date) Command {
	return Command{Time: t, kind: CmdStartDay, order: ot.Order{Size: ot.Size(date)}}
}

// Close ends the trading day: Day orders and all quotes end, and series that
// have expired are removed.
func Close(t ot.Time) Command { return Command{Time: t, kind: CmdClose} }

// ListClass adds a class, not yet open.
func ListClass(t ot.Time, class ot.Class) Command {
	return Command{Time: t, kind: CmdListClass, symbol: class.Underlying, rest: &payload{class: &class}}
}

// ListSeries adds a series to a class, at any time of day.
func ListSeries(t ot.Time, l ot.Listing) Command {
	return Command{Time: t, kind: CmdListSeries, symbol: l.Underlying, order: ot.Order{Series: l.ID}, rest: &payload{listing: &l}}
}

// Delist removes a series, with its orders and quotes.
func Delist(t ot.Time, series ot.SeriesID) Command {
	return Command{Time: t, kind: CmdDelist, order: ot.Order{Series: series}}
}

// Appoint makes a firm a Market Maker in a class (923NY).
func Appoint(t ot.Time, firm ot.FirmID, underlying ot.Symbol, role ot.Role) Command {
	return Command{Time: t, kind: CmdAppoint, symbol: underlying, role: role, order: ot.Order{Firm: firm}}
}

// EndAppointment withdraws, suspends or ends an appointment (923NY). It pulls
// the maker's quotes and takes it out of the small-order rotation.
func EndAppointment(t ot.Time, firm ot.FirmID, underlying ot.Symbol) Command {
	return Command{Time: t, kind: CmdEndAppointment, symbol: underlying, order: ot.Order{Firm: firm}}
}

// Open reports the underlying's opening trade, opening quote or first index
// value, of the day or after a halt. The class opens by auction (952NY).
func Open(t ot.Time, underlying ot.Symbol) Command {
	return Command{Time: t, kind: CmdOpen, symbol: underlying}
}

// Halt stops trading in an open class until the next Open (953NY).
func Halt(t ot.Time, underlying ot.Symbol) Command {
	return Command{Time: t, kind: CmdHalt, symbol: underlying}
}

// Submit enters an order.
func Submit(t ot.Time, o ot.Order) Command { return Command{Time: t, kind: CmdSubmit, order: o} }

// SubmitComplex enters a complex order.
func SubmitComplex(t ot.Time, o ot.ComplexOrder) Command {
	return Command{Time: t, kind: CmdSubmitComplex, flag: o.PNPPlus, rest: &payload{legs: o.Legs}, order: ot.Order{
		ID: o.ID, Tag: o.Tag, Price: o.Price, Size: o.Size, Firm: o.Firm, Session: o.Session,
		Side: o.Side, Capacity: o.Capacity, Type: o.Type, TimeInForce: o.TimeInForce,
	}}
}

// Cancel cancels an order or a complex order. Its refusal names the firm and
// the order, but no session.
func Cancel(t ot.Time, firm ot.FirmID, id ot.OrderID) Command {
	return Command{Time: t, kind: CmdCancel, order: ot.Order{ID: id, Firm: firm}}
}

// Replace changes an order's or a complex order's price and size. The same
// price with no more size keeps its time priority.
func Replace(t ot.Time, r ot.Replacement) Command {
	return Command{Time: t, kind: CmdReplace, flag: r.Total, order: ot.Order{
		ID: r.ID, Price: r.Price, Size: r.Size, Firm: r.Firm, Type: r.Type,
	}}
}

// MassCancel cancels every order in a scope that is not empty, and every
// complex order with a leg in it. It leaves quotes: see Takedown.
func MassCancel(t ot.Time, s Scope) Command { return scoped(t, CmdMassCancel, s) }

// Takedown pulls a firm's quotes in a series, in a class or everywhere (928NY).
// It blocks nothing.
func Takedown(t ot.Time, s Scope) Command { return scoped(t, CmdTakedown, s) }

func scoped(t ot.Time, kind CommandKind, s Scope) Command {
	return Command{Time: t, kind: kind, symbol: s.Underlying, order: ot.Order{Firm: s.Firm, Series: s.Series}}
}

// Quote replaces a Market Maker's quote in one series.
func Quote(t ot.Time, q ot.Quote) Command {
	return Command{Time: t, kind: CmdQuote, order: ot.Order{
		Price: q.Bid.Price, Size: q.Bid.Size, Stop: q.Ask.Price, Display: q.Ask.Size,
		Tag: q.Tag, Series: q.Series, Firm: q.Firm, Session: q.Session,
	}}
}

// BulkQuote enters quotes in order; each is accepted or rejected by itself.
// The engine neither keeps nor changes the slice.
func BulkQuote(t ot.Time, quotes []ot.Quote) Command {
	return Command{Time: t, kind: CmdBulkQuote, rest: &payload{quotes: quotes}}
}

// SetThreshold sets how many trades in one timer period pull a Market Maker's
// quotes (928NY), in one underlying or, with the zero Symbol, globally.
func SetThreshold(t ot.Time, firm ot.FirmID, underlying ot.Symbol, trades int) Command {
	return Command{Time: t, kind: CmdSetThreshold, symbol: underlying, order: ot.Order{Firm: firm, Size: ot.Size(trades)}}
}

// Enable lets a Market Maker quote in an underlying again after a risk pull or
// a disconnect, and clears its count (928NY).
func Enable(t ot.Time, firm ot.FirmID, underlying ot.Symbol) Command {
	return Command{Time: t, kind: CmdEnable, symbol: underlying, order: ot.Order{Firm: firm}}
}

// Disconnect pulls a session's quotes, and blocks its quoting in each of its
// firm's classes until Enable (928NY). Orders stay.
func Disconnect(t ot.Time, firm ot.FirmID, session ot.SessionID) Command {
	return Command{Time: t, kind: CmdDisconnect, order: ot.Order{Firm: firm, Session: session}}
}

// AwayQuote reports another exchange's bid and offer.
func AwayQuote(t ot.Time, q ot.AwayQuote) Command {
	return Command{Time: t, kind: CmdAwayQuote, symbol: q.Exchange, flag: q.NOW, order: ot.Order{
		Price: q.Bid.Price, Size: q.Bid.Size, Stop: q.Ask.Price, Display: q.Ask.Size, Series: q.Series,
	}}
}

// AwayTrade reports a trade on another exchange. Do not report the fills of
// this engine's own routes.
func AwayTrade(t ot.Time, series ot.SeriesID, price ot.Price) Command {
	return Command{Time: t, kind: CmdAwayTrade, order: ot.Order{Series: series, Price: price}}
}

// LastSale reports the underlying's last sale on its primary market.
func LastSale(t ot.Time, underlying ot.Symbol, price ot.Price) Command {
	return Command{Time: t, kind: CmdLastSale, symbol: underlying, order: ot.Order{Price: price}}
}

// AnswerRoute reports what another exchange did with a route.
func AnswerRoute(t ot.Time, a ot.RouteAnswer) Command {
	return Command{Time: t, kind: CmdAnswerRoute, flag: a.More, order: ot.Order{Tag: ot.Tag(a.Route), Size: a.Filled, Price: a.Price}}
}

// RequestQuote reports a Customer's request for quote, which makes a series
// active (970.1NY).
func RequestQuote(t ot.Time, series ot.SeriesID) Command {
	return Command{Time: t, kind: CmdRequestQuote, order: ot.Order{Series: series}}
}

// FloorTrade executes a call in open outcry or a cross (963NY, 934NY).
func FloorTrade(t ot.Time, f ot.FloorTrade) Command {
	return Command{Time: t, kind: CmdFloorTrade, order: f.Order, rest: &payload{floor: &f}}
}

// Bust nullifies a trade (975NY). It puts nothing back in the book.
func Bust(t ot.Time, trade ot.TradeID) Command {
	return Command{Time: t, kind: CmdBust, order: ot.Order{Tag: ot.Tag(trade)}}
}

// Adjust changes a trade's price, to any whole number of pennies (975NY).
func Adjust(t ot.Time, trade ot.TradeID, price ot.Price) Command {
	return Command{Time: t, kind: CmdAdjust, order: ot.Order{Tag: ot.Tag(trade), Price: price}}
}
