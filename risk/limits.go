package risk

import (
	"cmp"
	"maps"
	"slices"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// hundredths is the unit in which per cent is counted.
const hundredths = 100

// Limits holds firms' risk limits, and their counts over rolling windows. Its zero value
// has none. It only counts and compares: blocking and cancelling are its caller's part.
//
// Call Count for each fill. If any reports a limit reached, let the trade complete, and
// then call TakeBreaches and CountBreach.
type Limits struct {
	firms map[ot.FirmID]firmLimits
}

// firmLimits is by underlying, with the zero Symbol for those that apply to each.
type firmLimits map[ot.Symbol]*limitSet

// A limitSet is by measure, for quotes and then for orders.
type limitSet [2][ot.MeasureOrderValue + 1]*limit

type limit struct {
	ot.RiskLimit
	counts map[ot.Symbol]*window
}

// of returns the limits on quotes or on orders. A nil set has none.
func (s *limitSet) of(orders bool) []*limit {
	switch {
	case s == nil:
		return nil
	case orders:
		return s[1][:]
	default:
		return s[0][:]
	}
}

// applying returns the limit of each measure in an underlying, whose own limit wins.
func (f firmLimits) applying(underlying ot.Symbol, orders bool) (limits [ot.MeasureOrderValue + 1]*limit) {
	if f == nil {
		return limits
	}
	copy(limits[:], f[ot.Symbol{}].of(orders))
	for measure, own := range f[underlying].of(orders) {
		limits[measure] = cmp.Or(own, limits[measure])
	}
	return limits
}

func (l *limit) window(underlying ot.Symbol) *window {
	w := l.counts[underlying]
	if w == nil {
		w = new(window)
		l.counts[underlying] = w
	}
	return w
}

func (l *limit) reached(w *window) bool {
	if l.Measure == ot.MeasurePercent {
		return w.total >= int64(l.Amount)*hundredths
	}
	return w.total >= int64(l.Amount)
}

// checkLimit returns why a limit makes no sense, or zero.
func checkLimit(l ot.RiskLimit) msg.Reason {
	hasWindow := l.Measure.IsActivity() || l.Measure == ot.MeasureBreaches
	switch {
	case l.Firm == 0:
		return msg.ReasonNoFirm
	case !l.Measure.Valid():
		return msg.ReasonBadMeasure
	case l.Amount == 0:
		return msg.ReasonZeroLimit
	case l.Amount < 0:
		return msg.ReasonNegativeLimit
	case l.Amount > ot.MaxRiskAmount:
		return msg.ReasonLimitTooLarge
	case l.Window < 0, l.Window > ot.MaxRiskWindow, hasWindow != (l.Window != 0):
		return msg.ReasonBadWindow
	case l.Action > ot.NotifyOnly, l.SkipIOC && !l.Orders,
		!l.Measure.IsActivity() && (l.Orders || l.Action != 0),
		l.Measure == ot.MeasureBreaches && !l.Underlying.IsZero():
		return msg.ReasonBadLimitTerms
	default:
		return 0
	}
}

// Set adds a limit, or replaces the one with its Firm, Underlying, Measure and Orders. It
// applies from the next fill. D: the count carries over if Window and SkipIOC are as they
// were, and otherwise starts from zero. An error is a [msg.Reason], and changes nothing.
func (ls *Limits) Set(l ot.RiskLimit) error {
	if reason := checkLimit(l); reason != 0 {
		return reason
	}
	if ls.firms == nil {
		ls.firms = map[ot.FirmID]firmLimits{}
	}
	if ls.firms[l.Firm] == nil {
		ls.firms[l.Firm] = firmLimits{}
	}
	f := ls.firms[l.Firm]
	if f[l.Underlying] == nil {
		f[l.Underlying] = new(limitSet)
	}
	set := f[l.Underlying].of(l.Orders)
	if old := set[l.Measure]; old != nil && old.Window == l.Window && old.SkipIOC == l.SkipIOC {
		old.RiskLimit = l
	} else {
		set[l.Measure] = &limit{l, map[ot.Symbol]*window{}}
	}
	return nil
}

// Remove removes the limit with l's Firm, Underlying, Measure and Orders, and reports
// whether there was one.
func (ls *Limits) Remove(l ot.RiskLimit) bool {
	f := ls.firms[l.Firm]
	set := f[l.Underlying].of(l.Orders)
	if int(l.Measure) >= len(set) || set[l.Measure] == nil {
		return false
	}
	if set[l.Measure] = nil; *f[l.Underlying] == (limitSet{}) {
		delete(f, l.Underlying)
	}
	if len(f) == 0 {
		delete(ls.firms, l.Firm)
	}
	return true
}

// Empty reports whether no firm has a limit.
func (ls *Limits) Empty() bool { return len(ls.firms) == 0 }

// Of returns a firm's limits, sorted by Underlying, then Orders, then Measure.
func (ls *Limits) Of(firm ot.FirmID) (all []ot.RiskLimit) {
	for _, l := range ls.firms[firm].sorted() {
		all = append(all, l.RiskLimit)
	}
	return all
}

func (f firmLimits) sorted() (all []*limit) {
	for _, underlying := range slices.SortedFunc(maps.Keys(f), ot.Symbol.Compare) {
		all = append(append(all, f[underlying].of(false)...), f[underlying].of(true)...)
	}
	return slices.DeleteFunc(all, func(l *limit) bool { return l == nil })
}

// Applies reports whether a firm has a limit with l's Measure and Orders in l's
// Underlying: one for that underlying, or one for each.
func (ls *Limits) Applies(l ot.RiskLimit) bool {
	return l.Measure.Valid() && ls.firms[l.Firm].applying(l.Underlying, l.Orders)[l.Measure] != nil
}

// Count adds a fill to the activity limits that apply to it, and reports whether any of
// them is reached. A fill of no contracts counts nothing.
func (ls *Limits) Count(f Fill) (reached bool) {
	for _, l := range ls.firms[f.Firm].applying(f.Listing.Underlying, !f.Quote) {
		if l == nil || !l.Measure.IsActivity() || l.SkipIOC && f.IOC || f.Size <= 0 {
			continue
		}
		w := l.window(f.Listing.Underlying)
		if l.Measure == ot.MeasureTrades && f.Execution != 0 && f.Execution == w.execution {
			continue
		}
		w.execution = f.Execution
		w.add(f.Time, l.Window, f.amount(l.Measure))
		w.breached = l.reached(w)
		reached = reached || w.breached
	}
	return reached
}

func (f *Fill) amount(measure ot.Measure) int64 {
	size := min(int64(f.Size), maxEntryAmount)
	switch measure {
	case ot.MeasureContracts:
		return size
	case ot.MeasurePercent:
		return (size*100*hundredths-1)/max(int64(f.Entered), size) + 1 // rounded up
	default:
		return 1
	}
}

// TakeBreaches appends the activity limits on a firm's quotes, or its orders, in an
// underlying that Count has found reached. D: each starts counting again from zero.
func (ls *Limits) TakeBreaches(dst []ot.RiskLimit, firm ot.FirmID, underlying ot.Symbol, orders bool) []ot.RiskLimit {
	for _, l := range ls.firms[firm].applying(underlying, orders) {
		if l != nil && l.counts[underlying] != nil && l.counts[underlying].breached {
			l.counts[underlying].clear()
			dst = append(dst, l.RiskLimit)
		}
	}
	return dst
}

// CountBreach counts one breach by a firm. If that reaches its limit on breaches, it
// returns the limit and starts counting again from zero.
func (ls *Limits) CountBreach(now ot.Time, firm ot.FirmID) (_ ot.RiskLimit, reached bool) {
	l := ls.firms[firm].applying(ot.Symbol{}, false)[ot.MeasureBreaches]
	if l == nil {
		return ot.RiskLimit{}, false
	}
	w := l.window(ot.Symbol{})
	if w.add(now, l.Window, 1); !l.reached(w) {
		return ot.RiskLimit{}, false
	}
	w.clear()
	return l.RiskLimit, true
}

// Clear sets to zero the counts of a firm's quotes, or its orders, in an underlying.
// Clearing its orders with the zero Symbol does so everywhere, and forgets its breaches.
func (ls *Limits) Clear(firm ot.FirmID, underlying ot.Symbol, orders bool) {
	f := ls.firms[firm]
	if !underlying.IsZero() {
		for _, l := range slices.Concat(f[ot.Symbol{}].of(orders), f[underlying].of(orders)) {
			if l != nil {
				delete(l.counts, underlying)
			}
		}
		return
	}
	for _, l := range f.sorted() {
		if orders == (l.Orders || l.Measure == ot.MeasureBreaches) {
			clear(l.counts)
		}
	}
}

// Check returns why an order is larger than its firm allows, or zero. A complex order's
// size is its largest leg's. A market order with no reference price has no value to check.
func (ls *Limits) Check(a *Arrival) msg.Reason {
	if a.Cause == CauseQuote || len(a.Legs) == 0 || a.Order.Size <= 0 {
		return 0
	}
	limits := ls.firms[a.Order.Firm].applying(a.Legs[0].Listing.Underlying, false)
	// Dividing the limit, and never multiplying the order, cannot overflow.
	if l := limits[ot.MeasureOrderSize]; l != nil {
		for i := range a.Legs {
			if abs(ot.Size(a.Legs[i].Ratio)) > ot.Size(l.Amount)/a.Order.Size {
				return msg.ReasonOrderSizeLimit
			}
		}
	}
	if l := limits[ot.MeasureOrderValue]; l != nil {
		highest := ot.Price(l.Amount) * ot.Dollar / ot.Price(a.Legs[0].multiplier()) / ot.Price(a.Order.Size)
		if price, ok := a.ReferencePrice(); ok && (price > highest || price < -highest) {
			return msg.ReasonOrderValueLimit
		}
	}
	return 0
}
