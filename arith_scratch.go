package tdmie

import "sync"

// A scratch hands out memory for intermediate results until it is released. Fresh
// memory would cost more than the arithmetic done in it. A nil scratch hands out
// memory to keep.
type scratch struct {
	memory []complex128
	used   int
}

// maxScratch is the most that a scratch keeps for its next user: 128 MiB.
const maxScratch = 1 << 23

var scratches = sync.Pool{New: func() any { return new(scratch) }}

func borrowScratch() *scratch { return scratches.Get().(*scratch) }

func (s *scratch) release() {
	s.reset()
	scratches.Put(s)
}

// reset takes back all that it has handed out, and makes room for as much.
func (s *scratch) reset() {
	if s.used > len(s.memory) && s.used <= maxScratch {
		s.memory = make([]complex128, min(max(s.used, len(s.memory)/2*3), maxScratch)) // needs often grow in small steps
	}
	s.used = 0
}

// complexes returns n numbers of any value.
func (s *scratch) complexes(n int) []complex128 {
	if s != nil {
		from := s.used // which stays at the start of a cache line
		if s.used += (n + vectorValues - 1) &^ (vectorValues - 1); s.used <= len(s.memory) {
			return s.memory[from : from+n : from+n]
		}
	}
	return make([]complex128, n)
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
