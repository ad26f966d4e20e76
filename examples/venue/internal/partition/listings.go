package partition

import (
	"fmt"
	"slices"

	"github.com/curbmatch/curb/examples/venue/internal/config"
	"github.com/curbmatch/curb/examples/venue/internal/market"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// listings returns the requests that bring the market into line with the
// configuration, and logs each difference that stays. It removes no series, so a
// slip in a file cancels no order.
func (n *node) listings() ([]*market.Request, error) {
	engine, firms := n.market.Engine(), n.firms()
	classes, unconfigured, everListed := map[ot.Symbol]ot.Class{}, map[ot.Series]bool{}, map[string]bool{}
	for class := range engine.Classes() {
		classes[class.Underlying] = class
	}
	for l := range engine.Listings() {
		unconfigured[l.Series] = true
	}
	for _, symbol := range n.market.Symbols() {
		everListed[symbol] = true
	}
	var changes []msg.Command
	for _, class := range n.config.Classes {
		commands, err := class.Commands(func(ot.Series) ot.SeriesID { return 0 }) // the market gives ids
		if err != nil {
			return nil, err
		}
		want := commands[0].Class()
		have, listed := classes[want.Underlying]
		delete(classes, want.Underlying)
		if listed {
			changes = append(changes, n.amendClass(have, commands, firms)...)
		}
		for _, c := range commands {
			present := listed
			switch c.Kind() {
			case msg.CmdListSeries:
				l := c.Listing()
				id, live := engine.Lookup(l.Series)
				present = everListed[l.Series.String()] || l.Series.Expiry < engine.Today()
				delete(unconfigured, l.Series)
				if was, _ := engine.Listing(id); live && was.Underlying != l.Underlying {
					n.ignore("a series cannot move to another class", "series", l.Series)
				} else if present && !live && l.Series.Expiry > engine.Today() {
					n.ignore("a series was delisted: use control list to bring it back", "series", l.Series)
				}
			case msg.CmdAppoint:
				status, _ := engine.Maker(c.Firm(), want.Underlying)
				present = status.Role == c.Role()
			case msg.CmdOpen:
				// Once there are trading days, it is for an operator to open a class.
				present = engine.Today() != 0 || listed && engine.Phase(want.Underlying) != ot.PreOpen
			}
			if !present {
				changes = append(changes, c)
			}
		}
	}
	for underlying := range classes {
		// It may now be configured in another partition, and would trade in both.
		return nil, fmt.Errorf("the stream lists %s, which the configuration does not give this partition", underlying)
	}
	for series := range unconfigured {
		n.ignore("series that it lacks stay listed: use control delist", "count", len(unconfigured), "example", series)
		break
	}
	var requests []*market.Request
	for _, c := range append(changes, n.amendLimits(firms)...) {
		requests = append(requests, &market.Request{Kind: market.Plain, Command: c})
	}
	return requests, nil
}

func (n *node) ignore(why string, about ...any) {
	n.log.Warn("the market differs from the configuration: "+why, about...)
}

// firms returns those that the market or the configuration knows.
func (n *node) firms() []ot.FirmID {
	firms := n.market.Firms()
	for _, s := range n.Venue.Sessions {
		firms = append(firms, s.Firm)
	}
	for _, class := range n.config.Classes {
		for _, m := range class.Makers {
			firms = append(firms, m.Firm)
		}
	}
	for _, l := range n.Venue.Limits {
		firms = append(firms, l.Firm)
	}
	slices.Sort(firms)
	return slices.Compact(firms)
}

// amendClass sets a listed class's price checks, and ends the appointments that are
// not among the commands of its configuration.
func (n *node) amendClass(have ot.Class, commands []msg.Command, firms []ot.FirmID) (changes []msg.Command) {
	want := config.WithDefaults(commands[0].Class())
	if have = config.WithDefaults(have); have.Increments != want.Increments || have.Allocation != want.Allocation {
		n.ignore("a listed class keeps its increments and allocation", "class", have.Underlying)
	}
	if have.PriceChecks != want.PriceChecks {
		changes = append(changes, msg.SetPriceChecks(0, have.Underlying, want.PriceChecks))
	}
	for _, firm := range firms {
		status, appointed := n.market.Engine().Maker(firm, have.Underlying)
		if appointed && !slices.ContainsFunc(commands, func(c msg.Command) bool {
			return c.Kind() == msg.CmdAppoint && c.Firm() == firm && c.Role() == status.Role
		}) {
			n.log.Info("ending an appointment that the configuration lacks", "class", have.Underlying, "firm", firm, "role", status.Role)
			changes = append(changes, msg.EndAppointment(0, firm, have.Underlying))
		}
	}
	return changes
}

func (n *node) amendLimits(firms []ot.FirmID) (changes []msg.Command) {
	want := n.Venue.LimitsIn(n.config)
	var have []ot.RiskLimit
	for _, firm := range firms {
		have = slices.AppendSeq(have, n.market.Engine().Limits(firm))
	}
	for _, l := range have {
		// One that only changes is not removed first, so it keeps its count.
		if !slices.ContainsFunc(want, func(w ot.RiskLimit) bool { return config.LimitName(w) == config.LimitName(l) }) {
			n.log.Info("removing a limit that the configuration lacks", "limit", config.LimitName(l))
			changes = append(changes, msg.RemoveLimit(0, l))
		}
	}
	for _, l := range want {
		if !slices.Contains(have, l) {
			changes = append(changes, msg.SetLimit(0, l))
		}
	}
	return changes
}
