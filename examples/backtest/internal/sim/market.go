package sim

import (
	"slices"
	"time"

	"github.com/curbmatch/curb/examples/backtest/internal/feed"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// series is everybody else's interest in one series.
type series struct {
	ot.Listing
	class    ot.Class
	dice     dice
	market   ot.BBO
	bid, ask level
	listed   bool
	// racing says that a fast trader is on its way to our stale quote.
	racing bool
}

// A level is who makes up one side of the market here.
type level struct {
	// Each rival quotes each, but the last quotes last: it takes up what the
	// level has grown by, so that the others keep their time priority.
	each, last ot.Size
	// customerDue says that a Customer's order has yet to be entered here.
	customerDue bool
	customer    ot.OrderID
}

func (s *series) level(side ot.Side) *level {
	if side == ot.Buy {
		return &s.bid
	}
	return &s.ask
}

// away stands for all the other exchanges.
var away = ot.MustParseSymbol("AWAY")

var sides = [...]ot.Side{ot.Buy, ot.Sell}

// moveMarket puts the national quote away, and has rivals and Customers join it here.
func (r *run) moveMarket(s *series, t feed.Tick, luck luck) {
	old := s.market
	s.market = t.Quote
	r.ledger.mark(s.ID, t.Quote)
	r.tellMarket(s)
	r.send(msg.AwayQuote(r.now, ot.AwayQuote{Exchange: away, Series: s.ID, Bid: t.Quote.Bid, Ask: t.Quote.Ask}))

	moved := false
	for i, side := range sides {
		l, shown := s.level(side), t.Quote.Side(side)
		if shown.Price != old.Side(side).Price {
			r.cancelCustomer(l)
			*l, moved = level{customerDue: shown.Size > 0 && luck.within(i, r.Customers)}, true
		}
		r.sizeRivals(l, shown.Size)
	}
	if moved && t.Span > r.Sudden {
		r.excuse(s)
	}
	if meets(ot.Buy, t.Quote, old) || meets(ot.Sell, t.Quote, old) {
		r.quoteRivals(s, ot.BBO{}) // or the first to move would trade with the rest
	}
	if stale := r.join(s); stale && !s.racing {
		s.racing = true
		r.after(time.Duration(luck[2]%uint64(r.Race+1)), func() { r.pickOff(s) })
	}
}

func (r *run) list(id ot.SeriesID) {
	s := &r.series[id]
	s.Listing = r.Data.Listing(id)
	s.Multiplier, s.dice = r.Multiplier, newDice(r.Seed, s.Series)
	s.class = r.Data.Classes[slices.IndexFunc(r.Data.Classes, func(c ot.Class) bool { return c.Underlying == s.Underlying })]
	s.listed, r.known[s.Series] = true, s
	r.send(msg.ListSeries(r.now, s.Listing))
}

func (r *run) sizeRivals(l *level, shown ot.Size) {
	if r.RivalSize > 0 || r.Rivals == 0 {
		l.each, l.last = r.RivalSize, r.RivalSize
		return
	}
	rivals := ot.Size(r.Rivals)
	total := max(rivals, shown*ot.Size(r.Flow)/ot.Size(Whole))
	if l.each == 0 || l.each > total/rivals {
		l.each = total / rivals
	}
	l.last = total - l.each*(rivals-1)
}

func (r *run) cancelCustomer(l *level) {
	if _, live := r.engine.Order(broker, l.customer); live {
		r.send(msg.Cancel(r.now, broker, l.customer))
	}
}

// excuse takes our quote out of the way of a move that the data saw too late.
// Left there it would lose the whole of a drift that any maker would have followed.
func (r *run) excuse(s *series) {
	r.send(msg.Takedown(r.now, msg.Scope{Firm: us, Series: s.ID}))
	if slices.ContainsFunc(r.events, func(e msg.Event) bool { return e.Kind == msg.Cancelled }) {
		r.ledger.Excused++
	}
}

// meets reports whether one side of a quote would trade with the other side of a book.
func meets(side ot.Side, quote, book ot.BBO) bool {
	own, contra := quote.Side(side), book.Side(side.Opposite())
	return own.Size > 0 && contra.Size > 0 && side.Reaches(own.Price, contra.Price)
}

// join brings rivals and Customers up to their sizes at the market's prices. If
// our quote is stale they leave it to the fast trader, and stay off that side.
func (r *run) join(s *series) (stale bool) {
	book, quote := r.engine.BBO(s.ID), s.market
	if meets(ot.Buy, quote, book) {
		quote.Bid, stale = ot.Level{}, true
	}
	if meets(ot.Sell, quote, book) {
		quote.Ask, stale = ot.Level{}, true
	}
	r.quoteRivals(s, quote)
	for _, side := range sides {
		if l := s.level(side); l.customerDue && quote.Side(side).Size > 0 {
			r.submit(ot.Order{Firm: broker, Capacity: ot.Customer, Series: s.ID, Side: side, Price: quote.Side(side).Price, Size: r.CustomerSize})
			l.customerDue, l.customer = false, r.lastOrder
		}
	}
	return stale
}

// quoteRivals takes its prices from at, and its sizes from the levels.
func (r *run) quoteRivals(s *series, at ot.BBO) {
	quotes := make([]ot.Quote, r.Rivals)
	for i := range quotes {
		sized := func(side ot.Side) ot.Level {
			switch l, price := s.level(side), at.Side(side).Price; {
			case price == 0:
				return ot.Level{}
			case i == r.Rivals-1:
				return ot.Level{Price: price, Size: l.last}
			default:
				return ot.Level{Price: price, Size: l.each}
			}
		}
		quotes[i] = ot.Quote{Firm: firstRival + ot.FirmID(i), Series: s.ID, Bid: sized(ot.Buy), Ask: sized(ot.Sell)}
	}
	r.send(msg.BulkQuote(r.now, quotes))
}

// pickOff takes the whole of our quote, if the market is still at or through it.
func (r *run) pickOff(s *series) {
	if s.racing = false; !s.listed {
		return
	}
	for _, side := range sides {
		if book := r.engine.BBO(s.ID); meets(side, s.market, book) {
			ours := book.Side(side.Opposite())
			r.submit(ot.Order{
				Firm: fastTrader, Capacity: ot.BrokerDealer, TimeInForce: ot.IOC,
				Series: s.ID, Side: side, Price: ours.Price, Size: ours.Size,
			})
		}
	}
	r.join(s)
}

// takeOrder sends a trade of the data here, if it is among our share, as a
// Customer's IOC order limited to the price that it got.
func (r *run) takeOrder(s *series, t feed.Tick, luck luck) {
	if !luck.within(0, r.Flow) {
		return
	}
	o := ot.Order{
		Firm: broker, Capacity: ot.Customer, TimeInForce: ot.IOC,
		Series: s.ID, Side: t.Side, Price: s.class.Increments.Floor(t.Order.Price), Size: t.Order.Size,
	}
	if t.Side == ot.Sell {
		o.Price = s.class.Increments.Ceil(t.Order.Price)
	}
	switch {
	case !luck.within(1, r.Directed):
	case r.Role == Directed:
		o.Directed = us
	case r.Rivals > 0:
		o.Directed = firstRival + ot.FirmID(r.Rivals-1)
	}
	r.ledger.Orders++
	r.ledger.Offered += o.Size
	if o.Price > 0 { // a buyer below the first increment can meet nobody
		r.submit(o)
		r.join(s)
	}
}

func (r *run) submit(o ot.Order) {
	r.lastOrder++
	o.ID = r.lastOrder
	r.send(msg.Submit(r.now, o))
}
