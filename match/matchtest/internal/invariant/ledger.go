package invariant

import (
	"cmp"
	"fmt"
	"slices"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// A ledger is the market as events have described it.
type ledger struct {
	classes    map[ot.Symbol]*class
	series     map[ot.SeriesID]*series
	listed     []*series
	orders     map[orderKey]*interest // those with anything open
	complex    []*interest
	routes     []*route
	timed      []*timedAuction // in order of start
	thresholds map[msg.Scope]int
	stamps     uint64

	limits             map[limitKey]ot.RiskLimit
	bans               []ban
	cancelOnDisconnect map[connection]bool
	collarsSeen        bool // some class has had them on
}

func newLedger() ledger {
	return ledger{
		classes: map[ot.Symbol]*class{}, series: map[ot.SeriesID]*series{},
		orders: map[orderKey]*interest{}, thresholds: map[msg.Scope]int{}, cancelOnDisconnect: map[connection]bool{},
		limits: map[limitKey]ot.RiskLimit{},
	}
}

type orderKey struct {
	firm ot.FirmID
	id   ot.OrderID
}

type class struct {
	ot.Class
	phase    ot.Phase
	lastSale ot.Price
	// saleUnsure is set while it cannot be told whether lastSale applies yet.
	saleUnsure bool
	makers     map[ot.FirmID]*maker
}

func (c *class) maker(firm ot.FirmID) *maker {
	if c.makers[firm] == nil {
		c.makers[firm] = &maker{firm: firm, class: c}
	}
	return c.makers[firm]
}

func (c *class) putsCustomersFirst() bool {
	return c.Allocation == "amex" || c.Allocation == "amex-greater-of" || c.Allocation == "makers-first" || c.Allocation == "falling-entitlement"
}

type series struct {
	id           ot.SeriesID
	class        *class
	multiplier   int
	lastDay      ot.Date // zero unless its listing named one
	interest     []*interest
	away         []*awayQuote
	published    ot.BBO
	halted       bool
	inactive     bool
	mustBeActive bool // something has happened that must make it active
}

func (s *series) open() bool { return s.class.phase == ot.Open && !s.halted }

// An interest is an order, a complex order or one side of a quote. Its Order
// has the terms as they now stand.
type interest struct {
	ot.Order
	kind                    msg.PartyKind
	series                  *series // nil if it is complex
	open, filled, displayed ot.Size
	away                    ot.Size
	stamp                   uint64 // its time in the book; zero while it has no place

	held     bool
	spent    bool // a Reserve order's display was used up
	fresh    bool // it has done nothing since it arrived
	sweeping bool // an intermarket sweep on its first arrival
	keeps    bool // a quote side that is due to keep its place
	pulled   bool
	stop     stopState

	// auction holds it. It is concealed from its acceptance, which may come before the announcement.
	auction   *timedAuction
	concealed bool

	// national is the best price that it met on arriving, once sawMarket, or zero if unsure.
	national  ot.Price
	sawMarket bool

	// A complex order's legs, size and price have their common factor divided out.
	legs    []leg
	factor  ot.Size
	pnpPlus bool
	posted  ot.Price
}

func (in *interest) String() string {
	switch {
	case in == nil:
		return "the crowd"
	case in.kind == msg.QuoteParty:
		return fmt.Sprintf("firm %d's quote to %v", in.Firm, in.Side)
	default:
		return fmt.Sprintf("order %d of firm %d", in.ID, in.Firm)
	}
}

func (in *interest) here() ot.Size { return max(in.open-in.away, 0) }

func (in *interest) has(those ot.Instructions) bool { return in.Instructions.HasAny(those) }

const stockConditions = ot.StockAtOrAbove | ot.StockAtOrBelow

// maxDisplayed returns how much of it may be in the public depth.
func (in *interest) maxDisplayed() ot.Size {
	switch {
	case in.has(ot.AllOrNone|ot.Tracking|stockConditions) || in.stop != notAStop || in.concealed:
		return 0
	case in.Display > 0:
		return min(in.Display, in.here())
	default:
		return in.here()
	}
}

func (in *interest) accepts(price ot.Price) bool {
	return in.Type == ot.Market || in.Side.Reaches(in.Price, price)
}

func (in *interest) stockAllows() bool {
	sale := in.series.class.lastSale
	return !in.has(stockConditions) ||
		sale != 0 && (sale == in.StockPrice || sale > in.StockPrice == in.has(ot.StockAtOrAbove))
}

func (l *ledger) add(in *interest) {
	if in.kind != msg.QuoteParty {
		l.orders[orderKey{in.Firm, in.ID}] = in
	}
	if in.series == nil {
		l.complex = append(l.complex, in)
	} else {
		in.series.interest = append(in.series.interest, in)
	}
}

func (l *ledger) remove(in *interest) {
	if key := (orderKey{in.Firm, in.ID}); l.orders[key] == in {
		delete(l.orders, key)
	}
	if in.series == nil {
		l.complex = without(l.complex, in)
	} else {
		in.series.interest = without(in.series.interest, in)
	}
}

func without[T comparable](list []T, v T) []T {
	return slices.DeleteFunc(list, func(w T) bool { return w == v })
}

func (s *series) quote(firm ot.FirmID, side ot.Side) *interest {
	for _, in := range s.interest {
		if in.kind == msg.QuoteParty && in.Firm == firm && in.Side == side {
			return in
		}
	}
	return nil
}

// best returns the best displayed price on a side, and the size there.
func (s *series) best(side ot.Side) (best ot.Level) {
	for _, in := range s.interest {
		switch {
		case in.Side != side || in.displayed == 0:
		case best.Size == 0 || !side.Reaches(best.Price, in.Price):
			best = ot.Level{Price: in.Price, Size: in.displayed}
		case best.Price == in.Price:
			best.Size += in.displayed
		}
	}
	return best
}

func (s *series) bbo() ot.BBO {
	if !s.open() {
		return ot.BBO{}
	}
	return ot.BBO{Bid: s.best(ot.Buy), Ask: s.best(ot.Sell)}
}

// level returns what is displayed at one price, in time order.
func (s *series) level(side ot.Side, price ot.Price) (level []*interest) {
	for _, in := range s.interest {
		if in.Side == side && in.Price == price && in.displayed > 0 {
			level = append(level, in)
		}
	}
	slices.SortFunc(level, func(a, b *interest) int { return cmp.Compare(a.stamp, b.stamp) })
	return level
}

// Depth returns the displayed size at each price on a side of a listed series,
// best first, as events have described it.
func (k *Checker) Depth(id ot.SeriesID, side ot.Side) (depth []ot.Level) {
	for _, in := range k.series[id].interest {
		if in.Side != side || in.displayed == 0 {
			continue
		}
		at, found := slices.BinarySearchFunc(depth, in.Price, func(l ot.Level, p ot.Price) int {
			return cmp.Compare(side.Rank(p), side.Rank(l.Price))
		})
		if !found {
			depth = slices.Insert(depth, at, ot.Level{Price: in.Price})
		}
		depth[at].Size += in.displayed
	}
	return depth
}
