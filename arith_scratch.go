package tdmie

import "sync"

// A scratch hands out memory for intermediate results until it is released. Fresh
// memory would cost more than the arithmetic done in it. A nil scratch hands out
// memory to keep.
type scratch struct {
	blocks [][]complex128
	free   []complex128 // the rest of the block in use
	next   int          // block
	size   int          // of all blocks
}

const (
	maxScratch = 1 << 23 // the most that a scratch keeps for its next user: 128 MiB
	leastBlock = 1 << 8  // from which size on Go aligns memory to cache lines
)

var scratches = sync.Pool{New: func() any { return new(scratch) }}

func borrowScratch() *scratch { return scratches.Get().(*scratch) }

func (s *scratch) release() {
	s.reset()
	scratches.Put(s)
}

// reset takes back all that it has handed out.
func (s *scratch) reset() { s.free, s.next = nil, 0 }

// complexes returns n numbers of any value.
func (s *scratch) complexes(n int) []complex128 {
	lines := (n + vectorValues - 1) &^ (vectorValues - 1) // so that the rest starts a cache line
	if s == nil || len(s.free) < lines && !s.advance(lines) {
		return make([]complex128, n)
	}
	z := s.free[:n:n]
	s.free = s.free[lines:]
	return z
}

// advance moves on to a block of at least n numbers, and reports whether there is one. A block that is too small
// gives way to a new one, so that needs which grow do not pile up.
func (s *scratch) advance(n int) bool {
	if s.next == len(s.blocks) {
		s.blocks = append(s.blocks, nil)
	}
	if block := &s.blocks[s.next]; len(*block) < n {
		size := max(n+n/4, s.size/2, leastBlock)
		if s.size-len(*block)+size > maxScratch {
			return false
		}
		s.size, *block = s.size-len(*block)+size, make([]complex128, size)
	}
	s.free, s.next = s.blocks[s.next], s.next+1
	return true
}

// complexMatrix returns a matrix with any contents.
func (s *scratch) complexMatrix(rows, columns int) complexMatrix {
	return complexMatrixOf(s.complexes(rows*columns), rows, columns)
}

func (s *scratch) zeros(n int) []complex128 {
	z := s.complexes(n)
	clear(z)
	return z
}

// floats returns n zeros.
func (s *scratch) floats(n int) []float64 { return reals(s.zeros((n + 1) / 2))[:n:n] }

// matrix returns a matrix of zeros.
func (s *scratch) matrix(rows, columns int) matrix {
	return matrixOf(s.floats(rows*columns), rows, columns)
}

// constant returns a matrix of one value, whose rows are the same memory.
func (s *scratch) constant(rows, columns int, value float64) complexMatrix {
	row := s.complexMatrix(1, columns)
	row.fill(complex(value, 0))
	return complexMatrix{Rows: rows, Cols: columns, Data: row.Data}
}
