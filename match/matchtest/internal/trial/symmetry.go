package trial

import (
	"slices"

	"github.com/curbmatch/curb/match/matchtest/internal/rule"
	"github.com/curbmatch/curb/match/matchtest/internal/scenario"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// A Symmetry is a change to a session that must not change who trades.
type Symmetry struct {
	Name string
	Rule rule.ID
	// Needs is the feature without which there is nothing to change, if any.
	Needs scenario.Features

	// breaks is the later features that the change does not leave alone.
	breaks scenario.Features
	change string // completes "once ..."
	adapt  func(*scenario.Plan)
	// The changed session goes to each lane in turn.
	lanes func(newEngine func() *buffered) []*lane
	// copies restate the first run's facts as those of the lanes.
	copies []rewriting
}

// A lane takes each command, restated, to an engine.
type lane struct {
	engine *buffered
	rewriting
	edit   func(msg.Command) msg.Command
	routes map[ot.RouteID]ot.RouteID // by their ids in the first run
}

// Symmetries returns every Symmetry.
func Symmetries() []Symmetry {
	mirror, rename, shadow := rewriting{mirror: true}, rewriting{reverse: true, offset: 40}, rewriting{shadow: true, offset: 100}
	one := func(w rewriting) func(func() *buffered) []*lane {
		return func(e func() *buffered) []*lane { return []*lane{{engine: e(), rewriting: w}} }
	}
	return []Symmetry{{
		Name: "mirror", change: "buys and sells are swapped", Rule: rule.Symmetry,
		breaks: scenario.Limits | scenario.PriceChecks, // values and bands go by price
		adapt:  keepSymmetric, lanes: one(mirror), copies: []rewriting{mirror},
	}, {
		Name: "rename", change: "firms, orders and series have other ids", Rule: rule.Symmetry,
		lanes: one(rename), copies: []rewriting{rename},
	}, {
		Name: "interleave", change: "each command also goes to an unrelated class", Rule: rule.Symmetry,
		breaks: scenario.Limits, // breaches are counted across classes
		copies: []rewriting{shadow, {}},
		lanes: func(newEngine func() *buffered) []*lane {
			e := newEngine()
			return []*lane{{engine: e, rewriting: shadow}, {engine: e}}
		},
	}, {
		Name: "split", change: "each class has an engine of its own", Rule: rule.Symmetry,
		breaks: scenario.Limits,
		adapt:  func(p *scenario.Plan) { p.Classes, p.ClassThresholds = 2, true }, copies: []rewriting{{}},
		lanes: func(e func() *buffered) []*lane {
			return []*lane{{engine: e(), edit: onlyClass(0)}, {engine: e(), edit: onlyClass(1)}}
		},
	}, {
		Name: "complex-mirror", change: "every other complex order is entered as its mirror image", Rule: rule.Symmetry,
		Needs: scenario.Complex, copies: []rewriting{{}},
		lanes: func(e func() *buffered) []*lane { return []*lane{{engine: e(), edit: mirrorImages()}} },
	}, {
		Name: "unfiltered", change: "every series is active", Rule: rule.Mitigation,
		Needs: scenario.Mitigation, copies: []rewriting{{}},
		lanes: func(e func() *buffered) []*lane { return []*lane{{engine: e(), edit: listSolely}} },
	}}
}

// keepSymmetric leaves out the rules that favour a side: an auction's tie and
// band, buy stops first, leg prices that round down, the increments' break, and
// a bid that arrives, and so can be pulled, before its offer meets hidden orders.
func keepSymmetric(p *scenario.Plan) {
	p.Features &^= scenario.Auctions | scenario.Stops | scenario.Complex | scenario.Increments
	if p.Features.Has(scenario.Risk) {
		p.Features &^= scenario.AllOrNone | scenario.StockContingent
	}
}

// onlyClass keeps from an engine what is meant for a session's other class. It
// still gets that class's cancels and replaces, which name no series.
func onlyClass(nth int) func(msg.Command) msg.Command {
	other := ot.MustParseSymbol(scenario.ClassNames()[1-nth])
	foreign := map[ot.SeriesID]bool{}
	return func(c msg.Command) msg.Command {
		series := c.Series()
		switch legs := c.ComplexOrder().Legs; {
		case c.Kind() == msg.CmdListSeries:
			foreign[series] = c.Listing().Series.Root == other
		case c.Kind() == msg.CmdBulkQuote:
			own := slices.DeleteFunc(slices.Clone(c.Quotes()), func(q ot.Quote) bool { return foreign[q.Series] })
			return msg.BulkQuote(c.Time, own)
		case len(legs) > 0:
			series = legs[0].Series
		}
		if foreign[series] || c.Underlying() == other {
			return msg.Tick(c.Time)
		}
		return c
	}
}

func mirrorImages() func(msg.Command) msg.Command {
	turned := map[ot.OrderID]bool{}
	return func(c msg.Command) msg.Command {
		switch {
		case c.Kind() == msg.CmdSubmitComplex && c.OrderID()%2 == 1:
			o := c.ComplexOrder()
			o.Legs, o.Side, o.Price, turned[o.ID] = mirrorImage(o.Legs), o.Side.Opposite(), -o.Price, true
			return msg.SubmitComplex(c.Time, o)
		case len(c.CUBE().Legs) > 0 && c.OrderID()%2 == 1:
			cube := c.CUBE()
			cube.Legs, cube.Side, cube.Price, cube.ContraPrice = mirrorImage(cube.Legs), cube.Side.Opposite(), -cube.Price, -cube.ContraPrice
			return msg.CUBE(c.Time, cube)
		case c.Kind() == msg.CmdReplace && turned[c.OrderID()]:
			r := c.Replacement()
			r.Price = -r.Price
			return msg.Replace(c.Time, r)
		default:
			return c
		}
	}
}

func listSolely(c msg.Command) msg.Command {
	if c.Kind() != msg.CmdListSeries {
		return c
	}
	l := c.Listing()
	l.Sole = true
	return msg.ListSeries(c.Time, l)
}

// Check runs each session on one engine, and its changed form on others. Curb
// only aims the generator; nothing is compared with it.
func (y Symmetry) Check(newEngine Factory) Check {
	adapt := func(p *scenario.Plan) {
		// Bad values, trade ids and a limit on all orders do not survive the changes.
		p.Features, p.Settings.MaxOrders = p.Features&^(scenario.BadInput|scenario.Busts|y.breaks)|y.Needs, 0
		if y.adapt != nil {
			y.adapt(p)
		}
		p.Features = p.Features.Usable()
	}
	return Check{Adapt: adapt, Begin: func(s scenario.Settings, reached *rule.Tally) Judge {
		pilot, first := buffered{engine: Curb(s)}, buffered{engine: newEngine(s)}
		lanes := y.lanes(func() *buffered { return &buffered{engine: newEngine(s)} })
		return func(c msg.Command) Verdict {
			aim := pilot.apply(c)
			if c.Kind() == msg.CmdListSeries && slices.ContainsFunc(aim, func(e msg.Event) bool { return e.Kind == msg.Rejected }) {
				return Verdict{} // an id that another class has is free once they are split
			}
			events := first.apply(c)
			if violation := y.judge(c, facts(events, false), lanes, reached); violation != nil {
				return Verdict{Got: events, Violation: violation}
			}
			return Verdict{Got: events, Want: aim, Compared: true}
		}
	}}
}

func (y Symmetry) judge(c msg.Command, original []fact, lanes []*lane, reached *rule.Tally) *rule.Violation {
	var got, want []fact
	for _, w := range y.copies {
		want = append(want, mapped(original, w.fact)...)
	}
	byEngine := map[*buffered][]fact{}
	for _, l := range lanes {
		// Two lanes may share an engine, and so its buffer.
		more := facts(slices.Clone(l.engine.apply(l.restate(c).WithBehaviour(c.Behaviour()))), false)
		got, byEngine[l.engine] = append(got, more...), append(byEngine[l.engine], more...)
	}
	reached[y.Rule] += len(original)
	if f, found := unequal(got, want); found {
		return y.Rule.Broken("%s: once %s, %v has a total of %d, not %d", y.Name, y.change, f.subject, f.totalIn(got), f.totalIn(want))
	}
	for _, l := range lanes {
		l.pairRoutes(original, slices.Clone(byEngine[l.engine]))
	}
	return nil
}

func (l *lane) restate(c msg.Command) msg.Command {
	if c = l.command(c); l.edit != nil {
		c = l.edit(c)
	}
	if c.Kind() != msg.CmdAnswerRoute {
		return c
	}
	a := c.RouteAnswer()
	if a.Route = l.routes[a.Route]; a.Route == 0 {
		return msg.Tick(c.Time)
	}
	return msg.AnswerRoute(c.Time, a)
}

// pairRoutes learns the lane's ids for the first run's new routes.
func (l *lane) pairRoutes(original, got []fact) {
	if l.routes == nil {
		l.routes = map[ot.RouteID]ot.RouteID{}
	}
	for _, f := range original {
		twin := l.fact(f).subject
		if i := slices.IndexFunc(got, func(g fact) bool { return g.subject == twin }); f.kind == msg.Routed && i >= 0 {
			was, _ := f.event.Route()
			is, _ := got[i].event.Route()
			l.routes[was.ID], got = is.ID, slices.Delete(got, i, i+1)
		}
	}
}
