package tdmie

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/cmplxs"
	"gonum.org/v1/gonum/floats"
)

// A vectorSpace is the operations on real or on complex vectors, whose scalars are complex either way.
type vectorSpace[T float64 | complex128] struct {
	zeros     func(memory *scratch, n int) []T
	dot       func(a, b []T) complex128 // conjugates a
	addScaled func(dst []T, factor complex128, x []T)
}

var (
	realVectors = vectorSpace[float64]{
		(*scratch).floats,
		func(a, b []float64) complex128 { return complex(floats.Dot(a, b), 0) },
		func(dst []float64, factor complex128, x []float64) { addScaled(dst, real(factor), x) },
	}
	complexVectors = vectorSpace[complex128]{
		func(memory *scratch, n int) []complex128 {
			z := memory.complexes(n)
			clear(z)
			return z
		},
		conjugateDot, addMultiple,
	}
)

// gmres solves x − K·x = b by the generalised minimal residual method (Saad and Schultz), until the residual's
// norm is below target or it has taken the most iterations. It returns x and that norm.
//
// apply adds K·x to dst. It is told by what factor the residual has fallen, and may be so much less exact.
func (v vectorSpace[T]) gmres(b []T, apply func(dst, x []T, fallen float64) error, target float64, most int) (x []T, residual float64, err error) {
	memory := borrowScratch()
	defer memory.release()
	norm := func(x []T) float64 { return math.Sqrt(real(v.dot(x, x))) }
	var basis [][]T
	var columns [][]complex128 // of the Hessenberg matrix, made triangular
	var turns [][2]complex128  // Givens' rotations
	next, size, work := b, norm(b), v.zeros(memory, len(b))
	initial, rhs := size, []complex128{complex(size, 0)}
	for residual = size; residual > target && len(basis) < most; {
		q := v.zeros(memory, len(b))
		v.addScaled(q, complex(1/size, 0), next)
		basis, next = append(basis, q), work
		clear(next)
		if err := apply(next, q, residual/initial); err != nil {
			return nil, 0, err
		}
		k, column := len(basis)-1, make([]complex128, len(basis))
		for i, earlier := range basis {
			column[i] = -v.dot(earlier, next)
			v.addScaled(next, column[i], earlier)
		}
		column[k]++
		for i, t := range turns {
			column[i], column[i+1] = cmplx.Conj(t[0])*column[i]+cmplx.Conj(t[1])*column[i+1], t[0]*column[i+1]-t[1]*column[i]
		}
		size = norm(next)
		diagonal := math.Hypot(cmplx.Abs(column[k]), size)
		t := [2]complex128{scaleBy(1/diagonal, column[k]), complex(-size/diagonal, 0)}
		column[k], turns, columns = complex(diagonal, 0), append(turns, t), append(columns, column)
		rhs = append(rhs[:k], cmplx.Conj(t[0])*rhs[k], -t[1]*rhs[k])
		residual = cmplx.Abs(rhs[k+1])
	}
	x = make([]T, len(b))
	for k := len(basis) - 1; k >= 0; k-- {
		y := rhs[k] / columns[k][k]
		cmplxs.AddScaled(rhs[:k], -y, columns[k][:k])
		v.addScaled(x, y, basis[k])
	}
	return x, residual, nil
}
