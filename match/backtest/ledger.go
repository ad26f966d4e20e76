package backtest

import (
	"errors"
	"math/bits"
	"slices"
	"time"

	ot "github.com/curbmatch/curb/ordertypes"
)

// A holding is our position in a series or a stock, and its value.
type holding struct {
	held, traded    ot.Size
	mid, halfSpread ot.Price
	marked          ot.Time
	profit          ot.Price
	multiplier      int
	everHeld        bool
	// live says that the mark is from data with every quote, so is fresh until the day ends.
	live bool
	// unsettled is the position that expired with no settlement price.
	unsettled ot.Size
}

// A ledger is what the books need besides the Result and the holdings.
type ledger struct {
	net        ot.Size
	high       ot.Price
	nextSample ot.Time
	positions  []Position
	// awaiting holds, for each of markoutTimes, the trades that are not yet so old.
	awaiting [len(markoutTimes)]queue[trade]
	// nextMarkout is no later than the first of those falls due.
	nextMarkout ot.Time
}

type trade struct {
	at     ot.Time
	series *series
	price  ot.Price
	bought ot.Size
}

var markoutTimes = [...]time.Duration{0, time.Second, 10 * time.Second, time.Minute, 5 * time.Minute, 30 * time.Minute}

// largestAmount is about $28 trillion. A sum of a few such cannot overflow.
const largestAmount = 1 << 58

var errTooLarge = errors.New("an amount is over the limit of $28 trillion")

func abs[T ~int64](n T) T { return max(n, -n) }

// worth is the dollars in a price times some contracts.
func (r *Run) worth(p ot.Price, n ot.Size, multiplier int) ot.Price {
	over, amount := bits.Mul64(uint64(abs(p))*uint64(multiplier), uint64(abs(n)))
	if over != 0 || amount > largestAmount {
		r.fail(errTooLarge)
		return 0
	}
	return p * ot.Price(multiplier) * ot.Price(n)
}

func (r *Run) add(total *ot.Price, amount ot.Price) {
	if *total += amount; abs(*total) > largestAmount {
		r.fail(errTooLarge)
	}
}

// gain books an amount to a holding, and to one of the Result's parts.
func (r *Run) gain(h *holding, part *ot.Price, amount ot.Price) {
	r.add(part, amount)
	r.add(&h.profit, amount)
}

func (r *Run) mark(h *holding, part *ot.Price, mid ot.Price) {
	if h.held != 0 && mid != h.mid {
		r.gain(h, part, r.worth(mid-h.mid, h.held, h.multiplier))
	}
	h.mid = mid
}

// markOption values a series at the midpoint. No bid is a bid of zero; with no offer the
// value stays, unless the bid is above it.
func (r *Run) markOption(s *series, q ot.BBO) {
	switch {
	case q.Ask.Size > 0:
		s.halfSpread, s.marked = (q.Ask.Price-q.Bid.Price)/2, r.now
		r.mark(&s.holding, &r.result.Carry, (q.Bid.Price+q.Ask.Price)/2)
	case q.Bid.Price > s.mid:
		s.marked = r.now
		r.mark(&s.holding, &r.result.Carry, q.Bid.Price)
	}
}

// book enters a fill in a holding, and completes it.
func (r *Run) book(h *holding, part *ot.Price, f *Fill, bought ot.Size, fee ot.Price) {
	h.held, h.everHeld = h.held+bought, true
	f.Time, f.Side, f.Size, f.Position, f.Mid = r.now, ot.Buy, abs(bought), h.held, h.mid
	if bought < 0 {
		f.Side = ot.Sell
	}
	f.Edge, f.Fee = r.worth(h.mid-f.Price, bought, h.multiplier), r.worth(fee, f.Size, 1)
	r.gain(h, part, f.Edge)
	r.add(&r.result.Fees, f.Fee)
	r.add(&h.profit, -f.Fee)
	if r.config.OnFill != nil {
		r.config.OnFill(*f)
	}
}

func (r *Run) bookOption(s *series, part *ot.Price, f Fill, bought ot.Size, fee ot.Price) {
	f.Series, f.SeriesID, f.Underlying = s.Series, s.ID, s.Underlying
	r.book(&s.holding, part, &f, bought, fee)
	if s.Series.Right == ot.Call {
		r.net += bought
	} else {
		r.net -= bought
	}
	r.tell(func() {
		r.viewOf(s).Position = f.Position
		if r.strategy.OnFill != nil {
			r.strategy.OnFill(f)
		}
	})
}

// bookTrade enters a trade in an option, of which f has the price, size, side and cause.
func (r *Run) bookTrade(s *series, f Fill) {
	part, fee, bought := &r.result.Stale, r.config.Fee, f.Size
	switch f.Cause {
	case Flow:
		part = &r.result.Edge
	case Crossed, Routed:
		fee = r.config.TakeFee
	}
	if f.Side == ot.Sell {
		bought = -bought
	}
	r.bookOption(s, part, f, bought, fee)
	s.traded += f.Size
	r.result.Fills++
	volumes := &r.result.Volumes
	i := slices.IndexFunc(*volumes, func(v Volume) bool { return v.Cause == f.Cause && v.Step == f.Step })
	if i < 0 {
		i, *volumes = len(*volumes), append(*volumes, Volume{Cause: f.Cause, Step: f.Step})
	}
	(*volumes)[i].Contracts += f.Size
	for i := range r.awaiting {
		r.awaiting[i].push(trade{r.now, s, f.Price, bought})
	}
	r.nextMarkout = r.now
}

// passTime closes the books on all that happened before t. Profit is judged
// only here, so that the order of simultaneous quotes makes no drawdown.
func (r *Run) passTime(t ot.Time) {
	res := &r.result
	res.Profit = res.Edge + res.Stale + res.Carry + res.Hedge - res.Fees
	r.high = max(r.high, res.Profit)
	res.Drawdown = max(res.Drawdown, r.high-res.Profit)
	for ; r.open && r.nextSample < t; r.nextSample = r.nextSample.Add(r.config.SampleEvery) {
		r.sample(r.nextSample)
	}
	if r.nextMarkout < t {
		r.markOut(t)
	}
}

func (r *Run) markOut(t ot.Time) {
	r.nextMarkout = ot.MaxTime
	for i := range r.awaiting {
		q, m := &r.awaiting[i], &r.result.Markouts[i]
		for first := q.first(); first != nil; first = q.first() {
			if due := first.at.Add(m.After); due >= t {
				r.nextMarkout = min(r.nextMarkout, due)
				break
			}
			done := q.pop()
			m.Contracts += abs(done.bought)
			r.add(&m.Gain, r.worth(done.series.mid-done.price, done.bought, done.series.multiplier))
		}
	}
}

func (r *Run) sample(t ot.Time) {
	s := Sample{Time: t, Profit: r.result.Profit, Net: r.net}
	r.result.Samples = append(r.result.Samples, s)
	if r.config.OnSample == nil {
		return
	}
	r.positions = r.positions[:0]
	r.eachHolding(func(h *holding, p Position) {
		if h.held != 0 {
			r.positions = append(r.positions, p)
		}
	})
	r.config.OnSample(s, r.positions)
}

// eachHolding visits every series that was ever held, and then every such stock.
func (r *Run) eachHolding(visit func(*holding, Position)) {
	describe := func(h *holding, series ot.Series, of *stock) {
		if h.everHeld {
			var stockPrice ot.Price
			if dateOf(of.marked) == r.today {
				stockPrice = of.mid
			}
			visit(h, Position{
				Series: series, Underlying: of.symbol, Multiplier: h.multiplier, Held: h.held, Traded: h.traded,
				Mark: h.mid, Marked: h.marked, StockPrice: stockPrice, Profit: h.profit,
			})
		}
	}
	for i := range r.series {
		describe(&r.series[i].holding, r.series[i].Series, r.series[i].stock)
	}
	for _, class := range r.config.Classes {
		s := r.stocks[class.Underlying]
		describe(&s.holding, ot.Series{}, s)
	}
}

// freshMark is the age past which a mark is doubted.
const freshMark = 30 * time.Minute

func (r *Run) listPositions() {
	r.eachHolding(func(h *holding, p Position) {
		switch {
		case h.unsettled != 0:
			p.Doubt, p.Doubted = NoSettlement, h.unsettled
		case h.held != 0 && r.lastTick.Sub(h.marked) > freshMark && (!h.live || dateOf(h.marked) != r.today):
			p.Doubt, p.Doubted = StaleMark, h.held
		}
		p.AtStake = r.worth(h.mid, p.Doubted, h.multiplier)
		r.add(&r.result.ExitCost, r.worth(h.halfSpread, abs(h.held), h.multiplier))
		r.result.Positions = append(r.result.Positions, p)
	})
}
