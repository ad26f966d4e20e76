package market

import (
	"iter"

	"github.com/curbmatch/curb/match/internal/live"
	"github.com/curbmatch/curb/match/internal/spread"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// An Instrument is a series or a spread, for the rules that are the same in both.
type Instrument struct {
	// Series is a spread's first leg.
	Series *Series
	// Form has no legs in a series.
	spread.Form
}

// IsSpread reports whether it has legs.
func (in Instrument) IsSpread() bool { return len(in.Legs) > 0 }

// SpreadInstrument returns the instrument of some legs, which are listed.
func (m *Market) SpreadInstrument(form spread.Form) Instrument {
	return Instrument{Series: m.Series.At(form.Legs[0].Series), Form: form}
}

// InstrumentOf returns an order's series or spread.
func (m *Market) InstrumentOf(o *live.Order) Instrument {
	if o.Kind != msg.ComplexParty {
		return Instrument{Series: m.SeriesOf(o)}
	}
	return m.SpreadInstrument(spread.Form{Legs: m.SpreadOf(o).Legs, Factor: int32(o.Extra.Factor), Mirror: o.Extra.Mirror})
}

// SeriesIn yields the instrument's one series, or each of its legs.
func (m *Market) SeriesIn(in Instrument) iter.Seq[*Series] {
	return func(yield func(*Series) bool) {
		if !in.IsSpread() {
			yield(in.Series)
		}
		for _, leg := range in.Legs {
			if !yield(m.Series.At(leg.Series)) {
				return
			}
		}
	}
}

// IsOpen reports whether the series, or every leg, is open.
func (m *Market) IsOpen(in Instrument) bool { return in.Series.Open && m.LegsOpen(in.Legs) }
