package shard

import (
	"errors"
	"fmt"
	"hash/crc32"
	"slices"

	"github.com/curbmatch/curb/match"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// Config holds a Router's settings.
type Config struct {
	// Place gives the index of the engine for a class that none has yet. Nil spreads
	// classes by a hash of their symbols. A class stays where it was listed.
	Place func(underlying ot.Symbol) int
}

// A Delivery is a command, or a part of a bulk, for one engine.
type Delivery struct {
	// Engine is its index among those given to New.
	Engine  int
	Command msg.Command
}

// A Router knows which engine has each class, series and live order.
type Router struct {
	config  Config
	shards  []uint16 // each engine's match.Config.Shard
	classes homes[ot.Symbol]
	series  homes[ot.SeriesID]
	orders  homes[orderKey]
}

type orderKey struct {
	id   ot.OrderID
	firm ot.FirmID
}

// New returns a Router for engines as they stand. Each needs a [match.Config.Shard]
// of its own, and no two may have one class, series id or live order id.
func New(c Config, engines ...*match.Engine) (*Router, error) {
	if len(engines) == 0 {
		return nil, errors.New("shard: no engines")
	}
	r := &Router{config: c, classes: homes[ot.Symbol]{}, series: homes[ot.SeriesID]{}, orders: homes[orderKey]{}}
	for i, e := range engines {
		if err := r.add(i, e); err != nil {
			return nil, fmt.Errorf("shard: engine %d: %w", i, err)
		}
	}
	return r, nil
}

func (r *Router) add(index int, e *match.Engine) error {
	if e == nil {
		return errors.New("nil")
	}
	shard := e.Config().Shard
	if other := slices.Index(r.shards, shard); other >= 0 {
		return fmt.Errorf("its Config.Shard, %d, is also engine %d's", shard, other)
	}
	r.shards = append(r.shards, shard)
	for c := range e.Classes() {
		if !r.classes.set(c.Underlying, index, true) {
			return fmt.Errorf("class %s is also in engine %d", c.Underlying, r.classes[c.Underlying].engine)
		}
	}
	for l := range e.Listings() {
		if !r.series.set(l.ID, index, true) {
			return fmt.Errorf("series %d is also in engine %d", l.ID, r.series[l.ID].engine)
		}
	}
	for status := range e.Orders(0) {
		if key := (orderKey{status.Order.ID, status.Order.Firm}); !r.orders.set(key, index, true) {
			return fmt.Errorf("firm %d's order %d is also in engine %d", key.firm, key.id, r.orders[key].engine)
		}
	}
	return nil
}

// EngineOf returns the index of the engine that has a series, to query it.
func (r *Router) EngineOf(id ot.SeriesID) (index int, ok bool) {
	h, ok := r.series[id]
	return h.engine, ok
}

// Route appends c's deliveries to dst, by engine.
//
// It refuses what no one engine could see to be wrong: an order id or a series id
// that is in use in another engine, and legs in two engines. The error is then the
// [msg.Reason] that a single engine would give. An error changes nothing.
func (r *Router) Route(dst []Delivery, c msg.Command) ([]Delivery, error) {
	if len(r.shards) == 0 {
		return dst, errors.New("shard: the Router is not from New")
	}
	if c.Kind() == msg.CmdBulkQuote {
		return r.split(dst, &c), nil
	}
	engine, err := r.engineFor(&c)
	if err != nil {
		return dst, err
	}
	if engine == everyEngine {
		for i := range r.shards {
			dst = append(dst, Delivery{i, c})
		}
		return dst, nil
	}
	if err := r.checkIDs(&c, engine); err != nil {
		return dst, err
	}
	r.claim(&c, engine, +1)
	return append(dst, Delivery{engine, c}), nil
}

const everyEngine = -1

// engineFor asks a command what it names, and not what kind it is, so that it places
// new kinds too. What is unknown has the zero home, which is the first engine.
func (r *Router) engineFor(c *msg.Command) (int, error) {
	switch legs := c.ComplexOrder().Legs; {
	case c.Kind() == msg.CmdListSeries:
		l := c.Listing()
		if l.Underlying.IsZero() {
			l.Underlying = l.Series.Root
		}
		return r.classes[l.Underlying].engine, nil
	case c.Kind() == msg.CmdListClass:
		return r.place(c.Underlying())
	case c.Series() != 0:
		return r.series[c.Series()].engine, nil
	case len(legs) > 0:
		return r.engineOfLegs(legs)
	case !c.Underlying().IsZero():
		return r.classes[c.Underlying()].engine, nil
	case c.OrderID() != 0:
		return r.orders[orderKey{c.OrderID(), c.Firm()}].engine, nil
	}
	switch named := c.Reject(0); {
	case named.Route != 0:
		return max(slices.Index(r.shards, named.Route.Shard()), 0), nil
	case named.Trade != 0:
		return max(slices.Index(r.shards, named.Trade.Shard()), 0), nil
	case mustNameSomething(c.Kind()):
		return 0, nil // so that it is refused only once
	default:
		return everyEngine, nil
	}
}

func mustNameSomething(kind msg.CommandKind) bool {
	switch kind {
	case 0, msg.CmdDelist, msg.CmdAppoint, msg.CmdEndAppointment, msg.CmdOpen, msg.CmdHalt, msg.CmdSubmit, msg.CmdSubmitComplex,
		msg.CmdCancel, msg.CmdReplace, msg.CmdQuote, msg.CmdEnable, msg.CmdAwayQuote, msg.CmdAwayTrade, msg.CmdLastSale,
		msg.CmdAnswerRoute, msg.CmdRequestQuote, msg.CmdFloorTrade, msg.CmdBust, msg.CmdAdjust, msg.CmdSetPriceChecks,
		msg.CmdHaltSeries, msg.CmdOpenSeries, msg.CmdCloseClass, msg.CmdRemoveClass, msg.CmdSetIncrements,
		msg.CmdCUBE, msg.CmdQCC, msg.CmdCustomerCross:
		return true
	default:
		return false
	}
}

func (r *Router) place(underlying ot.Symbol) (int, error) {
	if h, listed := r.classes[underlying]; listed || underlying.IsZero() {
		return h.engine, nil
	}
	if r.config.Place == nil {
		return int(crc32.ChecksumIEEE([]byte(underlying.String())) % uint32(len(r.shards))), nil
	}
	engine := r.config.Place(underlying)
	if engine < 0 || engine >= len(r.shards) {
		return 0, fmt.Errorf("shard: Place gives engine %d for %s: want 0 to %d", engine, underlying, len(r.shards)-1)
	}
	return engine, nil
}

func (r *Router) engineOfLegs(legs []ot.Leg) (int, error) {
	first, mixed := r.series[legs[0].Series].engine, false
	for _, leg := range legs[:min(len(legs), ot.MaxLegs)] {
		h, listed := r.series[leg.Series]
		if !listed {
			return first, nil
		}
		mixed = mixed || h.engine != first
	}
	if mixed && len(legs) <= ot.MaxLegs {
		return 0, msg.ReasonMixedUnderlyings
	}
	return first, nil
}

// split keeps the order of each engine's quotes. A bulk that needs no splitting, or is
// too large and must be refused whole, goes as it is.
func (r *Router) split(dst []Delivery, c *msg.Command) []Delivery {
	quotes, first := c.Quotes(), 0
	if len(quotes) > 0 {
		first = r.series[quotes[0].Series].engine
	}
	elsewhere := func(q ot.Quote) bool { return r.series[q.Series].engine != first }
	if len(quotes) > ot.MaxBulkQuotes || !slices.ContainsFunc(quotes, elsewhere) {
		return append(dst, Delivery{first, *c})
	}
	parts := make([][]ot.Quote, len(r.shards))
	for _, q := range quotes {
		engine := r.series[q.Series].engine
		parts[engine] = append(parts[engine], q)
	}
	for engine, part := range parts {
		if len(part) > 0 {
			dst = append(dst, Delivery{engine, msg.BulkQuote(c.Time, part).WithBehaviour(c.Behaviour())})
		}
	}
	return dst
}
