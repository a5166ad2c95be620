package tdmie

import "slices"

// strip is the most frequencies that go together in a row.
const strip = 64

// ones is two strips of them.
var ones = slices.Repeat([]complex128{1}, 2*strip)

// These routines return new rows of up to two strips, as long as their first.

// mix returns p·a + q·b.
func (s *scratch) mix(p float64, a []complex128, q float64, b []complex128) []complex128 {
	row := s.complexes(len(a))
	multiplyAdd(row, p, a, ones, q, b)
	return row
}

// products returns p·a·b + q·c·d.
func (s *scratch) products(p float64, a, b []complex128, q float64, c, d []complex128) []complex128 {
	row := s.complexes(len(a))
	multiply(row, c, d)
	multiplyAdd(row, p, a, b, q, row)
	return row
}

// A squareOfRows is a 2 × 2 matrix at each of some frequencies. An entry that is nil is zero.
type squareOfRows [2][2][]complex128

func (m squareOfRows) transposed() squareOfRows {
	m[0][1], m[1][0] = m[1][0], m[0][1]
	return m
}

// times returns its product with a column.
func (m squareOfRows) times(memory *scratch, x [2][]complex128) (y [2][]complex128) {
	for i := range m {
		for k, entry := range m[i] {
			switch {
			case entry == nil || x[k] == nil:
			case y[i] == nil:
				y[i] = memory.complexes(len(entry))
				multiply(y[i], entry, x[k])
			default:
				multiplyAdd(y[i], 1, entry, x[k], 1, y[i])
			}
		}
	}
	return y
}

// inverse returns a multiple of that of a matrix that has all its entries.
func (m squareOfRows) inverse(memory *scratch, scale float64) (inverse squareOfRows) {
	over := memory.products(1, m[0][0], m[1][1], -1, m[0][1], m[1][0])
	for k, determinant := range over { // whose square may be out of range
		size := 1 / roughSize(determinant)
		over[k] = scaleBy(size, reciprocal(scaleBy(size, determinant)))
	}
	for i := range m {
		for k := range m {
			inverse[i][k] = memory.complexes(len(over))
			multiplyAdd(inverse[i][k], scale*float64(1-2*(i^k)), over, m[1-k][1-i], 0, over)
		}
	}
	return inverse
}
