package matchtest_test

import (
	"cmp"
	"slices"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// A book is a user's price-time engine. It knows nothing of classes and phases,
// and reports only its trades.
type book struct {
	resting []*ot.Order // earliest first
}

func (b *book) Apply(events []msg.Event, c msg.Command) []msg.Event {
	switch c.Kind() {
	case msg.CmdSubmit:
		events = b.submit(events, c.Order())
	case msg.CmdCancel:
		b.resting = slices.DeleteFunc(b.resting, func(o *ot.Order) bool { return o.Firm == c.Firm() && o.ID == c.OrderID() })
	}
	return events
}

func (b *book) submit(events []msg.Event, o ot.Order) []msg.Event {
	others := slices.DeleteFunc(slices.Clone(b.resting), func(r *ot.Order) bool { return r.Series != o.Series || r.Side == o.Side })
	slices.SortStableFunc(others, func(x, y *ot.Order) int { return cmp.Compare(o.Side.Rank(x.Price), o.Side.Rank(y.Price)) })
	for _, other := range others {
		if o.Size == 0 || o.Type == ot.Limit && !o.Side.Reaches(o.Price, other.Price) {
			break
		}
		t := msg.Trade{
			Series: o.Series, Price: other.Price, Size: min(o.Size, other.Size),
			Buy: msg.Party{Firm: o.Firm, Order: o.ID}, Sell: msg.Party{Firm: other.Firm, Order: other.ID},
		}
		if o.Side == ot.Sell {
			t.Buy, t.Sell = t.Sell, t.Buy
		}
		o.Size, other.Size = o.Size-t.Size, other.Size-t.Size
		events = append(events, msg.TradeEvent(msg.Traded, t))
	}
	if o.Type == ot.Limit && o.TimeInForce != ot.IOC {
		b.resting = append(b.resting, &o)
	}
	b.resting = slices.DeleteFunc(b.resting, func(r *ot.Order) bool { return r.Size == 0 })
	return events
}
