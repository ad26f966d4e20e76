package alloc

import ot "github.com/curbmatch/curb/ordertypes"

// A Context says where a round takes place, and for whom. It is worked out only for
// a strategy that asks.
type Context struct {
	SeriesID ot.SeriesID
	Series   ot.Series
	// Price is the level's.
	Price ot.Price
	// Side, Firm and Capacity are the incoming order's. For the leg of a complex
	// order, Side is that of the leg.
	Side     ot.Side
	Firm     ot.FirmID
	Capacity ot.Capacity
	// Top is the side's top order if it stands at this price, and otherwise nil.
	// A stage finds it with [Round.Top].
	Top *Top
}

// A ContextLevel is a Level that knows its Context, as an engine's does.
type ContextLevel interface {
	Level
	Context() Context
}

// WithContext gives a Level a Context.
func WithContext(level Level, c Context) ContextLevel { return levelInContext{level, c} }

type levelInContext struct {
	Level
	context Context
}

func (l levelInContext) Context() Context { return l.context }

// Context returns the level's Context, or the zero one if it is no [ContextLevel].
func (r *Round) Context() Context {
	if level, ok := r.level.(ContextLevel); ok {
		return level.Context()
	}
	return Context{}
}
