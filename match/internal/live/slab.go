package live

const (
	pageBits = 7
	pageSize = 1 << pageBits
)

// A slab pools records in pages, so that they never move and a small index
// finds one.
type slab[T any] struct {
	pages []*[pageSize]T
	free  []uint32
	used  uint32 // indexes from here on have never been taken
}

func (s *slab[T]) at(i uint32) *T { return &s.pages[i>>pageBits][i%pageSize] }

// take returns the index of a record that holds whatever it last held.
func (s *slab[T]) take() uint32 {
	if n := len(s.free); n > 0 {
		i := s.free[n-1]
		s.free = s.free[:n-1]
		return i
	}
	if s.used%pageSize == 0 {
		s.pages = append(s.pages, new([pageSize]T))
	}
	s.used++
	return s.used - 1
}

func (s *slab[T]) release(i uint32) { s.free = append(s.free, i) }
