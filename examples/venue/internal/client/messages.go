package client

import (
	"time"

	"github.com/quickfixgo/tag"

	"github.com/curbmatch/curb/examples/venue/internal/fix"
	ot "github.com/curbmatch/curb/ordertypes"
)

// The values of Side (54) and OrderCapacity (528).
const (
	Buy          = "1"
	Sell         = "2"
	Customer     = "A"
	BrokerDealer = "P"
)

// An Order is a limit order in one series or, with Legs, in several.
type Order struct {
	ID, Symbol, Side, Capacity string
	Legs                       []Leg
	Size                       ot.Size
	Price                      ot.Price
}

// A Leg is bought if its Ratio is positive, and sold if it is negative.
type Leg struct {
	Symbol string
	Ratio  int
}

// Enter returns the message that enters o. Add further terms with With.
func (o Order) Enter() fix.Fields { return o.message(fix.NewOrder, fix.NewMultileg) }

// Replace returns the message that makes o of the order named original.
func (o Order) Replace(original string) fix.Fields {
	return o.message(fix.ReplaceOrder, fix.ReplaceMultileg).With(tag.OrigClOrdID, original)
}

// Cancel returns the message, named id, that cancels o.
func (o Order) Cancel(id string) fix.Fields {
	return o.name(fix.CancelOrder, id).With(tag.OrigClOrdID, o.ID).With(tag.OrderQty, fix.Number(o.Size)).With(tag.TransactTime, fix.Timestamp(time.Now()))
}

// Status returns the message that asks how o stands.
func (o Order) Status() fix.Fields { return o.name(fix.OrderStatusRequest, o.ID) }

func (o Order) name(msgType, id string) fix.Fields {
	symbol := o.Symbol
	if o.Legs != nil {
		symbol = fix.NoSymbol
	}
	return fix.New(msgType).With(tag.ClOrdID, id).With(tag.Symbol, symbol).With(tag.Side, o.Side)
}

func (o Order) message(msgType, multilegType string) fix.Fields {
	var legs []fix.Fields
	for _, leg := range o.Legs {
		side := Buy
		if leg.Ratio < 0 {
			side, leg.Ratio = Sell, -leg.Ratio
		}
		legs = append(legs, fix.Fields{}.With(tag.LegSymbol, leg.Symbol).With(tag.LegRatioQty, fix.Number(leg.Ratio)).With(tag.LegSide, side))
		msgType = multilegType
	}
	return o.name(msgType, o.ID).With(tag.OrderQty, fix.Number(o.Size)).With(tag.OrdType, "2").With(tag.Price, o.Price.String()).
		With(tag.OrderCapacity, o.Capacity).With(tag.TransactTime, fix.Timestamp(time.Now())).WithGroup(tag.NoLegs, legs...)
}

// A Quote is a Market Maker's bid and offer in one series.
type Quote struct {
	Symbol   string
	Bid, Ask ot.Level
}

// Enter returns the message, named id, that enters q alone.
func (q Quote) Enter(id string) fix.Fields { return q.addTo(fix.New(fix.Quote).With(tag.QuoteID, id)) }

func (q Quote) addTo(m fix.Fields) fix.Fields {
	return m.With(tag.Symbol, q.Symbol).With(tag.BidPx, q.Bid.Price.String()).With(tag.OfferPx, q.Ask.Price.String()).
		With(tag.BidSize, fix.Number(q.Bid.Size)).With(tag.OfferSize, fix.Number(q.Ask.Size))
}

// MassQuote returns the message that enters quotes, as entries numbered from 1.
func MassQuote(id string, quotes ...Quote) fix.Fields {
	entries := make([]fix.Fields, len(quotes))
	for i, q := range quotes {
		entries[i] = q.addTo(make(fix.Fields, 0, 6).With(tag.QuoteEntryID, fix.Number(i+1)))
	}
	set := fix.Fields{}.With(tag.QuoteSetID, "1").With(tag.TotNoQuoteEntries, fix.Number(len(quotes))).WithGroup(tag.NoQuoteEntries, entries...)
	return fix.New(fix.MassQuote).With(tag.QuoteID, id).WithGroup(tag.NoQuoteSets, set)
}

// Takedown returns the message that pulls all the firm's quotes in a partition.
func Takedown(id string) fix.Fields {
	return fix.New(fix.QuoteCancel).With(tag.QuoteID, id).With(tag.QuoteCancelType, "4")
}

// Enable returns the message that lets the firm quote in an underlying again.
func Enable(id, underlying string) fix.Fields {
	return fix.New(fix.Enable).With(tag.ClOrdID, id).With(tag.UnderlyingSymbol, underlying)
}

// SetThreshold returns the message that sets the firm's risk threshold in an
// underlying or, if that is "", in all.
func SetThreshold(id, underlying string, trades int) fix.Fields {
	return fix.New(fix.SetThreshold).With(tag.ClOrdID, id).With(tag.UnderlyingSymbol, underlying).With(fix.TagThreshold, fix.Number(trades))
}

// Control begins an operator's message.
func Control(id, action string) fix.Fields {
	return fix.New(fix.Control).With(tag.ClOrdID, id).With(fix.TagAction, action)
}
