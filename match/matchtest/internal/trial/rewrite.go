package trial

import (
	"slices"

	"github.com/curbmatch/curb/match/matchtest/internal/scenario"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// A rewriting restates commands, and the facts that they should then cause.
// Its zero value changes nothing, and a zero handle or price always stays zero.
type rewriting struct {
	// mirror swaps the sides, and reflects prices about half of mirrorSum.
	mirror bool
	// reverse numbers firms and orders backwards.
	reverse bool
	// Series keep their order, which the rules use; offset moves them up.
	offset ot.SeriesID
	// shadow makes other classes of the same shape, with orders of their own.
	shadow bool
}

// mirrorSum keeps the prices of a session without varied increments under the break.
const mirrorSum = 3 * ot.Dollar

func (w rewriting) price(p ot.Price) ot.Price {
	if w.mirror && p != 0 {
		return mirrorSum - p
	}
	return p
}

func (w rewriting) side(s ot.Side) ot.Side {
	if w.mirror && s.Valid() {
		return s.Opposite()
	}
	return s
}

func (w rewriting) sides(bid, ask ot.Level) (newBid, newAsk ot.Level) {
	bid.Price, ask.Price = w.price(bid.Price), w.price(ask.Price)
	if w.mirror {
		return ask, bid
	}
	return bid, ask
}

func (w rewriting) firm(f ot.FirmID) ot.FirmID {
	if w.reverse && f != 0 {
		return 100 - f
	}
	return f
}

func (w rewriting) id(id ot.OrderID) ot.OrderID {
	const beyond = 1_000_000 // any id that a session uses
	switch {
	case id != 0 && w.reverse:
		return beyond - id
	case id != 0 && w.shadow:
		return beyond + id
	default:
		return id
	}
}

func (w rewriting) series(id ot.SeriesID) ot.SeriesID {
	if id == 0 {
		return 0
	}
	return id + w.offset
}

func (w rewriting) symbol(s ot.Symbol) ot.Symbol {
	if w.shadow && !s.IsZero() {
		return ot.MustParseSymbol("Q" + s.String())
	}
	return s
}

func (w rewriting) order(o ot.Order) ot.Order {
	o.ID, o.Firm, o.Directed, o.Series = w.id(o.ID), w.firm(o.Firm), w.firm(o.Directed), w.series(o.Series)
	o.Side, o.Price, o.Stop = w.side(o.Side), w.price(o.Price), w.price(o.Stop)
	return o
}

func (w rewriting) quote(q ot.Quote) ot.Quote {
	q.Firm, q.Series = w.firm(q.Firm), w.series(q.Series)
	q.Bid, q.Ask = w.sides(q.Bid, q.Ask)
	return q
}

func (w rewriting) fact(f fact) fact {
	f.series, f.price = w.series(f.series), w.price(f.price)
	for i, p := range f.parties {
		f.parties[i] = party{w.firm(p.firm), w.id(p.order)}
	}
	if w.mirror && f.kind == msg.Traded {
		slices.Reverse(f.parties[:])
	}
	return f
}

func mapped[T any](list []T, f func(T) T) []T {
	out := make([]T, len(list))
	for i, v := range list {
		out[i] = f(v)
	}
	return out
}

func (w rewriting) command(c msg.Command) msg.Command {
	t, firm, class, series := c.Time, w.firm(c.Firm()), w.symbol(c.Underlying()), w.series(c.Series())
	switch c.Kind() {
	case msg.CmdDelist:
		return msg.Delist(t, series)
	case msg.CmdAppoint:
		return msg.Appoint(t, firm, class, c.Role())
	case msg.CmdEndAppointment:
		return msg.EndAppointment(t, firm, class)
	case msg.CmdOpen:
		return msg.Open(t, class)
	case msg.CmdHalt:
		return msg.Halt(t, class)
	case msg.CmdSubmit:
		return msg.Submit(t, w.order(c.Order()))
	case msg.CmdCancel:
		return msg.Cancel(t, firm, w.id(c.OrderID()))
	case msg.CmdMassCancel:
		return msg.MassCancel(t, msg.Scope{Firm: firm, Underlying: class, Series: series})
	case msg.CmdQuote:
		return msg.Quote(t, w.quote(c.Quote()))
	case msg.CmdBulkQuote:
		return msg.BulkQuote(t, mapped(c.Quotes(), w.quote))
	case msg.CmdTakedown:
		return msg.Takedown(t, msg.Scope{Firm: firm, Underlying: class, Series: series})
	case msg.CmdSetThreshold:
		return msg.SetThreshold(t, firm, class, c.Threshold())
	case msg.CmdEnable:
		return msg.Enable(t, firm, class)
	case msg.CmdDisconnect:
		return msg.Disconnect(t, firm, c.Session())
	case msg.CmdAwayTrade:
		return msg.AwayTrade(t, series, w.price(c.Price()))
	case msg.CmdLastSale:
		return msg.LastSale(t, class, c.Price())
	case msg.CmdRequestQuote:
		return msg.RequestQuote(t, series)
	default:
		return w.compound(c)
	}
}

// compound rewrites the commands whose argument is a struct of its own.
func (w rewriting) compound(c msg.Command) msg.Command {
	switch t := c.Time; c.Kind() {
	case msg.CmdListClass:
		class := c.Class()
		class.Underlying = w.symbol(class.Underlying)
		return msg.ListClass(t, class)
	case msg.CmdListSeries:
		l := c.Listing()
		l.ID, l.Underlying, l.Series.Root = w.series(l.ID), w.symbol(l.Underlying), w.symbol(l.Series.Root)
		return msg.ListSeries(t, l)
	case msg.CmdSubmitComplex:
		o := c.ComplexOrder()
		o.ID, o.Firm = w.id(o.ID), w.firm(o.Firm)
		o.Legs = w.legs(o.Legs)
		return msg.SubmitComplex(t, o)
	case msg.CmdCUBE:
		return msg.CUBE(t, w.cube(c.CUBE()))
	case msg.CmdQCC, msg.CmdCustomerCross:
		return scenario.Cross(c.Kind())(t, w.pair(c.Pair()))
	case msg.CmdReplace:
		r := c.Replacement()
		r.ID, r.Firm, r.Price = w.id(r.ID), w.firm(r.Firm), w.price(r.Price)
		return msg.Replace(t, r)
	case msg.CmdAwayQuote:
		q := c.AwayQuote()
		q.Series = w.series(q.Series)
		q.Bid, q.Ask = w.sides(q.Bid, q.Ask)
		return msg.AwayQuote(t, q)
	case msg.CmdAnswerRoute:
		a := c.RouteAnswer()
		a.Price = w.price(a.Price)
		return msg.AnswerRoute(t, a)
	case msg.CmdFloorTrade:
		f := c.FloorTrade()
		f.Order, f.Contra = w.order(f.Order), w.order(f.Contra)
		f.Crowd = mapped(f.Crowd, func(a ot.CrowdAnswer) ot.CrowdAnswer {
			a.Firm, a.Side, a.Price = w.firm(a.Firm), w.side(a.Side), w.price(a.Price)
			return a
		})
		return msg.FloorTrade(t, f)
	default:
		return w.later(c)
	}
}

// later rewrites the commands that came after the first release.
func (w rewriting) later(c msg.Command) msg.Command {
	t, firm, class, series := c.Time, w.firm(c.Firm()), w.symbol(c.Underlying()), w.series(c.Series())
	limit := c.RiskLimit()
	limit.Firm, limit.Underlying = w.firm(limit.Firm), w.symbol(limit.Underlying)
	switch c.Kind() {
	case msg.CmdSetLimit:
		return msg.SetLimit(t, limit)
	case msg.CmdRemoveLimit:
		return msg.RemoveLimit(t, limit)
	case msg.CmdBlock:
		return msg.Block(t, firm, class)
	case msg.CmdUnblock:
		return msg.Unblock(t, firm, class)
	case msg.CmdSetPriceChecks:
		return msg.SetPriceChecks(t, class, c.PriceChecks())
	case msg.CmdCancelOnDisconnect:
		return msg.CancelOnDisconnect(t, firm, c.Session(), c.CancelOnDisconnect())
	case msg.CmdMassCancelSession:
		return msg.MassCancelSession(t, msg.Scope{Firm: firm, Underlying: class, Series: series}, c.Session())
	case msg.CmdHaltSeries:
		return msg.HaltSeries(t, series)
	case msg.CmdOpenSeries:
		return msg.OpenSeries(t, series)
	case msg.CmdCloseClass:
		return msg.CloseClass(t, class)
	case msg.CmdRemoveClass:
		return msg.RemoveClass(t, class)
	case msg.CmdSetIncrements:
		return msg.SetIncrements(t, class, c.Increments())
	default:
		return c
	}
}
