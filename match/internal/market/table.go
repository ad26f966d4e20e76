package market

import (
	"iter"

	"github.com/curbmatch/curb/match/internal/board"
	ot "github.com/curbmatch/curb/ordertypes"
)

const seriesPageSize = 64

// A SeriesTable finds series by id. It is paged so that ids that are sparse, or
// that keep rising as series expire, hold no memory.
type SeriesTable struct {
	pages []*seriesPage
}

type seriesPage struct {
	slots [seriesPageSize]seriesSlot
	count int
}

type seriesSlot struct {
	series *Series
	// quotes lets a quote wait for its series and its row at once, and not in turn.
	quotes board.Locator
}

// slot returns nil for some series that are not listed.
func (t *SeriesTable) slot(id ot.SeriesID) *seriesSlot {
	if i := int(id / seriesPageSize); i < len(t.pages) && t.pages[i] != nil {
		return &t.pages[i].slots[id%seriesPageSize]
	}
	return nil
}

// At returns a listed series, or nil.
func (t *SeriesTable) At(id ot.SeriesID) *Series {
	if i := int(id / seriesPageSize); i < len(t.pages) && t.pages[i] != nil {
		return t.pages[i].slots[id%seriesPageSize].series
	}
	return nil
}

func (t *SeriesTable) add(s *Series) {
	i := int(s.ID / seriesPageSize)
	if i >= len(t.pages) {
		t.pages = append(t.pages, make([]*seriesPage, i+1-len(t.pages))...)
	}
	if t.pages[i] == nil {
		t.pages[i] = new(seriesPage)
	}
	t.pages[i].slots[s.ID%seriesPageSize].series = s
	t.pages[i].count++
}

func (t *SeriesTable) remove(s *Series) {
	page := t.pages[s.ID/seriesPageSize]
	page.slots[s.ID%seriesPageSize] = seriesSlot{}
	if page.count--; page.count == 0 {
		t.pages[s.ID/seriesPageSize] = nil
	}
}

// All yields the series by id.
func (t *SeriesTable) All() iter.Seq[*Series] {
	return func(yield func(*Series) bool) {
		for _, page := range t.pages {
			if page == nil {
				continue
			}
			for i := range &page.slots {
				if s := page.slots[i].series; s != nil && !yield(s) {
					return
				}
			}
		}
	}
}
