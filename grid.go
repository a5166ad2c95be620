package tdmie

import (
	"sync"
	"unsafe"
)

// A grid is a complex matrix with one row per degree or channel, and one column
// per Laplace variable.
type grid struct {
	rows, columns int
	data          []complex128
}

func newGrid(rows, columns int) grid { return grid{rows, columns, make([]complex128, rows*columns)} }

func (g grid) row(n int) []complex128 { return g.data[n*g.columns:][:g.columns] }

// band returns so many rows from one on.
func (g grid) band(from, rows int) grid {
	return grid{rows, g.columns, g.data[from*g.columns:][:rows*g.columns]}
}

func (g grid) fill(value complex128) {
	for i := range g.data {
		g.data[i] = value
	}
}

// reals views complex numbers as pairs of real ones, for accumulate.
func reals(z []complex128) []float64 {
	return unsafe.Slice((*float64)(unsafe.Pointer(unsafe.SliceData(z))), 2*len(z))
}

// A scratch hands out memory for intermediate results, with arbitrary contents,
// until it is released. Fresh memory would cost more than the arithmetic done in
// it. A nil scratch hands out memory to keep.
type scratch struct {
	memory []complex128
	used   int
}

var scratches = sync.Pool{New: func() any { return new(scratch) }}

func borrowScratch() *scratch { return scratches.Get().(*scratch) }

func (s *scratch) release() {
	if s.used > len(s.memory) {
		s.memory = make([]complex128, s.used)
	}
	s.used = 0
	scratches.Put(s)
}

func (s *scratch) grid(rows, columns int) grid {
	if s != nil {
		if s.used += rows * columns; s.used <= len(s.memory) {
			return grid{rows, columns, s.memory[s.used-rows*columns : s.used : s.used]}
		}
	}
	return newGrid(rows, columns)
}

// floats returns n zeros.
func (s *scratch) floats(n int) []float64 {
	x := reals(s.grid(1, (n+1)/2).data)[:n]
	clear(x)
	return x
}

func (s *scratch) table(rows, length int) [][]float64 {
	return rowsOf(s.floats(rows*length), rows, length)
}
