package invariant

import (
	"slices"

	"github.com/curbmatch/curb/match/matchtest/internal/rule"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// A leg also holds what has traded in it for the package in hand. Sales are negative.
type leg struct {
	series *series
	ratio  ot.Size
	bought ot.Size
	paid   ot.Price
}

func sign(side ot.Side) ot.Size { return ot.Size(side.Rank(1)) }

// side returns what an order on that side of the package does in the leg.
func (l *leg) side(of ot.Side) ot.Side {
	if l.ratio < 0 {
		return of.Opposite()
	}
	return of
}

func (k *Checker) takeLegs(in *interest, o ot.ComplexOrder) {
	var factor ot.Size
	for _, l := range o.Legs {
		for rest := ot.Size(max(l.Ratio, -l.Ratio)); rest != 0; {
			factor, rest = rest, factor%rest
		}
	}
	in.kind, in.pnpPlus, in.factor = msg.ComplexParty, o.PNPPlus, max(factor, 1)
	in.Size, in.Price = o.Size*in.factor, o.Price/ot.Price(in.factor)
	for _, l := range o.Legs {
		if s := k.listedSeries(l.Series); s != nil {
			s.mustBeActive = true
			in.legs = append(in.legs, leg{series: s, ratio: ot.Size(l.Ratio) / in.factor})
		}
	}
}

// hasNetPrice reports whether a complex order may trade. From behaviour 2 it may
// not if its legs' multipliers differ.
func (k *Checker) hasNetPrice(in *interest) bool {
	return !k.corrected() || !slices.ContainsFunc(in.legs, func(l leg) bool { return l.series.multiplier != in.legs[0].series.multiplier })
}

func (k *Checker) checkLegPrice(s *series, t *msg.Trade) {
	b := s.bbo()
	if k.broken(rule.LegPrice, t.Price >= max(b.Bid.Price, ot.Cent) && (b.Ask.Size == 0 || t.Price <= b.Ask.Price)) {
		k.fail(rule.LegPrice, "a leg printed at %v in series %d, whose BBO is %v", t.Price, s.id, b)
	}
}

func (k *Checker) fillLeg(in *interest, side ot.Side, s *series, t *msg.Trade) {
	if in.pnpPlus && k.broken(rule.PNPPlus, t.Step == ot.StepComplex) {
		k.fail(rule.PNPPlus, "%v traded with the legs", in)
	}
	for i := range in.legs {
		if l := &in.legs[i]; l.series == s {
			l.bought += sign(side) * t.Size
			l.paid += ot.Price(sign(side)*t.Size) * t.Price
			return
		}
	}
	k.fail(rule.LegRatio, "%v traded in series %d, which is not one of its legs", in, s.id)
}

func (k *Checker) packageFilled(in *interest, e *msg.Event) {
	packages, paid := sign(in.Side)*e.Size, ot.Price(0)
	for i := range in.legs {
		l := &in.legs[i]
		if k.broken(rule.LegRatio, l.bought == packages*l.ratio) {
			k.fail(rule.LegRatio, "%v filled %d packages, but bought %d in series %d, not %d", in, e.Size, l.bought, l.series.id, packages*l.ratio)
		}
		paid += l.paid
		l.bought, l.paid = 0, 0
	}
	if k.broken(rule.LegRatio, paid == ot.Price(packages)*e.Price) {
		k.fail(rule.LegRatio, "%v filled %d packages at %v, but its legs add up to %v", in, e.Size, e.Price, paid)
	}
	if k.broken(rule.LegRatio, k.hasNetPrice(in)) {
		k.fail(rule.LegRatio, "%v traded, though its legs' multipliers differ", in)
	}
	if k.broken(rule.Limit, in.accepts(e.Price)) {
		k.fail(rule.Limit, "%v has a limit of %v, and traded at %v", in, in.Price, e.Price)
	}
	k.checkAuctionFill(in, e.Price)
	in.open, in.filled = in.open-e.Size, in.filled+e.Size
	if in.stamp != 0 && k.arrival.actor == in {
		k.arrival.actor = nil // each round of a resting order counts towards risk
	}
}

// derived is what the legs offer to a complex order.
type derived struct {
	price, mpv ot.Price
	exists     bool
	available  bool // there is a whole package, and no leg is worse than away
}

func derive(in *interest) derived {
	d := derived{mpv: ot.MaxPrice, exists: true, available: true}
	for i := range in.legs {
		l := &in.legs[i]
		side := l.side(in.Side).Opposite()
		best, away := l.series.bbo().Side(side), l.series.bestAway(side)
		if best.Size == 0 {
			return derived{}
		}
		d.price += ot.Price(l.ratio) * best.Price
		d.mpv = min(d.mpv, l.series.class.Increments.At(best.Price))
		d.available = d.available && best.Size >= max(l.ratio, -l.ratio) &&
			l.series.awayIsSure() && (away == 0 || side.Reaches(best.Price, away))
	}
	return d
}

func (k *Checker) checkComplexAtRest(in *interest) {
	for _, l := range in.legs {
		if l.bought != 0 {
			k.fail(rule.LegRatio, "%v traded in series %d, and no package was filled", in, l.series.id)
		}
	}
	switch d := derive(in); {
	case in.auction != nil:
	case in.pnpPlus:
		want := in.Price
		if back := d.price - in.Side.Rank(d.mpv); d.exists && in.accepts(back) {
			want = back
		}
		if k.broken(rule.PNPPlus, in.posted == want) {
			k.fail(rule.PNPPlus, "%v is posted at %v, not at %v", in, in.posted, want)
		}
	case d.available && k.hasNetPrice(in):
		if k.broken(rule.NothingWaiting, !in.accepts(d.price)) {
			k.fail(rule.NothingWaiting, "%v rests at %v while the legs offer %v", in, in.Price, d.price)
		}
	}
}
