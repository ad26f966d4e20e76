package scenario

import (
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

func (g *generator) floorTrade() { g.send(msg.FloorTrade(g.now, g.floorCall(g.anySeries()))) }

func (g *generator) floorCall(s *series) ot.FloorTrade {
	f := ot.FloorTrade{Order: g.floorOrder(s), MarketRequested: !g.sometimes(BadInput, 5)}
	o := &f.Order
	o.Size = pick(g.dice, o.Size, o.Size, 49, 50, 100, ot.Size(g.between(50, 250)))
	o.Price = s.toward(o.Side, g.between(0, g.width))
	if g.percent(55) {
		f.Cross = ot.Cross(g.between(int(ot.CustomerToCustomer), int(ot.Solicitation)))
		o.Price = pick(g.dice, s.value, s.value, g.limit(s, o.Side))
		f.Contra = g.floorOrder(s)
		f.Contra.Side, f.Contra.Price = o.Side.Opposite(), o.Price
		f.Contra.Size = pick(g.dice, o.Size, o.Size, o.Size, f.Contra.Size, o.Size+10)
		if g.percent(90) {
			o.Capacity, f.Contra.Capacity = ot.Customer, ot.BrokerDealer
			if f.Cross == ot.CustomerToCustomer {
				f.Contra.Capacity = ot.Customer
			}
		}
	}
	f.Crowd = g.crowd(s, &f)
	return f
}

func (g *generator) floorOrder(s *series) ot.Order {
	o := g.plainOrder(s)
	if g.percent(25) {
		o.TimeInForce = ot.IOC
		o.Instructions = pick(g.dice, 0, ot.GExemption)
	}
	if g.sometimes(Exposure, 20) {
		o.Instructions |= pick(g.dice, ot.Agency, ot.Principal)
	}
	return o
}

// crowd answers mostly against the order, at its price or a little better.
func (g *generator) crowd(s *series, f *ot.FloorTrade) []ot.CrowdAnswer {
	var crowd []ot.CrowdAnswer
	collectiveTurn := g.between(0, 5)
	for _, firm := range g.Perm(firms)[:g.between(0, firms)] {
		a := ot.CrowdAnswer{
			Firm: ot.FirmID(firm + 1), Side: f.Order.Side.Opposite(), Turn: g.between(1, 3),
			Size: pick(g.dice, g.size(), g.size(), 50, 60),
		}
		if role := s.class.roles[a.Firm]; (role == ot.ESpecialist || role == ot.RemoteMaker) && !g.sometimes(BadInput, 3) {
			continue // they are not on the floor
		}
		if f.Cross != ot.NoCross && g.percent(35) {
			a.Side = f.Order.Side
		}
		better := pick(g.dice, 0, 0, 0, 1, 1, -1)
		if f.Cross == ot.AtRisk && g.percent(75) {
			better = -1
		}
		a.Price, a.Collective = s.step(f.Order.Price, int(a.Side.Rank(ot.Price(better)))), a.Turn == collectiveTurn
		crowd = append(crowd, a)
		if g.percent(25) { // the same member at the next price, for split-price priority
			a.Price = s.step(a.Price, int(a.Side.Rank(1)))
			crowd = append(crowd, a)
		}
	}
	return crowd
}
