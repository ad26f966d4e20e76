package live

import "slices"

const refsPerPage = 1 << 12

// A refList is a list of records' Refs. It is paged, so that no single order pays for
// copying a long one. Only its first page starts small, and only its last is not full.
type refList struct{ pages [][]uint32 }

func (l *refList) len() int {
	last := len(l.pages) - 1
	if last < 0 {
		return 0
	}
	return last*refsPerPage + len(l.pages[last])
}

func (l *refList) at(position uint32) *uint32 {
	return &l.pages[position/refsPerPage][position%refsPerPage]
}

func (l *refList) push(ref uint32) {
	n := len(l.pages)
	if n == 0 || len(l.pages[n-1]) == refsPerPage {
		// Beyond the length there may be a page that pop has emptied.
		l.pages = slices.Grow(l.pages, 1)[:n+1]
		if n > 0 && l.pages[n] == nil {
			l.pages[n] = make([]uint32, 0, refsPerPage)
		}
	}
	last := &l.pages[len(l.pages)-1]
	*last = append(*last, ref)
}

func (l *refList) pop() uint32 {
	n := len(l.pages) - 1
	page := l.pages[n]
	if l.pages[n] = page[:len(page)-1]; len(page) == 1 {
		l.pages = l.pages[:n]
	}
	return page[len(page)-1]
}
