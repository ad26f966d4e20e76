package live

const (
	pageBits = 7
	pageSize = 1 << pageBits
)

// A slab pools records in pages, so that they never move and a small number
// finds one.
type slab[T any] struct {
	// A page is a slice, since checking a pointer would read its first line.
	pages [][]node[T]
	spare *node[T]
	used  uint32 // numbers from here on have never been given out
}

func (s *slab[T]) at(i uint32) *T { return &s.pages[i>>pageBits][i%pageSize].record }

// grow makes a spare record, and returns it with the number that it will always have.
func (s *slab[T]) grow() (*T, uint32) {
	if s.used%pageSize == 0 {
		s.pages = append(s.pages, make([]node[T], pageSize))
	}
	s.release(&s.pages[len(s.pages)-1][s.used%pageSize])
	s.used++
	return &s.spare.record, s.used - 1
}

// take returns a spare record, which holds whatever it last held.
func (s *slab[T]) take() *node[T] {
	n := s.spare
	s.spare = n.next
	return n
}

func (s *slab[T]) release(n *node[T]) { n.next, s.spare = s.spare, n }
