package match

import (
	"cmp"
	"iter"
	"slices"

	"github.com/curbmatch/curb/alloc"
	"github.com/curbmatch/curb/book"
	"github.com/curbmatch/curb/match/internal/away"
	"github.com/curbmatch/curb/match/internal/live"
	"github.com/curbmatch/curb/match/internal/plan"
	"github.com/curbmatch/curb/match/internal/spread"
	"github.com/curbmatch/curb/match/internal/stops"
	"github.com/curbmatch/curb/match/internal/working"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/quotefilter"
)

// A class is the series and Market Makers of one underlying.
type class struct {
	ot.Class
	strategy   alloc.Strategy
	state      alloc.State // the strategy's
	phase      ot.Phase
	seats      uint32 // appointments ever made
	series     []*series
	makers     map[ot.FirmID]*live.Maker
	contingent working.Contingent
}

// A series is one listing and its market. Most are idle, so all but the book
// is made when it is first needed, and costs one nil check until then.
type series struct {
	class    *class
	away     *away.Market
	features *features
	id       ot.SeriesID
	open     bool
	touched  bool // whether it is in Engine.touched
	tracker  quotefilter.Tracker
	// quoted is the BBO as last published or, while inactive, last withheld.
	quoted ot.BBO
	book   book.Book

	symbol     ot.Series
	multiplier int32
}

// features is what a series needs beyond displayed orders and quotes.
type features struct {
	// orders holds, in no order, those that have an Extra. With the book's,
	// they are all the series' orders.
	orders  []*live.Order
	working working.Orders
	stops   stops.Book
	// strategies are the complex books that have the series as a leg, and top
	// is what they last saw of it.
	strategies []*spread.Book
	top        spread.Top
	// failed holds the hidden orders that were tried in vain since it last changed.
	failed  []*live.Order
	calm    bool // no hidden order was marketable when it was last looked at
	changed bool // whether it is in agenda.changed
}

func (s *series) needFeatures() *features {
	if s.features == nil {
		s.features = new(features)
	}
	return s.features
}

// bbo is our best bid and offer, which a series has only while it is open.
func (s *series) bbo() ot.BBO {
	if !s.open {
		return ot.BBO{}
	}
	return ot.BBO{Bid: s.book.Top(ot.Buy), Ask: s.book.Top(ot.Sell)}
}

func (s *series) market() plan.Market {
	m := plan.Market{Book: &s.book, Away: s.away}
	if s.features != nil {
		m.Working = &s.features.working
	}
	return m
}

// entries yields everything that is displayed, the bids first.
func (s *series) entries() iter.Seq[*book.Entry] {
	return func(yield func(*book.Entry) bool) {
		for _, side := range bothSides() {
			for level := range s.book.Levels(side) {
				for entry := range level.Entries() {
					if !yield(entry) {
						return
					}
				}
			}
		}
	}
}

func bothSides() [2]ot.Side { return [...]ot.Side{ot.Buy, ot.Sell} }

func sortSeries(list []*series) {
	if len(list) > 1 {
		slices.SortFunc(list, func(a, b *series) int { return cmp.Compare(a.id, b.id) })
	}
}

const seriesPageSize = 256

// A seriesTable finds series by id. It is paged so that ids that are sparse, or
// that keep rising as series expire, hold no memory.
type seriesTable struct {
	pages []*seriesPage
}

type seriesPage struct {
	slots [seriesPageSize]*series
	count int
}

// at returns a listed series, or nil.
func (t *seriesTable) at(id ot.SeriesID) *series {
	if i := int(id / seriesPageSize); i < len(t.pages) && t.pages[i] != nil {
		return t.pages[i].slots[id%seriesPageSize]
	}
	return nil
}

func (t *seriesTable) add(s *series) {
	i := int(s.id / seriesPageSize)
	if i >= len(t.pages) {
		t.pages = append(t.pages, make([]*seriesPage, i+1-len(t.pages))...)
	}
	if t.pages[i] == nil {
		t.pages[i] = new(seriesPage)
	}
	t.pages[i].slots[s.id%seriesPageSize] = s
	t.pages[i].count++
}

func (t *seriesTable) remove(s *series) {
	page := &t.pages[s.id/seriesPageSize]
	(*page).slots[s.id%seriesPageSize] = nil
	if (*page).count--; (*page).count == 0 {
		*page = nil
	}
}

// all yields the series by id.
func (t *seriesTable) all() iter.Seq[*series] {
	return func(yield func(*series) bool) {
		for _, page := range t.pages {
			if page == nil {
				continue
			}
			for _, s := range &page.slots {
				if s != nil && !yield(s) {
					return
				}
			}
		}
	}
}
