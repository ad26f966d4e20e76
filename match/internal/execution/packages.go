package execution

import (
	"github.com/curbmatch/curb/match/internal/live"
	"github.com/curbmatch/curb/match/internal/market"
	"github.com/curbmatch/curb/match/internal/spread"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// This file makes the trades of complex orders.

// PartyOn describes a complex order as the party on one side of a trade.
func PartyOn(side ot.Side, o *live.Order) msg.Party {
	p := o.Party()
	p.Side = side
	return p
}

// FillPackage fills a complex order at a price of its spread.
func (k *Kernel) FillPackage(pkg ot.TradeID, o *live.Order, fill ot.Level) {
	k.Fill(nil, market.OrderInterest(o), fill.Size)
	fill.Price = spread.InTermsOf(o, fill.Price)
	k.Put(msg.PackageFilledEvent(pkg, o.Party(), fill))
}

// TradePackage trades two complex orders at a price of their spread, which the legs'
// prices add up to. It retires only the earlier.
func (k *Kernel) TradePackage(earlier, later *live.Order, fill ot.Level, step ot.Step, legPrices []ot.Price) {
	pkg := k.NewPackage()
	whole := msg.Trade{
		ID: pkg, Package: pkg, Price: spread.InTermsOf(earlier, fill.Price), Size: fill.Size, Incoming: earlier.Side.Opposite(), Step: step,
		Buy: PartyOn(ot.Buy, earlier), Sell: PartyOn(ot.Sell, later),
	}
	if earlier.Side == ot.Sell {
		whole.Buy, whole.Sell = PartyOn(ot.Buy, later), PartyOn(ot.Sell, earlier)
	}
	k.Put(msg.TradeEvent(msg.Packaged, whole))
	for i, leg := range k.SpreadOf(later).Legs {
		side := spread.LegSide(leg, spread.SideOf(later))
		taker, resting := PartyOn(side, later), PartyOn(side.Opposite(), earlier)
		terms := Terms{Price: legPrices[i], Size: spread.Contracts(leg, fill.Size), Package: pkg, Incoming: side, Step: ot.StepComplex}
		k.Trade(k.Series.At(leg.Series), terms, Outside(&taker), Outside(&resting))
	}
	k.FillPackage(pkg, earlier, fill)
	k.FillPackage(pkg, later, fill)
	k.Retire(nil, earlier)
}
