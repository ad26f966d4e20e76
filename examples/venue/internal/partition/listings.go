package partition

import (
	"fmt"

	"github.com/curbmatch/curb/examples/venue/internal/market"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// listings returns the requests that add what the configuration has and the
// market lacks. It takes nothing away, so a slip in a file cancels no order.
func (n *node) listings() ([]*market.Request, error) {
	engine, known := n.market.Engine(), n.seriesIDs()
	configured := map[ot.Symbol]bool{}
	lastID := ot.SeriesID(len(n.market.Symbols()))
	var requests []*market.Request
	for _, class := range n.config.Classes {
		commands, err := class.Commands(func(s ot.Series) ot.SeriesID {
			if known[s.String()] != 0 || s.Expiry < engine.Today() {
				return 0
			}
			lastID++
			return lastID
		})
		if err != nil {
			return nil, err
		}
		underlying := commands[0].Class().Underlying
		configured[underlying] = true
		phase := engine.Phase(underlying)
		for _, c := range commands {
			present := phase != 0
			switch c.Kind() {
			case msg.CmdListSeries:
				present = c.Listing().ID == 0
			case msg.CmdAppoint:
				_, present = engine.Maker(c.Firm(), underlying)
			case msg.CmdOpen:
				// Once there are trading days, it is for an operator to open a class.
				present = engine.Today() != 0 || phase != 0 && phase != ot.PreOpen
			}
			if !present {
				requests = append(requests, &market.Request{Kind: market.Plain, Command: c})
			}
		}
	}
	for class := range engine.Classes() {
		// It may now be configured in another partition, and would trade in both.
		if !configured[class.Underlying] {
			return nil, fmt.Errorf("the stream lists %s, which the configuration does not give this partition", class.Underlying)
		}
	}
	return requests, nil
}

func (n *node) seriesIDs() map[string]ot.SeriesID {
	ids := map[string]ot.SeriesID{}
	for i, symbol := range n.market.Symbols() {
		if symbol != "" {
			ids[symbol] = ot.SeriesID(i + 1)
		}
	}
	return ids
}
