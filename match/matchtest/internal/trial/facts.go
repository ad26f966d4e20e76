package trial

import (
	"fmt"
	"slices"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// A fact is what an event does to contracts, without the numbering and the
// order that may fairly differ between two runs.
type fact struct {
	subject
	size  ot.Size
	event *msg.Event
}

type subject struct {
	kind   msg.EventKind
	series ot.SeriesID
	price  ot.Price
	// A trade has a buyer and a seller; any other fact only the first.
	parties [2]party
}

type party struct {
	firm  ot.FirmID
	order ot.OrderID
}

func (p party) String() string {
	if p.order == 0 {
		return fmt.Sprintf("firm %d", p.firm)
	}
	return fmt.Sprintf("order %d of firm %d", p.order, p.firm)
}

func (s subject) String() string {
	if s.kind == msg.Traded {
		return fmt.Sprintf("%v buying from %v at %v in series %d", s.parties[0], s.parties[1], s.price, s.series)
	}
	return fmt.Sprintf("%v %v", s.parties[0], s.kind)
}

func facts(events []msg.Event, tradesOnly bool) (all []fact) {
	for i := range events {
		e := &events[i]
		f := fact{subject{kind: e.Kind, series: e.Series, parties: [2]party{{e.Party.Firm, e.Party.Order}}}, e.Size, e}
		switch e.Kind {
		case msg.Traded:
			t, _ := e.Trade()
			f.price, f.parties[1] = t.Price, party{t.Sell.Firm, t.Sell.Order}
		case msg.Routed, msg.RouteFilled:
			f.price = e.Price
		case msg.RouteReturned, msg.Cancelled, msg.PackageFilled:
		default:
			continue
		}
		if e.Kind == msg.Traded || !tradesOnly {
			all = append(all, f)
		}
	}
	return all
}

func (s subject) totalIn(list []fact) (total ot.Size) {
	for _, f := range list {
		if f.subject == s {
			total += f.size
		}
	}
	return total
}

func (s subject) eventIn(list []fact) *msg.Event {
	if i := slices.IndexFunc(list, func(f fact) bool { return f.subject == s }); i >= 0 {
		return list[i].event
	}
	return nil
}

// unequal returns the first fact whose totals in the two lists differ.
func unequal(got, want []fact) (first fact, found bool) {
	if first, found = firstUnequal(want, got); found {
		return first, true
	}
	return firstUnequal(got, want)
}

// firstUnequal looks only at the facts of list.
func firstUnequal(list, other []fact) (first fact, found bool) {
	for _, f := range list {
		if f.totalIn(list) != f.totalIn(other) {
			return f, true
		}
	}
	return fact{}, false
}
